//! `find`: pushes each unknown as far as the checks allow, the first-written furthest.

use super::newton::{Aim, descend};
use super::scan::{Edge, Sample, Scan};
use super::{Detail, Failed, Found, Search};
use crate::syntax::Goal;

impl Search<'_, '_> {
    pub(super) fn extremes(&mut self, detail: Detail) -> Result<Vec<Found>, Failed> {
        let count = self.group.finds.len();
        let mut x: Vec<_> = self
            .group
            .finds
            .iter()
            .map(|&unknown| self.typical(unknown))
            .collect();
        if count > 1 {
            self.trade(&mut x)?;
        }
        let mut edges = Vec::new();
        for place in 0..count {
            let edge = self.push(&mut x, place)?;
            self.judge(&x, place, &edge)?;
            self.step_back(&mut x, place, &edge);
            edges.push(edge);
        }
        let explain = |(place, edge)| self.explain(&x, place, edge);
        let found = edges
            .iter()
            .enumerate()
            .filter(|_| detail == Detail::Explained)
            .map(explain)
            .collect();
        self.trial(&x);
        Ok(found)
    }

    /// +1 where the unknown is to be as great as it can, and -1 where as small.
    pub(super) fn direction(&self, place: usize) -> f64 {
        if self.unknown(self.group.finds[place]).goal == Some(Goal::Max) {
            1.0
        } else {
            -1.0
        }
    }

    pub(super) fn trial_with(&mut self, x: &[f64], place: usize, value: f64) -> super::Trial {
        let mut moved = smallvec::SmallVec::<[f64; 4]>::from_slice(x);
        moved[place] = value;
        self.trial(&moved)
    }

    /// The values to try for one unknown, boldest first, with its present one among them.
    pub(super) fn boldest_first(&self, x: &[f64], place: usize) -> Vec<f64> {
        let mut grid = self
            .axis(self.group.finds[place])
            .grid(self.effort.per_decade);
        if let Err(at) = grid.binary_search_by(|value| value.total_cmp(&x[place])) {
            grid.insert(at, x[place]);
        }
        if self.direction(place) > 0.0 {
            grid.reverse();
        }
        grid
    }

    fn scan(&mut self, x: &[f64], place: usize, grid: &[f64]) -> Result<Edge, Vec<Sample>> {
        let (axis, effort) = (self.axis(self.group.finds[place]), self.effort);
        let mut scan = Scan::new(axis, effort, |value| self.trial_with(x, place, value));
        scan.first(grid).ok_or(scan.samples)
    }

    /// Moves one unknown as far as it can go alone.
    fn push(&mut self, x: &mut [f64], place: usize) -> Result<Edge, Failed> {
        let (axis, effort, grid) = (
            self.axis(self.group.finds[place]),
            self.effort,
            self.boldest_first(x, place),
        );
        let mut scan = Scan::new(axis, effort, |value| self.trial_with(x, place, value));
        let edge = scan
            .first_of_all(&grid)
            .ok_or(scan.samples)
            .map_err(|samples| self.no_answer(x, place, samples))?;
        x[place] = edge.inside.x;
        if let Some(beyond) = edge
            .outside
            .as_ref()
            .filter(|outside| effort.is_costly && outside.trial.is_unresolved())
        {
            let (unknown, reached) = (
                self.unknown(self.group.finds[place]).span,
                self.assignments(&self.group.finds, x),
            );
            self.trial_with(x, place, beyond.x);
            let help = format!(
                "every check still passes at {reached}; add one that limits it, or a range with `from ... to ...`"
            );
            Err(self
                .errors
                .drain(..)
                .map(|error| error.also(unknown, "the search went this far").help(&help))
                .collect())
        } else if self.axis(self.group.finds[place]).is_unbounded_at(x[place]) {
            Err(self.no_bound(x, place))
        } else {
            Ok(edge)
        }
    }

    /// Leaves the answer on the safe side of its limit to the last digit, and round if it can be.
    fn step_back(&mut self, x: &mut [f64], place: usize, edge: &Edge) {
        let (axis, value) = (self.axis(self.group.finds[place]), x[place]);
        let Some(outside) = edge.outside.as_ref().filter(|_| axis.is_continuous()) else {
            return;
        };
        let round = format!("{value:.10e}").parse().unwrap_or(value);
        let backed =
            [1e-11, 1e-10, 5e-10].map(|part| value - self.direction(place) * part * value.abs());
        for candidate in std::iter::once(round)
            .chain(backed)
            .map(|candidate| axis.snap(candidate))
        {
            let trial = self.trial_with(x, place, candidate);
            let governs = |check: usize| {
                outside
                    .trial
                    .excesses()
                    .is_some_and(|beyond| beyond[check] > 0.0)
            };
            let is_safe = |(check, excess): (usize, &f64)| {
                !governs(check) || *excess <= -crate::eval::checks::ROUNDING
            };
            if trial.passes()
                && trial
                    .excesses()
                    .into_iter()
                    .flatten()
                    .enumerate()
                    .all(is_safe)
            {
                x[place] = candidate;
                return;
            }
        }
    }

