//! The elastic formulas for one segment under a known torque.
//!
//! A `place` is a fraction of the way along the segment, from 0 at its first station to 1.

use crate::mechanics::loads::DistributedTorque;
use crate::mechanics::section::Shape;
use crate::mechanics::{
    Material, Missing, Section, Segment, SegmentId, TorsionalStiffness, Wall, si,
};
use crate::numeric::{add_snapping, integrate};
use std::borrow::Cow;
use uom::si::f64::{Angle, Energy, Length, Mass, Pressure, Ratio, ReciprocalLength, Torque};

/// A segment with the torque along it. The stresses and twists hold only while it stays elastic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ElasticSegment<'a> {
    pub id: SegmentId,
    pub segment: &'a Segment,
    pub distributed: DistributedTorque,
    pub(super) start_torque: f64,
    /// The section to read, in place of the one where each result is at its worst.
    pub(super) chosen_place: Option<f64>,
}

/// A way to make one stress of the bending, axial and shear stresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combination {
    Principal,
    MaxShear,
    VonMises,
}

impl Combination {
    pub const ALL: [Self; 3] = [Self::Principal, Self::MaxShear, Self::VonMises];
}

/// The normal stresses at the surface of a section.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NormalStresses {
    /// Never negative.
    pub bending: Pressure,
    /// Positive in tension.
    pub axial: Pressure,
}

impl<'a> ElasticSegment<'a> {
    /// The same segment under another torque at its start, and a multiple of its distributed load.
    pub fn under(&self, start_torque: f64, load_factor: f64) -> Self {
        Self {
            start_torque,
            distributed: self.distributed.times(load_factor),
            chosen_place: None,
            ..*self
        }
    }

    /// The same segment, with one section standing as its most stressed.
    pub fn at(&self, place: f64) -> Self {
        Self {
            chosen_place: Some(place),
            ..*self
        }
    }

    fn under_unit_torque(&self) -> Self {
        self.under(1.0, 0.0)
    }

    pub fn length(&self) -> Result<Length, Missing> {
        self.segment.length.ok_or(Missing::Length(self.id))
    }

    pub fn modulus(&self) -> Result<Pressure, Missing> {
        let modulus = self.segment.material.shear_modulus();
        modulus.ok_or(Missing::ShearModulus(self.id))
    }

    fn material_of<'w>(&'w self, wall: &'w Wall) -> &'w Material {
        wall.material.as_ref().unwrap_or(&self.segment.material)
    }

    pub fn torque_along(&self, place: f64) -> Torque {
        si(add_snapping(
            self.start_torque,
            -self.distributed.up_to(place),
        ))
    }

    /// The torque that is largest in size, with its sign.
    pub fn largest_torque(&self) -> Torque {
        self.torque_along(self.place_of_largest_torque())
    }

    /// Of places with the same torque, this gives the first.
    pub(super) fn place_of_largest_torque(&self) -> f64 {
        if self.distributed.is_zero() {
            return 0.0;
        }

        let size_at = |place| self.torque_along(place).value.abs();
        let mut largest_at = 0.0;
        for place in self.distributed.extremes() {
            if add_snapping(size_at(place), -size_at(largest_at)) > 0.0 {
                largest_at = place;
            }
        }
        largest_at
    }

