//! Materials. Any property may be left out.

use super::error::{Invalid, positive};
use super::plastic::law::Curve;
use std::sync::atomic::{AtomicU64, Ordering};
use uom::si::f64::{MassDensity, Pressure, Ratio};

/// A material. Its clones count as the same one, so parts made of it share load with no `G` given.
///
/// The default stands for "no material given": all such parts count as one material.
#[derive(Clone, Debug, Default)]
pub struct Material {
    pub(crate) identity: u64,
    shear_modulus: Option<Pressure>,
    density: Option<MassDensity>,
    shear_yield: Option<Pressure>,
    allowable: Option<Pressure>,
    pub(crate) curve: Option<Curve>,
}

impl Material {
    /// A material with no properties yet, distinct from every other.
    pub fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        Self {
            identity: MADE.fetch_add(1, Ordering::Relaxed),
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

    /// Sets G = E / 2(1 + ν), which holds for an isotropic material.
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

    /// Gives it straight lines from the origin through points of shear strain and stress.
    /// The first point sets G and the yield stress, and the last is failure.
    pub fn with_curve(self, points: &[(Ratio, Pressure)]) -> Result<Self, Invalid> {
        let points = points.strip_prefix(&[Default::default()]).unwrap_or(points);
        let &(strain, stress) = points.first().ok_or(Invalid::Curve)?;
        let rises = points.windows(2).all(|pair| {
            pair[1].0 > pair[0].0 && pair[1].1 >= pair[0].1 && (pair[1].0 * pair[1].1).is_finite()
        });
        if !(rises && strain.value > 0.0 && stress.value > 0.0) {
            return Err(Invalid::Curve);
        }
        let curve = Curve {
            points: points
                .iter()
                .map(|(strain, stress)| (strain.value, stress.value))
                .collect(),
            fails: true,
        };
        Ok(Self {
            curve: Some(curve),
            ..self
                .with_shear_modulus(stress / strain)?
                .with_shear_yield(stress)?
        })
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

    /// The allowable shear stress, if it is given.
    pub fn allowable(&self) -> Option<Pressure> {
        self.allowable
    }
}
