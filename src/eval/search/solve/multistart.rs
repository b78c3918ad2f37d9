//! A root of several equations, by the Gauss-Newton method from many random starts.
//!
//! The root returned has been tested, and is the least of those found. A lesser one is missed if no
//! start leads to it, and failure does not prove that there is none. The starts are seeded, so a
//! file always gives the same answer.

use super::Sides;
use crate::eval::search::axis::{Axis, COARSE};
use crate::eval::search::newton::{GaussNewton, Target};
use crate::eval::search::plan::System;
use crate::eval::search::{Errors, Search};
use fastrand::Rng;

/// Starts drawn, including those at which the model is impossible.
const MOST_STARTS: usize = 600;
/// Descents that are enough once a root is known, in a thorough search and in a coarse one.
const ENOUGH_DESCENTS: usize = 24;
const ENOUGH_COARSE_DESCENTS: usize = 4;
/// Until a root is known, this many times as many descents are made.
const PERSISTENCE: usize = 5;
/// The spread of the starts doubles with each one, and begins again after this many.
const SPREAD_CYCLE: usize = 7;
/// The first spread, as the natural logarithm of a factor.
const FIRST_SPREAD: f64 = 0.5;
/// In every other start the unknowns keep their proportions to within this spread.
const PROPORTIONATE_SPREAD: f64 = 2.0;
/// Two roots have the same value of an unknown if they agree to this fraction.
const SAME_VALUE: f64 = 1e-6;

/// Where one descent ended.
struct Candidate {
    point: Vec<f64>,
    /// The sum of the sizes of the residuals.
    miss: f64,
    has_full_rank: bool,
}

impl Search<'_, '_> {
    /// The least root found of a system with several unknowns.
    pub(super) fn solve_simultaneous(&mut self, system: &System) -> Result<Vec<f64>, Errors> {
        self.refuse_stock_unknowns(system)?;
        let unknowns = || system.unknowns.iter().copied();
        let axes: Vec<_> = unknowns().map(|unknown| self.axis(unknown)).collect();
        let guess: Vec<_> = unknowns()
            .map(|unknown| self.initial_guess(unknown))
            .collect();
        let enough = if self.effort.per_decade > COARSE {
            ENOUGH_DESCENTS
        } else {
            ENOUGH_COARSE_DESCENTS
        };

        let mut random = Rng::with_seed(1);
        let mut least_root: Option<Vec<f64>> = None;
        let mut misses = Vec::new();
        let mut descents = 0;
        for number in 0..MOST_STARTS {
            let start = random_start(&mut random, number, &axes, &guess);
            let Some(candidate) = self.descend_to_root(system, &axes, start) else {
                continue;
            };

            let is_root = candidate.has_full_rank && self.is_root(system, &candidate.point);
            let comes_first = |least: &Vec<f64>| comes_before(&candidate.point, least);
            if !is_root {
                misses.push(candidate);
            } else if least_root.as_ref().is_none_or(comes_first) {
                least_root = Some(candidate.point);
            }

            descents += 1;
            if (least_root.is_some() && descents >= enough) || descents >= PERSISTENCE * enough {
                break;
            }
        }

        least_root.ok_or_else(|| self.explain_misses(system, &misses))
    }

    /// Makes one descent. Gives nothing if the model is impossible at its start.
    fn descend_to_root(
        &mut self,
        system: &System,
        axes: &[&Axis],
        start: Vec<f64>,
    ) -> Option<Candidate> {
        let sides_at_start = self.sides_at(system, &start).ok()?;
        let mut problem = GaussNewton {
            axes,
            target: Target::Zero,
            noise: self.effort.noise,
            residuals: |point: &[f64]| {
                let sides = self.sides_at(system, point).ok()?;
                Some(scaled_residuals(&sides, &sides_at_start))
            },
        };
        let descent = problem.descend_from(start);

        let miss = match (problem.residuals)(&descent.point) {
            Some(residuals) => residuals.iter().map(|residual| residual.abs()).sum(),
            None => f64::INFINITY,
        };
        Some(Candidate {
            point: descent.point,
            miss,
            has_full_rank: descent.has_full_rank,
        })
    }

    /// Chooses the error for a system of which no descent reached a root.
    fn explain_misses(&mut self, system: &System, misses: &[Candidate]) -> Errors {
        let Some(nearest) = misses.iter().min_by(|a, b| a.miss.total_cmp(&b.miss)) else {
            return self.never_possible(system.unknowns[0]);
        };
        if misses.iter().any(|candidate| candidate.has_full_rank) {
            self.no_common_root(system, &nearest.point)
        } else {
            self.underdetermined(system)
        }
    }
}

/// Draws a start. An unknown with a range is uniform over its scaled coordinate. The others are
/// their guesses times two random factors: one that they share, and one of their own.
fn random_start(random: &mut Rng, number: usize, axes: &[&Axis], guess: &[f64]) -> Vec<f64> {
    let spread = FIRST_SPREAD * 2f64.powi((number % SPREAD_CYCLE) as i32);
    let own_spread = if number.is_multiple_of(2) {
        spread.min(PROPORTIONATE_SPREAD)
    } else {
        spread
    };
    let shared_exponent = spread * (2.0 * random.f64() - 1.0);

    let mut start = Vec::with_capacity(axes.len());
    for (axis, guess) in axes.iter().zip(guess) {
        if axis.range.is_some() {
            let bounds = axis.coordinate_bounds();
            start.push(axis.at_coordinate(bounds.low + bounds.width() * random.f64()));
        } else {
            let own_exponent = own_spread * (2.0 * random.f64() - 1.0);
            start.push(axis.snap(guess * (shared_exponent + own_exponent).exp()));
        }
    }
    start
}

/// The residual of each equation. One with a side of zero has no ratio, and no scale but the gap
/// that it starts with, so its difference is divided by that.
fn scaled_residuals(sides: &[Sides], sides_at_start: &[Sides]) -> Vec<f64> {
    let scaled = |(sides, at_start): (&Sides, &Sides)| {
        if !sides.has_zero_side() {
            sides.residual()
        } else if at_start.has_zero_side() && at_start.gap() > 0.0 {
            sides.difference() / at_start.gap()
        } else {
            sides.difference()
        }
    };
    sides.iter().zip(sides_at_start).map(scaled).collect()
}

/// Whether one root is less than another, by the first unknown in which they really differ.
fn comes_before(root: &[f64], other: &[f64]) -> bool {
    for (a, b) in root.iter().zip(other) {
        if (a - b).abs() > SAME_VALUE * a.abs() {
            return a < b;
        }
    }
    false
}
