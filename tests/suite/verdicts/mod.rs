//! A pass must mean that the design passes.

mod limits;
mod peaks;
mod raisers;
mod warnings;
mod zeros;
