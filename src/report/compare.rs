//! What differs between two runs: their inputs, their results and their verdicts.

use super::document::{Document, Table};
use super::formats::text;
use super::summary::{Reading, Summary, Verdict};
use crate::catalog::Output;
use crate::check::Body;
use crate::eval::Value;
use crate::run::Run;
use crate::source::Source;
use crate::syntax::{self, Item, Statement};
use crate::units::{Digits, System, number};
use rustc_hash::FxHashMap;

/// Results closer than this fraction are the same; it is the accuracy of a search.
const SAME: f64 = 2e-9;

/// The text of `torsion diff`.
pub(crate) fn diff(old: &Run, new: &Run) -> String {
    let system = new.program.system;
    let mut document = Document::default();
    let inputs: Vec<_> = paired(inputs(old), inputs(new), |input| &input.0)
        .into_iter()
        .filter(|(old, new)| old != new)
        .collect();
    if !inputs.is_empty() {
        let value = |input: &Option<(String, String)>| {
            input
                .as_ref()
                .map_or("(none)".to_owned(), |input| input.1.clone())
        };
        document.heading("Inputs");
        document.table(
            Table::default()
                .words(
                    "input",
                    inputs
                        .iter()
                        .filter_map(|(old, new)| Some(&old.as_ref().or(new.as_ref())?.0)),
                )
                .words("old", inputs.iter().map(|(old, _)| value(old)))
                .words("new", inputs.iter().map(|(_, new)| value(new))),
        );
    }
    let readings = |run| {
        [answers(run, system), part_results(run, system, |_| true)]
            .into_iter()
            .flatten()
            .collect()
    };
    for (heading, table) in [
        ("Results", moved(readings(old), readings(new), true)),
        ("Verdicts", flipped(old, new, system)),
    ] {
        if table.rows() > 0 {
            document.heading(heading);
            document.table(table);
        }
    }
    if document.blocks.is_empty() {
        "No input, result or verdict differs.\n".to_owned()
    } else {
        text::render(&document)
    }
}

/// For the prompt: the answers and verdicts that an entry moved. With no answers, the shafts' own results.
pub(crate) fn brief_changes(old: &Run, new: &Run) -> String {
    const MOST_ROWS: usize = 12;
    let system = new.program.system;
    let asks = !new.program.shows.is_empty() || !new.program.unknowns.is_empty();
    let readings = |run| {
        if asks {
            answers(run, system)
        } else {
            part_results(run, system, |name| !name.contains('.'))
        }
    };
    let mut results = moved(readings(old), readings(new), false);
    if !asks {
        let is_telling = |label: &str| {
            [".stress", ".twist", ".deflection", ".reaction"]
                .iter()
                .any(|end| label.ends_with(end))
        };
        results.retain(|row| is_telling(row[0]));
    }
    let mut lines = String::new();
    for mut table in [results, flipped(old, new, system)]
        .into_iter()
        .filter(|table| table.rows() > 0)
    {
        let more = table.rows().saturating_sub(MOST_ROWS);
        table
            .columns
            .iter_mut()
            .for_each(|column| (column.heading.clear(), column.cells.truncate(MOST_ROWS)).0);
        table.columns[2]
            .cells
            .iter_mut()
            .for_each(|cell| *cell = format!("→ {}", cell));
        table.columns[2].align = super::document::Align::Left;
        lines += &text::table(&table);
        lines.extend((more > 0).then(|| format!("  and {more} more\n")));
    }
    lines
}

/// Matches the items of two lists by their keys; a key that repeats is matched in order.
fn paired<T>(old: Vec<T>, new: Vec<T>, key: impl Fn(&T) -> &String) -> Vec<(Option<T>, Option<T>)> {
    let mut waiting = FxHashMap::<String, Vec<usize>>::default();
    old.iter()
        .enumerate()
        .rev()
        .for_each(|(index, item)| waiting.entry(key(item).clone()).or_default().push(index));
    let mut old: Vec<_> = old.into_iter().map(Some).collect();
    let mut pairs: Vec<_> = new
        .into_iter()
        .map(|item| {
            (
                waiting
                    .get_mut(key(&item))
                    .and_then(Vec::pop)
                    .and_then(|index| old[index].take()),
                Some(item),
            )
        })
        .collect();
    pairs.extend(old.into_iter().flatten().map(|item| (Some(item), None)));
    pairs
}

/// Every statement and property of a run's files, as a name and what is written for it.
fn inputs(run: &Run) -> Vec<(String, String)> {
    fn gather(source: &Source, items: &[Item], within: &str, all: &mut Vec<(String, String)>) {
        for item in items
            .iter()
            .filter(|item| !matches!(item.statement, Statement::Show(_)))
        {
            let (line, key) = (syntax::one_line(source, item), item.key(source));
            let value = match &item.statement {
                Statement::Property { .. } | Statement::Binding { .. } => {
                    line.split_once(" = ").map_or(&*line, |(_, value)| value)
                }
                _ if key == line => "given",
                _ => line.split_once(' ').map_or(&*line, |(_, rest)| rest),
            };
            all.push((format!("{within}{key}"), value.to_owned()));
            let own = item
                .declared_names()
                .first()
                .map_or_else(|| format!("{within}{key}, "), |name| format!("{name}: "));
            gather(source, item.children(), &own, all);
        }
    }
    let mut all = Vec::new();
    for source in run
        .sources
        .iter()
        .filter(|source| source.name != "<materials>")
    {
        gather(
            source,
            &syntax::parse(source, &mut Vec::new()).items,
            "",
            &mut all,
        );
    }
    all
}

