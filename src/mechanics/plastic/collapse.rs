//! The collapse load, by the upper-bound (kinematic) theorem of limit analysis.
//!
//! Of all the ways in which the train could turn on plastic hinges alone, the true one takes the
//! least load. Every slice may be a hinge and every mechanism is considered, so the bound is exact
//! for the sliced train. It assumes that each material can reach the last stress of its curve.

use super::slices::{Member, Slice, SlicedNetwork};
use crate::mechanics::elastic::Elastic;
use crate::mechanics::network::largest_size;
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
struct Hinge<'a> {
    slice: &'a Slice,
    forward: Variable,
    back: Variable,
}

/// A way for the train to move on hinges alone.
struct Mechanism<'a> {
    /// By node.
    rotations: Vec<f64>,
    turns: Vec<Turn<'a>>,
}

/// How far a slice turns as a hinge.
struct Turn<'a> {
    slice: &'a Slice,
    angle: f64,
}

impl SlicedNetwork {
    /// There is no collapse if parts that cannot yield, or given rotations, hold any load.
    pub fn collapse(&self, elastic: &Elastic) -> Result<Option<Collapse>, TrainError> {
        let collapse = if self.is_determinate() {
            self.first_to_reach_capacity(elastic)
        } else {
            let Some(mechanism) = self.cheapest_mechanism()? else {
                return Ok(None);
            };
            self.collapse_by(&mechanism)
        };
        Ok(collapse.factor.is_finite().then_some(collapse))
    }

    /// Where statics gives every torque, the first slice to reach its capacity is a mechanism.
    fn first_to_reach_capacity(&self, elastic: &Elastic) -> Collapse {
        let factor_of = |slice: &Slice| slice.law.capacity() / slice.elastic_torque(elastic).abs();
        let factors = self.slices.iter().map(factor_of);
        let least = factors.fold(f64::INFINITY, f64::min);

        let is_hinge = |slice: &&Slice| factor_of(slice) <= least * (1.0 + TIE);
        Collapse {
            factor: least,
            segments: segments_of(self.slices.iter().filter(is_hinge)),
        }
    }

    /// The mechanism that takes the least load, if there is one.
    ///
    /// This is a linear programme: the least work in the hinges, for unit work of the loads. It has
    /// one equation for each link, however many slices that has.
    fn cheapest_mechanism(&self) -> Result<Option<Mechanism<'_>>, TrainError> {
        let held_torques = self.slices.iter().map(|slice| &slice.held_torque);
        let largest_load = largest_size(held_torques.chain(&self.loads));
        if largest_load == 0.0 || self.slices.is_empty() {
            return Ok(None);
        }

        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut rotations = Vec::with_capacity(self.loads.len());
        for _ in &self.loads {
            rotations.push(problem.add_var(0.0, (f64::NEG_INFINITY, f64::INFINITY)));
        }
        let hinges = self.add_hinges(&mut problem);

        // A link stretches only by the turns of its hinges.
        for (link, hinges) in self.links.iter().zip(&hinges) {
            let mut terms: Vec<_> = link
                .moving_ends()
                .map(|end| (rotations[end.node], end.coefficient))
                .collect();
            for hinge in hinges {
                terms.extend([(hinge.forward, -1.0), (hinge.back, 1.0)]);
            }
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }

        // A distributed torque does work at its segment's ends, and through each hinge between.
        let mut work_of_loads = Vec::new();
        for (&rotation, load) in rotations.iter().zip(&self.loads) {
            work_of_loads.push((rotation, load / largest_load));
        }
        for hinge in hinges.iter().flatten() {
            let load = hinge.slice.held_torque / largest_load;
            work_of_loads.extend([(hinge.forward, load), (hinge.back, -load)]);
        }
        work_of_loads.retain(|(_, load)| load.abs() > LEAST_LOAD);
        problem.add_constraint(work_of_loads, ComparisonOp::Eq, 1.0);

        let outcome = match problem.solve() {
            Ok(outcome) => outcome,
            Err(microlp::Error::Infeasible) => return Ok(None),
            Err(_) => return Err(TrainError::NotConverged),
        };
        let solved = outcome
            .into_solution()
            .map_err(|_| TrainError::NotConverged)?;

        let turns = hinges.into_iter().flatten().map(|hinge| Turn {
            slice: hinge.slice,
            angle: solved.var_value(hinge.forward) - solved.var_value(hinge.back),
        });
        let rotations = rotations.iter().map(|&rotation| solved.var_value(rotation));
        Ok(Some(Mechanism {
            rotations: rotations.collect(),
            turns: turns.collect(),
        }))
    }

    /// Adds a hinge for each slice that may be one, whose turn costs its capacity. Gives them by
    /// link.
    fn add_hinges(&self, problem: &mut Problem) -> Vec<Vec<Hinge<'_>>> {
        let capacities = self.slices.iter().map(|slice| slice.law.capacity());
        let least_capacity = capacities.fold(f64::INFINITY, f64::min);

        let mut hinges = vec![Vec::new(); self.links.len()];
        for member in &self.members {
            for slice in self.possible_hinges(member) {
                let cost = (slice.law.capacity() / least_capacity).min(MOST_CAPACITY);
                hinges[member.link].push(Hinge {
                    slice,
                    forward: problem.add_var(cost, (0.0, f64::INFINITY)),
                    back: problem.add_var(cost, (0.0, f64::INFINITY)),
                });
            }
        }
        hinges
    }

    /// The slices of a member that can be its weakest. Those are the ones marked as such, unless
    /// both its section and its torque vary: the place then moves as the load grows.
    fn possible_hinges(&self, member: &Member) -> impl Iterator<Item = &Slice> {
        let slices = &self.slices[member.slices.clone()];
        let is_prismatic = slices.iter().map(|slice| slice.law.capacity()).all_equal();
        let has_one_torque = slices.iter().map(|slice| slice.held_torque).all_equal();

        let can_move = !is_prismatic && !has_one_torque;
        slices
            .iter()
            .filter(move |slice| can_move || slice.is_hinge() || slice.is_whole_segment())
    }

    /// The load that drives a mechanism, by virtual work with the true capacities and loads.
    fn collapse_by(&self, mechanism: &Mechanism) -> Collapse {
        let Mechanism { rotations, turns } = mechanism;

        let mut work_in_hinges = 0.0;
        let mut work_of_loads = 0.0;
        for (rotation, load) in rotations.iter().zip(&self.loads) {
            work_of_loads += rotation * load;
        }
        for Turn { slice, angle } in turns {
            work_in_hinges += angle.abs() * slice.law.capacity();
            work_of_loads += angle * slice.held_torque;
        }

        let least_turn = LEAST_TURN * largest_size(turns.iter().map(|turn| &turn.angle));
        let hinges = turns.iter().filter(|turn| turn.angle.abs() > least_turn);
        Collapse {
            factor: work_in_hinges / work_of_loads,
            segments: segments_of(hinges.map(|turn| turn.slice)),
        }
    }
}

/// The segments of some slices that are in order.
fn segments_of<'a>(slices: impl Iterator<Item = &'a Slice>) -> Vec<SegmentId> {
    slices.map(|slice| slice.segment).dedup().collect()
}
