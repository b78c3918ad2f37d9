//! A response of a train's network, checked and read in terms of the train.

use super::Elastic;
use crate::mechanics::loads::LARGEST_VALUE;
use crate::mechanics::network::{Response, largest_size};
use crate::mechanics::{Missing, SegmentId, StationId, TrainError, si};
use crate::numeric::add_snapping;
use uom::si::f64::{Angle, Torque};

/// The relative error that a response found by iteration can have.
pub(in crate::mechanics) const ITERATION_ERROR: f64 = 1e-9;

/// Torques and rotations in equilibrium with the loads. Every segment's torque is known.
#[derive(Clone, Debug, Default)]
pub(in crate::mechanics) struct State {
    pub response: Response,
    /// By station.
    reactions: Vec<f64>,
    /// What the unknown rotations need, if there are any.
    rotations_need: Option<Missing>,
}

impl State {
    /// Takes another response of a solved analysis's network, found by iteration.
    pub fn new(analysis: &Elastic, mut response: Response) -> Result<Self, TrainError> {
        let elastic = &analysis.state.response;
        keep_zeros(&mut response.forces, &elastic.forces);
        keep_zeros(&mut response.rotations, &elastic.rotations);
        Self::checked(analysis, response)
    }

    /// Takes a response as it is.
    pub(super) fn checked(analysis: &Elastic, response: Response) -> Result<Self, TrainError> {
        let assembly = &analysis.assembly;
        let Response { forces, rotations } = &response;

        // Only the forces round a rigid loop may stay unknown.
        let mut links = assembly.links.iter().zip(forces);
        if links.any(|(link, force)| force.is_nan() && !link.law.is_rigid()) {
            return Err(analysis.undetermined(|id| forces[id.0].is_nan()));
        }
        let mut values = forces.iter().chain(rotations);
        if values.any(|value| value.abs() > LARGEST_VALUE) {
            return Err(TrainError::OutOfRange);
        }

        let mut rotations_need = None;
        if rotations.iter().any(|rotation| rotation.is_nan()) {
            let distributed = &analysis.loading.distributed;
            let is_twisted = |id: SegmentId| forces[id.0] != 0.0 || !distributed[id.0].is_zero();
            let missing = analysis
                .likeliest_missing(is_twisted)
                .or_else(|| analysis.likeliest_missing(|_| true));
            rotations_need = Some(missing.ok_or(TrainError::OutOfRange)?);
        }

        let mut reactions = vec![0.0; analysis.model.station_count()];
        for link in assembly.holders.clone() {
            let station = assembly.links[link].to.node;
            reactions[station] = add_snapping(reactions[station], -forces[link]);
        }

        Ok(Self {
            response,
            reactions,
            rotations_need,
        })
    }

    /// Why a rotation is not known.
    pub fn rotations_need(&self) -> Missing {
        self.rotations_need.unwrap_or(Missing::RigidLoop)
    }

    pub fn rotation(&self, station: StationId) -> Result<Angle, Missing> {
        known(self.response.rotations[station.0], self.rotations_need()).map(si)
    }

    pub fn reaction(&self, station: StationId) -> Result<Torque, Missing> {
        known(self.reactions[station.0], Missing::RigidLoop).map(si)
    }

    pub fn link_force(&self, link: usize) -> Result<f64, Missing> {
        known(self.response.forces[link], Missing::RigidLoop)
    }
}

/// Sets to zero each value that cancels in the elastic answer, and is within an iteration's error
/// of doing so here. A value that is tiny because of a stiff or a soft part is not zero there.
fn keep_zeros(values: &mut [f64], elastic: &[f64]) {
    let noise = ITERATION_ERROR * largest_size(&*values);
    for (value, &if_elastic) in values.iter_mut().zip(elastic) {
        if if_elastic == 0.0 && value.abs() < noise {
            *value = 0.0;
        }
    }
}

fn known(value: f64, otherwise: Missing) -> Result<f64, Missing> {
    if value.is_nan() {
        Err(otherwise)
    } else {
        Ok(value)
    }
}
