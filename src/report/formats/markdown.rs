//! The document as GitHub's Markdown, for pull requests.

use super::text::aside;
use crate::diagnostic::printable;
use crate::report::document::{Align, Block, Document, Table};
use crate::report::formula::Step;
use itertools::Itertools;

/// Characters that may be markup wherever they stand.
const MARKUP: &str = "\\`*_[]|#~$@";
/// Markdown needs at least this many backticks to open a code block.
const SHORTEST_FENCE: usize = 3;

pub(in crate::report) fn render(document: &Document) -> String {
    let mut paragraphs = Vec::new();
    if let Some(title) = &document.title {
        paragraphs.push(format!("# {}\n", escape(title)));
    }
    if let Some(verdict) = document.verdict() {
        paragraphs.push(format!("**{}**\n", escape(verdict.sentence)));
    }

    paragraphs.extend(document.blocks.iter().filter_map(render_block));
    paragraphs.join("\n")
}

/// Gives nothing for the verdict, which goes under the title, or for figures.
fn render_block(block: &Block) -> Option<String> {
    match block {
        Block::Heading(words) => Some(format!("## {}\n", escape(words))),
        Block::Paragraph(words) | Block::Footnote(words) => Some(escape(words) + "\n"),
        Block::Table(table) => Some(render_table(table)),
        Block::Sketch(lines) => Some(code_block(lines)),
        Block::Steps(caption, steps) => Some(render_steps(caption, steps)),
        Block::Verdict(..) | Block::Figures(_) => None,
    }
}

fn render_steps(caption: &str, steps: &[Step]) -> String {
    let lines: Vec<_> = steps.iter().map(step_line).collect();
    let working = code_block(&lines);

    if caption.is_empty() {
        working
    } else {
        format!("{}\n\n{working}", escape(caption))
    }
}

fn step_line(step: &Step) -> String {
    let equation = step.sides().into_iter().map(|side| side.text).join(" = ");
    equation + &aside(&step.remark)
}

/// The cells of a row that fails are set in bold.
fn render_table(table: &Table) -> String {
    let headings = table.columns.iter().map(|column| escape(&column.heading));
    let rules = table.columns.iter().map(|column| match column.align {
        Align::Left => "---".to_owned(),
        Align::Right => "--:".to_owned(),
    });
    let mut markdown = table_row(headings) + &table_row(rules);

    for row in 0..table.rows() {
        let cells = table
            .columns
            .iter()
            .map(|column| escape(&column.cells[row]));
        if table.is_failing(row) {
            markdown += &table_row(cells.map(bold));
        } else {
            markdown += &table_row(cells);
        }
    }
    markdown
}

fn table_row(mut cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", cells.join(" | "))
}

fn bold(text: String) -> String {
    if text.is_empty() {
        text
    } else {
        format!("**{text}**")
    }
}

/// Fences lines with more backticks than any run of them within, so that no line ends the block.
fn code_block(lines: &[String]) -> String {
    let body: String = lines.iter().map(|line| printable(line) + "\n").collect();

    let backtick_runs = body.split(|c| c != '`');
    let longest_run = backtick_runs.map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_run + 1));

    format!("{fence}text\n{body}{fence}\n")
}

/// Escapes only what Markdown would take as markup, so that the source stays readable.
fn escape(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();

    let mut escaped = String::new();
    for (offset, character) in text.char_indices() {
        let before = &text[..offset];
        let after = &text[offset + character.len_utf8()..];
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if is_markup(before, character, after) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Whether a character, with this text on either side of it, needs a backslash.
fn is_markup(before: &str, character: char, after: &str) -> bool {
    // An underscore within a word starts no emphasis.
    if character == '_' {
        let is_within_word =
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        return !is_within_word;
    }

    let starts_link = (character == ':' && after.starts_with("//"))
        || (character == '.' && before.ends_with("www"));
    starts_link || starts_block(before, character, after) || MARKUP.contains(character)
}

/// Whether a character would make its line an item of a list, or the rule under a heading.
fn starts_block(before: &str, character: char, after: &str) -> bool {
    // "-5" and "1.5" are numbers.
    if after.starts_with(|next: char| next.is_ascii_digit()) {
        return false;
    }

    match character {
        '-' | '+' | '=' => before.is_empty(),
        '.' | ')' => !before.is_empty() && before.bytes().all(|byte| byte.is_ascii_digit()),
        _ => false,
    }
}
