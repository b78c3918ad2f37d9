//! Decides what an entry is (statements, an assignment or an expression), and carries it out.

use super::draft::Placed;
use super::parsed::Parsed;
use super::session::{NewUnknownNames, SESSION_NAME, Session, State, errors, is_broken};
use crate::catalog::Part;
use crate::diagnostic::{self, Code, Diagnostic, printable};
use crate::host::terminal;
use crate::run::Run;
use crate::source::{Sources, Span};
use crate::syntax::{self, Keyword, Statement};
use itertools::Itertools;
use strum::IntoEnumIterator;

/// What diagnostics call the text that was just typed.
const ENTRY_NAME: &str = "<entry>";

/// First guesses at how to write a support. The parser's error for them gives the right form.
const GUESSES_AT_SUPPORT: [&str; 2] = ["fix", "fixed"];

/// Commands that are often typed without their colon.
const GUESSES_AT_COMMANDS: [&str; 3] = ["help", "quit", "exit"];

impl Session {
    /// Carries out any entry but a command.
    pub fn enter(&mut self, entry: &str) {
        let entry = entry.trim();
        if entry.is_empty() {
            return;
        }

        let mut sources = Sources::default();
        let source = sources.add(ENTRY_NAME, entry.to_owned());
        let code = source.text();
        let first_word = syntax::leading_word(code);
        let is_declared = self.declares(first_word);

        if let Some(target) = assignment_target(code) {
            if target.contains('.') {
                self.set_property(code);
            } else if !is_declared && Part::Shaft.property(target).is_some() {
                self.enter_statements(entry);
            } else {
                self.enter_statements(&format!("let {entry}"));
            }
            return;
        }

        // A name of the user's may be spelt like a keyword, and then it may start an expression.
        let parse_expression = || syntax::bare_value(source, Span::new(0..code.len()));
        let is_statement = if is_declared {
            is_keyword(first_word) && parse_expression().is_err()
        } else {
            is_keyword(first_word) || GUESSES_AT_SUPPORT.contains(&first_word)
        };
        if is_statement || code.starts_with('#') {
            self.enter_statements(entry);
            return;
        }

        if !is_declared && GUESSES_AT_COMMANDS.contains(&code) {
            terminal::print("Commands start with a colon: `:help`, `:quit`.\n");
            return;
        }

        match parse_expression() {
            Ok(_) => self.ask(code),
            Err(_) if !is_declared && is_misspelt_keyword(first_word) => {
                self.enter_statements(entry);
            }
            Err(error) => self.report([&*error], &sources),
        }
    }

    /// Whether the design has a value of this name.
    fn declares(&self, name: &str) -> bool {
        let mut nodes = self.run.program.nodes.iter();
        nodes.any(|node| node.is_named_value() && node.name.text == name)
    }

    /// Carries out `AB.length = 2 m`.
    fn set_property(&mut self, entry: &str) {
        let (part, assignment) = entry.split_once('.').unwrap_or_default();

        let mut state = self.state.clone();
        if state.draft.set_property(part, assignment) {
            self.adopt(state, SESSION_NAME);
        } else {
            let message = format!("there is no part named `{part}` that has properties");
            self.complain(&Diagnostic::unplaced(Code::UnknownName, message));
        }
    }

    /// Puts statements into the design, and prints what they replace, give and move.
    pub fn enter_statements(&mut self, text: &str) {
        let mut sources = Sources::default();
        let mut syntax_errors = Vec::new();
        syntax::parse(sources.add(ENTRY_NAME, text.to_owned()), &mut syntax_errors);
        if !syntax_errors.is_empty() {
            self.report(&diagnostic::tidy(syntax_errors), &sources);
            return;
        }

        let entry = Parsed::new(text);
        let mut state = self.state.clone();
        let placements = state.draft.apply(&entry);

        // Choosing the block to work on is no change to solve or to undo.
        if placements.is_empty() && state.draft.text == self.state.draft.text {
            self.state = state;
            return;
        }

        // A `show` asks for a result, so it cannot wait.
        if let Some(run) = unanswered_show(&entry, &state) {
            self.report(errors(&run), &run.sources);
            return;
        }

        // A replacement must not take away a name that the rest of the design uses.
        let unknown_names = if placements.iter().any(|placed| placed.replaced.is_some()) {
            NewUnknownNames::Refused
        } else {
            NewUnknownNames::MayWait
        };
        let Some(changes) = self.try_adopt(state, SESSION_NAME, unknown_names) else {
            return;
        };

        let mut reply = describe_replacements(&placements);
        for item in entry.items() {
            reply += &self.echo(item, &entry);
        }
        reply += &changes;
        terminal::print(&reply);
    }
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

/// If an entry is a lone `show` whose value cannot be worked out, the run that says why.
fn unanswered_show(entry: &Parsed, state: &State) -> Option<Run> {
    let item = entry.items().last()?;
    let Statement::Show(shown) = &item.statement else {
        return None;
    };
    if item.span.start != 0 {
        return None;
    }

    let expression = entry.source().slice(shown.value.span);
    let label = match &shown.label {
        Some(label) => label.clone(),
        None => expression.split_whitespace().join(" "),
    };

    let run = state.solve();
    let mut shows = run.program.shows.iter().zip(&run.outcome.shown);
    let (_, value) = shows.rfind(|(show, _)| show.label == label)?;
    is_broken(value).then_some(run)
}

/// A line for each statement that was replaced inside a block.
fn describe_replacements(placements: &[Placed]) -> String {
    let mut text = String::new();
    for placed in placements {
        if let (Some(old), Some(block)) = (&placed.replaced, &placed.within) {
            text += &format!("  replaces `{}` in {block}\n", printable(old));
        }
    }
    text
}
