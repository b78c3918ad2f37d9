//! The checked parts of a program, and their names.

use super::{Body, NodeId, Program, Properties, Term, TermKind, Type};
use crate::catalog::{Key, Part, StationRole};
use crate::source::Span;
use crate::syntax::Name;
use compact_str::format_compact;
use strum::EnumCount;

/// A part that has results. The numbers count within the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Subject {
    pub node: NodeId,
    pub member: Member,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Member {
    Shaft(usize),
    Station(usize),
    Segment(usize),
    /// A segment, and one of its section's walls.
    Wall(usize, usize),
    Cell(usize, usize),
    Connection(usize),
    /// A coupling or a joint.
    Whole,
    /// A circle of bolts, or a line of fasteners.
    Fasteners(usize),
    Spring(usize),
}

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
    /// They are in the order written, or in the order of their stations if a station can have only one.
    pub fn of(&self, role: StationRole) -> &[StationPart] {
        &self.by_role[role as usize]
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

/// A named wall or cell of a section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub name: &'a str,
    pub part: Part,
    /// Its number among the section's walls, or among its cells.
    pub index: usize,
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
    pub stations: std::ops::Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Segment {
    pub name: Name,
    pub ends: [usize; 2],
    pub properties: Properties,
}

#[derive(Debug)]
pub(crate) struct Connection {
    pub name: Name,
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
    Distributed(Term, Option<Term>),
    Balance,
    PowerBalance,
    BalanceAlong,
}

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
    pub ends: Option<[usize; 2]>,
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
    /// With this many members.
    Series(usize),
    Parallel(usize),
}

#[derive(Debug)]
pub(crate) struct SpringLoad {
    pub springs: NodeId,
    pub forces: Vec<Term>,
    /// The support that rests on the springs, if one does.
    pub support: Option<InTrain>,
}

impl Program {
    pub fn springs(&self, loaded: NodeId) -> &[Spring] {
        let Body::SpringLoad(load) = &self.node(loaded).body else {
            return &[];
        };
        if let Body::Springs(springs) = &self.node(load.springs).body {
            springs
        } else {
            &[]
        }
    }

    /// The named walls and cells of a section of some type, walls first.
    pub fn pieces(&self, section: &Type) -> Vec<Piece<'_>> {
        let wall = |name, index| Piece {
            name,
            part: Part::Wall,
            index,
        };
        if let Type::Section(Part::Box, _) = section {
            return vec![wall("flange", 0), wall("web", 1)];
        }
        let Type::Section(_, Some(node)) = section else {
            return Vec::new();
        };
        let Body::Drawn(drawn) = &self.node(*node).body else {
            return Vec::new();
        };

