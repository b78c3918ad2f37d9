//! Drives several residuals to zero together, by the damped Gauss-Newton method.
//!
//! Each iteration estimates the Jacobian by finite differences, takes the shortest least-squares
//! step, and halves it until the sum of squares falls. Steps are taken in each axis's scaled
//! coordinate, and are cut off at its bounds.
//!
//! The sum of squares never rises, and near a simple root of smooth residuals it falls quickly. The
//! method is local: it can stop at a minimum that is no root, so the caller must test the result.

use super::axis::Axis;
use super::svd::{Svd, dot};

const MOST_ITERATIONS: usize = 80;
/// The longest step, in an axis's coordinate: a factor of about 20.
const LONGEST_STEP: f64 = 3.0;
/// How many lengths of a step the line search tries, each half the last.
const LINE_SEARCH_TRIES: i32 = 16;
/// A step is slow if it leaves more than this fraction of the sum of squares.
const SLOW_PROGRESS: f64 = 0.99;
const MOST_SLOW_STEPS: usize = 8;
/// The finite difference, as a multiple of the square root of the noise, at which the errors from
/// noise and from curvature are of like size.
const DIFFERENCE_STEP: f64 = 0.03;
/// The Jacobian is singular if a singular value is at most this fraction of the largest.
const RANK_CUTOFF: f64 = 1e-7;
/// A step ignores the directions whose singular values are at most this fraction of the largest.
const STEP_CUTOFF: f64 = 1e-9;
/// An inequality aims this fraction of the noise below zero, so that it ends on the passing side.
const OVERSHOOT: f64 = 0.1;

/// What the residuals should be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// They are equations.
    Zero,
    /// They are inequalities, so a negative residual is as good as zero.
    AtMostZero,
}

/// A least-squares problem in the unknowns of some continuous axes.
pub(super) struct GaussNewton<'a, F> {
    pub axes: &'a [&'a Axis],
    pub target: Target,
    /// The relative error of the residuals.
    pub noise: f64,
    /// The residuals at a point, or nothing where the model is impossible.
    pub residuals: F,
}

/// Where the iteration stopped.
pub(super) struct Descent {
    pub point: Vec<f64>,
    /// Whether the last Jacobian had full rank. If not, an unknown has no effect or a residual
    /// follows from the others.
    pub has_full_rank: bool,
}

/// A point and its residuals.
struct Iterate {
    point: Vec<f64>,
    residuals: Vec<f64>,
}

