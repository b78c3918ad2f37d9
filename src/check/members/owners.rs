//! Finds the part that stands before a dot: the `AB` of `AB.stress`, or the wall of `AB.web.stress`.

use crate::catalog::{Key, Part};
use crate::check::couplings::CouplingOrJoint;
use crate::check::definitions::Draft;
use crate::check::names::Symbol;
use crate::check::{Checker, Member, Piece, Subject, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Expr, ExprKind, Item, Name};
use crate::units::Kind;

/// What stands before the dot, when it is a part and not a value.
pub(in crate::check) struct Owner<'a> {
    pub part: Part,
    /// Where its results are found. Absent when the part is broken.
    pub subject: Option<Subject>,
    /// Where its properties are written: its own block, then the one that holds its defaults.
    pub blocks: [Option<&'a Item>; 2],
}

impl<'a> Owner<'a> {
    /// The block that declares the part, if it has one.
    pub(super) fn own_block(&self) -> Option<&'a Item> {
        let [own, _defaults] = self.blocks;
        own
    }

    /// A smaller part within this one. Its results come from the same node.
    fn inner(&self, part: Part, member: Member, block: Option<&'a Item>) -> Self {
        Self {
            part,
            subject: self.subject.map(|subject| Subject { member, ..subject }),
            blocks: [block, None],
        }
    }

    /// Stands in for a wall that cannot be found because of an error already reported.
    fn broken_wall() -> Self {
        Self {
            part: Part::Wall,
            subject: None,
            blocks: [None; 2],
        }
    }
}

impl<'a> Checker<'a> {
    /// The sort of part that a symbol names, if it names one.
    pub(in crate::check) fn part_of(&self, symbol: Symbol) -> Option<Part> {
        self.owner_of_symbol(symbol).map(|owner| owner.part)
    }

    /// The part that an expression names, if it names one.
    pub(super) fn owner(&mut self, expr: &'a Expr) -> Option<Owner<'a>> {
        let kind = &expr.bare().kind;
        if let ExprKind::Name(name) = kind {
            self.owner_named(name)
        } else if let ExprKind::Member(member) = kind {
            let outer = self.owner_named(member.owner.as_name()?)?;
            self.piece(&outer, &member.name)
        } else if let ExprKind::Index(index) = kind {
            self.numbered_wall(&index.list, &index.position)
        } else {
            None
        }
    }

    fn owner_named(&self, name: &str) -> Option<Owner<'a>> {
        let (symbol, _) = self.names.get(name)?;
        self.owner_of_symbol(symbol)
    }

    fn owner_of_symbol(&self, symbol: Symbol) -> Option<Owner<'a>> {
        match symbol {
            Symbol::Value(_) | Symbol::Material(_) => None,
            Symbol::Shaft(_) | Symbol::Station(..) | Symbol::Segment(..) | Symbol::Link(_) => {
                self.shafts.owner(symbol)
            }
            Symbol::Spring(index) => Some(self.springs.owner(index)),
            Symbol::CouplingOrJoint(index) => {
                let CouplingOrJoint { node, item, .. } = self.couplings_and_joints[index];
                let member = Member::Whole;
                Some(Owner {
                    part: item.part()?,
                    subject: Some(Subject { node, member }),
                    blocks: [Some(item), None],
                })
            }
        }
    }

    /// A named part within another: a coupling's circle of bolts, or a segment's wall or cell.
    pub(super) fn piece(&mut self, owner: &Owner<'a>, name: &Name) -> Option<Owner<'a>> {
        if owner.part == Part::Coupling {
            return bolt_circle(owner, name);
        }
        let Member::Segment(segment) = owner.subject?.member else {
            return None;
        };

        // A broken section's walls are not known, so any name that is not the segment's may be one.
        let section = self.section_type(owner)?;
        if section.is_broken() {
            let belongs_to_segment = owner.part.result(&name.text).is_some()
                || owner.part.property(&name.text).is_some();
            if belongs_to_segment {
                return None;
            }
            return Some(Owner::broken_wall());
        }

        let pieces = self.program.pieces(&section);
        let Piece { part, index, .. } = pieces.into_iter().find(|piece| piece.name == name.text)?;
        let member = if part == Part::Wall {
            Member::Wall(segment, index)
        } else {
            Member::Cell(segment, index)
        };
        Some(owner.inner(part, member, self.drawn_piece_block(&section, name)))
    }

    /// The type of a segment's section, which is broken if the segment is given none.
    fn section_type(&mut self, segment: &Owner<'a>) -> Option<Type> {
        let span = segment.own_block()?.span;
        let name = Name {
            text: Key::Section.word().into(),
            span,
        };

        let section = self.as_given(segment.part, segment.blocks, &name, span);
        Some(section.map_or(Type::Broken, |section| section.ty))
    }

    /// The statement that declares a wall or a cell, if its section is a drawn one.
    fn drawn_piece_block(&self, section: &Type, name: &Name) -> Option<&'a Item> {
        let Type::Section(_, Some(node)) = section else {
            return None;
        };
        let Draft::Drawn(item) = self.draft(*node) else {
            return None;
        };

        item.children()
            .iter()
            .find(|child| child.name().is_some_and(|own| own.text == name.text))
    }

    /// A wall picked by its number, as in `AB.walls[2]`.
    fn numbered_wall(&mut self, walls: &'a Expr, place: &'a Expr) -> Option<Owner<'a>> {
        let ExprKind::Member(member) = &walls.kind else {
            return None;
        };
        let owner = self.owner(&member.owner)?;
        if member.name.text != "walls" {
            return None;
        }
        let Member::Segment(segment) = owner.subject?.member else {
            return None;
        };

        let Some(index) = self.wall_index(place) else {
            return Some(Owner::broken_wall());
        };
        Some(owner.inner(Part::Wall, Member::Wall(segment, index), None))
    }

    /// Turns a wall's number, counted from 1, into an index. If it cannot, it reports why.
    fn wall_index(&mut self, place: &'a Expr) -> Option<usize> {
        let number = self.expecting(place, Kind::Number, "a wall's number");
        if let Some(number) = number.ty.measure()?.constant
            && number.fract() == 0.0
            && number >= 1.0
        {
            return Some(number as usize - 1);
        }

        let message = "a wall's number must be a fixed whole number, counted from 1";
        self.report(Diagnostic::new(Code::WrongSort, place.span, message));
        None
    }
}

/// The circle of bolts that has this name in a coupling.
fn bolt_circle<'a>(coupling: &Owner<'a>, name: &Name) -> Option<Owner<'a>> {
    for (index, (own_name, item)) in coupling.own_block()?.circles().enumerate() {
        if own_name.text == name.text {
            return Some(coupling.inner(Part::Bolts, Member::Fasteners(index), Some(item)));
        }
    }
    None
}
