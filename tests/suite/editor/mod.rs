//! The language server, over the real binary's standard streams, and completion in shells.

mod capabilities;
pub mod client;
mod protocol;
mod server;
mod used_files;

use crate::harness::{assert_contains, examples, files_in, items, read, string, torsion};
use client::{Editor, Hint};
use fastrand::Rng;
use protocol::METHOD_NOT_FOUND;
use serde_json::{Value, json};

/// The name and the text of the file that `BAR` uses.
const LIBRARY: (&str, &str) = ("my lib.tor", "let rated = 5 N*m\n");

/// The label has characters of one and of two UTF-16 units, to test the columns after it.
const BAR: &str = r#"use "my lib.tor"
let d = 50 mm
material steel { G = 80 GPa }
shaft bar {
  segment A to B { length = 1 m, section = solid(d = d), material = steel }
  support A fixed
  torque 240 * rated at B
}
show "τ 𝜏 ·": AB.stress -> MPa
require abs(B.rotation) <= 1 deg
"#;

/// The words that end within the name `AB`, in the `show` line.
const IN_SEGMENT_NAME: &str = "·\": A";

#[test]
fn a_fault_is_placed_in_utf16_and_its_fix_mends_it() {
    let mut editor = Editor::open(&BAR.replace("AB.stress", "\u{200B}AB.stres"));
    let range = editor.diagnostics[0]["range"].clone();
    assert_eq!(range["start"], editor.position_after("AB."));
    assert_eq!(range["end"], editor.position_after("AB.stres"));

    let params = json!({ "range": range, "context": { "diagnostics": [] } });
    let actions = editor.ask("textDocument/codeAction", params);
    let mended = editor.edited(&actions[0]["edit"]);
    assert_eq!(mended.replace('\u{200B}', ""), BAR);

    editor.change(&mended);
    assert_eq!(editor.diagnostics, json!([]));

    assert_eq!(editor.ask("shutdown", json!({})), Value::Null);
    assert!(editor.exit().success());
}

#[test]
fn values_are_shown_in_hints_and_on_hover() {
    let mut editor = Editor::open(BAR);
    let hint = |line, label: &str| Hint {
        line,
        label: label.into(),
    };
    assert_eq!(
        editor.hints(),
        [hint(8, "= 48.89 MPa"), hint(9, "FAILS: 1.401°, 140 %")]
    );

    for (words, wanted) in [
        ("AB.str", "AB.stress = 48.89 MPa"),
        ("d = d", "d = 50 mm"),
        ("solid(d", "The diameter"),
        (IN_SEGMENT_NAME, "twist"),
        ("supp", "Holds a station"),
        ("80 GP", "stress"),
    ] {
        let hover = editor.ask_after(words, "hover");
        assert_contains(string(&hover["contents"]["value"]), wanted);
    }

    // An error in one line leaves the hints of the others.
    editor.change(&format!("{BAR}show 1 mm + 1 N"));
    assert_eq!(editor.hints()[0].label, "= 48.89 MPa");
}

#[test]
fn completion_follows_the_context_of_a_half_written_file() {
    let unfinished = [
        "show AB.tw",
        "shaft next {",
        "  segment C to D { material = ",
        "  segment D to E { section = hollow(",
    ];
    let mut editor = Editor::open(&format!("{BAR}{}", unfinished.join("\n")));

    for (words, wanted) in [
        ("AB.tw", &["twist", "twist_rate"][..]),
        ("D { material = ", &["steel"]),
        (
            "hollow(",
            &["bore", "bore_radius", "bore_ratio", "d", "r", "t"],
        ),
    ] {
        let offered = editor.ask_after(words, "completion");
        let labels: Vec<_> = items(&offered).iter().map(|item| &item["label"]).collect();
        assert_eq!(labels, wanted);
    }
}

