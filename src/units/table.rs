//! The closed list of unit words. Every factor is the exact definition, which `uom`'s are not.
//!
//! `unit_word` in `grammar/tor.pest` lists the same spellings; a test holds the two together.

use super::{Dimension, System};
use rustc_hash::FxHashMap;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND_MASS: f64 = 0.453_592_37;
const GRAVITY: f64 = 9.806_65;
const POUND_FORCE: f64 = POUND_MASS * GRAVITY;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

/// One unit and the ways in which it may be written.
#[derive(Debug)]
pub(crate) struct UnitWord {
    /// The first is the proper symbol.
    pub spellings: &'static [&'static str],
    /// The size in SI base units.
    pub factor: f64,
    pub dimension: Dimension,
    /// The power of angle in it: 1 for `deg` and `rpm`.
    pub angle: i32,
    pub system: Option<System>,
}

const fn word(
    spellings: &'static [&'static str],
    factor: f64,
    dimension: Dimension,
    system: Option<System>,
) -> UnitWord {
    UnitWord {
        spellings,
        factor,
        dimension,
        angle: 0,
        system,
    }
}

const fn angular(
    spellings: &'static [&'static str],
    factor: f64,
    dimension: Dimension,
) -> UnitWord {
    UnitWord {
        spellings,
        factor,
        dimension,
        angle: 1,
        system: None,
    }
}

const SI: Option<System> = Some(System::Si);
const US: Option<System> = Some(System::Us);

