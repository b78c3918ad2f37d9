//! Stress raisers: K times the nominal stress on the more stressed side of a station.

use super::{SegmentId, Solution, StationId, Train, TrainError};
use crate::mechanics::error::positive;
use crate::mechanics::section::Round;
use crate::mechanics::shoulder::{Concentration, Cut, concentration, run};
use crate::mechanics::{Invalid, Missing};
use uom::si::f64::{Length, Pressure, Ratio};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Raiser {
    Known(f64),
    Fillet { radius: Length },
    Groove { depth: Length, radius: Length },
}

/// A stress raiser, worked out.
#[derive(Clone, Debug)]
pub(crate) struct Raised {
    pub factor: f64,
    /// How the factor was found, unless it was given.
    pub computed: Option<Concentration>,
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
        self.yields
            .unwrap_or_else(|| Ok(self.nominal? * self.factor))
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

    /// Puts a fillet at a step between two round segments. Its K is computed, to 0.5 %.
    pub fn add_fillet(&mut self, station: StationId, radius: Length) -> Result<(), Invalid> {
        positive(radius.value, "radius")?;
        self.raisers.push((station, Raiser::Fillet { radius }));
        Ok(())
    }

    /// Cuts a groove between two round segments of one size. Its K is computed, on the root's diameter.
    pub fn add_groove(
        &mut self,
        station: StationId,
        depth: Length,
        radius: Length,
    ) -> Result<(), Invalid> {
        positive(depth.value, "depth")?;
        positive(radius.value, "radius")?;
        self.raisers
            .push((station, Raiser::Groove { depth, radius }));
        Ok(())
    }
}

impl Solution {
    fn computed(
        &self,
        index: usize,
        (depth, radius): (Option<Length>, Length),
        sides: &[(SegmentId, f64)],
    ) -> Result<Concentration, TrainError> {
        let unsuited = |why| TrainError::Raiser(index, why);
        let &[(before, 1.0), (after, 0.0)] = sides else {
            return Err(unsuited(
                "K can be computed only between two segments, one on each side",
            ));
        };
        let side = |segment: SegmentId, place| {
            let segment = &self.train.segments[segment.0];
            Ok((
                segment
                    .section_at(place)
                    .round()
                    .map_err(|_| unsuited("K can be computed only for a round shaft"))?,
                segment.length,
            ))
        };
        let mut sides = [side(before, 1.0)?, side(after, 0.0)?];
        sides.sort_by(|a, b| a.0.outside.value.total_cmp(&b.0.outside.value));
        let [(small, small_length), (large, large_length)] = sides;
        let differs = |a: Length, b: Length| (a - b).abs() > large.outside * 1e-9;
        let (cut, root, height, room) = match depth {
            _ if differs(small.bore, large.bore) => {
                return Err(unsuited(
                    "K can be computed only where both sides have the same bore",
                ));
            }
            None if !differs(small.outside, large.outside) => {
                return Err(unsuited(
                    "a fillet needs a step, but the two diameters are the same",
                ));
            }
            None => (
                Cut::Fillet,
                small,
                large.radius() - small.radius(),
                [small_length, None],
            ),
            Some(_) if differs(small.outside, large.outside) => {
                return Err(unsuited(
                    "a groove's K can be computed only where both sides have the same diameter",
                ));
            }
            Some(depth) if small.outside - depth * 2.0 <= small.bore => {
                return Err(unsuited(
                    "the groove is so deep that it cuts through the shaft",
                ));
            }
            Some(depth) => (
                Cut::Groove,
                Round {
                    outside: small.outside - depth * 2.0,
                    ..small
                },
                depth,
                [small_length, large_length],
            ),
        };
        if room
            .into_iter()
            .flatten()
            .any(|length| run(radius.value, height.value) > length.value * (1.0 + 1e-9))
        {
            return Err(unsuited(
                "the radius is so large that its arc runs past the end of the segment",
            ));
        }
        concentration(cut, root, height, radius).map_err(|_| TrainError::RaiserUnresolved(index))
    }

    pub(super) fn work_out_raiser(&self, index: usize) -> Result<Raised, TrainError> {
        let (station, raiser) = self.train.raisers[index];
        let before = self.layout.arriving[station.0]
            .iter()
            .map(|&segment| (SegmentId(segment), 1.0));
        let sides = before.chain(
            self.layout.leaving[station.0]
                .iter()
                .map(|&segment| (SegmentId(segment), 0.0)),
        );
        let sides: Vec<_> = sides.collect();
        let compute = |sizes| {
            self.computed(index, sizes, &sides)
                .map(|computed| (computed.factor.value, Some(computed)))
        };
        let (factor, computed) = match raiser {
            Raiser::Known(factor) => (factor, None),
            Raiser::Fillet { radius } => compute((None, radius))?,
            Raiser::Groove { depth, radius } => compute((Some(depth), radius))?,
        };
        let side = |(segment, place): (SegmentId, f64)| {
            let (results, material) = (
                self.segment(segment),
                &self.train.segments[segment.0].material,
            );
            let nominal = match &computed {
                Some(Concentration {
                    cut: Cut::Groove,
                    root,
                    ..
                }) => Ok(results.torque_along(place).abs() * root.radius() / root.polar_moment())
                    .map(|stress| crate::mechanics::si(stress.value)),
                _ => results.peak_stress_at(place),
            };
            let passed = material.shear_yield().filter(|limit| {
                self.plastic.is_some() && nominal.is_ok_and(|nominal| nominal * factor > *limit)
            });
            Raised {
                factor,
                computed: computed.clone(),
                nominal,
                segment,
                place,
                yields: passed.map(|limit| {
                    if material.curve.is_some() {
                        Err(Missing::RaiserYields)
                    } else {
                        Ok(limit)
                    }
                }),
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
            let tied = crate::numeric::add_snapping(x.0, -y.0) == 0.0;
            if (tied && y.1 > x.1) || (!tied && y.0 > x.0) {
                b
            } else {
                a
            }
        };
        sides
            .into_iter()
            .map(side)
            .reduce(worse)
            .ok_or(TrainError::Raiser(
                index,
                "a stress raiser needs a segment beside it",
            ))
    }
}
