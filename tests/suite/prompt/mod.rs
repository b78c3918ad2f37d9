//! The prompt, with piped input.

mod answers;
mod errors;
mod replacing;
mod saving;
#[cfg(unix)]
mod terminal;

use crate::harness::{
    Folder, assert_contains, assert_starts_with, examples, read, report, snapshot, torsion,
};

const BAR: &str = "\
material steel { G = 80 GPa, allowable = 50 MPa }
let d = 40 mm  # bar stock
segment A to B { length = 1 m, section = solid(d = d), material = steel }
torque 500 N*m at B
support A fixed
";

#[test]
fn a_model_grows_and_shrinks_a_line_at_a_time() {
    let changes = "\
AB.stress
show AB.twist -> deg
let d = 35 mm
AB
segment B to C {
  length = 0.5 m, section = solid(d = d), material = steel
}
torque -100 N*m at C
torque 400 N*m at B
AB.length = 2 m
:drop BC
:undo
find min d: mm step 1 mm
:units us
2 kN*m
:list
";
    let printed = torsion(&[], &format!("{BAR}{changes}")).clean_stdout(changes);
    snapshot("command", "prompt", &printed);
}

#[test]
fn a_failed_entry_changes_nothing_and_the_rest_go_on() {
    let untouched = torsion(&["repl"], &format!("{BAR}:list\n")).stdout;

    for entry in [
        "let d = 1 kN",
        "let d = -1 mm",
        "let d = nothing",
        "let d = (",
        "support Z fixed",
        "steel.G = 1 m",
        ":drop d",
        ":load absent.tor",
        ":nonsense",
        "show AB.mass",
    ] {
        let output = torsion(&["repl"], &format!("{BAR}{entry}\n:list\n"));
        assert_eq!(output.status, 2, "{entry}");
        assert_starts_with(&output.stderr, "error[");
        assert_eq!(output.stdout, untouched, "{entry}");
    }
}

#[test]
fn a_faulty_shape_does_not_replace_a_good_segment() {
    for shape in ["solid(40 mm)", "hollow(d = 40 mm)"] {
        let entries = format!(
            "segment A to B {{ section = solid(d = 50 mm) }}\n\
             segment A to B {{ section = {shape} }}\n\
             :list\n"
        );
        let output = Folder::empty().torsion(&[], &entries);

        assert_eq!(output.status, 2, "{shape}");
        assert_contains(&output.stdout, "solid(d = 50 mm)");
    }
}

#[test]
fn being_incomplete_is_an_error_only_when_a_result_is_asked_for() {
    let unheld = BAR.replace("support A fixed\n", "");
    assert_eq!(torsion(&[], &unheld).stderr, "");

    let asked = torsion(&[], &format!("{unheld}AB.stress"));
    assert_starts_with(&asked.stderr, "error[E404]");

    let left_open = torsion(&[], "1 + 1\nshaft open {\n");
    assert_contains(&left_open.stderr, "no closing `}`");
}

#[test]
fn every_example_can_be_typed_and_saved() {
    for path in examples() {
        let name = path.to_str().unwrap();
        let original = read(&path);
        let folder = Folder::empty();
        folder
            .torsion(&[], &format!("{original}:save out.tor\n"))
            .clean_stdout(name);

        let saved = folder.read("out.tor");
        assert_eq!(
            report(&saved)["results"],
            report(&original)["results"],
            "{name}"
        );
        for comment in original.lines().filter(|line| line.starts_with('#')) {
            assert_contains(&saved, comment);
        }
    }
}

#[test]
fn save_keeps_other_files_and_follows_use() {
    let folder = Folder::with(&[
        ("other.tor", "precious"),
        ("lib.tor", "let b = 3"),
        ("deep/keep", ""),
    ]);
    let entries = r#"use "lib.tor"
show b
:save other.tor
:save deep/new.tor
show 2*b
:save
"#;
    assert_contains(&folder.torsion(&[], entries).stderr, "already exists");
    assert_eq!(folder.read("other.tor"), "precious");
    assert_contains(&folder.torsion(&["deep/new.tor"], "").stdout, "6.000");

    // `:save!` replaces a file, and the path of the `use` line follows it to its folder.
    folder.torsion(
        &["repl", "deep/new.tor"],
        ":reset\n:undo\n:save! other.tor\n",
    );
    assert_contains(&folder.torsion(&["other.tor"], "").stdout, "6.000");
}

#[test]
fn help_knows_every_topic_that_it_lists() {
    let overview = torsion(&[], ":help").stdout;
    let listed = overview.split("Topics:").nth(1).unwrap();

    let mut entries = String::new();
    for topic in listed.split_whitespace().chain(["sqrt", "E301", "save"]) {
        entries += &format!(":help {topic}\n");
    }
    assert_eq!(torsion(&[], &entries).stderr, "");

    assert_contains(&torsion(&[], ":help segment").stdout, "stress_at(radius)");
}
