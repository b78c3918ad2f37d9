//! What is known along one unknown's axis, and where between its samples to look next.
//!
//! Two failing samples rule out the values between them if one check fails at both and does not dip
//! between. That holds for a check which turns at most once over any three steps of the grid.

use super::Point;
use crate::eval::search::axis::{Axis, Stock};
use crate::eval::search::effort::Effort;
use crate::eval::search::trial::Trial;
use std::mem::discriminant;
use std::rc::Rc;

/// A dip is too flat to reach zero if its sides rise by less than this fraction of its excess.
const FLAT_DIP: f64 = 0.05;
/// The relative accuracy of a line's gap. It is finer than a flat dip, so that its errors do not
/// pass for dips on the line of an earlier unknown.
const GAP_ACCURACY: f64 = 0.03;
/// Dips, and the edges of what is possible, are followed down to this relative width.
const FINEST_FEATURE: f64 = 1e-7;
/// An edge is always located to this relative width, and closer if the checks improve toward it.
const ROUGH_EDGE: f64 = 0.1;
/// A check that turns more often than this along a line is erratic.
const MOST_TURNS: usize = 5;
/// A change in an excess below this is not counted as a turn.
const LEAST_TURN: f64 = 1e-3;

/// What came of giving an unknown one value, and searching those that are left.
#[derive(Clone, Debug)]
pub(super) enum Outcome {
    Passes(Point),
    /// The excess of each check that the unknowns which are left cannot change.
    Fails(Rc<[f64]>),
    /// Nothing passes. This is about the least that the worst excess can be made. It is at most
    /// zero if a value between two stock values might pass.
    Gap(f64),
    /// The trial that shows the model to be impossible.
    Impossible(Trial),
}

impl Outcome {
    pub fn point(&self) -> Option<&Point> {
        let Self::Passes(point) = self else {
            return None;
        };
        Some(point)
    }

    /// A gap stands as the excess of one check.
    fn excesses(&self) -> &[f64] {
        match self {
            Self::Fails(excesses) => excesses,
            Self::Gap(gap) => std::slice::from_ref(gap),
            Self::Passes(_) | Self::Impossible(_) => &[],
        }
    }

    fn worst_excess(&self) -> f64 {
        self.excesses().iter().copied().fold(f64::MIN, f64::max)
    }

    fn is_unresolved(&self) -> bool {
        matches!(self, Self::Impossible(trial) if trial.is_unresolved())
    }

    /// Whether the two are of one kind, so that their excesses can be compared.
    fn is_like(&self, other: &Self) -> bool {
        discriminant(self) == discriminant(other)
    }
}

/// One value of an unknown, and its outcome.
pub(super) struct Visit {
    pub value: f64,
    pub outcome: Outcome,
}

/// A value to try between the visit at `index` and the next.
pub(super) struct Split {
    pub index: usize,
    pub value: f64,
}

/// The values of one unknown that have been tried.
pub(super) struct Line<'a> {
    pub axis: &'a Axis,
    pub effort: Effort,
    /// Best first.
    pub visits: Vec<Visit>,
}

