//! Where along a segment each of its results is at its worst.
//!
//! On a taper the results depend on the section in different ways: the stress goes as T/d³, and the
//! rate of twist as T/d⁴. So each has a place of its own, which is searched for.

use super::SegmentResults;
use crate::mechanics::Missing;
use crate::mechanics::elastic::Combination;
use crate::numeric::{Sample, add_snapping};
use std::ops::RangeInclusive;
use uom::si::f64::Length;

/// Another section takes the place of the most stressed one only if it is worse by this fraction.
const TIE: f64 = 1e-10;
const WHOLE_LENGTH: RangeInclusive<f64> = 0.0..=1.0;

/// A result that is given where it is greatest in size or, if it is a strength, where it is least.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extreme {
    Torque,
    Stress,
    Strain,
    TwistRate,
    /// The stress at a radius, among the sections that have material there.
    StressAt(Length),
    ResidualStressAt(Length),
    /// Only a box can taper, and it has one flow all round.
    ShearFlow,
    WallStress(usize),
    Combined(Combination),
    YieldTorque,
    PlasticTorque,
    UltimateTorque,
}

impl SegmentResults<'_> {
    /// The same segment, with every result that varies along it read at one place.
    pub(crate) fn at(&self, place: f64) -> Self {
        Self {
            elastic: self.elastic.at(place),
            ..*self
        }
    }

    /// The same segment, read where one of its results is at its worst.
    pub(super) fn at_worst(&self, extreme: Extreme) -> Self {
        self.at(self.place_of(extreme))
    }

    /// The extreme that a combined stress follows. In torsion alone, it is the shear stress.
    pub(crate) fn extreme_for(&self, rule: Combination) -> Extreme {
        if self.segment.has_normal_stress() {
            Extreme::Combined(rule)
        } else {
            Extreme::Stress
        }
    }

    /// The place of the most stressed section.
    pub(crate) fn critical_place(&self) -> f64 {
        if let Some(place) = self.elastic.only_place() {
            return place;
        }

        // Past yield a thin wall has less in reserve than a thick one, so the elastic stress does
        // not tell which part of a tapered tube is strained most.
        let is_hollow = |place| {
            let round = self.segment.section_at(place).round();
            round.is_ok_and(|round| round.bore.value > 0.0)
        };
        if self.segment.is_tapered() && (is_hollow(0.0) || is_hollow(1.0)) && self.has_yielded() {
            return self.place_of(Extreme::Strain);
        }
        self.elastic.critical_place()
    }

    /// Where a result is at its worst. A tie goes to the most stressed section.
    pub(crate) fn place_of(&self, extreme: Extreme) -> f64 {
        if let Some(place) = self.elastic.only_place() {
            return place;
        }

        let critical = if extreme == Extreme::Strain {
            self.elastic.critical_place()
        } else {
            self.critical_place()
        };
        if self.is_worst_at(extreme, critical) {
            return critical;
        }

        let Some(Sample { x: place, value }) = self.search(extreme) else {
            return critical;
        };
        match self.severity(extreme, critical) {
            Ok(at_critical) if value <= at_critical + TIE * at_critical.abs() => critical,
            Ok(_) | Err(_) => place,
        }
    }

    /// Whether a result is known, without a search, to be worst at the most stressed section.
    fn is_worst_at(&self, extreme: Extreme, critical: f64) -> bool {
        if matches!(extreme, Extreme::ResidualStressAt(_)) {
            return false;
        }
        if !self.has_yielded() {
            let follows_stress = matches!(extreme, Extreme::Stress | Extreme::Strain);
            return follows_stress || !self.segment.is_tapered();
        }

        // No stress is higher than the yield stress of a perfectly plastic material.
        let material = &self.segment.material;
        extreme == Extreme::Stress
            && material.curve.is_none()
            && self.peak_stress_along(critical).ok() >= material.shear_yield()
    }

    /// The worst place for a result, and its severity there. There is none if it has no value.
    fn search(&self, extreme: Extreme) -> Option<Sample> {
        let mut places = WHOLE_LENGTH;
        if let Extreme::StressAt(radius) | Extreme::ResidualStressAt(radius) = extreme {
            places = self.places_with_material_at(radius)?;
        }
        // What is missing for one section is missing for all.
        self.severity(extreme, *places.start()).ok()?;
        let severity = |place| self.severity(extreme, place).unwrap_or(f64::MIN);

        // In a prismatic segment, a section that is given more torque all through the loading ends
        // with more twist. What is left after unloading has no such order.
        if self.segment.is_tapered() || matches!(extreme, Extreme::ResidualStressAt(_)) {
            return Some(self.elastic.peak_within(places, severity));
        }
        let candidates = self.distributed().extremes().into_iter();
        candidates
            .map(|place| Sample::new(place, severity(place)))
            .reduce(Sample::or_higher)
    }

    /// A number that is greater where a result is worse. It needs no G.
    fn severity(&self, extreme: Extreme, place: f64) -> Result<f64, Missing> {
        let here = self.at(place);
        Ok(match extreme {
            Extreme::Torque => self.torque_along(place).value.abs(),
            Extreme::Stress => self.peak_stress_along(place)?.value,
            Extreme::Strain => self.relative_rate(place) * here.section().round()?.radius().value,
            Extreme::TwistRate => self.relative_rate(place),
            Extreme::StressAt(radius) => here.stress_at(radius)?.value,
            Extreme::ResidualStressAt(radius) => here.residual_stress_at(radius)?.value.abs(),
            Extreme::ShearFlow => self.elastic.box_flow_along(place)?,
            Extreme::WallStress(wall) => self.elastic.box_stress_along(wall, place)?,
            Extreme::Combined(rule) => here.combined_stress(rule)?.value,
            Extreme::YieldTorque => -here.yield_torque()?.value,
            Extreme::PlasticTorque => -here.plastic_torque()?.value,
            Extreme::UltimateTorque => -here.ultimate_torque()?.value,
        })
    }

    /// The size of the rate of twist, up to a factor that is the same all along the segment.
    fn relative_rate(&self, place: f64) -> f64 {
        match self.yielded_at(place) {
            Some(state) => state.loaded.rate().abs(),
            None => self.torque_along(place).value.abs() / self.segment.section_at(place).j().value,
        }
    }

    /// The stretch of a round segment in which a radius lies between the bore and the surface.
    fn places_with_material_at(&self, radius: Length) -> Option<RangeInclusive<f64>> {
        let first = self.segment.section_at(0.0).round().ok()?;
        let last = self.segment.section_at(1.0).round().ok()?;
        let gap = |outer: Length, inner: Length| add_snapping(outer.value, -inner.value);

        let under_surface =
            where_not_negative(gap(first.radius(), radius), gap(last.radius(), radius))?;
        let over_bore = where_not_negative(
            gap(radius, first.bore_radius()),
            gap(radius, last.bore_radius()),
        )?;

        let start = under_surface.start().max(*over_bore.start());
        let end = under_surface.end().min(*over_bore.end());
        (start <= end).then_some(start..=end)
    }
}

/// The places at which a linear function is zero or more, from its values at the two ends.
fn where_not_negative(at_start: f64, at_end: f64) -> Option<RangeInclusive<f64>> {
    let root = at_start / (at_start - at_end);
    match (at_start >= 0.0, at_end >= 0.0) {
        (true, true) => Some(WHOLE_LENGTH),
        (true, false) => Some(0.0..=root),
        (false, true) => Some(root..=1.0),
        (false, false) => None,
    }
}
