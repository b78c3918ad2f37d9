//! Finds the `.tor` files under folders.

use super::files::Outcome;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::has_tor_extension;
use rustc_hash::FxHashSet;
use std::fs;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The files that are named, and the .tor files under the folders that are named, in order.
///
/// A broken link or a folder that cannot be searched is listed too, since it may hide a design.
/// Reading it gives the error that says what is wrong. A folder with nothing to list is an error.
pub(crate) fn gather(paths: &[PathBuf]) -> Vec<Outcome<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(path.clone()));
            continue;
        }

        let mut search = Search::default();
        search.add_folder(path);
        if search.found.is_empty() {
            let message = format!("there is no .tor file under `{}`", path.display());
            found.push(Err(Diagnostic::unplaced(Code::File, message).into()));
        }
        found.extend(search.found.into_iter().map(Ok));
    }
    found
}

#[derive(Default)]
struct Search {
    found: Vec<PathBuf>,
    /// With all links followed, so that each folder is searched once and a loop of links ends.
    visited: FxHashSet<PathBuf>,
}

impl Search {
    /// Adds what a folder holds, by name, except what is hidden.
    fn add_folder(&mut self, folder: &Path) {
        let identity = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        if !self.visited.insert(identity) {
            return;
        }

        let entries = WalkDir::new(folder).min_depth(1).max_depth(1);
        for entry in entries.sort_by_file_name() {
            match entry {
                Ok(entry) if is_hidden(&entry) => {}
                Ok(entry) => self.add_entry(entry.into_path()),
                Err(error) if error.depth() == 0 => self.found.push(folder.to_owned()),
                // A folder within this one reports its own failure when its turn comes.
                Err(error) if error.path().is_some_and(Path::is_dir) => {}
                Err(error) => self.found.push(error.path().unwrap_or(folder).to_owned()),
            }
        }
    }

    fn add_entry(&mut self, path: PathBuf) {
        let Ok(metadata) = fs::metadata(&path) else {
            self.found.push(path);
            return;
        };

        if metadata.is_dir() {
            self.add_folder(&path);
        } else if metadata.is_file() && has_tor_extension(&path) {
            self.found.push(path);
        }
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}
