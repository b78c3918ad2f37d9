//! What a reader wants first: the answers, then the verdicts, then the tables that were asked for.

use super::Page;
use super::document::{Block, Document, Table};
use super::figures::sweep_figures;
use super::summary::{Reading, Sought, Summary, SweepColumn, Verdict, remark};
use crate::check::Setting;
use crate::eval::{Row, Sweep};
use crate::report::summary::Allowance;
use crate::syntax::Goal;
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
        add_conclusion(&summary.verdicts, document);
        self.sweeps(summary, document);
    }

    /// Adds the table of checks. A brief report lists only those that fail.
    fn checks(self, summary: &Summary, document: &mut Document) {
        let is_listed = |verdict: &&Verdict| !self.options.brief || !verdict.passed;
        let listed: Vec<_> = summary.verdicts.iter().filter(is_listed).collect();
        if listed.is_empty() {
            return;
        }

        let mut table = Table::default()
            .words("", listed.iter().map(|verdict| verdict.word()))
            .words("check", listed.iter().map(|verdict| &verdict.label))
            .numbers("value", listed.iter().map(|verdict| verdict.value_text()))
            .numbers("limit", listed.iter().map(|verdict| verdict.limit_text()))
            .numbers("use", listed.iter().map(|verdict| share_used(verdict)));
        table.failing = listed.iter().map(|verdict| !verdict.passed).collect();

        if !self.options.brief {
            for sought in &summary.unknowns {
                table = with_limits_of(sought, table);
            }
        }

        document.heading("Checks");
        document.table(table);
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

        let fails = |row: &Row| !matches!(row, Row::Passes);
        table.failing = sweep.rows.iter().map(fails).collect();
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

/// Adds a column that says how far each check lets an unknown go. The table must have a row for
/// every verdict.
fn with_limits_of(sought: &Sought, table: Table) -> Table {
    if sought.limits.is_empty() {
        return table;
    }

    // An exact stock value is written without trailing zeros, and so are its limits.
    let digits = if sought.digits == Digits::Result {
        Digits::Result
    } else {
        Digits::AtMost(4)
    };
    let mut cells = vec![String::new(); table.rows()];
    for &Allowance {
        check: row,
        allowed,
    } in &sought.limits
    {
        cells[row] = sought.reading.unit.write(allowed, digits);
    }

    let direction = if sought.goal == Some(Goal::Max) {
        "up"
    } else {
        "down"
    };
    let heading = format!("allows {} {direction} to", sought.reading.label);
    table.numbers(&heading, cells)
}

/// Adds the sentence that says how many checks pass, if there are any checks.
fn add_conclusion(verdicts: &[Verdict], document: &mut Document) {
    let total = verdicts.len();
    let failed = verdicts.iter().filter(|verdict| !verdict.passed).count();

    let sentence = match (total, failed) {
        (0, _) => return,
        (1, 0) => "The check passes.".to_owned(),
        (1, _) => "The check fails.".to_owned(),
        (2, 0) => "Both checks pass.".to_owned(),
        (_, 0) => format!("All {total} checks pass."),
        (_, 1) => format!("1 of {total} checks fails."),
        (_, _) => format!("{failed} of {total} checks fail."),
    };
    document.blocks.push(Block::Verdict(failed == 0, sentence));
}

/// How much of its limit a check uses, as a whole percentage. An expectation has no such figure.
fn share_used(verdict: &Verdict) -> String {
    let Some(utilisation) = verdict.utilisation else {
        return String::new();
    };
    if verdict.is_expectation() {
        return String::new();
    }

    // A failure must not be rounded down to "100 %", which reads as a pass.
    let percent = (100.0 * utilisation).round();
    if !verdict.passed && percent <= 100.0 {
        return "> 100 %".to_owned();
    }
    format!("{} %", number(percent, Digits::AtMost(4)))
}