        let mut pieces = Vec::new();
        for (index, written) in drawn.walls.iter().enumerate() {
            pieces.push(wall(written.name.text.as_str(), index));
        }
        for (index, cell) in drawn.cells.iter().enumerate() {
            pieces.push(Piece {
                name: &cell.name.text,
                part: Part::Cell,
                index,
            });
        }
        pieces
    }

    pub fn pieces_of(&self, segment: &Segment) -> Vec<Piece<'_>> {
        match segment.properties.get(Key::Section).map(|term| &term.kind) {
            Some(TermKind::Node(node)) => self.pieces(&self.node(*node).ty),
            Some(TermKind::Shape(shape)) => self.pieces(&Type::Section(shape.part, None)),
            _ => Vec::new(),
        }
    }

    /// A part's name as an expression gives it, and where it is declared.
    pub fn describe(&self, subject: Subject) -> Name {
        let node = self.node(subject.node);
        match (&node.body, subject.member) {
            (Body::Train(train), Member::Shaft(shaft)) => train.shafts[shaft].name.clone(),
            (Body::Train(train), Member::Station(station)) => {
                // A station's stress is its raiser's, so that is the statement to point at.
                let mut name = train.stations[station].clone();
                let raisers = train.parts.of(StationRole::Raiser);
                if let Ok(index) = raisers.binary_search_by_key(&station, |raiser| raiser.station) {
                    name.span = raisers[index].properties.span;
                }
                name
            }
            (Body::Train(train), Member::Segment(segment)) => train.segments[segment].name.clone(),
            (Body::Train(train), Member::Wall(segment, index)) => {
                self.describe_piece(&train.segments[segment], Part::Wall, index)
            }
            (Body::Train(train), Member::Cell(segment, index)) => {
                self.describe_piece(&train.segments[segment], Part::Cell, index)
            }
            (Body::Train(train), Member::Connection(connection)) => {
                train.connections[connection].name.clone()
            }
            (Body::Coupling(coupling), Member::Fasteners(circle)) => {
                let circle = &coupling.circles[circle].name;
                Name {
                    text: format_compact!("{}.{}", node.name.text, circle.text),
                    span: circle.span,
                }
            }
            (Body::Joint(joint), Member::Fasteners(line)) if joint.groups.len() > 1 => Name {
                text: format_compact!("{}, fasteners line {}", node.name.text, line + 1),
                span: joint.groups[line].span,
            },
            (_, Member::Spring(spring)) => {
                let spring = self.springs(subject.node).get(spring);
                let name = spring.and_then(|spring| spring.name.as_ref());
                name.unwrap_or(&node.name).clone()
            }
            _ => node.name.clone(),
        }
    }

    fn describe_piece(&self, segment: &Segment, part: Part, index: usize) -> Name {
        let pieces = self.pieces_of(segment);
        let named = pieces
            .iter()
            .find(|piece| piece.part == part && piece.index == index);
        let text = match named {
            Some(piece) => format_compact!("{}.{}", segment.name.text, piece.name),
            None => format_compact!("{}.walls[{}]", segment.name.text, index + 1),
        };
        Name {
            text,
            span: segment.name.span,
        }
    }

    /// A node's named parts that have results, each before its own pieces.
    pub fn members(&self, node: NodeId) -> Vec<(Member, Part)> {
        let numbered = |count: usize, member: fn(usize) -> Member, part| {
            (0..count).map(move |index| (member(index), part))
        };
        match &self.node(node).body {
            Body::Train(train) => {
                let with_pieces = |(index, segment): (usize, &Segment)| {
                    let piece = move |Piece {
                                          part,
                                          index: number,
                                          ..
                                      }| {
                        (
                            if part == Part::Wall {
                                Member::Wall(index, number)
                            } else {
                                Member::Cell(index, number)
                            },
                            part,
                        )
                    };
                    std::iter::once((Member::Segment(index), Part::Segment))
                        .chain(self.pieces_of(segment).into_iter().map(piece))
                };
                let connections =
                    train
                        .connections
                        .iter()
                        .enumerate()
                        .map(|(index, connection)| {
                            (Member::Connection(index), connection.properties.part)
                        });
                numbered(train.shafts.len(), Member::Shaft, Part::Shaft)
                    .chain(train.segments.iter().enumerate().flat_map(with_pieces))
                    .chain(numbered(
                        train.stations.len(),
                        Member::Station,
                        Part::Station,
                    ))
                    .chain(connections.filter(|(_, part)| *part != Part::Coupling))
                    .collect()
            }
            Body::Coupling(coupling) => std::iter::once((Member::Whole, Part::Coupling))
                .chain(numbered(
                    coupling.circles.len(),
                    Member::Fasteners,
                    Part::Bolts,
                ))
                .collect(),
            Body::Joint(_) => vec![(Member::Whole, Part::Joint)],
            _ => {
                let part = |spring: &Spring| {
                    if let SpringKind::Single(_) = spring.kind {
                        Part::Spring
                    } else {
                        Part::SpringGroup
                    }
                };
                self.springs(node)
                    .iter()
                    .enumerate()
                    .filter(|(_, spring)| spring.name.is_some())
                    .map(|(index, spring)| (Member::Spring(index), part(spring)))
                    .collect()
            }
        }
    }
}
