//! `use`, of other files and of the built-in materials.

use crate::harness::{
    Folder, assert_contains, assert_lacks, assert_shows, assert_starts_with, codes, report,
    torsion, with_forward_slashes,
};

#[track_caller]
fn assert_one_error(errors: &str) {
    assert_eq!(errors.matches("error[").count(), 1, "{errors}");
}

#[test]
fn used_files_are_read_once_relative_to_their_user() {
    let main = r#"
        use "../lib/one.tor"
        use "../lib/two.tor"
        show x + y"#;
    let one = r#"
        title "not mine"
        use "base.tor"
        let x = b
        show x"#;
    let two = r#"
        use "./base.tor"
        let y = 2*b"#;
    let folder = Folder::with(&[
        ("a/main.tor", main),
        ("lib/one.tor", one),
        ("lib/two.tor", two),
        ("lib/base.tor", "let b = 7"),
    ]);

    let answers = folder.torsion(&["a/main.tor", "--brief"], "").stdout;
    assert_eq!(answers, "Answers\n  x + y  21.00\n");

    folder.write("lib/base.tor", "\nlet b = 7 +* 1");
    let errors = with_forward_slashes(&folder.torsion(&["a/main.tor"], "").stderr);
    assert_contains(&errors, "lib/base.tor:2:12");
    assert_one_error(&errors);
}

#[test]
fn use_takes_no_cycle() {
    let folder = Folder::with(&[("a.tor", "use \"b.tor\""), ("b.tor", "use \"a.tor\"")]);
    assert_contains(&folder.torsion(&["a.tor"], "").stderr, "error[E203]");
}

#[test]
fn use_takes_only_regular_tor_files() {
    let folder = Folder::with(&[("notes.txt", "private"), ("folder.tor/x", "")]);
    // On Windows a link takes special rights to make, so there `link.tor` is one more absent file.
    #[cfg(unix)]
    std::os::unix::fs::symlink("notes.txt", folder.path("link.tor")).unwrap();

    for target in ["notes.txt", "folder.tor", "absent.tor", "link.tor"] {
        let source = format!("use \"{target}\"\nshow from_there");
        let errors = folder.torsion(&["-"], &source).stderr;

        assert_starts_with(&errors, "error[E001]");
        assert_one_error(&errors);
        assert_lacks(&errors, "private");
    }
}

#[test]
fn built_in_materials_can_be_extended_and_hidden() {
    let source = "
        use materials
        material mine { base = steel_4140, allowable = 1 MPa }
        material music_wire { base = music_wire, density = 7000 kg/m^3 }
        let steel_a36 = 5
        show mine.G -> GPa
        show music_wire.G -> psi
        show music_wire.density -> kg/m^3
        show steel_a36";
    assert_shows(source, &[80.0, 11.5e6, 7000.0, 5.0], 1e-14);
    assert_eq!(codes("use materials\nshow steel_4140.allowable"), ["E405"]);

    // Those that a file does not use neither appear in its report nor sway its units.
    assert_lacks(&torsion(&["-"], source).stdout, "bronze");
    assert_eq!(report("use materials\nshow 1 in")["shown"][0]["unit"], "in");
}
