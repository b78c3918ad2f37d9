//! Evaluates expressions. Anything without a finite answer is an error at its place.

use super::{Scope, Value};
use crate::catalog::Function;
use crate::check::{Term, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::numeric::add_snapping;
use crate::source::Span;
use crate::syntax::Operator;
use crate::units::{Digits, number};

pub(super) fn overflow(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Overflow, span, "this value is too large to work with")
        .help("check the units and powers in it")
}

fn undefined(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Arithmetic, span, message)
}

impl Scope<'_> {
    pub(super) fn number(&mut self, term: &Term) -> Option<f64> {
        match term.kind {
            TermKind::Number(number) => Some(number),
            _ => self.value(term)?.as_number(),
        }
    }

    /// Evaluates all of them, so that each can report its own fault.
    pub(super) fn numbers(&mut self, terms: &[Term; 2]) -> Option<[f64; 2]> {
        let (first, second) = (self.number(&terms[0]), self.number(&terms[1]));
        Some([first?, second?])
    }

    fn each(&mut self, terms: &[Term]) -> Option<Vec<Value>> {
        let values: Vec<_> = terms.iter().map(|term| self.value(term)).collect();
        values.into_iter().collect()
    }

    pub(super) fn value(&mut self, term: &Term) -> Option<Value> {
        let span = term.span;
        match &term.kind {
            TermKind::Broken => None,
            TermKind::Number(number) => Some(Value::Number(*number)),
            TermKind::Node(node) => Some(&self.values[node.0])
                .filter(|value| !matches!(value, Value::Broken))
                .cloned(),
            TermKind::Scaled(inner, factor) => self
                .value(inner)
                .and_then(|value| self.scale(&value, *factor, span)),
            TermKind::Sum(terms) => self.fold(terms, span),
            TermKind::Product(factors) => self.fold(factors, span),
            TermKind::Power(parts) => self
                .numbers(parts)
                .and_then(|[base, exponent]| self.power(base, exponent, span)),
            TermKind::Call(function, arguments) => self
                .each(arguments)
                .and_then(|values| self.call(*function, &values, span)),
            TermKind::List(items) => self.each(items).map(|items| Value::List(items.into())),
            TermKind::Index(parts) => {
                let list = self.value(&parts[0])?;
                self.position(&parts[1], list.items().len())
                    .map(|index| list.items()[index].clone())
            }
            TermKind::Shape(properties) => self.shape(properties),
            TermKind::OfSection(section, answer) => self.of_section(section, answer, span),
            TermKind::Given(owner, key) => self.given(owner, *key, span),
            TermKind::Result(result) => self.result(
                result.subject,
                result.answer,
                result.argument.as_ref(),
                span,
            ),
        }
    }

    /// A place in a list, counted from 1 in the text and from 0 here.
    pub(super) fn position(&mut self, term: &Term, length: usize) -> Option<usize> {
        let place = self.number(term)?;
        if place.fract() == 0.0 && (1.0..=length as f64).contains(&place) {
            return Some(place as usize - 1);
        }
        let error = undefined(
            term.span,
            format!("there is no item {}", number(place, Digits::Input)),
        );
        self.fail(error.help(format!("the items are numbered from 1 to {length}")))
    }

    /// `is_zero` says that a result of zero is exact, and no underflow.
    pub(super) fn finite(&mut self, value: f64, is_zero: bool, span: Span) -> Option<Value> {
        match value {
            _ if value.is_normal() || (is_zero && value == 0.0) => Some(Value::Number(value + 0.0)),
            _ if value.abs() < 1.0 => self.fail(Diagnostic {
                message: "this value is too small to work with".into(),
                ..overflow(span)
            }),
            _ => self.fail(overflow(span)),
        }
    }

    fn scale(&mut self, value: &Value, factor: f64, span: Span) -> Option<Value> {
        match value {
            Value::Number(number) => {
                self.finite(number * factor, *number == 0.0 || factor == 0.0, span)
            }
            _ => value
                .items()
                .iter()
                .map(|item| self.scale(item, factor, span))
                .collect::<Option<_>>()
                .map(Value::List),
        }
    }

    fn fold(&mut self, terms: &[(Operator, Term)], span: Span) -> Option<Value> {
        let mut total = self.value(&terms[0].1);
        for (operator, term) in &terms[1..] {
            total = total.zip(self.value(term)).and_then(|(total, value)| {
                self.combine(&total, *operator, &value, span, term.span)
            });
        }
        total
    }

    fn combine(
        &mut self,
        left: &Value,
        operator: Operator,
        right: &Value,
        span: Span,
        right_span: Span,
    ) -> Option<Value> {
        match (left, operator, right) {
            (_, Operator::Over, Value::Number(0.0)) => {
                self.fail(undefined(right_span, "this divides by zero").here("this is zero"))
            }
            (Value::Number(a), Operator::Over, Value::Number(b)) => {
                self.finite(a / b, *a == 0.0, span)
            }
            (_, Operator::Over, Value::Number(b)) => self.scale(left, 1.0 / b, span),
            (_, Operator::Times, Value::Number(b)) => self.scale(left, *b, span),
            (Value::Number(a), Operator::Times, _) => self.scale(right, *a, span),
            (Value::Number(a), _, Value::Number(b)) => {
                let sum = if operator == Operator::Minus {
                    a - b
                } else {
                    a + b
                };
                // What is left of `0.1 + 0.2 - 0.3` is rounding alone.
                self.finite(
                    if sum.abs() < 2.0 * f64::EPSILON * a.abs() {
                        0.0
                    } else {
                        sum
                    },
                    true,
                    span,
                )
            }
            _ if left.items().len() == right.items().len() => {
                let pairs = left.items().iter().zip(right.items());
                pairs
                    .map(|(a, b)| self.combine(a, operator, b, span, right_span))
                    .collect::<Option<_>>()
                    .map(Value::List)
            }
            _ => self.fail(undefined(
                span,
                format!(
                    "these have {} and {} items, so they cannot be added",
                    left.items().len(),
                    right.items().len()
                ),
            )),
        }
    }

    fn power(&mut self, base: f64, exponent: f64, span: Span) -> Option<Value> {
        match () {
            _ if base == 0.0 && exponent < 0.0 => {
                self.fail(undefined(span, "a negative power of zero divides by zero"))
            }
            _ if base < 0.0 && exponent.fract() != 0.0 => self.fail(
                undefined(span, "a negative value has no fractional power")
                    .help("take `abs(...)` first, or use `cbrt` for a cube root"),
            ),
            _ => self.finite(base.powf(exponent), base == 0.0, span),
        }
    }

    fn call(&mut self, function: Function, values: &[Value], span: Span) -> Option<Value> {
        let all = || values.iter().flat_map(Value::numbers);
        let result = match (function, &values[0]) {
            (Function::Min, _) => all().fold(f64::INFINITY, f64::min),
            (Function::Max, _) => all().fold(f64::NEG_INFINITY, f64::max),
            (Function::Sum, _) => all().fold(0.0, add_snapping),
            (_, Value::Number(x)) => match apply(function, *x) {
                Ok(result) => result,
                Err(error) => return self.fail(undefined(span, error)),
            },
            (_, list) => {
                return list
                    .items()
                    .iter()
                    .map(|item| self.call(function, std::slice::from_ref(item), span))
                    .collect::<Option<_>>()
                    .map(Value::List);
            }
        };
        self.finite(result, function != Function::Exp, span)
    }
}

