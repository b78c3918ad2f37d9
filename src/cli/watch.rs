//! `--watch`: runs again whenever the file, or one that it uses, is saved.
//!
//! It polls the files by name, and so also sees an editor that saves by renaming a new file into
//! place.

use crate::host::files::{Disk, Outcome};
use crate::host::terminal;
use crate::load::Files;
use crate::run::Status;
use std::cell::RefCell;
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

/// The disk, with a note of how each file stood just before a run first asked for it. A save at any
/// later moment is therefore seen, even one during the run.
struct WatchedDisk {
    watched: RefCell<Vec<WatchedFile>>,
}

impl Files for WatchedDisk {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        // Every used file is identified before it is read, even one that turns out to be missing.
        let mut watched = self.watched.borrow_mut();
        if !watched.iter().any(|file| file.path == path) {
            watched.push(WatchedFile::new(path));
        }
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        Disk.read(path)
    }
}

/// Calls `run` now and after every save, until interrupted or until nobody is reading the output.
/// The files that `run` reaches through its argument are watched as well.
pub(super) fn watch(path: &Path, mut run: impl FnMut(&dyn Files)) -> Status {
    while !terminal::is_reader_gone() {
        let disk = WatchedDisk {
            watched: RefCell::new(vec![WatchedFile::new(path)]),
        };

        if io::stdout().is_terminal() {
            terminal::print(CLEAR_SCREEN);
        }
        run(&disk);

        terminal::print_error("\nWatching for changes; Ctrl-C stops.\n");
        wait_for_change(&disk.watched.into_inner());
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
