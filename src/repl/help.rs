//! `:help`, from the table of parts.

use super::commands::COMMANDS;
use crate::catalog::{Function, Part};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::syntax::Keyword;
use crate::units::UNITS;
use itertools::Itertools;
use strum::{EnumMessage, IntoEnumIterator};

const OVERVIEW: &str = "\
Type any statement of a .tor file, an expression, or the name of a part:

  segment A to B { length = 1 m, section = solid(d = 40 mm) }
  support A fixed
  torque 500 N*m at B
  AB.stress -> MPa
  AB

A segment, support or load goes into the shaft that has its station, or else the one last worked on.
Declaring something again replaces it, and `AB.length = 2 m` changes one property. Tab completes.
";

pub(super) fn topics() -> impl Iterator<Item = &'static str> {
    Keyword::iter()
        .map(Keyword::word)
        .chain(Part::shapes().map(Part::name))
        .chain(Function::iter().map(Function::word))
        .chain(["functions", "sections", "materials"])
}

fn listed(rows: impl IntoIterator<Item = (String, &'static str)>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let width = rows
        .iter()
        .map(|(name, _)| name.chars().count())
        .max()
        .unwrap_or_default();
    rows.iter()
        .map(|(name, help)| format!("  {name:width$}  {help}\n"))
        .collect()
}

fn filled(words: impl IntoIterator<Item = &'static str>) -> String {
    textwrap::fill(
        &words.into_iter().join(" "),
        textwrap::Options::new(96)
            .initial_indent("  ")
            .subsequent_indent("  "),
    ) + "\n"
}

/// Whether a topic's page describes a part. A part that has a keyword is found under that keyword.
fn is_about(topic: &str, part: Part) -> bool {
    match Keyword::iter().find(|keyword| keyword.stands_for(part)) {
        Some(keyword) => keyword.word() == topic,
        None => part.name() == topic,
    }
}

pub(super) fn page(topic: &str) -> Result<String, Box<Diagnostic>> {
    let commands = |wanted: &str| {
        listed(
            COMMANDS
                .iter()
                .filter(|command| wanted.is_empty() || command.0[1..] == *wanted)
                .map(|(name, arguments, help)| (format!("{name} {arguments}"), *help)),
        )
    };
    let mut text = match topic {
        "" => format!(
            "{OVERVIEW}\n{}\nTopics:\n{}",
            commands(""),
            filled(topics().filter(|topic| topic.parse::<Function>().is_err()))
        ),
        "units" => format!(
            "`units si` or `units us` sets the report's units. The unit words are:\n{}",
            filled(UNITS.iter().map(|unit| unit.symbol()))
        ),
        "functions" => listed(Function::iter().map(|function| {
            (
                function.word().to_owned(),
                function.get_documentation().unwrap_or_default(),
            )
        })),
        "sections" => {
            listed(Part::shapes().map(|shape| (shape.name().to_owned(), shape.entry().help)))
        }
        "materials" => format!("After `use materials`:\n\n{}", crate::load::MATERIALS),
        _ => commands(topic.trim_start_matches(':')),
    };
    if let Some(keyword) = topic
        .parse::<Keyword>()
        .ok()
        .filter(|keyword| *keyword != Keyword::Units)
    {
        text += &format!("{}\n\n  {}\n", keyword.help(), keyword.example());
    }
    text.extend(
        topic
            .parse::<Function>()
            .ok()
            .and_then(|function| function.get_documentation())
            .map(|help| format!("{help}\n")),
    );
    text.extend(
        Code::iter()
            .find(|code| code.id().eq_ignore_ascii_case(topic))
            .and_then(|code| code.get_documentation())
            .map(|help| format!("{help}\n")),
    );
    for entry in Part::iter()
        .filter(|&part| is_about(topic, part))
        .map(Part::entry)
    {
        text.extend((text.is_empty() || entry.name != topic).then(|| {
            format!(
                "{}{}: {}\n",
                if text.is_empty() { "" } else { "\n" },
                entry.name,
                entry.help
            )
        }));
        text.extend((!entry.properties.is_empty()).then(|| {
            format!(
                "\nProperties:\n{}",
                listed(
                    entry
                        .properties
                        .iter()
                        .map(|property| (property.key.word().to_owned(), property.help))
                )
            )
        }));
        text.extend((!entry.results.is_empty()).then(|| {
            format!(
                "\nResults:\n{}",
                listed(
                    entry
                        .results
                        .iter()
                        .map(|answer| (answer.signature(), answer.help))
                )
            )
        }));
    }
    if text.is_empty() {
        let help = closest(topic, topics())
            .or((topic == "keyway").then_some("keyed"))
            .map_or("`:help` lists the topics".to_owned(), |guess| {
                format!("did you mean `{guess}`?")
            });
        return Err(
            Diagnostic::unplaced(Code::Call, format!("there is no help on `{topic}`"))
                .help(help)
                .into(),
        );
    }
    Ok(text)
}
