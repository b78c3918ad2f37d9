//! Solid and hollow round sections.
//!
//! Their plane sections stay plane, so the formulas are exact for a wall of any thickness.

use crate::mechanics::{Missing, TorsionConstant};
use std::f64::consts::PI;
use uom::si::f64::{Area, Length};

/// A value copied from a report's four figures may be out by this part of itself.
const REPORT_ROUNDING: f64 = 5e-4;

/// A round section, by its outside and inside diameters. A solid one has a bore of zero.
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

    /// π(D² − d²)/4, factored so that a thin tube loses no digits.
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

/// A place between two limits. One that misses a limit only by a report's rounding is moved onto
/// it.
pub(crate) fn within(place: Length, least: Length, most: Length) -> Result<Length, Missing> {
    let allowed = least * (1.0 - REPORT_ROUNDING)..=most * (1.0 + REPORT_ROUNDING);
    if !allowed.contains(&place) {
        return Err(Missing::Outside { least, most });
    }
    Ok(place.max(least).min(most))
}
