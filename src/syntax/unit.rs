//! Reads a written unit, and explains a word that is not one.

use super::{Head, Pair, Parsed, Rule, WrittenUnit, is_word_part, literal};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;
use crate::units::{self, Unit};

/// When a word is tried as two units run together, the first has fewer letters than this.
const FIRST_UNIT_LETTERS: usize = 12;

/// The unit that a pair of the `unit` rule spells.
pub(super) fn read(head: Head, pair: Pair) -> Parsed<WrittenUnit> {
    read_factors(head, pair, 1.0)
}

/// The same, for a unit that is written after `1/`.
pub(super) fn reciprocal(head: Head, pair: Pair) -> Parsed<WrittenUnit> {
    read_factors(head, pair, -1.0)
}

/// `first_sign` is the sign of the first word's power. A `/` applies only to the word after it.
fn read_factors(head: Head, pair: Pair, first_sign: f32) -> Parsed<WrittenUnit> {
    let span = head.span(&pair);
    let mut pieces = pair.into_inner().peekable();

    let mut unit = Unit::default();
    let mut sign = first_sign;
    while let Some(piece) = pieces.next() {
        // The only piece that is neither a word nor its power is `/`.
        let Some(word) = units::lookup(piece.as_str().trim_end_matches('.')) else {
            sign = -1.0;
            continue;
        };
        let power =
            match pieces.next_if(|next| matches!(next.as_rule(), Rule::integer | Rule::raised)) {
                Some(power) => literal::value_of(power).unwrap_or(f64::MAX),
                None => 1.0,
            };
        unit.push(word, sign * power as f32);
        sign = 1.0;
    }

    if unit.dimension().is_none() || !unit.factor().is_normal() {
        let message = "this unit's power is too large to work with";
        return Err(Diagnostic::new(Code::Overflow, span, message).into());
    }
    Ok(WrittenUnit { unit, span })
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
    error.help("write a unit such as `mm`, `kN*m` or `N/mm^2`, with no number or brackets")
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

    Diagnostic::new(Code::UnknownUnit, span, format!("`{word}` is not a unit"))
        .help("units include `mm`, `in`, `N*m`, `lb*ft`, `MPa`, `psi`, `kW`, `hp`, `deg` and `rpm`")
        .suggest(span, likely_unit(word).as_deref())
}

/// The unit that an unknown word was probably meant to be.
fn likely_unit(word: &str) -> Option<String> {
    match word {
        "rps" => return Some("rev/s".to_owned()),
        "r" => return Some("rev".to_owned()),
        "k" => return Some("kip".to_owned()),
        _ => {}
    }

    if let Some(other_case) = spellings().find(|spelling| spelling.eq_ignore_ascii_case(word)) {
        return Some(other_case.to_owned());
    }
    for (at, _) in word.char_indices().take(FIRST_UNIT_LETTERS) {
        let (first, second) = word.split_at(at);
        if units::lookup(first).is_some() && units::lookup(second).is_some() {
            return Some(format!("{first}*{second}"));
        }
    }
    closest(word, spellings()).map(str::to_owned)
}

fn spellings() -> impl Iterator<Item = &'static str> {
    units::UNITS
        .iter()
        .flat_map(|unit| unit.spellings.iter().copied())
}

#[cfg(test)]
mod tests {
    use super::spellings;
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
