//! Saint-Venant's exact solutions for solid bars.
//!
//! They hold at any proportions, for a straight, linearly elastic bar that is free to warp.

use crate::mechanics::TorsionConstant;
use std::f64::consts::PI;
use uom::si::f64::{Area, Length, Volume};
use uom::typenum::{P3, P4};

/// Σ 1/n⁵ over odd n, which is 31ζ(5)/32.
const ODD_FIFTH_POWERS: f64 = 1.004_523_762_795_139_6;
/// The terms of a rectangle's series fall by at least e^(-π·a/b) each, so this many reach the last
/// digit even for a square.
const SERIES_TERMS: u32 = 12;

/// A solid shape with a closed-form solution. Sizes are full widths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exact {
    Rectangle([Length; 2]),
    Ellipse([Length; 2]),
    /// Equilateral, by its side.
    Triangle(Length),
}

/// The longer size, then the shorter.
pub(crate) fn long_and_short([a, b]: [Length; 2]) -> (Length, Length) {
    (a.max(b), a.min(b))
}

/// The factors in the formulas for a rectangle of sides a ≥ b.
pub(crate) struct RectangleFactors {
    /// c₁, in Z = c₁ab².
    pub stress: f64,
    /// c₂, in J = c₂ab³.
    pub stiffness: f64,
}

/// The factors c₁ and c₂ of a rectangle.
///
/// They are summed to the last digit from Saint-Venant's Fourier series. With x = nπa/2b, over odd
/// n:
///
/// - c₂ = 1/3 − (64/π⁵)(b/a) Σ tanh(x)/n⁵
/// - c₁ = c₂ / (1 − (8/π²) Σ sech(x)/n²)
pub(crate) fn rectangle_factors(sides: [Length; 2]) -> RectangleFactors {
    let (long, short) = long_and_short(sides);
    let aspect = (long / short).value;

    // The sum of tanh converges slowly, so 1 − tanh is summed and taken from the known Σ 1/n⁵.
    // Both functions are written in e^(-x), which cannot overflow for a slender rectangle.
    let mut tanh_shortfall = 0.0;
    let mut sech_sum = 0.0;
    for term in 0..SERIES_TERMS {
        let n = f64::from(2 * term + 1);
        let decay = (-n * PI * aspect / 2.0).exp();
        tanh_shortfall += 2.0 * decay * decay / (1.0 + decay * decay) / n.powi(5);
        sech_sum += 2.0 * decay / (1.0 + decay * decay) / (n * n);
    }
    let tanh_sum = ODD_FIFTH_POWERS - tanh_shortfall;

    let stiffness_factor = 1.0 / 3.0 - 64.0 / (PI.powi(5) * aspect) * tanh_sum;
    let stress_factor = stiffness_factor / (1.0 - 8.0 / (PI * PI) * sech_sum);
    RectangleFactors {
        stress: stress_factor,
        stiffness: stiffness_factor,
    }
}

impl Exact {
    /// J: c₂ab³ for a rectangle, πa³b³/16(a² + b²) for an ellipse, and √3·s⁴/80 for a triangle.
    pub fn torsion_constant(self) -> TorsionConstant {
        match self {
            Self::Rectangle(sides) => {
                let (long, short) = long_and_short(sides);
                let stiffness_factor = rectangle_factors(sides).stiffness;
                long * short.powi(P3::new()) * stiffness_factor
            }
            // Dividing early keeps every partial product to the fourth power of a size.
            Self::Ellipse([a, b]) => a * b * (a * b / (a * a + b * b)) * a * b * (PI / 16.0),
            Self::Triangle(side) => side.powi(P4::new()) * (3f64.sqrt() / 80.0),
        }
    }

    /// Torque per peak stress: c₁ab² for a rectangle, πab²/16 for an ellipse, and s³/20 for a
    /// triangle, with a ≥ b. In each, the stress peaks on the surface nearest to the centre.
    pub fn section_modulus(self) -> Volume {
        match self {
            Self::Rectangle(sides) => {
                let (long, short) = long_and_short(sides);
                let stress_factor = rectangle_factors(sides).stress;
                long * short * short * stress_factor
            }
            Self::Ellipse(widths) => {
                let (long, short) = long_and_short(widths);
                long * short * short * (PI / 16.0)
            }
            Self::Triangle(side) => side.powi(P3::new()) / 20.0,
        }
    }

    pub fn area(self) -> Area {
        match self {
            Self::Rectangle([a, b]) => a * b,
            Self::Ellipse([a, b]) => a * b * (PI / 4.0),
            Self::Triangle(side) => side * side * (3f64.sqrt() / 4.0),
        }
    }

    /// The least width, and the diameter of the circle round it.
    pub fn widths(self) -> [Length; 2] {
        match self {
            Self::Rectangle([a, b]) => [a.min(b), a.hypot(b)],
            Self::Ellipse([a, b]) => [a.min(b), a.max(b)],
            Self::Triangle(side) => [side * (3f64.sqrt() / 2.0), side * (2.0 / 3f64.sqrt())],
        }
    }
}
