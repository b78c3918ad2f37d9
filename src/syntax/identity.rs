//! What a statement declares, and what makes two statements versions of the same one.

use super::{
    Comparison, Condition, Expectation, Expr, ExprKind, Identity, Item, Naming, Statement, one_line,
};
use crate::source::Source;
use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// How freely a value moves as a design is worked on, least first. A comparison is about the side
/// that moves more, and the other side is its limit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Variation {
    /// It is made of numbers alone.
    Constant,
    /// It follows from the inputs with no solving.
    Given,
    /// It is a result or an unknown, or depends on one.
    Solved,
}

/// How the names of a design vary. A name that is not here is judged by how it is used: `limit` is
/// taken as given, and `AB.stress` as solved.
pub(crate) type Variations = FxHashMap<CompactString, Variation>;

impl Item {
    /// The names that it brings in, not counting a segment's stations.
    pub fn declared_names(&self) -> Vec<CompactString> {
        let Some(keyword) = self.keyword else {
            return Vec::new();
        };
        match keyword.description().naming {
            Naming::Declares | Naming::DeclaresWithEnds => {}
            Naming::Nothing | Naming::RefersToStation | Naming::Chooses(_) => return Vec::new(),
        }

        if let Statement::Find { unknown, .. } = &self.statement {
            vec![unknown.name.text.clone()]
        } else if let Statement::Solve { unknowns, .. } = &self.statement {
            unknowns
                .iter()
                .map(|unknown| unknown.name.text.clone())
                .collect()
        } else if let Some(name) = self.name() {
            vec![name.text.clone()]
        } else if let Some([from, to]) = self.ends() {
            vec![format_compact!("{}{}", from.text, to.text)]
        } else {
            Vec::new()
        }
    }

    /// What stays the same when its values change: `d`, `shaft main`, `support A`, `torque at B`.
    pub fn key(&self, source: &Source) -> String {
        self.short_key(source)
            .unwrap_or_else(|| one_line(source, self))
    }

    /// What an `expect`, or each comparison of a `require`, is about, whichever way round it is
    /// written: `AB.twist`, `AB.stress <=`. Any other statement has none, and nor has a `require`
    /// with a label, which is known by that.
    pub fn checked_subjects(&self, source: &Source, names: &Variations) -> Vec<String> {
        if let Statement::Expect(expectation) = &self.statement {
            return vec![expected_subject(source, expectation, names)];
        }
        if let Statement::Require {
            label: None,
            conditions,
        } = &self.statement
        {
            return bounds(source, conditions, names);
        }
        Vec::new()
    }

    /// Nothing, if it takes the whole head to say which statement this is.
    fn short_key(&self, source: &Source) -> Option<String> {
        if let Statement::Property { name, .. } = &self.statement {
            return Some(name.text.to_string());
        }

        let keyword = self.keyword?;
        let word = keyword.word();
        match keyword.description().identity {
            Identity::Keyword => Some(word.to_owned()),
            Identity::Name => {
                let names = self.declared_names();
                if names.is_empty() {
                    return None;
                }
                Some(format!("{word} {}", names.join(", ")))
            }
            Identity::NameAlone => Some(self.name()?.text.to_string()),
            Identity::Subject => {
                let subject = self.subject(source)?;
                if subject.is_empty() {
                    return Some(word.to_owned());
                }
                Some(format!("{word} {subject}"))
            }
            Identity::WholeHead | Identity::AlwaysNew => None,
        }
    }

