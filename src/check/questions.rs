//! What a file asks: `show`, `require` and `expect`.

use super::declare::DeclaredQuestion;
use super::definitions::Draft;
use super::unify::recount;
use super::{
    Body, Checker, Counts, Current, Expectation, Measure, Requirement, Show, Term, TermKind,
    Tolerance, Type, Typed,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{
    self, Comparison, Condition, Expr, ExprKind, Name, Shown, Statement, WrittenUnit,
};
use crate::units::{Dimension, Kind, Unit};
use std::mem;

/// The two sides of a comparison or an equation, checked to be of one dimension.
pub(super) struct Sides {
    /// The left side, then the right.
    pub terms: [Term; 2],
    pub ty: Type,
    /// The right side uses a result of the solution, and the left does not.
    only_right_uses_results: bool,
}

/// One side of a comparison or an equation.
struct Side {
    value: Typed,
    uses_results: bool,
}

/// The last digit of a plain decimal. For `12.5 mm`, it is worth 0.1 in the unit mm.
struct LastDigit {
    worth: f64,
    unit: Unit,
}

impl<'a> Checker<'a> {
    pub(super) fn check_questions(&mut self, items: &[DeclaredQuestion<'a>]) {
        for DeclaredQuestion { item, nodes } in items {
            self.current = Current::default();
            match &item.statement {
                Statement::Show(all) => {
                    for shown in all {
                        let show = self.show(shown);
                        self.program.shows.push(show);
                    }
                }
                Statement::Require { label, conditions } => {
                    for condition in conditions {
                        self.require_condition(label.as_deref(), condition);
                    }
                }
                Statement::Expect(written) => {
                    if let Some(expectation) = self.expectation(written) {
                        self.program.expectations.push(expectation);
                    }
                }
                Statement::Find { goal, unknown } => {
                    self.add_unknown(nodes[0], unknown, Some(*goal), item.span);
                }
                Statement::Solve {
                    unknowns,
                    equations,
                } => self.solve_statement(nodes, unknowns, equations, item.span),
                Statement::Table(written) => {
                    if let Some(table) = self.table_statement(written, item.span) {
                        self.program.tables.push(table);
                    }
                }
                Statement::Property { .. }
                | Statement::Text { .. }
                | Statement::Binding { .. }
                | Statement::Part(_)
                | Statement::Support { .. }
                | Statement::Load(_)
                | Statement::Broken { .. } => {}
            }
        }
    }

    /// Checks an answer of a `show`, or a column of a table.
    pub(super) fn show(&mut self, shown: &'a Shown) -> Show {
        let span = shown.value.span;
        let value = self.expression(&shown.value);
        let Typed { term, ty } = match (value.ty.measure(), &shown.unit) {
            (Some(measure), Some(unit)) => self.convert(value, measure, unit),
            (Some(_), None) => value,
            (None, _) => {
                self.not_a_quantity(&value.ty, span);
                Typed::broken(span)
            }
        };

        Show {
            label: shown.label.clone().unwrap_or_else(|| self.quote(span)),
            term,
            ty,
            unit: shown.unit.as_ref().map(|written| written.unit.clone()),
        }
    }

    /// Checks that a value can be shown in the unit after `->`, and makes a rate count what that
    /// unit counts.
    fn convert(&mut self, mut value: Typed, found: Measure, written: &WrittenUnit) -> Typed {
        let wanted = Measure::of_unit(&written.unit);
        let span = value.term.span;
        self.count_system(written);
        if found.dimension != wanted.dimension && !found.is_zero() {
            return self.fail(self.cannot_show(found, span, written));
        }

        // A bare `1/s` cannot be shown in rpm, since it could count either radians or turns.
        let wants_speed = wanted.dimension == Dimension::RATE && wanted.counts == Counts::Radians;
        if wants_speed && found.counts == Counts::Unstated && !written.unit.is_per_minute() {
            return self.fail(self.ambiguous_speed(span));
        }

        // `-> 1/s` shows the number as it is held, whatever it counts.
        if wanted.counts != Counts::Unstated {
            recount(&mut value, wanted);
        }

        if written.unit.is_only("rev") && found.angle == 0 && !found.is_zero() {
            let message = "this value has no angle in it, so it is taken as radians";
            let warning = Diagnostic::new(Code::NoAngle, written.span, message)
                .here("divides it by 2π")
                .also(span, "a pure number")
                .help("if it already counts turns, leave out `-> rev`");
            self.report(warning);
        }
        value
    }

    /// The error for a unit after `->` whose dimension is not that of the value at `span`.
    fn cannot_show(&self, found: Measure, span: Span, written: &WrittenUnit) -> Diagnostic {
        let of_unit = Measure::of_unit(&written.unit);
        let message = format!(
            "cannot show {} in `{}`",
            found.noun(),
            self.quote(written.span)
        );
        let error = Diagnostic::new(Code::Dimension, written.span, message)
            .here(format!("a unit for {}", of_unit.noun()))
            .also(span, found.noun());

        if found.is_pure_number() {
            return error
                .help("the value has no dimension; check the units in it, or leave out the `->`");
        }

        // A `kg` may be meant as a weight, so here it is the unit that gets the remedy.
        if written.unit.mentions("kg") {
            return self.with_remedy(error, of_unit, written.span, found);
        }
        if self.has_mass_for_weight(found, span, of_unit) {
            return self.with_remedy(error, found, span, of_unit);
        }

        let system = written.unit.system().unwrap_or_default();
        let example = found.unit(system, 0.0).plain();
        error.help(format!(
            "use a unit such as `{example}`, or check the formula"
        ))
    }

    /// Checks two sides that must be single quantities of one dimension.
    pub(super) fn sides(&mut self, left: &'a Expr, right: &'a Expr) -> Option<Sides> {
        let left = self.one_side(left);
        let right = self.one_side(right);
        let only_right_uses_results = right.uses_results && !left.uses_results;

        let mut values = [left.value, right.value];
        self.refuse_bare_angles(&values);
        let ty = self.unify(&mut values, "compare {} with {}")?;

        Some(Sides {
            terms: values.map(|value| value.term),
            ty,
            only_right_uses_results,
        })
    }

    fn one_side(&mut self, expr: &'a Expr) -> Side {
        // The flag is cleared for the moment, to learn whether this side alone sets it.
        let used_results_before = mem::take(&mut self.current.uses_results);
        let quantity = self.quantity(expr);
        let uses_results = self.current.uses_results;
        self.current.uses_results |= used_results_before;

        let value = match quantity {
            Some((term, measure)) => Typed {
                term,
                ty: Type::Quantity(measure),
            },
            None => Typed::broken(expr.span),
        };
        Side {
            value,
            uses_results,
        }
    }

    /// Adds a node for each comparison in a chain, so that `a <= b <= c` gives two.
    fn require_condition(&mut self, label: Option<&str>, condition: &'a Condition) {
        let mut left = &condition.first;
        for link in &condition.rest {
            let right = &link.value;
            let name = Name {
                text: "require".into(),
                span: left.span.to(right.span),
            };
            let node = self.add_node(name, Draft::Part);

            let body = match self.requirement(label, left, link.comparison, right) {
                Some(requirement) => Body::Requirement(Box::new(requirement)),
                None => Body::Broken,
            };
            self.current.uses_results = true;
            self.complete(node, body, Type::Broken);

            left = right;
        }
    }

    /// Checks one comparison, and puts the value first and its limit second. So
    /// `60 MPa >= AB.stress` becomes `AB.stress <= 60 MPa`.
    fn requirement(
        &mut self,
        label: Option<&str>,
        left: &'a Expr,
        mut comparison: Comparison,
        right: &'a Expr,
    ) -> Option<Requirement> {
        let mut sides = self.sides(left, right)?;

        let [left_term, right_term] = &sides.terms;
        let only_left_is_literal = is_literal(left_term) && !is_literal(right_term);
        let mut limit = right;
        if sides.only_right_uses_results || only_left_is_literal {
            sides.terms.reverse();
            comparison = mirrored(comparison);
            limit = left;
        }

        let span = left.span.to(right.span);
        Some(Requirement {
            label: label.map_or_else(|| self.quote(span), str::to_owned),
            sides: sides.terms,
            comparison,
            unit: unit_of(limit, &sides.ty),
            ty: sides.ty,
        })
    }

    /// Checks an `expect`. If only one side is a plain decimal or a bare zero, that side is the
    /// expected value.
    fn expectation(&mut self, written: &'a syntax::Expectation) -> Option<Expectation> {
        let span = written.actual.span.to(written.expected.span);
        let mut actual = &written.actual;
        let mut expected = &written.expected;
        if last_digit(actual).is_some() && last_digit(expected).is_none() {
            mem::swap(&mut actual, &mut expected);
        }

        let Sides { terms, ty, .. } = self.sides(actual, expected)?;
        let tolerance = match &written.within {
            Some(within) => self.stated_tolerance(within, &ty)?,
            None => self.implied_tolerance(expected, &ty, span)?,
        };

        Some(Expectation {
            label: written.label.clone().unwrap_or_else(|| self.quote(span)),
            span,
            sides: terms,
            tolerance,
            unit: unit_of(expected, &ty),
            ty,
        })
    }

    /// Checks what follows `within`: a percentage, or a quantity of the type that is compared.
    fn stated_tolerance(&mut self, within: &'a Expr, compared: &Type) -> Option<Tolerance> {
        let (term, measure) = self.quantity(within)?;
        if measure.kind == Some(Kind::Percentage) {
            return Some(Tolerance::Relative(term));
        }

        let ty = Type::Quantity(measure);
        let margin = self.conform(Typed { term, ty }, compared.measure()?, "`within`");
        Some(Tolerance::Absolute(margin.term))
    }

    /// The tolerance when there is no `within`: half of the expected value's last digit.
    fn implied_tolerance(
        &mut self,
        expected: &Expr,
        compared: &Type,
        span: Span,
    ) -> Option<Tolerance> {
        let Some(LastDigit { worth, unit }) = last_digit(expected) else {
            let message = "this expectation needs a tolerance";
            let error = Diagnostic::new(Code::MissingProperty, expected.span, message)
                .here("not a plain decimal")
                .help("add one, such as `within 0.1 %`")
                .fix(span.after(), " within 0.1 %");
            self.report(error);
            return None;
        };

        let half_digit = TermKind::Number(0.5 * worth * unit.factor());
        let mut margin = Typed::new(span, half_digit, Type::Quantity(Measure::of_unit(&unit)));
        recount(&mut margin, compared.measure()?);
        Some(Tolerance::Absolute(margin.term))
    }
}

fn is_literal(term: &Term) -> bool {
    matches!(term.kind, TermKind::Number(_))
}

/// The comparison that says the same when its sides are swapped.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::Greater => Comparison::Less,
        Comparison::AtLeast => Comparison::AtMost,
    }
}

