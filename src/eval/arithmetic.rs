//! Evaluates expressions. Anything without a finite answer is an error at its place.

use super::{Scope, Value, checks};
use crate::catalog::Function;
use crate::check::{Term, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::numeric::add_snapping;
use crate::source::Span;
use crate::syntax::Operator;
use crate::units::{Digits, number};
use std::slice;

/// In radians. Rounding leaves too little of a larger angle's last turn to give its sine.
const GREATEST_ANGLE: f64 = 1e9;

/// The rounding error of a few operations on numbers as written, as a fraction of the largest.
const INPUT_ROUNDING: f64 = 4.0 * f64::EPSILON;

pub(super) fn overflow(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Overflow, span, "this value is too large to work with")
        .help("check the units and powers in it")
}

fn underflow(span: Span) -> Diagnostic {
    Diagnostic {
        message: "this value is too small to work with".into(),
        ..overflow(span)
    }
}

fn undefined(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Arithmetic, span, message)
}

/// Where one step of a sum or a product is written.
#[derive(Clone, Copy)]
struct StepSpans {
    whole: Span,
    right_operand: Span,
}

/// The value of a sum or a product.
struct Folded {
    total: Value,
    /// The size of the largest operand that is a single number.
    largest_operand: f64,
}

impl Scope<'_> {
    pub(super) fn number(&mut self, term: &Term) -> Option<f64> {
        if let TermKind::Number(number) = term.kind {
            return Some(number);
        }
        self.value(term)?.as_number()
    }

    /// Evaluates both terms, so that each can report its own fault.
    pub(super) fn numbers(&mut self, [first, second]: &[Term; 2]) -> Option<[f64; 2]> {
        let first = self.number(first);
        let second = self.number(second);
        Some([first?, second?])
    }

    pub(super) fn value(&mut self, term: &Term) -> Option<Value> {
        let span = term.span;
        match &term.kind {
            TermKind::Broken => None,
            TermKind::Number(number) => Some(Value::Number(*number)),
            TermKind::Node(node) => {
                let value = &self.values[node.0];
                if matches!(value, Value::Broken) {
                    return None;
                }
                Some(value.clone())
            }
            TermKind::Scaled(inner, factor) => {
                let value = self.value(inner)?;
                self.scale(&value, *factor, span)
            }
            TermKind::Sum(operands) => self.sum(operands, span),
            TermKind::Product(operands) => Some(self.fold(operands, span)?.total),
            TermKind::Power(operands) => {
                let [base, exponent] = self.numbers(operands)?;
                self.power(base, exponent, span)
            }
            TermKind::Call(function, arguments) => {
                let arguments = self.build_all(arguments, Self::value)?;
                self.call(*function, &arguments, span)
            }
            TermKind::List(items) => {
                let items = self.build_all(items, Self::value)?;
                Some(Value::List(items.into()))
            }
            TermKind::Index(operands) => {
                let [list, position] = &**operands;
                self.list_item(list, position)
            }
            TermKind::Shape(properties) => self.shape(properties),
            TermKind::OfSection(section, answer) => self.section_result(section, answer, span),
            TermKind::Given(owner, key) => self.property_of(owner, *key, span),
            TermKind::Result(result) => self.part_result(result, span),
        }
    }

    /// Evaluates `list[position]`, where positions are counted from 1.
    fn list_item(&mut self, list: &Term, position: &Term) -> Option<Value> {
        let list = self.value(list)?;
        let length = list.items().len();
        let place = self.number(position)?;
        if place.fract() == 0.0 && (1.0..=length as f64).contains(&place) {
            return Some(list.items()[place as usize - 1].clone());
        }

        let message = format!("there is no item {}", number(place, Digits::Input));
        let help = format!("the items are numbered from 1 to {length}");
        self.fail(undefined(position.span, message).help(help))
    }

    /// Passes on zero, or a number that is held to full precision.
    pub(super) fn finite(&mut self, number: f64, span: Span) -> Option<Value> {
        if number == 0.0 {
            // A negative zero would be printed with its sign.
            return Some(Value::Number(0.0));
        }
        self.finite_nonzero(number, span)
    }

    /// Passes on a number that cannot truly be zero, so that a zero is an underflow.
    fn finite_nonzero(&mut self, number: f64, span: Span) -> Option<Value> {
        if number.is_normal() {
            Some(Value::Number(number))
        } else if number.abs() < 1.0 {
            self.fail(underflow(span))
        } else {
            self.fail(overflow(span))
        }
    }

    /// Multiplies a number, or every number in a list.
    fn scale(&mut self, value: &Value, factor: f64, span: Span) -> Option<Value> {
        let Value::Number(number) = *value else {
            let items = value.items().iter();
            return list_of(items.map(|item| self.scale(item, factor, span)));
        };

        if number == 0.0 || factor == 0.0 {
            self.finite(number * factor, span)
        } else {
            self.finite_nonzero(number * factor, span)
        }
    }

    /// Works out a sum. One that is lost in the rounding error of its largest term is zero.
    fn sum(&mut self, operands: &[(Operator, Term)], span: Span) -> Option<Value> {
        let Folded {
            total,
            largest_operand,
        } = self.fold(operands, span)?;
        let Value::Number(sum) = total else {
            return Some(total);
        };

        // A result comes of many operations, so it has fewer sure digits than an input.
        let is_below = |fraction: f64| sum.abs() < fraction * largest_operand;
        let is_rounding = is_below(INPUT_ROUNDING)
            || (is_below(checks::ROUNDING)
                && operands.iter().any(|(_, term)| self.uses_results(term)));
        Some(Value::Number(if is_rounding { 0.0 } else { sum }))
    }

    /// Whether a term is, or is worked out from, a result of a part or a section.
    fn uses_results(&self, term: &Term) -> bool {
        let any_uses = |terms: &[Term]| terms.iter().any(|term| self.uses_results(term));
        match &term.kind {
            TermKind::Result(_) | TermKind::OfSection(..) => true,
            TermKind::Node(node) => self.program.node(*node).is_solved,
            TermKind::Scaled(inner, _) => self.uses_results(inner),
            TermKind::Sum(operands) | TermKind::Product(operands) => {
                operands.iter().any(|(_, term)| self.uses_results(term))
            }
            TermKind::Power(terms) | TermKind::Index(terms) => any_uses(&**terms),
            TermKind::Call(_, terms) | TermKind::List(terms) => any_uses(terms),
            TermKind::Broken | TermKind::Number(_) | TermKind::Shape(_) | TermKind::Given(..) => {
                false
            }
        }
    }

    /// Works out a sum or a product from left to right. The first operator is not used.
    fn fold(&mut self, operands: &[(Operator, Term)], span: Span) -> Option<Folded> {
        let size_of = |value: &Option<Value>| match value {
            Some(Value::Number(number)) => number.abs(),
            Some(_) | None => 0.0,
        };
        let ((_, first), rest) = operands.split_first()?;
        let mut total = self.value(first);
        let mut largest_operand = size_of(&total);

        for (operator, term) in rest {
            // It is evaluated even after a fault, so that it can report its own.
            let operand = self.value(term);
            largest_operand = largest_operand.max(size_of(&operand));

            let spans = StepSpans {
                whole: span,
                right_operand: term.span,
            };
            total = match (total, operand) {
                (Some(left), Some(right)) => self.combine(&left, *operator, &right, spans),
                (None, _) | (_, None) => None,
            };
        }
        Some(Folded {
            total: total?,
            largest_operand,
        })
    }

    fn combine(
        &mut self,
        left: &Value,
        operator: Operator,
        right: &Value,
        spans: StepSpans,
    ) -> Option<Value> {
        let span = spans.whole;
        match (left, operator, right) {
            (_, Operator::Over, &Value::Number(divisor)) => self.divide(left, divisor, spans),
            (_, Operator::Times, &Value::Number(factor)) => self.scale(left, factor, span),
            (&Value::Number(factor), Operator::Times, _) => self.scale(right, factor, span),
            (&Value::Number(left), Operator::Minus, &Value::Number(right)) => {
                self.finite(zero_if_rounding(left - right, left), span)
            }
            (&Value::Number(left), Operator::Plus, &Value::Number(right)) => {
                self.finite(zero_if_rounding(left + right, left), span)
            }
            _ => self.combine_lists(left.items(), operator, right.items(), spans),
        }
    }

    /// Adds or subtracts two lists, item by item.
    fn combine_lists(
        &mut self,
        left: &[Value],
        operator: Operator,
        right: &[Value],
        spans: StepSpans,
    ) -> Option<Value> {
        if left.len() != right.len() {
            let message = format!(
                "these have {} and {} items, so they cannot be added",
                left.len(),
                right.len()
            );
            return self.fail(undefined(spans.whole, message));
        }

        let pairs = left.iter().zip(right);
        list_of(pairs.map(|(left, right)| self.combine(left, operator, right, spans)))
    }

    fn divide(&mut self, dividend: &Value, divisor: f64, spans: StepSpans) -> Option<Value> {
        if divisor == 0.0 {
            let error = undefined(spans.right_operand, "this divides by zero");
            return self.fail(error.here("this is zero"));
        }

        let Value::Number(dividend) = *dividend else {
            return self.scale(dividend, 1.0 / divisor, spans.whole);
        };
        if dividend == 0.0 {
            self.finite(dividend / divisor, spans.whole)
        } else {
            self.finite_nonzero(dividend / divisor, spans.whole)
        }
    }

    fn power(&mut self, base: f64, exponent: f64, span: Span) -> Option<Value> {
        if base == 0.0 && exponent < 0.0 {
            return self.fail(undefined(span, "a negative power of zero divides by zero"));
        }
        if base < 0.0 && exponent.fract() != 0.0 {
            let error = undefined(span, "a negative value has no fractional power");
            return self.fail(error.help("take `abs(...)` first, or use `cbrt` for a cube root"));
        }

        if base == 0.0 {
            self.finite(base.powf(exponent), span)
        } else {
            self.finite_nonzero(base.powf(exponent), span)
        }
    }

    /// `min`, `max` and `sum` take every number in their arguments. Any other function takes one
    /// number, or is applied to each item of a list.
    fn call(&mut self, function: Function, arguments: &[Value], span: Span) -> Option<Value> {
        let numbers = || arguments.iter().flat_map(Value::numbers);
        let result = match (function, &arguments[0]) {
            (Function::Min, _) => numbers().fold(f64::INFINITY, f64::min),
            (Function::Max, _) => numbers().fold(f64::NEG_INFINITY, f64::max),
            (Function::Sum, _) => numbers().fold(0.0, add_snapping),
            (_, &Value::Number(argument)) => match apply(function, argument) {
                Ok(result) => result,
                Err(message) => return self.fail(undefined(span, message)),
            },
            (_, list) => {
                let items = list.items().iter();
                return list_of(items.map(|item| self.call(function, slice::from_ref(item), span)));
            }
        };

        if function == Function::Exp {
            self.finite_nonzero(result, span)
        } else {
            self.finite(result, span)
        }
    }
}

