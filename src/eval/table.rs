//! `table`: solves again for each value of one input.

use super::search::axis::Stock;
use super::search::{Detail, plan};
use super::{Check, Scope, Value};
use crate::check::{Body, NodeId, Table};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// Below this many evaluations of a node, a second thread costs more than it saves.
const WORTH_SHARING: usize = 2000;

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    /// Row after row, the varied value first. In SI units.
    pub cells: Vec<Option<f64>>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub(crate) enum Row {
    Passes,
    /// The check that it fails by most.
    Fails(Box<Check>),
    /// Why it could not be worked out.
    Impossible(Box<Diagnostic>),
}

/// What must be done again for each row.
struct Rerun<'t> {
    table: &'t Table,
    /// Before any search, and after.
    nodes: [Vec<NodeId>; 2],
    groups: Vec<plan::Group>,
    /// The worst failure among the checks that the table does not touch.
    standing: Option<Check>,
}

impl Scope<'_> {
    /// Nothing is swept unless every table is within the limits.
    pub(super) fn sweeps(&mut self, tables: &[Table], checks: &[Check]) -> Option<Vec<Sweep>> {
        let mut cells = 0;
        let mut values_of = |table: &Table| {
            let values = self.table_values(table)?;
            cells += values.len() * (1 + table.columns.len());
            let too_many = || {
                Diagnostic::new(
                    Code::Limit,
                    table.span,
                    format!(
                        "the tables have more than {} cells in all",
                        limits::TABLE_CELLS
                    ),
                )
                .help("take a larger step, or fewer columns")
            };
            if cells > limits::TABLE_CELLS {
                self.fail(too_many())
            } else {
                Some(values)
            }
        };
        let values: Vec<_> = tables.iter().map(&mut values_of).collect::<Option<_>>()?;
        Some(
            tables
                .iter()
                .zip(values)
                .map(|(table, values)| self.sweep(table, &values, checks).unwrap_or_default())
                .collect(),
        )
    }

    fn sweep(&mut self, table: &Table, values: &[f64], checks: &[Check]) -> Option<Sweep> {
        let rerun = self.rerun(table, checks)?;
        let work = values.len() * (1 + rerun.nodes[0].len() + 200 * rerun.groups.len());
        let threads = if work < WORTH_SHARING {
            1
        } else {
            crate::parallel::cores()
        };
        let mut sweep = Sweep::default();
        let parts = crate::parallel::map_chunks(values, threads, |values| {
            let (mut scope, mut part) = (
                Scope {
                    errors: Vec::new(),
                    ..self.clone()
                },
                Sweep::default(),
            );
            let mut checks = Vec::new();
            values
                .iter()
                .for_each(|&value| scope.row(&rerun, value, &mut checks, &mut part));
            part
        });
        for part in parts {
            sweep.cells.extend(part.cells);
            sweep.rows.extend(part.rows);
        }
        // What is missing in every row is a fault of the file, and not of any value.
        let errors = || {
            sweep.rows.iter().filter_map(|row| {
                if let Row::Impossible(error) = row {
                    Some(&**error)
                } else {
                    None
                }
            })
        };
        match errors().find(|error| {
            matches!(
                error.code,
                Code::Undetermined | Code::NotApplicable | Code::Arithmetic
            )
        }) {
            Some(error) if errors().count() == sweep.rows.len() => self.fail(error.clone()),
            _ => Some(sweep),
        }
    }

    fn table_values(&mut self, table: &Table) -> Option<Vec<f64>> {
        let axis = self.axis(&table.domain)?;
        match &axis.stock {
            Stock::Among(values) => Some(values.to_vec()),
            &Stock::Step(step) if axis.steps(step) < limits::TABLE_ROWS as f64 => Some(
                (0..=axis.steps(step) as u32)
                    .map(|count| axis.stepped(step, count.into()))
                    .collect(),
            ),
            _ => self.fail(
                Diagnostic::new(
                    Code::Limit,
                    table.span,
                    format!("this table has more than {} rows", limits::TABLE_ROWS),
                )
                .help("take a larger step"),
            ),
        }
    }

    fn rerun<'t>(&mut self, table: &'t Table, checks: &[Check]) -> Option<Rerun<'t>> {
        let program = self.program;
        if program
            .unknowns
            .iter()
            .any(|unknown| unknown.node == table.node && unknown.goal.is_none())
        {
            let error = Diagnostic::new(
                Code::Conflict,
                table.span,
                "a table cannot vary a value that an equation fixes",
            );
            return self.fail(error.help("vary a `let`, and show the unknown in a column"));
        }
        let touched = plan::downstream(program, [table.node]);
        let mut groups = plan::groups(program, Some(table.node));
        groups.retain(|group| {
            let ranges = group
                .unknowns()
                .flat_map(|unknown| &program.unknowns[unknown].domain.needs);
            group
                .nodes
                .iter()
                .chain(group.systems.iter().flat_map(|system| &system.equations))
                .chain(ranges)
                .any(|node| touched[node.0])
        });
        let searched = plan::downstream(
            program,
            groups
                .iter()
                .flat_map(plan::Group::unknowns)
                .map(|unknown| program.unknowns[unknown].node),
        );
        let changes = |node: &NodeId| {
            (touched[node.0] || searched[node.0])
                && *node != table.node
                && !matches!(program.node(*node).body, Body::Unknown)
        };
        let (after, before) = program
            .order
            .iter()
            .copied()
            .filter(changes)
            .partition(|node| searched[node.0]);
        Some(Rerun {
            table,
            nodes: [before, after],
            groups,
            standing: worst(checks.iter().filter(|check| !changes(&check.node))),
        })
    }

    fn row(&mut self, rerun: &Rerun, value: f64, checks: &mut Vec<Check>, sweep: &mut Sweep) {
        self.values[rerun.table.node.0] = Value::Number(value);
        checks.clear();
        rerun.nodes[0].iter().for_each(|&node| self.evaluate(node));
        rerun
            .groups
            .iter()
            .for_each(|group| _ = self.search(group, Detail::Answer));
        rerun.nodes[1].iter().for_each(|&node| self.evaluate(node));
        rerun
            .nodes
            .iter()
            .flatten()
            .for_each(|&node| self.checks_of(node, checks));
        sweep.cells.push(Some(value));
        sweep.cells.extend(
            rerun
                .table
                .columns
                .iter()
                .map(|column| self.shown(column)?.as_number()),
        );
        sweep.rows.push(match self.errors.drain(..).next() {
            Some(error) => Row::Impossible(Box::new(error)),
            None => worst(checks.iter().chain(&rerun.standing))
                .map_or(Row::Passes, |check| Row::Fails(Box::new(check))),
        });
    }
}

fn worst<'c>(checks: impl Iterator<Item = &'c Check>) -> Option<Check> {
    checks
        .filter(|check| !check.passes())
        .max_by(|a, b| a.excess().total_cmp(&b.excess()))
        .copied()
}
