//! Between the protocol's places, which count UTF-16 units, and spans and paths.

use crate::source::{Source, Sources, Span};
use lsp_types::{Location, Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b':');

pub(super) fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    PathBuf::from(if cfg!(windows) {
        path.trim_start_matches('/')
    } else {
        &path
    })
}

/// Where a span is, unless that is in the built-in materials. `own` is the file that was analysed.
pub(super) fn location(own: &Uri, sources: &Sources, span: Span) -> Option<Location> {
    let source = sources.holding(span);
    let uri = if source.base == 0 {
        own.clone()
    } else {
        let path = Path::new(&source.name)
            .canonicalize()
            .ok()?
            .to_str()?
            .trim_start_matches(r"\\?\")
            .replace('\\', "/");
        format!(
            "file:///{}",
            utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)
        )
        .parse()
        .ok()?
    };
    Some(Location::new(uri, range(source, span)))
}

/// Of a byte of the text as written.
pub(super) fn position(source: &Source, offset: usize) -> Position {
    let line = source.line_index(offset);
    Position::new(
        line as u32,
        source.written()[source.line_starts()[line]..offset]
            .encode_utf16()
            .count() as u32,
    )
}

pub(super) fn range(source: &Source, span: Span) -> Range {
    let written = source.written_range(span);
    Range::new(
        position(source, written.start),
        position(source, written.end),
    )
}

/// The byte of the text as written; a position past the end of its line is at the end.
pub(super) fn offset(source: &Source, position: Position) -> usize {
    let Some(&start) = source.line_starts().get(position.line as usize) else {
        return source.written().len();
    };
    let mut units = 0;
    let is_reached = |c: char| {
        units += c.len_utf16();
        c == '\n' || c == '\r' || units > position.character as usize
    };
    source.written()[start..]
        .find(is_reached)
        .map_or(source.written().len(), |within| start + within)
}
