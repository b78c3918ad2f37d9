//! The errors for a `find` that has no answer, or no bound.

use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Check;
use crate::eval::search::trial::Sample;
use crate::eval::search::{Certainty, Errors, Search};
use crate::numeric::{self, minimise};
use itertools::Itertools;

/// Samples whose worst excess is within this of the least are equally near misses.
const EQUAL_MISS: f64 = 1e-6;
/// The relative accuracy of a nearest miss, which is printed to four figures.
const MISS_TOLERANCE: f64 = 1e-5;
/// Samples whose worst excess is within this of the least lie on a plateau.
const PLATEAU_HEIGHT: f64 = 1e-9;
/// With more samples than this on the plateau, no one of them is worth naming.
const PLATEAU_SAMPLES: usize = 8;
const MOST_CHECKS_NAMED: usize = 4;

/// The sample that fails least, and those on either side. At an end it is its own neighbour.
struct NearestMiss<'s> {
    below: &'s Sample,
    sample: &'s Sample,
    above: &'s Sample,
    /// The least worst excess of all the samples.
    least_excess: f64,
}

impl Search<'_, '_> {
    /// Says why none of the samples of one unknown passes, and how near it came.
    pub(super) fn no_answer(
        &mut self,
        point: &[f64],
        position: usize,
        mut samples: Vec<Sample>,
    ) -> Errors {
        let unknown = self.unknown_at(position);
        let is_only_unknown = point.len() == 1;
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        let Some(miss) = self.nearest_miss(point, position, &samples) else {
            // The errors to show are those at the present value, not at the last one tried.
            self.trial(point);
            return self.never_possible(unknown);
        };
        if is_only_unknown && self.has_no_effect(point, position) {
            return self.no_effect(unknown, "check");
        }

        let mut nearest = point.to_vec();
        nearest[position] = self.refine_miss(point, position, &miss);
        let conflicting = self.conflicting_checks(&nearest, &miss);
        let error = self.conflict(unknown, &conflicting);

        let is_on_plateau =
            |sample: &&Sample| sample.trial.worst_excess() <= miss.least_excess + PLATEAU_HEIGHT;
        let has_plateau = samples.iter().filter(is_on_plateau).count() > PLATEAU_SAMPLES;
        let help = if is_only_unknown && has_plateau {
            format!(
                "changing `{}` takes it no closer; relax the limit, or change another size",
                self.name(unknown)
            )
        } else {
            format!(
                "the nearest miss is {}; widen the range, relax a limit, or change another size",
                self.write_assignments(&self.group.finds, &nearest)
            )
        };
        vec![error.help(help)]
    }

