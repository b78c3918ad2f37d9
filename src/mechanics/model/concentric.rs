//! Segments that run side by side: their lengths must agree, and one must fit inside the other.

use super::{Ends, Layout, Parts, SegmentId, StationId, TrainError};
use crate::mechanics::si;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Lengths that should be equal may differ by this fraction, for values typed as rounded decimals.
const LENGTH_TOLERANCE: f64 = 1e-6;
/// The error in a sum of lengths, as a fraction of it.
const ROUNDING: f64 = 1e-12;

/// A station's distance from a reference station, to which given lengths tie it. Two offsets can be
/// compared only if they have the same reference.
#[derive(Clone, Copy)]
struct Offset {
    reference: StationId,
    distance: f64,
}

/// One cross-section of two segments, as a fraction of the way along each.
struct SharedPlace {
    on_first: f64,
    on_second: f64,
}

/// Gives each segment with no length the one that its neighbours fix, and returns the faults of the
/// concentric segments.
pub(super) fn fit(parts: &mut Parts, layout: &Layout) -> Vec<TrainError> {
    if layout.leaving.iter().all(|segments| segments.len() < 2) {
        return Vec::new();
    }

    // A length that can be copied is exact, unlike a difference of offsets, so copying goes first.
    copy_lengths(parts, layout);
    let offsets = offsets(parts, layout);
    let errors = settle_lengths(parts, &offsets);
    if !errors.is_empty() {
        return errors;
    }

    layout
        .order
        .iter()
        .filter_map(|stations| first_overlap(parts, layout, stations, &offsets))
        .collect()
}

/// Gives a segment with no length that of another between the same two stations.
fn copy_lengths(parts: &mut Parts, layout: &Layout) {
    for leaving in &layout.leaving {
        let length_of = |id: &SegmentId| parts.segments[id.0].length;
        if leaving.iter().all(|id| length_of(id).is_some()) {
            continue;
        }

        let given: FxHashMap<_, _> = leaving
            .iter()
            .filter_map(|id| Some((parts.segment_ends[id.0], length_of(id)?)))
            .collect();
        for id in leaving {
            let segment = &mut parts.segments[id.0];
            if segment.length.is_none() {
                segment.length = given.get(&parts.segment_ends[id.0]).copied();
            }
        }
    }
}

/// Each station's offset, along a spanning forest of the segments that have a length. Segments
/// written earlier go into the forest first, so that a disagreement is blamed on a later one.
fn offsets(parts: &Parts, layout: &Layout) -> Vec<Offset> {
    let station_count = parts.station_shafts.len();
    let mut tied = UnionFind::new(station_count);
    let mut forest_lengths = vec![None; parts.segments.len()];
    for (index, ends) in parts.segment_ends.iter().enumerate() {
        if let Some(length) = parts.segments[index].length
            && tied.union(ends.from.0, ends.to.0)
        {
            forest_lengths[index] = Some(length.value);
        }
    }

    let mut offsets = vec![None; station_count];
    for &reference in layout.order.iter().flatten() {
        let mut pending = vec![(reference, 0.0)];
        while let Some((station, distance)) = pending.pop() {
            if offsets[station.0].is_some() {
                continue;
            }
            offsets[station.0] = Some(Offset {
                reference,
                distance,
            });

            for id in &layout.leaving[station.0] {
                if let Some(length) = forest_lengths[id.0] {
                    pending.push((parts.segment_ends[id.0].to, distance + length));
                }
            }
            for id in &layout.arriving[station.0] {
                if let Some(length) = forest_lengths[id.0] {
                    pending.push((parts.segment_ends[id.0].from, distance - length));
                }
            }
        }
    }

    // Every station is in the order, so every one has been given an offset.
    offsets.into_iter().flatten().collect()
}

/// Where the distance between a segment's stations is known, fills in its length or checks it.
fn settle_lengths(parts: &mut Parts, offsets: &[Offset]) -> Vec<TrainError> {
    let mut errors = Vec::new();
    for (index, segment) in parts.segments.iter_mut().enumerate() {
        let [start, end] = parts.segment_ends[index]
            .both()
            .map(|station| offsets[station.0]);
        if start.reference != end.reference {
            continue;
        }

        let distance = si(end.distance - start.distance);
        let length = *segment.length.get_or_insert(distance);
        let rounding = ROUNDING * end.distance.abs();
        let allowed = LENGTH_TOLERANCE * length.value + rounding;
        if length.value <= rounding || (length - distance).value.abs() > allowed {
            errors.push(TrainError::Lengths(SegmentId(index), distance));
        }
    }
    errors
}

