//! What a reader wants first: the answers, then the verdicts.

use super::Page;
use super::document::{Block, Document, Table};
use super::summary::{Bound, Reading, Summary, Verdict, remark};
use crate::eval::{Row, Sweep};
use crate::syntax::Goal;
use crate::units::{Digits, Unit, number};

impl Page<'_> {
    pub(super) fn overview(self, summary: &Summary, document: &mut Document) {
        document.title.clone_from(&self.run.program.title);
        if !self.options.brief {
            self.run
                .program
                .notes
                .iter()
                .for_each(|note| document.paragraph(note));
        }
        for crate::check::Setting {
            name,
            value,
            in_file,
        } in &self.run.program.settings
        {
            document.paragraph(format!(
                "Set for this run: {name} = {value}, in place of the file's {in_file}."
            ));
        }
        self.answers(summary, document);
        self.checks(summary, document);
        self.sweeps(summary, document);
    }

    fn answers(self, summary: &Summary, document: &mut Document) {
        let sought = summary
            .unknowns
            .iter()
            .map(|sought| (&sought.reading, sought.digits, sought.remark.as_str()));
        let is_repeat = |shown: &&Reading| {
            summary.unknowns.iter().any(|sought| {
                sought.reading.label == shown.label
                    && sought.reading.unit.plain() == shown.unit.plain()
            })
        };
        let rows: Vec<_> = sought
            .chain(
                summary
                    .shown
                    .iter()
                    .filter(|shown| !is_repeat(shown))
                    .map(|shown| (shown, Digits::Result, "")),
            )
            .collect();
        if !rows.is_empty() {
            document.heading("Answers");
            let table = Table::default().words("", rows.iter().map(|(reading, ..)| &reading.label));
            document.table(
                table
                    .words(
                        "",
                        rows.iter()
                            .map(|(reading, digits, _)| reading.text(*digits)),
                    )
                    .words("", rows.iter().map(|(.., remark)| remark)),
            );
        }
    }

    fn sweeps(self, summary: &Summary, document: &mut Document) {
        for (columns, sweep) in summary.columns.iter().zip(&self.run.outcome.sweeps) {
            document.heading(format!("Table over {}", columns[0].0));
            document.table(self.sweep(columns, sweep));
            self.draw(document, || self.sweep_figures(columns, sweep));
        }
    }

    pub(super) fn sweep(self, columns: &[(String, Unit)], sweep: &Sweep) -> Table {
        let mut table = Table {
            failing: sweep
                .rows
                .iter()
                .map(|row| !matches!(row, Row::Passes))
                .collect(),
            ..Table::default()
        };
        for (index, (label, unit)) in columns.iter().enumerate() {
            let (digits, factor, suffix) = (
                if index == 0 {
                    Digits::AtMost(9)
                } else {
                    Digits::Result
                },
                unit.factor(),
                unit.attach(""),
            );
            let cells = sweep.cells.iter().skip(index).step_by(columns.len());
            table = table.numbers(
                label,
                cells.map(|cell| {
                    cell.map_or("-".to_owned(), |value| {
                        number(value / factor, digits) + &suffix
                    })
                }),
            );
        }
        table.words("", sweep.rows.iter().map(|row| remark(row, self.run)))
    }

    fn checks(self, summary: &Summary, document: &mut Document) {
        let listed: Vec<_> = summary
            .verdicts
            .iter()
            .filter(|verdict| !(self.options.brief && verdict.passed))
            .collect();
        if !listed.is_empty() {
            document.heading("Checks");
            let mut table = Table {
                failing: listed.iter().map(|verdict| !verdict.passed).collect(),
                ..Table::default()
            }
            .words(
                "",
                listed
                    .iter()
                    .map(|verdict| if verdict.passed { "ok" } else { "FAILS" }),
            )
            .words("check", listed.iter().map(|verdict| &verdict.label))
            .numbers("value", listed.iter().map(|verdict| verdict.value_text()))
            .numbers("limit", listed.iter().map(|verdict| verdict.limit_text()))
            .numbers("use", listed.iter().map(|verdict| used(verdict)));
            for sought in summary
                .unknowns
                .iter()
                .filter(|sought| !self.options.brief && !sought.limits.is_empty())
            {
                let mut cells = vec![String::new(); listed.len()];
                sought.limits.iter().for_each(|&(row, value)| {
                    cells[row] = sought.reading.unit.write(
                        value,
                        if sought.digits == Digits::Result {
                            Digits::Result
                        } else {
                            Digits::AtMost(4)
                        },
                    )
                });
                let way = if sought.goal == Some(Goal::Max) {
                    "up"
                } else {
                    "down"
                };
                table = table.numbers(&format!("allows {} {way} to", sought.reading.label), cells);
            }
            document.table(table);
        }
        let (all, failed) = (
            summary.verdicts.len(),
            summary
                .verdicts
                .iter()
                .filter(|verdict| !verdict.passed)
                .count(),
        );
        let sentence = match (all, failed) {
            (0, _) => return,
            (1, 0) => "The check passes.".to_owned(),
            (1, _) => "The check fails.".to_owned(),
            (2, 0) => "Both checks pass.".to_owned(),
            (_, 0) => format!("All {all} checks pass."),
            (_, 1) => format!("1 of {all} checks fails."),
            _ => format!("{failed} of {all} checks fail."),
        };
        document.blocks.push(Block::Verdict(failed == 0, sentence));
    }
}

fn used(verdict: &Verdict) -> String {
    match (verdict.bound, verdict.utilisation.map(|used| 100.0 * used)) {
        (Bound::Near(_), _) | (_, None) => String::new(),
        (_, Some(percent)) if !verdict.passed && percent < 100.5 => "> 100 %".to_owned(),
        (_, Some(percent)) => format!("{} %", number(percent.round(), Digits::AtMost(4))),
    }
}
