//! The `torsion` command: reads its arguments, and hands them to the subcommand that they name.

mod arguments;
mod input;
mod records;
mod solve;
mod watch;

use crate::diagnostic::{Code, Diagnostic};
use crate::host::terminal;
use crate::report::{self, Format, Options};
use crate::run::{Run, Status};
use crate::{lsp, repl};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use records::FormatMode;
use std::env;
use std::process::ExitCode;

/// Runs the command with this process's arguments.
pub fn main() -> ExitCode {
    let status = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments),
        Err(error) => print_usage(&error),
    };
    ExitCode::from(status as u8)
}

fn dispatch(arguments: Arguments) -> Status {
    let Some(command) = arguments.command else {
        return match arguments.file {
            Some(file) => solve::run(&file, &arguments.options),
            None => repl::run(None),
        };
    };

    match command {
        Command::Run { file, options } => solve::run(&file, &options),
        Command::Check { paths } => records::check(&paths),
        Command::Test { paths } => records::test(&paths),
        Command::Fmt { check, paths } => {
            let mode = if check {
                FormatMode::Check
            } else {
                FormatMode::Rewrite
            };
            records::format(&paths, mode)
        }
        Command::Diff { old, new, path } => records::diff(&old, &new, path.as_deref()),
        Command::Repl { file } => repl::run(file.as_deref()),
        Command::Lsp { .. } => lsp::run(),
        Command::Completions { shell } => print_completions(shell),
    }
}

fn print_completions(shell: Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "torsion", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}

/// Prints what is wrong with the call. `clap` also gives `--help` and `--version` as errors.
fn print_usage(error: &clap::Error) -> Status {
    // If this cannot be printed, there is nobody to tell.
    error.print().ok();
    if !error.use_stderr() {
        return Status::Ok;
    }

    // A program that asks for JSON gets JSON, whatever happens.
    if asks_for_json() {
        print_usage_as_json(error);
    }
    Status::Error
}

/// Looks for `--format json` among arguments that could not be parsed.
fn asks_for_json() -> bool {
    let words: Vec<_> = env::args_os().collect();
    let as_one_word = words.iter().any(|word| word == "--format=json");
    let as_two_words = words.windows(2).any(|pair| pair == ["--format", "json"]);
    as_one_word || as_two_words
}

fn print_usage_as_json(error: &clap::Error) {
    let text = error.to_string();
    let first_paragraph = text.split("\n\n").next().unwrap_or_default();
    let message = first_paragraph.trim_start_matches("error: ");
    let diagnostic = Diagnostic::unplaced(Code::Call, message).help("see `torsion --help`");

    let options = Options {
        format: Format::Json,
        ..Options::default()
    };
    terminal::print(&report::render(&Run::refused(diagnostic), options));
}
