//! An entry as it was typed, and the text of the language that it stands for.
//!
//! The two differ where the prompt allows a short form: `d = ans` may stand for `let d = 40 mm`.

use super::parsed::Parsed;
use crate::source::{Sources, Span};
use std::ops::Range;

/// What diagnostics call the text that was just typed.
pub(super) const ENTRY_NAME: &str = "<entry>";

pub(super) struct Entry {
    pub typed: String,
    /// What it stands for.
    pub code: Parsed,
    /// The edits that made the one from the other, in the order in which they were made.
    edits: Vec<Edit>,
}

struct Edit {
    /// The bytes that were taken out.
    removed: Range<usize>,
    /// How many were put in their place.
    inserted: usize,
}

impl Entry {
    pub fn new(typed: &str) -> Self {
        Self {
            typed: typed.to_owned(),
            code: Parsed::new(typed),
            edits: Vec::new(),
        }
    }

    /// The entry with a keyword that the user may leave out put before it.
    pub fn after_keyword(typed: &str, keyword: &str) -> Self {
        let mut entry = Self::new(typed);
        entry.replace(0..0, &format!("{keyword} "));
        entry
    }

    /// Replaces some bytes of the code.
    pub fn replace(&mut self, range: Range<usize>, replacement: &str) {
        self.code = Parsed::new(&self.code.spliced(range.clone(), replacement));
        self.edits.push(Edit {
            removed: range,
            inserted: replacement.len(),
        });
    }

    /// The typed text, as the only source.
    pub fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        sources.add(ENTRY_NAME, self.typed.clone());
        sources
    }

    /// Where some of the code was typed. Part of a replacement leads to all that it replaced.
    pub fn typed_span(&self, in_code: Span) -> Span {
        let mut range = in_code.range();
        for edit in self.edits.iter().rev() {
            let start = edit
                .offset_before(range.start)
                .unwrap_or(edit.removed.start);
            let end = edit.offset_before(range.end).unwrap_or(edit.removed.end);
            range = start..end;
        }
        Span::new(range)
    }
}

impl Edit {
    /// Where an offset lay before the edit, unless it is inside what the edit put in.
    fn offset_before(&self, offset: usize) -> Option<usize> {
        let inserted_end = self.removed.start + self.inserted;
        if offset >= inserted_end {
            return Some(offset - inserted_end + self.removed.end);
        }
        (offset <= self.removed.start).then_some(offset)
    }
}
