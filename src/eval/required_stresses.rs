//! Finds the parts whose stress some `require` limits.
//!
//! A stress is limited if raising it brings the requirement nearer to failing. That is judged from
//! the form of the expression, with its quantities taken as positive, so `AB.stress <= 60 MPa` and
//! `strength / AB.stress >= 2` limit it, and `AB.stress >= 10 MPa` does not.

use crate::catalog::{Function, Output};
use crate::check::{Body, NodeId, Program, Subject, Term, TermKind};
use crate::syntax::{Comparison, Operator};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The results that give the greatest stress in their part.
const PEAK_STRESSES: [Output; 5] = [
    Output::Stress,
    Output::Stresses,
    Output::MaxShear,
    Output::Principal,
    Output::VonMises,
];

/// The side from which a requirement bounds an expression.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bounded {
    Above,
    Below,
}

impl Bounded {
    fn reversed(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }

    /// The bound on a factor's other factor, or on an exponent's base.
    fn times(self, number: f64) -> Self {
        if number < 0.0 { self.reversed() } else { self }
    }
}

/// A walk through the requirements and the `let` lines that they use.
struct Walk<'a> {
    program: &'a Program,
    /// A list, and not recursion, because a chain of `let` lines may be very long.
    pending: Vec<(&'a Term, Bounded)>,
    visited: FxHashSet<(NodeId, Bounded)>,
    limited: BTreeSet<Subject>,
}

/// The parts whose peak stress is bounded from above by a `require`.
pub(super) fn limited_by_requirements(program: &Program) -> BTreeSet<Subject> {
    let mut walk = Walk {
        program,
        pending: Vec::new(),
        visited: FxHashSet::default(),
        limited: BTreeSet::new(),
    };

    for node in &program.nodes {
        let Body::Requirement(requirement) = &node.body else {
            continue;
        };
        let bounded = match requirement.comparison {
            Comparison::Less | Comparison::AtMost => Bounded::Above,
            Comparison::Greater | Comparison::AtLeast => Bounded::Below,
        };
        let [value, limit] = &requirement.sides;
        walk.pending.push((value, bounded));
        walk.pending.push((limit, bounded.reversed()));
    }

    while let Some((term, bounded)) = walk.pending.pop() {
        walk.visit(term, bounded);
    }
    walk.limited
}

impl<'a> Walk<'a> {
    /// Passes the bound on a term down to those of its operands that it also bounds.
    fn visit(&mut self, term: &'a Term, bounded: Bounded) {
        match &term.kind {
            TermKind::Result(result) => {
                if bounded == Bounded::Above && PEAK_STRESSES.contains(&result.answer.output) {
                    self.limited.insert(result.subject);
                }
            }
            TermKind::Node(node) => {
                if let Body::Let(definition) = &self.program.node(*node).body
                    && self.visited.insert((*node, bounded))
                {
                    self.pending.push((definition, bounded));
                }
            }
            TermKind::Scaled(inner, factor) => self.pending.push((inner, bounded.times(*factor))),
            TermKind::Sum(operands) | TermKind::Product(operands) => {
                for (operator, operand) in operands {
                    let own = match operator {
                        Operator::Minus | Operator::Over => bounded.reversed(),
                        Operator::Plus | Operator::Times | Operator::Power => bounded,
                    };
                    self.pending.push((operand, own));
                }
            }
            TermKind::Power(parts) => {
                let [base, exponent] = &**parts;
                self.pending.push((base, bounded.times(sign_of(exponent))));
            }
            TermKind::Call(function, arguments) => {
                if bounds_every_argument(*function, bounded) {
                    self.bound_each(arguments, bounded);
                }
            }
            TermKind::List(items) => self.bound_each(items, bounded),
            // One item of a list, such as one fastener's stress, leaves the others free.
            TermKind::Index(_)
            | TermKind::Broken
            | TermKind::Number(_)
            | TermKind::Shape(_)
            | TermKind::OfSection(..)
            | TermKind::Given(..) => {}
        }
    }

    fn bound_each(&mut self, terms: &'a [Term], bounded: Bounded) {
        self.pending
            .extend(terms.iter().map(|term| (term, bounded)));
    }
}

/// The sign with which an exponent is written.
fn sign_of(exponent: &Term) -> f64 {
    if let TermKind::Number(number) = exponent.kind {
        number.signum()
    } else if let TermKind::Scaled(inner, factor) = &exponent.kind {
        factor.signum() * sign_of(inner)
    } else {
        1.0
    }
}

/// Whether a bound on a function's value is a bound, from the same side, on each of its arguments.
fn bounds_every_argument(function: Function, bounded: Bounded) -> bool {
    match function {
        Function::Max => bounded == Bounded::Above,
        Function::Min => bounded == Bounded::Below,
        Function::Sqrt
        | Function::Cbrt
        | Function::Abs
        | Function::Sum
        | Function::Ln
        | Function::Exp
        | Function::Floor
        | Function::Ceil
        | Function::Round => true,
        Function::Sin
        | Function::Cos
        | Function::Tan
        | Function::Asin
        | Function::Acos
        | Function::Atan => false,
    }
}
