//! Gathers a file and the files that it uses, and parses each once.

use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::syntax::{self, File};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Main,
    Used,
}

#[derive(Default)]
pub(crate) struct Project {
    pub sources: Sources,
    pub files: Vec<(File, Role)>,
    /// Some statements could not be read at all.
    pub is_incomplete: bool,
}

pub(crate) fn load(name: &str, text: String, diagnostics: &mut Vec<Diagnostic>) -> Project {
    let mut project = Project::default();
    let file = syntax::parse(project.sources.add(name, text), diagnostics);
    project.files.push((file, Role::Main));
    project
}
