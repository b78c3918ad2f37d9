//! The order of stations along each shaft, their positions, and whether concentric segments fit.

use super::{SegmentId, StationId, Train, TrainError};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Lengths that should be equal may differ by this fraction, for values typed as rounded decimals.
const LENGTH_TOLERANCE: f64 = 1e-6;

type Segments = SmallVec<[usize; 1]>;

/// How segments join stations, apart from any size.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub leaving: Vec<Segments>,
    pub arriving: Vec<Segments>,
    /// Each shaft's stations from first to last.
    pub order: Vec<Vec<StationId>>,
}

impl Layout {
    /// Reads only the train's stations and the ends of its segments.
    pub fn of(train: &Train) -> Result<Self, Vec<TrainError>> {
        let (stations, ends) = (train.stations.len(), &train.ends);
        let (mut leaving, mut arriving) = (
            vec![Segments::new(); stations],
            vec![Segments::new(); stations],
        );
        for (segment, &[from, to]) in ends.iter().enumerate() {
            if from == to || train.shaft_of(from) != train.shaft_of(to) {
                return Err(vec![TrainError::BadEnds(SegmentId(segment))]);
            }
            leaving[from.0].push(segment);
            arriving[to.0].push(segment);
        }
        let mut order = vec![Vec::new(); train.speeds.len()];
        let mut waiting: Vec<_> = arriving.iter().map(SmallVec::len).collect();
        let mut ready: Vec<_> = (0..stations)
            .rev()
            .filter(|&station| waiting[station] == 0)
            .map(StationId)
            .collect();
        while let Some(station) = ready.pop() {
            order[train.shaft_of(station)].push(station);
            for &segment in &leaving[station.0] {
                let to = ends[segment][1];
                waiting[to.0] -= 1;
                ready.extend((waiting[to.0] == 0).then_some(to));
            }
        }
        if let Some(stuck) = waiting.iter().position(|&count| count > 0) {
            return Err(vec![opposed(stuck, &waiting, &arriving, ends)]);
        }
        let fault = |stations: &Vec<StationId>| {
            let two_with_none = |segments: &[Segments]| {
                let mut bare = stations
                    .iter()
                    .filter(|station| segments[station.0].is_empty());
                Some((*bare.next()?, *bare.next()?))
            };
            let starts = two_with_none(&arriving).map(|(a, b)| TrainError::TwoStarts(a, b));
            let ends = two_with_none(&leaving).map(|(a, b)| TrainError::TwoEnds(a, b));
            starts
                .or(ends)
                .or(stations.is_empty().then_some(TrainError::Empty))
        };
        let errors: Vec<_> = order
            .iter()
            .filter_map(fault)
            .chain(order.is_empty().then_some(TrainError::Empty))
            .collect();
        if errors.is_empty() {
            Ok(Self {
                leaving,
                arriving,
                order,
            })
        } else {
            Err(errors)
        }
    }

    /// Gives a segment with no length the one that its neighbours fix, and checks concentric segments.
    pub fn measure(&self, train: &mut Train) -> Result<(), Vec<TrainError>> {
        if self.leaving.iter().all(|segments| segments.len() < 2) {
            return Ok(());
        }
        let mut errors = Vec::new();
        // A length that can be copied is exact; one taken from positions is not.
        for beside in self
            .leaving
            .iter()
            .filter(|beside| beside.iter().any(|&s| train.segments[s].length.is_none()))
            .collect::<Vec<_>>()
        {
            let given: FxHashMap<_, _> = beside
                .iter()
                .filter_map(|&s| Some((train.ends[s], train.segments[s].length?)))
                .collect();
            beside.iter().for_each(|&s| {
                train.segments[s].length = train.segments[s]
                    .length
                    .or(given.get(&train.ends[s]).copied())
            });
        }
        let positions = self.positions(train);
        for (index, (segment, [from, to])) in train.segments.iter_mut().zip(&train.ends).enumerate()
        {
            let ((group, start), (end_group, end)) = (positions[from.0], positions[to.0]);
            if group != end_group {
                continue;
            }
            let distance = crate::mechanics::si(end - start);
            let length = *segment.length.get_or_insert(distance);
            let allowed = LENGTH_TOLERANCE * length.value + 1e-12 * end.abs();
            if length.value <= 1e-12 * end.abs() || (length - distance).value.abs() > allowed {
                errors.push(TrainError::Lengths(SegmentId(index), distance));
            }
        }
        if errors.is_empty() {
            errors.extend(
                self.order
                    .iter()
                    .filter_map(|stations| self.overlap(train, stations, &positions)),
            );
        }
        if errors.is_empty() {
            Ok(())
        } else {
            Err(errors)
        }
    }

