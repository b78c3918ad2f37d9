//! The commands for design records in a repository: `test`, `fmt` and `diff`.

use super::{solve, solve_text};
use crate::diagnostic::{self, printable};
use crate::host::files::{self, Outcome};
use crate::host::terminal;
use crate::report::{compare, summary::Summary};
use crate::run::{Run, Status};
use crate::source::Sources;
use crate::syntax;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// A file that takes longer than this is named while it runs.
const PATIENCE: Duration = Duration::from_millis(400);

pub(super) fn test(paths: &[PathBuf]) -> Status {
    let found = files::gather(paths);
    let (total, mut counts, mut worst) = (found.len(), [0; 3], Status::Ok);
    for (index, path) in found.into_iter().enumerate() {
        let name = path
            .as_ref()
            .map(|path| printable(&files::name_of(path)))
            .unwrap_or_default();
        let run = path.map_or_else(
            |error| Run::refused(*error),
            |path| {
                with_progress(&format!("[{}/{total}] {name}", index + 1), || {
                    solve(&path, &[])
                })
            },
        );
        let status = run.status();
        let mut text = format!("{:5}  {name}\n", ["ok", "FAILS", "ERROR"][status as usize]);
        for verdict in Summary::of(&run, run.program.system)
            .verdicts
            .iter()
            .filter(|verdict| !verdict.passed && status == Status::Failed)
        {
            let place = format!(
                "{}:{}",
                run.sources.holding(verdict.span).name,
                run.sources.line(verdict.span)
            );
            text += &(printable(&format!(
                "         {place}: {}: {} against {}",
                verdict.label,
                verdict.value_text(),
                verdict.limit_text()
            )) + "\n");
        }
        worst = worst.max(status).max(terminal::print(&text));
        terminal::print_error(&run.draw_diagnostics(terminal::error_colour()));
        counts[status as usize] += 1;
    }
    let [passed, failed, wrong] = counts;
    let summary = format!(
        "\n{total} file{}: {passed} passed, {failed} failed, {wrong} with errors\n",
        if total == 1 { "" } else { "s" }
    );
    worst.max(terminal::print(&summary))
}

fn with_progress<T>(label: &str, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (start, mut has_shown) = (Instant::now(), false);
            while waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                terminal::print_error(&format!(
                    "\r\x1b[K{label} ({} s)",
                    start.elapsed().as_secs()
                ));
                has_shown = true;
            }
            terminal::print_error(if has_shown { "\r\x1b[K" } else { "" });
        });
        let result = work();
        drop(finished);
        result
    })
}

pub(super) fn format(paths: &[PathBuf], only_check: bool) -> Status {
    let each = files::gather(paths).into_iter().map(|path| {
        path.and_then(|path| format_file(&path, only_check))
            .unwrap_or_else(|error| terminal::complain(&error))
    });
    each.fold(Status::Ok, Status::max)
}

fn format_file(path: &Path, only_check: bool) -> Outcome<Status> {
    let (text, encoding) = files::read(path)?;
    let mut sources = Sources::default();
    let formatted = match syntax::format_as_saved(sources.add(files::name_of(path), text)) {
        Ok(formatted) => formatted,
        Err(errors) => {
            terminal::print_error(
                &Run {
                    sources,
                    diagnostics: diagnostic::tidy(errors),
                    ..Run::default()
                }
                .draw_diagnostics(terminal::error_colour()),
            );
            return Ok(Status::Error);
        }
    };
    let written = sources.iter().next().map_or("", |source| source.written());
    Ok(match (only_check, formatted == written) {
        (false, _) if files::is_standard_input(path) => terminal::print(&formatted),
        (_, true) => Status::Ok,
        (true, false) => Status::Failed.max(terminal::print(&format!(
            "{} is not formatted\n",
            printable(&files::name_of(path))
        ))),
        (false, false) => files::write(path, &encoding.encode(&formatted)).map(|()| Status::Ok)?,
    })
}

/// `home` is where both files would lie, for their `use` lines, if they are copies.
pub(super) fn diff(paths: [&Path; 2], home: Option<&Path>) -> Status {
    let [old, new] = paths.map(|path| {
        files::read(path).map_or_else(
            |error| Run::refused(*error),
            |(text, _)| solve_text(&files::name_of(path), text, home.unwrap_or(path), &[]),
        )
    });
    if old.status() == Status::Error {
        terminal::print_error(&old.draw_diagnostics(terminal::error_colour()));
    }
    terminal::print_error(&new.draw_diagnostics(terminal::error_colour()));
    if old.status().max(new.status()) == Status::Error {
        return Status::Error;
    }
    let heading = home
        .map(|home| format!("{}\n\n", printable(&files::name_of(home))))
        .unwrap_or_default();
    new.status()
        .max(terminal::print(&(heading + &compare::diff(&old, &new))))
}
