//! The standard streams.

use crate::diagnostic::{self, Code, Colour, Diagnostic};
use crate::run::Status;
use crate::source::Sources;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(crate) fn colour_for(stream: &impl IsTerminal) -> Colour {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !is_refused {
        Colour::On
    } else {
        Colour::Off
    }
}

pub(crate) fn error_colour() -> Colour {
    colour_for(&io::stderr())
}

static READER_IS_GONE: AtomicBool = AtomicBool::new(false);

/// Whether standard output is a pipe that has been closed.
pub(crate) fn is_reader_gone() -> bool {
    READER_IS_GONE.load(Ordering::Relaxed)
}

/// Writes to standard output. A reader that has gone away is no fault.
pub(crate) fn print(text: &str) -> Status {
    let mut output = io::stdout().lock();
    match output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
    {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            READER_IS_GONE.store(true, Ordering::Relaxed);
            Status::Ok
        }
        Err(error) => {
            let reason = if error.kind() == ErrorKind::StorageFull {
                "the disk is full".to_owned()
            } else {
                error.to_string()
            };
            complain(&Diagnostic::unplaced(
                Code::File,
                format!("cannot write to standard output: {reason}"),
            ))
        }
        Ok(()) => Status::Ok,
    }
}

/// Writes to standard error, where a failure leaves nobody to tell.
pub(crate) fn print_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Prints an error that has no place in any text.
pub(crate) fn complain(error: &Diagnostic) -> Status {
    print_error(&diagnostic::render(
        error,
        &Sources::default(),
        error_colour(),
    ));
    Status::Error
}
