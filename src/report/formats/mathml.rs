//! A line of working as MathML.

use super::escape;
use crate::report::formula::{Binding, Call, Formula, Mode, Node, Step};
use crate::units::Digits;

/// Each side is a `math` element of its own, and so is each term of a sum, so that a long line can break.
pub(super) fn step(step: &Step) -> String {
    let mut pieces = Vec::new();
    for (index, (text, source)) in step.sides().into_iter().enumerate() {
        let mut side = match source {
            Some((formula, mode)) => terms(formula, mode),
            None if index == 0 && !step.symbol.is_empty() => vec![symbol(&text)],
            None => vec![quantity(&text)],
        };
        side[0].insert_str(
            0,
            if index > 0 {
                "<mo form=\"infix\">=</mo>"
            } else {
                ""
            },
        );
        pieces.append(&mut side);
    }
    pieces
        .iter()
        .map(|piece| format!("<math>{piece}</math>"))
        .collect::<Vec<_>>()
        .join("<wbr>")
}

fn symbol(name: &str) -> String {
    match name
        .split_once('_')
        .filter(|(base, below)| !base.is_empty() && !below.is_empty() && base.chars().count() <= 2)
    {
        Some((base, below)) => format!(
            "<msub><mi>{}</mi><mtext>{}</mtext></msub>",
            escape(base),
            escape(below)
        ),
        None => format!("<mi>{}</mi>", escape(name)),
    }
}

/// "−1.2e7 mm⁴", with a true minus and a true power of ten.
fn quantity(text: &str) -> String {
    let length = text
        .find(|c: char| !(c.is_ascii_digit() || "-.e".contains(c)))
        .unwrap_or(text.len());
    let (number, unit) = if text[..length].parse::<f64>().is_ok() {
        text.split_at(length)
    } else {
        ("", text)
    };
    let number = match number.replace('-', "−").split_once('e') {
        Some((figures, power)) => {
            format!(
                "<mn>{figures}</mn><mo lspace=\"0\" rspace=\"0\">×</mo><msup><mn>10</mn><mn>{power}</mn></msup>"
            )
        }
        None if number.is_empty() => String::new(),
        None => format!("<mn>{}</mn>", number.replace('-', "−")),
    };
    if unit.is_empty() {
        number
    } else {
        format!(
            "{number}<mtext>{}</mtext>",
            escape(unit).replace(' ', "\u{A0}")
        )
    }
}

fn terms(formula: &Formula, mode: Mode) -> Vec<String> {
    let Node::Sum(terms) = &*formula.0 else {
        return vec![render(formula, mode, Binding::Free)];
    };
    let term = |(index, (negative, term)): (usize, &(bool, Formula))| match (index, negative) {
        (0, false) => render(term, mode, Binding::Free),
        (0, true) => format!(
            "<mo form=\"prefix\">−</mo>{}",
            render(term, mode, Binding::Term)
        ),
        _ => format!(
            "<mo form=\"infix\">{}</mo>{}",
            if *negative { '−' } else { '+' },
            render(term, mode, Binding::Term)
        ),
    };
    terms.iter().enumerate().map(term).collect()
}

fn render(formula: &Formula, mode: Mode, binding: Binding) -> String {
    let free = |formula: &Formula| format!("<mrow>{}</mrow>", render(formula, mode, Binding::Free));
    let fenced = |open: char, inner: String, close: char| {
        format!("<mrow><mo>{open}</mo>{inner}<mo>{close}</mo></mrow>")
    };
    let inner = match (&*formula.0, mode) {
        (Node::Named(name, ..), Mode::Symbols) => symbol(name),
        (Node::Named(_, value, unit), Mode::Numbers(figures)) => {
            quantity(&unit.write(*value, Digits::AtMost(figures)))
        }
        (Node::Literal(text, _), _) => quantity(text),
        (Node::Sum(_), _) => terms(formula, mode).concat(),
        (Node::Product(a, b), _) => {
            let times = if mode == Mode::Symbols {
                "<mo lspace=\"0.1em\" rspace=\"0.1em\">·</mo>"
            } else {
                "<mo>×</mo>"
            };
            let lead = if binding == Binding::Free && !matches!(*a.0, Node::Sum(_)) {
                Binding::Free
            } else {
                Binding::Factor
            };
            format!(
                "{}{times}{}",
                render(a, mode, lead),
                render(b, mode, Binding::Factor)
            )
        }
        (Node::Quotient(a, b), _) => format!("<mfrac>{}{}</mfrac>", free(a), free(b)),
        (Node::Power(base, power), _) => {
            format!(
                "<msup><mrow>{}</mrow><mn>{power}</mn></msup>",
                render(base, mode, Binding::Base)
            )
        }
        (Node::Call(Call::Sqrt, arguments), _) => format!("<msqrt>{}</msqrt>", free(&arguments[0])),
        (Node::Call(Call::Cbrt, arguments), _) => {
            format!("<mroot>{}<mn>3</mn></mroot>", free(&arguments[0]))
        }
        (Node::Call(Call::Abs, arguments), _) => fenced('|', free(&arguments[0]), '|'),
        (Node::Call(call, arguments), _) => format!(
            "<mi>{}</mi>{}",
            <&str>::from(call),
            fenced(
                '(',
                arguments
                    .iter()
                    .map(free)
                    .collect::<Vec<_>>()
                    .join("<mo>,</mo>"),
                ')'
            )
        ),
    };
    if formula.needs_brackets(mode, binding) {
        fenced('(', inner, ')')
    } else {
        inner
    }
}
