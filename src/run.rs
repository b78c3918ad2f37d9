//! One pass through every stage, from text to outcome.

use crate::check::{self, Program};
use crate::diagnostic::{self, Colour, Diagnostic};
use crate::eval::{self, Outcome};
use crate::load;
use crate::source::Sources;
use crate::syntax::File;
use serde::Serialize;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

/// The syntax tree of each file of a run, with the part that the file plays.
pub(crate) type SyntaxTrees = Vec<(File, load::Role)>;

/// What each stage made of one file and of the files that it uses.
#[derive(Default)]
pub(crate) struct Run {
    pub sources: Sources,
    /// Every file that was asked for, whether or not it could be read.
    pub used_paths: Vec<PathBuf>,
    pub program: Program,
    pub outcome: Outcome,
    pub diagnostics: Vec<Diagnostic>,
}

/// How a run ended, in rising order of seriousness. The number is the command's exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    /// It is solved, and every check and expectation passes.
    Ok = 0,
    /// It is solved, but a check or an expectation fails.
    Failed = 1,
    /// The input or the call has an error.
    Error = 2,
}

impl Run {
    /// Loads, checks and solves a file.
    pub fn new(request: load::Request) -> Self {
        let (run, syntax_trees) = Self::checked(request);
        // The trees of a large file take memory that solving can use.
        drop(syntax_trees);

        let is_abandoned = AtomicBool::new(false);
        run.solved(&is_abandoned)
    }

    /// Loads and checks a file. Gives a run with no outcome yet, and each file's syntax tree.
    pub fn checked(request: load::Request) -> (Self, SyntaxTrees) {
        let mut diagnostics = Vec::new();
        let project = load::load(request, &mut diagnostics);
        let program = check::check(&project, &mut diagnostics);

        let run = Self {
            sources: project.sources,
            used_paths: project.used_paths,
            program,
            outcome: Outcome::default(),
            diagnostics: diagnostic::tidy(diagnostics),
        };
        (run, project.files)
    }

    /// Solves a checked run. If another thread sets `is_abandoned`, this returns soon afterwards,
    /// with an outcome that means nothing.
    pub fn solved(mut self, is_abandoned: &AtomicBool) -> Self {
        self.outcome = eval::evaluate(
            &self.program,
            &self.sources,
            is_abandoned,
            &mut self.diagnostics,
        );
        self.diagnostics = diagnostic::tidy(self.diagnostics);
        self
    }

    /// A run that could not start.
    pub fn refused(error: Diagnostic) -> Self {
        Self {
            diagnostics: vec![error],
            ..Self::default()
        }
    }

    pub fn status(&self) -> Status {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            Status::Error
        } else if self.outcome.all_pass() {
            Status::Ok
        } else {
            Status::Failed
        }
    }

    /// The errors and warnings as a terminal shows them, each with the lines that it points at.
    pub fn draw_diagnostics(&self, colour: Colour) -> String {
        let drawn = self
            .diagnostics
            .iter()
            .map(|diagnostic| diagnostic::render(diagnostic, &self.sources, colour) + "\n");
        self.sources.with_stray_bytes_marked(drawn.collect())
    }
}
