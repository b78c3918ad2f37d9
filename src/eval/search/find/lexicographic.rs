//! Chooses the values of several `find` unknowns, by sequential lexicographic optimisation.
//!
//! From a feasible point, each unknown but the last is taken as far as it can go alone. It is then
//! stepped further for as long as the later unknowns can move to restore feasibility, and the step
//! at which they cannot is bisected.
//!
//! A feasible point stays feasible, but it may not end as the best. The stepping stops at its first
//! failure, though a further value might succeed, and restoring feasibility is a local search that
//! can fail where a feasible point exists. Both are likeliest with stock values, which a
//! `walk` searches first.

use crate::eval::search::{Errors, Search};
use std::ops::Range;

/// Rounds of restoration to reach a first feasible point, and to regain one after a step.
const FIRST_ROUNDS: usize = 6;
const ROUNDS_AFTER_A_STEP: usize = 2;
/// Each step of the bisection is a search, so it stops this many times short of the tolerance.
const RESOLUTION_FACTOR: f64 = 1e4;
/// The loosest tolerance that the resolution is taken from.
const LOOSEST_TOLERANCE: f64 = 1e-7;
/// The first step's share of the way to the next grid point, as a multiple of the resolution.
const FIRST_STEP_FACTOR: f64 = 1e3;
/// The coarsest resolution that the first step is taken from, which makes it a tenth of the way.
const COARSEST_FIRST_STEP: f64 = 1e-4;
/// To test for a runaway, an unknown gives up this multiple of the resolution...
const RELAXATION_FACTOR: f64 = 1e4;
/// ...but no more than this fraction of its value.
const MOST_RELAXATION: f64 = 1e-3;
/// A later unknown is running away if that changes its best value by a factor outside this range.
const STEADY_RATIOS: Range<f64> = 0.4..2.5;

impl Search<'_, '_> {
    /// Takes each unknown in turn as far as the later ones can make room for it.
    pub(super) fn optimise_in_order(&mut self, point: &mut [f64]) -> Result<(), Errors> {
        if self.effort.is_costly {
            self.start_at_worst_ends(point);
        }
        if !self.restore_feasibility(point, 0, FIRST_ROUNDS) {
            // A full scan of the first unknown either finds a feasible point or says why not.
            self.optimise_alone(point, 0)?;
            return Ok(());
        }

        for position in 0..point.len() - 1 {
            self.optimise_alone(point, position)?;
            if self.effort.is_costly && self.is_last_spent(point, position) {
                break;
            }
            self.trade_against_later(point, position)?;
        }
        Ok(())
    }

    /// Starts with the later unknowns at the worst ends of their ranges, if the first can pass
    /// there. That is often where they end, and the trade that would take them there is a search at
    /// every step.
    fn start_at_worst_ends(&mut self, point: &mut [f64]) {
        let mut start = point.to_vec();
        for (later, value) in start.iter_mut().enumerate().skip(1) {
            if let Some(worst) = self.worst_end(point, later) {
                *value = worst;
            }
        }

        if let Ok(boundary) = self.quick_scan(&start, 0)
            && !self.axis_at(0).is_unbounded_at(boundary.inside.x)
        {
            start[0] = boundary.inside.x;
            point.copy_from_slice(&start);
        }
    }

    /// The value furthest from an unknown's goal, if the file gives it ends.
    fn worst_end(&self, point: &[f64], position: usize) -> Option<f64> {
        if self.axis_at(position).is_open_ended() {
            return None;
        }
        self.grid_best_first(point, position).last().copied()
    }

    /// Whether the one unknown after a position passes only at the worst end of its range, so that
    /// it has no room left to give.
    fn is_last_spent(&mut self, point: &[f64], position: usize) -> bool {
        let last = point.len() - 1;
        if position + 1 != last || self.worst_end(point, last) != Some(point[last]) {
            return false;
        }
        let best = self.quick_scan(point, last);
        best.is_ok_and(|boundary| boundary.inside.x == point[last])
    }

