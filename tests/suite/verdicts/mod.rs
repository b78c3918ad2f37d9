//! A pass must mean that the design passes.

mod hidden_failures;
mod limits;
mod peaks;
mod raisers;
mod warnings;
mod zeros;
