//! Finds the parts whose stress some `require` limits.
//!
//! A stress is limited if raising it brings the requirement nearer to failing. That is judged from
//! the form of the expression, with its quantities taken as positive, so `AB.stress <= 60 MPa` and
//! `strength / AB.stress >= 2` limit it, and `AB.stress >= 10 MPa` does not.

use crate::catalog::{Function, Output};
use crate::check::{Body, NodeId, Program, ResultTerm, Subject, Term, TermKind};
use crate::syntax::{Comparison, Operator};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The results that give the greatest stress in their part from torsion or shear alone.
const SHEAR_STRESSES: [Output; 2] = [Output::Stress, Output::Stresses];
/// Those that count bending and axial load too.
const COMBINED_STRESSES: [Output; 3] = [Output::MaxShear, Output::Principal, Output::VonMises];

/// The parts whose peak stress is bounded from above by a `require`.
#[derive(Default)]
pub(super) struct Limited {
    pub in_torsion: BTreeSet<Subject>,
    /// Those of them whose bending and axial stress is bounded too.
    pub under_all_loads: BTreeSet<Subject>,
}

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

/// A `let`, with the side from which its value is bounded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BoundedLet {
    node: NodeId,
    bounded: Bounded,
}

/// What a bound on some terms comes down to, without following the `let` lines that they use.
#[derive(Default)]
struct Walk<'a> {
    pending: Vec<(&'a Term, Bounded)>,
    /// The stresses that are bounded from above.
    stresses: Vec<&'a ResultTerm>,
    /// Whether some stress is bounded from below, so that raising it helps the requirement.
    has_helpful_stress: bool,
    lets: Vec<BoundedLet>,
}

pub(super) fn limited_by_requirements(program: &Program) -> Limited {
    let mut walks = walks_of_requirements(program);
    if walks.is_empty() {
        return Limited::default();
    }

    // `BC.stress <= AB.stress` only compares two stresses, and holds however high they both are.
    let helpful = lets_with_a_helpful_stress(program);
    walks.retain(|walk| !walk.finds_helpful_stress(&helpful));

    // A list, and not recursion, because a chain of `let` lines may be very long.
    let mut limited = Limited::default();
    let mut visited = FxHashSet::default();
    while let Some(walk) = walks.pop() {
        for stress in walk.stresses {
            limited.in_torsion.insert(stress.subject);
            if COMBINED_STRESSES.contains(&stress.answer.output) {
                limited.under_all_loads.insert(stress.subject);
            }
        }
        for used in walk.lets {
            if visited.insert(used) {
                walks.push(Walk::of_let(program, used));
            }
        }
    }
    limited
}

fn walks_of_requirements(program: &Program) -> Vec<Walk<'_>> {
    let mut walks = Vec::new();
    for node in &program.nodes {
        let Body::Requirement(requirement) = &node.body else {
            continue;
        };
        let bounded = match requirement.comparison {
            Comparison::Less | Comparison::AtMost => Bounded::Above,
            Comparison::Greater | Comparison::AtLeast => Bounded::Below,
        };
        let [value, limit] = &requirement.sides;
        walks.push(Walk::of(vec![
            (value, bounded),
            (limit, bounded.reversed()),
        ]));
    }
    walks
}

/// The `let` lines whose bound comes down to a bound from below on some stress.
fn lets_with_a_helpful_stress(program: &Program) -> FxHashSet<BoundedLet> {
    let mut helpful = FxHashSet::default();
    for &node in &program.order {
        if !program.node(node).is_solved {
            continue;
        }
        for bounded in [Bounded::Above, Bounded::Below] {
            let used = BoundedLet { node, bounded };
            if Walk::of_let(program, used).finds_helpful_stress(&helpful) {
                helpful.insert(used);
            }
        }
    }
    helpful
}

impl<'a> Walk<'a> {
    fn of(pending: Vec<(&'a Term, Bounded)>) -> Self {
        let mut walk = Self {
            pending,
            ..Self::default()
        };
        while let Some((term, bounded)) = walk.pending.pop() {
            walk.visit(term, bounded);
        }
        walk
    }

    /// It is empty for a node that is not a `let`.
    fn of_let(program: &'a Program, used: BoundedLet) -> Self {
        let Body::Let(definition) = &program.node(used.node).body else {
            return Self::default();
        };
        Self::of(vec![(definition, used.bounded)])
    }

    fn finds_helpful_stress(&self, helpful_lets: &FxHashSet<BoundedLet>) -> bool {
        self.has_helpful_stress || self.lets.iter().any(|used| helpful_lets.contains(used))
    }

    /// Passes the bound on a term down to those of its operands that it also bounds.
    fn visit(&mut self, term: &'a Term, bounded: Bounded) {
        match &term.kind {
            TermKind::Result(result) => {
                let output = &result.answer.output;
                if SHEAR_STRESSES.contains(output) || COMBINED_STRESSES.contains(output) {
                    match bounded {
                        Bounded::Above => self.stresses.push(result),
                        Bounded::Below => self.has_helpful_stress = true,
                    }
                }
            }
            &TermKind::Node(node) => self.lets.push(BoundedLet { node, bounded }),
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
