//! Calls of functions and of section shapes.

mod sections;

use super::arithmetic::{raise, unsupported_power};
use super::{Checker, Measure, TermKind, Type, Typed};
use crate::catalog::{Function, Part};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::source::Span;
use crate::syntax::{Argument, Expr, ExprKind};
use crate::units::Kind;
use std::f64::consts::TAU;
use strum::IntoEnumIterator;

impl<'a> Checker<'a> {
    /// Checks anything followed by parentheses: `sqrt(x)`, `solid(d = 40 mm)` or `AB.stress_at(r)`.
    pub(super) fn call(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Argument],
        span: Span,
    ) -> Typed {
        if let ExprKind::Member(member) = &callee.kind {
            return self.member(&member.owner, &member.name, Some(arguments), span);
        }

        if let ExprKind::Name(name) = &callee.kind {
            if let Some(error) = self.misspelt_section(name, callee.span, arguments, span) {
                return self.fail(error);
            }
            if let Some(shape) = Part::shapes().find(|shape| shape.name() == name.as_str()) {
                return self.call_shape(shape, arguments, span);
            }
            if let Ok(function) = name.parse() {
                return self.call_function(function, arguments, span);
            }
            if self.names.get(name).is_none() {
                return self.fail(unknown_function(name, callee.span));
            }
        }

        // What is left is a value before a bracket, as in `2(a + b)`.
        let before = self.quote(callee.span);
        let message = format!("there is no operator between `{before}` and the bracket");
        let error = Diagnostic::new(Code::Syntax, span, message)
            .help("to multiply, write `*` between them")
            .fix(callee.span.after(), "*");
        self.fail(error)
    }

    /// Checks a section such as `hollow(d = 40 mm, t = 5 mm)`, whose arguments are its properties.
    fn call_shape(&mut self, shape: Part, arguments: &'a [Argument], span: Span) -> Typed {
        if let Some(unnamed) = arguments.iter().find(|argument| argument.name.is_none()) {
            let first_key = shape.entry().properties[0].key.word();
            let message = "a section's arguments are always named";
            let help = format!("write it like `{}({first_key} = ...)`", shape.name());
            let error = Diagnostic::new(Code::Syntax, unnamed.value.span, message)
                .here("which size is this?")
                .help(help);
            return self.fail(error);
        }

        let named = arguments
            .iter()
            .filter_map(|argument| Some((argument.name.as_ref()?, &argument.value)));
        let is_broken = false;
        let properties = self.properties(shape, span, named, is_broken);

        let kind = TermKind::Shape(Box::new(properties));
        Typed::new(span, kind, Type::Section(shape, None))
    }

    fn call_function(
        &mut self,
        function: Function,
        arguments: &'a [Argument],
        span: Span,
    ) -> Typed {
        if let Some(error) = wrong_arguments(function, arguments, span) {
            return self.fail(error);
        }

        let mut values: Vec<_> = arguments
            .iter()
            .map(|argument| self.expression(&argument.value))
            .collect();
        if let Some(unsuitable) = values.iter().find(|value| !accepts(function, &value.ty)) {
            self.not_a_quantity(&unsuitable.ty, unsuitable.term.span);
            return Typed::broken(span);
        }

        let Some(ty) = self.return_type(function, &mut values, span) else {
            return Typed::broken(span);
        };
        let terms = values.into_iter().map(|value| value.term).collect();
        Typed::new(span, TermKind::Call(function, terms), ty)
    }

    /// The type that a function gives for these arguments. If there is none, it reports why.
    fn return_type(
        &mut self,
        function: Function,
        values: &mut [Typed],
        span: Span,
    ) -> Option<Type> {
        let first = &values[0];
        let given = first.ty.measure().unwrap_or_default();
        let given_span = first.term.span;

        match function {
            Function::Min | Function::Max | Function::Sum => self.aggregate_type(values),
            Function::Abs => Some(first.ty.with_measure(Measure {
                constant: given.constant.map(f64::abs),
                ..given
            })),
            Function::Sqrt => self.root_type(given, 0.5, span),
            Function::Cbrt => self.root_type(given, 1.0 / 3.0, span),
            Function::Sin | Function::Cos | Function::Tan => {
                self.argument_fits(function, given, given_span, trigonometric_input(given))?;
                self.warn_of_turns_as_angle(given, given_span);
                Some(Type::Quantity(Measure::default()))
            }
            Function::Asin | Function::Acos | Function::Atan => {
                self.argument_fits(function, given, given_span, Kind::Number)?;
                Some(Type::of(Kind::Angle))
            }
            Function::Ln | Function::Exp => {
                self.argument_fits(function, given, given_span, Kind::Number)?;
                Some(Type::Quantity(Measure::default()))
            }
            Function::Floor | Function::Ceil | Function::Round => {
                self.rounded_type(function, given, given_span)
            }
        }
    }

    /// The type of `min`, `max` or `sum`, which take all the numbers in their arguments together.
    fn aggregate_type(&mut self, values: &mut [Typed]) -> Option<Type> {
        for value in values.iter_mut() {
            value.ty = value.ty.measure().map_or(Type::Broken, Type::Quantity);
        }

        self.refuse_bare_angles(values);
        self.unify(values, "set {} beside {}")
    }

    fn root_type(&mut self, given: Measure, power: f64, span: Span) -> Option<Type> {
        let Some(root) = raise(given, power) else {
            self.report(unsupported_power(span));
            return None;
        };
        self.warn_of_root(given, root, span);
        Some(Type::Quantity(root))
    }

    /// The type of `floor`, `ceil` or `round`. What is surely an angle is refused, as it would be
    /// rounded to whole radians.
    fn rounded_type(&mut self, function: Function, given: Measure, span: Span) -> Option<Type> {
        self.argument_fits(function, given, span, Kind::Number)?;

        if given.angle != 0 && !given.may_be_number {
            let word = function.word();
            let message = format!("`{word}` needs a pure number, but this is an angle");
            let error = Diagnostic::new(Code::AngleUnit, span, message)
                .help("divide it by the step to round to, such as `1 deg`");
            self.report(error);
            return None;
        }
        Some(Type::Quantity(Measure::default()))
    }

    /// Reports an argument that is not of the kind wanted, and then gives `None`.
    fn argument_fits(
        &mut self,
        function: Function,
        given: Measure,
        span: Span,
        wanted: Kind,
    ) -> Option<()> {
        let what = format!("`{}`", function.word());
        if let Some(error) = self.misfit(given, span, Measure::of(wanted), &what) {
            self.report(error);
            return None;
        }
        Some(())
    }
}

