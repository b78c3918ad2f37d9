//! What differs between two runs: their inputs, their results and their verdicts.

mod inputs;
mod pairs;
mod results;
mod verdicts;

use super::document::{Align, Document, Table};
use super::formats::text;
use crate::run::Run;
use crate::units::System;

/// What a cell says of an input or a result that one run does not have.
const ABSENT: &str = "(none)";

/// The most rows of one table that the prompt prints after an entry.
const MOST_BRIEF_ROWS: usize = 12;

/// The results that the prompt follows while the design asks for none.
const HEADLINE_RESULTS: [&str; 4] = [".stress", ".twist", ".deflection", ".reaction"];

/// Each table starts with the columns of names, old values and new values.
const NAME_COLUMN: usize = 0;
const NEW_COLUMN: usize = 2;

/// What becomes of a result or a passing check that only one of the runs has.
#[derive(Clone, Copy, PartialEq)]
enum OneSided {
    Listed,
    LeftOut,
}

/// The text of `torsion diff`.
pub(crate) fn diff(old: &Run, new: &Run) -> String {
    let system = new.program.system;
    let moved = results::moved(
        results::all(old, system),
        results::all(new, system),
        OneSided::Listed,
    );

    let mut document = Document::default();
    for (heading, table) in [
        ("Inputs", inputs::changed(old, new)),
        ("Results", moved),
        (
            "Verdicts",
            verdicts::flipped(old, new, system, OneSided::Listed),
        ),
    ] {
        if table.rows() > 0 {
            document.heading(heading);
            document.table(table);
        }
    }

    if document.blocks.is_empty() {
        return "No input, result or verdict differs.\n".to_owned();
    }
    text::render(&document)
}

/// For the prompt: the results and verdicts that an entry moved.
pub(crate) fn brief_changes(old: &Run, new: &Run) -> String {
    let system = new.program.system;
    let results = brief_table(followed_results(old, new, system));
    let verdicts = brief_table(verdicts::flipped(old, new, system, OneSided::LeftOut));
    results + &verdicts
}

/// The answers that moved or, if the design asks for none, the headline results of its parts.
fn followed_results(old: &Run, new: &Run, system: System) -> Table {
    let asks_something = !new.program.shows.is_empty() || !new.program.unknowns.is_empty();
    if asks_something {
        return results::moved(
            results::answers(old, system),
            results::answers(new, system),
            OneSided::LeftOut,
        );
    }

    let is_whole_part = |name: &str| !name.contains('.');
    let mut table = results::moved(
        results::of_parts(old, system, is_whole_part),
        results::of_parts(new, system, is_whole_part),
        OneSided::LeftOut,
    );
    table.retain(|row| {
        let name = row[NAME_COLUMN];
        HEADLINE_RESULTS.iter().any(|end| name.ends_with(end))
    });
    table
}

/// The first rows of a table, with an arrow from old to new in place of the headings.
fn brief_table(mut table: Table) -> String {
    let rows = table.rows();
    if rows == 0 {
        return String::new();
    }

    for column in &mut table.columns {
        column.heading.clear();
        column.cells.truncate(MOST_BRIEF_ROWS);
    }

    let new_values = &mut table.columns[NEW_COLUMN];
    new_values.align = Align::Left;
    for cell in &mut new_values.cells {
        *cell = format!("→ {cell}");
    }

    let mut lines = text::table(&table);
    if rows > MOST_BRIEF_ROWS {
        lines += &format!("  and {} more\n", rows - MOST_BRIEF_ROWS);
    }
    lines
}