impl Line<'_> {
    fn outcome(&self, index: usize) -> Option<&Outcome> {
        self.visits.get(index).map(|visit| &visit.outcome)
    }

    /// The passing point at a visit, if there is such a visit and it passes.
    pub fn point(&self, index: usize) -> Option<&Point> {
        self.outcome(index)?.point()
    }

    /// The middle of the interval after a visit, unless it is narrower than a relative width.
    pub fn halve(&self, index: usize, resolution: f64) -> Option<Split> {
        let (start, end) = (self.visits[index].value, self.visits[index + 1].value);
        if (end - start).abs() <= resolution * start.abs().max(end.abs()) {
            return None;
        }
        let value = match &self.axis.stock {
            Stock::Among(listed) => median_between(listed, start, end)?,
            Stock::Any | Stock::Step(_) => self.axis.midpoint(start, end, resolution)?,
        };
        Some(Split { index, value })
    }

    /// Where to look between a visit and the next, if neither passes but something between may.
    pub fn split_failing(&self, index: usize) -> Option<Split> {
        let (start, end) = (self.outcome(index)?, self.outcome(index + 1)?);
        if self.effort.is_costly && (start.is_unresolved() || end.is_unresolved()) {
            return None;
        }

        let resolution =
            if let (Outcome::Impossible(first), Outcome::Impossible(second)) = (start, end) {
                // A tube's wall may be too thin at one end, and too thick at the other.
                if first.cause() == second.cause() {
                    return None;
                }
                self.finest_feature()
            } else if !start.is_like(end) {
                self.edge_resolution(index)
            } else if self.lower_bound(index) <= 0.0 {
                self.effort.resolution
            } else if self.every_failure_dips(index) {
                self.finest_feature()
            } else {
                return None;
            };
        self.halve(index, resolution)
    }

    fn finest_feature(&self) -> f64 {
        FINEST_FEATURE.max(self.effort.resolution)
    }

    /// How closely to locate the place where one kind of failure gives way to another.
    fn edge_resolution(&self, index: usize) -> f64 {
        let (start, end) = (&self.visits[index].outcome, &self.visits[index + 1].outcome);
        let start_is_open = matches!(start, Outcome::Gap(_)) || end.excesses().is_empty();
        let (beside_edge, further) = if start_is_open {
            (start, self.outcome(index.wrapping_sub(1)))
        } else {
            (end, self.outcome(index + 2))
        };

        let excess = beside_edge.worst_excess();
        let improves = further.is_none_or(|further| {
            !further.is_like(beside_edge) || further.worst_excess() > excess + self.effort.noise
        });
        if improves || excess <= 0.0 {
            self.finest_feature()
        } else {
            ROUGH_EDGE
        }
    }

    /// The least that the worst excess can be between two like visits, if no check turns there.
    fn lower_bound(&self, index: usize) -> f64 {
        let at_start = self.visits[index].outcome.excesses();
        let at_end = self.visits[index + 1].outcome.excesses();
        let least = at_start.iter().zip(at_end).map(|(a, b)| a.min(*b));
        least.fold(f64::MIN, f64::max)
    }

    /// Whether each check that fails at both ends of an interval falls toward it from both sides.
    fn every_failure_dips(&self, index: usize) -> bool {
        let (start, end) = (&self.visits[index].outcome, &self.visits[index + 1].outcome);
        let neighbour = |index| self.outcome(index).filter(|other| other.is_like(start));
        let (before, after) = (neighbour(index.wrapping_sub(1)), neighbour(index + 2));

        for (check, (&at_start, &at_end)) in start.excesses().iter().zip(end.excesses()).enumerate()
        {
            let least = at_start.min(at_end);
            if least <= 0.0 {
                continue;
            }

            let at_before = before.map(|outcome| outcome.excesses()[check]);
            let at_after = after.map(|outcome| outcome.excesses()[check]);
            let falls = |outer: Option<f64>, inner: f64| {
                outer.is_none_or(|outer| outer > inner + self.effort.noise)
            };
            let highest = at_before
                .unwrap_or(at_start)
                .max(at_after.unwrap_or(at_end));
            let is_flat = highest - least <= FLAT_DIP * least;
            if is_flat || !falls(at_before, at_start) || !falls(at_after, at_end) {
                return false;
            }
        }
        true
    }

    /// The visit that fails least. One that the later unknowns could change is preferred to one
    /// that they could not, which says nothing of the other checks.
    fn nearest_miss(&self) -> Option<&Outcome> {
        let outcomes = self.visits.iter().map(|visit| &visit.outcome);
        let by_excess = |a: &&Outcome, b: &&Outcome| a.worst_excess().total_cmp(&b.worst_excess());

        let gaps = outcomes
            .clone()
            .filter(|outcome| matches!(outcome, Outcome::Gap(_)));
        let failures = outcomes.filter(|outcome| matches!(outcome, Outcome::Fails(_)));
        gaps.min_by(by_excess)
            .or_else(|| failures.min_by(by_excess))
    }

    /// Of the intervals whose ends are both like an outcome, the one with the lowest bound.
    fn lowest_interval(&self, kind: &Outcome) -> Option<usize> {
        let is_like = |index: usize| self.visits[index].outcome.is_like(kind);
        let bounds = (0..self.visits.len() - 1)
            .filter(|&index| is_like(index) && is_like(index + 1))
            .map(|index| (index, self.lower_bound(index)));
        let (index, _) = bounds.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
        Some(index)
    }

    /// Where to look so as to know the gap of a failing line better, unless it is known well.
    pub fn split_for_gap(&self) -> Option<Split> {
        let nearest = self.nearest_miss()?;
        let index = self.lowest_interval(nearest)?;
        let excess = nearest.worst_excess();
        if excess <= 0.0 || self.lower_bound(index) >= (1.0 - GAP_ACCURACY) * excess {
            return None;
        }
        self.halve(index, self.finest_feature())
    }

    /// What a line on which nothing passes says to the line of the unknown before it.
    pub fn failure(&self) -> Outcome {
        let Some(nearest) = self.nearest_miss() else {
            let middle = self.outcome(self.visits.len() / 2).cloned();
            return middle.unwrap_or(Outcome::Impossible(Trial::UNDEFINED));
        };

        // A window that lies between two stock values may reach one of them as an earlier unknown
        // changes, so the values between count too. This is the continuous relaxation.
        let mut gap = nearest.worst_excess();
        if !self.axis.is_continuous()
            && let Some(index) = self.lowest_interval(nearest)
        {
            gap = gap.min(self.lower_bound(index));
        }
        Outcome::Gap(gap)
    }

    /// Whether some check rises and falls so often that samples say little of the values between.
    pub fn is_erratic(&self) -> bool {
        let failures: Vec<&[f64]> = self
            .visits
            .iter()
            .filter(|visit| matches!(visit.outcome, Outcome::Fails(_)))
            .map(|visit| visit.outcome.excesses())
            .collect();
        let check_count = failures.first().map_or(0, |excesses| excesses.len());
        (0..check_count).any(|check| count_turns(&failures, check) > MOST_TURNS)
    }
}

/// The middle one of the listed values that lie strictly between two.
fn median_between(listed: &[f64], start: f64, end: f64) -> Option<f64> {
    let is_between = |value: &f64| (value - start) * (end - value) > 0.0;
    let mut between: Vec<f64> = listed.iter().copied().filter(is_between).collect();
    between.sort_by(f64::total_cmp);
    between.get(between.len() / 2).copied()
}

/// How often one check's excess changes direction over some samples.
fn count_turns(samples: &[&[f64]], check: usize) -> usize {
    let mut turns = 0;
    let mut last_change = 0.0;
    for pair in samples.windows(2) {
        let change = pair[1][check] - pair[0][check];
        if change.abs() < LEAST_TURN {
            continue;
        }
        if change * last_change < 0.0 {
            turns += 1;
        }
        last_change = change;
    }
    turns
}
