//! The tables as CSV, or the answers where there is no table.

use crate::diagnostic::printable;
use crate::eval::{Row, Sweep, Value};
use crate::report::summary::{Summary, SweepColumn, in_unit, remark};
use crate::run::Run;
use crate::units::Unit;
use indexmap::IndexSet;
use itertools::{Itertools, izip};

const TABLE_HEADING: &str = "table";
const STATUS_HEADING: &str = "status";

/// A spreadsheet runs a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];
/// Some spreadsheets also take the full-width forms of those characters.
const WIDE_FORMULA_STARTS: [char; 4] = ['＝', '＋', '－', '＠'];

pub(in crate::report) fn render(summary: &Summary, run: &Run) -> String {
    match (summary.columns.as_slice(), run.outcome.sweeps.as_slice()) {
        ([], _) => answers(summary),
        ([columns], [sweep]) => one_table(columns, sweep, run),
        (tables, sweeps) => several_tables(tables, sweeps, run),
    }
}

/// The unknowns and then the shown values, one to a row.
fn answers(summary: &Summary) -> String {
    let unknowns = summary.unknowns.iter().map(|sought| &sought.reading);

    let mut csv = "label,value,unit\n".to_owned();
    for reading in unknowns.chain(&summary.shown) {
        write_answer(&mut csv, &reading.label, &reading.value, &reading.unit);
    }
    csv
}

/// Writes one row for a number. A list takes a row for each item, as `label[1]`, `label[2]`.
fn write_answer(csv: &mut String, label: &str, value: &Value, unit: &Unit) {
    if let Value::Number(number) = value {
        *csv += &format!("{},", text_cell(label));
        write_number(csv, in_unit(*number, unit.factor()));
        *csv += &format!(",{}\n", text_cell(&unit.plain()));
        return;
    }

    for (index, item) in value.items().iter().enumerate() {
        write_answer(csv, &format!("{label}[{}]", index + 1), item, unit);
    }
}

/// A table under its headings, with a last column that says whether each row passes.
fn one_table(columns: &[SweepColumn], sweep: &Sweep, run: &Run) -> String {
    let mut headings = columns.iter().map(|column| text_cell(&heading(column)));
    let mut csv = format!("{},{STATUS_HEADING}\n", headings.join(","));

    let factors: Vec<_> = columns.iter().map(|column| column.unit.factor()).collect();
    for (cells, row) in sweep.cells.chunks(columns.len()).zip(&sweep.rows) {
        let values = cells.iter().zip(&factors);
        let values = values.map(|(cell, factor)| cell.map(|value| in_unit(value, *factor)));
        write_row(&mut csv, values, row, run);
    }
    csv
}

/// All the tables as one rectangle. The first column numbers each row's table. Tables share the
/// columns that have the same heading, and a row is empty under those of other tables.
fn several_tables(tables: &[Vec<SweepColumn>], sweeps: &[Sweep], run: &Run) -> String {
    let mut headings = IndexSet::new();
    let mut places_by_table = Vec::new();
    for columns in tables {
        let mut places = Vec::new();
        for heading in distinct_headings(columns) {
            let (place, _is_new) = headings.insert_full(heading);
            places.push(place);
        }
        places_by_table.push(places);
    }

    let heading_cells = headings.iter().map(|heading| text_cell(heading)).join(",");
    let mut csv = format!("{TABLE_HEADING},{heading_cells},{STATUS_HEADING}\n");

    for (index, (columns, sweep)) in tables.iter().zip(sweeps).enumerate() {
        for (cells, row) in sweep.cells.chunks(columns.len()).zip(&sweep.rows) {
            let mut values = vec![None; headings.len()];
            for (cell, column, &place) in izip!(cells, columns, &places_by_table[index]) {
                values[place] = cell.map(|value| in_unit(value, column.unit.factor()));
            }

            csv += &format!("{},", index + 1);
            write_row(&mut csv, values, row, run);
        }
    }
    csv
}

/// A table's headings, numbered where they repeat, since a reader finds a column by its heading.
fn distinct_headings(columns: &[SweepColumn]) -> IndexSet<String> {
    let mut headings = IndexSet::new();
    for plain in columns.iter().map(heading) {
        let mut name = plain.clone();
        let mut count = 1;
        while name == TABLE_HEADING || name == STATUS_HEADING || headings.contains(&name) {
            count += 1;
            name = format!("{plain} #{count}");
        }
        headings.insert(name);
    }
    headings
}

/// Writes a row's values, and then whether it passes.
fn write_row(
    csv: &mut String,
    values: impl IntoIterator<Item = Option<f64>>,
    row: &Row,
    run: &Run,
) {
    for value in values {
        if let Some(value) = value {
            write_number(csv, value);
        }
        csv.push(',');
    }

    match row {
        Row::Passes => *csv += "ok",
        Row::BestFound | Row::Fails(_) | Row::Impossible(_) => {
            *csv += &text_cell(&remark(row, run));
        }
    }
    csv.push('\n');
}

fn heading(SweepColumn { label, unit }: &SweepColumn) -> String {
    if unit.is_empty() {
        label.clone()
    } else {
        format!("{label} ({})", unit.plain())
    }
}

/// Writes the shortest digits that read back as the same number.
fn write_number(csv: &mut String, value: f64) {
    *csv += zmij::Buffer::new().format(value).trim_end_matches(".0");
}

/// Makes text into a cell, which is quoted if need be and which no spreadsheet runs as a formula.
fn text_cell(text: &str) -> String {
    let mut cell = printable(text);

    // An apostrophe tells a spreadsheet that what follows is text.
    let trimmed = cell.trim_start();
    if trimmed.starts_with(FORMULA_STARTS) || trimmed.starts_with(WIDE_FORMULA_STARTS) {
        cell.insert(0, '\'');
    }

    // A spreadsheet that splits at semicolons must not find a formula after one.
    if cell.contains(';') {
        for start in FORMULA_STARTS {
            cell = cell.replace(&format!(";{start}"), &format!(";'{start}"));
        }
    }

    if cell.contains([',', '"', ';']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
