//! A solved train, and the results of its stations, shafts and connections.

use super::assemble::{Assembly, Loading};
use super::gearing::Gearing;
use super::layout::Layout;
use super::{
    ConnectionId, Load, Raised, SegmentId, SegmentResults, ShaftId, StationId, Train, TrainError,
};
use crate::mechanics::network::{self, Failure, Response};
use crate::mechanics::{Missing, si};
use crate::numeric::add_snapping;
use uom::si::f64::{Angle, AngularVelocity, Energy, Force, Mass, Pressure, Torque};

/// The torques and rotations of a [`Train`]. A result that needs something not given says what.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) train: Train,
    pub(crate) layout: Layout,
    pub(super) gearing: Gearing,
    pub(in crate::mechanics) loading: Loading,
    pub(in crate::mechanics) assembly: Assembly,
    pub(in crate::mechanics) response: Response,
    reactions: Vec<f64>,
    /// By station, where the train has any.
    raised: Vec<Option<Raised>>,
    /// What the rotations lack, if any does.
    pub(in crate::mechanics) rotations_need: Missing,
    pub(crate) plastic: Option<Box<crate::mechanics::plastic::Plastic>>,
}

impl Solution {
    /// Gives every independent fault that it finds, and at least one.
    pub(crate) fn elastic(mut train: Train) -> Result<Self, Vec<TrainError>> {
        let layout = Layout::of(&train)?;
        for (index, segment) in train.segments.iter_mut().enumerate() {
            segment
                .fill_walls()
                .map_err(|_| vec![TrainError::WallModulus(SegmentId(index))])?;
        }
        let measured = layout.measure(&mut train);
        let loaded = Gearing::of(&train)
            .map_err(|error| vec![error])
            .and_then(|gearing| Ok((Loading::of(&train, &gearing)?, gearing)));
        let (loading, gearing) = match (measured, loaded) {
            (Ok(()), Ok(loaded)) => loaded,
            (measured, loaded) => {
                return Err(measured
                    .err()
                    .into_iter()
                    .chain(loaded.err())
                    .flatten()
                    .collect());
            }
        };
        let assembly = Assembly::of(&train, &gearing, &loading, layout.order[0][0]);
        let Assembly { links, loads, .. } = &assembly;
        if links.iter().any(|link| matches!(link.law, network::Law::Elastic(k) if !(1e-120..1e120).contains(&k.value)))
        {
            return Err(vec![TrainError::OutOfRange]);
        }
        let solved = network::settle(links, loads, |links| network::solve_linear(links, loads));
        let (response, reactions, raised) = Default::default();
        let mut solution = Self {
            train,
            layout,
            gearing,
            loading,
            assembly,
            response,
            reactions,
            raised,
            rotations_need: Missing::RigidLoop,
            plastic: None,
        };
        solved
            .map_err(|failure| solution.explain(failure))
            .and_then(|response| solution.adopt(response))
            .map_err(|error| vec![error])?;
        Ok(solution)
    }

    pub(in crate::mechanics) fn explain(&self, failure: Failure) -> TrainError {
        match failure {
            Failure::Conflict(link) => {
                TrainError::Conflict(StationId(self.assembly.links[link].ends[1].0))
            }
            Failure::Undetermined => self
                .first_lack(|_| true)
                .map_or(TrainError::OutOfRange, TrainError::Needs),
            Failure::NotConverged => TrainError::NotConverged,
        }
    }

