//! The open files, and what is known of each.

use super::places::path_of;
use super::{Event, PATIENCE};
use crate::host::files::{Disk, Outcome};
use crate::load::{self, Files, Role};
use crate::run::Run;
use crate::source::Source;
use crate::syntax::File;
use lsp_server::Request;
use lsp_types::Uri;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Instant;

#[derive(Default)]
pub(super) struct Workspace {
    documents: BTreeMap<Uri, Document>,
    analyses: u64,
}

pub(super) struct Document {
    pub text: Arc<str>,
    pub version: i32,
    pub path: PathBuf,
    /// Absent from a change until the server is next idle, or is asked something.
    analysis: Option<Analysis>,
}

pub(super) struct Analysis {
    number: u64,
    checked: Run,
    pub files: Vec<(File, Role)>,
    pub solved: Option<Run>,
    /// When it is to be given out, if it has not been yet, and the requests that wait for that.
    due: Option<(Instant, Vec<Request>)>,
    is_abandoned: Arc<AtomicBool>,
}

impl Analysis {
    /// The solved run, or else the checked one.
    pub fn run(&self) -> &Run {
        self.solved.as_ref().unwrap_or(&self.checked)
    }

    pub fn checked(&self) -> &Run {
        &self.checked
    }

    pub fn source(&self) -> &Source {
        self.checked.sources.holding(Default::default())
    }

    pub fn file(&self) -> Option<&File> {
        self.files
            .iter()
            .find(|(_, role)| *role == Role::Main)
            .map(|(file, _)| file)
    }
}

impl Document {
    pub fn deadline(&self) -> Option<Instant> {
        Some(self.analysis.as_ref()?.due.as_ref()?.0)
    }

    /// Gives the requests that will not now be answered.
    fn outdate(&mut self) -> Vec<Request> {
        let Some(analysis) = self.analysis.take() else {
            return Vec::new();
        };
        analysis.is_abandoned.store(true, Ordering::Relaxed);
        analysis.due.map(|(_, waiting)| waiting).unwrap_or_default()
    }
}

/// The files on disk, with the editor's text in place of each that is open.
#[derive(Clone)]
pub(super) struct Unsaved(Vec<(PathBuf, Arc<str>)>);

impl Files for Unsaved {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        self.0
            .iter()
            .find(|(open, _)| crate::host::files::is_same(open, path))
            .map_or_else(|| Disk.read(path), |(_, text)| Ok(text.to_string()))
    }
}

impl Unsaved {
    pub fn request<'a>(&'a self, path: &'a Path, text: &str) -> load::Request<'a> {
        load::Request {
            name: path.to_str().unwrap_or_default(),
            text: text.to_owned(),
            path,
            settings: &[],
            files: self,
        }
    }

    pub fn replace(&mut self, path: PathBuf, text: Arc<str>) {
        self.0.insert(0, (path, text));
    }
}

impl Workspace {
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    pub fn analysed(&self, uri: &Uri) -> Option<(&Document, &Analysis)> {
        let document = self.documents.get(uri)?;
        Some((document, document.analysis.as_ref()?))
    }

    pub fn unsaved(&self) -> Unsaved {
        Unsaved(
            self.documents()
                .map(|document| (document.path.clone(), document.text.clone()))
                .collect(),
        )
    }

    /// Opens, changes or closes a file. Gives the requests that this outdates.
    pub fn set(&mut self, uri: Uri, content: Option<(String, i32)>) -> Vec<Request> {
        let mut outdated = self
            .documents
            .remove(&uri)
            .map(|mut old| old.outdate())
            .unwrap_or_default();
        outdated.append(&mut self.outdate_users());
        self.documents.extend(content.map(|(text, version)| {
            (
                uri.clone(),
                Document {
                    text: text.into(),
                    version,
                    path: path_of(&uri),
                    analysis: None,
                },
            )
        }));
        outdated
    }

    pub fn outdate_users(&mut self) -> Vec<Request> {
        let uses_others = |document: &&mut Document| {
            document
                .analysis
                .as_ref()
                .is_some_and(|analysis| !analysis.checked.used_paths.is_empty())
        };
        self.documents
            .values_mut()
            .filter(uses_others)
            .flat_map(Document::outdate)
            .collect()
    }

    /// Checks each file that has changed, and starts to solve it.
    pub fn analyse(&mut self, events: &Sender<Event>) {
        let files = self.unsaved();
        for document in self
            .documents
            .values_mut()
            .filter(|document| document.analysis.is_none())
        {
            self.analyses += 1;
            let (number, is_abandoned) = (self.analyses, Arc::new(AtomicBool::new(false)));
            let (events, own_files, path, text, stop) = (
                events.clone(),
                files.clone(),
                document.path.clone(),
                document.text.clone(),
                is_abandoned.clone(),
            );
            let solve = move || {
                let (run, _) = Run::checked(own_files.request(&path, &text));
                let _ = events.send(Event::Solved(number, Box::new(run.solved(&stop))));
            };
            // With no thread to be had, the checker's findings still go out.
            let _ = std::thread::Builder::new()
                .stack_size(crate::parallel::STACK_BYTES)
                .spawn(solve);
            let (checked, files) = Run::checked(files.request(&document.path, &document.text));
            document.analysis = Some(Analysis {
                number,
                checked,
                files,
                solved: None,
                due: Some((Instant::now() + PATIENCE, Vec::new())),
                is_abandoned,
            });
        }
    }

    /// Takes a solve's result if it is still wanted, and says whether it came too late for the first answers.
    pub fn adopt(&mut self, number: u64, run: Run) -> bool {
        let mut analyses = self
            .documents
            .values_mut()
            .filter_map(|document| document.analysis.as_mut());
        let Some(analysis) = analyses.find(|analysis| analysis.number == number) else {
            return false;
        };
        let waiting = analysis.due.take().map(|(_, waiting)| waiting);
        let is_late = waiting.is_none();
        (analysis.solved, analysis.due) = (
            Some(run),
            Some((Instant::now(), waiting.unwrap_or_default())),
        );
        is_late
    }

    pub fn waiting_room(&mut self, uri: &Uri) -> Option<&mut Vec<Request>> {
        Some(
            &mut self
                .documents
                .get_mut(uri)?
                .analysis
                .as_mut()?
                .due
                .as_mut()?
                .1,
        )
    }

    pub fn take_ready(&mut self) -> Vec<(Uri, Vec<Request>)> {
        let now = Instant::now();
        let ready = |(uri, document): (&Uri, &mut Document)| {
            Some((
                uri.clone(),
                document
                    .analysis
                    .as_mut()?
                    .due
                    .take_if(|(due, _)| *due <= now)?
                    .1,
            ))
        };
        self.documents.iter_mut().filter_map(ready).collect()
    }
}
