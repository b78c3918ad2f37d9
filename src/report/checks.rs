//! The table of checks, and the sentence that sums them up.

use super::Page;
use super::document::{Block, Conclusion, Document, Table};
use super::summary::{Allowance, Sought, Summary, Verdict};
use super::unchecked::{self, MOST_LISTED, NOT_CHECKED, NotChecked};
use crate::syntax::Goal;
use crate::units::{Digits, number};

/// One line under "Checks".
#[derive(Default)]
struct CheckRow {
    word: &'static str,
    label: String,
    value: String,
    limit: String,
    share: String,
    fails: bool,
}

impl Page<'_> {
    /// Adds the table of checks, which ends with the parts that have none. A brief report lists
    /// only the checks that fail.
    pub(super) fn checks(self, summary: &Summary, document: &mut Document) {
        let mut rows: Vec<_> = summary.verdicts.iter().map(verdict_row).collect();
        if self.options.brief {
            rows.retain(|row| row.fails);
        } else {
            rows.extend(unchecked_rows(&summary.not_checked));
        }
        if rows.is_empty() {
            return;
        }

        let mut table = Table::default()
            .words("", rows.iter().map(|row| row.word))
            .words("check", rows.iter().map(|row| &row.label))
            .numbers("value", rows.iter().map(|row| row.value.clone()))
            .numbers("limit", rows.iter().map(|row| row.limit.clone()))
            .numbers("use", rows.iter().map(|row| row.share.clone()));
        table.failing = rows.iter().map(|row| row.fails).collect();

        if !self.options.brief {
            for sought in &summary.unknowns {
                table = with_limits_of(sought, table);
            }
        }

        document.heading("Checks");
        document.table(table);
    }
}

fn verdict_row(verdict: &Verdict) -> CheckRow {
    CheckRow {
        word: verdict.word(),
        label: verdict.label.clone(),
        value: verdict.value_text(),
        limit: verdict.limit_text(),
        share: share_used(verdict),
        fails: !verdict.passed,
    }
}

/// A row for each of the most stressed parts that have no check, and one that counts the rest.
fn unchecked_rows(parts: &[NotChecked]) -> Vec<CheckRow> {
    let mut rows = Vec::new();
    for part in parts.iter().take(MOST_LISTED) {
        rows.push(CheckRow {
            word: NOT_CHECKED,
            label: part.label.clone(),
            value: part.stress_text(),
            limit: part.gap.describe().to_owned(),
            ..CheckRow::default()
        });
    }

    if parts.len() > MOST_LISTED {
        rows.push(CheckRow {
            word: NOT_CHECKED,
            label: format!("and {} more", parts.len() - MOST_LISTED),
            ..CheckRow::default()
        });
    }
    rows
}

/// Adds the sentence that says how many checks pass and what is not checked, if there is either.
pub(super) fn add_conclusion(summary: &Summary, document: &mut Document) {
    let total = summary.verdicts.len();
    let failures = summary.verdicts.iter().filter(|verdict| !verdict.passed);
    let failed = failures.count();

    let count = match (total, failed) {
        (0, _) => "The file has no checks".to_owned(),
        (1, 0) => "The check passes".to_owned(),
        (1, _) => "The check fails".to_owned(),
        (2, 0) => "Both checks pass".to_owned(),
        (_, 0) => format!("All {total} checks pass"),
        (_, 1) => format!("1 of {total} checks fails"),
        (_, _) => format!("{failed} of {total} checks fail"),
    };

    let (conclusion, sentence) = match unchecked::clause(&summary.not_checked) {
        None if total == 0 => return,
        None if failed > 0 => (Conclusion::Fails, format!("{count}.")),
        None => (Conclusion::Passes, format!("{count}.")),
        Some(clause) if total == 0 => (Conclusion::Incomplete, format!("{count}, so {clause}.")),
        Some(clause) if failed > 0 => (Conclusion::Fails, format!("{count}, and {clause}.")),
        Some(clause) => (Conclusion::Incomplete, format!("{count}, but {clause}.")),
    };
    document.blocks.push(Block::Verdict(conclusion, sentence));
}

/// Adds a column that says how far each check lets an unknown go. The table must start with a row
/// for every verdict.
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
