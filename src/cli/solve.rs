//! `torsion FILE` and `torsion run`: solves one file, and prints or saves its report.

use super::arguments::RunOptions;
use super::input::{print_diagnostics, solve_file, solve_file_as_if_at};
use super::watch::watch;
use crate::diagnostic::{Code, Diagnostic};
use crate::host::files::{self, Outcome};
use crate::host::terminal;
use crate::load::has_tor_extension;
use crate::report::{self, Format, Options};
use crate::run::{Run, Status};
use crate::units::System;
use std::mem::ManuallyDrop;
use std::path::Path;

pub(super) fn run(path: &Path, given: &RunOptions) -> Status {
    let reporter = Reporter::new(path, given);

    if !given.watch {
        // The process ends next, and freeing a large model piece by piece is slow.
        let run = ManuallyDrop::new(solve_file(path, &given.set));
        return reporter.present(&run);
    }

    if files::is_standard_input(path) {
        let message = "`--watch` needs a file, not standard input";
        return reporter.present(&Run::refused(Diagnostic::unplaced(Code::Call, message)));
    }

    watch(path, |used_files| {
        reporter.present(&solve_file_as_if_at(path, path, &given.set, used_files));
    })
}

/// How a report is to look, and where it is to go.
struct Reporter<'a> {
    input: &'a Path,
    /// The file to write, or `None` for standard output.
    output: Option<&'a Path>,
    options: Options,
}

impl<'a> Reporter<'a> {
    fn new(input: &'a Path, given: &'a RunOptions) -> Self {
        // `-o -` means standard output.
        let output = given
            .output
            .as_deref()
            .filter(|output| !files::is_standard_input(output));
        let format = match given.format {
            Some(name) => Format::from(name),
            None => output.and_then(format_of_file).unwrap_or_default(),
        };

        let options = Options {
            format,
            system: given.units.map(System::from),
            brief: given.brief,
            steps: given.steps,
        };
        Self {
            input,
            output,
            options,
        }
    }

    /// Prints a run's diagnostics, delivers its report, and gives the command's exit status.
    fn present(&self, run: &Run) -> Status {
        print_diagnostics(run);
        let status = run.status();
        let text = report::render(run, self.options);

        let Some(output) = self.output else {
            return status.max(terminal::print(&text));
        };

        // After an error only JSON has a report, and an earlier one is worth more than an empty one.
        if status == Status::Error && self.options.format != Format::Json {
            return status;
        }

        if let Err(error) = self.save(output, &text, run) {
            terminal::complain(&error);
            // In JSON, the failure is also reported on standard output.
            terminal::print(&report::render(&Run::refused(*error), self.options));
            return Status::Error;
        }
        status
    }

    /// Writes the report to a file, unless that might destroy an input.
    fn save(&self, output: &Path, text: &str, run: &Run) -> Outcome<()> {
        let is_input = files::is_same(output, self.input)
            || run
                .used_paths
                .iter()
                .any(|used| files::is_same(output, used));

        if is_input || has_tor_extension(output) {
            let message = format!(
                "the report will not overwrite an input, or take a `.tor` name: `{}`",
                files::name_of(output)
            );
            let refusal = Diagnostic::unplaced(Code::Call, message)
                .help("name another file, such as `report.html`");
            return Err(refusal.into());
        }

        files::write(output, text.as_bytes())
    }
}

/// The format that a file's extension stands for.
fn format_of_file(path: &Path) -> Option<Format> {
    Format::of_extension(path.extension()?.to_str()?)
}
