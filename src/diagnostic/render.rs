//! Draws a diagnostic with its source lines.

use crate::limits::QUOTED_LINE_CHARS;
use crate::source::{Source, Sources, Span};
use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
use miette::Severity;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    On,
    Off,
}

/// Replaces whatever could steer a terminal or reorder a line, so that text stays text.
pub(crate) fn printable(text: &str) -> String {
    let steers = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| {
            if c == '\t' {
                ' '
            } else if steers(c) {
                '\u{FFFD}'
            } else {
                c
            }
        })
        .collect()
}

/// A message fit to print: a quoted monster of a name or an expression is cut in the middle.
fn brief(text: impl ToString) -> String {
    let text = printable(&text.to_string());
    if text.len() <= 6 * QUOTED_LINE_CHARS {
        return text;
    }
    let (head, tail) =
        (text.floor_char_boundary(QUOTED_LINE_CHARS), text.floor_char_boundary(text.len() - QUOTED_LINE_CHARS));
    format!("{}…{}", &text[..head], &text[tail..])
}

/// The one line around a label, shortened if need be. `ariadne` is given only these.
struct Excerpt {
    file: String,
    line: usize,
    text: String,
    /// What the excerpt shows of the text as written, and the bytes put before it.
    window: Range<usize>,
    lead: usize,
}

impl Excerpt {
    fn around(source: &Source, start: usize) -> Self {
        let written = source.written();
        let line = source.line_index(start);
        let first = source.line_starts()[line];
        let next = source.line_starts().get(line + 1).copied().unwrap_or(written.len());
        let last = (first + written[first..next].trim_end_matches(['\r', '\n']).len()).max(start);
        let mut window = first..last;
        if written[first..last].chars().nth(QUOTED_LINE_CHARS).is_some() {
            window.start = written.floor_char_boundary(start.saturating_sub(QUOTED_LINE_CHARS / 4)).max(first);
            window.end = written.floor_char_boundary(start + QUOTED_LINE_CHARS / 2).min(last);
        }
        let lead = if window.start > first { "…" } else { "" };
        let tail = if window.end < last { "…" } else { " " };
        let text = format!("{lead}{}{tail}", printable(&written[window.clone()]));
        Self { file: printable(&source.name), line, text, window, lead: lead.len() }
    }

    /// The part of the excerpt that a range covers; never empty, so that it can be pointed at.
    fn place(&self, source: &Source, range: &Range<usize>) -> Range<usize> {
        let shown = |offset: usize| {
            self.lead + printable(&source.written()[self.window.start..offset.min(self.window.end)]).len()
        };
        let start = shown(range.start);
        start..shown(range.end).max(self.text.ceil_char_boundary(start + 1))
    }
}

type Marks = Vec<(Range<usize>, Option<String>, Color)>;

pub(crate) fn render(diagnostic: &dyn miette::Diagnostic, sources: &Sources, colour: Colour) -> String {
    let (severity, tint) = match diagnostic.severity() {
        Some(Severity::Warning) => ("warning", Color::Yellow),
        _ => ("error", Color::Red),
    };
    let code = diagnostic.code().map(|code| format!("[{code}]")).unwrap_or_default();
    let heading = format!("{severity}{code}");
    let mut text = match colour {
        Colour::On => format!("{}: {}\n", ariadne::Fmt::fg(heading, tint), brief(diagnostic)),
        Colour::Off => format!("{heading}: {}\n", brief(diagnostic)),
    };
    let mut excerpts: Vec<(Excerpt, usize, Marks)> = Vec::new();
    for (index, label) in diagnostic.labels().into_iter().flatten().enumerate() {
        let span = Span::new(label.offset()..label.offset() + label.len());
        let source = sources.holding(span);
        let range = source.written_range(span);
        let shows = |excerpt: &Excerpt| {
            excerpt.file == source.name && (excerpt.window.start..=excerpt.window.end).contains(&range.start)
        };
        let at = excerpts.iter().position(|(excerpt, ..)| shows(excerpt)).unwrap_or_else(|| {
            excerpts.push((Excerpt::around(source, range.start), source.line_and_column(span).1, Vec::new()));
            excerpts.len() - 1
        });
        let (excerpt, _, marks) = &mut excerpts[at];
        marks.push((
            excerpt.place(source, &range),
            label.label().map(brief),
            if index == 0 { tint } else { Color::Blue },
        ));
    }
    for (excerpt, column, marks) in excerpts {
        text += &draw(&excerpt, column, marks, colour);
    }
    if let Some(help) = diagnostic.help() {
        text += &format!("  help: {}\n", brief(help));
    }
    text
}

fn draw(excerpt: &Excerpt, column: usize, marks: Marks, colour: Colour) -> String {
    let id = excerpt.file.as_str();
    let config = Config::new().with_index_type(IndexType::Byte).with_color(colour == Colour::On);
    let start = marks[0].0.start;
    let mut report = Report::build(ReportKind::Error, (id, start..start)).with_config(config);
    for (order, (range, message, tint)) in marks.into_iter().enumerate() {
        let label = Label::new((id, range)).with_color(tint).with_order(order as i32);
        report.add_label(label.with_message(message.unwrap_or_else(|| "here".into())));
    }
    let source = ariadne::Source::from(excerpt.text.as_str()).with_display_line_offset(excerpt.line);
    let mut drawn = Vec::new();
    if report.finish().write((id, source), &mut drawn).is_err() {
        return String::new();
    }
    // `ariadne` counts the column within the excerpt, and the heading is already written.
    let line = excerpt.line + 1;
    let counted = excerpt.text[..start].chars().count() + 1;
    let drawn = String::from_utf8_lossy(&drawn).replacen(
        &format!("{id}:{line}:{counted}"),
        &format!("{id}:{line}:{column}"),
        1,
    );
    drawn.lines().skip(1).flat_map(|line| [line.trim_end(), "\n"]).collect()
}
