//! Torsion of shafts and their parts.
//!
//! This crate is the `torsion` command, which solves `.tor` files, and the [`mechanics`] behind it,
//! which a Rust program can use alone.

#![warn(missing_docs)]

mod assist;
mod catalog;
mod check;
mod cli;
mod diagnostic;
mod eval;
#[cfg(fuzzing)]
pub mod fuzz;
mod limits;
mod load;
mod lsp;
pub mod mechanics;
mod numeric;
mod parallel;
mod repl;
mod report;
mod run;
mod source;
mod syntax;
mod units;

pub use cli::main as run_command;
pub use uom;
