//! Turns a checked program into models, solves them, and answers its questions.
//!
//! A fault is reported where it arises and leaves a broken value. Whatever uses a broken value
//! gives up without a word, so the methods here return `Option`.

mod arithmetic;
mod checks;
mod couplings;
mod drawn;
mod elastic;
mod expectations;
mod invalid;
mod joints;
mod materials;
mod plastic;
mod properties;
mod quantities;
mod raiser_warnings;
mod required_stresses;
pub(crate) mod results;
mod search;
mod sections;
mod springs;
mod station_parts;
mod stress_limits;
mod stressed;
mod table;
mod train;
mod train_errors;
mod unavailable;
mod unchecked;
mod value;
mod warnings;

pub(crate) use checks::Check;
pub(crate) use expectations::Pinned;
pub(crate) use search::{Certainty, CheckLimit, Found, Governor};
pub(crate) use stressed::member_beside;
pub(crate) use table::{Row, Sweep};
pub(crate) use unchecked::{Gap, Unchecked};
pub(crate) use value::*;

use crate::catalog::Answer;
use crate::check::{Body, NodeId, Program, Show, Subject};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Sources, Span};
use crate::units::{Digits, Kind};
use std::sync::atomic::{AtomicBool, Ordering};
use uom::si::f64::Length;

/// More errors are kept than are shown, because many prove to be repeats.
const ERRORS_KEPT: usize = 10 * limits::DIAGNOSTICS_SHOWN;

/// No unit that the report chooses makes a number more than this many times its SI value.
const GREATEST_REPORT_SCALE: f64 = 1e12;

/// Everything that a run found. After an error it holds what could still be worked out.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// One for each of the program's nodes.
    pub values: Vec<Value>,
    /// One for each `show`.
    pub shown: Vec<Value>,
    pub checks: Vec<Check>,
    /// The stressed parts that no check covers, the most stressed first.
    pub unchecked: Vec<Unchecked>,
    /// One for each `expect`.
    pub expected: Vec<Option<Pinned>>,
    pub found: Vec<Found>,
    /// In order of their subjects.
    pub asked: Vec<Asked>,
    /// One for each `table`.
    pub sweeps: Vec<Sweep>,
}

/// A result that an expression used, with its value once the unknowns are found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Asked {
    pub subject: Subject,
    pub answer: &'static Answer,
    pub span: Span,
    /// The argument of a result that takes a length.
    pub at: f64,
    pub value: f64,
}

impl Outcome {
    pub fn all_pass(&self) -> bool {
        self.checks.iter().all(Check::passes)
            && self.expected.iter().flatten().all(|pinned| pinned.holds())
    }
}

/// Evaluates a program, and adds its errors and warnings to those of the earlier stages.
pub(crate) fn evaluate(
    program: &Program,
    sources: &Sources,
    is_abandoned: &AtomicBool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Outcome {
    let has_earlier_error = diagnostics.iter().any(Diagnostic::is_error);
    let mut scope = Scope {
        program,
        sources,
        is_abandoned,
        values: vec![Value::Broken; program.nodes.len()],
        errors: Vec::new(),
        asked: Some(Vec::new()),
    };

    // The unknowns are still broken, so an error here is one that no value of theirs could mend.
    for &node in &program.order {
        scope.evaluate(node);
    }
    let mut found = Vec::new();
    if !has_earlier_error && scope.errors.is_empty() {
        found = scope.search_all();
    }

    let mut checks = Vec::new();
    for (node, _) in program.each_node() {
        scope.checks_of(node, &mut checks);
    }
    if let Some(first) = found.first()
        && let Some(failing) = checks.iter().find(|check| !check.passes())
    {
        scope.beyond_help(first, failing);
    }

    let mut shown = Vec::new();
    for show in &program.shows {
        shown.push(scope.shown(show).unwrap_or_default());
    }
    let mut expected = Vec::new();
    for expectation in &program.expectations {
        expected.push(scope.pinned(expectation));
    }

    // Taken before the tables, whose rows are not to be recorded.
    let mut asked = scope.asked.take().unwrap_or_default();
    asked.sort_by_key(|asked| asked.subject);

    let mut sweeps = Vec::new();
    if !has_earlier_error && scope.errors.is_empty() {
        sweeps = scope.sweeps(&program.tables, &checks).unwrap_or_default();
    }

    diagnostics.append(&mut scope.errors);
    diagnostics.extend(scope.warnings(&checks, &asked));
    diagnostics.extend(scope.raiser_warnings(&asked));
    Outcome {
        unchecked: scope.unchecked(&checks),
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
    /// The results used so far. Absent while values are only being tried.
    asked: Option<Vec<Asked>>,
}

impl Scope<'_> {
    /// Works out a node's value from those of the nodes that it needs, and stores it.
    fn evaluate(&mut self, node: NodeId) {
        let value = match &self.program.node(node).body {
            Body::Broken => None,
            // Only a search sets its value.
            Body::Unknown => return,
            _ if self.is_abandoned.load(Ordering::Relaxed) => {
                self.fail(Diagnostic::unplaced(Code::Call, "the run was abandoned"))
            }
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

    fn report(&mut self, error: Diagnostic) {
        if self.errors.len() <= ERRORS_KEPT {
            self.errors.push(error);
        }
    }

    /// Reports an error and gives no value, so that a method can end with it.
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    /// Builds every item, or gives nothing if one fails. It carries on after a failure, so that
    /// each item can report its own fault.
    fn build_all<Item, Built>(
        &mut self,
        items: &[Item],
        mut build: impl FnMut(&mut Self, &Item) -> Option<Built>,
    ) -> Option<Vec<Built>> {
        let mut all = Vec::with_capacity(items.len());
        for item in items {
            if let Some(built) = build(self, item) {
                all.push(built);
            }
        }
        (all.len() == items.len()).then_some(all)
    }

    /// An SI value as a message gives it.
    fn write(&self, kind: Kind, value: f64) -> String {
        kind.write(value, self.program.system, Digits::AtMost(5))
    }

    fn write_length(&self, length: Length) -> String {
        self.write(Kind::Length, length.value)
    }

    /// The value of a `show` or of a table's column, which must not overflow in its printed unit.
    fn shown(&mut self, show: &Show) -> Option<Value> {
        let value = self.value(&show.term)?;

        let scale = match &show.unit {
            Some(unit) => 1.0 / unit.factor(),
            None => GREATEST_REPORT_SCALE,
        };
        let fits = |number: &f64| (number * scale).is_finite();
        if !value.numbers().iter().all(fits) {
            return self.fail(arithmetic::overflow(show.term.span));
        }
        Some(value)
    }
}
