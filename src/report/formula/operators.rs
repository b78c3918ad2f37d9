//! Arithmetic on formulas, so that the code for a formula looks like the formula.
//!
//! Either side of an operator may be a formula, a reference to one, or a constant.

use super::{Formula, Node};
use std::ops::{Add, Div, Mul, Neg, Sub};

impl<R: Into<Self>> Add<R> for Formula {
    type Output = Self;

    fn add(self, other: R) -> Self {
        let mut terms = self.added_terms();
        terms.extend(other.into().added_terms());
        Self::new(Node::Sum(terms))
    }
}

impl<R: Into<Self>> Sub<R> for Formula {
    type Output = Self;

    fn sub(self, other: R) -> Self {
        let mut terms = self.added_terms();
        terms.push(other.into().subtracted_term());
        Self::new(Node::Sum(terms))
    }
}

impl<R: Into<Self>> Mul<R> for Formula {
    type Output = Self;

    fn mul(self, other: R) -> Self {
        Self::new(Node::Product(self, other.into()))
    }
}

impl<R: Into<Self>> Div<R> for Formula {
    type Output = Self;

    fn div(self, other: R) -> Self {
        Self::new(Node::Quotient(self, other.into()))
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(Node::Sum(vec![self.subtracted_term()]))
    }
}

/// Lets a reference or a constant stand on the left of an operator.
macro_rules! convert_left_operand {
    ($operator:ident, $method:ident) => {
        impl<R: Into<Formula>> $operator<R> for &Formula {
            type Output = Formula;

            fn $method(self, other: R) -> Formula {
                self.clone().$method(other)
            }
        }

        impl $operator<Formula> for f64 {
            type Output = Formula;

            fn $method(self, other: Formula) -> Formula {
                Formula::from(self).$method(other)
            }
        }

        impl $operator<&Formula> for f64 {
            type Output = Formula;

            fn $method(self, other: &Formula) -> Formula {
                Formula::from(self).$method(other)
            }
        }
    };
}

convert_left_operand!(Add, add);
convert_left_operand!(Sub, sub);
convert_left_operand!(Mul, mul);
convert_left_operand!(Div, div);
