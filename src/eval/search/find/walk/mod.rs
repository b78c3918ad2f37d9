//! The best passing point on some grids and between them, by depth-first branch and bound.
//!
//! Each unknown takes its values best first, and for each value the unknowns that are left are
//! searched in the same way. Stock unknowns are outermost, so a continuous one is always searched
//! with the stock values fixed, where its passing values do not break up into many windows.
//!
//! On grids that hold every value this is plain enumeration. On others, `line` says where between
//! two values to look, and `exclusion` spares searches that cannot succeed.

mod exclusion;
mod grids;
mod line;

use crate::eval::search::Search;
use crate::eval::search::trial::Trial;
pub(super) use grids::Grid;
use line::{Line, Outcome, Split, Visit};
use smallvec::SmallVec;

/// One line may try this many values between those of its grid, so that an endless one cannot use
/// up the whole budget.
const MOST_SPLITS: usize = 4000;
/// Continuous values tie if they differ by no more than this many times the noise.
const TIE: f64 = 4.0;

/// A value for each `find` unknown, in the order written.
pub(super) type Point = SmallVec<[f64; 4]>;

/// How far a walk can be trusted to have missed nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Coverage {
    /// It tried every combination that could be better.
    Enumerated,
    /// The values that it passed over lie between others at which the same check fails.
    Bounded,
    /// It passed over values of a check that rises and falls too often to be bounded.
    Erratic,
    /// It ran out of trials.
    CutShort,
}

/// The result of a walk.
pub(super) struct Walked {
    pub best: Option<Point>,
    pub coverage: Coverage,
}

/// Which passing point a search of some unknowns must give.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Any,
    Best,
}

/// The point with the least violation so far.
struct LeastFailing {
    point: Point,
    violation: f64,
}

struct Walk<'w, 's, 'a> {
    search: &'w mut Search<'s, 'a>,
    /// By position.
    grids: &'w [Grid],
    /// The positions from outermost to innermost. A `depth` is an index in this.
    order: Vec<usize>,
    /// The position of the first continuous unknown, or else one past the last.
    first_continuous: usize,
    /// Points that are worse than this need not be tried.
    cutoff: Option<&'w [f64]>,
    least_failing: LeastFailing,
    /// The search's work at which the walk stops.
    work_limit: u64,
    coverage: Coverage,
}

impl Search<'_, '_> {
    /// Looks for the best passing point that is no worse than `cutoff`, until the search's work
    /// reaches a limit.
    pub(super) fn walk(
        &mut self,
        grids: &[Grid],
        cutoff: Option<&[f64]>,
        work_limit: u64,
    ) -> Walked {
        let is_continuous = |position: &usize| self.axis_at(*position).is_continuous();
        let mut order: Vec<usize> = (0..grids.len()).collect();
        order.sort_by_key(is_continuous);
        let first_continuous = (0..grids.len()).find(is_continuous).unwrap_or(grids.len());

        // Enumeration takes no short cuts, so it is tried only if it can finish.
        let combinations: f64 = grids.iter().map(|grid| grid.values.len() as f64).product();
        let can_finish = combinations * (self.evaluation_work as f64) < work_limit as f64;
        let coverage = if can_finish && grids.iter().all(|grid| grid.is_whole) {
            Coverage::Enumerated
        } else {
            Coverage::Bounded
        };
        let mut point = cutoff.map_or_else(|| self.initial_point(), Point::from_slice);
        let mut walk = Walk {
            search: self,
            grids,
            order,
            first_continuous,
            cutoff,
            least_failing: LeastFailing {
                point: point.clone(),
                violation: f64::INFINITY,
            },
            work_limit,
            coverage,
        };

        let outcome = walk.search_line(0, &mut point, Wanted::Best);
        Walked {
            best: outcome.point().cloned(),
            coverage: walk.coverage,
        }
    }

    /// Whether one point is better than another, by the first unknown in which they do not tie.
    pub(super) fn is_better(&self, point: &[f64], other: &[f64]) -> bool {
        for (position, (value, other)) in point.iter().zip(other).enumerate() {
            let tie = if self.axis_at(position).is_continuous() {
                TIE * self.effort.noise * value.abs()
            } else {
                0.0
            };
            let gain = (value - other) * self.direction(position);
            if gain.abs() > tie {
                return gain > 0.0;
            }
        }
        false
    }
}

impl<'s> Walk<'_, 's, '_> {
    /// Searches the unknowns from `depth` on, with those before it held at their values in `point`.
    fn search_from(&mut self, depth: usize, point: &mut Point, wanted: Wanted) -> Outcome {
        let unknowns_left = self.order.len() - depth;
        if unknowns_left == 0 {
            return self.try_point(point);
        }

        // Values that have passed before often pass again.
        if wanted == Wanted::Any && self.least_failing.violation == 0.0 {
            for &position in &self.order[depth..] {
                point[position] = self.least_failing.point[position];
            }
            if self.search.trial(point).passes() {
                return Outcome::Passes(point.clone());
            }
        }

        // The line of a single unknown costs little more than the test that would spare it.
        if unknowns_left > 1
            && self.coverage != Coverage::Enumerated
            && let Some(excesses) = self.fixed_failures(depth, point)
        {
            return Outcome::Fails(excesses);
        }
        self.search_line(depth, point, wanted)
    }

