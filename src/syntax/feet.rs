//! Refuses the hyphens of an American drawing, which would be read as minus signs.

use super::words::{ends_with_digit, starts_with_digit};
use super::{Expr, ExprKind, Head, Operand, Operator, Parsed};
use crate::diagnostic::{Code, Diagnostic};

/// No drawing has this many inches after its feet, so `10 ft-18 in` is a subtraction.
const INCHES_IN_A_FOOT: f64 = 12.0;

const FOOT_MARKS: [char; 3] = ['\'', '’', '′'];
const INCH_MARKS: [char; 3] = ['"', '”', '″'];

/// Refuses `5ft-6in` and `3-7/8 in` among the terms of a sum.
pub(super) fn refuse_hyphens(head: Head, terms: &[Operand]) -> Parsed<()> {
    for index in 1..terms.len() {
        if !follows_hyphen(terms, index) {
            continue;
        }
        let error = feet_and_inches(head, terms, index)
            .or_else(|| whole_and_fraction(head, &terms[index - 1].value, &terms[index].value));
        if let Some(error) = error {
            return Err(error.into());
        }
    }
    Ok(())
}

/// Whether a term is subtracted with no space on either side of the sign.
fn follows_hyphen(terms: &[Operand], index: usize) -> bool {
    terms.get(index).is_some_and(|term| {
        term.operator == Operator::Minus
            && terms[index - 1].value.span.end + 1 == term.value.span.start
    })
}

/// The error for `5ft-6in` or `5ft-6-1/2in`, whose inches start at this index.
fn feet_and_inches(head: Head, terms: &[Operand], index: usize) -> Option<Diagnostic> {
    let before = &terms[index - 1];
    let feet = before.value.last_factor();
    let (feet_number, _) = number_in(feet, "ft")?;

    let whole = &terms[index].value;
    let has_second_hyphen = is_whole_number(head, whole) && follows_hyphen(terms, index + 1);
    let after = if has_second_hyphen {
        &terms[index + 1].value
    } else {
        whole
    };
    let inches = after.first_factor();
    let (inches_number, size) = number_in(inches, "in")?;

    // Both readings of `L-5ft-6in` and of `-5ft-6in` give the same length.
    let is_alone = before.value.span == feet.span && after.span == inches.span;
    let is_negated =
        matches!(&before.value.kind, ExprKind::Negate(inner) if inner.span == feet.span);
    let is_taken_away = (is_alone && before.operator == Operator::Minus)
        || (is_negated && after.span == inches.span);
    if size >= INCHES_IN_A_FOOT || (is_taken_away && !has_second_hyphen) {
        return None;
    }

    let feet_text = head.slice(feet_number.span);
    let mut inches_text = head.slice(inches_number.span).to_owned();
    if has_second_hyphen {
        inches_text = format!("{} {inches_text}", head.slice(whole.span));
    }
    let mut sum = format!("{feet_text} ft + {inches_text} in");
    if !is_alone || before.operator == Operator::Minus {
        sum = format!("({sum})");
    }
    let difference = format!("{feet_text} ft - {inches_text} in");

    let span = feet.span.to(inches.span);
    let message = "this could be feet and inches, or a subtraction";
    let error = Diagnostic::new(Code::Ambiguous, span, message)
        .help(format!("write `{sum}`; to subtract, write `{difference}`"));
    Some(error.fix(span, sum).fix(span, difference))
}

/// The error for `3-7/8 in`.
fn whole_and_fraction(head: Head, before: &Expr, after: &Expr) -> Option<Diagnostic> {
    let whole = if let ExprKind::Negate(inner) = &before.kind {
        inner
    } else {
        before
    };
    let fraction = after.first_factor();
    let ExprKind::WithUnit(quantity) = &fraction.kind else {
        return None;
    };
    let ExprKind::Number { value, .. } = quantity.value.kind else {
        return None;
    };

    let is_fraction = value < 1.0
        && head
            .slice(quantity.value.span)
            .contains(|c: char| c == '/' || (c.is_numeric() && !c.is_ascii()));
    let has_dimension = quantity
        .written
        .unit
        .dimension()
        .is_some_and(|own| !own.is_none());
    if !is_whole_number(head, whole) || !is_fraction || !has_dimension {
        return None;
    }

    let span = whole.span.to(fraction.span);
    let mixed = format!("{} {}", head.slice(whole.span), head.slice(fraction.span));
    let error = Diagnostic::new(
        Code::Ambiguous,
        span,
        "this hyphen would be read as a minus sign",
    )
    .help(format!("write `{mixed}`, with a space before the fraction"));
    Some(error.fix(span, mixed))
}

/// The number and its value, if an expression is a number followed by this unit alone.
fn number_in<'a>(expr: &'a Expr, symbol: &str) -> Option<(&'a Expr, f64)> {
    let ExprKind::WithUnit(quantity) = &expr.kind else {
        return None;
    };
    let ExprKind::Number { value, .. } = quantity.value.kind else {
        return None;
    };
    quantity
        .written
        .unit
        .is_only(symbol)
        .then_some((&quantity.value, value))
}

/// Whether it is a whole number other than `0`, from which any quantity may be subtracted.
fn is_whole_number(head: Head, expr: &Expr) -> bool {
    head.slice(expr.span)
        .parse::<u32>()
        .is_ok_and(|number| number != 0)
}

/// The error for `5'-6"` or `3-7/8"`, if the parser stopped at this offset on the first mark.
pub(super) fn marked_length(head: Head, at: usize) -> Option<Diagnostic> {
    let (before, rest) = head.text.split_at_checked(at)?;
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.' || c == '/';
    let before_number = before.trim_end_matches(is_in_number);
    let number = &before[before_number.len()..];
    if !ends_with_digit(number) {
        return None;
    }

    let (start, after, mut written) = if let Some(after_feet) = rest.strip_prefix(FOOT_MARKS) {
        let inches = after_feet.trim_start_matches([' ', '-']);
        let after_number = inches.trim_start_matches(|c| is_in_number(c) || c == ' ' || c == '-');
        let after = after_inch_mark(after_number).filter(|_| starts_with_digit(inches))?;
        let inches = inches[..inches.len() - after_number.len()]
            .trim_end()
            .replace('-', " ");
        (
            before_number.len(),
            after,
            format!("{number} ft + {inches} in"),
        )
    } else {
        let with_whole = before_number
            .strip_suffix('-')
            .filter(|_| number.contains('/'))?;
        let start = with_whole
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .len();
        let whole = Some(&with_whole[start..]).filter(|whole| !whole.is_empty())?;
        (
            start,
            after_inch_mark(rest)?,
            format!("{whole} {number} in"),
        )
    };

    let is_operand = head.text[..start]
        .trim_end()
        .ends_with(['-', '*', '/', '×', '·'])
        || after.trim_start().starts_with(['*', '/', '^', '×', '·']);
    if is_operand {
        written = format!("({written})");
    }
    let span = head.at(start..head.text.len() - after.len());
    let error = Diagnostic::new(
        Code::Syntax,
        span,
        "feet and inches are written `ft` and `in`",
    );
    Some(error.help(format!("write `{written}`")).fix(span, written))
}

fn after_inch_mark(text: &str) -> Option<&str> {
    text.strip_prefix(INCH_MARKS)
        .or_else(|| text.strip_prefix("''"))
}
