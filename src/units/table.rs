//! The closed list of unit words. Every factor is the exact definition, which `uom`'s are not.
//!
//! `grammar/units.pest` is generated from it, and a test fails when that file is stale.

use super::{Dimension, System};
use rustc_hash::FxHashMap;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

// The international inch, foot and pound, and standard gravity, in SI base units.
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND_MASS: f64 = 0.453_592_37;
pub(crate) const GRAVITY: f64 = 9.806_65;
const POUND_FORCE: f64 = POUND_MASS * GRAVITY;
const PSI: f64 = POUND_FORCE / (INCH * INCH);
const PSF: f64 = POUND_FORCE / (FOOT * FOOT);
const HORSEPOWER: f64 = 550.0 * FOOT * POUND_FORCE;
const RPM: f64 = TAU / 60.0;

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
    /// The system that it belongs to, or `None` if both use it.
    pub system: Option<System>,
    /// Whether a declared name of the same spelling hides it.
    pub can_be_hidden: bool,
}

impl UnitWord {
    pub fn symbol(&self) -> &'static str {
        self.spellings[0]
    }

    /// The force and the length of a torque that is written as one word: `kN` and `m` for `kNm`.
    pub fn force_and_length(&self) -> Option<[&'static Self; 2]> {
        if self.dimension != TORQUE {
            return None;
        }
        let (force, length) = self.symbol().split_at(self.symbol().find('N')? + 1);
        Some([lookup(force)?, lookup(length)?])
    }

    /// The same row, for a unit that gives way to a declared name.
    const fn hideable(self) -> Self {
        Self {
            can_be_hidden: true,
            ..self
        }
    }
}

/// A row of the table, for a unit with no angle in it.
const fn word(
    dimension: Dimension,
    system: Option<System>,
    factor: f64,
    spellings: &'static [&'static str],
) -> UnitWord {
    UnitWord {
        spellings,
        factor,
        dimension,
        angle: 0,
        system,
        can_be_hidden: false,
    }
}

/// A row of the table, for a unit that counts an angle. Both systems use these.
const fn angular(
    dimension: Dimension,
    factor: f64,
    spellings: &'static [&'static str],
) -> UnitWord {
    UnitWord {
        spellings,
        factor,
        dimension,
        angle: 1,
        system: ANY,
        can_be_hidden: false,
    }
}

const SI: Option<System> = Some(System::Si);
const US: Option<System> = Some(System::Us);
const ANY: Option<System> = None;

const NONE: Dimension = Dimension::NONE;
const LENGTH: Dimension = Dimension::LENGTH;
const FORCE: Dimension = Dimension::FORCE;
const TORQUE: Dimension = Dimension::TORQUE;
const STRESS: Dimension = Dimension::STRESS;
const POWER: Dimension = Dimension::POWER;
const MASS: Dimension = Dimension::MASS;
const TIME: Dimension = Dimension::TIME;
const RATE: Dimension = Dimension::RATE;

