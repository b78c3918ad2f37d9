//! What the checker knows of a value before anything is computed.

use super::NodeId;
use crate::catalog::Part;
use crate::units::{Dimension, Kind, System, Unit};

/// What sort of value an expression gives.
#[derive(Clone, Debug, Default)]
pub(crate) enum Type {
    /// Its fault is already reported, so it suits anything.
    #[default]
    Broken,
    Quantity(Measure),
    /// Quantities in parentheses, which may differ in dimension.
    Point(Vec<Measure>),
    /// The items' type, and how many numbers the list holds in all.
    List(Box<Type>, usize),
    /// Its shape, and the node that draws it, if one does.
    Section(Part, Option<NodeId>),
    Material(NodeId),
}

/// A quantity's dimension, with what decides how it may be used and shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Measure {
    pub dimension: Dimension,
    /// The power of angle: 1 for a twist or a speed, -1 for a torsional stiffness.
    ///
    /// It is kept apart from the dimension, in which an angle is a pure number. So it guides the
    /// choice of units and the warnings, while `r * twist` is still a length.
    pub angle: i32,
    /// Its angle may be only a factor in a formula for a pure number, such as a count of coils.
    pub may_be_number: bool,
    /// Tells apart kinds of one dimension, such as torque and energy.
    pub kind: Option<Kind>,
    pub origin: Origin,
    /// It matters only when the dimension is 1/time.
    pub counts: Counts,
    /// The value of a pure number that can never change, so that it may be an exponent.
    pub constant: Option<f64>,
    pub rates: Rates,
}

/// The speeds and frequencies that a value was made from. They serve only for warnings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rates {
    /// The power of frequency that has had no 2π: 2 for `f^2`, and 1 for `f*t`.
    pub cycles: i8,
    /// The power of speed: -1 for `P / n`.
    pub speeds: i8,
    /// It has been multiplied by a hand formula's constant, as `9550 * P` has.
    pub has_hand_constant: bool,
}

impl Rates {
    /// The rates of a power. A fractional power of a rate is not followed.
    pub(super) fn of_power(base: Measure, power: f64) -> Self {
        let raised = |base_power: i32| {
            let raised = f64::from(base_power) * power;
            if raised.fract() == 0.0 {
                raised as i8
            } else {
                0
            }
        };

        // One over a frequency is a period, which is a time like any other.
        let cycles = raised(base.cycle_power());
        let is_plain = base.dimension.is_none() || cycles == -1;
        Self {
            cycles: if is_plain { 0 } else { cycles },
            speeds: raised(base.speed_power()),
            has_hand_constant: false,
        }
    }
}

/// How a value was written, which decides whether it may stand for an angle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A written `0`, which suits any dimension.
    Zero,
    /// Numbers written with no unit. As an angle they could be degrees or radians, so are refused.
    Bare,
    /// A pure number with `pi` in it. As an angle it is in radians.
    Pi,
    /// Anything else, including whatever has a unit.
    #[default]
    Computed,
}

/// What a value per unit time counts. Radians and turns have one dimension but differ by 2π.
/// `arithmetic/turns.rs` explains how a product is given one of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Counts {
    /// A speed, held in radians per second whether it is written in rpm, rev/s or rad/s.
    #[default]
    Radians,
    /// A frequency, held in turns per second: one written in Hz, or a formula like `n / (2*pi)`.
    Cycles,
    /// `2*pi*f`. It looks like radians per second, but no unit says so, and it is refused as a speed.
    CyclesTimesPi,
    /// A bare `1/s`. It is shown as a frequency, and refused as a speed.
    Unstated,
}

impl Measure {
    pub fn of(kind: Kind) -> Self {
        Self {
            dimension: kind.dimension(),
            angle: kind.angle(),
            kind: Some(kind),
            ..Self::default()
        }
    }

    /// The measure of a number written with this unit.
    pub fn of_unit(unit: &Unit) -> Self {
        let dimension = unit.dimension().unwrap_or_default();
        let angle = unit.angle();
        let counts = if dimension != Dimension::RATE || angle != 0 {
            Counts::Radians
        } else if unit.mentions("Hz") {
            Counts::Cycles
        } else {
            Counts::Unstated
        };

        let mut rates = Rates::default();
        if unit.mentions("Hz") && angle == 0 {
            rates.cycles = rate_power(dimension) as i8;
        }

        Self {
            dimension,
            angle,
            rates,
            kind: unit.implied_kind(),
            counts,
            ..Self::default()
        }
    }

    /// The same measure, for a value that is not known before solving.
    pub(super) fn without_constant(self) -> Self {
        Self {
            constant: None,
            ..self
        }
    }

    /// Whether it has neither a dimension nor an angle.
    pub(super) fn is_pure_number(self) -> bool {
        self.dimension.is_none() && self.angle == 0
    }

    /// Whether it is made only of numbers written with no unit, and is not a plain `0`.
    pub(super) fn is_bare(self) -> bool {
        self.origin == Origin::Bare
    }

    /// Whether it is a written `0`, which suits any dimension.
    pub fn is_zero(self) -> bool {
        self.origin == Origin::Zero
    }

