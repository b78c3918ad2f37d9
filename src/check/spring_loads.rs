//! What loads a set of springs: forces written on it, or the support that rests on it.

use super::{
    Body, Checker, Current, InTrain, NodeId, Program, SpringLoad, Term, TermKind, Type, Typed,
};
use crate::catalog::{Key, StationRole};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Expr, Item, Keyword, Load, Preposition, Statement};
use crate::units::Kind;
use rustc_hash::FxHashMap;

/// The forces on one set of springs, and the nodes that they use.
#[derive(Clone, Default)]
struct Forces {
    terms: Vec<Term>,
    needs: Vec<NodeId>,
}

struct ForceOnSet {
    set: usize,
    force: Term,
}

impl<'a> Checker<'a> {
    /// Checks the `spring` of an elastic support.
    pub(super) fn support_spring(&mut self, expr: &Expr) -> Typed {
        let Some(set) = self.spring_set_named(expr) else {
            return Typed::broken(expr.span);
        };

        let set = &mut self.springs.sets[set];
        let first = *set.support_at.get_or_insert(expr.span);
        if first != expr.span {
            let message = "one spring cannot serve two supports";
            let error = Diagnostic::new(Code::Layout, expr.span, message)
                .also(first, "already used here")
                .help("declare a second spring with the same properties");
            return self.fail(error);
        }

        self.current.needs.push(set.unloaded);
        Typed::new(expr.span, TermKind::Node(set.unloaded), Type::Broken)
    }

    /// Checks the forces on springs, and completes the loaded node of every set.
    pub(super) fn load_springs(&mut self) {
        let mut forces_by_set = vec![Forces::default(); self.springs.sets.len()];
        let mut may_lack_a_force = self.shafts.lack_statements;
        for item in std::mem::take(&mut self.springs.forces) {
            self.current = Current::input();
            let Some(ForceOnSet { set, force }) = self.spring_force(item) else {
                may_lack_a_force = true;
                continue;
            };
            forces_by_set[set].terms.push(force);
            forces_by_set[set].needs.append(&mut self.current.needs);
        }

        let supports = supports_on_springs(&self.program);
        for (set, Forces { terms, mut needs }) in forces_by_set.into_iter().enumerate() {
            let set = &self.springs.sets[set];
            let support = supports.get(&set.unloaded).copied();

            needs.push(set.unloaded);
            if let Some(support) = support {
                needs.push(support.train);
            }
            self.current = Current {
                needs,
                ..Current::default()
            };

            // A support may have named the springs and then been lost to an error.
            let is_support_lost = set.support_at.is_some() != support.is_some();
            let body = if may_lack_a_force || is_support_lost {
                Body::Broken
            } else {
                Body::SpringLoad(Box::new(SpringLoad {
                    springs: set.unloaded,
                    forces: terms,
                    support,
                }))
            };
            self.complete(set.loaded, body, Type::Broken);
        }
    }

    /// Checks a `force` at the top level. Gives nothing if its springs cannot be told.
    fn spring_force(&mut self, item: &'a Item) -> Option<ForceOnSet> {
        let Statement::Load(load) = &item.statement else {
            return None;
        };
        let Some((amount, target)) = amount_on_target(load) else {
            let message = "outside a joint, a `force` acts `on` a spring";
            let error = Diagnostic::new(Code::Syntax, item.span, message)
                .help(format!("write it like `{}`", Keyword::Force.example()));
            self.report(error);
            return None;
        };

        let force = self.expecting(amount, Kind::Force, "this load").term;
        let set = self.spring_set_named(target)?;

        if let Some(support) = self.springs.sets[set].support_at {
            let message = "this spring is a support, so its shaft decides its force";
            let error = Diagnostic::new(Code::Conflict, item.span, message)
                .also(support, "used here")
                .help("put the load on the shaft, as a torque");
            self.report(error);
        }
        Some(ForceOnSet { set, force })
    }

    /// The set whose outermost spring an expression names. Anything else is reported.
    fn spring_set_named(&mut self, expr: &Expr) -> Option<usize> {
        let Some(name) = expr.as_name() else {
            let message = "the name of a spring is needed here";
            let error = Diagnostic::new(Code::WrongSort, expr.span, message)
                .help("name a group first, as in `spring pair = series(a, b)`");
            self.report(error);
            return None;
        };

        let index = self.find_spring(name, expr.span)?;
        let spring = self.springs.all[index];
        if let Some(grouped_at) = spring.grouped_at {
            let message = format!("spring `{name}` is part of a group, which decides its load");
            let error = Diagnostic::new(Code::Layout, expr.span, message)
                .also(grouped_at, "grouped here")
                .help("name the outermost group");
            self.report(error);
            return None;
        }
        Some(spring.place?.set)
    }
}

/// The amount and the target of a load, if it is written like `force 2 kN on coil`.
fn amount_on_target(load: &Load) -> Option<(&Expr, &Expr)> {
    let place = load.place.as_ref()?;
    if place.preposition != Preposition::On || load.end_amount.is_some() {
        return None;
    }
    Some((load.amount.as_ref()?, &place.target))
}

/// The supports that rest on springs, by the unloaded node of those springs.
fn supports_on_springs(program: &Program) -> FxHashMap<NodeId, InTrain> {
    let mut supports = FxHashMap::default();
    for (id, node) in program.each_node() {
        let Body::Train(train) = &node.body else {
            continue;
        };
        for (index, support) in train.parts.of(StationRole::Support).iter().enumerate() {
            if let Some(term) = support.properties.get(Key::Spring)
                && let TermKind::Node(springs) = term.kind
            {
                supports.insert(springs, InTrain { train: id, index });
            }
        }
    }
    supports
}
