//! Springs, their groups, and what loads them.

use super::definitions::Draft;
use super::members::Owner;
use super::names::Symbol;
use super::{
    Body, Checker, Current, Member, NodeId, Spring, SpringKind, SpringLoad, Subject, Term,
    TermKind, Type, Typed,
};
use crate::catalog::{Key, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Item, Keyword, Name, Place, Preposition, Statement};
use crate::units::Kind;

#[derive(Default)]
pub(super) struct Springs<'a> {
    all: Vec<Declared<'a>>,
    sets: Vec<Set<'a>>,
    pub forces: Vec<&'a Item>,
}

struct Declared<'a> {
    name: &'a Name,
    item: &'a Item,
    /// Where a group names it.
    grouped: Option<Span>,
    /// Its set, and its place in that.
    place: Option<(usize, usize)>,
}

/// An outermost spring or group, with all its members.
struct Set<'a> {
    /// One node holds the springs, which a support may need; the other holds them under load.
    nodes: [NodeId; 2],
    /// Each group before its members. A single spring has its item.
    members: Vec<(Option<&'a Name>, Result<&'a Item, SpringKind>)>,
    /// Where a support names it.
    support: Option<Span>,
    is_broken: bool,
}

impl<'a> Springs<'a> {
    pub fn owner(&self, index: usize) -> Owner<'a> {
        let Declared { item, place, .. } = self.all[index];
        let subject = place.map(|(set, member)| Subject {
            node: self.sets[set].nodes[1],
            member: Member::Spring(member),
        });
        Owner {
            part: if let Statement::Binding { .. } = item.statement {
                Part::SpringGroup
            } else {
                Part::Spring
            },
            subject,
            blocks: [Some(item), None],
        }
    }
}