    pub fn critical_section(&self) -> Cow<'a, Section> {
        self.segment.section_at(self.critical_place())
    }

    pub fn critical_torque(&self) -> Torque {
        self.torque_along(self.critical_place())
    }

    /// The peak shear stress in the section at a place.
    pub fn stress_along(&self, place: f64) -> Result<Pressure, Missing> {
        let section_modulus = self.segment.section_at(place).section_modulus()?;
        Ok(self.torque_along(place).abs() / section_modulus)
    }

    /// Divides by G, which a value of zero does not need.
    fn over_modulus(&self, value: f64) -> Result<f64, Missing> {
        if value == 0.0 {
            return Ok(0.0);
        }
        Ok(value / self.modulus()?.value)
    }

    /// Multiplies by L/G, which a value of zero does not need.
    fn times_length_over_modulus(&self, value: f64) -> Result<f64, Missing> {
        if value == 0.0 {
            return Ok(0.0);
        }
        Ok(self.over_modulus(value)? * self.length()?.value)
    }

    /// The peak shear strain. With walls of several materials it need not be where the stress
    /// peaks.
    pub fn strain(&self) -> Result<Ratio, Missing> {
        let Shape::Thin(thin) = &self.segment.section.0 else {
            let stress = self.stress_along(self.critical_place())?;
            return self.over_modulus(stress.value).map(si);
        };

        let mut largest = 0.0f64;
        for wall in 0..thin.walls.len() {
            let stress = thin.wall_stress(wall, self.largest_torque())?;
            let strain = self.over_modulus(stress.value / thin.modulus_ratio(wall)?)?;
            largest = largest.max(strain);
        }
        Ok(si(largest))
    }

    /// T/GJ at a place.
    pub fn twist_rate_along(&self, place: f64) -> Result<ReciprocalLength, Missing> {
        let j = self.segment.section_at(place).j();
        self.over_modulus(self.torque_along(place).value / j.value)
            .map(si)
    }

    /// ∫T/GJ dx from the start to a place.
    pub fn twist_up_to(&self, place: f64) -> Result<f64, Missing> {
        let torque = |place| self.torque_along(place).value;
        self.times_length_over_modulus(self.segment.integral_over_j(place, torque))
    }

    /// The twist of the whole segment under a uniform torque.
    pub fn twist_under(&self, torque: f64) -> Result<f64, Missing> {
        self.times_length_over_modulus(torque * self.segment.mean_inverse_j())
    }

    pub fn stiffness(&self) -> Result<TorsionalStiffness, Missing> {
        Ok(si(1.0 / self.twist_under(1.0)?))
    }

    /// ∫T²/2GJ dx.
    pub fn energy(&self) -> Result<Energy, Missing> {
        let half_square = |place| 0.5 * self.torque_along(place).value.powi(2);
        self.times_length_over_modulus(self.segment.integral_over_j(1.0, half_square))
            .map(si)
    }

    pub fn mass(&self) -> Result<Mass, Missing> {
        let density = |material: &Material| material.density().ok_or(Missing::Density(self.id));
        if let Shape::Thin(thin) = &self.segment.section.0 {
            let mass_of = |wall: &Wall| {
                Ok(density(self.material_of(wall))?
                    * wall.length
                    * wall.thickness
                    * self.length()?)
            };
            return thin.walls.iter().map(mass_of).sum();
        }

        let start_area = self.segment.section.area()?;
        let mean_area = if self.segment.is_tapered() {
            let area_at = |place| self.segment.section_at(place).area().unwrap_or(start_area);
            si(integrate(|place| area_at(place).value, 0.0, 1.0))
        } else {
            start_area
        };
        Ok(density(&self.segment.material)? * mean_area * self.length()?)
    }

    pub fn normal_stresses_at(&self, place: f64) -> Result<NormalStresses, Missing> {
        if !self.segment.has_normal_stress() {
            return Ok(NormalStresses::default());
        }

        // The section is round, so its second moment of area is J/2.
        let section = self.segment.section_at(place);
        Ok(NormalStresses {
            bending: self.segment.bending.abs() * 2.0 / section.section_modulus()?,
            axial: self.segment.axial / section.area()?,
        })
    }

    /// The greatest value of a combined stress along the segment.
    pub fn combined_stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        let place = if self.segment.has_normal_stress() {
            self.place_of_peak(|place| Ok(self.combined_stress_along(rule, place)?.value))
        } else {
            self.critical_place()
        };
        self.combined_stress_along(rule, place)
    }

    /// Plane stress at the worst point of the surface, by Mohr's circle.
    fn combined_stress_along(&self, rule: Combination, place: f64) -> Result<Pressure, Missing> {
        let NormalStresses { bending, axial } = self.normal_stresses_at(place)?;
        let shear = self.stress_along(place)?;
        let half_tensile = (bending + axial) / 2.0;
        let largest_normal = bending + axial.abs();

        Ok(match rule {
            Combination::Principal => half_tensile + half_tensile.hypot(shear),
            Combination::MaxShear => (largest_normal / 2.0).hypot(shear),
            Combination::VonMises => largest_normal.hypot(shear * 3f64.sqrt()),
        })
    }

    /// The elastic stress over the yield stress, where that is greatest; zero if nothing can yield.
    pub fn yield_ratio(&self) -> Result<f64, Missing> {
        let Shape::Thin(thin) = &self.segment.section.0 else {
            let Some(limit) = self.segment.material.shear_yield() else {
                return Ok(0.0);
            };
            return Ok((self.combined_stress(Combination::MaxShear)? / limit).value);
        };

        let mut greatest = 0.0f64;
        for (index, wall) in thin.walls.iter().enumerate() {
            if let Some(limit) = self.material_of(wall).shear_yield() {
                let stress = thin.wall_stress(index, self.largest_torque())?;
                greatest = greatest.max((stress / limit).value);
            }
        }
        Ok(greatest)
    }

    /// The torque at which the most stressed section first yields, in torsion alone.
    pub fn yield_torque(&self) -> Result<Torque, Missing> {
        let cannot_yield = Missing::Yield(self.id);
        if let Shape::Thin(_) = self.segment.section.0 {
            let ratio = self.under_unit_torque().yield_ratio()?;
            return if ratio > 0.0 {
                Ok(si(1.0 / ratio))
            } else {
                Err(cannot_yield)
            };
        }

        let limit = self.segment.material.shear_yield().ok_or(cannot_yield)?;
        Ok(si(
            (limit * self.critical_section().section_modulus()?).value
        ))
    }

    /// The twist under a uniform torque that just causes yield.
    pub fn yield_twist(&self) -> Result<Angle, Missing> {
        let torque = self.under_unit_torque().yield_torque()?;
        Ok(si((torque / self.stiffness()?).value))
    }
}
