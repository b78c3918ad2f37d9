//! The loads on a model, and the torques that they come to.

use super::model::{AtStation, Model, Rejected};
use super::{Missing, SegmentId, StationId, TorqueIntensity, TrainError, si};
use crate::numeric::add_snapping;
use smallvec::{SmallVec, smallvec};
use uom::si::f64::{Angle, Power, Torque};

/// Loads on a train with no support may miss balance by this fraction of the largest.
const BALANCE_TOLERANCE: f64 = 1e-3;

/// What they miss by comes off the load at the first station, unless it is more than this fraction
/// of that load.
const NEGLIGIBLE_AT_DATUM: f64 = 5e-3;
/// The square of a larger torque or rotation could overflow.
pub(super) const LARGEST_VALUE: f64 = 1e150;

/// What is put on a train.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Load {
    /// A torque at a station.
    Torque(StationId, Torque),
    /// Power put in at a station, or taken off if negative.
    Power(StationId, Power),
    /// Torque per length, varying linearly from the segment's first station to its second.
    Distributed(SegmentId, TorqueIntensity, TorqueIntensity),
    /// A station turned by an angle.
    Rotation(StationId, Angle),
    /// Whatever torque at a station balances the other loads.
    Balance(StationId),
    /// Whatever uniform torque along a segment balances the other loads.
    BalanceAlong(SegmentId),
}

impl Load {
    /// The station at which it acts or starts.
    pub(crate) fn station(self, model: &Model) -> StationId {
        match self {
            Self::Distributed(segment, ..) | Self::BalanceAlong(segment) => {
                model.ends(segment).from
            }
            Self::Torque(station, _)
            | Self::Power(station, _)
            | Self::Balance(station)
            | Self::Rotation(station, _) => station,
        }
    }

    /// Whether its torque is whatever balances the other loads.
    pub(crate) fn is_balance(self) -> bool {
        matches!(self, Self::Balance(_) | Self::BalanceAlong(_))
    }
}

/// A torque that varies linearly along a segment. Each field is the intensity at one end, times the
/// segment's length.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DistributedTorque {
    pub start: f64,
    pub end: f64,
}

impl DistributedTorque {
    fn uniform(total: f64) -> Self {
        Self {
            start: total,
            end: total,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            start: add_snapping(self.start, other.start),
            end: add_snapping(self.end, other.end),
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            start: factor * self.start,
            end: factor * self.end,
        }
    }

    pub fn is_zero(self) -> bool {
        self == Self::default()
    }

    /// The torque applied between the start and a fraction of the way along.
    pub fn up_to(self, place: f64) -> f64 {
        place * add_snapping(self.start * (1.0 - 0.5 * place), 0.5 * self.end * place)
    }

    pub fn total(self) -> f64 {
        self.up_to(1.0)
    }

    /// The places where the torque in the segment can be greatest or least, in order: its ends, and
    /// any place at which the intensity changes sign.
    pub fn extremes(self) -> SmallVec<[f64; 3]> {
        if self.start * self.end < 0.0 {
            smallvec![0.0, self.start / (self.start - self.end), 1.0]
        } else {
            smallvec![0.0, 1.0]
        }
    }
}

/// A set of loads that act together on a model, checked and turned into torques.
#[derive(Clone, Debug)]
pub(crate) struct Loading {
    /// The loads as given.
    pub loads: Vec<Load>,
    /// By load: its whole torque, which is zero for a rotation.
    pub totals: Vec<f64>,
    /// By station: the sum of the torques applied there.
    pub at_stations: Vec<f64>,
    /// By segment.
    pub distributed: Vec<DistributedTorque>,
    /// Nothing holds the train, so its rotations are measured from the model's datum.
    pub is_free: bool,
    /// The torque that is added beside the largest load because the loads do not quite balance.
    pub shortfall: Option<AtStation<Torque>>,
}

impl Loading {
    /// Gives every fault that it finds, and at least one.
    pub fn new(model: &Model, loads: Vec<Load>) -> Result<Self, Vec<TrainError>> {
        let is_turned = loads.iter().any(|load| matches!(load, Load::Rotation(..)));
        let mut loading = Self {
            totals: vec![0.0; loads.len()],
            at_stations: vec![0.0; model.station_count()],
            distributed: vec![DistributedTorque::default(); model.segments().len()],
            is_free: model.supports().is_empty() && !model.is_locked() && !is_turned,
            shortfall: None,
            loads,
        };

        let mut errors = loading.apply_all(model);
        let is_in_range = loading
            .totals
            .iter()
            .all(|total| total.abs() < LARGEST_VALUE);
        if !is_in_range {
            errors.push(TrainError::OutOfRange);
        }

        if errors.is_empty() {
            Ok(loading)
        } else {
            Err(errors)
        }
    }

