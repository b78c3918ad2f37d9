//! The document as aligned text.

use crate::diagnostic::printable;
use crate::report::document::{Align, Block, Column, Document, Table};
use crate::report::formula::Step;
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
const GAP: &str = "  ";

pub(in crate::report) fn render(document: &Document) -> String {
    let mut text = document
        .title
        .as_deref()
        .map(|title| wrapped(title, ""))
        .unwrap_or_default();
    let (mut indent, mut follows_heading) = ("", false);
    for block in &document.blocks {
        let is_heading = matches!(block, Block::Heading(_));
        if !text.is_empty() && (is_heading || !follows_heading) {
            text.push('\n');
        }
        match block {
            Block::Heading(words) | Block::Footnote(words) => text += &wrapped(words, ""),
            Block::Paragraph(words) | Block::Verdict(_, words) => text += &wrapped(words, indent),
            Block::Table(table) => write_table(table, &mut text),
            Block::Steps(caption, steps) => {
                text.extend((!caption.is_empty()).then(|| wrapped(caption, GAP)));
                text.extend(steps.iter().map(step));
            }
            Block::Figures(_) => {}
            Block::Sketch(lines) => text.extend(
                lines
                    .iter()
                    .map(|line| format!("{GAP}{}\n", printable(line))),
            ),
        }
        follows_heading = is_heading;
        indent = if is_heading { GAP } else { indent };
    }
    text
}

pub(super) fn aside(remark: &str) -> String {
    if remark.is_empty() {
        String::new()
    } else {
        format!("   ({remark})")
    }
}

/// A step too long for a line breaks before its equals signs, and then before its operators.
fn step(step: &Step) -> String {
    let mut lines = vec![GAP.repeat(2)];
    let mut add = |piece: &str, indent: usize| match lines.last_mut() {
        Some(line) if line.trim().is_empty() || line.width() + piece.width() <= WIDTH => {
            *line += piece
        }
        _ => lines.push(GAP.repeat(indent) + piece.trim_start()),
    };
    for (index, (side, _)) in step.sides().into_iter().enumerate() {
        let side = printable(&if index == 0 {
            side
        } else {
            format!(" = {side}")
        });
        let cuts = side.match_indices(' ').map(|(at, _)| at).filter(|&at| {
            side.width() > WIDTH - 4 * GAP.len()
                && side[at + 1..].starts_with(['+', '-', '×', '/'])
                && side[at + 1..].chars().nth(1) == Some(' ')
        });
        let ends: Vec<_> = [0].into_iter().chain(cuts).chain([side.len()]).collect();
        ends.windows(2)
            .for_each(|piece| add(&side[piece[0]..piece[1]], if piece[0] == 0 { 3 } else { 4 }));
    }
    add(&printable(&aside(&step.remark)), 4);
    lines.join("\n") + "\n"
}

pub(in crate::report) fn table(table: &Table) -> String {
    let mut text = String::new();
    write_table(table, &mut text);
    text
}

fn wrapped(words: &str, indent: &str) -> String {
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(indent)
        .subsequent_indent(indent)
        .break_words(false);
    textwrap::fill(&printable(words), options) + "\n"
}

/// A table too wide for the page is cut into several, each led by the column that names the rows.
fn write_table(table: &Table, text: &mut String) {
    let width = |column: &Column| {
        column
            .cells
            .iter()
            .chain([&column.heading])
            .map(|cell| printable(cell).width())
            .max()
            .unwrap_or_default()
    };
    let columns: Vec<_> = table
        .columns
        .iter()
        .map(|column| (column, width(column)))
        .collect();
    let leading = if table.has_headings() {
        1 + columns
            .iter()
            .take_while(|(column, _)| column.heading.is_empty())
            .count()
    } else {
        columns.len()
    };
    let (lead, mut rest) = columns.split_at(leading.min(columns.len()));
    loop {
        let mut used: usize = lead.iter().map(|(_, width)| GAP.len() + width).sum();
        let fits = |(_, width): &&(&Column, usize)| {
            used += GAP.len() + width;
            used <= WIDTH
        };
        let (now, later) =
            rest.split_at(rest.iter().take_while(fits).count().max(1).min(rest.len()));
        let rows = table
            .has_headings()
            .then_some(None)
            .into_iter()
            .chain((0..table.rows()).map(Some));
        for row in rows {
            for (column, width) in lead.iter().chain(now) {
                let cell = printable(row.map_or(&column.heading, |row| &column.cells[row]));
                let padding = " ".repeat(width - cell.width());
                text.extend(if column.align == Align::Left {
                    [GAP, &cell, &padding]
                } else {
                    [GAP, &padding, &cell]
                });
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        rest = later;
        if rest.is_empty() {
            return;
        }
        text.push('\n');
    }
}
