//! `fmt`: the one layout.

use crate::harness::{Folder, examples, items, read, report, snapshot, torsion};
use fastrand::Rng;
use serde_json::Value;
use std::fs;

fn formatted(source: &str) -> String {
    torsion(&["fmt", "-"], source).stdout
}

#[test]
fn fmt_rewrites_only_what_it_can_parse() {
    let messy = "let  a=1mm\r\nshow a";
    let broken = "let  a = (1";
    let folder = Folder::with(&[("messy.tor", messy), ("broken.tor", broken)]);

    assert_eq!(
        folder.torsion(&["fmt", "--check", "messy.tor"], "").status,
        1
    );
    assert_eq!(folder.read("messy.tor"), messy);

    assert_eq!(folder.torsion(&["fmt", "."], "").status, 2);
    assert_eq!(folder.read("messy.tor"), "let a = 1 mm\r\nshow a\r\n");
    assert_eq!(folder.read("broken.tor"), broken);

    // No temporary file is left behind.
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn fmt_layout() {
    let source = r#"

#  top



let a=-2^ 2*( 3+4 )#why
let p=[(0,0),(1,2),]mm
let q = [ # first
 1,
  # alone
2 ] * 90 °
let s=1+
2
let t = 3 / 4 in * 12*10^6 psi
        material m
{

G=1GPa
}
material n { # inside
 G=1 GPa }
shaft x{section=solid( d=1 in ),segment A to B{},

  # last
}
show "a  b" :a->%"#;
    snapshot("command", "fmt", &formatted(source));
}

/// Follows a text one character at a time, to know where white space may be added.
#[derive(Default)]
struct Scanner {
    open_brackets: i32,
    /// In a string or a comment, the character that will end it.
    awaited: Option<char>,
}

impl Scanner {
    fn read(&mut self, character: char) {
        if let Some(end) = self.awaited {
            if character == end {
                self.awaited = None;
            }
            return;
        }

        match character {
            '#' => self.awaited = Some('\n'),
            '"' => self.awaited = Some('"'),
            '(' | '[' => self.open_brackets += 1,
            ')' | ']' => self.open_brackets -= 1,
            _ => {}
        }
    }
}

/// A text with spaces, line breaks and comments added wherever they cannot change its meaning.
#[derive(Default)]
struct Ruffled {
    text: String,
    added_comments: Vec<String>,
}

impl Ruffled {
    fn of(original: &str, rng: &mut Rng) -> Self {
        let mut ruffled = Self::default();
        let mut scanner = Scanner::default();
        for character in original.chars() {
            ruffled.text.push(character);
            scanner.read(character);
            if scanner.awaited.is_some() {
                continue;
            }

            if matches!(character, '{' | '\n' | '(' | '[' | ',' | '+') {
                match rng.u8(..8) {
                    0 => ruffled.add_spaces(rng),
                    1 => ruffled.text += "\n\n\t",
                    2 => ruffled.add_comment(),
                    _ => {}
                }
            } else if character == ' ' && scanner.open_brackets == 0 {
                ruffled.add_spaces(rng);
            }
        }
        ruffled
    }

    fn add_spaces(&mut self, rng: &mut Rng) {
        self.text += &" ".repeat(rng.usize(..3));
    }

    fn add_comment(&mut self) {
        let comment = format!("# mark{}.\n", self.added_comments.len());
        self.text += &format!(" {comment}");
        self.added_comments.push(comment);
    }
}

/// What a layout must not change. Labels and line numbers may.
#[derive(Debug, PartialEq)]
struct Answers {
    status: Value,
    shown: Vec<Value>,
    unknowns: Vec<Value>,
    results: Value,
}

impl Answers {
    fn of(source: &str) -> Self {
        let report = report(source);
        let values = |list| {
            items(list)
                .iter()
                .map(|answer| answer["value"].clone())
                .collect()
        };
        Self {
            status: report["status"].clone(),
            shown: values(&report["shown"]),
            unknowns: values(&report["unknowns"]),
            results: report["results"].clone(),
        }
    }
}

#[test]
fn fmt_is_idempotent_and_keeps_comments_and_results() {
    for (index, path) in (0..).zip(examples()) {
        let original = read(&path);
        assert_eq!(formatted(&original), original, "{path:?} is not formatted");

        for round in 0..4 {
            let messy = Ruffled::of(&original, &mut Rng::with_seed(10 * index + round));
            let tidy = formatted(&messy.text);
            assert_eq!(formatted(&tidy), tidy, "{}", messy.text);

            for comment in &messy.added_comments {
                assert!(tidy.contains(comment), "{}", messy.text);
            }

            // Solving is slow, so it is done once for each example.
            if round == 0 {
                assert_eq!(Answers::of(&tidy), Answers::of(&original), "{tidy}");
            }
        }
    }
}
