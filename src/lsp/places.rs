//! Converts between the protocol's places (URIs, lines and UTF-16 units) and paths and spans.

use crate::source::{Source, Sources, Span};
use lsp_types::{Location, Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

/// The characters of a path that are percent-encoded in a URI.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b':');

/// What Windows puts before a canonical path.
const VERBATIM_PREFIX: &str = r"\\?\";

pub(super) fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    if cfg!(windows) {
        // A URI has a slash before the drive, as in `/C:/shafts`.
        PathBuf::from(path.trim_start_matches('/'))
    } else {
        PathBuf::from(&*path)
    }
}

/// The URI of a file, if the file exists.
fn uri_of(path: &Path) -> Option<Uri> {
    let canonical = path.canonicalize().ok()?;
    let plain = canonical.to_str()?.trim_start_matches(VERBATIM_PREFIX);
    let with_slashes = plain.replace('\\', "/");

    let escaped = utf8_percent_encode(with_slashes.trim_start_matches('/'), ESCAPED);
    format!("file:///{escaped}").parse().ok()
}

/// Whether a span lies in the file that was analysed, and not in one that it uses.
pub(super) fn is_in_main_file(sources: &Sources, span: Span) -> bool {
    sources.holding(span).base == 0
}

/// Where a span is, unless that is in the built-in materials. `main` is the file that was analysed.
pub(super) fn location(main: &Uri, sources: &Sources, span: Span) -> Option<Location> {
    let source = sources.holding(span);
    let uri = if is_in_main_file(sources, span) {
        main.clone()
    } else {
        uri_of(Path::new(&source.name))?
    };
    Some(Location::new(uri, range(source, span)))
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
