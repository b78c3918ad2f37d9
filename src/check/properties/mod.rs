//! Checks a block's properties, or a section's arguments, against the catalog of parts.

mod groups;
mod materials;
mod rules;
mod unknown;

pub(super) use unknown::not_modelled;

use super::{Checker, Given, Measure, Properties, Term, TermKind, Type, Typed};
use crate::catalog::{Key, Part, Pattern, Property, Takes};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::{Expr, Item, Name, Statement};
use crate::units::Kind;
use compact_str::format_compact;
use itertools::Itertools;
use smallvec::SmallVec;
use unknown::unknown_property;

/// The properties written so far in one place, in order.
pub(super) type Written = SmallVec<[WrittenKey; 6]>;

/// A property, and the place where its name is written.
pub(super) struct WrittenKey {
    key: Key,
    span: Span,
}

impl<'a> Checker<'a> {
    /// Checks a block that may hold nothing but properties.
    pub(super) fn block(&mut self, part: Part, item: &'a Item) -> Properties {
        let has_other_statements = item
            .children()
            .iter()
            .any(|child| !matches!(child.statement, Statement::Property { .. }));
        if has_other_statements {
            // This reports the statements that do not belong here.
            self.statements(item.children(), item.keyword);
        }

        self.properties(part, item.span, item.properties(), has_other_statements)
    }

    /// Checks each named value, and then that the right ones are given together.
    ///
    /// `is_broken` says that a property may have been lost to an earlier error. In that case none
    /// is reported as missing.
    pub(super) fn properties(
        &mut self,
        part: Part,
        span: Span,
        named: impl Iterator<Item = (&'a Name, &'a Expr)>,
        is_broken: bool,
    ) -> Properties {
        let mut properties = Properties {
            part,
            span,
            // Most parts are given only a few, and a large file holds many parts.
            given: Vec::with_capacity(3),
            is_broken,
        };

        let mut written = Written::new();
        let mut unknown = Vec::new();
        for (name, value) in named {
            if part.property(&name.text).is_none() {
                unknown.push(name);
                continue;
            }
            let Some(property) = self.known_property(part, name, &mut written) else {
                properties.is_broken = true;
                continue;
            };
            let term = self.property_value(property, value).term;
            properties.given.push(Given { property, term });
        }

        // What an unknown name was meant for depends on which properties are given besides,
        // so those with only one meaning are settled first.
        unknown.sort_by_key(|name| part.properties_meant_by(&name.text).count());
        for name in unknown {
            self.refuse_property(part, name, &written);
            if let Ok(meant) = part.properties_meant_by(&name.text).exactly_one()
                && let Some(property) = part.property(meant)
            {
                written.push(WrittenKey {
                    key: property.key,
                    span: name.span,
                });
            }
            properties.is_broken = true;
        }

        if !properties.is_broken
            && let Some(error) = rules::first_violation(part, span, &written)
        {
            self.report(error);
            properties.is_broken = true;
        }

        if part.entry().is_meshed && properties.get(Key::K).is_none() {
            self.current.is_meshed = true;
        }
        properties
    }

    /// Looks up a property of a part, and adds it to `written`. It reports a name that is unknown,
    /// or that is there already.
    pub(super) fn known_property(
        &mut self,
        part: Part,
        name: &Name,
        written: &mut Written,
    ) -> Option<&'static Property> {
        let Some(property) = part.property(&name.text) else {
            self.refuse_property(part, name, written);
            return None;
        };

        if let Some(first) = place_of(property.key, written) {
            let message = format!("`{}` is given twice", name.text);
            let error = Diagnostic::new(Code::Duplicate, name.span, message)
                .here("again here")
                .also(first, "first here")
                .help("keep one of them");
            self.report(error);
            return None;
        }

