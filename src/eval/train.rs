//! Builds a train's model and its loads, and hands them to the analysis that the file asks for.

use super::properties::Read;
use super::{Scope, SegmentValue, TrainValue, Value, elastic, plastic};
use crate::catalog::{Key, Part, StationRole};
use crate::check::{self, Analysis, LoadKind, Properties};
use crate::mechanics::loads::Loading;
use crate::mechanics::model::{AtStation, Ends, Layout, Model, Parts, PlacedConnection, Raiser};
use crate::mechanics::{
    Connection, Invalid, Load, Segment, SegmentId, ShaftId, Solution, StationId, Support,
    TrainError, si,
};
use std::sync::Arc;

/// As much of a train as could be built.
#[derive(Default)]
struct Draft {
    parts: Parts,
    loads: Vec<Load>,
    segment_values: Vec<SegmentValue>,
    /// Something is left out, and its fault is already reported.
    is_incomplete: bool,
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
                Ok(train) => return Some(Value::Train(Arc::new(train))),
                Err(errors) => errors,
            }
        };
        for error in errors {
            self.fail::<()>(self.explain_train(written, &error));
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
        if let Some(error) = unpowered(written, &analysed.solution) {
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
                match self.number(term) {
                    Some(value) => speed = Some(si(value)),
                    None => draft.is_incomplete = true,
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
            let Some((segment, value)) = self.segment(&declared.properties) else {
                draft.is_incomplete = true;
                continue;
            };
            draft.parts.segments.push(segment);
            draft.segment_values.push(value);
        }
    }

    fn add_station_parts(&mut self, written: &check::Train, draft: &mut Draft) {
        for declared in written.parts.of(StationRole::Support) {
            let station = StationId(declared.station);
            match self.support(&declared.properties) {
                Some(part) => draft.parts.supports.push(AtStation { station, part }),
                None => draft.is_incomplete = true,
            }
        }

        for declared in written.parts.of(StationRole::Raiser) {
            let station = StationId(declared.station);
            match self.raiser(&declared.properties) {
                Some(part) => draft.parts.raisers.push(AtStation { station, part }),
                None => draft.is_incomplete = true,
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

    fn segment(&mut self, properties: &Properties) -> Option<(Segment, SegmentValue)> {
        let read = self.read(properties)?;
        let value = SegmentValue {
            section: read.section(Key::Section)?,
            end_section: read.section(Key::EndSection),
            material: read.material(),
        };
        let at_fault = |invalid: &Invalid| {
            properties.span_of(if *invalid == Invalid::CombinedLoad {
                &[Key::Bending, Key::Axial]
            } else {
                &[Key::EndSection]
            })
        };
        Some((self.made(segment(&read, &value), at_fault)?, value))
    }

    fn support(&mut self, properties: &Properties) -> Option<Support> {
        let read = self.read(properties)?;
        let support = match read.get(Key::Spring) {
            Some(Value::Springs(springs)) => {
                Support::on_spring(springs.spring.clone(), read.quantity(Key::Arm)?)
            }
            _ => read
                .quantity(Key::Stiffness)
                .map_or(Ok(Support::fixed()), Support::elastic),
        };
        let support = self.made(
            support.and_then(|support| {
                support.with_slack(read.quantity(Key::Slack).unwrap_or_default())
            }),
            |_| properties.span,
        )?;
        Some(support.with_rotation(read.quantity(Key::Rotation).unwrap_or_default()))
    }

    fn raiser(&mut self, properties: &Properties) -> Option<Raiser> {
        let read = self.read(properties)?;
        let raiser = match (read.quantity(Key::Depth), read.quantity(Key::Radius)) {
            (Some(depth), Some(radius)) => Raiser::groove(depth, radius),
            (None, Some(radius)) => Raiser::fillet(radius),
            (_, None) => Raiser::notch(read.quantity(Key::K)?),
        };
        self.made(raiser, |_| properties.span_of(&[Key::K]))
    }

    fn load(&mut self, load: &check::Load) -> Option<Load> {
        let (station, segment) = (StationId(load.place), SegmentId(load.place));
        Some(match &load.kind {
            LoadKind::Torque(term) => Load::Torque(station, si(self.number(term)?)),
            LoadKind::Power(term) => Load::Power(station, si(self.number(term)?)),
            LoadKind::Rotation(term) => Load::Rotation(station, si(self.number(term)?)),
            LoadKind::Distributed(start, end) => {
                let start = self.number(start);
                let end = end.as_ref().map_or(start, |end| self.number(end));
                Load::Distributed(segment, si(start?), si(end?))
            }
            LoadKind::Balance | LoadKind::PowerBalance => Load::Balance(station),
            LoadKind::BalanceAlong => Load::BalanceAlong(segment),
        })
    }

    fn connection(&mut self, properties: &Properties) -> Option<Connection> {
        let read = self.read(properties)?;
        let is_belt = properties.part == Part::Belt;
        let made = match read
            .pair(Key::Teeth)
            .map(|teeth| teeth.map(|count| count.round() as u32))
        {
            _ if properties.part == Part::Coupling => Connection::coupling(
                read.quantity(Key::Stiffness),
                read.quantity(Key::Slack).unwrap_or_default(),
            ),
            Some([first, second]) => (if is_belt {
                Connection::belt_by_teeth
            } else {
                Connection::gears_by_teeth
            })(first, second),
            None => {
                let [first, second] = read.pair(Key::Radii).or(read
                    .pair(Key::Diameters)
                    .map(|sizes| sizes.map(|size| size / 2.0)))?;
                (if is_belt {
                    Connection::belt
                } else {
                    Connection::gears
                })(si(first), si(second))
            }
        };
        self.made(made, |_| properties.span)
    }
}

fn ends(stations: [usize; 2]) -> Ends {
    let [from, to] = stations.map(StationId);
    Ends { from, to }
}

fn segment(read: &Read, value: &SegmentValue) -> Result<Segment, Invalid> {
    let mut segment = Segment::new(value.section.section.clone());
    if let Some(material) = &value.material {
        segment = segment.with_material(material.material.clone());
    }
    segment = read
        .quantity(Key::Length)
        .into_iter()
        .try_fold(segment, Segment::with_length)?;
    segment = value.end_section.iter().try_fold(segment, |segment, end| {
        segment.tapering_to(end.section.clone())
    })?;
    segment.carrying(
        read.quantity(Key::Bending).unwrap_or_default(),
        read.quantity(Key::Axial).unwrap_or_default(),
    )
}

/// A balancing power, like any other, needs a speed.
fn unpowered(written: &check::Train, solution: &Solution) -> Option<TrainError> {
    let load = written
        .loads
        .iter()
        .position(|load| matches!(load.kind, LoadKind::PowerBalance))?;
    solution
        .speed(ShaftId(0))
        .is_err()
        .then_some(TrainError::PowerNeedsSpeed(load))
}
