//! A run's answers and verdicts, each with its label and the unit that it is given in.

use super::largest_size;
use super::unchecked::NotChecked;
use crate::catalog::{Answer, Form, Output, Part};
use crate::check::{Body, Expectation, NodeId, Subject, Table, Type};
use crate::eval::{Certainty, CheckLimit};
use crate::eval::{Check, Found, Governor, Pinned, Row, Sweep, Value, results};
use crate::run::Run;
use crate::source::Span;
use crate::syntax::Goal;
use crate::units::{Digits, Kind, System, Unit, number};
use itertools::Itertools;
use std::ops::RangeInclusive;

/// Everything that a file asked for, ready for any format.
pub(crate) struct Summary {
    pub shown: Vec<Reading>,
    pub unknowns: Vec<Sought>,
    /// The checks, then the expectations.
    pub verdicts: Vec<Verdict>,
    /// The stressed parts that no check covers, the most stressed first.
    pub not_checked: Vec<NotChecked>,
    /// The columns of each table. The first is the value that the table varies.
    pub columns: Vec<Vec<SweepColumn>>,
}

/// The heading of one column of a `table`, and the unit of its cells.
pub(crate) struct SweepColumn {
    pub label: String,
    pub unit: Unit,
}

/// A number or a list, with the unit to give it in.
pub(crate) struct Reading {
    pub label: String,
    /// In SI units.
    pub value: Value,
    pub unit: Unit,
    /// It is given as an angle, but may as well be a pure number.
    may_be_number: bool,
}

/// An unknown, at its answer.
pub(crate) struct Sought {
    pub reading: Reading,
    pub goal: Option<Goal>,
    /// A stock value is exact, and is printed as an input is.
    pub digits: Digits,
    /// The check, the equations or the end of a range that fixes it.
    pub governed_by: String,
    /// The same, as a phrase to follow the answer.
    pub remark: String,
    pub limits: Vec<Allowance>,
    pub certainty: Certainty,
}

/// The furthest value of an unknown that one check allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// The check's index among the verdicts.
    pub check: usize,
    pub allowed: f64,
}

/// How one check or expectation came out.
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

/// What a value must do to pass: stay under its limit, over it, or near it.
#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Upper,
    Lower,
    /// An expectation, with its tolerance.
    Near(f64),
}

impl Reading {
    /// A reading in the unit that was asked for, or else in one that suits its size.
    pub fn new(
        label: String,
        value: &Value,
        ty: &Type,
        asked: Option<&Unit>,
        system: System,
    ) -> Self {
        let size = largest_size(value.numbers());
        let unit = unit_for(ty, asked, system, size);
        let is_in_doubt = ty.measure().is_some_and(|measure| measure.may_be_number);
        Self {
            label,
            value: value.clone(),
            may_be_number: is_in_doubt && asked.is_none() && !unit.is_empty(),
            unit,
        }
    }

    /// A reading of one of a part's results.
    pub fn of_result(label: String, answer: &Answer, value: &Value, system: System) -> Self {
        Self::new(label, value, &Type::of(answer.kind), None, system)
    }

    /// The value with its unit, which a list has only once, as in "[1, 2] mm".
    pub fn text(&self, digits: Digits) -> String {
        let numbers = without_unit(&self.value, self.unit.factor(), digits);
        let text = self.unit.attach(&numbers);
        if !self.may_be_number {
            return text;
        }

        let pure = without_unit(&self.value, 1.0, digits);
        format!("{text}, or {pure} as a pure number")
    }
}

/// Writes a number or a list in the unit that has this factor, without naming the unit.
fn without_unit(value: &Value, factor: f64, digits: Digits) -> String {
    if let Value::Number(value) = value {
        return number(value / factor, digits);
    }

    let mut items = value
        .items()
        .iter()
        .map(|item| without_unit(item, factor, digits));
    format!("[{}]", items.join(", "))
}

/// The unit that was asked for, or else the system's usual one for a value of this type and size.
pub(crate) fn unit_for(ty: &Type, asked: Option<&Unit>, system: System, size: f64) -> Unit {
    match asked {
        Some(unit) => unit.clone(),
        None => ty.measure().unwrap_or_default().unit(system, size),
    }
}

