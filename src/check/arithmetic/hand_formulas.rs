//! Warns of a hand formula's constant, such as the 9550 of `T = 9550 * P / n`, applied to a speed
//! that has a unit. The constant converts rpm and kW, and the units have done that already.

use super::factors::{Factor, Factors};
use crate::check::{Measure, Origin};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::units::Dimension;
use itertools::Itertools;
use std::f64::consts::{PI, TAU};

/// The rpm in one radian per second.
const RPM: f64 = 60.0 / TAU;

/// The constants that handbooks print, each with the units that it serves.
const HAND_CONSTANTS: [f64; 14] = [
    RPM,             // W and N·m
    RPM * 1e3,       // kW and N·m
    RPM * 1e6,       // kW and N·mm
    63_025.0,        // hp and lb·in
    5252.0,          // hp and lb·ft
    7121.0,          // hp and N·m
    7024.0,          // PS and N·m
    716.2,           // PS and kgf·m
    7162.0,          // PS and N·m, with g taken as 10
    71_620.0,        // PS and kgf·cm
    974.0,           // kW and kgf·m
    97_400.0,        // kW and kgf·cm
    84_518.0,        // kW and lb·in
    2.0 * RPM * RPM, // a flywheel's energy, In²/182.4
];

/// A number this near to a constant, as a part of it, is meant for it: 63000, or 60/(2 × 3.14).
const ROUNDING: f64 = 1e-3;
/// Combinations are tried of this many numbers in a product, to bound the work.
const NUMBERS_COMBINED: usize = 6;

impl Factors {
    /// The power of speed in a product of this dimension: -1 for `P / n`, and for `2 * T` where T
    /// is that. A speed within a factor is forgotten once other quantities or units join it.
    pub(super) fn speed_power(&self, dimension: Dimension) -> i32 {
        if self.any(|factor| factor.measure.radian_power() != 0) {
            self.net_power(Measure::radian_power)
        } else if self.is_short() && !dimension.is_none() {
            self.net_power(Measure::speed_power)
        } else {
            0
        }
    }

    /// Whether a factor is a hand formula's constant, or has been multiplied by one.
    pub(super) fn has_hand_constant(&self) -> bool {
        self.any(|Factor { measure, .. }| {
            measure.rates.has_hand_constant || measure.constant.is_some_and(is_hand_constant)
        })
    }

    /// The warning for a product, with this measure, that converts a speed a second time.
    pub(super) fn hand_constant_warning(&self, product: Measure, span: Span) -> Option<Diagnostic> {
        // `9550 * P / T` has no speed in it, but gives one.
        let gives_speed = product.dimension == Dimension::RATE
            && self.any(|factor| factor.measure.dimension == Dimension::POWER);
        if self.speed_power(product.dimension) == 0 && !gives_speed {
            return None;
        }

        let numbers = self
            .converting_numbers()
            .or_else(|| self.lone_sixty(product.dimension));
        if numbers.is_none() && !self.has_hand_constant() {
            return None;
        }

        let message = "a hand formula's constant is applied to a speed that has a unit";
        let mut warning = Diagnostic::new(Code::HandConstant, span, message)
            .here("the units are converted already, and this converts them again")
            .help(
                "leave out the constant, and any 60 or 2π: `P / n` is the torque, and `-> rpm` \
                 chooses the unit",
            );
        if let Some([only]) = numbers.as_deref()
            && let Some(with_operator) = only.removal
        {
            warning = warning.fix(with_operator, "");
        }
        Some(warning)
    }

    /// The 60 of `T * n / 60` or `P / (n / 60)`. Beside another number, or in a product that is not
    /// between a torque and a power, it may well be a number of teeth.
    fn lone_sixty(&self, product: Dimension) -> Option<Vec<&Factor>> {
        let has_power = product == Dimension::POWER
            || self.any(|factor| factor.measure.dimension == Dimension::POWER);
        let speed_power = self.net_power(Measure::radian_power);
        let numbers = self
            .all
            .iter()
            .filter(|factor| factor.measure.constant.is_some());
        let only = numbers.exactly_one().ok()?;

        let divides_speed =
            (only.signed_constant()? * 60f64.powi(speed_power) - 1.0).abs() < ROUNDING;
        (has_power && speed_power != 0 && divides_speed).then(|| vec![only])
    }

    /// The fewest numbers in the product that together make a hand formula's constant.
    fn converting_numbers(&self) -> Option<Vec<&Factor>> {
        // π typed as 3.14 may belong to a circle, unless it stands right beside a speed.
        let is_beside_speed = self.net_power(Measure::radian_power) != 0 && self.is_short();

        let numbers = self
            .all
            .iter()
            .filter(|factor| factor.measure.constant.is_some());
        numbers.take(NUMBERS_COMBINED).powerset().find(|numbers| {
            let value = numbers
                .iter()
                .filter_map(|number| number.signed_constant())
                .product();
            let is_typed = numbers
                .iter()
                .all(|number| number.measure.origin != Origin::Pi);
            let is_turn = is_near(value, TAU) || is_near(value, PI);
            is_hand_constant(value) || (is_turn && is_typed && is_beside_speed)
        })
    }
}

fn is_hand_constant(number: f64) -> bool {
    HAND_CONSTANTS
        .iter()
        .any(|&constant| is_near(number, constant))
}

/// Whether a number is meant for a constant, or for one over it.
fn is_near(number: f64, constant: f64) -> bool {
    let ratios = [number.abs() / constant, number.abs() * constant];
    ratios.iter().any(|ratio| (ratio - 1.0).abs() < ROUNDING)
}
