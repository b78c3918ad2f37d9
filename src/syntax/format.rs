//! The one layout of a file. Only white space and separators change; every comment is kept.

use super::tokens::Tokens;
use super::{Item, Statement};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Sources, Span};
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
const INDENT: &str = "  ";
/// What parts a comment from the code before it on its line.
const BEFORE_COMMENT: &str = "  ";

/// The layout, with the line ends that the file has. A file that does not parse gives its errors.
pub(crate) fn format_as_saved(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let text = format(source)?;

    if let Some((first_line, _)) = source.written().split_once('\n')
        && first_line.ends_with('\r')
    {
        return Ok(text.replace('\n', "\r\n"));
    }
    Ok(text)
}

/// Lays out a text that is not yet among any sources; one that does not parse stays as it is.
pub(crate) fn format_text(text: String) -> String {
    let mut sources = Sources::default();
    let source = sources.add("", text);
    format(source).unwrap_or_else(|_| source.written().to_owned())
}

/// A statement's head on one line, without its comments.
pub(crate) fn one_line(source: &Source, item: &Item) -> String {
    let text = source.slice(item.span);
    match Tokens::of(item, text) {
        Some(tokens) => tokens.joined(),
        None => text.to_owned(),
    }
}

fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let file = super::parse(source, &mut errors);
    if !errors.is_empty() {
        return Err(errors);
    }

    let mut writer = Writer {
        source,
        comments: &file.comments,
        text: String::new(),
        written_to: source.base,
        ends_in_comment: false,
    };
    writer.items(&file.items, 0, source.base + source.text().len());

    if !writer.text.is_empty() {
        writer.text.push('\n');
    }
    Ok(writer.text)
}

struct Writer<'a> {
    source: &'a Source,
    /// The comments that are not yet written.
    comments: &'a [Span],
    text: String,
    /// How far the source has been written out.
    written_to: usize,
    ends_in_comment: bool,
}