#[rustfmt::skip]
pub(crate) static UNITS: &[UnitWord] = &[
    word(&["m", "metre", "metres", "meter", "meters"], 1.0, Dimension::LENGTH, SI),
    word(&["cm", "centimetre", "centimetres", "centimeter", "centimeters"], 1e-2, Dimension::LENGTH, SI),
    word(&["mm", "millimetre", "millimetres", "millimeter", "millimeters"], 1e-3, Dimension::LENGTH, SI),
    word(&["µm", "μm", "um", "micrometre", "micrometres", "micrometer", "micrometers"], 1e-6, Dimension::LENGTH, SI),
    word(&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1e3, Dimension::LENGTH, SI),
    word(&["in", "inch", "inches"], INCH, Dimension::LENGTH, US),
    word(&["ft", "foot", "feet"], FOOT, Dimension::LENGTH, US),
    word(&["N", "newton", "newtons"], 1.0, Dimension::FORCE, SI),
    word(&["kN", "KN", "kn", "kilonewton", "kilonewtons"], 1e3, Dimension::FORCE, SI),
    word(&["MN", "meganewton", "meganewtons"], 1e6, Dimension::FORCE, SI),
    word(&["GN"], 1e9, Dimension::FORCE, SI),
    word(&["lb", "lbs", "pound", "pounds"], POUND_FORCE, Dimension::FORCE, US),
    word(&["lbf"], POUND_FORCE, Dimension::FORCE, US),
    word(&["kip", "kips", "Kip", "Kips", "KIP"], 1e3 * POUND_FORCE, Dimension::FORCE, US),
    word(&["kgf"], GRAVITY, Dimension::FORCE, SI),
    word(&["tonnef"], 1e3 * GRAVITY, Dimension::FORCE, SI),
    word(&["long_ton"], 2240.0 * POUND_FORCE, Dimension::FORCE, US),
    word(&["short_ton"], 2000.0 * POUND_FORCE, Dimension::FORCE, US),
    word(&["Nm"], 1.0, Dimension::TORQUE, SI),
    word(&["kNm", "KNm", "KNM", "knm"], 1e3, Dimension::TORQUE, SI),
    word(&["MNm"], 1e6, Dimension::TORQUE, SI),
    word(&["Nmm"], 1e-3, Dimension::TORQUE, SI),
    word(&["Pa", "pascal", "pascals"], 1.0, Dimension::STRESS, SI),
    word(&["kPa", "KPa", "Kpa", "kpa", "KPA", "kilopascal", "kilopascals"], 1e3, Dimension::STRESS, SI),
    word(&["MPa", "Mpa", "mpa", "MPA", "megapascal", "megapascals"], 1e6, Dimension::STRESS, SI),
    word(&["GPa", "Gpa", "gpa", "GPA", "gigapascal", "gigapascals"], 1e9, Dimension::STRESS, SI),
    word(&["bar"], 1e5, Dimension::STRESS, SI),
    word(&["psi", "Psi", "PSI"], PSI, Dimension::STRESS, US),
    word(&["ksi", "Ksi", "KSI"], 1e3 * PSI, Dimension::STRESS, US),
    word(&["kpsi"], 1e3 * PSI, Dimension::STRESS, US),
    word(&["Msi"], 1e6 * PSI, Dimension::STRESS, US),
    word(&["W", "watt", "watts"], 1.0, Dimension::POWER, SI),
    word(&["kW", "KW", "Kw", "kw", "kilowatt", "kilowatts"], 1e3, Dimension::POWER, SI),
    word(&["MW", "megawatt", "megawatts"], 1e6, Dimension::POWER, SI),
    word(&["hp", "HP", "Hp", "horsepower"], 550.0 * FOOT * POUND_FORCE, Dimension::POWER, US),
    word(&["PS"], 75.0 * GRAVITY, Dimension::POWER, SI),
    word(&["J", "joule", "joules"], 1.0, Dimension::TORQUE, SI),
    word(&["kJ", "kilojoule", "kilojoules"], 1e3, Dimension::TORQUE, SI),
    word(&["mJ"], 1e-3, Dimension::TORQUE, SI),
    word(&["kg", "kilogram", "kilograms"], 1.0, Dimension::MASS, SI),
    word(&["tonne", "tonnes"], 1e3, Dimension::MASS, SI),
    word(&["lbm"], POUND_MASS, Dimension::MASS, US),
    word(&["slug", "slugs"], POUND_FORCE / FOOT, Dimension::MASS, US),
    word(&["s", "sec", "second", "seconds"], 1.0, Dimension::TIME, None),
    word(&["ms", "millisecond", "milliseconds"], 1e-3, Dimension::TIME, None),
    word(&["min", "minute", "minutes"], 60.0, Dimension::TIME, None),
    angular(&["rad", "radian", "radians"], 1.0, Dimension::NONE),
    angular(&["mrad", "milliradian", "milliradians"], 1e-3, Dimension::NONE),
    angular(&["deg", "°", "degree", "degrees"], PI / 180.0, Dimension::NONE),
    angular(&["rev", "revs", "revolution", "revolutions"], TAU, Dimension::NONE),
    angular(&["rpm", "RPM", "Rpm"], TAU / 60.0, Dimension::RATE),
    word(&["Hz", "hz", "HZ", "hertz"], 1.0, Dimension::RATE, None),
    word(&["%", "percent"], 1e-2, Dimension::NONE, None),
];

impl UnitWord {
    pub fn symbol(&self) -> &'static str {
        self.spellings[0]
    }
}

pub(crate) fn lookup(spelling: &str) -> Option<&'static UnitWord> {
    static BY_SPELLING: LazyLock<FxHashMap<&str, &UnitWord>> = LazyLock::new(|| {
        let spellings = |unit: &'static UnitWord| unit.spellings.iter().map(move |s| (*s, unit));
        UNITS.iter().flat_map(spellings).collect()
    });
    BY_SPELLING.get(spelling).copied()
}

#[cfg(test)]
mod tests {
    use super::lookup;

    /// Values from NIST Special Publication 811, appendix B, carried to full length.
    #[test]
    fn factors_match_their_definitions() {
        for (word, value) in [
            ("lbf", 4.448_221_615_260_5),
            ("psi", 6_894.757_293_168_361),
            ("hp", 745.699_871_582_270_2),
            ("PS", 735.498_75),
            ("slug", 14.593_902_937_206_364),
        ] {
            assert!(
                (lookup(word).unwrap().factor / value - 1.0).abs() < 1e-15,
                "{word}"
            );
        }
    }
}
