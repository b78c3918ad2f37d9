//! Colours a line as it is typed. It works token by token, since the line need not parse.

use crate::syntax::{self, Keyword};
use crate::units;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Plain,
    Comment,
    String,
    Keyword,
    Quantity,
}

impl Style {
    /// The parameters of the ANSI escape sequence that sets it.
    fn ansi_code(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Comment => Some("2"),    // dim
            Self::String => Some("32"),    // green
            Self::Keyword => Some("1;34"), // bold blue
            Self::Quantity => Some("36"),  // cyan
        }
    }
}

struct Token<'a> {
    text: &'a str,
    style: Style,
}

/// What the tokens so far say about the next one.
struct Scanner {
    starts_line: bool,
    starts_statement: bool,
    may_be_unit: bool,
}

/// The line, with escape sequences around each token that has a colour.
pub(super) fn paint(line: &str) -> String {
    let mut scanner = Scanner {
        starts_line: true,
        starts_statement: true,
        may_be_unit: false,
    };
    let mut painted = String::new();
    let mut rest = line;

    while let Some(first) = rest.chars().next() {
        let Token { text, style } = scanner.token(first, rest);
        match style.ansi_code() {
            Some(code) => painted += &format!("\x1b[{code}m{text}\x1b[0m"),
            None => painted += text,
        }

        scanner.advance(first, style);
        rest = &rest[text.len()..];
    }
    painted
}

impl Scanner {
    /// The token at the start of `rest`, whose first character is `first`.
    fn token<'a>(&self, first: char, rest: &'a str) -> Token<'a> {
        let word = syntax::leading_word(rest);
        let (length, style) = match first {
            '#' => (rest.find('\n').unwrap_or(rest.len()), Style::Comment),
            '"' => (string_length(rest), Style::String),
            ':' if self.starts_line => (1 + syntax::leading_word(&rest[1..]).len(), Style::Keyword),
            _ if word.is_empty() => (first.len_utf8(), Style::Plain),
            _ => (word.len(), self.word_style(word, &rest[word.len()..])),
        };

        Token {
            text: &rest[..length],
            style,
        }
    }

    fn word_style(&self, word: &str, after: &str) -> Style {
        let is_number = word.starts_with(|c: char| c.is_ascii_digit());
        if is_number || (self.may_be_unit && units::lookup(word).is_some()) {
            return Style::Quantity;
        }

        // A property may be spelt like a keyword, as in `material = steel`.
        let is_property = after.trim_start().starts_with('=');
        let is_keyword = self.starts_statement && !is_property && word.parse::<Keyword>().is_ok();
        if is_keyword || syntax::RESERVED.contains(&word) {
            Style::Keyword
        } else {
            Style::Plain
        }
    }

    /// Moves past a token, given its first character and its style.
    fn advance(&mut self, first: char, style: Style) {
        self.starts_line = false;
        self.starts_statement = matches!(first, '{' | ',' | '\n')
            || (self.starts_statement && matches!(first, ' ' | '\t'));

        // A unit follows a number, a list or `->`, and goes on across the signs within it.
        let starts_unit = style == Style::Quantity || matches!(first, '>' | ']');
        let continues_unit = self.may_be_unit && matches!(first, ' ' | '*' | '/' | '.' | '·');
        self.may_be_unit = starts_unit || continues_unit;
    }
}

/// The length of the string that starts a text, with its quotes. An open one runs to the end.
fn string_length(text: &str) -> usize {
    match text[1..].find('"') {
        Some(contents) => contents + 2,
        None => text.len(),
    }
}
