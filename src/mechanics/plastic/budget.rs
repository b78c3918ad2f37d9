//! The bound on the work of following the loads. It counts steps of arithmetic and never reads a
//! clock, so a file is solved or refused alike on every machine.

use super::slices::Slice;
use std::cell::Cell;

/// The work allowed, in trials of one slice's law.
const MOST_WORK: usize = 300_000_000;
/// A link of a linear network is counted as this many such trials.
const WORK_PER_LINK: usize = 2;
/// So is a slice whose rate of twist must be searched for.
const WORK_PER_SEARCH: usize = 3;

#[derive(Default)]
pub(super) struct Budget {
    spent: Cell<usize>,
}

impl Budget {
    pub fn spend(&self, work: usize) {
        self.spent.set(self.spent.get().saturating_add(work));
    }

    /// Counts finding the rates of twist of one segment's slices, from their torques.
    pub fn spend_on_inverses(&self, slices: &[Slice]) {
        if slices[0].law.has_closed_inverse() {
            self.spend(slices.len());
        } else {
            self.spend(WORK_PER_SEARCH * slices.len());
        }
    }

    /// Counts solving a linear network.
    pub fn spend_on_links(&self, count: usize) {
        self.spend(WORK_PER_LINK * count);
    }

    pub fn is_spent(&self) -> bool {
        self.spent.get() > MOST_WORK
    }
}
