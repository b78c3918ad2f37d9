//! Turns a checked program into models, solves them, and answers its questions.
//!
//! A fault is reported where it arises and leaves a broken value. Whatever uses a broken value
//! gives up without a word, so the methods here return `Option`.

mod arithmetic;
mod checks;
mod elastic;
mod fittings;
mod materials;
mod plastic;
mod properties;
pub(crate) mod results;
mod search;
mod sections;
mod table;
mod train;
mod train_errors;
mod unavailable;
mod value;
mod warnings;

pub(crate) use checks::Check;
pub(crate) use search::{Found, Governor};
pub(crate) use table::{Row, Sweep};
pub(crate) use value::*;

use crate::check::{Body, Expectation, NodeId, Program, Tolerance};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Sources;
use crate::units::{Digits, Kind};
use std::sync::atomic::{AtomicBool, Ordering};

/// Everything that a run found. After an error it holds what could still be worked out.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// By node.
    pub values: Vec<Value>,
    pub shown: Vec<Value>,
    pub checks: Vec<Check>,
    /// By expectation.
    pub expected: Vec<Option<Pinned>>,
    pub found: Vec<Found>,
    /// In order of their subjects.
    pub asked: Vec<Asked>,
    /// By table.
    pub sweeps: Vec<Sweep>,
}

/// A result that an expression used, at the answer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Asked {
    pub subject: crate::check::Subject,
    pub answer: &'static crate::catalog::Answer,
    pub span: crate::source::Span,
    /// The argument of one that takes a length.
    pub at: f64,
    pub value: f64,
}

/// An expectation, worked out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pinned {
    pub actual: f64,
    pub expected: f64,
    pub tolerance: f64,
}

impl Pinned {
    pub fn holds(self) -> bool {
        (self.actual - self.expected).abs()
            <= self.tolerance + checks::ROUNDING * self.expected.abs()
    }
}

impl Outcome {
    pub fn all_pass(&self) -> bool {
        self.checks.iter().all(Check::passes)
            && self.expected.iter().flatten().all(|pinned| pinned.holds())
    }
}

pub(crate) fn evaluate(
    program: &Program,
    sources: &Sources,
    is_abandoned: &AtomicBool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Outcome {
    let mut scope = Scope {
        program,
        sources,
        is_abandoned,
        values: vec![Value::Broken; program.nodes.len()],
        errors: Vec::new(),
        asked: Some(Vec::new()),
    };
    // The unknowns are still broken, so an error here is one that no value of theirs could mend.
    program.order.iter().for_each(|&node| scope.evaluate(node));
    let is_sound = |scope: &Scope, diagnostics: &[Diagnostic]| {
        scope.errors.is_empty() && !diagnostics.iter().any(Diagnostic::is_error)
    };
    let found = if is_sound(&scope, diagnostics) {
        scope.search_all()
    } else {
        Vec::new()
    };
    let mut checks = Vec::new();
    program
        .each_node()
        .for_each(|(node, _)| scope.checks_of(node, &mut checks));
    if let (Some(first), Some(check)) = (found.first(), checks.iter().find(|check| !check.passes()))
    {
        scope.beyond_help(first, check);
    }
    let shown = program
        .shows
        .iter()
        .map(|show| scope.shown(show).unwrap_or_default())
        .collect();
    let expected = program
        .expectations
        .iter()
        .map(|expectation| scope.pinned(expectation))
        .collect();
    let mut asked = scope.asked.take().unwrap_or_default();
    asked.sort_by_key(|asked| asked.subject);
    let tables = if is_sound(&scope, diagnostics) {
        &program.tables[..]
    } else {
        &[]
    };
    let sweeps = scope.sweeps(tables, &checks).unwrap_or_default();
    diagnostics.append(&mut scope.errors);
    diagnostics.extend(scope.warnings(&checks));
    Outcome {
        values: scope.values,
        shown,
        checks,
        expected,
        found,
        asked,
        sweeps,
    }
}

/// The values of a program's nodes, which a search or a table works out again and again.
#[derive(Clone)]
struct Scope<'a> {
    program: &'a Program,
    sources: &'a Sources,
    is_abandoned: &'a AtomicBool,
    values: Vec<Value>,
    errors: Vec<Diagnostic>,
    /// Absent while values are only being tried.
    asked: Option<Vec<Asked>>,
}

impl Scope<'_> {
    fn evaluate(&mut self, node: NodeId) {
        let value = match &self.program.node(node).body {
            Body::Broken => None,
            Body::Unknown => return,
            _ if self.is_abandoned.load(Ordering::Relaxed) => self.fail(Diagnostic::unplaced(
                crate::diagnostic::Code::Call,
                "the run was abandoned",
            )),
            Body::Equation(sides) => self.numbers(sides).map(Value::Sides),
            Body::Let(term) | Body::Property(term) => self.value(term),
            Body::Material(properties) => self.material(node, properties),
            Body::Drawn(drawn) => self.drawn(node, drawn),
            Body::Train(train) => self.train(train),
            Body::Coupling(coupling) => self.coupling(coupling),
            Body::Joint(joint) => self.joint(joint),
            Body::Springs(springs) => self.springs(springs),
            Body::SpringLoad(load) => self.spring_load(node, load),
            Body::Requirement(requirement) => self.numbers(&requirement.sides).map(Value::Sides),
        };
        self.values[node.0] = value.unwrap_or_default();
    }

    /// Reports an error, in a form that can end a method.
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() <= 10 * limits::DIAGNOSTICS_SHOWN {
            self.errors.push(error);
        }
        None
    }

    /// An SI value as a message gives it.
    fn write(&self, kind: Kind, value: f64) -> String {
        kind.write(value, self.program.system, Digits::AtMost(5))
    }

    fn shown(&mut self, show: &crate::check::Show) -> Option<Value> {
        let value = self.value(&show.term)?;
        // The report's own units are within 1e12 of SI's.
        let scale = show.unit.as_ref().map_or(1e12, |unit| 1.0 / unit.factor());
        let fits = value
            .numbers()
            .iter()
            .all(|number| (number * scale).is_finite());
        if fits {
            Some(value)
        } else {
            self.fail(arithmetic::overflow(show.term.span))
        }
    }

    fn pinned(&mut self, expectation: &Expectation) -> Option<Pinned> {
        let sides = self.numbers(&expectation.sides);
        let (Tolerance::Absolute(term) | Tolerance::Relative(term)) = &expectation.tolerance;
        let (tolerance, [actual, expected]) = (self.number(term)?, sides?);
        if tolerance < 0.0 {
            return self.fail(Diagnostic::new(
                crate::diagnostic::Code::Geometry,
                term.span,
                "a tolerance cannot be negative",
            ));
        }
        let scale = if matches!(expectation.tolerance, Tolerance::Relative(_)) {
            expected.abs()
        } else {
            1.0
        };
        Some(Pinned {
            actual,
            expected,
            tolerance: tolerance * scale,
        })
    }
}
