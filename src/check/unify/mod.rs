//! Makes values agree in type, with each other or with what a place needs.
//!
//! Dimensions must match, except that a written `0` suits any. Where a frequency in Hz meets a
//! speed, one is converted to the other, taking 1 Hz as 1 rev/s.

mod errors;

use super::{Checker, Counts, Measure, Origin, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Expr;
use crate::units::{Dimension, Kind};
use std::f64::consts::TAU;

impl<'a> Checker<'a> {
    /// Warns of a bare `1/s` beside a speed. It is taken to count turns, but might count radians.
    fn warn_if_unstated(&mut self, value: &Typed) {
        let is_unstated = |measure: Measure| {
            measure.dimension == Dimension::RATE && measure.counts == Counts::Unstated
        };
        if value.ty.measure().is_some_and(is_unstated) {
            let message = "beside a speed, this is read as turns per second";
            let warning = Diagnostic::new(Code::TwoPi, value.term.span, message);
            self.report(warning.help("say which is meant, with `rev/s` or `rad/s`"));
        }
    }

    /// The type that several values share. Frequencies among speeds are turned into speeds.
    ///
    /// If they share none, `action` words the error: "compare {} with {}" gives "cannot compare a
    /// length with a force".
    pub(super) fn unify(&mut self, values: &mut [Typed], action: &str) -> Option<Type> {
        if values.iter().any(|value| value.ty.is_broken()) {
            return None;
        }

        let has_speed = values
            .iter()
            .filter_map(|value| value.ty.measure())
            .any(|measure| measure.dimension == Dimension::RATE && !measure.counts_cycles());
        if has_speed {
            for value in values.iter_mut() {
                self.warn_if_unstated(value);
                recount(value, Measure::of(Kind::Speed));
            }
        }

        let (first, rest) = values.split_first()?;
        if matches!(first.ty, Type::Section(..) | Type::Material(_)) {
            self.not_a_quantity(&first.ty, first.term.span);
            return None;
        }

        // An error points back at the value that set the dimension: the first that is not `0`.
        let mut common = first.ty.clone();
        let mut common_span = first.term.span;
        for value in rest {
            let Some(merged) = merge(&common, &value.ty) else {
                self.report(self.disagreement(&common, common_span, value, action));
                return None;
            };
            if common.measure().is_some_and(Measure::is_zero) {
                common_span = value.term.span;
            }
            common = merged;
        }

        self.warn_of_mixed_powers(values);

        if let Type::Quantity(measure) = &mut common {
            measure.constant = None;
        }
        Some(common)
    }

    /// Checks an expression that must be one quantity of a kind. `what` names the place for an
    /// error, as in "an exponent".
    pub(super) fn expecting(&mut self, expr: &'a Expr, kind: Kind, what: &str) -> Typed {
        let Some((term, measure)) = self.quantity(expr) else {
            return Typed::broken(expr.span);
        };

        let ty = Type::Quantity(measure);
        self.conform(Typed { term, ty }, Measure::of(kind), what)
    }

    /// Gives a quantity, point or list the measure that its place needs, or reports why it cannot
    /// have it.
    pub(super) fn conform(&mut self, mut value: Typed, wanted: Measure, what: &str) -> Typed {
        if value.ty.is_broken() {
            return value;
        }

        let span = value.term.span;
        let Some(found) = value.ty.measure() else {
            let message = format!("{what} needs {} in every place", wanted.noun());
            let error = Diagnostic::new(Code::Dimension, span, message)
                .here("these differ in dimension")
                .help("give every number its unit, or put one unit after the bracket");
            return self.fail(error);
        };
        if let Some(error) = self.misfit(found, span, wanted, what) {
            return self.fail(error);
        }

        recount(&mut value, wanted);
        value.ty = value.ty.with_measure(Measure {
            constant: found.constant,
            ..wanted
        });
        value
    }

    /// The error, if any, for a value of one measure in a place that needs another.
    pub(super) fn misfit(
        &self,
        found: Measure,
        span: Span,
        wanted: Measure,
        what: &str,
    ) -> Option<Diagnostic> {
        if found.is_zero() {
            return None;
        }

        if found.dimension != wanted.dimension {
            let noun = found.noun();
            let message = format!("{what} needs {}, but this is {noun}", wanted.noun());
            let error = Diagnostic::new(Code::Dimension, span, message).here(noun);
            return Some(self.with_remedy(error, found, span, wanted));
        }

        // With the right dimension, an angle or a speed must still say what it counts.
        let kind = wanted.named_kind()?;
        if kind == Kind::Angle && found.is_bare() {
            return Some(self.bare_angle(span));
        }
        if kind != Kind::Speed {
            return None;
        }
        match found.counts {
            Counts::Radians | Counts::Cycles => None,
            Counts::Unstated => Some(self.ambiguous_speed(span)),
            Counts::CyclesTimesPi => Some(self.frequency_times_pi(span)),
        }
    }
}

/// Converts a rate between turns per second and radians per second, so that it counts what `wanted`
/// counts. Any other value is left as it is.
pub(super) fn recount(value: &mut Typed, wanted: Measure) {
    let Some(found) = value.ty.measure() else {
        return;
    };
    if found.dimension != Dimension::RATE || found.counts_cycles() == wanted.counts_cycles() {
        return;
    }

    let factor = if wanted.counts_cycles() {
        1.0 / TAU
    } else {
        TAU
    };
    value.term = value.term.clone().scaled(factor);
    value.ty = value.ty.with_measure(wanted);
}

/// The type that covers two others, if they agree in shape and dimension.
fn merge(first: &Type, second: &Type) -> Option<Type> {
    match (first, second) {
        (Type::Quantity(first), Type::Quantity(second)) => {
            merge_measures(*first, *second).map(Type::Quantity)
        }
        (Type::Point(first), Type::Point(second)) => merge_points(first, second).map(Type::Point),
        (Type::List(first, first_size), Type::List(second, second_size)) => {
            let item = merge(first, second)?;
            Some(Type::List(Box::new(item), *first_size.max(second_size)))
        }
        _ => None,
    }
}

/// Merges two points part by part. They may differ in length, because a corner's radius makes one
/// point of an outline longer than the others.
fn merge_points(first: &[Measure], second: &[Measure]) -> Option<Vec<Measure>> {
    let (longer, shorter) = if first.len() >= second.len() {
        (first, second)
    } else {
        (second, first)
    };

    let merged = longer.iter().enumerate().map(|(index, part)| {
        let other = shorter.get(index).unwrap_or(part);
        merge_measures(*part, *other)
    });
    merged.collect()
}

/// The measure that covers two of one dimension. Where only one of them has an angle, a kind or a
/// count other than radians, the result takes it from that one.
fn merge_measures(first: Measure, second: Measure) -> Option<Measure> {
    if first.is_zero() {
        return Some(second.without_constant());
    }
    if second.is_zero() {
        return Some(first.without_constant());
    }
    if first.dimension != second.dimension {
        return None;
    }

    let mut merged = first.without_constant();
    if first.angle == 0 {
        merged.angle = second.angle;
    }
    let is_surely_angle = |measure: Measure| measure.angle != 0 && !measure.may_be_number;
    merged.may_be_number = merged.angle != 0 && !is_surely_angle(first) && !is_surely_angle(second);
    if first.counts == Counts::Radians {
        merged.counts = second.counts;
    }
    if first.origin != second.origin {
        merged.origin = Origin::Computed;
    }

    // Pure numbers keep a kind only if they share it: `1 + 5 %` is not a percentage.
    let keeps_kind =
        first.angle == second.angle && (first.kind == second.kind || !first.dimension.is_none());
    merged.kind = if keeps_kind {
        first.kind.or(second.kind)
    } else {
        None
    };
    Some(merged)
}
