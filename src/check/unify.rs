//! Makes dimensions agree, with each other or with what a place needs, and says why they do not.

use super::{Checker, Counts, Measure, Origin, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Expr;
use crate::units::{Dimension, Kind, System};
use std::f64::consts::TAU;

impl<'a> Checker<'a> {
    /// The type that several values share. Frequencies among speeds are turned into speeds.
    /// `action` words the error, as in "add {} to {}".
    pub(super) fn unify(&mut self, values: &mut [Typed], action: &str) -> Option<Type> {
        if values.iter().any(|value| value.ty.is_broken()) {
            return None;
        }
        if values.iter().any(|value| {
            value
                .ty
                .measure()
                .is_some_and(|m| m.dimension == Dimension::RATE && !m.counts_cycles())
        }) {
            values
                .iter_mut()
                .for_each(|value| recount(value, Measure::of(Kind::Speed)));
        }
        let (mut common, mut lead) = (values.first()?.ty.clone(), values[0].term.span);
        if matches!(common, Type::Section(..) | Type::Material(_)) {
            self.not_a_quantity(&common, lead);
            return None;
        }
        for value in &values[1..] {
            let Some(merged) = merge(&common, &value.ty) else {
                let error = self.disagreement(&common, lead, value, action);
                self.report(error);
                return None;
            };
            if common.measure().is_some_and(Measure::is_zero) {
                lead = value.term.span;
            }
            common = merged;
        }
        Some(
            common
                .measure()
                .map_or(common.clone(), |measure| match common {
                    Type::Quantity(_) => Type::Quantity(Measure {
                        constant: None,
                        ..measure
                    }),
                    _ => common.clone(),
                }),
        )
    }

    fn disagreement(&self, common: &Type, lead: Span, value: &Typed, action: &str) -> Diagnostic {
        let span = value.term.span;
        let (mut first, mut second) = (common.noun(), value.ty.noun());
        if let (true, Some(a), Some(b)) = (first == second, common.measure(), value.ty.measure()) {
            (first, second) = (
                format!("{first} holding {}", a.noun()),
                format!("{second} holding {}", b.noun()),
            );
        }
        let message = format!(
            "cannot {}",
            action.replacen("{}", &first, 1).replacen("{}", &second, 1)
        );
        let error = Diagnostic::new(Code::Dimension, span, message)
            .here(second)
            .also(lead, first);
        match (common, &value.ty) {
            (Type::Quantity(a), Type::Quantity(b)) if a.origin == Origin::Bare => {
                self.with_remedy(error, *a, lead, *b)
            }
            (Type::Quantity(a), Type::Quantity(b)) => self.with_remedy(error, *b, span, *a),
            _ => error,
        }
    }

    /// An expression that must be one quantity of a kind. `what` names the place, as in "`length`".
    pub(super) fn expecting(&mut self, expr: &'a Expr, kind: Kind, what: &str) -> Typed {
        match self.quantity(expr) {
            Some((term, measure)) => self.conform(
                Typed {
                    term,
                    ty: Type::Quantity(measure),
                },
                Measure::of(kind),
                what,
            ),
            None => Typed::broken(expr.span),
        }
    }

    /// Gives a quantity, point or list the measure that its place needs, or reports why it cannot have it.
    pub(super) fn conform(&mut self, mut value: Typed, wanted: Measure, what: &str) -> Typed {
        let span = value.term.span;
        let Some(found) = value.ty.measure() else {
            if value.ty.is_broken() {
                return value;
            }
            let error = Diagnostic::new(
                Code::Dimension,
                span,
                format!("{what} needs {} in every place", wanted.noun()),
            );
            return self.fail(
                error
                    .here("these differ in dimension")
                    .help("give every number its unit, or put one unit after the bracket"),
            );
        };
        if let Some(error) = self.misfit(found, span, wanted, what) {
            return self.fail(error);
        }
        recount(&mut value, wanted);
        Typed {
            ty: value.ty.with_measure(Measure {
                constant: found.constant,
                ..wanted
            }),
            ..value
        }
    }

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
            let error = Diagnostic::new(
                Code::Dimension,
                span,
                format!(
                    "{what} needs {}, but this is {}",
                    wanted.noun(),
                    found.noun()
                ),
            );
            return Some(self.with_remedy(error.here(found.noun()), found, span, wanted));
        }
        match (wanted.named_kind(), found.origin, found.counts) {
            (Some(Kind::Angle), Origin::Bare, _) => Some(self.bare_angle(span)),
            (Some(Kind::Speed), _, Counts::Unstated) => Some(self.uncounted(span)),
            (Some(Kind::Speed), _, Counts::CyclesTimesPi) => {
                let in_radians = format!("{} * 1 rad", self.quote(span));
                let help = format!(
                    "give the frequency as it is, since 1 Hz is 1 rev/s; or write `{in_radians}`"
                );
                Some(self.uncounted(span).help(help).fix(span, in_radians))
            }
            _ => None,
        }
    }

    pub(super) fn bare_angle(&self, span: Span) -> Diagnostic {
        let text = self.bracketed(span);
        Diagnostic::new(Code::AngleUnit, span, "this angle has no unit")
            .here("degrees or radians?")
            .help(format!("write `{text} deg` or `{text} rad`"))
            .fix(span, format!("{text} deg"))
            .fix(span, format!("{text} rad"))
    }

    pub(super) fn uncounted(&self, span: Span) -> Diagnostic {
        let text = self.quote(span);
        Diagnostic::new(
            Code::AngleUnit,
            span,
            "this speed does not say whether it counts radians or turns",
        )
        .here("rad/s or rev/s?")
        .help(format!("write `{text} * 1 rad` or `{text} * 1 rev`"))
    }

    /// The text, in parentheses unless a unit can follow it as it is.
    fn bracketed(&self, span: Span) -> String {
        let text = self.quote(span);
        let is_list =
            text.starts_with(['(', '[']) && text.ends_with([')', ']']) && text.contains(',');
        if is_list || text.parse::<f64>().is_ok() {
            text
        } else {
            format!("({text})")
        }
    }

    /// Adds the likeliest way to turn what was found into what is wanted.
    pub(super) fn with_remedy(
        &self,
        error: Diagnostic,
        found: Measure,
        span: Span,
        wanted: Measure,
    ) -> Diagnostic {
        let system = if self.us_lead > 0 {
            System::Us
        } else {
            System::Si
        };
        if found.origin == Origin::Bare {
            let (text, unit) = (self.bracketed(span), wanted.unit(system, 0.0).plain());
            return error.help(format!("add a unit, as in `{text} {unit}`"));
        }
        if wanted.dimension.is_none() {
            return error.help(format!(
                "divide it by {} to leave a pure number",
                found.noun()
            ));
        }
        let Some(missing) = wanted.dimension.over(found.dimension) else {
            return error;
        };
        let text = self.sources.slice(span);
        for (mass, force) in [("kg", "kgf"), ("lbm", "lbf"), ("tonne", "tonnef")] {
            if let Some(at) = text
                .find(mass)
                .filter(|_| missing == Dimension::ACCELERATION)
            {
                let word =
                    Span::new(span.start as usize + at..span.start as usize + at + mass.len());
                return error
                    .help(format!("`{mass}` is a mass; for its weight write `{force}`, or give the force in `N`"))
                    .fix(word, force);
            }
        }
        let inverse = found.dimension.over(wanted.dimension).unwrap_or_default();
        let factor = |dimension| {
            Kind::of(dimension, 0)
                .filter(|kind| kind.angle() == 0 || *kind == Kind::Speed)
                .map(Kind::noun)
        };
        let example = wanted.unit(system, 0.0).plain();
        error.help(match (factor(missing), factor(inverse)) {
            (Some(noun), _) => format!("use a unit such as `{example}`, or multiply by {noun}"),
            (_, Some(noun)) => format!("use a unit such as `{example}`, or divide by {noun}"),
            _ => format!("use a unit such as `{example}`, or check the formula"),
        })
    }
}

