//! Torsion of shafts and their parts.
//!
//! This crate is the `torsion` command, which solves `.tor` files, and the [`mechanics`] behind it,
//! which a Rust program can use alone.

#![warn(missing_docs)]
// Only the front ends call on the language, so without them it is compiled and not used.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod catalog;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod completion;
mod diagnostic;
mod eval;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(test)]
mod generated;
#[cfg(feature = "cli")]
mod host;
mod limits;
mod load;
#[cfg(feature = "cli")]
mod lsp;
pub mod mechanics;
mod numeric;
mod parallel;
#[cfg(feature = "cli")]
mod repl;
mod report;
mod run;
mod source;
mod syntax;
mod units;

#[cfg(feature = "cli")]
pub use cli::main as run_command;
pub use uom;
