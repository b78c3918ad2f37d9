//! The reference page: every statement, part, function, unit and error code.

use super::assert_current;
use crate::catalog::{Function, Key, Part, Rule, Takes};
use crate::check::Measure;
use crate::diagnostic::{Code, either};
use crate::syntax::Keyword;
use crate::units::{Digits, UNITS, number};
use itertools::Itertools;
use strum::{EnumMessage, IntoEnumIterator};

/// Enough digits to show that a unit's factor is its exact definition.
const FACTOR_DIGITS: Digits = Digits::AtMost(12);

#[test]
fn the_reference_page_is_current() {
    let mut page = String::from(
        "# Reference\n\nThis page is generated from the code. \
         `INSTA_UPDATE=always cargo test` writes it again.\n",
    );
    page += &format!("\n## Statements\n{}", statements());
    page += &format!("\n## Parts\n{}", Part::iter().map(part).join(""));
    page += &format!("\n## Functions\n{}", functions());
    page += &format!("\n## Units\n{}", units());
    page += &format!("\n## Errors and warnings\n{}", error_codes());

    assert_current("docs/reference.md", &page);
}

fn statements() -> String {
    let mut table = Table::new(&["Keyword", "Meaning", "Example"]);
    for keyword in Keyword::iter() {
        table.row(&[
            &code(keyword.word()),
            keyword.help(),
            &code(keyword.example()),
        ]);
    }
    table.markdown()
}

fn part(part: Part) -> String {
    let entry = part.entry();
    let mut summary = entry.help.to_owned();
    for rule in entry.rules {
        summary += &format!(" {}", rule_in_words(rule));
    }

    let mut properties = Table::new(&["Property", "Takes", "Meaning"]);
    for property in entry.properties {
        properties.row(&[
            &code(property.key.word()),
            &value_in_words(property.takes),
            property.help,
        ]);
    }

    let mut results = Table::new(&["Result", "Gives", "Meaning"]);
    for answer in entry.results {
        results.row(&[&code(&answer.signature()), answer.kind.noun(), answer.help]);
    }

    format!(
        "\n### {}\n\n{summary}\n{}{}",
        entry.name,
        properties.markdown(),
        results.markdown()
    )
}

fn value_in_words(takes: Takes) -> String {
    match takes {
        Takes::Quantity(kind, _) => kind.noun().to_owned(),
        Takes::Pair(kind, _) => format!("a pair, each {}", kind.noun()),
        Takes::Lists(1, pattern) => format!("a list of {}", pattern.sketch),
        Takes::Lists(_, pattern) => format!("lists of {}", pattern.sketch),
        Takes::Section => "a section".into(),
        Takes::Material => "a material".into(),
        Takes::Spring => "a spring".into(),
        Takes::Cells => "one or two cells".into(),
        Takes::Word(words) => either(words),
    }
}

fn rule_in_words(rule: &Rule) -> String {
    let any_of = |keys: &[Key]| either(keys.iter().map(|key| key.word()));
    match rule {
        Rule::All(keys) => {
            let all = keys.iter().map(|key| code(key.word())).join(", ");
            format!("Give {all}.")
        }
        Rule::OneOf(keys) => format!("Give {}.", any_of(keys)),
        Rule::AtMostOne(keys) => format!("Give at most one of {}.", any_of(keys)),
        Rule::Needs(first, second) => format!("`{}` needs `{}`.", first.word(), second.word()),
    }
}

fn functions() -> String {
    let mut table = Table::new(&["Function", "Gives"]);
    for function in Function::iter() {
        let help = function.get_documentation().unwrap_or_default();
        table.row(&[&code(function.word()), help]);
    }
    table.markdown()
}

fn units() -> String {
    let mut table = Table::new(&["Unit", "Measures", "In SI base units", "Also written"]);
    for unit in UNITS {
        let measure = Measure {
            dimension: unit.dimension,
            angle: unit.angle,
            ..Measure::default()
        };
        let noun = match measure.named_kind() {
            Some(kind) => kind.noun().to_owned(),
            None => measure.noun(),
        };
        let factor = number(unit.factor, FACTOR_DIGITS);
        let other_spellings = unit.spellings[1..].iter().map(|word| code(word)).join(" ");
        table.row(&[&code(unit.symbol()), &noun, &factor, &other_spellings]);
    }
    table.markdown()
}

fn error_codes() -> String {
    let mut table = Table::new(&["Code", "Meaning"]);
    for code in Code::iter() {
        table.row(&[code.id(), code.get_documentation().unwrap_or_default()]);
    }
    table.markdown()
}

fn code(text: &str) -> String {
    format!("`{text}`")
}

/// A Markdown table.
struct Table {
    headings: &'static [&'static str],
    rows: String,
}

impl Table {
    fn new(headings: &'static [&'static str]) -> Self {
        Self {
            headings,
            rows: String::new(),
        }
    }

    fn row(&mut self, cells: &[&str]) {
        let mut escaped = cells
            .iter()
            .map(|cell| cell.replace('|', "\\|").replace('\n', " "));
        self.rows += &format!("| {} |\n", escaped.join(" | "));
    }

    /// A table with no rows is left out.
    fn markdown(&self) -> String {
        if self.rows.is_empty() {
            return String::new();
        }
        let headings = self.headings.join(" | ");
        let rule = " --- |".repeat(self.headings.len());
        format!("\n| {headings} |\n|{rule}\n{}", self.rows)
    }
}
