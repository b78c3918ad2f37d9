//! The ways in for `cargo fuzz`, one for each stage. Each panics where a promise is broken.

use crate::completion::{self, TypedIn};
use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::load::{Files, Request};
use crate::report::{self, Format, Options};
use crate::run::Run;
use crate::source::{Sources, decode};
use crate::syntax;
use std::path::{Path, PathBuf};

const FILE_NAME: &str = "fuzz.tor";

/// Refuses every `use` of a file, so that no input can reach the disk.
struct NoFiles;

impl Files for NoFiles {
    fn identify(&self, _: &Path) -> Result<PathBuf, Box<Diagnostic>> {
        Err(no_files())
    }

    fn read(&self, _: &Path) -> Result<String, Box<Diagnostic>> {
        Err(no_files())
    }
}

fn no_files() -> Box<Diagnostic> {
    Diagnostic::unplaced(Code::File, "there are no files").into()
}

fn request(text: String) -> Request<'static> {
    Request {
        name: FILE_NAME,
        text,
        path: Path::new(FILE_NAME),
        settings: &[],
        files: &NoFiles,
    }
}

/// Any bytes parse, and their errors can be drawn.
pub fn parse(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };

    syntax::unfinished(&text);
    completion::complete(&text, &[], TypedIn::File);

    let mut run = Run::default();
    syntax::parse(run.sources.add(FILE_NAME, text), &mut run.diagnostics);
    run.draw_diagnostics(Colour::Off);
}

/// Any tree can be checked, and an editor can list its names.
pub fn check(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };

    let (run, files) = Run::checked(request(text));
    completion::known_names(&run.program);
    for (file, _) in &files {
        file.mentions();
    }
    run.draw_diagnostics(Colour::Off);
}

/// What is formatted parses, is formatted already, and has lost none of its content.
pub fn format(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    let Some(once) = formatted(&text) else {
        return;
    };

    let twice = formatted(&once).expect("the layout parses");
    assert_eq!(twice, once);
    assert_eq!(count_content(&once), count_content(&text));
}

/// A text laid out, unless it does not parse.
fn formatted(text: &str) -> Option<String> {
    let mut sources = Sources::default();
    syntax::format_as_saved(sources.add(FILE_NAME, text.to_owned())).ok()
}

/// Counts the letters, digits, brackets, quotes and comment marks, which a layout must keep.
fn count_content(text: &str) -> usize {
    text.chars()
        .filter(|&c| c.is_alphanumeric() || "#\"()[]{}".contains(c))
        .count()
}

/// Any file is solved or refused, and no report holds a number that is not one.
pub fn solve(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    // A report repeats the file's names and titles, which may themselves hold these words.
    let may_be_quoted = text.contains("NaN") || text.contains("inf");

    let run = Run::new(request(text));
    run.draw_diagnostics(Colour::Off);
    report::inspect::outcomes(&run);

    for format in [Format::Text, Format::Json, Format::Html, Format::Csv] {
        let options = Options {
            format,
            steps: true,
            ..Options::default()
        };
        let report = report::render(&run, options);
        assert!(may_be_quoted || !has_non_number(&report), "{report}");
    }
}

fn has_non_number(report: &str) -> bool {
    let mut words = report.split(|c: char| !c.is_alphabetic());
    words.any(|word| word == "inf" || word.contains("NaN"))
}
