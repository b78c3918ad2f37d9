//! Reads a written unit, and explains a word that is not one.

use super::unit_guess::{Guess, guess};
use super::{Head, Pair, Parsed, Rule, WrittenUnit, is_word_part, literal};
use crate::diagnostic::{Code, Diagnostic, either};
use crate::source::Span;
use crate::units::{self, Unit, UnitWord};

/// The unit that a pair of the `unit` rule spells.
pub(super) fn read(head: Head, pair: Pair) -> Parsed<WrittenUnit> {
    read_factors(head, pair, 1.0)
}

/// The same, for a unit that is written after `1/`.
pub(super) fn reciprocal(head: Head, pair: Pair) -> Parsed<WrittenUnit> {
    read_factors(head, pair, -1.0)
}

/// `first_sign` is the sign of the first word's power.
fn read_factors(head: Head, pair: Pair, first_sign: f32) -> Parsed<WrittenUnit> {
    let span = head.span(&pair);
    let mut written = WrittenUnit {
        unit: Unit::default(),
        span,
        can_be_hidden: false,
    };
    add_factors(&mut written, pair, first_sign, 1.0);

    if written.unit.dimension().is_none() || !written.unit.factor().is_normal() {
        let message = "this unit's power is too large to work with";
        return Err(Diagnostic::new(Code::Overflow, span, message).into());
    }
    Ok(written)
}

/// Adds the words of a unit, or of a bracket in it, whose own power is `group_sign`. A `/` applies
/// only to the word or the bracket after it.
fn add_factors(written: &mut WrittenUnit, pair: Pair, first_sign: f32, group_sign: f32) {
    let mut pieces = pair.into_inner().peekable();
    let mut sign = first_sign;

    while let Some(piece) = pieces.next() {
        let rule = piece.as_rule();
        if rule == Rule::per {
            sign = -group_sign;
            continue;
        }

        if rule == Rule::unit_group {
            written.can_be_hidden = true;
            add_factors(written, piece, sign, sign);
        } else if rule == Rule::per_minute {
            written.can_be_hidden = true;
            written.unit.push_symbol("min", -sign);
        } else if let Some(word) = units::lookup(piece.as_str().trim_end_matches('.')) {
            written.can_be_hidden |= word.can_be_hidden;
            match pieces.next_if(|next| matches!(next.as_rule(), Rule::integer | Rule::raised)) {
                Some(power) => {
                    let power = literal::value_of(power).unwrap_or(f64::MAX);
                    add_power(&mut written.unit, word, power as f32, sign);
                }
                None => written.unit.push(word, sign),
            }
        }
        sign = group_sign;
    }
}

/// Adds a word with the power that is written on it. `sign` is negative if it divides.
fn add_power(unit: &mut Unit, word: &'static UnitWord, power: f32, sign: f32) {
    if let Some([force, length]) = word.force_and_length() {
        // As in print, `kNm²` is kN·m².
        unit.push(force, sign);
        unit.push(length, sign * power);
    } else if word.symbol() == "min" && power == -1.0 && sign < 0.0 {
        // Only a speed is written so, as in `kW/min^-1`.
        unit.push_symbol("rpm", sign);
    } else {
        unit.push(word, sign * power);
    }
}

/// The error for a power after a unit that is not part of the unit, as in `5 mm ^ 2`.
pub(crate) fn ambiguous_power(span: Span) -> Diagnostic {
    let message = "this power could apply to the unit alone, or to the whole quantity";
    Diagnostic::new(Code::Ambiguous, span, message)
        .help("write `5 mm^2` with no spaces for the unit, or `(5 mm)^2` for the quantity")
}

/// The error for text that stands where only a unit can.
pub(super) fn not_a_unit(text: &str, span: Span) -> Diagnostic {
    let words: Vec<_> = text
        .split(|c| !is_word_part(c))
        .filter(|word| word.starts_with(char::is_alphabetic))
        .collect();

    let is_unit = |word: &str| units::lookup(word.trim_end_matches(['2', '3', '4'])).is_some();
    if let Some(unknown) = words.iter().find(|word| !is_unit(word)) {
        let start = span.start as usize + text.find(unknown).unwrap_or_default();
        return unknown_unit(unknown, Span::new(start..start + unknown.len()));
    }

    // Every word is a unit, so the fault is in how they are put together.
    let error = Diagnostic::new(Code::UnknownUnit, span, format!("`{text}` is not a unit"));
    if text.contains(' ') && words.len() > 1 {
        let joined = text.replace(' ', "");
        return error
            .help(format!("unit words join with no spaces: `{joined}`"))
            .fix(span, joined);
    }
    error.help("write a unit such as `mm`, `kN*m` or `N/mm^2`, with no number")
}

/// The error for a word that stands where a unit should.
pub(crate) fn unknown_unit(word: &str, span: Span) -> Diagnostic {
    if ["ton", "tons", "tonf"].contains(&word.to_lowercase().as_str()) {
        let message = format!("`{word}` has more than one meaning");
        return Diagnostic::new(Code::Ambiguous, span, message)
            .help("write `long_ton` (2240 lb), `short_ton` (2000 lb) or `tonnef` (1000 kgf)")
            .fix(span, "long_ton")
            .fix(span, "short_ton")
            .fix(span, "tonnef");
    }

    let error = Diagnostic::new(Code::UnknownUnit, span, format!("`{word}` is not a unit"));
    match guess(word) {
        Some(Guess::Spelling(unit)) => error.suggest(span, Some(&unit)),
        Some(Guess::Multiple { power, base }) => error.help(format!(
            "if 1 {word} is 1e{power} {base}, write the quantity in `{base}`"
        )),
        Some(Guess::Several(units)) => {
            error.help(format!("write {}, which are not the same", either(units)))
        }
        None => error.help(
            "units include `mm`, `in`, `N*m`, `lb*ft`, `MPa`, `psi`, `kW`, `hp`, `deg` and `rpm`",
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::unit_guess::spellings;
    use crate::syntax::{Grammar, Rule};
    use pest::Parser;

    #[test]
    fn the_grammar_reads_every_spelling_whole() {
        for spelling in spellings() {
            let matched = Grammar::parse(Rule::unit, spelling).unwrap();
            assert_eq!(matched.as_str(), spelling);
        }
    }
}
