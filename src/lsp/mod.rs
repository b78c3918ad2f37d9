//! The language server. It checks a file on its own thread and solves it on another, so a slow
//! solve holds nothing up.
//!
//! This file is the loop of messages. `workspace` holds the open files, and `requests` hands each
//! request to the file that answers it.

mod analysis;
mod diagnostics;
mod hints;
mod hover;
mod navigate;
mod outline;
mod places;
mod rename;
mod requests;
mod workspace;

use crate::run::{Run, Status};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, Exit,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{InlayHintRefreshRequest, Request as _, Shutdown};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Uri,
};
use serde_json::json;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};
use workspace::Workspace;

/// Something that the server's loop wakes for.
enum Event {
    Client(Message),
    /// A solve has finished, for the analysis of this number.
    Solved {
        analysis: u64,
        run: Box<Run>,
    },
    /// The time to wait for some solve is up.
    Deadline,
    /// The client has closed the connection.
    Closed,
}

struct Server {
    connection: Connection,
    /// Where each solve sends its result.
    events: Sender<Event>,
    workspace: Workspace,
    /// Whether the client can be told to ask for its inlay hints again.
    refreshes_hints: bool,
    is_shut_down: bool,
}

/// Serves one client over standard input and output.
pub(crate) fn run() -> Status {
    // The connection's threads are left to end with the process: one may be waiting for input.
    let (connection, _) = Connection::stdio();
    let Some(client) = initialize(&connection) else {
        return Status::Failed;
    };
    let refreshes_hints =
        client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;

    let (events, inbox) = mpsc::channel();
    forward_messages(&connection, events.clone());

    let server = Server {
        connection,
        events,
        workspace: Workspace::default(),
        refreshes_hints,
        is_shut_down: false,
    };
    server.serve(&inbox)
}

/// Makes the protocol's opening exchange, and gives what the client said of itself.
fn initialize(connection: &Connection) -> Option<serde_json::Value> {
    let (id, client) = connection.initialize_start().ok()?;
    let reply = json!({
        "capabilities": requests::capabilities(),
        "serverInfo": { "name": "torsion", "version": env!("CARGO_PKG_VERSION") },
    });
    connection.initialize_finish(id, reply).ok()?;
    Some(client)
}

/// Passes the client's messages on as events, so that the loop has one channel to wait on.
fn forward_messages(connection: &Connection, events: Sender<Event>) {
    let messages = connection.receiver.clone();
    thread::spawn(move || {
        for message in messages {
            if events.send(Event::Client(message)).is_err() {
                return;
            }
        }
        // A send fails only if the server has stopped.
        events.send(Event::Closed).ok();
    });
}

impl Server {
    fn serve(mut self, inbox: &Receiver<Event>) -> Status {
        loop {
            match self.next_event(inbox) {
                Event::Client(Message::Request(request)) => self.handle_request(request),
                Event::Client(Message::Notification(notification)) => {
                    if notification.method == Exit::METHOD {
                        break;
                    }
                    self.handle_notification(notification);
                }
                Event::Solved { analysis, run } => self.handle_solved(analysis, *run),
                Event::Client(Message::Response(_)) | Event::Deadline => {}
                Event::Closed => break,
            }
            self.send_ready();
        }

        // The protocol counts an exit with no shutdown before it as a failure.
        if self.is_shut_down {
            Status::Ok
        } else {
            Status::Failed
        }
    }

    fn next_event(&mut self, inbox: &Receiver<Event>) -> Event {
        // Changes that are already waiting are taken first, so a burst of typing is analysed once.
        if let Ok(event) = inbox.try_recv() {
            return event;
        }
        self.workspace.analyse(&self.events);

        let timeout = match self.workspace.next_deadline() {
            Some(deadline) => deadline.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        };
        match inbox.recv_timeout(timeout) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => Event::Deadline,
            Err(RecvTimeoutError::Disconnected) => Event::Closed,
        }
    }

    /// Answers a request, or holds it back if a solve that is under way would improve the answer.
    fn handle_request(&mut self, request: Request) {
        if request.method == Shutdown::METHOD {
            self.is_shut_down = true;
            self.send(Response::new_ok(request.id, ()));
            return;
        }
        self.workspace.analyse(&self.events);

        if requests::wants_values(&request)
            && let Some(uri) = requests::document_uri(&request)
            && let Some(held) = self.workspace.held_requests(&uri)
        {
            held.push(request);
        } else {
            self.send(requests::answer(&self.workspace, request));
        }
    }

    /// Follows a change to the files. A notification that cannot be read is ignored, since the
    /// protocol has no way to answer one.
    fn handle_notification(&mut self, notification: Notification) {
        let Notification { method, params } = notification;
        let outdated = match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let Ok(params) = serde_json::from_value(params) else {
                    return;
                };
                self.open(params)
            }
            DidChangeTextDocument::METHOD => {
                let Ok(params) = serde_json::from_value(params) else {
                    return;
                };
                self.change(params)
            }
            DidCloseTextDocument::METHOD => {
                let Ok(params) = serde_json::from_value(params) else {
                    return;
                };
                self.close(params)
            }
            DidChangeWatchedFiles::METHOD => self.workspace.outdate_dependents(),
            _ => return,
        };

        for request in outdated {
            let code = ErrorCode::ContentModified as i32;
            let message = "the text has changed".into();
            self.send(Response::new_err(request.id, code, message));
        }
    }

    /// Gives the held requests that this outdates, as `change` and `close` do.
    fn open(&mut self, params: DidOpenTextDocumentParams) -> Vec<Request> {
        let opened = params.text_document;
        self.workspace
            .set_text(opened.uri, opened.text, opened.version)
    }

    fn change(&mut self, mut params: DidChangeTextDocumentParams) -> Vec<Request> {
        // Each change holds the whole text, so only the last one matters.
        let Some(change) = params.content_changes.pop() else {
            return Vec::new();
        };
        let changed = params.text_document;
        self.workspace
            .set_text(changed.uri, change.text, changed.version)
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) -> Vec<Request> {
        let uri = params.text_document.uri;
        self.publish(uri.clone(), Vec::new(), None);
        self.workspace.close(&uri)
    }

    fn handle_solved(&mut self, number: u64, run: Run) {
        let Some(analysis) = self.workspace.analysis_numbered(number) else {
            return;
        };
        let is_late = analysis.pending.is_none();
        analysis.set_solved(run);

        // Hints that went out before the solve had no values in them.
        if is_late && self.refreshes_hints {
            let id = format!("refresh {number}").into();
            self.send(Request::new(id, InlayHintRefreshRequest::METHOD.into(), ()));
        }
    }

    /// Sends the diagnostics and answers that have no more need to wait for a solve.
    fn send_ready(&mut self) {
        for (uri, held) in self.workspace.take_ready() {
            let Some((document, analysis)) = self.workspace.analysed(&uri) else {
                continue;
            };

            let diagnostics = diagnostics::all(&uri, analysis);
            self.publish(uri, diagnostics, Some(document.version));
            for request in held {
                self.send(requests::answer(&self.workspace, request));
            }
        }
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
        self.send(Notification::new(PublishDiagnostics::METHOD.into(), params));
    }

    fn send(&self, message: impl Into<Message>) {
        // A client that has gone also closes the input, which ends the loop.
        self.connection.sender.send(message.into()).ok();
    }
}
