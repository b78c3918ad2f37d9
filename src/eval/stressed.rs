//! Lists everything in a node that can be under stress, each with its material and its stresses.
//!
//! The checks and the list of what is not checked are both made from this list, so a part that is
//! in it meets every limit of its material, or is reported.

use super::{CouplingValue, JointValue, LoadedSprings, MaterialValue, TrainValue, Value};
use crate::check::{Analysis, Member, NodeId, Program, SpringKind};
use crate::mechanics::elastic::Combination;
use crate::mechanics::solution::RaisedSide;
use crate::mechanics::{Missing, SegmentId, SegmentResults};
use std::ptr;
use uom::si::f64::Pressure;

/// A piece of one material that can be under stress.
pub(super) struct Stressed<'a> {
    /// The part that it is. The sides of a stress raiser share theirs, and are listed together.
    pub member: Member,
    /// It is the one that its part's `stress` speaks of.
    pub is_foremost: bool,
    pub material: Option<&'a MaterialValue>,
    /// The theory that gives its stress. Fasteners and springs are always taken as elastic.
    pub analysis: Analysis,
    state: State<'a>,
}

/// What a piece's stresses follow from. They are worked out only when they are needed.
enum State<'a> {
    Segment(SegmentResults<'a>),
    Wall(SegmentResults<'a>, usize),
    Raiser(&'a RaisedSide),
    PureShear(Result<Pressure, Missing>),
    /// It is loaded, but the file gives it no size: a spring known by its stiffness alone.
    Unsized,
}

impl<'a> Stressed<'a> {
    fn new(member: Member, material: Option<&'a MaterialValue>, state: State<'a>) -> Self {
        Self {
            member,
            is_foremost: true,
            material,
            analysis: Analysis::Elastic,
            state,
        }
    }

    /// Whether it is of a sort that has a stress to hold against a limit.
    pub fn is_checkable(&self) -> bool {
        !matches!(self.state, State::Unsized)
    }

    /// Of a stress raiser: the segment or wall on whose side it is.
    pub fn side(&self) -> Option<Member> {
        let State::Raiser(side) = self.state else {
            return None;
        };
        Some(member_beside(side))
    }

    /// Whether it is bent or stretched, which its `stress` leaves out.
    pub fn has_normal_stress(&self) -> bool {
        match self.state {
            State::Segment(results) => results.elastic.segment.has_normal_stress(),
            State::Raiser(side) => side.has_normal_stress(),
            State::Wall(..) | State::PureShear(_) | State::Unsized => false,
        }
    }

    /// Whether it has a stress, or is under a load whose stress cannot be found.
    pub fn is_loaded(&self) -> bool {
        if let Ok(stress) = self.stress(Combination::MaxShear) {
            return stress.value != 0.0;
        }
        match self.state {
            State::Segment(segment) | State::Wall(segment, _) => segment.torque().value != 0.0,
            State::Raiser(side) => side.torque.value != 0.0 || side.has_normal_stress(),
            State::PureShear(_) | State::Unsized => true,
        }
    }

    /// The greatest value anywhere in it of one combination of its stresses.
    pub fn stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        match self.state {
            State::Segment(segment) => segment.combined_stress(rule),
            State::Wall(segment, wall) => Ok(rule.in_pure_shear(segment.wall_stress(wall)?)),
            State::Raiser(side) => side.combined_stress(rule),
            State::PureShear(shear) => Ok(rule.in_pure_shear(shear?)),
            State::Unsized => Err(Missing::Wire),
        }
    }
}

/// The stressed pieces of a node. Those that can be checked are the same ones, in the same order,
/// whenever it has a value.
pub(super) fn pieces<'a>(program: &Program, node: NodeId, value: &'a Value) -> Vec<Stressed<'a>> {
    match value {
        Value::Train(train) => of_train(train, program.analysis),
        Value::Coupling(coupling) => of_coupling(coupling),
        Value::Joint(joint) => of_joint(joint),
        Value::Loaded(loaded) => of_springs(program, node, loaded),
        Value::Broken
        | Value::Number(_)
        | Value::List(_)
        | Value::Section(_)
        | Value::Material(_)
        | Value::Springs(_)
        | Value::Sides(_) => Vec::new(),
    }
}

