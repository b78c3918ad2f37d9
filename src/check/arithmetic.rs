//! Dimensions of sums, products and powers, and the rules for rpm, Hz and 2π.

use super::{Checker, Counts, Measure, Origin, Term, TermKind, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Operand, Operator, WithUnit};
use crate::units::{Dimension, Kind};
use smallvec::SmallVec;

/// One factor of a product, with its parentheses opened.
struct Factor {
    measure: Measure,
    divides: bool,
}

#[derive(Default)]
struct Factors {
    all: SmallVec<[Factor; 4]>,
    /// The one factor that is a list or a point.
    shape: Option<Type>,
    is_broken: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn negate(&mut self, inner: &'a Expr) -> Typed {
        let Typed { term, ty } = self.expression(inner);
        let Some(measure) = ty.measure() else {
            self.not_a_quantity(&ty, inner.span);
            return Typed::broken(inner.span);
        };
        Typed {
            term: term.scaled(-1.0),
            ty: ty.with_measure(Measure {
                constant: measure.constant.map(|value| -value),
                ..measure
            }),
        }
    }

    pub(super) fn sum(&mut self, terms: &'a [Operand], span: Span) -> Typed {
        let mut values: Vec<_> = terms
            .iter()
            .map(|term| self.expression(&term.value))
            .collect();
        let signed = |(value, Operand { operator, .. }): (&Typed, &Operand)| {
            Some(
                value.ty.measure()?.constant?
                    * if *operator == Operator::Minus {
                        -1.0
                    } else {
                        1.0
                    },
            )
        };
        let constant = values.iter().zip(terms).map(signed).sum();
        self.refuse_bare_angles(&values);
        let Some(mut ty) = self.unify(&mut values, "add or subtract {} and {}") else {
            return Typed::broken(span);
        };
        if let Type::Quantity(measure) = &mut ty {
            measure.constant = constant;
        }
        Typed::new(
            span,
            TermKind::Sum(
                terms
                    .iter()
                    .zip(values)
                    .map(|(Operand { operator, .. }, value)| (*operator, value.term))
                    .collect(),
            ),
            ty,
        )
    }

    /// A bare number set beside an angle is as doubtful as one given for an angle.
    pub(super) fn refuse_bare_angles(&mut self, values: &[Typed]) {
        let measures = || {
            values
                .iter()
                .filter_map(|value| Some((value.ty.measure()?, value.term.span)))
        };
        if measures().any(|(measure, _)| measure.named_kind() == Some(Kind::Angle))
            && let Some((_, span)) = measures().find(|(measure, _)| measure.origin == Origin::Bare)
        {
            self.report(self.bare_angle(span));
        }
    }

    pub(super) fn product(&mut self, written: &'a [Operand], span: Span) -> Typed {
        let mut factors = Factors::default();
        let kind = self.gather(written, false, &mut factors);
        if factors.is_broken {
            return Typed::broken(span);
        }
        let Some(measure) = factors.measure() else {
            return self.fail(odd_power(span));
        };
        if let Some(warning) = factors.two_pi_warning(span) {
            self.report(warning);
        }
        Typed::new(
            span,
            kind,
            factors
                .shape
                .map_or(Type::Quantity(measure), |shape| shape.with_measure(measure)),
        )
    }