/// Every unit: its dimension, its system, its size in SI base units, and its spellings.
///
/// A row that is added must be `hideable`, since some file may have its spelling as a name.
#[rustfmt::skip]
pub(crate) static UNITS: &[UnitWord] = &[
    // Length
    word(LENGTH, SI, 1.0,  &["m", "metre", "metres", "meter", "meters"]),
    word(LENGTH, SI, 1e-2, &["cm", "centimetre", "centimetres", "centimeter", "centimeters"]),
    word(LENGTH, SI, 1e-3, &["mm", "millimetre", "millimetres", "millimeter", "millimeters"]),
    word(LENGTH, SI, 1e-6, &["µm", "μm", "um", "micrometre", "micrometres", "micrometer",
                             "micrometers"]),
    word(LENGTH, SI, 1e3,  &["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
    word(LENGTH, US, INCH, &["in", "inch", "inches"]),
    word(LENGTH, US, FOOT, &["ft", "foot", "feet"]),
    word(LENGTH, SI, 0.1, &["dm"]).hideable(),

    // Force
    word(FORCE, SI, 1.0,                  &["N", "newton", "newtons"]),
    word(FORCE, SI, 1e3,                  &["kN", "KN", "kn", "kilonewton", "kilonewtons"]),
    word(FORCE, SI, 1e6,                  &["MN", "meganewton", "meganewtons"]),
    word(FORCE, SI, 1e9,                  &["GN"]),
    word(FORCE, US, POUND_FORCE,          &["lb", "lbs", "pound", "pounds"]),
    word(FORCE, US, POUND_FORCE,          &["lbf"]),
    word(FORCE, US, 1e3 * POUND_FORCE,    &["kip", "kips", "Kip", "Kips", "KIP"]),
    word(FORCE, SI, GRAVITY,              &["kgf"]),
    word(FORCE, SI, 1e3 * GRAVITY,        &["tonnef"]),
    word(FORCE, US, 2240.0 * POUND_FORCE, &["long_ton"]),
    word(FORCE, US, 2000.0 * POUND_FORCE, &["short_ton"]),
    word(FORCE, SI, 1e-3,               &["mN"]).hideable(),
    word(FORCE, SI, 1e-2,               &["cN"]).hideable(),
    word(FORCE, SI, 10.0,               &["daN"]).hideable(),
    word(FORCE, SI, GRAVITY,            &["kp"]).hideable(),
    word(FORCE, SI, 1e-3 * GRAVITY,     &["gf"]).hideable(),
    word(FORCE, SI, 1e3 * GRAVITY,      &["tf"]).hideable(),
    word(FORCE, US, POUND_FORCE / 16.0, &["ozf", "oz"]).hideable(),
    word(FORCE, US, 1e3 * POUND_FORCE,  &["klbf"]).hideable(),

    // Torque, written as one word
    word(TORQUE, SI, 1.0,  &["Nm"]),
    word(TORQUE, SI, 1e3,  &["kNm", "KNm", "KNM", "knm"]),
    word(TORQUE, SI, 1e6,  &["MNm"]),
    word(TORQUE, SI, 1e-3, &["Nmm"]),
    word(TORQUE, SI, 1e-3, &["mNm"]).hideable(),
    word(TORQUE, SI, 1e-2, &["cNm"]).hideable(),
    word(TORQUE, SI, 1e-2, &["Ncm"]).hideable(),
    word(TORQUE, SI, 10.0, &["kNcm"]).hideable(),
    word(TORQUE, SI, 10.0, &["daNm"]).hideable(),

    // Stress
    word(STRESS, SI, 1.0,       &["Pa", "pascal", "pascals"]),
    word(STRESS, SI, 1e3,       &["kPa", "KPa", "Kpa", "kpa", "KPA", "kilopascal", "kilopascals"]),
    word(STRESS, SI, 1e6,       &["MPa", "Mpa", "mpa", "MPA", "megapascal", "megapascals"]),
    word(STRESS, SI, 1e9,       &["GPa", "Gpa", "gpa", "GPA", "gigapascal", "gigapascals"]),
    word(STRESS, SI, 1e5,       &["bar"]),
    word(STRESS, US, PSI,       &["psi", "Psi", "PSI"]),
    word(STRESS, US, 1e3 * PSI, &["ksi", "Ksi", "KSI"]),
    word(STRESS, US, 1e3 * PSI, &["kpsi"]),
    word(STRESS, US, 1e6 * PSI, &["Msi"]),
    word(STRESS, US, 1e6 * PSI, &["Mpsi"]).hideable(),
    word(STRESS, US, PSF,       &["psf"]).hideable(),
    word(STRESS, US, 1e3 * PSF, &["ksf"]).hideable(),

    // Power
    word(POWER, SI, 1.0,                        &["W", "watt", "watts"]),
    word(POWER, SI, 1e3,                        &["kW", "KW", "Kw", "kw", "kilowatt", "kilowatts"]),
    word(POWER, SI, 1e6,                        &["MW", "megawatt", "megawatts"]),
    word(POWER, US, HORSEPOWER,                 &["hp", "HP", "Hp", "horsepower"]),
    word(POWER, SI, 75.0 * GRAVITY,             &["PS"]),
    word(POWER, SI, 1e-3,           &["mW"]).hideable(),
    word(POWER, SI, 75.0 * GRAVITY, &["CV"]).hideable(),
    word(POWER, US, HORSEPOWER,     &["bhp"]).hideable(),

    // Energy
    word(TORQUE, SI, 1.0,  &["J", "joule", "joules"]),
    word(TORQUE, SI, 1e3,  &["kJ", "kilojoule", "kilojoules"]),
    word(TORQUE, SI, 1e-3, &["mJ"]),

    // Mass
    word(MASS, SI, 1.0,                &["kg", "kilogram", "kilograms"]),
    word(MASS, SI, 1e3,                &["tonne", "tonnes"]),
    word(MASS, US, POUND_MASS,         &["lbm"]),
    word(MASS, US, POUND_FORCE / FOOT, &["slug", "slugs"]),
    word(MASS, SI, 1e-3, &["g", "gram", "grams"]).hideable(),

    // Time
    word(TIME, ANY, 1.0,  &["s", "sec", "second", "seconds"]),
    word(TIME, ANY, 1e-3, &["ms", "millisecond", "milliseconds"]),
    word(TIME, ANY, 60.0, &["min", "minute", "minutes"]),
    word(TIME, ANY, 3600.0, &["h", "hr", "hour", "hours"]).hideable(),

    // Angle, and speed of rotation
    angular(NONE, 1.0,        &["rad", "radian", "radians"]),
    angular(NONE, 1e-3,       &["mrad", "milliradian", "milliradians"]),
    angular(NONE, PI / 180.0, &["deg", "°", "degree", "degrees"]),
    angular(NONE, TAU,        &["rev", "revs", "revolution", "revolutions"]),
    angular(RATE, RPM,        &["rpm", "RPM", "Rpm"]),
    angular(NONE, PI / 10_800.0,  &["arcmin"]).hideable(),
    angular(NONE, PI / 648_000.0, &["arcsec"]).hideable(),
    angular(NONE, 1e-6,           &["µrad", "μrad", "urad"]).hideable(),
    angular(RATE, TAU,            &["rps"]).hideable(),
    angular(RATE, 1e3 * RPM,      &["krpm"]).hideable(),
    angular(RATE, RPM,            &["cpm"]).hideable(),
    angular(RATE, RPM,            &["r/min"]).hideable(),
    angular(RATE, RPM,            &["tr/min"]).hideable(),
    angular(RATE, RPM,            &["U/min"]).hideable(),

    // Frequency and proportion
    word(RATE, ANY, 1.0,  &["Hz", "hz", "HZ", "hertz"]),
    word(NONE, ANY, 1e-2, &["%", "percent"]),
    word(NONE, ANY, 1e-6, &["microstrain", "µε", "με"]).hideable(),
];

/// The unit that is written in exactly this way.
pub(crate) fn lookup(spelling: &str) -> Option<&'static UnitWord> {
    static BY_SPELLING: LazyLock<FxHashMap<&str, &UnitWord>> = LazyLock::new(index_by_spelling);
    BY_SPELLING.get(spelling).copied()
}

fn index_by_spelling() -> FxHashMap<&'static str, &'static UnitWord> {
    let mut index = FxHashMap::default();
    for unit in UNITS {
        for &spelling in unit.spellings {
            index.insert(spelling, unit);
        }
    }
    index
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