/// The pieces of each part in turn.
pub(super) fn by_part<'p, 'a>(
    pieces: &'p [Stressed<'a>],
) -> impl Iterator<Item = &'p [Stressed<'a>]> {
    pieces.chunk_by(|first, second| first.member == second.member)
}

fn of_train(train: &TrainValue, analysis: Analysis) -> Vec<Stressed<'_>> {
    let mut pieces = Vec::with_capacity(train.segments.len());
    add_segments(train, &mut pieces);
    add_raisers(train, &mut pieces);

    for piece in &mut pieces {
        piece.analysis = analysis;
        if train.is_motion_only {
            piece.state = State::PureShear(Err(Missing::ShearModulus(SegmentId(0))));
        }
    }
    pieces
}

/// Adds each segment whole or, if its walls have their own materials, wall by wall.
fn add_segments<'a>(train: &'a TrainValue, pieces: &mut Vec<Stressed<'a>>) {
    for (index, value) in train.segments.iter().enumerate() {
        let results = train.solution.segment(SegmentId(index));
        if !value.section.has_wall_materials() {
            let material = value.material.as_deref();
            let state = State::Segment(results);
            pieces.push(Stressed::new(Member::Segment(index), material, state));
            continue;
        }

        for wall in 0..value.section.wall_materials.len() {
            let material = value.wall_material(wall);
            let state = State::Wall(results, wall);
            pieces.push(Stressed::new(Member::Wall(index, wall), material, state));
        }
    }
}

fn add_raisers<'a>(train: &'a TrainValue, pieces: &mut Vec<Stressed<'a>>) {
    for raiser in train.solution.model().raisers() {
        let Some(raised) = train.solution.raised(raiser.station) else {
            continue;
        };
        let member = Member::Station(raiser.station.0);
        let most_stressed = raised.most_stressed();

        for side in &raised.sides {
            let material = train.material_beside(side);
            pieces.push(Stressed {
                is_foremost: ptr::eq(side, most_stressed),
                ..Stressed::new(member, material, State::Raiser(side))
            });
        }
    }
}

/// The segment or wall that is one side of a stress raiser.
pub(crate) fn member_beside(side: &RaisedSide) -> Member {
    match side.wall {
        Some(wall) => Member::Wall(side.segment.0, wall),
        None => Member::Segment(side.segment.0),
    }
}

impl TrainValue {
    /// The material on one side of a stress raiser.
    pub fn material_beside(&self, side: &RaisedSide) -> Option<&MaterialValue> {
        let segment = &self.segments[side.segment.0];
        match side.wall {
            Some(wall) => segment.wall_material(wall),
            None => segment.material.as_deref(),
        }
    }
}

fn of_coupling(coupling: &CouplingValue) -> Vec<Stressed<'_>> {
    let (Some(flange), Some(torque)) = (&coupling.flange, coupling.torque) else {
        return Vec::new();
    };

    let mut pieces = Vec::new();
    for (circle, material) in coupling.materials.iter().enumerate() {
        let member = Member::Fasteners(circle);
        let state = State::PureShear(torque.map(|torque| flange.bolt_stress(circle, torque)));
        pieces.push(Stressed::new(member, material.as_deref(), state));
    }
    pieces
}

fn of_joint(value: &JointValue) -> Vec<Stressed<'_>> {
    let peaks = value.joint.peak_stresses();

    let mut pieces = Vec::new();
    for (line, material) in value.materials.iter().enumerate() {
        let member = Member::Fasteners(line);
        let state = State::PureShear(Ok(peaks[line]));
        pieces.push(Stressed::new(member, material.as_deref(), state));
    }
    pieces
}

fn of_springs<'a>(program: &Program, node: NodeId, loaded: &'a LoadedSprings) -> Vec<Stressed<'a>> {
    if !loaded.is_loaded {
        return Vec::new();
    }

    let mut pieces = Vec::new();
    for (index, written) in program.springs(node).iter().enumerate() {
        if !matches!(written.kind, SpringKind::Single(_)) {
            continue;
        }

        let results = &loaded.results[index];
        let state = if results.spring.coil().is_some() {
            State::PureShear(results.stress)
        } else if results.force.value != 0.0 {
            State::Unsized
        } else {
            continue;
        };
        let material = loaded.springs.materials[index].as_deref();
        pieces.push(Stressed::new(Member::Spring(index), material, state));
    }
    pieces
}
