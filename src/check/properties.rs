//! Checks a block's properties, or a section's arguments, against the table of parts.

use super::names::Symbol;
use super::{Body, Checker, Given, Measure, Properties, Term, TermKind, Type, Typed};
use crate::catalog::{Key, Part, Property, Rule, Takes};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::source::Span;
use crate::syntax::{Expr, Item, Name, Statement};
use compact_str::format_compact;
use smallvec::SmallVec;

/// The properties written in one place, each with its name's span.
type Written = SmallVec<[(Key, Span); 6]>;

impl<'a> Checker<'a> {
    /// The properties of a block that may hold nothing else.
    pub(super) fn block(&mut self, part: Part, item: &'a Item) -> Properties {
        let has_others = item
            .children()
            .iter()
            .any(|child| !matches!(child.statement, Statement::Property { .. }));
        if has_others {
            self.statements(item.children(), item.keyword);
        }
        self.properties(part, item.span, item.properties(), has_others)
    }

    /// `is_broken` says that a property may have been lost to an error.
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
            given: Vec::with_capacity(3),
            is_broken,
        };
        let mut written = Written::new();
        for (name, value) in named {
            let Some(property) = self.known_property(part, name, &mut written) else {
                properties.is_broken = true;
                continue;
            };
            properties.given.push(Given {
                property,
                term: self.property_value(property, value).term,
            });
        }
        if !properties.is_broken
            && let Some(error) = part
                .entry()
                .rules
                .iter()
                .find_map(|rule| broken_rule(rule, part, span, &written))
        {
            self.report(error);
            properties.is_broken = true;
        }
        self.current.is_meshed |= part.entry().is_meshed && properties.get(Key::K).is_none();
        properties
    }

    pub(super) fn known_property(
        &mut self,
        part: Part,
        name: &Name,
        written: &mut Written,
    ) -> Option<&'static Property> {
        let Some(property) = part.property(&name.text) else {
            self.report(unknown_property(part, name));
            return None;
        };
        if let Some(&(_, first)) = written.iter().find(|(key, _)| *key == property.key) {
            let error = Diagnostic::new(
                Code::Duplicate,
                name.span,
                format!("`{}` is given twice", name.text),
            );
            self.report(
                error
                    .here("again here")
                    .also(first, "first here")
                    .help("keep one of them"),
            );
            return None;
        }
        written.push((property.key, name.span));
        Some(property)
    }

    pub(super) fn property_value(&mut self, property: &'static Property, expr: &'a Expr) -> Typed {
        let what = format_compact!("`{}`", property.key.word());
        match property.takes {
            Takes::Quantity(kind, _) => return self.expecting(expr, kind, &what),
            Takes::Spring => return self.support_spring(expr),
            Takes::Cells => {
                return Typed {
                    term: Term::placeholder(expr.span),
                    ty: Type::Broken,
                };
            }
            Takes::Word(words) => {
                let choice = self.choice(&self.quote(expr.span).to_lowercase(), expr.span, words);
                return choice.map_or(Typed::broken(expr.span), |index| {
                    Typed::new(expr.span, TermKind::Number(index as f64), Type::Broken)
                });
            }
            _ => {}
        }
        if let (Takes::Material, Some(name)) = (property.takes, expr.as_name()) {
            if let Some(hidden) = self.hidden_built_in(name, expr.span) {
                return self.use_node(hidden, expr.span);
            }
            let node = |symbol| {
                if let Symbol::Material(node) = symbol {
                    Some(node)
                } else {
                    None
                }
            };
            if !matches!(self.names.get(name), Some((Symbol::Value(_), _))) {
                return self
                    .find(name, expr.span, "material", node)
                    .map_or(Typed::broken(expr.span), |node| {
                        self.use_node(node, expr.span)
                    });
            }
        }
        let value = self.expression(expr);
        let (wanted, example) = match (property.takes, &value.ty) {
            (_, Type::Broken)
            | (Takes::Section, Type::Section(..))
            | (Takes::Material, Type::Material(_)) => {
                return value;
            }
            (Takes::Pair(kind, _), Type::Point(parts)) if parts.len() == 2 => {
                return self.conform(value, Measure::of(kind), &what);
            }
            (Takes::Lists(depth, pattern), ty) => match groups_in(ty, depth)
                .filter(|parts| (pattern.least..=pattern.kinds.len()).contains(&parts.len()))
            {
                Some(parts) => {
                    let misfit = parts.iter().zip(pattern.kinds).find_map(|(found, kind)| {
                        self.misfit(
                            *found,
                            expr.span,
                            Measure::of(*kind),
                            &format!("each {} of {what}", pattern.sketch),
                        )
                    });
                    return misfit.map_or(value, |error| self.fail(error));
                }
                None => (
                    format!(
                        "a list of {}{}",
                        "lists of ".repeat(depth - 1),
                        pattern.sketch
                    ),
                    pattern.example,
                ),
            },
            (Takes::Section, _) => ("a section".to_owned(), "solid(d = 40 mm)"),
            (Takes::Material, _) => ("a material".to_owned(), "steel"),
            _ => ("a pair of values".to_owned(), "(a, b)"),
        };
        let error = Diagnostic::new(
            Code::WrongSort,
            expr.span,
            format!("{what} needs {wanted}, but this is {}", value.ty.noun()),
        );
        self.fail(error.here(value.ty.noun()).help(format!(
            "write it like `{} = {example}`",
            property.key.word()
        )))
    }

    /// In `material music_wire { base = music_wire }`, the base is the built-in one.
    fn hidden_built_in(&self, name: &str, span: Span) -> Option<super::NodeId> {
        let (Symbol::Material(own), _) = self.names.get(name)? else {
            return None;
        };
        let super::definitions::Draft::Material(item) = self.draft(own) else {
            return None;
        };
        let is_own_base = item.property("base")?.span == span;
        self.program
            .built_in
            .iter()
            .copied()
            .find(|&node| is_own_base && self.program.node(node).name.text == name)
    }

    /// A material's own properties, with those of its base that they do not replace.
    pub(super) fn material(&mut self, item: &'a Item) -> Properties {
        let mut own = self.block(Part::Material, item);
        let has = |properties: &Properties, key| properties.get(key).is_some();
        if let (Some(g), Some(e), Some(_)) =
            (own.get(Key::G), own.get(Key::E), own.get(Key::Poisson))
        {
            let error = Diagnostic::new(
                Code::Conflict,
                e.span,
                "G is given twice: directly, and by `E` with `poisson`",
            );
            self.report(
                error
                    .here("this gives G")
                    .also(g.span, "and so does this")
                    .help("leave out `G` or `poisson`"),
            );
        }
        let Some(base) = own.get(Key::Base) else {
            return own;
        };
        let base = if let TermKind::Node(node) = base.kind {
            self.program.node(node).ty.clone()
        } else {
            Type::Broken
        };
        let Type::Material(base) = base else {
            return Properties {
                is_broken: true,
                ..own
            };
        };
        let Body::Material(inherited) = &self.program.node(base).body else {
            return own;
        };
        let sets_modulus = has(&own, Key::G);
        let derives_modulus = [Key::E, Key::Poisson].iter().any(|&key| has(&own, key))
            && [Key::E, Key::Poisson]
                .iter()
                .all(|&key| has(&own, key) || has(inherited, key));
        let is_replaced = |key| match key {
            Key::G => sets_modulus || derives_modulus,
            Key::Curve => {
                sets_modulus || derives_modulus || has(&own, Key::ShearYield) || has(&own, key)
            }
            _ => has(&own, key),
        };
        let kept: Vec<_> = inherited
            .given
            .iter()
            .filter(|given| !is_replaced(given.property.key))
            .cloned()
            .collect();
        own.given.extend(kept);
        own.is_broken |= inherited.is_broken;
        own
    }
}

