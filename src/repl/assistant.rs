//! Completes and colours the line that is being typed at a terminal.

use super::commands::command_names;
use super::last_answer::ANS;
use super::session::Session;
use super::{help, highlight};
use crate::completion::{self, Known, TypedIn};
use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair, longest_common_prefix};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use std::borrow::Cow;
use std::cell::Cell;
use std::time::{Duration, Instant};

/// A Tab that comes this soon after another key was pasted: a quick double tap takes twice as long.
const PASTED_WITHIN: Duration = Duration::from_millis(50);

#[derive(rustyline::Helper, rustyline::Validator)]
pub(super) struct Assistant {
    names: Vec<Known>,
    /// The earlier lines of an entry that is still open.
    earlier_lines: String,
    last_edit: Cell<Instant>,
}

impl Assistant {
    pub fn new(session: &Session, earlier_lines: &str) -> Self {
        let mut names = completion::known_names(&session.run.program);
        if session.last_answer.is_some() {
            names.push(Known {
                name: ANS.to_owned(),
                part: None,
            });
        }

        Self {
            names,
            earlier_lines: earlier_lines.to_owned(),
            last_edit: Cell::new(Instant::now()),
        }
    }
}

impl Hinter for Assistant {
    type Hint = String;

    /// There are no hints, but one is asked for after every edit, which gives that edit's time.
    fn hint(&self, _: &str, _: usize, _: &Context) -> Option<String> {
        self.last_edit.set(Instant::now());
        None
    }
}

/// As rustyline wants them: where the word before the cursor starts, and what it could be.
type Offers = (usize, Vec<Pair>);

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<Offers> {
        let is_pasted = self.last_edit.get().elapsed() < PASTED_WITHIN;
        let (start, words) = self.offers(line, cursor)?;

        // Not every terminal marks a paste, and a pasted tab is only white space.
        let typed = &line[start..cursor];
        let shared = longest_common_prefix(&words).unwrap_or_default();
        let lengthens_a_word = !typed.is_empty() && shared.len() > typed.len();
        if is_pasted && !lengthens_a_word {
            return Ok((cursor, vec![offer("\t")]));
        }
        Ok((start, words))
    }
}

impl Assistant {
    fn offers(&self, line: &str, cursor: usize) -> rustyline::Result<Offers> {
        let before = &line[..cursor];
        let offers = match before.split_once(' ') {
            None if before.starts_with(':') => complete_among(before, command_names()),
            Some((":help", _)) => complete_among(before, help::topics()),
            Some((":units", _)) => complete_among(before, ["si", "us"]),
            Some((":drop" | ":list", _)) => {
                complete_among(before, self.names.iter().map(|known| &known.name))
            }
            Some((first_word, rest)) if takes_a_path(first_word, rest) => {
                FilenameCompleter::new().complete_path(line, cursor)?
            }
            _ => self.complete_statement(before),
        };
        Ok(offers)
    }

    fn complete_statement(&self, before: &str) -> Offers {
        let entry = format!("{}{before}", self.earlier_lines);
        let found = completion::complete(&entry, &self.names, TypedIn::Prompt);

        let start_in_line = found.start.saturating_sub(self.earlier_lines.len());
        let words = found.candidates.iter().map(|found| offer(&found.word));
        (start_in_line, words.collect())
    }
}

/// Whether a file's name is being typed, after a command or in the quotes of a `use`.
fn takes_a_path(first_word: &str, rest: &str) -> bool {
    first_word.starts_with(':') || (first_word == "use" && rest.starts_with('"'))
}

/// Completes what follows the last space from a list of words.
fn complete_among(before: &str, words: impl IntoIterator<Item = impl AsRef<str>>) -> Offers {
    let start = before.rfind(' ').map_or(0, |space| space + 1);
    let typed = &before[start..];

    let matching = words
        .into_iter()
        .filter(|word| word.as_ref().starts_with(typed))
        .map(|word| offer(word.as_ref()));
    (start, matching.collect())
}

fn offer(word: &str) -> Pair {
    Pair {
        display: word.to_owned(),
        replacement: word.to_owned(),
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        highlight::paint(line).into()
    }

    /// Any edit may change the colours, and moving the cursor does not.
    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}
