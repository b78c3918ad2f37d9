//! Looks for a window of passing values between two that fail, by adaptive bisection.
//!
//! An interval is halved only while it shows one of these signs, so this is a heuristic:
//!
//! - the model is impossible at just one end, or for a different reason at each;
//! - every check that fails at both ends falls toward the interval from both sides;
//! - a side of an equation changes its sign.

use super::{
    Boundary, HOPELESS_EXCESS, OPPOSITE_SIGNS, Probe, Scan, failing_at_both, failures_clear,
};
use crate::eval::search::trial::{Sample, Trial};
use crate::numeric::{self, minimise};

/// Subdivisions in one pass. Only a wildly oscillating check could use them all.
const MOST_SUBDIVISIONS: usize = 3000;
const MOST_COSTLY_SUBDIVISIONS: usize = 80;
/// A check that falls toward the end of what is possible may yet dip just before it. A costly scan
/// looks for that down to this relative width.
const COSTLY_END_WIDTH: f64 = 0.3;

/// Two neighbouring samples in the order of the scan, and the samples on either side of them.
#[derive(Clone, Copy)]
pub(super) struct Interval<'s> {
    pub before: Option<&'s Sample>,
    pub start: &'s Sample,
    pub end: &'s Sample,
    pub after: Option<&'s Sample>,
}

impl<P: Probe> Scan<'_, P> {
    /// The first boundary found inside an interval.
    pub(super) fn search_within(&mut self, interval: Interval) -> Option<Boundary> {
        let Interval { start, end, .. } = interval;
        if failures_clear(start, end) {
            return self.locate_boundary(start, end);
        }
        if !self.may_hide_window(interval) {
            return None;
        }

        self.subdivisions += 1;
        if self.subdivisions > self.most_subdivisions() {
            return None;
        }

        let Some(x) = self.axis.midpoint(start.x, end.x, self.effort.resolution) else {
            return self.touching_root(interval);
        };
        let middle = self.sample(x);
        let first_half = Interval {
            end: &middle,
            after: Some(end),
            ..interval
        };
        let second_half = Interval {
            before: Some(start),
            start: &middle,
            ..interval
        };
        self.search_within(first_half)
            .or_else(|| self.search_within(second_half))
    }

    fn most_subdivisions(&self) -> usize {
        if self.effort.is_costly {
            MOST_COSTLY_SUBDIVISIONS
        } else {
            MOST_SUBDIVISIONS
        }
    }

    /// Whether an interval that is not a bracket shows a sign of passing values inside it.
    fn may_hide_window(&self, interval: Interval) -> bool {
        let Interval { start, end, .. } = interval;
        if self.effort.is_costly && (start.trial.is_unresolved() || end.trial.is_unresolved()) {
            return false;
        }

        match (&start.trial, &end.trial) {
            // A tube's wall may be too thin at one end, and too thick at the other.
            (Trial::Impossible { cause: first, .. }, Trial::Impossible { cause: second, .. }) => {
                first != second
            }
            (Trial::Impossible { .. }, Trial::Evaluated(_)) => {
                self.may_pass_beside_impossible(interval.after, end)
            }
            (Trial::Evaluated(_), Trial::Impossible { .. }) => {
                self.may_pass_beside_impossible(interval.before, start)
            }
            (Trial::Evaluated(at_start), Trial::Evaluated(at_end)) => {
                self.may_dip_to_zero(interval, at_start, at_end)
            }
        }
    }

    /// Whether to look between a failing sample and an impossible one. A costly scan does so only
    /// if the failing checks are improving in that direction.
    fn may_pass_beside_impossible(&self, neighbour: Option<&Sample>, failing: &Sample) -> bool {
        let improves = |check| self.falls_toward(neighbour, failing, check);
        !self.effort.is_costly || failing.trial.failing_checks().all(improves)
    }

    /// Whether the checks that fail at both ends of an interval might all pass between them.
    fn may_dip_to_zero(&self, interval: Interval, at_start: &[f64], at_end: &[f64]) -> bool {
        let Interval { start, end, .. } = interval;
        let least_excess = start.trial.worst_excess().min(end.trial.worst_excess());
        if self.effort.is_costly && least_excess > 2.0 * HOPELESS_EXCESS {
            return false;
        }

        // A side of an equation may change its sign at a pole, beside which a root can hide.
        let changes_sign =
            |check: usize| (at_start[check] > OPPOSITE_SIGNS) != (at_end[check] > OPPOSITE_SIGNS);
        if failing_at_both(start, end).all(changes_sign) {
            return true;
        }

        if self.effort.is_costly && only_falls_to_an_end(interval) {
            return false;
        }

        // At an end of the grid one neighbour is missing, so a level stretch would pass for a dip.
        let is_at_grid_end = interval.before.is_none() || interval.after.is_none();
        failing_at_both(start, end).all(|check| {
            let is_level =
                (at_start[check] - at_end[check]).abs() <= self.noise_in(at_start[check]);
            self.falls_toward(interval.before, start, check)
                && self.falls_toward(interval.after, end, check)
                && !(is_level && is_at_grid_end)
        })
    }

    /// Whether a check's excess falls, by more than noise, from a neighbour to a sample. With no
    /// excess to compare, it is taken to fall.
    fn falls_toward(&self, neighbour: Option<&Sample>, sample: &Sample, check: usize) -> bool {
        let at_neighbour = neighbour.and_then(|neighbour| neighbour.trial.excesses());
        let (Some(at_neighbour), Some(at_sample)) = (at_neighbour, sample.trial.excesses()) else {
            return true;
        };
        at_neighbour[check] > at_sample[check] + self.noise_in(at_sample[check])
    }

    /// The change in a positive excess that is too small to trust.
    fn noise_in(&self, excess: f64) -> f64 {
        self.effort.noise * excess.min(1.0)
    }

    /// The bottom of a dip too narrow to halve may be a double root, which an equation touches
    /// without crossing. If the probe accepts it, a golden-section search gives its last digits.
    fn touching_root(&mut self, interval: Interval) -> Option<Boundary> {
        let Interval { start, end, .. } = interval;
        let lowest = if start.trial.worst_excess() < end.trial.worst_excess() {
            start
        } else {
            end
        };
        if !self.axis.is_continuous() || !self.probe.accepts(lowest) {
            return None;
        }

        let from = interval.before.unwrap_or(start).x;
        let to = interval.after.unwrap_or(end).x;
        let bottom = minimise(
            |x| self.probe.trial(x).worst_excess(),
            (from, to),
            numeric::Sample::new(lowest.x, lowest.trial.worst_excess()),
            self.effort.tolerance,
            0.0,
        );
        Some(Boundary {
            inside: self.sample(bottom.x),
            outside: None,
        })
    }
}

/// Whether an interval is narrow, and nothing beyond its lower end shows the checks rising again.
fn only_falls_to_an_end(interval: Interval) -> bool {
    let Interval { start, end, .. } = interval;
    let beyond = if start.trial.worst_excess() < end.trial.worst_excess() {
        interval.before
    } else {
        interval.after
    };

    let is_narrow = (end.x - start.x).abs() < COSTLY_END_WIDTH * end.x.abs().max(start.x.abs());
    is_narrow && beyond.is_none_or(|sample| !sample.trial.is_possible())
}