/// The unit that a quantity is written in, if values of a type can be printed in it.
pub(super) fn unit_of(expr: &Expr, ty: &Type) -> Option<Unit> {
    let ExprKind::WithUnit(quantity) = &unsigned(expr).kind else {
        return None;
    };

    // A value that is held in radians per second would be wrong by 2π if printed in Hz.
    let unit = &quantity.written.unit;
    if Measure::of_unit(unit).counts_cycles() != ty.measure()?.counts_cycles() {
        return None;
    }
    Some(unit.clone())
}

/// The last digit of an expression that is a plain decimal, with or without a unit.
fn last_digit(expr: &Expr) -> Option<LastDigit> {
    let kind = &unsigned(expr).kind;
    if let ExprKind::WithUnit(quantity) = kind {
        return Some(LastDigit {
            worth: last_place(&quantity.value)?,
            unit: quantity.written.unit.clone(),
        });
    }

    // A bare zero suits any dimension, so its last digit is in no unit. It is exact.
    let is_bare_zero = matches!(*kind, ExprKind::Number { value, .. } if value == 0.0);
    Some(LastDigit {
        worth: if is_bare_zero { 0.0 } else { last_place(expr)? },
        unit: Unit::default(),
    })
}

/// What the last digit of a plain decimal with no unit is worth.
fn last_place(expr: &Expr) -> Option<f64> {
    let ExprKind::Number { decimals, .. } = unsigned(expr).kind else {
        return None;
    };
    Some(0.1_f64.powi(i32::from(decimals?)))
}

/// An expression without the parentheses and minus signs around it.
fn unsigned(expr: &Expr) -> &Expr {
    let mut expr = expr.bare();
    while let ExprKind::Negate(inner) = &expr.kind {
        expr = inner.bare();
    }
    expr
}
