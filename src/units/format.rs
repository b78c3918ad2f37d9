//! Numbers as a report prints them.

use std::ops::Range;

/// The powers of ten at which a number is written out in full: from 0.0001 to 9999999.
const PLAIN_EXPONENTS: Range<i32> = -4..7;

/// How many figures to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Digits {
    /// Four significant figures, zeros kept: `100.0`.
    Result,
    /// Up to six figures, so that an input reads as it was typed: `75`, `12.125`.
    Input,
    /// Up to this many figures.
    AtMost(usize),
}

impl Digits {
    fn significant_figures(self) -> usize {
        match self {
            Self::Result => 4,
            Self::Input => 6,
            Self::AtMost(figures) => figures.max(1),
        }
    }

    /// Drops the zeros that end a decimal, except from a result, where they show its precision.
    fn trim(self, decimal: &str) -> &str {
        if self == Self::Result || !decimal.contains('.') {
            return decimal;
        }
        decimal.trim_end_matches('0').trim_end_matches('.')
    }
}

/// A number rounded to its significant figures, with an exponent if it is very large or very small.
pub(crate) fn number(value: f64, digits: Digits) -> String {
    if value == 0.0 {
        return "0".into();
    }

    // Rounding comes first because it can change the exponent, as from 99.996 to 100.0.
    let figures = digits.significant_figures();
    let scientific = format!("{value:.*e}", figures - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        // Only an infinity or a NaN is written with no exponent.
        return "out of range".into();
    };
    let exponent: i32 = exponent.parse().unwrap_or_default();

    if !PLAIN_EXPONENTS.contains(&exponent) {
        return format!("{}e{exponent}", digits.trim(mantissa));
    }

    let rounded: f64 = scientific.parse().unwrap_or(value);
    let decimals = (figures as i32 - 1 - exponent).max(0) as usize;
    digits.trim(&format!("{rounded:.decimals$}")).to_owned()
}

/// A whole number in raised digits: `⁻¹²`.
pub(crate) fn superscript(power: i32) -> String {
    const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

    let raise = |character: char| match character.to_digit(10) {
        Some(digit) => RAISED_DIGITS[digit as usize],
        None => '⁻',
    };
    power.to_string().chars().map(raise).collect()
}

#[cfg(test)]
mod tests {
    use super::{Digits, number};

    #[test]
    fn results_have_four_figures() {
        for (value, text) in [
            (99.996, "100.0"),
            (613_592.3, "613600"),
            (-0.0, "0"),
            (0.000_543_24, "0.0005432"),
            (1.2e9, "1.200e9"),
        ] {
            assert_eq!(number(value, Digits::Result), text);
        }
    }

    #[test]
    fn inputs_read_as_typed() {
        for (value, text) in [
            (75.000_000_000_01, "75"),
            (12.125, "12.125"),
            (1200.0, "1200"),
            (1.2e7, "1.2e7"),
        ] {
            assert_eq!(number(value, Digits::Input), text);
        }
    }
}
