//! Draws a diagnostic with its source lines.

use super::excerpt::Excerpt;
use crate::limits::QUOTED_LINE_CHARS;
use crate::source::{Sources, Span};
use ariadne::{Color, Config, Fmt, IndexType, Label, Report, ReportKind};
use miette::Severity;
use std::ops::Range;

/// A message of more bytes than this is cut in the middle.
const LONGEST_MESSAGE: usize = 6 * QUOTED_LINE_CHARS;
/// The rows that `ariadne` draws above the source line: the heading, the file's name and a gap.
const ARIADNE_HEADER_ROWS: usize = 3;

/// Whether to write the terminal's colour codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    On,
    Off,
}

/// Replaces whatever could steer a terminal or reorder a line, so that text stays text.
pub(crate) fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        '\t' => ' ',
        // Line and paragraph separators, and the controls for right-to-left text.
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

/// A message fit to print. One that quotes a huge name or expression keeps only its two ends.
fn abridged(message: impl ToString) -> String {
    let text = printable(&message.to_string());
    if text.len() <= LONGEST_MESSAGE {
        return text;
    }

    let head_end = text.floor_char_boundary(QUOTED_LINE_CHARS);
    let tail_start = text.floor_char_boundary(text.len() - QUOTED_LINE_CHARS);
    format!("{}…{}", &text[..head_end], &text[tail_start..])
}

/// A diagnostic as the terminal shows it: a heading, the lines that it points at, and its help.
pub(crate) fn render(
    diagnostic: &dyn miette::Diagnostic,
    sources: &Sources,
    colour: Colour,
) -> String {
    let (severity, tint) = if diagnostic.severity() == Some(Severity::Warning) {
        ("warning", Color::Yellow)
    } else {
        ("error", Color::Red)
    };
    let mut heading = match diagnostic.code() {
        Some(code) => format!("{severity}[{code}]"),
        None => severity.to_owned(),
    };
    if colour == Colour::On {
        heading = heading.fg(tint).to_string();
    }
    let mut text = format!("{heading}: {}\n", abridged(diagnostic));

    let snippets = snippets(diagnostic, sources, tint);
    let gutter = snippets
        .iter()
        .map(Snippet::gutter_width)
        .max()
        .unwrap_or(1);
    for (index, snippet) in snippets.iter().enumerate() {
        let corner = if index == 0 { '╭' } else { '├' };
        text += &format!("{:gutter$} {corner}─[ {} ]\n", "", snippet.location());

        // The first row is the source line, and those below it hold the labels.
        for (row, drawn) in snippet.draw(colour).iter().enumerate() {
            let number = if row == 0 {
                snippet.line.to_string()
            } else {
                String::new()
            };
            text += &format!("{number:>gutter$} │{drawn}\n");
        }
    }

    if let Some(help) = diagnostic.help() {
        text += &format!("{:gutter$} help: {}\n", "", abridged(help));
    }
    text
}

/// Groups the labels by the excerpt that shows them. The first label takes the colour `tint`.
fn snippets(diagnostic: &dyn miette::Diagnostic, sources: &Sources, tint: Color) -> Vec<Snippet> {
    let mut snippets: Vec<Snippet> = Vec::new();
    for (index, label) in diagnostic.labels().into_iter().flatten().enumerate() {
        let span = Span::new(label.offset()..label.offset() + label.len());
        let source = sources.holding(span);
        let range = source.written_range(span);

        let shows_label = |snippet: &Snippet| snippet.excerpt.shows(source, range.start);
        let snippet = match snippets.iter().position(shows_label) {
            Some(existing) => &mut snippets[existing],
            None => {
                let excerpt = Excerpt::around(source, range.start);
                let (line, column) = source.line_and_column(span);
                snippets.push_mut(Snippet {
                    excerpt,
                    line,
                    column,
                    marks: Vec::new(),
                })
            }
        };

        snippet.marks.push(Mark {
            range: snippet.excerpt.place(source, &range),
            message: abridged(label.label().unwrap_or("here")),
            tint: if index == 0 { tint } else { Color::Blue },
        });
    }
    snippets
}

/// An underline, with its words.
struct Mark {
    /// The bytes of the excerpt's text that it lies under.
    range: Range<usize>,
    message: String,
    tint: Color,
}

/// An excerpt with one or more marks under it.
struct Snippet {
    excerpt: Excerpt,
    /// The line and column of the first mark, counted from 1.
    line: usize,
    column: usize,
    marks: Vec<Mark>,
}

impl Snippet {
    fn location(&self) -> String {
        format!("{}:{}:{}", self.excerpt.file, self.line, self.column)
    }

    /// The room for its line number, with a space before it.
    fn gutter_width(&self) -> usize {
        self.line.to_string().len() + 1
    }

    /// The rows that show the line and its marks, with no gutter.
    fn draw(&self, colour: Colour) -> Vec<String> {
        let config = Config::new()
            .with_index_type(IndexType::Byte)
            .with_color(colour == Colour::On);
        let first_range = self.marks[0].range.clone();
        let mut report = Report::build(ReportKind::Error, first_range).with_config(config);
        for mark in &self.marks {
            let label = Label::new(mark.range.clone());
            report.add_label(label.with_color(mark.tint).with_message(&mark.message));
        }

        let source = ariadne::Source::from(self.excerpt.text.as_str());
        let mut drawn = Vec::new();
        if report.finish().write(source, &mut drawn).is_err() {
            return Vec::new();
        }

        // `ariadne` sees only the excerpt and numbers it as line 1, so its gutter is cut off.
        let drawn = String::from_utf8_lossy(&drawn);
        let rows = drawn.lines().skip(ARIADNE_HEADER_ROWS);
        rows.filter_map(|row| row.split_once('│'))
            .map(|(_gutter, rest)| rest.trim_end().to_owned())
            .collect()
    }
}
