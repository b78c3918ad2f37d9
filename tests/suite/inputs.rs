//! Files as people save them, and files that are damaged.

use crate::harness::{Folder, command, files_in, finish, read, report, torsion};
use serde_json::Value;

fn json_of(bytes: &[u8]) -> Value {
    serde_json::from_str(&finish(&mut command(&["-", "--format", "json"]), bytes).stdout).unwrap()
}

/// Changes the code of each line, and leaves strings and comments alone.
fn in_code(text: &str, change: impl Fn(&str) -> String) -> String {
    let line = |line: &str| {
        let (code, rest) = line.split_at(line.find(['#', '"']).unwrap_or(line.len()));
        change(code) + rest + "\n"
    };
    text.lines().map(line).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let typeset = in_code(text, |code| {
        code.replace("mm^2", "mm²")
            .replace("N*m", "N·m")
            .replace(" deg\n", "°")
    });
    let mut is_open = false;
    let curl = |c| {
        is_open ^= c == '"';
        if c != '"' {
            c
        } else if is_open {
            '“'
        } else {
            '”'
        }
    };
    let mut all = vec![
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        (
            "UTF-16LE",
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16BE",
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        (
            "UTF-16 with no mark",
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        (
            "tabs",
            text.replace("\n  ", "\n\t").replace(" = ", "\t=\t").into(),
        ),
        (
            "no-break spaces",
            in_code(text, |code| code.replace(' ', "\u{A0}")).into(),
        ),
        (
            "thin spaces",
            in_code(text, |code| code.replace(' ', "\u{2009}")).into(),
        ),
        (
            "zero-width spaces",
            in_code(text, |code| {
                code.replace('e', "e\u{200B}").replace('0', "0\u{200B}")
            })
            .into(),
        ),
        (
            "en dashes",
            in_code(text, |code| code.replace('-', "–")).into(),
        ),
        (
            "curly quotes",
            text.chars().map(curl).collect::<String>().into(),
        ),
    ];
    all.extend(
        typeset
            .chars()
            .map(|c| u8::try_from(c).ok())
            .collect::<Option<_>>()
            .map(|bytes| ("Windows-1252", bytes)),
    );
    all
}

#[test]
fn every_way_of_saving_an_example_gives_its_results() {
    let folder = Folder::with(&[]);
    for name in [
        "line_shaft_us",
        "wing_box",
        "geared_between_walls",
        "riveted_bracket_us",
    ] {
        let text = read(format!("examples/{name}.tor"));
        let clean = report(&text);
        for (how, bytes) in variants(&text) {
            assert_eq!(
                json_of(&bytes)["results"],
                clean["results"],
                "{name}, {how}"
            );
            folder.write("saved.tor", &bytes);
            assert_eq!(
                folder.torsion(&["fmt", "saved.tor"], "").status,
                0,
                "{name}, {how}"
            );
            assert_eq!(
                json_of(&std::fs::read(folder.path("saved.tor")).unwrap())["results"],
                clean["results"],
                "{name}, {how}"
            );
        }
    }
}

#[test]
fn an_error_keeps_its_place_and_fmt_every_character() {
    let text = "# 5 µm, 20°\ntitle \"Größe²\"\nshow -2 N*m + 3 mm\n";
    let place = |found: Value| ["line", "column"].map(|key| found["diagnostics"][0][key].clone());
    let folder = Folder::with(&[]);
    for (how, bytes) in variants(text)
        .into_iter()
        .filter(|(how, _)| !how.starts_with("zero"))
    {
        assert_eq!(place(json_of(&bytes)), place(report(text)), "{how}");
        folder.write("saved.tor", &bytes);
        folder.torsion(&["fmt", "saved.tor"], "");
        let errors = folder.torsion(&["saved.tor"], "").stderr;
        assert!(errors.contains("3 mm"), "{how}: {errors}");
    }
    folder.write("old.tor", b"#  5 \xB5m, 20\xB0\nshow   2 N\xB7m\n");
    folder.torsion(&["fmt", "old.tor"], "");
    assert_eq!(
        std::fs::read(folder.path("old.tor")).unwrap(),
        b"#  5 \xB5m, 20\xB0\nshow 2 N\xB7m\n"
    );
}

#[test]
fn a_habit_from_elsewhere_gets_its_fix() {
    for (source, fix) in [
        ("Let a = 1 mm", "`let`"),
        ("let d = 4 mm\nshow d in mm", "`d -> mm`"),
        ("show 3 ft 6 in", "`3 ft + 6 in`"),
        ("show 30 r/min", "`rev`"),
        ("material m { yield = 250 MPa }", "tensile"),
        ("use materials\nshow steel.G", "`steel_"),
        (
            "shaft s { station A, support A bearing }",
            "leave this line out",
        ),
        (
            "shaft s { section = solid(d = 1 m), segment A to B, segment B to C }\nshow AC.twist",
            "`C.rotation - A.rotation`",
        ),
        ("show 1 mm // why", "`#`"),
        ("show 1 mm;", "remove it"),
        ("material m { G: 80 GPa }", "`=`"),
        ("show 15 708 mm", "`15708`"),
        ("show 4\" + 1 in", "`in`"),
        ("show 4” + 1\u{A0}in", "`in`"),
        ("\u{1b}[31mshow 1 mm", "plain text"),
        ("shaft s { fixed at A }", "`support A fixed`"),
    ] {
        let found = &report(source)["diagnostics"][0];
        assert!(
            found["help"].as_str().unwrap().contains(fix),
            "{source}: {found}"
        );
    }
}

/// The harness fails on any crash. `tests/fuzz` does the same at length.
#[test]
fn a_damaged_example_is_solved_or_refused() {
    let mut random = fastrand::Rng::with_seed(11);
    let texts: Vec<_> = files_in("examples", "tor").into_iter().map(read).collect();
    let words: Vec<_> = texts
        .iter()
        .flat_map(|text| text.split_inclusive([' ', '\n']))
        .collect();
    for _ in 0..300 {
        let mut pieces: Vec<_> = random
            .choice(&texts)
            .unwrap()
            .split_inclusive([' ', '\n'])
            .collect();
        for _ in 0..random.usize(1..4) {
            let numbers = (0..pieces.len())
                .filter(|&at| pieces[at].trim().parse::<f64>().is_ok())
                .collect::<Vec<_>>();
            let anywhere = random.usize(..pieces.len());
            match (random.u8(..5), random.choice(numbers)) {
                (0, _) => pieces[anywhere] = random.choice(&words).unwrap(),
                (1, _) | (_, None) => {
                    pieces[anywhere] = random
                        .choice(["", "(", "}", "\"", "é\u{200B}", ", "])
                        .unwrap()
                }
                (_, Some(at)) => {
                    pieces[at] = random
                        .choice(["0 ", "-1 ", "1e-9 ", "1e9 ", "1e-200 ", "1e200 ", "3 "])
                        .unwrap()
                }
            }
        }
        let source = pieces.concat();
        let output = torsion(
            &[
                "-",
                "--steps",
                "--format",
                random.choice(["text", "html"]).unwrap(),
            ],
            &source,
        );
        assert_eq!(
            output.status == 2,
            output.stderr.contains("error["),
            "{source}"
        );
        assert!(
            !output
                .stdout
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word == "inf" || word.contains("NaN")),
            "{source}"
        );
    }
}
