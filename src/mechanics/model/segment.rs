//! A length of shaft between two stations.

use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::section::Shape;
use crate::mechanics::{Material, Missing, Section};
use crate::numeric::{add_snapping, integrate};
use std::borrow::Cow;
use uom::si::f64::{Force, Length, Torque};

/// A length of shaft of one material, prismatic or with a linear taper.
#[derive(Clone, Debug)]
pub struct Segment {
    pub(crate) section: Section,
    pub(crate) end_section: Option<Section>,
    pub(crate) length: Option<Length>,
    pub(crate) material: Material,
    pub(crate) bending: Torque,
    pub(crate) axial: Force,
}

impl Segment {
    /// A segment with no length or material yet; either may stay out if no answer needs it.
    pub fn new(section: Section) -> Self {
        Self {
            section,
            end_section: None,
            length: None,
            material: Material::default(),
            bending: Torque::default(),
            axial: Force::default(),
        }
    }

    /// Sets the length.
    pub fn with_length(self, length: Length) -> Result<Self, Invalid> {
        positive(length.value, "length")?;
        Ok(Self {
            length: Some(length),
            ..self
        })
    }

    /// Sets the material.
    pub fn with_material(self, material: Material) -> Self {
        Self { material, ..self }
    }

    /// Tapers every size linearly to those of another section. The theory assumes a gentle taper.
    pub fn tapering_to(self, end: Section) -> Result<Self, Invalid> {
        if end.is_same_as(&self.section) {
            return Ok(self);
        }
        self.section.toward(&end, 0.5).ok_or(Invalid::Taper)?;
        Ok(Self {
            end_section: Some(end),
            ..self
        })
    }

    /// Adds a bending moment and an axial force (tension positive), both constant along the
    /// segment.
    pub fn carrying(self, bending: Torque, axial: Force) -> Result<Self, Invalid> {
        let segment = Self {
            bending,
            axial,
            ..self
        };
        if segment.has_normal_stress() && segment.section.round().is_err() {
            return Err(Invalid::CombinedLoad);
        }
        Ok(segment)
    }

    /// Puts the segment's material into the walls that have none. The first wall's material then
    /// stands for the segment's. It fails if the walls differ and one of them has no G.
    pub(super) fn fill_walls(&mut self) -> Result<(), Missing> {
        let Shape::Thin(thin) = &mut self.section.0 else {
            return Ok(());
        };
        if thin.has_wall_materials() {
            *thin = thin.made_of(&self.material).into();
            self.material = thin.walls[0].material.clone().unwrap_or_default();
        }

        thin.modulus_ratio(0)?;
        Ok(())
    }

    pub(crate) fn is_tapered(&self) -> bool {
        self.end_section.is_some()
    }

    /// Whether it carries a bending moment or an axial force.
    pub(crate) fn has_normal_stress(&self) -> bool {
        self.bending.value != 0.0 || self.axial.value != 0.0
    }

    /// The section a fraction of the way along.
    pub(crate) fn section_at(&self, place: f64) -> Cow<'_, Section> {
        let tapered = self
            .end_section
            .as_ref()
            .and_then(|end| self.section.toward(end, place));
        tapered.map_or(Cow::Borrowed(&self.section), Cow::Owned)
    }

    /// The integral of `weight / J` from the start to a fraction of the way along, per unit length.
    ///
    /// `weight` must be a polynomial of degree five or less, for which the three-point
    /// Gauss-Legendre rule is exact on a prismatic segment. A taper takes adaptive quadrature.
    pub(in crate::mechanics) fn integral_over_j(
        &self,
        up_to: f64,
        weight: impl Fn(f64) -> f64,
    ) -> f64 {
        if self.is_tapered() {
            let integrand = |place| weight(place) / self.section_at(place).j().value;
            return integrate(integrand, 0.0, up_to);
        }

        let middle = 0.5 * up_to;
        let reach = middle * 0.6f64.sqrt();
        let outer = add_snapping(weight(middle - reach), weight(middle + reach));
        let mean = add_snapping(5.0 * outer, 8.0 * weight(middle)) / 18.0;
        mean * up_to / self.section.j().value
    }

    /// The mean of 1/J along the segment.
    pub(in crate::mechanics) fn mean_inverse_j(&self) -> f64 {
        self.integral_over_j(1.0, |_| 1.0)
    }
}
