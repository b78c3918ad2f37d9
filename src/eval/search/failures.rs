//! Words for a search that has no answer, no bound, or nothing to go by.

use super::axis::Stock;
use super::plan::System;
use super::scan::{Edge, Sample, Trial};
use super::{Failed, Search};
use crate::check::Body;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Check, Scope};
use crate::numeric::minimise;
use crate::units::{Digits, Kind};
use itertools::Itertools;

impl Scope<'_> {
    /// "3183 MPa against a limit of 50 MPa".
    pub(in crate::eval) fn against(&self, check: &Check) -> String {
        let unit = match &self.program.node(check.node).body {
            Body::Requirement(requirement) => requirement.unit.clone().unwrap_or_else(|| {
                requirement
                    .ty
                    .measure()
                    .unwrap_or_default()
                    .unit(self.program.system, check.limit)
            }),
            _ => Kind::Stress.unit(self.program.system, check.limit),
        };
        format!(
            "{} against a limit of {}",
            unit.write(check.value, Digits::Result),
            unit.write(check.limit, Digits::AtMost(5))
        )
    }
}

impl Search<'_, '_> {
    fn name(&self, unknown: usize) -> &str {
        &self
            .scope
            .program
            .node(self.unknown(unknown).node)
            .name
            .text
    }

    fn value(&self, unknown: usize, x: f64) -> String {
        self.unknown(unknown).unit.write(x, Digits::AtMost(4))
    }

    pub(super) fn assignments(&self, unknowns: &[usize], x: &[f64]) -> String {
        unknowns
            .iter()
            .zip(x)
            .map(|(&unknown, &x)| format!("{} = {}", self.name(unknown), self.value(unknown, x)))
            .join(", ")
    }

    /// "value of `d` from 5 mm to 20 mm".
    fn values_of(&self, unknown: usize) -> String {
        let (axis, name) = (self.axis(unknown), self.name(unknown));
        match (axis.range, &axis.stock) {
            (_, Stock::Among(_)) => format!("listed value of `{name}`"),
            (Some([from, to]), _) => {
                format!(
                    "value of `{name}` from {} to {}",
                    self.value(unknown, from),
                    self.value(unknown, to)
                )
            }
            (None, &Stock::Step(step)) => format!(
                "value of `{name}` in steps of {}",
                self.value(unknown, step)
            ),
            (None, _) => format!("positive value of `{name}`"),
        }
    }

    fn no_effect(&self, unknown: usize, on: &str) -> Diagnostic {
        let error = Diagnostic::new(
            Code::NoEffect,
            self.unknown(unknown).span,
            format!(
                "`{}` affects no {on}, so nothing limits or fixes its value",
                self.name(unknown)
            ),
        );
        error.here("it has no effect").help(format!(
            "use it in the design, and see that some {on} depends on it"
        ))
    }

