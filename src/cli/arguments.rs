//! The command line. The doc comments on its types are the text of `--help`.

use crate::report::Format;
use crate::units::System;
use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Examples:
  torsion shaft.tor                  solve a file and print its report
  torsion shaft.tor --steps          the same, with the working
  torsion shaft.tor -o shaft.html    a page with drawings
  torsion shaft.tor --set \"d=45 mm\"  try another value
  torsion                            start the interactive prompt

Exit status:
  0  all is well
  1  solved, but a check or expectation fails
  2  an error in the input or the call";

/// Solves torsion problems written in .tor files, with every unit checked.
#[derive(Debug, Parser)]
#[command(
    name = "torsion",
    version,
    args_conflicts_with_subcommands = true,
    after_help = AFTER_HELP,
    max_term_width = 100
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The .tor file to solve, or - for standard input.
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub options: RunOptions,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Checks a file, solves it and prints its report.
    Run {
        /// The .tor file to solve, or - for standard input.
        file: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Prints only errors and warnings.
    Check {
        /// Files, or folders to search for .tor files.
        #[arg(required = true)]
        paths: Vec<PathBuf>,
    },
    /// Solves every file, and lists the checks and expectations that fail.
    Test {
        /// Files, or folders to search for .tor files.
        #[arg(required = true)]
        paths: Vec<PathBuf>,
    },
    /// Rewrites files in the one layout, keeping their comments.
    Fmt {
        /// Changes nothing, and exits with 1 if a file would change.
        #[arg(long)]
        check: bool,
        /// Files, folders to search for .tor files, or - for standard input.
        #[arg(required = true)]
        paths: Vec<PathBuf>,
    },
    /// Lists the inputs, results and verdicts that differ between two files.
    Diff {
        /// The earlier file.
        old: PathBuf,
        /// The later file.
        new: PathBuf,
        /// Where the file belongs, if these are copies; their `use` lines start from there.
        #[arg(long)]
        path: Option<PathBuf>,
    },
    /// Starts the interactive prompt.
    Repl {
        /// A file to start from.
        file: Option<PathBuf>,
    },
    /// Serves an editor, by the language server protocol.
    Lsp {
        /// Accepted because some editors pass it; standard input and output are always used.
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Prints a script that completes this command in a shell.
    Completions {
        /// The shell.
        shell: Shell,
    },
}

#[derive(Debug, Args)]
pub(super) struct RunOptions {
    /// The report's format [default: that of the output's extension, or else text].
    #[arg(long, value_enum, requires = "file")]
    pub format: Option<FormatName>,
    /// Writes the report to a file, in place of standard output.
    #[arg(short, long, value_name = "PATH", requires = "file")]
    pub output: Option<PathBuf>,
    /// Adds the working: each formula, with its numbers. JSON and CSV have none.
    #[arg(long, requires = "file")]
    pub steps: bool,
    /// The report's units, in place of the file's own.
    #[arg(long, value_enum, requires = "file", ignore_case = true)]
    pub units: Option<SystemName>,
    /// Prints only the answers and the checks that fail.
    #[arg(long, requires = "file")]
    pub brief: bool,
    /// Gives a `let` another value for this run, as in --set "d=45 mm".
    #[arg(long, value_name = "NAME=VALUE", requires = "file")]
    pub set: Vec<String>,
    /// Runs again whenever the file, or one that it uses, is saved.
    #[arg(long, requires = "file")]
    pub watch: bool,
}

/// The words that `--format` takes. Each doc comment is its line of help.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum FormatName {
    /// Aligned columns, for a terminal or a file in git.
    Text,
    /// One object, with numbers at full precision.
    Json,
    /// For pull requests.
    #[value(alias = "md")]
    Markdown,
    /// One file with drawings, for the screen or for paper.
    Html,
    /// The tables, or else the answers.
    Csv,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Markdown => Self::Markdown,
            FormatName::Html => Self::Html,
            FormatName::Csv => Self::Csv,
        }
    }
}

/// The words that `--units` takes.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum SystemName {
    /// Millimetres, newton-metres and megapascals.
    Si,
    /// Inches, pound-inches and psi.
    Us,
}

impl From<SystemName> for System {
    fn from(name: SystemName) -> Self {
        match name {
            SystemName::Si => Self::Si,
            SystemName::Us => Self::Us,
        }
    }
}
