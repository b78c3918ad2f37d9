//! One evaluation of the model at trial values of the unknowns, and what it gives.

use super::Search;
use crate::check::NodeId;
use crate::diagnostic::Code;
use crate::eval::{Check, Value};
use crate::source::Span;
use std::rc::Rc;

/// What each error adds to the violation of an impossible trial: more than any checks can.
const ERROR_PENALTY: f64 = 1e12;

/// What a set of values for the unknowns gave.
#[derive(Clone, Debug)]
pub(super) enum Trial {
    /// Each check's [`Check::excess`]: at most zero passes. The order is the same in every trial.
    Evaluated(Rc<[f64]>),
    /// The model has errors there, such as a bore wider than its tube.
    Impossible {
        cause: Option<Cause>,
        error_count: usize,
    },
}

/// Enough of an impossible trial's first error to tell it from another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cause {
    code: Code,
    span: Span,
}

/// A trial at one value of the unknown that is being varied.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub x: f64,
    pub trial: Trial,
}

impl Trial {
    /// An impossible trial with no error to show for it.
    pub const UNDEFINED: Self = Self::Impossible {
        cause: None,
        error_count: 0,
    };

    pub fn excesses(&self) -> Option<&[f64]> {
        match self {
            Self::Evaluated(excesses) => Some(excesses),
            Self::Impossible { .. } => None,
        }
    }

    pub fn is_possible(&self) -> bool {
        self.excesses().is_some()
    }

    /// What makes it impossible, if that is known.
    pub fn cause(&self) -> Option<Cause> {
        match self {
            Self::Evaluated(_) => None,
            Self::Impossible { cause, .. } => *cause,
        }
    }

    /// The code of the error that makes it impossible.
    pub fn error_code(&self) -> Option<Code> {
        self.cause().map(|cause| cause.code)
    }

    /// Whether the shape could exist, but is past what the finite elements can resolve.
    pub fn is_unresolved(&self) -> bool {
        self.error_code() == Some(Code::Accuracy)
    }

    /// The greatest excess, but at least -1. It is infinite for an impossible trial.
    pub fn worst_excess(&self) -> f64 {
        match self {
            Self::Evaluated(excesses) => excesses.iter().copied().fold(-1.0, f64::max),
            Self::Impossible { .. } => f64::INFINITY,
        }
    }

    pub fn passes(&self) -> bool {
        self.worst_excess() <= 0.0
    }

    /// The numbers of the checks that fail. An impossible trial has none.
    pub fn failing_checks(&self) -> impl Iterator<Item = usize> {
        let excesses = self.excesses().unwrap_or_default();
        (0..excesses.len()).filter(move |&check| excesses[check] > 0.0)
    }

    /// Whether one check was evaluated, and fails.
    pub fn fails(&self, check: usize) -> bool {
        self.excesses()
            .is_some_and(|excesses| excesses[check] > 0.0)
    }

    /// The total constraint violation (an L1 penalty). It is zero where every check passes, and it
    /// falls as any one fault is mended.
    pub fn violation(&self) -> f64 {
        match self {
            Self::Evaluated(excesses) => excesses.iter().map(|excess| excess.max(0.0)).sum(),
            Self::Impossible { error_count, .. } => ERROR_PENALTY * (1 + error_count) as f64,
        }
    }
}

impl Search<'_, '_> {
    /// Evaluates every check at a point, which has a value for each of the group's `find` unknowns.
    /// The group's equations are solved first, so they hold in every trial.
    pub(super) fn trial(&mut self, point: &[f64]) -> Trial {
        let group = self.group;
        self.bind(&group.finds, point);
        if let Err(errors) = self.solve_systems() {
            self.latest_errors = errors;
            return Trial::Impossible {
                cause: None,
                error_count: self.latest_errors.len(),
            };
        }

        self.work += self.evaluation_work;
        self.latest_checks.clear();
        for &node in &group.nodes {
            self.scope.evaluate(node);
            self.scope.checks_of(node, &mut self.latest_checks);
        }

        match self.collect_errors() {
            Ok(()) => Trial::Evaluated(self.latest_checks.iter().map(Check::excess).collect()),
            Err(impossible) => impossible,
        }
    }

    /// Evaluates some nodes afresh, for an equation. Fails with the trial if it is impossible.
    pub(super) fn evaluate_without_checks(&mut self, nodes: &[NodeId]) -> Result<(), Trial> {
        self.work += self.evaluation_work;
        self.latest_checks.clear();
        for &node in nodes {
            self.scope.evaluate(node);
        }
        self.collect_errors()
    }

    /// Gives some unknowns values, without evaluating what depends on them.
    pub(super) fn bind(&mut self, unknowns: &[usize], values: &[f64]) {
        for (&unknown, &value) in unknowns.iter().zip(values) {
            let node = self.declaration(unknown).node;
            // Adding zero turns -0 into 0.
            self.scope.values[node.0] = Value::Number(value + 0.0);
        }
    }

    /// Moves the errors of an evaluation out of the scope, where they would reach the user. Fails
    /// with an impossible trial if there were any.
    fn collect_errors(&mut self) -> Result<(), Trial> {
        self.latest_errors.clear();
        self.latest_errors.append(&mut self.scope.errors);

        let Some(first) = self.latest_errors.first() else {
            return Ok(());
        };
        let code = first.code;
        Err(Trial::Impossible {
            cause: first.span().map(|span| Cause { code, span }),
            error_count: self.latest_errors.len(),
        })
    }
}
