//! Powers of length, mass and time.

/// Exponents count in these fractions, so that square, cube, fourth and fifth roots are exact.
const PARTS: i32 = 720;
/// No real quantity comes near this power, and it keeps the arithmetic from overflowing.
const GREATEST_POWER: i32 = 1000;

/// What kind of thing a quantity measures. An angle is a pure number here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dimension([i32; 3]);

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

    pub const fn new(length: i32, mass: i32, time: i32) -> Self {
        Self([length * PARTS, mass * PARTS, time * PARTS])
    }

    pub fn is_none(self) -> bool {
        self == Self::NONE
    }

    /// The dimension of a product, unless a power grows absurd.
    pub fn times(self, other: Self) -> Option<Self> {
        Self::bounded(std::array::from_fn(|i| f64::from(self.0[i] + other.0[i])))
    }

    pub fn over(self, other: Self) -> Option<Self> {
        self.times(Self(other.0.map(|power| -power)))
    }

    /// The dimension of a power, unless it is no simple fraction.
    pub fn power(self, exponent: f64) -> Option<Self> {
        Self::bounded(self.0.map(|power| f64::from(power) * exponent))
    }

    fn bounded(parts: [f64; 3]) -> Option<Self> {
        let fits =
            |p: &f64| p.abs() <= f64::from(GREATEST_POWER * PARTS) && (p - p.round()).abs() < 1e-6;
        parts
            .iter()
            .all(fits)
            .then(|| Self(parts.map(|p| p.round() as i32)))
    }

    /// The powers of force, length, mass and time, with force preferred as engineers write it.
    pub fn engineering_powers(self) -> [f64; 4] {
        let [length, mass, time] = self.0.map(|power| f64::from(power) / f64::from(PARTS));
        if mass * time < 0.0 {
            [mass, length - mass, 0.0, time + 2.0 * mass]
        } else {
            [0.0, length, mass, time]
        }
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
