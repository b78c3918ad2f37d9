//! `--set`, `--watch`, `test` and `diff`.

use crate::harness::{
    Folder, assert_contains, assert_starts_with, snapshot, torsion, with_forward_slashes,
};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

const BAR: &str = "\
let d = 40 mm
material steel { G = 80 GPa, allowable = 50 MPa }
shaft bar {
  segment A to B { length = 1 m, section = solid(d = d), material = steel }
  support A fixed
  torque 500 N*m at B
}
show AB.stress -> MPa
";

#[test]
fn set_overrides_a_let_and_says_so() {
    let output = torsion(&["-", "--set", "d=20 mm"], BAR);

    assert_eq!(output.status, 1);
    assert_contains(&output.stdout, "318.3 MPa");
    assert_contains(&output.stdout, "d = 20 mm, in place of the file's 40 mm");
}

#[test]
fn a_setting_is_checked() {
    for (setting, code) in [
        ("d=45", "E301"),
        ("d=-1 mm", "E402"),
        ("dd=1 mm", "E201"),
        ("steel=1", "E207"),
        ("d", "E002"),
        ("d=1 mm\nlet x = 1", "E002"),
    ] {
        let errors = torsion(&["-", "--set", setting], BAR).stderr;
        assert_starts_with(&errors, &format!("error[{code}]"));
    }
}

/// Reads a stream up to the next line that starts in a given way, if one comes before its end.
fn next_line_starting(stream: &mut impl BufRead, start: &str) -> Option<String> {
    stream
        .lines()
        .map(Result::unwrap)
        .find(|line| line.starts_with(start))
}

#[test]
fn watch_runs_again_when_a_used_file_is_saved() {
    let folder = Folder::with(&[
        ("main.tor", "use \"size.tor\"\nshow d"),
        ("size.tor", "let d = 1"),
    ]);
    let mut command = folder.command(&["main.tor", "--watch", "--brief"]);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut watcher = command.spawn().unwrap();
    let mut reports = BufReader::new(watcher.stdout.take().unwrap());
    let mut notices = BufReader::new(watcher.stderr.take().unwrap());

    let before = next_line_starting(&mut reports, "  d");
    next_line_starting(&mut notices, "Watching");
    folder.write("size.tor", "let d = 22");
    let after = next_line_starting(&mut reports, "  d");

    // It is stopped before any assertion, so that a failure does not leave it running.
    watcher.kill().unwrap();
    watcher.wait().unwrap();
    assert_eq!(before.as_deref(), Some("  d  1.000"));
    assert_eq!(after.as_deref(), Some("  d  22.00"));
}

#[test]
fn watch_sees_a_used_file_that_is_saved_during_the_first_run() {
    /// This only keeps a failure from hanging the suite.
    const PATIENCE: Duration = Duration::from_secs(60);

    // The report is more than a pipe holds, so the first run cannot end until it is read.
    let shows = format!("show \"{}\": 1\n", "x".repeat(80)).repeat(3000);
    let main = format!("use \"size.tor\"\nshow d\n{shows}");
    let folder = Folder::with(&[("main.tor", &main), ("size.tor", "let d = 1")]);
    let mut command = folder.command(&["main.tor", "--watch", "--format", "csv"]);
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    let mut watcher = command.spawn().unwrap();
    let mut reports = BufReader::new(watcher.stdout.take().unwrap());

    let before = next_line_starting(&mut reports, "d,");
    folder.write("size.tor", "let d = 22");
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(next_line_starting(&mut reports, "d,")));
    let after = receiver.recv_timeout(PATIENCE);

    watcher.kill().unwrap();
    watcher.wait().unwrap();
    assert_eq!(before.as_deref(), Some("d,1,"));
    assert_eq!(after.unwrap().as_deref(), Some("d,22,"));
}

#[test]
fn test_gives_a_line_a_file_and_the_worst_status() {
    let folder = Folder::with(&[("good.tor", BAR), (".git/hidden.tor", "?")]);
    assert_eq!(folder.torsion(&["test", "."], "").status, 0);

    let weak = BAR.replace("40 mm", "30 mm") + "expect AB.stress == 90.0 MPa";
    folder.write("sub/weak.tor", weak);
    assert_eq!(folder.torsion(&["test", "."], "").status, 1);

    folder.write("sub/wrong.tor", "show x");
    let output = folder.torsion(&["test", "."], "");
    assert_eq!(output.status, 2);
    assert_contains(&output.stderr, "wrong.tor:1:6");
    snapshot("command", "test", &with_forward_slashes(&output.stdout));
}

#[test]
fn diff_gives_inputs_then_results_then_verdicts() {
    let changed = BAR.replace("40 mm", "35 mm").replace("1 m,", "1.2 m,");
    let respaced = BAR.replace(" = ", "=");
    let folder = Folder::with(&[
        ("old.tor", BAR),
        ("new.tor", &changed),
        ("same.tor", &respaced),
    ]);

    let different = folder.torsion(&["diff", "old.tor", "new.tor"], "");
    assert_eq!(different.status, 1);
    snapshot("command", "diff", &different.stdout);

    let same = folder.torsion(&["diff", "old.tor", "same.tor"], "");
    assert_eq!(same.stdout, "No input, result or verdict differs.\n");
}
