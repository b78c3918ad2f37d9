//! The loop of messages, from `initialize` to `shutdown`.

use super::client::Client;
use super::fixes::{self, Choice};
use super::transport::{refuse, send};
use super::view::View;
use super::workspace::Workspace;
use super::{Event, diagnostics, requests};
use crate::run::Run;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, Exit, Initialized, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    ApplyWorkspaceEdit, ExecuteCommand, Initialize, InlayHintRefreshRequest, RegisterCapability,
    Request as RequestKind, Shutdown,
};
use lsp_types::{
    ApplyWorkspaceEditParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, PublishDiagnosticsParams, Registration, RegistrationParams, Uri,
};
use serde::Deserialize;
use serde_json::json;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// How often an idle server reads the used files. Many clients watch no files, and the others
/// watch only those in their own folders.
const REREAD_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Server {
    client: Client,
    /// Where each solve sends its result.
    events: Sender<Event>,
    workspace: Workspace,
    requests_sent: u64,
}

#[derive(PartialEq, Eq)]
pub(super) enum Ending {
    ShutDown,
    /// The client exited, or closed the connection, without a shutdown.
    Abrupt,
}

impl Server {
    pub fn new(client: Client, events: Sender<Event>) -> Self {
        Self {
            client,
            events,
            workspace: Workspace::default(),
            requests_sent: 0,
        }
    }

    /// Handles messages until the client is done. Every solve then stops.
    pub fn serve(mut self, inbox: &Receiver<Event>) -> Ending {
        loop {
            match self.next_event(inbox) {
                Event::Client(Message::Request(request)) => {
                    if request.method == Shutdown::METHOD {
                        self.shut_down(request.id);
                        return Ending::ShutDown;
                    }
                    self.handle_request(request);
                }
                Event::Client(Message::Notification(notification)) => {
                    if notification.method == Exit::METHOD {
                        return Ending::Abrupt;
                    }
                    self.handle_notification(&notification);
                }
                Event::Solved { analysis, run } => self.handle_solved(analysis, *run),
                Event::Client(Message::Response(_)) | Event::Deadline => {}
                Event::Closed => return Ending::Abrupt,
            }
            self.send_ready();
        }
    }

