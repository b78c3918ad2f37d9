//! The order of the stations along each shaft, and their positions.

use super::{Ends, Parts, SegmentId, StationId, TrainError};
use smallvec::SmallVec;
use uom::si::f64::Length;

type Segments = SmallVec<[SegmentId; 1]>;

/// How the segments join the stations.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// By station: the segments that start there.
    pub(super) leaving: Vec<Segments>,
    /// By station: the segments that end there.
    pub(super) arriving: Vec<Segments>,
    /// By shaft: its stations from first to last.
    pub(super) order: Vec<Vec<StationId>>,
    /// By station: its distance from its shaft's first. `place_stations` fills this in.
    pub(super) positions: Vec<Option<Length>>,
}

impl Layout {
    /// Checks that each shaft runs one way, from one first station to one last. It reads only the
    /// stations and the ends of the segments, and none of their sizes.
    pub fn of(parts: &Parts) -> Result<Self, Vec<TrainError>> {
        let station_count = parts.station_shafts.len();
        let mut layout = Self {
            leaving: vec![Segments::new(); station_count],
            arriving: vec![Segments::new(); station_count],
            order: vec![Vec::new(); parts.shaft_count()],
            positions: Vec::new(),
        };

        for (index, &Ends { from, to }) in parts.segment_ends.iter().enumerate() {
            let segment = SegmentId(index);
            if from == to || parts.shaft_of(from) != parts.shaft_of(to) {
                return Err(vec![TrainError::BadEnds(segment)]);
            }
            layout.leaving[from.0].push(segment);
            layout.arriving[to.0].push(segment);
        }
        layout.sort_stations(parts).map_err(|error| vec![error])?;

        if layout.order.is_empty() {
            return Err(vec![TrainError::Empty]);
        }
        let errors: Vec<_> = layout
            .order
            .iter()
            .filter_map(|stations| layout.fault_of_shaft(stations))
            .collect();
        if errors.is_empty() {
            Ok(layout)
        } else {
            Err(errors)
        }
    }

    /// Orders the stations so that every segment points forward, by Kahn's topological sort.
    fn sort_stations(&mut self, parts: &Parts) -> Result<(), TrainError> {
        // By station: how many of its arriving segments start at a station not yet placed.
        let mut waiting: Vec<_> = self.arriving.iter().map(SmallVec::len).collect();
        let mut ready: Vec<_> = (0..waiting.len())
            .rev()
            .filter(|&station| waiting[station] == 0)
            .map(StationId)
            .collect();

        while let Some(station) = ready.pop() {
            self.order[parts.shaft_of(station).0].push(station);
            for segment in &self.leaving[station.0] {
                let next = parts.segment_ends[segment.0].to;
                waiting[next.0] -= 1;
                if waiting[next.0] == 0 {
                    ready.push(next);
                }
            }
        }

        match waiting.iter().position(|&count| count > 0) {
            Some(stuck) => Err(self.blame_cycle(parts, StationId(stuck), &waiting)),
            None => Ok(()),
        }
    }

    /// Finds a cycle that leads to a station which the sort could not place. The error names the
    /// segment of it that was written last, and the one before that in the cycle.
    fn blame_cycle(&self, parts: &Parts, stuck: StationId, waiting: &[usize]) -> TrainError {
        let start_of = |segment: SegmentId| parts.segment_ends[segment.0].from;
        let segment_into = |station: StationId| {
            let mut arriving = self.arriving[station.0].iter().copied();
            arriving
                .find(|&segment| waiting[start_of(segment).0] > 0)
                .unwrap_or(SegmentId(0))
        };

        // A walk back of as many steps as there are stations must end on the cycle.
        let mut on_cycle = stuck;
        for _ in 0..waiting.len() {
            on_cycle = start_of(segment_into(on_cycle));
        }

        let mut segment = segment_into(on_cycle);
        let mut last_written = segment;
        while start_of(segment) != on_cycle {
            segment = segment_into(start_of(segment));
            if segment.0 > last_written.0 {
                last_written = segment;
            }
        }
        TrainError::Opposed(last_written, segment_into(start_of(last_written)))
    }

    /// A shaft must have exactly one start and one end.
    fn fault_of_shaft(&self, stations: &[StationId]) -> Option<TrainError> {
        if stations.is_empty() {
            return Some(TrainError::Empty);
        }
        if let Some([first, second]) = two_without(stations, &self.arriving) {
            return Some(TrainError::TwoStarts(first, second));
        }

        let [first, second] = two_without(stations, &self.leaving)?;
        Some(TrainError::TwoEnds(first, second))
    }

    /// Finds each station's position by adding up the lengths from its shaft's first station. Where
    /// concentric segments disagree by a rounding, the longer way counts.
    pub(super) fn place_stations(&mut self, parts: &Parts) {
        let mut positions = vec![None; self.arriving.len()];

        for stations in &self.order {
            positions[stations[0].0] = Some(Length::default());
            for station in &stations[1..] {
                let reach = |segment: &SegmentId| {
                    let start: Length = positions[parts.segment_ends[segment.0].from.0]?;
                    Some(start + parts.segments[segment.0].length?)
                };
                let reaches = self.arriving[station.0].iter().filter_map(reach);
                positions[station.0] = reaches.reduce(Length::max);
            }
        }
        self.positions = positions;
    }
}

/// The first two of some stations that have no entry in a table of segments by station.
fn two_without(stations: &[StationId], segments: &[Segments]) -> Option<[StationId; 2]> {
    let mut bare = stations
        .iter()
        .filter(|station| segments[station.0].is_empty());
    Some([*bare.next()?, *bare.next()?])
}
