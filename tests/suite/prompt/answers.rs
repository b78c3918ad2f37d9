//! `ans`, the last answer.

use super::BAR;
use crate::harness::{Folder, assert_contains, assert_lacks, assert_shows, torsion};
use std::f64::consts::PI;

fn last_line(entries: &str) -> String {
    let printed = torsion(&[], entries).clean_stdout(entries);
    printed.lines().last().unwrap().to_owned()
}

#[test]
fn ans_keeps_its_figures_unit_and_kind() {
    for (entries, wanted) in [
        ("1 m / 3\n3 * ans", "1 m"),
        ("-3\nans^2", "9"),
        ("2 mm\nans * ans", "4 mm²"),
        ("90 deg -> rad\nans", "1.571 rad"),
        ("5 J\n2 * ans", "10 J"),
        ("5 %\nans", "5 %"),
        ("50 Hz\n2 * ans", "100 Hz"),
        ("1500 rpm\nans / 2", "750 rpm"),
        ("pi / 2\nans -> deg", "90°"),
        ("[1, 2] mm\n2 * ans", "[2, 4] mm"),
        ("show 4 kN\nans / 2", "2 kN"),
        ("1 mm\nans + 1 mm\nans + 1 mm", "3 mm"),
    ] {
        assert_eq!(last_line(entries), wanted, "{entries}");
    }
}

#[test]
fn a_declared_name_hides_ans() {
    assert_eq!(last_line("5\nlet ans = 2\n7\nans + 1"), "3");
    assert_eq!(last_line("let ans = 2\n7\n:drop ans\nans + 1"), "8");
}

#[test]
fn an_error_leaves_ans_alone_and_there_is_none_at_first() {
    assert_eq!(torsion(&[], "2 mm\nans + 1 kN\nans").stdout, "2 mm\n2 mm\n");
    assert_contains(&torsion(&[], "2 * ans").stderr, "there is no answer yet");
}

#[test]
fn ans_is_saved_as_a_value_that_stands_alone() {
    let entries = "AB.stress\nlet x = ans\n2 m\nAB.length = ans\nd = 50 mm\n\
                   show x / (1 MPa)\nshow AB.length / (1 m)\n:save out.tor\n";
    let folder = Folder::empty();
    folder
        .torsion(&[], &format!("{BAR}{entries}"))
        .clean_stdout(entries);

    let saved = folder.read("out.tor");
    assert_lacks(&saved, "ans");
    let stress_at_40_mm = 16.0 * 500e3 / (PI * 40_f64.powi(3));
    assert_shows(&saved, &[stress_at_40_mm, 2.0], 1e-12);
}
