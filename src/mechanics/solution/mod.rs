//! The results of a train in torsion, read from whichever analysis was made.

mod normal_factors;
mod raised;
mod segment;

pub(crate) use normal_factors::{CutSizes, Fit, NormalFactor, NormalLoad, Origin, OutOfRange};
pub(crate) use raised::{Raised, RaisedSide};
pub(crate) use segment::Extreme;
pub use segment::SegmentResults;

use super::elastic::{Elastic, State, Threshold};
use super::loads::Loading;
use super::model::{AtStation, Model};
use super::plastic::{Collapse, History, Plastic};
use super::{ConnectionId, Load, Missing, SegmentId, ShaftId, StationId, TrainError, si};
use crate::numeric::add_snapping;
use std::sync::Arc;
use uom::si::f64::{Angle, AngularVelocity, Energy, Force, Length, Mass, Pressure, Torque};

/// The torques and rotations of a [`Train`](super::Train). A result that needs something not given
/// says what.
#[derive(Clone, Debug)]
pub struct Solution {
    elastic: Elastic,
    plastic: Option<Box<Plastic>>,
    /// By station; empty if the model has no stress raiser.
    raised: Vec<Option<Raised>>,
}

impl Solution {
    /// Makes an elastic analysis. The loading must be one made for this model.
    pub(crate) fn elastic(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Self, TrainError> {
        let mut solution = Self {
            elastic: Elastic::solve(model, loading)?,
            plastic: None,
            raised: Vec::new(),
        };
        solution.raised = Raised::by_station(&solution)?;
        Ok(solution)
    }

    /// Makes an elastic analysis, and carries it past yield.
    pub(crate) fn plastic(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Self, TrainError> {
        let mut solution = Self::elastic(model, loading)?;
        solution.plastic = Some(Box::new(Plastic::solve(&solution.elastic)?));
        solution.raised = Raised::by_station(&solution)?;
        Ok(solution)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.elastic.model
    }

    /// The loads, in the order added.
    pub(crate) fn loads(&self) -> &[Load] {
        &self.elastic.loading.loads
    }

    pub(crate) fn is_plastic(&self) -> bool {
        self.plastic.is_some()
    }

    /// The torques and rotations at full load.
    fn state(&self) -> &State {
        match &self.plastic {
            Some(plastic) => &plastic.at_full_load,
            None => &self.elastic.state,
        }
    }

    /// The results of a segment.
    pub fn segment(&self, id: SegmentId) -> SegmentResults<'_> {
        SegmentResults::new(self, id)
    }

    /// A station's rotation.
    pub fn rotation(&self, station: StationId) -> Result<Angle, Missing> {
        self.state().rotation(station)
    }

    /// The torque that a station's supports, or its given rotation, put on the shaft.
    pub fn reaction(&self, station: StationId) -> Result<Torque, Missing> {
        self.state().reaction(station)
    }

    /// The sum of the torques applied at a station, with those from power and balance.
    pub fn applied_torque(&self, station: StationId) -> Torque {
        si(self.elastic.loading.at_stations[station.0])
    }

    /// The whole torque of one load, by the order added.
    pub(crate) fn load_torque(&self, load: usize) -> Torque {
        si(self.elastic.loading.totals[load])
    }

    /// The torque that was added at a station to make the loads balance exactly, if any was.
    pub(crate) fn shortfall(&self) -> Option<&AtStation<Torque>> {
        self.elastic.loading.shortfall.as_ref()
    }

    /// The torque that one support puts on the shaft. The supports are numbered in the order added,
    /// and the given rotations follow them.
    pub(crate) fn support_torque(&self, support: usize) -> Result<Torque, Missing> {
        let link = self.elastic.assembly.holders.start + support;
        Ok(si(-self.state().link_force(link)?))
    }

    /// How far the springs on a support's lever deflect, if it has a lever and that is known.
    pub(crate) fn lever_deflection(&self, support: usize) -> Option<Length> {
        let lever = self.model().support(support).lever.as_ref()?;
        let force = -self.support_torque(support).ok()? / lever.arm;
        let results = lever.spring.under(force).ok()?;
        results.first()?.deflection.ok()
    }

    /// The stress raiser at a station, if it has one.
    pub(crate) fn raised(&self, station: StationId) -> Option<&Raised> {
        self.raised.get(station.0)?.as_ref()
    }

    /// The torques that a connection puts on its first and second stations.
    pub fn connection_torques(&self, id: ConnectionId) -> Result<[Torque; 2], Missing> {
        let link = self.model().segments().len() + id.0;
        let force = self.state().link_force(link)?;
        let ends = self.elastic.assembly.links[link].ends();
        Ok(ends.map(|end| si(-end.coefficient * force)))
    }

    /// The tangential force between gears, or the difference of a belt's tensions.
    pub fn tangential_force(&self, id: ConnectionId) -> Result<Force, Missing> {
        let connection = self.model().connection(id);
        let radius = connection.first_radius.ok_or(Missing::GearSize)?;
        let [on_first, _] = self.connection_torques(id)?;
        Ok(on_first.abs() / radius)
    }

    /// A shaft's speed, given or passed to it.
    pub fn speed(&self, shaft: ShaftId) -> Result<AngularVelocity, Missing> {
        self.model().speed(shaft).ok_or(Missing::Speed)
    }

    /// A shaft's segments from first to last.
    pub(crate) fn segments_of(&self, shaft: ShaftId) -> impl Iterator<Item = SegmentResults<'_>> {
        self.model().segments_of(shaft).map(|id| self.segment(id))
    }

