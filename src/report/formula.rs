//! A formula with its numbers, as one tree, from which the symbols and the substitution are both printed.

use crate::units::{Digits, Unit, number, superscript};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) struct Formula(pub Rc<Node>);

#[derive(Debug)]
pub(crate) enum Node {
    /// A symbol, and the SI value that the solver had for it.
    Named(String, f64, Unit),
    /// A constant, or a quantity as the user wrote it.
    Literal(String, f64),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Formula)>),
    Product(Formula, Formula),
    Quotient(Formula, Formula),
    Power(Formula, i32),
    Call(Call, Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Call {
    Sqrt,
    Cbrt,
    Abs,
    Min,
    Max,
}

/// What is printed for each name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Symbols,
    /// To this many figures.
    Numbers(usize),
}

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Binding {
    Free,
    /// After a plus or minus.
    Term,
    Factor,
    Divisor,
    Base,
}

/// One line of working.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// Empty for an equation.
    pub symbol: String,
    /// With the figures that it needs for its numbers to give the value.
    pub formula: Option<(Formula, usize)>,
    /// The value, and perhaps the same in another unit.
    pub values: Vec<String>,
    pub remark: String,
}

impl Formula {
    pub fn new(node: Node) -> Self {
        Self(Rc::new(node))
    }

    pub fn pi() -> Self {
        Self::new(Node::Literal("π".into(), std::f64::consts::PI))
    }

    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms
            .into_iter()
            .reduce(Add::add)
            .unwrap_or_else(|| 0.0.into())
    }

    pub fn call(call: Call, mut arguments: Vec<Self>) -> Self {
        if arguments.len() == 1 && matches!(call, Call::Min | Call::Max) {
            arguments.remove(0)
        } else {
            Self::new(Node::Call(call, arguments))
        }
    }

    pub fn pow(&self, power: i32) -> Self {
        Self::new(Node::Power(self.clone(), power))
    }

    pub fn sqrt(self) -> Self {
        Self::call(Call::Sqrt, vec![self])
    }

    /// Its size, written so only where it is negative.
    pub fn size(&self) -> Self {
        if self.value(None) < 0.0 {
            Self::call(Call::Abs, vec![self.clone()])
        } else {
            self.clone()
        }
    }

    /// What it comes to, with each name's value as it is printed to some figures, or else exact.
    pub fn value(&self, figures: Option<usize>) -> f64 {
        match &*self.0 {
            Node::Named(_, value, unit) => figures
                .and_then(|figures| {
                    number(value / unit.factor(), Digits::AtMost(figures))
                        .parse()
                        .ok()
                })
                .map_or(*value, |printed: f64| printed * unit.factor()),
            Node::Literal(_, value) => *value,
            Node::Sum(terms) => terms
                .iter()
                .map(|(negative, term)| term.value(figures) * if *negative { -1.0 } else { 1.0 })
                .sum(),
            Node::Product(a, b) => a.value(figures) * b.value(figures),
            Node::Quotient(a, b) => a.value(figures) / b.value(figures),
            Node::Power(base, power) => base.value(figures).powi(*power),
            Node::Call(call, arguments) => {
                let values = arguments.iter().map(|argument| argument.value(figures));
                match call {
                    Call::Sqrt => values.sum::<f64>().sqrt(),
                    Call::Cbrt => values.sum::<f64>().cbrt(),
                    Call::Abs => values.sum::<f64>().abs(),
                    Call::Min => values.fold(f64::INFINITY, f64::min),
                    Call::Max => values.fold(f64::NEG_INFINITY, f64::max),
                }
            }
        }
    }

    /// How large its terms are, against which a sum of zero is judged.
    pub fn magnitude(&self) -> f64 {
        match &*self.0 {
            Node::Sum(terms) => terms
                .iter()
                .map(|(_, term)| term.magnitude())
                .fold(0.0, f64::max),
            Node::Product(a, b) => a.magnitude() * b.magnitude(),
            Node::Quotient(a, b) => a.magnitude() / b.value(None).abs(),
            _ => self.value(None).abs(),
        }
    }

    pub fn needs_brackets(&self, mode: Mode, binding: Binding) -> bool {
        match (&*self.0, mode) {
            (Node::Named(_, value, unit), Mode::Numbers(_)) => {
                (*value < 0.0 && binding > Binding::Free)
                    || (binding == Binding::Base && !unit.is_empty())
                    || (binding >= Binding::Divisor && unit.pretty().contains('/'))
            }
            (Node::Literal(text, _), _) => {
                !text.starts_with('(')
                    && ((text.starts_with('-') && binding > Binding::Free)
                        || (binding >= Binding::Divisor
                            && text.contains(['*', '/', '^', '×', '(']))
                        || (binding == Binding::Base
                            && text.parse::<f64>().is_err()
                            && text != "π"))
            }
            (Node::Sum(terms), _) => {
                binding > Binding::Term
                    || (binding == Binding::Term && (terms.len() > 1 || terms[0].0))
            }
            (Node::Product(..) | Node::Quotient(..), _) => binding >= Binding::Divisor,
            (Node::Power(..), _) => binding == Binding::Base,
            _ => false,
        }
    }

    /// The substitution is an expression of the language, so it can be pasted into the prompt.
    pub fn text(&self, mode: Mode, binding: Binding) -> String {
        let is_bracketed = self.needs_brackets(mode, binding);
        let first = if is_bracketed { Binding::Free } else { binding };
        let lead = |factor: &Self| {
            factor.text(
                mode,
                if first == Binding::Free && !matches!(*factor.0, Node::Sum(_)) {
                    Binding::Free
                } else {
                    Binding::Factor
                },
            )
        };
        let (times, over) = if mode == Mode::Symbols {
            ("·", "/")
        } else {
            (" × ", " / ")
        };
        let text = match (&*self.0, mode) {
            (Node::Named(symbol, ..) | Node::Literal(symbol, _), Mode::Symbols)
            | (Node::Literal(symbol, _), _) => symbol.clone(),
            (Node::Named(_, value, unit), Mode::Numbers(figures)) => {
                unit.write(*value, Digits::AtMost(figures))
            }
            (Node::Sum(terms), _) => terms
                .iter()
                .enumerate()
                .map(|(index, (negative, term))| match (index, negative) {
                    (0, false) => term.text(mode, Binding::Free),
                    (0, true) => format!("-{}", term.text(mode, Binding::Term)),
                    _ => format!(
                        " {} {}",
                        if *negative { '-' } else { '+' },
                        term.text(mode, Binding::Term)
                    ),
                })
                .collect(),
            (Node::Product(a, b), _)
                if mode == Mode::Symbols && matches!(*a.0, Node::Quotient(..)) =>
            {
                format!("({}){times}{}", lead(a), b.text(mode, Binding::Factor))
            }
            (Node::Product(a, b), _) => {
                format!("{}{times}{}", lead(a), b.text(mode, Binding::Factor))
            }
            (Node::Quotient(a, b), _) => {
                format!("{}{over}{}", lead(a), b.text(mode, Binding::Divisor))
            }
            (Node::Power(base, power), _) => {
                format!("{}{}", base.text(mode, Binding::Base), superscript(*power))
            }
            (Node::Call(Call::Abs, arguments), Mode::Symbols) => {
                format!("|{}|", arguments[0].text(mode, Binding::Free))
            }
            (Node::Call(call, arguments), _) => {
                format!(
                    "{}({})",
                    <&str>::from(call),
                    arguments
                        .iter()
                        .map(|argument| argument.text(mode, Binding::Free))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        };
        if is_bracketed {
            format!("({text})")
        } else {
            text
        }
    }

    fn terms(&self, negated: bool) -> Vec<(bool, Self)> {
        match &*self.0 {
            Node::Sum(terms) if !negated || terms.len() == 1 => terms
                .iter()
                .map(|(negative, term)| (*negative != negated, term.clone()))
                .collect(),
            _ => vec![(negated, self.clone())],
        }
    }
}

impl Step {
    /// The sides of its equals signs, each as text and as what that was printed from.
    pub fn sides(&self) -> Vec<(String, Option<(&Formula, Mode)>)> {
        let mut sides =
            Vec::from_iter((!self.symbol.is_empty()).then(|| (self.symbol.clone(), None)));
        if let Some((formula, figures)) = &self.formula {
            // One name, even negated, has no arithmetic to show.
            let modes = [Mode::Symbols, Mode::Numbers(*figures)].into_iter().take(match &*formula.0 {
                Node::Literal(_, value) if *value == 0.0 => 0,
                Node::Named(..) => 1,
                Node::Sum(terms) if matches!(&terms[..], [(_, term)] if matches!(*term.0, Node::Named(..))) => 1,
                _ => 2,
            });
            sides.extend(
                modes.map(|mode| (formula.text(mode, Binding::Free), Some((formula, mode)))),
            );
        }
        sides.extend(self.values.iter().map(|value| (value.clone(), None)));
        sides.dedup_by(|later, earlier| later.0 == earlier.0);
        sides
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        Self::new(Node::Literal(number(value, Digits::AtMost(12)), value))
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}

impl<R: Into<Self>> Add<R> for Formula {
    type Output = Self;

    fn add(self, other: R) -> Self {
        Self::new(Node::Sum(
            [self.terms(false), other.into().terms(false)].concat(),
        ))
    }
}

impl<R: Into<Self>> Sub<R> for Formula {
    type Output = Self;

    fn sub(self, other: R) -> Self {
        Self::new(Node::Sum(
            [self.terms(false), other.into().terms(true)].concat(),
        ))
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
        Self::new(Node::Sum(self.terms(true)))
    }
}
