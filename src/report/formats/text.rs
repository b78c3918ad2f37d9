//! The document as aligned text.

use crate::diagnostic::printable;
use crate::report::document::{Align, Block, Column, Document, Table};
use crate::report::formula::Step;
use unicode_width::UnicodeWidthStr;

/// The width of the page, in characters.
const WIDTH: usize = 100;
/// One level of indentation, and the space before each column of a table.
const GAP: &str = "  ";

/// Levels of indentation for a step's first line.
const STEP_INDENT: usize = 2;
/// Levels for a later line of a step that starts with an equals sign.
const SIDE_INDENT: usize = 3;
/// Levels for a later line of a step that starts with an operator or a remark.
const CONTINUATION_INDENT: usize = 4;

pub(in crate::report) fn render(document: &Document) -> String {
    let mut text = String::new();
    if let Some(title) = &document.title {
        text += &wrapped(title, "");
    }

    // Paragraphs are indented from the first heading on.
    let mut indent = "";
    let mut follows_heading = false;
    for block in &document.blocks {
        let is_heading = matches!(block, Block::Heading(_));
        let needs_blank_line = is_heading || !follows_heading;
        if needs_blank_line && !text.is_empty() {
            text.push('\n');
        }

        write_block(&mut text, block, indent);

        follows_heading = is_heading;
        if is_heading {
            indent = GAP;
        }
    }
    text
}

/// One table alone, outside any document.
pub(in crate::report) fn table(table: &Table) -> String {
    let mut text = String::new();
    write_table(&mut text, table);
    text
}

/// A step's remark as it follows the step, in brackets. An empty remark gives nothing.
pub(super) fn aside(remark: &str) -> String {
    if remark.is_empty() {
        String::new()
    } else {
        format!("   ({remark})")
    }
}

fn write_block(text: &mut String, block: &Block, paragraph_indent: &str) {
    match block {
        Block::Heading(words) | Block::Footnote(words) => *text += &wrapped(words, ""),
        Block::Paragraph(words) | Block::Verdict(_, words) => {
            *text += &wrapped(words, paragraph_indent);
        }
        Block::Table(table) => write_table(text, table),
        Block::Steps(caption, steps) => {
            if !caption.is_empty() {
                *text += &wrapped(caption, GAP);
            }
            for step in steps {
                *text += &render_step(step);
            }
        }
        Block::Sketch(lines) => {
            for line in lines {
                *text += &format!("{GAP}{}\n", printable(line));
            }
        }
        Block::Figures(_) => {}
    }
}

fn wrapped(words: &str, indent: &str) -> String {
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(indent)
        .subsequent_indent(indent)
        .break_words(false);
    textwrap::fill(&printable(words), options) + "\n"
}

/// A step too long for a line breaks before its equals signs, and then before its operators.
fn render_step(step: &Step) -> String {
    let mut lines = vec![GAP.repeat(STEP_INDENT)];

    for (index, side) in step.sides().into_iter().enumerate() {
        let equals = if index == 0 { "" } else { " = " };
        let side = printable(&format!("{equals}{}", side.text));

        let mut start = 0;
        for end in piece_ends(&side) {
            let indent = if start == 0 {
                SIDE_INDENT
            } else {
                CONTINUATION_INDENT
            };
            append_or_break(&mut lines, &side[start..end], indent);
            start = end;
        }
    }

    let remark = printable(&aside(&step.remark));
    append_or_break(&mut lines, &remark, CONTINUATION_INDENT);
    lines.join("\n") + "\n"
}

/// The offsets at which the pieces of a side end. A side that fits on a line of its own is one
/// piece, and a longer one is cut before each operator that has spaces round it.
fn piece_ends(side: &str) -> Vec<usize> {
    const OPERATORS: [&str; 4] = [" + ", " - ", " × ", " / "];

    let mut ends = Vec::new();
    if side.width() > WIDTH - CONTINUATION_INDENT * GAP.len() {
        for (offset, _) in side.match_indices(' ') {
            let rest = &side[offset..];
            if OPERATORS.iter().any(|operator| rest.starts_with(operator)) {
                ends.push(offset);
            }
        }
    }

    ends.push(side.len());
    ends
}

/// Adds a piece to the last line if that is blank or has room. Otherwise starts a line with it.
fn append_or_break(lines: &mut Vec<String>, piece: &str, indent: usize) {
    if let Some(line) = lines.last_mut()
        && (line.trim().is_empty() || line.width() + piece.width() <= WIDTH)
    {
        *line += piece;
    } else {
        lines.push(GAP.repeat(indent) + piece.trim_start());
    }
}

/// A column, with the width of its widest cell or heading.
#[derive(Clone, Copy)]
struct SizedColumn<'a> {
    column: &'a Column,
    width: usize,
}

impl<'a> SizedColumn<'a> {
    fn new(column: &'a Column) -> Self {
        let texts = column.cells.iter().chain([&column.heading]);
        let widest = texts.map(|text| printable(text).width()).max();
        Self {
            column,
            width: widest.unwrap_or_default(),
        }
    }

    /// Writes a gap, and then a cell that is padded to the column's width.
    fn write_cell(self, text: &mut String, cell: &str) {
        let cell = printable(cell);
        let padding = " ".repeat(self.width - cell.width());
        match self.column.align {
            Align::Left => text.extend([GAP, &cell, &padding]),
            Align::Right => text.extend([GAP, &padding, &cell]),
        }
    }
}

/// A table too wide for the page is cut into several, each led by the columns that name the rows.
fn write_table(text: &mut String, table: &Table) {
    let columns: Vec<_> = table.columns.iter().map(SizedColumn::new).collect();
    let (leading, mut remaining) = columns.split_at(leading_column_count(table));

    loop {
        let (fitting, later) = remaining.split_at(fitting_column_count(leading, remaining));
        write_columns(text, table, &[leading, fitting].concat());
        if later.is_empty() {
            return;
        }

        text.push('\n');
        remaining = later;
    }
}

/// The columns that name the rows run up to the first that has a heading, and include it.
/// In a table with no headings they are all the columns, so that it is never cut.
fn leading_column_count(table: &Table) -> usize {
    let columns = &table.columns;
    match columns.iter().position(|column| !column.heading.is_empty()) {
        Some(first_headed) => first_headed + 1,
        None => columns.len(),
    }
}

/// How many of the remaining columns fit beside the leading ones. The first is taken however wide.
fn fitting_column_count(leading: &[SizedColumn], remaining: &[SizedColumn]) -> usize {
    let mut used: usize = leading.iter().map(|sized| GAP.len() + sized.width).sum();
    for (index, sized) in remaining.iter().enumerate() {
        used += GAP.len() + sized.width;
        if used > WIDTH {
            return index.max(1);
        }
    }
    remaining.len()
}

/// Writes some of a table's columns side by side.
fn write_columns(text: &mut String, table: &Table, columns: &[SizedColumn]) {
    if table.has_headings() {
        for sized in columns {
            sized.write_cell(text, &sized.column.heading);
        }
        end_line(text);
    }

    for row in 0..table.rows() {
        for sized in columns {
            sized.write_cell(text, &sized.column.cells[row]);
        }
        end_line(text);
    }
}

/// Ends a line, without the padding after its last cell.
fn end_line(text: &mut String) {
    text.truncate(text.trim_end_matches(' ').len());
    text.push('\n');
}
