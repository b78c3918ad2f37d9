//! `--watch`: runs again whenever the file, or one that it uses, is saved.

use crate::host::terminal;
use crate::run::Status;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Polling by name also sees an editor that saves by renaming a new file into place.
const INTERVAL: Duration = Duration::from_millis(100);

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// `run` gives the files that the run used. It goes on until interrupted, or until nobody is reading.
pub(super) fn watch(path: &Path, mut run: impl FnMut() -> Vec<PathBuf>) -> Status {
    let mut watched = vec![path.to_owned()];
    while !terminal::is_reader_gone() {
        // Taken before the run, so that a save during it is not missed.
        let mut stamps: Vec<_> = watched
            .iter()
            .map(|path| (path.clone(), stamp(path)))
            .collect();
        if std::io::stdout().is_terminal() {
            terminal::print("\x1b[2J\x1b[H");
        }
        watched.truncate(1);
        watched.extend(run());
        let fresh: Vec<_> = watched
            .iter()
            .filter(|path| stamps.iter().all(|(known, _)| known != *path))
            .map(|path| (path.clone(), stamp(path)))
            .collect();
        stamps.extend(fresh);
        terminal::print_error("\nWatching for changes; Ctrl-C stops.\n");
        while !terminal::is_reader_gone()
            && stamps.iter().all(|(path, before)| stamp(path) == *before)
        {
            std::thread::sleep(INTERVAL);
        }
        // Lets a save that is under way finish.
        std::thread::sleep(INTERVAL / 2);
    }
    Status::Ok
}