fn answers(run: &Run, system: System) -> Vec<Reading> {
    let Summary {
        shown, unknowns, ..
    } = Summary::of(run, system);
    let derived = run
        .program
        .each_node()
        .filter(|(_, node)| node.is_solved && matches!(node.body, Body::Let(_)));
    let derived = derived.map(|(id, node)| {
        Reading::new(
            node.name.text.to_string(),
            &run.outcome.values[id.0],
            &node.ty,
            None,
            system,
        )
    });
    unknowns
        .into_iter()
        .map(|sought| sought.reading)
        .chain(shown)
        .chain(derived)
        .collect()
}

fn part_results(run: &Run, system: System, wanted: impl Fn(&str) -> bool) -> Vec<Reading> {
    let mut all = Vec::new();
    for (name, results) in super::summary::parts(run).filter(|(name, _)| wanted(name)) {
        let value = |output| {
            results
                .iter()
                .find(|(answer, _)| answer.output == output)
                .and_then(|(_, value)| value.as_number())
        };
        // Without bending or axial load these only repeat the stress.
        let repeats = |output| {
            matches!(
                output,
                Output::Principal | Output::MaxShear | Output::VonMises
            ) && value(Output::MaxShear) == value(Output::Stress)
        };
        let telling = results.iter().filter(|(answer, _)| !repeats(answer.output));
        all.extend(telling.map(|(answer, value)| {
            Reading::of_result(
                format!("{name}.{}", answer.output.word()),
                answer,
                value,
                system,
            )
        }));
    }
    all
}

/// `with_one_sided` also lists a result that only one run has.
fn moved(old: Vec<Reading>, new: Vec<Reading>, with_one_sided: bool) -> Table {
    let known = |all: Vec<Reading>| {
        itertools::Itertools::unique_by(
            all.into_iter()
                .filter(|reading| !matches!(reading.value, Value::Broken)),
            |reading| reading.label.clone(),
        )
        .collect()
    };
    let mut rows = Vec::new();
    for (old, new) in paired(known(old), known(new), |reading| &reading.label) {
        rows.push(match (old, new) {
            (Some(old), Some(new)) => {
                let (before, after) = (old.value.numbers(), new.value.numbers());
                let is_comparable =
                    old.unit.dimension() == new.unit.dimension() && before.len() == after.len();
                if is_comparable
                    && before
                        .iter()
                        .zip(&after)
                        .all(|(a, b)| (a - b).abs() <= SAME * a.abs())
                {
                    continue;
                }
                let old = if is_comparable {
                    Reading {
                        unit: new.unit.clone(),
                        ..old
                    }
                } else {
                    old
                };
                let digits = [Digits::Result]
                    .into_iter()
                    .chain((5..12).map(Digits::AtMost))
                    .find(|&digits| old.text(digits) != new.text(digits))
                    .unwrap_or(Digits::Result);
                let change = old
                    .value
                    .as_number()
                    .zip(new.value.as_number())
                    .map(|(a, b)| 100.0 * (b - a) / a)
                    .filter(|change| is_comparable && change.is_finite());
                let change = change.map(|change| {
                    format!(
                        "{}{} %",
                        if change > 0.0 { "+" } else { "" },
                        number(change, Digits::AtMost(3))
                    )
                });
                [
                    new.label.clone(),
                    old.text(digits),
                    new.text(digits),
                    change.unwrap_or_default(),
                ]
            }
            (Some(old), None) if with_one_sided => [
                old.label.clone(),
                old.text(Digits::Result),
                "(none)".to_owned(),
                String::new(),
            ],
            (None, Some(new)) if with_one_sided => [
                new.label.clone(),
                "(none)".to_owned(),
                new.text(Digits::Result),
                String::new(),
            ],
            _ => continue,
        });
    }
    let column = |index: usize| rows.iter().map(move |row| row[index].clone());
    Table::default()
        .words("result", column(0))
        .numbers("old", column(1))
        .numbers("new", column(2))
        .numbers("change", column(3))
}

/// The checks that passed and now fail, or the reverse; and failing ones that have come or gone.
fn flipped(old: &Run, new: &Run, system: System) -> Table {
    let fails = |verdict: &Option<Verdict>| verdict.as_ref().is_some_and(|verdict| !verdict.passed);
    let mut pairs = paired(
        Summary::of(old, system).verdicts,
        Summary::of(new, system).verdicts,
        |verdict| &verdict.label,
    );
    pairs.retain(|(old, new)| fails(old) != fails(new));
    let word = |verdict: &Option<Verdict>| {
        verdict.as_ref().map_or(
            "absent",
            |verdict| if verdict.passed { "ok" } else { "FAILS" },
        )
    };
    let detail =
        |verdict: &Verdict| format!("{} against {}", verdict.value_text(), verdict.limit_text());
    Table::default()
        .words(
            "check",
            pairs
                .iter()
                .filter_map(|(old, new)| Some(&old.as_ref().or(new.as_ref())?.label)),
        )
        .words("old", pairs.iter().map(|(old, _)| word(old)))
        .words("new", pairs.iter().map(|(_, new)| word(new)))
        .words(
            "",
            pairs
                .iter()
                .map(|(_, new)| new.as_ref().map(detail).unwrap_or_default()),
        )
}