impl<F: FnMut(&[f64]) -> Option<Vec<f64>>> GaussNewton<'_, F> {
    /// Goes from a point as near to the target as it can.
    pub fn descend_from(&mut self, start: Vec<f64>) -> Descent {
        let Some(mut current) = self.evaluate(start.clone()) else {
            return Descent {
                point: start,
                has_full_rank: false,
            };
        };

        let mut has_full_rank = false;
        let mut slow_steps = 0;
        for _ in 0..MOST_ITERATIONS {
            let active: Vec<usize> = (0..current.residuals.len())
                .filter(|&row| self.is_active(current.residuals[row]))
                .collect();
            if active.is_empty() {
                break;
            }

            let Some(jacobian) = Svd::of_columns(self.jacobian(&current, &active)) else {
                break;
            };
            has_full_rank = jacobian.has_full_rank(RANK_CUTOFF);
            let step = jacobian.least_squares(&self.wanted_change(&current, &active), STEP_CUTOFF);

            let Some(next) = self.line_search(&current, &step) else {
                break;
            };
            if self.sum_of_squares(&next) > SLOW_PROGRESS * self.sum_of_squares(&current) {
                slow_steps += 1;
            }
            current = next;
            if slow_steps > MOST_SLOW_STEPS {
                break;
            }
        }

        Descent {
            point: current.point,
            has_full_rank,
        }
    }

    fn evaluate(&mut self, point: Vec<f64>) -> Option<Iterate> {
        let residuals = (self.residuals)(&point)?;
        Some(Iterate { point, residuals })
    }

    /// An equation is always active, and an inequality only while it fails.
    fn is_active(&self, residual: f64) -> bool {
        self.target == Target::Zero || residual > 0.0
    }

    fn sum_of_squares(&self, iterate: &Iterate) -> f64 {
        let residuals = iterate.residuals.iter();
        let active = residuals.filter(|&&residual| self.is_active(residual));
        active.map(|residual| residual * residual).sum()
    }

    /// The change in each active residual that would meet the target.
    fn wanted_change(&self, current: &Iterate, active: &[usize]) -> Vec<f64> {
        let overshoot = match self.target {
            Target::Zero => 0.0,
            Target::AtMostZero => OVERSHOOT * self.noise,
        };
        active
            .iter()
            .map(|&row| -current.residuals[row] - overshoot)
            .collect()
    }

    /// The Jacobian of the active residuals, by columns. An unknown that cannot move has a column
    /// of zeros, so that the step leaves it where it is.
    fn jacobian(&mut self, current: &Iterate, active: &[usize]) -> Vec<Vec<f64>> {
        let mut columns = Vec::with_capacity(self.axes.len());
        for column in 0..self.axes.len() {
            let slopes = self
                .slopes(current, active, column)
                .filter(|slopes| !self.is_held_at_bound(current, active, column, slopes));
            columns.push(slopes.unwrap_or_else(|| vec![0.0; active.len()]));
        }
        columns
    }

    /// The derivatives of the active residuals with respect to one unknown: by a forward
    /// difference, or by a backward one where a bound or an impossible model is in the way.
    fn slopes(&mut self, current: &Iterate, active: &[usize], column: usize) -> Option<Vec<f64>> {
        let axis = self.axes[column];
        let value = current.point[column];

        for difference in [DIFFERENCE_STEP, -DIFFERENCE_STEP] {
            let mut point = current.point.clone();
            point[column] = axis.moved_by(value, difference * self.noise.sqrt());
            let step = axis.coordinate(point[column]) - axis.coordinate(value);
            if step != 0.0
                && let Some(moved) = self.evaluate(point)
            {
                let slope = |&row: &usize| (moved.residuals[row] - current.residuals[row]) / step;
                return Some(active.iter().map(slope).collect());
            }
        }
        None
    }

    /// Whether an unknown is at a bound, and the failing inequalities would push it further out.
    fn is_held_at_bound(
        &self,
        current: &Iterate,
        active: &[usize],
        column: usize,
        slopes: &[f64],
    ) -> bool {
        if self.target == Target::Zero {
            return false;
        }

        let residuals: Vec<f64> = active.iter().map(|&row| current.residuals[row]).collect();
        let gradient = dot(&residuals, slopes);
        let bounds = self.axes[column].bounds();
        let downhill_bound = if gradient < 0.0 {
            bounds.high
        } else {
            bounds.low
        };
        current.point[column] == downhill_bound
    }

    /// A backtracking line search: the first of ever shorter parts of a step that lowers the sum of
    /// squares.
    fn line_search(&mut self, current: &Iterate, step: &[f64]) -> Option<Iterate> {
        let longest = step.iter().map(|change| change.abs()).fold(0.0, f64::max);
        let first_fraction = (LONGEST_STEP / longest).min(1.0);

        for halvings in 0..LINE_SEARCH_TRIES {
            let fraction = first_fraction * 0.5f64.powi(halvings);
            let point: Vec<f64> = (0..step.len())
                .map(|index| {
                    self.axes[index].moved_by(current.point[index], fraction * step[index])
                })
                .collect();
            if point != current.point
                && let Some(next) = self.evaluate(point)
                && self.sum_of_squares(&next) < self.sum_of_squares(current)
            {
                return Some(next);
            }
        }
        None
    }
}
