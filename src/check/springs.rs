//! Springs and their properties. `spring_groups` sorts them into sets, and `spring_loads` loads those.

use super::members::Owner;
use super::names::Symbol;
use super::{
    Body, Checker, Current, Member, NodeId, Properties, Spring, SpringKind, Subject, Type,
};
use crate::catalog::{Key, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Expr, Item, Name, Statement};

#[derive(Default)]
pub(super) struct Springs<'a> {
    pub all: Vec<DeclaredSpring<'a>>,
    pub sets: Vec<SpringSet<'a>>,
    /// The `force` statements at the top level.
    pub forces: Vec<&'a Item>,
}

/// A `spring` statement: a single spring, or a named group.
#[derive(Clone, Copy)]
pub(super) struct DeclaredSpring<'a> {
    pub name: &'a Name,
    pub item: &'a Item,
    /// Where a group names it, if one does.
    pub grouped_at: Option<Span>,
    pub place: Option<PlaceInSet>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct PlaceInSet {
    pub set: usize,
    pub member: usize,
}

/// An outermost spring or group, with all its members.
pub(super) struct SpringSet<'a> {
    /// The node that holds the springs alone, which a support may need.
    pub unloaded: NodeId,
    /// The node that holds them under load.
    pub loaded: NodeId,
    /// Each group comes before its members.
    pub members: Vec<SetMember<'a>>,
    /// Where a support names it, if one does.
    pub support_at: Option<Span>,
    pub is_broken: bool,
}

pub(super) struct SetMember<'a> {
    /// A group inside another may have none.
    pub name: Option<&'a Name>,
    pub kind: MemberKind<'a>,
}

pub(super) enum MemberKind<'a> {
    Single(&'a Item),
    Group(Group),
}

#[derive(Clone, Copy)]
pub(super) struct Group {
    pub arrangement: Arrangement,
    pub member_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrangement {
    Series,
    Parallel,
}

impl<'a> DeclaredSpring<'a> {
    /// The expression after the `=`, if this is a group.
    pub fn group(&self) -> Option<&'a Expr> {
        let Statement::Binding { value, .. } = &self.item.statement else {
            return None;
        };
        Some(value)
    }
}

impl<'a> Springs<'a> {
    /// The part that a spring's name stands for.
    pub fn owner(&self, index: usize) -> Owner<'a> {
        let spring = self.all[index];
        let part = if spring.group().is_some() {
            Part::SpringGroup
        } else {
            Part::Spring
        };
        let subject = spring.place.map(|place| Subject {
            node: self.sets[place.set].loaded,
            member: Member::Spring(place.member),
        });
        Owner {
            part,
            subject,
            blocks: [Some(spring.item), None],
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_spring(&mut self, name: &'a Name, item: &'a Item) {
        self.introduce(name, Symbol::Spring(self.springs.all.len()));
        self.springs.all.push(DeclaredSpring {
            name,
            item,
            grouped_at: None,
            place: None,
        });
    }

    pub(super) fn find_spring(&mut self, name: &str, span: Span) -> Option<usize> {
        self.find(name, span, "spring", Symbol::as_spring)
    }

    /// Checks the springs of every set, and completes its unloaded node.
    pub(super) fn check_springs(&mut self) {
        for index in 0..self.springs.sets.len() {
            self.current = Current::input();
            let springs = self.check_spring_set(index);

            let set = &self.springs.sets[index];
            let body = if set.is_broken {
                Body::Broken
            } else {
                Body::Springs(springs)
            };
            self.complete(set.unloaded, body, Type::Broken);
        }
    }

    fn check_spring_set(&mut self, set: usize) -> Vec<Spring> {
        let members = std::mem::take(&mut self.springs.sets[set].members);
        let is_broken = self.springs.sets[set].is_broken;

        // Each group pushes its arrangement once for each of its members, which pop it in turn.
        let mut enclosing = Vec::new();
        let mut springs = Vec::new();
        for member in members {
            let is_in_parallel = enclosing.pop() == Some(Arrangement::Parallel);
            let kind = match member.kind {
                MemberKind::Single(item) => {
                    let properties = self.block(Part::Spring, item);
                    if !is_in_parallel && !is_broken {
                        self.refuse_gap(&properties);
                    }
                    SpringKind::Single(properties)
                }
                MemberKind::Group(Group {
                    arrangement,
                    member_count,
                }) => {
                    enclosing.extend(std::iter::repeat_n(arrangement, member_count));
                    match arrangement {
                        Arrangement::Series => SpringKind::Series(member_count),
                        Arrangement::Parallel => SpringKind::Parallel(member_count),
                    }
                }
            };
            springs.push(Spring {
                name: member.name.cloned(),
                kind,
            });
        }
        springs
    }

    /// Reports the `gap`, if there is one, of a spring that is not in a parallel group.
    fn refuse_gap(&mut self, spring: &Properties) {
        if let Some(gap) = spring.get(Key::Gap) {
            let message = "a `gap` has a meaning only in a parallel group";
            let error = Diagnostic::new(Code::Layout, gap.span, message)
                .help("put the spring in `parallel(...)`, or leave the gap out");
            self.report(error);
        }
    }
}
