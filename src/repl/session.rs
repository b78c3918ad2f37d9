//! What the prompt does with a statement or an expression.

use super::edit::{Draft, Parsed};
use crate::catalog::{Meaning, WaitsFor};
use crate::diagnostic::{self, Code, Diagnostic, printable};
use crate::eval::Value;
use crate::host::{files::Disk, terminal};
use crate::load::Request;
use crate::report::{
    self, compare,
    summary::{Reading, Summary},
};
use crate::run::{Run, Status};
use crate::source::{Sources, Span};
use crate::syntax::{self, Item, Keyword, Statement};
use crate::units::Digits;
use std::path::{Path, PathBuf};

/// All that `:undo` brings back.
#[derive(Clone, Default)]
pub(super) struct State {
    pub draft: Draft,
    /// The file last loaded or saved, and what it then held.
    pub file: Option<(PathBuf, String)>,
}

#[derive(Default)]
pub(super) struct Session {
    pub state: State,
    pub run: Run,
    pub earlier: Vec<State>,
    /// The file last asked for, even if it had errors.
    pub wanted: Option<PathBuf>,
    has_failed: bool,
}

impl State {
    /// Where the text would lie, which is where its `use` lines start from.
    pub fn path(&self) -> &Path {
        self.file
            .as_ref()
            .map_or(Path::new("session"), |(path, _)| path)
    }

    pub fn solve(&self, name: &str, extra: &str) -> Run {
        Run::new(Request {
            name,
            text: format!("{}{extra}", self.draft.text),
            path: self.path(),
            settings: &[],
            files: &Disk,
        })
    }
}

pub(super) const NAME: &str = "<session>";

/// Whether an error only says that the model is not finished yet.
/// `looks_ahead` lets a statement name something that is still to be declared.
fn can_wait(error: &Diagnostic, sources: &Sources, parsed: &Parsed, looks_ahead: bool) -> bool {
    let is_shape = |span| {
        crate::catalog::Part::shapes()
            .any(|shape| shape.name() == syntax::leading_word(sources.slice(span)))
    };
    let item = error.span().and_then(|span| parsed.holding(span));
    let waits_for = item
        .and_then(Item::meaning)
        .map_or(WaitsFor::PropertiesAndNames, Meaning::waits_for);
    match error.code {
        // A shape's sizes cannot be added later, as a part's properties can.
        Code::MissingProperty if error.span().is_some_and(is_shape) => false,
        Code::MissingProperty => waits_for != WaitsFor::Nothing,
        Code::UnknownName => {
            looks_ahead && error.fixes.is_empty() && waits_for == WaitsFor::PropertiesAndNames
        }
        Code::Layout
        | Code::Unbalanced
        | Code::Undetermined
        | Code::NoBound
        | Code::NoEffect
        | Code::NoAnswer => true,
        _ => false,
    }
}

impl Session {
    pub fn status(&self) -> Status {
        if self.has_failed {
            Status::Error
        } else if self.run.status() == Status::Failed {
            Status::Failed
        } else {
            Status::Ok
        }
    }

    pub fn complain(&mut self, error: &Diagnostic) {
        self.has_failed = true;
        terminal::complain(error);
    }

