//! The prompt, with piped input and through a pseudo-terminal.

use crate::harness::{Folder, files_in, read, report, snapshot, torsion};

const BAR: &str = "material steel { G = 80 GPa, allowable = 50 MPa }
let d = 40 mm  # bar stock
segment A to B { length = 1 m, section = solid(d = d), material = steel }
torque 500 N*m at B
support A fixed
";

#[test]
fn a_model_grows_and_shrinks_a_line_at_a_time() {
    let entries = format!(
        "{BAR}AB.stress
show AB.twist -> deg
let d = 35 mm
AB
segment B to C {{
  length = 0.5 m, section = solid(d = d), material = steel
}}
torque -100 N*m at C
torque 400 N*m at B
AB.length = 2 m
:drop BC
:undo
find min d: mm step 1 mm
:units us
2 kN*m
:list
"
    );
    let output = torsion(&[], &entries);
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    snapshot("command", "prompt", &output.stdout);
}

#[test]
fn a_failed_entry_changes_nothing_and_the_rest_go_on() {
    for bad in [
        "let d = 1 kN",
        "let d = -1 mm",
        "let d = nothing",
        "let d = (",
        "support Z fixed",
        "steel.G = 1 m",
        ":drop d",
        ":load absent.tor",
        ":nonsense",
        "show AB.mass",
    ] {
        let output = torsion(&["repl"], &format!("{BAR}{bad}\n:list\n"));
        assert!(
            output.status == 2 && output.stderr.starts_with("error["),
            "{bad}"
        );
        assert_eq!(
            output.stdout,
            torsion(&["repl"], &format!("{BAR}:list\n")).stdout,
            "{bad}"
        );
    }
}

#[test]
fn being_incomplete_is_an_error_only_when_a_result_is_asked_for() {
    let unheld = BAR.replace("support A fixed\n", "");
    assert_eq!(torsion(&[], &unheld).stderr, "");
    assert!(
        torsion(&[], &format!("{unheld}AB.stress"))
            .stderr
            .starts_with("error[E404]")
    );
    assert!(
        torsion(&[], "1 + 1\nshaft open {\n")
            .stderr
            .contains("no closing `}`")
    );
}

#[test]
fn every_example_can_be_typed_and_saved() {
    for path in files_in("examples", "tor") {
        let (folder, original) = (Folder::with(&[]), read(&path));
        let output = folder.torsion(&[], &format!("{original}:save out.tor\n"));
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{path:?}");
        let saved = folder.read("out.tor");
        assert_eq!(
            report(&saved)["results"],
            report(&original)["results"],
            "{path:?}"
        );
        assert!(
            original
                .lines()
                .filter(|line| line.starts_with('#'))
                .all(|comment| saved.contains(comment))
        );
    }
}

#[test]
fn save_keeps_other_files_and_follows_use() {
    let folder = Folder::with(&[
        ("other.tor", "precious"),
        ("lib.tor", "let b = 3"),
        ("deep/keep", ""),
    ]);
    let output = folder.torsion(
        &[],
        "use \"lib.tor\"\nshow b\n:save other.tor\n:save deep/new.tor\nshow 2*b\n:save\n",
    );
    assert!(output.stderr.contains("already exists") && folder.read("other.tor") == "precious");
    assert!(
        folder
            .torsion(&["deep/new.tor"], "")
            .stdout
            .contains("6.000")
    );
    folder.torsion(
        &["repl", "deep/new.tor"],
        ":reset\n:undo\n:save! other.tor\n",
    );
    assert!(folder.torsion(&["other.tor"], "").stdout.contains("6.000"));
}

#[test]
fn help_knows_every_topic_that_it_lists() {
    let overview = torsion(&[], ":help").stdout;
    let topics: String = overview
        .split("Topics:")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .map(|topic| format!(":help {topic}\n"))
        .collect();
    assert_eq!(
        torsion(&[], &format!("{topics}:help sqrt\n:help E301\n:help save")).stderr,
        ""
    );
    assert!(
        torsion(&[], ":help segment")
            .stdout
            .contains("stress_at(radius)")
    );
}

#[cfg(unix)]
#[test]
fn at_a_terminal() {
    let folder = Folder::with(&[("taken.tor", "precious")]);
    let mut command = folder.command(&[]);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    // Each exchange ends at a fresh prompt, which turns bracketed paste on, so that nothing is typed ahead.
    let mut exchange = |keys: &str, wanted: &str| {
        terminal.send(keys).unwrap();
        terminal.flush().unwrap();
        let seen = terminal.exp_string("\x1b[?2004h").unwrap();
        assert!(seen.contains(wanted), "{keys:?} gave {seen:?}");
    };
    exchange("", "Ctrl-D leaves");
    exchange("let diameter = 40 mm\r", "\x1b[1;34mlet");
    exchange("shaft bar {\r", "");
    exchange("segm\t A to B { sec\t = soli\t(d = diam\t) }\r", "");
    exchange("support A fix\t\r", "");
    exchange("torque 500 N*m at B }\r", "");
    exchange("shaft bar {\r", "");
    exchange("\x03", "");
    exchange("AB.von\t -> MP\t\r", "68.92 MPa");
    exchange(":sa\t tak\t\r", "");
    exchange("n\r", "left as it is");
    terminal.send_control('d').unwrap();
    terminal.exp_eof().unwrap();
    assert_eq!(folder.read("taken.tor"), "precious");
    if cfg!(target_os = "linux") {
        assert!(
            folder
                .read("data/torsion/history")
                .contains("AB.von_mises -> MPa")
        );
    }
}

#[test]
fn a_faulty_shape_does_not_replace_a_good_segment() {
    for shape in ["solid(40 mm)", "hollow(d = 40 mm)"] {
        let segment = |shape: &str| format!("segment A to B {{ section = {shape} }}\n");
        let entries = segment("solid(d = 50 mm)") + &segment(shape) + ":list\n";
        let output = crate::harness::Folder::with(&[]).torsion(&[], &entries);
        assert!(
            output.status == 2 && output.stdout.contains("solid(d = 50 mm)"),
            "{}",
            output.stdout
        );
    }
}
