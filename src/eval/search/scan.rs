//! Walks along one unknown to the first value that passes.
//!
//! It follows each check's own margin. Between two failing values it looks closer only if no single
//! check fails all the way: if different checks fail at the two ends, if the failing ones dip, or if
//! the geometry is impossible for different reasons. So it finds a narrow window far from any guess.

use super::axis::Axis;
use crate::diagnostic::Code;
use crate::numeric::{bracket, minimise};
use crate::source::Span;
use itertools::Itertools;
use std::rc::Rc;

/// Closer looks in one scan; only a wildly oscillating check could use them all.
const MOST_REFINEMENTS: usize = 3000;
const MOST_COSTLY_REFINEMENTS: usize = 80;

/// In metres, or as a ratio.
const ORDINARY_SIZE: f64 = 0.03;
/// An excess of about seven times the limit, from which a costly search expects no recovery.
const HOPELESS: f64 = 2.0;
/// An excess above this says that the two sides have opposite signs.
pub(super) const OPPOSED: f64 = 1e3;

/// What a set of values for the unknowns gave.
#[derive(Clone, Debug)]
pub(super) enum Trial {
    /// How far each check is from failing; at most zero passes.
    Judged(Rc<[f64]>),
    /// The first error, and how many there were.
    Impossible(Option<(Code, Span)>, usize),
}

impl Trial {
    pub fn excesses(&self) -> Option<&[f64]> {
        if let Self::Judged(excesses) = self {
            Some(excesses)
        } else {
            None
        }
    }

    pub fn worst(&self) -> f64 {
        self.excesses().map_or(f64::INFINITY, |excesses| {
            excesses.iter().copied().fold(-1.0, f64::max)
        })
    }

    pub fn passes(&self) -> bool {
        self.worst() <= 0.0
    }

    /// The shape is possible, but past what the finite elements can resolve.
    pub fn is_unresolved(&self) -> bool {
        matches!(self, Self::Impossible(Some((Code::Accuracy, _)), _))
    }

    /// A measure of failure that falls as any one fault is mended.
    pub fn violation(&self) -> f64 {
        match self {
            Self::Judged(excesses) => excesses.iter().map(|excess| excess.max(0.0)).sum(),
            Self::Impossible(_, count) => 1e12 * (1 + count) as f64,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub x: f64,
    pub trial: Trial,
}

/// How hard to look. A finite-element trial is slow, and its last digits are noise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub per_decade: i32,
    /// The narrowest window looked for.
    pub resolution: f64,
    /// The accuracy of an answer.
    pub tolerance: f64,
    pub noise: f64,
    /// A trial may take a second, so it looks only where the checks give hope.
    pub is_costly: bool,
    /// How many times the steps are halved for a second look, if there is one.
    pub second_look: Option<u32>,
}

impl Effort {
    pub const THOROUGH: Self = Self {
        per_decade: 4,
        resolution: 1e-13,
        tolerance: 1e-15,
        noise: 1e-11,
        is_costly: false,
        second_look: Some(4),
    };
    pub const SPARING: Self = Self {
        per_decade: 1,
        resolution: 1e-10,
        tolerance: 1e-13,
        noise: 1e-8,
        is_costly: false,
        second_look: None,
    };
    pub const MESHED: Self = Self {
        per_decade: 1,
        resolution: 1e-3,
        tolerance: 1e-10,
        noise: 2e-4,
        is_costly: true,
        second_look: None,
    };
}

/// The first value accepted, and the last one before it, if there was any.
pub(super) struct Edge {
    pub inside: Sample,
    pub outside: Option<Sample>,
}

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

pub(super) struct Scan<'a, P> {
    axis: &'a Axis,
    effort: Effort,
    probe: P,
    refinements: usize,
    /// Everything tried.
    pub samples: Vec<Sample>,
}

impl<'a, P: Probe> Scan<'a, P> {
    pub fn new(axis: &'a Axis, effort: Effort, probe: P) -> Self {
        Self {
            axis,
            effort,
            probe,
            refinements: 0,
            samples: Vec::new(),
        }
    }

    pub fn sample(&mut self, x: f64) -> Sample {
        let sample = Sample {
            x,
            trial: self.probe.trial(x),
        };
        self.samples.push(sample.clone());
        sample
    }

