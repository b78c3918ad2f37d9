//! The language server. It checks a file on its own thread and solves it on another, so a slow
//! solve holds nothing up.
//!
//! This file is the server's life, from `initialize` to `exit`. `server` handles the messages in
//! between, `workspace` holds the open files, and `requests` hands each request to the file that
//! answers it.

mod analysis;
mod client;
mod diagnostics;
mod fixes;
mod hints;
mod hover;
mod navigate;
mod outline;
mod places;
mod rename;
mod requests;
mod server;
mod transport;
mod uris;
mod view;
mod workspace;

use crate::run::{Run, Status};
use client::Client;
use lsp_server::{ErrorCode, Message, Request, Response};
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Initialize, Request as _};
use serde_json::json;
use server::{Ending, Server};
use std::sync::mpsc::{self, Receiver};

/// Something that the server's loop wakes for.
enum Event {
    Client(Message),
    /// A solve has finished, for the analysis of this number.
    Solved {
        analysis: u64,
        run: Box<Run>,
    },
    /// It is time to stop waiting for some solve, or to look at the used files again.
    Deadline,
    /// The client has closed the connection.
    Closed,
}

/// Serves one client over standard input and output. The protocol counts an exit with no shutdown
/// before it as a failure.
pub(crate) fn run() -> Status {
    let (events, inbox) = mpsc::channel();
    transport::listen(events.clone());

    let Some(client) = initialize(&inbox) else {
        return Status::Failed;
    };
    if Server::new(client, events).serve(&inbox) == Ending::Abrupt {
        return Status::Failed;
    }

    while let Some(request) = next_request(&inbox) {
        let reason = "the server has been shut down";
        transport::refuse(request.id, ErrorCode::InvalidRequest, reason);
    }
    Status::Ok
}

/// Makes the protocol's opening exchange, and gives what the client said of itself.
fn initialize(inbox: &Receiver<Event>) -> Option<Client> {
    let mut request = next_request(inbox)?;
    while request.method != Initialize::METHOD {
        let reason = "the first request must be `initialize`";
        transport::refuse(request.id, ErrorCode::ServerNotInitialized, reason);
        request = next_request(inbox)?;
    }

    let client = Client::new(&request.params["capabilities"]);
    let reply = json!({
        "capabilities": requests::capabilities(&client),
        "serverInfo": { "name": "torsion", "version": env!("CARGO_PKG_VERSION") },
    });
    transport::send(Response::new_ok(request.id, reply));
    Some(client)
}

/// The next request, unless the client exits first. Everything else is dropped.
fn next_request(inbox: &Receiver<Event>) -> Option<Request> {
    loop {
        match inbox.recv().ok()? {
            Event::Client(Message::Request(request)) => return Some(request),
            Event::Client(Message::Notification(notification)) => {
                if notification.method == Exit::METHOD {
                    return None;
                }
            }
            Event::Closed => return None,
            Event::Client(Message::Response(_)) | Event::Solved { .. } | Event::Deadline => {}
        }
    }
}