impl Verdict {
    pub fn of_check(check: &Check, run: &Run, system: System) -> Self {
        let unit = if let Body::Requirement(requirement) = &run.program.node(check.node).body {
            // The limit's own unit is kept, unless it belongs to the other system.
            let written = requirement.unit.as_ref();
            let asked = written.filter(|unit| unit.system().is_none_or(|own| own == system));
            unit_for(&requirement.ty, asked, system, check.limit)
        } else {
            Kind::Stress.unit(system, check.limit)
        };
        let bound = if check.is_upper_limit() {
            Bound::Upper
        } else {
            Bound::Lower
        };

        Self {
            label: check.label(&run.program),
            span: check.span(&run.program),
            passed: check.passes(),
            utilisation: check.utilisation(),
            value: check.value,
            limit: check.limit,
            bound,
            unit,
        }
    }

    fn of_expectation(expectation: &Expectation, pinned: &Pinned, system: System) -> Self {
        let tolerance_used = (pinned.actual - pinned.expected).abs() / pinned.tolerance;
        let asked = expectation.unit.as_ref();

        Self {
            label: expectation.label.clone(),
            span: expectation.span,
            passed: pinned.holds(),
            utilisation: tolerance_used.is_finite().then_some(tolerance_used),
            value: pinned.actual,
            limit: pinned.expected,
            bound: Bound::Near(pinned.tolerance),
            unit: unit_for(&expectation.ty, asked, system, pinned.expected),
        }
    }

    pub(super) fn is_expectation(&self) -> bool {
        matches!(self.bound, Bound::Near(_))
    }

    /// The word that marks it in a list.
    pub(super) fn word(&self) -> &'static str {
        if self.passed { "ok" } else { "FAILS" }
    }

    /// The value with its unit. One that fails gets as many figures as it takes to differ from
    /// the limit.
    pub fn value_text(&self) -> String {
        const MORE_FIGURES: RangeInclusive<usize> = 5..=13;

        let usual = if self.is_expectation() {
            Digits::Input
        } else {
            Digits::Result
        };
        let value_with = |digits| self.unit.write(self.value, digits);
        let differs = |digits| value_with(digits) != self.unit.write(self.limit, digits);
        if self.passed || differs(usual) {
            return value_with(usual);
        }

        let enough = MORE_FIGURES
            .map(Digits::AtMost)
            .find(|&digits| differs(digits));
        value_with(enough.unwrap_or(usual))
    }

    /// The limit with its unit, marked unless it is an upper one.
    pub fn limit_text(&self) -> String {
        let limit = self.unit.write(self.limit, Digits::Input);
        match self.bound {
            Bound::Upper => limit,
            Bound::Lower => format!("≥ {limit}"),
            Bound::Near(tolerance) => {
                let tolerance = number(tolerance / self.unit.factor(), Digits::AtMost(2));
                format!("{limit} ± {tolerance}")
            }
        }
    }
}

impl Summary {
    pub fn of(run: &Run, system: System) -> Self {
        let shows = run.program.shows.iter().zip(&run.outcome.shown);
        let shown = shows.map(|(show, value)| {
            let asked = show.unit.as_ref();
            Reading::new(show.label.clone(), value, &show.ty, asked, system)
        });

        let unknowns = (0..run.program.unknowns.len()).map(|index| Sought::of(index, run, system));

        let tables = run.program.tables.iter().zip(&run.outcome.sweeps);
        let columns = tables.map(|(table, sweep)| sweep_columns(table, sweep, run, system));

        let stress_unit = stress_unit(run, system);
        Self {
            shown: shown.collect(),
            unknowns: unknowns.collect(),
            verdicts: verdicts(run, system, &stress_unit),
            not_checked: NotChecked::all(run, &stress_unit),
            columns: columns.collect(),
        }
    }
}

