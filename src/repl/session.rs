//! The design that the prompt holds, and the rules by which a change is adopted or refused.

use super::cancel::{Cancellable, CtrlC};
use super::draft::Draft;
use super::last_answer::LastAnswer;
use super::losses::{self, Effect};
use super::parsed::Parsed;
use super::quoting;
use super::storage::StoredFile;
use super::typed::Entry;
use crate::catalog::{Meaning, Part, WaitsFor};
use crate::diagnostic::{Code, Diagnostic, printable};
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
    pub last_answer: Option<LastAnswer>,
    pub ctrl_c: CtrlC,
    has_failed: bool,
}

/// All that `:undo` brings back.
#[derive(Clone, Default)]
pub(super) struct State {
    pub draft: Draft,
    pub file: Option<StoredFile>,
}

/// A state that is offered to the session, and how it came about.
pub(super) struct Change<'a> {
    pub state: State,
    /// What diagnostics call the state's text.
    pub name: &'a str,
    /// What was typed to make it, unless that was a command.
    pub entry: Option<&'a Entry>,
    /// What it did to earlier statements.
    pub effects: &'a [Effect],
    pub unknown_names: NewUnknownNames,
}

impl Change<'_> {
    /// A change to the session's own text, with nothing to be said of how it came about.
    pub fn to(state: State) -> Self {
        Self {
            state,
            name: SESSION_NAME,
            entry: None,
            effects: &[],
            unknown_names: NewUnknownNames::Refused,
        }
    }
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
}

impl Session {
    pub fn solve(&self, state: &State) -> Cancellable<Run> {
        self.solve_as(SESSION_NAME, state)
    }

    /// Solves the design with one more line, which is not kept.
    pub fn solve_with(&self, line: &str) -> Cancellable<Run> {
        let mut state = self.state.clone();
        state.draft.text += &format!("{line}\n");
        self.solve(&state)
    }

    fn solve_as(&self, name: &str, state: &State) -> Cancellable<Run> {
        self.ctrl_c.solve(|| {
            let (checked, _syntax_trees) = Run::checked(Request {
                name,
                text: state.draft.text.clone(),
                path: state.path(),
                settings: &[],
                files: &Disk,
            });
            checked
        })
    }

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

    /// Prints errors and warnings, each with the text that it points to. `entry` is what was just
    /// put into the text that they were raised against.
    pub fn report<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
        sources: &Sources,
        entry: Option<&Entry>,
    ) {
        for diagnostic in diagnostics {
            if diagnostic.is_error() {
                self.has_failed = true;
            }
            terminal::print_error(&quoting::draw(diagnostic, sources, entry));
        }
    }

    /// Whether the design as it stands is free of this diagnostic. Places are not compared, since
    /// every edit moves them.
    pub fn is_new(&self, diagnostic: &Diagnostic) -> bool {
        let is_same =
            |old: &Diagnostic| old.code == diagnostic.code && old.message == diagnostic.message;
        !self.run.diagnostics.iter().any(is_same)
    }

    /// Adopts a change as [`Self::try_adopt`] does, prints what it did, and says whether it did.
    pub fn adopt(&mut self, change: Change) -> Cancellable<bool> {
        let effects = losses::describe(change.effects);
        let Some(moved) = self.try_adopt(change)? else {
            return Ok(false);
        };
        terminal::print(&(effects + &moved));
        Ok(true)
    }

    /// Takes up a new state and gives the lines that say what moved. If the state has an error that
    /// cannot wait, it reports that and changes nothing.
    pub fn try_adopt(&mut self, change: Change) -> Cancellable<Option<String>> {
        let Change {
            mut state,
            name,
            entry,
            effects,
            unknown_names,
        } = change;

        // A file keeps its own layout as it is loaded, so that its errors give true line numbers.
        if name == SESSION_NAME {
            state.draft.text = syntax::format_text(state.draft.text);
        }
        let run = self.solve_as(name, &state)?;

        let design = Parsed::new(&state.draft.text);
        let refusals: Vec<_> = errors(&run)
            .filter(|error| !self.can_wait(error, &run.sources, &design, unknown_names))
            .collect();
        if !refusals.is_empty() {
            self.report(refusals, &run.sources, entry);
            return Ok(None);
        }

        let new_warnings: Vec<_> = run
            .diagnostics
            .iter()
            .filter(|diagnostic| !diagnostic.is_error() && self.is_new(diagnostic))
            .collect();
        self.report(new_warnings, &run.sources, entry);
        let changes = self.describe_changes(&run, effects);

        let previous = mem::replace(&mut self.state, state);
        self.undo_stack.push(previous);
        self.run = run;
        Ok(Some(changes))
    }

    /// Goes back to the state before the last change, if any, and gives the run that it leaves.
    pub fn step_back(&mut self) -> Cancellable<Option<Run>> {
        let Some(state) = self.undo_stack.last().cloned() else {
            return Ok(None);
        };
        let run = self.solve(&state)?;

        self.undo_stack.pop();
        self.state = state;
        Ok(Some(mem::replace(&mut self.run, run)))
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
    fn describe_changes(&self, run: &Run, effects: &[Effect]) -> String {
        // An addition that leaves the design unsolved takes no check away: they only wait.
        let only_waits = effects.is_empty() && errors(run).next().is_some();
        let mut text = if only_waits {
            compare::brief_changes(&self.run, run)
        } else {
            losses::moved_and_lost(&self.run, run, effects)
        };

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
