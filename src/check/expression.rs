//! Gives an expression its type: numbers, units, names and lists.

use super::names::Symbol;
use super::{Checker, Measure, Origin, Term, TermKind, Type, Typed};
use crate::catalog::{Function, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::syntax::{self, Expr, ExprKind, Name, WrittenUnit};
use crate::units::{self, System};
use std::f64::consts::PI;

/// Lists of outlines of points are the deepest that any property takes.
const LIST_DEPTH: usize = 3;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Typed {
        let span = expr.span;
        let mut typed = match &expr.kind {
            ExprKind::Number { value, .. } => number(
                span,
                *value,
                if *value == 0.0 {
                    Origin::Zero
                } else {
                    Origin::Bare
                },
            ),
            ExprKind::Pi => number(span, PI, Origin::Pi),
            ExprKind::Name(name) => self.name(name, span),
            ExprKind::WithUnit(quantity) => self.with_unit(&quantity.value, &quantity.written),
            ExprKind::Stray(stray) => self.stray(&stray.value, &stray.word),
            ExprKind::Parenthesised(inner) => self.expression(inner),
            ExprKind::Negate(inner) => self.negate(inner),
            ExprKind::Sum(terms) => self.sum(terms, span),
            ExprKind::Product(factors) => self.product(factors, span),
            ExprKind::Power(power) => self.power(&power.base, &power.exponent, span),
            ExprKind::Point(items) => self.point(items, span),
            ExprKind::List(items) => self.list(items, span),
            ExprKind::Member(member) => self.member(&member.owner, &member.name, None, span),
            ExprKind::Index(index) => self.index(&index.list, &index.position, span),
            ExprKind::Call(call) => self.call(&call.callee, &call.arguments, span),
        };
        typed.term.span = span;
        typed
    }

    fn name(&mut self, name: &str, span: Span) -> Typed {
        let error = match self.names.get(name) {
            Some((Symbol::Value(node) | Symbol::Material(node), _)) => {
                return self.use_node(node, span);
            }
            Some(_) if self.names.is_doubtful(name) => None,
            Some((symbol, declared)) => {
                let example = self
                    .part_of(symbol)
                    .and_then(|part| part.entry().results.first())
                    .map_or("stress", |result| result.output.word());
                let error = Diagnostic::new(
                    Code::WrongSort,
                    span,
                    format!("a value is needed, but `{name}` is {}", symbol.noun()),
                );
                Some(error.also(declared, "declared here").help(format!(
                    "ask for one of its results, such as `{name}.{example}`"
                )))
            }
            None if name == "π" => return number(span, PI, Origin::Pi),
            None => self
                .unknown(name, span, "value", |_| true)
                .map(|error| self.explain_unknown(error, name, span)),
        };
        error.map_or(Typed::broken(span), |error| self.fail(error))
    }

    /// A unit or a function in the place of a name.
    fn explain_unknown(&self, mut error: Diagnostic, name: &str, span: Span) -> Diagnostic {
        if name.parse::<Function>().is_ok() && name != "min"
            || Part::shapes().any(|shape| shape.name() == name)
        {
            error.fixes.clear();
            return error.help(format!(
                "`{name}` takes its arguments in parentheses: `{name}(...)`"
            ));
        }
        if units::lookup(name).is_none() {
            return error;
        }
        let source = self.sources.holding(span);
        let before = &source.text()[..span.start as usize - source.base];
        let operator = before
            .trim_end()
            .chars()
            .last()
            .filter(|c| matches!(c, '*' | '/'));
        let lead = before.trim_end().trim_end_matches(['*', '/']).trim_end();
        let last_word = &lead[lead.trim_end_matches(char::is_alphabetic).len()..];
        match operator {
            Some(operator)
                if units::lookup(last_word).is_some()
                    && self.names.get(last_word).is_none_or(|_| follows_number(lead, last_word)) =>
            {
                let joined = format!("{last_word}{operator}{name}");
                let whole = Span::new(source.base + lead.len() - last_word.len()..span.end as usize);
                error.fixes.clear();
                error.help(format!("a space around `{operator}` ends the unit; write `{joined}`")).fix(whole, joined)
            }
            _ if error.fixes.is_empty() => error.help(format!(
                "declare it with `let {name} = ...`; as a unit, `{name}` must follow a number, as in `1 {name}`"
            )),
            _ => error,
        }
    }

    fn with_unit(&mut self, value: &'a Expr, written: &WrittenUnit) -> Typed {
        let Typed { term, ty } = self.expression(value);
        self.count_system(written);
        let measure = Measure::of_unit(&written.unit);
        match ty.measure() {
            _ if ty.is_broken() => Typed::broken(value.span),
            Some(own) if own.dimension.is_none() && own.angle == 0 => Typed {
                term: term.scaled(written.unit.factor()),
                ty: ty.with_measure(measure),
            },
            _ => {
                let error = Diagnostic::new(
                    Code::Dimension,
                    written.span,
                    "a unit can follow only pure numbers",
                )
                .here("a second unit");
                self.fail(
                    error
                        .also(value.span, "this has its own units")
                        .help("give the unit inside the brackets or after them, not both"),
                )
            }
        }
    }

    pub(super) fn count_system(&mut self, written: &WrittenUnit) {
        self.us_lead += written
            .unit
            .system()
            .map_or(0, |system| if system == System::Us { 1 } else { -1 });
    }

    /// `2 T`, `3 furlong`, `d mm`.
    fn stray(&mut self, value: &'a Expr, word: &Name) -> Typed {
        let (text, span) = (word.text.as_str(), word.span);
        // In `d in mm` the first word is no inch.
        let (value, converts) = match &value.kind {
            ExprKind::Stray(inner)
                if matches!(inner.word.text.as_str(), "in" | "as")
                    && units::lookup(text).is_some() =>
            {
                (&inner.value, Some(inner.word.span))
            }
            _ => (value, None),
        };
        if self.expression(value).ty.is_broken() {
            return Typed::broken(span);
        }
        if let Some(word) = converts {
            let error = Diagnostic::new(Code::Syntax, word, "an answer's unit is chosen with `->`");
            return self.fail(
                error
                    .help(format!("write `{} -> {text}`", self.quote(value.span)))
                    .fix(word, "->"),
            );
        }
        let before = self.quote(value.span);
        let is_name = text == "pi"
            || text == "π"
            || text.parse::<Function>().is_ok_and(|f| f != Function::Min)
            || self.names.get(text).is_some()
            || self.names.is_doubtful(text);
        let error = if units::lookup(text).is_some() && !matches!(value.kind, ExprKind::WithUnit(_))
        {
            let error = Diagnostic::new(
                Code::Syntax,
                span,
                format!("the unit `{text}` must follow a number, or a bracket of pure numbers"),
            );
            error
                .help(format!("write `({before}) {text}`"))
                .fix(value.span, format!("({before})"))
        } else if is_name
            || !matches!(
                value.kind,
                ExprKind::Number { .. }
                    | ExprKind::WithUnit(_)
                    | ExprKind::Parenthesised(_)
                    | ExprKind::List(_)
                    | ExprKind::Point(_)
            )
        {
            let error = Diagnostic::new(
                Code::Syntax,
                span,
                format!("there is no operator between `{before}` and `{text}`"),
            )
            .here("an operator goes before this");
            error
                .help(format!("to multiply, write `{before}*{text}`"))
                .fix(
                    Span {
                        start: value.span.end,
                        end: span.start,
                    },
                    "*",
                )
        } else {
            // The rest of the unit is no value.
            let rest = &self.sources.holding(span).text()
                [span.end as usize - self.sources.holding(span).base..];
            self.names.doubt(
                rest.strip_prefix(['-', '*', '/'])
                    .map_or("", syntax::leading_word),
            );
            syntax::unknown_unit(text, span)
        };
        self.fail(error)
    }

    fn point(&mut self, items: &'a [Expr], span: Span) -> Typed {
        let parts: Vec<_> = items.iter().map(|item| self.quantity(item)).collect();
        let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else {
            return Typed::broken(span);
        };
        let (terms, measures): (Vec<Term>, _) = parts.into_iter().unzip();
        Typed::new(span, TermKind::List(terms.into()), Type::Point(measures))
    }

    fn list(&mut self, items: &'a [Expr], span: Span) -> Typed {
        let mut items: Vec<_> = items.iter().map(|item| self.expression(item)).collect();
        if items.is_empty() {
            return self.fail(
                Diagnostic::new(Code::WrongSort, span, "a list needs at least one item")
                    .help("add an item, or leave the list out"),
            );
        }
        let size = items.iter().map(|item| item.ty.size()).sum();
        if size > limits::VALUE_NUMBERS || items[0].ty.depth() >= LIST_DEPTH {
            let message = format!(
                "a list may hold {} numbers, nested {LIST_DEPTH} deep; this one is larger",
                limits::VALUE_NUMBERS
            );
            return self.fail(Diagnostic::new(Code::Limit, span, message));
        }
        let Some(item) = self.unify(&mut items, "put {} in one list with {}") else {
            return Typed::broken(span);
        };
        Typed::new(
            span,
            TermKind::List(items.into_iter().map(|item| item.term).collect()),
            Type::List(Box::new(item), size),
        )
    }

    fn index(&mut self, list: &'a Expr, position: &'a Expr, span: Span) -> Typed {
        let (list, position) = (
            self.expression(list),
            self.expecting(position, units::Kind::Number, "a place in a list"),
        );
        let ty = match (&list.ty, position.ty.measure()) {
            (Type::Broken, _) | (_, None) => return Typed::broken(span),
            (Type::List(item, _), _) => (**item).clone(),
            (Type::Point(parts), Some(at)) => {
                match list
                    .ty
                    .measure()
                    .or_else(|| parts.get((at.constant? as usize).checked_sub(1)?).copied())
                {
                    Some(measure) => Type::Quantity(Measure {
                        constant: None,
                        ..measure
                    }),
                    None => {
                        return self.fail(Diagnostic::new(
                            Code::WrongSort,
                            position.term.span,
                            format!("this needs a fixed number from 1 to {}", parts.len()),
                        ));
                    }
                }
            }
            (other, _) => {
                return self.fail(Diagnostic::new(
                    Code::WrongSort,
                    list.term.span,
                    format!("a list is needed before `[`, but this is {}", other.noun()),
                ));
            }
        };
        Typed::new(
            span,
            TermKind::Index(Box::new([list.term, position.term])),
            ty,
        )
    }

    /// An expression that must be a single quantity, of any dimension.
    pub(super) fn quantity(&mut self, expr: &'a Expr) -> Option<(Term, Measure)> {
        match self.expression(expr) {
            Typed {
                term,
                ty: Type::Quantity(measure),
            } => Some((term, measure)),
            Typed { ty, .. } => {
                self.not_a_quantity(&ty, expr.span);
                None
            }
        }
    }

    pub(super) fn not_a_quantity(&mut self, ty: &Type, span: Span) {
        let help = match ty {
            Type::Broken => return,
            Type::Section(..) => "ask for its `.J`, `.area` or `.section_modulus`",
            Type::Material(_) => "ask for one of its properties, such as `.G`",
            _ => "pick one item with `[1]`, or use `max`, `min` or `sum`",
        };
        self.report(
            Diagnostic::new(
                Code::WrongSort,
                span,
                format!("a single quantity is needed, but this is {}", ty.noun()),
            )
            .here(ty.noun())
            .help(help),
        );
    }
}

fn number(span: Span, value: f64, origin: Origin) -> Typed {
    Typed::new(
        span,
        TermKind::Number(value),
        Type::Quantity(Measure {
            origin,
            constant: Some(value),
            ..Measure::default()
        }),
    )
}

fn follows_number(text: &str, last_word: &str) -> bool {
    text[..text.len() - last_word.len()]
        .trim_end()
        .ends_with(|c: char| c.is_ascii_digit())
}
