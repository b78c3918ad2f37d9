//! Dimensions, as powers of length, mass and time.

/// Exponents count in these fractions, so that square, cube, fourth and fifth roots are exact.
const PARTS: i32 = 720;
/// No real quantity comes near this power, and it keeps the arithmetic from overflowing.
const GREATEST_POWER: i32 = 1000;
/// An exponent this near to a whole number of parts misses it only by rounding.
const ROUNDING: f64 = 1e-6;

/// What kind of thing a quantity measures. An angle is a pure number here.
///
/// Each field is an exponent multiplied by [`PARTS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dimension {
    length: i32,
    mass: i32,
    time: i32,
}

impl Dimension {
    pub const NONE: Self = Self::new(0, 0, 0);
    pub const LENGTH: Self = Self::new(1, 0, 0);
    pub const MASS: Self = Self::new(0, 1, 0);
    pub const TIME: Self = Self::new(0, 0, 1);
    pub const RATE: Self = Self::new(0, 0, -1);
    pub const ACCELERATION: Self = Self::new(1, 0, -2);
    pub const FORCE: Self = Self::new(1, 1, -2);
    pub const TORQUE: Self = Self::new(2, 1, -2);
    pub const STRESS: Self = Self::new(-1, 1, -2);
    pub const POWER: Self = Self::new(2, 1, -3);

    /// The dimension with these whole powers.
    pub const fn new(length: i32, mass: i32, time: i32) -> Self {
        Self {
            length: length * PARTS,
            mass: mass * PARTS,
            time: time * PARTS,
        }
    }

    /// Whether it is that of a pure number.
    pub fn is_none(self) -> bool {
        self == Self::NONE
    }

    /// The dimension of a product, unless a power grows too great.
    pub fn times(self, other: Self) -> Option<Self> {
        Self::checked(
            f64::from(self.length + other.length),
            f64::from(self.mass + other.mass),
            f64::from(self.time + other.time),
        )
    }

    /// The dimension of a quotient, unless a power grows too great.
    pub fn over(self, other: Self) -> Option<Self> {
        self.times(Self {
            length: -other.length,
            mass: -other.mass,
            time: -other.time,
        })
    }

    /// The dimension of a power, unless it is too great or is no simple fraction.
    pub fn power(self, exponent: f64) -> Option<Self> {
        Self::checked(
            f64::from(self.length) * exponent,
            f64::from(self.mass) * exponent,
            f64::from(self.time) * exponent,
        )
    }

    /// The dimension with these numbers of parts, if each is whole and not too great.
    fn checked(length: f64, mass: f64, time: f64) -> Option<Self> {
        Some(Self {
            length: whole_parts(length)?,
            mass: whole_parts(mass)?,
            time: whole_parts(time)?,
        })
    }

    /// The powers as engineers write them, with force in place of mass where that is natural: a
    /// torque is N·m, not kg·m²/s².
    pub fn engineering_powers(self) -> EngineeringPowers {
        let [length, mass, time] =
            [self.length, self.mass, self.time].map(|parts| f64::from(parts) / f64::from(PARTS));

        // Mass over time is the mark of a force, which is mass × length / time².
        if mass * time < 0.0 {
            EngineeringPowers {
                force: mass,
                length: length - mass,
                mass: 0.0,
                time: time + 2.0 * mass,
            }
        } else {
            EngineeringPowers {
                force: 0.0,
                length,
                mass,
                time,
            }
        }
    }
}

/// A dimension written with force as a fourth base.
pub(crate) struct EngineeringPowers {
    pub force: f64,
    pub length: f64,
    pub mass: f64,
    pub time: f64,
}

fn whole_parts(parts: f64) -> Option<i32> {
    let is_in_range = parts.abs() <= f64::from(GREATEST_POWER * PARTS);
    let is_whole = (parts - parts.round()).abs() < ROUNDING;
    if is_in_range && is_whole {
        Some(parts.round() as i32)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Dimension;

    #[test]
    fn roots_undo_powers() {
        let volume = Dimension::TORQUE.over(Dimension::STRESS).unwrap();
        assert_eq!(volume.power(1.0 / 3.0), Some(Dimension::LENGTH));
    }

    #[test]
    fn odd_and_huge_powers_are_refused() {
        assert_eq!(Dimension::LENGTH.power(0.333), None);
        assert_eq!(Dimension::LENGTH.power(1e12), None);
    }
}
