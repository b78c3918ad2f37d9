//! The quantities that engineers have names for, and the units that each is printed in.

use super::{Digits, Dimension, System, Unit};
use strum::{EnumIter, IntoEnumIterator};

/// Where kinds share a dimension, the first listed is the one assumed.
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

type Words = &'static [(&'static str, f32)];
/// Units in rising order, each with the least value, in that unit, for which it is chosen.
type Ladder = &'static [(f64, Words)];

struct Facts {
    noun: &'static str,
    dimension: Dimension,
    angle: i32,
    si: Ladder,
    us: Ladder,
}

impl Kind {
    #[rustfmt::skip]
    fn facts(self) -> Facts {
        let facts = |noun, dimension, angle, si, us| Facts { noun, dimension, angle, si, us };
        let shared = |noun, dimension, angle, ladder| facts(noun, dimension, angle, ladder, ladder);
        let length = |power| Dimension::new(power, 0, 0);
        match self {
            Self::Number => shared("a pure number", Dimension::NONE, 0, &[(0., &[])]),
            Self::Percentage => shared("a percentage", Dimension::NONE, 0, &[(0., &[("%", 1.)])]),
            Self::Angle => shared("an angle", Dimension::NONE, 1, &[(0., &[("deg", 1.)])]),
            Self::Length => facts("a length", length(1), 0,
                &[(0., &[("mm", 1.)]), (1., &[("m", 1.)])], &[(0., &[("in", 1.)]), (10., &[("ft", 1.)])]),
            Self::Area => facts("an area", length(2), 0, &[(0., &[("mm", 2.)]), (1., &[("m", 2.)])], &[(0., &[("in", 2.)])]),
            Self::SectionModulus => facts("a length cubed", length(3), 0, &[(0., &[("mm", 3.)]), (1., &[("m", 3.)])], &[(0., &[("in", 3.)])]),
            Self::TorsionConstant => facts("a length to the fourth power", length(4), 0,
                &[(0., &[("mm", 4.)]), (1., &[("m", 4.)])], &[(0., &[("in", 4.)])]),
            Self::Force => facts("a force", Dimension::FORCE, 0,
                &[(0., &[("N", 1.)]), (1., &[("kN", 1.)]), (10., &[("MN", 1.)])], &[(0., &[("lb", 1.)]), (10., &[("kip", 1.)])]),
            Self::Torque => facts("a torque", Dimension::TORQUE, 0,
                &[(0., &[("N", 1.), ("m", 1.)]), (1., &[("kN", 1.), ("m", 1.)]), (10., &[("MN", 1.), ("m", 1.)])],
                &[(0., &[("lb", 1.), ("in", 1.)]), (10., &[("kip", 1.), ("in", 1.)])]),
            Self::TorquePerLength => facts("a torque per length", Dimension::FORCE, 0,
                &[(0., &[("N", 1.), ("m", 1.), ("m", -1.)]), (1., &[("kN", 1.), ("m", 1.), ("m", -1.)])],
                &[(0., &[("lb", 1.), ("in", 1.), ("in", -1.)])]),
            Self::Energy => facts("an energy", Dimension::TORQUE, 1,
                &[(0., &[("J", 1.)]), (10., &[("kJ", 1.)])], &[(0., &[("in", 1.), ("lb", 1.)])]),
            Self::TorsionalStiffness => facts("a torque per angle", Dimension::TORQUE, -1,
                &[(0., &[("N", 1.), ("m", 1.), ("rad", -1.)]), (1., &[("kN", 1.), ("m", 1.), ("rad", -1.)])],
                &[(0., &[("lb", 1.), ("in", 1.), ("rad", -1.)]), (10., &[("kip", 1.), ("in", 1.), ("rad", -1.)])]),
            Self::Rigidity => facts("a torsional rigidity (force × area)", Dimension::new(3, 1, -2), 0,
                &[(0., &[("N", 1.), ("m", 2.)]), (1., &[("kN", 1.), ("m", 2.)])],
                &[(0., &[("lb", 1.), ("in", 2.)]), (10., &[("kip", 1.), ("in", 2.)])]),
            Self::SpringRate | Self::ShearFlow => facts("a force per length", Dimension::new(0, 1, -2), 0,
                &[(0., &[("N", 1.), ("mm", -1.)])], &[(0., &[("lb", 1.), ("in", -1.)])]),
            Self::Stress => facts("a stress", Dimension::STRESS, 0,
                &[(0., &[("MPa", 1.)]), (10., &[("GPa", 1.)])], &[(0., &[("psi", 1.)]), (10., &[("ksi", 1.)])]),
            Self::Modulus => facts("a modulus (a stress)", Dimension::STRESS, 0,
                &[(0., &[("MPa", 1.)]), (1., &[("GPa", 1.)])], &[(0., &[("psi", 1.)]), (10., &[("ksi", 1.)])]),
            Self::Power => facts("a power", Dimension::POWER, 0,
                &[(0., &[("W", 1.)]), (1., &[("kW", 1.)]), (10., &[("MW", 1.)])], &[(0., &[("hp", 1.)])]),
            Self::Speed => shared("a speed of rotation", Dimension::RATE, 1, &[(0., &[("rpm", 1.)])]),
            Self::Frequency => shared("a frequency", Dimension::RATE, 0, &[(0., &[("Hz", 1.)])]),
            Self::TwistRate => facts("an angle per length", length(-1), 1,
                &[(0., &[("deg", 1.), ("m", -1.)])], &[(0., &[("deg", 1.), ("ft", -1.)])]),
            Self::Mass => facts("a mass", Dimension::MASS, 0, &[(0., &[("kg", 1.)])], &[(0., &[("lbm", 1.)])]),
            Self::Density => facts("a density", Dimension::new(-3, 1, 0), 0,
                &[(0., &[("kg", 1.), ("m", -3.)])], &[(0., &[("lbm", 1.), ("in", -3.)])]),
            Self::Time => shared("a time", Dimension::TIME, 0, &[(0., &[("s", 1.)])]),
        }
    }

    /// The kind with this dimension and this power of angle, or else with this dimension alone.
    pub fn of(dimension: Dimension, angle: i32) -> Option<Self> {
        let candidates = || Self::iter().filter(move |kind| kind.dimension() == dimension);
        candidates()
            .find(|kind| kind.angle() == angle)
            .or_else(|| candidates().next())
    }

    /// With its article: "a torque".
    pub fn noun(self) -> &'static str {
        self.facts().noun
    }

    pub fn dimension(self) -> Dimension {
        self.facts().dimension
    }

    pub fn angle(self) -> i32 {
        self.facts().angle
    }

    /// The unit in which a value of about this SI size reads best.
    pub fn unit(self, system: System, size: f64) -> Unit {
        let facts = self.facts();
        let ladder = match system {
            System::Si => facts.si,
            System::Us => facts.us,
        };
        // The allowance keeps 999.9999999 N*m from printing as 1000 N*m beside 1.000 kN*m.
        let suits =
            |(least, unit): &(f64, Unit)| size.abs() >= least * unit.factor() * (1.0 - 1e-9);
        let mut rungs = ladder
            .iter()
            .rev()
            .map(|(least, words)| (*least, Unit::of(words)));
        rungs.find(suits).map(|(_, unit)| unit).unwrap_or_default()
    }

    /// An SI value in the unit that suits it.
    pub fn write(self, si_value: f64, system: System, digits: Digits) -> String {
        self.unit(system, si_value).write(si_value, digits)
    }
}

#[cfg(test)]
mod tests {
    use super::{IntoEnumIterator, Kind, System};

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
