//! The lists of words in grammars: the parser's units, and the keywords that VS Code highlights.

use super::{assert_current, read};
use crate::syntax::Keyword;
use crate::units::UNITS;
use itertools::Itertools;
use std::cmp::Reverse;
use strum::IntoEnumIterator;

/// The first letters of the units that files use most, which the parser tries before the others.
const COMMONEST_INITIALS: &str = "mNkiMGdr";

fn unit_spellings() -> impl Iterator<Item = &'static str> {
    UNITS.iter().flat_map(|unit| unit.spellings.iter().copied())
}

/// The choice among the spellings that start with one letter. The parser takes the first that
/// matches, so the longest come first.
fn choice_for(initial: char) -> String {
    let spellings = unit_spellings()
        .filter(|spelling| spelling.starts_with(initial))
        .sorted_by_key(|&spelling| (Reverse(spelling.len()), spelling))
        .map(|spelling| format!("\"{spelling}\""))
        .join(" | ");
    format!("&\"{initial}\" ~ ({spellings})")
}

#[test]
fn the_grammar_lists_the_units_of_the_table() {
    let rank = |initial: char| COMMONEST_INITIALS.find(initial).unwrap_or(usize::MAX);
    let choices = unit_spellings()
        .filter_map(|spelling| spelling.chars().next())
        .unique()
        .sorted_by_key(|&initial| (rank(initial), initial))
        .map(choice_for)
        .join("\n  | ");

    let text = format!(
        "// Generated from `src/units/table.rs`. `INSTA_UPDATE=always cargo test` writes it again.\n\n\
         unit_spelling = _{{\n    {choices}\n}}\n"
    );
    assert_current("grammar/units.pest", &text);
}

#[test]
fn the_editor_highlights_every_keyword() {
    const PATH: &str = "editors/vscode/torsion.tmLanguage.json";
    const BEFORE_LIST: &str = r"(?<=[{,]))\\s*(";

    let saved = read(PATH);
    let (before, rest) = saved.split_once(BEFORE_LIST).unwrap();
    let (_, after) = rest.split_once(')').unwrap();

    let keywords = Keyword::iter().map(Keyword::word).join("|");
    assert_current(PATH, &format!("{before}{BEFORE_LIST}{keywords}){after}"));
}
