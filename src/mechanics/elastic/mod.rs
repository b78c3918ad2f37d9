//! The elastic analysis: the torques and rotations of a model under one set of loads.
//!
//! It is the stiffness method, with one rotation at each station. It assumes linear materials,
//! small twists and sections that are free to warp. Each segment's stiffness and fixed-end torques
//! are integrated along it, so the answer does not depend on how finely a shaft is divided.

mod assembly;
mod first_yield;
mod peaks;
mod segment;
mod state;

pub(crate) use first_yield::Threshold;
pub(crate) use segment::{Combination, ElasticSegment, NormalStresses};
pub(super) use state::{ITERATION_ERROR, State};

use super::loads::Loading;
use super::model::Model;
use super::network::{self, Failure};
use super::{Missing, SegmentId, StationId, TrainError};
use crate::numeric::add_snapping;
use assembly::Assembly;
use itertools::Itertools;
use std::ops::Range;
use std::sync::Arc;

/// The stiffnesses whose products the solver can form without overflow.
const STIFFNESS_RANGE: Range<f64> = 1e-120..1e120;

/// A finished elastic analysis. It shares its model and its loads with any others.
#[derive(Clone, Debug)]
pub(super) struct Elastic {
    pub model: Arc<Model>,
    pub loading: Arc<Loading>,
    pub assembly: Assembly,
    pub state: State,
}

impl Elastic {
    pub fn solve(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Self, TrainError> {
        let mut analysis = Self {
            model: Arc::clone(model),
            loading: Arc::clone(loading),
            assembly: Assembly::of(model, loading),
            state: State::default(),
        };
        let Assembly { links, loads, .. } = &analysis.assembly;

        let mut stiffnesses = links.iter().filter_map(|link| link.law.stiffness());
        if !stiffnesses.all(|stiffness| STIFFNESS_RANGE.contains(&stiffness.value)) {
            return Err(TrainError::OutOfRange);
        }

        let response = network::solve(links, loads).map_err(|failure| analysis.explain(failure))?;
        analysis.state = State::checked(&analysis, response)?;
        Ok(analysis)
    }

    /// A segment under its full distributed load, with the torque that it has in some state.
    pub fn segment_in(&self, state: &State, id: SegmentId) -> ElasticSegment<'_> {
        let force = state.response.forces[id.0];
        ElasticSegment {
            id,
            segment: self.model.segment(id),
            distributed: self.loading.distributed[id.0],
            start_torque: add_snapping(force, self.assembly.fixed_end_torques[id.0]),
            chosen_place: None,
        }
    }

    /// A segment with its elastic torque.
    pub fn segment(&self, id: SegmentId) -> ElasticSegment<'_> {
        self.segment_in(&self.state, id)
    }

    /// A failure of the network, in terms of the train.
    pub fn explain(&self, failure: Failure) -> TrainError {
        match failure {
            Failure::Conflict(link) => {
                TrainError::Conflict(StationId(self.assembly.links[link].to.node))
            }
            Failure::Undetermined => self.undetermined(|_| true),
            Failure::NotConverged => TrainError::NotConverged,
        }
    }

    /// The error for torques that came out unknown. If nothing is missing, they must have
    /// overflowed.
    fn undetermined(&self, is_suspect: impl Fn(SegmentId) -> bool) -> TrainError {
        self.likeliest_missing(is_suspect)
            .map_or(TrainError::OutOfRange, TrainError::Needs)
    }

    /// The missing property most likely at fault among some segments, or else among the springs.
    fn likeliest_missing(&self, is_suspect: impl Fn(SegmentId) -> bool) -> Option<Missing> {
        let model = &self.model;
        let suspects = || model.segment_ids().filter(|&id| is_suspect(id));
        let length = suspects()
            .find(|&id| model.segment(id).length.is_none())
            .map(Missing::Length);
        let modulus = suspects()
            .find(|&id| model.segment(id).material.shear_modulus().is_none())
            .map(Missing::ShearModulus);

        // Between the same two stations a length cancels. Elsewhere a G that all of them lack does.
        let have_same_ends = suspects().map(|id| model.ends(id)).all_equal();
        let of_segments = if have_same_ends {
            modulus.or(length)
        } else {
            length.or(modulus)
        };

        let spring_lacks_modulus = self.assembly.links[self.assembly.holders.end..]
            .iter()
            .filter_map(|link| link.law.stiffness())
            .any(|stiffness| stiffness.factor.modulus.is_some());
        of_segments.or(spring_lacks_modulus.then_some(Missing::SpringModulus))
    }
}
