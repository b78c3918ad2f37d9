//! Writes docs/reference.md from the code's own tables, and fails when the page is stale.

use super::{Function, Part, Property, Rule, Takes};
use crate::check::Measure;
use crate::diagnostic::{Code, either};
use crate::syntax::Keyword;
use crate::units::{Digits, Kind, UNITS, number};
use itertools::Itertools;
use strum::{EnumMessage, IntoEnumIterator};

fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: String = rows
        .map(|row| {
            format!(
                "| {} |\n",
                row.iter()
                    .map(|cell| cell.replace('|', "\\|").replace('\n', " "))
                    .join(" | ")
            )
        })
        .collect();
    if rows.is_empty() {
        rows
    } else {
        format!(
            "\n| {} |\n|{}\n{rows}",
            headings.join(" | "),
            " --- |".repeat(N)
        )
    }
}

fn code(word: &str) -> String {
    format!("`{word}`")
}

fn help(item: impl EnumMessage) -> String {
    item.get_documentation().unwrap_or_default().to_owned()
}

fn takes(property: &Property) -> String {
    match property.takes {
        Takes::Quantity(kind, _) => kind.noun().to_owned(),
        Takes::Pair(kind, _) => format!("a pair, each {}", kind.noun()),
        Takes::Lists(depth, pattern) => {
            format!(
                "{} of {}",
                if depth == 1 { "a list" } else { "lists" },
                pattern.sketch
            )
        }
        Takes::Section => "a section".into(),
        Takes::Material => "a material".into(),
        Takes::Spring => "a spring".into(),
        Takes::Cells => "one or two cells".into(),
        Takes::Word(words) => either(words),
    }
}

fn rule(rule: &Rule) -> String {
    match rule {
        Rule::All(keys) => format!(
            "Give {}.",
            keys.iter().map(|key| code(key.word())).join(", ")
        ),
        Rule::OneOf(keys) => format!("Give {}.", either(keys.iter().map(|key| key.word()))),
        Rule::AtMostOne(keys) => format!(
            "Give at most one of {}.",
            either(keys.iter().map(|key| key.word()))
        ),
        Rule::Needs(first, second) => format!("`{}` needs `{}`.", first.word(), second.word()),
    }
}

fn part(part: Part) -> String {
    let entry = part.entry();
    let words = [entry.help.to_owned()]
        .into_iter()
        .chain(entry.rules.iter().map(rule))
        .join(" ");
    let properties = entry.properties.iter().map(|property| {
        [
            code(property.key.word()),
            takes(property),
            property.help.into(),
        ]
    });
    let results = entry.results.iter().map(|answer| {
        [
            code(&answer.signature()),
            answer.kind.noun().into(),
            answer.help.into(),
        ]
    });
    format!(
        "\n### {}\n\n{words}\n{}{}",
        entry.name,
        table(["Property", "Takes", "Meaning"], properties),
        table(["Result", "Gives", "Meaning"], results)
    )
}

fn page() -> String {
    let units = UNITS.iter().map(|unit| {
        let measure = Measure {
            dimension: unit.dimension,
            angle: unit.angle,
            ..Measure::default()
        };
        let noun = measure
            .named_kind()
            .map_or_else(|| measure.noun(), |kind: Kind| kind.noun().to_owned());
        [
            code(unit.symbol()),
            noun,
            number(unit.factor, Digits::AtMost(12)),
            unit.spellings[1..].iter().map(|word| code(word)).join(" "),
        ]
    });
    [
        "# Reference\n\nThis page is generated from the code. ".to_owned(),
        "`INSTA_UPDATE=always cargo test` writes it again.\n\n## Statements\n".to_owned(),
        table(
            ["Keyword", "Meaning", "Example"],
            Keyword::iter()
                .map(|keyword| [code(keyword.word()), help(keyword), code(keyword.example())]),
        ),
        format!(
            "\n## Parts\n{}\n## Functions\n",
            Part::iter().map(part).collect::<String>()
        ),
        table(
            ["Function", "Gives"],
            Function::iter().map(|function| [code(function.word()), help(function)]),
        ),
        "\n## Units\n".to_owned(),
        table(
            ["Unit", "Measures", "In SI base units", "Also written"],
            units,
        ),
        "\n## Errors and warnings\n".to_owned(),
        table(
            ["Code", "Meaning"],
            Code::iter().map(|code| [code.id().to_owned(), help(code)]),
        ),
    ]
    .concat()
}

#[test]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path, page()).unwrap();
    }
    let saved = std::fs::read_to_string(path)
        .unwrap_or_default()
        .replace('\r', "");
    assert!(
        saved == page(),
        "docs/reference.md is stale: run `INSTA_UPDATE=always cargo test`"
    );
}
