//! Gives an expression its type: numbers, units, names and lists.

mod mistakes;
mod unit_mistakes;

use super::names::Symbol;
use super::{Checker, Measure, Origin, Term, TermKind, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, WrittenUnit};
use crate::units::{Dimension, GRAVITY, Kind, System};
use std::f64::consts::PI;

/// Lists of outlines of points are the deepest that any property takes.
const LIST_DEPTH: usize = 3;

impl<'a> Checker<'a> {
    /// Checks any expression. If it is at fault, the fault is reported and the type is broken.
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Typed {
        let span = expr.span;
        let mut typed = match &expr.kind {
            ExprKind::Number { value, .. } if *value == 0.0 => number(span, *value, Origin::Zero),
            ExprKind::Number { value, .. } => number(span, *value, Origin::Bare),
            ExprKind::Pi => number(span, PI, Origin::Pi),
            ExprKind::Name(name) => self.named_value(name, span),
            ExprKind::WithUnit(quantity) => self.with_unit(&quantity.value, &quantity.written),
            ExprKind::Stray(stray) => self.stray_word(&stray.value, &stray.word),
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

    /// Checks an expression that must be a single quantity, of any dimension.
    pub(super) fn quantity(&mut self, expr: &'a Expr) -> Option<(Term, Measure)> {
        let Typed { term, ty } = self.expression(expr);
        let Type::Quantity(measure) = ty else {
            self.not_a_quantity(&ty, expr.span);
            return None;
        };
        Some((term, measure))
    }

    /// Reports that a value of this type stands where a single quantity is needed.
    pub(super) fn not_a_quantity(&mut self, ty: &Type, span: Span) {
        let help = match ty {
            Type::Broken => return,
            Type::Section(..) => "ask for its `.J`, `.area` or `.section_modulus`",
            Type::Material(_) => "ask for one of its properties, such as `.G`",
            Type::Quantity(_) | Type::Point(_) | Type::List(..) => {
                "pick one item with `[1]`, or use `max`, `min` or `sum`"
            }
        };

        let message = format!("a single quantity is needed, but this is {}", ty.noun());
        let error = Diagnostic::new(Code::WrongSort, span, message)
            .here(ty.noun())
            .help(help);
        self.report(error);
    }

    /// Counts a unit towards US or SI. By default, the report uses whichever the file uses more.
    pub(super) fn count_system(&mut self, written: &WrittenUnit) {
        match written.unit.system() {
            Some(System::Us) => self.us_lead += 1,
            Some(System::Si) => self.us_lead -= 1,
            None => {}
        }
    }

    /// The value that a name stands for.
    fn named_value(&mut self, name: &str, span: Span) -> Typed {
        match self.names.get(name) {
            Some((Symbol::Value(node) | Symbol::Material(node), _)) => self.use_node(node, span),
            Some(_) if self.names.is_doubtful(name) => Typed::broken(span),
            Some((symbol, declared)) => self.part_used_as_value(name, span, symbol, declared),
            None if name == "π" => number(span, PI, Origin::Pi),
            None if name == "gravity" => gravity(span),
            None => self.undeclared_value(name, span),
        }
    }

    /// Checks `40 mm` or `[25, 30] mm`, and scales the numbers to SI.
    fn with_unit(&mut self, value: &'a Expr, written: &WrittenUnit) -> Typed {
        let Typed { term, ty } = self.expression(value);
        self.count_system(written);
        if ty.is_broken() {
            return Typed::broken(value.span);
        }

        if !ty.measure().is_some_and(Measure::is_pure_number) {
            let message = "a unit can follow only pure numbers";
            let error = Diagnostic::new(Code::Dimension, written.span, message)
                .here("a second unit")
                .also(value.span, "this has its own units")
                .help("give the unit inside the brackets or after them, not both");
            return self.fail(error);
        }

        if let Some(error) = self.symbol_taken_for_unit(written) {
            return self.fail(error);
        }

        Typed {
            term: term.scaled(written.unit.factor()),
            ty: ty.with_measure(Measure::of_unit(&written.unit)),
        }
    }

    /// Checks `(x, y)`. Its parts may differ in dimension.
    fn point(&mut self, items: &'a [Expr], span: Span) -> Typed {
        let mut terms = Vec::with_capacity(items.len());
        let mut measures = Vec::with_capacity(items.len());
        for item in items {
            if let Some((term, measure)) = self.quantity(item) {
                terms.push(term);
                measures.push(measure);
            }
        }

        if terms.len() < items.len() {
            return Typed::broken(span);
        }
        Typed::new(span, TermKind::List(terms.into()), Type::Point(measures))
    }

    /// Checks `[a, b, c]`. Its items must share one type.
    fn list(&mut self, items: &'a [Expr], span: Span) -> Typed {
        if items.is_empty() {
            let error = Diagnostic::new(Code::WrongSort, span, "a list needs at least one item")
                .help("add an item, or leave the list out");
            return self.fail(error);
        }

        let mut items: Vec<_> = items.iter().map(|item| self.expression(item)).collect();
        let size = items.iter().map(|item| item.ty.size()).sum();
        if size > limits::VALUE_NUMBERS || items[0].ty.depth() >= LIST_DEPTH {
            let message = format!(
                "a list may hold {} numbers, nested {LIST_DEPTH} deep; this one is larger",
                limits::VALUE_NUMBERS
            );
            return self.fail(Diagnostic::new(Code::Limit, span, message));
        }

        let Some(item_type) = self.unify(&mut items, "put {} in one list with {}") else {
            return Typed::broken(span);
        };
        let terms = items.into_iter().map(|item| item.term).collect();
        let ty = Type::List(Box::new(item_type), size);
        Typed::new(span, TermKind::List(terms), ty)
    }

    /// Checks `sizes[2]`, which picks from a list or a point.
    fn index(&mut self, list: &'a Expr, position: &'a Expr, span: Span) -> Typed {
        let list = self.expression(list);
        let position = self.expecting(position, Kind::Number, "a place in a list");
        let Some(place) = position.ty.measure() else {
            return Typed::broken(span);
        };

        let ty = match &list.ty {
            Type::Broken => return Typed::broken(span),
            Type::List(item, _) => item.as_ref().clone(),
            Type::Point(parts) => {
                // If the parts differ in dimension, the place must be known before solving.
                let Some(measure) = list.ty.measure().or_else(|| fixed_part(parts, place)) else {
                    let message = format!("this needs a fixed number from 1 to {}", parts.len());
                    let error = Diagnostic::new(Code::WrongSort, position.term.span, message);
                    return self.fail(error);
                };
                Type::Quantity(measure.without_constant())
            }
            Type::Quantity(_) | Type::Section(..) | Type::Material(_) => {
                let noun = list.ty.noun();
                let message = format!("a list is needed before `[`, but this is {noun}");
                return self.fail(Diagnostic::new(Code::WrongSort, list.term.span, message));
            }
        };

        let kind = TermKind::Index(Box::new([list.term, position.term]));
        Typed::new(span, kind, ty)
    }
}

/// A pure number whose value is known.
fn number(span: Span, value: f64, origin: Origin) -> Typed {
    let measure = Measure {
        origin,
        constant: Some(value),
        ..Measure::default()
    };
    Typed::new(span, TermKind::Number(value), Type::Quantity(measure))
}

/// Standard gravity.
fn gravity(span: Span) -> Typed {
    let measure = Measure {
        dimension: Dimension::ACCELERATION,
        ..Measure::default()
    };
    Typed::new(span, TermKind::Number(GRAVITY), Type::Quantity(measure))
}

/// The part of a point at a place counted from 1, if the place is a constant and in range.
fn fixed_part(parts: &[Measure], place: Measure) -> Option<Measure> {
    let index = (place.constant? as usize).checked_sub(1)?;
    parts.get(index).copied()
}
