//! Files of other kinds, given in place of a `.tor` file.

use crate::harness::{Folder, assert_contains, assert_lacks, torsion};

/// Each text, with the words that name its kind.
const SAMPLES: [(&str, &str); 17] = [
    (
        "999\nmade by hand\n  0\r\nSECTION\r\n  2\r\nENTITIES\r\n",
        "DXF",
    ),
    ("{\n  \"d\": 40,\n  \"T\": [1, 2]\n}", "JSON"),
    ("[[0, 0], [10, 0]]", "JSON"),
    ("{\"d\": 40}\n{\"d\": 4", "JSON"),
    ("x,y\n0,0\n10,0\n", "CSV"),
    ("torque (N*m),speed\n100,1450\n", "CSV"),
    ("Loads\n\nshaft;d\nmain;40,5\nidler;30,5\n", "CSV"),
    ("name\td\nAB\t40\n", "TSV"),
    ("<?xml version=\"1.0\"?>\n<shaft d=\"40\"/>", "XML"),
    ("<?xml version=\"1.0\"?>\n<svg></svg>", "SVG"),
    ("<html><body>40</body></html>", "HTML"),
    ("ISO-10303-21;\nHEADER;\nENDSEC;\n", "STEP"),
    ("%PDF-1.4\n1 0 obj\n", "PDF"),
    ("PK\x03\x04\x14\0\0\0", "zip"),
    ("{\\rtf1\\ansi let d = 40 mm\\par}", "RTF"),
    ("\u{FEFF}{\\rtf1\\ansi let d = 40 mm\\par}", "RTF"),
    ("Answers\n  d  40.00 mm\n", "a report"),
];

#[track_caller]
fn assert_one_error_naming(text: &str, kind: &str) {
    let user = "use \"other.tor\"\nshow from_there";
    let folder = Folder::with(&[("other.tor", text), ("user.tor", user)]);

    for arguments in [
        &["other.tor"][..],
        &["user.tor"],
        &["-"],
        &["fmt", "other.tor"],
    ] {
        let errors = folder.torsion(arguments, text).stderr;
        assert_eq!(errors.matches("error[").count(), 1, "{errors}");
        assert_contains(&errors, "seems to be");
        assert_contains(&errors, kind);
    }
    assert_eq!(folder.read("other.tor"), text);
}

#[test]
fn a_file_of_another_kind_gets_one_error() {
    for (text, kind) in SAMPLES {
        assert_one_error_naming(text, kind);
    }
    assert_contains(&torsion(&["-"], "use \"part.DXF\"").stderr, "a DXF drawing");
}

#[test]
fn a_report_is_known_for_one() {
    for format in ["text", "markdown", "json", "csv", "html"] {
        let report = torsion(&["examples/first.tor", "--format", format], "").stdout;
        assert_one_error_naming(&report, "that it was made from");
    }
}

#[test]
fn a_tor_file_is_never_taken_for_another_kind() {
    for text in [
        "show max(1,\n2,\n3,\n4)",
        "show max(1,\n2,\n3,\n4",
        "let p = [\n0, 0,\n1, 0,\n1, 1,\n",
        "d = 40,5\nL = 1,5\nT = 2,5",
        "show 1,5\nshow 2,5\nshow 3,5 +",
        "Materials\n  material steel { G = 80 GPa }",
        "## Answers\nshow 1 +",
        "<<<<<<< HEAD\nlet d = 1\n=======\nlet d = 2\n>>>>>>> other",
        "{ G = 80 GPa }",
    ] {
        assert_lacks(&torsion(&["-"], text).stderr, "seems to be");
    }
}
