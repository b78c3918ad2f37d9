//! A line of working as MathML.

use super::escape;
use crate::report::formula::{Binding, Call, Formula, Mode, Node, Sign, Source, Step, Term};
use crate::units::Digits;
use itertools::Itertools;

/// An underscore starts a subscript only after this many characters or fewer, as in `τ_max`.
const LONGEST_SUBSCRIPTED_BASE: usize = 2;

const EQUALS: &str = "<mo form=\"infix\">=</mo>";
const TIGHT_TIMES: &str = "<mo lspace=\"0\" rspace=\"0\">×</mo>";
const NO_BREAK_SPACE: &str = "\u{A0}";

/// Each side, and each term of a sum, is a `math` element of its own, because a browser breaks a
/// long line only between such elements.
pub(super) fn render_step(step: &Step) -> String {
    let mut pieces = Vec::new();
    for (index, side) in step.sides().into_iter().enumerate() {
        let mut side_pieces = match side.source {
            Some(Source { formula, mode }) => render_terms(formula, mode),
            None if index == 0 && !step.symbol.is_empty() => vec![symbol(&side.text)],
            None => vec![quantity(&side.text)],
        };
        if index > 0 {
            side_pieces[0].insert_str(0, EQUALS);
        }
        pieces.append(&mut side_pieces);
    }

    pieces
        .iter()
        .map(|piece| format!("<math>{piece}</math>"))
        .join("<wbr>")
}

fn symbol(name: &str) -> String {
    if let Some((base, subscript)) = name.split_once('_')
        && (1..=LONGEST_SUBSCRIPTED_BASE).contains(&base.chars().count())
        && !subscript.is_empty()
    {
        let base = escape(base);
        let subscript = escape(subscript);
        return format!("<msub><mi>{base}</mi><mtext>{subscript}</mtext></msub>");
    }

    format!("<mi>{}</mi>", escape(name))
}

/// Sets text such as "-1.2e7 mm⁴" as a number and a unit. Either may be missing.
fn quantity(text: &str) -> String {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "-.e".contains(c));
    let digits = &text[..text.len() - unit.len()];

    if digits.parse::<f64>().is_ok() {
        number(digits) + &upright_text(unit)
    } else {
        upright_text(text)
    }
}

/// Sets digits such as "-1.2e7" with a true minus sign and a true power of ten.
fn number(digits: &str) -> String {
    let digits = digits.replace('-', "−");
    let Some((mantissa, exponent)) = digits.split_once('e') else {
        return format!("<mn>{digits}</mn>");
    };

    format!("<mn>{mantissa}</mn>{TIGHT_TIMES}<msup><mn>10</mn><mn>{exponent}</mn></msup>")
}

fn upright_text(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }

    // MathML drops ordinary spaces at the ends of an element.
    format!(
        "<mtext>{}</mtext>",
        escape(text).replace(' ', NO_BREAK_SPACE)
    )
}

/// Each term of a sum, with its sign. Any other formula is a single term.
fn render_terms(formula: &Formula, mode: Mode) -> Vec<String> {
    let Node::Sum(terms) = formula.node() else {
        return vec![render(formula, mode, Binding::Free)];
    };

    let mut pieces = Vec::new();
    for Term { sign, formula } in terms {
        let (operator, binding) = match sign {
            Sign::Plus if pieces.is_empty() => ("", Binding::Free),
            Sign::Minus if pieces.is_empty() => ("<mo form=\"prefix\">−</mo>", Binding::Term),
            Sign::Plus => ("<mo form=\"infix\">+</mo>", Binding::Term),
            Sign::Minus => ("<mo form=\"infix\">−</mo>", Binding::Term),
        };
        pieces.push(format!("{operator}{}", render(formula, mode, binding)));
    }
    pieces
}

/// A formula, in brackets if its surroundings need them.
fn render(formula: &Formula, mode: Mode, binding: Binding) -> String {
    let bare = match formula.node() {
        Node::Named(name, value, unit) => match mode {
            Mode::Symbols => symbol(name),
            Mode::Numbers(figures) => quantity(&unit.write(*value, Digits::AtMost(figures))),
        },
        Node::Literal(text, _) => quantity(text),
        Node::Sum(_) => render_terms(formula, mode).concat(),
        Node::Product(left, right) => render_product(left, right, mode, binding),
        Node::Quotient(numerator, denominator) => {
            let numerator = render_group(numerator, mode);
            let denominator = render_group(denominator, mode);
            format!("<mfrac>{numerator}{denominator}</mfrac>")
        }
        Node::Power(base, exponent) => {
            let base = render(base, mode, Binding::Base);
            format!("<msup><mrow>{base}</mrow><mn>{exponent}</mn></msup>")
        }
        Node::Call(call, arguments) => render_call(*call, arguments, mode),
    };

    if formula.needs_brackets(mode, binding) {
        fenced('(', &bare, ')')
    } else {
        bare
    }
}

fn render_product(left: &Formula, right: &Formula, mode: Mode, binding: Binding) -> String {
    let times = match mode {
        Mode::Symbols => "<mo lspace=\"0.1em\" rspace=\"0.1em\">·</mo>",
        Mode::Numbers(_) => "<mo>×</mo>",
    };
    let left = render(left, mode, binding.of_first_factor(left));
    let right = render(right, mode, Binding::Factor);
    format!("{left}{times}{right}")
}

fn render_call(call: Call, arguments: &[Formula], mode: Mode) -> String {
    let mut groups = arguments
        .iter()
        .map(|argument| render_group(argument, mode));
    let arguments = groups.join("<mo>,</mo>");

    match call {
        Call::Sqrt => format!("<msqrt>{arguments}</msqrt>"),
        Call::Cbrt => format!("<mroot>{arguments}<mn>3</mn></mroot>"),
        Call::Abs => fenced('|', &arguments, '|'),
        Call::Min | Call::Max => {
            format!("<mi>{}</mi>{}", call.name(), fenced('(', &arguments, ')'))
        }
    }
}

/// A formula as one element, for a place that sets it apart without brackets, as under a root.
fn render_group(formula: &Formula, mode: Mode) -> String {
    format!("<mrow>{}</mrow>", render(formula, mode, Binding::Free))
}

fn fenced(open: char, inner: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inner}<mo>{close}</mo></mrow>")
}
