//! A product of unit words, such as `kN*m/rad`.

use super::table::UnitWord;
use super::{Digits, Dimension, Kind, System, lookup, number, superscript};
use smallvec::SmallVec;

/// Unit words with their powers, in the order written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unit(SmallVec<[(&'static UnitWord, f32); 2]>);

impl Unit {
    pub fn push(&mut self, word: &'static UnitWord, power: f32) {
        self.0.push((word, power));
    }

    /// Builds a unit that the program itself spells, from words in the table.
    pub(super) fn of(words: &[(&str, f32)]) -> Self {
        let known = words.iter().filter(|(_, power)| *power != 0.0);
        Self(
            known
                .filter_map(|(word, power)| Some((lookup(word)?, *power)))
                .collect(),
        )
    }

    /// The report's unit for any dimension, whether or not it has a name.
    pub fn natural(dimension: Dimension, system: System) -> Self {
        let [force, length, mass, time] = dimension.engineering_powers().map(|p| p as f32);
        let [f, l, m] = match system {
            System::Si => ["N", "m", "kg"],
            System::Us => ["lb", "in", "lbm"],
        };
        Self::of(&[(f, force), (m, mass), (l, length), ("s", time)])
    }

    /// The same unit with its angles in radians.
    pub fn in_radians(mut self) -> Self {
        let per_second = if self.mentions("rpm") {
            Self::of(&[("s", -1.0)]).0
        } else {
            Default::default()
        };
        self.0
            .iter_mut()
            .filter(|(word, _)| word.angle == 1)
            .for_each(|(word, _)| *word = lookup("rad").unwrap_or(word));
        self.0.extend(per_second);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The size in SI base units.
    pub fn factor(&self) -> f64 {
        let size = |&(word, power): &(&UnitWord, f32)| match power {
            1.0 => word.factor,
            _ => word.factor.powf(power.into()),
        };
        self.0.iter().map(size).product()
    }

    pub fn dimension(&self) -> Option<Dimension> {
        let times = |all: Dimension, &(word, power): &(&UnitWord, f32)| {
            all.times(word.dimension.power(power.into())?)
        };
        self.0.iter().try_fold(Dimension::NONE, times)
    }

    /// The power of angle in the unit: 1 for `rpm`, -1 for `N*m/rad`.
    pub fn angle(&self) -> i32 {
        self.0
            .iter()
            .map(|(word, power)| word.angle * *power as i32)
            .sum()
    }

    pub fn mentions(&self, symbol: &str) -> bool {
        self.0.iter().any(|(word, _)| word.symbol() == symbol)
    }

    pub fn is_only(&self, symbol: &str) -> bool {
        matches!(self.0[..], [(word, 1.0)] if word.symbol() == symbol)
    }

    pub fn system(&self) -> Option<System> {
        self.0.iter().find_map(|(word, _)| word.system)
    }

    /// Tells apart kinds that share a dimension by how the unit is written: `J` from `N*m`.
    pub fn implied_kind(&self) -> Option<Kind> {
        let has_length_below = self
            .0
            .iter()
            .any(|(word, power)| word.dimension == Dimension::LENGTH && *power < 0.0);
        match self.dimension()? {
            Dimension::TORQUE if ["J", "kJ", "mJ"].iter().any(|j| self.is_only(j)) => {
                Some(Kind::Energy)
            }
            Dimension::FORCE if has_length_below => Some(Kind::TorquePerLength),
            Dimension::NONE if self.is_only("%") => Some(Kind::Percentage),
            _ => None,
        }
    }

    /// As it is typed: `kN*m`, `mm^4`, `deg`.
    pub fn plain(&self) -> String {
        self.spell("*", |word| word.symbol(), |power| format!("^{power}"))
    }

    /// As it is printed: `kN·m`, `mm⁴`, `°`.
    pub fn pretty(&self) -> String {
        let raised = |power: f32| match power.fract() {
            0.0 => superscript(power as i32),
            _ => format!("^{power}"),
        };
        let symbol = |word: &'static UnitWord| match word.symbol() {
            "deg" if self.0[0].0.symbol() == "deg" && self.0[0].1 == 1.0 => "°",
            other => other,
        };
        self.spell("·", symbol, raised)
    }

    fn spell(
        &self,
        times: &str,
        symbol: impl Fn(&'static UnitWord) -> &'static str,
        raised: impl Fn(f32) -> String,
    ) -> String {
        let mut text = String::new();
        for &(word, power) in &self.0 {
            let divides = power < 0.0 && !text.is_empty();
            if !text.is_empty() {
                text += if divides { "/" } else { times };
            }
            text += symbol(word);
            let power = if divides { -power } else { power };
            if power != 1.0 {
                text += &raised(power);
            }
        }
        text
    }

    /// A number that is already in this unit, followed by the unit.
    pub fn attach(&self, number: &str) -> String {
        let unit = self.pretty();
        let gap = if unit.is_empty() || unit.starts_with('°') {
            ""
        } else {
            " "
        };
        format!("{number}{gap}{unit}")
    }

    /// An SI value written in this unit.
    pub fn write(&self, si_value: f64, digits: Digits) -> String {
        self.attach(&number(si_value / self.factor(), digits))
    }
}
