//! The checked parts of a program: trains of shafts, sections, couplings, joints and springs.

use super::{NodeId, Properties, Term};
use crate::catalog::StationRole;
use crate::source::Span;
use crate::syntax::Name;
use std::ops::Range;
use strum::EnumCount;

/// Shafts that gears, belts or couplings connect.
#[derive(Debug, Default)]
pub(crate) struct Train {
    pub shafts: Vec<Shaft>,
    pub stations: Vec<Name>,
    pub segments: Vec<Segment>,
    pub parts: StationParts,
    pub loads: Vec<Load>,
    pub connections: Vec<Connection>,
    /// A statement is missing from it, so that solving it could only raise echoes.
    pub is_broken: bool,
}

/// Something written at a station with a block of properties, such as a support or a fillet.
#[derive(Debug)]
pub(crate) struct StationPart {
    pub station: usize,
    pub properties: Properties,
}

/// A train's parts at stations, grouped by what they do there.
#[derive(Debug, Default)]
pub(crate) struct StationParts {
    by_role: [Vec<StationPart>; StationRole::COUNT],
}

impl StationParts {
    /// The parts with one role. They are in the order written, or in the order of their stations
    /// if a station can have only one.
    pub fn of(&self, role: StationRole) -> &[StationPart] {
        &self.by_role[role as usize]
    }

    /// The parts of every role.
    pub(super) fn all(&self) -> impl Iterator<Item = &StationPart> {
        self.by_role.iter().flatten()
    }

    pub(super) fn of_mut(&mut self, role: StationRole) -> &mut Vec<StationPart> {
        &mut self.by_role[role as usize]
    }
}

/// A connection or a support of a train, which another node refers to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InTrain {
    pub train: NodeId,
    /// Its number among that train's connections, or among its supports.
    pub index: usize,
}

/// A circle of bolts, or a cell of a section.
#[derive(Debug)]
pub(crate) struct NamedBlock {
    pub name: Name,
    pub properties: Properties,
}

/// A force on a joint, and the point where it acts.
#[derive(Debug)]
pub(crate) struct JointForce {
    pub force: Term,
    pub place: Term,
}

#[derive(Debug)]
pub(crate) struct Shaft {
    pub name: Name,
    pub speed: Option<Term>,
    /// Its stations' numbers within the train.
    pub stations: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Segment {
    pub name: Name,
    /// The stations that it joins, by their numbers within the train.
    pub ends: [usize; 2],
    pub properties: Properties,
}

/// Gears, a belt or a coupling between two stations.
#[derive(Debug)]
pub(crate) struct Connection {
    pub name: Name,
    /// The stations that it joins, by their numbers within the train.
    pub ends: [usize; 2],
    pub properties: Properties,
}

#[derive(Debug)]
pub(crate) struct Load {
    pub span: Span,
    /// A station or a segment, as the kind says.
    pub place: usize,
    pub kind: LoadKind,
}

#[derive(Debug)]
pub(crate) enum LoadKind {
    Torque(Term),
    Power(Term),
    Rotation(Term),
    /// A torque per length, and its value at the segment's far end if it varies.
    Distributed(Term, Option<Term>),
    /// The torque that balances all the others.
    Balance,
    /// The power that balances all the others.
    PowerBalance,
    /// The balancing torque, spread along a segment.
    BalanceAlong,
}

/// A thin-walled section, drawn by points or listed by cells.
#[derive(Debug)]
pub(crate) struct Drawn {
    pub span: Span,
    pub points: Vec<Term>,
    pub cells: Vec<NamedBlock>,
    pub walls: Vec<Wall>,
    pub is_broken: bool,
}

#[derive(Debug)]
pub(crate) struct Wall {
    pub name: Name,
    /// The numbers of the points that it runs between, if the section is drawn by points.
    pub ends: Option<[usize; 2]>,
    /// The numbers of the cells that it borders, if the section is listed by cells.
    pub cells: Vec<usize>,
    pub properties: Properties,
}

#[derive(Debug)]
pub(crate) struct Coupling {
    pub properties: Properties,
    pub circles: Vec<NamedBlock>,
    /// The connection that it makes, if it joins two shafts.
    pub joins: Option<InTrain>,
}

#[derive(Debug)]
pub(crate) struct Joint {
    pub span: Span,
    /// Its fasteners, one entry for each statement.
    pub groups: Vec<Properties>,
    pub forces: Vec<JointForce>,
    pub torques: Vec<Term>,
    pub is_broken: bool,
}

/// One entry in a list of springs in which each group comes before its members.
#[derive(Debug)]
pub(crate) struct Spring {
    /// A group inside another may have none.
    pub name: Option<Name>,
    pub kind: SpringKind,
}

#[derive(Debug)]
pub(crate) enum SpringKind {
    Single(Properties),
    /// A group of this many members, end to end.
    Series(usize),
    /// A group of this many members, side by side.
    Parallel(usize),
}

/// What loads an outermost spring or group.
#[derive(Debug)]
pub(crate) struct SpringLoad {
    pub springs: NodeId,
    pub forces: Vec<Term>,
    /// The support that rests on the springs, if one does.
    pub support: Option<InTrain>,
}