fn spring_number(symbol: Symbol) -> Option<usize> {
    if let Symbol::Spring(index) = symbol {
        Some(index)
    } else {
        None
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_spring(&mut self, name: &'a Name, item: &'a Item) {
        self.introduce(name, Symbol::Spring(self.springs.all.len()));
        self.springs.all.push(Declared {
            name,
            item,
            grouped: None,
            place: None,
        });
    }

    pub(super) fn group_springs(&mut self) {
        for index in 0..self.springs.all.len() {
            if let Statement::Binding { value: group, .. } = &self.springs.all[index].item.statement
            {
                self.claim_members(group);
            }
        }
        // What is left after the outermost ones are placed is in a cycle.
        for in_cycle in [false, true] {
            for index in 0..self.springs.all.len() {
                let Declared {
                    name,
                    grouped,
                    place,
                    ..
                } = self.springs.all[index];
                if place.is_some() || grouped.is_some() != in_cycle {
                    continue;
                }
                let nodes = [(); 2].map(|()| self.add_node(name.clone(), Draft::Part));
                self.springs.sets.push(Set {
                    nodes,
                    members: Vec::new(),
                    support: None,
                    is_broken: in_cycle,
                });
                self.place(index, 0);
            }
        }
    }

    fn claim_members(&mut self, expr: &'a Expr) {
        if let ExprKind::Call(call) = &expr.bare().kind {
            for argument in &call.arguments {
                self.claim_members(&argument.value);
            }
            return;
        }
        let Some(index) = expr
            .as_name()
            .and_then(|name| self.find(name, expr.span, "spring", spring_number))
        else {
            return;
        };
        let first = *self.springs.all[index].grouped.get_or_insert(expr.span);
        if first != expr.span {
            let error = Diagnostic::new(
                Code::Layout,
                expr.span,
                format!(
                    "spring `{}` is in two groups, or twice in one",
                    self.springs.all[index].name.text
                ),
            );
            self.report(
                error
                    .here("again here")
                    .also(first, "already here")
                    .help("declare a second spring with the same properties"),
            );
        }
    }

    fn set(&mut self) -> &mut Set<'a> {
        let last = self.springs.sets.len() - 1;
        &mut self.springs.sets[last]
    }

    fn place(&mut self, index: usize, depth: usize) {
        let Declared { name, item, .. } = self.springs.all[index];
        self.springs.all[index].place =
            Some((self.springs.sets.len() - 1, self.set().members.len()));
        match &item.statement {
            Statement::Binding { value: group, .. } => self.place_group(Some(name), group, depth),
            _ => self.set().members.push((Some(name), Ok(item))),
        }
    }

    fn place_group(&mut self, name: Option<&'a Name>, expr: &'a Expr, depth: usize) {
        let error = match &expr.bare().kind {
            _ if depth >= limits::NESTING => Diagnostic::new(
                Code::Limit,
                expr.span,
                format!(
                    "groups of springs are nested more than {} deep",
                    limits::NESTING
                ),
            ),
            ExprKind::Call(call)
                if matches!(call.callee.as_name(), Some("series" | "parallel"))
                    && !call.arguments.is_empty() =>
            {
                let kind = if call.callee.as_name() == Some("series") {
                    SpringKind::Series
                } else {
                    SpringKind::Parallel
                };
                self.set()
                    .members
                    .push((name, Err(kind(call.arguments.len()))));
                for argument in &call.arguments {
                    self.place_member(&argument.value, depth + 1);
                }
                return;
            }
            _ => Diagnostic::new(
                Code::WrongSort,
                expr.span,
                "a group of springs is needed here",
            )
            .help("write `series(upper, lower)` or `parallel(inner, outer)`"),
        };
        self.set().is_broken = true;
        self.report(error);
    }

    fn place_member(&mut self, expr: &'a Expr, depth: usize) {
        let Some(name) = expr.as_name() else {
            return self.place_group(None, expr, depth);
        };
        let index = self
            .names
            .get(name)
            .and_then(|(symbol, _)| spring_number(symbol));
        match index.filter(|&index| self.springs.all[index].grouped == Some(expr.span)) {
            Some(index) if self.springs.all[index].place.is_none() => {
                return self.place(index, depth);
            }
            Some(index)
                if self.springs.all[index].place == Some((self.springs.sets.len() - 1, 0)) =>
            {
                self.report(Diagnostic::new(
                    Code::Cycle,
                    expr.span,
                    format!("the group `{name}` contains itself"),
                ));
            }
            _ => {}
        }
        self.set().is_broken = true;
    }

    pub(super) fn check_springs(&mut self) {
        for set in 0..self.springs.sets.len() {
            self.current = Current {
                is_input: true,
                ..Current::default()
            };
            // How many members each open group still lacks, and whether it is a parallel one.
            let mut open: Vec<(usize, bool)> = Vec::new();
            let mut springs = Vec::new();
            for (name, written) in std::mem::take(&mut self.springs.sets[set].members) {
                while open.pop_if(|(left, _)| *left == 0).is_some() {}
                let is_side_by_side = open.last_mut().is_some_and(|(left, is_parallel)| {
                    *left -= 1;
                    *is_parallel
                });
                let kind = written.map_or_else(
                    |group| group,
                    |item| SpringKind::Single(self.block(Part::Spring, item)),
                );
                match &kind {
                    SpringKind::Series(count) | SpringKind::Parallel(count) => {
                        open.push((*count, matches!(kind, SpringKind::Parallel(_))))
                    }
                    SpringKind::Single(properties) => {
                        if let Some(gap) = properties
                            .get(Key::Gap)
                            .filter(|_| !is_side_by_side && !self.springs.sets[set].is_broken)
                        {
                            self.report(
                                Diagnostic::new(
                                    Code::Layout,
                                    gap.span,
                                    "a `gap` has a meaning only in a parallel group",
                                )
                                .help("put the spring in `parallel(...)`, or leave the gap out"),
                            );
                        }
                    }
                }
                springs.push(Spring {
                    name: name.cloned(),
                    kind,
                });
            }
            let Set {
                nodes, is_broken, ..
            } = self.springs.sets[set];
            self.complete(
                nodes[0],
                if is_broken {
                    Body::Broken
                } else {
                    Body::Springs(springs)
                },
                Type::Broken,
            );
        }
    }

    /// The set whose outermost spring an expression names.
    fn outermost(&mut self, expr: &Expr) -> Option<usize> {
        let Some(name) = expr.as_name() else {
            self.report(
                Diagnostic::new(
                    Code::WrongSort,
                    expr.span,
                    "the name of a spring is needed here",
                )
                .help("name a group first, as in `spring pair = series(a, b)`"),
            );
            return None;
        };
        let index = self.find(name, expr.span, "spring", spring_number)?;
        let Declared {
            grouped: Some(grouped),
            ..
        } = self.springs.all[index]
        else {
            return Some(self.springs.all[index].place?.0);
        };
        let error = Diagnostic::new(
            Code::Layout,
            expr.span,
            format!("spring `{name}` is part of a group, which decides its load"),
        );
        self.report(
            error
                .also(grouped, "grouped here")
                .help("name the outermost group"),
        );
        None
    }

    /// The `spring` of an elastic support.
    pub(super) fn support_spring(&mut self, expr: &Expr) -> Typed {
        let Some(set) = self.outermost(expr) else {
            return Typed::broken(expr.span);
        };
        let first = *self.springs.sets[set].support.get_or_insert(expr.span);
        if first != expr.span {
            let error = Diagnostic::new(
                Code::Layout,
                expr.span,
                "one spring cannot serve two supports",
            );
            return self.fail(
                error
                    .also(first, "already used here")
                    .help("declare a second spring with the same properties"),
            );
        }
        let node = self.springs.sets[set].nodes[0];
        self.current.needs.push(node);
        Typed::new(expr.span, TermKind::Node(node), Type::Broken)
    }

    pub(super) fn load_springs(&mut self) {
        let mut forces: Vec<(Vec<Term>, Vec<NodeId>)> =
            vec![Default::default(); self.springs.sets.len()];
        let mut is_broken = self.shafts.lack_statements;
        for item in std::mem::take(&mut self.springs.forces) {
            self.current = Current {
                is_input: true,
                ..Current::default()
            };
            let Some((set, force)) = self.spring_force(item) else {
                is_broken = true;
                continue;
            };
            forces[set].0.push(force);
            forces[set].1.append(&mut self.current.needs);
        }
        let mut supports = rustc_hash::FxHashMap::default();
        for (train, node) in self.program.each_node() {
            let Body::Train(written) = &node.body else {
                continue;
            };
            let spring = |(index, support): (usize, &super::StationPart)| {
                if let TermKind::Node(node) = support.properties.get(Key::Spring)?.kind {
                    Some((node, super::InTrain { train, index }))
                } else {
                    None
                }
            };
            supports.extend(
                written
                    .parts
                    .of(crate::catalog::StationRole::Support)
                    .iter()
                    .enumerate()
                    .filter_map(spring),
            );
        }
        for (set, (forces, mut needs)) in forces.into_iter().enumerate() {
            let Set {
                nodes: [springs, loaded],
                support: named,
                ..
            } = self.springs.sets[set];
            let support = supports.get(&springs).copied();
            needs.extend(
                [springs]
                    .into_iter()
                    .chain(support.map(|support| support.train)),
            );
            self.current = Current {
                needs,
                ..Current::default()
            };
            let is_broken = is_broken || named.is_some() != support.is_some();
            self.complete(
                loaded,
                if is_broken {
                    Body::Broken
                } else {
                    Body::SpringLoad(Box::new(SpringLoad {
                        springs,
                        forces,
                        support,
                    }))
                },
                Type::Broken,
            );
        }
    }

    fn spring_force(&mut self, item: &'a Item) -> Option<(usize, Term)> {
        let Statement::Load(load) = &item.statement else {
            return None;
        };
        let (
            Some(amount),
            None,
            Some(Place {
                preposition: Preposition::On,
                target,
            }),
        ) = (&load.amount, &load.end_amount, &load.place)
        else {
            let error = Diagnostic::new(
                Code::Syntax,
                item.span,
                "outside a joint, a `force` acts `on` a spring",
            );
            self.report(error.help(format!("write it like `{}`", Keyword::Force.example())));
            return None;
        };
        let (force, set) = (
            self.expecting(amount, Kind::Force, "this load").term,
            self.outermost(target)?,
        );
        if let Some(support) = self.springs.sets[set].support {
            let error = Diagnostic::new(
                Code::Conflict,
                item.span,
                "this spring is a support, so its shaft decides its force",
            );
            self.report(
                error
                    .also(support, "used here")
                    .help("put the load on the shaft, as a torque"),
            );
        }
        Some((set, force))
    }
}
