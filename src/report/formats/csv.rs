//! The tables as CSV, or the answers where there is no table.

use crate::diagnostic::printable;
use crate::eval::{Row, Value};
use crate::report::summary::{Reading, Summary, in_unit, remark};
use crate::run::Run;
use itertools::Itertools;

pub(in crate::report) fn render(summary: &Summary, run: &Run) -> String {
    if summary.columns.is_empty() {
        let mut text = "label,value,unit\n".to_owned();
        summary
            .unknowns
            .iter()
            .map(|sought| &sought.reading)
            .chain(&summary.shown)
            .for_each(|reading| answer(reading, &reading.label, &reading.value, &mut text));
        return text;
    }
    let mut text = String::new();
    for (columns, sweep) in summary.columns.iter().zip(&run.outcome.sweeps) {
        let heading = |(label, unit): &(String, crate::units::Unit)| {
            cell(&if unit.is_empty() {
                label.clone()
            } else {
                format!("{label} ({})", unit.plain())
            })
        };
        text += &format!(
            "{}{},status\n",
            if text.is_empty() { "" } else { "\n" },
            columns.iter().map(heading).join(",")
        );
        let factors: Vec<_> = columns.iter().map(|(_, unit)| unit.factor()).collect();
        for (cells, row) in sweep.cells.chunks(columns.len()).zip(&sweep.rows) {
            for (value, factor) in cells.iter().zip(&factors) {
                value
                    .iter()
                    .for_each(|value| number(in_unit(*value, *factor), &mut text));
                text.push(',');
            }
            if let Row::Passes = row {
                text += "ok"
            } else {
                text += &cell(&remark(row, run))
            }
            text.push('\n');
        }
    }
    text
}

/// A list takes a row for each item.
fn answer(reading: &Reading, label: &str, value: &Value, text: &mut String) {
    let Value::Number(value) = value else {
        return value.items().iter().enumerate().for_each(|(index, item)| {
            answer(reading, &format!("{label}[{}]", index + 1), item, text)
        });
    };
    *text += &format!("{},", cell(label));
    number(in_unit(*value, reading.unit.factor()), text);
    *text += &format!(",{}\n", cell(&reading.unit.plain()));
}

fn number(value: f64, text: &mut String) {
    *text += zmij::Buffer::new().format(value).trim_end_matches(".0");
}

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
fn cell(text: &str) -> String {
    let text = printable(text);
    let text = if text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    {
        format!("'{text}")
    } else {
        text
    };
    // A spreadsheet that splits at semicolons must not find a formula after one.
    let text = [";=", ";+", ";-", ";@"].iter().fold(text, |text, start| {
        text.replace(start, &format!(";'{}", &start[1..]))
    });
    if text.contains([',', '"', ';']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
