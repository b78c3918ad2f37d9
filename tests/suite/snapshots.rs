//! The reports of the examples, and the diagnostics of the faulty files in `tests/errors`.

use crate::harness::{files_in, snapshot, stem, torsion, with_forward_slashes};

/// The columns that a text report must fit.
const REPORT_WIDTH: usize = 100;

#[test]
fn examples() {
    for path in files_in("examples", "tor") {
        let name = stem(&path);
        let text = torsion(&[path.to_str().unwrap()], "").clean_stdout(name);

        for line in text.lines() {
            assert!(line.chars().count() <= REPORT_WIDTH, "{name} is too wide");
        }
        snapshot("text", name, &text);
    }
}

/// A file whose name starts with `warn` has only warnings.
#[test]
fn diagnostics() {
    for path in files_in("tests/errors", "tor") {
        let name = stem(&path);
        let output = torsion(&["check", path.to_str().unwrap()], "");

        let wanted_status = if name.starts_with("warn") { 0 } else { 2 };
        assert_eq!(output.status, wanted_status, "{name}");
        snapshot("errors", name, &with_forward_slashes(&output.stderr));
    }
}
