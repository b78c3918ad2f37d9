//! The model of a train: its shafts and what is fitted to them, without any loads.
//!
//! `Parts` lists them as they were given. `Model::check` makes that into a `Model`, which never
//! changes, so any number of analyses and sets of loads can share it.

mod concentric;
mod connection;
mod error;
mod gearing;
mod layout;
mod raiser;
mod segment;
mod support;

pub use connection::Connection;
pub(crate) use connection::ConnectionKind;
pub use error::TrainError;
pub(crate) use layout::Layout;
pub(crate) use raiser::{Raiser, Side, StressFactor};
pub use segment::Segment;
pub use support::Support;
pub(crate) use support::{Lever, Restraint};

use crate::mechanics::Material;
use gearing::Gearing;
use uom::si::f64::{AngularVelocity, Length};

/// A shaft of a [`Train`](crate::mechanics::Train).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShaftId(pub(crate) usize);

/// A place on a shaft where segments meet and loads act.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StationId(pub(crate) usize);

/// A segment of a [`Train`](crate::mechanics::Train).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SegmentId(pub(crate) usize);

/// A gear pair, belt or coupling of a [`Train`](crate::mechanics::Train).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConnectionId(pub(crate) usize);

/// The stations that a segment or a connection joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ends {
    pub from: StationId,
    pub to: StationId,
}

impl Ends {
    pub fn both(self) -> [StationId; 2] {
        [self.from, self.to]
    }
}

/// A part that sits at one station.
#[derive(Clone, Debug)]
pub(crate) struct AtStation<Part> {
    pub station: StationId,
    pub part: Part,
}

/// A connection with the stations that it joins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedConnection {
    pub ends: Ends,
    pub connection: Connection,
}

/// The parts of a train in the order given. How they fit together is not yet checked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    /// By shaft: its speed, if one is given.
    pub speeds: Vec<Option<AngularVelocity>>,
    /// By station: the shaft that it is on.
    pub station_shafts: Vec<ShaftId>,
    /// By segment. They are kept apart from the segments so that the layout can be checked even
    /// where a segment could not be made.
    pub segment_ends: Vec<Ends>,
    pub segments: Vec<Segment>,
    pub supports: Vec<AtStation<Support>>,
    pub raisers: Vec<AtStation<Raiser>>,
    pub connections: Vec<PlacedConnection>,
}

impl Parts {
    fn shaft_count(&self) -> usize {
        self.speeds.len()
    }

    fn shaft_of(&self, station: StationId) -> ShaftId {
        self.station_shafts[station.0]
    }
}

/// Parts that are known to fit together, with what follows from them.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    parts: Parts,
    layout: Layout,
    gearing: Gearing,
}

/// Why some parts do not make a model.
#[derive(Debug)]
pub(crate) struct Rejected {
    /// The independent faults found before checking had to stop. There is at least one.
    pub errors: Vec<TrainError>,
    /// Where only concentric segments are at fault, a model against which loads can still be
    /// checked. It must not be analysed.
    pub(super) loadable: Option<Box<Model>>,
}

impl From<Vec<TrainError>> for Rejected {
    fn from(errors: Vec<TrainError>) -> Self {
        Self {
            errors,
            loadable: None,
        }
    }
}

impl Model {
    /// Checks how the parts fit together, and fills in the lengths and materials that follow.
    pub fn check(mut parts: Parts) -> Result<Self, Rejected> {
        let mut layout = Layout::of(&parts)?;
        for (index, segment) in parts.segments.iter_mut().enumerate() {
            if segment.fill_walls().is_err() {
                return Err(vec![TrainError::WallModulus(SegmentId(index))].into());
            }
        }

        let mut errors = concentric::fit(&mut parts, &layout);
        layout.place_stations(&parts);

        let gearing = match Gearing::of(&parts) {
            Ok(gearing) => gearing,
            Err(error) => {
                errors.push(error);
                return Err(errors.into());
            }
        };

        let model = Self {
            parts,
            layout,
            gearing,
        };
        if !errors.is_empty() {
            return Err(Rejected {
                errors,
                loadable: Some(Box::new(model)),
            });
        }
        Ok(model)
    }

