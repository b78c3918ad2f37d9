//! Judges `expect` statements.

use super::{Scope, checks};
use crate::catalog::Function;
use crate::check::{Body, Expectation, Term, TermKind, Tolerance};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Operator;

/// A value is zero if it is below this fraction of the terms that cancelled to give it. That is a
/// little more than the error in a solved result or in a root.
const CANCELLED: f64 = 1e-11;
/// No more terms than this are looked at to learn what cancelled.
const MOST_TERMS_TRACED: usize = 500;

/// The numbers of an `expect` statement. The tolerance is in the same unit as the other two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pinned {
    pub actual: f64,
    pub expected: f64,
    pub tolerance: f64,
}

impl Pinned {
    pub fn holds(self) -> bool {
        let rounding = checks::ROUNDING * self.expected.abs();
        (self.actual - self.expected).abs() <= self.tolerance + rounding
    }
}

impl Scope<'_> {
    pub(super) fn pinned(&mut self, expectation: &Expectation) -> Option<Pinned> {
        let sides = self.numbers(&expectation.sides);
        let (Tolerance::Absolute(term) | Tolerance::Relative(term)) = &expectation.tolerance;
        let written_tolerance = self.number(term)?;
        let [mut actual, expected] = sides?;

        if written_tolerance < 0.0 {
            let message = "a tolerance cannot be negative";
            return self.fail(Diagnostic::new(Code::Geometry, term.span, message));
        }

        if expected == 0.0 && self.is_rounding(actual, &expectation.sides[0]) {
            actual = 0.0;
        }

        let tolerance = match expectation.tolerance {
            Tolerance::Absolute(_) => written_tolerance,
            Tolerance::Relative(_) => written_tolerance * expected.abs(),
        };
        Some(Pinned {
            actual,
            expected,
            tolerance,
        })
    }

    /// Whether the value of a term is only what rounding left of the sizes that made it.
    fn is_rounding(&mut self, value: f64, term: &Term) -> bool {
        // Parts of the term are evaluated again, and the results in them are already recorded.
        let asked = self.asked.take();
        let mut budget = MOST_TERMS_TRACED;
        let size = self.size_before_cancelling(term, &mut budget);
        self.asked = asked;

        size.is_some_and(|size| size.is_finite() && value.abs() < CANCELLED * size)
    }

    /// The size to which a term's rounding error is proportional, to first order. For a sum it is
    /// that of the largest operand. A product has the relative error of its least accurate factor.
    fn size_before_cancelling(&mut self, term: &Term, budget: &mut usize) -> Option<f64> {
        let own_size = self.size_of(term)?;
        if *budget == 0 {
            return Some(own_size);
        }
        *budget -= 1;

        let mut size = own_size;
        if let TermKind::Product(factors) = &term.kind {
            // Rounding in a divisor does not bring the quotient near zero.
            let multipliers = factors
                .iter()
                .filter(|(operator, _)| *operator != Operator::Over);
            for (_, factor) in multipliers {
                let loss = self.size_before_cancelling(factor, budget)? / self.size_of(factor)?;
                size = size.max(own_size * loss);
            }
        } else if let TermKind::Scaled(inner, factor) = &term.kind {
            size = factor.abs() * self.size_before_cancelling(inner, budget)?;
        } else if let TermKind::Sum(operands) = &term.kind {
            for (_, operand) in operands {
                size = size.max(self.size_before_cancelling(operand, budget)?);
            }
        } else if let TermKind::Call(Function::Abs | Function::Sum, arguments) = &term.kind {
            for argument in arguments {
                size = size.max(self.size_before_cancelling(argument, budget)?);
            }
        } else if let TermKind::Node(node) = term.kind
            && let Body::Let(definition) = &self.program.node(node).body
        {
            size = self.size_before_cancelling(definition, budget)?;
        }
        Some(size)
    }

    /// The size of a term's value, or of the largest number in a list.
    fn size_of(&mut self, term: &Term) -> Option<f64> {
        let numbers = self.value(term)?.numbers();
        Some(numbers.into_iter().map(f64::abs).fold(0.0, f64::max))
    }
}
