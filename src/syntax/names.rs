//! Every place where a name is written, for an editor to follow.

use super::description::Holds;
use super::{Domain, Expr, ExprKind, File, Heading, Item, Name, Naming, Statement, Unknown};
use crate::source::Span;
use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashSet;

/// The one property whose value is made of the names of its own block.
const PROPERTY_OF_LOCAL_NAMES: &str = "cells";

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
        let mut collector = Collector::default();
        for item in &self.items {
            collector.item(item);
        }
        collector.mentions
    }
}

/// A block that has names of its own.
struct Scope {
    head: Span,
    names: FxHashSet<CompactString>,
}

/// Where a name in an expression is looked for.
#[derive(Clone, Copy)]
enum Lookup {
    WholeFile,
    BlockFirst,
}

#[derive(Default)]
struct Collector {
    mentions: Vec<Mention>,
    /// The scopes that are open, outermost first.
    scopes: Vec<Scope>,
}

impl Collector {
    fn item(&mut self, item: &Item) {
        self.head(item);

        let holds = item.keyword.map(|keyword| keyword.description().holds);
        let has_own_names = holds == Some(Holds::LocalStatements);
        if has_own_names {
            let names = item.children().iter().filter_map(Item::name);
            self.scopes.push(Scope {
                head: item.span,
                names: names.map(|name| name.text.clone()).collect(),
            });
        }
        for child in item.children() {
            self.item(child);
        }
        if has_own_names {
            self.scopes.pop();
        }
    }

    fn head(&mut self, item: &Item) {
        match &item.statement {
            Statement::Property { name, value } if name.text == PROPERTY_OF_LOCAL_NAMES => {
                self.value(value, Lookup::BlockFirst);
            }
            Statement::Property { value, .. } => self.values([value]),
            Statement::Binding { name, value } => {
                self.name(name, Role::Declaration);
                self.values([value]);
            }
            Statement::Part(heading) => {
                if let Some(keyword) = item.keyword {
                    self.heading(heading, keyword.description().naming);
                }
            }
            Statement::Support { station, .. } => self.name(station, Role::Use),
            Statement::Load(load) => {
                self.values(&load.amount);
                self.values(&load.end_amount);
                self.values(load.place.as_ref().map(|place| &place.target));
            }
            Statement::Show(all) => self.values(all.iter().map(|shown| &shown.value)),
            Statement::Require { conditions, .. } => {
                for condition in conditions {
                    self.values([&condition.first]);
                    self.values(condition.rest.iter().map(|compared| &compared.value));
                }
            }
            Statement::Expect(expectation) => {
                self.values([&expectation.actual, &expectation.expected]);
                self.values(&expectation.within);
            }
            Statement::Find { unknown, .. } => self.unknown(unknown),
            Statement::Solve {
                unknowns,
                equations,
            } => {
                for unknown in unknowns {
                    self.unknown(unknown);
                }
                for equation in equations {
                    self.values([&equation.left, &equation.right]);
                }
            }
            Statement::Table(table) => {
                self.name(&table.name, Role::Use);
                self.domain(&table.domain);
                self.values(table.columns.iter().map(|column| &column.value));
            }
            Statement::Text { .. } | Statement::Broken { .. } => {}
        }
    }

    fn heading(&mut self, heading: &Heading, naming: Naming) {
        let (name_role, end_role) = match naming {
            Naming::Declares => (Role::Declaration, Role::Use),
            Naming::DeclaresWithEnds => (Role::Declaration, Role::Declaration),
            Naming::RefersToStation => (Role::Use, Role::Use),
            Naming::Nothing | Naming::Chooses(_) => return,
        };

        if let Some(name) = &heading.name {
            self.name(name, name_role);
        }
        let Some([from, to]) = &heading.ends else {
            return;
        };
        self.name(from, end_role.clone());
        self.name(to, end_role);

        if heading.name.is_none() {
            self.mentions.push(Mention {
                text: format_compact!("{}{}", from.text, to.text),
                span: from.span.to(to.span),
                scope: None,
                role: Role::Joined([from.text.clone(), to.text.clone()]),
            });
        }
    }

    fn unknown(&mut self, unknown: &Unknown) {
        self.name(&unknown.name, Role::Declaration);
        self.domain(&unknown.domain);
    }

    fn domain(&mut self, domain: &Domain) {
        self.values(domain.exprs());
    }

    fn name(&mut self, name: &Name, role: Role) {
        self.add(&name.text, name.span, role, Lookup::BlockFirst);
    }

    fn values<'a>(&mut self, values: impl IntoIterator<Item = &'a Expr>) {
        for value in values {
            self.value(value, Lookup::WholeFile);
        }
    }

    fn value(&mut self, value: &Expr, lookup: Lookup) {
        let mut waiting = vec![value];
        while let Some(expr) = waiting.pop() {
            match &expr.kind {
                ExprKind::Number { .. } | ExprKind::Pi => {}
                ExprKind::Name(name) => self.add(name, expr.span, Role::Use, lookup),
                ExprKind::WithUnit(quantity) => waiting.push(&quantity.value),
                ExprKind::Stray(stray) => waiting.push(&stray.value),
                ExprKind::Member(member) => waiting.push(&member.owner),
                ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => waiting.push(inner),
                ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                    waiting.extend(operands.iter().map(|operand| &operand.value));
                }
                ExprKind::Power(power) => waiting.extend([&power.base, &power.exponent]),
                ExprKind::Index(index) => waiting.extend([&index.list, &index.position]),
                ExprKind::Point(items) | ExprKind::List(items) => waiting.extend(items),
                ExprKind::Call(call) => {
                    waiting.extend(call.arguments.iter().map(|argument| &argument.value));
                    // A function's own name is not the user's, but `AB` in `AB.stress_at(r)` is.
                    if call.callee.as_name().is_none() {
                        waiting.push(&call.callee);
                    }
                }
            }
        }
    }

    fn add(&mut self, text: &str, span: Span, role: Role, lookup: Lookup) {
        let scope = match (lookup, self.scopes.last()) {
            (Lookup::BlockFirst, Some(scope)) if scope.names.contains(text) => Some(scope.head),
            (Lookup::BlockFirst | Lookup::WholeFile, _) => None,
        };
        self.mentions.push(Mention {
            text: text.into(),
            span,
            scope,
            role,
        });
    }
}
