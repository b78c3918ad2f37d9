//! What a reader wants first: the answers, then the verdicts.

use super::Page;
use super::document::{Block, Document, Table};
use super::summary::{Bound, Summary, Verdict};
use crate::units::{Digits, number};

impl Page<'_> {
    pub(super) fn front(self, summary: &Summary, document: &mut Document) {
        document.title.clone_from(&self.run.program.title);
        if !self.options.brief {
            self.run.program.notes.iter().for_each(|note| document.paragraph(note));
        }
        self.answers(summary, document);
        self.checks(summary, document);
    }

    fn answers(self, summary: &Summary, document: &mut Document) {
        if summary.shown.is_empty() {
            return;
        }
        document.heading("Answers");
        let table = Table::default().words("", summary.shown.iter().map(|reading| &reading.label));
        document.table(table.words("", summary.shown.iter().map(|reading| reading.text(Digits::Result))));
    }

    fn checks(self, summary: &Summary, document: &mut Document) {
        let listed: Vec<_> =
            summary.verdicts.iter().filter(|verdict| !(self.options.brief && verdict.passed)).collect();
        if !listed.is_empty() {
            document.heading("Checks");
            let table = Table { failing: listed.iter().map(|verdict| !verdict.passed).collect(), ..Table::default() }
                .words("", listed.iter().map(|verdict| if verdict.passed { "ok" } else { "FAILS" }))
                .words("check", listed.iter().map(|verdict| &verdict.label))
                .numbers("value", listed.iter().map(|verdict| verdict.value_text()))
                .numbers("limit", listed.iter().map(|verdict| verdict.limit_text()))
                .numbers("use", listed.iter().map(|verdict| used(verdict)));
            document.table(table);
        }
        let (all, failed) = (summary.verdicts.len(), summary.verdicts.iter().filter(|verdict| !verdict.passed).count());
        let sentence = match (all, failed) {
            (0, _) => return,
            (1, 0) => "The check passes.".to_owned(),
            (1, _) => "The check fails.".to_owned(),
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
