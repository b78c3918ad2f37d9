//! The public way to put together a model and its loads, and to analyse them.

use super::loads::Loading;
use super::model::{AtStation, Ends, Model, Parts, PlacedConnection, Raiser};
use super::{
    Connection, ConnectionId, Invalid, Load, Segment, SegmentId, ShaftId, Solution, StationId,
    Support, TrainError,
};
use std::sync::Arc;
use uom::si::f64::{AngularVelocity, Length, Ratio};

/// One shaft, or several that are all connected.
///
/// The shafts are parallel and point the same way, from each segment's first station to its second.
/// Torques, rotations and speeds follow the right-hand rule. An id belongs to the train that gave
/// it; using it with another is a bug in the caller, and may panic.
#[derive(Clone, Debug, Default)]
pub struct Train {
    parts: Parts,
    loads: Vec<Load>,
}

impl Train {
    /// A train with no shafts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a shaft. With no support, rotations are measured from the first shaft's first station.
    pub fn add_shaft(&mut self) -> ShaftId {
        self.parts.speeds.push(None);
        ShaftId(self.parts.speeds.len() - 1)
    }

    /// Gives a shaft its speed, which passes to the others.
    pub fn set_speed(&mut self, shaft: ShaftId, speed: AngularVelocity) {
        self.parts.speeds[shaft.0] = Some(speed);
    }

    /// Adds a station to a shaft.
    pub fn add_station(&mut self, shaft: ShaftId) -> StationId {
        self.parts.station_shafts.push(shaft);
        StationId(self.parts.station_shafts.len() - 1)
    }

    /// Adds a segment. Segments that run side by side are concentric, and act in parallel.
    pub fn add_segment(&mut self, from: StationId, to: StationId, segment: Segment) -> SegmentId {
        self.parts.segment_ends.push(Ends { from, to });
        self.parts.segments.push(segment);
        SegmentId(self.parts.segments.len() - 1)
    }

    /// Holds a station.
    pub fn add_support(&mut self, station: StationId, support: Support) {
        self.parts.supports.push(AtStation {
            station,
            part: support,
        });
    }

    /// Puts a stress raiser with a known concentration factor at a station.
    pub fn add_notch(&mut self, station: StationId, factor: Ratio) -> Result<(), Invalid> {
        self.add_raiser(station, Raiser::notch(factor)?);
        Ok(())
    }

    /// Puts a fillet at a step between two round segments. Its K is computed, to 0.5 %.
    pub fn add_fillet(&mut self, station: StationId, radius: Length) -> Result<(), Invalid> {
        self.add_raiser(station, Raiser::fillet(radius, None)?);
        Ok(())
    }

    /// Cuts a groove between two round segments of one size. Its K is computed, on the root's
    /// diameter.
    pub fn add_groove(
        &mut self,
        station: StationId,
        depth: Length,
        radius: Length,
    ) -> Result<(), Invalid> {
        self.add_raiser(station, Raiser::groove(depth, radius, None)?);
        Ok(())
    }

    fn add_raiser(&mut self, station: StationId, part: Raiser) {
        self.parts.raisers.push(AtStation { station, part });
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
        let ends = Ends { from, to };
        self.parts
            .connections
            .push(PlacedConnection { ends, connection });
        ConnectionId(self.parts.connections.len() - 1)
    }

    /// Solves the train elastically, whether it is statically determinate or not.
    pub fn solve(self) -> Result<Solution, TrainError> {
        self.analyse(Solution::elastic)
    }

    /// Raises all the loads together, letting round segments yield, and then removes them.
    /// The ordinary results are those at full load.
    pub fn solve_plastic(self) -> Result<Solution, TrainError> {
        self.analyse(Solution::plastic)
    }

    /// Checks the model and its loads, and runs an analysis. Of several faults it gives the first.
    fn analyse<Results>(
        self,
        analysis: impl FnOnce(&Arc<Model>, &Arc<Loading>) -> Result<Results, TrainError>,
    ) -> Result<Results, TrainError> {
        let first = |mut errors: Vec<TrainError>| errors.swap_remove(0);
        let model = Model::check(self.parts).map_err(|rejected| first(rejected.errors))?;
        let loading = Loading::new(&model, self.loads).map_err(first)?;
        analysis(&Arc::new(model), &Arc::new(loading))
    }
}
