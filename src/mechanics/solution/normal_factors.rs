//! A stress raiser's concentration factors in bending and under axial load.
//!
//! One that is not given comes from the closed form of DIN 743-2, which is fitted to solid shafts:
//! K = 1 + 1/√(A·r/t + 2B·(r/d)(1 + 2r/d)² + C·(r/t)³·d/D).

use crate::mechanics::section::Round;
use crate::mechanics::shoulder::Cut;
use uom::si::f64::Length;

/// The formula's range: the least r/t, the greatest d/D and the greatest K.
const LEAST_RADIUS_OVER_HEIGHT: f64 = 0.03;
const GREATEST_DIAMETER_RATIO: f64 = 0.98;
const GREATEST_FACTOR: f64 = 6.0;
/// A bore of up to this fraction of d takes little of the load from the surface.
const GREATEST_BORE_RATIO: f64 = 0.5;
/// A shape that is on the edge of the range is not put outside it by rounding.
const ROUNDING: f64 = 1e-9;

/// A load that causes normal stress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NormalLoad {
    Bending,
    Axial,
}

/// The concentration factor for one such load.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NormalFactor {
    pub value: f64,
    pub origin: Origin,
}

/// Where a factor came from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Given,
    Formula(Fit),
    /// Nothing else is known, so the K of torsion serves.
    Torsion,
}

/// The sizes of a fillet or a groove.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CutSizes {
    pub cut: Cut,
    /// The smaller section at a fillet, or what a groove leaves. Its diameter is d.
    pub root: Round,
    /// The height of the step or the depth of the groove, t.
    pub height: Length,
    pub radius: Length,
}

/// The formula for one shape under one load, with its constants A, B and C.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub sizes: CutSizes,
    pub a: f64,
    pub b: f64,
    pub c: f64,
}

/// A way in which a shape lies outside the formula's range, with the ratio or factor at fault.
#[derive(Clone, Copy, Debug)]
pub(crate) enum OutOfRange {
    Sharp { found: f64, least: f64 },
    Shallow { found: f64, most: f64 },
    Severe { found: f64, most: f64 },
    Hollow { found: f64, most: f64 },
}

impl NormalLoad {
    pub const BOTH: [Self; 2] = [Self::Bending, Self::Axial];
}

impl NormalFactor {
    /// The given factor, or else the formula's for the sizes, or else the K of torsion.
    pub(super) fn choose(
        load: NormalLoad,
        given: Option<f64>,
        sizes: Option<CutSizes>,
        torsion_factor: f64,
    ) -> Self {
        let (value, origin) = if let Some(value) = given {
            (value, Origin::Given)
        } else if let Some(sizes) = sizes {
            let fit = Fit::new(sizes, load);
            (fit.factor(), Origin::Formula(fit))
        } else {
            (torsion_factor, Origin::Torsion)
        };
        Self { value, origin }
    }
}

impl CutSizes {
    /// The larger diameter, D.
    pub fn full_diameter(self) -> Length {
        self.root.outside + self.height * 2.0
    }
}

impl Fit {
    fn new(sizes: CutSizes, load: NormalLoad) -> Self {
        let (a, b, c) = match (sizes.cut, load) {
            (Cut::Fillet, NormalLoad::Bending) => (0.62, 5.8, 0.2),
            (Cut::Fillet, NormalLoad::Axial) => (0.62, 3.5, 0.0),
            (Cut::Groove, NormalLoad::Bending) => (0.2, 2.75, 0.0),
            (Cut::Groove, NormalLoad::Axial) => (0.22, 1.37, 0.0),
        };
        Self { sizes, a, b, c }
    }

    fn radius_over_height(self) -> f64 {
        (self.sizes.radius / self.sizes.height).value
    }

    fn diameter_ratio(self) -> f64 {
        (self.sizes.root.outside / self.sizes.full_diameter()).value
    }

    fn factor(self) -> f64 {
        let over_height = self.radius_over_height();
        let over_root = (self.sizes.radius / self.sizes.root.outside).value;

        let mut sum = self.a * over_height;
        sum += 2.0 * self.b * over_root * (1.0 + 2.0 * over_root).powi(2);
        // The cube may overflow, and zero times that is not a number.
        if self.c != 0.0 {
            sum += self.c * over_height.powi(3) * self.diameter_ratio();
        }
        1.0 + 1.0 / sum.sqrt()
    }

    /// The first bound of the formula's range that the shape breaks, if it breaks any.
    pub fn out_of_range(self) -> Option<OutOfRange> {
        let exceeds = |larger: f64, smaller: f64| larger > smaller * (1.0 + ROUNDING);
        let bore_ratio = (self.sizes.root.bore / self.sizes.root.outside).value;

        if exceeds(LEAST_RADIUS_OVER_HEIGHT, self.radius_over_height()) {
            Some(OutOfRange::Sharp {
                found: self.radius_over_height(),
                least: LEAST_RADIUS_OVER_HEIGHT,
            })
        } else if exceeds(self.diameter_ratio(), GREATEST_DIAMETER_RATIO) {
            Some(OutOfRange::Shallow {
                found: self.diameter_ratio(),
                most: GREATEST_DIAMETER_RATIO,
            })
        } else if exceeds(self.factor(), GREATEST_FACTOR) {
            Some(OutOfRange::Severe {
                found: self.factor(),
                most: GREATEST_FACTOR,
            })
        } else if exceeds(bore_ratio, GREATEST_BORE_RATIO) {
            Some(OutOfRange::Hollow {
                found: bore_ratio,
                most: GREATEST_BORE_RATIO,
            })
        } else {
            None
        }
    }
}