    /// Like `first`, and then looks closely at what that passed over: the two decades before an answer,
    /// or everything if there was none. Margins that wind about can hide a window from the first look.
    pub fn first_of_all(&mut self, grid: &[f64]) -> Option<Edge> {
        let grid = if self.effort.is_costly {
            self.without_hopeless(grid)
        } else {
            grid
        };
        let edge = self.first(grid);
        let Some(halvings) = self.effort.second_look else {
            return edge;
        };
        let sense = (grid.last()? - grid.first()?).signum();
        let mut closer = match edge.as_ref().map(|edge| edge.outside.as_ref()) {
            None => grid.to_vec(),
            Some(None) => return edge,
            Some(Some(outside)) => {
                let passed = &grid[..grid.partition_point(|x| (outside.x - x) * sense > 0.0)];
                passed[passed
                    .len()
                    .saturating_sub(2 * self.effort.per_decade as usize)..]
                    .to_vec()
            }
        };
        // It stops short of the answer, so as not to find the same one again.
        let last = edge
            .as_ref()
            .and_then(|edge| edge.outside.as_ref())
            .map(|outside| outside.x);
        closer.extend(last);
        for _ in 0..halvings {
            closer = closer
                .iter()
                .copied()
                .interleave(
                    closer
                        .windows(2)
                        .map(|ends| self.axis.between(ends[0], ends[1], 1e-3).unwrap_or(ends[0])),
                )
                .dedup()
                .collect();
        }
        closer.truncate(closer.len() - usize::from(last.is_some()));
        self.refinements = 0;
        self.first(&closer).or(edge)
    }

