//! Tells radians per second from turns per second in a product, and warns of a misplaced 2π.
//!
//! An angle is a pure number, so rad/s, rpm and Hz all have the dimension 1/time. Dimensions alone
//! therefore cannot catch an answer that is wrong by 2π. The two sorts of rate are held differently,
//! so that the formulas of a textbook work as they are printed:
//!
//! - A speed `n` in rpm, rev/s or rad/s is held in radians per second: 60 rpm is the number 2π.
//!   The torque is `P / n`, and `P / (2*pi*n)` divides by 2π twice.
//! - A frequency `f` in Hz is held in turns per second: 1 Hz is the number 1. The torque is
//!   `P / (2*pi*f)`, and `P / f` lacks its 2π.
//!
//! This module reads the factors of a product for signs of which one the writer means. What it
//! decides is kept in [`Counts`], and `unify::recount` converts where one sort meets the other.
//! "Angles and speeds" in `docs/language.md` gives the rules as a user sees them.

use super::factors::{Factor, Factors, Side};
use crate::check::{Counts, Measure, Origin};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::units::{Dimension, Kind};
use std::f64::consts::TAU;

impl Factors {
    /// What a product of dimension 1/time counts. `angle` is the power of angle in the product.
    /// The first rule that applies decides.
    pub(super) fn counts(&self, angle: i32) -> Counts {
        let pi_above = self.has_pi(Side::Numerator);
        let pi_below = self.has_pi(Side::Denominator);
        let multiplies_by_pi = pi_above && !pi_below;
        let divides_by_pi = pi_below && !pi_above;

        // In `5 / t`, no factor says what is being counted.
        let has_only_times = self.dimensioned().all(|Factor { measure, .. }| {
            measure.dimension == Dimension::TIME || measure.counts == Counts::Unstated
        });

        // ω/2π, P/(2πT) and v/(πd) count turns, as they do on paper.
        if divides_by_pi && self.pi_may_be_a_turn() && self.is_short() && !has_only_times {
            return Counts::Cycles;
        }

        // An angle among the factors settles it: `2*n`, or `90 deg / t`.
        if angle != 0 {
            return Counts::Radians;
        }

        // `2*pi*f` and `2*pi / t` look like radians per second, though no unit says so.
        let has_frequency = self.numerator_counts(Counts::Cycles);
        if self.numerator_counts(Counts::CyclesTimesPi)
            || (multiplies_by_pi && (has_only_times || has_frequency))
        {
            return Counts::CyclesTimesPi;
        }

        if has_frequency {
            Counts::Cycles
        } else if has_only_times {
            Counts::Unstated
        } else {
            // A rate that comes from mechanics, like P/T or v/r.
            Counts::Radians
        }
    }

    /// A warning if the product seems to have one 2π too many, or one too few.
    pub(super) fn two_pi_warning(&self, span: Span) -> Option<Diagnostic> {
        if self.counts_two_pi_twice() {
            let warning = Diagnostic::new(Code::TwoPi, span, "2π is counted twice here")
                .here("a speed in rpm, rev/s or rad/s already counts radians")
                .help("leave out the `2*pi`, and any 60: `P / n` is the torque");
            return Some(warning);
        }

        if self.lacks_two_pi() {
            let warning = Diagnostic::new(Code::TwoPi, span, "a factor of 2π seems to be missing")
                .here("a frequency in Hz counts turns, not radians")
                .help("the torque is `P / (2*pi*f)`, and the power is `2*pi*f*T`");
            return Some(warning);
        }
        None
    }

    /// Whether a speed that already counts radians has a `pi` on its own side of the fraction, as
    /// in `2*pi*n*T`, `P / (2*pi*n)` or `pi*d*n`.
    fn counts_two_pi_twice(&self) -> bool {
        let is_speed =
            |measure: &Measure| measure.dimension == Dimension::RATE && measure.angle == 1;
        let Some(side) = self.net_side(is_speed) else {
            return false;
        };

        self.has_pi(side) && self.pi_may_be_a_turn() && (self.has_two(side) || self.is_short())
    }

    /// Whether a frequency divides a power or multiplies a torque, with no `pi` or angle to turn it
    /// into radians: `P / f` or `T * f`.
    fn lacks_two_pi(&self) -> bool {
        let partner = match self.net_side(|measure| measure.counts == Counts::Cycles) {
            Some(Side::Numerator) => Dimension::TORQUE,
            Some(Side::Denominator) => Dimension::POWER,
            None => return false,
        };

        // An energy has a torque's dimension, but energy per cycle times frequency needs no 2π.
        let has_partner = self.any(|Factor { measure, .. }| {
            measure.dimension == partner && measure.kind != Some(Kind::Energy)
        });
        has_partner && self.cycle_power() != 0
    }

    /// The side that has more factors of one sort. There is none if they cancel, as in `n1 / n2`.
    fn net_side(&self, is_of_sort: impl Fn(&Measure) -> bool) -> Option<Side> {
        let of_sort = self.all.iter().filter(|factor| is_of_sort(&factor.measure));
        let net_power: i32 = of_sort.map(|factor| factor.side.exponent()).sum();

        match net_power {
            1.. => Some(Side::Numerator),
            0 => None,
            ..0 => Some(Side::Denominator),
        }
    }

    /// Whether some factor of the numerator is a rate that counts this.
    fn numerator_counts(&self, counts: Counts) -> bool {
        self.any(|factor| factor.side == Side::Numerator && factor.measure.counts == counts)
    }

    fn has_pi(&self, side: Side) -> bool {
        self.any(|factor| factor.side == side && factor.measure.origin == Origin::Pi)
    }

    /// Whether one side has the 2 of a 2π, either alone or within a constant such as `let k = 2*pi`.
    fn has_two(&self, side: Side) -> bool {
        self.any(|factor| factor.side == side && matches!(factor.measure.constant, Some(2.0 | TAU)))
    }

    /// With a stress among the factors, a `pi` belongs to a section, as in τπd³/16.
    fn pi_may_be_a_turn(&self) -> bool {
        !self.any(|factor| factor.measure.dimension == Dimension::STRESS)
    }

    /// Whether at most two factors have a dimension. In a longer formula, a `pi` may as well come
    /// from the area of a circle.
    pub(super) fn is_short(&self) -> bool {
        self.dimensioned().count() <= 2
    }
}
