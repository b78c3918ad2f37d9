//! What a file asks: `show`, `require` and `expect`.

use super::definitions::Draft;
use super::unify::recount;
use super::{
    Body, Checker, Counts, Current, Expectation, Measure, Requirement, Show, Term, TermKind,
    Tolerance, Type, Typed,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{self, Comparison, Expr, ExprKind, Item, Name, Shown, Statement, WrittenUnit};
use crate::units::{Dimension, Kind, Unit};

impl<'a> Checker<'a> {
    pub(super) fn check_questions(&mut self, items: &[(&'a Item, Vec<super::NodeId>)]) {
        for (item, nodes) in items {
            self.current = Current::default();
            match &item.statement {
                Statement::Show(shown) => {
                    let show = self.show(shown);
                    self.program.shows.push(show);
                }
                Statement::Require { label, conditions } => {
                    for condition in conditions {
                        let lefts = std::iter::once(&condition.first)
                            .chain(condition.rest.iter().map(|right| &right.value));
                        for (left, right) in lefts.zip(&condition.rest) {
                            self.requirement(
                                label.as_deref(),
                                [left, &right.value],
                                right.comparison,
                            );
                        }
                    }
                }
                Statement::Expect(expectation) => {
                    let checked = self.expectation(expectation);
                    self.program.expectations.extend(checked);
                }
                Statement::Find { goal, unknown } => {
                    _ = self.unknown_statement(nodes[0], unknown, Some(*goal), item.span)
                }
                Statement::Solve {
                    unknowns,
                    equations,
                } => self.solve_statement(nodes, unknowns, equations, item.span),
                Statement::Table(table) => _ = self.table_statement(table, item.span),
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

    pub(super) fn show(&mut self, shown: &'a Shown) -> Show {
        let mut value = self.expression(&shown.value);
        match (value.ty.measure(), &shown.unit) {
            (Some(measure), Some(written)) => value = self.convert(value, measure, written),
            (Some(_), None) => {}
            (None, _) => {
                self.not_a_quantity(&value.ty, shown.value.span);
                value = Typed::broken(shown.value.span);
            }
        }
        let label = shown
            .label
            .clone()
            .unwrap_or_else(|| self.quote(shown.value.span));
        Show {
            label,
            term: value.term,
            ty: value.ty,
            unit: shown.unit.as_ref().map(|written| written.unit.clone()),
        }
    }

    fn convert(&mut self, mut value: Typed, found: Measure, written: &WrittenUnit) -> Typed {
        let (wanted, span) = (Measure::of_unit(&written.unit), value.term.span);
        self.count_system(written);
        if found.dimension != wanted.dimension && !found.is_zero() {
            let message = format!(
                "cannot show {} in `{}`",
                found.noun(),
                self.quote(written.span)
            );
            let error = Diagnostic::new(Code::Dimension, written.span, message)
                .here(format!("a unit for {}", wanted.noun()))
                .also(span, found.noun());
            return self.fail(match found.dimension.is_none() && found.angle == 0 {
                true => error.help(
                    "the value has no dimension; check the units in it, or leave out the `->`",
                ),
                false if written.unit.mentions("kg") => {
                    self.with_remedy(error, wanted, written.span, found)
                }
                false => error.help(format!(
                    "use a unit such as `{}`, or check the formula",
                    found
                        .unit(written.unit.system().unwrap_or_default(), 0.0)
                        .plain()
                )),
            });
        }
        match (found.counts, wanted.counts) {
            (Counts::Unstated, Counts::Radians) if wanted.dimension == Dimension::RATE => {
                return self.fail(self.uncounted(span));
            }
            (_, Counts::Unstated) => {}
            _ => recount(&mut value, wanted),
        }
        if written.unit.is_only("rev") && found.angle == 0 && !found.is_zero() {
            let warning = Diagnostic::new(
                Code::NoAngle,
                written.span,
                "this value has no angle in it, so it is taken as radians",
            );
            self.report(
                warning
                    .here("divides it by 2π")
                    .also(span, "a pure number")
                    .help("if it already counts turns, leave out `-> rev`"),
            );
        }
        value
    }

    /// Two sides of one dimension, and whether each uses a result.
    pub(super) fn sides(&mut self, sides: [&'a Expr; 2]) -> Option<([Term; 2], Type, [bool; 2])> {
        let mut uses_results = [false; 2];
        let mut values = [0, 1].map(|side| {
            let before = std::mem::take(&mut self.current.uses_results);
            let value = self.quantity(sides[side]);
            uses_results[side] = self.current.uses_results;
            self.current.uses_results |= before;
            value.map_or(Typed::broken(sides[side].span), |(term, measure)| Typed {
                term,
                ty: Type::Quantity(measure),
            })
        });
        self.refuse_bare_angles(&values);
        let ty = self.unify(&mut values, "compare {} with {}")?;
        Some((values.map(|value| value.term), ty, uses_results))
    }

    fn requirement(
        &mut self,
        label: Option<&str>,
        written: [&'a Expr; 2],
        mut comparison: Comparison,
    ) {
        let span = written[0].span.to(written[1].span);
        let node = self.add_node(
            Name {
                text: "require".into(),
                span,
            },
            Draft::Part,
        );
        let body = self
            .sides(written)
            .map_or(Body::Broken, |(mut sides, ty, uses_results)| {
                let mut limit = written[1];
                let is_literal = |term: &Term| matches!(term.kind, TermKind::Number(_));
                if uses_results == [false, true]
                    || (is_literal(&sides[0]) && !is_literal(&sides[1]))
                {
                    sides.swap(0, 1);
                    (limit, comparison) = (written[0], mirrored(comparison));
                }
                let label = label.map_or_else(|| self.quote(span), str::to_owned);
                Body::Requirement(Box::new(Requirement {
                    label,
                    sides,
                    comparison,
                    unit: unit_of(limit, &ty),
                    ty,
                }))
            });
        self.current.uses_results = true;
        self.complete(node, body, Type::Broken);
    }

    fn expectation(&mut self, written: &'a syntax::Expectation) -> Option<Expectation> {
        let span = written.actual.span.to(written.expected.span);
        let mut exprs = [&written.actual, &written.expected];
        if last_digit(exprs[0]).is_some() && last_digit(exprs[1]).is_none() {
            exprs.swap(0, 1);
        }
        let (sides, ty, _) = self.sides(exprs)?;
        let tolerance = match (&written.within, last_digit(exprs[1])) {
            (Some(within), _) => {
                let (term, measure) = self.quantity(within)?;
                match measure.kind {
                    Some(Kind::Percentage) => Tolerance::Relative(term),
                    _ => Tolerance::Absolute(
                        self.conform(
                            Typed {
                                term,
                                ty: Type::Quantity(measure),
                            },
                            ty.measure()?,
                            "`within`",
                        )
                        .term,
                    ),
                }
            }
            (None, Some((digit, unit))) => {
                let mut half = Typed::new(
                    span,
                    TermKind::Number(0.5 * digit * unit.factor()),
                    Type::Quantity(Measure::of_unit(&unit)),
                );
                recount(&mut half, ty.measure()?);
                Tolerance::Absolute(half.term)
            }
            (None, None) => {
                let error = Diagnostic::new(
                    Code::MissingProperty,
                    exprs[1].span,
                    "this expectation needs a tolerance",
                )
                .here("not a plain decimal");
                self.report(
                    error
                        .help("add one, such as `within 0.1 %`")
                        .fix(span.after(), " within 0.1 %"),
                );
                return None;
            }
        };
        let label = written.label.clone().unwrap_or_else(|| self.quote(span));
        Some(Expectation {
            label,
            span,
            sides,
            tolerance,
            unit: unit_of(exprs[1], &ty),
            ty,
        })
    }
}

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
    match &expr.bare().kind {
        ExprKind::Negate(inner) => unit_of(inner, ty),
        ExprKind::WithUnit(quantity) => Some(quantity.written.unit.clone()).filter(|unit| {
            ty.measure().is_some_and(|measure| {
                Measure::of_unit(unit).counts_cycles() == measure.counts_cycles()
            })
        }),
        _ => None,
    }
}

/// For a plain decimal, the worth of its last digit, and its unit.
fn last_digit(expr: &Expr) -> Option<(f64, Unit)> {
    match &expr.bare().kind {
        ExprKind::Number { decimals, .. } => {
            Some((0.1f64.powi((*decimals)?.into()), Unit::default()))
        }
        ExprKind::Negate(inner) => last_digit(inner),
        ExprKind::WithUnit(quantity) => Some((
            last_digit(&quantity.value)?.0,
            quantity.written.unit.clone(),
        )),
        _ => None,
    }
}
