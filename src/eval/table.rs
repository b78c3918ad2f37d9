//! `table`: solves the file again for each value of one input.
//!
//! A row evaluates only what depends on the input, and repeats only the searches that it affects.
//! Rows do not depend on one another, so a long table is shared among threads.

use super::search::Detail;
use super::search::axis::Stock;
use super::search::plan::{self, Group, NodeSet};
use super::warnings::{RowWarning, Suspect};
use super::{Certainty, Check, Scope, Value};
use crate::check::{Body, NodeId, Program, Table, Unknown};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{TABLE_CELLS, TABLE_ROWS};
use crate::parallel;
use std::sync::atomic::Ordering;

/// Below this many evaluations of a node, a second thread costs more than it saves.
const WORTH_SHARING: usize = 2000;
/// About how many evaluations one search takes.
const EVALUATIONS_PER_SEARCH: usize = 200;
/// Errors that are a fault of the file, and not of any value, when no row can be worked out.
const FAULTS_OF_THE_FILE: [Code; 3] = [Code::Undetermined, Code::NotApplicable, Code::Arithmetic];

/// The results of one table.
#[derive(Debug, Default)]
pub(crate) struct Sweep {
    /// Row after row, the varied value first. In SI units.
    pub cells: Vec<Option<f64>>,
    pub rows: Vec<Row>,
}

/// The verdict on one row.
#[derive(Clone, Debug)]
pub(crate) enum Row {
    Passes,
    /// It passes, but its search stopped short, so there may be a better answer.
    BestFound,
    /// The check that it fails by most.
    Fails(Box<Check>),
    /// Why it could not be worked out.
    Impossible(Box<Diagnostic>),
}

impl Row {
    pub fn passes(&self) -> bool {
        matches!(self, Self::Passes | Self::BestFound)
    }
}

/// Some rows of a table, with the first warning that each suspect draws in them.
#[derive(Default)]
struct Rows {
    sweep: Sweep,
    warnings: Vec<RowWarning>,
}

/// What must be done again for each row.
struct RowPlan<'t> {
    table: &'t Table,
    /// The nodes that depend on the input, but on no unknown that is searched for again.
    before_search: Vec<NodeId>,
    /// The searches that the input affects.
    groups: Vec<Group>,
    /// The nodes that depend on the unknowns of those searches.
    after_search: Vec<NodeId>,
    /// The worst failure among the checks that are the same in every row.
    constant_failure: Option<Check>,
    /// What may deserve a warning in some row.
    suspects: Vec<Suspect<'t>>,
}

impl Scope<'_> {
    /// Works out every table, or none unless all are within the limits. `checks` are those of the
    /// file as written. A table that has an error is left empty.
    pub(super) fn sweeps(&mut self, tables: &[Table], checks: &[Check]) -> Option<Vec<Sweep>> {
        let mut inputs = Vec::with_capacity(tables.len());
        let mut cell_count = 0;
        for table in tables {
            let values = self.input_values(table)?;
            cell_count += values.len() * (1 + table.columns.len());
            if cell_count > TABLE_CELLS {
                let message = format!("the tables have more than {TABLE_CELLS} cells in all");
                let error = Diagnostic::new(Code::Limit, table.span, message);
                return self.fail(error.help("take a larger step, or fewer columns"));
            }
            inputs.push(values);
        }

        let mut sweeps = Vec::with_capacity(tables.len());
        for (table, values) in tables.iter().zip(inputs) {
            sweeps.push(self.sweep(table, &values, checks).unwrap_or_default());
        }
        Some(sweeps)
    }

    /// The value of a table's input in each row.
    fn input_values(&mut self, table: &Table) -> Option<Vec<f64>> {
        let axis = self.axis(&table.domain)?;
        match &axis.stock {
            Stock::Among(values) => Some(values.to_vec()),
            &Stock::Step(step) if axis.step_count(step) < TABLE_ROWS as f64 => {
                Some(axis.stepped_values(step))
            }
            Stock::Step(_) | Stock::Any => {
                let message = format!("this table has more than {TABLE_ROWS} rows");
                let error = Diagnostic::new(Code::Limit, table.span, message);
                self.fail(error.help("take a larger step"))
            }
        }
    }

    fn sweep(&mut self, table: &Table, values: &[f64], checks: &[Check]) -> Option<Sweep> {
        let is_solved_for =
            |unknown: &Unknown| unknown.node == table.node && unknown.goal.is_none();
        if self.program.unknowns.iter().any(is_solved_for) {
            let message = "a table cannot vary a value that an equation fixes";
            let error = Diagnostic::new(Code::Conflict, table.span, message);
            return self.fail(error.help("vary a `let`, and show the unknown in a column"));
        }

        let plan = RowPlan::new(self.program, table, checks);
        let threads = plan.threads_for(values.len());
        let mut sweep = Sweep::default();
        let mut warnings = Vec::new();
        for part in parallel::map_chunks(values, threads, |chunk| self.sweep_part(&plan, chunk)) {
            sweep.cells.extend(part.sweep.cells);
            sweep.rows.extend(part.sweep.rows);
            warnings.extend(part.warnings);
        }

        if let Some(error) = fault_of_the_file(&sweep.rows) {
            return self.fail(error.clone());
        }
        self.report_row_warnings(table, warnings);
        Some(sweep)
    }

    /// Works out some rows in a copy of the scope, so that the file's own values are kept.
    fn sweep_part(&self, plan: &RowPlan, values: &[f64]) -> Rows {
        let mut scope = self.clone();
        scope.errors.clear();

        let mut part = Rows::default();
        let mut suspects = plan.suspects.clone();
        // One list serves every row, to save allocating it each time.
        let mut checks = Vec::new();
        for &value in values {
            if self.is_abandoned.load(Ordering::Relaxed) {
                break;
            }
            let certainty = scope.evaluate_row(plan, value, &mut checks);

            part.sweep.cells.push(Some(value));
            for column in &plan.table.columns {
                let cell = scope.shown(column).and_then(|shown| shown.as_number());
                part.sweep.cells.push(cell);
            }
            let verdict = scope.take_row_verdict(plan, &checks, certainty);
            part.sweep.rows.push(verdict);
            scope.judge_row(value, &mut suspects, &mut part.warnings);
        }
        part
    }

    /// Evaluates all that changes with the input, and replaces `checks` with the checks on it.
    fn evaluate_row(&mut self, plan: &RowPlan, input: f64, checks: &mut Vec<Check>) -> Certainty {
        self.values[plan.table.node.0] = Value::Number(input);
        for &node in &plan.before_search {
            self.evaluate(node);
        }

        let mut certainty = Certainty::Complete;
        for group in &plan.groups {
            let searched = self.search(group, Detail::Answer);
            if searched.is_some_and(|searched| searched.certainty == Certainty::BestFound) {
                certainty = Certainty::BestFound;
            }
        }
        for &node in &plan.after_search {
            self.evaluate(node);
        }

        checks.clear();
        for &node in plan.before_search.iter().chain(&plan.after_search) {
            self.checks_of(node, checks);
        }
        certainty
    }

    /// The verdict on the row just evaluated. Its errors are cleared, ready for the next.
    fn take_row_verdict(&mut self, plan: &RowPlan, checks: &[Check], certainty: Certainty) -> Row {
        if let Some(first_error) = self.errors.drain(..).next() {
            return Row::Impossible(Box::new(first_error));
        }
        match worst_failure(checks.iter().chain(&plan.constant_failure)) {
            Some(check) => Row::Fails(Box::new(check)),
            None if certainty == Certainty::BestFound => Row::BestFound,
            None => Row::Passes,
        }
    }
}

