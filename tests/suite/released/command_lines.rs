//! Every released subcommand and option is still accepted, and still does its job.

use crate::harness::Folder;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// 16T/πd³ is 48.89 MPa here, and 95.49 MPa (over the allowable) with a diameter of 40 mm.
const BAR: &str = "\
let d = 50 mm
material steel { G = 80 GPa, allowable = 60 MPa }

shaft bar {
  segment A to B { length = 700 mm, section = solid(d = d), material = steel }
  support A fixed
  torque 1.2 kN*m at B
}

show AB.stress
";

fn designs() -> Folder {
    Folder::with(&[
        ("good/bar.tor", BAR),
        ("bar.tor", BAR),
        ("thin.tor", &BAR.replace("50 mm", "40 mm")),
        ("untidy.tor", "show   1\n"),
        ("faulty.tor", "show 1 m + 1 N\n"),
    ])
}

/// Runs a command line, whose arguments hold no spaces, with `BAR` on standard input.
#[track_caller]
fn assert_runs(folder: &Folder, line: &str, status: i32, printed: &str) {
    let arguments: Vec<_> = line.split_whitespace().collect();
    let output = folder.torsion(&arguments, BAR);

    assert_eq!(output.status, status, "torsion {line}: {}", output.stderr);
    assert!(
        output.stdout.contains(printed),
        "torsion {line}: {}",
        output.stdout
    );
}

#[test]
fn a_run_takes_each_released_option() {
    let folder = designs();
    for start in ["bar.tor", "run bar.tor", "-", "run -"] {
        for (options, status, printed) in [
            ("", 0, "48.89 MPa"),
            ("--format text", 0, "48.89 MPa"),
            ("--format json", 0, "\"format\""),
            ("--format=markdown", 0, "| "),
            ("--format md", 0, "| "),
            ("--format html", 0, "</html>"),
            ("--format csv", 0, "AB.stress,48.89"),
            ("--steps", 0, "T·r/J"),
            ("--brief", 0, "48.89 MPa"),
            ("--units si", 0, "48.89 MPa"),
            ("--units us", 0, "7091 psi"),
            ("--units US", 0, "7091 psi"),
            ("--set d=40mm", 1, "95.49 MPa"),
        ] {
            assert_runs(&folder, &format!("{start} {options}"), status, printed);
        }
    }
}

#[test]
fn the_extension_of_an_output_picks_its_format() {
    let folder = designs();
    for (option, name, written) in [
        ("-o", "report.txt", "48.89 MPa"),
        ("-o", "report.json", "\"format\""),
        ("-o", "report.md", "| "),
        ("--output", "report.html", "</html>"),
        ("--output", "report.csv", "AB.stress,48.89"),
    ] {
        assert_runs(&folder, &format!("bar.tor {option} {name}"), 0, "");
        assert!(folder.read(name).contains(written), "{name}");
    }
}

#[test]
fn each_released_subcommand_keeps_its_exit_statuses() {
    let folder = designs();
    for (line, status, printed) in [
        ("check bar.tor good", 0, ""),
        ("check faulty.tor", 2, ""),
        ("test bar.tor good", 0, "bar.tor"),
        ("test thin.tor", 1, "thin.tor"),
        ("test faulty.tor", 2, ""),
        ("fmt --check bar.tor good", 0, ""),
        ("fmt --check untidy.tor", 1, ""),
        ("fmt untidy.tor", 0, ""),
        ("fmt --check untidy.tor", 0, ""),
        ("fmt -", 0, BAR),
        ("diff thin.tor bar.tor", 0, "48.89"),
        ("diff bar.tor thin.tor --path good/bar.tor", 1, "95.49"),
        ("completions bash", 0, "torsion"),
        ("completions elvish", 0, "torsion"),
        ("completions fish", 0, "torsion"),
        ("completions powershell", 0, "torsion"),
        ("completions zsh", 0, "torsion"),
        ("help", 0, "Usage"),
        ("help run", 0, "Usage"),
        ("--help", 0, "Usage"),
        ("-h", 0, "Usage"),
        ("--version", 0, "torsion"),
        ("-V", 0, "torsion"),
    ] {
        assert_runs(&folder, line, status, printed);
    }
}

#[test]
fn the_prompt_starts_in_each_released_way() {
    let folder = designs();
    assert_runs(&folder, "", 0, "48.89 MPa");
    assert_runs(&folder, "repl", 0, "48.89 MPa");

    let output = folder.torsion(&["repl", "thin.tor"], "AB.stress\n");
    assert!(output.stdout.contains("95.49 MPa"), "{}", output.stdout);
}

#[test]
fn the_language_server_starts_in_each_released_way() {
    let mut session = String::new();
    for message in [
        r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#,
        r#"{"jsonrpc":"2.0","method":"initialized","params":{}}"#,
        r#"{"jsonrpc":"2.0","id":2,"method":"shutdown"}"#,
        r#"{"jsonrpc":"2.0","method":"exit"}"#,
    ] {
        session += &format!("Content-Length: {}\r\n\r\n{message}", message.len());
    }

    for arguments in [&["lsp"][..], &["lsp", "--stdio"]] {
        let output = designs().torsion(arguments, &session);
        assert_eq!(output.status, 0, "{}", output.stderr);
        assert!(output.stdout.contains("capabilities"));
    }
}

#[test]
fn watching_starts_with_a_report() {
    let folder = designs();
    let mut command = folder.command(&["bar.tor", "--watch"]);
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    let mut watcher = command.spawn().unwrap();

    let first_line = BufReader::new(watcher.stdout.take().unwrap())
        .lines()
        .next();
    watcher.kill().unwrap();
    watcher.wait().unwrap();

    assert!(first_line.is_some(), "it ended with no report");
}
