//! Bolts and rivets in shear, between rigid plates: flanged couplings and eccentric groups.
//!
//! This is the elastic method. Each fastener is a linear spring of stiffness G·A, so it takes
//! torque in proportion to that and to its distance from the centre. Friction between the plates
//! is not counted.

mod flange;
mod joint;

pub use flange::{BoltCircle, Flange};
pub use joint::Joint;
pub(crate) use joint::{PlacedFastener, PlateForce};

use super::Material;
use super::error::{Invalid, positive};
use itertools::Itertools;
use std::f64::consts::PI;
use std::ops::Range;
use uom::si::f64::{Area, Length};

/// The diameters, in metres, whose fourth powers neither overflow nor underflow.
const DIAMETER_RANGE: Range<f64> = 1e-40..1e40;

/// One size of bolt or rivet.
#[derive(Clone, Debug)]
pub struct Fastener {
    pub(crate) diameter: Length,
    pub(crate) shear_planes: u32,
    pub(crate) material: Material,
}

impl Fastener {
    /// A round shank that is sheared across some planes.
    pub fn new(diameter: Length, shear_planes: u32, material: Material) -> Result<Self, Invalid> {
        positive(diameter.value, "diameter")?;
        positive(shear_planes.into(), "number of shear planes")?;
        if !DIAMETER_RANGE.contains(&diameter.value) {
            return Err(Invalid::OutOfRange);
        }

        Ok(Self {
            diameter,
            shear_planes,
            material,
        })
    }

    /// The area of all its shear planes.
    pub(crate) fn sheared_area(&self) -> Area {
        self.diameter * self.diameter * (PI / 4.0 * f64::from(self.shear_planes))
    }
}

/// Each kind's G·A over the first kind's G. Fasteners that are all of one material need no G.
fn weighted_areas(kinds: &[&Fastener]) -> Result<Vec<Area>, Invalid> {
    positive(kinds.len() as f64, "number of fasteners")?;
    if kinds.iter().map(|kind| kind.material.identity).all_equal() {
        return Ok(kinds.iter().map(|kind| kind.sheared_area()).collect());
    }

    let modulus = |index: usize| {
        let modulus = kinds[index].material.shear_modulus();
        modulus.ok_or(Invalid::FastenerModulus(index))
    };
    let first = modulus(0)?;

    let mut areas = Vec::new();
    for (index, kind) in kinds.iter().enumerate() {
        areas.push(kind.sheared_area() * (modulus(index)?.value / first.value));
    }
    Ok(areas)
}
