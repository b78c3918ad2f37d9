//! Says what a change takes out of the design: statements, properties and checks.

use super::parsed::Parsed;
use super::session::errors;
use crate::diagnostic::printable;
use crate::report::compare;
use crate::report::summary::{Summary, Verdict};
use crate::run::Run;
use crate::source::Span;
use crate::syntax::Statement;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The most lost checks that are named at once.
const MOST_NAMED: usize = 12;

/// What a change did to an earlier statement or property.
pub(super) struct Effect {
    pub fate: Fate,
    /// The earlier statement's head.
    pub head: String,
    /// The block that it was in, as "shaft main".
    pub within: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Replaced,
    Dropped,
    /// It overlaps the entry, but says more, so both stand.
    Kept,
}

/// A line for each effect.
pub(super) fn describe(effects: &[Effect]) -> String {
    let mut text = String::new();
    for effect in effects {
        let verb = match effect.fate {
            Fate::Replaced => "replaces",
            Fate::Dropped => "dropped",
            Fate::Kept => "does not replace",
        };
        let line = match &effect.within {
            Some(block) => format!("  {verb} `{}` in {block}", effect.head),
            None => format!("  {verb} `{}`", effect.head),
        };
        text += &(printable(&line) + "\n");
    }
    text
}

/// The results and verdicts that moved between two runs, and then every lost check that neither
/// those lines nor the effects speak of.
pub(super) fn moved_and_lost(old: &Run, new: &Run, effects: &[Effect]) -> String {
    let moved = compare::brief_changes(old, new);
    let mut lost = lost_checks(old, new);
    if lost.is_empty() {
        return moved;
    }

    let old_design = Parsed::new(old.sources.holding(Span::default()).text());
    lost.retain(|check| {
        let has_row = moved.contains(&format!("  {}  ", check.label));
        !has_row && !went_with_its_statement(check, &old_design, effects)
    });
    if lost.is_empty() {
        return moved;
    }

    let mut names = lost
        .iter()
        .take(MOST_NAMED)
        .map(|check| &check.label)
        .join("; ");
    if lost.len() > MOST_NAMED {
        names += &format!("; and {} more", lost.len() - MOST_NAMED);
    }
    let lead = if errors(new).next().is_some() {
        "not checked while unsolved"
    } else {
        "no longer checked"
    };
    format!("{moved}  {lead}: {}\n", printable(&names))
}

/// The checks and expectations that the old run made and the new one does not.
fn lost_checks(old: &Run, new: &Run) -> Vec<Verdict> {
    let verdicts = |run: &Run| Summary::of(run, run.program.system).verdicts;
    let remaining: FxHashSet<_> = verdicts(new).into_iter().map(|kept| kept.label).collect();

    let mut lost = verdicts(old);
    lost.retain(|check| !remaining.contains(&check.label));
    lost
}

/// Whether a check is that of a `require` or an `expect` that is said to have gone.
fn went_with_its_statement(check: &Verdict, design: &Parsed, effects: &[Effect]) -> bool {
    let Some(item) = design.holding(check.span) else {
        return false;
    };
    if !matches!(
        item.statement,
        Statement::Require { .. } | Statement::Expect(_)
    ) {
        return false;
    }

    let head = design.head(item);
    effects
        .iter()
        .any(|effect| effect.fate != Fate::Kept && effect.head == head)
}
