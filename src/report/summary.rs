//! A run's answers and verdicts, each with its label and the unit that it is given in.

use crate::catalog::{Answer, Form, Output, Part};
use crate::check::{Body, NodeId, Subject, Table, Type};
use crate::eval::{Check, Governor, Row, Sweep, Value, results};
use crate::run::Run;
use crate::source::Span;
use crate::syntax::Goal;
use crate::units::{Digits, Kind, System, Unit, number};
use itertools::Itertools;

pub(crate) struct Summary {
    pub shown: Vec<Reading>,
    pub unknowns: Vec<Sought>,
    /// The checks, then the expectations.
    pub verdicts: Vec<Verdict>,
    /// For each table, the heading and unit of each column.
    pub columns: Vec<Vec<(String, Unit)>>,
}

pub(crate) struct Reading {
    pub label: String,
    /// In SI units.
    pub value: Value,
    pub unit: Unit,
}

/// An unknown, at its answer.
pub(crate) struct Sought {
    pub reading: Reading,
    pub goal: Option<Goal>,
    /// A stock value is exact, and is printed as an input is.
    pub digits: Digits,
    pub governed_by: String,
    /// The same, as a phrase to follow the answer.
    pub remark: String,
    /// Places among the verdicts, each with the value that its check allows.
    pub limits: Vec<(usize, f64)>,
}

pub(crate) struct Verdict {
    pub label: String,
    pub span: Span,
    pub passed: bool,
    pub utilisation: Option<f64>,
    /// In SI units.
    pub value: f64,
    pub limit: f64,
    pub bound: Bound,
    pub unit: Unit,
}

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Upper,
    Lower,
    /// An expectation, with its tolerance.
    Near(f64),
}

impl Reading {
    pub fn new(
        label: String,
        value: &Value,
        ty: &Type,
        asked: Option<&Unit>,
        system: System,
    ) -> Self {
        let size = value
            .numbers()
            .into_iter()
            .fold(0.0, |most, number| number.abs().max(most));
        Self {
            label,
            value: value.clone(),
            unit: unit_for(ty, asked, system, size),
        }
    }

    pub fn of_result(label: String, answer: &Answer, value: &Value, system: System) -> Self {
        Self::new(label, value, &Type::of(answer.kind), None, system)
    }

    pub fn text(&self, digits: Digits) -> String {
        fn bare(value: &Value, factor: f64, digits: Digits) -> String {
            match value {
                Value::Number(value) => number(value / factor, digits),
                list => format!(
                    "[{}]",
                    list.items()
                        .iter()
                        .map(|item| bare(item, factor, digits))
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
            }
        }
        self.unit
            .attach(&bare(&self.value, self.unit.factor(), digits))
    }
}

pub(crate) fn unit_for(ty: &Type, asked: Option<&Unit>, system: System, size: f64) -> Unit {
    asked
        .cloned()
        .unwrap_or_else(|| ty.measure().unwrap_or_default().unit(system, size))
}

impl Verdict {
    pub fn of_check(check: &Check, run: &Run, system: System) -> Self {
        let unit = match &run.program.node(check.node).body {
            Body::Requirement(requirement) => unit_for(
                &requirement.ty,
                native(requirement.unit.as_ref(), system),
                system,
                check.limit,
            ),
            _ => Kind::Stress.unit(system, check.limit),
        };
        Self {
            label: check.label(&run.program),
            span: check.span(&run.program),
            passed: check.passes(),
            utilisation: check.utilisation(),
            value: check.value,
            limit: check.limit,
            bound: if check.is_upper_limit() {
                Bound::Upper
            } else {
                Bound::Lower
            },
            unit,
        }
    }

    /// With more figures, if four would hide why it fails.
    pub fn value_text(&self) -> String {
        let differs = |digits: &Digits| {
            self.passed
                || self.unit.write(self.value, *digits) != self.unit.write(self.limit, *digits)
        };
        let figures = if let Bound::Near(_) = self.bound {
            Digits::Input
        } else {
            Digits::Result
        };
        let digits = std::iter::once(figures)
            .chain((5..14).map(Digits::AtMost))
            .find(differs);
        self.unit.write(self.value, digits.unwrap_or(figures))
    }

