//! Errors for a word in a unit that is unknown, hidden by a name, or not what it seems.

use super::mistakes::{can_take_a_unit, is_function};
use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, ExprKind, Name, Operand, Operator, WrittenUnit};
use crate::units::{self, Dimension};

impl<'a> Checker<'a> {
    /// The text from the end of a span to the end of its file.
    pub(in crate::check) fn text_after(&self, span: Span) -> &'a str {
        let source = self.sources.holding(span);
        &source.text()[span.end as usize - source.base..]
    }

    /// The error for a word that is joined to a unit, but is neither a unit nor a name:
    /// `5 N*furlong`, `80 N/mmm^2` or `3 lb-foott`.
    pub(in crate::check) fn unknown_word_in_unit(
        &mut self,
        operands: &[Operand],
    ) -> Option<Diagnostic> {
        operands
            .windows(2)
            .find_map(|pair| self.unknown_word_after(&pair[0].value, &pair[1]))
    }

    fn unknown_word_after(&mut self, before: &Expr, next: &Operand) -> Option<Diagnostic> {
        let quantity = before.last_factor();
        if !matches!(quantity.kind, ExprKind::WithUnit(_)) || next.operator == Operator::Plus {
            return None;
        }
        let first = next.value.bare().first_factor();
        let ExprKind::Name(word) = &first.kind else {
            return None;
        };

        let is_known = self.names.get(word).is_some()
            || self.names.is_doubtful(word)
            || matches!(word.as_str(), "π" | "gravity")
            || is_function(word)
            || units::lookup(word).is_some();
        let join = self.sources.slice(Span {
            start: quantity.span.end,
            end: first.span.start,
        });
        let is_joined = !join.contains(char::is_whitespace) || join.trim() == "·";
        if is_known || !is_joined {
            return None;
        }

        // `5 kN*L` and `5 mm-gap` more likely lack a `let`, and `5 kN*lenght` has a slip in a name.
        let error = syntax::unknown_unit(word, first.span);
        let is_like_unit = !error.fixes.is_empty();
        let is_like_name =
            next.operator == Operator::Minus || word.contains(|c: char| !c.is_alphabetic());
        let is_letter = word.chars().count() == 1;
        if is_letter
            || (!is_like_unit && (is_like_name || self.names.nearest(word, |_| true).is_some()))
        {
            return None;
        }

        self.doubt_rest_of_unit(first.span);
        Some(error.here("neither a unit nor a declared name"))
    }

    /// The error for `3 kN.metr`, which is parsed as a result of something named `kN`.
    pub(super) fn unknown_after_dot(&self, value: &Expr, unit: &Name) -> Option<Diagnostic> {
        let word = syntax::leading_word(self.text_after(unit.span).strip_prefix('.')?);
        if word.is_empty() || !can_take_a_unit(value) {
            return None;
        }
        let start = unit.span.end as usize + 1;
        Some(syntax::unknown_unit(
            word,
            Span::new(start..start + word.len()),
        ))
    }

    /// Adds to the error for `2 h` or `30 r/min` how to write the unit that a name hides.
    pub(super) fn explain_hidden_unit(
        &mut self,
        mut error: Diagnostic,
        value: &Expr,
        word: &Name,
    ) -> Diagnostic {
        let Name { text, span } = word;
        if self.names.get(text).is_none() || !can_take_a_unit(value) {
            return error;
        }

        let speed = format!("{text}/min");
        if units::lookup(&speed).is_some() && self.text_after(*span).starts_with("/min") {
            self.doubt_rest_of_unit(*span);
            let whole = Span::new(span.start as usize..span.start as usize + speed.len());
            error.fixes.clear();
            let help = format!("the name `{text}` hides the unit `{speed}`; write `rpm`");
            return error.help(help).fix(whole, "rpm");
        }

        let Some(unit) = units::lookup(text) else {
            return error;
        };
        self.doubt_rest_of_unit(*span);
        let to_multiply = error.help.take().unwrap_or_default();
        match unit
            .spellings
            .iter()
            .find(|other| self.names.get(other).is_none())
        {
            Some(&other) => error
                .help(format!(
                    "{to_multiply}; for the unit, which the name hides, write `{other}`"
                ))
                .fix(*span, other),
            None => error.help(format!(
                "{to_multiply}; for the unit, rename the value `{text}`"
            )),
        }
    }

    /// The error for `3 kg*g` or `5 kN*h` with no such name declared, so that the word would be a
    /// gram or an hour. Of such products, only a power times an hour is ever meant.
    pub(super) fn symbol_taken_for_unit(&self, written: &WrittenUnit) -> Option<Diagnostic> {
        if !written.can_be_hidden {
            return None;
        }
        let text = self.sources.slice(written.span);
        let is_energy = written.unit.dimension() == Some(Dimension::TORQUE);
        let (offset, word) = syntax::words_in(text).find(|&(offset, word)| {
            (word == "g" || (word == "h" && !is_energy))
                && text[..offset].ends_with(['*', '·'])
                && !text[offset + 1..].starts_with(['⁻', '^'])
        })?;

        let start = written.span.start as usize + offset;
        let span = Span::new(start..start + word.len());
        if word == "h" {
            let error = Diagnostic::new(Code::UnknownName, span, "there is no value named `h`");
            return Some(error.help("declare it with `let h = ...`; for hours, write `hr`"));
        }
        let error = Diagnostic::new(Code::Ambiguous, span, "`g` is the gram here, not gravity")
            .help("write `gravity` for 9.80665 m/s², or `gram`");
        Some(error.fix(span, "gravity"))
    }

    /// The error for a divisor such as `2/min`, since `L/2/min` could be two divisions.
    pub(in crate::check) fn ambiguous_divisor(&self, divisor: &Expr) -> Option<Diagnostic> {
        let ExprKind::WithUnit(quantity) = &divisor.kind else {
            return None;
        };
        let written = &quantity.written;
        if !written.can_be_hidden || !self.sources.slice(written.span).starts_with('/') {
            return None;
        }

        let text = self.quote(divisor.span);
        let message = format!("`/` could apply to all of `{text}`, or to its number only");
        let error = Diagnostic::new(Code::Ambiguous, divisor.span, message)
            .help(format!("for a speed, write `/ ({text})`"));
        Some(error.fix(divisor.span, format!("({text})")))
    }
}
