//! The results that have moved between two runs, and by how much.

use super::pairs::{Compared, Pair, pair_up};
use super::{ABSENT, OneSided};
use crate::catalog::{Answer, Output};
use crate::check::Body;
use crate::eval::Value;
use crate::report::document::Table;
use crate::report::summary::{self, Reading, Summary};
use crate::run::Run;
use crate::units::{Digits, System, number};
use rustc_hash::FxHashMap;

/// Results closer than this fraction are the same; it is the accuracy of a search.
const TOLERANCE: f64 = 2e-9;

/// The results that add nothing to the shear stress when there is no bending or axial load.
const OF_COMBINED_LOAD: [Output; 5] = [
    Output::Principal,
    Output::MaxShear,
    Output::VonMises,
    Output::KBending,
    Output::KAxial,
];

struct Row {
    name: String,
    old: String,
    new: String,
    /// A percentage, or empty where there can be none.
    change: String,
}

impl Compared for Reading {
    fn name(&self) -> &str {
        &self.label
    }

    fn likeness(&self) -> String {
        self.text(Digits::Result)
    }
}

/// The answers of a run, and the results of all its parts.
pub(super) fn all(run: &Run, system: System) -> Vec<Reading> {
    joined(answers(run, system), of_parts(run, system, |_| true))
}

/// One list and then another, less what only repeats a label of the first with the same value.
fn joined(mut first: Vec<Reading>, mut second: Vec<Reading>) -> Vec<Reading> {
    let mut by_label = FxHashMap::<&str, Vec<&Reading>>::default();
    for reading in &first {
        by_label.entry(&reading.label).or_default().push(reading);
    }

    second.retain(|reading| {
        let mut namesakes = by_label.get(reading.label.as_str()).into_iter().flatten();
        !namesakes.any(|earlier| is_same(earlier, reading))
    });
    first.append(&mut second);
    first
}

/// What a file asks for: its unknowns, its `show` lines, and each `let` that needs a solve.
pub(super) fn answers(run: &Run, system: System) -> Vec<Reading> {
    let summary = Summary::of(run, system);
    let unknowns = summary.unknowns.into_iter().map(|sought| sought.reading);
    let asked = joined(unknowns.collect(), summary.shown);

    let mut solved_lets = Vec::new();
    for (id, node) in run.program.each_node() {
        if node.is_solved && matches!(node.body, Body::Let(_)) {
            let name = node.name.text.to_string();
            let value = &run.outcome.values[id.0];
            solved_lets.push(Reading::new(name, value, &node.ty, None, system));
        }
    }
    joined(asked, solved_lets)
}

/// The results of each part whose name `is_wanted` accepts.
pub(super) fn of_parts(
    run: &Run,
    system: System,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Reading> {
    let mut readings = Vec::new();
    for (part, results) in summary::parts(run) {
        if !is_wanted(&part) {
            continue;
        }

        let is_pure_torsion =
            number_of(&results, Output::MaxShear) == number_of(&results, Output::Stress);
        for (answer, value) in &results {
            if is_pure_torsion && OF_COMBINED_LOAD.contains(&answer.output) {
                continue;
            }
            let label = format!("{part}.{}", answer.output.word());
            readings.push(Reading::of_result(label, answer, value, system));
        }
    }
    readings
}

fn number_of(results: &[(&Answer, Value)], output: Output) -> Option<f64> {
    let (_, value) = results.iter().find(|(answer, _)| answer.output == output)?;
    value.as_number()
}

/// A row for each result that differs.
pub(super) fn moved(old: Vec<Reading>, new: Vec<Reading>, one_sided: OneSided) -> Table {
    let mut rows = Vec::new();
    for pair in pair_up(worked_out(old), worked_out(new)) {
        let Pair { name, old, new } = pair;
        match (old, new) {
            (Some(old), Some(new)) if is_same(&old, &new) => {}
            (Some(old), Some(new)) => rows.push(changed_row(name, old, &new)),
            (old, new) if one_sided == OneSided::Listed => rows.push(Row {
                name,
                old: text_or_absent(old),
                new: text_or_absent(new),
                change: String::new(),
            }),
            _ => {}
        }
    }

    Table::default()
        .words("result", rows.iter().map(|row| &row.name))
        .numbers("old", rows.iter().map(|row| row.old.clone()))
        .numbers("new", rows.iter().map(|row| row.new.clone()))
        .numbers("change", rows.iter().map(|row| row.change.clone()))
}

/// The readings that have a value.
fn worked_out(readings: Vec<Reading>) -> Vec<Reading> {
    readings
        .into_iter()
        .filter(|reading| !matches!(reading.value, Value::Broken))
        .collect()
}

fn text_or_absent(reading: Option<Reading>) -> String {
    match reading {
        Some(reading) => reading.text(Digits::Result),
        None => ABSENT.to_owned(),
    }
}

/// Whether two readings have the same dimension, and as many numbers as each other.
fn is_comparable(old: &Reading, new: &Reading) -> bool {
    old.unit.dimension() == new.unit.dimension()
        && old.value.numbers().len() == new.value.numbers().len()
}

fn is_same(old: &Reading, new: &Reading) -> bool {
    let mut numbers = old.value.numbers().into_iter().zip(new.value.numbers());
    is_comparable(old, new)
        && numbers.all(|(before, after)| (before - after).abs() <= TOLERANCE * before.abs())
}

fn changed_row(name: String, mut old: Reading, new: &Reading) -> Row {
    let mut change = String::new();
    if is_comparable(&old, new) {
        old.unit = new.unit.clone();
        change = percent_change(&old.value, &new.value).unwrap_or_default();
    }

    let digits = digits_to_tell_apart(&old, new);
    Row {
        name,
        old: old.text(digits),
        new: new.text(digits),
        change,
    }
}

/// The fewest figures at which two readings print differently.
fn digits_to_tell_apart(old: &Reading, new: &Reading) -> Digits {
    // From one more than a result has, to enough for any difference above the tolerance.
    let finer = (5..=11).map(Digits::AtMost);
    [Digits::Result]
        .into_iter()
        .chain(finer)
        .find(|&digits| old.text(digits) != new.text(digits))
        .unwrap_or(Digits::Result)
}

/// Such as "+12.5 %". A list has none, and nor has a change from zero.
fn percent_change(old: &Value, new: &Value) -> Option<String> {
    let before = old.as_number()?;
    let after = new.as_number()?;
    let percent = 100.0 * (after - before) / before;
    if !percent.is_finite() {
        return None;
    }

    let sign = if percent > 0.0 { "+" } else { "" };
    Some(format!("{sign}{} %", number(percent, Digits::AtMost(3))))
}