    /// Each station's distance from a reference station, to which given lengths tie it.
    /// Segments written earlier win, so that a disagreement is blamed on a later one.
    fn positions(&self, train: &Train) -> Vec<(usize, f64)> {
        let mut tied = petgraph::unionfind::UnionFind::new(train.stations.len());
        let in_tree: Vec<_> = train
            .segments
            .iter()
            .zip(&train.ends)
            .map(|(segment, [a, b])| segment.length.is_some() && tied.union(a.0, b.0))
            .collect();
        let mut positions = vec![(usize::MAX, 0.0); train.stations.len()];
        for &StationId(reference) in self.order.iter().flatten() {
            let mut pending = vec![(reference, 0.0)];
            while let Some((station, x)) = pending.pop() {
                if positions[station].0 != usize::MAX {
                    continue;
                }
                positions[station] = (reference, x);
                for (segments, far, sign) in [(&self.leaving, 1, 1.0), (&self.arriving, 0, -1.0)] {
                    let step = |&s: &usize| {
                        Some((
                            train.ends[s][far].0,
                            x + sign * train.segments[s].length.filter(|_| in_tree[s])?.value,
                        ))
                    };
                    pending.extend(segments[station].iter().filter_map(step));
                }
            }
        }
        positions
    }

    /// Sweeps along one shaft, comparing each segment with those beside it.
    fn overlap(
        &self,
        train: &Train,
        stations: &[StationId],
        positions: &[(usize, f64)],
    ) -> Option<TrainError> {
        let in_one_order = stations.windows(2).all(|pair| {
            self.leaving[pair[0].0]
                .iter()
                .any(|&s| train.ends[s][1] == pair[1])
        });
        let mut stations = stations.to_vec();
        let all_measured = stations
            .iter()
            .all(|station| positions[station.0].0 == positions[stations[0].0].0);
        if all_measured {
            stations.sort_by(|a, b| positions[a.0].1.total_cmp(&positions[b.0].1));
        }
        let mut beside: Vec<usize> = Vec::new();
        for station in stations {
            beside.retain(|&segment| train.ends[segment][1] != station);
            for &segment in &self.leaving[station.0] {
                let shares_an_end = |other: usize| {
                    (0..2).any(|end| train.ends[segment][end] == train.ends[other][end])
                };
                let clashes = |&&other: &&usize| {
                    (in_one_order || all_measured || shares_an_end(other))
                        && !nest(train, [other, segment], positions)
                };
                if let Some(&other) = beside.iter().find(clashes) {
                    return Some(TrainError::Overlap(
                        SegmentId(other.min(segment)),
                        SegmentId(other.max(segment)),
                    ));
                }
                beside.push(segment);
            }
        }
        None
    }
}

/// Walks backwards from a station that a cycle feeds until it comes round.
fn opposed(
    mut station: usize,
    waiting: &[usize],
    arriving: &[Segments],
    ends: &[[StationId; 2]],
) -> TrainError {
    let back = |station: usize| {
        arriving[station]
            .iter()
            .copied()
            .find(|&s| waiting[ends[s][0].0] > 0)
            .unwrap_or_default()
    };
    for _ in 0..waiting.len() {
        station = ends[back(station)][0].0;
    }
    let cycle = std::iter::successors(Some(back(station)), |&s| {
        (ends[s][0].0 != station).then(|| back(ends[s][0].0))
    });
    let last_written = cycle.max().unwrap_or_default();
    TrainError::Opposed(
        SegmentId(last_written),
        SegmentId(back(ends[last_written][0].0)),
    )
}

/// Whether one of two segments may lie inside the other, at both ends of the stretch that they share.
fn nest(train: &Train, pair: [usize; 2], positions: &[(usize, f64)]) -> bool {
    let [a, b] = pair.map(|segment| train.ends[segment].map(|station| positions[station.0]));
    let places: SmallVec<[[f64; 2]; 2]> = if [a[1].0, b[0].0, b[1].0] == [a[0].0; 3] {
        let (start, end) = (a[0].1.max(b[0].1), a[1].1.min(b[1].1));
        if end - start <= LENGTH_TOLERANCE * (a[1].1 - a[0].1).min(b[1].1 - b[0].1) {
            return true;
        }
        [start, end]
            .iter()
            .map(|x| [a, b].map(|[from, to]| (x - from.1) / (to.1 - from.1)))
            .collect()
    } else {
        let prismatic = pair
            .iter()
            .all(|&segment| train.segments[segment].end_section.is_none());
        (0..2)
            .filter(|&end| prismatic || train.ends[pair[0]][end] == train.ends[pair[1]][end])
            .map(|end| [end as f64; 2])
            .collect()
    };
    let fits = |inner: usize, outer: usize| {
        let section =
            |which: usize, place: &[f64; 2]| train.segments[pair[which]].section_at(place[which]);
        places
            .iter()
            .all(|place| section(inner, place).may_fit_in(&section(outer, place)))
    };
    fits(0, 1) || fits(1, 0)
}
