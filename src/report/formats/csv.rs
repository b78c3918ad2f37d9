//! The tables as CSV, or the answers where there is no table.

use crate::diagnostic::printable;
use crate::eval::{Row, Sweep, Value};
use crate::report::summary::{Summary, SweepColumn, in_unit, remark};
use crate::run::Run;
use crate::units::Unit;
use itertools::Itertools;

/// A spreadsheet runs a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];
/// Some spreadsheets also take the full-width forms of those characters.
const WIDE_FORMULA_STARTS: [char; 4] = ['＝', '＋', '－', '＠'];

pub(in crate::report) fn render(summary: &Summary, run: &Run) -> String {
    if summary.columns.is_empty() {
        return answers(summary);
    }

    let mut csv = String::new();
    for (columns, sweep) in summary.columns.iter().zip(&run.outcome.sweeps) {
        if !csv.is_empty() {
            csv.push('\n');
        }
        write_table(&mut csv, columns, sweep, run);
    }
    csv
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

/// Writes a table under its headings, with a last column that says whether each row passes.
fn write_table(csv: &mut String, columns: &[SweepColumn], sweep: &Sweep, run: &Run) {
    let mut headings = columns.iter().map(heading);
    *csv += &format!("{},status\n", headings.join(","));

    let factors: Vec<_> = columns.iter().map(|column| column.unit.factor()).collect();
    for (cells, row) in sweep.cells.chunks(columns.len()).zip(&sweep.rows) {
        for (cell, factor) in cells.iter().zip(&factors) {
            if let Some(value) = cell {
                write_number(csv, in_unit(*value, *factor));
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
}

fn heading(SweepColumn { label, unit }: &SweepColumn) -> String {
    if unit.is_empty() {
        text_cell(label)
    } else {
        text_cell(&format!("{label} ({})", unit.plain()))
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
