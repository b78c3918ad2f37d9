//! Design records: `use`, `fmt`, and the commands that run a record again.

mod commands;
mod formatting;
mod used_files;
