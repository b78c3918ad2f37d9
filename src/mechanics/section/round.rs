//! Solid and hollow round sections, whose plane sections stay plane.

use crate::mechanics::{Missing, TorsionConstant};
use std::f64::consts::PI;
use uom::si::f64::{Area, Length};

/// Outside and inside diameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Round {
    pub outside: Length,
    pub bore: Length,
}

impl Round {
    pub fn radius(self) -> Length {
        self.outside / 2.0
    }

    pub fn bore_radius(self) -> Length {
        self.bore / 2.0
    }

    pub fn area(self) -> Area {
        (self.outside - self.bore) * (self.outside + self.bore) * (PI / 4.0)
    }

    /// π(D⁴ − d⁴)/32, factored so that a thin tube loses no digits.
    pub fn polar_moment(self) -> TorsionConstant {
        self.area() * (self.outside * self.outside + self.bore * self.bore) / 8.0
    }

    /// A radius within the material. One that misses a surface by rounding is moved onto it.
    pub fn within(self, radius: Length) -> Result<Length, Missing> {
        within(radius, self.bore_radius(), self.radius())
    }
}

/// Allows for a value copied from a report's four figures.
pub(crate) fn within(place: Length, least: Length, most: Length) -> Result<Length, Missing> {
    const ROUNDING: f64 = 5e-4;
    match place >= least * (1.0 - ROUNDING) && place <= most * (1.0 + ROUNDING) {
        true => Ok(place.max(least).min(most)),
        false => Err(Missing::Outside { least, most }),
    }
}
