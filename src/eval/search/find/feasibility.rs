//! Feasibility restoration: moves some unknowns until every check passes.
//!
//! Each round takes Gauss-Newton steps in the continuous unknowns together, and then makes a sweep
//! of coordinate descent on the total violation, which also moves the stock ones. A point called
//! feasible has been tried. But both methods are local, so they can miss one that exists, such as
//! one that needs two stock unknowns to change at once.

use crate::eval::search::Search;
use crate::eval::search::newton::{GaussNewton, Target};
use crate::eval::search::trial::Sample;

/// Violations within this fraction of the least are as good as it.
const EQUAL_VIOLATION: f64 = 1e-3;

impl Search<'_, '_> {
    /// Moves the unknowns from position `first_free` on, and says whether every check then passes.
    pub(super) fn restore_feasibility(
        &mut self,
        point: &mut [f64],
        first_free: usize,
        most_rounds: usize,
    ) -> bool {
        let mut violation = self.trial(point).violation();
        if violation == 0.0 {
            return true;
        }

        for _ in 0..most_rounds {
            let violation_before = violation;
            self.descend_together(point, first_free);
            violation = self.trial(point).violation();

            for position in first_free..point.len() {
                if violation == 0.0 {
                    break;
                }
                violation = self.minimise_violation_along(point, position);
            }

            // A lone unknown has had its whole axis scanned, so another round would add nothing.
            let is_one_free = point.len() - first_free == 1;
            if violation == 0.0 || violation >= violation_before || is_one_free {
                break;
            }
        }
        violation == 0.0
    }

    /// Moves the continuous unknowns from `first_free` on, all at once, to lessen the excesses of
    /// the failing checks.
    fn descend_together(&mut self, point: &mut [f64], first_free: usize) {
        let free: Vec<usize> = (first_free..point.len())
            .filter(|&position| self.axis_at(position).is_continuous())
            .collect();
        if free.is_empty() {
            return;
        }

        let axes: Vec<_> = free
            .iter()
            .map(|&position| self.axis_at(position))
            .collect();
        let start = free.iter().map(|&position| point[position]).collect();
        let mut problem = GaussNewton {
            axes: &axes,
            target: Target::AtMostZero,
            noise: self.effort.noise,
            residuals: |values: &[f64]| {
                assign(point, &free, values);
                self.trial(point).excesses().map(<[f64]>::to_vec)
            },
        };

        let descent = problem.descend_from(start);
        assign(point, &free, &descent.point);
    }

    /// One step of coordinate descent, which gives the violation that is left. The unknown takes
    /// its best passing value if it has one, and otherwise the nearest of those that fail least.
    fn minimise_violation_along(&mut self, point: &mut [f64], position: usize) -> f64 {
        let axis = self.axis_at(position);
        let samples = match self.quick_scan(point, position) {
            Ok(boundary) if !axis.is_unbounded_at(boundary.inside.x) => {
                point[position] = boundary.inside.x;
                return 0.0;
            }
            // The best value is of an absurd size, so the nearest passing one is wanted instead.
            Ok(_) => self.sample_whole_grid(point, position),
            Err(samples) => samples,
        };

        let violations = samples.iter().map(|sample| sample.trial.violation());
        let least = violations.fold(f64::INFINITY, f64::min);
        let distance = |sample: &Sample| axis.distance(sample.x, point[position]);
        let nearest = samples
            .iter()
            .filter(|sample| sample.trial.violation() <= least * (1.0 + EQUAL_VIOLATION))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));

        let Some(nearest) = nearest else {
            return least;
        };
        point[position] = nearest.x;
        nearest.trial.violation()
    }

    fn sample_whole_grid(&mut self, point: &[f64], position: usize) -> Vec<Sample> {
        let mut samples = Vec::new();
        for x in self.grid_best_first(point, position) {
            let trial = self.trial_with(point, position, x);
            samples.push(Sample { x, trial });
        }
        samples
    }
}

/// Puts values at some positions of a point.
fn assign(point: &mut [f64], positions: &[usize], values: &[f64]) {
    for (&position, &value) in positions.iter().zip(values) {
        point[position] = value;
    }
}
