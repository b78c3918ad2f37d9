//! What is known of one version of a file: at once from the checker, and later from a solve.

use super::Event;
use super::workspace::{Document, Unsaved};
use crate::completion::{self, Known};
use crate::load::Role;
use crate::parallel::STACK_BYTES;
use crate::run::Run;
use crate::source::{Source, Span};
use crate::syntax::{File, Item};
use lsp_server::Request;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

/// How long a solve is waited for, before what the checker alone knows is given out.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Analysis {
    /// Tells its solve from those of other files and other versions.
    pub number: u64,
    pub checked: Run,
    /// The syntax trees of the file and of those that it uses.
    pub files: Vec<(File, Role)>,
    pub solved: Option<Run>,
    /// Absent once the client has been sent all that is known.
    pub pending: Option<Pending>,
    /// Set to tell the solve to stop.
    is_abandoned: Arc<AtomicBool>,
}

/// Findings that are still to be sent to the client.
pub(super) struct Pending {
    /// When they go out, whether or not the solve has finished.
    pub deadline: Instant,
    /// The requests that are answered at that time.
    pub requests: Vec<Request>,
}

impl Analysis {
    /// Checks a document, and starts a thread that solves it and sends the result to `events`.
    pub fn start(
        number: u64,
        document: &Document,
        files: &Unsaved,
        events: &Sender<Event>,
    ) -> Self {
        let is_abandoned = spawn_solve(number, document, files.clone(), events.clone());
        let (checked, trees) = Run::checked(files.request(&document.path, &document.text));

        Self {
            number,
            checked,
            files: trees,
            solved: None,
            pending: Some(Pending {
                deadline: Instant::now() + PATIENCE,
                requests: Vec::new(),
            }),
            is_abandoned,
        }
    }

    /// Takes the result of the solve, which is then due to be sent at once.
    pub fn set_solved(&mut self, run: Run) {
        self.solved = Some(run);

        let requests = self.take_requests();
        self.pending = Some(Pending {
            deadline: Instant::now(),
            requests,
        });
    }

    /// Stops the solve, and gives the requests that were held for it.
    pub fn abandon(mut self) -> Vec<Request> {
        self.is_abandoned.store(true, Ordering::Relaxed);
        self.take_requests()
    }

    fn take_requests(&mut self) -> Vec<Request> {
        match self.pending.take() {
            Some(pending) => pending.requests,
            None => Vec::new(),
        }
    }

    /// The solved run, or else the checked one.
    pub fn run(&self) -> &Run {
        self.solved.as_ref().unwrap_or(&self.checked)
    }

    /// The text of the file itself.
    pub fn source(&self) -> &Source {
        self.checked.sources.holding(Span::default())
    }

    /// The top-level statements of the file itself.
    pub fn items(&self) -> &[Item] {
        match self.files.iter().find(|(_, role)| *role == Role::Main) {
            Some((file, _)) => &file.items,
            None => &[],
        }
    }

    pub fn known_names(&self) -> Vec<Known> {
        completion::known_names(&self.checked.program)
    }

    pub fn uses_other_files(&self) -> bool {
        !self.checked.used_paths.is_empty()
    }
}

/// Solves a document on a new thread, and gives the flag that stops it.
fn spawn_solve(
    number: u64,
    document: &Document,
    files: Unsaved,
    events: Sender<Event>,
) -> Arc<AtomicBool> {
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let stop = Arc::clone(&is_abandoned);
    let path = document.path.clone();
    let text = Arc::clone(&document.text);

    // Solving consumes a checked run, so the thread checks a copy of its own.
    let solve = move || {
        let (checked, _) = Run::checked(files.request(&path, &text));
        let solved = Event::Solved {
            analysis: number,
            run: Box::new(checked.solved(&stop)),
        };
        // This fails only if the server has stopped.
        events.send(solved).ok();
    };

    // With no thread to be had, the checker's findings still go out.
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    builder.spawn(solve).ok();
    is_abandoned
}
