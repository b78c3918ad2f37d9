//! The sections, materials and sizes whose values may deserve a warning.
//!
//! They are listed once, from the program. So each row of a table looks only at those that can
//! change, and a table of round shafts looks at nothing.

use super::vanished::SearchedSize;
use crate::catalog::Part;
use crate::check::{Body, Inventory, NodeId, Program, Properties, Table};
use crate::diagnostic::{Diagnostic, Label};
use crate::eval::search::plan::NodeSet;
use crate::eval::{Scope, Value};
use crate::units::Digits;

/// The sections written as calls that thin-wall theory solves.
const THIN_SHAPES: [Part; 3] = [Part::Box, Part::ThinClosed, Part::ThinOpen];

/// Something to be judged once it has a value.
#[derive(Clone, Copy)]
pub(in crate::eval) enum Suspect<'p> {
    ThinShape(&'p Properties),
    Drawn(NodeId),
    Material(NodeId),
    Requirement(NodeId),
    Size(SearchedSize<'p>),
}

/// A warning that one row of a table draws.
pub(in crate::eval) struct RowWarning {
    /// The value of the table's input.
    input: f64,
    warning: Diagnostic,
}

impl<'p> Suspect<'p> {
    /// Those of the file as written.
    pub(super) fn of_file(program: &'p Program) -> Vec<Self> {
        let mut inventory = Inventory::default();
        inventory.add_terms(program.shows.iter().map(|show| &show.term));
        for expectation in &program.expectations {
            inventory.add_expectation(expectation);
        }
        for unknown in &program.unknowns {
            inventory.add_domain(&unknown.domain);
        }
        for table in &program.tables {
            inventory.add_domain(&table.domain);
        }

        let unknowns = program.unknowns.iter().map(|unknown| unknown.node);
        let searched = NodeSet::downstream_of(program, unknowns);
        let nodes = program.each_node().map(|(node, _)| node);
        Self::among(program, nodes, inventory, &searched)
    }

    /// Those of a table, whose rows evaluate `nodes` and search again for what is in `searched`.
    pub fn of_table(
        program: &'p Program,
        table: &'p Table,
        nodes: impl Iterator<Item = NodeId>,
        searched: &NodeSet,
    ) -> Vec<Self> {
        let mut inventory = Inventory::default();
        inventory.add_terms(table.columns.iter().map(|column| &column.term));
        Self::among(program, nodes, inventory, searched)
    }

    /// Those in some nodes, and in the expressions that `inventory` holds already.
    fn among(
        program: &'p Program,
        nodes: impl Iterator<Item = NodeId>,
        mut inventory: Inventory<'p>,
        searched: &NodeSet,
    ) -> Vec<Self> {
        let mut suspects = Vec::new();
        for node in nodes {
            let body = &program.node(node).body;
            inventory.add_body(body);
            if let Body::Drawn(_) = body {
                suspects.push(Self::Drawn(node));
            } else if let Body::Material(_) = body {
                suspects.push(Self::Material(node));
            } else if let Body::Requirement(_) = body {
                suspects.push(Self::Requirement(node));
            }
        }

        for properties in inventory.parts {
            if THIN_SHAPES.contains(&properties.part) {
                suspects.push(Self::ThinShape(properties));
            }
            if !program.unknowns.is_empty() {
                let sizes = SearchedSize::all_in(properties, searched);
                suspects.extend(sizes.into_iter().map(Self::Size));
            }
        }
        suspects
    }
}

impl Scope<'_> {
    /// The warnings that the values of the file's own suspects draw.
    pub(super) fn warnings_of_suspects(&self) -> Vec<Diagnostic> {
        let suspects = Suspect::of_file(self.program);
        if suspects.is_empty() {
            return Vec::new();
        }

        // Expressions are evaluated again in a copy, so that their errors are not reported twice.
        let mut copy = self.clone();
        let warnings = suspects.into_iter().flat_map(|suspect| copy.judge(suspect));
        warnings.collect()
    }

    /// Judges the row just evaluated. A suspect that draws a warning is not looked at again.
    pub(in crate::eval) fn judge_row(
        &mut self,
        input: f64,
        suspects: &mut Vec<Suspect>,
        found: &mut Vec<RowWarning>,
    ) {
        suspects.retain(|&suspect| {
            let warnings = self.judge(suspect);
            let is_sound = warnings.is_empty();
            for warning in warnings {
                found.push(RowWarning { input, warning });
            }
            is_sound
        });

        // The row has had its errors once already.
        self.errors.clear();
    }

    /// Reports the first row that draws each warning, unless the file as written draws it too.
    pub(in crate::eval) fn report_row_warnings(&mut self, table: &Table, found: Vec<RowWarning>) {
        if found.is_empty() {
            return;
        }

        let mut given = self.warnings_of_suspects();
        for RowWarning { input, mut warning } in found {
            let is_same =
                |other: &Diagnostic| other.code == warning.code && other.span() == warning.span();
            if given.iter().any(is_same) {
                continue;
            }

            let row = self.row_name(table, input);
            warning.message = format!("{}, first in the row for {row}", warning.message);
            warning.labels.push(Label {
                span: table.span,
                text: "in this table".to_owned(),
            });
            given.push(warning.clone());
            self.report(warning);
        }
    }

    /// A row as its reader knows it: `t = 8 mm`.
    fn row_name(&self, table: &Table, input: f64) -> String {
        let node = self.program.node(table.node);
        let measure = node.ty.measure().unwrap_or_default();
        let unit = match &table.unit {
            Some(unit) => unit.clone(),
            None => measure.unit(self.program.system, input),
        };
        format!("{} = {}", node.name.text, unit.write(input, Digits::Input))
    }

    fn judge(&mut self, suspect: Suspect) -> Vec<Diagnostic> {
        let warning = match suspect {
            Suspect::Material(node) => return self.material_warnings(node),
            Suspect::Requirement(node) => self.passes_by_sign(node),
            Suspect::Size(size) => self.vanished_size(size),
            Suspect::Drawn(node) => self.thick_wall(&self.values[node.0]),
            Suspect::ThinShape(properties) => {
                let section: Value = self.shape(properties).unwrap_or_default();
                self.thick_wall(&section)
                    .map(|warning| self.offer_swap(warning, properties))
            }
        };
        Vec::from_iter(warning)
    }
}
