//! The interactive prompt. Its whole state is the text of a file, which each entry edits.
//!
//! Entries are read by `editor` from a terminal, or by `piped`. One that starts with a colon goes
//! to `commands`, and any other to `entry`. Both change a copy of the `draft`, which the `session`
//! solves and then adopts or refuses. `losses` says what a change takes away, and `quoting` shows
//! errors against what was `typed`.

mod answers;
mod assistant;
mod cancel;
mod commands;
mod draft;
mod editor;
mod entry;
mod help;
mod highlight;
mod last_answer;
mod lines;
mod losses;
mod parsed;
mod piped;
mod quoting;
mod session;
mod storage;
mod typed;

use crate::run::Status;
use session::Session;
use std::io::{self, IsTerminal};
use std::path::Path;

/// Runs the prompt, starting from a file if one is given.
pub(crate) fn run(file: Option<&Path>) -> Status {
    let mut session = Session::default();
    let is_at_terminal = io::stdin().is_terminal();
    if is_at_terminal {
        session.ctrl_c.catch();
    }

    if let Some(file) = file
        && session.load(file).is_err()
    {
        cancel::say_cancelled();
    }

    if is_at_terminal {
        editor::converse(&mut session)
    } else {
        piped::read_entries(&mut session)
    }
}
