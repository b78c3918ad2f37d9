//! One pass through every stage, from text to outcome.

use crate::check::{self, Program};
use crate::diagnostic::{self, Colour, Diagnostic};
use crate::eval::{self, Outcome};
use crate::load;
use crate::source::Sources;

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
        let mut diagnostics = Vec::new();
        let project = load::load(request, &mut diagnostics);
        let program = check::check(&project, &mut diagnostics);
        let sources = project.sources;
        drop(project.files);
        let outcome = eval::evaluate(&program, &sources, &mut diagnostics);
        Self { sources, used_paths: project.used_paths, program, outcome, diagnostics: diagnostic::tidy(diagnostics) }
    }

    /// A run that could not start.
    pub fn refused(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], ..Self::default() }
    }

    pub fn status(&self) -> Status {
        match self.diagnostics.iter().any(Diagnostic::is_error) {
            true => Status::Error,
            false if self.outcome.all_pass() => Status::Ok,
            false => Status::Failed,
        }
    }

    pub fn draw_diagnostics(&self, colour: Colour) -> String {
        self.diagnostics.iter().map(|diagnostic| diagnostic::render(diagnostic, &self.sources, colour) + "\n").collect()
    }
}