        written.push(WrittenKey {
            key: property.key,
            span: name.span,
        });
        Some(property)
    }

    /// Reports a property that a part does not take.
    fn refuse_property(&mut self, part: Part, name: &Name, written: &[WrittenKey]) {
        let mut error = unknown_property(part, name, written);
        let is_outside =
            part == Part::Hollow && part.properties_meant_by(&name.text).any(|key| key == "d");
        if is_outside && let Some(inside) = place_of(Key::D, written) {
            error = two_diameters(error, self.sources.holding(inside), name.span, inside);
        }
        self.report(error);
    }

    /// Checks a value against what its property takes.
    pub(super) fn property_value(&mut self, property: &'static Property, expr: &'a Expr) -> Typed {
        let key = property.key;
        match property.takes {
            Takes::Quantity(kind, _) => {
                self.expecting(expr, kind, &format_compact!("`{}`", key.word()))
            }
            Takes::Pair(kind, _) => self.pair_property(key, kind, expr),
            Takes::Lists(depth, pattern) => self.lists_property(key, depth, pattern, expr),
            Takes::Section => self.section_property(key, expr),
            Takes::Material => self.material_property(key, expr),
            Takes::Spring => self.support_spring(expr),
            Takes::Word(words) => self.word_property(words, expr),
            // The names of cells are not values. They are checked with the section that draws them.
            Takes::Cells => Typed {
                term: Term::placeholder(expr.span),
                ty: Type::Broken,
            },
        }
    }

    fn pair_property(&mut self, key: Key, kind: Kind, expr: &'a Expr) -> Typed {
        let value = self.pair(expr);
        if !matches!(&value.ty, Type::Point(parts) if parts.len() == 2) {
            return self.refuse_value(key, value, "a pair of values", "(a, b)");
        }
        self.conform(
            value,
            Measure::of(kind),
            &format_compact!("`{}`", key.word()),
        )
    }

    /// Checks a list, nested `depth` deep, of groups that each follow the pattern.
    fn lists_property(
        &mut self,
        key: Key,
        depth: usize,
        pattern: &Pattern,
        expr: &'a Expr,
    ) -> Typed {
        let value = self.groups(expr, depth, pattern);
        let allowed_sizes = pattern.least..=pattern.kinds.len();
        let group = group_at(&value.ty, depth).filter(|group| allowed_sizes.contains(&group.len()));
        let Some(group) = group else {
            let nesting = "lists of ".repeat(depth - 1);
            let wanted = format!("a list of {nesting}{}", pattern.sketch);
            return self.refuse_value(key, value, &wanted, pattern.example);
        };

        let what = format!("each {} of `{}`", pattern.sketch, key.word());
        for (found, kind) in group.iter().zip(pattern.kinds) {
            if let Some(error) = self.misfit(*found, expr.span, Measure::of(*kind), &what) {
                return self.fail(error);
            }
        }
        value
    }

    fn section_property(&mut self, key: Key, expr: &'a Expr) -> Typed {
        let value = self.expression(expr);
        if !matches!(value.ty, Type::Section(..)) {
            return self.refuse_value(key, value, "a section", "solid(d = 40 mm)");
        }
        value
    }

    /// Checks a choice among words, and keeps it as the word's index. It has no type, because no
    /// expression can use it.
    fn word_property(&mut self, words: &'static [&'static str], expr: &Expr) -> Typed {
        let word = self.quote(expr.span).to_lowercase();
        let Some(index) = self.choice(&word, expr.span, words) else {
            return Typed::broken(expr.span);
        };
        Typed::new(expr.span, TermKind::Number(index as f64), Type::Broken)
    }

    /// Reports that a value is not the sort that its property takes, unless it is already broken.
    fn refuse_value(&mut self, key: Key, value: Typed, wanted: &str, example: &str) -> Typed {
        if value.ty.is_broken() {
            return value;
        }

        let word = key.word();
        let found = value.ty.noun();
        let message = format!("`{word}` needs {wanted}, but this is {found}");
        let error = Diagnostic::new(Code::WrongSort, value.term.span, message)
            .here(found)
            .help(format!("write it like `{word} = {example}`"));
        self.fail(error)
    }
}

/// Where a property's name is written, if it is given.
fn place_of(key: Key, written: &[WrittenKey]) -> Option<Span> {
    let given = written.iter().find(|given| given.key == key)?;
    Some(given.span)
}

/// The measures of the groups in a list that is nested exactly this deep.
fn group_at(ty: &Type, depth: usize) -> Option<&[Measure]> {
    match (ty, depth) {
        (Type::Point(parts), 0) => Some(parts),
        (Type::List(item, _), 1..) => group_at(item, depth - 1),
        _ => None,
    }
}

/// The error for `hollow(D = ..., d = ...)`, where renaming the one would clash with the other.
fn two_diameters(error: Diagnostic, source: &Source, outside: Span, inside: Span) -> Diagnostic {
    let (first, second, [first_key, second_key]) = if outside.start < inside.start {
        (outside, inside, ["d", "bore"])
    } else {
        (inside, outside, ["bore", "d"])
    };
    let kept = source.slice(Span {
        start: first.end,
        end: second.start,
    });
    error
        .help("the outside diameter is `d`, and the inside one is `bore`")
        .fix(first.to(second), format!("{first_key}{kept}{second_key}"))
}