/// The measures in each group of a list that is nested this deep.
fn groups_in(ty: &Type, depth: usize) -> Option<&[Measure]> {
    match (ty, depth) {
        (Type::Point(parts), 0) => Some(parts),
        (Type::List(item, _), 1..) => groups_in(item, depth - 1),
        _ => None,
    }
}

fn unknown_property(part: Part, name: &Name) -> Diagnostic {
    let known = || {
        part.entry()
            .properties
            .iter()
            .map(|property| property.key.word())
    };
    let meant: &[&str] = match name.text.as_str() {
        "L" | "l" | "len" => &["length"],
        "diameter" | "dia" | "D" | "od" | "OD" | "outer" | "d_o" | "do" => {
            &["d", "diameters", "wire"]
        }
        "radius" | "r" => &["r", "radii", "radius"],
        "id" | "ID" | "inner" | "d_i" | "di" => &["bore"],
        "thickness" | "wall" => &["t"],
        "tau_y" => &["shear_yield"],
        "nu" | "ν" => &["poisson"],
        "shear_modulus" => &["G"],
        _ => &[],
    };
    let guess = meant
        .iter()
        .copied()
        .find(|word| part.property(word).is_some())
        .or_else(|| closest(&name.text, known()));
    let help = match name.text.as_str() {
        "d" | "diameter" | "r" if part.property("section").is_some() => {
            "a size belongs to a section: `section = solid(d = 40 mm)`".to_owned()
        }
        "G" if part.property("material").is_some() => {
            "G belongs to a material: declare `material steel { G = 80 GPa }`, then write `material = steel`".to_owned()
        }
        _ if part.entry().properties.is_empty() => "it takes no properties".to_owned(),
        _ => format!("it takes {}", either(known())),
    };
    let error = Diagnostic::new(
        Code::UnknownProperty,
        name.span,
        format!("`{}` has no property `{}`", part.name(), name.text),
    )
    .help(help)
    .suggest(name.span, guess);
    match name.text.as_str() {
        "yield" | "Sy" | "sigma_y" if part == Part::Material => Diagnostic { fixes: Vec::new(), ..error }.help(
            "`shear_yield` is the yield stress in shear: a tensile one over 2 (Tresca) or over sqrt(3) (von Mises)",
        ),
        _ => error,
    }
}