impl<'t> RowPlan<'t> {
    fn new(program: &'t Program, table: &'t Table, checks: &[Check]) -> Self {
        let follows_input = NodeSet::downstream_of(program, [table.node]);
        let mut groups = plan::groups(program, Some(table.node));
        groups.retain(|group| is_affected(program, group, &follows_input));

        let unknowns = groups.iter().flat_map(Group::unknowns);
        let unknown_nodes = unknowns.map(|unknown| program.unknowns[unknown].node);
        let follows_search = NodeSet::downstream_of(program, unknown_nodes);

        // The input and the unknowns are given their values, and are not evaluated.
        let is_evaluated = |node: NodeId| {
            (follows_input.contains(node) || follows_search.contains(node))
                && node != table.node
                && !matches!(program.node(node).body, Body::Unknown)
        };
        let evaluated = program.order.iter().filter(|&&node| is_evaluated(node));
        let suspects =
            Suspect::of_table(program, table, evaluated.clone().copied(), &follows_search);
        let (after_search, before_search) =
            evaluated.partition(|&&node| follows_search.contains(node));
        let constant_checks = checks.iter().filter(|check| !is_evaluated(check.node));

        Self {
            table,
            before_search,
            groups,
            after_search,
            constant_failure: worst_failure(constant_checks),
            suspects,
        }
    }

    /// How many threads are worth using for so many rows.
    fn threads_for(&self, row_count: usize) -> usize {
        let per_row = 1 + self.before_search.len() + EVALUATIONS_PER_SEARCH * self.groups.len();
        if row_count * per_row < WORTH_SHARING {
            1
        } else {
            parallel::cores()
        }
    }
}

/// Whether a group's answer can change with some nodes: through its model, its equations, or the
/// ranges of its unknowns.
fn is_affected(program: &Program, group: &Group, changing: &NodeSet) -> bool {
    let mut equations = group.systems.iter().map(|system| &system.equations);
    let mut ranges = group
        .unknowns()
        .map(|unknown| &program.unknowns[unknown].domain.needs);

    changing.contains_any(&group.nodes)
        || equations.any(|nodes| changing.contains_any(nodes))
        || ranges.any(|nodes| changing.contains_any(nodes))
}

/// The error to report in place of a table, if every row is impossible and the file is to blame.
fn fault_of_the_file(rows: &[Row]) -> Option<&Diagnostic> {
    let mut fault = None;
    for row in rows {
        let Row::Impossible(error) = row else {
            return None;
        };
        if fault.is_none() && FAULTS_OF_THE_FILE.contains(&error.code) {
            fault = Some(error.as_ref());
        }
    }
    fault
}

/// The check that fails by most, if any fails.
fn worst_failure<'c>(checks: impl Iterator<Item = &'c Check>) -> Option<Check> {
    checks
        .filter(|check| !check.passes())
        .max_by(|a, b| a.excess().total_cmp(&b.excess()))
        .copied()
}
