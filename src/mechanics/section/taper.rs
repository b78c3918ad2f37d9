//! The sections along a linear taper, where each size changes evenly from one end to the other.

use super::{Exact, Round, Section, Shape, Tube};
use uom::si::f64::Length;

impl Section {
    /// The section a fraction of the way to `end`. Gives nothing unless the two are of the same
    /// simple shape.
    pub(crate) fn toward(&self, end: &Self, fraction: f64) -> Option<Self> {
        let shape = match (&self.0, &end.0) {
            (Shape::Round(start), Shape::Round(end)) => Shape::Round(Round {
                outside: blend(start.outside, end.outside, fraction),
                bore: blend(start.bore, end.bore, fraction),
            }),
            (Shape::Exact(start), Shape::Exact(end)) => {
                Shape::Exact(blend_exact(*start, *end, fraction)?)
            }
            (Shape::Tube(start), Shape::Tube(end)) => Shape::Tube(Tube {
                sides: blend_pair(start.sides, end.sides, fraction),
                thicknesses: blend_pair(start.thicknesses, end.thicknesses, fraction),
            }),
            // The ends are of different shapes.
            (Shape::Round(_) | Shape::Exact(_) | Shape::Tube(_), _) => return None,
            // These have no short list of sizes to blend.
            (Shape::Thin(_) | Shape::Outline(_) | Shape::Custom(_), _) => return None,
        };
        Some(Self(shape))
    }
}

fn blend_exact(start: Exact, end: Exact, fraction: f64) -> Option<Exact> {
    match (start, end) {
        (Exact::Rectangle(start), Exact::Rectangle(end)) => {
            Some(Exact::Rectangle(blend_pair(start, end, fraction)))
        }
        (Exact::Ellipse(start), Exact::Ellipse(end)) => {
            Some(Exact::Ellipse(blend_pair(start, end, fraction)))
        }
        (Exact::Triangle(start), Exact::Triangle(end)) => {
            Some(Exact::Triangle(blend(start, end, fraction)))
        }
        (Exact::Rectangle(_) | Exact::Ellipse(_) | Exact::Triangle(_), _) => None,
    }
}

/// Linear interpolation, in the form that gives each end's size exactly.
fn blend(start: Length, end: Length, fraction: f64) -> Length {
    start * (1.0 - fraction) + end * fraction
}

fn blend_pair(start: [Length; 2], end: [Length; 2], fraction: f64) -> [Length; 2] {
    [0, 1].map(|index| blend(start[index], end[index], fraction))
}
