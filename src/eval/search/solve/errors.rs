//! The errors for equations that have no root, or that do not fix their unknowns.

use crate::diagnostic::{Code, Diagnostic};
use crate::eval::search::plan::System;
use crate::eval::search::trial::Sample;
use crate::eval::search::wording::NO_CHANGE;
use crate::eval::search::{Errors, Search};
use crate::units::Digits;

impl Search<'_, '_> {
    /// Several equations are solved by their derivatives, which a stock unknown does not have.
    pub(super) fn refuse_stock_unknowns(&self, system: &System) -> Result<(), Errors> {
        let is_stock = |&unknown: &usize| !self.axis(unknown).is_continuous();
        let Some(stock) = system.unknowns.iter().copied().find(is_stock) else {
            return Ok(());
        };

        let message = "stock values cannot be searched in several equations at once";
        let error = Diagnostic::new(Code::Conflict, self.declaration(stock).span, message)
            .help("use `find min` or `find max` with a `require`, or leave the stock values out");
        Err(vec![error])
    }

    /// Says why none of the samples of one equation led to a root.
    pub(super) fn no_root(
        &mut self,
        system: &System,
        unknown: usize,
        samples: &[Sample],
    ) -> Errors {
        let miss = |sample: &Sample| sample.trial.worst_excess();
        let possible: Vec<&Sample> = samples
            .iter()
            .filter(|sample| sample.trial.is_possible())
            .collect();
        let Some(nearest) = possible.iter().min_by(|a, b| miss(a).total_cmp(&miss(b))) else {
            // The errors to show are those at an ordinary value, not at the last one tried.
            self.bind(&[unknown], &[self.initial_guess(unknown)]);
            self.evaluate_without_checks(&system.nodes).ok();
            return self.never_possible(unknown);
        };

        let misses_alike = |sample: &&Sample| (miss(sample) - miss(nearest)).abs() < NO_CHANGE;
        if possible.len() > 1 && possible.iter().all(misses_alike) {
            return self.no_effect(unknown, "equation");
        }

        let axis = self.axis(unknown);
        let message = format!("no {} meets the equation", self.describe_domain(unknown));
        let mut error = self.unmet_equations(system, &[nearest.x], message);
        let mut help = if axis.is_unbounded_at(nearest.x) {
            // The sides at an absurd value would tell the reader nothing.
            error.labels.truncate(1);
            "check the signs, or compare sizes with `abs(...)`".to_owned()
        } else {
            let assignment = self.write_assignments(&[unknown], &[nearest.x]);
            format!("the nearest miss is {assignment}")
        };
        if axis.range.is_none() {
            help.push_str("; an unknown is positive unless `from ... to ...` says otherwise");
        }
        vec![error.help(help)]
    }

    /// The error for several equations whose Jacobian never had full rank.
    pub(super) fn underdetermined(&self, system: &System) -> Errors {
        let span = self.declaration(system.unknowns[0]).span;
        let message = "these equations do not fix the unknowns: \
                       one has no effect, or one equation follows from the others";
        let error = Diagnostic::new(Code::NoEffect, span, message);
        vec![error.help("each unknown needs an equation that says something new about it")]
    }

    /// The error for several equations that came no closer to holding than at `nearest`.
    pub(super) fn no_common_root(&mut self, system: &System, nearest: &[f64]) -> Errors {
        let message = "no values were found that meet all the equations".to_owned();
        let help = format!(
            "the nearest miss is {}; check the signs, or give ranges with `from ... to ...`",
            self.write_assignments(&system.unknowns, nearest)
        );
        vec![self.unmet_equations(system, nearest, message).help(help)]
    }

    /// An error that labels each equation with its two sides at a point.
    fn unmet_equations(&mut self, system: &System, point: &[f64], message: String) -> Diagnostic {
        let program = self.scope.program;
        let first_unknown = program.node(self.declaration(system.unknowns[0]).node);
        let mut error =
            Diagnostic::new(Code::NoAnswer, first_unknown.name.span, message).here("no answer");

        let all_sides = self.sides_at(system, point).unwrap_or_default();
        for (&equation, sides) in system.equations.iter().zip(all_sides) {
            let node = program.node(equation);
            let measure = node.ty.measure().unwrap_or_default();
            let write = |side| {
                measure
                    .unit(program.system, side)
                    .write(side, Digits::Result)
            };
            let label = format!(
                "at best {} against {}",
                write(sides.left),
                write(sides.right)
            );
            error = error.also(node.name.span, label);
        }
        error
    }
}
