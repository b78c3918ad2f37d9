//! Warns of a frequency in Hz that stands where a formula needs radians: in an energy, a rim's
//! speed, a sine, or beside a speed in rpm.
//!
//! `Measure::cycle_power` follows a frequency through names, powers and sums for as long as the
//! value is made of nothing but rates and times. The first product that joins it to anything else is
//! judged, and the trail ends there, so that one slip draws one warning.

use super::factors::{Factor, Factors, Side};
use crate::check::{Checker, Counts, Measure, Origin, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::units::Dimension;
use std::f64::consts::{PI, TAU};

const INERTIA: Dimension = Dimension::new(2, 1, 0);

/// Numbers that turn a frequency, or its square, into radians.
const TURN_FACTORS: [f64; 4] = [PI, TAU, PI * PI, TAU * TAU];
/// A number this near to one of them, as a part of it, is meant for it: 3.14 or 39.5.
const TURN_ROUNDING: f64 = 2e-3;

/// How the names of a radius or a diameter start, once any digits are left out.
const RADIUS_WORDS: [&str; 7] = ["r", "d", "radius", "diameter", "dia", "rim", "arm"];

const COUNTS_TURNS: &str = "a frequency in Hz counts turns, not radians";

impl Factors {
    /// The power of frequency in the product that nothing turns into radians.
    pub(super) fn cycle_power(&self) -> i32 {
        let power = self.net_power(|measure| {
            // A count of cycles is a plain number to whatever it multiplies.
            if measure.dimension.is_none() {
                0
            } else {
                measure.cycle_power()
            }
        });
        if power != 0 && self.any(converts_turns) {
            0
        } else {
            power
        }
    }

    /// Whether the product divides a frequency by a speed, or a speed by a frequency.
    pub(super) fn mixes_rates(&self) -> bool {
        self.cycle_power() * self.net_power(Measure::radian_power) < 0
    }

    /// Whether the product is like Iω, Iω², mrω² or k/ω².
    fn is_dynamic(&self, cycle_power: i32) -> bool {
        let has_mass = |factor: &Factor| {
            let powers = factor.measure.dimension.engineering_powers();
            powers.mass != 0.0 || powers.force != 0.0
        };
        self.any(|factor| factor.measure.dimension == INERTIA)
            || (cycle_power.abs() == 2 && self.any(has_mass))
    }
}

/// Whether a factor is a π in any form, or an angle such as `1 rev`.
fn converts_turns(Factor { measure, .. }: &Factor) -> bool {
    let is_near = |number: f64| {
        let mut factors = TURN_FACTORS.iter();
        factors.any(|factor| (number / factor - 1.0).abs() < TURN_ROUNDING)
    };
    let is_angle = measure.dimension.is_none() && measure.angle != 0;
    measure.origin == Origin::Pi || is_angle || measure.constant.is_some_and(is_near)
}

impl Checker<'_> {
    /// The warning for a product, with this measure, that takes turns for radians.
    pub(super) fn turns_for_radians(
        &self,
        factors: &Factors,
        product: Measure,
        span: Span,
    ) -> Option<Diagnostic> {
        let power = factors.cycle_power();
        if power == 0 {
            return None;
        }

        let help = if factors.mixes_rates() {
            "in a product a speed counts radians, so compare it with `2*pi*f`, or write both in rpm"
        } else if factors.is_dynamic(power) {
            "this formula needs the angular speed, which is `2*pi*f`"
        } else if power > 0 && self.is_at_a_radius(factors) {
            "a point at radius r moves at `2*pi*f*r`, which is `pi*f*d`"
        } else {
            return lost_frequency(product, power, span);
        };

        let message = "a factor of 2π seems to be missing";
        let mut warning = Diagnostic::new(Code::TwoPi, span, message)
            .here(COUNTS_TURNS)
            .help(help);

        // With one frequency, there is no doubt where the 2π belongs.
        let mut frequencies = factors
            .dimensioned()
            .filter(|factor| factor.measure.cycle_power() != 0);
        if let (Some(only), None) = (frequencies.next(), frequencies.next()) {
            let written = self.quote(only.span);
            let mended = match only.measure.cycle_power() {
                1 => format!("(2*pi * {written})"),
                power => format!("((2*pi)^{power} * {written})"),
            };
            warning = warning.fix(only.span, mended);
        }
        Some(warning)
    }

    /// Whether a frequency multiplies nothing but a length that may be a radius. A wavelength, a
    /// stroke or a screw's lead times a frequency is a true speed, and so is the 2Lf or 4Lf of a wave.
    fn is_at_a_radius(&self, factors: &Factors) -> bool {
        let mut others = factors
            .dimensioned()
            .filter(|factor| factor.measure.cycle_power() == 0);
        let (Some(length), None) = (others.next(), others.next()) else {
            return false;
        };
        if length.measure.dimension != Dimension::LENGTH || length.side != Side::Numerator {
            return false;
        }

        let written = self.quote(length.span).to_lowercase();
        let written = written.trim_matches(['(', ')']);
        if written.starts_with(|first: char| first.is_ascii_digit()) {
            let is_wave_factor = |factor: &Factor| {
                factor.side == Side::Numerator && matches!(factor.measure.constant, Some(2.0 | 4.0))
            };
            return !factors.any(is_wave_factor);
        }
        let mut words = written.split(|letter: char| !letter.is_alphabetic());
        words.any(|word| RADIUS_WORDS.contains(&word))
    }

    /// Warns of a root such as `sqrt(f1*f2)`, which is a frequency but is taken for a speed.
    pub(in crate::check) fn warn_of_root(&mut self, base: Measure, root: Measure, span: Span) {
        if let Some(warning) = lost_frequency(root, base.cycle_power().abs().min(1), span) {
            self.report(warning);
        }
    }

    /// Warns of `sin(f*t)`.
    pub(in crate::check) fn warn_of_turns_as_angle(&mut self, angle: Measure, span: Span) {
        if angle.cycle_power() != 1 {
            return;
        }
        let warning = Diagnostic::new(Code::TwoPi, span, "a factor of 2π seems to be missing")
            .here(COUNTS_TURNS)
            .help("the angle after a time t is `2*pi*f*t`")
            .fix(span, format!("2*pi * ({})", self.quote(span)));
        self.report(warning);
    }

    /// Warns of `f^2 - n^2`. A frequency is converted where it meets a speed, but its square is not.
    pub(in crate::check) fn warn_of_mixed_powers(&mut self, values: &[Typed]) {
        let has = |value: &Typed, power: fn(Measure) -> i32| {
            value
                .ty
                .measure()
                .is_some_and(|measure| power(measure).abs() > 1)
        };
        let Some(frequency) = values.iter().find(|value| has(value, Measure::cycle_power)) else {
            return;
        };
        let Some(speed) = values
            .iter()
            .find(|value| has(value, Measure::radian_power))
        else {
            return;
        };

        let message = "a factor of 2π seems to be missing";
        let warning = Diagnostic::new(Code::TwoPi, frequency.term.span, message)
            .here(COUNTS_TURNS)
            .also(speed.term.span, "this counts radians")
            .help("write `2*pi*f` for the frequency, or write both in rpm");
        self.report(warning);
    }
}

/// The warning for a result that has one frequency's worth of turns in it, but is held as a speed.
fn lost_frequency(result: Measure, cycle_power: i32, span: Span) -> Option<Diagnostic> {
    let is_speed = result.dimension == Dimension::RATE && result.counts == Counts::Radians;
    if cycle_power != 1 || !is_speed {
        return None;
    }

    let message = "this is made of frequencies, but is taken as radians per second: 2π too small";
    let warning = Diagnostic::new(Code::TwoPi, span, message).here(COUNTS_TURNS);
    Some(warning.help("write the frequencies in rev/s, and show the result with `-> Hz`"))
}
