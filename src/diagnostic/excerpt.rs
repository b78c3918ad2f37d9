//! Cuts out the source line that a diagnostic quotes.

use super::printable;
use crate::limits::QUOTED_LINE_CHARS;
use crate::source::Source;
use std::ops::Range;

/// Of a line that is too long to quote, this many bytes are shown before the place of the fault.
const BYTES_BEFORE: usize = QUOTED_LINE_CHARS / 4;
/// And this many are shown from that place on.
const BYTES_AFTER: usize = QUOTED_LINE_CHARS / 2;

/// One line of a file, made printable, and shortened if need be.
pub(super) struct Excerpt {
    pub file: String,
    pub text: String,
    /// The bytes of the file, as written, that `text` shows.
    window: Range<usize>,
    /// The length in bytes of the ellipsis that starts `text`, or 0 if there is none.
    prefix_length: usize,
}

impl Excerpt {
    /// The excerpt that shows a byte of the text as written.
    pub fn around(source: &Source, offset: usize) -> Self {
        let written = source.written();
        let line = line_around(source, offset);

        let is_too_long = written[line.clone()]
            .chars()
            .nth(QUOTED_LINE_CHARS)
            .is_some();
        let window = if is_too_long {
            let start = written.floor_char_boundary(offset.saturating_sub(BYTES_BEFORE));
            let end = written.floor_char_boundary(offset + BYTES_AFTER);
            start.max(line.start)..end.min(line.end)
        } else {
            line.clone()
        };

        let prefix = if window.start > line.start { "…" } else { "" };
        // The space gives a fault at the very end of the line something to point at.
        let suffix = if window.end < line.end { "…" } else { " " };
        Self {
            file: printable(&source.name),
            text: format!("{prefix}{}{suffix}", printable(&written[window.clone()])),
            window,
            prefix_length: prefix.len(),
        }
    }

    /// Whether a byte of a file, as written, is in the excerpt or just at its end.
    pub fn shows(&self, source: &Source, offset: usize) -> bool {
        self.file == source.name && (self.window.start..=self.window.end).contains(&offset)
    }

    /// The bytes of `text` that stand for a range of the file as written. They are never empty, so
    /// that they can be pointed at.
    pub fn place(&self, source: &Source, range: &Range<usize>) -> Range<usize> {
        let start = self.offset_in_text(source, range.start);
        let end = self.offset_in_text(source, range.end);
        let end_of_first_character = self.text.ceil_char_boundary(start + 1);
        start..end.max(end_of_first_character)
    }

    fn offset_in_text(&self, source: &Source, offset: usize) -> usize {
        // Making text printable can change its length, so what comes before is measured afresh.
        let before = &source.written()[self.window.start..offset.min(self.window.end)];
        self.prefix_length + printable(before).len()
    }
}

/// The line that holds a byte. It leaves out the line ending, unless the byte lies within that.
fn line_around(source: &Source, offset: usize) -> Range<usize> {
    let written = source.written();
    let line_starts = source.line_starts();
    let index = source.line_index(offset);

    let start = line_starts[index];
    let next_start = line_starts.get(index + 1).copied().unwrap_or(written.len());
    let content = written[start..next_start].trim_end_matches(['\r', '\n']);
    start..(start + content.len()).max(offset)
}
