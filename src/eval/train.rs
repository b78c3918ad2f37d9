//! Builds a train's model and its loads, and hands them to the analysis that the file asks for.

use super::properties::{PropertyValues, whole_number};
use super::{Scope, SegmentValue, TrainValue, Value, elastic, plastic};
use crate::catalog::{Key, Part, StationRole};
use crate::check::{self, Analysis, LoadKind, Properties};
use crate::mechanics::loads::Loading;
use crate::mechanics::model::{Ends, Layout, Model, Parts, PlacedConnection};
use crate::mechanics::{
    Connection, Invalid, Load, Segment, SegmentId, ShaftId, Solution, StationId, TrainError,
};
use crate::units::Kind;
use std::sync::Arc;
use strum::IntoEnumIterator;
use uom::si::f64::Length;

/// What to do about a plastic analysis that does not settle within its budget of work.
const UNSETTLED_YIELD_HELP: &str = "yielding is hardest to follow very near collapse: lower the \
    loads a little, or use fewer segments that taper or carry distributed torque";

/// As much of a train as could be built.
#[derive(Default)]
struct Draft {
    parts: Parts,
    loads: Vec<Load>,
    segment_values: Vec<SegmentValue>,
    /// Something is left out, and its fault is already reported.
    is_incomplete: bool,
}

/// A segment for mechanics, and what it was made from.
struct BuiltSegment {
    segment: Segment,
    value: SegmentValue,
}

/// What an analysis gives back.
pub(super) struct Analysed {
    pub solution: Solution,
    /// It was solved with a stand-in for the G that it lacks, so only its motion has a meaning.
    pub is_motion_only: bool,
}

impl Analysed {
    pub fn in_full(solution: Solution) -> Self {
        Self {
            solution,
            is_motion_only: false,
        }
    }
}