/// Gathers items into a list, and stops at the first that has a fault.
fn list_of(items: impl Iterator<Item = Option<Value>>) -> Option<Value> {
    let items: Option<_> = items.collect();
    items.map(Value::List)
}

/// Zero, if a result is no larger than the rounding error of its operand. So `0.1 + 0.2 - 0.3` and
/// `sin(180 deg)` are exactly zero.
fn zero_if_rounding(result: f64, operand: f64) -> f64 {
    if result.abs() < INPUT_ROUNDING * operand.abs() {
        0.0
    } else {
        result
    }
}

/// One, if only rounding keeps `x` from it. So `ln(0.1 * 3 / 0.3)` is exactly zero.
fn one_if_rounding(x: f64) -> f64 {
    if zero_if_rounding(x - 1.0, 1.0) == 0.0 {
        1.0
    } else {
        x
    }
}

/// The nearest whole number, if only rounding keeps `x` from it. So `floor(0.3 / 0.1)` is 3.
fn whole_if_rounding(x: f64) -> f64 {
    if add_snapping(x, -x.round()) == 0.0 {
        x.round()
    } else {
        x
    }
}

/// A function of one number, or the reason that it has no value there.
fn apply(function: Function, x: f64) -> Result<f64, &'static str> {
    match function {
        Function::Sqrt if x < 0.0 => Err("a negative value has no square root"),
        Function::Ln if x <= 0.0 => Err("zero or a negative value has no logarithm"),
        Function::Asin | Function::Acos if whole_if_rounding(x).abs() > 1.0 => {
            Err("a sine or cosine lies between -1 and 1")
        }
        Function::Sin | Function::Cos | Function::Tan if x.abs() > GREATEST_ANGLE => {
            Err("this angle is too large for its sine or cosine to be known")
        }
        Function::Tan if zero_if_rounding(x.cos(), x) == 0.0 => Err("a right angle has no tangent"),

        Function::Sqrt => Ok(x.sqrt()),
        Function::Cbrt => Ok(x.cbrt()),
        Function::Abs => Ok(x.abs()),
        Function::Sin => Ok(zero_if_rounding(x.sin(), x)),
        Function::Cos => Ok(zero_if_rounding(x.cos(), x)),
        Function::Tan => Ok(zero_if_rounding(x.tan(), x)),
        Function::Asin => Ok(x.clamp(-1.0, 1.0).asin()),
        Function::Acos => Ok(one_if_rounding(x).clamp(-1.0, 1.0).acos()),
        Function::Atan => Ok(x.atan()),
        Function::Ln => Ok(one_if_rounding(x).ln()),
        Function::Exp => Ok(x.exp()),
        Function::Floor => Ok(whole_if_rounding(x).floor()),
        Function::Ceil => Ok(whole_if_rounding(x).ceil()),
        // Doubling lets a half that is missed only by rounding count as a half.
        Function::Round => Ok((whole_if_rounding(2.0 * x) / 2.0).round()),
        Function::Min | Function::Max | Function::Sum => Ok(x),
    }
}
