//! The language server. It checks on its own thread, and solves on others, so a slow solve holds nothing up.

mod document;
mod faults;
mod navigate;
mod places;
mod requests;

use crate::run::{Run, Status};
use document::{Document, Workspace};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::{PublishDiagnosticsParams, Uri};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// How long a solve is waited for, before what the checker alone knows is given out.
const PATIENCE: Duration = Duration::from_millis(200);

enum Event {
    Client(Message),
    /// With the number of the analysis that asked for it.
    Solved(u64, Box<Run>),
    Closed,
}

struct Server {
    connection: Connection,
    events: Sender<Event>,
    workspace: Workspace,
    refreshes_hints: bool,
    is_shut_down: bool,
}

pub(crate) fn run() -> Status {
    // The connection's threads are left to end with the process: one may be waiting on standard input.
    let (connection, _) = Connection::stdio();
    let Ok((id, client)) = connection.initialize_start() else {
        return Status::Failed;
    };
    let server = serde_json::json!({ "name": "torsion", "version": env!("CARGO_PKG_VERSION") });
    let about =
        serde_json::json!({ "capabilities": requests::capabilities(), "serverInfo": server });
    if connection.initialize_finish(id, about).is_err() {
        return Status::Failed;
    }
    let (events, inbox) = mpsc::channel();
    let (messages, forward) = (connection.receiver.clone(), events.clone());
    std::thread::spawn(move || {
        messages
            .into_iter()
            .map(Event::Client)
            .chain([Event::Closed])
            .try_for_each(|event| forward.send(event).ok())
    });
    let refreshes_hints =
        client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
    Server {
        connection,
        events,
        workspace: Workspace::default(),
        refreshes_hints,
        is_shut_down: false,
    }
    .serve(&inbox)
}

impl Server {
    fn serve(mut self, inbox: &Receiver<Event>) -> Status {
        loop {
            // Changes that are already waiting are taken first, so a burst of typing is analysed once.
            let event = inbox.try_recv().or_else(|_| {
                self.workspace.analyse(&self.events);
                let deadline = self
                    .workspace
                    .documents()
                    .filter_map(Document::deadline)
                    .min();
                inbox.recv_timeout(deadline.map_or(Duration::MAX, |deadline| {
                    deadline.saturating_duration_since(Instant::now())
                }))
            });
            match event {
                Ok(Event::Client(Message::Request(request))) => self.asked(request),
                Ok(Event::Client(Message::Notification(notice)))
                    if notice.method != told::Exit::METHOD =>
                {
                    self.told(notice)
                }
                Ok(Event::Client(Message::Response(_))) | Err(RecvTimeoutError::Timeout) => {}
                Ok(Event::Solved(number, run)) => {
                    if self.workspace.adopt(number, *run) && self.refreshes_hints {
                        self.send(Request::new(
                            format!("refresh {number}").into(),
                            "workspace/inlayHint/refresh".into(),
                            (),
                        ));
                    }
                }
                _ => {
                    return if self.is_shut_down {
                        Status::Ok
                    } else {
                        Status::Failed
                    };
                }
            }
            self.release();
        }
    }

    fn send(&self, message: impl Into<Message>) {
        // A client that has gone also closes the input, which ends the loop.
        let _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) {
        self.send(Notification::new(
            told::PublishDiagnostics::METHOD.into(),
            PublishDiagnosticsParams {
                uri,
                diagnostics,
                version,
            },
        ));
    }

    /// Gives out the diagnostics and answers that no longer wait for a solve.
    fn release(&mut self) {
        for (uri, waiting) in self.workspace.take_ready() {
            let Some((document, analysis)) = self.workspace.analysed(&uri) else {
                continue;
            };
            self.publish(
                uri.clone(),
                faults::diagnostics(&uri, analysis),
                Some(document.version),
            );
            waiting
                .into_iter()
                .for_each(|request| self.send(requests::answer(&self.workspace, request)));
        }
    }

    fn asked(&mut self, request: Request) {
        if request.method == "shutdown" {
            self.is_shut_down = true;
            return self.send(Response::new_ok(request.id, ()));
        }
        self.workspace.analyse(&self.events);
        let uri = request.params["textDocument"]["uri"]
            .as_str()
            .and_then(|uri| uri.parse().ok());
        match uri
            .and_then(|uri| self.workspace.waiting_room(&uri))
            .filter(|_| requests::wants_values(&request))
        {
            Some(waiting) => waiting.push(request),
            None => self.send(requests::answer(&self.workspace, request)),
        }
    }

    fn told(&mut self, notice: Notification) {
        fn read<N: told::Notification>(notice: &Notification) -> Option<N::Params> {
            (notice.method == N::METHOD)
                .then(|| serde_json::from_value(notice.params.clone()).ok())?
        }
        let outdated = if let Some(opened) =
            read::<told::DidOpenTextDocument>(&notice).map(|params| params.text_document)
        {
            self.workspace
                .set(opened.uri, Some((opened.text, opened.version)))
        } else if let Some(mut changed) = read::<told::DidChangeTextDocument>(&notice) {
            let Some(change) = changed.content_changes.pop() else {
                return;
            };
            self.workspace.set(
                changed.text_document.uri,
                Some((change.text, changed.text_document.version)),
            )
        } else if let Some(closed) =
            read::<told::DidCloseTextDocument>(&notice).map(|params| params.text_document.uri)
        {
            self.publish(closed.clone(), Vec::new(), None);
            self.workspace.set(closed, None)
        } else if notice.method == told::DidChangeWatchedFiles::METHOD {
            self.workspace.outdate_users()
        } else {
            return;
        };
        outdated.into_iter().for_each(|request| {
            self.send(Response::new_err(
                request.id,
                ErrorCode::ContentModified as i32,
                "the text has changed".into(),
            ))
        });
    }
}
