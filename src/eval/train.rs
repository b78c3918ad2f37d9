//! Builds and solves a train of shafts.

use super::properties::Read;
use super::{Scope, SegmentValue, TrainValue, Value};
use crate::catalog::{Key, Part};
use crate::check::{self, LoadKind, Properties};
use crate::mechanics::train::layout::Layout;
use crate::mechanics::{
    Connection, Invalid, Load, Segment, SegmentId, ShaftId, Solution, StationId, Support, Train,
    TrainError, si,
};
use std::sync::Arc;

impl Scope<'_> {
    pub(super) fn train(&mut self, written: &check::Train) -> Option<Value> {
        let mut train = Train::new();
        let mut is_whole = !written.is_broken;
        for shaft in &written.shafts {
            let id = train.add_shaft();
            train.stations.extend(shaft.stations.clone().map(|_| id));
            if let Some(speed) = &shaft.speed {
                is_whole &= self
                    .number(speed)
                    .map(|speed| train.set_speed(id, si(speed)))
                    .is_some();
            }
        }
        train.ends = written
            .segments
            .iter()
            .map(|segment| segment.ends.map(StationId))
            .collect();
        train.segments.reserve_exact(written.segments.len());
        let mut segments = Vec::with_capacity(written.segments.len());
        for segment in &written.segments {
            let made = self.segment(&segment.properties);
            is_whole &= made
                .map(|(segment, value)| (train.segments.push(segment), segments.push(value)))
                .is_some();
        }
        for check::StationPart {
            station,
            properties,
        } in written.parts.of(crate::catalog::StationRole::Support)
        {
            is_whole &= self
                .support(properties)
                .map(|support| train.add_support(StationId(*station), support))
                .is_some();
        }
        for check::StationPart {
            station,
            properties,
        } in written.parts.of(crate::catalog::StationRole::Raiser)
        {
            is_whole &= self
                .raiser(&mut train, StationId(*station), properties)
                .is_some();
        }
        for load in &written.loads {
            is_whole &= self.load(load).map(|load| train.add_load(load)).is_some();
        }
        for check::Connection {
            ends: [from, to],
            properties,
            ..
        } in &written.connections
        {
            is_whole &= self
                .connection(properties)
                .map(|made| train.connect(StationId(*from), StationId(*to), made))
                .is_some();
        }
        let stand_in = (is_whole && self.program.analysis == crate::check::Analysis::Elastic)
            .then(|| with_stand_in_modulus(&train, written))
            .flatten();
        let mut is_motion_only = false;
        let mut or_motion = |errors: Vec<TrainError>| {
            is_motion_only = true;
            stand_in
                .as_ref()
                .map_or(Err(errors), |train| Solution::elastic(train.clone()))
        };
        let errors = match is_whole {
            true => match Solution::elastic(train)
                .or_else(&mut or_motion)
                .and_then(|elastic| {
                    if self.program.analysis == crate::check::Analysis::Plastic {
                        elastic.into_plastic().map_err(|error| vec![error])
                    } else {
                        Ok(elastic)
                    }
                }) {
                Ok(solution) => match unpowered(written, &solution) {
                    None => {
                        return Some(Value::Train(Arc::new(TrainValue {
                            solution,
                            segments,
                            is_motion_only,
                        })));
                    }
                    Some(error) => vec![error],
                },
                Err(errors) => errors,
            },
            // How the segments join does not hang on their sizes, so it can still be checked.
            false => Layout::of(&train)
                .err()
                .filter(|_| !written.is_broken)
                .unwrap_or_default(),
        };
        errors
            .into_iter()
            .for_each(|error| _ = self.fail::<()>(self.explain_train(written, &error)));
        None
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

    fn raiser(
        &mut self,
        train: &mut Train,
        station: StationId,
        properties: &Properties,
    ) -> Option<()> {
        let read = self.read(properties)?;
        let added = match (read.quantity(Key::Depth), read.quantity(Key::Radius)) {
            (Some(depth), Some(radius)) => train.add_groove(station, depth, radius),
            (_, Some(radius)) => train.add_fillet(station, radius),
            _ => train.add_notch(station, read.quantity(Key::K)?),
        };
        self.made(added, |_| properties.span_of(&[Key::K]))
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

/// A train of one material that is only turned moves the same whatever its G, so any will do for one that is
/// not given. A load, a spring or a coupling would bring in a torque of its own.
fn with_stand_in_modulus(train: &Train, written: &check::Train) -> Option<Train> {
    let first = &train.segments.first()?.material;
    let is_bare = |segment: &Segment| {
        let material = &segment.material;
        material.identity == first.identity
            && material.shear_modulus().is_none()
            && segment.section.thin().is_err()
            && !segment.has_normal_stress()
    };
    let is_only_turned = train
        .loads
        .iter()
        .all(|load| matches!(load, Load::Rotation(..)))
        && written
            .parts
            .of(crate::catalog::StationRole::Support)
            .iter()
            .all(|support| support.properties.part == Part::Fixed)
        && written
            .connections
            .iter()
            .all(|connection| connection.properties.part != Part::Coupling);
    (is_only_turned && train.segments.iter().all(is_bare)).then(|| {
        let mut train = train.clone();
        let stand_in = first
            .clone()
            .with_shear_modulus(si(1e9))
            .unwrap_or_default();
        train
            .segments
            .iter_mut()
            .for_each(|segment| segment.material = stand_in.clone());
        train
    })
}
