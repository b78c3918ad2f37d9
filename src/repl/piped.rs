//! Reads entries from a pipe or a file, with no prompts.

use super::commands::{Flow, is_command};
use super::session::Session;
use crate::diagnostic::{Code, Diagnostic};
use crate::host::terminal;
use crate::limits::FILE_BYTES;
use crate::run::Status;
use crate::source;
use crate::syntax::{self, Keyword, Unfinished};
use std::io::{self, BufRead};

/// Responds to each entry on standard input, and goes on after an error.
pub(super) fn read_entries(session: &mut Session) -> Status {
    let raw_lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
    let mut lines = raw_lines.map(decode_line).peekable();
    let mut entry = String::new();
    let mut unfinished = None;

    while let Some(line) = lines.next() {
        if terminal::is_reader_gone() {
            break;
        }

        // A command cuts short an entry that was left open.
        if unfinished.is_some() && is_command(&line) {
            session.enter(&entry);
            entry.clear();
        }
        entry += &line;
        entry.push('\n');

        // Only a `}` can close a block, so a long one is not scanned again at every line.
        if is_command(&entry) {
            unfinished = None;
        } else if unfinished != Some(Unfinished::Block) || line.contains('}') {
            unfinished = syntax::unfinished(&entry);
        }
        let goes_on = unfinished.is_some()
            || (may_take_a_block(&entry) && lines.peek().is_some_and(|next| opens_a_block(next)));

        if entry.len() > FILE_BYTES {
            let message = "this entry is larger than a file may be";
            return terminal::complain(&Diagnostic::unplaced(Code::Limit, message));
        }
        if goes_on {
            continue;
        }

        // Nobody is there to answer a question, so the answer is no.
        let flow = session.respond(&entry, &mut |_question| false);
        entry.clear();
        if flow == Flow::Quit {
            break;
        }
    }

    // An unfinished entry is reported by the parser.
    session.enter(&entry);
    session.status()
}

/// Decodes a line as a file would be decoded, or else with its bad bytes replaced.
fn decode_line(bytes: Vec<u8>) -> String {
    let lossy = String::from_utf8_lossy(&bytes).into_owned();
    source::decode(bytes).map_or(lossy, |(text, _)| text)
}

/// Whether an entry is a statement that takes a block, and has none yet.
fn may_take_a_block(entry: &str) -> bool {
    let keyword = syntax::leading_word(entry.trim_start()).parse();
    keyword.is_ok_and(Keyword::takes_a_block) && !entry.contains('{')
}

fn opens_a_block(line: &str) -> bool {
    line.trim_start().starts_with('{')
}
