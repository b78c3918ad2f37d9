//! Errors for a word that is out of place in an expression, each with a guess at what was meant.

use crate::catalog::{Function, Part};
use crate::check::names::Symbol;
use crate::check::{Checker, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, ExprKind, Name};
use crate::units;

impl<'a> Checker<'a> {
    /// Reports a part's name where a value is needed: `AB` for `AB.stress`.
    pub(super) fn part_used_as_value(
        &mut self,
        name: &str,
        span: Span,
        symbol: Symbol,
        declared: Span,
    ) -> Typed {
        let example = self
            .part_of(symbol)
            .and_then(|part| part.entry().results.first())
            .map_or("stress", |result| result.output.word());

        let message = format!("a value is needed, but `{name}` is {}", symbol.noun());
        let help = format!("ask for one of its results, such as `{name}.{example}`");
        let error = Diagnostic::new(Code::WrongSort, span, message)
            .also(declared, "declared here")
            .help(help);
        self.fail(error)
    }

    /// Reports a name that is not declared, with advice if it is that of a function or a unit.
    pub(super) fn undeclared_value(&mut self, name: &str, span: Span) -> Typed {
        let Some(mut error) = self.unknown(name, span, "value", |_| true) else {
            return Typed::broken(span);
        };

        if is_function(name) || Part::shapes().any(|shape| shape.name() == name) {
            error.fixes.clear();
            error = error.help(format!(
                "`{name}` takes its arguments in parentheses: `{name}(...)`"
            ));
        } else if name == "g" {
            error.fixes.clear();
            error = error
                .help("write `gravity` for 9.80665 m/s², or declare it with `let g = ...`")
                .fix(span, "gravity");
        } else if name != "h" && units::lookup(name).is_some() {
            // On its own, `h` is far more often a height than an hour.
            error = self.explain_lone_unit(error, name, span);
        }
        self.fail(error)
    }

    /// Adds advice for a unit that was read as a name, such as the `m` of `5 N * m`.
    fn explain_lone_unit(&self, mut error: Diagnostic, name: &str, span: Span) -> Diagnostic {
        // For `5 N * m`, these are `5 N *`, `5 N`, `5 ` and `N`.
        let source = self.sources.holding(span);
        let before = source.text()[..span.start as usize - source.base].trim_end();
        let before_operator = before.trim_end_matches(['*', '/']).trim_end();
        let before_word = before_operator.trim_end_matches(char::is_alphabetic);
        let word = &before_operator[before_word.len()..];

        // A word that is both a unit and a declared name is the unit only after a number.
        let follows_number = before_word
            .trim_end()
            .ends_with(|last: char| last.is_ascii_digit());
        let word_is_unit =
            units::lookup(word).is_some() && (follows_number || self.names.get(word).is_none());

        if word_is_unit && let Some(operator @ ('*' | '/')) = before.chars().last() {
            let joined = format!("{word}{operator}{name}");
            let whole_unit = Span::new(source.base + before_word.len()..span.end as usize);
            let help = format!("a space around `{operator}` ends the unit; write `{joined}`");
            error.fixes.clear();
            return error.help(help).fix(whole_unit, joined);
        }

        if name == "min" && word.is_empty() && follows_number && before.ends_with('/') {
            let per_minute = Span::new(source.base + before_operator.len()..span.end as usize);
            error.fixes.clear();
            return error
                .help("for turns a minute, write `rpm`")
                .fix(per_minute, " rpm");
        }

        // A declared name of similar spelling is the better guess.
        if !error.fixes.is_empty() {
            return error;
        }
        error.help(format!(
            "declare it with `let {name} = ...`; \
             as a unit, `{name}` must follow a number, as in `1 {name}`"
        ))
    }

