//! The design that the prompt holds, and the rules by which a change is adopted or refused.

use super::draft::Draft;
use super::parsed::Parsed;
use crate::catalog::{Meaning, Part, WaitsFor};
use crate::diagnostic::{self, Code, Diagnostic, printable};
use crate::eval::Value;
use crate::host::files::Disk;
use crate::host::terminal;
use crate::load::Request;
use crate::report::compare;
use crate::report::summary::{Sought, Summary};
use crate::run::{Run, Status};
use crate::source::{Sources, Span};
use crate::syntax::{self, Item};
use std::mem;
use std::path::{Path, PathBuf};

/// What diagnostics call the session's text.
pub(super) const SESSION_NAME: &str = "<session>";

/// The errors that more statements can always mend.
const UNFINISHED_MODEL: [Code; 6] = [
    Code::Layout,
    Code::Unbalanced,
    Code::Undetermined,
    Code::NoBound,
    Code::NoEffect,
    Code::NoAnswer,
];

/// The most reasons given at once why the design is not solved yet.
const MOST_REASONS: usize = 3;

#[derive(Default)]
pub(super) struct Session {
    pub state: State,
    /// The result of solving `state`.
    pub run: Run,
    /// The states that `:undo` goes back through, oldest first.
    pub undo_stack: Vec<State>,
    /// The file that `:reload` reads: the last one asked for, even if it had errors.
    pub reload_path: Option<PathBuf>,
    has_failed: bool,
}

/// All that `:undo` brings back.
#[derive(Clone, Default)]
pub(super) struct State {
    pub draft: Draft,
    pub file: Option<StoredFile>,
}

/// The file last loaded or saved.
#[derive(Clone)]
pub(super) struct StoredFile {
    pub path: PathBuf,
    /// What it held at that time.
    pub contents: String,
}

/// Whether a change may bring in a use of a name that is still to be declared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NewUnknownNames {
    MayWait,
    Refused,
}

impl State {
    /// Where the text would lie, which is where its `use` lines start from.
    pub fn path(&self) -> &Path {
        match &self.file {
            Some(file) => &file.path,
            None => Path::new("session"),
        }
    }

    pub fn solve(&self) -> Run {
        self.solve_text(SESSION_NAME, self.draft.text.clone())
    }

    /// Solves the design with one more line, which is not kept.
    pub fn solve_with(&self, line: &str) -> Run {
        self.solve_text(SESSION_NAME, format!("{}{line}\n", self.draft.text))
    }

    fn solve_text(&self, name: &str, text: String) -> Run {
        Run::new(Request {
            name,
            text,
            path: self.path(),
            settings: &[],
            files: &Disk,
        })
    }
}

impl Session {
    /// The exit status of a piped session. Any error on the way counts, even one since mended.
    pub fn status(&self) -> Status {
        if self.has_failed {
            Status::Error
        } else if self.run.status() == Status::Failed {
            Status::Failed
        } else {
            Status::Ok
        }
    }

    /// Prints an error that has no place in any text.
    pub fn complain(&mut self, error: &Diagnostic) {
        self.has_failed = true;
        terminal::complain(error);
    }