    /// Takes each unknown in turn as far as the later ones can make room for it.
    fn trade(&mut self, x: &mut [f64]) -> Result<(), Failed> {
        if !self.make_room(x, 0, 6) {
            return self.push(x, 0).map(|_| ());
        }
        for place in 0..x.len() - 1 {
            self.push(x, place)?;
            let (axis, direction, alone) = (
                self.axis(self.group.finds[place]),
                self.direction(place),
                x[place],
            );
            let resolution = 1e4 * self.effort.tolerance.min(1e-7);
            let mut ahead: Vec<_> = self
                .boldest_first(x, place)
                .into_iter()
                .filter(|value| (value - alone) * direction > 0.0)
                .collect();
            // A first small step shows at once when the later unknowns are no help.
            ahead.extend(
                ahead
                    .last()
                    .filter(|_| axis.is_continuous())
                    .map(|next| alone + (next - alone) * 1e3 * resolution.min(1e-4)),
            );
            let mut reach = |x: &mut [f64], value: f64| {
                let mut moved = x.to_vec();
                moved[place] = value;
                self.make_room(&mut moved, place + 1, 2) && {
                    x.copy_from_slice(&moved);
                    true
                }
            };
            let Some(mut beyond) = ahead.into_iter().rev().find(|&value| !reach(x, value)) else {
                continue;
            };
            while let Some(value) = axis
                .between(x[place], beyond, resolution)
                .filter(|_| x[place] != alone || !axis.is_continuous())
            {
                beyond = if reach(x, value) { beyond } else { value };
            }
            if x[place] != alone && axis.is_continuous() {
                self.refuse_endless_trade(x, place, 1e4 * resolution)?;
            }
        }
        Ok(())
    }

    /// An unknown may gain its last hair only as another runs off without end; then there is no extreme.
    fn refuse_endless_trade(
        &mut self,
        x: &[f64],
        place: usize,
        slackening: f64,
    ) -> Result<(), Failed> {
        let mut slackened = x.to_vec();
        slackened[place] *= 1.0 - self.direction(place) * x[place].signum() * slackening.min(1e-3);
        for later in place + 1..x.len() {
            let axis = self.axis(self.group.finds[later]);
            let mut alone = |x: &[f64]| {
                self.scan(x, later, &self.boldest_first(x, later))
                    .ok()
                    .map(|edge| edge.inside.x)
            };
            if let (None, Some(tight), Some(loose)) = (axis.range, alone(x), alone(&slackened))
                && !matches!(axis.stock, super::axis::Stock::Among(_))
                && !(0.4..2.5).contains(&(tight / loose))
            {
                return Err(self.endless_trade(place, later));
            }
        }
        Ok(())
    }

    /// Moves the unknowns from `first` on until every check passes. Says whether they do.
    fn make_room(&mut self, x: &mut [f64], first: usize, rounds: usize) -> bool {
        let mut violation = self.trial(x).violation();
        for _ in 0..rounds {
            let before = violation;
            if violation > 0.0 {
                self.descend_together(x, first);
                violation = self.trial(x).violation();
            }
            for place in first..x.len() {
                if violation == 0.0 {
                    break;
                }
                (x[place], violation) = self.least_failing(x, place);
            }
            if violation == 0.0 || violation >= before || x.len() - first == 1 {
                break;
            }
        }
        violation == 0.0
    }

    /// The best value for one unknown with the others held; of equally good ones, the nearest.
    fn least_failing(&mut self, x: &[f64], place: usize) -> (f64, f64) {
        let axis = self.axis(self.group.finds[place]);
        let samples = match self.scan(x, place, &self.boldest_first(x, place)) {
            Ok(edge) if !axis.is_unbounded_at(edge.inside.x) => return (edge.inside.x, 0.0),
            Ok(_) => self
                .boldest_first(x, place)
                .into_iter()
                .map(|value| Sample {
                    x: value,
                    trial: self.trial_with(x, place, value),
                })
                .collect(),
            Err(samples) => samples,
        };
        let least = samples
            .iter()
            .map(|sample| sample.trial.violation())
            .fold(f64::INFINITY, f64::min);
        let distance =
            |sample: &&Sample| (axis.coordinate(sample.x) - axis.coordinate(x[place])).abs();
        let best = samples
            .iter()
            .filter(|sample| sample.trial.violation() <= least * (1.0 + 1e-3))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        best.map_or((x[place], least), |sample| {
            (sample.x, sample.trial.violation())
        })
    }

    fn descend_together(&mut self, x: &mut [f64], first: usize) {
        let places: Vec<_> = (first..x.len())
            .filter(|&place| self.axis(self.group.finds[place]).is_continuous())
            .collect();
        let axes: Vec<_> = places
            .iter()
            .map(|&place| self.axis(self.group.finds[place]))
            .collect();
        let mut moving: Vec<_> = places.iter().map(|&place| x[place]).collect();
        let put = |x: &mut [f64], values: &[f64]| {
            places
                .iter()
                .zip(values)
                .for_each(|(&place, &value)| x[place] = value)
        };
        if !places.is_empty() {
            descend(
                &axes,
                &mut moving,
                Aim::AtMostZero,
                self.effort.noise,
                |values| {
                    put(x, values);
                    self.trial(x).excesses().map(<[f64]>::to_vec)
                },
            );
        }
        put(x, &moving);
    }
}
