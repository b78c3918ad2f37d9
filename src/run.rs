//! One pass through every stage, from text to outcome.

use crate::check::{self, Program};
use crate::diagnostic::{self, Colour, Diagnostic};
use crate::eval::{self, Outcome};
use crate::load;
use crate::source::Sources;
use std::sync::atomic::AtomicBool;

#[derive(Default)]
pub(crate) struct Run {
    pub sources: Sources,
    pub used_paths: Vec<std::path::PathBuf>,
    pub program: Program,
    pub outcome: Outcome,
    pub diagnostics: Vec<Diagnostic>,
}

/// In rising order of seriousness; the number is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Ok = 0,
    Failed = 1,
    Error = 2,
}

impl Run {
    pub fn new(request: load::Request) -> Self {
        let (run, files) = Self::checked(request);
        drop(files);
        run.solved(&AtomicBool::new(false))
    }

    /// A run with no outcome yet, and its files' trees.
    pub fn checked(request: load::Request) -> (Self, Vec<(crate::syntax::File, load::Role)>) {
        let mut diagnostics = Vec::new();
        let project = load::load(request, &mut diagnostics);
        let program = check::check(&project, &mut diagnostics);
        let (sources, used_paths) = (project.sources, project.used_paths);
        (
            Self {
                sources,
                used_paths,
                program,
                outcome: Outcome::default(),
                diagnostics: diagnostic::tidy(diagnostics),
            },
            project.files,
        )
    }

    /// Once it is abandoned it ends soon, with an outcome that means nothing.
    pub fn solved(mut self, is_abandoned: &AtomicBool) -> Self {
        self.outcome = eval::evaluate(
            &self.program,
            &self.sources,
            is_abandoned,
            &mut self.diagnostics,
        );
        Self {
            diagnostics: diagnostic::tidy(self.diagnostics),
            ..self
        }
    }

    /// A run that could not start.
    pub fn refused(error: Diagnostic) -> Self {
        Self {
            diagnostics: vec![error],
            ..Self::default()
        }
    }

    pub fn status(&self) -> Status {
        match self.diagnostics.iter().any(Diagnostic::is_error) {
            true => Status::Error,
            false if self.outcome.all_pass() => Status::Ok,
            false => Status::Failed,
        }
    }

    pub fn draw_diagnostics(&self, colour: Colour) -> String {
        self.diagnostics
            .iter()
            .map(|diagnostic| diagnostic::render(diagnostic, &self.sources, colour) + "\n")
            .collect()
    }
}
