//! The working of a thin-walled section's torsion constant and area.
//!
//! A wall has length s and thickness t, and g is its G over that of the first wall.

use super::{ENOUGH_TERMS, MOST_TERMS, Sheet};
use crate::mechanics::section::Thin;
use crate::mechanics::{Wall, si};
use crate::report::formula::Formula;
use crate::units::Kind;

/// Only this many walls are looked at, which bounds the work on a very large section.
const MOST_WALLS: usize = 10 * MOST_TERMS;

fn numbered_walls(thin: &Thin) -> impl Iterator<Item = (usize, &Wall)> {
    thin.walls.iter().enumerate().take(MOST_WALLS)
}

impl Sheet<'_> {
    /// The formula for J: a term for each cell, and s·t³/3 for each open wall. With several cells,
    /// it first writes the equation that each one's flow meets.
    pub(super) fn thin_torsion_constant(&mut self, thin: &Thin) -> Formula {
        let mut terms = Vec::new();
        if thin.cells.len() == 1 {
            terms.push(self.single_cell_constant(thin));
        } else {
            for (cell, area) in thin.cells.iter().enumerate().take(ENOUGH_TERMS) {
                let area = self.named(format!("A_{}", cell + 1), Kind::Area, area.value);
                self.cell_equation(thin, cell, &area);
                terms.push(2.0 * area * self.unit_flow(thin, cell));
            }
        }

        for (index, wall) in numbered_walls(thin) {
            if wall.is_open() {
                let s = self.wall_length(thin, index);
                let t = self.wall_thickness(thin, index);
                terms.push(s * self.times_modulus_ratio(thin, index, t.pow(3)) / 3.0);
            }
        }
        Formula::sum(terms)
    }

    /// Bredt's formula, 4·A²/Σ(s/t).
    fn single_cell_constant(&self, thin: &Thin) -> Formula {
        let area = self.named("A_m", Kind::Area, thin.cells[0].value);
        let slendernesses = numbered_walls(thin)
            .filter(|(_, wall)| !wall.is_open())
            .map(|(index, _)| self.slenderness(thin, index));
        4.0 * area.pow(2) / Formula::sum(slendernesses)
    }

    /// Every cell twists at the same rate, so round each one Σ(Φ − Φ_beyond)·s/t = 2·A.
    fn cell_equation(&mut self, thin: &Thin, cell: usize, area: &Formula) {
        let mut terms = Vec::new();
        for (index, wall) in numbered_walls(thin) {
            if wall.is_open() || !wall.cells.contains(&Some(cell)) {
                continue;
            }

            let [left, right] = wall.cells;
            let beyond = if left == Some(cell) { right } else { left };
            let mut flow = self.unit_flow(thin, cell);
            if let Some(beyond) = beyond {
                flow = flow - self.unit_flow(thin, beyond);
            }
            terms.push(flow * self.slenderness(thin, index));
        }

        let remark = format!("round cell {}; Φ is its flow per Gθ′", cell + 1);
        self.equate_to_zero(Formula::sum(terms) - 2.0 * area, Kind::Area, &remark);
    }

    /// Σ s·t.
    pub(super) fn thin_area(&self, thin: &Thin) -> Formula {
        let walls = (0..thin.walls.len()).take(ENOUGH_TERMS);
        Formula::sum(
            walls.map(|wall| self.wall_length(thin, wall) * self.wall_thickness(thin, wall)),
        )
    }

    /// Φ, a cell's flow per Gθ′. That is its flow under a torque equal in number to J.
    pub(in crate::report) fn unit_flow(&self, thin: &Thin, cell: usize) -> Formula {
        let flow = thin.cell_flow(cell, si(thin.torsion_constant.value));
        self.named(format!("Φ_{}", cell + 1), Kind::Area, flow)
    }

    /// s/(g·t).
    fn slenderness(&self, thin: &Thin, wall: usize) -> Formula {
        let s = self.wall_length(thin, wall);
        let t = self.wall_thickness(thin, wall);
        s / self.times_modulus_ratio(thin, wall, t)
    }

    fn wall_length(&self, thin: &Thin, wall: usize) -> Formula {
        self.length(format!("s_{}", wall + 1), thin.walls[wall].length)
    }

    pub(in crate::report) fn wall_thickness(&self, thin: &Thin, wall: usize) -> Formula {
        self.length(format!("t_{}", wall + 1), thin.walls[wall].thickness)
    }

    /// A wall's g, unless that is 1 or is not known.
    pub(in crate::report) fn modulus_ratio(&self, thin: &Thin, wall: usize) -> Option<Formula> {
        let ratio = thin
            .modulus_ratio(wall)
            .ok()
            .filter(|&ratio| ratio != 1.0)?;
        Some(self.number(format!("g_{}", wall + 1), ratio))
    }

    fn times_modulus_ratio(&self, thin: &Thin, wall: usize, term: Formula) -> Formula {
        match self.modulus_ratio(thin, wall) {
            Some(g) => g * term,
            None => term,
        }
    }
}
