//! What governs an answer, and how far each other check would let it go.
//!
//! A check's limit is found by scanning on from the answer, with the other unknowns held, to where
//! that check first fails. It has none if the model becomes impossible first.

use crate::eval::Check;
use crate::eval::search::axis::{Axis, COARSE, Stock};
use crate::eval::search::scan::{Boundary, Scan};
use crate::eval::search::trial::Trial;
use crate::eval::search::{CheckLimit, Found, Governor, Search};
use rustc_hash::FxHashMap;

/// Limits are worked out for this many of the tightest checks, since each takes a scan of its own.
const CHECKS_EXPLAINED: usize = 40;
/// A model with more checks than this is slow, and has fewer of them explained.
const MANY_CHECKS: usize = 1000;
const CHECKS_EXPLAINED_OF_MANY: usize = 3;
/// A costly search looks no more than this many decades past its answer.
const COSTLY_DECADES: f64 = 2.0;
/// An unknown is a count if the model is impossible at both these multiples of its value.
const JUST_OFF_A_COUNT: [f64; 2] = [0.999, 1.001];

/// The values of one unknown from its answer onward, along which every check's limit is sought.
struct Ray<'p> {
    point: &'p [f64],
    position: usize,
    axis: Axis,
    /// The answer, and then ever better values.
    grid: Vec<f64>,
    /// The trials so far, by the bits of their value. The scans for all the checks share them.
    trials: FxHashMap<u64, Trial>,
}

impl Search<'_, '_> {
    /// Says what stops one unknown at the answer, and the limit that each tight check sets on it.
    pub(super) fn explain(&mut self, point: &[f64], position: usize, boundary: &Boundary) -> Found {
        // The trial is repeated, since other unknowns may have moved since the boundary was found.
        let outside = boundary.outside.as_ref();
        let beyond = outside.map(|outside| self.trial_with(point, position, outside.x));
        let error_beyond = self
            .latest_errors
            .first()
            .map(|error| error.message.clone());

        self.trial(point);
        let checks = self.latest_checks.clone();
        let mut tightest = tightest_checks(&checks, beyond.as_ref());
        let governor = match (&beyond, tightest.first()) {
            (Some(Trial::Impossible { .. }), _) => {
                Governor::Impossible(error_beyond.unwrap_or_default())
            }
            (Some(Trial::Evaluated(_)), Some(&check)) => Governor::Check(checks[check]),
            (Some(Trial::Evaluated(_)), None) | (None, _) => Governor::End,
        };

        // The limits are listed in the order of the checks.
        tightest.sort_unstable();
        let is_continuous = self.axis_at(position).is_continuous();
        let mut ray = self.ray_from(point, position);
        let mut limits = Vec::new();
        for check in tightest {
            let fails_just_beyond = beyond.as_ref().is_some_and(|trial| trial.fails(check));
            if is_continuous && fails_just_beyond {
                limits.push(CheckLimit {
                    check: checks[check],
                    allowed: point[position],
                });
            } else if let Some(limit) = self.limit_of(check, &mut ray) {
                limits.push(CheckLimit {
                    check: checks[check],
                    allowed: limit,
                });
            }
        }

        Found {
            unknown: self.unknown_at(position),
            governor,
            limits,
            certainty: self.certainty,
        }
    }

    fn ray_from<'p>(&mut self, point: &'p [f64], position: usize) -> Ray<'p> {
        let answer = point[position];
        let direction = self.direction(position);
        let axis = self.relaxed_axis(point, position);

        let mut grid = axis.grid(COARSE);
        grid.retain(|value| (value - answer) * direction > 0.0);
        grid.push(answer);
        grid.sort_by(|a, b| (a * direction).total_cmp(&(b * direction)));
        if self.effort.is_costly {
            grid.retain(|value| (value / answer).abs().log10().abs() <= COSTLY_DECADES);
        }

        Ray {
            point,
            position,
            axis,
            grid,
            trials: FxHashMap::default(),
        }
    }

    /// The axis on which limits are given: the unknown's continuous relaxation, so that a limit may
    /// lie between stock values or past the end of a positive range. A count, as of bolts, keeps
    /// its own axis.
    fn relaxed_axis(&mut self, point: &[f64], position: usize) -> Axis {
        let own = self.axis_at(position);
        if !own.is_continuous() && self.is_a_count(point, position) {
            return own.clone();
        }

        // An axis with no range is positive, so a range that is not must be kept.
        let range = if own.bounds().are_positive() {
            None
        } else {
            own.range
        };
        Axis {
            range,
            stock: Stock::Any,
        }
    }

    fn is_a_count(&mut self, point: &[f64], position: usize) -> bool {
        for factor in JUST_OFF_A_COUNT {
            let trial = self.trial_with(point, position, point[position] * factor);
            if trial.is_possible() {
                return false;
            }
        }
        true
    }

    /// The last value along a ray at which one check passes, if it fails somewhere.
    fn limit_of(&mut self, check: usize, ray: &mut Ray) -> Option<f64> {
        let effort = self.effort;

        // A scan seeks the first value that passes, so it is given the check's opposite. The tiny
        // term keeps an excess of exactly zero from passing both ways.
        let opposite_check = |value: f64| {
            let trial = ray
                .trials
                .entry(value.to_bits())
                .or_insert_with(|| self.trial_with(ray.point, ray.position, value));
            match trial.excesses() {
                Some(excesses) => Trial::Evaluated([f64::MIN_POSITIVE - excesses[check]].into()),
                None => Trial::UNDEFINED,
            }
        };
        let scan = Scan::new(&ray.axis, effort, opposite_check);
        let last_passing = scan.single_pass(&ray.grid).ok()?.outside?;

        if !last_passing.trial.is_possible() || ray.axis.is_unbounded_at(last_passing.x) {
            return None;
        }
        Some(last_passing.x)
    }
}

/// The numbers of the checks that are worth explaining, tightest first. They are ranked just beyond
/// the answer, or at the answer if nothing beyond could be evaluated.
fn tightest_checks(checks: &[Check], beyond: Option<&Trial>) -> Vec<usize> {
    let excess = |check: usize| match beyond.and_then(Trial::excesses) {
        Some(excesses) => excesses[check],
        None => checks[check].excess(),
    };
    let mut tightest: Vec<usize> = (0..checks.len()).collect();
    tightest.sort_by(|&a, &b| excess(b).total_cmp(&excess(a)));

    if checks.len() > MANY_CHECKS {
        tightest.truncate(CHECKS_EXPLAINED_OF_MANY);
    } else {
        tightest.truncate(CHECKS_EXPLAINED);
    }
    tightest
}
