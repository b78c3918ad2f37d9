//! Every place where a name is written, for an editor to follow.

use super::{Domain, Expr, ExprKind, File, Item, Keyword, Name, Statement};
use crate::source::Span;
use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub text: CompactString,
    pub span: Span,
    /// The section or coupling that the name belongs to, unless it is the whole file's.
    pub scope: Option<Span>,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    Use,
    /// A station is declared by each segment that ends at it.
    Declaration,
    /// `segment A to B` declares `AB`, which is not written there.
    Joined([CompactString; 2]),
}

impl File {
    pub fn mentions(&self) -> Vec<Mention> {
        let mut walk = Walk::default();
        self.items.iter().for_each(|item| walk.item(item));
        walk.found
    }
}

#[derive(Default)]
struct Walk {
    found: Vec<Mention>,
    /// The block that has names of its own, and those names.
    local: Option<(Span, FxHashSet<CompactString>)>,
}

impl Walk {
    fn add(&mut self, text: &str, span: Span, role: Role, may_be_local: bool) {
        let scope = self
            .local
            .as_ref()
            .filter(|(_, names)| may_be_local && names.contains(text))
            .map(|(scope, _)| *scope);
        self.found.push(Mention {
            text: text.into(),
            span,
            scope,
            role,
        });
    }

    fn name(&mut self, name: &Name, role: Role) {
        self.add(&name.text, name.span, role, true);
    }

    fn item(&mut self, item: &Item) {
        use Keyword as K;
        match &item.statement {
            Statement::Property(name, value) => self.values([value], name.text == "cells"),
            Statement::Binding(name, value) => {
                self.name(name, Role::Declaration);
                self.values([value], false);
            }
            Statement::Part(_) if matches!(item.keyword, Some(K::Units | K::Analysis | K::Use)) => {
            }
            Statement::Part(heading) => {
                let declares = |is_so| if is_so { Role::Declaration } else { Role::Use };
                let is_segment = item.keyword == Some(K::Segment);
                heading.name.iter().for_each(|name| {
                    self.name(
                        name,
                        declares(!matches!(
                            item.keyword,
                            Some(K::Fillet | K::Groove | K::Notch)
                        )),
                    )
                });
                heading
                    .ends
                    .iter()
                    .flatten()
                    .for_each(|end| self.name(end, declares(is_segment)));
                if let (None, Some([a, b]), true) = (&heading.name, &heading.ends, is_segment) {
                    self.add(
                        &format_compact!("{}{}", a.text, b.text),
                        a.span.to(b.span),
                        Role::Joined([a.text.clone(), b.text.clone()]),
                        false,
                    );
                }
            }
            Statement::Support(name, _) => self.name(name, Role::Use),
            Statement::Load(load) => self.values(
                load.amount
                    .iter()
                    .chain(&load.end_amount)
                    .chain(load.place.as_ref().map(|(_, place)| place)),
                false,
            ),
            Statement::Show(shown) => self.values([&shown.value], false),
            Statement::Require(_, conditions) => self.values(
                conditions.iter().flat_map(|condition| {
                    condition
                        .rest
                        .iter()
                        .map(|(_, side)| side)
                        .chain([&condition.first])
                }),
                false,
            ),
            Statement::Expect(expectation) => self.values(
                [&expectation.actual, &expectation.expected]
                    .into_iter()
                    .chain(&expectation.within),
                false,
            ),
            Statement::Find(_, unknown) => {
                self.ranged(&unknown.name, Role::Declaration, &unknown.domain)
            }
            Statement::Solve(unknowns, equations) => {
                unknowns.iter().for_each(|unknown| {
                    self.ranged(&unknown.name, Role::Declaration, &unknown.domain)
                });
                self.values(
                    equations.iter().flat_map(|(left, right)| [left, right]),
                    false,
                );
            }
            Statement::Table(table) => {
                self.ranged(&table.name, Role::Use, &table.domain);
                self.values(table.columns.iter().map(|column| &column.value), false);
            }
            Statement::Text(..) | Statement::Broken(_) => {}
        }
        let own = |child: &Item| Some(child.name()?.text.clone());
        let has_own_names = matches!(item.keyword, Some(K::Section | K::Coupling));
        let outer = has_own_names.then(|| {
            self.local
                .replace((item.span, item.children().iter().filter_map(own).collect()))
        });
        item.children().iter().for_each(|child| self.item(child));
        outer.into_iter().for_each(|outer| self.local = outer);
    }

    fn ranged(&mut self, name: &Name, role: Role, domain: &Domain) {
        self.name(name, role);
        self.values(
            domain
                .range
                .iter()
                .flat_map(|(from, to)| [from, to])
                .chain(&domain.step)
                .chain(&domain.among),
            false,
        );
    }

    fn values<'a>(&mut self, values: impl IntoIterator<Item = &'a Expr>, may_be_local: bool) {
        let mut waiting: Vec<_> = values.into_iter().collect();
        while let Some(value) = waiting.pop() {
            match &value.kind {
                ExprKind::Number(..) | ExprKind::Pi => {}
                ExprKind::Name(name) => self.add(name, value.span, Role::Use, may_be_local),
                ExprKind::WithUnit(parts) => waiting.push(&parts.0),
                ExprKind::Stray(parts) | ExprKind::Member(parts) => waiting.push(&parts.0),
                ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => waiting.push(inner),
                ExprKind::Sum(terms) | ExprKind::Product(terms) => {
                    waiting.extend(terms.iter().map(|(_, term)| term))
                }
                ExprKind::Power(parts) | ExprKind::Index(parts) => waiting.extend(parts.iter()),
                ExprKind::Point(items) | ExprKind::List(items) => waiting.extend(items),
                // A function's own name is not the user's.
                ExprKind::Call(parts) => waiting.extend(
                    parts
                        .1
                        .iter()
                        .map(|argument| &argument.value)
                        .chain(Some(&parts.0).filter(|callee| callee.as_name().is_none())),
                ),
            }
        }
    }
}
