//! The checked parts of a program, and their names.

use super::{Body, NodeId, Program, Properties, Term, TermKind, Type};
use crate::catalog::{Key, Part};
use crate::source::Span;
use crate::syntax::Name;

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
    pub supports: Vec<(usize, Properties)>,
    /// In the order of their stations.
    pub raisers: Vec<(usize, Properties)>,
    pub loads: Vec<Load>,
    pub connections: Vec<Connection>,
    /// A statement is missing from it, so that solving it could only raise echoes.
    pub is_broken: bool,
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
    pub cells: Vec<(Name, Properties)>,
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
    pub circles: Vec<(Name, Properties)>,
    /// The train that it is part of, and its number among that train's connections.
    pub joins: Option<(NodeId, usize)>,
}

#[derive(Debug)]
pub(crate) struct Joint {
    pub span: Span,
    pub groups: Vec<Properties>,
    /// Each with the place where it acts.
    pub forces: Vec<[Term; 2]>,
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
    /// The train that it holds, and its number among that train's supports.
    pub support: Option<(NodeId, usize)>,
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

    /// The named walls and cells of a section of some type, each with its number.
    pub fn pieces(&self, section: &Type) -> Vec<(&str, Part, usize)> {
        match section {
            Type::Section(Part::Box, _) => vec![("flange", Part::Wall, 0), ("web", Part::Wall, 1)],
            Type::Section(_, Some(node)) => {
                let Body::Drawn(drawn) = &self.node(*node).body else {
                    return Vec::new();
                };
                let walls = drawn
                    .walls
                    .iter()
                    .enumerate()
                    .map(|(index, wall)| (wall.name.text.as_str(), Part::Wall, index));
                walls
                    .chain(
                        drawn
                            .cells
                            .iter()
                            .enumerate()
                            .map(|(index, (name, _))| (name.text.as_str(), Part::Cell, index)),
                    )
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn pieces_of(&self, segment: &Segment) -> Vec<(&str, Part, usize)> {
        match segment.properties.get(Key::Section).map(|term| &term.kind) {
            Some(TermKind::Node(node)) => self.pieces(&self.node(*node).ty),
            Some(TermKind::Shape(shape)) => self.pieces(&Type::Section(shape.part, None)),
            _ => Vec::new(),
        }
    }

    /// A part's name as an expression gives it, and where it is declared.
    pub fn describe(&self, Subject { node: id, member }: Subject) -> (String, Span) {
        let node = self.node(id);
        let name = match (&node.body, member) {
            (Body::Train(train), Member::Shaft(shaft)) => &train.shafts[shaft].name,
            (Body::Train(train), Member::Station(station)) => {
                let raiser = train
                    .raisers
                    .binary_search_by_key(&station, |(at, _)| *at)
                    .map(|index| train.raisers[index].1.span);
                return (
                    train.stations[station].text.to_string(),
                    raiser.unwrap_or(train.stations[station].span),
                );
            }
            (Body::Train(train), Member::Segment(segment)) => &train.segments[segment].name,
            (Body::Train(train), Member::Wall(segment, index) | Member::Cell(segment, index)) => {
                let (segment, part) = (
                    &train.segments[segment],
                    if let Member::Wall(..) = member {
                        Part::Wall
                    } else {
                        Part::Cell
                    },
                );
                let piece = self
                    .pieces_of(segment)
                    .into_iter()
                    .find(|piece| (piece.1, piece.2) == (part, index));
                return (
                    format!(
                        "{}.{}",
                        segment.name.text,
                        piece.map_or(format!("walls[{}]", index + 1), |piece| piece.0.to_owned())
                    ),
                    segment.name.span,
                );
            }
            (Body::Train(train), Member::Connection(connection)) => {
                &train.connections[connection].name
            }
            (Body::Coupling(coupling), Member::Fasteners(circle)) => {
                return (
                    format!("{}.{}", node.name.text, coupling.circles[circle].0.text),
                    coupling.circles[circle].0.span,
                );
            }
            (Body::Joint(joint), Member::Fasteners(line)) if joint.groups.len() > 1 => {
                return (
                    format!("{}, fasteners line {}", node.name.text, line + 1),
                    joint.groups[line].span,
                );
            }
            (_, Member::Spring(spring)) => self
                .springs(id)
                .get(spring)
                .and_then(|spring| spring.name.as_ref())
                .unwrap_or(&node.name),
            _ => &node.name,
        };
        (name.text.to_string(), name.span)
    }

    /// A node's named parts that have results, each before its own pieces.
    pub fn members(&self, node: NodeId) -> Vec<(Member, Part)> {
        let numbered = |count: usize, member: fn(usize) -> Member, part| {
            (0..count).map(move |index| (member(index), part))
        };
        match &self.node(node).body {
            Body::Train(train) => {
                let with_pieces = |(index, segment): (usize, &Segment)| {
                    let piece = move |(_, part, number)| {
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
