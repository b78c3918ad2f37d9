//! Finds the first value of one unknown that passes, by a grid search with adaptive bisection.
//!
//! The scan walks a grid in the order given, and follows each check's own excess. Where the failing
//! checks clear between two points, `boundary` narrows the bracket. Where they do not, `subdivide`
//! looks between the points if there is a sign of a window of passing values. So it finds a narrow
//! window far from any guess.
//!
//! The value returned has been tried and accepted. An earlier window is missed if it lies between
//! two points and gives none of the signs, or is narrower than the effort's resolution.

mod boundary;
mod subdivide;

use super::axis::Axis;
use super::effort::Effort;
use super::trial::{Sample, Trial};
use subdivide::Interval;

/// In metres, or as a ratio.
const ORDINARY_SIZE: f64 = 0.03;
/// The excess of a check at about seven times its limit. A costly scan does not go on from there
/// in a direction in which it is getting worse.
const HOPELESS_EXCESS: f64 = 2.0;
/// How many decades before an answer the second pass covers.
const SECOND_PASS_DECADES: usize = 2;
/// The second pass does not halve a step whose relative width is below this.
const SECOND_PASS_RESOLUTION: f64 = 1e-3;

/// An excess above this says that the two sides of an equation have opposite signs.
pub(super) const OPPOSITE_SIGNS: f64 = 1e3;

/// Where the passing values begin.
pub(super) struct Boundary {
    /// The first value accepted.
    pub inside: Sample,
    /// The failing value just before it. There is none if the grid starts with a passing value, or
    /// if the value is a root that is touched and not crossed.
    pub outside: Option<Sample>,
}

/// The function that a scan explores. A closure from a value to its trial is one.
pub(super) trait Probe {
    fn trial(&mut self, x: f64) -> Trial;

    /// Whether a value at which the checks that were failing have cleared is an answer.
    fn accepts(&mut self, sample: &Sample) -> bool {
        sample.trial.passes()
    }
}

impl<F: FnMut(f64) -> Trial> Probe for F {
    fn trial(&mut self, x: f64) -> Trial {
        self(x)
    }
}

/// One search along an axis.
pub(super) struct Scan<'a, P> {
    axis: &'a Axis,
    effort: Effort,
    probe: P,
    /// How many intervals this pass has chosen to subdivide.
    subdivisions: usize,
    /// Every sample taken. If none is accepted they are handed back, to show the nearest miss.
    samples: Vec<Sample>,
}

impl<'a, P: Probe> Scan<'a, P> {
    pub fn new(axis: &'a Axis, effort: Effort, probe: P) -> Self {
        Self {
            axis,
            effort,
            probe,
            subdivisions: 0,
            samples: Vec::new(),
        }
    }

    /// The first boundary that one pass over the grid finds, or else every sample taken.
    pub fn single_pass(mut self, grid: &[f64]) -> Result<Boundary, Vec<Sample>> {
        self.walk(grid).ok_or(self.samples)
    }

    /// Like [`Self::single_pass`], with what the effort adds. A costly scan first skips the
    /// hopeless start of the grid. A thorough one makes a second, finer pass, since excesses that
    /// rise and fall can hide a window from the first.
    pub fn run(mut self, mut grid: &[f64]) -> Result<Boundary, Vec<Sample>> {
        if self.effort.is_costly {
            grid = self.without_hopeless_start(grid);
        }
        let boundary = self.walk(grid);

        let finer_grid = self.second_pass_grid(grid, boundary.as_ref());
        self.subdivisions = 0;
        let earlier_boundary = self.walk(&finer_grid);
        earlier_boundary.or(boundary).ok_or(self.samples)
    }

    fn sample(&mut self, x: f64) -> Sample {
        let trial = self.probe.trial(x);
        let sample = Sample { x, trial };
        self.samples.push(sample.clone());
        sample
    }

