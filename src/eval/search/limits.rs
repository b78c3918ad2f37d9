//! What governs an answer, and how far each other check would let it go.

use super::axis::{Axis, Stock};
use super::scan::{Edge, Scan, Trial};
use super::{Found, Governor, Search};
use rustc_hash::FxHashMap;

/// Limits are worked out for this many of the tightest checks, since each takes a search of its own.
const CHECKS_EXPLAINED: usize = 40;

impl Search<'_, '_> {
    pub(super) fn explain(&mut self, x: &[f64], place: usize, edge: &Edge) -> Found {
        let unknown = self.group.finds[place];
        let beyond = edge
            .outside
            .as_ref()
            .map(|outside| self.trial_with(x, place, outside.x));
        let reason = self.errors.first().map(|error| error.message.clone());
        self.trial(x);
        let checks = self.checks.clone();
        let mut tightest: Vec<_> = (0..checks.len()).collect();
        let at_edge = beyond.as_ref().and_then(Trial::excesses);
        let tightness =
            |check: usize| at_edge.map_or(checks[check].excess(), |excesses| excesses[check]);
        tightest.sort_by(|&a, &b| tightness(b).total_cmp(&tightness(a)));
        tightest.truncate(if checks.len() > 1000 {
            3
        } else {
            CHECKS_EXPLAINED
        });
        let governor = match (&beyond, tightest.first()) {
            (Some(Trial::Impossible(..)), _) => Governor::Impossible(reason.unwrap_or_default()),
            (Some(_), Some(&check)) => Governor::Check(checks[check]),
            _ => Governor::End,
        };
        tightest.sort_unstable();
        let axis = self.reach(x, place);
        let (direction, effort) = (self.direction(place), self.effort);
        let mut grid: Vec<_> = axis
            .grid(1)
            .into_iter()
            .filter(|value| (value - x[place]) * direction > 0.0)
            .chain([x[place]])
            .collect();
        grid.sort_by(|a, b| (a * direction).total_cmp(&(b * direction)));
        let mut tried = FxHashMap::default();
        let mut limit = |check: usize| {
            if self.axis(unknown).is_continuous()
                && at_edge.is_some_and(|excesses| excesses[check] > 0.0)
            {
                return Some(x[place]);
            }
            // Turned about, so that the first value to "pass" is the first at which the check fails.
            let fails = |value: f64| match tried
                .entry(value.to_bits())
                .or_insert_with(|| self.trial_with(x, place, value))
            {
                Trial::Judged(excesses) => {
                    Trial::Judged([f64::MIN_POSITIVE - excesses[check]].into())
                }
                Trial::Impossible(..) => Trial::Impossible(None, 0),
            };
            // A costly search goes no more than two decades past its answer.
            let is_near =
                |value: &&f64| !effort.is_costly || (*value / x[place]).abs().log10().abs() <= 2.0;
            let grid: Vec<_> = grid.iter().filter(is_near).copied().collect();
            let last_passing = Scan::new(&axis, effort, fails).first(&grid)?.outside?;
            (last_passing.trial.excesses().is_some() && !axis.is_unbounded_at(last_passing.x))
                .then_some(last_passing.x)
        };
        let limits = tightest
            .into_iter()
            .filter_map(|check| Some((checks[check], limit(check)?)))
            .collect();
        Found {
            unknown,
            governor,
            limits,
        }
    }

    /// The values over which limits are given: between the stock ones too, unless it is a count.
    fn reach(&mut self, x: &[f64], place: usize) -> Axis {
        let own = self.axis(self.group.finds[place]);
        let is_possible = |trial: Trial| trial.excesses().is_some();
        let is_a_count = !own.is_continuous()
            && ![0.999, 1.001]
                .iter()
                .any(|part| is_possible(self.trial_with(x, place, x[place] * part)));
        if is_a_count {
            own.clone()
        } else {
            Axis {
                range: own.range.filter(|_| own.bounds()[0] <= 0.0),
                stock: Stock::Any,
            }
        }
    }
}