    /// Whether every value of one unknown can be judged, and is judged alike.
    fn is_idle(&mut self, x: &[f64], place: usize) -> bool {
        let axis = self.axis(self.group.finds[place]);
        let grid = axis
            .grid(1)
            .into_iter()
            .filter(|value| axis.range.is_some() || !axis.is_unbounded_at(*value));
        let trials: Vec<_> = grid.map(|value| self.trial_with(x, place, value)).collect();
        let is_alike = |trial: &Trial| {
            trial
                .excesses()
                .zip(trials[0].excesses())
                .is_some_and(|(a, b)| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-13))
        };
        trials.len() > 1 && trials.iter().all(is_alike)
    }

    pub(super) fn no_bound(&mut self, x: &[f64], place: usize) -> Failed {
        let unknown = self.group.finds[place];
        let has_checks = self
            .trial(x)
            .excesses()
            .is_some_and(|checks| !checks.is_empty());
        let passes_by_sign = self
            .checks
            .iter()
            .any(|check| check.is_upper_limit() && check.value < -check.limit.abs());
        if self.group.nodes.is_empty() || (has_checks && self.is_idle(x, place)) {
            return vec![self.no_effect(unknown, "check")];
        }
        let extreme = if self.direction(place) > 0.0 {
            "large"
        } else {
            "small"
        };
        let error = Diagnostic::new(
            Code::NoBound,
            self.unknown(unknown).span,
            format!(
                "`{}` has no bound: no check limits it, however {extreme} it is",
                self.name(unknown)
            ),
        );
        vec![error.help(match () {
            _ if passes_by_sign => {
                "a `require` passes only because its result is negative; put `abs(...)` round the result"
            }
            _ if has_checks => {
                "did you mean the other of `min` and `max`? If not, add a `require`, or a range with `from ... to ...`"
            }
            _ => "give the material an `allowable`, or add a `require`",
        })]
    }

    pub(super) fn endless_trade(&self, place: usize, later: usize) -> Failed {
        let [first, second] = [place, later].map(|place| self.group.finds[place]);
        let message = format!(
            "`{}` has no bound: `{}` gains a little more however far it goes",
            self.name(second),
            self.name(first)
        );
        let error = Diagnostic::new(Code::NoBound, self.unknown(second).span, message).also(
            self.unknown(first).span,
            "written first, so it goes furthest",
        );
        vec![error.help(format!(
            "give `{}` a range with `from ... to ...`",
            self.name(second)
        ))]
    }

    /// Refuses an edge that is no true limit of the design.
    pub(super) fn judge(&mut self, x: &[f64], place: usize, edge: &Edge) -> Result<(), Failed> {
        let unknown = self.group.finds[place];
        let Some(outside) = &edge.outside else {
            return if self.is_idle(x, place) {
                Err(vec![self.no_effect(unknown, "check")])
            } else {
                Ok(())
            };
        };
        match self.trial_with(x, place, outside.x) {
            Trial::Impossible(Some((Code::Overflow, _)), _) => return Err(self.no_bound(x, place)),
            Trial::Impossible(
                Some((Code::Undetermined | Code::Accuracy | Code::Limit | Code::Unsupported, _)),
                _,
            ) => {
                return Err(std::mem::take(&mut self.errors));
            }
            _ => {}
        }
        let here = edge.inside.trial.excesses().unwrap_or_default();
        if !self.axis(unknown).is_continuous() || here.iter().all(|excess| *excess > -15.0) {
            return Ok(());
        }
        let back = self.trial_with(
            x,
            place,
            x[place] - self.direction(place) * 1e-3 * x[place].abs(),
        );
        match back.excesses().and_then(|back| {
            here.iter()
                .zip(back)
                .position(|(here, back)| *here < back - 5.0)
        }) {
            None => Ok(()),
            Some(check) => {
                let message = format!(
                    "`{}` has no extreme: it passes right up to {}, where a check has a pole",
                    self.name(unknown),
                    self.value(unknown, x[place])
                );
                let error = Diagnostic::new(Code::NoBound, self.unknown(unknown).span, message)
                    .also(
                        self.checks[check].span(self.scope.program),
                        "this becomes infinite",
                    );
                Err(vec![error.help(
                    "limit its size with `abs(...)`, or keep the range clear of the pole",
                )])
            }
        }
    }

    pub(super) fn no_answer(
        &mut self,
        x: &[f64],
        place: usize,
        mut samples: Vec<Sample>,
    ) -> Failed {
        let unknown = self.group.finds[place];
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        let least = samples
            .iter()
            .map(|sample| sample.trial.worst())
            .fold(f64::INFINITY, f64::min);
        let axis = self.axis(unknown);
        let distance =
            |at: &usize| (axis.coordinate(samples[*at].x) - axis.coordinate(x[place])).abs();
        let nearest = (0..samples.len())
            .filter(|&at| samples[at].trial.worst() <= least + 1e-6)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some(at) = nearest.filter(|_| least.is_finite()) else {
            self.trial(x);
            return self.never_possible(unknown);
        };
        if x.len() == 1 && self.is_idle(x, place) {
            return vec![self.no_effect(unknown, "check")];
        }
        let neighbours = [
            &samples[at.saturating_sub(1)],
            &samples[(at + 1).min(samples.len() - 1)],
        ];
        let mut miss = x.to_vec();
        miss[place] = match axis.is_continuous() && !self.effort.is_costly {
            true => {
                minimise(
                    |value| self.trial_with(x, place, value).worst(),
                    (neighbours[0].x, neighbours[1].x),
                    (samples[at].x, samples[at].trial.worst()),
                    1e-5,
                    0.0,
                )
                .0
            }
            false => samples[at].x,
        };
        self.trial(&miss);
        let subject = if x.len() == 1 {
            self.values_of(unknown)
        } else {
            format!(
                "choice of {}",
                self.group
                    .finds
                    .iter()
                    .map(|&unknown| format!("`{}`", self.name(unknown)))
                    .join(" and ")
            )
        };
        // A check that passes here but fails just beside is what stops the failing ones being mended.
        let fails_beside = |check: usize| {
            neighbours.iter().any(|sample| {
                sample
                    .trial
                    .excesses()
                    .is_some_and(|excesses| excesses[check] > least)
            })
        };
        let in_conflict: Vec<_> = self
            .checks
            .iter()
            .enumerate()
            .filter(|(index, check)| !check.passes() || fails_beside(*index))
            .map(|(_, check)| check)
            .take(4)
            .collect();
        let labels = in_conflict
            .iter()
            .map(|check| check.label(self.scope.program))
            .join(" and ");
        let message = format!(
            "no {subject} passes every check: {labels} cannot {}hold",
            if in_conflict.len() > 1 { "all " } else { "" }
        );
        let mut error =
            Diagnostic::new(Code::NoAnswer, self.unknown(unknown).span, message).here("no answer");
        for check in in_conflict {
            error = error.also(
                check.span(self.scope.program),
                format!(
                    "{}: {}",
                    check.label(self.scope.program),
                    self.scope.against(check)
                ),
            );
        }
        if samples
            .iter()
            .filter(|sample| sample.trial.worst() <= least + 1e-9)
            .count()
            > 8
            && x.len() == 1
        {
            return vec![error.help(format!(
                "changing `{}` takes it no closer; relax the limit, or change another size",
                self.name(unknown)
            ))];
        }
        vec![error.help(format!(
            "the nearest miss is {}; widen the range, relax a limit, or change another size",
            self.assignments(&self.group.finds, &miss)
        ))]
    }

    /// The errors of the latest trial, which stand for every other.
    fn never_possible(&mut self, unknown: usize) -> Failed {
        let note = format!("no {} makes this possible", self.values_of(unknown));
        let (span, errors) = (self.unknown(unknown).span, std::mem::take(&mut self.errors));
        errors
            .into_iter()
            .map(|error| match error.code {
                Code::Undetermined => error,
                // The amount left over is only that of one trial.
                Code::Unbalanced => Diagnostic {
                    message: "the loads must balance for every value of the unknown".into(),
                    ..error
                }
                .also(span, "this varies")
                .help(
                    "write one load as `balance`, as in `torque balance at A`, or add a `support`",
                ),
                _ => error.also(span, &note),
            })
            .collect()
    }

    pub(super) fn no_root(&mut self, system: &System, samples: &[Sample]) -> Failed {
        let unknown = system.unknowns[0];
        let judged = || {
            samples
                .iter()
                .filter(|sample| sample.trial.excesses().is_some())
        };
        let Some(nearest) = judged().min_by(|a, b| a.trial.worst().total_cmp(&b.trial.worst()))
        else {
            let _ = self.sides(system, &[self.typical(unknown)]);
            return self.never_possible(unknown);
        };
        if judged().all(|sample| (sample.trial.worst() - nearest.trial.worst()).abs() < 1e-13)
            && judged().count() > 1
        {
            return vec![self.no_effect(unknown, "equation")];
        }
        let error = self.unmet(
            system,
            &[nearest.x],
            format!("no {} meets the equation", self.values_of(unknown)),
        );
        let sign = if self.axis(unknown).range.is_none() {
            "; an unknown is positive unless `from ... to ...` says otherwise"
        } else {
            ""
        };
        vec![match self.axis(unknown).is_unbounded_at(nearest.x) {
            true => Diagnostic {
                labels: error.labels[..1].to_vec(),
                ..error
            }
            .help(format!(
                "check the signs, or compare sizes with `abs(...)`{sign}"
            )),
            false => error.help(format!(
                "the nearest miss is {}{sign}",
                self.assignments(&[unknown], &[nearest.x])
            )),
        }]
    }

    pub(super) fn no_common_root(
        &mut self,
        system: &System,
        nearest: Option<Vec<f64>>,
        is_ever_regular: bool,
    ) -> Failed {
        let first = system.unknowns[0];
        let Some(nearest) = nearest else {
            return self.never_possible(first);
        };
        if !is_ever_regular {
            let error = Diagnostic::new(
                Code::NoEffect,
                self.unknown(first).span,
                "these equations do not fix the unknowns: one has no effect, or one equation follows from the others",
            );
            return vec![
                error.help("each unknown needs an equation that says something new about it"),
            ];
        }
        let error = self.unmet(
            system,
            &nearest,
            "no values were found that meet all the equations".to_owned(),
        );
        vec![error.help(format!(
            "the nearest miss is {}; check the signs, or give ranges with `from ... to ...`",
            self.assignments(&system.unknowns, &nearest)
        ))]
    }

    fn unmet(&mut self, system: &System, x: &[f64], message: String) -> Diagnostic {
        let (program, sides) = (
            self.scope.program,
            self.sides(system, x).unwrap_or_default(),
        );
        let error = Diagnostic::new(
            Code::NoAnswer,
            program
                .node(self.unknown(system.unknowns[0]).node)
                .name
                .span,
            message,
        )
        .here("no answer");
        system
            .equations
            .iter()
            .zip(sides)
            .fold(error, |error, (&equation, sides)| {
                let node = program.node(equation);
                let [a, b] = sides.map(|side| {
                    node.ty
                        .measure()
                        .unwrap_or_default()
                        .unit(program.system, side)
                        .write(side, Digits::Result)
                });
                error.also(node.name.span, format!("at best {a} against {b}"))
            })
    }
}
