//! Guesses which unit an unknown word was meant to be, without ever changing a quantity's size.
//!
//! One letter, or its case, is all that tells `mW` from `MW` or `ksf` from `ksi`. So a symbol is
//! never matched by nearness of spelling; only a name that is spelt out is.

use crate::units::{self, Dimension, UnitWord};
use itertools::Itertools;

/// The SI prefixes, as they are typed, with their powers of ten.
#[rustfmt::skip]
const PREFIXES: [(&str, i32); 15] = [
    ("T", 12), ("G", 9), ("M", 6), ("k", 3), ("K", 3), ("h", 2), ("da", 1), ("d", -1), ("c", -2),
    ("m", -3), ("µ", -6), ("μ", -6), ("u", -6), ("n", -9), ("p", -12),
];

/// A shorter spelling is a symbol, in which every letter matters.
const SHORTEST_NAME: usize = 5;
/// A slip in this many first letters of a name could be a prefix.
const PREFIX_LETTERS: usize = 2;
/// A longer word is like no unit.
const LONGEST_WORD: usize = 24;
/// Two sizes that differ by less than this part are the same.
const ROUNDING: f64 = 1e-12;

pub(super) enum Guess {
    /// What to write in place of the word.
    Spelling(String),
    /// The word is a unit with a prefix, and no unit has its size.
    Multiple { power: i32, base: &'static str },
    /// The word could be any of these, which differ.
    Several(Vec<&'static str>),
}

pub(super) fn guess(word: &str) -> Option<Guess> {
    if word.len() > LONGEST_WORD {
        return None;
    }

    let rewritten = || {
        let spelling = with_power(word).or_else(|| run_together(word))?;
        Some(Guess::Spelling(spelling))
    };
    habit(word)
        .or_else(|| with_prefix(word))
        .or_else(|| one_of(spellings().filter(|other| other.eq_ignore_ascii_case(word))))
        .or_else(rewritten)
        .or_else(|| one_of(spellings().filter(|name| is_slip_for(word, name))))
}

pub(super) fn spellings() -> impl Iterator<Item = &'static str> {
    units::UNITS
        .iter()
        .flat_map(|unit| unit.spellings.iter().copied())
}

/// The unit for a word that is common in speech or on paper.
fn habit(word: &str) -> Option<Guess> {
    let spelling = match word {
        "r" | "turn" | "turns" => "rev",
        "k" => "kip",
        "mmm" => "mm",
        "micron" | "microns" => "µm",
        "kph" | "kmh" => "km/h",
        "kgs" | "secs" | "mins" | "hrs" | "degs" | "rads" | "rpms" => word.strip_suffix('s')?,
        "nm" => return Some(Guess::Several(vec!["Nm", "1e-9 m"])),
        _ => return None,
    };
    Some(Guess::Spelling(spelling.to_owned()))
}

/// Reads a word such as `Kg` or `GW` as a prefix and a unit.
fn with_prefix(word: &str) -> Option<Guess> {
    let (power, base) = PREFIXES.iter().find_map(|&(prefix, power)| {
        let rest = word.strip_prefix(prefix)?;
        // `Min` is a minute, and not a million inches.
        let base = units::lookup(rest).filter(|_| word != "Min")?;
        Some((power, base))
    })?;

    let size = base.factor * 10_f64.powi(power);
    let is_equal = |unit: &&UnitWord| {
        unit.dimension == base.dimension
            && unit.angle == base.angle
            && (unit.factor / size - 1.0).abs() < ROUNDING
    };
    Some(match units::UNITS.iter().find(is_equal) {
        Some(equal) => Guess::Spelling(equal.symbol().to_owned()),
        None => Guess::Multiple {
            power,
            base: base.symbol(),
        },
    })
}

/// The guess among some spellings, each of which the word could be.
fn one_of(candidates: impl Iterator<Item = &'static str>) -> Option<Guess> {
    let distinct: Vec<_> = candidates
        .unique_by(|spelling| units::lookup(spelling).map(UnitWord::symbol))
        .collect();
    match distinct[..] {
        [] => None,
        [only] => Some(Guess::Spelling(only.to_owned())),
        _ => Some(Guess::Several(distinct)),
    }
}

/// `kNm^2` for `kNm2`.
fn with_power(word: &str) -> Option<String> {
    let unit = word.strip_suffix(['2', '3', '4'])?;
    units::lookup(unit)?;
    Some(format!("{unit}^{}", &word[unit.len()..]))
}

/// `ft*lb` for `ftlb`, and the like for other torques, and for `kWh`.
fn run_together(word: &str) -> Option<String> {
    word.char_indices().find_map(|(at, _)| {
        let (first, second) = word.split_at(at);
        let dimensions = (
            units::lookup(first)?.dimension,
            units::lookup(second)?.dimension,
        );
        let is_familiar = matches!(
            dimensions,
            (Dimension::FORCE | Dimension::MASS, Dimension::LENGTH)
                | (Dimension::LENGTH, Dimension::FORCE)
                | (Dimension::POWER | Dimension::TORQUE, Dimension::TIME)
        );
        is_familiar.then(|| format!("{first}*{second}"))
    })
}

/// Whether a word is one slip of typing from a unit's name, and starts as that name does.
fn is_slip_for(word: &str, name: &str) -> bool {
    let word = word.to_lowercase();
    name.len() >= SHORTEST_NAME
        && name.is_ascii()
        && word.starts_with(&name[..PREFIX_LETTERS])
        && strsim::osa_distance(&word, name) == 1
}
