//! Dimensions, the exact unit table and the printing of quantities.

mod dimension;
mod format;
mod kind;
mod table;
mod unit;

pub(crate) use dimension::Dimension;
pub(crate) use format::{Digits, number, superscript};
pub(crate) use kind::Kind;
pub(crate) use table::{GRAVITY, UNITS, UnitWord, lookup};
pub(crate) use unit::Unit;

/// The family of units that a report is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum System {
    /// Millimetres, newton-metres and megapascals.
    #[default]
    Si,
    /// Inches, pound-inches and psi.
    Us,
}
