//! What a statement declares, and what makes two statements versions of the same one.

use super::{Comparison, Condition, Expr, Identity, Item, Naming, Statement, one_line};
use crate::source::Source;
use compact_str::{CompactString, format_compact};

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
            Statement::Show(shown) => Some(without_spaces(source, &shown.value)),
            Statement::Expect(expectation) => Some(without_spaces(source, &expectation.actual)),
            Statement::Require {
                label: Some(label), ..
            } => Some(format!("\"{label}\"")),
            Statement::Require {
                label: None,
                conditions,
            } => single_bound(source, conditions),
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

/// For a lone comparison, its left side and which way it bounds that: `AB.stress <=`.
fn single_bound(source: &Source, conditions: &[Condition]) -> Option<String> {
    let [Condition { first, rest }] = conditions else {
        return None;
    };
    let [bound] = rest.as_slice() else {
        return None;
    };

    let sign = match bound.comparison {
        Comparison::Less | Comparison::AtMost => "<=",
        Comparison::Greater | Comparison::AtLeast => ">=",
    };
    Some(format!("{} {sign}", without_spaces(source, first)))
}

fn without_spaces(source: &Source, expr: &Expr) -> String {
    source.slice(expr.span).split_whitespace().collect()
}
