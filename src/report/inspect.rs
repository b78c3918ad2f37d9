//! Single values, for the prompt and the editor. A run with errors gives whatever it still knows.

use super::document::Table;
use super::formats::text;
use super::summary::{self, Reading, Summary, Verdict};
use super::unchecked::NOT_CHECKED;
use super::{Options, Page};
use crate::check::Node;
use crate::eval::Value;
use crate::run::Run;
use crate::source::Span;
use crate::units::Digits;

/// A list of more numbers is too long to show beside the source.
const MOST_NUMBERS: usize = 24;

/// One of a part's results, written with its unit.
struct WrittenResult {
    word: &'static str,
    text: String,
}

/// A page in the file's own units.
fn page(run: &Run) -> Page<'_> {
    Page {
        run,
        system: run.program.system,
        options: Options::default(),
    }
}

/// One `table`, as text. It is empty if the table was not worked out.
pub(crate) fn one_table(run: &Run, index: usize) -> String {
    let summary = Summary::of(run, run.program.system);
    let Some(columns) = summary.columns.get(index) else {
        return String::new();
    };
    text::table(&page(run).sweep(columns, &run.outcome.sweeps[index]))
}

/// All the results of a part, or the properties of a material, as text.
pub(crate) fn one_part(run: &Run, name: &str) -> Option<String> {
    if let Some((_, Value::Material(material))) = find_named(run, name) {
        return Some(text::table(&page(run).materials(&[material])));
    }

    let results = results_of(run, name)?;
    let table = Table::default()
        .words("", results.iter().map(|result| result.word))
        .words("", results.iter().map(|result| &result.text));
    Some(text::table(&table))
}

/// A named quantity, or a result such as `AB.stress`.
pub(crate) fn one_value(run: &Run, path: &str) -> Option<String> {
    if let Some((part, word)) = path.rsplit_once('.') {
        let results = results_of(run, part)?;
        let result = results.into_iter().find(|result| result.word == word)?;
        return Some(result.text);
    }

    let (node, value) = find_named(run, path)?;
    let reading = Reading::new(String::new(), value, &node.ty, None, run.program.system);
    short_text(&reading, Digits::AtMost(5))
}

/// What each `show`, `require`, `expect` and unknown came to, with a place in its statement, and
/// each stressed part that fails or is not checked.
pub(crate) fn outcomes(run: &Run) -> Vec<(Span, String)> {
    let summary = Summary::of(run, run.program.system);
    let mut outcomes = Vec::new();

    for (show, reading) in run.program.shows.iter().zip(&summary.shown) {
        if let Some(value) = short_text(reading, Digits::Result) {
            outcomes.push((show.term.span, format!("= {value}")));
        }
    }

    for (unknown, sought) in run.program.unknowns.iter().zip(&summary.unknowns) {
        if let Some(value) = short_text(&sought.reading, sought.digits) {
            outcomes.push((unknown.span, format!("{} = {value}", sought.reading.label)));
        }
    }

    for (index, verdict) in summary.verdicts.iter().enumerate() {
        // No statement asks for the check of an allowable stress, so only its failure is shown.
        let check = run.outcome.checks.get(index);
        let is_stress = check.is_some_and(|check| check.stress.is_some());
        if !is_stress || !verdict.passed {
            outcomes.push((verdict.span, verdict_text(verdict)));
        }
    }

    for part in &summary.not_checked {
        outcomes.push((part.span, format!("{NOT_CHECKED}: {}", part.details())));
    }
    outcomes
}

/// A verdict in a few words, such as "ok: 40.00 MPa, 80 %".
fn verdict_text(verdict: &Verdict) -> String {
    let mut text = format!("{}: {}", verdict.word(), verdict.value_text());
    if let Some(utilisation) = verdict.utilisation
        && !verdict.is_expectation()
    {
        text += &format!(", {:.0} %", 100.0 * utilisation);
    }
    text
}

/// The text of a reading, if it is a number or a short list of them.
fn short_text(reading: &Reading, digits: Digits) -> Option<String> {
    let count = reading.value.numbers().len();
    if count == 0 || count > MOST_NUMBERS {
        return None;
    }
    Some(reading.text(digits))
}

fn find_named<'r>(run: &'r Run, name: &str) -> Option<(&'r Node, &'r Value)> {
    let mut nodes = run.program.each_node();
    let (id, node) = nodes.find(|(_, node)| node.is_named_value() && node.name.text == name)?;
    Some((node, &run.outcome.values[id.0]))
}

/// The known results of the part of this name, if it has any.
fn results_of(run: &Run, name: &str) -> Option<Vec<WrittenResult>> {
    let (_, known) = summary::parts(run).find(|(own, known)| own == name && !known.is_empty())?;

    let written = known.iter().map(|(answer, value)| {
        let reading = Reading::of_result(String::new(), answer, value, run.program.system);
        WrittenResult {
            word: answer.output.word(),
            text: reading.text(Digits::Result),
        }
    });
    Some(written.collect())
}
