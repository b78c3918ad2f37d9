//! The statements and properties that are written differently in two runs.

use super::ABSENT;
use super::pairs::{Compared, pair_up};
use crate::load::MATERIALS_NAME;
use crate::report::document::Table;
use crate::run::Run;
use crate::source::Source;
use crate::syntax::{self, Item, Statement};

/// One statement or property.
#[derive(PartialEq)]
struct Input {
    /// Such as `d` or `AB: length`.
    name: String,
    written: String,
}

impl Compared for Input {
    fn name(&self) -> &str {
        &self.name
    }

    fn likeness(&self) -> String {
        self.written.clone()
    }
}

/// A row for each input that was changed, added or removed.
pub(super) fn changed(old: &Run, new: &Run) -> Table {
    let mut pairs = pair_up(inputs(old), inputs(new));
    pairs.retain(|pair| pair.old != pair.new);

    Table::default()
        .words("input", pairs.iter().map(|pair| &pair.name))
        .words("old", pairs.iter().map(|pair| cell(pair.old.as_ref())))
        .words("new", pairs.iter().map(|pair| cell(pair.new.as_ref())))
}

fn cell(input: Option<&Input>) -> &str {
    input.map_or(ABSENT, |input| &input.written)
}

/// Every statement and property of a run's files.
fn inputs(run: &Run) -> Vec<Input> {
    let mut inputs = Vec::new();
    for source in run.sources.iter() {
        if source.name != MATERIALS_NAME {
            let file = syntax::parse(source, &mut Vec::new());
            gather(source, &file.items, "", &mut inputs);
        }
    }
    inputs
}

/// Adds some items and all that their blocks hold. `prefix` names the block that they are in.
fn gather(source: &Source, items: &[Item], prefix: &str, inputs: &mut Vec<Input>) {
    for item in items {
        // A `show` changes nothing in the design, and its value is compared as a result.
        if matches!(item.statement, Statement::Show(_)) {
            continue;
        }

        let key = item.key(source);
        inputs.push(Input {
            name: format!("{prefix}{key}"),
            written: written_value(source, item, &key),
        });

        let inner_prefix = match item.declared_names().first() {
            Some(name) => format!("{name}: "),
            None => format!("{prefix}{key}, "),
        };
        gather(source, item.children(), &inner_prefix, inputs);
    }
}

/// What follows an item's `=` or its keyword, or "given" if its key says all that there is.
fn written_value(source: &Source, item: &Item, key: &str) -> String {
    let head = syntax::one_line(source, item);
    let is_assignment = matches!(
        item.statement,
        Statement::Property { .. } | Statement::Binding { .. }
    );
    if !is_assignment && head == key {
        return "given".to_owned();
    }

    let separator = if is_assignment { " = " } else { " " };
    match head.split_once(separator) {
        Some((_, value)) => value.to_owned(),
        None => head,
    }
}
