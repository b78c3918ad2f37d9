//! The files that are open in the editor, each with its analysis.

use super::analysis::Analysis;
use super::{Event, uris};
use crate::host::files::{self, Disk, Outcome};
use crate::load::{self, Files};
use lsp_server::{Request, RequestId};
use lsp_types::Uri;
use std::collections::BTreeMap;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

#[derive(Default)]
pub(super) struct Workspace {
    documents: BTreeMap<Uri, Document>,
    analyses_started: u64,
}

pub(super) struct Document {
    pub uri: Uri,
    pub text: Arc<str>,
    pub version: i32,
    /// Its `use` lines start from here.
    pub path: PathBuf,
    /// Whether it stands for the file at `path`. An old version from git does not.
    pub is_file: bool,
    /// Absent from a change until the server is next idle, or is asked something.
    analysis: Option<Analysis>,
    /// The requests that are answered when the analysis reaches its deadline.
    held: Vec<Request>,
}

impl Workspace {
    pub fn open(&mut self, uri: Uri, text: String, version: i32) {
        let document = Document {
            uri: uri.clone(),
            text: text.into(),
            version,
            path: uris::path_of(&uri),
            is_file: uris::is_file(&uri),
            analysis: None,
            held: Vec::new(),
        };
        self.documents.insert(uri, document);
    }

    /// Forgets a file, and gives the requests that were held for it.
    pub fn close(&mut self, uri: &Uri) -> Vec<Request> {
        match self.documents.remove(uri) {
            Some(document) => document.held,
            None => Vec::new(),
        }
    }

    /// Reads every used file afresh, and throws away each analysis that had another text for one.
    /// Gives the number thrown away.
    pub fn outdate_dependents(&mut self) -> usize {
        let files = self.unsaved();

        let mut outdated = 0;
        for document in self.documents.values_mut() {
            let analysis = document.analysis.as_ref();
            if analysis.is_some_and(|analysis| analysis.is_stale(&files)) {
                document.analysis = None;
                outdated += 1;
            }
        }
        outdated
    }

    /// Checks each file that has no analysis, and starts to solve it.
    pub fn analyse(&mut self, events: &Sender<Event>) {
        let files = self.unsaved();
        for document in self.documents.values_mut() {
            if document.analysis.is_none() {
                self.analyses_started += 1;
                let analysis = Analysis::start(self.analyses_started, document, &files, events);
                document.analysis = Some(analysis);
            }
        }
    }

    /// An open file with its analysis, if it has one.
    pub fn analysed(&self, uri: &Uri) -> Option<(&Document, &Analysis)> {
        let document = self.documents.get(uri)?;
        Some((document, document.analysis.as_ref()?))
    }

    /// The open file whose text is read in place of the file at a path.
    pub fn open_at(&self, path: &Path) -> Option<&Document> {
        self.open_files()
            .find(|document| is_one_file(&document.path, path))
    }

    /// The version of a file, if it is open.
    pub fn version_of(&self, uri: &Uri) -> Option<i32> {
        Some(self.documents.get(uri)?.version)
    }

    /// The analysis of this number, unless it has been thrown away.
    pub fn analysis_numbered(&mut self, number: u64) -> Option<&mut Analysis> {
        self.documents
            .values_mut()
            .filter_map(|document| document.analysis.as_mut())
            .find(|analysis| analysis.number == number)
    }

    pub fn uses_other_files(&self) -> bool {
        self.analyses().any(Analysis::uses_other_files)
    }

    /// The requests that are held for a file's solve, if that is still being waited for.
    pub fn held_requests(&mut self, uri: &Uri) -> Option<&mut Vec<Request>> {
        let document = self.documents.get_mut(uri)?;
        let is_awaited = document.analysis.as_ref()?.deadline.is_some();
        is_awaited.then_some(&mut document.held)
    }

