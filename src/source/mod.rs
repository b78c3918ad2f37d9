//! The text of every file in a run, and places in it.

mod clean;
mod decode;
mod stray;

pub(crate) use decode::{Encoding, decode};
pub(crate) use stray::StrayByte;

use clean::{Cleaned, clean};
use itertools::Itertools;
use std::ops::Range;
use std::sync::OnceLock;

/// A stretch of cleaned text, in bytes. Offsets run on from one file to the next, so a span also
/// names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The span from the start of this one to the end of the other.
    pub fn to(self, other: Self) -> Self {
        Self {
            start: self.start,
            end: other.end,
        }
    }

    /// Moves it this many bytes later.
    pub fn shift(&mut self, by: u32) {
        self.start += by;
        self.end += by;
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Self {
            start: self.end,
            end: self.end,
        }
    }
}

/// One file, as it was written and as the parser reads it.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    /// Where the file's first byte lies among all spans.
    pub base: usize,
    written: String,
    /// Absent if the text as written is plain already.
    cleaned: Option<Cleaned>,
    /// Found when first asked for, since only messages and reports need lines.
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// The text with look-alike spaces, quotes and dashes made plain.
    pub fn text(&self) -> &str {
        match &self.cleaned {
            Some(cleaned) => &cleaned.text,
            None => &self.written,
        }
    }

    /// The text as the user wrote it.
    pub fn written(&self) -> &str {
        &self.written
    }

    /// The bytes of the file that are not UTF-8, though the rest of it is.
    pub fn stray_bytes(&self) -> impl Iterator<Item = StrayByte> {
        let in_text = self.cleaned.iter().flat_map(|cleaned| &cleaned.stray_bytes);
        in_text.copied().map(|mut stray| {
            stray.span.shift(self.base as u32);
            stray
        })
    }

    /// The cleaned text of a span in this file.
    pub fn slice(&self, span: Span) -> &str {
        let start = span.start as usize - self.base;
        let end = span.end as usize - self.base;
        self.text().get(start..end).unwrap_or_default()
    }

    /// Where a span lies in the text as written.
    pub fn written_range(&self, span: Span) -> Range<usize> {
        self.written_offset(span.start)..self.written_offset(span.end)
    }

    /// Where one end of a span lies in the text as written. It is always between two characters.
    fn written_offset(&self, span_offset: u32) -> usize {
        let in_text = (span_offset as usize - self.base).min(self.text().len());
        let in_written = match &self.cleaned {
            Some(cleaned) => cleaned.written_offset(in_text),
            None => in_text,
        };
        self.written.floor_char_boundary(in_written)
    }

    /// The byte at which each line starts in the text as written.
    pub fn line_starts(&self) -> &[usize] {
        self.line_starts
            .get_or_init(|| find_line_starts(&self.written))
    }

    /// The line, counted from 0, that holds a byte of the text as written.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The line and the column in characters at which a span starts, both counted from 1.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let offset = self.written_offset(span.start);
        let line = self.line_index(offset);
        let line_start = self.line_starts()[line];
        let column = self.written[line_start..offset].chars().count();
        (line + 1, column + 1)
    }
}

/// A line ends at `\n`, at `\r\n`, or at a lone `\r`.
fn find_line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut starts = vec![0];
    for (offset, &byte) in bytes.iter().enumerate() {
        let next = offset + 1;
        let is_lone_return = byte == b'\r' && bytes.get(next) != Some(&b'\n');
        if byte == b'\n' || is_lone_return {
            starts.push(next);
        }
    }
    starts
}

/// Every file of a run.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    /// In the order of their spans.
    files: Vec<Source>,
}

impl Sources {
    /// Adds a file, whose spans follow those of all the others.
    pub fn add(&mut self, name: impl Into<String>, written: String) -> &Source {
        let source = Source {
            name: name.into(),
            base: self.size(),
            cleaned: clean(&written),
            written,
            line_starts: OnceLock::new(),
        };
        self.files.push_mut(source)
    }

    /// The bytes held so far, with one more for each file so that its end has a place.
    pub fn size(&self) -> usize {
        match self.files.last() {
            Some(last) => last.base + last.text().len() + 1,
            None => 0,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }

    /// Text that quotes these files, with `�` for each stray byte that it took from them.
    pub fn with_stray_bytes_marked(&self, text: String) -> String {
        if self.iter().flat_map(Source::stray_bytes).next().is_none() {
            return text;
        }
        stray::marked(&text)
    }

    /// The file in which a span starts.
    pub fn holding(&self, span: Span) -> &Source {
        let start = span.start as usize;
        let files_begun = self.files.partition_point(|source| source.base <= start);
        &self.files[files_begun - 1]
    }

    /// The text of a span as the parser saw it, with look-alike characters made plain.
    pub fn slice(&self, span: Span) -> &str {
        self.holding(span).slice(span)
    }

    /// A span's text on one line, without comments, for use as a label.
    pub fn quote(&self, span: Span) -> String {
        let lines = self.slice(span).lines().map(without_comment);
        lines.flat_map(str::split_whitespace).join(" ")
    }

    /// The line, counted from 1, on which a span starts.
    pub fn line(&self, span: Span) -> usize {
        let source = self.holding(span);
        source.line_index(source.written_offset(span.start)) + 1
    }
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _comment)| code)
}
