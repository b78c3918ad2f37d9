//! A material's shear stress against its shear strain.

use std::sync::Arc;

/// Straight lines from the origin through some points, and level after the last.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Strain and stress, in order of strain. There is at least one, and the first is yield.
    pub points: Arc<[(f64, f64)]>,
    /// The last point is failure.
    pub fails: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CurvePoint {
    pub strain: f64,
    pub stress: f64,
}

impl CurvePoint {
    pub const ORIGIN: Self = Self {
        strain: 0.0,
        stress: 0.0,
    };
}

impl Curve {
    /// The curve of a material that is elastic up to a yield stress, and perfectly plastic after.
    pub fn elastic_plastic(modulus: f64, yield_stress: f64) -> Self {
        Self {
            points: [(yield_stress / modulus, yield_stress)].into(),
            fails: false,
        }
    }

    fn point(&self, index: usize) -> CurvePoint {
        let (strain, stress) = self.points[index];
        CurvePoint { strain, stress }
    }

    pub fn corners(&self) -> impl Iterator<Item = CurvePoint> {
        (0..self.points.len()).map(|index| self.point(index))
    }

    pub fn yield_point(&self) -> CurvePoint {
        self.point(0)
    }

    pub fn last_point(&self) -> CurvePoint {
        self.point(self.points.len() - 1)
    }

    /// The least strain at which the stress is as high as it is at a strain on a level part.
    pub fn start_of_level(&self, strain: f64) -> f64 {
        let stress = self.stress(strain);
        let first = self.corners().find(|corner| corner.stress >= stress);
        first.map_or(strain, |corner| corner.strain)
    }

    /// The stress on first loading, which has the sign of the strain.
    pub fn stress(&self, strain: f64) -> f64 {
        let size = strain.abs();
        let passed = self.points.partition_point(|&(corner, _)| corner < size);
        if passed == self.points.len() {
            return self.last_point().stress.copysign(strain);
        }

        let from = match passed {
            0 => CurvePoint::ORIGIN,
            _ => self.point(passed - 1),
        };
        let to = self.point(passed);
        let rise = (to.stress - from.stress) * (size - from.strain) / (to.strain - from.strain);
        (from.stress + rise).copysign(strain)
    }
}
