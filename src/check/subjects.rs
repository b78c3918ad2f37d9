//! The parts of a program that have results: how they are listed, and what they are called.

use super::{Body, NodeId, Program, Segment, Spring, SpringKind, TermKind, Train, Type};
use crate::catalog::{Key, Part, StationRole};
use crate::syntax::Name;
use compact_str::format_compact;

/// A part that has results. The numbers count within the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Subject {
    pub node: NodeId,
    pub member: Member,
}

/// Which of a node's parts is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Member {
    Shaft(usize),
    Station(usize),
    Segment(usize),
    /// A segment, and one of its section's walls.
    Wall(usize, usize),
    /// A segment, and one of its section's cells.
    Cell(usize, usize),
    Connection(usize),
    /// A coupling or a joint.
    Whole,
    /// A circle of bolts, or a line of fasteners.
    Fasteners(usize),
    Spring(usize),
}

/// A named wall or cell of a section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub name: &'a str,
    pub part: Part,
    /// Its number among the section's walls, or among its cells.
    pub index: usize,
}

impl Program {
    /// The springs that a node loads. There are none if it is another sort of node, or is broken.
    pub fn springs(&self, loaded: NodeId) -> &[Spring] {
        let Body::SpringLoad(load) = &self.node(loaded).body else {
            return &[];
        };
        let Body::Springs(springs) = &self.node(load.springs).body else {
            return &[];
        };
        springs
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

    /// The named walls and cells of a segment's section.
    pub fn pieces_of(&self, segment: &Segment) -> Vec<Piece<'_>> {
        let Some(section) = segment.properties.get(Key::Section) else {
            return Vec::new();
        };

        if let TermKind::Node(node) = section.kind {
            self.pieces(&self.node(node).ty)
        } else if let TermKind::Shape(shape) = &section.kind {
            self.pieces(&Type::Section(shape.part, None))
        } else {
            Vec::new()
        }
    }

    /// A part's name as an expression gives it, and where it is declared.
    pub fn describe(&self, subject: Subject) -> Name {
        let node = self.node(subject.node);
        let own_name = match subject.member {
            Member::Whole => None,
            Member::Fasteners(index) => self.describe_fasteners(subject.node, index),
            Member::Spring(index) => {
                let spring = self.springs(subject.node).get(index);
                spring.and_then(|spring| spring.name.clone())
            }
            Member::Shaft(_)
            | Member::Station(_)
            | Member::Segment(_)
            | Member::Wall(..)
            | Member::Cell(..)
            | Member::Connection(_) => self.describe_in_train(subject),
        };
        own_name.unwrap_or_else(|| node.name.clone())
    }

    fn describe_in_train(&self, subject: Subject) -> Option<Name> {
        let Body::Train(train) = &self.node(subject.node).body else {
            return None;
        };

        Some(match subject.member {
            Member::Shaft(shaft) => train.shafts[shaft].name.clone(),
            Member::Station(station) => describe_station(train, station),
            Member::Segment(segment) => train.segments[segment].name.clone(),
            Member::Wall(segment, wall) => {
                self.describe_piece(&train.segments[segment], Part::Wall, wall)
            }
            Member::Cell(segment, cell) => {
                self.describe_piece(&train.segments[segment], Part::Cell, cell)
            }
            Member::Connection(connection) => train.connections[connection].name.clone(),
            Member::Whole | Member::Fasteners(_) | Member::Spring(_) => return None,
        })
    }

    /// The name of a circle of bolts or a line of fasteners. A joint's only line has none.
    fn describe_fasteners(&self, owner: NodeId, index: usize) -> Option<Name> {
        let owner = self.node(owner);
        if let Body::Coupling(coupling) = &owner.body {
            let circle = &coupling.circles[index].name;
            return Some(Name {
                text: format_compact!("{}.{}", owner.name.text, circle.text),
                span: circle.span,
            });
        }

        if let Body::Joint(joint) = &owner.body
            && joint.groups.len() > 1
        {
            return Some(Name {
                text: format_compact!("{}, fasteners line {}", owner.name.text, index + 1),
                span: joint.groups[index].span,
            });
        }
        None
    }

    /// The name of a segment's wall or cell. A wall with no name goes by its number.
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
        match &self.node(node).body {
            Body::Train(train) => self.train_members(train),
            Body::Coupling(coupling) => {
                let mut members = vec![(Member::Whole, Part::Coupling)];
                for index in 0..coupling.circles.len() {
                    members.push((Member::Fasteners(index), Part::Bolts));
                }
                members
            }
            Body::Joint(_) => vec![(Member::Whole, Part::Joint)],
            Body::SpringLoad(_) => spring_members(self.springs(node)),
            Body::Broken
            | Body::Let(_)
            | Body::Property(_)
            | Body::Unknown
            | Body::Equation(_)
            | Body::Material(_)
            | Body::Drawn(_)
            | Body::Springs(_)
            | Body::Requirement(_) => Vec::new(),
        }
    }

    fn train_members(&self, train: &Train) -> Vec<(Member, Part)> {
        let mut members = Vec::new();
        for index in 0..train.shafts.len() {
            members.push((Member::Shaft(index), Part::Shaft));
        }

        for (index, segment) in train.segments.iter().enumerate() {
            members.push((Member::Segment(index), Part::Segment));
            for piece in self.pieces_of(segment) {
                let member = if piece.part == Part::Wall {
                    Member::Wall(index, piece.index)
                } else {
                    Member::Cell(index, piece.index)
                };
                members.push((member, piece.part));
            }
        }

        for index in 0..train.stations.len() {
            members.push((Member::Station(index), Part::Station));
        }

        for (index, connection) in train.connections.iter().enumerate() {
            // A coupling has a node of its own, which lists it.
            let part = connection.properties.part;
            if part != Part::Coupling {
                members.push((Member::Connection(index), part));
            }
        }
        members
    }
}

/// A station's stress is its raiser's, so its name points at that statement if it has one.
fn describe_station(train: &Train, station: usize) -> Name {
    let mut name = train.stations[station].clone();
    let raisers = train.parts.of(StationRole::Raiser);
    if let Ok(index) = raisers.binary_search_by_key(&station, |raiser| raiser.station) {
        name.span = raisers[index].properties.span;
    }
    name
}

/// The springs and groups that have names.
fn spring_members(springs: &[Spring]) -> Vec<(Member, Part)> {
    let mut members = Vec::new();
    for (index, spring) in springs.iter().enumerate() {
        if spring.name.is_none() {
            continue;
        }
        let part = match spring.kind {
            SpringKind::Single(_) => Part::Spring,
            SpringKind::Series(_) | SpringKind::Parallel(_) => Part::SpringGroup,
        };
        members.push((Member::Spring(index), part));
    }
    members
}
