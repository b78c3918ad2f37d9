//! The pages of `:help`, made from the catalog and the descriptions of the keywords.

use super::commands::{COMMANDS, call_error};
use crate::catalog::{Entry, Function, Part};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::load::MATERIALS;
use crate::syntax::Keyword;
use crate::units::UNITS;
use itertools::Itertools;
use strum::{EnumMessage, IntoEnumIterator};

/// The column at which a list of words is wrapped.
const PAGE_WIDTH: usize = 96;

const OVERVIEW: &str = "\
Type any statement of a .tor file, an expression, or the name of a part:

  segment A to B { length = 1 m, section = solid(d = 40 mm) }
  support A fixed
  torque 500 N*m at B
  AB.stress -> MPa
  AB

A segment, support or load goes into the shaft that has its station, or else the one last worked on.
Declaring something again replaces it, and `AB.length = 2 m` changes one property. Tab completes.
`ans` is the last answer.
";

/// One line of a list in two columns.
struct Row {
    name: String,
    help: &'static str,
}

impl Row {
    fn new(name: impl Into<String>, help: &'static str) -> Self {
        Self {
            name: name.into(),
            help,
        }
    }
}

/// The topics that are completed and suggested.
pub(super) fn topics() -> impl Iterator<Item = &'static str> {
    Keyword::iter()
        .map(Keyword::word)
        .chain(Part::shapes().map(Part::name))
        .chain(Function::iter().map(Function::word))
        .chain(["functions", "sections", "materials"])
}

/// All that is known of a topic. One word may be a command, a keyword and a part at once.
pub(super) fn page(topic: &str) -> Result<String, Box<Diagnostic>> {
    let mut page = general_page(topic);

    // The general page on units already says what that keyword does.
    if let Ok(keyword) = topic.parse::<Keyword>()
        && keyword != Keyword::Units
    {
        page += &format!("{}\n\n  {}\n", keyword.help(), keyword.example());
    }

    if let Ok(function) = topic.parse::<Function>()
        && let Some(help) = function.get_documentation()
    {
        page += &format!("{help}\n");
    }

    if let Some(code) = Code::iter().find(|code| code.id().eq_ignore_ascii_case(topic))
        && let Some(help) = code.get_documentation()
    {
        page += &format!("{help}\n");
    }

    for part in Part::iter().filter(|&part| is_about(topic, part)) {
        add_part(&mut page, topic, part.entry());
    }

    if page.is_empty() {
        return Err(unknown_topic(topic).into());
    }
    Ok(page)
}

/// The overview, a page that lists things, or a command's help. It is empty for any other topic.
fn general_page(topic: &str) -> String {
    match topic {
        "" => {
            let commands = command_list("");
            let topics = word_list(topics().filter(|topic| topic.parse::<Function>().is_err()));
            format!("{OVERVIEW}\n{commands}\nTopics:\n{topics}")
        }
        "units" => format!(
            "`units si` or `units us` sets the report's units. The unit words are:\n{}",
            word_list(UNITS.iter().map(|unit| unit.symbol()))
        ),
        "functions" => two_columns(Function::iter().map(|function| {
            let help = function.get_documentation().unwrap_or_default();
            Row::new(function.word(), help)
        })),
        "sections" => {
            two_columns(Part::shapes().map(|shape| Row::new(shape.name(), shape.entry().help)))
        }
        "materials" => format!("After `use materials`:\n\n{MATERIALS}"),
        _ => command_list(topic.trim_start_matches(':')),
    }
}

/// The help on one command, named without its colon, or on all of them if `wanted` is empty.
fn command_list(wanted: &str) -> String {
    let mut rows = Vec::new();
    for command in &COMMANDS {
        if wanted.is_empty() || command.name.strip_prefix(':') == Some(wanted) {
            let usage = format!("{} {}", command.name, command.arguments);
            rows.push(Row::new(usage, command.help));
        }
    }
    two_columns(rows)
}

/// Whether a topic's page describes a part. A part that has a keyword is found under that keyword.
fn is_about(topic: &str, part: Part) -> bool {
    match Keyword::iter().find(|keyword| keyword.stands_for(part)) {
        Some(keyword) => keyword.word() == topic,
        None => part.name() == topic,
    }
}

/// Adds a part's properties and results to a page.
fn add_part(page: &mut String, topic: &str, entry: &Entry) {
    // A part that is named like the topic needs no second introduction.
    if page.is_empty() {
        *page += &format!("{}: {}\n", entry.name, entry.help);
    } else if entry.name != topic {
        *page += &format!("\n{}: {}\n", entry.name, entry.help);
    }

    if !entry.properties.is_empty() {
        let properties = entry.properties.iter();
        let rows = properties.map(|property| Row::new(property.key.word(), property.help));
        *page += &format!("\nProperties:\n{}", two_columns(rows));
    }

    if !entry.results.is_empty() {
        let results = entry.results.iter();
        let rows = results.map(|answer| Row::new(answer.signature(), answer.help));
        *page += &format!("\nResults:\n{}", two_columns(rows));
    }
}

fn unknown_topic(topic: &str) -> Diagnostic {
    let help = match closest(topic, topics()) {
        Some(guess) => format!("did you mean `{guess}`?"),
        // The everyday word is too far from the shape's name to pass for a slip of typing.
        None if topic == "keyway" => "did you mean `keyed`?".to_owned(),
        None => "`:help` lists the topics".to_owned(),
    };
    call_error(format!("there is no help on `{topic}`"), help)
}

fn two_columns(rows: impl IntoIterator<Item = Row>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let name_widths = rows.iter().map(|row| row.name.chars().count());
    let width = name_widths.max().unwrap_or_default();

    rows.iter()
        .map(|Row { name, help }| format!("  {name:width$}  {help}\n"))
        .collect()
}

/// Words in an indented, wrapped paragraph.
fn word_list(words: impl IntoIterator<Item = &'static str>) -> String {
    let layout = textwrap::Options::new(PAGE_WIDTH)
        .initial_indent("  ")
        .subsequent_indent("  ");
    textwrap::fill(&words.into_iter().join(" "), layout) + "\n"
}
