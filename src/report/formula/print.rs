//! A formula as plain text, and the rules for brackets that every format shares.

use super::{Call, Formula, Node, Sign, Term};
use crate::units::{Digits, Unit, superscript};
use itertools::Itertools;

/// What is printed for each symbol of a formula.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// The symbol itself.
    Symbols,
    /// Its value, to this many significant figures.
    Numbers(usize),
}

/// Where a formula stands within another, from the place that binds least tightly to the most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Binding {
    /// At the start of an expression.
    Free,
    /// After a plus or minus.
    Term,
    /// Beside a multiplication sign, or before a division sign.
    Factor,
    /// After a division sign.
    Divisor,
    /// Under an exponent.
    Base,
}

impl Binding {
    /// The binding of the first factor of a product or quotient that stands in this place.
    /// At the start of an expression only a sum needs brackets, so `-2 × 3` has none.
    pub fn of_first_factor(self, factor: &Formula) -> Self {
        let is_sum = matches!(factor.node(), Node::Sum(_));
        if self == Self::Free && !is_sum {
            Self::Free
        } else {
            Self::Factor
        }
    }
}

impl Formula {
    /// Whether the formula would be misread in this place if it had no brackets.
    pub fn needs_brackets(&self, mode: Mode, binding: Binding) -> bool {
        match self.node() {
            Node::Named(_, value, unit) => {
                mode != Mode::Symbols && quantity_needs_brackets(*value, unit, binding)
            }
            Node::Literal(text, _) => literal_needs_brackets(text, binding),
            Node::Sum(terms) => match binding {
                Binding::Free => false,
                Binding::Term => terms.len() > 1 || terms[0].sign == Sign::Minus,
                Binding::Factor | Binding::Divisor | Binding::Base => true,
            },
            Node::Product(..) | Node::Quotient(..) => binding >= Binding::Divisor,
            Node::Power(..) => binding == Binding::Base,
            Node::Call(..) => false,
        }
    }

    /// The formula as text. With numbers it is an expression of the language, so it can be pasted
    /// into the prompt.
    pub fn text(&self, mode: Mode, binding: Binding) -> String {
        if self.needs_brackets(mode, binding) {
            format!("({})", self.bare_text(mode, Binding::Free))
        } else {
            self.bare_text(mode, binding)
        }
    }

    /// The formula as text, with no brackets round the whole.
    fn bare_text(&self, mode: Mode, binding: Binding) -> String {
        match self.node() {
            Node::Named(symbol, value, unit) => match mode {
                Mode::Symbols => symbol.clone(),
                Mode::Numbers(figures) => unit.write(*value, Digits::AtMost(figures)),
            },
            Node::Literal(text, _) => text.clone(),
            Node::Sum(terms) => sum_text(terms, mode),
            Node::Product(left, right) => product_text(left, right, mode, binding),
            Node::Quotient(numerator, denominator) => {
                let numerator = numerator.text(mode, binding.of_first_factor(numerator));
                let denominator = denominator.text(mode, Binding::Divisor);
                match mode {
                    Mode::Symbols => format!("{numerator}/{denominator}"),
                    Mode::Numbers(_) => format!("{numerator} / {denominator}"),
                }
            }
            Node::Power(base, exponent) => {
                format!(
                    "{}{}",
                    base.text(mode, Binding::Base),
                    superscript(*exponent)
                )
            }
            Node::Call(call, arguments) => call_text(*call, arguments, mode),
        }
    }
}

/// Brackets go round the quantity in `2 × (-3 mm)`, `(3 mm)²` and `1 / (3 N/mm)`.
fn quantity_needs_brackets(value: f64, unit: &Unit, binding: Binding) -> bool {
    let has_inner_minus = value < 0.0 && binding > Binding::Free;
    let raises_unit = binding == Binding::Base && !unit.is_empty();
    has_inner_minus || raises_unit || (binding >= Binding::Divisor && unit.pretty().contains('/'))
}

/// A literal is bracketed much as a quantity is, but it can be judged only by its text.
fn literal_needs_brackets(text: &str, binding: Binding) -> bool {
    if text.starts_with('(') {
        return false;
    }

    let has_operator = text.contains(['*', '/', '^', '×', '(']);
    let is_plain_number = text == "π" || text.parse::<f64>().is_ok();
    (binding > Binding::Free && text.starts_with('-'))
        || (binding >= Binding::Divisor && has_operator)
        || (binding == Binding::Base && !is_plain_number)
}

fn sum_text(terms: &[Term], mode: Mode) -> String {
    let mut text = String::new();
    for (index, term) in terms.iter().enumerate() {
        let (operator, binding) = match term.sign {
            Sign::Plus if index == 0 => ("", Binding::Free),
            Sign::Minus if index == 0 => ("-", Binding::Term),
            Sign::Plus => (" + ", Binding::Term),
            Sign::Minus => (" - ", Binding::Term),
        };
        text += operator;
        text += &term.formula.text(mode, binding);
    }
    text
}

fn product_text(left: &Formula, right: &Formula, mode: Mode, binding: Binding) -> String {
    let starts_with_quotient = matches!(left.node(), Node::Quotient(..));
    let left = left.text(mode, binding.of_first_factor(left));
    let right = right.text(mode, Binding::Factor);

    match mode {
        // `a/b·c` could be read as `a/(b·c)`.
        Mode::Symbols if starts_with_quotient => format!("({left})·{right}"),
        Mode::Symbols => format!("{left}·{right}"),
        Mode::Numbers(_) => format!("{left} × {right}"),
    }
}

fn call_text(call: Call, arguments: &[Formula], mode: Mode) -> String {
    let mut texts = arguments
        .iter()
        .map(|argument| argument.text(mode, Binding::Free));
    let arguments = texts.join(", ");

    if call == Call::Abs && mode == Mode::Symbols {
        format!("|{arguments}|")
    } else {
        format!("{}({arguments})", call.name())
    }
}
