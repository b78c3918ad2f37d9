//! What a plastic analysis found for one segment.
//!
//! A `place` is a fraction of the way along the segment, from 0 at its first station to 1.

use super::law::Law;
use super::memory::Memory;
use super::slices::{SAME_PLACE, Slice};
use super::{LoadStep, Plastic};
use crate::mechanics::elastic::ElasticSegment;
use crate::mechanics::{Missing, si};
use crate::numeric::integrate;
use uom::si::f64::{Angle, Length, Pressure, Torque};

/// A slice has become a hinge if its torque is within this fraction of its capacity, and its rate
/// of twist is more than `HINGE_RATE` times that at yield.
const HINGE_TORQUE: f64 = 1e-9;
const HINGE_RATE: f64 = 1e3;

/// A round section that can yield, at full load and after release.
#[derive(Clone, Debug)]
pub(crate) struct SectionState {
    pub law: Law,
    pub loaded: Memory,
    pub released: Memory,
    /// It is a point at which a whole twist has gathered.
    is_hinge: bool,
}

impl SectionState {
    /// The stress at a radius, positive in the sense of the torque under load.
    pub fn stress(&self, memory: &Memory, radius: f64) -> f64 {
        // Adding zero turns −0 into 0.
        self.law.stress(memory, radius) * sense(self.law.torque(&self.loaded)) + 0.0
    }

    /// The size of the stress at a radius, at full load.
    pub fn loaded_stress(&self, radius: f64) -> f64 {
        self.law.stress(&self.loaded, radius).abs()
    }

    /// The largest stress at full load. The stress is linear between its corners, so it is at one.
    pub fn peak_stress(&self) -> f64 {
        let corners = self.law.corners(&self.loaded).into_iter();
        corners
            .map(|radius| self.loaded_stress(radius))
            .fold(0.0, f64::max)
    }

    /// The rate of twist at full load, which has no limit at a hinge.
    pub fn rate(&self) -> Result<f64, Missing> {
        if self.is_hinge {
            Err(Missing::Hinge)
        } else {
            Ok(self.loaded.rate())
        }
    }
}

/// −1 for a negative torque, and otherwise 1.
fn sense(torque: f64) -> f64 {
    if torque < 0.0 { -1.0 } else { 1.0 }
}

#[derive(Clone, Copy)]
pub(in crate::mechanics) struct PlasticSegment<'a> {
    pub analysis: &'a Plastic,
    /// The segment under the torque that it has at full load.
    pub elastic: ElasticSegment<'a>,
}

