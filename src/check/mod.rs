//! Names, dimensions and structure: a syntax tree in, a checked program out.
//!
//! Whatever is wrong is reported once and marked broken. Anything that uses a broken thing is
//! accepted without a word, so that one run gives every independent error and no echoes.

mod arithmetic;
mod attachments;
mod calls;
mod declare;
mod definitions;
mod drawn;
#[cfg(test)]
mod every_keyword;
mod expression;
mod fittings;
mod members;
mod names;
mod parts;
mod program;
mod properties;
mod questions;
mod shafts;
mod springs;
mod types;
mod unify;
mod unknowns;

pub(crate) use parts::*;
pub(crate) use program::*;
pub(crate) use types::{Counts, Measure, Origin, Type};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::load::Project;
use crate::source::{Sources, Span};
use crate::units::System;

pub(crate) fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let mut checker = Checker {
        sources: &project.sources,
        program: Program::default(),
        names: names::Names::default(),
        definitions: definitions::Definitions::default(),
        shafts: shafts::Shafts::default(),
        fittings: Vec::new(),
        springs: springs::Springs::default(),
        current: Current::default(),
        diagnostics: Vec::new(),
        us_lead: 0,
    };
    let declared = checker.declare(project);
    checker.group_shafts(&declared.links);
    checker.group_springs();
    checker.define_all();
    checker.check_springs();
    checker.check_trains();
    checker.check_fittings();
    checker.load_springs();
    checker.check_questions(&declared.questions);
    let Checker {
        mut program,
        definitions,
        us_lead,
        ..
    } = checker;
    program.order.extend(definitions.after_solving);
    program.system = declared
        .system
        .unwrap_or(if us_lead > 0 { System::Us } else { System::Si });
    diagnostics.append(&mut checker.diagnostics);
    program
}

struct Checker<'a> {
    sources: &'a Sources,
    program: Program,
    names: names::Names,
    definitions: definitions::Definitions<'a>,
    shafts: shafts::Shafts<'a>,
    fittings: Vec<fittings::Fitting<'a>>,
    springs: springs::Springs<'a>,
    current: Current,
    diagnostics: Vec<Diagnostic>,
    /// How many more quantities are written in US units than in SI.
    us_lead: i64,
}

/// What is known of the node being checked.
#[derive(Default)]
struct Current {
    needs: Vec<NodeId>,
    uses_results: bool,
    is_meshed: bool,
    /// It feeds the solution, so it may not use the solution's results.
    is_input: bool,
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
    fn scaled(self, factor: f64) -> Self {
        let span = self.span;
        let kind = match self.kind {
            _ if factor == 1.0 => return self,
            TermKind::Number(value) if value == 0.0 || (value * factor).is_normal() => {
                TermKind::Number(value * factor + 0.0)
            }
            _ => TermKind::Scaled(Box::new(self), factor),
        };
        Self { span, kind }
    }
}

impl Checker<'_> {
    /// Far more faults are known than will be shown.
    fn is_full(&self) -> bool {
        self.diagnostics.len() >= 20 * limits::DIAGNOSTICS_SHOWN
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        // Warnings must not crowd out an error.
        if !self.is_full()
            && (diagnostic.is_error() || self.diagnostics.len() < 10 * limits::DIAGNOSTICS_SHOWN)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives a broken value in its place.
    fn fail(&mut self, diagnostic: Diagnostic) -> Typed {
        let span = diagnostic.span().unwrap_or_default();
        self.report(diagnostic);
        Typed::broken(span)
    }

    fn quote(&self, span: Span) -> String {
        self.sources.quote(span)
    }
}
