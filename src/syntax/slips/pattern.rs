//! Matches the head of a statement against a pattern such as `support at {a} fixed`.
//!
//! A pattern is a row of elements parted by spaces:
//!
//! - `{a}` stands for one name, and `{x..}` for any phrase, as short as it can be;
//! - `over|along` stands for either word, in capitals or not;
//! - `at?` may be left out.

use crate::syntax::words::starts_with_digit;
use crate::syntax::{RESERVED, is_word_part, leading_word};

/// A longer head is not matched, since the search for each phrase's end multiplies the work.
const LONGEST_HEAD: usize = 300;

/// The text that each placeholder of a pattern stands for.
#[derive(Default)]
pub(super) struct Captures<'a> {
    all: Vec<Capture<'a>>,
}

struct Capture<'a> {
    placeholder: &'a str,
    text: &'a str,
}

impl<'a> Captures<'a> {
    /// What the placeholders stand for, if the whole text fits the pattern.
    pub fn of(pattern: &'a str, text: &'a str) -> Option<Self> {
        let mut captures = Self::default();
        let fits = text.len() <= LONGEST_HEAD && captures.read(pattern, text);
        fits.then_some(captures)
    }

    /// The text of a placeholder, which is empty if the pattern has no such placeholder.
    pub fn get(&self, placeholder: &str) -> &'a str {
        let capture = self.all.iter().find(|own| own.placeholder == placeholder);
        capture.map_or("", |capture| capture.text)
    }

    /// A template with each `{a}` in it replaced by its text.
    pub fn fill(&self, template: &str) -> String {
        let mut filled = template.to_owned();
        for Capture { placeholder, text } in &self.all {
            filled = filled.replace(&format!("{{{placeholder}}}"), text);
        }
        filled
    }

    /// Says whether a text fits a pattern, by backtracking. It keeps captures only if it does.
    fn read(&mut self, pattern: &'a str, text: &'a str) -> bool {
        let text = text.trim_start();
        if pattern.is_empty() {
            return text.is_empty();
        }

        let (element, later) = pattern.split_once(' ').unwrap_or((pattern, ""));
        if let Some(placeholder) = element.strip_prefix('{') {
            return self.read_placeholder(placeholder.trim_end_matches('}'), later, text);
        }

        let optional = element.strip_suffix('?');
        for literal in optional.unwrap_or(element).split('|') {
            if let Some(rest) = after_literal(text, literal)
                && self.read(later, rest)
            {
                return true;
            }
        }
        optional.is_some() && self.read(later, text)
    }

    fn read_placeholder(&mut self, placeholder: &'a str, later: &'a str, text: &'a str) -> bool {
        let Some(placeholder) = placeholder.strip_suffix("..") else {
            let word = leading_word(text);
            let is_name = !word.is_empty() && !starts_with_digit(word) && !RESERVED.contains(&word);
            return is_name && self.capture(placeholder, word.len(), later, text);
        };

        let mut length = 0;
        while length < text.len() {
            length += first_token(&text[length..]).len();
            if is_balanced(&text[..length]) && self.capture(placeholder, length, later, text) {
                return true;
            }
        }
        false
    }

    /// Gives the start of a text to a placeholder, if the rest then fits the rest of the pattern.
    fn capture(
        &mut self,
        placeholder: &'a str,
        length: usize,
        later: &'a str,
        text: &'a str,
    ) -> bool {
        let (text, rest) = text.split_at(length);
        if !self.read(later, rest) {
            return false;
        }

        let text = text.trim_end();
        self.all.push(Capture { placeholder, text });
        true
    }
}

/// Whether a phrase closes every bracket that it opens.
fn is_balanced(phrase: &str) -> bool {
    phrase.matches(['(', '[']).count() == phrase.matches([')', ']']).count()
}

/// The word that a text starts with, or else its first character.
fn first_token(text: &str) -> &str {
    match leading_word(text) {
        "" => &text[..text.ceil_char_boundary(1)],
        word => word,
    }
}

/// What follows a word or a mark at the start of a text.
fn after_literal<'a>(text: &'a str, literal: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(literal.len())?;
    let is_cut_short = literal.ends_with(is_word_part) && rest.starts_with(is_word_part);
    (start.eq_ignore_ascii_case(literal) && !is_cut_short).then_some(rest)
}