    fn next_event(&mut self, inbox: &Receiver<Event>) -> Event {
        // Changes that are already waiting are taken first, so a burst of typing is analysed once.
        if let Ok(event) = inbox.try_recv() {
            return event;
        }
        self.catch_up();

        let timeout = match self.workspace.next_deadline() {
            Some(deadline) => deadline.saturating_duration_since(Instant::now()),
            None if self.workspace.uses_other_files() => REREAD_INTERVAL,
            None => Duration::MAX,
        };
        match inbox.recv_timeout(timeout) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => Event::Deadline,
            Err(RecvTimeoutError::Disconnected) => Event::Closed,
        }
    }

    /// Brings every analysis up to date with the editor and the disk. This comes before every
    /// answer, so that no edit is made from a stale copy of a file.
    fn catch_up(&mut self) {
        let outdated = self.workspace.outdate_dependents();
        self.workspace.analyse(&self.events);

        // A client asks for hints when a file changes, but does not know what the file uses.
        if outdated > 0 {
            self.refresh_hints();
        }
    }

    /// Answers the held requests first, since nothing may follow the reply to a shutdown.
    fn shut_down(&mut self, id: RequestId) {
        self.catch_up();
        for request in self.workspace.take_held_requests() {
            self.answer(request);
        }
        send(Response::new_ok(id, ()));
    }

    /// Answers a request, or holds it back if a solve that is under way would improve the answer.
    fn handle_request(&mut self, request: Request) {
        self.catch_up();

        if request.method == Initialize::METHOD {
            let reason = "`initialize` may be sent only once";
            refuse(request.id, ErrorCode::InvalidRequest, reason);
        } else if request.method == ExecuteCommand::METHOD {
            self.make_fix(request);
        } else if requests::wants_values(&request)
            && let Some(uri) = requests::document_uri(&request)
            && let Some(held) = self.workspace.held_requests(&uri)
        {
            held.push(request);
        } else {
            self.answer(request);
        }
    }

    fn answer(&self, request: Request) {
        send(requests::answer(&self.workspace, &self.client, request));
    }

    /// Sends the edit of a fix that was offered as a command.
    fn make_fix(&mut self, request: Request) {
        let Request { id, params, .. } = request;
        let choice = match Choice::deserialize(&params["arguments"][0]) {
            Ok(choice) if params["command"] == fixes::COMMAND => choice,
            Ok(_) | Err(_) => {
                refuse(id, ErrorCode::InvalidParams, "this command was not offered");
                return;
            }
        };

        let view = View::new(&self.workspace, &self.client, &choice.uri);
        let Some(edit) = view.and_then(|view| fixes::chosen_edit(&view, choice)) else {
            let reason = "the text has changed since this fix was offered";
            refuse(id, ErrorCode::RequestFailed, reason);
            return;
        };
        self.ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: None, edit });
        send(Response::new_ok(id, ()));
    }

    /// A notification that cannot be read is ignored, since the protocol has no way to answer one.
    /// A change to a watched file needs only to wake the loop, which then catches up.
    fn handle_notification(&mut self, notification: &Notification) {
        let Notification { method, params } = notification;
        match method.as_str() {
            Initialized::METHOD => self.watch_files(),
            DidOpenTextDocument::METHOD => {
                if let Ok(params) = Deserialize::deserialize(params) {
                    self.open(params);
                }
            }
            DidChangeTextDocument::METHOD => {
                if let Ok(params) = Deserialize::deserialize(params) {
                    self.change(params);
                }
            }
            DidCloseTextDocument::METHOD => {
                if let Ok(params) = Deserialize::deserialize(params) {
                    self.close(params);
                }
            }
            Cancel::METHOD => {
                if let Ok(id) = Deserialize::deserialize(&params["id"]) {
                    self.cancel(id);
                }
            }
            _ => {}
        }
    }

    fn watch_files(&mut self) {
        if !self.client.watches_files {
            return;
        }
        let registrations = vec![Registration {
            id: "used files".into(),
            method: DidChangeWatchedFiles::METHOD.into(),
            register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.tor" }] })),
        }];
        self.ask::<RegisterCapability>(RegistrationParams { registrations });
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let opened = params.text_document;
        self.forget(&opened.uri);
        self.workspace.open(opened.uri, opened.text, opened.version);
    }

    fn change(&mut self, mut params: DidChangeTextDocumentParams) {
        // Each change holds the whole text, so only the last one matters.
        let Some(change) = params.content_changes.pop() else {
            return;
        };
        let changed = params.text_document;
        self.forget(&changed.uri);
        self.workspace
            .open(changed.uri, change.text, changed.version);
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.forget(&uri);
        publish(uri, Vec::new(), None);
    }

    /// Drops a file's text, and refuses the held requests, whose positions were in that text.
    fn forget(&mut self, uri: &Uri) {
        for request in self.workspace.close(uri) {
            let reason = "the text has changed";
            refuse(request.id, ErrorCode::ContentModified, reason);
        }
    }

    /// Only a held request can be cancelled: every other has had its answer.
    fn cancel(&mut self, id: RequestId) {
        if self.workspace.take_held_request(&id).is_some() {
            refuse(id, ErrorCode::RequestCanceled, "the request was cancelled");
        }
    }

    fn handle_solved(&mut self, number: u64, run: Run) {
        let Some(analysis) = self.workspace.analysis_numbered(number) else {
            return;
        };
        let is_late = analysis.deadline.is_none();
        analysis.set_solved(run);

        // Hints that went out before the solve had no values in them.
        if is_late {
            self.refresh_hints();
        }
    }

    fn refresh_hints(&mut self) {
        if self.client.refreshes_hints {
            self.ask::<InlayHintRefreshRequest>(());
        }
    }

    /// Sends the diagnostics and answers that have no more need to wait for a solve.
    fn send_ready(&mut self) {
        let deadline = self.workspace.next_deadline();
        if deadline.is_none_or(|deadline| deadline > Instant::now()) {
            return;
        }
        self.catch_up();

        for (uri, held) in self.workspace.take_ready() {
            if let Some(view) = View::new(&self.workspace, &self.client, &uri) {
                publish(uri, diagnostics::all(&view), Some(view.document.version));
            }
            for request in held {
                self.answer(request);
            }
        }
    }

    /// Makes a request of the client. Nothing depends on its reply.
    fn ask<R: RequestKind>(&mut self, params: R::Params) {
        self.requests_sent += 1;
        let id = format!("torsion {}", self.requests_sent);
        send(Request::new(id.into(), R::METHOD.into(), params));
    }
}

fn publish(uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) {
    let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
    send(Notification::new(PublishDiagnostics::METHOD.into(), params));
}
