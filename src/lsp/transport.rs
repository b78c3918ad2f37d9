//! Reads the client's messages from standard input, and writes the server's to standard output.

use super::{Event, uris};
use crate::host::terminal;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use std::io;
use std::sync::mpsc::Sender;
use std::thread;

/// Passes the client's messages on as events, so that the loop has one channel to wait on.
/// The thread is left to end with the process, since it may be waiting for input.
pub(super) fn listen(events: Sender<Event>) {
    thread::spawn(move || {
        // A send fails only if the server has stopped.
        while let Some(message) = receive() {
            if events.send(Event::Client(message)).is_err() {
                return;
            }
        }
        events.send(Event::Closed).ok();
    });
}

/// The next message. One that cannot be read ends the input: it may have held a change to a file,
/// without which every later edit would be misplaced.
fn receive() -> Option<Message> {
    let mut message = match Message::read(&mut io::stdin().lock()) {
        Ok(message) => message?,
        Err(error) => {
            terminal::print_error(&format!("cannot read the editor's message: {error}\n"));
            return None;
        }
    };

    if let Some(content) = content_of(&mut message) {
        uris::wrap_all(content);
    }
    Some(message)
}

pub(super) fn send(message: impl Into<Message>) {
    let mut message = message.into();
    if let Some(content) = content_of(&mut message) {
        uris::unwrap_all(content);
    }

    // A client that has gone also closes the input, which ends the loop.
    message.write(&mut io::stdout().lock()).ok();
}

/// Answers a request with an error.
pub(super) fn refuse(id: RequestId, code: ErrorCode, reason: &str) {
    send(Response::new_err(id, code as i32, reason.to_owned()));
}

/// A message's parameters or its result.
fn content_of(message: &mut Message) -> Option<&mut serde_json::Value> {
    match message {
        Message::Request(Request { params, .. })
        | Message::Notification(Notification { params, .. }) => Some(params),
        Message::Response(response) => response.response_result.as_mut().ok(),
    }
}
