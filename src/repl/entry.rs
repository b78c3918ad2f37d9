//! Decides what an entry is (statements, an assignment or an expression), and carries it out.

use super::cancel::Cancellable;
use super::last_answer::Purpose;
use super::losses::{self, Fate};
use super::parsed::Parsed;
use super::session::{Change, NewUnknownNames, Session, State, errors, is_broken};
use super::typed::Entry;
use crate::catalog::Part;
use crate::check::{Body, Program};
use crate::diagnostic::{self, Code, Diagnostic};
use crate::host::terminal;
use crate::run::Run;
use crate::source::Span;
use crate::syntax::{self, Keyword, Statement, Variation, Variations};
use itertools::Itertools;
use strum::IntoEnumIterator;

/// First guesses at how to write a support. The parser's error for them gives the right form.
const GUESSES_AT_SUPPORT: [&str; 2] = ["fix", "fixed"];

/// Commands that are often typed without their colon.
const GUESSES_AT_COMMANDS: [&str; 3] = ["help", "quit", "exit"];

impl Session {
    /// Carries out any entry but a command.
    pub fn enter(&mut self, typed: &str) -> Cancellable {
        if typed.is_empty() {
            return Ok(());
        }

        let entry = Entry::new(typed);
        let source = entry.code.source();
        let code = source.text();
        let first_word = syntax::leading_word(code);
        let is_declared = self.declares(first_word);

        if let Some(target) = assignment_target(code) {
            return if target.contains('.') {
                self.set_property(entry)
            } else if !is_declared && Part::Shaft.property(target).is_some() {
                self.enter_statements(entry)
            } else {
                self.enter_statements(Entry::after_keyword(typed, "let"))
            };
        }

        // A name of the user's may be spelt like a keyword, and then it may start an expression.
        let parse_expression = || syntax::bare_value(source, Span::new(0..code.len()));
        let is_statement = if is_declared {
            is_keyword(first_word) && parse_expression().is_err()
        } else {
            is_keyword(first_word) || GUESSES_AT_SUPPORT.contains(&first_word)
        };
        if is_statement || code.starts_with('#') {
            return self.enter_statements(entry);
        }

        if !is_declared && GUESSES_AT_COMMANDS.contains(&code) {
            terminal::print("Commands start with a colon: `:help`, `:quit`.\n");
            return Ok(());
        }

        match parse_expression() {
            Ok(_) => self.ask(code, Entry::after_keyword(typed, "show")),
            Err(_) if !is_declared && is_misspelt_keyword(first_word) => {
                self.enter_statements(entry)
            }
            Err(error) => {
                self.report([&*error], &entry.sources(), None);
                Ok(())
            }
        }
    }

    /// Whether the design has a value of this name.
    fn declares(&self, name: &str) -> bool {
        let mut nodes = self.run.program.nodes.iter();
        nodes.any(|node| node.is_named_value() && node.name.text == name)
    }

    /// Carries out `AB.length = 2 m`.
    fn set_property(&mut self, mut entry: Entry) -> Cancellable {
        let part = entry
            .code
            .text()
            .split('.')
            .next()
            .unwrap_or_default()
            .to_owned();
        entry.replace(0..part.len() + ".".len(), "");
        self.fill_in_ans(&mut entry, Purpose::Statement);

        let mut state = self.state.clone();
        let Some(effects) = state.draft.set_property(&part, entry.code.text()) else {
            let message = format!("there is no part named `{part}` that has properties");
            self.complain(&Diagnostic::unplaced(Code::UnknownName, message));
            return Ok(());
        };

        // Some text is right in a block although it is wrong alone.
        let breaks_design = !Parsed::new(&state.draft.text).syntax_errors.is_empty();
        if breaks_design && !entry.code.syntax_errors.is_empty() {
            self.report_syntax_errors(&entry);
            return Ok(());
        }

        self.adopt(Change {
            entry: Some(&entry),
            effects: &effects,
            ..Change::to(state)
        })?;
        Ok(())
    }

