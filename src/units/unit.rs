//! A product of unit words, such as `kN*m/rad`.

use super::table::UnitWord;
use super::{Digits, Dimension, Kind, System, lookup, number, superscript};
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// A unit word raised to a power, such as `mm^4`.
#[derive(Clone, Copy, Debug)]
struct Term {
    word: &'static UnitWord,
    power: f32,
}

impl Term {
    /// The size in SI base units.
    fn factor(self) -> f64 {
        if self.power == 1.0 {
            self.word.factor
        } else {
            self.word.factor.powf(self.power.into())
        }
    }

    /// Whether it is this symbol, to the first power.
    fn is(self, symbol: &str) -> bool {
        self.power == 1.0 && self.word.symbol() == symbol
    }
}

/// The two ways of writing a unit.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    /// As it is typed.
    Plain,
    /// As it is printed.
    Pretty,
}

impl Notation {
    fn times(self) -> &'static str {
        match self {
            Self::Plain => "*",
            Self::Pretty => "·",
        }
    }

    fn exponent(self, power: f32) -> String {
        if self == Self::Pretty && power.fract() == 0.0 {
            superscript(power as i32)
        } else {
            format!("^{power}")
        }
    }
}

/// Unit words with their powers, in the order written. A pure number has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unit {
    terms: SmallVec<[Term; 2]>,
}

impl Unit {
    /// Multiplies the unit by a power of a word.
    pub fn push(&mut self, word: &'static UnitWord, power: f32) {
        self.terms.push(Term { word, power });
    }

    /// Multiplies the unit by a power of a symbol from the table. A power of zero adds nothing.
    pub fn push_symbol(&mut self, symbol: &str, power: f32) {
        if power != 0.0
            && let Some(word) = lookup(symbol)
        {
            self.push(word, power);
        }
    }

    /// Reads a unit from the program's own tables, such as `kN*m/rad` or `kg/m^3`. It allows one
    /// `/`, and reports no errors, so it is not for what a user writes.
    pub(super) fn from_plain(spelling: &str) -> Self {
        let (numerator, denominator) = spelling.split_once('/').unwrap_or((spelling, ""));

        let mut unit = Self::default();
        for (product, sign) in [(numerator, 1.0), (denominator, -1.0)] {
            for term in product.split_terminator('*') {
                let (symbol, power) = match term.split_once('^') {
                    Some((symbol, power)) => (symbol, power.parse().unwrap_or_default()),
                    None => (term, 1.0),
                };
                unit.push_symbol(symbol, sign * power);
            }
        }
        unit
    }

    /// The report's unit for any dimension, whether or not it has a name.
    pub fn natural(dimension: Dimension, system: System) -> Self {
        let powers = dimension.engineering_powers();
        let (force, mass, length) = match system {
            System::Si => ("N", "kg", "m"),
            System::Us => ("lb", "lbm", "in"),
        };

        // Divisors go last, since `N/m·s` could be read in two ways and `N·s/m` cannot.
        let mut terms = [
            (force, powers.force),
            (mass, powers.mass),
            (length, powers.length),
            ("s", powers.time),
        ];
        terms.sort_by_key(|&(_, power)| power < 0.0);

        let mut unit = Self::default();
        for (symbol, power) in terms {
            unit.push_symbol(symbol, power as f32);
        }
        unit
    }

    /// The same unit with its angles in radians: `deg/m` gives `rad/m`, and `rpm` gives `rad/s`.
    pub fn in_radians(self) -> Self {
        if self.is_per_minute() {
            return Self::from_plain("rad/s");
        }

        let mut unit = Self::default();
        for Term { word, power } in self.terms {
            if word.angle == 0 {
                unit.push(word, power);
                continue;
            }
            unit.push_symbol("rad", power);
            if word.dimension == Dimension::RATE {
                unit.push_symbol("s", -power);
            }
        }
        unit
    }