    /// Improves an unknown that can go no further alone, at the cost of the later ones.
    fn trade_against_later(&mut self, point: &mut [f64], position: usize) -> Result<(), Errors> {
        let axis = self.axis_at(position);
        let best_alone = point[position];
        let resolution = self.trade_resolution();

        let Some(mut infeasible) = self.advance_until_infeasible(point, position, resolution)
        else {
            return Ok(());
        };
        if axis.is_continuous() && point[position] == best_alone {
            // Even the small first step failed, so the later unknowns are no help.
            return Ok(());
        }

        while let Some(value) = axis.midpoint(point[position], infeasible, resolution) {
            if !self.try_advance(point, position, value) {
                infeasible = value;
            }
        }

        if axis.is_continuous() {
            self.refuse_runaway(point, position)?;
        }
        Ok(())
    }

    /// The relative accuracy of an unknown that later ones make room for.
    fn trade_resolution(&self) -> f64 {
        RESOLUTION_FACTOR * self.effort.tolerance.min(LOOSEST_TOLERANCE)
    }

    /// Refuses a point at which a later unknown runs away for the sake of any continuous one.
    pub(super) fn refuse_runaways(&mut self, point: &[f64]) -> Result<(), Errors> {
        for position in 0..point.len() {
            if self.axis_at(position).is_continuous() {
                self.refuse_runaway(point, position)?;
            }
        }
        Ok(())
    }

    /// Steps an unknown through ever better grid values. Gives the first that cannot be made
    /// feasible, or nothing if it reaches the end of its axis.
    fn advance_until_infeasible(
        &mut self,
        point: &mut [f64],
        position: usize,
        resolution: f64,
    ) -> Option<f64> {
        let start = point[position];
        let direction = self.direction(position);
        let mut steps = self.grid_best_first(point, position);
        steps.retain(|value| (value - start) * direction > 0.0);
        steps.reverse();

        // A small first step shows at once when the later unknowns are no help.
        if self.axis_at(position).is_continuous()
            && let Some(&nearest) = steps.first()
        {
            let small = (nearest - start) * FIRST_STEP_FACTOR * resolution.min(COARSEST_FIRST_STEP);
            steps.insert(0, start + small);
        }

        steps
            .into_iter()
            .find(|&value| !self.try_advance(point, position, value))
    }

    /// Gives an unknown a value, if the later unknowns can move so that every check passes.
    /// Otherwise it leaves the point as it was. Says which.
    fn try_advance(&mut self, point: &mut [f64], position: usize, value: f64) -> bool {
        let mut moved = point.to_vec();
        moved[position] = value;

        let is_feasible = self.restore_feasibility(&mut moved, position + 1, ROUNDS_AFTER_A_STEP);
        if is_feasible {
            point.copy_from_slice(&moved);
        }
        is_feasible
    }

    /// Refuses an optimum that is approached but never reached: a tube's wall, say, can always be a
    /// little thinner if its diameter grows without limit. The sign of it is that giving up a tiny
    /// part of one unknown changes the best value of a later one by a large factor.
    fn refuse_runaway(&mut self, point: &[f64], position: usize) -> Result<(), Errors> {
        let relaxation = (RELAXATION_FACTOR * self.trade_resolution()).min(MOST_RELAXATION);
        let mut relaxed = point.to_vec();
        relaxed[position] *= 1.0 - self.direction(position) * point[position].signum() * relaxation;

        for later in position + 1..point.len() {
            if !self.axis_at(later).is_open_ended() {
                continue;
            }

            let at_point = self.quick_scan(point, later);
            let when_relaxed = self.quick_scan(&relaxed, later);
            let (Ok(at_point), Ok(when_relaxed)) = (at_point, when_relaxed) else {
                continue;
            };

            let ratio = at_point.inside.x / when_relaxed.inside.x;
            if !STEADY_RATIOS.contains(&ratio) {
                return Err(self.runaway(position, later));
            }
        }
        Ok(())
    }
}