    /// The faults of a rejected model, followed by those of its loads if they can still be checked.
    pub fn faults_with(rejected: Rejected, loads: Vec<Load>) -> Vec<TrainError> {
        let mut errors = rejected.errors;
        if let Some(model) = rejected.loadable
            && let Err(of_loads) = Self::new(&model, loads)
        {
            errors.extend(of_loads);
        }
        errors
    }

    /// Applies the given loads and then any that balances them. Gives the faults that it meets.
    fn apply_all(&mut self, model: &Model) -> Vec<TrainError> {
        let gain_at = |load: Load| model.gain(model.shaft_of(load.station(model)));
        let mut errors = Vec::new();
        let mut balancing = None;
        // These two are referred to the first shaft, by virtual work.
        let mut excess = 0.0;
        let mut largest = 0.0f64;
        let mut largest_load = 0;

        for index in 0..self.loads.len() {
            let load = self.loads[index];
            if load.is_balance() {
                if !self.is_free || balancing.is_some() {
                    errors.push(TrainError::Balance(index));
                }
                if self.is_free {
                    balancing = Some(index);
                }
                continue;
            }

            match given_torque(model, load, index) {
                Ok(Some(torque)) => {
                    self.apply(index, torque);
                    let gain = gain_at(load);
                    let size = gain.abs() * 0.5 * (torque.start.abs() + torque.end.abs());
                    excess = add_snapping(excess, gain * self.totals[index]);
                    if size > largest {
                        largest = size;
                        largest_load = index;
                    }
                }
                Ok(None) => {}
                Err(error) => errors.push(error),
            }
        }

        if let Some(index) = balancing {
            let torque = -excess / gain_at(self.loads[index]);
            self.apply(index, DistributedTorque::uniform(torque));
            return errors;
        }
        if !errors.is_empty() || !self.is_free {
            return errors;
        }

        // A free train is solved with its first station held, which takes whatever is left over.
        // That must not wipe out a small load there, or put a torque on an idle segment.
        let at_datum = self.at_stations[model.datum().0];
        if excess.abs() > BALANCE_TOLERANCE * largest {
            errors.push(TrainError::Unbalanced(si(excess)));
        } else if excess.abs() > NEGLIGIBLE_AT_DATUM * at_datum.abs() {
            let load = self.loads[largest_load];
            self.make_up(load.station(model), -excess / gain_at(load));
        }
        errors
    }

    /// Adds the small torque that makes the loads balance exactly.
    fn make_up(&mut self, station: StationId, torque: f64) {
        self.at_stations[station.0] += torque;
        self.shortfall = Some(AtStation {
            station,
            part: si(torque),
        });
    }

    /// Puts a load's torque on its segment or, as a total, on its station.
    fn apply(&mut self, index: usize, torque: DistributedTorque) {
        self.totals[index] = torque.total();

        match self.loads[index] {
            Load::Distributed(segment, ..) | Load::BalanceAlong(segment) => {
                self.distributed[segment.0] = self.distributed[segment.0].plus(torque);
            }
            Load::Torque(station, _)
            | Load::Power(station, _)
            | Load::Balance(station)
            | Load::Rotation(station, _) => {
                let applied = &mut self.at_stations[station.0];
                *applied = add_snapping(*applied, self.totals[index]);
            }
        }
    }
}

/// The torque of a load, unless that depends on the rest of the train. `index` names it in an
/// error.
fn given_torque(
    model: &Model,
    load: Load,
    index: usize,
) -> Result<Option<DistributedTorque>, TrainError> {
    let torque = match load {
        Load::Torque(_, torque) => DistributedTorque::uniform(torque.value),
        Load::Power(station, power) => {
            let speed = model
                .speed(model.shaft_of(station))
                .filter(|speed| speed.value != 0.0)
                .ok_or(TrainError::PowerNeedsSpeed(index))?;
            DistributedTorque::uniform(power.value / speed.value)
        }
        Load::Distributed(segment, start, end) => {
            let length = model
                .segment(segment)
                .length
                .ok_or(TrainError::Needs(Missing::Length(segment)))?;
            DistributedTorque {
                start: (start * length).value,
                end: (end * length).value,
            }
        }
        Load::Rotation(..) | Load::Balance(_) | Load::BalanceAlong(_) => return Ok(None),
    };
    Ok(Some(torque))
}
