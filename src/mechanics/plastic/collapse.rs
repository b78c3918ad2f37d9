//! The collapse load, by the upper-bound theorem: of all the ways in which the train could turn
//! on plastic hinges alone, the one that takes the least load.

use super::slices::Model;
use crate::mechanics::network::GROUND;
use crate::mechanics::{SegmentId, Solution, TrainError};
use itertools::Itertools;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

#[derive(Clone, Debug)]
pub(crate) struct Collapse {
    /// The collapse load over the given load.
    pub factor: f64,
    /// The segments that form the mechanism.
    pub segments: Vec<SegmentId>,
}

impl Model {
    /// Nothing, if members that cannot yield, or given rotations, hold any load.
    pub fn collapse(&self, solution: &Solution) -> Result<Option<Collapse>, TrainError> {
        let (factor, hinges) = if self.is_determinate() {
            self.weakest(solution)
        } else {
            self.mechanism()?
        };
        let segments = hinges
            .into_iter()
            .map(|slice| SegmentId(self.slices[slice].segment))
            .dedup()
            .collect();
        Ok(factor.is_finite().then_some(Collapse { factor, segments }))
    }

    /// Where statics gives every torque, the first slice to reach its capacity is a mechanism.
    fn weakest(&self, solution: &Solution) -> (f64, Vec<usize>) {
        let factors: Vec<_> = self
            .slices
            .iter()
            .map(|slice| slice.law.capacity() / solution.elastic_torque(slice).abs())
            .collect();
        let least = factors.iter().copied().fold(f64::INFINITY, f64::min);
        (
            least,
            factors
                .iter()
                .positions(|factor| *factor <= least * (1.0 + 1e-9))
                .collect(),
        )
    }

    /// A linear programme: the least work in the hinges, for unit work of the loads.
    fn mechanism(&self) -> Result<(f64, Vec<usize>), TrainError> {
        let largest_load = self
            .loads
            .iter()
            .fold(0.0, |most: f64, load| most.max(load.abs()));
        let least_capacity = self.slices.iter().fold(f64::INFINITY, |least, slice| {
            least.min(slice.law.capacity())
        });
        if largest_load == 0.0 || self.slices.is_empty() {
            return Ok((f64::INFINITY, Vec::new()));
        }
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let rotations: Vec<_> = self
            .loads
            .iter()
            .map(|_| problem.add_var(0.0, (f64::NEG_INFINITY, f64::INFINITY)))
            .collect();
        let mut hinges = vec![None; self.links.len()];
        for slice in &self.slices {
            hinges[slice.link] = Some([(); 2].map(|()| {
                problem.add_var(
                    (slice.law.capacity() / least_capacity).min(1e12),
                    (0.0, f64::INFINITY),
                )
            }));
        }
        for (link, hinge) in self.links.iter().zip(&hinges) {
            let ends = link
                .ends
                .iter()
                .filter(|(node, _)| *node != GROUND)
                .map(|&(node, coefficient)| (rotations[node], coefficient));
            let turn = hinge
                .iter()
                .flat_map(|[forward, back]| [(*forward, -1.0), (*back, 1.0)]);
            problem.add_constraint(ends.chain(turn).collect_vec(), ComparisonOp::Eq, 0.0);
        }
        let work = rotations
            .iter()
            .zip(&self.loads)
            .filter(|(_, load)| load.abs() > 1e-11 * largest_load)
            .map(|(rotation, load)| (*rotation, load / largest_load));
        problem.add_constraint(work.collect_vec(), ComparisonOp::Eq, 1.0);
        let solved = match problem.solve() {
            Err(microlp::Error::Infeasible) => return Ok((f64::INFINITY, Vec::new())),
            outcome => outcome
                .ok()
                .and_then(|outcome| outcome.into_solution().ok())
                .ok_or(TrainError::NotConverged)?,
        };
        let turned: Vec<_> = rotations
            .iter()
            .map(|rotation| solved.var_value(*rotation))
            .collect();
        let turns: Vec<_> = self
            .slices
            .iter()
            .map(|slice| {
                crate::mechanics::network::Link {
                    offset: 0.0,
                    ..self.links[slice.link]
                }
                .stretch(&turned)
                .abs()
            })
            .collect();
        let absorbed: f64 = turns
            .iter()
            .zip(&self.slices)
            .map(|(turn, slice)| turn * slice.law.capacity())
            .sum();
        let done: f64 = turned
            .iter()
            .zip(&self.loads)
            .map(|(rotation, load)| rotation * load)
            .sum();
        let largest_turn = turns.iter().copied().fold(0.0, f64::max);
        Ok((
            absorbed / done,
            turns
                .iter()
                .positions(|turn| *turn > 1e-7 * largest_turn)
                .collect(),
        ))
    }
}
