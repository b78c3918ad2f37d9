//! Materials, which are taken to be homogeneous and isotropic. Any property may be left out.

use super::curve::Curve;
use super::error::{Invalid, positive};
use std::sync::atomic::{AtomicU64, Ordering};
use uom::si::f64::{MassDensity, Pressure, Ratio};

/// A material. Its clones count as the same one, so parts made of it share load with no `G` given.
///
/// The default stands for "no material given": all such parts count as one material.
#[derive(Clone, Debug, Default)]
pub struct Material {
    /// Shared by a material's clones, and by nothing else. It is 0 for the default.
    pub(crate) identity: u64,
    shear_modulus: Option<Pressure>,
    density: Option<MassDensity>,
    shear_yield: Option<Pressure>,
    allowable: Option<Pressure>,
    /// The allowable tensile stress.
    pub(crate) allowable_normal: Option<Pressure>,
    /// The stress-strain curve, if one is given. Setting G or the yield stress discards it.
    pub(crate) curve: Option<Curve>,
}

impl Material {
    /// A material with no properties yet, distinct from every other.
    pub fn new() -> Self {
        static NEXT_IDENTITY: AtomicU64 = AtomicU64::new(1);
        Self {
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
            ..Self::default()
        }
    }

    /// Sets G.
    pub fn with_shear_modulus(self, modulus: Pressure) -> Result<Self, Invalid> {
        positive(modulus.value, "shear modulus")?;
        Ok(Self {
            shear_modulus: Some(modulus),
            curve: None,
            ..self
        })
    }

    /// Sets G = E / 2(1 + ν), which holds for an isotropic material, with -1 < ν ≤ 0.5.
    pub fn with_youngs_modulus(self, modulus: Pressure, poisson: Ratio) -> Result<Self, Invalid> {
        if !(poisson.value > -1.0 && poisson.value <= 0.5) {
            return Err(Invalid::Poisson);
        }
        self.with_shear_modulus(modulus / (2.0 * (1.0 + poisson.value)))
    }

    /// Sets the density.
    pub fn with_density(self, density: MassDensity) -> Result<Self, Invalid> {
        positive(density.value, "density")?;
        Ok(Self {
            density: Some(density),
            ..self
        })
    }

    /// Makes the material elastic up to this shear stress, and perfectly plastic beyond.
    pub fn with_shear_yield(self, stress: Pressure) -> Result<Self, Invalid> {
        positive(stress.value, "yield stress")?;
        Ok(Self {
            shear_yield: Some(stress),
            curve: None,
            ..self
        })
    }

    /// Gives it a stress-strain curve: straight lines from the origin through points of shear
    /// strain and stress. The first point sets G and the yield stress, and the last is failure.
    pub fn with_curve(self, points: &[(Ratio, Pressure)]) -> Result<Self, Invalid> {
        // The curve starts at the origin, whether or not that is written.
        let origin = (Ratio::default(), Pressure::default());
        let points = points.strip_prefix(&[origin]).unwrap_or(points);

        let &(yield_strain, yield_stress) = points.first().ok_or(Invalid::Curve)?;
        let starts_above_zero = yield_strain.value > 0.0 && yield_stress.value > 0.0;
        if !(starts_above_zero && keeps_rising(points)) {
            return Err(Invalid::Curve);
        }

        let mut material = self
            .with_shear_modulus(yield_stress / yield_strain)?
            .with_shear_yield(yield_stress)?;
        material.curve = Some(Curve {
            points: points
                .iter()
                .map(|(strain, stress)| (strain.value, stress.value))
                .collect(),
            fails: true,
        });
        Ok(material)
    }

    /// Sets the allowable shear stress.
    pub fn with_allowable(self, stress: Pressure) -> Result<Self, Invalid> {
        positive(stress.value, "allowable stress")?;
        Ok(Self {
            allowable: Some(stress),
            ..self
        })
    }

    /// G, if it is given.
    pub fn shear_modulus(&self) -> Option<Pressure> {
        self.shear_modulus
    }

    /// The density, if it is given.
    pub fn density(&self) -> Option<MassDensity> {
        self.density
    }

    /// The shear stress at first yield, if it is given.
    pub fn shear_yield(&self) -> Option<Pressure> {
        self.shear_yield
    }

    /// The greatest pure shear that meets all its limits, if it has an allowable stress of either
    /// kind. In pure shear the principal stress equals the shear stress.
    pub(crate) fn allowable_in_pure_shear(&self) -> Option<Pressure> {
        let allowable = self.allowable.or(self.allowable_normal)?;
        let others = [self.allowable_normal, self.shear_yield];
        Some(others.into_iter().flatten().fold(allowable, Pressure::min))
    }

    /// The allowable shear stress, if it is given.
    pub fn allowable(&self) -> Option<Pressure> {
        self.allowable
    }
}

/// Whether, from each point to the next, the strain rises, the stress does not fall, and both stay
/// finite.
fn keeps_rising(points: &[(Ratio, Pressure)]) -> bool {
    points.array_windows().all(|&[before, after]| {
        let (strain_before, stress_before) = before;
        let (strain, stress) = after;
        strain > strain_before && stress >= stress_before && (strain * stress).is_finite()
    })
}
