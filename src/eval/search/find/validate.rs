//! Tests that the boundary at which an unknown stopped is a true limit of the design.

use crate::diagnostic::Code;
use crate::eval::search::axis::COARSE;
use crate::eval::search::scan::Boundary;
use crate::eval::search::trial::Trial;
use crate::eval::search::wording::NO_CHANGE;
use crate::eval::search::{Errors, Search};

/// Errors which say that a design could not be worked out, and not that it cannot exist.
const NOT_DESIGN_LIMITS: [Code; 4] = [
    Code::Undetermined,
    Code::Accuracy,
    Code::Limit,
    Code::Unsupported,
];
/// A check with this excess passes by a factor of millions, and may be running off to infinity.
const SUSPECT_EXCESS: f64 = -15.0;
/// The fraction of its value by which an unknown steps back from a suspected pole.
const POLE_STEP: f64 = 1e-3;
/// At a pole the excess changes by more than this over that step: a factor of about 150.
const POLE_CHANGE: f64 = 5.0;

impl Search<'_, '_> {
    /// Refuses an answer that is set by nothing, by the limits of the program, or by a pole.
    pub(super) fn validate_boundary(
        &mut self,
        point: &[f64],
        position: usize,
        boundary: &Boundary,
    ) -> Result<(), Errors> {
        let Some(outside) = &boundary.outside else {
            if self.has_no_effect(point, position) {
                return Err(self.no_effect(self.unknown_at(position), "check"));
            }
            return Ok(());
        };

        if let Some(code) = self.trial_with(point, position, outside.x).error_code() {
            if code == Code::Overflow {
                return Err(self.no_bound(point, position));
            }
            if NOT_DESIGN_LIMITS.contains(&code) {
                return Err(std::mem::take(&mut self.latest_errors));
            }
        }

        match self.check_with_pole(point, position, &boundary.inside.trial) {
            Some(check) => Err(self.stopped_by_pole(point, position, check)),
            None => Ok(()),
        }
    }

    /// The number of a check that passes by ever more as the unknown nears its boundary, as
    /// `1/(x - a) <= 1` does from below `a`. Such a boundary is never reached.
    fn check_with_pole(&mut self, point: &[f64], position: usize, inside: &Trial) -> Option<usize> {
        let at_boundary = inside.excesses()?;
        let is_ordinary = at_boundary.iter().all(|&excess| excess > SUSPECT_EXCESS);
        if is_ordinary || !self.axis_at(position).is_continuous() {
            return None;
        }

        let stepped_back = self.worsened(point, position, POLE_STEP);
        let trial = self.trial_with(point, position, stepped_back);
        let mut pairs = at_boundary.iter().zip(trial.excesses()?);
        pairs.position(|(&here, &back)| here < back - POLE_CHANGE)
    }

    /// Whether the model is possible all along a coarse grid of one unknown, and no check changes.
    pub(super) fn has_no_effect(&mut self, point: &[f64], position: usize) -> bool {
        let axis = self.axis_at(position);
        let mut trials = Vec::new();
        for value in axis.grid(COARSE) {
            if !axis.is_unbounded_at(value) {
                trials.push(self.trial_with(point, position, value));
            }
        }

        trials.len() > 1 && trials.iter().all(|trial| are_alike(trial, &trials[0]))
    }
}

/// Whether two trials are both possible, and have the same excesses.
fn are_alike(first: &Trial, second: &Trial) -> bool {
    let (Some(first), Some(second)) = (first.excesses(), second.excesses()) else {
        return false;
    };
    let mut pairs = first.iter().zip(second);
    pairs.all(|(a, b)| (a - b).abs() < NO_CHANGE)
}
