//! The checks whose verdicts differ between two runs, and the parts that gain or lose a check.

use super::OneSided;
use super::pairs::{Compared, pair_up};
use crate::report::document::Table;
use crate::report::summary::Summary;
use crate::report::unchecked::{MOST_LISTED, NOT_CHECKED};
use crate::run::Run;
use crate::units::System;

/// How one check, or one stressed part with none, stands in a run.
struct Standing {
    label: String,
    state: State,
    /// The value and the limit, or the reason that there is no limit.
    figures: String,
    /// Empty for a part that is not checked.
    limit: String,
}

impl Compared for Standing {
    fn name(&self) -> &str {
        &self.label
    }

    fn likeness(&self) -> String {
        self.limit.clone()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Passes,
    Fails,
    NotChecked,
    Absent,
}

impl State {
    fn of(standing: Option<&Standing>) -> Self {
        standing.map_or(Self::Absent, |standing| standing.state)
    }

    fn word(self) -> &'static str {
        match self {
            Self::Passes => "ok",
            Self::Fails => "FAILS",
            Self::NotChecked => NOT_CHECKED,
            Self::Absent => "absent",
        }
    }
}

/// One check or part whose state has changed.
struct Change {
    label: String,
    old: State,
    new: State,
    figures: String,
}

impl Change {
    fn involves(&self, state: State) -> bool {
        self.old == state || self.new == state
    }
}

/// A row for each check that fails in just one of the runs, whether or not the other run has it,
/// and then for each part that is not checked in just one. `one_sided` says what becomes of a check
/// that passes in one run and is absent from the other.
pub(super) fn flipped(old: &Run, new: &Run, system: System, one_sided: OneSided) -> Table {
    let mut rows = Vec::new();
    let mut unchecked = Vec::new();
    for change in changes(old, new, system) {
        if change.involves(State::Fails) {
            rows.push(change);
        } else if change.involves(State::NotChecked) {
            unchecked.push(change);
        } else if one_sided == OneSided::Listed {
            rows.push(change);
        }
    }

    let left_out = unchecked.len().saturating_sub(MOST_LISTED);
    rows.extend(unchecked.into_iter().take(MOST_LISTED));

    let mut labels: Vec<_> = rows.iter().map(|row| row.label.clone()).collect();
    let mut olds: Vec<_> = rows.iter().map(|row| row.old.word()).collect();
    let mut news: Vec<_> = rows.iter().map(|row| row.new.word()).collect();
    let mut figures: Vec<_> = rows.iter().map(|row| row.figures.as_str()).collect();
    if left_out > 0 {
        labels.push(format!("and {left_out} more"));
        olds.push("");
        news.push("");
        figures.push("");
    }

    Table::default()
        .words("check", labels)
        .words("old", olds)
        .words("new", news)
        .words("", figures)
}

fn changes(old: &Run, new: &Run, system: System) -> Vec<Change> {
    let pairs = pair_up(standings(old, system), standings(new, system));

    let mut changes = Vec::new();
    for pair in pairs {
        let old = State::of(pair.old.as_ref());
        let new = State::of(pair.new.as_ref());
        if old != new {
            let latest = pair.new.or(pair.old);
            changes.push(Change {
                label: pair.name,
                old,
                new,
                figures: latest.map(|standing| standing.figures).unwrap_or_default(),
            });
        }
    }
    changes
}

fn standings(run: &Run, system: System) -> Vec<Standing> {
    let summary = Summary::of(run, system);

    let mut standings = Vec::new();
    for verdict in summary.verdicts {
        standings.push(Standing {
            figures: format!("{} against {}", verdict.value_text(), verdict.limit_text()),
            limit: verdict.limit_text(),
            state: if verdict.passed {
                State::Passes
            } else {
                State::Fails
            },
            label: verdict.label,
        });
    }
    for part in summary.not_checked {
        standings.push(Standing {
            figures: part.details(),
            limit: String::new(),
            state: State::NotChecked,
            label: part.label,
        });
    }
    standings
}
