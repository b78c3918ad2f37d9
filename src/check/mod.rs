//! Names, dimensions and structure: a syntax tree in, a checked program out.
//!
//! Whatever is wrong is reported once and marked broken. Anything that uses a broken thing is
//! accepted without a word, so that one run gives every independent error and no echoes.

mod arithmetic;
mod attachments;
mod calls;
mod couplings;
mod declare;
mod definitions;
mod drawn;
#[cfg(test)]
mod every_keyword;
mod expression;

mod joints;
mod locals;
mod members;
mod names;
mod parts;
mod program;
mod properties;
mod questions;
mod settings;
mod shafts;
mod slips;
mod spring_groups;
mod spring_loads;
mod springs;
mod statements;
mod subjects;
mod trains;
mod types;
mod unify;
mod unknowns;
mod walk;

pub(crate) use parts::*;
pub(crate) use program::*;
pub(crate) use subjects::{Member, Piece, Subject};
pub(crate) use types::{Counts, Measure, Origin, Rates, Type};
pub(crate) use walk::Inventory;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::load::Project;
use crate::source::{Sources, Span};
use crate::units::System;

/// No more faults than this are collected. It is far more than will be shown.
const MAX_DIAGNOSTICS: usize = 20 * limits::DIAGNOSTICS_SHOWN;

/// Warnings are dropped once this many faults are known, so that they cannot crowd out an error.
const MAX_WARNINGS: usize = 10 * limits::DIAGNOSTICS_SHOWN;

/// Checks a project, adding its faults to `diagnostics`. A faulty project still gives a program,
/// in which the faulty parts are marked broken.
pub(crate) fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let mut checker = Checker::new(&project.sources);

    // Learn what every name means, and which parts belong together.
    let declared = checker.declare(project);
    checker.group_shafts(&declared.links);
    checker.group_springs();

    // Each pass may use the nodes that the passes before it have completed.
    checker.define_all();
    checker.check_springs();
    checker.check_trains();
    checker.check_couplings_and_joints();
    checker.load_springs();
    checker.check_questions(&declared.questions);

    for (file, _) in &project.files {
        checker.warn_of_ignored_blocks(&file.items);
    }

    let most_written = if checker.us_lead > 0 {
        System::Us
    } else {
        System::Si
    };
    let mut program = checker.program;
    program.system = declared.system.unwrap_or(most_written);
    program.order.extend(checker.definitions.after_solving);

    diagnostics.append(&mut checker.diagnostics);
    slips::advise(project, diagnostics);
    program
}

/// The state that all the passes share. Each module of the checker adds its own methods.
struct Checker<'a> {
    sources: &'a Sources,
    program: Program,
    names: names::Names,
    definitions: definitions::Definitions<'a>,
    shafts: shafts::Shafts<'a>,
    /// The couplings and joints, in the order written.
    couplings_and_joints: Vec<couplings::CouplingOrJoint<'a>>,
    springs: springs::Springs<'a>,
    current: Current,
    diagnostics: Vec<Diagnostic>,
    /// How many more quantities are written in US units than in SI.
    us_lead: i64,
}

/// What is known of the node being checked.
#[derive(Default)]
struct Current {
    /// The nodes that it has used so far.
    needs: Vec<NodeId>,
    /// It uses a result of the solution.
    uses_results: bool,
    /// It calls on the finite elements.
    is_meshed: bool,
    /// It feeds the solution, so it may not use the solution's results.
    is_input: bool,
}

impl Current {
    /// The state at the start of a node that feeds the solution.
    fn input() -> Self {
        Self {
            is_input: true,
            ..Self::default()
        }
    }
}

/// A checked expression and its type.
#[derive(Clone)]
struct Typed {
    term: Term,
    ty: Type,
}

impl Typed {
    fn new(span: Span, kind: TermKind, ty: Type) -> Self {
        Self {
            term: Term { span, kind },
            ty,
        }
    }

    fn broken(span: Span) -> Self {
        Self::new(span, TermKind::Broken, Type::Broken)
    }
}

impl Term {
    /// Stands for a property whose meaning is stored elsewhere.
    fn placeholder(span: Span) -> Self {
        Self {
            span,
            kind: TermKind::Number(0.0),
        }
    }

    /// This term times a constant. A plain number is multiplied at once, unless the product
    /// would overflow or underflow.
    fn scaled(self, factor: f64) -> Self {
        if factor == 1.0 {
            return self;
        }

        let span = self.span;
        let kind = if let TermKind::Number(value) = self.kind
            && (value == 0.0 || (value * factor).is_normal())
        {
            // Adding zero turns -0 into 0.
            TermKind::Number(value * factor + 0.0)
        } else {
            TermKind::Scaled(Box::new(self), factor)
        };
        Self { span, kind }
    }
}

impl<'a> Checker<'a> {
    fn new(sources: &'a Sources) -> Self {
        Self {
            sources,
            program: Program::default(),
            names: names::Names::default(),
            definitions: definitions::Definitions::default(),
            shafts: shafts::Shafts::default(),
            couplings_and_joints: Vec::new(),
            springs: springs::Springs::default(),
            current: Current::default(),
            diagnostics: Vec::new(),
            us_lead: 0,
        }
    }

    /// Whether so many faults are known that no more are collected.
    fn is_full(&self) -> bool {
        self.diagnostics.len() >= MAX_DIAGNOSTICS
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let limit = if diagnostic.is_error() {
            MAX_DIAGNOSTICS
        } else {
            MAX_WARNINGS
        };
        if self.diagnostics.len() < limit {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives a broken value in its place.
    fn fail(&mut self, diagnostic: Diagnostic) -> Typed {
        let span = diagnostic.span().unwrap_or_default();
        self.report(diagnostic);
        Typed::broken(span)
    }

    /// The source text at a place, for use in a message.
    fn quote(&self, span: Span) -> String {
        self.sources.quote(span)
    }
}