    fn gather(
        &mut self,
        written: &'a [Operand],
        inverted: bool,
        factors: &mut Factors,
    ) -> TermKind {
        for pair in written.windows(2) {
            if pair[1].operator == Operator::Times {
                self.warn_lost_superscript(&pair[0].value, &pair[1].value);
            }
        }

        let factor = |Operand {
                          operator,
                          value: expr,
                      }: &'a Operand| {
            let divides = inverted != (*operator == Operator::Over);
            if let ExprKind::Product(inner) = &expr.bare().kind {
                return (
                    *operator,
                    Term {
                        span: expr.span,
                        kind: self.gather(inner, divides, factors),
                    },
                );
            }
            let Typed { term, ty } = self.expression(expr);
            let is_single = matches!(ty, Type::Quantity(_));
            match ty.measure().filter(|_| {
                is_single || (!inverted && !divides && factors.shape.replace(ty.clone()).is_none())
            }) {
                Some(measure) => factors.all.push(Factor { measure, divides }),
                None => {
                    self.not_a_quantity(&ty, expr.span);
                    factors.is_broken = true;
                }
            }
            (*operator, term)
        };
        TermKind::Product(written.iter().map(factor).collect())
    }

    /// `12 × 106 psi` is what `12 × 10⁶ psi` becomes when it is copied from a page.
    fn warn_lost_superscript(&mut self, before: &Expr, after: &Expr) {
        let ExprKind::WithUnit(quantity) = &after.kind else {
            return;
        };
        let WithUnit {
            value: number,
            written: unit,
        } = &**quantity;
        let (ExprKind::Number { .. }, Some(power)) = (
            &before.kind,
            self.sources.slice(number.span).strip_prefix("10"),
        ) else {
            return;
        };
        let is_cross = !self
            .sources
            .slice(Span {
                start: before.span.end,
                end: after.span.start,
            })
            .contains('*');
        let is_length = unit.unit.dimension() == Some(Dimension::LENGTH);
        let likely = match power.parse::<u8>() {
            Ok(3 | 6 | 9) if power.len() == 1 => {
                is_cross || unit.unit.dimension() == Some(Dimension::STRESS)
            }
            Ok(2..=12) => is_cross && !is_length && !power.starts_with('0'),
            _ => false,
        };
        if likely {
            let warning = Diagnostic::new(
                Code::LostSuperscript,
                number.span,
                format!("`10{power}` may be a power of ten that lost its superscript"),
            );
            self.report(
                warning
                    .here(format!("read as the number 10{power}"))
                    .suggest(number.span, Some(&format!("10^{power}"))),
            );
        }
    }

    pub(super) fn power(&mut self, base: &'a Expr, exponent: &'a Expr, span: Span) -> Typed {
        let (base, exponent) = (
            self.quantity(base),
            self.expecting(exponent, Kind::Number, "an exponent"),
        );
        let (Some((term, measure)), Some(power)) = (base, exponent.ty.measure()) else {
            return Typed::broken(span);
        };
        let raised =
            match power.constant {
                Some(power) => raise(measure, power),
                None if measure.dimension.is_none() => Some(Measure::default()),
                None => {
                    let error = Diagnostic::new(
                        Code::Dimension,
                        exponent.term.span,
                        format!("the power of {} must be a fixed number", measure.noun()),
                    );
                    return self.fail(error.here("this can change").help(
                        "otherwise the dimension of the result is not known before solving",
                    ));
                }
            };
        match raised {
            Some(measure) => Typed::new(
                span,
                TermKind::Power(Box::new([term, exponent.term])),
                Type::Quantity(measure),
            ),
            None => self.fail(odd_power(span)),
        }
    }
}

pub(super) fn raise(base: Measure, power: f64) -> Option<Measure> {
    let dimension = if base.dimension.is_none() {
        Dimension::NONE
    } else {
        base.dimension.power(power)?
    };
    Some(Measure {
        dimension,
        angle: (f64::from(base.angle) * power).clamp(-99.0, 99.0) as i32,
        origin: if base.is_zero() {
            Origin::Bare
        } else {
            base.origin
        },
        counts: match (base.dimension, dimension) {
            (Dimension::TIME, Dimension::RATE) => Counts::Unstated,
            (Dimension::RATE, Dimension::RATE) => base.counts,
            _ => Counts::Radians,
        },
        constant: base.constant.map(|value| value.powf(power)),
        kind: None,
    })
}

pub(super) fn odd_power(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Dimension,
        span,
        "this gives a unit a power that is too large, or no simple fraction",
    )
    .help("write a root exactly, as `^(1/3)` or with `sqrt` and `cbrt`")
}

impl Factors {
    fn any(&self, test: impl Fn(&Factor) -> bool) -> bool {
        self.all.iter().any(test)
    }

    fn has_pi(&self, divides: bool) -> bool {
        self.any(|factor| factor.measure.origin == Origin::Pi && factor.divides == divides)
    }

    fn dimensioned(&self) -> impl Iterator<Item = &Factor> {
        self.all
            .iter()
            .filter(|factor| !factor.measure.dimension.is_none())
    }

    /// With a stress among the factors, a `pi` belongs to a section, as in τπd³/16.
    fn pi_may_be_a_turn(&self) -> bool {
        !self.any(|factor| factor.measure.dimension == Dimension::STRESS)
    }