    /// Whether it is `min^-1` and nothing more, which on a nameplate means turns a minute.
    /// In a longer unit, such as `m/min`, the minute is only a time.
    pub fn is_per_minute(&self) -> bool {
        matches!(self.terms[..], [term] if term.power == -1.0 && term.word.symbol() == "min")
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// The size in SI base units.
    pub fn factor(&self) -> f64 {
        let product: f64 = self.terms.iter().map(|term| term.factor()).product();
        if self.is_per_minute() {
            TAU * product
        } else {
            product
        }
    }

    /// Gives nothing if a power is too great, or is no simple fraction.
    pub fn dimension(&self) -> Option<Dimension> {
        let mut product = Dimension::NONE;
        for term in &self.terms {
            let dimension = term.word.dimension.power(term.power.into())?;
            product = product.times(dimension)?;
        }
        Some(product)
    }

    /// The power of angle in the unit: 1 for `rpm`, -1 for `N*m/rad`.
    pub fn angle(&self) -> i32 {
        if self.is_per_minute() {
            return 1;
        }
        self.terms
            .iter()
            .map(|term| term.word.angle * term.power as i32)
            .sum()
    }

    /// Whether any of its words has this symbol. It tells apart units of one dimension, such as
    /// `Hz` and `s^-1`.
    pub fn mentions(&self, symbol: &str) -> bool {
        self.terms.iter().any(|term| term.word.symbol() == symbol)
    }

    /// Whether it is this symbol and nothing more.
    pub fn is_only(&self, symbol: &str) -> bool {
        matches!(self.terms[..], [term] if term.is(symbol))
    }

    /// The system of the first word that belongs to one.
    pub fn system(&self) -> Option<System> {
        self.terms.iter().find_map(|term| term.word.system)
    }

    /// Tells apart kinds that share a dimension by how the unit is written: `J` from `N*m`.
    pub fn implied_kind(&self) -> Option<Kind> {
        let is_joules = || ["J", "kJ", "mJ"].iter().any(|symbol| self.is_only(symbol));
        let is_per_length =
            |term: &Term| term.word.dimension == Dimension::LENGTH && term.power < 0.0;

        match self.dimension()? {
            Dimension::TORQUE if is_joules() => Some(Kind::Energy),
            Dimension::FORCE if self.terms.iter().any(is_per_length) => Some(Kind::TorquePerLength),
            Dimension::NONE if self.is_only("%") => Some(Kind::Percentage),
            _ => None,
        }
    }

    /// As it is typed: `kN*m`, `mm^4`, `deg`.
    pub fn plain(&self) -> String {
        self.spell(Notation::Plain)
    }

    /// As it is printed: `kN·m`, `mm⁴`, `°`.
    pub fn pretty(&self) -> String {
        self.spell(Notation::Pretty)
    }

    fn spell(&self, notation: Notation) -> String {
        // The degree sign reads well only straight after a number: `2°/m`, but `2 N·m/deg`.
        let starts_with_degrees = self.terms.first().is_some_and(|term| term.is("deg"));
        let uses_degree_sign = notation == Notation::Pretty && starts_with_degrees;

        let mut text = String::new();
        for (index, term) in self.terms.iter().enumerate() {
            // The first term has nothing to divide, so it keeps a negative power: `s^-1`.
            let (separator, power) = if index == 0 {
                ("", term.power)
            } else if term.power < 0.0 {
                ("/", -term.power)
            } else {
                (notation.times(), term.power)
            };

            text += separator;
            text += match term.word.symbol() {
                "deg" if uses_degree_sign => "°",
                symbol => symbol,
            };
            if power != 1.0 {
                text += &notation.exponent(power);
            }
        }
        text
    }

    /// A number that is already in this unit, followed by the unit.
    pub fn attach(&self, number: &str) -> String {
        let unit = self.pretty();
        if unit.is_empty() || unit.starts_with('°') {
            format!("{number}{unit}")
        } else {
            format!("{number} {unit}")
        }
    }

    /// An SI value written in this unit.
    pub fn write(&self, si_value: f64, digits: Digits) -> String {
        self.attach(&number(si_value / self.factor(), digits))
    }
}

#[cfg(test)]
mod tests {
    use super::Unit;

    #[test]
    fn a_speed_in_radians_keeps_its_power() {
        for (unit, in_radians) in [
            ("rpm", "rad/s"),
            ("rpm^2", "rad^2/s^2"),
            ("N*m/rpm", "N*m/rad*s"),
            ("deg/m", "rad/m"),
        ] {
            assert_eq!(Unit::from_plain(unit).in_radians().plain(), in_radians);
        }
    }
}
