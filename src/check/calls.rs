//! Calls of functions and of section shapes.

use super::arithmetic::{odd_power, raise};
use super::{Checker, Measure, Origin, TermKind, Type, Typed};
use crate::catalog::{Function, Part};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;
use crate::syntax::{Argument, Expr, ExprKind};
use crate::units::Kind;
use strum::IntoEnumIterator;

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Argument],
        span: Span,
    ) -> Typed {
        let name = match &callee.kind {
            ExprKind::Member(member) => {
                return self.member(&member.owner, &member.name, Some(arguments), span);
            }
            ExprKind::Name(name) => Some(name.as_str()),
            _ => None,
        };
        if let Some(shape) = Part::shapes().find(|shape| Some(shape.name()) == name) {
            return self.shape(shape, arguments, span);
        }
        if let Some(function) = name.and_then(|name| name.parse().ok()) {
            return self.function(function, arguments, span);
        }
        let error = match name.filter(|name| self.names.get(name).is_none()) {
            Some(name) => {
                let known = Function::iter()
                    .map(Function::word)
                    .chain(Part::shapes().map(Part::name));
                let guess = match name {
                    "circle" | "round" | "circular" | "rod" | "bar" => Some("solid"),
                    "tube" | "pipe" | "annulus" => Some("hollow"),
                    "log" => Some("ln"),
                    _ => closest(name, known),
                };
                Diagnostic::new(
                    Code::UnknownName,
                    callee.span,
                    format!("there is no function or section named `{name}`"),
                )
                .suggest(callee.span, guess)
            }
            None => {
                let error = Diagnostic::new(
                    Code::Syntax,
                    span,
                    format!(
                        "there is no operator between `{}` and the bracket",
                        self.quote(callee.span)
                    ),
                );
                error
                    .help("to multiply, write `*` between them")
                    .fix(callee.span.after(), "*")
            }
        };
        self.fail(error)
    }

    fn shape(&mut self, shape: Part, arguments: &'a [Argument], span: Span) -> Typed {
        if let Some(unnamed) = arguments.iter().find(|argument| argument.name.is_none()) {
            let example = format!(
                "{}({} = ...)",
                shape.name(),
                shape.entry().properties[0].key.word()
            );
            let error = Diagnostic::new(
                Code::Syntax,
                unnamed.value.span,
                "a section's arguments are always named",
            );
            return self.fail(
                error
                    .here("which size is this?")
                    .help(format!("write it like `{example}`")),
            );
        }
        let named = arguments
            .iter()
            .filter_map(|argument| Some((argument.name.as_ref()?, &argument.value)));
        let properties = self.properties(shape, span, named, false);
        Typed::new(
            span,
            TermKind::Shape(Box::new(properties)),
            Type::Section(shape, None),
        )
    }

    fn function(&mut self, function: Function, arguments: &'a [Argument], span: Span) -> Typed {
        let what = format!("`{}`", function.word());
        if let Some(name) = arguments.iter().find_map(|argument| argument.name.as_ref()) {
            return self.fail(
                Diagnostic::new(
                    Code::UnknownProperty,
                    name.span,
                    format!("{what} takes no named arguments"),
                )
                .help("give the value alone"),
            );
        }
        let takes_many = matches!(function, Function::Min | Function::Max | Function::Sum);
        if arguments.is_empty() || (arguments.len() > 1 && !takes_many) {
            let wanted = if takes_many {
                "a list, or several values"
            } else {
                "one value"
            };
            return self.fail(Diagnostic::new(
                Code::WrongSort,
                span,
                format!("{what} takes {wanted}, but is given {}", arguments.len()),
            ));
        }
        let mut values: Vec<_> = arguments
            .iter()
            .map(|argument| self.expression(&argument.value))
            .collect();
        if let Some(odd) = values.iter().find(|value| {
            value.ty.measure().is_none()
                || !(takes_many
                    || function == Function::Abs
                    || matches!(value.ty, Type::Quantity(_)))
        }) {
            self.not_a_quantity(&odd.ty, odd.term.span);
            return Typed::broken(span);
        }
        let given = values[0].ty.measure().unwrap_or_default();
        let ty = match function {
            Function::Min | Function::Max | Function::Sum => {
                values.iter_mut().for_each(|value| {
                    value.ty = value.ty.measure().map_or(Type::Broken, Type::Quantity)
                });
                self.refuse_bare_angles(&values);
                self.unify(&mut values, "set {} beside {}")
            }
            Function::Abs => Some(values[0].ty.with_measure(Measure {
                constant: given.constant.map(f64::abs),
                ..given
            })),
            Function::Sqrt | Function::Cbrt => {
                let root = raise(
                    given,
                    if function == Function::Sqrt {
                        0.5
                    } else {
                        1.0 / 3.0
                    },
                );
                Some(root.map_or_else(|| self.fail(odd_power(span)).ty, Type::Quantity))
            }
            _ => self
                .of_pure_number(function, given, values[0].term.span, &what)
                .map(Type::Quantity),
        };
        match ty {
            None | Some(Type::Broken) => Typed::broken(span),
            Some(ty) => Typed::new(
                span,
                TermKind::Call(
                    function,
                    values.into_iter().map(|value| value.term).collect(),
                ),
                ty,
            ),
        }
    }

    fn of_pure_number(
        &mut self,
        function: Function,
        given: Measure,
        span: Span,
        what: &str,
    ) -> Option<Measure> {
        let takes_angle = matches!(function, Function::Sin | Function::Cos | Function::Tan);
        // `sin(0.5)` is in radians, as in mathematics, but `sin(30)` surely is not.
        let looks_like_degrees = given.origin == Origin::Bare
            && given
                .constant
                .is_some_and(|value| value.abs() > std::f64::consts::TAU);
        let wanted = if takes_angle && (looks_like_degrees || given.origin != Origin::Bare) {
            Kind::Angle
        } else {
            Kind::Number
        };
        let rounds = matches!(function, Function::Floor | Function::Ceil);
        let error = self
            .misfit(given, span, Measure::of(wanted), what)
            .or_else(|| {
                let error = || {
                    Diagnostic::new(
                        Code::AngleUnit,
                        span,
                        format!("{what} needs a pure number, but this is an angle"),
                    )
                };
                (rounds && given.angle != 0)
                    .then(|| error().help("divide it by the step to round to, such as `1 deg`"))
            });
        if let Some(error) = error {
            self.report(error);
            return None;
        }
        Some(
            if matches!(function, Function::Asin | Function::Acos | Function::Atan) {
                Measure::of(Kind::Angle)
            } else {
                Measure::default()
            },
        )
    }
}
