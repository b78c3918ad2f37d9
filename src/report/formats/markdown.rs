//! The document as GitHub's Markdown, for pull requests.

use crate::diagnostic::printable;
use crate::report::document::{Align, Block, Document, Table};
use itertools::Itertools;

pub(in crate::report) fn render(document: &Document) -> String {
    let title = document
        .title
        .iter()
        .map(|title| format!("# {}\n", escape(title)));
    let verdict = document
        .verdict()
        .map(|(_, sentence)| format!("**{sentence}**\n"));
    let blocks = document.blocks.iter().filter_map(|block| {
        Some(match block {
            Block::Heading(words) => format!("## {}\n", escape(words)),
            Block::Paragraph(words) | Block::Footnote(words) => format!("{}\n", escape(words)),
            Block::Table(rows) => table(rows),
            Block::Sketch(lines) => fenced(lines.iter().cloned()),
            Block::Steps(caption, steps) => {
                let caption = if caption.is_empty() {
                    String::new()
                } else {
                    format!("{}\n\n", escape(caption))
                };
                caption
                    + &fenced(steps.iter().map(|step| {
                        step.sides().into_iter().map(|(text, _)| text).join(" = ")
                            + &super::text::aside(&step.remark)
                    }))
            }
            Block::Verdict(..) | Block::Figures(_) => return None,
        })
    });
    title.chain(verdict).chain(blocks).join("\n")
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = line(
        table
            .columns
            .iter()
            .map(|column| escape(&column.heading))
            .collect(),
    );
    text += &line(
        table
            .columns
            .iter()
            .map(|column| {
                if column.align == Align::Left {
                    "---"
                } else {
                    "--:"
                }
                .to_owned()
            })
            .collect(),
    );
    for row in 0..table.rows() {
        let stressed = |cell: String| {
            if table.is_failing(row) && !cell.is_empty() {
                format!("**{cell}**")
            } else {
                cell
            }
        };
        text += &line(
            table
                .columns
                .iter()
                .map(|column| stressed(escape(&column.cells[row])))
                .collect(),
        );
    }
    text
}

/// The fence is longer than any run of backticks within.
fn fenced(lines: impl Iterator<Item = String>) -> String {
    let body: String = lines.map(|line| printable(&line) + "\n").collect();
    let fence = "`".repeat(
        body.split(|c| c != '`')
            .map(str::len)
            .max()
            .unwrap_or_default()
            .max(2)
            + 1,
    );
    format!("{fence}text\n{body}{fence}\n")
}

fn escape(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let starts_a_block = match c {
            '-' | '+' | '=' => {
                before.is_empty() && !after.starts_with(|c: char| c.is_ascii_digit())
            }
            '.' | ')' => {
                !before.is_empty()
                    && before.bytes().all(|byte| byte.is_ascii_digit())
                    && !after.starts_with(|c: char| c.is_ascii_digit())
            }
            _ => false,
        };
        let starts_a_link =
            (c == ':' && after.starts_with("//")) || (c == '.' && before.ends_with("www"));
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '_' if before.ends_with(char::is_alphanumeric)
                && after.starts_with(char::is_alphanumeric) =>
            {
                escaped.push(c)
            }
            _ if starts_a_block || starts_a_link || "\\`*_[]|#~$@".contains(c) => {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