/// Whether a function takes any number of values, and gives one.
fn is_aggregate(function: Function) -> bool {
    matches!(function, Function::Min | Function::Max | Function::Sum)
}

/// Every function takes a single quantity. A few also take a list or a point of one dimension.
fn accepts(function: Function, ty: &Type) -> bool {
    let takes_collection = is_aggregate(function) || function == Function::Abs;
    ty.is_quantity() || (takes_collection && ty.measure().is_some())
}

/// The kind that the argument of `sin`, `cos` or `tan` is held to.
///
/// `sin(0.5)` is in radians, as in mathematics, so it may be a plain number. `sin(30)` is more than
/// a turn and surely means degrees, so it is held to be an angle, which needs a unit.
fn trigonometric_input(given: Measure) -> Kind {
    let exceeds_a_turn = given.constant.is_some_and(|value| value.abs() > TAU);
    if given.is_bare() && !exceeds_a_turn {
        Kind::Number
    } else {
        Kind::Angle
    }
}

/// The error for a function's arguments if one is named, or if there are too few or too many.
fn wrong_arguments(function: Function, arguments: &[Argument], span: Span) -> Option<Diagnostic> {
    let word = function.word();
    if let Some(name) = arguments.iter().find_map(|argument| argument.name.as_ref()) {
        let message = format!("`{word}` takes no named arguments");
        let error = Diagnostic::new(Code::UnknownProperty, name.span, message);
        return Some(error.help("give the value alone"));
    }

    let count = arguments.len();
    if count == 1 || (count > 1 && is_aggregate(function)) {
        return None;
    }

    let wanted = if is_aggregate(function) {
        "a list, or several values"
    } else {
        "one value"
    };
    let message = format!("`{word}` takes {wanted}, but is given {count}");
    Some(Diagnostic::new(Code::WrongSort, span, message))
}

fn unknown_function(name: &str, span: Span) -> Diagnostic {
    let known = Function::iter()
        .map(Function::word)
        .chain(Part::shapes().map(Part::name));
    let guess = match name {
        "log" => Some("ln"),
        _ => closest(name, known),
    };

    let message = format!("there is no function or section named `{name}`");
    let functions = either(Function::iter().map(Function::word));
    let sections = either(Part::shapes().map(Part::name));
    Diagnostic::new(Code::UnknownName, span, message)
        .help(format!(
            "a function is {functions}; a section is {sections}"
        ))
        .suggest(span, guess)
}
