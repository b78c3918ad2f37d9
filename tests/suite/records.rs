//! Design records: `use`, `--set`, `--watch`, `test`, `fmt` and `diff`.

use crate::harness::{Folder, assert_shows, codes, files_in, read, report, snapshot, torsion};
use fastrand::Rng;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const BAR: &str = "let d = 40 mm
material steel { G = 80 GPa, allowable = 50 MPa }
shaft bar {
  segment A to B { length = 1 m, section = solid(d = d), material = steel }
  support A fixed
  torque 500 N*m at B
}
show AB.stress -> MPa
";

#[test]
fn used_files_are_read_once_relative_to_their_user() {
    let folder = Folder::with(&[
        (
            "a/main.tor",
            "use \"../lib/one.tor\"\nuse \"../lib/two.tor\"\nshow x + y",
        ),
        (
            "lib/one.tor",
            "title \"not mine\"\nuse \"base.tor\"\nlet x = b\nshow x",
        ),
        ("lib/two.tor", "use \"./base.tor\"\nlet y = 2*b"),
        ("lib/base.tor", "let b = 7"),
    ]);
    assert_eq!(
        folder.torsion(&["a/main.tor", "--brief"], "").stdout,
        "Answers\n  x + y  21.00\n"
    );
    folder.write("lib/base.tor", "\nlet b = 7 +* 1");
    let errors = folder.torsion(&["a/main.tor"], "").stderr;
    assert!(
        errors.contains("lib/base.tor:2:12") && errors.matches("error[").count() == 1,
        "{errors}"
    );
}

