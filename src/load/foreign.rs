//! Recognises a file that is plainly not a `.tor` file, so that one error can say what it is.

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Keyword;
use itertools::Itertools;
use serde::de::IgnoredAny;
use std::path::Path;
use strum::IntoEnumIterator;

/// How many lines at the start of a text are looked at.
const SAMPLE_LINES: usize = 200;

/// The bytes with which the files of some formats start.
const SIGNATURES: [(&[u8], Foreign); 10] = [
    (b"%PDF-", Foreign::Pdf),
    (b"{\\rtf", Foreign::Rtf),
    (b"ISO-10303-21", Foreign::Step),
    (b"AutoCAD Binary DXF", Foreign::Dxf),
    (b"PK\x03\x04", Foreign::Zip),
    (b"PK\x05\x06", Foreign::Zip),
    (b"\xD0\xCF\x11\xE0", Foreign::Office),
    (b"\x89PNG", Foreign::Picture),
    (b"\xFF\xD8\xFF", Foreign::Picture),
    (b"GIF89a", Foreign::Picture),
];

/// How the headings of a report start, when more words follow.
const HEADING_STARTS: [&str; 2] = ["Table over ", "Working: "];
const HEADINGS: [&str; 4] = ["Answers", "Checks", "Materials", "Sections"];

/// A kind of file that people give in place of a `.tor` file.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Foreign {
    Csv,
    Dxf,
    Html,
    Json,
    Office,
    Pdf,
    Picture,
    Report,
    Rtf,
    Step,
    Svg,
    Tsv,
    Xml,
    Zip,
}

impl Foreign {
    /// The kind that a file's first bytes announce.
    pub fn of_bytes(bytes: &[u8]) -> Option<Self> {
        let (_, kind) = SIGNATURES
            .iter()
            .find(|(start, _)| bytes.starts_with(start))?;
        Some(*kind)
    }

    /// The kind that a file's name announces.
    pub(super) fn of_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "dxf" => Some(Self::Dxf),
            "htm" | "html" => Some(Self::Html),
            "json" => Some(Self::Json),
            "doc" | "docx" | "ods" | "odt" | "xls" | "xlsx" => Some(Self::Office),
            "pdf" => Some(Self::Pdf),
            "rtf" => Some(Self::Rtf),
            "step" | "stp" => Some(Self::Step),
            "svg" => Some(Self::Svg),
            "tsv" => Some(Self::Tsv),
            "xml" => Some(Self::Xml),
            "zip" => Some(Self::Zip),
            _ => None,
        }
    }

    /// The kind of a text that does not parse. One that is only a faulty `.tor` file has none.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_start();
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let lines: Vec<_> = lines.take(SAMPLE_LINES).collect();

        if is_report(&lines) {
            return Some(Self::Report);
        }
        if is_dxf(&lines) {
            return Some(Self::Dxf);
        }
        Self::of_bytes(text.as_bytes())
            .or_else(|| json_kind(text))
            .or_else(|| markup_kind(text))
            .or_else(|| table_kind(&lines))
    }

    /// The error for a file of this kind, which has no place.
    pub fn error(self, name: &str) -> Diagnostic {
        let message = format!("`{name}` seems to be {}, not a .tor file", self.words());
        Diagnostic::unplaced(Code::File, message).help(self.advice())
    }

    fn words(self) -> &'static str {
        match self {
            Self::Csv => "a CSV table",
            Self::Dxf => "a DXF drawing",
            Self::Html => "an HTML page",
            Self::Json => "JSON data",
            Self::Office => "a spreadsheet or a word processor's document",
            Self::Pdf => "a PDF document",
            Self::Picture => "a picture",
            Self::Report => "a report that torsion wrote",
            Self::Rtf => "an RTF document",
            Self::Step => "a STEP model",
            Self::Svg => "an SVG drawing",
            Self::Tsv => "a TSV table",
            Self::Xml => "XML data",
            Self::Zip => "a zip archive, such as a spreadsheet or a Word document",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::Csv | Self::Tsv | Self::Json | Self::Xml | Self::Office => {
                "write its values in a .tor file, with their units, like `let d = 40 mm`"
            }
            Self::Dxf | Self::Step | Self::Svg | Self::Picture => {
                "write its sizes in a .tor file, with their units, like `let s = solid(d = 40 mm)`"
            }
            Self::Html | Self::Pdf => {
                "if it is a report, give the .tor file that it was made from; \
                 otherwise write the problem in a .tor file"
            }
            Self::Report => "give the .tor file that it was made from",
            Self::Rtf => "save it as plain text, with a name that ends in `.tor`",
            Self::Zip => "unpack any .tor file that it holds, or write its values in a .tor file",
        }
    }
}

/// Whether a line opens a block, or starts with a keyword and goes on.
fn is_like_statement(line: &str) -> bool {
    let starts_with_keyword = line.trim().split_once(' ').is_some_and(|(first, _)| {
        Keyword::iter().any(|keyword| keyword.word().eq_ignore_ascii_case(first))
    });
    starts_with_keyword || line.contains('{')
}

