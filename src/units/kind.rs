//! The quantities that engineers have names for, and the units that each is printed in.

use super::{Digits, Dimension, System, Unit};
use strum::{EnumIter, IntoEnumIterator};

/// A value this near below a rung's least value takes that rung, so that 999.9999999 N·m does not
/// print as 1000 N·m beside 1.000 kN·m.
const ROUNDING: f64 = 1e-9;

/// A named kind of quantity. Where kinds share a dimension, the first listed is the one assumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter)]
pub(crate) enum Kind {
    Number,
    Percentage,
    Angle,
    Length,
    Area,
    SectionModulus,
    TorsionConstant,
    Force,
    Torque,
    TorquePerLength,
    Energy,
    TorsionalStiffness,
    Rigidity,
    SpringRate,
    ShearFlow,
    Stress,
    Modulus,
    Power,
    Speed,
    Frequency,
    TwistRate,
    Mass,
    Density,
    Time,
}

/// Units in rising order, each after the least value, in that unit, for which it is chosen.
///
/// So `[(0.0, "in"), (10.0, "ft")]` gives inches below 10 ft, and feet from there on.
type Ladder = &'static [(f64, &'static str)];

/// What a kind is, whatever its units.
struct Facts {
    dimension: Dimension,
    angle: i32,
    noun: &'static str,
}

impl Kind {
    #[rustfmt::skip]
    fn facts(self) -> Facts {
        let (dimension, angle, noun) = match self {
            Self::Number             => (Dimension::NONE,           0, "a pure number"),
            Self::Percentage         => (Dimension::NONE,           0, "a percentage"),
            Self::Angle              => (Dimension::NONE,           1, "an angle"),
            Self::Length             => (Dimension::LENGTH,         0, "a length"),
            Self::Area               => (Dimension::new(2, 0, 0),   0, "an area"),
            Self::SectionModulus     => (Dimension::new(3, 0, 0),   0, "a length cubed"),
            Self::TorsionConstant    => (Dimension::new(4, 0, 0),   0,
                                         "a length to the fourth power"),
            Self::Force              => (Dimension::FORCE,          0, "a force"),
            Self::Torque             => (Dimension::TORQUE,         0, "a torque"),
            Self::TorquePerLength    => (Dimension::FORCE,          0, "a torque per length"),
            Self::Energy             => (Dimension::TORQUE,         1, "an energy"),
            Self::TorsionalStiffness => (Dimension::TORQUE,        -1, "a torque per angle"),
            Self::Rigidity           => (Dimension::new(3, 1, -2),  0,
                                         "a torsional rigidity (force × area)"),
            Self::SpringRate         => (Dimension::new(0, 1, -2),  0, "a force per length"),
            Self::ShearFlow          => (Dimension::new(0, 1, -2),  0, "a force per length"),
            Self::Stress             => (Dimension::STRESS,         0, "a stress"),
            Self::Modulus            => (Dimension::STRESS,         0, "a modulus (a stress)"),
            Self::Power              => (Dimension::POWER,          0, "a power"),
            Self::Speed              => (Dimension::RATE,           1, "a speed of rotation"),
            Self::Frequency          => (Dimension::RATE,           0, "a frequency"),
            Self::TwistRate          => (Dimension::new(-1, 0, 0),  1, "an angle per length"),
            Self::Mass               => (Dimension::MASS,           0, "a mass"),
            Self::Density            => (Dimension::new(-3, 1, 0),  0, "a density"),
            Self::Time               => (Dimension::TIME,           0, "a time"),
        };
        Facts { dimension, angle, noun }
    }

    #[rustfmt::skip]
    fn si_ladder(self) -> Ladder {
        match self {
            Self::Number             => &[(0.0, "")],
            Self::Percentage         => &[(0.0, "%")],
            Self::Angle              => &[(0.0, "deg")],
            Self::Length             => &[(0.0, "mm"), (1.0, "m")],
            Self::Area               => &[(0.0, "mm^2"), (1.0, "m^2")],
            Self::SectionModulus     => &[(0.0, "mm^3"), (1.0, "m^3")],
            Self::TorsionConstant    => &[(0.0, "mm^4"), (1.0, "m^4")],
            Self::Force              => &[(0.0, "N"), (1.0, "kN"), (10.0, "MN")],
            Self::Torque             => &[(0.0, "N*m"), (1.0, "kN*m"), (10.0, "MN*m")],
            Self::TorquePerLength    => &[(0.0, "N*m/m"), (1.0, "kN*m/m")],
            Self::Energy             => &[(0.0, "J"), (10.0, "kJ")],
            Self::TorsionalStiffness => &[(0.0, "N*m/rad"), (1.0, "kN*m/rad")],
            Self::Rigidity           => &[(0.0, "N*m^2"), (1.0, "kN*m^2")],
            Self::SpringRate         => &[(0.0, "N/mm")],
            Self::ShearFlow          => &[(0.0, "N/mm")],
            Self::Stress             => &[(0.0, "MPa"), (10.0, "GPa")],
            Self::Modulus            => &[(0.0, "MPa"), (1.0, "GPa")],
            Self::Power              => &[(0.0, "W"), (1.0, "kW"), (10.0, "MW")],
            Self::Speed              => &[(0.0, "rpm")],
            Self::Frequency          => &[(0.0, "Hz")],
            Self::TwistRate          => &[(0.0, "deg/m")],
            Self::Mass               => &[(0.0, "kg")],
            Self::Density            => &[(0.0, "kg/m^3")],
            Self::Time               => &[(0.0, "s")],
        }
    }

