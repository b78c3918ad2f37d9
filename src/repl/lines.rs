//! Gathers lines into entries, in the same way whether they are typed, pasted or piped.

use super::commands::is_command;
use crate::syntax::{self, Keyword, Unfinished};
use std::mem;

/// The lines so far of one entry.
#[derive(Default)]
pub(super) struct Lines {
    text: String,
    unfinished: Option<Unfinished>,
}

impl Lines {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn push(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');

        // Only a `}` can close a block, so a long one is not scanned again at every line.
        if is_command(&self.text) {
            self.unfinished = None;
        } else if self.unfinished != Some(Unfinished::Block) || line.contains('}') {
            self.unfinished = syntax::unfinished(&self.text);
        }
    }

    /// Gives the entry, and starts another.
    pub fn take(&mut self) -> String {
        mem::take(self).text
    }

    pub fn is_unfinished(&self) -> bool {
        self.unfinished.is_some()
    }

    /// Whether a line is a command, which cuts short an entry that was left open.
    pub fn is_cut_short_by(&self, line: &str) -> bool {
        self.is_unfinished() && is_command(line)
    }

    /// Whether the entry is a statement that takes a block, and has none yet.
    pub fn may_take_a_block(&self) -> bool {
        let keyword = syntax::leading_word(self.text.trim_start()).parse();
        keyword.is_ok_and(Keyword::takes_a_block) && !self.text.contains('{')
    }
}

pub(super) fn opens_a_block(line: &str) -> bool {
    line.trim_start().starts_with('{')
}
