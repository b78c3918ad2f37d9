//! `ans`, the last answer. An entry gets its value written out, so a saved file stands alone.

use super::session::Session;
use super::typed::Entry;
use crate::check::{Measure, Origin, Type};
use crate::completion;
use crate::eval::Value;
use crate::report::summary::Reading;
use crate::syntax::Role;
use crate::units::{Digits, Kind, System, Unit, number};
use itertools::Itertools;
use std::cmp::Reverse;
use std::ops::Range;

pub(super) const ANS: &str = "ans";

/// As many figures as a float holds without showing the rounding of a change of unit.
const KEPT_DIGITS: Digits = Digits::AtMost(15);

pub(super) struct LastAnswer {
    /// As it was printed.
    pub printed: String,
    /// As an expression that needs no names.
    pub written: String,
    /// It is a pure number that was worked out, such as TL/GJ, and so may stand for an angle.
    may_be_angle: bool,
}

/// What becomes of an entry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// It is answered and forgotten.
    Question,
    /// It stays in the design.
    Statement,
}

impl LastAnswer {
    /// Gives nothing for a value that is not made of numbers.
    pub fn new(reading: &Reading, ty: &Type, printed: String) -> Option<Self> {
        let is_worked_out =
            |measure: Measure| matches!(measure.origin, Origin::Computed | Origin::Pi);
        Some(Self {
            printed,
            written: written(&reading.value, ty, &reading.unit)?,
            may_be_angle: reading.unit.is_empty()
                && matches!(ty, Type::Quantity(measure) if is_worked_out(*measure)),
        })
    }

    /// The text that takes the place of the `ans` at some bytes of an entry's code.
    fn replacement(&self, code: &str, place: &Range<usize>, purpose: Purpose) -> String {
        // A number with no unit is refused as an angle, so it is given one that cancels.
        if self.may_be_angle && purpose == Purpose::Question {
            return format!("({} rad/rad)", self.written);
        }

        let after = code[place.end..].trim_start_matches([' ', '\t']);
        let is_whole_value = code[..place.start].trim_end().ends_with('=')
            && (after.is_empty() || after.starts_with([',', ')', '}', '#', '\n']));
        if is_whole_value {
            self.written.clone()
        } else {
            format!("({})", self.written)
        }
    }
}

impl Session {
    /// Whether the design has its own `ans`, which hides the last answer.
    pub fn declares_ans(&self) -> bool {
        let names = completion::known_names(&self.run.program);
        names.iter().any(|known| known.name == ANS)
    }

    /// Writes the last answer in place of each `ans` that means it. Gives it if there was one.
    pub fn fill_in_ans(&self, entry: &mut Entry, purpose: Purpose) -> Option<&LastAnswer> {
        let answer = self.last_answer.as_ref()?;

        let mut mentions = entry.code.mentions();
        mentions.retain(|mention| mention.text == ANS && mention.scope.is_none());
        let entry_declares_it = mentions.iter().any(|mention| mention.role != Role::Use);
        if mentions.is_empty() || entry_declares_it || self.declares_ans() {
            return None;
        }

        // The last goes first, so that the places of the others stay true.
        mentions.sort_by_key(|mention| Reverse(mention.span));
        for mention in mentions {
            let place = mention.span.range();
            let replacement = answer.replacement(entry.code.text(), &place, purpose);
            entry.replace(place, &replacement);
        }
        Some(answer)
    }
}

/// A value as the language writes it, with a unit on every number.
fn written(value: &Value, ty: &Type, shown_in: &Unit) -> Option<String> {
    match ty {
        Type::Quantity(measure) => Some(quantity(value.as_number()?, *measure, shown_in)),
        Type::Point(measures) => {
            let mut parts = Vec::new();
            for (part, &measure) in value.items().iter().zip(measures) {
                parts.push(quantity(part.as_number()?, measure, shown_in));
            }
            Some(format!("({})", parts.join(", ")))
        }
        Type::List(item_type, _) => {
            let items = value.items().iter();
            let items = items.map(|item| written(item, item_type, shown_in));
            let items: Vec<_> = items.collect::<Option<_>>()?;
            Some(format!("[{}]", items.iter().join(", ")))
        }
        Type::Broken | Type::Section(..) | Type::Material(_) => None,
    }
}

/// A number in the unit that it was shown in, unless that would be read as another kind.
fn quantity(si_value: f64, measure: Measure, shown_in: &Unit) -> String {
    let read_back = Measure::of_unit(shown_in);

    // An energy in in·lb would be read as a torque.
    let loses_kind =
        measure.named_kind() == Some(Kind::Energy) && read_back.named_kind() != Some(Kind::Energy);
    let unit = if loses_kind || read_back.dimension != measure.dimension {
        measure.unit(System::Si, si_value)
    } else {
        shown_in.clone()
    };

    let figures = number(si_value / unit.factor(), KEPT_DIGITS);
    format!("{figures} {}", unit.plain()).trim_end().to_owned()
}
