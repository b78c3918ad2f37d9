//! The files that are open in the editor, each with its analysis.

use super::Event;
use super::analysis::{Analysis, Pending};
use super::places::path_of;
use crate::host::files::{self, Disk, Outcome};
use crate::load::{self, Files};
use lsp_server::Request;
use lsp_types::Uri;
use std::collections::BTreeMap;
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
    pub text: Arc<str>,
    pub version: i32,
    pub path: PathBuf,
    /// Absent from a change until the server is next idle, or is asked something.
    analysis: Option<Analysis>,
}

impl Document {
    fn deadline(&self) -> Option<Instant> {
        let pending = self.analysis.as_ref()?.pending.as_ref()?;
        Some(pending.deadline)
    }

    /// Throws away the analysis, and gives the requests that were held for it.
    fn outdate(&mut self) -> Vec<Request> {
        match self.analysis.take() {
            Some(analysis) => analysis.abandon(),
            None => Vec::new(),
        }
    }
}

impl Workspace {
    /// Opens or changes a file. Gives the held requests that this outdates.
    pub fn set_text(&mut self, uri: Uri, text: String, version: i32) -> Vec<Request> {
        let outdated = self.close(&uri);

        let document = Document {
            text: text.into(),
            version,
            path: path_of(&uri),
            analysis: None,
        };
        self.documents.insert(uri, document);
        outdated
    }

    /// Forgets a file. Gives the held requests that this outdates.
    pub fn close(&mut self, uri: &Uri) -> Vec<Request> {
        let mut outdated = match self.documents.remove(uri) {
            Some(mut document) => document.outdate(),
            None => Vec::new(),
        };
        outdated.extend(self.outdate_dependents());
        outdated
    }

    /// Throws away the analysis of every file that uses another, since that other may have changed.
    /// Gives the requests that were held for them.
    pub fn outdate_dependents(&mut self) -> Vec<Request> {
        let mut outdated = Vec::new();
        for document in self.documents.values_mut() {
            let analysis = document.analysis.as_ref();
            if analysis.is_some_and(Analysis::uses_other_files) {
                outdated.extend(document.outdate());
            }
        }
        outdated
    }

    /// Checks each file that has changed, and starts to solve it.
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

    /// The analysis of this number, unless it has been thrown away.
    pub fn analysis_numbered(&mut self, number: u64) -> Option<&mut Analysis> {
        self.documents
            .values_mut()
            .filter_map(|document| document.analysis.as_mut())
            .find(|analysis| analysis.number == number)
    }

    /// The requests that are held for a file's solve, if that is still being waited for.
    pub fn held_requests(&mut self, uri: &Uri) -> Option<&mut Vec<Request>> {
        let analysis = self.documents.get_mut(uri)?.analysis.as_mut()?;
        let pending = analysis.pending.as_mut()?;
        Some(&mut pending.requests)
    }

    /// When the findings on some file are next due to be sent.
    pub fn next_deadline(&self) -> Option<Instant> {
        self.documents.values().filter_map(Document::deadline).min()
    }

    /// Each file whose findings are due, with its held requests. They then count as sent.
    pub fn take_ready(&mut self) -> Vec<(Uri, Vec<Request>)> {
        let now = Instant::now();
        let is_due = |pending: &mut Pending| pending.deadline <= now;

        let mut ready = Vec::new();
        for (uri, document) in &mut self.documents {
            if let Some(analysis) = &mut document.analysis
                && let Some(pending) = analysis.pending.take_if(is_due)
            {
                ready.push((uri.clone(), pending.requests));
            }
        }
        ready
    }

    /// The files as they stand in the editor at this moment.
    pub fn unsaved(&self) -> Unsaved {
        let buffers = self.documents.values().map(|document| Buffer {
            path: document.path.clone(),
            text: Arc::clone(&document.text),
        });
        Unsaved {
            buffers: buffers.collect(),
        }
    }
}

/// The files on disk, with the editor's text in place of each that is open.
#[derive(Clone)]
pub(super) struct Unsaved {
    /// Of two for one file, the first counts.
    buffers: Vec<Buffer>,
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

    /// Puts a text in place of a file, whether or not that is open.
    pub fn replace(&mut self, path: PathBuf, text: Arc<str>) {
        self.buffers.insert(0, Buffer { path, text });
    }
}

impl Files for Unsaved {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        for buffer in &self.buffers {
            if files::is_same(&buffer.path, path) {
                return Ok(buffer.text.to_string());
            }
        }
        Disk.read(path)
    }
}
