//! The commands for design records in a repository: `check`, `test`, `fmt` and `diff`.

use super::input::{print_diagnostics, solve_file, solve_file_as_if_at};
use crate::diagnostic::{self, printable};
use crate::host::files::{self, Outcome};
use crate::host::{search, terminal};
use crate::report::unchecked::{MOST_LISTED, NOT_CHECKED};
use crate::report::{compare, summary::Summary};
use crate::run::{Run, Status};
use crate::source::Sources;
use crate::{load, syntax};
use itertools::Itertools;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// A file that takes longer than this is named while it runs.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(400);
/// Moves a terminal's cursor to the start of its line, and clears the line.
const CLEAR_LINE: &str = "\r\x1b[K";

/// `torsion check`: prints only errors and warnings. A design that fails a check is no error.
pub(super) fn check(paths: &[PathBuf]) -> Status {
    let mut status = Status::Ok;
    for found in search::gather(paths) {
        let run = match found {
            Ok(path) => solve_file(&path, &[]),
            Err(error) => Run::refused(*error),
        };

        print_diagnostics(&run);
        if run.status() == Status::Error {
            status = Status::Error;
        }
    }
    status
}

/// `torsion test`: solves every file, and prints a line for each and then the totals.
pub(super) fn test(paths: &[PathBuf]) -> Status {
    let all_found = search::gather(paths);
    let total = all_found.len();
    let mut tally = Tally::default();
    let mut worst = Status::Ok;

    for (index, found) in all_found.into_iter().enumerate() {
        let name = found.as_deref().map(printable_name).unwrap_or_default();
        let label = format!("[{}/{total}] {name}", index + 1);
        let run = match found {
            Ok(path) => with_progress(&label, || solve_file(&path, &[])),
            Err(error) => Run::refused(*error),
        };

        let print_status = terminal::print(&test_result(&name, &run));
        print_diagnostics(&run);

        tally.add(run.status());
        worst = worst.max(run.status()).max(print_status);
    }

    worst.max(terminal::print(&tally.summary()))
}

/// How many files ended in each way.
#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    with_errors: usize,
}

impl Tally {
    fn add(&mut self, status: Status) {
        match status {
            Status::Ok => self.passed += 1,
            Status::Failed => self.failed += 1,
            Status::Error => self.with_errors += 1,
        }
    }

    fn summary(&self) -> String {
        let Self {
            passed,
            failed,
            with_errors,
        } = self;
        let total = passed + failed + with_errors;
        let files = if total == 1 { "file" } else { "files" };
        format!("\n{total} {files}: {passed} passed, {failed} failed, {with_errors} with errors\n")
    }
}

/// A file's line in the output of `torsion test`, with what fails or is not checked beneath.
fn test_result(name: &str, run: &Run) -> String {
    let mut text = match run.status() {
        Status::Ok => format!("ok     {name}\n"),
        Status::Failed => format!("FAILS  {name}\n"),
        Status::Error => return format!("ERROR  {name}\n"),
    };
    for remark in test_remarks(run) {
        text += &format!("         {}\n", printable(&remark));
    }
    text
}

/// A remark on each check or expectation that fails, and on each stressed part with no check.
fn test_remarks(run: &Run) -> Vec<String> {
    let summary = Summary::of(run, run.program.system);
    let place = |span| {
        let file = &run.sources.holding(span).name;
        format!("{file}:{}", run.sources.line(span))
    };

    let mut remarks = Vec::new();
    if summary.verdicts.is_empty() {
        remarks.push("this file has no checks".to_owned());
    }
    for verdict in summary.verdicts.iter().filter(|verdict| !verdict.passed) {
        remarks.push(format!(
            "{}: {}: {} against {}",
            place(verdict.span),
            verdict.label,
            verdict.value_text(),
            verdict.limit_text()
        ));
    }

    for part in summary.not_checked.iter().take(MOST_LISTED) {
        let (place, details) = (place(part.span), part.details());
        remarks.push(format!(
            "{place}: {}: {NOT_CHECKED} ({details})",
            part.label
        ));
    }
    let left_out = summary.not_checked.len().saturating_sub(MOST_LISTED);
    if left_out > 0 {
        remarks.push(format!("and {left_out} more {NOT_CHECKED}"));
    }
    remarks
}