    pub(in crate::mechanics) fn adopt(&mut self, response: Response) -> Result<(), TrainError> {
        self.response = response;
        let forces = &self.response.forces;
        let is_open = |(link, force): (&network::Link, &f64)| {
            force.is_nan() && !matches!(link.law, network::Law::Rigid)
        };
        if self.assembly.links.iter().zip(forces).any(is_open) {
            return Err(self
                .first_lack(|segment| forces[segment].is_nan())
                .map_or(TrainError::OutOfRange, TrainError::Needs));
        }
        if forces
            .iter()
            .chain(&self.response.rotations)
            .any(|value| value.abs() > 1e150)
        {
            return Err(TrainError::OutOfRange);
        }
        if self
            .response
            .rotations
            .iter()
            .any(|rotation| rotation.is_nan())
        {
            let twists =
                |segment: usize| forces[segment] != 0.0 || !self.loading.spreads[segment].is_none();
            self.rotations_need = self
                .first_lack(twists)
                .or_else(|| self.first_lack(|_| true))
                .ok_or(TrainError::OutOfRange)?;
        }
        self.reactions = vec![0.0; self.train.stations.len()];
        for link in self.assembly.holders.clone() {
            let station = self.assembly.links[link].ends[1].0;
            self.reactions[station] = add_snapping(self.reactions[station], -forces[link]);
        }
        self.raised = vec![
            None;
            if self.train.raisers.is_empty() {
                0
            } else {
                self.train.stations.len()
            }
        ];
        for index in 0..self.train.raisers.len() {
            self.raised[self.train.raisers[index].0.0] = Some(self.work_out_raiser(index)?);
        }
        Ok(())
    }

    /// The missing property most likely at fault among some segments. A missing length comes first,
    /// since a G that all of them lack would cancel.
    fn first_lack(&self, among: impl Fn(usize) -> bool) -> Option<Missing> {
        let segments = || {
            self.train
                .segments
                .iter()
                .enumerate()
                .filter(|(index, _)| among(*index))
        };
        let ends = &self.train.ends;
        let one_span =
            itertools::Itertools::all_equal(&mut segments().map(|(index, _)| ends[index]));
        let length = segments()
            .find(|(_, segment)| segment.length.is_none())
            .map(|(index, _)| Missing::Length(SegmentId(index)));
        let modulus = segments()
            .find(|(_, segment)| segment.material.shear_modulus().is_none())
            .map(|(index, _)| Missing::ShearModulus(SegmentId(index)));
        let lacks_modulus = |link: &network::Link| matches!(link.law, network::Law::Elastic(k) if k.factor.modulus.is_some());
        let spring = self.assembly.links[self.assembly.holders.end..]
            .iter()
            .any(lacks_modulus)
            .then_some(Missing::SpringModulus);
        if one_span {
            modulus.or(length)
        } else {
            length.or(modulus)
        }
        .or(spring)
    }

