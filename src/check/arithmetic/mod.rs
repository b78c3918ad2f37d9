//! The dimensions of sums, products and powers.

mod factors;
mod frequencies;
mod hand_formulas;
mod turns;

use super::{Checker, Counts, Measure, Origin, Rates, Term, TermKind, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, ExprKind, Operand, Operator};
use crate::units::{Dimension, Kind};
use factors::{Factor, Factors, Side};

/// The power of angle is kept within this, so that repeated powers cannot overflow it.
const MAX_ANGLE_POWER: i32 = 99;

impl<'a> Checker<'a> {
    pub(super) fn negate(&mut self, inner: &'a Expr) -> Typed {
        let Typed { term, ty } = self.expression(inner);
        let Some(mut measure) = ty.measure() else {
            self.not_a_quantity(&ty, inner.span);
            return Typed::broken(inner.span);
        };

        measure.constant = measure.constant.map(|value| -value);
        Typed {
            term: term.scaled(-1.0),
            ty: ty.with_measure(measure),
        }
    }

    /// Checks a chain of `+` and `-`, whose terms must share one type.
    pub(super) fn sum(&mut self, operands: &'a [Operand], span: Span) -> Typed {
        if let Some(error) = self.unknown_word_in_unit(operands) {
            return self.fail(error);
        }

        let mut values: Vec<_> = operands
            .iter()
            .map(|operand| self.expression(&operand.value))
            .collect();
        let constant = constant_sum(operands, &values);

        self.refuse_bare_angles(&values);
        let Some(mut ty) = self.unify(&mut values, "add or subtract {} and {}") else {
            return Typed::broken(span);
        };
        if let Type::Quantity(measure) = &mut ty {
            measure.constant = constant;
        }

        let terms = operands
            .iter()
            .zip(values)
            .map(|(operand, value)| (operand.operator, value.term))
            .collect();
        Typed::new(span, TermKind::Sum(terms), ty)
    }

    /// Reports a number with no unit beside an angle, as in `AB.twist <= 2`. The dimensions agree,
    /// but the number would be read as radians when it may well mean degrees.
    pub(super) fn refuse_bare_angles(&mut self, values: &[Typed]) {
        let has_angle = values
            .iter()
            .filter_map(|value| value.ty.measure())
            .any(|measure| measure.named_kind() == Some(Kind::Angle));
        let is_bare = |value: &&Typed| value.ty.measure().is_some_and(Measure::is_bare);

        if has_angle && let Some(bare) = values.iter().find(is_bare) {
            self.report(self.bare_angle(bare.term.span));
        }
    }

    /// Checks a chain of `*` and `/`. One factor may be a list or a point, which the rest scale.
    pub(super) fn product(&mut self, operands: &'a [Operand], span: Span) -> Typed {
        let mut factors = Factors::default();
        let kind = self.gather_factors(operands, Side::Numerator, &mut factors);
        if factors.is_broken {
            return Typed::broken(span);
        }

        let Some(mut measure) = factors.measure() else {
            return self.fail(unsupported_power(span));
        };
        let warning = factors
            .two_pi_warning(span)
            .or_else(|| factors.hand_constant_warning(measure, span))
            .or_else(|| self.turns_for_radians(&factors, measure, span));
        if let Some(warning) = warning {
            self.report(warning);
            // Whatever uses this value would only repeat the warning.
            measure.rates = Rates::default();
        }

        let ty = match factors.collection {
            Some(collection) => collection.with_measure(measure),
            None => Type::Quantity(measure),
        };
        Typed::new(span, kind, ty)
    }

    /// Checks the operands of a product that lies on one side of the whole fraction, and adds them
    /// to `factors`. The term that it returns keeps the grouping as written.
    fn gather_factors(
        &mut self,
        operands: &'a [Operand],
        group_side: Side,
        factors: &mut Factors,
    ) -> TermKind {
        if let Some(error) = self.unknown_word_in_unit(operands) {
            self.report(error);
            factors.is_broken = true;
            return TermKind::Broken;
        }

        for pair in operands.windows(2) {
            if pair[1].operator == Operator::Times {
                self.warn_lost_superscript(&pair[0].value, &pair[1].value);
            }
        }

        let terms = operands.iter().enumerate().map(|(index, operand)| {
            let term = self.gather_operand(operand, removal(operands, index), group_side, factors);
            (operand.operator, term)
        });
        TermKind::Product(terms.collect())
    }

    /// Adds one operand to `factors`, or all its factors if it is a product in parentheses.
    fn gather_operand(
        &mut self,
        operand: &'a Operand,
        removal: Option<Span>,
        group_side: Side,
        factors: &mut Factors,
    ) -> Term {
        let expr = &operand.value;
        let side = if operand.operator == Operator::Over {
            group_side.opposite()
        } else {
            group_side
        };

        if let ExprKind::Product(inner) = &expr.bare().kind {
            return Term {
                span: expr.span,
                kind: self.gather_factors(inner, side, factors),
            };
        }

        if operand.operator == Operator::Over
            && let Some(error) = self.ambiguous_divisor(expr)
        {
            factors.is_broken = true;
            return self.fail(error).term;
        }

        // Nothing can be divided by a list, and two lists cannot be multiplied.
        let Typed { term, ty } = self.expression(expr);
        let allows_collection = group_side == Side::Numerator
            && side == Side::Numerator
            && factors.collection.is_none();

        let factor = |measure| Factor {
            measure,
            side,
            span: expr.span,
            removal,
        };
        match ty.measure() {
            Some(measure) if ty.is_quantity() => factors.all.push(factor(measure)),
            Some(measure) if allows_collection => {
                factors.all.push(factor(measure));
                factors.collection = Some(ty);
            }
            _ => {
                self.not_a_quantity(&ty, expr.span);
                factors.is_broken = true;
            }
        }
        term
    }

