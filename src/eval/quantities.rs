//! Converts between the evaluator's bare SI numbers and the `uom` quantities of mechanics.
//!
//! The checker holds each expression to a [`Kind`], and mechanics states each dimension in a type.
//! The two meet only here, where a debug build asserts that they agree.

use super::{Scope, Value};
use crate::check::Term;
use crate::mechanics::si;
use crate::numeric::add_snapping;
use crate::units::{Dimension, Kind};
use uom::si::f64::Ratio;
use uom::si::{Quantity, Units};
use uom::typenum::Integer;

/// A quantity whose dimension is known from its type.
pub(super) trait Dimensioned: Sized {
    const DIMENSION: Dimension;

    /// The quantity for an SI number that the checker has held to `kind`.
    fn from_si(number: f64, kind: Kind) -> Self;

    fn into_si(self) -> f64;
}

impl<D, U> Dimensioned for Quantity<D, U, f64>
where
    D: uom::si::Dimension + ?Sized,
    U: Units<f64> + ?Sized,
{
    const DIMENSION: Dimension = Dimension::new(D::L::I32, D::M::I32, D::T::I32);

    fn from_si(number: f64, kind: Kind) -> Self {
        debug_assert_eq!(
            Self::DIMENSION,
            kind.dimension(),
            "{} is read as a quantity of another dimension",
            kind.noun()
        );
        si(number)
    }

    fn into_si(self) -> f64 {
        self.value
    }
}

/// A result on its way out of mechanics, with the dimension that its type had.
#[derive(Debug)]
pub(super) struct Measured {
    value: Value,
    dimension: Dimension,
}

impl<Q: Dimensioned> From<Q> for Measured {
    fn from(quantity: Q) -> Self {
        Self {
            value: Value::Number(quantity.into_si()),
            dimension: Q::DIMENSION,
        }
    }
}

impl Measured {
    /// A ratio or a factor, which mechanics gives as a plain number.
    pub fn pure_number(number: f64) -> Self {
        Ratio::from_si(number, Kind::Number).into()
    }

    /// A list, or the coordinates of a point.
    pub fn list<Q: Dimensioned>(quantities: impl IntoIterator<Item = Q>) -> Self {
        Self {
            value: Value::list(quantities.into_iter().map(Q::into_si)),
            dimension: Q::DIMENSION,
        }
    }

    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    pub fn into_value(self) -> Value {
        self.value
    }

    /// The value, for an expression that the checker has taken to be of this kind.
    pub fn into_value_of(self, kind: Kind) -> Value {
        debug_assert_eq!(
            self.dimension(),
            kind.dimension(),
            "the catalog lists a result of another dimension as {}",
            kind.noun()
        );
        self.value
    }
}

/// The first two numbers of a point or a pair, which the checker has held to `kind`.
pub(super) fn pair_of<Q: Dimensioned>(value: &Value, kind: Kind) -> Option<[Q; 2]> {
    let [first, second, ..] = value.items() else {
        return None;
    };
    Some([
        Q::from_si(first.as_number()?, kind),
        Q::from_si(second.as_number()?, kind),
    ])
}

/// These evaluate the terms that are not properties, such as loads. In each, `kind` is what the
/// checker holds the term to.
impl Scope<'_> {
    pub(super) fn quantity<Q: Dimensioned>(&mut self, term: &Term, kind: Kind) -> Option<Q> {
        Some(Q::from_si(self.number(term)?, kind))
    }

    pub(super) fn quantity_pair<Q: Dimensioned>(
        &mut self,
        term: &Term,
        kind: Kind,
    ) -> Option<[Q; 2]> {
        pair_of(&self.value(term)?, kind)
    }

    pub(super) fn quantity_sum<Q: Dimensioned>(&mut self, terms: &[Term], kind: Kind) -> Option<Q> {
        let numbers = self.build_all(terms, Self::number)?;
        let sum = numbers.into_iter().fold(0.0, add_snapping);
        Some(Q::from_si(sum, kind))
    }
}
