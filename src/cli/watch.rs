//! `--watch`: runs again whenever the file, or one that it uses, is saved.
//!
//! It polls the files by name, and so also sees an editor that saves by renaming a new file into
//! place.

use crate::host::terminal;
use crate::run::Status;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// Clears a terminal, and moves its cursor to the top left.
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// What shows that a file has been saved.
#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    bytes: u64,
}

impl Stamp {
    /// A file that is missing or out of reach has no stamp.
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            bytes: metadata.len(),
        })
    }
}

/// A file, as it was when last looked at.
struct WatchedFile {
    path: PathBuf,
    stamp: Option<Stamp>,
}

impl WatchedFile {
    fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            stamp: Stamp::of(path),
        }
    }

    fn has_changed(&self) -> bool {
        Stamp::of(&self.path) != self.stamp
    }
}

/// Calls `run` now and after every save, until interrupted or until nobody is reading the output.
/// `run` gives the files that it used, which are watched as well.
pub(super) fn watch(path: &Path, mut run: impl FnMut() -> Vec<PathBuf>) -> Status {
    let mut used_paths: Vec<PathBuf> = Vec::new();
    while !terminal::is_reader_gone() {
        // The stamps are taken before the run, so that a save during it is not missed.
        let mut watched = vec![WatchedFile::new(path)];
        watched.extend(used_paths.iter().map(|used| WatchedFile::new(used)));

        if io::stdout().is_terminal() {
            terminal::print(CLEAR_SCREEN);
        }
        used_paths = run();

        for used in &used_paths {
            if !watched.iter().any(|file| file.path == *used) {
                watched.push(WatchedFile::new(used));
            }
        }

        terminal::print_error("\nWatching for changes; Ctrl-C stops.\n");
        wait_for_change(&watched);
    }
    Status::Ok
}

fn wait_for_change(watched: &[WatchedFile]) {
    while !terminal::is_reader_gone() && !watched.iter().any(WatchedFile::has_changed) {
        thread::sleep(POLL_INTERVAL);
    }

    // A save that is under way gets time to finish.
    thread::sleep(POLL_INTERVAL / 2);
}