    /// Warns of `12 × 106 psi`, which is what `12 × 10⁶ psi` becomes when it is copied from a page.
    fn warn_lost_superscript(&mut self, before: &Expr, after: &Expr) {
        let (ExprKind::Number { .. }, ExprKind::WithUnit(quantity)) = (&before.kind, &after.kind)
        else {
            return;
        };
        let number = quantity.value.span;
        let Some(power) = self.sources.slice(number).strip_prefix("10") else {
            return;
        };

        // A `×` suggests pasted text, where a `*` was probably typed.
        let operator = Span {
            start: before.span.end,
            end: after.span.start,
        };
        let is_cross = !self.sources.slice(operator).contains('*');

        // Stresses and moduli are often printed with 10³, 10⁶ or 10⁹, while `2 × 105 mm` is ordinary.
        let dimension = quantity.written.unit.dimension();
        let is_likely = match power.parse::<u8>() {
            Ok(3 | 6 | 9) if power.len() == 1 => is_cross || dimension == Some(Dimension::STRESS),
            Ok(2..=12) => {
                is_cross && dimension != Some(Dimension::LENGTH) && !power.starts_with('0')
            }
            _ => false,
        };
        if !is_likely {
            return;
        }

        let message = format!("`10{power}` may be a power of ten that lost its superscript");
        let warning = Diagnostic::new(Code::LostSuperscript, number, message)
            .here(format!("read as the number 10{power}"))
            .suggest(number, Some(&format!("10^{power}")));
        self.report(warning);
    }

    /// Checks `base ^ exponent`. If the base has a dimension, the exponent must be a constant.
    pub(super) fn power(&mut self, base: &'a Expr, exponent: &'a Expr, span: Span) -> Typed {
        if let ExprKind::WithUnit(_) = base.kind {
            return self.fail(syntax::ambiguous_power(span));
        }

        let base = self.quantity(base);
        let exponent = self.expecting(exponent, Kind::Number, "an exponent");
        let (Some((base_term, base_measure)), Some(power)) = (base, exponent.ty.measure()) else {
            return Typed::broken(span);
        };

        let raised = match power.constant {
            Some(power) => raise(base_measure, power),
            None if base_measure.dimension.is_none() => Some(Measure::default()),
            None => {
                let noun = base_measure.noun();
                let message = format!("the power of {noun} must be a fixed number");
                let error = Diagnostic::new(Code::Dimension, exponent.term.span, message)
                    .here("this can change")
                    .help("otherwise the dimension of the result is not known before solving");
                return self.fail(error);
            }
        };
        let Some(measure) = raised else {
            return self.fail(unsupported_power(span));
        };
        self.warn_of_root(base_measure, measure, span);

        let kind = TermKind::Power(Box::new([base_term, exponent.term]));
        Typed::new(span, kind, Type::Quantity(measure))
    }
}

/// The text to delete so as to leave one operand out of a product, unless a division follows it
/// with nothing else before.
fn removal(operands: &[Operand], index: usize) -> Option<Span> {
    let own = operands[index].value.span;
    if let Some(before) = operands[..index].last() {
        return Some(before.value.span.after().to(own));
    }

    let next = operands.get(1)?;
    let with_operator = Span {
        start: own.start,
        end: next.value.span.start,
    };
    (next.operator == Operator::Times).then_some(with_operator)
}

/// The value of a sum, if every term is a constant.
fn constant_sum(operands: &[Operand], values: &[Typed]) -> Option<f64> {
    let signed = operands.iter().zip(values).map(|(operand, value)| {
        let constant = value.ty.measure()?.constant?;
        let is_subtracted = operand.operator == Operator::Minus;
        Some(if is_subtracted { -constant } else { constant })
    });
    signed.sum()
}

/// The measure of a quantity raised to a fixed power, if its dimension can be represented.
pub(super) fn raise(base: Measure, power: f64) -> Option<Measure> {
    let dimension = if base.dimension.is_none() {
        Dimension::NONE
    } else {
        base.dimension.power(power)?
    };

    // Only a written `0` suits every dimension, and not a power of it.
    let origin = if base.is_zero() {
        Origin::Bare
    } else {
        base.origin
    };

    // One over a time does not say what it counts. Any other rate, like √(k/I), counts radians.
    let counts = match (base.dimension, dimension) {
        (Dimension::TIME, Dimension::RATE) => Counts::Unstated,
        (Dimension::RATE, Dimension::RATE) => base.counts,
        _ => Counts::Radians,
    };

    let angle = (f64::from(base.angle) * power) as i32;
    Some(Measure {
        dimension,
        angle: angle.clamp(-MAX_ANGLE_POWER, MAX_ANGLE_POWER),
        may_be_number: base.may_be_number && angle != 0,
        kind: None,
        origin,
        counts,
        constant: base.constant.map(|value| value.powf(power)),
        rates: Rates::of_power(base, power),
    })
}

/// The error for a result whose dimension cannot be represented.
pub(super) fn unsupported_power(span: Span) -> Diagnostic {
    let message = "this gives a unit a power that is too large, or no simple fraction";
    Diagnostic::new(Code::Dimension, span, message)
        .help("write a root exactly, as `^(1/3)` or with `sqrt` and `cbrt`")
}