    /// Drops the values that come before one that fails badly, and worse than its neighbour, working back
    /// from an ordinary size. They are the slenderest shapes, and the slowest to mesh.
    fn without_hopeless<'g>(&mut self, grid: &'g [f64]) -> &'g [f64] {
        let oddness = |at: &usize| (grid[*at].abs() / ORDINARY_SIZE).ln().abs();
        let ordinary = (0..grid.len())
            .min_by(|a, b| oddness(a).total_cmp(&oddness(b)))
            .unwrap_or_default();
        let mut after = f64::INFINITY;
        for at in (0..grid.len().min(ordinary + 1)).rev() {
            let worst = self.probe.trial(grid[at]).worst();
            if worst.is_finite() && worst > HOPELESS.max(after) {
                return &grid[at..];
            }
            after = worst;
        }
        grid
    }

    /// Goes through the values in the order given.
    pub fn first(&mut self, grid: &[f64]) -> Option<Edge> {
        let mut grid = grid.iter().copied();
        let (mut before, mut a) = (None, self.sample(grid.next()?));
        if a.trial.passes() && self.probe.accepts(&a) {
            return Some(Edge {
                inside: a,
                outside: None,
            });
        }
        let mut coming = grid.next().map(|x| self.sample(x));
        while let Some(b) = coming.take() {
            let clears =
                blockers(&a, &b).is_some_and(|mut both| both.next().is_none()) || b.trial.passes();
            if let Some(edge) = clears.then(|| self.edge(&a, &b)).flatten() {
                return Some(edge);
            }
            coming = grid.next().map(|x| self.sample(x));
            if let Some(edge) = (!clears)
                .then(|| self.explore(before.as_ref(), &a, &b, coming.as_ref()))
                .flatten()
            {
                return Some(edge);
            }
            before = Some(std::mem::replace(&mut a, b));
        }
        None
    }

    fn explore(
        &mut self,
        before: Option<&Sample>,
        a: &Sample,
        b: &Sample,
        after: Option<&Sample>,
    ) -> Option<Edge> {
        let noise = self.effort.noise;
        let falls_toward = |outer: Option<&Sample>, inner: &Sample, check: usize| match (
            outer.and_then(|outer| outer.trial.excesses()),
            inner.trial.excesses(),
        ) {
            (Some(outer), Some(inner)) => {
                outer[check] > inner[check] + noise * inner[check].min(1.0)
            }
            _ => true,
        };
        let improves = |outer: Option<&Sample>, inner: &Sample| {
            !self.effort.is_costly || failing(inner).all(|check| falls_toward(outer, inner, check))
        };
        let is_promising = match (&a.trial, &b.trial) {
            _ if b.trial.passes() => return self.edge(a, b),
            _ if self.effort.is_costly && (a.trial.is_unresolved() || b.trial.is_unresolved()) => {
                false
            }
            (Trial::Impossible(first, _), Trial::Impossible(second, _)) => first != second,
            (Trial::Impossible(..), _) => improves(after, b),
            (_, Trial::Impossible(..)) => improves(before, a),
            _ if blockers(a, b)?.next().is_none() => return self.edge(a, b),
            _ if self.effort.is_costly && a.trial.worst().min(b.trial.worst()) > 2.0 * HOPELESS => {
                false
            }
            // A side of an equation has changed its sign, perhaps at a pole, beside which a root can hide.
            (Trial::Judged(at_a), Trial::Judged(at_b))
                if blockers(a, b)?
                    .all(|check| (at_a[check] > OPPOSED) != (at_b[check] > OPPOSED)) =>
            {
                true
            }
            (Trial::Judged(at_a), Trial::Judged(at_b)) => {
                let is_flat = |check: usize| {
                    (at_a[check] - at_b[check]).abs() <= noise * at_a[check].min(1.0)
                        && (before.is_none() || after.is_none())
                };
                blockers(a, b)?.all(|check| {
                    falls_toward(before, a, check)
                        && falls_toward(after, b, check)
                        && !is_flat(check)
                })
            }
        };
        self.refinements += usize::from(is_promising);
        if !is_promising
            || self.refinements
                > if self.effort.is_costly {
                    MOST_COSTLY_REFINEMENTS
                } else {
                    MOST_REFINEMENTS
                }
        {
            return None;
        }
        let Some(middle) = self.axis.between(a.x, b.x, self.effort.resolution) else {
            return self.bottom(
                [before.unwrap_or(a), after.unwrap_or(b)],
                if a.trial.worst() < b.trial.worst() {
                    a
                } else {
                    b
                },
            );
        };
        let middle = self.sample(middle);
        self.explore(before, a, &middle, Some(b))
            .or_else(|| self.explore(Some(a), &middle, b, after))
    }

    /// The bottom of a dip may touch an equation's root without crossing it.
    fn bottom(&mut self, sides: [&Sample; 2], lowest: &Sample) -> Option<Edge> {
        if !self.axis.is_continuous() || !self.probe.accepts(lowest) {
            return None;
        }
        let tolerance = self.effort.tolerance;
        let (x, _) = minimise(
            |x| self.probe.trial(x).worst(),
            (sides[0].x, sides[1].x),
            (lowest.x, lowest.trial.worst()),
            tolerance,
            0.0,
        );
        Some(Edge {
            inside: self.sample(x),
            outside: None,
        })
    }

    /// Finds where the checks that pass at `b` begin to.
    fn edge(&mut self, a: &Sample, b: &Sample) -> Option<Edge> {
        let watched = b.trial.excesses()?;
        let worst = |sample: &Sample| {
            sample.trial.excesses().map_or(f64::INFINITY, |all| {
                all.iter()
                    .zip(watched)
                    .filter(|(_, at_b)| **at_b <= 0.0)
                    .fold(-1e3, |most, (excess, _)| excess.max(most))
            })
        };
        if worst(a) <= 0.0 {
            return None;
        }
        let (mut inside, mut outside) = (b.clone(), a.clone());
        let (axis, tolerance, is_costly) =
            (self.axis, self.effort.tolerance, self.effort.is_costly);
        let mut narrow = |x: f64, inside: &mut Sample, outside: &mut Sample| {
            let sample = self.sample(x);
            let value = worst(&sample);
            *(if value <= 0.0 { inside } else { outside }) = sample;
            value
        };
        // Halving first where the values are stock, or far apart in size.
        while let Some(x) = axis
            .between(
                inside.x,
                outside.x,
                if axis.is_continuous() { 0.9 } else { 0.0 },
            )
            .filter(|_| inside.x * outside.x > 0.0 || !axis.is_continuous())
        {
            narrow(x, &mut inside, &mut outside);
            // The end of the budget is no answer, and its largest meshes are not worth the time.
            if is_costly
                && outside.trial.is_unresolved()
                && (0.25..4.0).contains(&(inside.x / outside.x))
            {
                break;
            }
        }
        if axis.is_continuous() && !(is_costly && outside.trial.is_unresolved()) {
            let ends = [&inside, &outside].map(|end| (end.x, worst(end)));
            bracket(
                |x| narrow(x, &mut inside, &mut outside),
                ends[0],
                ends[1],
                tolerance,
            );
        }
        self.probe.accepts(&inside).then_some(Edge {
            inside,
            outside: Some(outside),
        })
    }
}

fn failing(sample: &Sample) -> impl Iterator<Item = usize> {
    sample
        .trial
        .excesses()
        .into_iter()
        .flatten()
        .enumerate()
        .filter(|(_, excess)| **excess > 0.0)
        .map(|(check, _)| check)
}

/// The checks that fail at both values, if both could be judged.
fn blockers<'s>(a: &'s Sample, b: &'s Sample) -> Option<impl Iterator<Item = usize> + 's> {
    let (_, at_b) = (a.trial.excesses()?, b.trial.excesses()?);
    Some(failing(a).filter(move |&check| at_b[check] > 0.0))
}
