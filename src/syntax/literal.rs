//! The values of numbers, units and strings.

use super::{Head, Pair, Parsed, Rule, WrittenUnit};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::units::{self, Unit};

/// The value, and for a plain decimal how many digits follow its point.
pub(super) fn number(head: Head, pair: Pair) -> Parsed<(f64, Option<u16>)> {
    let (span, text) = (head.span(&pair), pair.as_str());
    let is_plain = pair.as_rule() == Rule::number && !text.contains(['e', 'E']);
    let Some(value) = value_of(pair) else {
        let divides_by_zero = text
            .rsplit_once('/')
            .is_some_and(|(_, below)| below.parse() == Ok(0.0));
        let error = match divides_by_zero {
            true => Diagnostic::new(Code::Arithmetic, span, "this divides by zero"),
            false => Diagnostic::new(
                Code::Overflow,
                span,
                "this number is too large or too small to work with",
            )
            .help("sizes from 1e-307 to 1e308 can be held"),
        };
        return Err(error.into());
    };
    let decimals = text.split_once('.').map_or(0, |(_, after)| {
        after.bytes().filter(u8::is_ascii_digit).count()
    });
    Ok((value, is_plain.then_some(decimals.min(300) as u16)))
}

/// Nothing, if the number overflows or underflows.
fn value_of(pair: Pair) -> Option<f64> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let mut parts = pair.into_inner().map(value_of);
    let (value, is_zero) = match rule {
        Rule::scientific | Rule::fraction => {
            let (first, second) = (parts.next()??, parts.next().unwrap_or(Some(1.0))?);
            (
                if rule == Rule::fraction {
                    first / second
                } else {
                    first * second
                },
                first == 0.0 && second != 0.0,
            )
        }
        Rule::ten_power => (format!("1e{}", parts.next()??).parse().ok()?, false),
        Rule::mixed => return parts.sum(),
        Rule::raised => return Some(raised(text)),
        Rule::vulgar => (
            "⅛¼⅜½⅝¾⅞"
                .chars()
                .position(|c| text.starts_with(c))
                .map(|index| (index + 1) as f64 / 8.0)?,
            false,
        ),
        _ => {
            let value = if text.contains('_') {
                text.replace('_', "").parse()
            } else {
                text.parse()
            };
            (
                value.ok()?,
                !text
                    .bytes()
                    .take_while(|b| !b.eq_ignore_ascii_case(&b'e'))
                    .any(|b| matches!(b, b'1'..=b'9')),
            )
        }
    };
    (is_zero || f64::is_normal(value)).then_some(value)
}

/// The value of superscript digits.
pub(super) fn raised(text: &str) -> f64 {
    let digits = text
        .chars()
        .filter_map(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c));
    let size = digits.fold(0.0, |value, digit| (value * 10.0 + digit as f64).min(1e9));
    if text.starts_with('⁻') { -size } else { size }
}

/// `inverted` is for a unit written after `1/`.
pub(super) fn unit(head: Head, pair: Pair, inverted: bool) -> Parsed<WrittenUnit> {
    let span = head.span(&pair);
    if pair.as_rule() == Rule::not_a_unit {
        return Err(not_a_unit(pair.as_str(), span).into());
    }
    let mut unit = Unit::default();
    let mut sign = if inverted { -1.0 } else { 1.0 };
    let mut parts = pair.into_inner().peekable();
    while let Some(part) = parts.next() {
        let Some(word) = units::lookup(part.as_str().trim_end_matches('.')) else {
            sign = -1.0;
            continue;
        };
        let power = parts.next_if(|next| matches!(next.as_rule(), Rule::integer | Rule::raised));
        unit.push(
            word,
            sign * power.map_or(Some(1.0), value_of).unwrap_or(f64::MAX) as f32,
        );
        sign = 1.0;
    }
    if unit.dimension().is_none() || !unit.factor().is_normal() {
        return Err(Diagnostic::new(
            Code::Overflow,
            span,
            "this unit's power is too large to work with",
        )
        .into());
    }
    Ok(WrittenUnit { unit, span })
}

fn not_a_unit(text: &str, span: crate::source::Span) -> Diagnostic {
    let words: Vec<_> = text
        .split(|c| !super::is_word_part(c))
        .filter(|word| word.starts_with(char::is_alphabetic))
        .collect();
    let Some(unknown) = words
        .iter()
        .find(|word| units::lookup(word.trim_end_matches(['2', '3', '4'])).is_none())
    else {
        let error = Diagnostic::new(Code::UnknownUnit, span, format!("`{text}` is not a unit"));
        let joined = text.replace(' ', "");
        return match joined != text && words.len() > 1 {
            true => error
                .help(format!("unit words join with no spaces: `{joined}`"))
                .fix(span, joined),
            false => error
                .help("write a unit such as `mm`, `kN*m` or `N/mm^2`, with no number or brackets"),
        };
    };
    let offset = span.start as usize + text.find(unknown).unwrap_or_default();
    unknown_unit(
        unknown,
        crate::source::Span::new(offset..offset + unknown.len()),
    )
}

/// The error for a word that stands where a unit should.
pub(crate) fn unknown_unit(word: &str, span: crate::source::Span) -> Diagnostic {
    if ["ton", "tons", "tonf"].contains(&word.to_lowercase().as_str()) {
        let error = Diagnostic::new(
            Code::Ambiguous,
            span,
            format!("`{word}` has more than one meaning"),
        );
        let help = "write `long_ton` (2240 lb), `short_ton` (2000 lb) or `tonnef` (1000 kgf)";
        return error
            .help(help)
            .fix(span, "long_ton")
            .fix(span, "short_ton")
            .fix(span, "tonnef");
    }
    let error = Diagnostic::new(Code::UnknownUnit, span, format!("`{word}` is not a unit"));
    let mut halves = word
        .char_indices()
        .take(12)
        .map(|(at, _)| word.split_at(at));
    let run_together = halves
        .find(|(a, b)| units::lookup(a).is_some() && units::lookup(b).is_some())
        .map(|(a, b)| format!("{a}*{b}"));
    let spellings = units::UNITS
        .iter()
        .flat_map(|unit| unit.spellings.iter().copied());
    let same_letters = spellings
        .clone()
        .find(|spelling| spelling.eq_ignore_ascii_case(word));
    let guess = match word {
        "rps" => Some("rev/s"),
        "r" => Some("rev"),
        "k" => Some("kip"),
        _ => same_letters
            .or(run_together.as_deref())
            .or_else(|| closest(word, spellings)),
    };
    error
        .help("units include `mm`, `in`, `N*m`, `lb*ft`, `MPa`, `psi`, `kW`, `hp`, `deg` and `rpm`")
        .suggest(span, guess)
}

pub(super) fn string(pair: &Pair) -> String {
    let quoted = pair.as_str();
    let mut text = String::new();
    let mut chars = quoted[1..quoted.len() - 1].chars().peekable();
    while let Some(c) = chars.next() {
        // Any other backslash stands for itself, as in a Windows path.
        text.push(
            chars
                .next_if(|next| c == '\\' && matches!(next, '"' | '\\'))
                .unwrap_or(c),
        );
    }
    text
}
