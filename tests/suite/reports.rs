//! The formats of a report, and its working.

use crate::harness::{Folder, files_in, report, snapshot, torsion};
use std::path::Path;

fn rendered(path: &Path, options: &[&str]) -> String {
    let output = torsion(&[&[path.to_str().unwrap()], options].concat(), "");
    assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{path:?}");
    output.stdout
}

/// Rounds long numbers, whose last digits differ between maths libraries.
fn rounded(text: &str) -> String {
    let pieces = text.split_inclusive([',', '\n', ' ']).map(|piece| {
        let word = piece.trim_end_matches([',', '\n', '\r', ' ']);
        match word.parse::<f64>() {
            Ok(number) if word.len() > 8 => {
                format!(
                    "{:.6e}{}",
                    if number.abs() < 1e-13 { 0.0 } else { number },
                    &piece[word.len()..]
                )
            }
            _ => piece.to_owned(),
        }
    });
    pieces.collect()
}

#[test]
fn every_example_in_every_format() {
    for path in files_in("examples", "tor") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        snapshot(
            "markdown",
            name,
            &rendered(&path, &["--format", "markdown", "--steps"]),
        );
        snapshot(
            "csv",
            name,
            &rounded(&rendered(&path, &["--format", "csv"])),
        );
        snapshot(
            "json",
            name,
            &rounded(&rendered(&path, &["--format", "json", "--brief"])),
        );
        let page = rendered(&path, &["--format", "html", "--steps"]);
        assert!(
            ["<script", "http", "src=", "url(", "NaN", "inf "]
                .iter()
                .all(|word| !page.contains(word)),
            "{name}"
        );
        assert!(page.contains("<math"), "{name}");
        snapshot(
            "html",
            name,
            rendered(&path, &["--format", "html"])
                .split_once("</style>")
                .unwrap()
                .1,
        );
    }
}

/// Each substitution is an expression of the language, so the interpreter can mark its own working.
#[test]
fn every_substitution_gives_its_printed_value() {
    let mut count = 0;
    for (path, units) in files_in("examples", "tor")
        .iter()
        .flat_map(|path| [(path, "si"), (path, "us")])
    {
        let text = rendered(path, &["--format", "markdown", "--steps", "--units", units]);
        let working = &text[text.find("## Working").unwrap()..];
        let lines = working.split("```").skip(1).step_by(2).flat_map(str::lines);
        let has_numbers = |side: &&str| {
            side.contains([' ', '('])
                && !side.contains('_')
                && [" × ", " / ", " + ", " - "]
                    .iter()
                    .any(|sign| side.contains(sign))
        };
        let mut steps = Vec::new();
        for line in lines {
            let sides: Vec<_> = line.split("   ").next().unwrap().split(" = ").collect();
            let Some(at) = sides
                .iter()
                .rposition(has_numbers)
                .filter(|at| *at > 0 && sides[*at].contains(|c: char| c.is_ascii_digit()))
            else {
                continue;
            };
            steps.push((line, sides[at], sides[at + 1]));
        }
        for (line, numbers, value) in &steps {
            let (printed, unit) = value.split_once(' ').unwrap_or((
                value.trim_end_matches('°'),
                if value.ends_with('°') { "deg" } else { "" },
            ));
            let source = if unit.is_empty() {
                format!("show {numbers}")
            } else {
                format!("show {numbers} -> {unit}")
            };
            let found = report(&source)["shown"][0]["value"]
                .as_f64()
                .unwrap_or_else(|| panic!("{path:?}: {line}"));
            let printed: f64 = printed.parse().unwrap();
            // A sum that comes to nothing is judged against its largest term.
            let largest = numbers
                .split([' ', '('])
                .filter_map(|word| word.parse::<f64>().ok())
                .fold(0.0, |most: f64, term| most.max(term.abs()));
            let kilo = if numbers.contains(" k") && !unit.starts_with('k') {
                1e3
            } else {
                1.0
            };
            let slack = if printed == 0.0 {
                1e-4 * kilo * largest
            } else {
                1e-3 * printed.abs()
            };
            assert!(
                (found - printed).abs() <= slack,
                "{path:?}: {line} gives {found}"
            );
        }
        count += steps.len();
    }
    assert!(count > 300, "only {count} steps were found");
}

const HOSTILE: &str = "title \"<script>x</script> [a](b) \u{1b}[31m\"\nnote \"# `*b*` | <img>\"\n\
    let a = 1 mm\nshow \"=SUM(A1), <b>\": a\n";

#[test]
fn a_users_words_stay_words() {
    let text = |format| {
        let output = torsion(&["-", "--format", format], HOSTILE);
        assert_eq!(output.status, 0, "{}", output.stderr);
        assert!(!output.stdout.contains('\u{1b}'), "{format}");
        output.stdout
    };
    for format in ["html", "markdown"] {
        assert!(
            ["<script", "<img", "<b>"]
                .iter()
                .all(|tag| !text(format).contains(tag)),
            "{format}"
        );
    }
    assert!(
        text("markdown").contains(r"\[a\](b)") && text("markdown").contains(r"\# \`\*b\*\` \|")
    );
    assert!(
        text("csv").contains("\"'=SUM(A1), <b>\""),
        "{}",
        text("csv")
    );
    assert!(text("text").contains("<script>x</script>"));
}

#[test]
fn the_output_file_picks_the_format_and_is_never_the_input() {
    let folder = Folder::with(&[
        ("a.tor", "use \"b.tor\"\nshow x"),
        ("b.tor", "let x = 2 mm"),
        ("old.md", "kept"),
    ]);
    for (name, start) in [
        ("r.html", "<!doctype html"),
        ("r.json", "{"),
        ("r.md", "## "),
    ] {
        assert_eq!(folder.torsion(&["a.tor", "-o", name], "").status, 0);
        assert!(
            folder.read(name).to_lowercase().starts_with(start),
            "{}",
            folder.read(name)
        );
    }
    for input in ["a.tor", "./b.tor"] {
        assert_eq!(folder.torsion(&["a.tor", "-o", input], "").status, 2);
    }
    assert_eq!(
        (folder.read("a.tor").as_str(), folder.read("b.tor").as_str()),
        ("use \"b.tor\"\nshow x", "let x = 2 mm")
    );
    assert_eq!(
        folder
            .torsion(&["-", "-o", "old.md"], "show 1 mm + 1 N")
            .status,
        2
    );
    assert_eq!(folder.read("old.md"), "kept");
}

#[test]
fn what_a_result_leaves_out_or_takes_up_is_said() {
    let shaft = "shaft s { speed = 900 rpm, section = solid(d = 50 mm), segment A to B { bending = 9 N*m }\n\
        support A fixed, power 7 kW at B, notch B { K = 2 } }";
    let text = torsion(&["-"], shaft).stdout;
    assert!(
        text.contains("torsion alone") && text.contains("support at A takes off 7.000 kW"),
        "{text}"
    );
}

#[test]
fn json_is_printed_even_when_it_cannot_be_saved() {
    let output =
        Folder::with(&[]).torsion(&["-", "--format", "json", "-o", "no/such.json"], "show 1");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&output.stdout).unwrap()["status"],
        "error"
    );
}
