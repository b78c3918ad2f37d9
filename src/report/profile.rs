//! A shaft laid along an axis, for its diagrams.

use super::shafts::Solved;
use crate::mechanics::model::{Ends, Model};
use crate::mechanics::{SegmentResults, ShaftId, StationId};
use rustc_hash::FxHashMap;

/// Places run from 0 at the shaft's first station to 1 at its last.
pub(super) struct Profile<'a> {
    pub train: Solved<'a>,
    /// In order of place.
    pub stations: Vec<(StationId, f64)>,
    pub segments: Vec<Placed<'a>>,
    /// The whole length; without it the stations are evenly spaced.
    pub length: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub results: SegmentResults<'a>,
    pub start: f64,
    pub end: f64,
}

impl Placed<'_> {
    /// The fraction of this segment that lies before a place on the shaft.
    pub fn fraction(&self, place: f64) -> f64 {
        if self.end > self.start {
            ((place - self.start) / (self.end - self.start)).clamp(0.0, 1.0)
        } else {
            0.0
        }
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
            .map(|&station| (station, place(station)))
            .collect();
        stations.sort_by(|(_, a), (_, b)| a.total_cmp(b));

        let placed = |results: SegmentResults<'a>| Placed {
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

    /// A polyline of some value of the segments that cross each place, with a jump at each station.
    pub fn trace(&self, value: impl Fn(&[Placed], f64) -> Option<f64>) -> Option<Vec<(f64, f64)>> {
        const CURVE_STEPS: usize = 64;
        let (mut points, mut crossing) = (Vec::new(), Vec::<Placed>::new());
        let mut coming = self.segments.iter().peekable();
        for pair in self
            .stations
            .windows(2)
            .filter(|pair| pair[1].1 > pair[0].1)
        {
            let (start, end) = (pair[0].1, pair[1].1);
            crossing.extend(std::iter::from_fn(|| {
                coming.next_if(|segment| segment.start <= start)
            }));
            crossing.retain(|segment| segment.end > start);
            let varies = crossing.iter().any(|segment| {
                !segment.results.distributed().is_zero() || segment.results.segment.is_tapered()
            });
            let steps = if varies {
                (((end - start) * 4.0 * CURVE_STEPS as f64) as usize).clamp(2, CURVE_STEPS)
            } else {
                1
            };
            let mut places: Vec<_> = (0..=steps)
                .map(|step| start + (end - start) * step as f64 / steps as f64)
                .collect();
            // The true peaks, so that a diagram's extremes are the table's.
            for segment in crossing.iter().filter(|_| varies) {
                let peaks = segment
                    .results
                    .distributed()
                    .extremes()
                    .into_iter()
                    .chain([segment.results.critical_place()]);
                places.extend(
                    peaks
                        .map(|at| segment.start + at * (segment.end - segment.start))
                        .filter(|at| *at > start && *at < end),
                );
            }
            places.sort_by(f64::total_cmp);
            for place in places {
                points.push((place, value(&crossing, place)?));
            }
        }
        Some(points)
    }

    /// The torque in the whole cross-section, concentric segments together.
    pub fn torque(&self) -> Vec<(f64, f64)> {
        let total = |crossing: &[Placed], place| {
            Some(
                crossing
                    .iter()
                    .map(|segment| segment.results.torque_along(segment.fraction(place)).value)
                    .fold(0.0, crate::numeric::add_snapping),
            )
        };
        self.trace(total).unwrap_or_default()
    }
}

/// By station: the most segments on any way to it from the shaft's first. This spaces the stations
/// of a shaft that lacks a length.
fn steps_from_start(model: &Model, shaft: ShaftId) -> FxHashMap<StationId, f64> {
    let stations = model.stations_of(shaft).iter();
    let mut steps: FxHashMap<_, f64> = stations.map(|&station| (station, 0.0)).collect();

    for segment in model.segments_of(shaft) {
        let Ends { from, to } = model.ends(segment);
        steps.insert(to, steps[&to].max(steps[&from] + 1.0));
    }
    steps
}