#[test]
fn use_takes_only_regular_tor_files_and_no_cycle() {
    let folder = Folder::with(&[
        ("a.tor", "use \"b.tor\""),
        ("b.tor", "use \"a.tor\""),
        ("notes.txt", "private"),
        ("folder.tor/x", ""),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("notes.txt", folder.path("link.tor")).unwrap();
    assert!(
        folder
            .torsion(&["a.tor"], "")
            .stderr
            .contains("error[E203]")
    );
    for target in ["notes.txt", "folder.tor", "absent.tor", "link.tor"] {
        let errors = folder
            .torsion(&["-"], &format!("use \"{target}\"\nshow from_there"))
            .stderr;
        assert!(
            errors.starts_with("error[E001]")
                && errors.matches("error[").count() == 1
                && !errors.contains("private"),
            "{errors}"
        );
    }
}

#[test]
fn built_in_materials_can_be_extended_and_hidden() {
    let source = "use materials\nmaterial mine { base = steel_4140, allowable = 1 MPa }\nmaterial music_wire { base = music_wire, density = 1 kg/m^3 }
        let steel_a36 = 5\nshow mine.G -> GPa\nshow music_wire.G -> psi\nshow music_wire.density -> kg/m^3\nshow steel_a36";
    assert_shows(source, &[80.0, 11.5e6, 1.0, 5.0], 1e-14);
    assert_eq!(codes("use materials\nshow steel_4140.allowable"), ["E405"]);
    assert_eq!(report("use materials\nshow 1 in")["shown"][0]["unit"], "in");
    assert!(!torsion(&["-"], source).stdout.contains("bronze"));
}

#[test]
fn set_overrides_a_let_and_is_checked_and_stated() {
    let output = torsion(&["-", "--set", "d=20 mm"], BAR);
    assert!(
        output.status == 1
            && output.stdout.contains("318.3 MPa")
            && output
                .stdout
                .contains("d = 20 mm, in place of the file's 40 mm")
    );
    for (setting, code) in [
        ("d=45", "E301"),
        ("d=-1 mm", "E402"),
        ("dd=1 mm", "E201"),
        ("steel=1", "E207"),
        ("d", "E002"),
        ("d=1 mm\nlet x = 1", "E002"),
    ] {
        assert!(
            torsion(&["-", "--set", setting], BAR)
                .stderr
                .starts_with(&format!("error[{code}]")),
            "{setting}"
        );
    }
}

#[test]
fn watch_runs_again_when_a_used_file_is_saved() {
    let folder = Folder::with(&[
        ("main.tor", "use \"size.tor\"\nshow d"),
        ("size.tor", "let d = 1"),
    ]);
    let mut child = folder
        .command(&["main.tor", "--watch", "--brief"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.starts_with("  d"));
    let mut waits = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.starts_with("Watching"));
    let first = (answers.next(), waits.next());
    folder.write("size.tor", "let d = 22");
    let second = answers.next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        (first.0.as_deref(), second.as_deref()),
        (Some("  d  1.000"), Some("  d  22.00"))
    );
}

#[test]
fn test_gives_a_line_a_file_and_the_worst_status() {
    let folder = Folder::with(&[("good.tor", BAR), (".git/hidden.tor", "?")]);
    assert_eq!(folder.torsion(&["test", "."], "").status, 0);
    folder.write(
        "sub/weak.tor",
        BAR.replace("40 mm", "30 mm") + "expect AB.stress == 90.0 MPa",
    );
    assert_eq!(folder.torsion(&["test", "."], "").status, 1);
    folder.write("sub/wrong.tor", "show x");
    let output = folder.torsion(&["test", "."], "");
    assert!(output.status == 2 && output.stderr.contains("wrong.tor:1:6"));
    snapshot("command", "test", &output.stdout.replace('\\', "/"));
}

#[test]
fn diff_gives_inputs_then_results_then_verdicts() {
    let folder = Folder::with(&[
        ("old.tor", BAR),
        (
            "new.tor",
            &BAR.replace("40 mm", "35 mm").replace("1 m,", "1.2 m,"),
        ),
        ("same.tor", &BAR.replace(" = ", "=")),
    ]);
    let output = folder.torsion(&["diff", "old.tor", "new.tor"], "");
    assert_eq!(output.status, 1);
    snapshot("command", "diff", &output.stdout);
    assert_eq!(
        folder.torsion(&["diff", "old.tor", "same.tor"], "").stdout,
        "No input, result or verdict differs.\n"
    );
}

#[test]
fn fmt_rewrites_only_what_it_can_parse() {
    let folder = Folder::with(&[
        ("messy.tor", "let  a=1mm\r\nshow a"),
        ("broken.tor", "let  a = (1"),
    ]);
    assert_eq!(
        (
            folder.torsion(&["fmt", "--check", "messy.tor"], "").status,
            folder.read("messy.tor").as_str()
        ),
        (1, "let  a=1mm\r\nshow a")
    );
    assert_eq!(folder.torsion(&["fmt", "."], "").status, 2);
    assert_eq!(
        (
            folder.read("messy.tor").as_str(),
            folder.read("broken.tor").as_str()
        ),
        ("let a = 1 mm\r\nshow a\r\n", "let  a = (1")
    );
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn fmt_layout() {
    let source = "\n\n#  top\n\n\n\nlet a=-2^ 2*( 3+4 )#why\nlet p=[(0,0),(1,2),]mm\nlet q = [ # first\n 1,\n  # alone\n2 ] * 90 °\nlet s=1+\n2\nlet t = 3 / 4 in * 12*10^6 psi
        material m\n{\n\nG=1GPa\n}\nmaterial n { # inside\n G=1 GPa }\nshaft x{section=solid( d=1 in ),segment A to B{},\n\n  # last\n}\nshow \"a  b\" :a->%";
    snapshot("command", "fmt", &torsion(&["fmt", "-"], source).stdout);
}

/// Adds spaces, line breaks and comments wherever they cannot change the meaning.
fn ruffled(text: &str, rng: &mut Rng) -> (String, usize) {
    let (mut out, mut comments, mut brackets, mut until) = (String::new(), 0, 0, None);
    for c in text.chars() {
        out.push(c);
        match (until, c) {
            (Some(end), _) => until = until.filter(|_| c != end),
            (_, '#') => until = Some('\n'),
            (_, '"') => until = Some('"'),
            (_, '(' | '[') => brackets += 1,
            (_, ')' | ']') => brackets -= 1,
            _ => {}
        }
        let may_break = matches!(c, '{' | '\n' | '(' | '[' | ',' | '+');
        if until.is_none() && (may_break || c == ' ' && brackets == 0) {
            match rng.u8(..if may_break { 8 } else { 1 }) {
                0 => out += &" ".repeat(rng.usize(..3)),
                1 => out += "\n\n\t",
                2 => {
                    out += &format!(" # mark{comments}.\n");
                    comments += 1;
                }
                _ => {}
            }
        }
    }
    (out, comments)
}

#[test]
fn fmt_is_idempotent_and_keeps_comments_and_results() {
    let answers = |text: &str| {
        let report = report(text);
        let values = |key: &str| {
            report[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|answer| answer["value"].clone())
                .collect::<Vec<_>>()
        };
        (
            report["status"].clone(),
            values("shown"),
            values("unknowns"),
            report["results"].clone(),
        )
    };
    for (seed, path) in files_in("examples", "tor").into_iter().enumerate() {
        let original = read(&path);
        assert_eq!(
            torsion(&["fmt", "-"], &original).stdout,
            original,
            "{path:?} is not formatted"
        );
        for round in 0..4 {
            let (messy, comments) =
                ruffled(&original, &mut Rng::with_seed(10 * seed as u64 + round));
            let tidy = torsion(&["fmt", "-"], &messy).stdout;
            assert_eq!(torsion(&["fmt", "-"], &tidy).stdout, tidy, "{messy}");
            assert!(
                (0..comments).all(|mark| tidy.contains(&format!("# mark{mark}.\n"))),
                "{messy}"
            );
            assert!(round > 0 || answers(&tidy) == answers(&original), "{tidy}");
        }
    }
}
