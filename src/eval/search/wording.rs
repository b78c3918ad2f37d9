//! The phrases and errors that `find` and `solve` share.

use super::axis::Stock;
use super::{Certainty, Errors, Found, Search};
use crate::check::Body;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Check, Scope};
use crate::units::{Digits, Kind};
use itertools::Itertools;

/// If no excess changes by this much over an unknown's values, the unknown has no effect.
pub(super) const NO_CHANGE: f64 = 1e-13;

impl Scope<'_> {
    /// Reports a check that fails whatever the unknowns are.
    pub(in crate::eval) fn beyond_help(&mut self, found: &Found, check: &Check) {
        let program = self.program;
        let unknown = &program.unknowns[found.unknown];
        let message = format!(
            "no value of `{}` passes every check: {} fails whatever it is",
            program.node(unknown.node).name.text,
            check.label(program)
        );

        let error = Diagnostic::new(Code::NoAnswer, unknown.span, message)
            .here("no answer")
            .also(check.span(program), self.against(check))
            .help("this check does not depend on the unknown; mend it first");
        self.report(error);
    }

    /// A check's two sides, as in "3183 MPa against a limit of 50 MPa".
    pub(in crate::eval) fn against(&self, check: &Check) -> String {
        let system = self.program.system;
        let unit = if let Body::Requirement(requirement) = &self.program.node(check.node).body {
            let measure = requirement.ty.measure().unwrap_or_default();
            let written_unit = requirement.unit.clone();
            written_unit.unwrap_or_else(|| measure.unit(system, check.limit))
        } else {
            Kind::Stress.unit(system, check.limit)
        };

        format!(
            "{} against a limit of {}",
            unit.write(check.value, Digits::Result),
            unit.write(check.limit, Digits::AtMost(5))
        )
    }
}

impl Search<'_, '_> {
    pub(super) fn name(&self, unknown: usize) -> &str {
        let node = self.declaration(unknown).node;
        &self.scope.program.node(node).name.text
    }

    /// An SI value in the unknown's own unit.
    pub(super) fn write_value(&self, unknown: usize, value: f64) -> String {
        let unit = &self.declaration(unknown).unit;
        unit.write(value, Digits::AtMost(4))
    }

    /// Some unknowns and their values, as in "d = 20 mm, t = 2 mm".
    pub(super) fn write_assignments(&self, unknowns: &[usize], values: &[f64]) -> String {
        let assignment = |(&unknown, &value)| {
            format!(
                "{} = {}",
                self.name(unknown),
                self.write_value(unknown, value)
            )
        };
        unknowns.iter().zip(values).map(assignment).join(", ")
    }

    /// The values that were searched, to follow "no", as in "value of `d` from 5 mm to 20 mm".
    pub(super) fn describe_domain(&self, unknown: usize) -> String {
        let axis = self.axis(unknown);
        let name = self.name(unknown);
        let write = |value| self.write_value(unknown, value);

        match (&axis.stock, axis.range) {
            (Stock::Among(_), _) => format!("listed value of `{name}`"),
            (Stock::Any | Stock::Step(_), Some(range)) => {
                format!(
                    "value of `{name}` from {} to {}",
                    write(range.from),
                    write(range.to)
                )
            }
            (&Stock::Step(step), None) => format!("value of `{name}` in steps of {}", write(step)),
            (Stock::Any, None) => format!("positive value of `{name}`"),
        }
    }

    /// The error for an unknown that nothing depends on. `constraint` is "check" or "equation".
    pub(super) fn no_effect(&self, unknown: usize, constraint: &str) -> Errors {
        let name = self.name(unknown);
        let message =
            format!("`{name}` affects no {constraint}, so nothing limits or fixes its value");
        let help = format!("use it in the design, and see that some {constraint} depends on it");

        let error = Diagnostic::new(Code::NoEffect, self.declaration(unknown).span, message);
        vec![error.here("it has no effect").help(help)]
    }

    /// The errors for a model that was impossible in every trial. Those of the latest trial stand
    /// for all.
    pub(super) fn never_possible(&mut self, unknown: usize) -> Errors {
        let span = self.declaration(unknown).span;
        let domain = self.describe_domain(unknown);
        let note = match self.certainty {
            Certainty::Complete => format!("no {domain} makes this possible"),
            Certainty::BestFound => format!("no {domain} was found that makes this possible"),
        };

        let mut errors = Vec::new();
        for mut error in self.latest_errors.drain(..) {
            if error.code == Code::Unbalanced {
                // The amount left over, which the message gave, is only that of one trial.
                error.message = "the loads must balance for every value of the unknown".into();
                error = error.also(span, "this varies").help(
                    "write one load as `balance`, as in `torque balance at A`, or add a `support`",
                );
            } else if error.code != Code::Undetermined {
                error = error.also(span, &note);
            }
            errors.push(error);
        }
        errors
    }
}
