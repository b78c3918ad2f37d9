//! The collapse load, by the upper-bound (kinematic) theorem of limit analysis.
//!
//! Of all the ways in which the train could turn on plastic hinges alone, the true one takes the
//! least load. Every slice may be a hinge and every mechanism is considered, so the bound is exact
//! for the sliced train. It assumes that each material can reach the last stress of its curve.

use super::slices::{Slice, SlicedNetwork};
use crate::mechanics::elastic::Elastic;
use crate::mechanics::network::{Link, largest_size};
use crate::mechanics::{SegmentId, TrainError};
use itertools::Itertools;
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

/// Slices whose load factors differ by less than this fraction become hinges together.
const TIE: f64 = 1e-9;
/// A slice is a hinge if it turns by more than this part of the largest turn.
const LEAST_TURN: f64 = 1e-7;
/// The simplex method needs coefficients of like size. So a capacity counts as at most this many
/// times the least, and a load below `LEAST_LOAD` times the largest is left out.
const MOST_CAPACITY: f64 = 1e12;
const LEAST_LOAD: f64 = 1e-11;

#[derive(Clone, Debug)]
pub(crate) struct Collapse {
    /// The collapse load over the given load.
    pub factor: f64,
    /// The segments that form the mechanism.
    pub segments: Vec<SegmentId>,
}

/// The turn of a hinge, as the difference of two variables that are never negative.
#[derive(Clone, Copy)]
struct Hinge {
    forward: Variable,
    back: Variable,
}

impl SlicedNetwork {
    /// There is no collapse if parts that cannot yield, or given rotations, hold any load.
    pub fn collapse(&self, elastic: &Elastic) -> Result<Option<Collapse>, TrainError> {
        let collapse = if self.is_determinate() {
            self.first_to_reach_capacity(elastic)
        } else {
            let Some(rotations) = self.cheapest_mechanism()? else {
                return Ok(None);
            };
            self.collapse_by(&rotations)
        };
        Ok(collapse.factor.is_finite().then_some(collapse))
    }

    /// Where statics gives every torque, the first slice to reach its capacity is a mechanism.
    fn first_to_reach_capacity(&self, elastic: &Elastic) -> Collapse {
        let factor_of = |slice: &Slice| slice.law.capacity() / slice.elastic_torque(elastic).abs();
        let factors: Vec<_> = self.slices.iter().map(factor_of).collect();
        let least = factors.iter().copied().fold(f64::INFINITY, f64::min);

        Collapse {
            factor: least,
            segments: self.segments_where(|slice| factors[slice] <= least * (1.0 + TIE)),
        }
    }

    /// The rotations of the nodes in the mechanism that takes the least load, if there is one.
    ///
    /// This is a linear programme: the least work in the hinges, for unit work of the loads.
    fn cheapest_mechanism(&self) -> Result<Option<Vec<f64>>, TrainError> {
        let largest_load = largest_size(&self.loads);
        if largest_load == 0.0 || self.slices.is_empty() {
            return Ok(None);
        }

        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut rotations = Vec::with_capacity(self.loads.len());
        for _ in &self.loads {
            rotations.push(problem.add_var(0.0, (f64::NEG_INFINITY, f64::INFINITY)));
        }
        let hinges = self.add_hinges(&mut problem);

        // A link stretches only by the turn of its hinge.
        for (link, hinge) in self.links.iter().zip(hinges) {
            let mut terms: Vec<_> = link
                .moving_ends()
                .map(|end| (rotations[end.node], end.coefficient))
                .collect();
            if let Some(Hinge { forward, back }) = hinge {
                terms.extend([(forward, -1.0), (back, 1.0)]);
            }
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }

        let mut work_of_loads = Vec::new();
        for (&rotation, load) in rotations.iter().zip(&self.loads) {
            if load.abs() > LEAST_LOAD * largest_load {
                work_of_loads.push((rotation, load / largest_load));
            }
        }
        problem.add_constraint(work_of_loads, ComparisonOp::Eq, 1.0);

        let outcome = match problem.solve() {
            Ok(outcome) => outcome,
            Err(microlp::Error::Infeasible) => return Ok(None),
            Err(_) => return Err(TrainError::NotConverged),
        };
        let solved = outcome
            .into_solution()
            .map_err(|_| TrainError::NotConverged)?;
        let values = rotations.iter().map(|&rotation| solved.var_value(rotation));
        Ok(Some(values.collect()))
    }

    /// Adds a hinge for each slice, whose turn costs its capacity. Gives them by link.
    fn add_hinges(&self, problem: &mut Problem) -> Vec<Option<Hinge>> {
        let capacities = self.slices.iter().map(|slice| slice.law.capacity());
        let least_capacity = capacities.fold(f64::INFINITY, f64::min);

        let mut hinges = vec![None; self.links.len()];
        for slice in &self.slices {
            let cost = (slice.law.capacity() / least_capacity).min(MOST_CAPACITY);
            hinges[slice.link] = Some(Hinge {
                forward: problem.add_var(cost, (0.0, f64::INFINITY)),
                back: problem.add_var(cost, (0.0, f64::INFINITY)),
            });
        }
        hinges
    }

    /// The load that drives a mechanism, by virtual work with the true capacities and loads.
    fn collapse_by(&self, rotations: &[f64]) -> Collapse {
        let turn_of = |slice: &Slice| {
            let link = Link {
                offset: 0.0,
                ..self.links[slice.link]
            };
            link.stretch(rotations).abs()
        };
        let turns: Vec<_> = self.slices.iter().map(turn_of).collect();

        let work_in_hinges: f64 = turns
            .iter()
            .zip(&self.slices)
            .map(|(turn, slice)| turn * slice.law.capacity())
            .sum();
        let work_of_loads: f64 = rotations
            .iter()
            .zip(&self.loads)
            .map(|(rotation, load)| rotation * load)
            .sum();

        let least_turn = LEAST_TURN * largest_size(&turns);
        Collapse {
            factor: work_in_hinges / work_of_loads,
            segments: self.segments_where(|slice| turns[slice] > least_turn),
        }
    }

    /// The segments that have a hinge, given a test of each slice by its index.
    fn segments_where(&self, is_hinge: impl Fn(usize) -> bool) -> Vec<SegmentId> {
        (0..self.slices.len())
            .filter(|&slice| is_hinge(slice))
            .map(|slice| self.slices[slice].segment)
            .dedup()
            .collect()
    }
}
