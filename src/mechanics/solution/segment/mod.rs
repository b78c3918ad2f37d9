//! The results of one segment: by the elastic formulas, or from a plastic analysis once it yields.
//!
//! A `place` is a fraction of the way along the segment, from 0 at its first station to 1.

mod extremes;

pub(crate) use extremes::Extreme;

use super::Solution;
use crate::mechanics::elastic::{Combination, ElasticSegment, ITERATION_ERROR};
use crate::mechanics::loads::DistributedTorque;
use crate::mechanics::model::Ends;
use crate::mechanics::plastic::law::Law;
use crate::mechanics::plastic::{PlasticSegment, SectionState, limits};
use crate::mechanics::section::within;
use crate::mechanics::{
    Missing, Rigidity, Section, Segment, SegmentId, ShaftId, ShearFlow, TorsionalStiffness, si,
};
use crate::numeric::add_snapping;
use std::borrow::Cow;
use uom::si::f64::{Angle, Energy, Length, Mass, Power, Pressure, Ratio, ReciprocalLength, Torque};

/// Past yield, a twist and a rotation cancel if they agree to this fraction. The slices of a
/// plastic analysis are not good to more figures.
const CANCELLED_PAST_YIELD: f64 = 1e-7;

/// A segment's results.
///
/// A stress, strain, flow or rate of twist that varies along it is given where it is greatest in
/// size, and a strength where it is least. The properties of its section are those of the most
/// stressed one.
#[derive(Clone, Copy, Debug)]
pub struct SegmentResults<'a> {
    solution: &'a Solution,
    pub(crate) id: SegmentId,
    pub(crate) segment: &'a Segment,
    /// The elastic formulas, under the torque that it has at full load.
    pub(crate) elastic: ElasticSegment<'a>,
}

impl<'a> SegmentResults<'a> {
    pub(super) fn new(solution: &'a Solution, id: SegmentId) -> Self {
        let elastic = solution.elastic.segment_in(solution.state(), id);
        Self {
            solution,
            id,
            segment: elastic.segment,
            elastic,
        }
    }

