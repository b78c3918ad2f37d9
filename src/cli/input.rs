//! Reads and solves an input file, and prints its errors. Most subcommands start this way.

use crate::diagnostic::{Code, Diagnostic};
use crate::host::{files, terminal};
use crate::load::{Files, Request};
use crate::run::Run;
use std::path::Path;

/// Solves a file, with the settings of any `--set`. One that cannot be read gives a refused run.
pub(super) fn solve_file(path: &Path, settings: &[String]) -> Run {
    solve_file_as_if_at(path, path, settings, &files::Disk)
}

/// Solves the file at `path` as though it lay at `home`, from where its `use` lines start.
pub(super) fn solve_file_as_if_at(
    path: &Path,
    home: &Path,
    settings: &[String],
    used_files: &dyn Files,
) -> Run {
    let text = match files::read(path) {
        Ok((text, _encoding)) => text,
        Err(error) => return Run::refused(*error),
    };
    let name = files::name_of(path);
    let is_empty = text.trim().is_empty();

    let mut run = Run::new(Request {
        name: &name,
        text,
        path: home,
        settings,
        files: used_files,
    });
    if is_empty {
        let message = format!("`{name}` is empty");
        run.diagnostics
            .push(Diagnostic::unplaced(Code::Empty, message));
    }
    run
}

/// Prints a run's errors and warnings on standard error.
pub(super) fn print_diagnostics(run: &Run) {
    terminal::print_error(&run.draw_diagnostics(terminal::error_colour()));
}
