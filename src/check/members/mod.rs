//! What follows a dot: a part's results, and its properties as given.

mod owners;

pub(super) use owners::Owner;

use super::definitions::Draft;
use super::names::Symbol;
use super::properties::not_modelled;
use super::{Checker, Measure, ResultTerm, Term, TermKind, Type, Typed};
use crate::catalog::{Answer, Form, Part, Takes};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::source::Span;
use crate::syntax::{Argument, Expr, Item, Name};
use crate::units::Kind;

/// A result's list has no length until it is solved. It counts as this long towards the limit on
/// the size of a value.
const ASSUMED_LIST_SIZE: usize = 1000;

impl<'a> Checker<'a> {
    /// Checks `before.name`, or `before.name(arguments)`.
    pub(super) fn member(
        &mut self,
        before: &'a Expr,
        name: &Name,
        arguments: Option<&'a [Argument]>,
        span: Span,
    ) -> Typed {
        if let Some(owner) = self.owner(before) {
            return self.member_of_part(&owner, name, arguments, span);
        }

        // Only the results of a part take arguments.
        if arguments.is_some() && !self.expression(before).ty.is_broken() {
            let value = self.quote(before.span);
            let message = format!("`{value}` has no result `{}(...)`", name.text);
            return self.fail(Diagnostic::new(Code::UnknownProperty, name.span, message));
        }

        // A material may use its own properties, so these are looked up before the material is.
        if let Some(word) = before.as_name()
            && let Some((Symbol::Material(node), _)) = self.names.get(word)
            && let Draft::Material(item) = self.draft(node)
            && let Some(given) = self.as_given(Part::Material, [Some(item), None], name, span)
        {
            return given;
        }

        if let Some(word) = before.as_name()
            && self.names.get(word).is_none()
        {
            return match self.unknown(word, before.span, "part", |_| true) {
                Some(error) => self.fail(error),
                None => Typed::broken(span),
            };
        }

        self.member_of_value(before, name, span)
    }

    /// Checks a member of a section or a material, such as `solid(d = 50 mm).J` or `steel.G`.
    fn member_of_value(&mut self, before: &'a Expr, name: &Name, span: Span) -> Typed {
        let Typed { term, ty } = self.expression(before);
        match ty {
            Type::Broken => Typed::broken(span),
            Type::Section(shape, _) => {
                let Some(answer) = Part::Section.result(&name.text) else {
                    return self.property_of_value(term, &[Part::Section, shape], name, span);
                };
                let kind = TermKind::OfSection(Box::new(term), answer);
                Typed::new(span, kind, Type::of(answer.kind))
            }
            Type::Material(_) => self.property_of_value(term, &[Part::Material], name, span),
            Type::Quantity(_) | Type::Point(_) | Type::List(..) => {
                let value = self.quote(before.span);
                let message = format!("`{value}` is {}, which has no `{}`", ty.noun(), name.text);
                self.fail(Diagnostic::new(Code::UnknownProperty, name.span, message))
            }
        }
    }

    /// Reads a quantity from a section or a material. `parts` are the catalog entries to look in.
    fn property_of_value(&mut self, value: Term, parts: &[Part], name: &Name, span: Span) -> Typed {
        if let Some(property) = parts.iter().find_map(|part| part.property(&name.text))
            && let Takes::Quantity(kind, _) = property.takes
        {
            let given = TermKind::Given(Box::new(value), property.key);
            return Typed::new(span, given, Type::of(kind));
        }
        self.fail(no_such_member(parts, name))
    }