    /// A copy in which every segment is of one material. Thin walls keep their own.
    pub fn made_of(&self, material: &Material) -> Self {
        let mut model = self.clone();
        for segment in &mut model.parts.segments {
            segment.material = material.clone();
        }
        model
    }

    pub fn segments(&self) -> &[Segment] {
        &self.parts.segments
    }

    pub fn segment_ids(&self) -> impl Iterator<Item = SegmentId> + Clone + use<> {
        (0..self.parts.segments.len()).map(SegmentId)
    }

    pub fn segment(&self, id: SegmentId) -> &Segment {
        &self.parts.segments[id.0]
    }

    pub fn ends(&self, segment: SegmentId) -> Ends {
        self.parts.segment_ends[segment.0]
    }

    pub fn supports(&self) -> &[AtStation<Support>] {
        &self.parts.supports
    }

    /// A support, by the order added.
    pub fn support(&self, index: usize) -> &Support {
        &self.parts.supports[index].part
    }

    /// Whether any support is itself turned, which strains the train without a load.
    pub fn has_turned_support(&self) -> bool {
        self.supports()
            .iter()
            .any(|support| support.part.rotation.value != 0.0)
    }

    pub fn raisers(&self) -> &[AtStation<Raiser>] {
        &self.parts.raisers
    }

    pub fn connections(&self) -> &[PlacedConnection] {
        &self.parts.connections
    }

    pub fn connection(&self, id: ConnectionId) -> &Connection {
        &self.parts.connections[id.0].connection
    }

    pub fn connection_ends(&self, id: ConnectionId) -> Ends {
        self.parts.connections[id.0].ends
    }

    pub fn station_count(&self) -> usize {
        self.parts.station_shafts.len()
    }

    pub fn shaft_of(&self, station: StationId) -> ShaftId {
        self.parts.shaft_of(station)
    }

    pub fn shaft_of_segment(&self, segment: SegmentId) -> ShaftId {
        self.shaft_of(self.ends(segment).from)
    }

    /// Every station, shaft by shaft and in order along each.
    pub fn stations(&self) -> impl Iterator<Item = StationId> {
        self.layout.order.iter().flatten().copied()
    }

    /// A shaft's stations from first to last. There is at least one.
    pub fn stations_of(&self, shaft: ShaftId) -> &[StationId] {
        &self.layout.order[shaft.0]
    }

    /// A shaft's segments from first to last.
    pub fn segments_of(&self, shaft: ShaftId) -> impl Iterator<Item = SegmentId> {
        self.stations_of(shaft)
            .iter()
            .flat_map(|&station| self.leaving(station))
            .copied()
    }

    /// The segments that start at a station.
    pub fn leaving(&self, station: StationId) -> &[SegmentId] {
        &self.layout.leaving[station.0]
    }

    /// A station's distance from its shaft's first, if the lengths that lead to it are known.
    pub fn position(&self, station: StationId) -> Option<Length> {
        self.layout.positions[station.0]
    }

    /// The station from which rotations are measured when nothing holds the train.
    pub fn datum(&self) -> StationId {
        self.stations_of(ShaftId(0))[0]
    }

    /// By shaft: the speed that it was given, if any.
    pub fn given_speeds(&self) -> &[Option<AngularVelocity>] {
        &self.parts.speeds
    }

    /// A shaft's speed, given or passed to it.
    pub fn speed(&self, shaft: ShaftId) -> Option<AngularVelocity> {
        Some(self.gearing.first_speed? * self.gain(shaft))
    }

    /// A shaft's rotation per rotation of the first shaft, were all of them rigid.
    pub fn gain(&self, shaft: ShaftId) -> f64 {
        self.gearing.gains[shaft.0]
    }

    /// A connection's gain. Ratios that agree round a loop are made to agree exactly, so that
    /// rounding cannot lock it.
    pub fn agreed_gain(&self, id: ConnectionId) -> f64 {
        if self.gearing.is_lock(id) {
            return self.connection(id).gain();
        }

        let Ends { from, to } = self.connection_ends(id);
        self.gain(self.shaft_of(to)) / self.gain(self.shaft_of(from))
    }

    /// Whether the ratios round some loop disagree, so that the train cannot turn.
    pub fn is_locked(&self) -> bool {
        !self.gearing.locks.is_empty()
    }
}