    pub fn limit_text(&self) -> String {
        let limit = self.unit.write(self.limit, Digits::Input);
        match self.bound {
            Bound::Upper => limit,
            Bound::Lower => format!("≥ {limit}"),
            Bound::Near(tolerance) => {
                format!(
                    "{limit} ± {}",
                    number(tolerance / self.unit.factor(), Digits::AtMost(2))
                )
            }
        }
    }
}

impl Summary {
    pub fn of(run: &Run, system: System) -> Self {
        let (program, outcome) = (&run.program, &run.outcome);
        let shows = program.shows.iter().zip(&outcome.shown);
        let shown = shows
            .map(|(show, value)| {
                Reading::new(
                    show.label.clone(),
                    value,
                    &show.ty,
                    show.unit.as_ref(),
                    system,
                )
            })
            .collect();
        // The stresses share one unit, so that they can be compared down the column.
        let highest = outcome
            .checks
            .iter()
            .filter(|check| check.stress.is_some())
            .fold(0.0, |most, check| check.limit.max(most));
        let verdict = |check: &Check| match Verdict::of_check(check, run, system) {
            verdict if check.stress.is_some() => Verdict {
                unit: Kind::Stress.unit(system, highest),
                ..verdict
            },
            verdict => verdict,
        };
        let mut verdicts: Vec<_> = outcome.checks.iter().map(verdict).collect();
        for (expectation, pinned) in program.expectations.iter().zip(&outcome.expected) {
            verdicts.extend(pinned.map(|pinned| {
                Verdict {
                    label: expectation.label.clone(),
                    span: expectation.span,
                    passed: pinned.holds(),
                    utilisation: Some((pinned.actual - pinned.expected).abs() / pinned.tolerance)
                        .filter(|used| used.is_finite()),
                    value: pinned.actual,
                    limit: pinned.expected,
                    bound: Bound::Near(pinned.tolerance),
                    unit: unit_for(
                        &expectation.ty,
                        expectation.unit.as_ref(),
                        system,
                        pinned.expected,
                    ),
                }
            }));
        }
        let unknowns = (0..program.unknowns.len())
            .map(|unknown| Sought::of(unknown, run, system))
            .collect();
        let columns = program
            .tables
            .iter()
            .zip(&outcome.sweeps)
            .map(|(table, sweep)| columns(table, sweep, run, system))
            .collect();
        Self {
            shown,
            unknowns,
            verdicts,
            columns,
        }
    }
}

/// A unit taken from an input, unless it belongs to the other system.
fn native(unit: Option<&Unit>, system: System) -> Option<&Unit> {
    unit.filter(|unit| unit.system().is_none_or(|own| own == system))
}

impl Sought {
    fn of(index: usize, run: &Run, system: System) -> Self {
        let (program, outcome) = (&run.program, &run.outcome);
        let unknown = &program.unknowns[index];
        let node = program.node(unknown.node);
        let reading = Reading::new(
            node.name.text.to_string(),
            &outcome.values[unknown.node.0],
            &node.ty,
            Some(&unknown.unit),
            system,
        );
        let Ok(found) = outcome
            .found
            .binary_search_by_key(&index, |found| found.unknown)
            .map(|at| &outcome.found[at])
        else {
            let solve = program
                .solves
                .iter()
                .find(|solve| solve.unknowns.contains(&index));
            let own = solve.and_then(|solve| {
                Some(
                    solve.equations[solve
                        .unknowns
                        .iter()
                        .position(|&unknown| unknown == index)?],
                )
            });
            let quote = |node: &NodeId| run.sources.quote(program.node(*node).name.span);
            let equations = solve
                .iter()
                .flat_map(|solve| &solve.equations)
                .map(quote)
                .join(" and ");
            // One equation a line keeps the answers narrow.
            let lead = if solve.is_some_and(|solve| solve.unknowns[0] == index) {
                "so that"
            } else {
                "and"
            };
            let remark = format!("{lead} {}", own.iter().map(quote).join(""));
            return Self {
                reading,
                digits: Digits::Result,
                goal: None,
                remark,
                governed_by: equations,
                limits: Vec::new(),
            };
        };
        let is_stock = unknown.domain.step.is_some() || unknown.domain.among.is_some();
        let governed_by = match &found.governor {
            Governor::Check(check) => check.label(program),
            Governor::Impossible(reason) => format!("what is possible: beyond it, {reason}"),
            Governor::End if is_stock => "the end of its stock values".to_owned(),
            Governor::End => "the end of its range".to_owned(),
        };
        let article = if matches!(&found.governor, Governor::Check(check) if check.stress.is_some())
        {
            "the "
        } else {
            ""
        };
        let place = |check: &Check| {
            let first = outcome
                .checks
                .partition_point(|other| other.node < check.node);
            Some(
                first
                    + outcome.checks[first..]
                        .iter()
                        .position(|other| other.stress == check.stress)?,
            )
        };
        let limits = found
            .limits
            .iter()
            .filter_map(|(check, value)| Some((place(check)?, *value)))
            .collect();
        Self {
            reading,
            digits: if is_stock {
                Digits::Input
            } else {
                Digits::Result
            },
            goal: unknown.goal,
            remark: format!("limited by {article}{governed_by}"),
            governed_by,
            limits,
        }
    }
}

fn columns(table: &Table, sweep: &Sweep, run: &Run, system: System) -> Vec<(String, Unit)> {
    let varied = run.program.node(table.node);
    let first = (
        varied.name.text.to_string(),
        &varied.ty,
        table.unit.as_ref(),
    );
    let all = std::iter::once(first).chain(
        table
            .columns
            .iter()
            .map(|column| (column.label.clone(), &column.ty, column.unit.as_ref())),
    );
    let size = |index: usize| {
        sweep
            .cells
            .iter()
            .skip(index)
            .step_by(table.columns.len() + 1)
            .flatten()
            .fold(0.0, |most, value| value.abs().max(most))
    };
    all.enumerate()
        .map(|(index, (label, ty, unit))| (label, unit_for(ty, unit, system, size(index))))
        .collect()
}

/// A value in a unit, without the stray last digit that the conversion leaves on a round number.
pub(crate) fn in_unit(value: f64, factor: f64) -> f64 {
    let exact = value / factor + 0.0;
    let round = (exact * 1e8).round() / 1e8;
    if (round - exact).abs() <= 2.0 * f64::EPSILON * exact.abs() {
        round + 0.0
    } else {
        exact
    }
}

/// Why a table's row is marked, if it is.
pub(crate) fn remark(row: &Row, run: &Run) -> String {
    match row {
        Row::Passes => String::new(),
        Row::Fails(check) => format!("fails: {}", check.label(&run.program)),
        Row::Impossible(error) => format!("impossible: {}", error.message),
    }
}

/// Every named part and section with the results that are known, each before its own pieces.
pub(crate) fn parts(run: &Run) -> impl Iterator<Item = (String, Vec<(&'static Answer, Value)>)> {
    let (program, values) = (&run.program, &run.outcome.values);
    let known = |part: Part, value: &dyn Fn(Output) -> Option<Value>| {
        let plain = part
            .entry()
            .results
            .iter()
            .filter(|answer| !matches!(answer.form, Form::At(_)));
        plain
            .filter_map(|answer| Some((answer, value(answer.output)?)))
            .collect::<Vec<_>>()
    };
    program.each_node().flat_map(move |(id, node)| {
        let section = match &values[id.0] {
            Value::Section(value) if node.is_named_value() => Some((
                node.name.text.to_string(),
                known(Part::Section, &|output| {
                    results::of_section(&value.section, output)
                        .ok()
                        .map(Value::Number)
                }),
            )),
            _ => None,
        };
        section
            .into_iter()
            .chain(program.members(id).into_iter().map(move |(member, part)| {
                let subject = Subject { node: id, member };
                (
                    program.describe(subject).text.to_string(),
                    known(part, &|output| {
                        results::of(values, subject, output, 0.0).ok()
                    }),
                )
            }))
    })
}
