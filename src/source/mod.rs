//! The text of every file in a run, and places in it.

mod clean;
mod decode;

pub(crate) use decode::{Encoding, decode};
use std::ops::Range;
use std::sync::OnceLock;

/// A stretch of cleaned text. Offsets run on from one file to the next, so a span also names its file.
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

    pub fn to(self, other: Self) -> Self {
        Self {
            start: self.start,
            end: other.end,
        }
    }

    pub fn shift(&mut self, by: u32) {
        *self = Self {
            start: self.start + by,
            end: self.end + by,
        };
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
    cleaned: Option<clean::Cleaned>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// The text with look-alike spaces, quotes and dashes made plain.
    pub fn text(&self) -> &str {
        self.cleaned
            .as_ref()
            .map_or(&self.written, |cleaned| &cleaned.text)
    }

    pub fn written(&self) -> &str {
        &self.written
    }

    pub fn slice(&self, span: Span) -> &str {
        let range = span.range();
        self.text()
            .get(range.start - self.base..range.end - self.base)
            .unwrap_or_default()
    }

    /// Where a span lies in the text as written.
    pub fn written_range(&self, span: Span) -> Range<usize> {
        let locate = |offset: u32| {
            let offset = (offset as usize - self.base).min(self.text().len());
            let offset = self
                .cleaned
                .as_ref()
                .map_or(offset, |cleaned| cleaned.written_offset(offset));
            self.written.floor_char_boundary(offset)
        };
        locate(span.start)..locate(span.end)
    }

    /// The byte at which each line starts in the text as written.
    pub fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.written.as_bytes();
            let ends_line = |&i: &usize| {
                bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
            };
            std::iter::once(0)
                .chain((0..bytes.len()).filter(ends_line).map(|i| i + 1))
                .collect()
        })
    }

    /// The line, counted from 0, that holds a byte of the text as written.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The line and the column in characters, both counted from 1.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let offset = self.written_range(span).start;
        let line = self.line_index(offset);
        (
            line + 1,
            self.written[self.line_starts()[line]..offset]
                .chars()
                .count()
                + 1,
        )
    }
}

/// Every file of a run.
#[derive(Debug, Default)]
pub(crate) struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, written: String) -> &Source {
        let base = self.size();
        let cleaned = clean::clean(&written);
        self.0.push(Source {
            name: name.into(),
            base,
            written,
            cleaned,
            line_starts: OnceLock::new(),
        });
        &self.0[self.0.len() - 1]
    }

    /// The bytes held so far, with one more for each file so that its end has a place.
    pub fn size(&self) -> usize {
        self.0
            .last()
            .map_or(0, |last| last.base + last.text().len() + 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter()
    }

    pub fn holding(&self, span: Span) -> &Source {
        &self.0[self
            .0
            .partition_point(|source| source.base <= span.start as usize)
            - 1]
    }

    pub fn slice(&self, span: Span) -> &str {
        self.holding(span).slice(span)
    }

    /// A span's text on one line, without comments, for use as a label.
    pub fn quote(&self, span: Span) -> String {
        let code = self
            .slice(span)
            .lines()
            .map(|line| line.split('#').next().unwrap_or_default());
        code.flat_map(str::split_whitespace)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn line(&self, span: Span) -> usize {
        let source = self.holding(span);
        source.line_index(source.written_range(span).start) + 1
    }
}
