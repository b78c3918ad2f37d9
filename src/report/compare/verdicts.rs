//! The checks whose verdicts differ between two runs.

use super::pairs::pair_up;
use crate::report::document::Table;
use crate::report::summary::{Summary, Verdict};
use crate::run::Run;
use crate::units::System;

/// A row for each check that fails in just one of the runs, whether or not the other run has it.
pub(super) fn flipped(old: &Run, new: &Run, system: System) -> Table {
    let mut pairs = pair_up(
        Summary::of(old, system).verdicts,
        Summary::of(new, system).verdicts,
        |verdict| &verdict.label,
    );
    pairs.retain(|pair| fails(pair.old.as_ref()) != fails(pair.new.as_ref()));

    Table::default()
        .words("check", pairs.iter().map(|pair| &pair.name))
        .words("old", pairs.iter().map(|pair| word(pair.old.as_ref())))
        .words("new", pairs.iter().map(|pair| word(pair.new.as_ref())))
        .words("", pairs.iter().map(|pair| figures(pair.new.as_ref())))
}

fn fails(verdict: Option<&Verdict>) -> bool {
    verdict.is_some_and(|verdict| !verdict.passed)
}

fn word(verdict: Option<&Verdict>) -> &'static str {
    match verdict {
        Some(verdict) if verdict.passed => "ok",
        Some(_) => "FAILS",
        None => "absent",
    }
}

/// The value and the limit of a check.
fn figures(verdict: Option<&Verdict>) -> String {
    match verdict {
        Some(verdict) => format!("{} against {}", verdict.value_text(), verdict.limit_text()),
        None => String::new(),
    }
}