    /// Whether it is held in turns per second, and so needs a factor of 2π to become a speed.
    pub fn counts_cycles(self) -> bool {
        matches!(self.counts, Counts::Cycles | Counts::Unstated)
    }

    /// The power of frequency in it that has had no 2π: 1 for `f`, and 2 for `f^2`.
    pub(super) fn cycle_power(self) -> i32 {
        if self.dimension != Dimension::RATE {
            self.rates.cycles.into()
        } else if self.counts == Counts::Cycles {
            1
        } else {
            0
        }
    }

    /// The power of speed, if it is nothing but a speed or a power of one: 2 for `n^2` or `k / I`.
    pub(super) fn radian_power(self) -> i32 {
        let power = rate_power(self.dimension);
        let is_time = power < 0;
        if is_time || self.counts_cycles() || self.cycle_power() != 0 {
            0
        } else {
            power
        }
    }

    /// The power of speed that went into it: 1 for `n`, and -1 for `P / n`.
    pub(super) fn speed_power(self) -> i32 {
        if self.dimension != Dimension::RATE {
            self.rates.speeds.into()
        } else if self.counts == Counts::Radians {
            1
        } else {
            0
        }
    }

    /// The kind by which it is named and shown, if any fits.
    pub fn named_kind(self) -> Option<Kind> {
        if self.dimension != Dimension::RATE {
            self.kind.or_else(|| Kind::of(self.dimension, self.angle))
        } else if self.counts_cycles() {
            Some(Kind::Frequency)
        } else {
            Some(Kind::Speed)
        }
    }

    /// The report's unit for a value of about this size.
    pub fn unit(self, system: System, size: f64) -> Unit {
        match self.named_kind() {
            Some(kind) => kind.unit(system, size),
            None => Unit::natural(self.dimension, system),
        }
    }

    /// What a message calls it, with its article: "a force", or "a quantity in m/s".
    pub fn noun(self) -> String {
        match self.named_kind() {
            Some(kind) => kind.noun().to_owned(),
            None => format!(
                "a quantity in {}",
                Unit::natural(self.dimension, System::Si).plain()
            ),
        }
    }
}

/// The power of 1/time in a dimension that has nothing else in it, and otherwise 0.
pub(super) fn rate_power(dimension: Dimension) -> i32 {
    let powers = dimension.engineering_powers();
    if powers.force == 0.0 && powers.length == 0.0 && powers.mass == 0.0 {
        -powers.time as i32
    } else {
        0
    }
}

impl Type {
    pub fn of(kind: Kind) -> Self {
        Self::Quantity(Measure::of(kind))
    }

    pub fn is_broken(&self) -> bool {
        matches!(self, Self::Broken)
    }

    pub(super) fn is_quantity(&self) -> bool {
        matches!(self, Self::Quantity(_))
    }

    /// What a message calls it, with its article.
    pub fn noun(&self) -> String {
        match self {
            Self::Broken => "a value".to_owned(),
            Self::Quantity(measure) => measure.noun(),
            Self::Point(parts) if parts.len() == 2 => "a pair".to_owned(),
            Self::Point(parts) => format!("a group of {} values", parts.len()),
            Self::List(..) => "a list".to_owned(),
            Self::Section(..) => "a section".to_owned(),
            Self::Material(_) => "a material".to_owned(),
        }
    }

    /// The measure that all its numbers share, if they share one.
    pub fn measure(&self) -> Option<Measure> {
        match self {
            Self::Quantity(measure) => Some(*measure),
            Self::Point(parts) => shared_measure(parts),
            Self::List(item, _) => item.measure(),
            Self::Broken | Self::Section(..) | Self::Material(_) => None,
        }
    }

    /// The same shape, with another measure for every number.
    pub fn with_measure(&self, measure: Measure) -> Self {
        match self {
            Self::Quantity(_) => Self::Quantity(measure),
            Self::Point(parts) => Self::Point(vec![measure.without_constant(); parts.len()]),
            Self::List(item, size) => {
                let item = item.with_measure(measure.without_constant());
                Self::List(Box::new(item), *size)
            }
            Self::Broken | Self::Section(..) | Self::Material(_) => self.clone(),
        }
    }

    /// How many numbers it holds. Anything but a point or a list counts as one.
    pub fn size(&self) -> usize {
        match self {
            Self::Point(parts) => parts.len(),
            Self::List(_, size) => *size,
            Self::Broken | Self::Quantity(_) | Self::Section(..) | Self::Material(_) => 1,
        }
    }

    /// How deeply its lists are nested: 0 if it is not a list, and 2 for a list of lists.
    pub fn depth(&self) -> usize {
        if let Self::List(item, _) = self {
            1 + item.depth()
        } else {
            0
        }
    }
}

/// The measure of a point's first part that is not `0`, if all the other parts agree with it.
fn shared_measure(parts: &[Measure]) -> Option<Measure> {
    let mut nonzero = parts.iter().filter(|part| !part.is_zero());
    let Some(first) = nonzero.next() else {
        return parts.first().copied();
    };

    let all_agree =
        nonzero.all(|part| part.dimension == first.dimension && part.counts == first.counts);
    all_agree.then_some(*first)
}