    /// Reports a word that follows a value with no operator: `2 T`, `3 furlong` or `d mm`.
    pub(super) fn stray_word(&mut self, value: &'a Expr, word: &Name) -> Typed {
        let is_declared = self.names.get(&word.text).is_some();
        let is_unit =
            units::lookup(&word.text).is_some_and(|unit| !(unit.can_be_hidden && is_declared));

        // In `d in mm`, the `in` asks for a conversion and is not an inch.
        if is_unit
            && let ExprKind::Stray(inner) = &value.kind
            && matches!(inner.word.text.as_str(), "in" | "as")
        {
            return self.conversion_in_words(&inner.value, &inner.word, word);
        }

        if self.expression(value).ty.is_broken() {
            return Typed::broken(word.span);
        }

        let error = if is_unit && let Some(error) = self.unknown_after_dot(value, word) {
            error
        } else if is_unit && !matches!(value.kind, ExprKind::WithUnit(_)) {
            self.unit_needs_brackets(value, word)
        } else if self.may_be_a_factor(&word.text) || !can_take_a_unit(value) {
            let error = self.missing_operator(value, word);
            self.explain_hidden_unit(error, value, word)
        } else {
            self.doubt_rest_of_unit(word.span);
            syntax::unknown_unit(&word.text, word.span)
        };
        self.fail(error)
    }

    /// Reports `d in mm` or `d as mm`, written for `d -> mm`.
    fn conversion_in_words(&mut self, value: &'a Expr, preposition: &Name, unit: &Name) -> Typed {
        if self.expression(value).ty.is_broken() {
            return Typed::broken(unit.span);
        }

        let message = "an answer's unit is chosen with `->`";
        let help = format!("write `{} -> {}`", self.quote(value.span), unit.text);
        let error = Diagnostic::new(Code::Syntax, preposition.span, message)
            .help(help)
            .fix(preposition.span, "->");
        self.fail(error)
    }

    /// The error for `d mm`, written for `(d) mm`.
    fn unit_needs_brackets(&self, value: &Expr, word: &Name) -> Diagnostic {
        let before = self.quote(value.span);
        let unit = &word.text;
        let message =
            format!("the unit `{unit}` must follow a number, or a bracket of pure numbers");

        Diagnostic::new(Code::Syntax, word.span, message)
            .help(format!("write `({before}) {unit}`"))
            .fix(value.span, format!("({before})"))
    }

    /// The error for `2 T`, written for `2*T`.
    fn missing_operator(&self, value: &Expr, word: &Name) -> Diagnostic {
        let before = self.quote(value.span);
        let after = &word.text;
        let gap = Span {
            start: value.span.end,
            end: word.span.start,
        };

        let message = format!("there is no operator between `{before}` and `{after}`");
        Diagnostic::new(Code::Syntax, word.span, message)
            .here("an operator goes before this")
            .help(format!("to multiply, write `{before}*{after}`"))
            .fix(gap, "*")
    }

    /// Whether a word means something that could be multiplied by.
    fn may_be_a_factor(&self, word: &str) -> bool {
        matches!(word, "pi" | "π" | "gravity")
            || is_function(word)
            || self.names.get(word).is_some()
            || self.names.is_doubtful(word)
    }

    /// Keeps the `s` of `3 furlong/s` from being reported as an unknown name as well.
    pub(super) fn doubt_rest_of_unit(&mut self, unknown_unit: Span) {
        let next_word = self
            .text_after(unknown_unit)
            .strip_prefix(['-', '*', '/'])
            .map_or("", syntax::leading_word);
        self.names.doubt(next_word);
    }
}

/// Whether a word can only be a function. With no parentheses, `min` is taken for the minute.
pub(super) fn is_function(word: &str) -> bool {
    word.parse::<Function>()
        .is_ok_and(|function| function != Function::Min)
}

/// Whether a word that follows this expression could be meant as its unit, or as more of it.
pub(super) fn can_take_a_unit(value: &Expr) -> bool {
    matches!(
        value.kind,
        ExprKind::Number { .. }
            | ExprKind::WithUnit(_)
            | ExprKind::Parenthesised(_)
            | ExprKind::List(_)
            | ExprKind::Point(_)
    )
}
