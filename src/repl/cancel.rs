//! Lets Ctrl-C cancel a solve, in place of ending the program.

use crate::host::terminal;
use crate::parallel::STACK_BYTES;
use crate::run::Run;
use signal_hook::consts::SIGINT;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// How often a solve is looked in on, which is too often for the wait to be noticed.
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// Ctrl-C stopped the work on an entry before it had changed anything.
pub(super) struct Cancelled;

pub(super) type Cancellable<T = ()> = Result<T, Cancelled>;

#[derive(Default)]
pub(super) struct CtrlC {
    is_caught: bool,
    was_pressed: Arc<AtomicBool>,
}

impl CtrlC {
    /// Makes Ctrl-C cancel the work in hand. If the system refuses, it goes on ending the program.
    pub fn catch(&mut self) {
        self.is_caught = signal_hook::flag::register(SIGINT, Arc::clone(&self.was_pressed)).is_ok();
    }

    /// Forgets any press so far, so that it does not cancel what is typed next.
    pub fn forget(&self) {
        self.was_pressed.store(false, Ordering::Relaxed);
    }

    pub fn stop_if_pressed(&self) -> Cancellable {
        if self.was_pressed.load(Ordering::Relaxed) {
            return Err(Cancelled);
        }
        Ok(())
    }

    /// Solves the run that `check` gives, unless Ctrl-C comes first.
    ///
    /// One step of a solve, such as a fine mesh, cannot be stopped part way. So the solve has a
    /// thread of its own, which is told to give up and is not waited for.
    pub fn solve(&self, check: impl Fn() -> Run) -> Cancellable<Run> {
        if self.is_caught
            && let Some(run) = self.solve_in_background(check())?
        {
            return Ok(run);
        }

        let run = check().solved(&self.was_pressed);
        self.stop_if_pressed()?;
        Ok(run)
    }

    /// Gives nothing if there is no thread to do the work.
    fn solve_in_background(&self, checked: Run) -> Cancellable<Option<Run>> {
        let (sender, receiver) = mpsc::channel();
        let is_abandoned = Arc::new(AtomicBool::new(false));
        let stop = Arc::clone(&is_abandoned);

        // Sending fails only if the solve was cancelled. A thread that cannot start drops its sender.
        let solve = move || sender.send(checked.solved(&stop)).ok();
        thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(solve)
            .ok();

        while self.stop_if_pressed().is_ok() {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(run) => return Ok(Some(run)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }

        is_abandoned.store(true, Ordering::Relaxed);
        Err(Cancelled)
    }
}

pub(super) fn say_cancelled() {
    // The terminal has echoed `^C` on the line so far.
    terminal::print("\nCancelled. The design is as it was.\n");
}
