//! Numbers as a report prints them.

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

pub(crate) fn number(value: f64, digits: Digits) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let figures = match digits {
        Digits::Result => 4,
        Digits::Input => 6,
        Digits::AtMost(figures) => figures.max(1),
    };
    let scientific = format!("{value:.*e}", figures - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return "out of range".into();
    };
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let trim = |text: &str| match digits != Digits::Result && text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    if !(-4..7).contains(&exponent) {
        return format!("{}e{exponent}", trim(mantissa));
    }
    let rounded: f64 = scientific.parse().unwrap_or(value);
    let decimals = (figures as i32 - 1 - exponent).max(0) as usize;
    trim(&format!("{rounded:.decimals$}"))
}

pub(crate) fn superscript(power: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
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