    /// Puts statements into the design, and prints what they replace, give and move.
    pub fn enter_statements(&mut self, mut entry: Entry) -> Cancellable {
        let ans_line = match self.fill_in_ans(&mut entry, Purpose::Statement) {
            Some(answer) => format!("  `ans` is written as {}\n", answer.written),
            None => String::new(),
        };
        if !entry.code.syntax_errors.is_empty() {
            self.report_syntax_errors(&entry);
            return Ok(());
        }

        let mut state = self.state.clone();
        let effects = state
            .draft
            .apply(&entry.code, &variations(&self.run.program));

        // Choosing the block to work on is no change to solve or to undo.
        if effects.is_empty() && state.draft.text == self.state.draft.text {
            self.state = state;
            return Ok(());
        }

        // A `show` asks for a result, so it cannot wait.
        if let Some(run) = self.unanswered_show(&entry.code, &state)? {
            self.report(errors(&run), &run.sources, Some(&entry));
            return Ok(());
        }

        // A replacement must not take away a name that the rest of the design uses.
        let unknown_names = if effects.iter().any(|effect| effect.fate == Fate::Replaced) {
            NewUnknownNames::Refused
        } else {
            NewUnknownNames::MayWait
        };
        let change = Change {
            entry: Some(&entry),
            effects: &effects,
            unknown_names,
            ..Change::to(state)
        };
        let Some(moved) = self.try_adopt(change)? else {
            return Ok(());
        };

        let mut reply = ans_line + &losses::describe(&effects);
        for item in entry.code.items() {
            reply += &self.echo(item, &entry.code);
        }
        terminal::print(&(reply + &moved));
        Ok(())
    }

    fn report_syntax_errors(&mut self, entry: &Entry) {
        let mut errors = diagnostic::tidy(entry.code.syntax_errors.clone());
        for label in errors.iter_mut().flat_map(|error| &mut error.labels) {
            label.span = entry.typed_span(label.span);
        }
        self.report(&errors, &entry.sources(), None);
    }

    /// If an entry is a lone `show` whose value cannot be worked out, the run that says why.
    fn unanswered_show(&self, entry: &Parsed, state: &State) -> Cancellable<Option<Run>> {
        let Some(labels) = labels_of_lone_show(entry) else {
            return Ok(None);
        };

        let run = self.solve(state)?;
        let is_unanswered = labels.iter().any(|label| {
            let mut shows = run.program.shows.iter().zip(&run.outcome.shown);
            let shown = shows.rfind(|(show, _)| show.label == *label);
            shown.is_some_and(|(_, value)| is_broken(value))
        });
        Ok(is_unanswered.then_some(run))
    }
}

/// How each named value of a design varies.
fn variations(program: &Program) -> Variations {
    let mut names = Variations::default();
    for node in program.nodes.iter().filter(|node| node.is_named_value()) {
        let variation = if node.is_solved || matches!(node.body, Body::Unknown) {
            Variation::Solved
        } else {
            Variation::Given
        };
        names.insert(node.name.text.clone(), variation);
    }
    names
}

/// The name or path before the `=` of `d = 40 mm` or `AB.length = 2 m`.
fn assignment_target(code: &str) -> Option<&str> {
    let (target, value) = code.split_once('=')?;
    let target = target.trim();

    let is_comparison = value.starts_with('=');
    let is_path = target.chars().all(|c| syntax::is_word_part(c) || c == '.');
    (is_path && !is_comparison).then_some(target)
}

/// Whether a word is a keyword, in capitals or not.
fn is_keyword(word: &str) -> bool {
    word.to_lowercase().parse::<Keyword>().is_ok()
}

fn is_misspelt_keyword(word: &str) -> bool {
    diagnostic::closest(word, Keyword::iter().map(Keyword::word)).is_some()
}

/// What the report calls each value, if an entry is one `show` and nothing else.
fn labels_of_lone_show(entry: &Parsed) -> Option<Vec<String>> {
    let item = entry.items().last()?;
    let Statement::Show(all) = &item.statement else {
        return None;
    };
    if item.span.start != 0 {
        return None;
    }

    let mut labels = Vec::new();
    for shown in all {
        let expression = entry.source().slice(shown.value.span);
        labels.push(match &shown.label {
            Some(label) => label.clone(),
            None => expression.split_whitespace().join(" "),
        });
    }
    Some(labels)
}
