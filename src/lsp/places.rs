//! Converts between the protocol's places (lines and UTF-16 units) and spans.

use crate::source::{Source, Sources, Span};
use lsp_types::{Position, Range};

/// Whether a span lies in the file that was analysed, and not in one that it uses.
pub(super) fn is_in_main_file(sources: &Sources, span: Span) -> bool {
    sources.holding(span).base == 0
}

/// The position of a byte of the text as written.
pub(super) fn position(source: &Source, offset: usize) -> Position {
    let line = source.line_index(offset);
    let line_start = source.line_starts()[line];
    let column = source.written()[line_start..offset].encode_utf16().count();
    Position::new(line as u32, column as u32)
}

pub(super) fn range(source: &Source, span: Span) -> Range {
    let written = source.written_range(span);
    range_between(source, written.start, written.end)
}

/// The range between two bytes of the text as written.
pub(super) fn range_between(source: &Source, start: usize, end: usize) -> Range {
    Range::new(position(source, start), position(source, end))
}

/// The byte of the text as written that is at a position. One past the end of its line is at the end.
pub(super) fn offset(source: &Source, position: Position) -> usize {
    let text = source.written();
    let Some(&line_start) = source.line_starts().get(position.line as usize) else {
        return text.len();
    };

    let mut units = 0;
    for (index, c) in text[line_start..].char_indices() {
        units += c.len_utf16();
        if c == '\n' || c == '\r' || units > position.character as usize {
            return line_start + index;
        }
    }
    text.len()
}
