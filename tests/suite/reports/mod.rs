//! The formats of a report.

mod working;

use crate::harness::{
    Folder, assert_contains, assert_lacks, assert_starts_with, examples, snapshot, stem, torsion,
};
use std::path::Path;

/// The report of a file that must pass with no warning.
fn rendered(path: &Path, options: &[&str]) -> String {
    let path = path.to_str().unwrap();
    torsion(&[&[path], options].concat(), "").clean_stdout(path)
}

/// Rounds long numbers, whose last digits differ between maths libraries.
fn rounded(text: &str) -> String {
    const LONGEST_KEPT: usize = 8;
    const NOISE: f64 = 1e-13;

    let mut rounded = String::new();
    for piece in text.split_inclusive([',', '\n', ' ']) {
        let word = piece.trim_end_matches([',', '\n', '\r', ' ']);
        if let Ok(number) = word.parse::<f64>()
            && word.len() > LONGEST_KEPT
        {
            let number = if number.abs() < NOISE { 0.0 } else { number };
            let separator = &piece[word.len()..];
            rounded += &format!("{number:.6e}{separator}");
        } else {
            rounded += piece;
        }
    }
    rounded
}

#[test]
fn every_example_in_every_format() {
    for path in examples() {
        let name = stem(&path);

        let markdown = rendered(&path, &["--format", "markdown", "--steps"]);
        snapshot("markdown", name, &markdown);

        let csv = rendered(&path, &["--format", "csv"]);
        snapshot("csv", name, &rounded(&csv));

        let json = rendered(&path, &["--format", "json", "--brief"]);
        let json = json.replace("examples\\\\", "examples/");
        snapshot("json", name, &rounded(&json));

        let html = rendered(&path, &["--format", "html"]);
        let (_, after_style) = html.split_once("</style>").unwrap();
        snapshot("html", name, after_style);
    }
}

#[test]
fn a_page_stands_alone_and_sets_its_working_as_mathematics() {
    for path in examples() {
        let page = rendered(&path, &["--format", "html", "--steps"]);

        for unwanted in ["<script", "http", "src=", "url(", "NaN", "inf "] {
            assert!(!page.contains(unwanted), "{path:?} has {unwanted}");
        }
        assert!(page.contains("<math"), "{path:?}");
    }
}

/// Text that HTML, Markdown, a terminal or a spreadsheet could take for an instruction.
const MARKUP: &str = "\
title \"<script>x</script> [a](b) \u{1b}[31m\"
note \"# `*b*` | <img>\"
let a = 1 mm
show \"=SUM(A1), <b>\": a
";

#[test]
fn a_users_words_stay_words() {
    let [html, markdown, csv, text] = ["html", "markdown", "csv", "text"].map(|format| {
        let output = torsion(&["-", "--format", format], MARKUP);
        assert_eq!(output.status, 0, "{}", output.stderr);
        output.stdout
    });

    for report in [&html, &markdown, &csv, &text] {
        assert_lacks(report, "\u{1b}");
    }
    for tag in ["<script", "<img", "<b>"] {
        assert_lacks(&html, tag);
        assert_lacks(&markdown, tag);
    }

    assert_contains(&markdown, r"\[a\](b)");
    assert_contains(&markdown, r"\# \`\*b\*\` \|");
    assert_contains(&csv, "\"'=SUM(A1), <b>\"");
    assert_contains(&text, "<script>x</script>");
}

#[test]
fn the_output_file_picks_the_format_and_is_never_the_input() {
    let main = "use \"b.tor\"\nshow x";
    let used = "let x = 2 mm";
    let folder = Folder::with(&[("a.tor", main), ("b.tor", used)]);

    for (name, start) in [
        ("r.html", "<!doctype html"),
        ("r.json", "{"),
        ("r.md", "## "),
    ] {
        assert_eq!(folder.torsion(&["a.tor", "-o", name], "").status, 0);
        assert_starts_with(&folder.read(name).to_lowercase(), start);
    }

    for input in ["a.tor", "./b.tor"] {
        assert_eq!(folder.torsion(&["a.tor", "-o", input], "").status, 2);
    }
    assert_eq!(folder.read("a.tor"), main);
    assert_eq!(folder.read("b.tor"), used);
}

#[test]
fn an_error_leaves_the_old_report() {
    let folder = Folder::with(&[("old.md", "kept")]);
    let output = folder.torsion(&["-", "-o", "old.md"], "show 1 mm + 1 N");

    assert_eq!(output.status, 2);
    assert_eq!(folder.read("old.md"), "kept");
}

#[test]
fn what_a_result_leaves_out_or_takes_up_is_said() {
    let source = "
        shaft s {
          speed = 900 rpm
          section = solid(d = 50 mm)
          segment A to B { bending = 9 N*m }
          support A fixed
          power 7 kW at B
          notch B { K = 2 }
        }";
    let text = torsion(&["-"], source).stdout;

    assert_contains(&text, "torsion alone");
    assert_contains(&text, "support at A takes off 7.000 kW");
}

#[test]
fn json_is_printed_even_when_it_cannot_be_saved() {
    let arguments = ["-", "--format", "json", "-o", "no/such.json"];
    let output = Folder::empty().torsion(&arguments, "show 1");
    assert_eq!(output.json()["status"], "error");
}