    /// Goes through the grid in the order given, as far as the first boundary.
    fn walk(&mut self, grid: &[f64]) -> Option<Boundary> {
        let mut grid = grid.iter().copied();
        let mut start = self.sample(grid.next()?);
        if start.trial.passes() && self.probe.accepts(&start) {
            return Some(Boundary {
                inside: start,
                outside: None,
            });
        }

        let mut before = None;
        let mut end = self.sample(grid.next()?);
        loop {
            // Bracketing comes first, because its success saves the trial at the next point.
            let is_bracket = failures_clear(&start, &end);
            if is_bracket && let Some(boundary) = self.locate_boundary(&start, &end) {
                return Some(boundary);
            }

            let after = grid.next().map(|x| self.sample(x));
            let interval = Interval {
                before: before.as_ref(),
                start: &start,
                end: &end,
                after: after.as_ref(),
            };
            if !is_bracket && let Some(boundary) = self.search_within(interval) {
                return Some(boundary);
            }

            before = Some(start);
            start = end;
            end = after?;
        }
    }

    /// Works back from an ordinary size to a value that fails badly, and worse than the one after
    /// it, and drops all before that. They are the slenderest shapes, and the slowest to mesh.
    fn without_hopeless_start<'g>(&mut self, grid: &'g [f64]) -> &'g [f64] {
        let distance = |index: usize| (grid[index].abs() / ORDINARY_SIZE).ln().abs();
        let by_distance = |&a: &usize, &b: &usize| distance(a).total_cmp(&distance(b));
        let Some(ordinary) = (0..grid.len()).min_by(by_distance) else {
            return grid;
        };

        let mut excess_after = f64::INFINITY;
        for index in (0..=ordinary).rev() {
            let excess = self.probe.trial(grid[index]).worst_excess();
            if excess.is_finite() && excess > HOPELESS_EXCESS {
                // An impossible value shows no trend, so one nearer is tried.
                if excess_after.is_infinite()
                    && let Some(&next) = grid.get(index + 1)
                    && let Some(x) = self
                        .axis
                        .midpoint(grid[index], next, self.effort.resolution)
                {
                    excess_after = self.probe.trial(x).worst_excess();
                }
                if excess > excess_after {
                    return &grid[index..];
                }
            }
            excess_after = excess;
        }
        grid
    }

    /// A finer grid over the decades just before a boundary, or over everything if there was none.
    /// It is empty if no second pass is called for.
    fn second_pass_grid(&self, grid: &[f64], boundary: Option<&Boundary>) -> Vec<f64> {
        let Some(halvings) = self.effort.second_pass_halvings else {
            return Vec::new();
        };
        let Some(boundary) = boundary else {
            return self.halve_steps(grid.to_vec(), halvings);
        };
        let Some(outside) = &boundary.outside else {
            return Vec::new();
        };

        let direction = (grid[grid.len() - 1] - grid[0]).signum();
        let end = grid.partition_point(|x| (outside.x - x) * direction > 0.0);
        let start = end.saturating_sub(SECOND_PASS_DECADES * self.effort.per_decade as usize);
        let mut stretch = grid[start..end].to_vec();
        stretch.push(outside.x);

        // It stops short of the boundary, so as not to find the same one again.
        let mut finer = self.halve_steps(stretch, halvings);
        finer.pop();
        finer
    }

    /// Puts a midpoint in each step of a grid that has room for one, several times over.
    fn halve_steps(&self, mut grid: Vec<f64>, halvings: u32) -> Vec<f64> {
        for _ in 0..halvings {
            let mut finer = Vec::with_capacity(2 * grid.len());
            for (index, &x) in grid.iter().enumerate() {
                finer.push(x);
                if let Some(&next) = grid.get(index + 1)
                    && let Some(middle) = self.axis.midpoint(x, next, SECOND_PASS_RESOLUTION)
                {
                    finer.push(middle);
                }
            }
            finer.dedup();
            grid = finer;
        }
        grid
    }
}

/// Whether whatever fails at `start` has cleared by `end`, so that the two bracket a boundary.
/// Other checks may have begun to fail by then.
fn failures_clear(start: &Sample, end: &Sample) -> bool {
    let are_possible = start.trial.is_possible() && end.trial.is_possible();
    end.trial.passes() || (are_possible && failing_at_both(start, end).next().is_none())
}

/// The numbers of the checks that fail at both samples.
fn failing_at_both(start: &Sample, end: &Sample) -> impl Iterator<Item = usize> {
    let failing_at_start = start.trial.failing_checks();
    failing_at_start.filter(|&check| end.trial.fails(check))
}
