//! Stress raisers: K times the nominal stress on the more stressed side of a station.

use super::{SegmentId, Solution, StationId, Train, TrainError};
use crate::mechanics::{Invalid, Missing};
use uom::si::f64::{Pressure, Ratio};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Raiser {
    Known(f64),
}

/// A stress raiser, worked out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raised {
    pub factor: f64,
    pub nominal: Result<Pressure, Missing>,
    /// The more stressed side.
    pub segment: SegmentId,
    /// Which end of that segment: 0 or 1.
    pub place: f64,
    /// In a plastic analysis where K times the nominal stress is past yield: the stress, if it is known.
    pub yields: Option<Result<Pressure, Missing>>,
}

impl Raised {
    pub fn stress(&self) -> Result<Pressure, Missing> {
        self.yields.unwrap_or_else(|| Ok(self.nominal? * self.factor))
    }
}

impl Train {
    /// Puts a stress raiser with a known concentration factor at a station.
    pub fn add_notch(&mut self, station: StationId, factor: Ratio) -> Result<(), Invalid> {
        if !(1.0..f64::INFINITY).contains(&factor.value) {
            return Err(Invalid::Concentration);
        }
        self.raisers.push((station, Raiser::Known(factor.value)));
        Ok(())
    }
}

impl Solution {
    pub(super) fn work_out_raiser(&self, index: usize) -> Result<Raised, TrainError> {
        let (station, raiser) = self.train.raisers[index];
        let before = self.layout.arriving[station.0].iter().map(|&segment| (SegmentId(segment), 1.0));
        let sides = before.chain(self.layout.leaving[station.0].iter().map(|&segment| (SegmentId(segment), 0.0)));
        let Raiser::Known(factor) = raiser;
        let side = |(segment, place): (SegmentId, f64)| {
            let (nominal, material) =
                (self.segment(segment).peak_stress_at(place), &self.train.segments[segment.0].material);
            let passed = material
                .shear_yield()
                .filter(|limit| self.plastic.is_some() && nominal.is_ok_and(|nominal| nominal * factor > *limit));
            Raised {
                factor,
                nominal,
                segment,
                place,
                yields: passed
                    .map(|limit| if material.curve.is_some() { Err(Missing::RaiserYields) } else { Ok(limit) }),
            }
        };
        // Of two sides with the same stress, the weaker material counts.
        let weight = |raised: &Raised| {
            let allowable = self.train.segments[raised.segment.0].material.allowable();
            (
                raised.nominal.map_or(f64::INFINITY, |stress| stress.value),
                allowable.map_or(f64::NEG_INFINITY, |stress| -stress.value),
            )
        };
        let worse = |a: Raised, b: Raised| {
            let (x, y) = (weight(&a), weight(&b));
            let tied = crate::numeric::net(x.0, -y.0) == 0.0;
            if (tied && y.1 > x.1) || (!tied && y.0 > x.0) { b } else { a }
        };
        sides.map(side).reduce(worse).ok_or(TrainError::Raiser(index, "a stress raiser needs a segment beside it"))
    }
}
