//! One mechanism for every inverse question: rebind the unknowns, evaluate what depends on them,
//! and follow the margins of the checks. No part has a sizing formula of its own.

pub(super) mod axis;
mod equations;
mod extreme;
mod failures;
mod limits;
mod newton;
pub(super) mod plan;
mod scan;

use super::{Check, Scope, Value};
use crate::check::{Body, NodeId, Unknown};
use crate::diagnostic::{Code, Diagnostic};
use crate::units::Kind;
use axis::Axis;
use plan::Group;
use rustc_hash::FxHashMap;
use scan::{Effort, Trial};

/// What a search says of one `find`.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// Its number in the program's unknowns.
    pub unknown: usize,
    pub governor: Governor,
    /// How far each check alone would let it go, where that is limited.
    pub limits: Vec<(Check, f64)>,
}

/// What stops an unknown from going further.
#[derive(Clone, Debug)]
pub(crate) enum Governor {
    Check(Check),
    /// Beyond it the model is impossible, for this reason.
    Impossible(String),
    /// Its range or its stock values end.
    End,
}

/// Whether to work out what governs each answer, which a table's rows do without.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    Answer,
    Explained,
}

struct Search<'s, 'a> {
    scope: &'s mut Scope<'a>,
    group: &'s Group,
    axes: &'s FxHashMap<usize, Axis>,
    effort: Effort,
    /// The checks and errors of the latest trial.
    checks: Vec<Check>,
    errors: Vec<Diagnostic>,
}

impl Scope<'_> {
    /// Answers every `find` and `solve`, and evaluates what depends on them.
    pub(super) fn search_all(&mut self) -> Vec<Found> {
        let program = self.program;
        let varies = plan::downstream(program, program.unknowns.iter().map(|unknown| unknown.node));
        for unknown in program
            .unknowns
            .iter()
            .filter(|unknown| unknown.domain.needs.iter().any(|need| varies[need.0]))
        {
            let error = Diagnostic::new(
                Code::ResultAsInput,
                unknown.span,
                "an unknown's range cannot depend on an unknown",
            );
            self.fail::<()>(error.help("state the relation with `require`"));
        }
        let asked = self.asked.take();
        let mut found: Vec<_> = plan::groups(program, None)
            .iter()
            .filter_map(|group| self.search(group, Detail::Explained))
            .flatten()
            .collect();
        found.sort_by_key(|found| found.unknown);
        self.asked = asked;
        program
            .order
            .iter()
            .filter(|node| varies[node.0])
            .for_each(|&node| self.evaluate(node));
        found
    }

    /// Reports a check that fails whatever the unknowns are.
    pub(super) fn beyond_help(&mut self, found: &Found, check: &Check) {
        let (program, unknown) = (self.program, &self.program.unknowns[found.unknown]);
        let message = format!(
            "no value of `{}` passes every check: {} fails whatever it is",
            program.node(unknown.node).name.text,
            check.label(program)
        );
        let error = Diagnostic::new(Code::NoAnswer, unknown.span, message)
            .here("no answer")
            .also(check.span(program), self.against(check));
        self.fail::<()>(error.help("this check does not depend on the unknown; mend it first"));
    }

    /// Binds a group's unknowns to their answers, or reports why there are none and leaves them broken.
    pub(super) fn search(&mut self, group: &Group, detail: Detail) -> Option<Vec<Found>> {
        let unknowns: Vec<_> = group
            .unknowns()
            .map(|index| (index, &self.program.unknowns[index]))
            .collect();
        let answer = self.answer(group, &unknowns, detail);
        if answer.is_none() {
            unknowns
                .iter()
                .for_each(|(_, unknown)| self.values[unknown.node.0] = Value::Broken);
        }
        answer
    }

    fn answer(
        &mut self,
        group: &Group,
        unknowns: &[(usize, &Unknown)],
        detail: Detail,
    ) -> Option<Vec<Found>> {
        if let Some((_, last)) = unknowns.get(crate::limits::COUPLED_UNKNOWNS) {
            let message = format!(
                "more than {} unknowns depend on one another",
                crate::limits::COUPLED_UNKNOWNS
            );
            return self.fail(
                Diagnostic::new(Code::Limit, last.span, message)
                    .help("give some of them values, or let several segments share one"),
            );
        }
        let axes = unknowns
            .iter()
            .map(|(index, unknown)| Some((*index, self.axis(&unknown.domain)?)))
            .collect::<Option<_>>()?;
        let effort = self.effort(group);
        let earlier = std::mem::take(&mut self.errors);
        let mut search = Search {
            scope: self,
            group,
            axes: &axes,
            effort,
            checks: Vec::new(),
            errors: Vec::new(),
        };
        let answer = if group.finds.is_empty() {
            search.solve_alone().map(|()| Vec::new())
        } else {
            search.extremes(detail)
        };
        self.errors = earlier;
        answer
            .map_err(|errors| {
                errors
                    .into_iter()
                    .for_each(|error| _ = self.fail::<()>(error))
            })
            .ok()
    }

    fn effort(&self, group: &Group) -> Effort {
        let is_large = |node: &NodeId| match &self.program.node(*node).body {
            Body::Train(train) => {
                train.segments.len() > 200
                    || self.program.analysis == crate::check::Analysis::Plastic
            }
            _ => false,
        };
        let is_nested = !group.finds.is_empty() && !group.systems.is_empty();
        // A load, a speed or a modulus cannot change a shape.
        let shapes = |index: usize| {
            self.program
                .node(self.program.unknowns[index].node)
                .ty
                .measure()
                .is_some_and(|measure| {
                    matches!(
                        measure.named_kind(),
                        Some(Kind::Length | Kind::Number | Kind::Angle | Kind::Area)
                    )
                })
        };
        if group
            .nodes
            .iter()
            .any(|node| self.program.node(*node).is_meshed)
            && group.unknowns().any(shapes)
        {
            return Effort::MESHED;
        }
        if is_nested || group.nodes.iter().any(is_large) {
            Effort::SPARING
        } else {
            Effort::THOROUGH
        }
    }
}