/// The one unit of the stresses in the table of checks, so that they can be compared down a column.
fn stress_unit(run: &Run, system: System) -> Unit {
    let checks = run.outcome.checks.iter();
    let limits = checks
        .filter(|check| check.stress.is_some())
        .map(|check| check.limit);
    let unchecked = run.outcome.unchecked.iter();
    let stresses = unchecked.filter_map(|part| Some(part.stress?.value));

    let highest_limit = limits.reduce(f64::max);
    Kind::Stress.unit(
        system,
        highest_limit.unwrap_or_else(|| largest_size(stresses)),
    )
}

/// The verdicts of the checks, and then of those expectations that could be worked out.
fn verdicts(run: &Run, system: System, stress_unit: &Unit) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    for check in &run.outcome.checks {
        let mut verdict = Verdict::of_check(check, run, system);
        if check.stress.is_some() {
            verdict.unit = stress_unit.clone();
        }
        verdicts.push(verdict);
    }

    for (expectation, pinned) in run.program.expectations.iter().zip(&run.outcome.expected) {
        if let Some(pinned) = pinned {
            verdicts.push(Verdict::of_expectation(expectation, pinned, system));
        }
    }
    verdicts
}

impl Sought {
    /// The answer for the unknown of this index in the program.
    fn of(index: usize, run: &Run, system: System) -> Self {
        let unknown = &run.program.unknowns[index];
        let node = run.program.node(unknown.node);
        let value = &run.outcome.values[unknown.node.0];
        let name = node.name.text.to_string();
        let reading = Reading::new(name, value, &node.ty, Some(&unknown.unit), system);

        let searches = &run.outcome.found;
        match searches.binary_search_by_key(&index, |found| found.unknown) {
            Ok(position) => Self::limited_by_checks(reading, &searches[position], run),
            Err(_) => Self::fixed_by_equations(reading, index, run),
        }
    }

    /// An unknown that was made as large or as small as the checks allow.
    fn limited_by_checks(reading: Reading, found: &Found, run: &Run) -> Self {
        let unknown = &run.program.unknowns[found.unknown];
        let is_stock = unknown.domain.step.is_some() || unknown.domain.among.is_some();
        let digits = if is_stock {
            Digits::Input
        } else {
            Digits::Result
        };

        let governed_by = match &found.governor {
            Governor::Check(check) => final_label(check, run),
            Governor::Impossible(reason) => format!("what is possible: beyond it, {reason}"),
            Governor::End if is_stock => "the end of its stock values".to_owned(),
            Governor::End => "the end of its range".to_owned(),
        };
        let is_stress = matches!(&found.governor, Governor::Check(check) if check.stress.is_some());
        let article = if is_stress { "the " } else { "" };

        let mut limits = Vec::new();
        for CheckLimit { check, allowed } in &found.limits {
            if let Some(index) = index_of_check(check, &run.outcome.checks) {
                limits.push(Allowance {
                    check: index,
                    allowed: *allowed,
                });
            }
        }

        let caveat = match found.certainty {
            Certainty::Complete => "",
            Certainty::BestFound => "the best found, ",
        };

        Self {
            reading,
            digits,
            goal: unknown.goal,
            remark: format!("{caveat}limited by {article}{governed_by}"),
            governed_by,
            limits,
            certainty: found.certainty,
        }
    }

    /// An unknown that a `solve` fixes.
    fn fixed_by_equations(reading: Reading, index: usize, run: &Run) -> Self {
        let mut solves = run.program.solves.iter();
        let solve = solves.find(|solve| solve.unknowns.contains(&index));
        let rank = solve.and_then(|solve| solve.unknowns.iter().position(|&own| own == index));

        let quote = |node: &NodeId| run.sources.quote(run.program.node(*node).name.span);
        let equation_nodes = solve.iter().flat_map(|solve| &solve.equations);
        let equations: Vec<_> = equation_nodes.map(quote).collect();

        // Each unknown is followed by only one of the equations, which keeps the answers narrow.
        let lead = if rank == Some(0) { "so that" } else { "and" };
        let equation = rank.map_or("", |rank| &equations[rank]);

        Self {
            reading,
            digits: Digits::Result,
            goal: None,
            remark: format!("{lead} {equation}"),
            governed_by: equations.join(" and "),
            limits: Vec::new(),
            certainty: Certainty::Complete,
        }
    }
}

