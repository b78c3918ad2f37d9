//! Encodings, line ends and the look-alike characters of word processors.

use crate::harness::{Folder, assert_contains, command, finish, items, read, report, string};
use serde_json::Value;

const ZERO_WIDTH_SPACES: &str = "zero-width spaces";

/// A text as one editor would save it.
struct Saved {
    how: &'static str,
    bytes: Vec<u8>,
}

fn report_of_bytes(bytes: &[u8]) -> Value {
    finish(&mut command(&["-", "--format", "json"]), bytes).json()
}

/// Changes the code of each line, and leaves strings and comments alone.
fn in_code(text: &str, change: impl Fn(&str) -> String) -> String {
    let mut changed = String::new();
    for line in text.lines() {
        let (code, rest) = line.split_at(line.find(['#', '"']).unwrap_or(line.len()));
        changed += &format!("{}{rest}\n", change(code));
    }
    changed
}

fn with_curly_quotes(text: &str) -> String {
    let mut curled = String::new();
    let mut is_in_string = false;
    for character in text.chars() {
        if character == '"' {
            curled.push(if is_in_string { '”' } else { '“' });
            is_in_string = !is_in_string;
        } else {
            curled.push(character);
        }
    }
    curled
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The text with typeset units in Windows-1252, if every character has a byte there.
fn windows_1252(text: &str) -> Option<Vec<u8>> {
    let typeset = in_code(text, |code| {
        code.replace("mm^2", "mm²").replace("N*m", "N·m")
    });
    typeset
        .chars()
        .map(|character| u8::try_from(character).ok())
        .collect()
}

fn ways_to_save(text: &str) -> Vec<Saved> {
    let marked = format!("\u{FEFF}{text}");
    let spaced_with = |space| in_code(text, |code| code.replace(' ', space));
    let split_words = in_code(text, |code| {
        code.replace('e', "e\u{200B}").replace('0', "0\u{200B}")
    });

    let mut ways = Vec::new();
    let mut add = |how, bytes: Vec<u8>| ways.push(Saved { how, bytes });

    add("UTF-16LE", utf16(&marked, u16::to_le_bytes));
    add("UTF-16BE", utf16(&marked, u16::to_be_bytes));
    add("UTF-16 with no mark", utf16(text, u16::to_le_bytes));
    add("UTF-8 with a mark", marked.into());
    if let Some(bytes) = windows_1252(text) {
        add("Windows-1252", bytes);
    }

    add("CRLF", text.replace('\n', "\r\n").into());
    add("CR", text.replace('\n', "\r").into());
    add("no last newline", text.trim_end().into());

    add(
        "tabs",
        text.replace("\n  ", "\n\t").replace(" = ", "\t=\t").into(),
    );
    add("no-break spaces", spaced_with("\u{A0}").into());
    add("thin spaces", spaced_with("\u{2009}").into());
    add(ZERO_WIDTH_SPACES, split_words.into());
    add(
        "en dashes",
        in_code(text, |code| code.replace('-', "–")).into(),
    );
    add("curly quotes", with_curly_quotes(text).into());
    ways
}

#[test]
fn every_way_of_saving_an_example_gives_its_results() {
    let folder = Folder::empty();
    for name in [
        "line_shaft_us",
        "wing_box",
        "geared_between_walls",
        "riveted_bracket_us",
    ] {
        let text = read(format!("examples/{name}.tor"));
        let wanted = report(&text)["results"].take();

        for Saved { how, bytes } in ways_to_save(&text) {
            assert_eq!(report_of_bytes(&bytes)["results"], wanted, "{name}, {how}");

            folder.write("saved.tor", &bytes);
            let status = folder.torsion(&["fmt", "saved.tor"], "").status;
            assert_eq!(status, 0, "{name}, {how}");

            let formatted = report_of_bytes(&folder.read_bytes("saved.tor"));
            assert_eq!(formatted["results"], wanted, "{name}, {how}");
        }
    }
}

#[test]
fn an_error_keeps_its_place() {
    let text = "# 5 µm, 20°\ntitle \"Größe²\"\nshow -2 N*m + 3 mm\n";
    let wanted = report(text)["diagnostics"][0].take();
    let folder = Folder::empty();

    for Saved { how, bytes } in ways_to_save(text) {
        // These add characters, and so move the column.
        if how == ZERO_WIDTH_SPACES {
            continue;
        }

        let found = report_of_bytes(&bytes)["diagnostics"][0].take();
        assert_eq!(found["line"], wanted["line"], "{how}");
        assert_eq!(found["column"], wanted["column"], "{how}");

        folder.write("saved.tor", &bytes);
        folder.torsion(&["fmt", "saved.tor"], "");
        let errors = folder.torsion(&["saved.tor"], "").stderr;
        assert!(errors.contains("3 mm"), "{how}: {errors}");
    }
}

#[test]
fn fmt_keeps_every_character_of_an_old_encoding() {
    let folder = Folder::empty();
    folder.write("old.tor", b"#  5 \xB5m, 20\xB0\nshow   2 N\xB7m\n");
    folder.torsion(&["fmt", "old.tor"], "");

    assert_eq!(
        folder.read_bytes("old.tor"),
        b"#  5 \xB5m, 20\xB0\nshow 2 N\xB7m\n"
    );
}

/// UTF-8 text, with a Windows-1252 degree sign in place of each `@`.
fn with_stray_bytes(text: &str) -> Vec<u8> {
    let swap = |byte| if byte == b'@' { 0xB0 } else { byte };
    text.bytes().map(swap).collect()
}

#[test]
fn a_stray_byte_in_a_comment_or_a_string_is_a_warning() {
    for (text, column, label) in [
        ("\n# τ 20@\nshow \"Größe\": 2 N·m", 7, "Größe"),
        ("\u{FEFF}\n# 20@\nshow \"T\": 2 N*m", 5, "T"),
        ("\nshow \"20@\": 2 N·m", 9, "20\u{FFFD}"),
    ] {
        let report = report_of_bytes(&with_stray_bytes(text));
        assert_eq!(report["status"], "ok", "{text}");
        assert_eq!(report["shown"][0]["label"], label);
        assert_eq!(report["shown"][0]["value"], 2.0);

        let warning = &report["diagnostics"][0];
        assert_contains(string(&warning["message"]), "0xB0");
        assert_eq!(warning["line"], 2);
        assert_eq!(warning["column"], column);
    }
}

#[test]
fn a_stray_byte_in_code_is_one_error() {
    let bytes = with_stray_bytes("let τ = 2 N·m\nshow 20@\nshow τ");
    let report = report_of_bytes(&bytes);
    let [error] = items(&report["diagnostics"]) else {
        panic!("{report}");
    };
    assert_eq!(error["severity"], "error");
    assert_eq!(error["line"], 2);
    assert_eq!(error["column"], 8);
    assert_contains(string(&error["help"]), "`°`");

    let refusal = finish(&mut command(&["fmt", "-"]), &bytes);
    assert_contains(&refusal.stderr, "0xB0");
}

#[test]
fn fmt_keeps_a_stray_byte() {
    let folder = Folder::empty();
    folder.write(
        "a.tor",
        with_stray_bytes("# τ \u{10FFB0} 20@\nshow   \"@\": 2 N·m\n"),
    );
    let wanted = with_stray_bytes("# τ \u{10FFB0} 20@\nshow \"@\": 2 N·m\n");

    let input = std::fs::File::open(folder.path("a.tor")).unwrap();
    let piped = command(&["fmt", "-"]).stdin(input).output().unwrap();
    assert_eq!(piped.stdout, wanted);

    assert_eq!(folder.torsion(&["fmt", "a.tor"], "").status, 0);
    assert_eq!(folder.read_bytes("a.tor"), wanted);
}

#[test]
fn an_old_encoding_may_hold_a_pair_that_looks_like_utf8() {
    let report = report_of_bytes(b"show \"\xD8\xBD\": 2 N\xB7m");
    assert_eq!(report["shown"][0]["label"], "Ø½");
    assert!(items(&report["diagnostics"]).is_empty());
}
