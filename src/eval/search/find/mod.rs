//! `find`: takes each unknown as far toward its goal as the checks allow.
//!
//! With several unknowns this is lexicographic optimisation: the first one written matters most.
//! It has three stages. `choose` picks the point, by a `walk` over the values or by the local
//! method of `lexicographic` and `feasibility`. Then each unknown is settled on its own boundary,
//! which `validate` tests. Last, `limits` says what governs each.
//!
//! A `point` has a value for each of the group's `find` unknowns, in the order written, and a
//! `position` is an index in it. One value is better than another if it is nearer the goal: smaller
//! for `find min`, and greater for `find max`.

mod choose;
mod errors;
mod feasibility;
mod lexicographic;
mod limits;
mod validate;
mod walk;

use super::axis::Axis;
use super::scan::{Boundary, Scan};
use super::trial::{Sample, Trial};
use super::{Detail, Errors, Found, Search};
use crate::eval::checks::ROUNDING;
use crate::syntax::Goal;
use smallvec::SmallVec;

/// The fractions of its value by which an answer is moved off its boundary, in the order tried.
const BACK_OFFS: [f64; 3] = [1e-11, 1e-10, 5e-10];

impl<'s> Search<'s, '_> {
    /// Answers the group's `find` lines, and leaves the unknowns bound to the answer.
    pub(super) fn find_extremes(&mut self, detail: Detail) -> Result<Vec<Found>, Errors> {
        let mut point = self.choose_point()?;

        let mut boundaries = Vec::with_capacity(point.len());
        for position in 0..point.len() {
            let boundary = self.optimise_alone(&mut point, position)?;
            self.validate_boundary(&point, position, &boundary)?;
            self.back_off(&mut point, position, &boundary);
            boundaries.push(boundary);
        }

        let mut found = Vec::new();
        if detail == Detail::Explained {
            for (position, boundary) in boundaries.iter().enumerate() {
                found.push(self.explain(&point, position, boundary));
            }
        }

        // The unknowns keep the values of the last trial.
        self.trial(&point);
        Ok(found)
    }

    fn unknown_at(&self, position: usize) -> usize {
        self.group.finds[position]
    }

    fn axis_at(&self, position: usize) -> &'s Axis {
        self.axis(self.unknown_at(position))
    }

    fn is_maximised(&self, position: usize) -> bool {
        self.declaration(self.unknown_at(position)).goal == Some(Goal::Max)
    }

    /// The sign of a change for the better: +1 for `find max`, and -1 for `find min`.
    fn direction(&self, position: usize) -> f64 {
        if self.is_maximised(position) {
            1.0
        } else {
            -1.0
        }
    }

    /// An unknown's value, made worse by a fraction of its size.
    fn worsened(&self, point: &[f64], position: usize, fraction: f64) -> f64 {
        let value = point[position];
        value - self.direction(position) * fraction * value.abs()
    }

    /// The trial at a point with one of its values replaced.
    fn trial_with(&mut self, point: &[f64], position: usize, value: f64) -> Trial {
        let mut moved = SmallVec::<[f64; 4]>::from_slice(point);
        moved[position] = value;
        self.trial(&moved)
    }

    /// The values to try for one unknown, best first, with its present one among them.
    fn grid_best_first(&self, point: &[f64], position: usize) -> Vec<f64> {
        let present = point[position];
        let mut grid = self.axis_at(position).grid(self.effort.per_decade);
        if let Err(index) = grid.binary_search_by(|value| value.total_cmp(&present)) {
            grid.insert(index, present);
        }

        if self.is_maximised(position) {
            grid.reverse();
        }
        grid
    }

    /// The best passing value of one unknown that a single pass finds with the others held, or
    /// else every sample taken.
    fn quick_scan(&mut self, point: &[f64], position: usize) -> Result<Boundary, Vec<Sample>> {
        let grid = self.grid_best_first(point, position);
        let (axis, effort) = (self.axis_at(position), self.effort);
        let probe = |value| self.trial_with(point, position, value);
        let scan = Scan::new(axis, effort, probe);

        // A costly run is a single pass too, and skips the slowest meshes.
        if effort.is_costly {
            scan.run(&grid)
        } else {
            scan.single_pass(&grid)
        }
    }

    /// Moves one unknown to its best passing value, with the others held.
    fn optimise_alone(&mut self, point: &mut [f64], position: usize) -> Result<Boundary, Errors> {
        let grid = self.grid_best_first(point, position);
        let (axis, effort) = (self.axis_at(position), self.effort);
        let probe = |value| self.trial_with(point, position, value);
        let boundary = match Scan::new(axis, effort, probe).run(&grid) {
            Ok(boundary) => boundary,
            Err(samples) => return Err(self.no_answer(point, position, samples)),
        };
        point[position] = boundary.inside.x;

        if effort.is_costly
            && let Some(outside) = &boundary.outside
            && outside.trial.is_unresolved()
        {
            return Err(self.stopped_by_mesh(point, position, outside.x));
        }
        if axis.is_unbounded_at(point[position]) {
            return Err(self.no_bound(point, position));
        }
        Ok(boundary)
    }

    /// A check forgives a rounding error, so a continuous answer may be just over its limit. This
    /// moves it to where the governing checks hold to the last digit, and to a round number if that
    /// will do. If no value close by does, it stays.
    fn back_off(&mut self, point: &mut [f64], position: usize, boundary: &Boundary) {
        let axis = self.axis_at(position);
        let Some(outside) = &boundary.outside else {
            return;
        };
        if !axis.is_continuous() {
            return;
        }

        // A rounder number is not worth a new mesh.
        if self.effort.is_costly && passes_strictly(&boundary.inside.trial, &outside.trial) {
            return;
        }

        let value = point[position];
        let rounded = format!("{value:.10e}").parse().unwrap_or(value);
        let backed_off = BACK_OFFS.map(|fraction| self.worsened(point, position, fraction));

        for candidate in std::iter::once(rounded).chain(backed_off) {
            let candidate = axis.snap(candidate);
            let trial = self.trial_with(point, position, candidate);
            if passes_strictly(&trial, &outside.trial) {
                point[position] = candidate;
                return;
            }
        }
    }
}

/// Whether a trial passes, and the checks that fail `outside` need no allowance for rounding.
fn passes_strictly(trial: &Trial, outside: &Trial) -> bool {
    let Some(excesses) = trial.excesses() else {
        return false;
    };
    let mut governing = outside.failing_checks();
    trial.passes() && governing.all(|check| excesses[check] <= -ROUNDING)
}
