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
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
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
    let (head, tail) = (
        text.floor_char_boundary(QUOTED_LINE_CHARS),
        text.floor_char_boundary(text.len() - QUOTED_LINE_CHARS),
    );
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
        let next = source
            .line_starts()
            .get(line + 1)
            .copied()
            .unwrap_or(written.len());
        let last = (first + written[first..next].trim_end_matches(['\r', '\n']).len()).max(start);
        let mut window = first..last;
        if written[first..last]
            .chars()
            .nth(QUOTED_LINE_CHARS)
            .is_some()
        {
            window.start = written
                .floor_char_boundary(start.saturating_sub(QUOTED_LINE_CHARS / 4))
                .max(first);
            window.end = written
                .floor_char_boundary(start + QUOTED_LINE_CHARS / 2)
                .min(last);
        }
        let lead = if window.start > first { "…" } else { "" };
        let tail = if window.end < last { "…" } else { " " };
        let text = format!("{lead}{}{tail}", printable(&written[window.clone()]));
        Self {
            file: printable(&source.name),
            line,
            text,
            window,
            lead: lead.len(),
        }
    }

    /// The part of the excerpt that a range covers; never empty, so that it can be pointed at.
    fn place(&self, source: &Source, range: &Range<usize>) -> Range<usize> {
        let shown = |offset: usize| {
            self.lead
                + printable(&source.written()[self.window.start..offset.min(self.window.end)]).len()
        };
        let start = shown(range.start);
        start..shown(range.end).max(self.text.ceil_char_boundary(start + 1))
    }
}

type Marks = Vec<(Range<usize>, Option<String>, Color)>;

pub(crate) fn render(
    diagnostic: &dyn miette::Diagnostic,
    sources: &Sources,
    colour: Colour,
) -> String {
    let (severity, tint) = match diagnostic.severity() {
        Some(Severity::Warning) => ("warning", Color::Yellow),
        _ => ("error", Color::Red),
    };
    let code = diagnostic
        .code()
        .map(|code| format!("[{code}]"))
        .unwrap_or_default();
    let heading = format!("{severity}{code}");
    let mut text = match colour {
        Colour::On => format!(
            "{}: {}\n",
            ariadne::Fmt::fg(heading, tint),
            brief(diagnostic)
        ),
        Colour::Off => format!("{heading}: {}\n", brief(diagnostic)),
    };
    let mut excerpts: Vec<(Excerpt, usize, Marks)> = Vec::new();
    for (index, label) in diagnostic.labels().into_iter().flatten().enumerate() {
        let span = Span::new(label.offset()..label.offset() + label.len());
        let source = sources.holding(span);
        let range = source.written_range(span);
        let shows = |excerpt: &Excerpt| {
            excerpt.file == source.name
                && (excerpt.window.start..=excerpt.window.end).contains(&range.start)
        };
        let at = excerpts
            .iter()
            .position(|(excerpt, ..)| shows(excerpt))
            .unwrap_or_else(|| {
                excerpts.push((
                    Excerpt::around(source, range.start),
                    source.line_and_column(span).1,
                    Vec::new(),
                ));
                excerpts.len() - 1
            });
        let (excerpt, _, marks) = &mut excerpts[at];
        marks.push((
            excerpt.place(source, &range),
            label.label().map(brief),
            if index == 0 { tint } else { Color::Blue },
        ));
    }
    let gutter = excerpts
        .iter()
        .map(|(excerpt, ..)| (excerpt.line + 1).to_string().len() + 1)
        .max()
        .unwrap_or(1);
    for (index, (excerpt, column, marks)) in excerpts.into_iter().enumerate() {
        let (corner, line) = (if index == 0 { '╭' } else { '├' }, excerpt.line + 1);
        text += &format!(
            "{:gutter$} {corner}─[ {}:{line}:{column} ]\n",
            "", excerpt.file
        );
        for (row, drawn) in draw(&excerpt, marks, colour).iter().enumerate() {
            let number = if row == 0 {
                line.to_string()
            } else {
                String::new()
            };
            text += &format!("{number:>gutter$} │{drawn}\n");
        }
    }
    if let Some(help) = diagnostic.help() {
        text += &format!("{:gutter$} help: {}\n", "", brief(help));
    }
    text
}

/// The line and its labels. `ariadne` numbers the excerpt as line 1, so its gutter is cut off.
fn draw(excerpt: &Excerpt, marks: Marks, colour: Colour) -> Vec<String> {
    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(colour == Colour::On);
    let mut report = Report::build(ReportKind::Error, marks[0].0.clone()).with_config(config);
    for (range, message, tint) in marks {
        report.add_label(
            Label::new(range)
                .with_color(tint)
                .with_message(message.unwrap_or_else(|| "here".into())),
        );
    }
    let mut drawn = Vec::new();
    if report
        .finish()
        .write(ariadne::Source::from(excerpt.text.as_str()), &mut drawn)
        .is_err()
    {
        return Vec::new();
    }
    let drawn = String::from_utf8_lossy(&drawn);
    drawn
        .lines()
        .skip(3)
        .filter_map(|line| Some(line.split_once('│')?.1.trim_end().to_owned()))
        .collect()
}