fn apply(function: Function, x: f64) -> Result<f64, &'static str> {
    // The nearest number to 180° is not quite π, and 0.3/0.1 is not quite 3.
    let on_axis = |value: f64| {
        if value.abs() < 2.0 * f64::EPSILON * x.abs() {
            0.0
        } else {
            value
        }
    };
    let whole = if add_snapping(x, -x.round()) == 0.0 {
        x.round()
    } else {
        x
    };
    Ok(match function {
        Function::Sqrt if x < 0.0 => return Err("a negative value has no square root"),
        Function::Ln if x <= 0.0 => return Err("zero or a negative value has no logarithm"),
        Function::Asin | Function::Acos if whole.abs() > 1.0 => {
            return Err("a sine or cosine lies between -1 and 1");
        }
        Function::Sin | Function::Cos | Function::Tan if x.abs() > 1e9 => {
            return Err("this angle is too large for its sine or cosine to be known");
        }
        Function::Tan if on_axis(x.cos()) == 0.0 => return Err("a right angle has no tangent"),
        Function::Sqrt => x.sqrt(),
        Function::Cbrt => x.cbrt(),
        Function::Abs => x.abs(),
        Function::Sin => on_axis(x.sin()),
        Function::Cos => on_axis(x.cos()),
        Function::Tan => on_axis(x.tan()),
        Function::Asin => x.clamp(-1.0, 1.0).asin(),
        Function::Acos => x.clamp(-1.0, 1.0).acos(),
        Function::Atan => x.atan(),
        Function::Ln => x.ln(),
        Function::Exp => x.exp(),
        Function::Floor => whole.floor(),
        Function::Ceil => whole.ceil(),
        Function::Min | Function::Max | Function::Sum => x,
    })
}