#[test]
fn a_name_leads_to_its_declaration() {
    let mut editor = Editor::open(BAR);

    for (usage, declaration) in [
        ("material = st", "\nmaterial "),
        (IN_SEGMENT_NAME, "segment "),
    ] {
        let found = editor.ask_after(usage, "definition");
        assert_eq!(found["range"]["start"], editor.position_after(declaration));
    }

    let in_used_file = editor.ask_after("* rat", "definition");
    assert!(string(&in_used_file["uri"]).ends_with("/my%20lib.tor"));
}

#[test]
fn renaming_changes_every_use_and_nothing_else() {
    let mut editor = Editor::open(BAR);
    let with_size = BAR
        .replace("let d", "let size")
        .replace("d = d", "d = size");
    assert_eq!(editor.renamed("let d", "size"), with_size);
    assert_eq!(editor.renamed("at B", "C"), BAR.replace('B', "C"));

    let wing = read("examples/wing_box.tor");
    let (_, after_keyword) = wing.split_once("point ").unwrap();
    let (point, _) = after_keyword.split_once(' ').unwrap();
    editor.change(&wing);

    let renamed = editor.renamed(&format!("point {point}"), "apex");
    assert!(renamed.matches("apex").count() > 2, "{renamed}");
    assert_eq!(torsion(&["-"], &renamed).status, 0, "{renamed}");
}

#[test]
fn a_renaming_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::open(BAR);
    for (words, name, reason) in [
        ("let d", "steel", "clash"),
        ("at B", "A", "clash"),
        ("let d", "2x", "cannot be"),
        (IN_SEGMENT_NAME, "x", "stations"),
    ] {
        assert_contains(&editor.renamed(words, name), reason);
    }

    editor.change("let k = 2\nshow 5 N*k");
    assert_contains(&editor.renamed("let k", "m"), "unit");
}

#[test]
fn there_is_an_outline_and_a_layout() {
    let mut editor = Editor::open(&BAR.replace("let d = ", "let   d="));

    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(outline[2]["name"], "bar");
    assert_eq!(outline[2]["children"][0]["name"], "A to B");

    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    let edits = editor.ask("textDocument/formatting", options);
    assert_eq!(edits[0]["newText"], BAR);

    let refusal = editor.ask("textDocument/unheard", json!({}));
    assert_eq!(refusal["code"], METHOD_NOT_FOUND);
}

/// The table would take hours, so this ends only if nothing waits for it.
#[test]
fn a_slow_solve_holds_nothing_up() {
    let slow = "
        let w = 5 mm
        let s = keyed(d = 50 mm, width = w, depth = 5 mm)
        table w from 5 mm to 14 mm step 1e-5 mm: s.J
    ";
    let mut editor = Editor::open(slow);
    assert_eq!(editor.diagnostics, json!([]));
    assert_eq!(editor.ask_after(": s.J", "completion")[0]["label"], "J");

    editor.change("show 1 mm + 1 N");
    assert_eq!(items(&editor.diagnostics).len(), 1);
}

#[test]
fn every_request_is_answered_in_a_file_that_is_cut_short() {
    let methods = [
        "hover",
        "completion",
        "definition",
        "prepareRename",
        "rename",
        "documentSymbol",
        "inlayHint",
        "codeAction",
    ];
    let mut editor = Editor::open("");
    let mut rng = Rng::with_seed(3);

    for path in [examples(), files_in("tests/errors", "tor")].concat() {
        let text = read(path);
        let cut = text.floor_char_boundary(rng.usize(text.len() / 2..text.len()));
        editor.change(&text[..cut]);

        for method in methods {
            // These hold what any of the methods needs.
            let position = json!({ "line": rng.u32(..20), "character": rng.u32(..40) });
            let params = json!({
                "position": position,
                "newName": "z",
                "range": { "start": position, "end": position },
                "context": { "diagnostics": [], "triggerKind": 1 },
            });
            let reply = editor.ask(&format!("textDocument/{method}"), params);

            // Only a renaming may be refused.
            let may_be_refused = ["prepareRename", "rename"].contains(&method);
            assert!(reply["code"].is_null() || may_be_refused, "{reply}");
        }
    }
}

#[test]
fn shells_are_given_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = torsion(&["completions", shell], "").stdout;
        assert!(script.contains("brief"), "{shell}");
    }
}