    #[rustfmt::skip]
    fn us_ladder(self) -> Ladder {
        match self {
            Self::Number             => &[(0.0, "")],
            Self::Percentage         => &[(0.0, "%")],
            Self::Angle              => &[(0.0, "deg")],
            Self::Length             => &[(0.0, "in"), (10.0, "ft")],
            Self::Area               => &[(0.0, "in^2")],
            Self::SectionModulus     => &[(0.0, "in^3")],
            Self::TorsionConstant    => &[(0.0, "in^4")],
            Self::Force              => &[(0.0, "lb"), (10.0, "kip")],
            Self::Torque             => &[(0.0, "lb*in"), (10.0, "kip*in")],
            Self::TorquePerLength    => &[(0.0, "lb*in/in")],
            Self::Energy             => &[(0.0, "in*lb")],
            Self::TorsionalStiffness => &[(0.0, "lb*in/rad"), (10.0, "kip*in/rad")],
            Self::Rigidity           => &[(0.0, "lb*in^2"), (10.0, "kip*in^2")],
            Self::SpringRate         => &[(0.0, "lb/in")],
            Self::ShearFlow          => &[(0.0, "lb/in")],
            Self::Stress             => &[(0.0, "psi"), (10.0, "ksi")],
            Self::Modulus            => &[(0.0, "psi"), (10.0, "ksi")],
            Self::Power              => &[(0.0, "hp")],
            Self::Speed              => &[(0.0, "rpm")],
            Self::Frequency          => &[(0.0, "Hz")],
            Self::TwistRate          => &[(0.0, "deg/ft")],
            Self::Mass               => &[(0.0, "lbm")],
            Self::Density            => &[(0.0, "lbm/in^3")],
            Self::Time               => &[(0.0, "s")],
        }
    }

    /// The kind with this dimension and this power of angle, or else with this dimension alone.
    pub fn of(dimension: Dimension, angle: i32) -> Option<Self> {
        let candidates = || Self::iter().filter(move |kind| kind.dimension() == dimension);
        let exact = candidates().find(|kind| kind.angle() == angle);
        exact.or_else(|| candidates().next())
    }

    /// What a message calls it, with its article: "a torque".
    pub fn noun(self) -> &'static str {
        self.facts().noun
    }

    pub fn dimension(self) -> Dimension {
        self.facts().dimension
    }

    /// The power of angle in it, which tells a torque (0) from an energy (1) or a stiffness (-1).
    pub fn angle(self) -> i32 {
        self.facts().angle
    }

    /// The unit in which a value of about this SI size reads best.
    pub fn unit(self, system: System, size: f64) -> Unit {
        let ladder = match system {
            System::Si => self.si_ladder(),
            System::Us => self.us_ladder(),
        };

        for &(least, spelling) in ladder.iter().rev() {
            let unit = Unit::from_plain(spelling);
            if size.abs() >= least * unit.factor() * (1.0 - ROUNDING) {
                return unit;
            }
        }
        Unit::default()
    }

    /// An SI value in the unit that suits it.
    pub fn write(self, si_value: f64, system: System, digits: Digits) -> String {
        self.unit(system, si_value).write(si_value, digits)
    }
}

#[cfg(test)]
mod tests {
    use super::{IntoEnumIterator, Kind, System, Unit};

    #[test]
    fn every_report_unit_is_read_as_it_is_spelt() {
        for kind in Kind::iter() {
            for &(_, spelling) in kind.si_ladder().iter().chain(kind.us_ladder()) {
                assert_eq!(Unit::from_plain(spelling).plain(), spelling);
            }
        }
    }

    #[test]
    fn every_report_unit_has_its_kinds_dimension() {
        for kind in Kind::iter() {
            for system in [System::Si, System::Us] {
                for size in [0.0, 1e3, 1e6, 1e12] {
                    assert_eq!(
                        kind.unit(system, size).dimension(),
                        Some(kind.dimension()),
                        "{kind:?}"
                    );
                }
            }
        }
    }
}
