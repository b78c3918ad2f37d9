//! What a word is, and which words cannot be names.

/// The words that join the phrases of a head.
pub(crate) const CONNECTIVES: [&str; 10] = [
    "at", "to", "on", "along", "from", "step", "among", "where", "and", "within",
];

/// The connectives, and the two words that stand for a value. A keyword is not reserved.
pub(crate) const RESERVED: [&str; 12] = [
    "at", "to", "on", "along", "from", "step", "among", "where", "and", "within", "balance", "pi",
];

pub(crate) fn is_word_part(c: char) -> bool {
    c == '_' || c.is_alphabetic() || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// The word that a text starts with, which may be empty.
pub(crate) fn leading_word(text: &str) -> &str {
    let end = text.find(|c| !is_word_part(c)).unwrap_or(text.len());
    &text[..end]
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn ends_with_digit(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit())
}
