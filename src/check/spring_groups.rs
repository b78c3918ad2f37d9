//! Sorts springs into sets: each outermost spring or group, with all that it holds.

use super::Checker;
use super::definitions::Draft;
use super::names::Symbol;
use super::springs::{Arrangement, Group, MemberKind, PlaceInSet, SetMember, SpringSet};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::{Expr, ExprKind, Name};

impl<'a> Checker<'a> {
    pub(super) fn group_springs(&mut self) {
        let count = self.springs.all.len();
        for index in 0..count {
            if let Some(group) = self.springs.all[index].group() {
                self.claim_members(group);
            }
        }

        for index in 0..count {
            if self.springs.all[index].grouped_at.is_none() {
                self.add_spring_set(index);
            }
        }

        // What no outermost group has reached is in a cycle, or in a faulty group.
        for index in 0..count {
            if self.springs.all[index].place.is_none() {
                let set = self.add_spring_set(index);
                self.springs.sets[set].is_broken = true;
            }
        }
    }

    /// Notes where a group names each of its springs, and reports one that is named twice.
    fn claim_members(&mut self, expr: &'a Expr) {
        if let ExprKind::Call(call) = &expr.bare().kind {
            for argument in &call.arguments {
                self.claim_members(&argument.value);
            }
            return;
        }

        let Some(name) = expr.as_name() else { return };
        let Some(index) = self.find_spring(name, expr.span) else {
            return;
        };

        let spring = &mut self.springs.all[index];
        let first = *spring.grouped_at.get_or_insert(expr.span);
        if first != expr.span {
            let message = format!("spring `{name}` is in two groups, or twice in one");
            let error = Diagnostic::new(Code::Layout, expr.span, message)
                .here("again here")
                .also(first, "already here")
                .help("declare a second spring with the same properties");
            self.report(error);
        }
    }

    /// Makes a set of a spring and all that it holds, and gives the set's number.
    fn add_spring_set(&mut self, outermost: usize) -> usize {
        let name = self.springs.all[outermost].name;
        let unloaded = self.add_node(name.clone(), Draft::Part);
        let loaded = self.add_node(name.clone(), Draft::Part);

        let set = self.springs.sets.len();
        self.springs.sets.push(SpringSet {
            unloaded,
            loaded,
            members: Vec::new(),
            support_at: None,
            is_broken: false,
        });
        self.place_spring(set, outermost, 0);
        set
    }

    /// Adds a declared spring or group to a set. `depth` counts the groups around it.
    fn place_spring(&mut self, set: usize, index: usize, depth: usize) {
        let member = self.springs.sets[set].members.len();
        self.springs.all[index].place = Some(PlaceInSet { set, member });

        let spring = self.springs.all[index];
        let name = Some(spring.name);
        if let Some(group) = spring.group() {
            self.place_group(set, name, group, depth);
        } else {
            let kind = MemberKind::Single(spring.item);
            self.springs.sets[set]
                .members
                .push(SetMember { name, kind });
        }
    }

    /// Adds a `series(...)` or a `parallel(...)` to a set, followed by its members.
    fn place_group(&mut self, set: usize, name: Option<&'a Name>, expr: &'a Expr, depth: usize) {
        if depth >= limits::NESTING {
            let message = format!(
                "groups of springs are nested more than {} deep",
                limits::NESTING
            );
            self.break_set(set, Diagnostic::new(Code::Limit, expr.span, message));
            return;
        }

        if let ExprKind::Call(call) = &expr.bare().kind
            && let Some(arrangement) = arrangement_named(&call.callee)
            && !call.arguments.is_empty()
        {
            let kind = MemberKind::Group(Group {
                arrangement,
                member_count: call.arguments.len(),
            });
            self.springs.sets[set]
                .members
                .push(SetMember { name, kind });
            for argument in &call.arguments {
                self.place_member(set, &argument.value, depth + 1);
            }
        } else {
            let message = "a group of springs is needed here";
            let error = Diagnostic::new(Code::WrongSort, expr.span, message)
                .help("write `series(upper, lower)` or `parallel(inner, outer)`");
            self.break_set(set, error);
        }
    }

    /// Adds one argument of a group to a set: the name of a spring, or another group.
    fn place_member(&mut self, set: usize, expr: &'a Expr, depth: usize) {
        let Some(name) = expr.as_name() else {
            self.place_group(set, None, expr, depth);
            return;
        };

        // `claim_members` has reported a name that is no spring, or that another group has taken.
        let named = self.names.symbol(name).and_then(Symbol::as_spring);
        let claimed = named.filter(|&index| self.springs.all[index].grouped_at == Some(expr.span));
        let Some(index) = claimed else {
            self.springs.sets[set].is_broken = true;
            return;
        };

        let outermost = PlaceInSet { set, member: 0 };
        match self.springs.all[index].place {
            None => self.place_spring(set, index, depth),
            Some(place) if place == outermost => {
                let message = format!("the group `{name}` contains itself");
                self.break_set(set, Diagnostic::new(Code::Cycle, expr.span, message));
            }
            Some(_) => self.springs.sets[set].is_broken = true,
        }
    }

    /// Reports an error, and marks the set broken.
    fn break_set(&mut self, set: usize, error: Diagnostic) {
        self.report(error);
        self.springs.sets[set].is_broken = true;
    }
}

fn arrangement_named(callee: &Expr) -> Option<Arrangement> {
    match callee.as_name()? {
        "series" => Some(Arrangement::Series),
        "parallel" => Some(Arrangement::Parallel),
        _ => None,
    }
}
