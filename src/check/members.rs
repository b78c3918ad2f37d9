//! What follows a dot: a part's results, and its properties as given.

use super::definitions::Draft;
use super::fittings::Fitting;
use super::names::Symbol;
use super::{Checker, Measure, Member, Subject, Term, TermKind, Type, Typed};
use crate::catalog::{Answer, Form, Key, Part, Property, Takes};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::source::Span;
use crate::syntax::{Argument, Expr, ExprKind, Item, Name};
use crate::units::Kind;

/// What stands before the dot, when it is a part and not a value.
pub(super) struct Owner<'a> {
    pub part: Part,
    /// Absent when the part is broken.
    pub subject: Option<Subject>,
    /// Where its properties are written: its own block, then the one that holds its defaults.
    pub blocks: [Option<&'a Item>; 2],
}

impl<'a> Checker<'a> {
    pub(super) fn part_of(&self, symbol: Symbol) -> Option<Part> {
        self.owner_named(symbol).map(|owner| owner.part)
    }

    fn owner_named(&self, symbol: Symbol) -> Option<Owner<'a>> {
        match symbol {
            Symbol::Value(_) | Symbol::Material(_) => None,
            Symbol::Shaft(_) | Symbol::Station(..) | Symbol::Segment(..) | Symbol::Link(_) => {
                self.shafts.owner(symbol)
            }
            Symbol::Spring(index) => Some(self.springs.owner(index)),
            Symbol::Fitting(index) => {
                let Fitting { node, item, .. } = self.fittings[index];
                Some(Owner {
                    part: item.part()?,
                    subject: Some(Subject {
                        node,
                        member: Member::Whole,
                    }),
                    blocks: [Some(item), None],
                })
            }
        }
    }

    fn owner(&mut self, expr: &'a Expr) -> Option<Owner<'a>> {
        match &expr.bare().kind {
            ExprKind::Name(name) => self.owner_named(self.names.get(name)?.0),
            ExprKind::Member(member) => {
                let owner = self.owner_named(self.names.get(member.owner.as_name()?)?.0)?;
                self.piece(&owner, &member.name)
            }
            ExprKind::Index(index) => self.numbered_wall(&index.list, &index.position),
            _ => None,
        }
    }

    /// A coupling's circle of bolts, or a wall or cell of a segment's section.
    fn piece(&mut self, owner: &Owner<'a>, name: &Name) -> Option<Owner<'a>> {
        let within = |member| owner.subject.map(|subject| Subject { member, ..subject });
        if owner.part == Part::Coupling {
            let (index, (_, item)) = owner.blocks[0]?
                .circles()
                .enumerate()
                .find(|(_, (own, _))| own.text == name.text)?;
            return Some(Owner {
                part: Part::Bolts,
                subject: within(Member::Fasteners(index)),
                blocks: [Some(item), None],
            });
        }
        let Member::Segment(segment) = owner.subject?.member else {
            return None;
        };
        let section = self.section_of(owner)?;
        if section.is_broken() {
            let is_own = owner.part.result(&name.text).is_some()
                || owner.part.property(&name.text).is_some();
            return (!is_own).then_some(Owner {
                part: Part::Wall,
                subject: None,
                blocks: [None; 2],
            });
        }
        let super::Piece { part, index, .. } = self
            .program
            .pieces(&section)
            .into_iter()
            .find(|piece| piece.name == name.text)?;
        let block = match section {
            Type::Section(_, Some(node)) if let Draft::Drawn(item) = self.draft(node) => item
                .children()
                .iter()
                .find(|child| child.name().is_some_and(|own| own.text == name.text)),
            _ => None,
        };
        Some(Owner {
            part,
            subject: within(if part == Part::Wall {
                Member::Wall(segment, index)
            } else {
                Member::Cell(segment, index)
            }),
            blocks: [block, None],
        })
    }

    fn section_of(&mut self, segment: &Owner<'a>) -> Option<Type> {
        let span = segment.blocks[0]?.span;
        let section = self.as_given(
            segment.part,
            segment.blocks,
            &Name {
                text: Key::Section.word().into(),
                span,
            },
            span,
        );
        Some(section.map_or(Type::Broken, |section| section.ty))
    }

    /// `AB.walls[2]`.
    fn numbered_wall(&mut self, walls: &'a Expr, place: &'a Expr) -> Option<Owner<'a>> {
        let ExprKind::Member(member) = &walls.kind else {
            return None;
        };
        let subject = self
            .owner(&member.owner)
            .filter(|_| member.name.text == "walls")?
            .subject?;
        let Member::Segment(segment) = subject.member else {
            return None;
        };
        let measure = self
            .expecting(place, Kind::Number, "a wall's number")
            .ty
            .measure();
        let number = measure
            .and_then(|measure| measure.constant)
            .filter(|number| number.fract() == 0.0 && *number >= 1.0);
        if measure.is_some() && number.is_none() {
            self.report(Diagnostic::new(
                Code::WrongSort,
                place.span,
                "a wall's number must be a fixed whole number, counted from 1",
            ));
        }
        Some(Owner {
            part: Part::Wall,
            subject: number.map(|number| Subject {
                member: Member::Wall(segment, number as usize - 1),
                ..subject
            }),
            blocks: [None; 2],
        })
    }

    pub(super) fn member(
        &mut self,
        before: &'a Expr,
        name: &Name,
        arguments: Option<&'a [Argument]>,
        span: Span,
    ) -> Typed {
        if let Some(owner) = self.owner(before) {
            return self.of_part(&owner, name, arguments, span);
        }
        if arguments.is_some() && !self.expression(before).ty.is_broken() {
            return self.fail(Diagnostic::new(
                Code::UnknownProperty,
                name.span,
                format!(
                    "`{}` has no result `{}(...)`",
                    self.quote(before.span),
                    name.text
                ),
            ));
        }
        // A material may use its own properties, so these are looked up before the material is.
        if let Some((Symbol::Material(node), _)) =
            before.as_name().and_then(|name| self.names.get(name))
            && let Draft::Material(item) = self.draft(node)
            && let Some(given) = self.as_given(Part::Material, [Some(item), None], name, span)
        {
            return given;
        }
        if let Some(unknown) = before
            .as_name()
            .filter(|name| self.names.get(name).is_none())
        {
            return self
                .unknown(unknown, before.span, "part", |_| true)
                .map_or(Typed::broken(span), |error| self.fail(error));
        }
        let Typed { term, ty } = self.expression(before);
        match ty {
            Type::Broken => Typed::broken(span),
            Type::Section(shape, _) => match Part::Section.result(&name.text) {
                Some(answer) => Typed::new(
                    span,
                    TermKind::OfSection(Box::new(term), answer),
                    Type::of(answer.kind),
                ),
                None => self.of_value(term, &[Part::Section, shape], name, span),
            },
            Type::Material(_) => self.of_value(term, &[Part::Material], name, span),
            other => {
                let message = format!(
                    "`{}` is {}, which has no `{}`",
                    self.quote(before.span),
                    other.noun(),
                    name.text
                );
                self.fail(Diagnostic::new(Code::UnknownProperty, name.span, message))
            }
        }
    }

    fn of_value(&mut self, value: Term, parts: &[Part], name: &Name, span: Span) -> Typed {
        match parts.iter().find_map(|part| part.property(&name.text)) {
            Some(Property {
                key,
                takes: Takes::Quantity(kind, _),
                ..
            }) => Typed::new(
                span,
                TermKind::Given(Box::new(value), *key),
                Type::of(*kind),
            ),
            _ => self.no_such_member(parts, name),
        }
    }

    pub(super) fn as_given(
        &mut self,
        part: Part,
        blocks: [Option<&'a Item>; 2],
        name: &Name,
        span: Span,
    ) -> Option<Typed> {
        let property = part.property(&name.text).filter(|property| {
            !matches!(
                property.takes,
                Takes::Spring | Takes::Cells | Takes::Word(_)
            )
        })?;
        let value = blocks
            .into_iter()
            .flatten()
            .find_map(|block| block.property(&name.text))?;
        let node = self.property_node(property, value);
        Some(self.use_node(node, span))
    }

    fn of_part(
        &mut self,
        owner: &Owner<'a>,
        name: &Name,
        arguments: Option<&'a [Argument]>,
        span: Span,
    ) -> Typed {
        if let Some(given) = self
            .as_given(owner.part, owner.blocks, name, span)
            .filter(|_| arguments.is_none())
        {
            return given;
        }
        let Some(answer) = owner.part.result(&name.text) else {
            if let Some(piece) = self
                .piece(owner, name)
                .filter(|piece| piece.subject.is_some())
            {
                let example = piece.part.entry().results[0].output.word();
                let error = Diagnostic::new(
                    Code::WrongSort,
                    span,
                    format!("a value is needed, but `{}` is a part", self.quote(span)),
                );
                return self.fail(error.help(format!(
                    "ask for one of its results, such as `{}.{example}`",
                    self.quote(span)
                )));
            }
            if owner.part.property(&name.text).is_none() {
                return self.no_such_member(&[owner.part], name);
            }
            let error = Diagnostic::new(
                Code::Undetermined,
                span,
                format!("this {} is given no `{}`", owner.part.name(), name.text),
            );
            return self.fail(
                owner.blocks[0]
                    .into_iter()
                    .fold(error, |error, item| error.also(item.span, "declared here")),
            );
        };
        let (Ok(argument), Some(subject)) = (self.argument(answer, arguments, span), owner.subject)
        else {
            return Typed::broken(span);
        };
        if !self.depend_on(subject.node, span) {
            return Typed::broken(span);
        }
        let ty = match answer.form {
            // How long the list is shows only when it is solved.
            Form::List => Type::List(Box::new(Type::of(answer.kind)), 1000),
            Form::Point => Type::Point(vec![Measure::of(answer.kind); 2]),
            Form::Single | Form::At(_) => Type::of(answer.kind),
        };
        Typed::new(
            span,
            TermKind::Result(Box::new(super::ResultTerm {
                subject,
                answer,
                argument,
            })),
            ty,
        )
    }

    fn argument(
        &mut self,
        answer: &Answer,
        arguments: Option<&'a [Argument]>,
        span: Span,
    ) -> Result<Option<Term>, ()> {
        let word = answer.output.word();
        let message = match (answer.form, arguments) {
            (Form::At(name), Some([argument]))
                if argument
                    .name
                    .as_ref()
                    .is_none_or(|given| given.text == name) =>
            {
                return Ok(Some(
                    self.expecting(&argument.value, Kind::Length, &format!("`{word}`"))
                        .term,
                ));
            }
            (Form::At(name), _) => format!("`{word}` takes one length: `{word}({name})`"),
            (_, None) => return Ok(None),
            (_, Some(_)) => format!("`{word}` takes no brackets"),
        };
        self.report(Diagnostic::new(Code::WrongSort, span, message));
        Err(())
    }

    fn no_such_member(&mut self, parts: &[Part], name: &Name) -> Typed {
        let results = parts
            .iter()
            .flat_map(|part| part.entry().results)
            .map(|answer| answer.output.word());
        let properties = parts
            .iter()
            .flat_map(|part| part.entry().properties)
            .map(|property| property.key.word());
        let listed: Vec<_> = if parts[0] == Part::Material {
            properties.clone().collect()
        } else {
            results.clone().collect()
        };
        let guess = match name.text.as_str() {
            "angle" | "twist" if parts[0] == Part::Station => Some("rotation"),
            "angle" | "rotation" if listed.contains(&"twist") => Some("twist"),
            "tau" | "shear" | "shear_stress" | "max_stress" if listed.contains(&"stress") => {
                Some("stress")
            }
            word => closest(word, results.chain(properties)),
        };
        let error = Diagnostic::new(
            Code::UnknownProperty,
            name.span,
            format!("this {} has no `{}`", parts[0].name(), name.text),
        );
        self.fail(
            error
                .help(format!("ask for {}", either(listed)))
                .suggest(name.span, guess),
        )
    }
}