/// The errors that end a search.
type Failed = Vec<Diagnostic>;

impl<'s, 'a> Search<'s, 'a> {
    fn unknown(&self, index: usize) -> &'a Unknown {
        &self.scope.program.unknowns[index]
    }

    fn axis(&self, index: usize) -> &'s Axis {
        &self.axes[&index]
    }

    fn bind(&mut self, unknowns: &[usize], values: &[f64]) {
        for (&unknown, &value) in unknowns.iter().zip(values) {
            let node = self.unknown(unknown).node;
            self.scope.values[node.0] = Value::Number(value + 0.0);
        }
    }

    /// Evaluates some nodes afresh. Gives the trial if it is impossible.
    fn evaluate(&mut self, nodes: &[NodeId], with_checks: bool) -> Option<Trial> {
        self.checks.clear();
        for &node in nodes {
            self.scope.evaluate(node);
            if with_checks {
                self.scope.checks_of(node, &mut self.checks);
            }
        }
        self.errors.clear();
        std::mem::swap(&mut self.errors, &mut self.scope.errors);
        let first = self.errors.first()?;
        Some(Trial::Impossible(
            first.span().map(|span| (first.code, span)),
            self.errors.len(),
        ))
    }

    /// Judges values for the group's `find` unknowns, with its equations met.
    fn trial(&mut self, x: &[f64]) -> Trial {
        let group = self.group;
        self.bind(&group.finds, x);
        if let Some(errors) = group
            .systems
            .iter()
            .find_map(|system| self.solve(system).err())
        {
            self.errors = errors;
            return Trial::Impossible(None, self.errors.len());
        }
        self.evaluate(&group.nodes, true)
            .unwrap_or_else(|| Trial::Judged(self.checks.iter().map(Check::excess).collect()))
    }

    /// A first guess, which only saves time: the search goes wherever the margins lead.
    fn typical(&self, index: usize) -> f64 {
        let measure = self
            .scope
            .program
            .node(self.unknown(index).node)
            .ty
            .measure()
            .unwrap_or_default();
        let axis = self.axis(index);
        let size = match measure.named_kind() {
            Some(Kind::Length | Kind::Angle) => 0.05,
            Some(Kind::Stress) => 1e8,
            Some(Kind::Area) => 1e-3,
            Some(Kind::Number) | None => 0.5,
            Some(_) => 100.0,
        };
        let [low, high] = axis.bounds().map(|end| axis.coordinate(end));
        axis.snap(if axis.range.is_some() {
            axis.at_coordinate(0.47 * low + 0.53 * high)
        } else {
            size
        })
    }
}
