//! The value of each result that the catalog lists.
//!
//! Each part has one function, with an arm for each of its results. An arm gives a `uom` quantity,
//! and `.into()` records its dimension, which must be the one in the catalog.

#![expect(
    clippy::wildcard_enum_match_arm,
    reason = "each part has few of the outputs; a test names any that it lists and has no arm for"
)]

mod couplings;
mod joints;
mod sections;
mod shafts;
mod springs;
#[cfg(test)]
mod tests;

use super::quantities::{Dimensioned, Measured};
use super::unavailable::Unavailable;
use super::{Asked, Scope, Value};
use crate::catalog::{Answer, Output};
use crate::check::{Body, Member, ResultTerm, Subject, Term};
use crate::mechanics::Section;
use crate::source::Span;
use crate::units::Kind;
use uom::si::f64::Length;

/// A result, or the reason that it has no value.
type Evaluated = Result<Measured, Unavailable>;

/// A result in SI units. `at` is the argument of one that takes a length.
pub(crate) fn of(
    values: &[Value],
    subject: Subject,
    output: Output,
    at: f64,
) -> Result<Value, Unavailable> {
    measure(values, subject, output, at).map(Measured::into_value)
}

/// A result of a section, in SI units.
pub(crate) fn of_section(section: &Section, output: Output) -> Result<f64, Unavailable> {
    let value = sections::of_section(section, output)?.into_value();
    value.as_number().ok_or(Unavailable::NotEvaluated)
}

/// Hands a result to the function for its part.
fn measure(values: &[Value], subject: Subject, output: Output, at: f64) -> Evaluated {
    match (&values[subject.node.0], subject.member) {
        (Value::Broken, _) => Err(Unavailable::Broken),
        (Value::Train(train), member) => {
            shafts::of_train(train, member, output, Length::from_si(at, Kind::Length))
        }
        (Value::Coupling(coupling), Member::Whole) => couplings::of_coupling(coupling, output),
        (Value::Coupling(coupling), Member::Fasteners(circle)) => {
            couplings::of_bolts(coupling, circle, output)
        }
        (Value::Joint(value), Member::Whole) => joints::of_joint(&value.joint, output),
        (Value::Loaded(loaded), Member::Spring(index)) => springs::of_spring(loaded, index, output),
        _ => Err(Unavailable::NotEvaluated),
    }
}

impl Scope<'_> {
    /// Evaluates a term such as `AB.stress`, and records that the file asked for it.
    pub(super) fn part_result(&mut self, term: &ResultTerm, span: Span) -> Option<Value> {
        let (subject, answer) = (term.subject, term.answer);
        let at = match &term.argument {
            Some(argument) => self.number(argument)?,
            None => 0.0,
        };

        let value = match measure(&self.values, subject, answer.output, at) {
            Ok(measured) => measured.into_value_of(answer.kind),
            Err(reason) => {
                let train = if let Body::Train(train) = &self.program.node(subject.node).body {
                    Some(&**train)
                } else {
                    None
                };
                self.report_unavailable(reason, train, span);
                return None;
            }
        };

        let Value::Number(number) = value else {
            return Some(value);
        };
        if let Some(asked) = &mut self.asked {
            asked.push(Asked {
                subject,
                answer,
                span,
                at,
                value: number,
            });
        }
        self.finite(number, span)
    }

    /// Evaluates a term such as `solid(d = 20 mm).J`.
    pub(super) fn section_result(
        &mut self,
        section: &Term,
        answer: &Answer,
        span: Span,
    ) -> Option<Value> {
        let Value::Section(value) = self.value(section)? else {
            return None;
        };
        match sections::of_section(&value.section, answer.output) {
            Ok(measured) => Some(measured.into_value_of(answer.kind)),
            Err(reason) => {
                self.report_unavailable(reason, None, span);
                None
            }
        }
    }
}
