//! The room that a section takes up, and whether one can lie inside another.

use super::{Exact, Section, Shape};
use std::iter::zip;
use uom::si::f64::Length;

/// Lets a section fit a cavity of exactly its own size, despite rounding.
const ROUNDING: f64 = 1e-9;

impl Section {
    /// The widths of the outside, then those of the cavity, if the shape fixes them.
    ///
    /// Each pair is the least width and the diameter of the circle round the shape. A solid section
    /// has a cavity of no width.
    pub(crate) fn envelope(&self) -> Option<[[Length; 2]; 2]> {
        match &self.0 {
            Shape::Round(round) => Some([[round.outside; 2], [round.bore; 2]]),
            Shape::Exact(exact) => Some([exact.widths(), [Length::default(); 2]]),
            Shape::Tube(tube) => {
                let outside = Exact::Rectangle(tube.outside());
                let cavity = Exact::Rectangle(tube.cavity());
                Some([outside.widths(), cavity.widths()])
            }
            Shape::Thin(_) | Shape::Outline(_) | Shape::Custom(_) => None,
        }
    }

    /// False only when this certainly cannot lie inside the other, however it is turned.
    pub(crate) fn may_fit_in(&self, other: &Self) -> bool {
        let (Some([outside, _]), Some([_, cavity])) = (self.envelope(), other.envelope()) else {
            return true;
        };
        zip(outside, cavity).all(|(width, room)| width <= room * (1.0 + ROUNDING))
    }
}