fn broken_rule(rule: &Rule, part: Part, span: Span, written: &Written) -> Option<Diagnostic> {
    let place = |key: Key| {
        written
            .iter()
            .find(|(given, _)| *given == key)
            .map(|(_, span)| *span)
    };
    let needs = |keys: &[Key]| {
        let meaning = part
            .property(keys[0].word())
            .map(|property| format!("`{}`: {}", keys[0].word(), property.help));
        let error = Diagnostic::new(
            Code::MissingProperty,
            span,
            format!(
                "`{}` needs {}",
                part.name(),
                either(keys.iter().map(|key| key.word()))
            ),
        );
        error
            .here(format!("no `{}` is given", keys[0].word()))
            .help(meaning.unwrap_or_default())
    };
    match *rule {
        Rule::All(keys) => keys
            .iter()
            .find(|key| place(**key).is_none())
            .map(|key| needs(&[*key])),
        Rule::OneOf(keys) | Rule::AtMostOne(keys) => {
            match written
                .iter()
                .filter(|(key, _)| keys.contains(key))
                .collect::<SmallVec<[_; 2]>>()[..]
            {
                [] if matches!(rule, Rule::OneOf(_)) => Some(needs(keys)),
                [first, second, ..] => {
                    let error = Diagnostic::new(
                        Code::Conflict,
                        second.1,
                        format!(
                            "`{}` and `{}` cannot both be given",
                            first.0.word(),
                            second.0.word()
                        ),
                    );
                    Some(
                        error
                            .here("this")
                            .also(first.1, "conflicts with this")
                            .help("keep one of them"),
                    )
                }
                _ => None,
            }
        }
        Rule::Needs(first, second) => {
            let at = place(first).filter(|_| place(second).is_none())?;
            let error = Diagnostic::new(
                Code::MissingProperty,
                at,
                format!("`{}` goes only with `{}`", first.word(), second.word()),
            );
            Some(match first {
                Key::Bore => error.help(
                    "beside `r`, a `bore` could be a radius or a diameter; write `bore_radius` for the inside radius",
                ),
                _ => error.help(format!("add `{} = ...`", second.word())),
            })
        }
    }
}
