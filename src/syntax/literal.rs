//! The values of numbers and strings.

use super::{ExprKind, Head, Pair, Parsed, Rule};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// With more decimals than this, the worth of the last digit would be too small for an `f64`.
const MOST_DECIMALS: usize = 300;
/// A superscript is held at this size, which is far past any power that can be worked out.
const LARGEST_SUPERSCRIPT: f64 = 1e9;

/// A number in any of its forms: `2.5`, `2e3`, `2×10^3`, `3/4` or `1½`.
pub(super) fn number(head: Head, pair: Pair) -> Parsed<ExprKind> {
    let span = head.span(&pair);
    let text = pair.as_str();
    let is_plain_decimal = pair.as_rule() == Rule::number && !text.contains(['e', 'E']);

    let Some(value) = value_of(pair) else {
        return Err(out_of_range(text, span).into());
    };
    let decimals = if is_plain_decimal {
        Some(count_decimals(text))
    } else {
        None
    };
    Ok(ExprKind::Number { value, decimals })
}

fn count_decimals(text: &str) -> u16 {
    let Some((_, after_point)) = text.split_once('.') else {
        return 0;
    };
    let digits = after_point.bytes().filter(u8::is_ascii_digit).count();
    digits.min(MOST_DECIMALS) as u16
}

fn out_of_range(text: &str, span: Span) -> Diagnostic {
    if let Some((_, denominator)) = text.rsplit_once('/')
        && denominator.parse() == Ok(0.0)
    {
        return Diagnostic::new(Code::Arithmetic, span, "this divides by zero");
    }

    let message = "this number is too large or too small to work with";
    Diagnostic::new(Code::Overflow, span, message).help("sizes from 1e-307 to 1e308 can be held")
}

/// The value of a number or of a piece of one, or nothing if it overflows or underflows.
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`Rule` has every rule of the grammar"
)]
pub(super) fn value_of(pair: Pair) -> Option<f64> {
    let rule = pair.as_rule();
    let text = pair.as_str();
    let mut pieces = pair.into_inner().map(value_of);

    match rule {
        Rule::scientific => {
            // A power of ten may stand alone, with no number before it.
            let first = pieces.next()??;
            let second = pieces.next().unwrap_or(Some(1.0))?;
            if first == 0.0 {
                Some(0.0)
            } else {
                if_normal(first * second)
            }
        }
        Rule::fraction => {
            let numerator = pieces.next()??;
            let denominator = pieces.next()??;
            if numerator == 0.0 && denominator != 0.0 {
                Some(0.0)
            } else {
                if_normal(numerator / denominator)
            }
        }
        Rule::ten_power => {
            // Parsing gives the nearest `f64`, which `powi` does not.
            let exponent = pieces.next()??;
            if_normal(format!("1e{exponent}").parse().ok()?)
        }
        Rule::mixed => pieces.sum(),
        Rule::raised => Some(superscript(text)),
        Rule::vulgar => vulgar_fraction(text),
        _ => decimal(text),
    }
}

fn if_normal(value: f64) -> Option<f64> {
    value.is_normal().then_some(value)
}

fn decimal(text: &str) -> Option<f64> {
    let parsed = if text.contains('_') {
        text.replace('_', "").parse()
    } else {
        text.parse()
    };
    let value = parsed.ok()?;

    // `0e5` is zero, but `1e-999` only rounds to it.
    let mut mantissa = text
        .bytes()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    let is_written_as_zero = !mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    if is_written_as_zero {
        Some(value)
    } else {
        if_normal(value)
    }
}

fn vulgar_fraction(text: &str) -> Option<f64> {
    let eighths = "⅛¼⅜½⅝¾⅞".chars().position(|c| text.starts_with(c))? + 1;
    Some(eighths as f64 / 8.0)
}

/// The value of superscript digits, such as `⁻¹²`.
pub(super) fn superscript(text: &str) -> f64 {
    let mut size: f64 = 0.0;
    for c in text.chars() {
        if let Some(digit) = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c) {
            size = (size * 10.0 + digit as f64).min(LARGEST_SUPERSCRIPT);
        }
    }
    if text.starts_with('⁻') { -size } else { size }
}

/// The text between a string's quotes. A backslash escapes a quote or a backslash. Before anything
/// else it stands for itself, as in a Windows path.
pub(super) fn string(pair: &Pair) -> String {
    let quoted = pair.as_str();
    let mut chars = quoted[1..quoted.len() - 1].chars().peekable();

    let mut text = String::new();
    while let Some(c) = chars.next() {
        if c == '\\'
            && let Some(escaped) = chars.next_if(|next| matches!(next, '"' | '\\'))
        {
            text.push(escaped);
        } else {
            text.push(c);
        }
    }
    text
}
