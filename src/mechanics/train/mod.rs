//! Shafts joined by gears, belts and couplings, with their supports and loads.

mod assemble;
mod error;
mod gearing;
pub(crate) mod layout;
mod parts;
mod raiser;
mod segment;
mod segment_results;
mod solution;

pub use error::TrainError;
pub use parts::{Connection, Load, Support};
pub(crate) use parts::{ConnectionKind, Restraint};
pub(crate) use raiser::{Raised, Raiser};
pub(crate) use segment::DistributedTorque;
pub use segment::Segment;
pub(crate) use segment_results::Combination;
pub use segment_results::SegmentResults;
pub use solution::Solution;

use uom::si::f64::AngularVelocity;

/// A shaft of a [`Train`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShaftId(pub(crate) usize);

/// A place on a shaft where segments meet and loads act.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StationId(pub(crate) usize);

/// A segment of a [`Train`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SegmentId(pub(crate) usize);

/// A gear pair, belt or coupling of a [`Train`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConnectionId(pub(crate) usize);

/// One shaft, or several that are all connected.
///
/// The shafts are parallel and point the same way, from each segment's first station to its second.
/// Torques, rotations and speeds follow the right-hand rule. An id belongs to the train that gave it;
/// using it with another is a bug in the caller, and may panic.
#[derive(Clone, Debug, Default)]
pub struct Train {
    pub(crate) speeds: Vec<Option<AngularVelocity>>,
    pub(crate) stations: Vec<ShaftId>,
    pub(crate) ends: Vec<[StationId; 2]>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) supports: Vec<(StationId, Support)>,
    pub(crate) loads: Vec<Load>,
    pub(crate) connections: Vec<([StationId; 2], Connection)>,
    pub(crate) raisers: Vec<(StationId, Raiser)>,
}

impl Train {
    /// A train with no shafts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a shaft. With no support, rotations are measured from the first shaft's first station.
    pub fn add_shaft(&mut self) -> ShaftId {
        self.speeds.push(None);
        ShaftId(self.speeds.len() - 1)
    }

    /// Gives a shaft its speed, which passes to the others.
    pub fn set_speed(&mut self, shaft: ShaftId, speed: AngularVelocity) {
        self.speeds[shaft.0] = Some(speed);
    }

    /// Adds a station to a shaft.
    pub fn add_station(&mut self, shaft: ShaftId) -> StationId {
        self.stations.push(shaft);
        StationId(self.stations.len() - 1)
    }

    /// Adds a segment. Segments that run side by side are concentric, and act in parallel.
    pub fn add_segment(&mut self, from: StationId, to: StationId, segment: Segment) -> SegmentId {
        self.ends.push([from, to]);
        self.segments.push(segment);
        SegmentId(self.segments.len() - 1)
    }

    /// Holds a station.
    pub fn add_support(&mut self, station: StationId, support: Support) {
        self.supports.push((station, support));
    }

    /// Adds a load.
    pub fn add_load(&mut self, load: Load) {
        self.loads.push(load);
    }

    /// Joins stations of two shafts.
    pub fn connect(
        &mut self,
        from: StationId,
        to: StationId,
        connection: Connection,
    ) -> ConnectionId {
        self.connections.push(([from, to], connection));
        ConnectionId(self.connections.len() - 1)
    }

    /// Solves the train elastically, whether it is statically determinate or not.
    pub fn solve(self) -> Result<Solution, TrainError> {
        Solution::elastic(self).map_err(|mut errors| errors.swap_remove(0))
    }

    /// Raises all the loads together, letting round segments yield, and then removes them.
    /// The ordinary results are those at full load.
    pub fn solve_plastic(self) -> Result<Solution, TrainError> {
        self.solve()?.into_plastic()
    }

    fn shaft_of(&self, station: StationId) -> usize {
        self.stations[station.0].0
    }
}