    pub fn take_held_request(&mut self, id: &RequestId) -> Option<Request> {
        for document in self.documents.values_mut() {
            if let Some(index) = document.held.iter().position(|held| held.id == *id) {
                return Some(document.held.remove(index));
            }
        }
        None
    }

    pub fn take_held_requests(&mut self) -> Vec<Request> {
        let mut held = Vec::new();
        for document in self.documents.values_mut() {
            held.append(&mut document.held);
        }
        held
    }

    /// When the findings on some file are next due to be sent.
    pub fn next_deadline(&self) -> Option<Instant> {
        let deadlines = self.analyses().filter_map(|analysis| analysis.deadline);
        deadlines.min()
    }

    /// Each file whose findings are due, with its held requests. They then count as sent.
    pub fn take_ready(&mut self) -> Vec<(Uri, Vec<Request>)> {
        let now = Instant::now();

        let mut ready = Vec::new();
        for (uri, document) in &mut self.documents {
            if let Some(analysis) = &mut document.analysis
                && analysis.deadline.is_some_and(|deadline| deadline <= now)
            {
                analysis.deadline = None;
                ready.push((uri.clone(), mem::take(&mut document.held)));
            }
        }
        ready
    }

    /// The files as they stand in the editor at this moment.
    pub fn unsaved(&self) -> Unsaved {
        let buffers = self.open_files().map(|document| Buffer {
            path: document.path.clone(),
            text: Arc::clone(&document.text),
        });
        Unsaved {
            buffers: buffers.collect(),
            replaced: BTreeMap::new(),
        }
    }

    fn open_files(&self) -> impl Iterator<Item = &Document> {
        self.documents.values().filter(|document| document.is_file)
    }

    fn analyses(&self) -> impl Iterator<Item = &Analysis> {
        let documents = self.documents.values();
        documents.filter_map(|document| document.analysis.as_ref())
    }
}

/// Whether two paths lead to one file, which need not have been saved yet.
fn is_one_file(first: &Path, second: &Path) -> bool {
    first == second || files::is_same(first, second)
}

/// The files on disk, with the editor's text in place of each that is open.
#[derive(Clone)]
pub(super) struct Unsaved {
    /// Of two for one file, the first counts.
    buffers: Vec<Buffer>,
    /// Texts that count before both the buffers and the disk.
    replaced: BTreeMap<PathBuf, Arc<str>>,
}

#[derive(Clone)]
struct Buffer {
    path: PathBuf,
    text: Arc<str>,
}

impl Unsaved {
    /// A request to load a text that lies at `path`, with its `use` lines read from these files.
    pub fn request<'a>(&'a self, path: &'a Path, text: &str) -> load::Request<'a> {
        load::Request {
            name: path.to_str().unwrap_or_default(),
            text: text.to_owned(),
            path,
            settings: &[],
            files: self,
        }
    }

    /// Puts a text in place of the file that a `use` line reaches by exactly this path.
    pub fn replace(&mut self, path: PathBuf, text: Arc<str>) {
        self.replaced.insert(path, text);
    }

    /// The text that a `use` line would get from a path, if any.
    pub fn text_at(&self, path: &Path) -> Option<String> {
        // This refuses a pipe, which could not be read without waiting.
        self.identify(path).ok()?;
        self.read(path).ok()
    }

    fn text_in_memory(&self, path: &Path) -> Option<&str> {
        if let Some(text) = self.replaced.get(path) {
            return Some(text);
        }
        let mut buffers = self.buffers.iter();
        let buffer = buffers.find(|buffer| is_one_file(&buffer.path, path))?;
        Some(&buffer.text)
    }
}

impl Files for Unsaved {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        let identity = Disk.identify(path);
        if identity.is_err() && self.text_in_memory(path).is_some() {
            return Ok(path.to_owned());
        }
        identity
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        match self.text_in_memory(path) {
            Some(text) => Ok(text.to_owned()),
            None => Disk.read(path),
        }
    }
}
