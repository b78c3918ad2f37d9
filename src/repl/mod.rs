//! The interactive prompt. Its whole state is the text of a file, which each entry edits.

mod commands;
mod edit;
mod editor;
mod help;
mod session;

use crate::diagnostic::{Code, Diagnostic};
use crate::host::terminal;
use crate::run::Status;
use crate::syntax::{self, Unfinished};
use commands::Flow;
use session::Session;
use std::io::{BufRead, IsTerminal};
use std::path::Path;

pub(crate) fn run(file: Option<&Path>) -> Status {
    let mut session = Session::default();
    if let Some(file) = file {
        session.load(file);
    }
    if std::io::stdin().is_terminal() {
        editor::converse(&mut session)
    } else {
        read_piped(&mut session)
    }
}

/// Reads entries with no prompts, and goes on after an error.
fn read_piped(session: &mut Session) -> Status {
    let decoded = |line: std::io::Result<Vec<u8>>| {
        let bytes = line.ok()?;
        let lossy = String::from_utf8_lossy(&bytes).into_owned();
        Some(crate::source::decode(bytes).map_or(lossy, |(text, _)| text))
    };
    let mut lines = std::io::stdin()
        .lock()
        .split(b'\n')
        .map_while(decoded)
        .peekable();
    let (mut entry, mut unfinished) = (String::new(), None);
    while let Some(line) = lines.next().filter(|_| !terminal::is_reader_gone()) {
        if unfinished.is_some() && line.trim_start().starts_with(':') {
            session.enter(&std::mem::take(&mut entry));
        }
        entry += &line;
        entry.push('\n');
        if entry.trim_start().starts_with(':') {
            unfinished = None;
        } else if unfinished != Some(Unfinished::Block) || line.contains('}') {
            unfinished = syntax::unfinished(&entry);
        }
        let may_take_a_block = syntax::leading_word(entry.trim_start())
            .parse()
            .is_ok_and(syntax::Keyword::takes_a_block)
            && !entry.contains('{');
        let goes_on = unfinished.is_some()
            || (may_take_a_block
                && lines
                    .peek()
                    .is_some_and(|next| next.trim_start().starts_with('{')));
        if entry.len() > crate::limits::FILE_BYTES {
            return terminal::complain(&Diagnostic::unplaced(
                Code::Limit,
                "this entry is larger than a file may be",
            ));
        }
        if !goes_on && session.respond(&std::mem::take(&mut entry), &mut |_| false) == Flow::Quit {
            break;
        }
    }
    // An unfinished entry is reported by the parser.
    session.enter(&entry);
    session.status()
}
