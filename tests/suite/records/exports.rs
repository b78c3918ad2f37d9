//! Reports that other programs read.

use crate::harness::{Folder, assert_starts_with, items, torsion};

#[test]
fn a_json_entry_with_a_line_names_its_file() {
    let main = "use \"rules.tor\"\nrequire 1 <= 3
        material m { allowable = 1 MPa }
        shaft s {
          section = solid(d = 1 m)
          segment A to B { material = m }
          segment B to C
          support A fixed
          torque 1 N*m at C
        }";
    let folder = Folder::with(&[("main.tor", main), ("rules.tor", "require 1 <= 2")]);
    let report = folder.torsion(&["main.tor", "--format", "json"], "").json();

    let checks = items(&report["checks"]);
    let file_of =
        |label: &str| &checks.iter().find(|check| check["label"] == label).unwrap()["file"];
    assert_eq!(file_of("1 <= 2"), "rules.tor");
    assert_eq!(file_of("1 <= 3"), "main.tor");
    assert_eq!(report["not_checked"][0]["file"], "main.tor");
}

#[test]
fn several_tables_make_one_rectangle() {
    let source = r#"
        let a = 1
        let b = 5
        table a among [1, 2]: "sum": a + b
        table b among [7]: "sum": a + b, "sum": 2*b, "status": a"#;
    let wanted = "\
table,a,sum,b,sum #2,status #2,status
1,1,6,,,,ok
1,2,7,,,,ok
2,,8,7,14,1,ok
";
    assert_eq!(torsion(&["-", "--format", "csv"], source).stdout, wanted);
}

#[test]
fn an_extension_in_capitals_picks_its_format() {
    let folder = Folder::empty();
    for (name, start) in [("x.HTM", "<!DOCTYPE"), ("x.TXT", "Answers")] {
        folder.torsion(&["-", "-o", name], "show 1");
        assert_starts_with(&folder.read(name), start);
    }
}