/// What the table of checks calls a check that a search made, perhaps at another value.
fn final_label(check: &Check, run: &Run) -> String {
    let checks = &run.outcome.checks;
    let at_answer = index_of_check(check, checks).map_or(check, |index| &checks[index]);
    at_answer.label(&run.program)
}

/// Finds a check that a search made among the run's final checks, which are in order of node.
fn index_of_check(check: &Check, checks: &[Check]) -> Option<usize> {
    let first_of_node = checks.partition_point(|other| other.node < check.node);
    (first_of_node..checks.len()).find(|&index| checks[index].stress == check.stress)
}

/// The columns of a table, each in a unit that suits its largest cell.
fn sweep_columns(table: &Table, sweep: &Sweep, run: &Run, system: System) -> Vec<SweepColumn> {
    let row_length = 1 + table.columns.len();
    let size_of_column = |index: usize| {
        let cells = sweep.cells.iter().skip(index).step_by(row_length);
        largest_size(cells.flatten().copied())
    };

    let varied = run.program.node(table.node);
    let mut columns = vec![SweepColumn {
        label: varied.name.text.to_string(),
        unit: unit_for(&varied.ty, table.unit.as_ref(), system, size_of_column(0)),
    }];
    for show in &table.columns {
        let size = size_of_column(columns.len());
        columns.push(SweepColumn {
            label: show.label.clone(),
            unit: unit_for(&show.ty, show.unit.as_ref(), system, size),
        });
    }
    columns
}

/// A value in a unit, without the stray last digit that the conversion leaves on a round number.
pub(crate) fn in_unit(value: f64, factor: f64) -> f64 {
    // A number counts as round if it has no more than eight decimal places.
    const SHIFT: f64 = 1e8;

    // Adding zero turns a negative zero into a plain one.
    let converted = value / factor + 0.0;
    let rounded = (converted * SHIFT).round() / SHIFT + 0.0;

    let is_round = (rounded - converted).abs() <= 2.0 * f64::EPSILON * converted.abs();
    if is_round { rounded } else { converted }
}

/// Why a table's row is marked, if it is.
pub(crate) fn remark(row: &Row, run: &Run) -> String {
    match row {
        Row::Passes => String::new(),
        Row::BestFound => "ok: the best found".to_owned(),
        Row::Fails(check) => format!("fails: {}", check.label(&run.program)),
        Row::Impossible(error) => format!("impossible: {}", error.message),
    }
}

/// Those results of one part that are known, each with its entry in the catalog.
type KnownResults = Vec<(&'static Answer, Value)>;

/// The name and the known results of every named part and section, each before its own pieces.
pub(crate) fn parts(run: &Run) -> impl Iterator<Item = (String, KnownResults)> {
    run.program.each_node().flat_map(move |(node, _)| {
        let members = run.program.members(node).into_iter();
        let members =
            members.map(move |(member, part)| member_results(run, Subject { node, member }, part));
        section_results(run, node).into_iter().chain(members)
    })
}

/// The name and the results of a node, if it is a named section.
fn section_results(run: &Run, id: NodeId) -> Option<(String, KnownResults)> {
    let node = run.program.node(id);
    let Value::Section(value) = &run.outcome.values[id.0] else {
        return None;
    };
    if !node.is_named_value() {
        return None;
    }

    let known = known_results(Part::Section, |output| {
        let result = results::of_section(&value.section, output);
        result.ok().map(Value::Number)
    });
    Some((node.name.text.to_string(), known))
}

fn member_results(run: &Run, subject: Subject, part: Part) -> (String, KnownResults) {
    let name = run.program.describe(subject).text.to_string();
    let known = known_results(part, |output| {
        results::of(&run.outcome.values, subject, output, 0.0).ok()
    });
    (name, known)
}

/// Tries each of a part's results, except those that must be asked for at some place.
fn known_results(part: Part, value_of: impl Fn(Output) -> Option<Value>) -> KnownResults {
    let answers = part.entry().results.iter();
    answers
        .filter(|answer| !matches!(answer.form, Form::At(_)))
        .filter_map(|answer| Some((answer, value_of(answer.output)?)))
        .collect()
}
