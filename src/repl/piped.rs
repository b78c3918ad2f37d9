//! Reads entries from a pipe or a file, with no prompts.

use super::commands::Flow;
use super::lines::{Lines, opens_a_block};
use super::session::Session;
use crate::diagnostic::{Code, Diagnostic};
use crate::host::terminal;
use crate::limits::FILE_BYTES;
use crate::run::Status;
use crate::source;
use std::io::{self, BufRead};

/// Responds to each entry on standard input, and goes on after an error.
pub(super) fn read_entries(session: &mut Session) -> Status {
    let raw_lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
    let mut lines = raw_lines.map(decode_line).peekable();
    let mut entry = Lines::default();

    while let Some(line) = lines.next() {
        if terminal::is_reader_gone() {
            break;
        }

        if entry.is_cut_short_by(&line) {
            respond(session, &entry.take());
        }
        entry.push(&line);
        let goes_on = entry.is_unfinished()
            || (entry.may_take_a_block() && lines.peek().is_some_and(|next| opens_a_block(next)));

        if entry.text().len() > FILE_BYTES {
            let message = "this entry is larger than a file may be";
            return terminal::complain(&Diagnostic::unplaced(Code::Limit, message));
        }
        if goes_on {
            continue;
        }

        if respond(session, &entry.take()) == Flow::Quit {
            break;
        }
    }

    // An unfinished entry is reported by the parser.
    respond(session, &entry.take());
    session.status()
}

fn respond(session: &mut Session, entry: &str) -> Flow {
    // Nobody is there to answer a question, so the answer is no.
    session.respond(entry, &mut |_question| false)
}

/// Decodes a line as a file would be decoded, or else with its bad bytes replaced.
fn decode_line(bytes: Vec<u8>) -> String {
    let lossy = String::from_utf8_lossy(&bytes).into_owned();
    source::decode(bytes).map_or(lossy, |(text, _)| text)
}
