//! How `test`, `check` and `fmt` find the files under a folder.

use crate::harness::{Folder, assert_contains};
#[cfg(unix)]
use std::os::unix::fs::symlink;

const PASSING: &str = "require 1 <= 2\n";
const FAILING: &str = "require 3  <= 2\n";

#[test]
fn the_extension_may_be_in_capitals() {
    let folder = Folder::with(&[("a.tor", PASSING), ("B.TOR", FAILING)]);
    assert_eq!(folder.torsion(&["test", "."], "").status, 1);
    assert_eq!(folder.torsion(&["fmt", "--check", "."], "").status, 1);

    folder.write("c.Tor", "show x");
    assert_eq!(folder.torsion(&["check", "."], "").status, 2);
}

#[cfg(unix)]
#[test]
fn a_linked_folder_is_searched_once() {
    let folder = Folder::with(&[("here/a.tor", PASSING), ("there/b.tor", FAILING)]);
    symlink("../there", folder.path("here/one")).unwrap();
    symlink("../there", folder.path("here/two")).unwrap();
    symlink("../here", folder.path("there/back")).unwrap();

    let output = folder.torsion(&["test", "here"], "");
    assert_eq!(output.status, 1);
    assert_contains(&output.stdout, "2 files: 1 passed, 1 failed, 0 with errors");
}

#[cfg(unix)]
#[test]
fn a_broken_link_is_an_error_unless_it_is_hidden() {
    let folder = Folder::with(&[("a.tor", PASSING)]);
    symlink("an editor's lock", folder.path(".#a.tor")).unwrap();
    assert_eq!(folder.torsion(&["test", "."], "").status, 0);

    symlink("gone", folder.path("designs")).unwrap();
    for command in ["test", "check", "fmt"] {
        let output = folder.torsion(&[command, "."], "");
        assert_eq!(output.status, 2);
        assert_contains(&output.stderr, "`./designs`: it is a link to `gone`");
    }
}
