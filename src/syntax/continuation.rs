//! Decides whether a statement goes on to the next line.

use super::{Keyword, is_word_part, leading_word};

const OPERATORS: [char; 15] = [
    '+', '-', '*', '/', '^', '×', '·', '÷', '=', '<', '>', '≤', '≥', '→', ':',
];

/// After a keyword, these show that it is being used as a name in the middle of a statement.
const JOINING_WORDS: [&str; 8] = ["at", "to", "on", "along", "step", "and", "within", "where"];

/// Whether a line ends in an operator, or in a word that must have something after it.
pub(super) fn asks_for_more(line: &str) -> bool {
    line.ends_with(OPERATORS) || ends_in_word(line, "and") || ends_in_word(line, "where")
}

fn ends_in_word(line: &str, word: &str) -> bool {
    line.strip_suffix(word)
        .is_some_and(|before| !before.ends_with(is_word_part))
}

/// Whether a text starts like `name = ...`.
pub(super) fn starts_property(text: &str) -> bool {
    let rest = after_first_word(text);
    rest.starts_with('=') && !rest.starts_with("==")
}

/// Whether a text starts in a way that only a new statement can.
pub(super) fn starts_statement(text: &str) -> bool {
    if Keyword::leading(text).is_none() {
        return false;
    }

    let rest = after_first_word(text);
    let next_word = leading_word(rest);
    rest.starts_with('"') || (!next_word.is_empty() && !JOINING_WORDS.contains(&next_word))
}

fn after_first_word(text: &str) -> &str {
    text[leading_word(text).len()..].trim_start_matches([' ', '\t'])
}
