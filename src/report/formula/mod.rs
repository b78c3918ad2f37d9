//! A formula with its numbers, as one tree.
//!
//! The working prints each tree twice, in symbols and then with the numbers put in, so the two
//! cannot disagree. Formulas are built with Rust's arithmetic operators.

mod operators;
mod print;
mod step;

pub(crate) use print::{Binding, Mode};
pub(crate) use step::{Source, Step, Substituted};

use crate::units::{Digits, Unit, number};
use std::f64::consts::PI;
use std::ops::Add;
use std::rc::Rc;

/// Significant figures of a constant: enough to be exact, and too few to show rounding error.
const CONSTANT_FIGURES: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct Formula(pub Rc<Node>);

#[derive(Debug)]
pub(crate) enum Node {
    /// A symbol, the SI value that the solver had for it, and the unit to print that value in.
    Named(String, f64, Unit),
    /// A constant, or a quantity as the user wrote it: its text and its SI value.
    Literal(String, f64),
    /// One or more terms. A negation is a sum of one subtracted term.
    Sum(Vec<Term>),
    Product(Formula, Formula),
    Quotient(Formula, Formula),
    Power(Formula, i32),
    Call(Call, Vec<Formula>),
}

/// One term of a sum.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub sign: Sign,
    pub formula: Formula,
}

/// Whether a term is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// A function. `Min` and `Max` take any number of arguments, and the others take one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Call {
    Sqrt,
    Cbrt,
    Abs,
    Min,
    Max,
}

impl Formula {
    pub fn new(node: Node) -> Self {
        Self(Rc::new(node))
    }

    pub fn node(&self) -> &Node {
        &self.0
    }

    pub fn pi() -> Self {
        Self::new(Node::Literal("π".into(), PI))
    }

    /// Adds up some terms. The sum of none is the constant zero.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let sum = terms.into_iter().reduce(Add::add);
        sum.unwrap_or_else(|| Self::from(0.0))
    }

    /// Applies a function. The least or greatest of one argument is written as that argument.
    pub fn call(call: Call, mut arguments: Vec<Self>) -> Self {
        if arguments.len() == 1 && matches!(call, Call::Min | Call::Max) {
            arguments.remove(0)
        } else {
            Self::new(Node::Call(call, arguments))
        }
    }

    pub fn pow(&self, exponent: i32) -> Self {
        Self::new(Node::Power(self.clone(), exponent))
    }

    pub fn sqrt(self) -> Self {
        Self::call(Call::Sqrt, vec![self])
    }

    pub fn cbrt(self) -> Self {
        Self::call(Call::Cbrt, vec![self])
    }

    /// The absolute value. Its bars are written only if the formula is negative.
    pub fn size(&self) -> Self {
        if self.value(None) < 0.0 {
            Self::call(Call::Abs, vec![self.clone()])
        } else {
            self.clone()
        }
    }

    /// Evaluates the formula, in SI units. Given `figures`, each symbol's value is first rounded as
    /// it would be printed, so that the result is what a reader with a calculator gets.
    pub fn value(&self, figures: Option<usize>) -> f64 {
        match self.node() {
            Node::Named(_, value, unit) => match figures {
                Some(figures) => as_printed(*value, unit, figures),
                None => *value,
            },
            Node::Literal(_, value) => *value,
            Node::Sum(terms) => terms.iter().map(|term| term.value(figures)).sum(),
            Node::Product(left, right) => left.value(figures) * right.value(figures),
            Node::Quotient(numerator, denominator) => {
                numerator.value(figures) / denominator.value(figures)
            }
            Node::Power(base, exponent) => base.value(figures).powi(*exponent),
            Node::Call(call, arguments) => {
                call.apply(arguments.iter().map(|argument| argument.value(figures)))
            }
        }
    }

    /// The absolute value, with each sum taken as its largest term. Where terms cancel, rounding
    /// error is judged against this, since the value itself is near zero.
    pub fn magnitude(&self) -> f64 {
        match self.node() {
            Node::Sum(terms) => {
                let magnitudes = terms.iter().map(|term| term.formula.magnitude());
                magnitudes.fold(0.0, f64::max)
            }
            Node::Product(left, right) => left.magnitude() * right.magnitude(),
            Node::Quotient(numerator, denominator) => {
                numerator.magnitude() / denominator.value(None).abs()
            }
            Node::Named(..) | Node::Literal(..) | Node::Power(..) | Node::Call(..) => {
                self.value(None).abs()
            }
        }
    }

    /// The terms that adding this formula puts into a sum. A sum gives its own, so sums stay flat.
    fn added_terms(&self) -> Vec<Term> {
        if let Node::Sum(terms) = self.node() {
            return terms.clone();
        }
        vec![Term {
            sign: Sign::Plus,
            formula: self.clone(),
        }]
    }

    /// The term that subtracting this formula puts into a sum. A double negative cancels, and a
    /// sum of several terms is subtracted whole, as in `a - (b + c)`.
    fn subtracted_term(&self) -> Term {
        if let Node::Sum(terms) = self.node()
            && let [only] = terms.as_slice()
        {
            return Term {
                sign: only.sign.opposite(),
                formula: only.formula.clone(),
            };
        }
        Term {
            sign: Sign::Minus,
            formula: self.clone(),
        }
    }
}

/// An SI value, rounded as it is when printed in a unit to some significant figures.
fn as_printed(value: f64, unit: &Unit, figures: usize) -> f64 {
    let text = number(value / unit.factor(), Digits::AtMost(figures));
    match text.parse::<f64>() {
        Ok(printed) => printed * unit.factor(),
        Err(_) => value,
    }
}

impl Term {
    fn value(&self, figures: Option<usize>) -> f64 {
        match self.sign {
            Sign::Plus => self.formula.value(figures),
            Sign::Minus => -self.formula.value(figures),
        }
    }
}

impl Sign {
    fn opposite(self) -> Self {
        match self {
            Self::Plus => Self::Minus,
            Self::Minus => Self::Plus,
        }
    }
}

impl Call {
    /// The function's name in the language.
    pub fn name(self) -> &'static str {
        self.into()
    }

    fn apply(self, arguments: impl Iterator<Item = f64>) -> f64 {
        // For a function of one argument, the sum is that argument.
        match self {
            Self::Sqrt => arguments.sum::<f64>().sqrt(),
            Self::Cbrt => arguments.sum::<f64>().cbrt(),
            Self::Abs => arguments.sum::<f64>().abs(),
            Self::Min => arguments.fold(f64::INFINITY, f64::min),
            Self::Max => arguments.fold(f64::NEG_INFINITY, f64::max),
        }
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        let text = number(value, Digits::AtMost(CONSTANT_FIGURES));
        Self::new(Node::Literal(text, value))
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}