    /// Prints errors and warnings, each with the text that it points to.
    pub fn report<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
        sources: &Sources,
    ) {
        for diagnostic in diagnostics {
            if diagnostic.is_error() {
                self.has_failed = true;
            }
            let drawn = diagnostic::render(diagnostic, sources, terminal::error_colour());
            terminal::print_error(&drawn);
        }
    }

    /// Whether the design as it stands is free of this diagnostic. Places are not compared, since
    /// every edit moves them.
    pub fn is_new(&self, diagnostic: &Diagnostic) -> bool {
        let is_same =
            |old: &Diagnostic| old.code == diagnostic.code && old.message == diagnostic.message;
        !self.run.diagnostics.iter().any(is_same)
    }

    /// Adopts a state as [`Self::try_adopt`] does, prints what moved, and says whether it did.
    pub fn adopt(&mut self, state: State, name: &str) -> bool {
        let Some(changes) = self.try_adopt(state, name, NewUnknownNames::Refused) else {
            return false;
        };
        terminal::print(&changes);
        true
    }

    /// Takes up a new state and gives the lines that say what moved. If the state has an error that
    /// cannot wait, it reports that and changes nothing. `name` is what diagnostics call the text.
    pub fn try_adopt(
        &mut self,
        mut state: State,
        name: &str,
        unknown_names: NewUnknownNames,
    ) -> Option<String> {
        // A file keeps its own layout as it is loaded, so that its errors give true line numbers.
        if name == SESSION_NAME {
            state.draft.text = syntax::format_text(state.draft.text);
        }
        let run = state.solve_text(name, state.draft.text.clone());

        let design = Parsed::new(&state.draft.text);
        let refusals: Vec<_> = errors(&run)
            .filter(|error| !self.can_wait(error, &run.sources, &design, unknown_names))
            .collect();
        if !refusals.is_empty() {
            self.report(refusals, &run.sources);
            return None;
        }

        let new_warnings: Vec<_> = run
            .diagnostics
            .iter()
            .filter(|diagnostic| !diagnostic.is_error() && self.is_new(diagnostic))
            .collect();
        self.report(new_warnings, &run.sources);
        let changes = self.describe_changes(&run);

        let previous = mem::replace(&mut self.state, state);
        self.undo_stack.push(previous);
        self.run = run;
        Some(changes)
    }

    /// Whether an error only says that the model is not finished yet.
    fn can_wait(
        &self,
        error: &Diagnostic,
        sources: &Sources,
        design: &Parsed,
        unknown_names: NewUnknownNames,
    ) -> bool {
        let statement = error.span().and_then(|span| design.holding(span));
        let waits_for = statement
            .and_then(Item::meaning)
            .map_or(WaitsFor::PropertiesAndNames, Meaning::waits_for);

        if error.code == Code::MissingProperty {
            // A shape's sizes cannot be added later, as a part's properties can.
            let is_in_shape = error.span().is_some_and(|span| is_shape(sources, span));
            return !is_in_shape && waits_for != WaitsFor::Nothing;
        }

        if error.code == Code::UnknownName {
            let is_allowed = unknown_names == NewUnknownNames::MayWait || !self.is_new(error);
            let looks_misspelt = !error.fixes.is_empty();
            return is_allowed && !looks_misspelt && waits_for == WaitsFor::PropertiesAndNames;
        }

        UNFINISHED_MODEL.contains(&error.code)
    }

    /// The results that a new run moves, what it newly waits for, and the unknowns newly found.
    fn describe_changes(&self, run: &Run) -> String {
        let mut text = compare::brief_changes(&self.run, run);

        let new_errors = errors(run).filter(|error| self.is_new(error));
        for error in new_errors.take(MOST_REASONS) {
            text += &format!("  not solved yet: {}\n", printable(&error.message));
        }

        for unknown in Summary::of(run, run.program.system).unknowns {
            let Sought { reading, .. } = &unknown;
            if is_broken(&reading.value) || self.has_solved_for(&reading.label) {
                continue;
            }
            let value = reading.text(unknown.digits);
            let remark = printable(&unknown.remark);
            text += &format!("{} = {value}, {remark}\n", reading.label);
        }
        text
    }

    /// Whether the design as it stands has an answer for the unknown of this name.
    fn has_solved_for(&self, name: &str) -> bool {
        let program = &self.run.program;
        program.unknowns.iter().any(|unknown| {
            let value = &self.run.outcome.values[unknown.node.0];
            program.node(unknown.node).name.text == name && !is_broken(value)
        })
    }
}

/// A run's diagnostics, without its warnings.
pub(super) fn errors(run: &Run) -> impl Iterator<Item = &Diagnostic> {
    run.diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
}

/// Whether an error kept a value from being worked out.
pub(super) fn is_broken(value: &Value) -> bool {
    matches!(value, Value::Broken)
}

/// Whether the text at a place starts with the name of a shape, such as `solid`.
fn is_shape(sources: &Sources, span: Span) -> bool {
    let word = syntax::leading_word(sources.slice(span));
    Part::shapes().any(|shape| shape.name() == word)
}
