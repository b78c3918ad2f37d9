//! The command line: streams, statuses and the JSON object.

use crate::harness::{
    assert_contains, assert_lacks, assert_starts_with, command, first_diagnostic, report, snapshot,
    torsion,
};
use std::env::consts::EXE_SUFFIX;
use std::io;

/// A bar that is over its allowable stress, and has no length or modulus.
const BAR: &str = "\
material steel { allowable = 50 MPa }
shaft bar {
  segment A to B { section = solid(d = 40 mm), material = steel }
  support A fixed
  torque 700 N*m at B
}
show AB.stress
";

#[test]
fn statuses_tell_passing_from_failing_from_wrong() {
    let passing = torsion(&["-"], &BAR.replace("700", "100"));
    assert_eq!(passing.status, 0);

    let failing = torsion(&["run", "-"], BAR);
    assert_eq!(failing.status, 1);
    assert_contains(&failing.stdout, "FAILS");
    assert_eq!(failing.stderr, "");

    let wrong = torsion(&["-"], "show 1 mm + 1 s");
    assert_eq!(wrong.status, 2);
    assert_eq!(wrong.stdout, "");
    assert_starts_with(&wrong.stderr, "error[E301]");
    assert_lacks(&wrong.stderr, "\x1b");
}

#[test]
fn check_prints_no_report() {
    assert_eq!(torsion(&["check", "-"], BAR).clean_stdout(BAR), "");
}

#[test]
fn json_is_one_object_whatever_happens() {
    for arguments in [
        &["absent.tor", "--format", "json"][..],
        &["-", "--format=json", "--nonsense"],
        &["run", "src", "--format", "json"],
    ] {
        let output = torsion(arguments, "");
        assert_eq!(output.status, 2);

        let object = output.json();
        assert_eq!(object["status"], "error");
        assert_eq!(object["format"], 1);
        assert!(object["diagnostics"][0]["message"].is_string());
    }
}

#[test]
fn json_places_a_diagnostic_in_characters() {
    let diagnostic = first_diagnostic("\nlet τ_max = 1 kN·m + q");

    assert_eq!(diagnostic["file"], "<stdin>");
    assert_eq!(diagnostic["line"], 2);
    assert_eq!(diagnostic["column"], 22);
}

#[test]
fn json_gives_checks_and_leaves_out_what_is_unknown() {
    let report = report(BAR);
    assert_eq!(report["status"], "failed");
    assert_eq!(report["checks"][0]["line"], 3);
    assert_eq!(report["shown"][0]["unit"], "MPa");

    let segment = &report["results"]["AB"];
    assert!(segment["stress"].is_f64());
    assert!(segment.get("twist").is_none());
}

#[test]
fn brief_keeps_answers_and_failures() {
    let text = torsion(&["-", "--brief"], BAR).stdout;
    assert_contains(&text, "AB.stress");
    assert_contains(&text, "FAILS");
    assert_lacks(&text, "Shaft");

    let json = torsion(&["-", "--brief", "--format", "json"], BAR).stdout;
    assert_lacks(&json, "\"results\"");
}

#[test]
fn brief_says_so_when_nothing_is_asked() {
    assert_contains(
        &torsion(&["-", "--brief"], "let d = 40 mm").stdout,
        "Nothing is asked",
    );
}

#[test]
fn the_report_follows_the_files_units_unless_told() {
    let mostly_us = "
        let a = 2 in
        let b = 3 ft
        let c = 5 mm
        show c";
    assert_eq!(report(mostly_us)["shown"][0]["unit"], "in");

    let told_si = format!("units si\n{mostly_us}");
    assert_eq!(report(&told_si)["shown"][0]["unit"], "mm");

    assert_contains(&torsion(&["-", "--units", "us"], BAR).stdout, "psi");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let output = command(&["examples/first.tor"])
        .stdout(writer)
        .output()
        .unwrap();

    assert_eq!(output.status.code(), Some(0));
    assert!(output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = command(&["examples/first.tor"])
        .stdout(full)
        .output()
        .unwrap();

    assert_eq!(output.status.code(), Some(2));
    assert_contains(&String::from_utf8_lossy(&output.stderr), "the disk is full");
}

#[test]
fn help() {
    // The usage lines give the program's file name, which has an extension on Windows.
    let file_name = format!("torsion{EXE_SUFFIX}");
    let help = torsion(&["--help"], "").stdout;
    snapshot("command", "help", &help.replace(&file_name, "torsion"));
}
