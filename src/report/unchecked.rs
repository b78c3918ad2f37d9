//! The words for the stressed parts that no check covers.

use crate::check::{Member, Program};
use crate::eval::{Gap, Unchecked};
use crate::run::Run;
use crate::source::Span;
use crate::units::{Digits, Unit};

/// The word that marks such a part in a list of verdicts.
pub(crate) const NOT_CHECKED: &str = "not checked";

/// The most of them that a table or a list shows. JSON has them all.
pub(crate) const MOST_LISTED: usize = 20;

/// The most of them that a sentence names.
const MOST_NAMED: usize = 4;

/// A stressed part with no check, ready for any format.
pub(crate) struct NotChecked {
    /// What its check would be called.
    pub label: String,
    /// The name of the part, or of a stress raiser's station.
    pub part: String,
    /// What a sentence calls it, such as "AB" or "the BC side of B".
    phrase: String,
    pub span: Span,
    pub gap: Gap,
    /// The largest shear stress in pascals, if that is known.
    pub stress: Option<f64>,
    unit: Unit,
}

impl NotChecked {
    /// Those of a run, the most stressed first, with their stresses in this unit.
    pub(super) fn all(run: &Run, unit: &Unit) -> Vec<Self> {
        let program = &run.program;
        let describe = |unchecked: &Unchecked| Self {
            label: unchecked.label(program),
            part: unchecked.name(program),
            phrase: phrase(unchecked, program),
            span: unchecked.span(program),
            gap: unchecked.gap,
            stress: unchecked.stress.map(|stress| stress.value),
            unit: unit.clone(),
        };
        run.outcome.unchecked.iter().map(describe).collect()
    }

    /// The stress with its unit, or nothing if it is not known.
    pub fn stress_text(&self) -> String {
        match self.stress {
            Some(stress) => self.unit.write(stress, Digits::Result),
            None => String::new(),
        }
    }

    /// The stress and the reason, as in "509.3 MPa, no material".
    pub fn details(&self) -> String {
        let reason = self.gap.describe();
        match self.stress {
            Some(_) => format!("{}, {reason}", self.stress_text()),
            None => reason.to_owned(),
        }
    }
}

fn phrase(unchecked: &Unchecked, program: &Program) -> String {
    let name = unchecked.name(program);
    if let Some(side) = unchecked.side_name(program) {
        format!("the {side} side of {name}")
    } else if matches!(unchecked.subject.member, Member::Station(_)) {
        format!("the raiser at {name}")
    } else {
        name
    }
}

/// A clause such as "AB and BC are not checked", unless there are no such parts.
pub(super) fn clause(parts: &[NotChecked]) -> Option<String> {
    let named = parts.iter().take(MOST_NAMED);
    let mut names: Vec<_> = named.map(|part| part.phrase.clone()).collect();
    if parts.len() > MOST_NAMED {
        names.push(format!("{} more", parts.len() - MOST_NAMED));
    }

    let (last, others) = names.split_last()?;
    if others.is_empty() {
        return Some(format!("{last} is {NOT_CHECKED}"));
    }
    Some(format!(
        "{} and {last} are {NOT_CHECKED}",
        others.join(", ")
    ))
}