impl Scope<'_> {
    pub(super) fn train(&mut self, written: &check::Train) -> Option<Value> {
        // Every part is built, so that each can report its own fault.
        let mut draft = Draft::default();
        self.add_shafts(written, &mut draft);
        self.add_segments(written, &mut draft);
        self.add_station_parts(written, &mut draft);
        self.add_loads(written, &mut draft);
        self.add_connections(written, &mut draft);
        if written.is_broken {
            return None;
        }

        let errors = if draft.is_incomplete {
            // How the segments join does not depend on their sizes, so it can still be checked.
            Layout::of(&draft.parts).err().unwrap_or_default()
        } else {
            match self.analyse(written, draft) {
                Ok(train) => {
                    if let Some(error) = self.overloaded_groove(written, &train.solution) {
                        return self.fail(error);
                    }
                    return Some(Value::Train(Arc::new(train)));
                }
                Err(errors) => errors,
            }
        };
        for error in errors {
            let mut diagnostic = self.explain_train(written, &error);
            if error == TrainError::NotConverged && self.program.analysis == Analysis::Plastic {
                diagnostic = diagnostic.help(UNSETTLED_YIELD_HELP);
            }
            self.report(diagnostic);
        }
        None
    }

    fn analyse(&self, written: &check::Train, draft: Draft) -> Result<TrainValue, Vec<TrainError>> {
        let model = match Model::check(draft.parts) {
            Ok(model) => Arc::new(model),
            Err(rejected) => return Err(Loading::faults_with(rejected, draft.loads)),
        };
        let loading = Arc::new(Loading::new(&model, draft.loads)?);

        let analysed = match self.program.analysis {
            Analysis::Elastic => elastic::analyse(&model, &loading, written),
            Analysis::Plastic => plastic::analyse(&model, &loading),
        };
        let analysed = analysed.map_err(|error| vec![error])?;
        if let Some(error) = power_without_speed(written, &analysed.solution) {
            return Err(vec![error]);
        }

        Ok(TrainValue {
            solution: analysed.solution,
            segments: draft.segment_values,
            is_motion_only: analysed.is_motion_only,
        })
    }

    fn add_shafts(&mut self, written: &check::Train, draft: &mut Draft) {
        for (index, shaft) in written.shafts.iter().enumerate() {
            let stations = shaft.stations.clone().map(|_| ShaftId(index));
            draft.parts.station_shafts.extend(stations);

            let mut speed = None;
            if let Some(term) = &shaft.speed {
                speed = self.quantity(term, Kind::Speed);
                if speed.is_none() {
                    draft.is_incomplete = true;
                }
            }
            draft.parts.speeds.push(speed);
        }
    }

    fn add_segments(&mut self, written: &check::Train, draft: &mut Draft) {
        let count = written.segments.len();
        draft.parts.segment_ends.reserve_exact(count);
        draft.parts.segments.reserve_exact(count);
        draft.segment_values.reserve_exact(count);

        for declared in &written.segments {
            draft.parts.segment_ends.push(ends(declared.ends));
            let Some(BuiltSegment { segment, value }) = self.segment(&declared.properties) else {
                draft.is_incomplete = true;
                continue;
            };
            draft.parts.segments.push(segment);
            draft.segment_values.push(value);
        }
    }

    fn add_station_parts(&mut self, written: &check::Train, draft: &mut Draft) {
        for role in StationRole::iter() {
            for declared in written.parts.of(role) {
                let added = self.add_station_part(role, declared, &mut draft.parts);
                if added.is_none() {
                    draft.is_incomplete = true;
                }
            }
        }
    }

    fn add_loads(&mut self, written: &check::Train, draft: &mut Draft) {
        for declared in &written.loads {
            match self.load(declared) {
                Some(load) => draft.loads.push(load),
                None => draft.is_incomplete = true,
            }
        }
    }

    fn add_connections(&mut self, written: &check::Train, draft: &mut Draft) {
        for declared in &written.connections {
            let Some(connection) = self.connection(&declared.properties) else {
                draft.is_incomplete = true;
                continue;
            };
            draft.parts.connections.push(PlacedConnection {
                ends: ends(declared.ends),
                connection,
            });
        }
    }

    fn segment(&mut self, properties: &Properties) -> Option<BuiltSegment> {
        let given = self.read(properties)?;
        let value = SegmentValue {
            section: given.section(Key::Section)?,
            end_section: given.section(Key::EndSection),
            material: given.material_value(),
        };

        let segment = self.part_or_report(build_segment(&given, &value), |invalid| {
            if *invalid == Invalid::CombinedLoad {
                properties.span_of(&[Key::Bending, Key::Axial])
            } else {
                properties.span_of(&[Key::EndSection])
            }
        })?;
        Some(BuiltSegment { segment, value })
    }

    fn load(&mut self, written: &check::Load) -> Option<Load> {
        // The kind of load says which of these its place is.
        let station = StationId(written.place);
        let segment = SegmentId(written.place);

        let load = match &written.kind {
            LoadKind::Torque(term) => Load::Torque(station, self.quantity(term, Kind::Torque)?),
            LoadKind::Power(term) => Load::Power(station, self.quantity(term, Kind::Power)?),
            LoadKind::Rotation(term) => Load::Rotation(station, self.quantity(term, Kind::Angle)?),
            LoadKind::Distributed(start, end) => {
                let at_start = self.quantity(start, Kind::TorquePerLength);
                let at_end = match end {
                    Some(end) => self.quantity(end, Kind::TorquePerLength),
                    None => at_start,
                };
                Load::Distributed(segment, at_start?, at_end?)
            }
            LoadKind::Balance | LoadKind::PowerBalance => Load::Balance(station),
            LoadKind::BalanceAlong => Load::BalanceAlong(segment),
        };
        Some(load)
    }

    fn connection(&mut self, properties: &Properties) -> Option<Connection> {
        let given = self.read(properties)?;
        let is_belt = properties.part == Part::Belt;

        let connection = if properties.part == Part::Coupling {
            let slack = given.quantity(Key::Slack).unwrap_or_default();
            Connection::coupling(given.quantity(Key::Stiffness), slack)
        } else if let Some(teeth) = given.pair(Key::Teeth) {
            let [first, second] = teeth.map(whole_number);
            if is_belt {
                Connection::belt_by_teeth(first, second)
            } else {
                Connection::gears_by_teeth(first, second)
            }
        } else {
            let [first, second] = pitch_radii(&given)?;
            if is_belt {
                Connection::belt(first, second)
            } else {
                Connection::gears(first, second)
            }
        };
        self.part_or_report(connection, |_| properties.span)
    }
}

fn ends(stations: [usize; 2]) -> Ends {
    let [from, to] = stations.map(StationId);
    Ends { from, to }
}

/// The radii of two gears or pulleys, given as such or as diameters.
fn pitch_radii(given: &PropertyValues) -> Option<[Length; 2]> {
    if let Some(radii) = given.pair(Key::Radii) {
        return Some(radii);
    }
    let diameters: [Length; 2] = given.pair(Key::Diameters)?;
    Some(diameters.map(|diameter| diameter / 2.0))
}

fn build_segment(given: &PropertyValues, value: &SegmentValue) -> Result<Segment, Invalid> {
    let mut segment = Segment::new(value.section.section.clone());
    if let Some(material) = &value.material {
        segment = segment.with_material(material.material.clone());
    }
    if let Some(length) = given.quantity(Key::Length) {
        segment = segment.with_length(length)?;
    }
    if let Some(end) = &value.end_section {
        segment = segment.tapering_to(end.section.clone())?;
    }

    let bending = given.quantity(Key::Bending).unwrap_or_default();
    let axial = given.quantity(Key::Axial).unwrap_or_default();
    segment.carrying(bending, axial)
}

/// The error for a `power balance` in a train with no speed. Mechanics sees only a balancing
/// torque, which needs none.
fn power_without_speed(written: &check::Train, solution: &Solution) -> Option<TrainError> {
    let mut loads = written.loads.iter();
    let load = loads.position(|load| matches!(load.kind, LoadKind::PowerBalance))?;
    if solution.speed(ShaftId(0)).is_ok() {
        return None;
    }
    Some(TrainError::PowerNeedsSpeed(load))
}