    fn plastic(&self) -> Result<PlasticSegment<'a>, Missing> {
        let analysis = self.solution.plastic.as_deref();
        Ok(PlasticSegment {
            analysis: analysis.ok_or(Missing::PlasticAnalysis)?,
            elastic: self.elastic,
        })
    }

    /// The plastic results, only if the elastic formulas do not hold.
    fn yielded(&self) -> Option<PlasticSegment<'a>> {
        self.plastic().ok().filter(PlasticSegment::has_yielded)
    }

    fn yielded_at(&self, place: f64) -> Option<SectionState> {
        self.yielded()?.state_at(place)
    }

    /// Whether any of it has yielded at full load.
    pub(crate) fn has_yielded(&self) -> bool {
        self.yielded().is_some()
    }

    /// The state at a place, in a plastic analysis of a segment that can yield.
    pub(crate) fn state_at(&self, place: f64) -> Option<SectionState> {
        self.plastic().ok()?.state_at(place)
    }

    /// The law of torque and twist at the most stressed section, if that can yield.
    pub(crate) fn critical_law(&self) -> Option<Law> {
        Law::at(self.segment, self.critical_place())
    }

    pub(crate) fn ends(&self) -> Ends {
        self.solution.model().ends(self.id)
    }

    pub(crate) fn shaft(&self) -> ShaftId {
        self.solution.model().shaft_of_segment(self.id)
    }

    pub(crate) fn distributed(&self) -> DistributedTorque {
        self.elastic.distributed
    }

    /// The length, given or fixed by the segments beside it.
    pub fn length(&self) -> Result<Length, Missing> {
        self.elastic.length()
    }

    pub(crate) fn modulus(&self) -> Result<Pressure, Missing> {
        self.elastic.modulus()
    }

    /// The most stressed section.
    pub fn section(&self) -> Cow<'a, Section> {
        self.segment.section_at(self.critical_place())
    }

    /// The place at a distance from the first station.
    fn place_at(&self, x: Length) -> Result<f64, Missing> {
        if x.value == 0.0 {
            return Ok(0.0);
        }

        let length = self.length()?;
        Ok((within(x, Length::default(), length)? / length).value)
    }

    /// The internal torque that is largest in size, with its sign.
    pub fn torque(&self) -> Torque {
        self.elastic.largest_torque()
    }

    pub(crate) fn torque_along(&self, place: f64) -> Torque {
        self.elastic.torque_along(place)
    }

    /// The torque at the most stressed section.
    pub(crate) fn critical_torque(&self) -> Torque {
        self.torque_along(self.critical_place())
    }

    /// The internal torque at a distance from the first station.
    pub fn torque_at(&self, x: Length) -> Result<Torque, Missing> {
        // A uniform torque can be given without a length.
        if self.segment.length.is_none() && self.distributed().is_zero() && x.value > 0.0 {
            return Ok(self.torque());
        }
        Ok(self.torque_along(self.place_at(x)?))
    }

    /// The peak shear stress in the section at a place.
    pub(crate) fn peak_stress_along(&self, place: f64) -> Result<Pressure, Missing> {
        match self.yielded_at(place) {
            Some(state) => Ok(si(state.peak_stress())),
            None => self.elastic.stress_along(place),
        }
    }

    /// The peak shear stress of torsion; never negative.
    pub fn stress(&self) -> Result<Pressure, Missing> {
        self.peak_stress_along(self.place_of(Extreme::Stress))
    }

    /// The greatest shear stress at a radius of a round section; never negative.
    pub fn stress_at(&self, radius: Length) -> Result<Pressure, Missing> {
        let place = self.place_of(Extreme::StressAt(radius));
        let round = self.segment.section_at(place).round()?;
        let radius = round.within(radius)?;

        match self.yielded_at(place) {
            Some(state) => Ok(si(state.loaded_stress(radius.value))),
            None => Ok(self.elastic.stress_along(place)? * (radius / round.radius())),
        }
    }

    /// The peak shear strain; never negative.
    pub fn strain(&self) -> Result<Ratio, Missing> {
        if self.has_yielded() {
            let worst = self.at_worst(Extreme::Strain);
            return Ok(worst.twist_rate()?.abs() * worst.section().round()?.radius());
        }
        self.elastic.strain()
    }

    /// The twist per length that is largest in size, signed like the torque there.
    pub fn twist_rate(&self) -> Result<ReciprocalLength, Missing> {
        let place = self.place_of(Extreme::TwistRate);
        let Some(state) = self.yielded_at(place) else {
            return self.elastic.twist_rate_along(place);
        };

        // Without a G the rate of twist rests on a stand-in.
        self.modulus()?;
        state.rate().map(si)
    }

    /// The second station's rotation less the first's.
    pub fn twist(&self) -> Result<Angle, Missing> {
        let rotations = self.ends().both().map(|end| self.solution.rotation(end));
        let difference = match rotations {
            [Ok(from), Ok(to)] => Some(add_snapping(to.value, -from.value)),
            [Err(_), _] | [_, Err(_)] => None,
        };

        // Past yield the difference is preferred, so that twists cancel where rotations do.
        if let Some(plastic) = self.yielded() {
            return difference
                .map_or_else(|| plastic.twist_up_to(1.0), Ok)
                .map(si);
        }

        // An elastic segment's own twist keeps more digits than a difference. The fixed-end torques
        // cause no twist, so the link's force gives all of it.
        let force = self.solution.state().response.forces[self.id.0];
        let own_twist = match self.elastic.twist_under(force) {
            Ok(twist) => twist,
            Err(missing) => return difference.ok_or(missing).map(si),
        };

        // Beside a yielded segment the force has an iteration's error, which would not cancel.
        if self.solution.is_plastic()
            && let Some(difference) = difference
            && (difference - own_twist).abs() < ITERATION_ERROR * own_twist.abs()
        {
            return Ok(si(difference));
        }
        Ok(si(own_twist))
    }

    pub(crate) fn rotation_along(&self, place: f64) -> Result<Angle, Missing> {
        let Ends { from, to } = self.ends();
        if place == 1.0 {
            return self.solution.rotation(to);
        }

        let Some(plastic) = self.yielded() else {
            let twist = self.elastic.twist_up_to(place)?;
            return Ok(si(add_snapping(twist, self.solution.rotation(from)?.value)));
        };

        let twist = plastic.twist_up_to(place)?;
        let rotation = twist + self.solution.rotation(from)?.value;
        let has_cancelled = rotation.abs() < CANCELLED_PAST_YIELD * twist.abs();
        Ok(si(if has_cancelled { 0.0 } else { rotation }))
    }

    /// The rotation at a distance from the first station.
    pub fn rotation_at(&self, x: Length) -> Result<Angle, Missing> {
        self.rotation_along(self.place_at(x)?)
    }

    /// Torque per twist of the whole segment, while it is elastic.
    pub fn stiffness(&self) -> Result<TorsionalStiffness, Missing> {
        self.elastic.stiffness()
    }

    /// GJ.
    pub fn rigidity(&self) -> Result<Rigidity, Missing> {
        Ok(self.modulus()? * self.section().j())
    }

    /// The power carried; never negative.
    pub fn power(&self) -> Result<Power, Missing> {
        Ok((self.torque() * self.solution.speed(self.shaft())?).abs())
    }

    /// The strain energy of torsion; past yield, all the work done on it.
    pub fn energy(&self) -> Result<Energy, Missing> {
        match self.yielded() {
            Some(plastic) => plastic.work().map(si),
            None => self.elastic.energy(),
        }
    }

    /// The mass.
    pub fn mass(&self) -> Result<Mass, Missing> {
        self.elastic.mass()
    }

    /// The greatest stress in a wall of a thin-walled section. Walls are numbered from 0.
    pub fn wall_stress(&self, wall: usize) -> Result<Pressure, Missing> {
        let worst = self.at_worst(Extreme::WallStress(wall));
        let torque = worst.critical_torque();
        worst.section().thin()?.wall_stress(wall, torque)
    }

    /// The greatest shear flow in a wall; never negative, and zero in an open one.
    pub fn wall_flow(&self, wall: usize) -> Result<ShearFlow, Missing> {
        let worst = self.at_worst(Extreme::ShearFlow);
        let torque = worst.critical_torque();
        Ok(si(worst.section().thin()?.wall_flow(wall, torque).abs()))
    }

    /// The greatest shear flow round a cell; never negative.
    pub fn cell_flow(&self, cell: usize) -> Result<ShearFlow, Missing> {
        let worst = self.at_worst(Extreme::ShearFlow);
        let torque = worst.critical_torque();
        Ok(si(worst.section().thin()?.cell_flow(cell, torque).abs()))
    }

    /// The largest shear flow in any wall.
    pub fn shear_flow(&self) -> Result<ShearFlow, Missing> {
        let worst = self.at_worst(Extreme::ShearFlow);
        let mut largest = ShearFlow::default();
        for wall in 0..worst.section().thin()?.walls.len() {
            largest = largest.max(worst.wall_flow(wall)?);
        }
        Ok(largest)
    }

    /// The greatest value along the segment of a combination of bending, axial and shear stress.
    pub(crate) fn combined_stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        if !self.has_yielded() {
            return self.elastic.combined_stress(rule);
        }

        // A segment that yields carries torsion alone.
        let shear = self.stress()?;
        Ok(match rule {
            Combination::Principal | Combination::MaxShear => shear,
            Combination::VonMises => shear * 3f64.sqrt(),
        })
    }

    /// The largest tensile stress, with bending and axial load.
    pub fn principal(&self) -> Result<Pressure, Missing> {
        self.combined_stress(Combination::Principal)
    }

    /// The largest shear stress on any plane, with bending and axial load.
    pub fn max_shear(&self) -> Result<Pressure, Missing> {
        self.combined_stress(Combination::MaxShear)
    }

    /// The von Mises stress, with bending and axial load.
    pub fn von_mises(&self) -> Result<Pressure, Missing> {
        self.combined_stress(Combination::VonMises)
    }

    /// The torque at which the weakest section first yields, in torsion alone.
    pub fn yield_torque(&self) -> Result<Torque, Missing> {
        self.at_worst(Extreme::YieldTorque).elastic.yield_torque()
    }

    /// The twist under a uniform torque that just causes yield.
    pub fn yield_twist(&self) -> Result<Angle, Missing> {
        self.elastic.yield_twist()
    }

    /// The torque with the yield stress at every radius of the weakest section.
    pub fn plastic_torque(&self) -> Result<Torque, Missing> {
        limits::plastic_torque(&self.at_worst(Extreme::PlasticTorque).elastic)
    }

    /// The least torque that brings the surface to the curve's last point; with no curve, the
    /// plastic torque.
    pub fn ultimate_torque(&self) -> Result<Torque, Missing> {
        limits::ultimate_torque(&self.at_worst(Extreme::UltimateTorque).elastic)
    }

    /// The stress that the elastic formula would give for the ultimate torque.
    pub fn rupture_modulus(&self) -> Result<Pressure, Missing> {
        let weakest = self.at_worst(Extreme::UltimateTorque);
        Ok(weakest.ultimate_torque()? / weakest.section().section_modulus()?)
    }

    /// The radius out to which the most stressed section has stayed elastic; it stops at a tube's
    /// bore.
    pub fn core_radius(&self) -> Result<Length, Missing> {
        self.at(self.critical_place()).plastic()?.core_radius()
    }

    /// The torque that stays locked in after unloading.
    pub fn residual_torque(&self) -> Result<Torque, Missing> {
        Ok(self.plastic()?.residual_torque())
    }

    /// The twist that stays after unloading.
    pub fn permanent_twist(&self) -> Result<Angle, Missing> {
        self.plastic()?.permanent_twist()
    }

    /// The stress at a radius after unloading that is largest in size. It is positive in the sense
    /// of the stress under load.
    pub fn residual_stress_at(&self, radius: Length) -> Result<Pressure, Missing> {
        let worst = self.at_worst(Extreme::ResidualStressAt(radius));
        worst.plastic()?.residual_stress_at(radius)
    }
}