    pub fn report<'d>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
        sources: &Sources,
    ) {
        for diagnostic in diagnostics {
            self.has_failed |= diagnostic.is_error();
            terminal::print_error(&diagnostic::render(
                diagnostic,
                sources,
                terminal::error_colour(),
            ));
        }
    }

    fn is_new(&self, diagnostic: &Diagnostic) -> bool {
        self.run
            .diagnostics
            .iter()
            .all(|old| (old.code, &old.message) != (diagnostic.code, &diagnostic.message))
    }

    /// Anything but a command.
    pub fn enter(&mut self, entry: &str) {
        let entry = entry.trim();
        let mut sources = Sources::default();
        let source = sources.add("<entry>", entry.to_owned());
        let (code, word) = (source.text(), syntax::leading_word(source.text()));
        let assigned = code
            .split_once('=')
            .filter(|(target, value)| {
                !value.starts_with('=')
                    && target
                        .trim()
                        .chars()
                        .all(|c| syntax::is_word_part(c) || c == '.')
            })
            .map(|(target, _)| target.trim());
        let is_declared = self
            .run
            .program
            .nodes
            .iter()
            .any(|node| node.is_named_value() && node.name.text == word);
        let as_value = || syntax::bare_value(source, Span::new(0..code.len()));
        match assigned {
            _ if entry.is_empty() => {}
            Some(target) if target.contains('.') => self.set_property(code),
            Some(target)
                if is_declared || crate::catalog::Part::Shaft.property(target).is_none() =>
            {
                self.statements(&format!("let {entry}"))
            }
            Some(_) => self.statements(entry),
            None if code.starts_with('#')
                || (matches!(word, "fix" | "fixed") && !is_declared)
                || (word.to_lowercase().parse::<Keyword>().is_ok()
                    && !(is_declared && as_value().is_ok())) =>
            {
                self.statements(entry)
            }
            None if ["help", "quit", "exit"].contains(&code) && !is_declared => {
                _ = terminal::print("Commands start with a colon: `:help`, `:quit`.\n")
            }
            None => match as_value() {
                Ok(_) => self.ask(code),
                Err(_)
                    if diagnostic::closest(
                        word,
                        <Keyword as strum::IntoEnumIterator>::iter().map(Keyword::word),
                    )
                    .is_some()
                        && !is_declared =>
                {
                    self.statements(entry)
                }
                Err(error) => self.report([&*error], &sources),
            },
        }
    }

    fn set_property(&mut self, entry: &str) {
        let (part, assignment) = entry.split_once('.').unwrap_or_default();
        let mut state = self.state.clone();
        match state.draft.set_property(part, assignment) {
            true => _ = self.adopt(state, NAME),
            false => self.complain(&Diagnostic::unplaced(
                Code::UnknownName,
                format!("there is no part named `{part}` that has properties"),
            )),
        }
    }

    pub fn statements(&mut self, entry: &str) {
        let mut sources = Sources::default();
        let mut errors = Vec::new();
        syntax::parse(sources.add("<entry>", entry.to_owned()), &mut errors);
        if !errors.is_empty() {
            return self.report(&diagnostic::tidy(errors), &sources);
        }
        let (parsed, mut state) = (Parsed::new(entry), self.state.clone());
        let placed = state.draft.apply(&parsed);
        if state.draft.text == self.state.draft.text && placed.is_empty() {
            self.state = state;
            return;
        }
        // A `show` asks for a result, so it cannot wait.
        if let Some(Item {
            statement: Statement::Show(shown),
            span,
            ..
        }) = parsed.file.items.last()
        {
            let run = state.solve(NAME, "");
            let label = shown.label.clone().unwrap_or_else(|| {
                parsed
                    .source()
                    .slice(shown.value.span)
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
            });
            let own = run
                .program
                .shows
                .iter()
                .zip(&run.outcome.shown)
                .rfind(|(show, _)| show.label == label);
            if span.start == 0 && own.is_some_and(|(_, value)| matches!(value, Value::Broken)) {
                return self.report(
                    run.diagnostics
                        .iter()
                        .filter(|diagnostic| diagnostic.is_error()),
                    &run.sources,
                );
            }
        }
        let Some(changes) = self.take(
            state,
            NAME,
            placed.iter().all(|placed| placed.replaced.is_none()),
        ) else {
            return;
        };
        let mut text = String::new();
        for placed in placed.iter().filter(|placed| placed.within.is_some()) {
            text.extend(placed.replaced.as_ref().map(|old| {
                format!(
                    "  replaces `{}` in {}\n",
                    printable(old),
                    placed.within.as_deref().unwrap_or_default()
                )
            }));
        }
        text.extend(
            parsed
                .file
                .items
                .iter()
                .map(|item| self.echo(item, &parsed)),
        );
        terminal::print(&(text + &changes));
    }

    /// Takes up a new state, unless it has an error that cannot wait, and says what moved.
    pub fn adopt(&mut self, state: State, name: &str) -> bool {
        self.take(state, name, false)
            .map(|changes| terminal::print(&changes))
            .is_some()
    }

    fn take(&mut self, mut state: State, name: &str, only_adds: bool) -> Option<String> {
        if name == NAME {
            state.draft.text = syntax::format_text(std::mem::take(&mut state.draft.text));
        }
        let (run, parsed) = (state.solve(name, ""), Parsed::new(&state.draft.text));
        let refusals: Vec<_> = run
            .diagnostics
            .iter()
            .filter(|error| {
                error.is_error()
                    && !can_wait(
                        error,
                        &run.sources,
                        &parsed,
                        only_adds || !self.is_new(error),
                    )
            })
            .collect();
        if !refusals.is_empty() {
            self.report(refusals, &run.sources);
            return None;
        }
        let (waiting, warnings): (Vec<_>, Vec<_>) = run
            .diagnostics
            .iter()
            .filter(|diagnostic| self.is_new(diagnostic))
            .partition(|diagnostic| diagnostic.is_error());
        self.report(warnings, &run.sources);
        let mut changes = compare::brief_changes(&self.run, &run);
        changes.extend(
            waiting
                .iter()
                .take(3)
                .map(|error| format!("  not solved yet: {}\n", printable(&error.message))),
        );
        let fresh = Summary::of(&run, run.program.system)
            .unknowns
            .into_iter()
            .filter(|sought| {
                !matches!(sought.reading.value, Value::Broken)
                    && !self.has_unknown(&sought.reading.label)
            });
        changes.extend(fresh.map(|sought| {
            format!(
                "{} = {}, {}\n",
                sought.reading.label,
                sought.reading.text(sought.digits),
                printable(&sought.remark)
            )
        }));
        self.earlier.push(std::mem::replace(&mut self.state, state));
        self.run = run;
        Some(changes)
    }

    fn has_unknown(&self, name: &str) -> bool {
        let program = &self.run.program;
        program.unknowns.iter().any(|unknown| {
            program.node(unknown.node).name.text == name
                && !matches!(self.run.outcome.values[unknown.node.0], Value::Broken)
        })
    }

    /// What a statement that was just taken up has to say for itself.
    fn echo(&self, item: &Item, entry: &Parsed) -> String {
        let (run, system) = (&self.run, self.run.program.system);
        let session = Parsed::new(&self.state.draft.text);
        let Some(own) = session
            .named(&item.key(entry.source()))
            .last()
            .map(|own| own.span)
        else {
            return String::new();
        };
        let is_own = |span: Span| own.range().contains(&(span.start as usize));
        let summary = Summary::of(run, system);
        let line = |reading: &Reading, digits| {
            if let Value::Broken = reading.value {
                String::new()
            } else {
                printable(&format!("{} = {}", reading.label, reading.text(digits))) + "\n"
            }
        };
        match &item.statement {
            Statement::Show(_) => run
                .program
                .shows
                .iter()
                .zip(&summary.shown)
                .filter(|(show, _)| is_own(show.term.span))
                .map(|(_, reading)| line(reading, Digits::Result))
                .collect(),
            Statement::Require { .. } | Statement::Expect(_) => {
                let passing = summary
                    .verdicts
                    .iter()
                    .filter(|verdict| is_own(verdict.span) && verdict.passed);
                passing
                    .map(|verdict| {
                        format!(
                            "  ok: {} against {}\n",
                            verdict.value_text(),
                            verdict.limit_text()
                        )
                    })
                    .collect()
            }
            Statement::Table(_) => run
                .program
                .tables
                .iter()
                .position(|table| is_own(table.span))
                .map(|table| report::inspect::one_table(run, table))
                .unwrap_or_default(),
            Statement::Binding { name, .. } => {
                let is_computed = |node: &crate::check::Node| matches!(&node.body, crate::check::Body::Let(term) if !matches!(term.kind, crate::check::TermKind::Number(_)));
                let computed = run.program.each_node().filter(|(_, node)| {
                    node.name.text == name.text
                        && is_computed(node)
                        && matches!(node.ty, crate::check::Type::Quantity(_))
                });
                computed
                    .map(|(id, node)| {
                        line(
                            &Reading::new(
                                name.text.to_string(),
                                &run.outcome.values[id.0],
                                &node.ty,
                                None,
                                system,
                            ),
                            Digits::Result,
                        )
                    })
                    .collect()
            }
            _ => String::new(),
        }
    }

    /// Prints a part's results, or an expression's value.
    fn ask(&mut self, expression: &str) {
        if let Some(listing) = report::inspect::one_part(&self.run, expression) {
            terminal::print(&listing);
            return;
        }
        let is_unsolved_part = crate::completion::known_names(&self.run.program)
            .iter()
            .any(|(name, part)| name == expression && part.is_some());
        let run = self.state.solve(
            NAME,
            &if is_unsolved_part {
                String::new()
            } else {
                format!("show {expression}\n")
            },
        );
        let system = if self.state.draft.text.is_empty() {
            run.program.system
        } else {
            self.run.program.system
        };
        let asked = run
            .program
            .shows
            .last()
            .zip(run.outcome.shown.last())
            .filter(|_| run.program.shows.len() > self.run.program.shows.len());
        let is_answered = asked.is_some_and(|(_, value)| !matches!(value, Value::Broken));
        let own: Vec<_> = run
            .diagnostics
            .iter()
            .filter(|diagnostic| {
                self.is_new(diagnostic)
                    || diagnostic
                        .span()
                        .is_some_and(|span| span.start as usize >= self.state.draft.text.len())
            })
            .collect();
        let has_own_error = own.iter().any(|diagnostic| diagnostic.is_error());
        self.report(
            if is_answered || has_own_error {
                own
            } else {
                run.diagnostics
                    .iter()
                    .filter(|diagnostic| diagnostic.is_error())
                    .collect()
            },
            &run.sources,
        );
        if let Some((show, value)) = asked.filter(|_| is_answered && !has_own_error) {
            let reading = Reading::new(String::new(), value, &show.ty, show.unit.as_ref(), system);
            let is_round = reading.text(Digits::AtMost(8)) == reading.text(Digits::AtMost(13));
            terminal::print(
                &(reading.text(if is_round {
                    Digits::AtMost(8)
                } else {
                    Digits::Result
                }) + "\n"),
            );
        }
    }
}