/// Whether lines are those of a report in text or Markdown, or of the answers as CSV.
fn is_report(lines: &[&str]) -> bool {
    if lines.first() == Some(&"label,value,unit") {
        return true;
    }

    // The rows of a report may start with other keywords, such as `segment` and `torque`.
    let is_code = |line: &&str| {
        let line = line.trim();
        line.contains('{') || line.starts_with("let ") || line.starts_with("show ")
    };
    if lines.iter().any(is_code) {
        return false;
    }

    lines.iter().tuple_windows().any(|(line, next)| {
        let (heading, row_start) = match line.strip_prefix("## ") {
            Some(heading) => (heading, "|"),
            None => (*line, "  "),
        };
        let is_heading = HEADINGS.contains(&heading)
            || HEADING_STARTS
                .iter()
                .any(|start| heading.starts_with(start));
        is_heading && next.starts_with(row_start)
    })
}

/// DXF is pairs of lines, a code and a value. After any comments, the first pair opens a section.
fn is_dxf(lines: &[&str]) -> bool {
    const COMMENT_CODE: &str = "999";

    let mut pairs = lines.iter().map(|line| line.trim()).tuples();
    pairs.find(|(code, _)| *code != COMMENT_CODE) == Some(("0", "SECTION"))
}

fn json_kind(text: &str) -> Option<Foreign> {
    const REPORT_START: &str = "{\"format\":1,\"status\":";

    let visible = text.chars().filter(|character| !character.is_whitespace());
    let start: String = visible.take(REPORT_START.len()).collect();
    if start == REPORT_START {
        return Some(Foreign::Report);
    }

    // JSON that is cut short, or has an object to a line, still opens with a quoted key.
    let opens_with_key = start.trim_start_matches('[').starts_with("{\"");
    let is_whole =
        start.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(text).is_ok();
    (opens_with_key || is_whole).then_some(Foreign::Json)
}

fn markup_kind(text: &str) -> Option<Foreign> {
    let after_bracket = text.strip_prefix('<')?;
    let is_declared = after_bracket.starts_with(['?', '!']);
    let has_elements = after_bracket.starts_with(char::is_alphabetic)
        && (text.contains("</") || text.contains("/>"));
    if !is_declared && !has_elements {
        return None;
    }

    let text = text.to_ascii_lowercase();
    if text.contains("<html") || text.contains("<!doctype html") {
        Some(Foreign::Html)
    } else if text.contains("<svg") {
        Some(Foreign::Svg)
    } else {
        Some(Foreign::Xml)
    }
}

fn table_kind(lines: &[&str]) -> Option<Foreign> {
    let is_remark = |line: &&str| line.starts_with('#') || line.starts_with("sep=");
    let lines: Vec<_> = lines
        .iter()
        .copied()
        .filter(|line| !is_remark(line))
        .collect();

    if is_table(&lines, '\t') {
        return Some(Foreign::Tsv);
    }
    (is_table(&lines, ';') || is_table(&lines, ',')).then_some(Foreign::Csv)
}

/// Whether most lines below the first are rows of data of one width, and none is a statement.
fn is_table(lines: &[&str], separator: char) -> bool {
    let [heading, rows @ ..] = lines else {
        return false;
    };
    if rows.iter().any(|row| is_like_statement(row)) {
        return false;
    }

    let widths = rows.iter().filter_map(|row| data_width(row, separator));
    let commonest = widths
        .counts()
        .into_iter()
        .max_by_key(|&(width, count)| (count, width));
    let Some((width, count)) = commonest else {
        return false;
    };

    // A heading such as `torque (N*m),speed` starts with a keyword, but is as wide as its rows.
    let leaves_bracket_open =
        heading.matches(['(', '[']).count() > heading.matches([')', ']']).count();
    let is_code = leaves_bracket_open || heading.contains(['=', '{']);
    let is_heading = cells(heading, separator).len() == width && !is_code;
    let is_title = !is_like_statement(heading) && count > 1;
    (is_heading || is_title) && 2 * count > rows.len()
}

/// The number of cells in a row of data, which has several, and a bare number or many words.
fn data_width(row: &str, separator: char) -> Option<usize> {
    let cells = cells(row, separator);
    let has_number = cells.iter().any(|cell| {
        let digits = cell.trim().trim_matches('"').replace(',', ".");
        digits.parse::<f64>().is_ok()
    });
    let is_assignment = cells.first()?.contains('=');

    let fewest_cells = if has_number { 2 } else { 3 };
    (cells.len() >= fewest_cells && !is_assignment).then_some(cells.len())
}

/// Splits a line, less its indent, at each separator that is not in quotes.
fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let is_boundary = |character| {
        if character == '"' {
            is_quoted = !is_quoted;
        }
        character == separator && !is_quoted
    };
    line.trim_start().split(is_boundary).collect()
}
