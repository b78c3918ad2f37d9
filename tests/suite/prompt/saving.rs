//! `:save` keeps a file's encoding and line ends.

use crate::harness::{Folder, assert_contains, assert_lacks};

type Encode = fn(&str) -> Vec<u8>;

const ENCODINGS: [Encode; 5] = [
    |text| text.into(),
    |text| format!("\u{FEFF}{text}").into(),
    |text| {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    },
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    // Windows-1252 agrees with Unicode on the characters that are used here.
    |text| text.chars().map(|character| character as u8).collect(),
];

#[test]
fn a_file_is_saved_as_it_was_written() {
    for encode in ENCODINGS {
        for line_end in ["\n", "\r\n", "\r"] {
            for comment in ["# Größe", "# size"] {
                let bytes =
                    |text: &str| encode(&format!("{comment}\n{text}").replace('\n', line_end));
                let folder = Folder::empty();
                folder.write("a.tor", bytes("let a = 1 mm\n"));

                let entries = "a = 2 mm\n:save\nb = 3 mm\n:save\n:save copy.tor\n";
                let printed = folder
                    .torsion(&["repl", "a.tor"], entries)
                    .clean_stdout(entries);

                assert_lacks(&printed, "UTF-8");
                let wanted = bytes("let a = 2 mm\nlet b = 3 mm\n");
                assert_eq!(folder.read_bytes("a.tor"), wanted);
                assert_eq!(folder.read_bytes("copy.tor"), wanted);
            }
        }
    }
}

#[test]
fn text_that_outgrows_a_code_page_is_saved_whole_and_says_so() {
    let folder = Folder::empty();
    folder.write("a.tor", b"# Gr\xF6\xDFe\r\n");

    let entries = "let a = 1 mm  # τ\n:save\n:save\n";
    let printed = folder
        .torsion(&["repl", "a.tor"], entries)
        .clean_stdout(entries);

    assert_contains(&printed, "Saved a.tor as UTF-8");
    assert!(printed.ends_with("Saved a.tor.\n"), "{printed}");
    assert_eq!(folder.read("a.tor"), "# Größe\r\nlet a = 1 mm  # τ\r\n");
}
