//! Finds the peaks along an elastic segment.

use super::ElasticSegment;
use crate::mechanics::Missing;
use crate::mechanics::section::{Shape, Tube};
use crate::numeric::{Sample, bracket, peak};
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};
use std::ops::RangeInclusive;

/// A box's first flange and first web, by their numbers among its walls.
const FLANGE: usize = 0;
const WEB: usize = 1;

impl ElasticSegment<'_> {
    /// The place at which every result is read, if one is chosen or if nothing varies.
    pub fn only_place(&self) -> Option<f64> {
        let is_uniform = !self.segment.is_tapered() && self.distributed.is_zero();
        self.chosen_place.or(is_uniform.then_some(0.0))
    }

    /// The place of the most stressed section.
    pub fn critical_place(&self) -> f64 {
        if !matches!(self.segment.section.0, Shape::Tube(_)) {
            return self.place_of_peak(|place| Ok(self.stress_along(place)?.value));
        }

        // The thinner wall of a box can change along it, and each wall has a peak of its own.
        let [in_flange, in_web] = [FLANGE, WEB].map(|wall| {
            let stress_at = |place| self.box_stress_along(wall, place);
            let place = self.place_of_peak(stress_at);
            Sample::new(place, stress_at(place).unwrap_or_default())
        });
        if in_flange.x <= in_web.x {
            in_flange.or_higher(in_web).x
        } else {
            in_web.or_higher(in_flange).x
        }
    }

    /// Where a stress that grows with the torque is greatest.
    pub(super) fn place_of_peak(&self, stress_at: impl Fn(f64) -> Result<f64, Missing>) -> f64 {
        if let Some(place) = self.only_place() {
            return place;
        }
        if !self.segment.is_tapered() {
            return self.place_of_largest_torque();
        }

        let stress_or_zero = |place| stress_at(place).unwrap_or_default();
        self.peak_within(0.0..=1.0, stress_or_zero).x
    }

    /// The place and value of the greatest `size` in a stretch. A tie goes to the earlier place.
    ///
    /// Where the torque changes sign, a steep taper can have a peak close by on each side. So the
    /// parts between such places are searched one by one.
    pub fn peak_within(&self, places: RangeInclusive<f64>, size: impl Fn(f64) -> f64) -> Sample {
        let (start, end) = places.into_inner();
        let mut edges: SmallVec<[f64; 4]> = smallvec![start];
        let reversals = self.reversals();
        edges.extend(reversals.filter(|&place| start < place && place < end));
        edges.push(end);

        let mut best = Sample::new(start, size(start));
        for (from, to) in edges.into_iter().tuple_windows() {
            let place_at = |fraction: f64| from * (1.0 - fraction) + to * fraction;
            let top = peak(|fraction| size(place_at(fraction)));
            best = best.or_higher(Sample::new(place_at(top.x), top.value));
        }
        best
    }

    /// The places at which the torque changes sign, in order.
    fn reversals(&self) -> impl Iterator<Item = f64> {
        const TOLERANCE: f64 = 1e-12;

        let torque = |place| self.torque_along(place).value;
        let extremes = self.distributed.extremes().into_iter();
        extremes
            .map(move |place| Sample::new(place, torque(place)))
            .tuple_windows()
            .filter(|(before, after)| before.value * after.value < 0.0)
            .map(move |(before, after)| {
                let root = if before.value < 0.0 {
                    bracket(torque, before, after, TOLERANCE)
                } else {
                    bracket(torque, after, before, TOLERANCE)
                };
                root.low.x
            })
    }

    fn box_at(&self, place: f64) -> Result<Tube, Missing> {
        let Shape::Tube(tube) = self.segment.section_at(place).0 else {
            return Err(Missing::NotThin);
        };
        Ok(tube)
    }

    /// The size of the shear flow round a box, T/2A.
    pub fn box_flow_along(&self, place: f64) -> Result<f64, Missing> {
        let [width, height] = self.box_at(place)?.sides;
        Ok((self.torque_along(place).abs() / (2.0 * width * height)).value)
    }

    /// The stress in one wall of a box, q/t. Its flanges and webs are numbered in turn.
    pub fn box_stress_along(&self, wall: usize, place: f64) -> Result<f64, Missing> {
        let thicknesses = self.box_at(place)?.thicknesses;
        Ok(self.box_flow_along(place)? / thicknesses[wall % thicknesses.len()].value)
    }
}