/// Does some work. On a terminal, a label and the time taken are shown while it is slow.
fn with_progress<T>(label: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }

    // Nothing is sent on this channel. Closing it says that the work is done.
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || show_progress_until_closed(label, &receiver));
        let result = work();
        drop(sender);
        result
    })
}

fn show_progress_until_closed(label: &str, channel: &Receiver<()>) {
    let start = Instant::now();
    let mut has_shown = false;
    while channel.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let seconds = start.elapsed().as_secs();
        terminal::print_error(&format!("{CLEAR_LINE}{label} ({seconds} s)"));
        has_shown = true;
    }

    if has_shown {
        terminal::print_error(CLEAR_LINE);
    }
}

/// What `torsion fmt` does with a file that is not formatted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FormatMode {
    Rewrite,
    /// Names the file and fails, but changes nothing.
    Check,
}

/// `torsion fmt`: formats every file, and goes on past one that has an error.
pub(super) fn format(paths: &[PathBuf], mode: FormatMode) -> Status {
    let mut worst = Status::Ok;
    for found in search::gather(paths) {
        let status = match found.and_then(|path| format_file(&path, mode)) {
            Ok(status) => status,
            Err(error) => terminal::complain(&error),
        };
        worst = worst.max(status);
    }
    worst
}

/// Prints any errors of syntax itself, and returns only a failure to read or write the file.
fn format_file(path: &Path, mode: FormatMode) -> Outcome<Status> {
    let (text, encoding) = files::read(path)?;
    let mut sources = Sources::default();
    let source = sources.add(files::name_of(path), text);
    let formatted = match syntax::format_as_saved(source) {
        Ok(formatted) => formatted,
        Err(errors) => {
            let diagnostics = diagnostic::tidy(load::explain(source, errors));
            print_diagnostics(&Run {
                sources,
                diagnostics,
                ..Run::default()
            });
            return Ok(Status::Error);
        }
    };

    if mode == FormatMode::Rewrite && files::is_standard_input(path) {
        // Standard output is UTF-8, except that a stray byte goes out as it came in.
        if source.stray_bytes().next().is_some() {
            return Ok(terminal::print_bytes(&encoding.encode(&formatted)));
        }
        return Ok(terminal::print(&formatted));
    }

    if formatted == source.written() {
        return Ok(Status::Ok);
    }

    match mode {
        FormatMode::Rewrite => {
            files::rewrite(path, &encoding.encode(&formatted))?;
            Ok(Status::Ok)
        }
        FormatMode::Check => {
            let notice = format!("{} is not formatted\n", printable_name(path));
            Ok(Status::Failed.max(terminal::print(&notice)))
        }
    }
}

/// `torsion diff`: prints what differs between two files, and ends with the later one's status.
/// If they are copies, `home` is where the file belongs, and their `use` lines start from there.
pub(super) fn diff(old_path: &Path, new_path: &Path, home: Option<&Path>) -> Status {
    let old = solve_file_as_if_at(old_path, home.unwrap_or(old_path), &[], &files::Disk);
    let new = solve_file_as_if_at(new_path, home.unwrap_or(new_path), &[], &files::Disk);

    // The earlier file's diagnostics matter only if they stop the comparison.
    if old.status() == Status::Error {
        print_diagnostics(&old);
    }
    print_diagnostics(&new);
    if old.status() == Status::Error || new.status() == Status::Error {
        return Status::Error;
    }

    let mut text = String::new();
    if let Some(home) = home {
        text += &format!("{}\n\n", printable_name(home));
    }
    text += &compare::diff(&old, &new);
    if let Some(note) = note_on_used_files(&old, &new, home) {
        text += &note;
    }
    new.status().max(terminal::print(&text))
}

/// Names the used files of which the earlier version got no copy of its own, if there are any.
fn note_on_used_files(old: &Run, new: &Run, home: Option<&Path>) -> Option<String> {
    let is_shared = |path: &Path| new.used_paths.iter().any(|used| files::is_same(used, path));
    let names: Vec<_> = old
        .used_paths
        .iter()
        .filter(|path| home.is_some() || is_shared(path))
        .map(|path| format!("  {}\n", printable_name(path)))
        .unique()
        .collect();
    if names.is_empty() {
        return None;
    }

    Some(format!(
        "\nThese used files were read from the working tree, so no change to them is shown:\n{}",
        names.concat()
    ))
}

fn printable_name(path: &Path) -> String {
    printable(&files::name_of(path))
}
