//! The details of a spring or a group of springs: how each is made, and what it carries.

use super::Page;
use super::document::{Document, Table};
use crate::catalog::Output;
use crate::check::{Member, NodeId, Spring, SpringKind};
use crate::eval::LoadedSprings;
use crate::mechanics::{Coil, SpringResults};
use crate::units::{Digits, Kind, number};
use uom::si::f64::Length;

/// The figures of a coil's sizes, which may have been worked out from other values.
const COIL_DIGITS: Digits = Digits::AtMost(5);

impl Page<'_> {
    pub(super) fn springs(self, node: NodeId, value: &LoadedSprings, document: &mut Document) {
        let names = indented_names(self.run.program.springs(node));

        document.heading(format!("Spring {}", self.run.program.node(node).name.text));
        document.table(self.spring_sizes(node, &names, value));
        document.table(self.spring_loads(node, &names));
    }

    fn spring_sizes(self, node: NodeId, names: &[String], value: &LoadedSprings) -> Table {
        let length = |size: Length| Kind::Length.write(size.value, self.system, COIL_DIGITS);
        let wires = coil_column(value, |coil| length(coil.wire));
        let diameters = coil_column(value, |coil| length(coil.mean_diameter));
        let turns = coil_column(value, |coil| number(coil.turns, COIL_DIGITS));

        let materials = value.springs.materials.iter();
        let materials = materials.map(|material| self.material_name(material.as_deref()));
        let members = (0..names.len()).map(Member::Spring);
        let indices = self.results(node, members, Output::Index, Kind::Number);

        Table::default()
            .words("spring", names)
            .numbers("wire", wires)
            .numbers("mean diameter", diameters)
            .numbers("coils", turns)
            .words("material", materials)
            .numbers("index", indices)
            .words("factor", coil_column(value, correction_factor))
            .words("gap", value.results.iter().map(|spring| self.gap(spring)))
    }

    fn spring_loads(self, node: NodeId, names: &[String]) -> Table {
        let results =
            |output, kind| self.results(node, (0..names.len()).map(Member::Spring), output, kind);

        Table::default()
            .words("spring", names)
            .numbers("stiffness", results(Output::Stiffness, Kind::SpringRate))
            .numbers("force", results(Output::Force, Kind::Force))
            .numbers("deflection", results(Output::Deflection, Kind::Length))
            .numbers("stress", results(Output::Stress, Kind::Stress))
            .numbers("energy", results(Output::Energy, Kind::Energy))
    }

    /// A spring's gap and whether the load closes it, or a blank if it has none.
    fn gap(self, results: &SpringResults) -> String {
        let gap = results.spring.gap.value;
        if gap == 0.0 {
            return String::new();
        }

        let state = if results.force.value == 0.0 {
            "open"
        } else {
            "closed"
        };
        format!("{} ({state})", self.input(Kind::Length, gap))
    }
}

/// A cell for each spring, which is blank for one that is not a coil.
fn coil_column(springs: &LoadedSprings, cell: impl Fn(&Coil) -> String) -> Vec<String> {
    let coils = springs.results.iter().map(|results| results.spring.coil());
    coils
        .map(|coil| coil.map(&cell).unwrap_or_default())
        .collect()
}

/// The factor on a coil's stress and the correction that gives it, such as "1.184 (wahl)".
fn correction_factor(coil: &Coil) -> String {
    let factor = number(coil.factor(), Digits::Result);
    format!("{factor} ({:?})", coil.correction).to_lowercase()
}

/// Each spring's name, indented by its depth, and each group's arrangement. In the list of
/// springs, a group comes just before its members.
fn indented_names(springs: &[Spring]) -> Vec<String> {
    let mut names = Vec::new();
    // For each group that encloses the next spring, the number of its members still to come.
    let mut members_left: Vec<usize> = Vec::new();

    for spring in springs {
        while members_left.last() == Some(&0) {
            members_left.pop();
        }
        if let Some(left) = members_left.last_mut() {
            *left -= 1;
        }

        let own_name = spring.name.as_ref().map_or("", |name| &name.text);
        let name = "· ".repeat(members_left.len()) + own_name;
        match spring.kind {
            SpringKind::Single(_) => names.push(name),
            SpringKind::Series(count) => {
                names.push(format!("{} (series)", name.trim_end()));
                members_left.push(count);
            }
            SpringKind::Parallel(count) => {
                names.push(format!("{} (parallel)", name.trim_end()));
                members_left.push(count);
            }
        }
    }
    names
}