    /// Of some samples in rising order, the one that fails least; of equal ones, that nearest to
    /// the unknown's present value. There is none if all are impossible.
    fn nearest_miss<'m>(
        &self,
        point: &[f64],
        position: usize,
        samples: &'m [Sample],
    ) -> Option<NearestMiss<'m>> {
        let excess = |index: usize| samples[index].trial.worst_excess();
        let least_excess = (0..samples.len()).map(excess).fold(f64::INFINITY, f64::min);
        if !least_excess.is_finite() {
            return None;
        }

        let axis = self.axis_at(position);
        let distance = |index: usize| axis.distance(samples[index].x, point[position]);
        let index = (0..samples.len())
            .filter(|&index| excess(index) <= least_excess + EQUAL_MISS)
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;

        Some(NearestMiss {
            below: &samples[index.saturating_sub(1)],
            sample: &samples[index],
            above: samples.get(index + 1).unwrap_or(&samples[index]),
            least_excess,
        })
    }

    /// The value that fails least between a miss's neighbours, by golden-section search where the
    /// unknown is continuous and trials are cheap.
    fn refine_miss(&mut self, point: &[f64], position: usize, miss: &NearestMiss) -> f64 {
        if !self.axis_at(position).is_continuous() || self.effort.is_costly {
            return miss.sample.x;
        }

        let least = minimise(
            |value| self.trial_with(point, position, value).worst_excess(),
            (miss.below.x, miss.above.x),
            numeric::Sample::new(miss.sample.x, miss.sample.trial.worst_excess()),
            MISS_TOLERANCE,
            0.0,
        );
        least.x
    }

    /// The checks that fail at the nearest miss, and those that pass there but fail by more just
    /// beside it, which are what stops the others being mended.
    fn conflicting_checks(&mut self, nearest: &[f64], miss: &NearestMiss) -> Vec<Check> {
        self.trial(nearest);

        let mut conflicting = Vec::new();
        for (index, check) in self.latest_checks.iter().enumerate() {
            let fails_beside = [miss.below, miss.above]
                .into_iter()
                .filter_map(|neighbour| neighbour.trial.excesses())
                .any(|excesses| excesses[index] > miss.least_excess);
            if !check.passes() || fails_beside {
                conflicting.push(*check);
            }
        }
        conflicting.truncate(MOST_CHECKS_NAMED);
        conflicting
    }

    /// The error that names some checks which cannot hold together, and gives the sides of each.
    fn conflict(&self, unknown: usize, checks: &[Check]) -> Diagnostic {
        let program = self.scope.program;
        let finds = &self.group.finds;
        let subject = if finds.len() == 1 {
            self.describe_domain(unknown)
        } else {
            let mut names = finds.iter().map(|&find| format!("`{}`", self.name(find)));
            format!("choice of {}", names.join(" and "))
        };
        let labels = checks
            .iter()
            .map(|check| check.label(program))
            .join(" and ");
        let hold = if checks.len() > 1 { "all hold" } else { "hold" };
        let message = match self.certainty {
            Certainty::Complete => {
                format!("no {subject} passes every check: {labels} cannot {hold}")
            }
            Certainty::BestFound => {
                format!("no {subject} was found that passes every check: {labels} did not {hold}")
            }
        };

        let span = self.declaration(unknown).span;
        let mut error = Diagnostic::new(Code::NoAnswer, span, message).here("no answer");
        for check in checks {
            let label = format!("{}: {}", check.label(program), self.scope.against(check));
            error = error.also(check.span(program), label);
        }
        error
    }

    /// The error for an unknown that passes however far it goes.
    pub(super) fn no_bound(&mut self, point: &[f64], position: usize) -> Errors {
        let unknown = self.unknown_at(position);
        let has_checks = self.trial(point).is_possible() && !self.latest_checks.is_empty();
        let passes_by_sign = self
            .latest_checks
            .iter()
            .any(|check| check.is_upper_limit() && check.value < -check.limit.abs());
        if self.group.nodes.is_empty() || (has_checks && self.has_no_effect(point, position)) {
            return self.no_effect(unknown, "check");
        }

        let name = self.name(unknown);
        let extreme = if self.is_maximised(position) {
            "large"
        } else {
            "small"
        };
        let message = format!("`{name}` has no bound: no check limits it, however {extreme} it is");
        let help = if passes_by_sign {
            "a `require` passes only because its result is negative; \
             put `abs(...)` round the result"
        } else if has_checks {
            "did you mean the other of `min` and `max`? \
             If not, add a `require`, or a range with `from ... to ...`"
        } else {
            "give the material an `allowable`, or add a `require`"
        };

        let error = Diagnostic::new(Code::NoBound, self.declaration(unknown).span, message);
        vec![error.help(help)]
    }

    /// The error for a later unknown that must go on without end for an earlier one to be best.
    pub(super) fn runaway(&self, position: usize, later_position: usize) -> Errors {
        let earlier = self.unknown_at(position);
        let later = self.unknown_at(later_position);
        let message = format!(
            "`{}` has no bound: `{}` gains a little more however far it goes",
            self.name(later),
            self.name(earlier)
        );
        let help = format!("give `{}` a range with `from ... to ...`", self.name(later));

        let error = Diagnostic::new(Code::NoBound, self.declaration(later).span, message).also(
            self.declaration(earlier).span,
            "written first, so it goes furthest",
        );
        vec![error.help(help)]
    }

    /// The error for an unknown that ends at a pole of one of the latest trial's checks.
    pub(super) fn stopped_by_pole(&self, point: &[f64], position: usize, check: usize) -> Errors {
        let unknown = self.unknown_at(position);
        let message = format!(
            "`{}` has no extreme: it passes right up to {}, where a check has a pole",
            self.name(unknown),
            self.write_value(unknown, point[position])
        );
        let check_span = self.latest_checks[check].span(self.scope.program);

        let error = Diagnostic::new(Code::NoBound, self.declaration(unknown).span, message)
            .also(check_span, "this becomes infinite")
            .help("limit its size with `abs(...)`, or keep the range clear of the pole");
        vec![error]
    }

    /// The errors for an unknown that passes until, at `unresolved`, its shape cannot be meshed.
    pub(super) fn stopped_by_mesh(
        &mut self,
        point: &[f64],
        position: usize,
        unresolved: f64,
    ) -> Errors {
        let span = self.declaration(self.unknown_at(position)).span;
        let help = format!(
            "every check still passes at {}; \
             add one that limits it, or a range with `from ... to ...`",
            self.write_assignments(&self.group.finds, point)
        );

        self.trial_with(point, position, unresolved);
        self.latest_errors
            .drain(..)
            .map(|error| error.also(span, "the search went this far").help(&help))
            .collect()
    }
}