    fn measure(&self) -> Option<Measure> {
        let mut product = Measure {
            constant: Some(1.0),
            origin: Origin::Bare,
            ..Measure::default()
        };
        for &Factor { measure, divides } in &self.all {
            product.dimension = if divides {
                product.dimension.over(measure.dimension)
            } else {
                product.dimension.times(measure.dimension)
            }?;
            product.angle = (product.angle
                + if divides {
                    -measure.angle
                } else {
                    measure.angle
                })
            .clamp(-99, 99);
            product.constant = product
                .constant
                .zip(measure.constant)
                .map(|(a, b)| if divides { a / b } else { a * b });
            product.origin = match (product.origin, measure.origin) {
                (Origin::Computed, _) | (_, Origin::Computed) => Origin::Computed,
                (Origin::Pi, _) | (_, Origin::Pi) => Origin::Pi,
                _ => Origin::Bare,
            };
        }
        // T/θ is a stiffness and Tθ is work, but P/n and GJθ/L are plain torques.
        if product.dimension == Dimension::TORQUE
            && self
                .dimensioned()
                .any(|factor| factor.measure.dimension != Dimension::TORQUE)
        {
            product.angle = 0;
        }
        if let (Ok(only), false) = (
            itertools::Itertools::exactly_one(self.dimensioned()),
            self.shape.is_some(),
        ) {
            product.kind = only
                .measure
                .kind
                .filter(|_| !only.divides && only.measure.angle == product.angle);
        }
        if product.dimension == Dimension::RATE {
            product.counts = self.counts(product.angle);
            product.angle = if product.counts == Counts::Radians {
                product.angle
            } else {
                0
            };
        }
        Some(product)
    }

    fn counts(&self, angle: i32) -> Counts {
        let counted =
            |counts| self.any(|factor| factor.measure.counts == counts && !factor.divides);
        let is_timed = self.dimensioned().all(|factor| {
            factor.measure.dimension == Dimension::TIME || factor.measure.counts == Counts::Unstated
        });
        let pi_above = self.has_pi(false) && !self.has_pi(true);
        // ω/2π, P/(2πT) and v/(πd) count turns, as they do on paper.
        let pi_below = self.has_pi(true)
            && !self.has_pi(false)
            && self.pi_may_be_a_turn()
            && self.dimensioned().count() <= 2;
        match () {
            _ if pi_below && !is_timed => Counts::Cycles,
            _ if angle != 0 => Counts::Radians,
            _ if counted(Counts::CyclesTimesPi)
                || (pi_above && (is_timed || counted(Counts::Cycles))) =>
            {
                Counts::CyclesTimesPi
            }
            _ if counted(Counts::Cycles) => Counts::Cycles,
            _ if is_timed => Counts::Unstated,
            _ => Counts::Radians,
        }
    }

    fn two_pi_warning(&self, span: Span) -> Option<Diagnostic> {
        let is_speed = |factor: &&Factor| {
            factor.measure.dimension == Dimension::RATE && factor.measure.angle == 1
        };
        let net = |counted: &dyn Fn(&&Factor) -> bool| {
            self.all
                .iter()
                .filter(counted)
                .map(|factor| if factor.divides { -1 } else { 1 })
                .sum::<i32>()
        };
        let speeds = net(&is_speed);
        let doubled = |divides: bool| {
            self.any(|factor| {
                factor.divides == divides
                    && factor
                        .measure
                        .constant
                        .is_some_and(|c| c == 2.0 || c == std::f64::consts::TAU)
            })
        };
        if speeds != 0
            && self.has_pi(speeds < 0)
            && self.pi_may_be_a_turn()
            && (doubled(speeds < 0) || self.dimensioned().count() <= 2)
        {
            let warning = Diagnostic::new(Code::TwoPi, span, "2π is counted twice here")
                .here("a speed in rpm, rev/s or rad/s already counts radians");
            return Some(warning.help("leave out the `2*pi`, and any 60: `P / n` is the torque"));
        }
        let cycles = net(&|factor| factor.measure.counts == Counts::Cycles);
        let partner = if cycles < 0 {
            Dimension::POWER
        } else {
            Dimension::TORQUE
        };
        let has_angle =
            self.any(|factor| factor.measure.dimension.is_none() && factor.measure.angle != 0);
        let is_work = |factor: &Factor| {
            factor.measure.dimension == partner && factor.measure.kind != Some(Kind::Energy)
        };
        (cycles != 0
            && self.any(is_work)
            && !has_angle
            && !self.has_pi(false)
            && !self.has_pi(true))
        .then(|| {
            let warning = Diagnostic::new(Code::TwoPi, span, "a factor of 2π seems to be missing")
                .here("a frequency in Hz counts turns, not radians");
            warning.help("the torque is `P / (2*pi*f)`, and the power is `2*pi*f*T`")
        })
    }
}
