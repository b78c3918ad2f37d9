//! A shaft laid along an axis, for its diagrams.

use super::shafts::Solved;
use crate::mechanics::model::{Ends, Model};
use crate::mechanics::{Extreme, SegmentResults, ShaftId, StationId};
use crate::numeric::add_snapping;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The stations and segments of one shaft. Places run from 0 at the shaft's first station to 1 at
/// its last.
pub(super) struct Profile<'a> {
    pub train: Solved<'a>,
    /// In order of place.
    pub stations: Vec<PlacedStation>,
    /// In order of the places where they start.
    pub segments: Vec<PlacedSegment<'a>>,
    /// The whole length; without it the stations are evenly spaced.
    pub length: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct PlacedStation {
    pub id: StationId,
    pub place: f64,
}

/// The value of something, in SI units, at one place along a shaft.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub place: f64,
    pub value: f64,
}

/// A segment, with the places of its ends.
#[derive(Clone, Copy)]
pub(super) struct PlacedSegment<'a> {
    pub results: SegmentResults<'a>,
    pub start: f64,
    pub end: f64,
}

impl PlacedSegment<'_> {
    /// The fraction of this segment that lies before a place on the shaft.
    pub fn fraction(&self, place: f64) -> f64 {
        if self.end > self.start {
            ((place - self.start) / self.extent()).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// The share of the shaft's length that it takes.
    pub fn extent(&self) -> f64 {
        self.end - self.start
    }

    /// Whether its torque or its section changes along it.
    fn varies(&self) -> bool {
        !self.results.distributed().is_zero() || self.results.segment.is_tapered()
    }

    /// The places on the shaft where its torque or its stress may peak.
    fn peak_places(&self) -> impl Iterator<Item = f64> {
        let torque_peaks = self.results.distributed().extremes().into_iter();
        let fractions = torque_peaks.chain([self.results.place_of(Extreme::Stress)]);
        fractions.map(|fraction| self.start + fraction * self.extent())
    }
}

impl<'a> Profile<'a> {
    pub fn of(train: Solved<'a>, shaft: ShaftId) -> Self {
        let model = train.model();
        let order = model.stations_of(shaft);
        let is_to_scale = model
            .segments_of(shaft)
            .all(|id| model.segment(id).length.is_some());

        let steps = (!is_to_scale).then(|| steps_from_start(model, shaft));
        let distance = |station: StationId| match &steps {
            Some(steps) => steps[&station],
            None => model.position(station).unwrap_or_default().value,
        };
        let length = distance(order[order.len() - 1]);
        let place = |station| {
            if length > 0.0 {
                distance(station) / length
            } else {
                0.5
            }
        };

        let mut stations: Vec<_> = order
            .iter()
            .map(|&id| PlacedStation {
                id,
                place: place(id),
            })
            .collect();
        stations.sort_by(|a, b| a.place.total_cmp(&b.place));

        let placed = |results: SegmentResults<'a>| PlacedSegment {
            results,
            start: place(results.ends().from),
            end: place(results.ends().to),
        };
        let mut segments: Vec<_> = train.solution.segments_of(shaft).map(placed).collect();
        segments.sort_by(|a, b| a.start.total_cmp(&b.start));

        Self {
            train,
            stations,
            segments,
            length: (is_to_scale && length > 0.0).then_some(length),
        }
    }

    /// Samples a value along the shaft, closely enough to draw it with straight lines. A station
    /// has a sample for each side, so that a jump shows.
    ///
    /// `value_at` is given a place and the segments that cross it, of which there are several
    /// where they are concentric. If it does not know one value, there is no trace.
    pub fn trace(
        &self,
        value_at: impl Fn(&[PlacedSegment], f64) -> Option<f64>,
    ) -> Option<Vec<Sample>> {
        let mut samples = Vec::new();
        let mut crossing = Vec::<PlacedSegment>::new();
        let mut coming = self.segments.iter().peekable();

        let station_places = self.stations.iter().map(|station| station.place);
        for (start, end) in station_places
            .tuple_windows()
            .filter(|(start, end)| end > start)
        {
            while let Some(segment) = coming.next_if(|segment| segment.start <= start) {
                crossing.push(*segment);
            }
            crossing.retain(|segment| segment.end > start);

            for place in places_to_sample(&crossing, start, end) {
                let value = value_at(&crossing, place)?;
                samples.push(Sample { place, value });
            }
        }
        Some(samples)
    }

    /// The torque in the whole cross-section, concentric segments together.
    pub fn torque(&self) -> Vec<Sample> {
        let total = |crossing: &[PlacedSegment], place| {
            let torques = crossing
                .iter()
                .map(|segment| segment.results.torque_along(segment.fraction(place)).value);
            Some(torques.fold(0.0, add_snapping))
        };
        self.trace(total).unwrap_or_default()
    }
}

/// Where to sample between two neighbouring stations, in order and with both ends.
fn places_to_sample(crossing: &[PlacedSegment], start: f64, end: f64) -> Vec<f64> {
    const STEPS_IN_WHOLE_SHAFT: f64 = 256.0;
    const FEWEST_STEPS: usize = 2;
    const MOST_STEPS: usize = 64;

    let varies = crossing.iter().any(PlacedSegment::varies);
    let steps = if varies {
        (((end - start) * STEPS_IN_WHOLE_SHAFT) as usize).clamp(FEWEST_STEPS, MOST_STEPS)
    } else {
        1
    };
    let mut places: Vec<_> = (0..=steps)
        .map(|step| start + (end - start) * step as f64 / steps as f64)
        .collect();

    // The true peaks are sampled too, so that a diagram's extremes are the table's.
    if varies {
        let peaks = crossing.iter().flat_map(PlacedSegment::peak_places);
        places.extend(peaks.filter(|&place| place > start && place < end));
    }

    places.sort_by(f64::total_cmp);
    places
}

/// For each station, the most segments on any way to it from the shaft's first. This spaces the
/// stations of a shaft that lacks a length.
fn steps_from_start(model: &Model, shaft: ShaftId) -> FxHashMap<StationId, f64> {
    let stations = model.stations_of(shaft).iter();
    let mut steps: FxHashMap<_, f64> = stations.map(|&station| (station, 0.0)).collect();

    for segment in model.segments_of(shaft) {
        let Ends { from, to } = model.ends(segment);
        steps.insert(to, steps[&to].max(steps[&from] + 1.0));
    }
    steps
}
