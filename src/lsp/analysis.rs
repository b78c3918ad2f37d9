//! What is known of one version of a file: at once from the checker, and later from a solve.

use super::Event;
use super::workspace::{Document, Unsaved};
use crate::completion::{self, Known};
use crate::load::{MATERIALS_NAME, Role};
use crate::parallel::STACK_BYTES;
use crate::run::Run;
use crate::source::{Source, Span};
use crate::syntax::{File, Item};
use std::collections::BTreeMap;
use std::path::PathBuf;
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
    /// When the findings go out, whether or not the solve has finished. Absent once the client has
    /// been sent all that is known.
    pub deadline: Option<Instant>,
    /// The text that each `use` line reached, or none if its file could not be read.
    used_texts: BTreeMap<PathBuf, Option<Arc<str>>>,
    /// Set to tell the solve to stop.
    is_abandoned: Arc<AtomicBool>,
}

impl Drop for Analysis {
    fn drop(&mut self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }
}

impl Analysis {
    /// Checks a document, and starts a thread that solves it and sends the result to `events`.
    pub fn start(
        number: u64,
        document: &Document,
        files: &Unsaved,
        events: &Sender<Event>,
    ) -> Self {
        let (checked, trees) = Run::checked(files.request(&document.path, &document.text));
        let used_texts = used_texts(&checked, files);

        // The solve reads the very texts that were checked, so that the spans of both agree.
        let mut as_checked = files.clone();
        for (path, text) in &used_texts {
            if let Some(text) = text {
                as_checked.replace(path.clone(), Arc::clone(text));
            }
        }
        let is_abandoned = spawn_solve(number, document, as_checked, events.clone());

        Self {
            number,
            checked,
            files: trees,
            solved: None,
            deadline: Some(Instant::now() + PATIENCE),
            used_texts,
            is_abandoned,
        }
    }

    /// Takes the result of the solve, which is then due to be sent at once.
    pub fn set_solved(&mut self, run: Run) {
        self.solved = Some(run);
        self.deadline = Some(Instant::now());
    }

    /// Whether a used file has changed, appeared or vanished since it was read.
    pub fn is_stale(&self, files: &Unsaved) -> bool {
        let mut used = self.used_texts.iter();
        used.any(|(path, text)| files.text_at(path).as_deref() != text.as_deref())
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

/// The text at each path that a run asked for.
fn used_texts(checked: &Run, files: &Unsaved) -> BTreeMap<PathBuf, Option<Arc<str>>> {
    let mut texts = BTreeMap::new();
    for source in checked.sources.iter().skip(1) {
        if source.name != MATERIALS_NAME {
            texts.insert(PathBuf::from(&source.name), Some(source.written().into()));
        }
    }

    // The other paths lead to a file that was read already, or to one that could not be.
    for path in &checked.used_paths {
        texts
            .entry(path.clone())
            .or_insert_with(|| files.text_at(path).map(Arc::from));
    }
    texts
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
