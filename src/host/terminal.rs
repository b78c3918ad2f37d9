//! Writing to standard output and standard error, and deciding whether to use colour.

use crate::diagnostic::{self, Code, Colour, Diagnostic};
use crate::run::Status;
use crate::source::Sources;
use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Set once a write to standard output has met a closed pipe.
static READER_IS_GONE: AtomicBool = AtomicBool::new(false);

/// Colour is used only on a terminal that can show it, and never under `NO_COLOR`.
pub(crate) fn colour_for(stream: &impl IsTerminal) -> Colour {
    let is_unwanted = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb_terminal = env::var_os("TERM").is_some_and(|term| term == "dumb");

    if stream.is_terminal() && !is_unwanted && !is_dumb_terminal {
        Colour::On
    } else {
        Colour::Off
    }
}

/// Whether to use colour on standard error.
pub(crate) fn error_colour() -> Colour {
    colour_for(&io::stderr())
}

/// Whether standard output is a pipe that has been closed.
pub(crate) fn is_reader_gone() -> bool {
    READER_IS_GONE.load(Ordering::Relaxed)
}

/// Writes to standard output, and reports a failure to do so. A reader that has gone away, as
/// `head` does, is no failure.
pub(crate) fn print(text: &str) -> Status {
    print_bytes(text.as_bytes())
}

/// Does as [`print()`] does, for bytes that need not be UTF-8.
pub(crate) fn print_bytes(bytes: &[u8]) -> Status {
    let Err(error) = write_and_flush(bytes) else {
        return Status::Ok;
    };

    if error.kind() == ErrorKind::BrokenPipe {
        READER_IS_GONE.store(true, Ordering::Relaxed);
        return Status::Ok;
    }

    let reason = if error.kind() == ErrorKind::StorageFull {
        "the disk is full".to_owned()
    } else {
        error.to_string()
    };
    let message = format!("cannot write to standard output: {reason}");
    complain(&Diagnostic::unplaced(Code::File, message))
}

fn write_and_flush(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(bytes)?;
    output.flush()
}

/// Writes to standard error. A failure is ignored, since there is nowhere left to report it.
pub(crate) fn print_error(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

/// Prints an error that has no place in any text, and gives the status to exit with.
pub(crate) fn complain(error: &Diagnostic) -> Status {
    let text = diagnostic::render(error, &Sources::default(), error_colour());
    print_error(&text);
    Status::Error
}
