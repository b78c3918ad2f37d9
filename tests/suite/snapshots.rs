//! The reports of the examples, and the diagnostics of the faulty files in `tests/errors`.

use crate::harness::{files_in, snapshot, torsion};

#[test]
fn examples() {
    for path in files_in("examples", "tor") {
        let output = torsion(&[path.to_str().unwrap()], "");
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{path:?}");
        assert!(
            output
                .stdout
                .lines()
                .all(|line| line.chars().count() <= 100),
            "{path:?} is too wide"
        );
        snapshot(
            "text",
            path.file_stem().unwrap().to_str().unwrap(),
            &output.stdout,
        );
    }
}

#[test]
fn diagnostics() {
    for path in files_in("tests/errors", "tor") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let output = torsion(&["check", path.to_str().unwrap()], "");
        assert_eq!(
            output.status,
            if name.starts_with("warn") { 0 } else { 2 },
            "{name}"
        );
        snapshot("errors", name, &output.stderr.replace('\\', "/"));
    }
}
