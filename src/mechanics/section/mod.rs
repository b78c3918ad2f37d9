//! Cross-sections: their torsion constant, area and section modulus.

mod round;

pub(crate) use round::{Round, within};

use super::error::{Invalid, positive};
use super::{Missing, TorsionConstant};
use uom::si::f64::{Area, Length, Volume};

/// A cross-section. It is checked when made, so an impossible one cannot exist.
#[derive(Clone, Debug, PartialEq)]
pub struct Section(Shape);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Round(Round),
}

impl Section {
    fn checked(shape: Shape) -> Result<Self, Invalid> {
        let section = Self(shape);
        let usable = (1e-150..1e150).contains(&section.torsion_constant().value);
        if usable { Ok(section) } else { Err(Invalid::OutOfRange) }
    }

    /// A solid round bar.
    pub fn solid(diameter: Length) -> Result<Self, Invalid> {
        Self::hollow(diameter, Length::default())
    }

    /// A round tube, by its outside and inside diameters. A bore of zero gives a solid bar.
    pub fn hollow(outside: Length, bore: Length) -> Result<Self, Invalid> {
        positive(outside.value, "diameter")?;
        if !(0.0..outside.value).contains(&bore.value) {
            return Err(Invalid::Bore { outside, bore });
        }
        Self::checked(Shape::Round(Round { outside, bore }))
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.0
    }

    pub(crate) fn round(&self) -> Result<Round, Missing> {
        match self.0 {
            Shape::Round(round) => Ok(round),
        }
    }

    /// J, such that the rate of twist is T / GJ.
    pub fn torsion_constant(&self) -> TorsionConstant {
        match &self.0 {
            Shape::Round(round) => round.polar_moment(),
        }
    }

    /// The area of material.
    pub fn area(&self) -> Result<Area, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.area()),
        }
    }

    /// Torque per peak shear stress.
    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.polar_moment() / round.radius()),
        }
    }

    /// The section a fraction of the way along a linear taper, if the two shapes can be blended.
    pub(crate) fn toward(&self, end: &Self, fraction: f64) -> Option<Self> {
        let mix = |a: Length, b: Length| a * (1.0 - fraction) + b * fraction;
        Some(Self(match (&self.0, &end.0) {
            (Shape::Round(a), Shape::Round(b)) => {
                Shape::Round(Round { outside: mix(a.outside, b.outside), bore: mix(a.bore, b.bore) })
            }
        }))
    }

    /// The least and greatest widths of the outside, and of the cavity, where the shape fixes them.
    fn envelope(&self) -> Option<([Length; 2], [Length; 2])> {
        match &self.0 {
            Shape::Round(round) => Some(([round.outside; 2], [round.bore; 2])),
        }
    }

    /// False only when this certainly cannot lie inside the other.
    pub(crate) fn may_fit_in(&self, other: &Self) -> bool {
        let (Some((outside, _)), Some((_, cavity))) = (self.envelope(), other.envelope()) else { return true };
        outside.iter().zip(cavity).all(|(width, room)| *width <= room * (1.0 + 1e-9))
    }
}