    /// The results of a segment.
    pub fn segment(&self, id: SegmentId) -> SegmentResults<'_> {
        SegmentResults::new(self, id)
    }

    /// A station's rotation.
    pub fn rotation(&self, station: StationId) -> Result<Angle, Missing> {
        known(self.response.rotations[station.0], self.rotations_need).map(si)
    }

    /// The torque that a station's supports, or its given rotation, put on the shaft.
    pub fn reaction(&self, station: StationId) -> Result<Torque, Missing> {
        known(self.reactions[station.0], Missing::RigidLoop).map(si)
    }

    /// The sum of the torques applied at a station, with those from power and balance.
    pub fn applied_torque(&self, station: StationId) -> Torque {
        si(self.loading.at_stations[station.0])
    }

    /// The whole torque of one load, by the order added.
    pub(crate) fn load_torque(&self, load: usize) -> Torque {
        si(self.loading.totals[load])
    }

    /// The torque that one support, by the order added, puts on the shaft.
    pub(crate) fn support_torque(&self, support: usize) -> Result<Torque, Missing> {
        known(
            -self.response.forces[self.assembly.holders.start + support],
            Missing::RigidLoop,
        )
        .map(si)
    }

    pub(crate) fn raised(&self, station: StationId) -> Option<&Raised> {
        self.raised.get(station.0)?.as_ref()
    }

    /// The torques that a connection puts on its first and second stations.
    pub fn connection_torques(&self, id: ConnectionId) -> Result<[Torque; 2], Missing> {
        let link = self.train.segments.len() + id.0;
        let force = known(self.response.forces[link], Missing::RigidLoop)?;
        Ok(self.assembly.links[link]
            .ends
            .map(|(_, coefficient)| si(-coefficient * force)))
    }

    /// The tangential force between gears, or the difference of a belt's tensions.
    pub fn tangential_force(&self, id: ConnectionId) -> Result<Force, Missing> {
        let radius = self.train.connections[id.0]
            .1
            .first_radius
            .ok_or(Missing::GearSize)?;
        Ok(self.connection_torques(id)?[0].abs() / radius)
    }

    /// A shaft's speed, given or passed to it.
    pub fn speed(&self, shaft: ShaftId) -> Result<AngularVelocity, Missing> {
        self.gearing.speed_of(shaft.0).ok_or(Missing::Speed)
    }

    /// A shaft's rotation per rotation of the first shaft, were all of them rigid.
    pub(crate) fn gain(&self, shaft: ShaftId) -> f64 {
        self.gearing.gains[shaft.0]
    }

    /// A shaft's segments from first to last.
    pub(crate) fn segments_of(&self, shaft: ShaftId) -> impl Iterator<Item = SegmentResults<'_>> {
        let leaving = self.layout.order[shaft.0]
            .iter()
            .flat_map(|station| &self.layout.leaving[station.0]);
        leaving.map(|&segment| self.segment(SegmentId(segment)))
    }

    /// A shaft's peak shear stress, stress raisers included.
    pub fn shaft_stress(&self, shaft: ShaftId) -> Result<Pressure, Missing> {
        let raised = self.layout.order[shaft.0]
            .iter()
            .filter_map(|&station| self.raised(station))
            .map(Raised::stress);
        self.segments_of(shaft)
            .map(|segment| segment.stress())
            .chain(raised)
            .try_fold(Pressure::default(), |most, stress| Ok(most.max(stress?)))
    }

    /// The rotation of a shaft's last station less that of its first.
    pub fn shaft_twist(&self, shaft: ShaftId) -> Result<Angle, Missing> {
        let order = &self.layout.order[shaft.0];
        let next = |station: StationId| self.layout.leaving[station.0].first().copied();
        let mut path =
            std::iter::successors(next(order[0]), |&segment| next(self.train.ends[segment][1]));
        // Summing twists keeps the digits that a difference of two large rotations would lose.
        let summed = path.try_fold(0.0, |sum, segment| {
            Ok(add_snapping(
                sum,
                self.segment(SegmentId(segment)).twist()?.value,
            ))
        });
        summed.map(si).or_else(|_: Missing| {
            Ok(self.rotation(order[order.len() - 1])? - self.rotation(order[0])?)
        })
    }

    /// The mass of a shaft's segments.
    pub fn shaft_mass(&self, shaft: ShaftId) -> Result<Mass, Missing> {
        self.segments_of(shaft).map(|segment| segment.mass()).sum()
    }

    /// The strain energy of torsion in a shaft's segments.
    pub fn shaft_energy(&self, shaft: ShaftId) -> Result<Energy, Missing> {
        self.segments_of(shaft)
            .map(|segment| segment.energy())
            .sum()
    }

    /// How many more unknown torques there are than equations of equilibrium. Open slack is not counted.
    pub fn redundancy(&self) -> usize {
        let acts = |(link, force): &(&network::Link, &f64)| link.slack == 0.0 || **force != 0.0;
        self.assembly
            .links
            .iter()
            .zip(&self.response.forces)
            .filter(acts)
            .count()
            .saturating_sub(self.assembly.loads.len())
    }

    /// Whether nothing holds the train, so that rotations are measured from its first station.
    pub(crate) fn is_free(&self) -> bool {
        self.loading.is_free
    }

    pub(crate) fn is_locked(&self) -> bool {
        !self.gearing.locks.is_empty()
    }

    pub(crate) fn has_balance_at(&self, station: StationId) -> bool {
        self.is_free()
            && self
                .train
                .loads
                .iter()
                .any(|load| matches!(load, Load::Balance(at) if *at == station))
    }
}

fn known(value: f64, otherwise: Missing) -> Result<f64, Missing> {
    if value.is_nan() {
        Err(otherwise)
    } else {
        Ok(value)
    }
}
