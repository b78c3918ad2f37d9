//! Design records: `use`, `fmt`, and the commands that run a record again.

mod commands;
mod comparing;
mod exports;
mod formatting;
mod searching;
mod used_files;
#[cfg(unix)]
mod writing;
