//! Reads entries from a terminal, with completion, highlighting and history.

use super::commands::{Flow, command_names, is_command};
use super::session::Session;
use super::{help, highlight};
use crate::completion::{self, Known, TypedIn};
use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::host::terminal;
use crate::run::Status;
use crate::syntax;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::path::PathBuf;
use std::{fs, io};

const HISTORY_ENTRIES: usize = 2000;

type LineEditor = Editor<Assistant, FileHistory>;

/// Completes and colours the line that is being typed.
#[derive(Default, rustyline::Helper, rustyline::Hinter, rustyline::Validator)]
struct Assistant {
    names: Vec<Known>,
    /// The earlier lines of an entry that is still open.
    earlier_lines: String,
}

/// Responds to entries until the user leaves.
pub(super) fn converse(session: &mut Session) -> Status {
    if let Err(error) = read_entries(session) {
        let message = format!("cannot read from the terminal: {error}");
        return terminal::complain(&Diagnostic::unplaced(Code::File, message));
    }
    Status::Ok
}

fn read_entries(session: &mut Session) -> rustyline::Result<()> {
    let mut editor = line_editor()?;

    // History is a convenience, so a file that cannot be read or written is no error.
    let history = history_path();
    if let Some(path) = &history {
        editor.load_history(path).ok();
    }

    let version = env!("CARGO_PKG_VERSION");
    terminal::print(&format!(
        "torsion {version}. `:help` explains; Ctrl-D leaves.\n"
    ));

    let mut entry = String::new();
    loop {
        editor.set_helper(Some(Assistant {
            names: completion::known_names(&session.run.program),
            earlier_lines: entry.clone(),
        }));

        let prompt = if entry.is_empty() { "> " } else { ". " };
        match editor.readline(prompt) {
            Ok(line) => entry += &(line + "\n"),
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => {
                // An unfinished entry is reported by the parser.
                session.enter(&entry);
                return Ok(());
            }
            Err(error) => return Err(error),
        }
        if !is_command(&entry) && syntax::unfinished(&entry).is_some() {
            continue;
        }

        editor.add_history_entry(entry.trim())?;
        if let Some(path) = &history {
            editor.append_history(path).ok();
        }

        let flow = session.respond(&entry, &mut |question| confirm(&mut editor, question));
        if flow == Flow::Quit {
            return Ok(());
        }
        entry.clear();
    }
}

fn line_editor() -> rustyline::Result<LineEditor> {
    let colour = match terminal::colour_for(&io::stdout()) {
        Colour::On => ColorMode::Enabled,
        Colour::Off => ColorMode::Disabled,
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(HISTORY_ENTRIES)?
        .build();
    Editor::with_config(config)
}

/// Where the history is kept, if its folder exists or can be made.
fn history_path() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("torsion");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Asks a question. Anything but a yes is a no.
fn confirm(editor: &mut LineEditor, question: &str) -> bool {
    let Ok(answer) = editor.readline(&format!("{question} [y/N] ")) else {
        return false;
    };
    matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
}

/// As rustyline wants them: where the word before the cursor starts, and what it could be.
type Offers = (usize, Vec<Pair>);

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<Offers> {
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
}

impl Assistant {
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
