//! The ways in for `cargo fuzz`, one for each stage. Each panics where a promise is broken.

use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::load::{Files, Request};
use crate::report::{self, Format, Options};
use crate::run::Run;
use crate::source::{Sources, decode};
use crate::{completion, syntax};
use std::path::{Path, PathBuf};

struct NoFiles;

impl Files for NoFiles {
    fn identify(&self, _: &Path) -> Result<PathBuf, Box<Diagnostic>> {
        Err(Diagnostic::unplaced(Code::File, "there are no files").into())
    }

    fn read(&self, path: &Path) -> Result<String, Box<Diagnostic>> {
        self.identify(path).map(|_| String::new())
    }
}

fn request(text: String) -> Request<'static> {
    Request {
        name: "fuzz.tor",
        text,
        path: Path::new("fuzz.tor"),
        settings: &[],
        files: &NoFiles,
    }
}

/// Any bytes parse, and their errors can be drawn.
pub fn parse(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    let mut run = Run::default();
    syntax::unfinished(&text);
    completion::complete(&text, &[], false);
    syntax::parse(run.sources.add("fuzz.tor", text), &mut run.diagnostics);
    run.draw_diagnostics(Colour::Off);
}

/// Any tree can be checked.
pub fn check(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    let (run, files) = Run::checked(request(text));
    completion::known_names(&run.program);
    files.iter().for_each(|(file, _)| drop(file.mentions()));
    run.draw_diagnostics(Colour::Off);
}

/// What is formatted parses, is formatted already, and has lost no character but spaces and commas.
pub fn format(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    let formatted =
        |text: &str| syntax::format_as_saved(Sources::default().add("fuzz.tor", text.to_owned()));
    let Ok(once) = formatted(&text) else { return };
    assert_eq!(formatted(&once).expect("the layout parses"), once);
    let count = |text: &str| {
        text.chars()
            .filter(|c| c.is_alphanumeric() || "#\"()[]{}".contains(*c))
            .count()
    };
    assert_eq!(count(&once), count(&text));
}

/// Any file is solved or refused, and no report holds a number that is not one.
pub fn solve(bytes: &[u8]) {
    let Some((text, _)) = decode(bytes.to_vec()) else {
        return;
    };
    let is_innocent = !text.contains("NaN") && !text.contains("inf");
    let run = Run::new(request(text));
    run.draw_diagnostics(Colour::Off);
    report::inspect::outcomes(&run);
    for format in [Format::Text, Format::Json, Format::Html, Format::Csv] {
        let report = report::render(
            &run,
            Options {
                format,
                steps: true,
                ..Options::default()
            },
        );
        let is_bad = |word: &str| word == "inf" || word.contains("NaN");
        assert!(
            !is_innocent || !report.split(|c: char| !c.is_alphabetic()).any(is_bad),
            "{report}"
        );
    }
}