/// Turns cycles per second into radians per second, or back, as `wanted` counts.
pub(super) fn recount(value: &mut Typed, wanted: Measure) {
    let differs = |found: &Measure| {
        found.dimension == Dimension::RATE && found.counts_cycles() != wanted.counts_cycles()
    };
    if value.ty.measure().filter(differs).is_some() {
        value.term = value.term.clone().scaled(if wanted.counts_cycles() {
            1.0 / TAU
        } else {
            TAU
        });
        value.ty = value.ty.with_measure(wanted);
    }
}

fn merge(a: &Type, b: &Type) -> Option<Type> {
    Some(match (a, b) {
        (Type::Quantity(a), Type::Quantity(b)) => Type::Quantity(merge_measures(*a, *b)?),
        // A corner's radius makes one point of an outline longer than the others.
        (Type::Point(a), Type::Point(b)) => {
            let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
            let merged = longer
                .iter()
                .enumerate()
                .map(|(i, part)| merge_measures(*part, *shorter.get(i).unwrap_or(part)));
            Type::Point(merged.collect::<Option<_>>()?)
        }
        (Type::List(a, size), Type::List(b, other)) => {
            Type::List(Box::new(merge(a, b)?), *size.max(other))
        }
        _ => return None,
    })
}

fn merge_measures(a: Measure, b: Measure) -> Option<Measure> {
    let merged = match (a.is_zero(), b.is_zero()) {
        (true, _) => b,
        (_, true) => a,
        _ if a.dimension != b.dimension => return None,
        _ => Measure {
            angle: if a.angle == 0 { b.angle } else { a.angle },
            kind: a
                .kind
                .or(b.kind)
                .filter(|_| a.angle == b.angle && (a.kind == b.kind || !a.dimension.is_none())),
            origin: if a.origin == b.origin {
                a.origin
            } else {
                Origin::Computed
            },
            counts: if a.counts == Counts::Radians {
                b.counts
            } else {
                a.counts
            },
            ..a
        },
    };
    Some(Measure {
        constant: None,
        ..merged
    })
}
