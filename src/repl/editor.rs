//! The line editor: completion, highlighting and history.

use super::commands::{COMMANDS, Flow};
use super::help;
use super::session::Session;
use crate::completion::{self, Known};
use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::host::terminal;
use crate::run::Status;
use crate::syntax::{self, Keyword};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};
use std::borrow::Cow;

const HISTORY_ENTRIES: usize = 2000;

#[derive(Default, rustyline::Helper, rustyline::Hinter, rustyline::Validator)]
struct Assistant {
    names: Vec<Known>,
    /// The earlier lines of an entry that is still open.
    open: String,
}

pub(super) fn converse(session: &mut Session) -> Status {
    match read_entries(session) {
        Ok(()) => Status::Ok,
        Err(error) => terminal::complain(&Diagnostic::unplaced(
            Code::File,
            format!("cannot read from the terminal: {error}"),
        )),
    }
}

fn read_entries(session: &mut Session) -> rustyline::Result<()> {
    let colour = if terminal::colour_for(&std::io::stdout()) == Colour::On {
        ColorMode::Enabled
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(HISTORY_ENTRIES)?
        .build();
    let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config)?;
    // History is a convenience, so a data folder that cannot be used is no error.
    let history = dirs::data_dir()
        .map(|folder| folder.join("torsion"))
        .filter(|folder| std::fs::create_dir_all(folder).is_ok())
        .map(|folder| folder.join("history"));
    history
        .iter()
        .for_each(|path| _ = editor.load_history(path));
    terminal::print(&format!(
        "torsion {}. `:help` explains; Ctrl-D leaves.\n",
        env!("CARGO_PKG_VERSION")
    ));
    let mut entry = String::new();
    loop {
        editor.set_helper(Some(Assistant {
            names: completion::known_names(&session.run.program),
            open: entry.clone(),
        }));
        match editor.readline(if entry.is_empty() { "> " } else { ". " }) {
            Ok(line) => entry += &(line + "\n"),
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => {
                session.enter(&entry);
                return Ok(());
            }
            Err(error) => return Err(error),
        }
        if entry.trim_start().starts_with(':') || syntax::unfinished(&entry).is_none() {
            let entry = std::mem::take(&mut entry);
            editor.add_history_entry(entry.trim())?;
            history
                .iter()
                .for_each(|path| _ = editor.append_history(path));
            let mut confirm = |question: &str| {
                editor
                    .readline(&format!("{question} [y/N] "))
                    .is_ok_and(|answer| {
                        ["y", "yes"].contains(&answer.trim().to_lowercase().as_str())
                    })
            };
            if session.respond(&entry, &mut confirm) == Flow::Quit {
                return Ok(());
            }
        }
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let pair = |word: &str| Pair {
            display: word.to_owned(),
            replacement: word.to_owned(),
        };
        let among = |words: &mut dyn Iterator<Item = &str>| {
            let start = before.rfind(' ').map_or(0, |space| space + 1);
            Ok((
                start,
                words
                    .filter(|word| word.starts_with(&before[start..]))
                    .map(pair)
                    .collect(),
            ))
        };
        match before.split_once(' ') {
            None if before.starts_with(':') => {
                among(&mut COMMANDS.iter().map(|command| command.0).chain([":reload"]))
            }
            Some((":help", _)) => among(&mut help::topics().map(|topic| -> &str { topic })),
            Some((":units", _)) => among(&mut ["si", "us"].into_iter()),
            Some((":drop" | ":list", _)) => {
                among(&mut self.names.iter().map(|(name, _)| name.as_str()))
            }
            Some((command, rest))
                if command.starts_with(':') || (command == "use" && rest.starts_with('"')) =>
            {
                FilenameCompleter::new().complete_path(line, cursor)
            }
            _ => {
                let (start, candidates) =
                    completion::complete(&format!("{}{before}", self.open), &self.names, true);
                Ok((
                    start.saturating_sub(self.open.len()),
                    candidates
                        .iter()
                        .map(|candidate| pair(&candidate.word))
                        .collect(),
                ))
            }
        }
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        const KEYWORD: &str = "1;34";
        const QUANTITY: &str = "36";
        let (mut painted, mut rest) = (String::new(), line);
        let (mut starts_statement, mut in_quantity) = (true, false);
        while let Some(first) = rest.chars().next() {
            let word = syntax::leading_word(rest);
            let is_property = rest[word.len()..].trim_start().starts_with('=');
            let (length, style) = match first {
                '#' => (rest.find('\n').unwrap_or(rest.len()), "2"),
                '"' => (rest[1..].find('"').map_or(rest.len(), |end| end + 2), "32"),
                ':' if painted.is_empty() => (1 + syntax::leading_word(&rest[1..]).len(), KEYWORD),
                _ if word.is_empty() => (first.len_utf8(), ""),
                _ if first.is_ascii_digit()
                    || (in_quantity && crate::units::lookup(word).is_some()) =>
                {
                    (word.len(), QUANTITY)
                }
                _ if syntax::RESERVED.contains(&word)
                    || (starts_statement && !is_property && word.parse::<Keyword>().is_ok()) =>
                {
                    (word.len(), KEYWORD)
                }
                _ => (word.len(), ""),
            };
            let (token, after) = rest.split_at(length);
            painted += &if style.is_empty() {
                token.to_owned()
            } else {
                format!("\x1b[{style}m{token}\x1b[0m")
            };
            starts_statement =
                matches!(first, '{' | ',' | '\n') || (starts_statement && first == ' ');
            in_quantity = style == QUANTITY
                || matches!(first, '>' | ']')
                || (in_quantity && matches!(first, ' ' | '*' | '/' | '.' | '·'));
            rest = after;
        }
        painted.into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}
