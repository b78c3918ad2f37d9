//! What `-o` and `fmt` keep of the files and streams that they write to.

use crate::harness::{Folder, Output, assert_contains, assert_starts_with, finish};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

const BINARY: &str = env!("CARGO_BIN_EXE_torsion");
const MESSY: &str = "show    1\n";
const TIDY: &str = "show 1\n";
/// The user and the group `nobody`.
const OTHER_USER: u32 = 65534;

/// Runs a shell script in a folder, with the command as `$0`.
fn shell(folder: &Folder, script: &str) -> Output {
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script, BINARY])
        .current_dir(folder.path(""));
    finish(&mut shell, b"")
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

fn names_in(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Only root can act as another user, so the tests that need one end early without it.
fn is_root(folder: &Folder) -> bool {
    folder.path("").metadata().unwrap().uid() == 0
}

fn as_other_user(folder: &Folder, arguments: &[&str]) -> Output {
    // The build folder may be out of that user's reach. `cp` makes the copy, because a file that
    // this process had open for writing could not be run while other tests start processes.
    assert_eq!(
        shell(folder, "cp \"$0\" .torsion && chmod 755 .torsion").status,
        0
    );

    let mut command = Command::new(folder.path(".torsion"));
    command.args(arguments).current_dir(folder.path(""));
    command.uid(OTHER_USER).gid(OTHER_USER).env_remove("TMPDIR");
    finish(&mut command, b"")
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_stream_is_added_to() {
    let folder = Folder::with(&[("a.tor", TIDY)]);
    symlink("/dev/stdout", folder.path("link")).unwrap();

    for (name, number) in [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/3", 3),
        ("/proc/self/fd/4", 4),
        ("link", 1),
    ] {
        folder.write("log", "before\n");
        let script = format!("{{ \"$0\" a.tor -o {name}; echo after >&{number}; }} {number}>>log");
        shell(&folder, &script);
        assert_eq!(
            folder.read("log"),
            "before\nAnswers\n  1  1.000\nafter\n",
            "{name}"
        );
    }

    folder.write("log", "only read\n");
    assert_eq!(shell(&folder, "\"$0\" a.tor -o /dev/fd/3 3<log").status, 2);
    assert_eq!(folder.read("log"), "only read\n");
}

#[test]
fn links_are_kept() {
    let folder = Folder::with(&[("a.tor", MESSY), ("a.txt", "")]);
    fs::hard_link(folder.path("a.tor"), folder.path("b.tor")).unwrap();
    fs::hard_link(folder.path("a.txt"), folder.path("b.txt")).unwrap();
    symlink("new.txt", folder.path("link")).unwrap();

    folder.torsion(&["fmt", "a.tor"], "");
    folder.torsion(&["a.tor", "-o", "a.txt"], "");
    folder.torsion(&["a.tor", "-o", "link"], "");

    assert_eq!(folder.read("b.tor"), TIDY);
    assert_starts_with(&folder.read("b.txt"), "Answers");
    assert_eq!(
        names_in(&folder),
        ["a.tor", "a.txt", "b.tor", "b.txt", "link", "new.txt"]
    );
}

#[test]
fn a_write_that_fails_or_is_interrupted_loses_nothing() {
    let long = "show 1\n".repeat(1000);
    let folder = Folder::with(&[("a.tor", &long), ("linked", "old"), ("plain", "old")]);
    fs::hard_link(folder.path("linked"), folder.path("twin")).unwrap();

    // A limit on the size of files stands for a full disk, if its signal is ignored.
    for name in ["plain", "linked"] {
        let script = format!("trap '' XFSZ; ulimit -f 1; \"$0\" a.tor -o {name}");
        assert_eq!(shell(&folder, &script).status, 2);
        assert_eq!(folder.read(name), "old");
    }
    assert_eq!(names_in(&folder), ["a.tor", "linked", "plain", "twin"]);

    // Otherwise the signal ends the command in the middle of its write.
    shell(
        &folder,
        "ulimit -c 0; ulimit -f 1; \"$0\" a.tor -o linked; true",
    );
    let names = names_in(&folder);
    let copy = names.iter().find(|name| name.ends_with(".backup")).unwrap();
    assert_eq!(folder.read(copy), "old");
}

#[test]
fn the_owner_the_group_and_the_mode_are_kept() {
    let folder = Folder::with(&[("theirs.tor", MESSY), ("shared.tor", MESSY)]);
    if !is_root(&folder) {
        return;
    }
    set_mode(&folder, "", 0o777);

    for (name, owner, mode) in [("theirs.tor", OTHER_USER, 0o640), ("shared.tor", 0, 0o666)] {
        chown(folder.path(name), Some(owner), Some(owner)).unwrap();
        set_mode(&folder, name, mode);
        if owner == OTHER_USER {
            folder.torsion(&["fmt", name], "");
        } else {
            as_other_user(&folder, &["fmt", name]);
        }

        let metadata = folder.path(name).metadata().unwrap();
        assert_eq!(folder.read(name), TIDY);
        assert_eq!([metadata.uid(), metadata.gid()], [owner, owner]);
        assert_eq!(metadata.mode() & 0o777, mode);
    }
}

#[test]
fn the_right_to_write_is_that_of_the_file_and_not_of_its_folder() {
    let folder = Folder::with(&[("a.tor", MESSY)]);
    if !is_root(&folder) {
        return;
    }

    set_mode(&folder, "", 0o777);
    set_mode(&folder, "a.tor", 0o644);
    let refusal = as_other_user(&folder, &["fmt", "a.tor"]);
    assert_contains(
        &refusal.stderr,
        "cannot write `a.tor`: permission is denied",
    );
    assert_eq!(folder.read("a.tor"), MESSY);

    set_mode(&folder, "", 0o755);
    set_mode(&folder, "a.tor", 0o666);
    as_other_user(&folder, &["fmt", "a.tor"]).clean_stdout("a closed folder");
    assert_eq!(folder.read("a.tor"), TIDY);
}

#[test]
fn a_folder_that_cannot_be_searched_is_an_error() {
    let folder = Folder::with(&[("closed/a.tor", TIDY)]);
    if !is_root(&folder) {
        return;
    }
    set_mode(&folder, "", 0o755);

    for mode in [0o700, 0o744] {
        set_mode(&folder, "closed", mode);
        let output = as_other_user(&folder, &["test", "."]);
        assert_contains(&output.stdout, "ERROR  ./closed");
        assert_contains(&output.stdout, "1 file: 0 passed, 0 failed, 1 with errors");
        assert_contains(&output.stderr, "permission is denied");
    }
}
