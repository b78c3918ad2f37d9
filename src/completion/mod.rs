//! Completes a half-written word, for the prompt and the language server.
//!
//! `cursor` decides what sort of word can come next, and `candidates` lists the words of each sort.

mod candidates;
mod cursor;

use crate::catalog::Part;
use crate::check::{Program, Subject, Type};
use crate::syntax;
use cursor::Cursor;

/// A word that could be meant.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub word: String,
    pub kind: CandidateKind,
    pub help: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CandidateKind {
    Keyword,
    Name,
    Property,
    Function,
    Unit,
}

pub(crate) struct Completions {
    /// The byte at which the word before the cursor starts.
    pub start: usize,
    /// In order, and with no word twice.
    pub candidates: Vec<Candidate>,
}

/// Where the text is being typed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TypedIn {
    File,
    /// The prompt takes any statement, or an expression, outside a block.
    Prompt,
}

/// A name that the user has declared.
pub(crate) struct Known {
    /// A piece of a part has a path for its name, as the wall `AB.web` does.
    pub name: String,
    /// Absent for a plain value.
    pub part: Option<Part>,
}

pub(crate) fn known_names(program: &Program) -> Vec<Known> {
    let mut names = Vec::new();
    for (id, node) in program.each_node() {
        if node.is_named_value() {
            names.push(Known {
                name: node.name.text.to_string(),
                part: part_of_type(&node.ty),
            });
        }

        for (member, part) in program.members(id) {
            let subject = Subject { node: id, member };
            names.push(Known {
                name: program.describe(subject).text.to_string(),
                part: Some(part),
            });
        }
    }
    names
}

/// Sections and materials are values, and also parts with results of their own.
fn part_of_type(ty: &Type) -> Option<Part> {
    if matches!(ty, Type::Section(..)) {
        Some(Part::Section)
    } else if matches!(ty, Type::Material(_)) {
        Some(Part::Material)
    } else {
        None
    }
}

/// What the word before the cursor could be. `before` is all the text up to the cursor.
pub(crate) fn complete(before: &str, names: &[Known], typed_in: TypedIn) -> Completions {
    // In `25mm` the word starts after the number.
    let typed = trailing_word(before).trim_start_matches(|c: char| c.is_ascii_digit());
    let start = before.len() - typed.len();

    let context = syntax::context(&before[..start]);
    let mut candidates = if context.is_in_text {
        Vec::new()
    } else {
        Cursor::new(&context, names, typed_in).candidates()
    };

    candidates.retain(|candidate| candidate.word.starts_with(typed));
    candidates.sort_by(|a, b| a.word.cmp(&b.word));
    candidates.dedup_by(|a, b| a.word == b.word);
    Completions { start, candidates }
}

/// The word or number that ends a text. It is empty if the text ends in anything else.
fn trailing_word(text: &str) -> &str {
    let start = text.trim_end_matches(syntax::is_word_part).len();
    &text[start..]
}

/// The words joined by dots that end a text, such as `AB.web`.
pub(crate) fn trailing_path(text: &str) -> &str {
    let is_path_part = |c| syntax::is_word_part(c) || c == '.';
    let start = text.trim_end_matches(is_path_part).len();
    &text[start..]
}
