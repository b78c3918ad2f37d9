//! Applies the catalog's rules on which properties of a part go together.

use super::{WrittenKey, place_of};
use crate::catalog::{Key, Part, Rule};
use crate::diagnostic::{Code, Diagnostic, either};
use crate::source::Span;

/// The error for the first of a part's rules that these properties break. `span` is the part's.
pub(super) fn first_violation(
    part: Part,
    span: Span,
    written: &[WrittenKey],
) -> Option<Diagnostic> {
    let mut rules = part.entry().rules.iter();
    rules.find_map(|rule| violation(rule, part, span, written))
}

fn violation(rule: &Rule, part: Part, span: Span, written: &[WrittenKey]) -> Option<Diagnostic> {
    let is_absent = |key: Key| place_of(key, written).is_none();
    match *rule {
        Rule::All(keys) => {
            let absent = keys.iter().copied().find(|key| is_absent(*key))?;
            Some(missing(part, span, &[absent]))
        }
        Rule::OneOf(keys) if keys.iter().copied().all(is_absent) => Some(missing(part, span, keys)),
        Rule::OneOf(keys) | Rule::AtMostOne(keys) => conflict(keys, written),
        Rule::Needs(key, companion) if is_absent(companion) => {
            let place = place_of(key, written)?;
            Some(missing_companion(key, place, companion))
        }
        Rule::Needs(..) => None,
    }
}

/// The error for a part that needs one of these properties and has none. It explains the first.
fn missing(part: Part, span: Span, keys: &[Key]) -> Diagnostic {
    let first = keys[0].word();
    let meaning = part
        .property(first)
        .map(|property| format!("`{first}`: {}", property.help));

    let choices = either(keys.iter().map(|key| key.word()));
    let message = format!("`{}` needs {choices}", part.name());
    Diagnostic::new(Code::MissingProperty, span, message)
        .here(format!("no `{first}` is given"))
        .help(meaning.unwrap_or_default())
}

/// The error if more than one of these properties is given.
fn conflict(keys: &[Key], written: &[WrittenKey]) -> Option<Diagnostic> {
    let mut rivals = written.iter().filter(|given| keys.contains(&given.key));
    let first = rivals.next()?;
    let second = rivals.next()?;

    let message = format!(
        "`{}` and `{}` cannot both be given",
        first.key.word(),
        second.key.word()
    );
    let error = Diagnostic::new(Code::Conflict, second.span, message)
        .here("this")
        .also(first.span, "conflicts with this")
        .help("keep one of them");
    Some(error)
}

/// The error for a property that is given without the one that it goes with.
fn missing_companion(key: Key, place: Span, companion: Key) -> Diagnostic {
    let message = format!("`{}` goes only with `{}`", key.word(), companion.word());
    let error = Diagnostic::new(Code::MissingProperty, place, message);

    if key == Key::Bore {
        return error.help(
            "beside `r`, a `bore` could be a radius or a diameter; \
             write `bore_radius` for the inside radius",
        );
    }
    error.help(format!("add `{} = ...`", companion.word()))
}
