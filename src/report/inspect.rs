//! Single values, for the prompt and the editor. A run with errors gives whatever it still knows.

use super::document::Table;
use super::formats::text;
use super::summary::{self, Bound, Reading, Summary};
use super::{Options, Page};
use crate::eval::Value;
use crate::run::Run;
use crate::source::Span;
use crate::units::Digits;

fn page(run: &Run) -> Page<'_> {
    Page {
        run,
        system: run.program.system,
        options: Options::default(),
    }
}

/// One `table`, as text.
pub(crate) fn one_table(run: &Run, index: usize) -> String {
    let summary = Summary::of(run, run.program.system);
    summary
        .columns
        .get(index)
        .map(|columns| text::table(&page(run).sweep(columns, &run.outcome.sweeps[index])))
        .unwrap_or_default()
}

fn named<'r>(run: &'r Run, name: &str) -> Option<(&'r crate::check::Node, &'r Value)> {
    let (id, node) = run
        .program
        .each_node()
        .find(|(_, node)| node.is_named_value() && node.name.text == name)?;
    Some((node, &run.outcome.values[id.0]))
}

fn results(run: &Run, name: &str) -> Option<Vec<(&'static str, String)>> {
    let (_, results) =
        summary::parts(run).find(|(own, results)| own == name && !results.is_empty())?;
    let text = |answer, value| {
        Reading::of_result(String::new(), answer, value, run.program.system).text(Digits::Result)
    };
    Some(
        results
            .iter()
            .map(|(answer, value)| (answer.output.word(), text(answer, value)))
            .collect(),
    )
}

/// All the results of a part, or the properties of a material, as text.
pub(crate) fn one_part(run: &Run, name: &str) -> Option<String> {
    if let Some((_, Value::Material(material))) = named(run, name) {
        return Some(text::table(&page(run).materials(&[material])));
    }
    let results = results(run, name)?;
    Some(text::table(
        &Table::default()
            .words("", results.iter().map(|result| result.0))
            .words("", results.iter().map(|result| &result.1)),
    ))
}

/// A named quantity, or a result such as `AB.stress`.
pub(crate) fn one_value(run: &Run, path: &str) -> Option<String> {
    if let Some((part, word)) = path.rsplit_once('.') {
        return results(run, part)?
            .into_iter()
            .find(|result| result.0 == word)
            .map(|result| result.1);
    }
    let (node, value) = named(run, path)?;
    brief(
        &Reading::new(String::new(), value, &node.ty, None, run.program.system),
        Digits::AtMost(5),
    )
}

fn brief(reading: &Reading, digits: Digits) -> Option<String> {
    (1..=24)
        .contains(&reading.value.numbers().len())
        .then(|| reading.text(digits))
}

/// What each `show`, `require`, `expect` and unknown came to, with a place in its statement.
pub(crate) fn outcomes(run: &Run) -> Vec<(Span, String)> {
    let summary = Summary::of(run, run.program.system);
    let shown = run.program.shows.iter().zip(&summary.shown);
    let shown = shown.filter_map(|(show, reading)| {
        Some((
            show.term.span,
            format!("= {}", brief(reading, Digits::Result)?),
        ))
    });
    let unknowns = run.program.unknowns.iter().zip(&summary.unknowns);
    let unknowns = unknowns.filter_map(|(unknown, sought)| {
        Some((
            unknown.span,
            format!(
                "{} = {}",
                sought.reading.label,
                brief(&sought.reading, sought.digits)?
            ),
        ))
    });
    let verdicts = summary.verdicts.iter().enumerate().filter(|(index, _)| {
        run.outcome
            .checks
            .get(*index)
            .is_none_or(|check| check.stress.is_none() || !check.passes())
    });
    let verdicts = verdicts.map(|(_, verdict)| {
        let used = verdict
            .utilisation
            .filter(|_| !matches!(verdict.bound, Bound::Near(_)))
            .map(|used| format!(", {:.0} %", 100.0 * used));
        (
            verdict.span,
            format!(
                "{}: {}{}",
                if verdict.passed { "ok" } else { "FAILS" },
                verdict.value_text(),
                used.unwrap_or_default()
            ),
        )
    });
    shown.chain(unknowns).chain(verdicts).collect()
}
