//! Saint-Venant's exact solutions for solid bars that are free to warp.

use crate::mechanics::TorsionConstant;
use std::f64::consts::PI;
use uom::si::f64::{Area, Length, Volume};
use uom::typenum::{P3, P4};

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

/// The factors c₁ and c₂ in Z = c₁ab² and J = c₂ab³, from the Fourier series for sides a ≥ b.
pub(crate) fn rectangle_factors(sides: [Length; 2]) -> (f64, f64) {
    /// Σ 1/n⁵ over odd n, which is 31ζ(5)/32.
    const ODD_FIFTH_POWERS: f64 = 1.004_523_762_795_139_6;
    let (long, short) = long_and_short(sides);
    let aspect = (long / short).value;
    // Both series fall by e^(-π·aspect) a term, so twelve reach the last digit even for a square.
    let terms = || {
        (0..12)
            .map(|k| f64::from(2 * k + 1))
            .map(|n| (n, (-n * PI * aspect / 2.0).exp()))
    };
    let tanh_sum = ODD_FIFTH_POWERS
        - terms()
            .map(|(n, e)| 2.0 * e * e / (1.0 + e * e) / n.powi(5))
            .sum::<f64>();
    let sech_sum: f64 = terms()
        .map(|(n, e)| 2.0 * e / (1.0 + e * e) / (n * n))
        .sum();
    let stiffness = 1.0 / 3.0 - 64.0 / (PI.powi(5) * aspect) * tanh_sum;
    (stiffness / (1.0 - 8.0 / (PI * PI) * sech_sum), stiffness)
}

impl Exact {
    pub fn torsion_constant(self) -> TorsionConstant {
        match self {
            Self::Rectangle(sides) => {
                let (long, short) = long_and_short(sides);
                long * short.powi(P3::new()) * rectangle_factors(sides).1
            }
            Self::Ellipse([a, b]) => a * b * (a * b / (a * a + b * b)) * a * b * (PI / 16.0),
            Self::Triangle(side) => side.powi(P4::new()) * (3f64.sqrt() / 80.0),
        }
    }

    pub fn section_modulus(self) -> Volume {
        match self {
            Self::Rectangle(sides) | Self::Ellipse(sides) => {
                let (long, short) = long_and_short(sides);
                long * short
                    * short
                    * if let Self::Ellipse(_) = self {
                        PI / 16.0
                    } else {
                        rectangle_factors(sides).0
                    }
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