    /// A shaft's peak shear stress, stress raisers included.
    pub fn shaft_stress(&self, shaft: ShaftId) -> Result<Pressure, Missing> {
        let mut peak = Pressure::default();
        for segment in self.segments_of(shaft) {
            peak = peak.max(segment.stress()?);
        }
        for &station in self.model().stations_of(shaft) {
            if let Some(raised) = self.raised(station) {
                peak = peak.max(raised.stress()?);
            }
        }
        Ok(peak)
    }

    /// The rotation of a shaft's last station less that of its first.
    pub fn shaft_twist(&self, shaft: ShaftId) -> Result<Angle, Missing> {
        let stations = self.model().stations_of(shaft);
        let first = stations[0];
        let last = stations[stations.len() - 1];

        // Summing twists keeps the digits that a difference of two large rotations would lose.
        if let Ok(twist) = self.twist_to_end(first) {
            // Between two walls the sum holds only the solver's error.
            let is_held = |station| self.rotation(station).is_ok_and(|angle| angle.value == 0.0);
            return Ok(if is_held(first) && is_held(last) {
                Angle::default()
            } else {
                twist
            });
        }
        Ok(self.rotation(last)? - self.rotation(first)?)
    }

    /// The sum of the twists along one path from a station to the end of its shaft.
    fn twist_to_end(&self, mut station: StationId) -> Result<Angle, Missing> {
        let mut sum = 0.0;
        while let Some(&segment) = self.model().leaving(station).first() {
            sum = add_snapping(sum, self.segment(segment).twist()?.value);
            station = self.model().ends(segment).to;
        }
        Ok(si(sum))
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

    /// How many more unknown torques there are than equations of equilibrium. Open slack is not
    /// counted.
    pub fn redundancy(&self) -> usize {
        let assembly = &self.elastic.assembly;
        let links = assembly.links.iter().zip(&self.state().response.forces);
        let unknowns = links
            .filter(|&(link, &force)| link.slack == 0.0 || force != 0.0)
            .count();
        unknowns.saturating_sub(assembly.loads.len())
    }

    /// Whether nothing holds the train, so that rotations are measured from the model's datum.
    pub(crate) fn is_free(&self) -> bool {
        self.elastic.loading.is_free
    }

    pub(crate) fn has_balance_at(&self, station: StationId) -> bool {
        let balances_here = |load: &Load| matches!(load, Load::Balance(at) if *at == station);
        self.is_free() && self.loads().iter().any(balances_here)
    }

    /// A station's rotation after unloading, in a plastic analysis.
    pub fn permanent_rotation(&self, station: StationId) -> Result<Angle, Missing> {
        let plastic = self.plastic.as_ref().ok_or(Missing::PlasticAnalysis)?;
        if let Some(rotation) = plastic.permanent_rotation(station) {
            return Ok(rotation);
        }

        // A train that springs all the way back needs no G or length to say so.
        let springs_back = self.model().segment_ids().all(|id| {
            let twist = self.segment(id).permanent_twist();
            twist.is_ok_and(|twist| twist.value == 0.0)
        });
        if springs_back && !self.model().has_turned_support() {
            return Ok(si(0.0));
        }
        Err(self.state().rotations_need())
    }

    /// The load at which the first segment yields, if any does.
    pub(crate) fn first_yield(&self) -> Option<Threshold> {
        self.elastic.first_yield()
    }

    /// In a plastic analysis, the load that makes a mechanism, if any does.
    pub(crate) fn collapse(&self) -> Option<Collapse> {
        self.plastic.as_ref()?.collapse(&self.elastic)
    }

    /// In a plastic analysis, the load at which a material fails, if that comes before collapse.
    pub(crate) fn rupture(&self) -> Option<Threshold> {
        self.plastic.as_ref()?.rupture(&self.elastic)
    }

    /// In a plastic analysis, the loading and the unloading again, in enough steps to draw.
    pub(crate) fn trace(&self, step_count: usize) -> Option<History> {
        self.plastic.as_ref()?.trace(&self.elastic, step_count)
    }
}
