//! What a reader wants first: the answers, then the verdicts, then the tables that were asked for.

use super::Page;
use super::checks::add_conclusion;
use super::document::{Document, Table};
use super::figures::sweep_figures;
use super::summary::{Reading, Sought, Summary, SweepColumn, remark};
use crate::check::Setting;
use crate::eval::Sweep;
use crate::units::{Digits, number};

/// The figures of the value that a table varies: enough to tell close rows apart.
const VARIED_DIGITS: Digits = Digits::AtMost(9);

/// One line under "Answers".
struct AnswerRow<'a> {
    label: &'a str,
    value: String,
    remark: &'a str,
}

impl Page<'_> {
    pub(super) fn overview(self, summary: &Summary, document: &mut Document) {
        let program = &self.run.program;
        document.title.clone_from(&program.title);

        if !self.options.brief {
            for note in &program.notes {
                document.paragraph(note);
            }
        }
        for Setting {
            name,
            value,
            in_file,
        } in &program.settings
        {
            document.paragraph(format!(
                "Set for this run: {name} = {value}, in place of the file's {in_file}."
            ));
        }

        add_answers(summary, document);
        self.checks(summary, document);
        add_conclusion(summary, document);
        self.sweeps(summary, document);
    }

    /// Adds each `table` of the file, with its plots.
    fn sweeps(self, summary: &Summary, document: &mut Document) {
        for (columns, sweep) in summary.columns.iter().zip(&self.run.outcome.sweeps) {
            document.heading(format!("Table over {}", columns[0].label));
            document.table(self.sweep(columns, sweep));
            self.draw(document, || sweep_figures(columns, sweep));
        }
    }

    /// Lays out one `table`, with a remark beside each row that does not pass.
    pub(super) fn sweep(self, columns: &[SweepColumn], sweep: &Sweep) -> Table {
        let mut table = Table::default();
        for (index, SweepColumn { label, unit }) in columns.iter().enumerate() {
            let digits = if index == 0 {
                VARIED_DIGITS
            } else {
                Digits::Result
            };

            // A table may be very long, so the unit is worked out once for the whole column.
            let factor = unit.factor();
            let suffix = unit.attach("");
            let write = |cell: &Option<f64>| match cell {
                Some(value) => number(value / factor, digits) + &suffix,
                None => "-".to_owned(),
            };

            let cells = sweep.cells.iter().skip(index).step_by(columns.len());
            table = table.numbers(label, cells.map(write));
        }

        table.failing = sweep.rows.iter().map(|row| !row.passes()).collect();
        table.words("", sweep.rows.iter().map(|row| remark(row, self.run)))
    }
}

/// Adds the unknowns, and then the shown values that do not repeat one of them.
fn add_answers(summary: &Summary, document: &mut Document) {
    let mut rows = Vec::new();
    for sought in &summary.unknowns {
        rows.push(AnswerRow {
            label: &sought.reading.label,
            value: sought.reading.text(sought.digits),
            remark: &sought.remark,
        });
    }
    for shown in &summary.shown {
        if !repeats_an_unknown(shown, &summary.unknowns) {
            rows.push(AnswerRow {
                label: &shown.label,
                value: shown.text(Digits::Result),
                remark: "",
            });
        }
    }
    if rows.is_empty() {
        return;
    }

    let table = Table::default()
        .words("", rows.iter().map(|row| row.label))
        .words("", rows.iter().map(|row| &row.value))
        .words("", rows.iter().map(|row| row.remark));
    document.heading("Answers");
    document.table(table);
}

fn repeats_an_unknown(shown: &Reading, unknowns: &[Sought]) -> bool {
    let mut readings = unknowns.iter().map(|sought| &sought.reading);
    readings
        .any(|reading| reading.label == shown.label && reading.unit.plain() == shown.unit.plain())
}
