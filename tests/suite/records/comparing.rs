//! `diff`, where labels repeat, checks come and go, and files are used.

use crate::harness::{Folder, assert_contains, assert_lacks};

/// What `diff` prints, with one space between words.
fn diff(old: &str, new: &str) -> String {
    let folder = Folder::with(&[("old.tor", old), ("new.tor", new)]);
    let output = folder.torsion(&["diff", "old.tor", "new.tor"], "");
    assert_eq!(output.stderr, "");
    output
        .stdout
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_second_of_two_with_one_label_is_compared() {
    for (text, wanted) in [
        ("show \"x\": 1\nshow \"x\": @", "x (#2) 2.000 4.000 +100 %"),
        (
            "require \"x\": 1 <= 3\nrequire \"x\": @ <= 3",
            "x (#2) ok FAILS",
        ),
        (
            "let a = 2\nexpect a == 2\nexpect a == @",
            "expect a (#2) a == 2 a == 4",
        ),
        (
            "let a = 1\ntable a among [1]: a\ntable a among [@]: a",
            "table a (#2) a among [2]: a a among [4]: a",
        ),
        (
            "shaft s { segment A to B { section = solid(d = 1 m) }, support A fixed
               torque 1 N*m at B
               torque @ N*m at B }",
            "torque at B (#2) 2 N*m at B 4 N*m at B",
        ),
    ] {
        assert_contains(
            &diff(&text.replace('@', "2"), &text.replace('@', "4")),
            wanted,
        );
    }
}

#[test]
fn removing_the_first_of_two_does_not_change_the_second() {
    let changes = diff("show \"x\": 1\nshow \"x\": 2", "show \"x\": 2");
    assert_contains(&changes, "x 1.000 (none)");
    assert_lacks(&changes, "2.000");
}

#[test]
fn a_passing_check_that_comes_or_goes_is_listed() {
    let one = "require \"gap\": 1 <= 2\n";
    let both = format!("{one}require \"twist\": 1 <= 3");
    assert_contains(&diff(&both, one), "twist ok absent");
    assert_contains(&diff(one, &both), "twist absent ok");
}

#[test]
fn used_files_from_the_working_tree_are_named() {
    let text = "use \"size.tor\"\nshow d";
    let folder = Folder::with(&[
        ("copy/a.tor", text),
        ("copy/size.tor", "let d = 2"),
        ("a.tor", text),
        ("size.tor", "let d = 1"),
    ]);

    let under_git = folder.torsion(&["diff", "copy/a.tor", "a.tor", "--path", "a.tor"], "");
    assert_contains(&under_git.stdout, "read from the working tree");
    assert_contains(&under_git.stdout, "\n  size.tor\n");

    let apart = folder.torsion(&["diff", "copy/a.tor", "a.tor"], "");
    assert_lacks(&apart.stdout, "working tree");
}
