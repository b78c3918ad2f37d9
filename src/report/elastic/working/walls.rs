//! The working of the shear flows and the stresses in a thin-walled segment.

use super::peaks::{DISTINCT_BOX_WALLS, WorkedSection};
use super::segments::Symbols;
use crate::check::{Member, Subject};
use crate::mechanics::section::{Shape, Thin};
use crate::mechanics::{Extreme, SegmentResults, si};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;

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

    /// Writes the flow round each cell, and then the stress in each wall that peaks here.
    pub(super) fn wall_stresses(
        &mut self,
        train: Solved,
        worked: &WorkedSection,
        thin: &Thin,
        symbols: &Symbols,
    ) {
        let segment = &worked.results;
        let flows = self.shear_flows(segment, thin, symbols);

        let is_box = matches!(segment.section().0, Shape::Tube(_));
        let count = if is_box {
            DISTINCT_BOX_WALLS
        } else {
            thin.walls.len()
        };

        for wall in (0..count).filter(|&wall| worked.gives(Extreme::WallStress(wall))) {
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
            [Some(left), Some(right)] if left != right => {
                let net_flow = &flows[left] - &flows[right];
                // Equal flows cancel, and what rounding leaves of them has no sign to take off.
                if thin.wall_flow(wall, si(1.0)) == 0.0 {
                    net_flow / t
                } else {
                    net_flow.size() / t
                }
            }
            [Some(cell), None] | [None, Some(cell)] => &flows[cell] / t,
            // With the same space on both sides, the wall is open.
            [Some(_), Some(_)] | [None, None] => match self.modulus_ratio(thin, wall) {
                Some(g) => symbols.torque.size() * g * t / &symbols.j,
                None => symbols.torque.size() * t / &symbols.j,
            },
        }
    }
}