impl<'a> PlasticSegment<'a> {
    fn slices(&self) -> impl ExactSizeIterator<Item = (usize, &'a Slice)> + use<'a> {
        self.analysis.network.slices_of(self.elastic.id)
    }

    /// Whether any of it has yielded at full load.
    pub fn has_yielded(&self) -> bool {
        self.has_yielded_in(&self.analysis.loaded)
    }

    fn has_yielded_in(&self, memories: &[Memory]) -> bool {
        self.slices()
            .any(|(index, slice)| slice.law.has_yielded(&memories[index]))
    }

    /// The state of the section at a place, if the segment can yield.
    pub fn state_at(&self, place: f64) -> Option<SectionState> {
        let stands_for_place = |slice: &Slice| {
            slice.is_whole_segment()
                || (slice.is_hinge() && (slice.place - place).abs() < SAME_PLACE)
        };

        match self.slices().find(|(_, slice)| stands_for_place(slice)) {
            Some((index, slice)) => Some(self.state_of_slice(index, slice)),
            None => self.replayed_state(place),
        }
    }

    fn state_of_slice(&self, index: usize, slice: &Slice) -> SectionState {
        let law = slice.law.clone();
        let loaded = self.analysis.loaded[index].clone();
        let is_hinge = slice.is_hinge()
            && law.torque(&loaded).abs() > law.capacity() * (1.0 - HINGE_TORQUE)
            && loaded.rate().abs() > HINGE_RATE * law.yield_rate();

        SectionState {
            law,
            loaded,
            released: self.analysis.released[index].clone(),
            is_hinge,
        }
    }

    /// The state between slices, found by taking the section through the history of its torque.
    fn replayed_state(&self, place: f64) -> Option<SectionState> {
        let law = Law::at(self.elastic.segment, place)?;
        let replay = |memory: Memory, step: &LoadStep| {
            let torque = step.apply_to(&self.elastic).torque_along(place);
            law.loaded_to(&memory, torque.value)
        };

        let history = &self.analysis.history;
        let loaded = history.loading.iter().fold(Memory::default(), replay);
        let mut released = history.unloading.iter().fold(loaded.clone(), replay);
        released.clear_noise(&loaded);

        Some(SectionState {
            law,
            loaded,
            released,
            is_hinge: false,
        })
    }

    /// The twist at full load, from the start to a place.
    pub fn twist_up_to(&self, place: f64) -> Result<f64, Missing> {
        self.integral(place, |_, memory| memory.rate())
    }

    /// All the work done on it up to full load.
    pub fn work(&self) -> Result<f64, Missing> {
        self.integral(1.0, Law::work)
    }

    /// The integral of something per length, at full load, from the start to a place.
    fn integral(
        &self,
        up_to: f64,
        per_length: impl Fn(&Law, &Memory) -> f64,
    ) -> Result<f64, Missing> {
        let length = self.elastic.length()?.value;
        // Without a G the rates of twist rest on a stand-in.
        self.elastic.modulus()?;

        let of_slice = |(index, slice): (usize, &Slice)| {
            slice.share * per_length(&slice.law, &self.analysis.loaded[index])
        };
        if up_to == 1.0 || self.slices().len() == 1 {
            return Ok(up_to * length * self.slices().map(of_slice).sum::<f64>());
        }

        // The slices are a quadrature of the whole segment only, so a part is integrated afresh.
        let in_hinges: f64 = self
            .slices()
            .filter(|(_, slice)| slice.is_hinge() && slice.place < up_to)
            .map(of_slice)
            .sum();
        let outside_hinges = |place| match self.state_at(place) {
            Some(state) if !state.is_hinge => per_length(&state.law, &state.loaded),
            Some(_) | None => 0.0,
        };
        Ok(length * (in_hinges + integrate(outside_hinges, 0.0, up_to)))
    }

    pub fn core_radius(&self) -> Result<Length, Missing> {
        let round = self.elastic.critical_section().round()?;
        if !self.has_yielded() {
            return Ok(round.radius());
        }

        Ok(match self.state_at(self.elastic.critical_place()) {
            Some(state) if state.is_hinge => round.bore_radius(),
            Some(state) => si(state.law.core_radius(&state.loaded)),
            None => round.radius(),
        })
    }

    pub fn residual_torque(&self) -> Torque {
        si(self.analysis.at_rest.forces[self.elastic.id.0])
    }

    pub fn permanent_twist(&self) -> Result<Angle, Missing> {
        let released = &self.analysis.released;
        if !self.has_yielded_in(released) {
            let torque = self.residual_torque();
            if torque.value == 0.0 {
                return Ok(si(0.0));
            }
            return Ok(si((torque / self.elastic.stiffness()?).value));
        }

        // Without a G the rates of twist rest on a stand-in.
        self.elastic.modulus()?;
        let mean_rate: f64 = self
            .slices()
            .map(|(index, slice)| slice.share * released[index].rate())
            .sum();
        Ok(si(self.elastic.length()?.value * mean_rate))
    }

    pub fn residual_stress_at(&self, radius: Length) -> Result<Pressure, Missing> {
        let round = self.elastic.critical_section().round()?;
        let radius = round.within(radius)?;

        if let Some(state) = self.state_at(self.elastic.critical_place())
            && state.law.has_yielded(&state.released)
        {
            return Ok(si(state.stress(&state.released, radius.value)));
        }

        let sense = sense(self.elastic.critical_torque().value);
        Ok(self.residual_torque() * radius * sense / round.polar_moment())
    }
}
