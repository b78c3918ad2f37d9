//! `solve`: the least root of one equation, or of several.

mod errors;
mod multistart;
mod single;

use super::plan::System;
use super::scan::OPPOSITE_SIGNS;
use super::trial::Trial;
use super::{Errors, Search};
use crate::eval::Value;

/// How far each unknown is moved from a root, as a fraction of its value, to see the sides part.
const NEARBY: f64 = 0.01;
/// Sides that part by less than this fraction of their size have not parted, but for rounding.
const LEAST_PARTING: f64 = 1e-12;
/// At a root the gap between the sides is at most this fraction of the gap nearby.
const ROOT_GAP_RATIO: f64 = 0.3;
/// At a root the sides agree to this many times the noise.
const NOISE_ALLOWANCE: f64 = 10.0;
/// A ratio of sides is held below this, so that its logarithm is finite.
const LARGEST_RATIO: f64 = 1e300;

/// The values of the two sides of an equation.
#[derive(Clone, Copy)]
struct Sides {
    left: f64,
    right: f64,
}

impl Sides {
    fn difference(self) -> f64 {
        self.left - self.right
    }

    fn gap(self) -> f64 {
        self.difference().abs()
    }

    /// The size of the larger side.
    fn size(self) -> f64 {
        self.left.abs().max(self.right.abs())
    }

    fn has_zero_side(self) -> bool {
        self.left * self.right == 0.0
    }

    /// How far the equation is from holding, with the sign of `left - right`. It is the logarithm
    /// of the sides' ratio where there is one, so that a power law is a straight line at any scale.
    fn residual(self) -> f64 {
        let Self { left, right } = self;
        if left == right {
            return 0.0;
        }

        let magnitude = if left == 0.0 || right == 0.0 {
            self.gap().ln_1p()
        } else if (left > 0.0) == (right > 0.0) {
            // The logarithms of two close values can round to the same number.
            let log_ratio = left.abs().ln() - right.abs().ln();
            log_ratio.abs().max(self.gap() / self.size())
        } else {
            OPPOSITE_SIGNS + 1.0 + (left / right).abs().min(LARGEST_RATIO).ln_1p()
        };
        magnitude.copysign(self.difference())
    }

    /// Whether the sides meet to a relative `accuracy`, and are clearly further apart nearby.
    fn meet(self, gap_nearby: f64, accuracy: f64) -> bool {
        let part_nearby =
            gap_nearby > LEAST_PARTING * self.size() && self.gap() <= ROOT_GAP_RATIO * gap_nearby;
        let agree = self.gap() <= accuracy * self.size();

        // Nothing agrees with zero to a relative accuracy, so the slope gives the scale instead.
        let agree_with_zero =
            self.has_zero_side() && self.gap() <= accuracy / NEARBY * gap_nearby.min(f64::MAX);
        part_nearby && (agree || agree_with_zero)
    }
}

impl Search<'_, '_> {
    /// Binds the unknowns of each of the group's systems, in turn, to its least root.
    pub(super) fn solve_systems(&mut self) -> Result<(), Errors> {
        for system in &self.group.systems {
            let root = match system.unknowns[..] {
                [unknown] => vec![self.solve_single(system, unknown)?],
                _ => self.solve_simultaneous(system)?,
            };
            self.bind(&system.unknowns, &root);
        }
        Ok(())
    }

    /// The sides of each equation at a point, which has a value for each of the system's unknowns.
    /// Fails with the trial if it is impossible.
    fn sides_at(&mut self, system: &System, point: &[f64]) -> Result<Vec<Sides>, Trial> {
        self.bind(&system.unknowns, point);
        self.evaluate_without_checks(&system.nodes)?;

        let mut sides = Vec::with_capacity(system.equations.len());
        for equation in &system.equations {
            let Value::Sides([left, right]) = self.scope.values[equation.0] else {
                return Err(Trial::UNDEFINED);
            };
            sides.push(Sides { left, right });
        }
        Ok(sides)
    }

    /// Whether the sides of every equation meet at a point, and part again nearby. That rules out a
    /// pole, a jump, and sides that only draw together as an unknown grows without end.
    fn is_root(&mut self, system: &System, point: &[f64]) -> bool {
        let mut values = system.unknowns.iter().zip(point);
        if values.any(|(&unknown, &value)| self.axis(unknown).is_unbounded_at(value)) {
            return false;
        }
        let Ok(sides) = self.sides_at(system, point) else {
            return false;
        };

        let gaps_nearby = self.widest_gaps_near(system, point);
        let accuracy = NOISE_ALLOWANCE * self.effort.noise;
        let mut equations = sides.iter().zip(gaps_nearby);
        equations.all(|(sides, gap_nearby)| sides.meet(gap_nearby, accuracy))
    }

    /// For each equation, the widest gap between its sides as each unknown is moved a little.
    fn widest_gaps_near(&mut self, system: &System, point: &[f64]) -> Vec<f64> {
        let mut widest = vec![0.0f64; system.equations.len()];
        for (position, &unknown) in system.unknowns.iter().enumerate() {
            let axis = self.axis(unknown);
            for change in [-NEARBY, NEARBY] {
                let mut moved = point.to_vec();
                moved[position] = if point[position] == 0.0 {
                    axis.at_coordinate(change)
                } else {
                    axis.snap(point[position] * (1.0 + change))
                };

                let sides_there = self.sides_at(system, &moved).unwrap_or_default();
                for (gap, sides) in widest.iter_mut().zip(sides_there) {
                    *gap = gap.max(sides.gap());
                }
            }
        }
        widest
    }
}