impl Writer<'_> {
    /// Writes the items of a file or a block, and its comments up to the offset `end`.
    fn items(&mut self, items: &[Item], depth: usize, end: usize) {
        for item in items {
            let start = item.span.start as usize;
            self.comments_before(start, depth);
            self.start_line(start, depth);
            self.item(item, depth);
        }
        self.comments_before(end, depth);
    }

    fn item(&mut self, item: &Item, depth: usize) {
        let end = item.whole_span().end as usize;
        if self.next_comment_before(end).is_none()
            && let Some(line) = self.item_on_one_line(item)
            && depth * INDENT.len() + line.width() <= WIDTH
        {
            self.text += &line;
            self.written_to = end;
            return;
        }

        self.head_with_breaks(item, depth);
        let Some(block) = &item.block else { return };

        self.text += " {";
        self.written_to = block.span.start as usize;
        self.items(&block.items, depth + 1, end);

        self.text += &format!("\n{}}}", INDENT.repeat(depth));
        self.written_to = end;
        self.ends_in_comment = false;
    }

    /// The item on one line, if its block holds only properties and the line means the same.
    fn item_on_one_line(&self, item: &Item) -> Option<String> {
        let is_property = |child: &Item| {
            matches!(child.statement, Statement::Property { .. }) && child.block.is_none()
        };
        if !item.children().iter().all(is_property) {
            return None;
        }

        let head = self.head_on_one_line(item)?;
        if item.block.is_none() {
            return Some(head);
        }
        if item.children().is_empty() {
            return Some(format!("{head} {{}}"));
        }

        let mut properties = Vec::new();
        for child in item.children() {
            properties.push(self.head_on_one_line(child)?);
        }
        Some(format!("{head} {{ {} }}", properties.join(", ")))
    }

    fn head_on_one_line(&self, item: &Item) -> Option<String> {
        let tokens = Tokens::of(item, self.source.slice(item.span))?;
        let line = tokens.joined();
        let is_safe = line == tokens.text || tokens.reads_the_same(&line);
        is_safe.then_some(line)
    }

    /// Writes a head with the line breaks and comments that it was given.
    fn head_with_breaks(&mut self, item: &Item, depth: usize) {
        let written = self.source.slice(item.span);
        let layout =
            Tokens::of(item, written).and_then(|tokens| layout_with_breaks(&tokens, depth));
        self.text += layout.as_deref().unwrap_or(written);

        let passed = self
            .comments
            .partition_point(|comment| comment.start < item.span.end);
        self.comments = &self.comments[passed..];
        self.written_to = item.span.end as usize;
    }

    fn next_comment_before(&self, offset: usize) -> Option<Span> {
        let comment = *self.comments.first()?;
        ((comment.start as usize) < offset).then_some(comment)
    }

    /// Writes the comments up to an offset. One that followed code on its line still does.
    fn comments_before(&mut self, offset: usize, depth: usize) {
        while let Some(comment) = self.next_comment_before(offset) {
            let start = comment.start as usize;
            let has_own_line = self.text.is_empty()
                || self.ends_in_comment
                || self.gap_before(start).contains('\n');
            if has_own_line {
                self.start_line(start, depth);
            } else {
                self.text += BEFORE_COMMENT;
            }
            self.text += self.source.slice(comment).trim_end_matches([' ', '\t']);

            self.comments = &self.comments[1..];
            self.written_to = self.written_to.max(comment.end as usize);
            self.ends_in_comment = true;
        }
    }

    /// Starts a line for what is at an offset, keeping one blank line where the source has any.
    fn start_line(&mut self, offset: usize, depth: usize) {
        if !self.text.is_empty() {
            let opens_block = self.text.ends_with('{') && !self.ends_in_comment;
            if !opens_block && has_blank_line(self.gap_before(offset)) {
                self.text.push('\n');
            }
            self.text.push('\n');
        }

        self.text += &INDENT.repeat(depth);
        self.ends_in_comment = false;
    }

    /// The source between what has been written and an offset.
    fn gap_before(&self, offset: usize) -> &str {
        let start = self.written_to.min(offset);
        self.source.slice(Span::new(start..offset))
    }
}

/// Whether a whole line of a gap is blank. Its first and last lines are only parts of lines.
fn has_blank_line(gap: &str) -> bool {
    let mut lines = gap.split('\n');
    lines.next();
    lines.next_back();
    lines.any(|line| line.trim().is_empty())
}

/// A head with standard spacing, indented by its open brackets wherever it breaks a line.
/// Gives nothing if that would change how it is read.
fn layout_with_breaks(tokens: &Tokens, depth: usize) -> Option<String> {
    let mut layout = String::new();
    let mut open_brackets = 0;

    for (index, token) in tokens.all.iter().enumerate() {
        if token.closes() {
            open_brackets -= 1;
        }

        if let Some(previous) = tokens.all[..index].last() {
            let gap = &tokens.text[previous.end()..token.start];
            if gap.contains('\n') {
                // A continued line is indented even outside brackets, unless it closes the last one.
                let extra = if token.closes() {
                    open_brackets
                } else {
                    open_brackets.max(1)
                };
                break_line(&mut layout, gap, &INDENT.repeat(depth + extra));
            } else if token.is_spaced_from(previous) {
                layout.push(' ');
            }
        }
        layout += &token.spelling();

        if token.opens() {
            open_brackets += 1;
        }
    }

    tokens.reads_the_same(&layout).then_some(layout)
}

/// Writes the comments in a gap between two tokens, and starts the next line.
fn break_line(layout: &mut String, gap: &str, indent: &str) {
    for (index, line) in gap.split('\n').enumerate() {
        let comment = line.trim_matches([' ', '\t']);
        if comment.is_empty() {
            continue;
        }
        if index == 0 {
            *layout += &format!("{BEFORE_COMMENT}{comment}");
        } else {
            *layout += &format!("\n{indent}{comment}");
        }
    }
    *layout += &format!("\n{indent}");
}
