//! Errors quote what was typed.

use super::BAR;
use crate::harness::{Folder, assert_contains, assert_lacks, torsion};

#[test]
fn an_error_in_an_entry_points_into_it_as_it_was_typed() {
    for (entry, culprit) in [
        ("AB.stres", "stres"),
        ("2*AB.stres   ->  MPa", "stres"),
        ("x=2*AB.stres", "stres"),
        ("x = 2 * )", ")"),
        ("show   ans+AB.stres", "stres"),
        ("AB.length=2  kN", "2  kN"),
        ("AB.length = ans", "ans"),
        ("torque   5 kg at  B", "5 kg"),
        ("segment B to C {length=1 m,section=solid(d=3 kN)}", "3 kN"),
        ("require  2 − AB.stres<=1", "stres"),
        (":units metric", "metric"),
    ] {
        let error = torsion(&[], &format!("{BAR}1 MPa\n{entry}\n")).stderr;
        let before_culprit = &entry[..entry.find(culprit).unwrap()];
        let column = before_culprit.chars().count() + 1;

        assert_contains(&error, &format!("<entry>:1:{column} "));
        assert_contains(&error, &format!("│ {entry}\n"));
        assert_lacks(&error, "<session>");
    }
}

#[test]
fn an_entry_of_several_lines_is_counted_from_its_own_first() {
    let entry = "segment B to C {\nlength = 1 m\n     section = solid(d = 3 kN)\n}\n";
    assert_contains(
        &torsion(&[], &format!("{BAR}{entry}")).stderr,
        "<entry>:3:26 ",
    );
}

#[test]
fn an_earlier_statement_is_quoted_with_no_line_number() {
    let error = torsion(&[], &format!("{BAR}d = 1 kN\n")).stderr;
    assert_contains(&error, "earlier in the design");
    assert_lacks(&error, "<session>");

    let quoted = error.lines().find(|line| line.contains("segment A to B"));
    let (gutter, _) = quoted.unwrap().split_once('│').unwrap();
    assert_eq!(gutter.trim(), "");
}

#[test]
fn an_error_in_a_file_keeps_its_line() {
    let folder = Folder::with(&[("bad.tor", "\n\nlet a = 1 m + 1 s\n")]);
    for entry in [":load bad.tor", "use \"bad.tor\""] {
        assert_contains(&folder.torsion(&[], entry).stderr, "bad.tor:3:");
    }
}
