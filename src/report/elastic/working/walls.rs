//! The working of the shear flows and the stresses in a thin-walled segment.

use super::segments::Symbols;
use crate::check::{Member, Subject};
use crate::mechanics::SegmentResults;
use crate::mechanics::section::{Shape, Thin};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;

/// The opposite walls of a box are alike, so only its first flange and web are worked.
const DISTINCT_BOX_WALLS: usize = 2;

impl Sheet<'_> {
    /// q = T/(2·A) for a single closed cell, and otherwise q = T·Φ/J for each cell.
    /// Returns the flows, by cell.
    fn shear_flows(
        &mut self,
        segment: &SegmentResults,
        thin: &Thin,
        symbols: &Symbols,
    ) -> Vec<Formula> {
        let is_one_closed_cell =
            thin.cells.len() == 1 && !thin.walls.iter().any(|wall| wall.is_open());
        let torque = &symbols.torque.size();
        let applied = segment.critical_torque().abs();

        let mut flows = Vec::new();
        for (cell, area) in thin.cells.iter().enumerate() {
            let formula = if is_one_closed_cell {
                torque / (2.0 * self.named("A_m", Kind::Area, area.value))
            } else {
                torque * self.unit_flow(thin, cell) / &symbols.j
            };
            let symbol = if thin.cells.len() == 1 {
                "q".to_owned()
            } else {
                format!("q_{}", cell + 1)
            };
            let flow = self.named(symbol, Kind::ShearFlow, thin.cell_flow(cell, applied));
            flows.push(self.derive(flow, formula));
        }
        flows
    }

    /// Writes the flow round each cell, and then the stress in each wall.
    pub(super) fn wall_stresses(
        &mut self,
        train: Solved,
        segment: &SegmentResults,
        thin: &Thin,
        symbols: &Symbols,
    ) {
        let flows = self.shear_flows(segment, thin, symbols);

        let is_box = matches!(segment.section().0, Shape::Tube(_));
        let count = if is_box {
            DISTINCT_BOX_WALLS
        } else {
            thin.walls.len()
        };

        for wall in 0..count {
            let (Ok(stress), Ok(_)) = (segment.wall_stress(wall), thin.modulus_ratio(wall)) else {
                continue;
            };

            let stress = self.stress(format!("τ_{}", wall + 1), stress);
            let formula = self.wall_stress(thin, wall, &flows, symbols);
            let name = self.page.run.program.describe(Subject {
                node: train.node,
                member: Member::Wall(segment.id.0, wall),
            });
            self.derive_with(stress, formula, &name.text);
        }
    }

    /// τ = T·t/J in an open wall. In a closed one it is q/t, with the net flow of its two sides.
    fn wall_stress(
        &self,
        thin: &Thin,
        wall: usize,
        flows: &[Formula],
        symbols: &Symbols,
    ) -> Formula {
        let t = self.wall_thickness(thin, wall);
        match thin.walls[wall].cells {
            [Some(left), Some(right)] if left != right => (&flows[left] - &flows[right]).size() / t,
            [Some(cell), None] | [None, Some(cell)] => &flows[cell] / t,
            // With the same space on both sides, the wall is open.
            [Some(_), Some(_)] | [None, None] => match self.modulus_ratio(thin, wall) {
                Some(g) => symbols.torque.size() * g * t / &symbols.j,
                None => symbols.torque.size() * t / &symbols.j,
            },
        }
    }
}