    /// What the statement is about. It is empty for a load with no place, such as a joint's torque.
    fn subject(&self, source: &Source) -> Option<String> {
        match &self.statement {
            Statement::Part(_) | Statement::Support { .. } => Some(self.name()?.text.to_string()),
            Statement::Table(table) => Some(table.name.text.to_string()),
            Statement::Show(all) => {
                let values: Vec<_> = all
                    .iter()
                    .map(|shown| without_spaces(source, &shown.value))
                    .collect();
                Some(values.join(", "))
            }
            Statement::Require {
                label: Some(label), ..
            } => Some(format!("\"{label}\"")),
            Statement::Require { label: None, .. } | Statement::Expect(_) => {
                let subjects = self.checked_subjects(source, &Variations::default());
                Some(subjects.join(" and "))
            }
            Statement::Load(load) => {
                let Some(place) = &load.place else {
                    return Some(String::new());
                };
                let target = without_spaces(source, &place.target);
                Some(format!("{} {target}", place.preposition.word()))
            }
            Statement::Property { .. }
            | Statement::Text { .. }
            | Statement::Binding { .. }
            | Statement::Find { .. }
            | Statement::Solve { .. }
            | Statement::Broken { .. } => None,
        }
    }
}

/// The side of an `expect` that varies more, or both sides if they vary alike.
fn expected_subject(source: &Source, expectation: &Expectation, names: &Variations) -> String {
    let Expectation {
        actual, expected, ..
    } = expectation;
    let left = without_spaces(source, actual);
    let right = without_spaces(source, expected);

    match variation(actual, names).cmp(&variation(expected, names)) {
        Ordering::Greater => left,
        Ordering::Less => right,
        Ordering::Equal if left <= right => format!("{left} == {right}"),
        Ordering::Equal => format!("{right} == {left}"),
    }
}

/// What each comparison bounds, and which way, in alphabetical order.
fn bounds(source: &Source, conditions: &[Condition], names: &Variations) -> Vec<String> {
    let mut bounds = Vec::new();
    for condition in conditions {
        let mut left = &condition.first;
        for link in &condition.rest {
            let right = &link.value;
            bounds.push(match link.comparison {
                Comparison::Less | Comparison::AtMost => bound(source, left, right, names),
                Comparison::Greater | Comparison::AtLeast => bound(source, right, left, names),
            });
            left = right;
        }
    }

    bounds.sort();
    bounds
}

/// The side that varies more, and which way it is bounded: `AB.stress <=`. If the sides vary alike,
/// neither is a mere limit, so it takes both to say which comparison this is.
fn bound(source: &Source, lesser: &Expr, greater: &Expr, names: &Variations) -> String {
    let lesser_text = without_spaces(source, lesser);
    let greater_text = without_spaces(source, greater);

    match variation(lesser, names).cmp(&variation(greater, names)) {
        Ordering::Greater => format!("{lesser_text} <="),
        Ordering::Less => format!("{greater_text} >="),
        Ordering::Equal => format!("{lesser_text} <= {greater_text}"),
    }
}

/// An expression varies as much as the most variable thing in it.
fn variation(expr: &Expr, names: &Variations) -> Variation {
    let parts: Vec<&Expr> = match &expr.kind {
        ExprKind::Number { .. } | ExprKind::Pi => Vec::new(),
        ExprKind::Name(name) => return names.get(name).copied().unwrap_or(Variation::Given),
        ExprKind::Member(member) => match member.owner.as_name() {
            Some(owner) => return names.get(owner).copied().unwrap_or(Variation::Solved),
            None => vec![&member.owner],
        },
        ExprKind::WithUnit(quantity) => vec![&quantity.value],
        ExprKind::Stray(stray) => vec![&stray.value],
        ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => vec![inner],
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            operands.iter().map(|operand| &operand.value).collect()
        }
        ExprKind::Power(power) => vec![&power.base, &power.exponent],
        ExprKind::Index(index) => vec![&index.list, &index.position],
        ExprKind::Point(items) | ExprKind::List(items) => items.iter().collect(),
        ExprKind::Call(call) => {
            let mut parts: Vec<_> = call.arguments.iter().map(|given| &given.value).collect();
            // A function's name is no value, but `AB.stress_at` is a result.
            if call.callee.as_name().is_none() {
                parts.push(&call.callee);
            }
            parts
        }
    };

    let variations = parts.into_iter().map(|part| variation(part, names));
    variations.max().unwrap_or(Variation::Constant)
}

fn without_spaces(source: &Source, expr: &Expr) -> String {
    source.slice(expr.bare().span).split_whitespace().collect()
}
