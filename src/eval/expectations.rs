//! Judges `expect` statements.

use super::{Scope, checks};
use crate::check::{Expectation, Tolerance};
use crate::diagnostic::{Code, Diagnostic};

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
        let [actual, expected] = sides?;

        if written_tolerance < 0.0 {
            let message = "a tolerance cannot be negative";
            return self.fail(Diagnostic::new(Code::Geometry, term.span, message));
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
}
