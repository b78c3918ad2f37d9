//! A product seen as one fraction, and the measure of its result.
//!
//! Parentheses are opened, so that `P / (2*pi*f)` and `P / 2 / pi / f` follow the same rules.

use super::MAX_ANGLE_POWER;
use crate::check::types::rate_power;
use crate::check::{Counts, Measure, Origin, Rates, Type};
use crate::source::Span;
use crate::units::{Dimension, Kind};
use itertools::Itertools;
use smallvec::SmallVec;

/// Whether a factor multiplies or divides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Numerator,
    Denominator,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Numerator => Self::Denominator,
            Self::Denominator => Self::Numerator,
        }
    }

    /// The power to which a factor on this side is raised.
    pub fn exponent(self) -> i32 {
        match self {
            Self::Numerator => 1,
            Self::Denominator => -1,
        }
    }
}

pub(super) struct Factor {
    pub measure: Measure,
    pub side: Side,
    pub span: Span,
    /// The text to delete, with an operator, to leave the factor out. The 1 of `1 / n` has none.
    pub removal: Option<Span>,
}

impl Factor {
    /// The number by which it multiplies the product, if it is a constant.
    pub fn signed_constant(&self) -> Option<f64> {
        Some(self.measure.constant?.powi(self.side.exponent()))
    }
}

/// All the factors of one product.
#[derive(Default)]
pub(super) struct Factors {
    pub all: SmallVec<[Factor; 4]>,
    /// The type of the one factor that is a list or a point, if there is one.
    pub collection: Option<Type>,
    /// Some factor is at fault, and has been reported.
    pub is_broken: bool,
}

impl Factors {
    pub fn any(&self, test: impl Fn(&Factor) -> bool) -> bool {
        self.all.iter().any(test)
    }

    /// The factors that have a dimension, which leaves out pure numbers and angles.
    pub fn dimensioned(&self) -> impl Iterator<Item = &Factor> {
        self.all
            .iter()
            .filter(|factor| !factor.measure.dimension.is_none())
    }

    /// The sum of some power over the numerator, less its sum over the denominator.
    pub fn net_power(&self, power: impl Fn(Measure) -> i32) -> i32 {
        let signed = |factor: &Factor| factor.side.exponent() * power(factor.measure);
        self.all.iter().map(signed).sum()
    }

    /// The measure of the whole product, if its dimension can be represented.
    pub fn measure(&self) -> Option<Measure> {
        let mut product = Measure {
            constant: Some(1.0),
            origin: Origin::Bare,
            ..Measure::default()
        };
        for factor in &self.all {
            product = multiply(product, factor)?;
        }

        // An angle changes what a torque is: T/θ is a stiffness, and Tθ is work. But a torque that
        // is built from other dimensions, like P/n or GJθ/L, is a plain torque.
        let is_not_torque = |factor: &Factor| factor.measure.dimension != Dimension::TORQUE;
        if product.dimension == Dimension::TORQUE && self.dimensioned().any(is_not_torque) {
            product.angle = 0;
        }

        product.kind = self.inherited_kind(product.angle);
        product.may_be_number =
            product.dimension.is_none() && product.angle != 0 && self.may_use_up_its_angle();

        if product.dimension == Dimension::RATE {
            product.counts = self.counts(product.angle);
            if product.counts != Counts::Radians {
                product.angle = 0;
            }
        }

        product.rates = self.rates(product.dimension);
        Some(product)
    }

    /// Whether the angle in a product with no dimension may be spent in it, as it is in the strain
    /// rθ/L and in the count of coils Ed⁴/(64Dk). T/k, ωt and 2θ are angles beyond doubt.
    fn may_use_up_its_angle(&self) -> bool {
        let is_angle =
            |Factor { measure, .. }: &Factor| measure.dimension.is_none() && measure.angle != 0;
        let joins_angle_to_sizes = self.any(is_angle) && self.dimensioned().next().is_some();

        joins_angle_to_sizes
            || self.any(|factor| factor.measure.dimension == Dimension::STRESS)
            || self.any(|factor| factor.measure.may_be_number)
    }

    /// The rates that a product of this dimension hands on.
    fn rates(&self, dimension: Dimension) -> Rates {
        // A frequency is followed through its powers, and into a count of cycles such as `f*t`.
        let cycles = self.cycle_power();
        let is_followed = cycles != 0
            && !self.mixes_rates()
            && (dimension.is_none() || (cycles.abs() > 1 && cycles == rate_power(dimension)));

        Rates {
            cycles: if is_followed { cycles as i8 } else { 0 },
            speeds: self.speed_power(dimension) as i8,
            has_hand_constant: !dimension.is_none() && self.has_hand_constant(),
        }
    }

    /// A quantity that is only scaled by pure numbers keeps its kind: half an energy is an energy,
    /// and not a torque. `angle` is the power of angle in the product.
    fn inherited_kind(&self, angle: i32) -> Option<Kind> {
        let only = self.dimensioned().exactly_one().ok()?;
        let is_only_scaled = self.collection.is_none()
            && only.side == Side::Numerator
            && only.measure.angle == angle;

        if is_only_scaled {
            only.measure.kind
        } else {
            None
        }
    }
}

/// Takes one more factor into the dimension, angle, constant and origin of a product.
fn multiply(product: Measure, factor: &Factor) -> Option<Measure> {
    let Factor { measure, side, .. } = factor;
    let dimension = match side {
        Side::Numerator => product.dimension.times(measure.dimension)?,
        Side::Denominator => product.dimension.over(measure.dimension)?,
    };
    let angle = product.angle + side.exponent() * measure.angle;

    let constant = match (product.constant, measure.constant, side) {
        (Some(left), Some(right), Side::Numerator) => Some(left * right),
        (Some(left), Some(right), Side::Denominator) => Some(left / right),
        (None, _, _) | (_, None, _) => None,
    };
    let origin = match (product.origin, measure.origin) {
        (Origin::Computed, _) | (_, Origin::Computed) => Origin::Computed,
        (Origin::Pi, _) | (_, Origin::Pi) => Origin::Pi,
        (Origin::Zero | Origin::Bare, Origin::Zero | Origin::Bare) => Origin::Bare,
    };

    Some(Measure {
        dimension,
        angle: angle.clamp(-MAX_ANGLE_POWER, MAX_ANGLE_POWER),
        constant,
        origin,
        ..product
    })
}