    fn try_point(&mut self, point: &Point) -> Outcome {
        let trial = self.search.trial(point);
        let violation = trial.violation();
        if violation < self.least_failing.violation || violation == 0.0 {
            let point = point.clone();
            self.least_failing = LeastFailing { point, violation };
        }

        match trial {
            Trial::Impossible { .. } => Outcome::Impossible(trial),
            Trial::Evaluated(_) if violation == 0.0 => Outcome::Passes(point.clone()),
            Trial::Evaluated(excesses) => Outcome::Fails(excesses),
        }
    }

    /// Whether the unknown at a depth matters more than all those inside it, so that its first
    /// passing value is its best. A stock unknown that is written after a continuous one does not.
    fn is_leading(&self, depth: usize) -> bool {
        let position = self.order[depth];
        position <= self.first_continuous || self.search.axis_at(position).is_continuous()
    }

    /// Tries the values of the unknown at one depth.
    fn search_line(&mut self, depth: usize, point: &mut Point, wanted: Wanted) -> Outcome {
        let line = self.explore(depth, point, wanted);
        let is_sampled = !self.grids[self.order[depth]].is_whole;
        if is_sampled && self.coverage == Coverage::Bounded && line.is_erratic() {
            self.coverage = Coverage::Erratic;
        }

        let mut passing = line.visits.iter().filter_map(|visit| visit.outcome.point());
        let Some(mut best) = passing.next() else {
            return line.failure();
        };
        for other in passing {
            if self.search.is_better(other, best) {
                best = other;
            }
        }

        // So far the unknowns inside have only had to pass.
        if wanted == Wanted::Best && self.is_leading(depth) && depth + 1 < self.order.len() {
            point.clone_from(best);
            if let Outcome::Passes(refined) = self.search_line(depth + 1, point, Wanted::Best)
                && self.search.is_better(&refined, best)
            {
                return Outcome::Passes(refined);
            }
        }
        Outcome::Passes(best.clone())
    }

    /// Goes along one unknown's grid, and between its values wherever something better may lie.
    fn explore(&mut self, depth: usize, point: &mut Point, wanted: Wanted) -> Line<'s> {
        let position = self.order[depth];
        let ends_at_a_pass = wanted == Wanted::Any || self.is_leading(depth);
        let inner = if ends_at_a_pass {
            Wanted::Any
        } else {
            Wanted::Best
        };
        let mut grid = self.values_to_try(position, point).into_iter();
        let mut line = Line {
            axis: self.search.axis_at(position),
            effort: self.search.effort,
            visits: Vec::new(),
        };

        // All the intervals before `index` are settled.
        let mut index = 0;
        let mut splits = 0;
        let mut has_pass = false;
        loop {
            if self.search.work > self.work_limit {
                self.coverage = Coverage::CutShort;
                return line;
            }

            // An interval is judged with the help of the visit after its end.
            let needs_more = line.visits.len() < index + 3 && !(has_pass && ends_at_a_pass);
            let (place, value) = if needs_more && let Some(value) = grid.next() {
                (line.visits.len(), value)
            } else {
                let is_at_end = index + 1 >= line.visits.len();
                let split = if self.grids[position].is_whole {
                    None
                } else if !is_at_end {
                    self.split_interval(&line, index)
                } else if depth > 0 && !has_pass {
                    line.split_for_gap()
                } else {
                    None
                };

                match split {
                    Some(split) if splits < MOST_SPLITS => {
                        splits += 1;
                        // The interval before gains a new neighbour, so it is judged again.
                        index = split.index.saturating_sub(1);
                        (split.index + 1, split.value)
                    }
                    _ => {
                        if split.is_some() {
                            self.coverage = Coverage::CutShort;
                        }
                        if is_at_end {
                            return line;
                        }
                        index += 1;
                        continue;
                    }
                }
            };

            point[position] = value;
            let outcome = self.search_from(depth + 1, point, inner);
            let passes = outcome.point().is_some();
            line.visits.insert(place, Visit { value, outcome });
            if passes && wanted == Wanted::Any {
                return line;
            }
            if passes && ends_at_a_pass {
                line.visits.truncate(place + 1);
            }
            has_pass |= passes;
        }
    }

    /// An unknown's grid, as far as the cutoff if the unknowns written before it tie with that.
    fn values_to_try(&self, position: usize, point: &Point) -> Vec<f64> {
        let mut values = self.grids[position].values.clone();
        if let Some(cutoff) = self.cutoff
            && position <= self.first_continuous
            && point[..position] == cutoff[..position]
        {
            let axis = self.search.axis_at(position);
            let last = if axis.is_continuous() {
                axis.snap(
                    self.search
                        .worsened(cutoff, position, self.search.effort.noise),
                )
            } else {
                cutoff[position]
            };
            let direction = self.search.direction(position);
            values.retain(|value| (value - cutoff[position]) * direction > 0.0);
            values.push(last);
        }
        values
    }

    /// Where to look between a visit and the next, if a better point may lie there.
    fn split_interval(&self, line: &Line, index: usize) -> Option<Split> {
        let resolution = if line.axis.is_continuous() {
            self.search.effort.noise
        } else {
            0.0
        };

        match (line.point(index), line.point(index + 1)) {
            (None, None) => line.split_failing(index),
            (Some(_), None) | (None, Some(_)) => line.halve(index, resolution),
            (Some(start), Some(end)) => {
                // The best of all lies beside a point that is better than both its neighbours.
                let is_beaten = |point: &Point, neighbour: usize| {
                    let other = line.point(neighbour);
                    other.is_some_and(|other| self.search.is_better(other, point))
                };
                if is_beaten(start, index.wrapping_sub(1)) || is_beaten(end, index + 2) {
                    return None;
                }
                line.halve(index, resolution)
            }
        }
    }
}