/// Sweeps along one shaft, comparing each segment with those beside it.
fn first_overlap(
    parts: &Parts,
    layout: &Layout,
    stations: &[StationId],
    offsets: &[Offset],
) -> Option<TrainError> {
    let ends = |id: SegmentId| parts.segment_ends[id.0];
    let is_one_chain = stations.windows(2).all(|pair| {
        let leaving = &layout.leaving[pair[0].0];
        leaving.iter().any(|&id| ends(id).to == pair[1])
    });
    let reference = offsets[stations[0].0].reference;
    let is_measured = stations
        .iter()
        .all(|station| offsets[station.0].reference == reference);

    let mut stations = stations.to_vec();
    if is_measured {
        stations.sort_by(|a, b| offsets[a.0].distance.total_cmp(&offsets[b.0].distance));
    }
    // Otherwise two segments are surely side by side only if they share a station.
    let is_order_certain = is_one_chain || is_measured;

    let mut passing: Vec<SegmentId> = Vec::new();
    for station in stations {
        passing.retain(|&id| ends(id).to != station);
        for &starting in &layout.leaving[station.0] {
            for &other in &passing {
                let are_beside = is_order_certain || share_an_end(ends(starting), ends(other));
                if are_beside && !can_nest(parts, other, starting, offsets) {
                    let earlier = SegmentId(other.0.min(starting.0));
                    let later = SegmentId(other.0.max(starting.0));
                    return Some(TrainError::Overlap(earlier, later));
                }
            }
            passing.push(starting);
        }
    }
    None
}

fn share_an_end(first: Ends, second: Ends) -> bool {
    first.from == second.from || first.to == second.to
}

/// Whether one of two segments may lie inside the other, wherever they can be compared.
fn can_nest(parts: &Parts, first: SegmentId, second: SegmentId, offsets: &[Offset]) -> bool {
    let mut first_fits = true;
    let mut second_fits = true;

    for place in shared_places(parts, first, second, offsets) {
        let of_first = parts.segments[first.0].section_at(place.on_first);
        let of_second = parts.segments[second.0].section_at(place.on_second);
        first_fits = first_fits && of_first.may_fit_in(&of_second);
        second_fits = second_fits && of_second.may_fit_in(&of_first);
    }
    first_fits || second_fits
}

/// The ends of the stretch that two segments share, as far as those are known. Tapers are linear,
/// so sections that fit at both ends fit all along.
fn shared_places(
    parts: &Parts,
    first: SegmentId,
    second: SegmentId,
    offsets: &[Offset],
) -> SmallVec<[SharedPlace; 2]> {
    let [a, b] = [first, second].map(|id| parts.segment_ends[id.0]);
    let corners = [a.from, a.to, b.from, b.to].map(|station| offsets[station.0]);
    let mut places = SmallVec::new();

    let is_measured = corners
        .iter()
        .all(|offset| offset.reference == corners[0].reference);
    if is_measured {
        let [a_start, a_end, b_start, b_end] = corners.map(|offset| offset.distance);
        let start = a_start.max(b_start);
        let end = a_end.min(b_end);
        if end - start <= LENGTH_TOLERANCE * (a_end - a_start).min(b_end - b_start) {
            return places;
        }

        for distance in [start, end] {
            places.push(SharedPlace {
                on_first: (distance - a_start) / (a_end - a_start),
                on_second: (distance - b_start) / (b_end - b_start),
            });
        }
        return places;
    }

    // Without lengths, a taper can be compared only at a station that the two share.
    let are_prismatic =
        !parts.segments[first.0].is_tapered() && !parts.segments[second.0].is_tapered();
    for (place, is_shared) in [(0.0, a.from == b.from), (1.0, a.to == b.to)] {
        if are_prismatic || is_shared {
            places.push(SharedPlace {
                on_first: place,
                on_second: place,
            });
        }
    }
    places
}