    /// The value written for a property in the first of the blocks that gives it. It does not
    /// depend on the solution, so it may feed another input.
    pub(super) fn as_given(
        &mut self,
        part: Part,
        blocks: [Option<&'a Item>; 2],
        name: &Name,
        span: Span,
    ) -> Option<Typed> {
        let property = part.property(&name.text)?;
        match property.takes {
            Takes::Quantity(..)
            | Takes::Pair(..)
            | Takes::Lists(..)
            | Takes::Section
            | Takes::Material => {}
            // These are not values that an expression can use.
            Takes::Spring | Takes::Cells | Takes::Word(_) => return None,
        }

        let value = blocks
            .into_iter()
            .flatten()
            .find_map(|block| block.property(&name.text))?;
        let node = self.property_node(property, value);
        Some(self.use_node(node, span))
    }

    /// Checks a member of a part. A property that is given comes before a result of the same name.
    fn member_of_part(
        &mut self,
        owner: &Owner<'a>,
        name: &Name,
        arguments: Option<&'a [Argument]>,
        span: Span,
    ) -> Typed {
        if let Some(given) = self.as_given(owner.part, owner.blocks, name, span)
            && arguments.is_none()
        {
            return given;
        }

        let Some(answer) = owner.part.result(&name.text) else {
            let error = self.not_a_result(owner, name, span);
            return self.fail(error);
        };
        let argument = match self.result_argument(answer, arguments) {
            Ok(argument) => argument,
            Err(message) => {
                self.report(Diagnostic::new(Code::WrongSort, span, message));
                return Typed::broken(span);
            }
        };

        let Some(subject) = owner.subject else {
            return Typed::broken(span);
        };
        if !self.depend_on(subject.node, span) {
            return Typed::broken(span);
        }

        let result = Box::new(ResultTerm {
            subject,
            answer,
            argument,
        });
        Typed::new(span, TermKind::Result(result), result_type(answer))
    }

    /// The error for a member that is neither a result nor a property that was given.
    fn not_a_result(&mut self, owner: &Owner<'a>, name: &Name, span: Span) -> Diagnostic {
        if let Some(piece) = self.piece(owner, name)
            && piece.subject.is_some()
        {
            let text = self.quote(span);
            let example = piece.part.entry().results[0].output.word();
            let message = format!("a value is needed, but `{text}` is a part");
            let help = format!("ask for one of its results, such as `{text}.{example}`");
            return Diagnostic::new(Code::WrongSort, span, message).help(help);
        }

        if owner.part.property(&name.text).is_none() {
            return no_such_member(&[owner.part], name);
        }

        let message = format!("this {} is given no `{}`", owner.part.name(), name.text);
        let error = Diagnostic::new(Code::Undetermined, span, message);
        match owner.own_block() {
            Some(block) => error.also(block.span, "declared here"),
            None => error,
        }
    }

    /// Checks the length that a result such as `stress_at(radius)` takes. Other results take
    /// nothing. If the brackets are wrong, it gives the message to report.
    fn result_argument(
        &mut self,
        answer: &Answer,
        arguments: Option<&'a [Argument]>,
    ) -> Result<Option<Term>, String> {
        let word = answer.output.word();
        let Form::At(parameter) = answer.form else {
            return match arguments {
                None => Ok(None),
                Some(_) => Err(format!("`{word}` takes no brackets")),
            };
        };

        if let Some([Argument { name, value, .. }]) = arguments
            && name.as_ref().is_none_or(|name| name.text == parameter)
        {
            let length = self.expecting(value, Kind::Length, &format!("`{word}`"));
            return Ok(Some(length.term));
        }
        Err(format!("`{word}` takes one length: `{word}({parameter})`"))
    }
}

fn result_type(answer: &Answer) -> Type {
    match answer.form {
        Form::List => Type::List(Box::new(Type::of(answer.kind)), ASSUMED_LIST_SIZE),
        Form::Point => Type::Point(vec![Measure::of(answer.kind); 2]),
        Form::Single | Form::At(_) => Type::of(answer.kind),
    }
}

/// The error for a name that none of these catalog entries has. The first entry names the owner.
fn no_such_member(parts: &[Part], name: &Name) -> Diagnostic {
    let owner = parts[0];
    if let Some(error) = not_modelled(owner, name) {
        return error;
    }

    let results = parts
        .iter()
        .flat_map(|part| part.entry().results)
        .map(|answer| answer.output.word());
    let properties = parts
        .iter()
        .flat_map(|part| part.entry().properties)
        .map(|property| property.key.word());

    let offered: Vec<_> = if owner == Part::Material {
        properties.clone().collect()
    } else {
        results.clone().collect()
    };
    let meant = parts.iter().find_map(|part| {
        let result = part.result_meant_by(&name.text);
        result.or_else(|| part.properties_meant_by(&name.text).next())
    });
    let guess = meant.or_else(|| closest(&name.text, results.chain(properties)));

    let message = format!("this {} has no `{}`", owner.name(), name.text);
    let error = Diagnostic::new(Code::UnknownProperty, name.span, message);
    if let Some(note) = owner.note_on(&name.text) {
        return error.help(note);
    }
    error
        .help(format!("ask for {}", either(offered)))
        .suggest(name.span, guess)
}
