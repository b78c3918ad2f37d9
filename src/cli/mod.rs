//! The `torsion` command.

mod arguments;
mod records;
mod watch;

use crate::diagnostic::{Code, Diagnostic};
use crate::host::{files, terminal};
use crate::report::{self, Format, Options};
use crate::run::{Run, Status};
use arguments::{Arguments, Command, RunOptions};
use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Runs the command with this process's arguments.
pub fn main() -> ExitCode {
    let status = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments),
        Err(error) => refuse(&error),
    };
    ExitCode::from(status as u8)
}

fn dispatch(arguments: Arguments) -> Status {
    match (arguments.command, arguments.file) {
        (Some(Command::Run { file, options }), _) => run(&file, &options),
        (Some(Command::Check { paths }), _) => check(&paths),
        (None, Some(file)) => run(&file, &arguments.options),
        (Some(Command::Test { paths }), _) => records::test(&paths),
        (Some(Command::Fmt { check, paths }), _) => records::format(&paths, check),
        (Some(Command::Diff { old, new, path }), _) => records::diff([&old, &new], path.as_deref()),
        (Some(Command::Repl { file }), _) => crate::repl::run(file.as_deref()),
        (Some(Command::Lsp { .. }), _) => crate::lsp::run(),
        (Some(Command::Completions { shell }), _) => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut <Arguments as clap::CommandFactory>::command(),
                "torsion",
                &mut script,
            );
            terminal::print(&String::from_utf8_lossy(&script))
        }
        (None, None) => crate::repl::run(None),
    }
}

/// Prints help, or what is wrong with the call.
fn refuse(error: &clap::Error) -> Status {
    let _ = error.print();
    if !error.use_stderr() {
        return Status::Ok;
    }
    let words: Vec<_> = std::env::args_os().collect();
    if words.iter().any(|word| word == "--format=json")
        || words
            .windows(2)
            .any(|pair| pair[0] == "--format" && pair[1] == "json")
    {
        let text = error.to_string();
        let message = text
            .split("\n\n")
            .next()
            .unwrap_or_default()
            .trim_start_matches("error: ");
        let run =
            Run::refused(Diagnostic::unplaced(Code::Call, message).help("see `torsion --help`"));
        terminal::print(&report::render(
            &run,
            Options {
                format: Format::Json,
                ..Options::default()
            },
        ));
    }
    Status::Error
}

fn solve(path: &Path, settings: &[String]) -> Run {
    files::read(path).map_or_else(
        |error| Run::refused(*error),
        |(text, _)| solve_text(&files::name_of(path), text, path, settings),
    )
}

fn solve_text(name: &str, text: String, path: &Path, settings: &[String]) -> Run {
    let is_empty = text.trim().is_empty();
    let mut run = Run::new(crate::load::Request {
        name,
        text,
        path,
        settings,
        files: &files::Disk,
    });
    run.diagnostics
        .extend(is_empty.then(|| Diagnostic::unplaced(Code::Empty, format!("`{name}` is empty"))));
    run
}

fn run(path: &Path, given: &RunOptions) -> Status {
    let output = given
        .output
        .as_deref()
        .filter(|output| !files::is_standard_input(output));
    let format = given
        .format
        .map(Format::from)
        .or_else(|| Format::of_extension(output?.extension()?.to_str()?))
        .unwrap_or_default();
    let options = Options {
        format,
        system: given.units.map(Into::into),
        brief: given.brief,
        steps: given.steps,
    };
    let present = |run: &Run| {
        terminal::print_error(&run.draw_diagnostics(terminal::error_colour()));
        let text = report::render(run, options);
        run.status().max(match output {
            None => terminal::print(&text),
            // An earlier report is worth more than an empty one.
            Some(_) if run.status() == Status::Error && format != Format::Json => Status::Ok,
            Some(output) => {
                let Err(error) = save(output, &text, path, run) else {
                    return run.status();
                };
                terminal::complain(&error).max(terminal::print(&report::render(
                    &Run::refused(*error),
                    options,
                )))
            }
        })
    };
    match (given.watch, files::is_standard_input(path)) {
        // The process ends next, and freeing a large model piece by piece is slow.
        (false, _) => present(&std::mem::ManuallyDrop::new(solve(path, &given.set))),
        (true, true) => present(&Run::refused(Diagnostic::unplaced(
            Code::Call,
            "`--watch` needs a file, not standard input",
        ))),
        (true, false) => watch::watch(path, || {
            let run = solve(path, &given.set);
            present(&run);
            run.used_paths
        }),
    }
}

fn save(output: &Path, text: &str, input: &Path, run: &Run) -> files::Outcome<()> {
    let is_input = files::is_same(output, input)
        || run
            .used_paths
            .iter()
            .any(|used| files::is_same(output, used));
    if is_input
        || output
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("tor"))
    {
        let message = format!(
            "the report will not overwrite an input, or take a `.tor` name: `{}`",
            files::name_of(output)
        );
        return Err(Diagnostic::unplaced(Code::Call, message)
            .help("name another file, such as `report.html`")
            .into());
    }
    files::write(output, text.as_bytes())
}

fn check(paths: &[PathBuf]) -> Status {
    let check_one = |path: files::Outcome<PathBuf>| {
        let run = path.map_or_else(|error| Run::refused(*error), |path| solve(&path, &[]));
        terminal::print_error(&run.draw_diagnostics(terminal::error_colour()));
        if run.status() == Status::Error {
            Status::Error
        } else {
            Status::Ok
        }
    };
    files::gather(paths)
        .into_iter()
        .map(check_one)
        .fold(Status::Ok, Status::max)
}
