//! What a statement declares, and what makes two statements versions of the same one.

use super::{Expr, Item, Keyword, Name, Preposition, Statement};
use crate::source::Source;
use compact_str::{CompactString, format_compact};

impl Item {
    pub fn name(&self) -> Option<&Name> {
        match &self.statement {
            Statement::Part(heading) => heading.name.as_ref(),
            Statement::Binding(name, _) | Statement::Support(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn ends(&self) -> Option<&[Name; 2]> {
        if let Statement::Part(heading) = &self.statement {
            heading.ends.as_ref()
        } else {
            None
        }
    }

    pub fn property(&self, name: &str) -> Option<&Expr> {
        self.properties()
            .find(|(key, _)| key.text == name)
            .map(|(_, value)| value)
    }

    pub fn properties(&self) -> impl Iterator<Item = (&Name, &Expr)> {
        self.children().iter().filter_map(|child| {
            if let Statement::Property(name, value) = &child.statement {
                Some((name, value))
            } else {
                None
            }
        })
    }

    /// The names that it brings in, not counting a segment's stations.
    pub fn declared_names(&self) -> Vec<CompactString> {
        use Keyword as K;
        match (&self.statement, self.keyword, self.name(), self.ends()) {
            (Statement::Find(_, unknown), ..) => vec![unknown.name.text.clone()],
            (Statement::Solve(unknowns, _), ..) => unknowns
                .iter()
                .map(|unknown| unknown.name.text.clone())
                .collect(),
            (
                _,
                Some(
                    K::Units | K::Analysis | K::Use | K::Support | K::Fillet | K::Groove | K::Notch,
                ),
                ..,
            ) => Vec::new(),
            (_, _, Some(name), _) => vec![name.text.clone()],
            (_, _, None, Some([from, to])) => vec![format_compact!("{}{}", from.text, to.text)],
            _ => Vec::new(),
        }
    }

    /// What stays the same when its values change: `let d`, `support A`, `torque at B`.
    pub fn key(&self, source: &Source) -> String {
        let word = self.keyword.map_or("", Keyword::word);
        let names = self.declared_names();
        match &self.statement {
            _ if !names.is_empty() && self.keyword != Some(Keyword::Let) => {
                format!("{word} {}", names.join(", "))
            }
            Statement::Property(name, _) | Statement::Binding(name, _) => name.text.to_string(),
            Statement::Support(station, _) => format!("{word} {}", station.text),
            Statement::Table(table) => format!("{word} {}", table.name.text),
            Statement::Require(Some(label), _) => format!("{word} \"{label}\""),
            Statement::Require(None, conditions)
                if conditions.len() == 1 && conditions[0].rest.len() == 1 =>
            {
                let is_upper = matches!(
                    conditions[0].rest[0].0,
                    super::Comparison::Less | super::Comparison::AtMost
                );
                format!(
                    "{word} {} {}",
                    squeezed(source, &conditions[0].first),
                    if is_upper { "<=" } else { ">=" }
                )
            }
            Statement::Expect(expectation) => {
                format!("{word} {}", squeezed(source, &expectation.actual))
            }
            Statement::Show(shown) => format!("{word} {}", squeezed(source, &shown.value)),
            Statement::Load(load) => {
                load.place
                    .iter()
                    .fold(word.to_owned(), |key, (preposition, place)| {
                        let preposition = match preposition {
                            Preposition::At => "at",
                            Preposition::Along => "along",
                            Preposition::On => "on",
                        };
                        format!("{key} {preposition} {}", squeezed(source, place))
                    })
            }
            _ if matches!(
                self.keyword,
                Some(Keyword::Title | Keyword::Units | Keyword::Analysis)
            ) =>
            {
                word.to_owned()
            }
            _ => super::one_line(source, self),
        }
    }
}

fn squeezed(source: &Source, expr: &Expr) -> String {
    source.slice(expr.span).split_whitespace().collect()
}
