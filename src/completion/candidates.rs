//! The words of each sort, with their help, from the catalog and the user's names.

use super::{Candidate, CandidateKind, Known, trailing_path};
use crate::catalog::{Form, Function, Part};
use crate::check::{Measure, Type};
use crate::syntax::Keyword;
use crate::units::UNITS;
use strum::{EnumMessage, IntoEnumIterator};

fn candidate(word: &str, kind: CandidateKind, help: &str) -> Candidate {
    Candidate {
        word: word.to_owned(),
        kind,
        help: help.to_owned(),
    }
}

/// Fixed words of the language, which have no help of their own.
pub(super) fn words(words: &[&str]) -> Vec<Candidate> {
    words
        .iter()
        .map(|word| candidate(word, CandidateKind::Keyword, ""))
        .collect()
}

pub(super) fn keywords(is_wanted: impl Fn(Keyword) -> bool) -> Vec<Candidate> {
    Keyword::iter()
        .filter(|&keyword| is_wanted(keyword))
        .map(|keyword| candidate(keyword.word(), CandidateKind::Keyword, keyword.help()))
        .collect()
}

pub(super) fn properties(part: Part) -> Vec<Candidate> {
    let properties = part.entry().properties.iter();
    properties
        .map(|property| candidate(property.key.word(), CandidateKind::Property, property.help))
        .collect()
}

/// Every unit, with what it measures as its help.
pub(super) fn units() -> Vec<Candidate> {
    let mut units = Vec::new();
    for unit in UNITS.iter() {
        let measured = Type::Quantity(Measure {
            dimension: unit.dimension,
            angle: unit.angle,
            ..Measure::default()
        });
        units.push(candidate(
            unit.symbol(),
            CandidateKind::Unit,
            &measured.noun(),
        ));
    }
    units
}

pub(super) fn shapes() -> Vec<Candidate> {
    Part::shapes()
        .map(|shape| candidate(shape.name(), CandidateKind::Function, shape.entry().help))
        .collect()
}

/// The user's names for parts of these kinds.
pub(super) fn parts(names: &[Known], kinds: &[Part]) -> Vec<Candidate> {
    whole_names(names)
        .filter(|known| known.part.is_some_and(|part| kinds.contains(&part)))
        .map(name)
        .collect()
}

/// Every word that can start an expression.
pub(super) fn values(names: &[Known]) -> Vec<Candidate> {
    let mut values: Vec<_> = whole_names(names).map(name).collect();
    values.extend(shapes());
    for function in Function::iter() {
        let help = function.get_documentation().unwrap_or_default();
        values.push(candidate(function.word(), CandidateKind::Function, help));
    }
    values.extend(words(&["pi"]));
    values
}

/// The names that can be written alone, which those of a part's pieces cannot.
fn whole_names(names: &[Known]) -> impl Iterator<Item = &Known> {
    names.iter().filter(|known| !known.name.contains('.'))
}

fn name(known: &Known) -> Candidate {
    let help = known.part.map_or("value", Part::name);
    candidate(&known.name, CandidateKind::Name, help)
}

/// What may follow a dot: the results and the pieces of the part that ends `before_dot`.
pub(super) fn members(before_dot: &str, names: &[Known]) -> Vec<Candidate> {
    let path = trailing_path(before_dot);

    // The only call that has members is a shape, as in `solid(d = 40 mm).J`.
    let part = if before_dot.ends_with(')') {
        Some(Part::Section)
    } else {
        let known = names.iter().find(|known| known.name == path);
        known.and_then(|known| known.part)
    };
    let Some(part) = part else {
        return Vec::new();
    };

    let mut members = results(part);
    if members.is_empty() {
        members = properties(part);
    }

    let prefix = format!("{path}.");
    for known in names {
        if let Some(piece) = known.name.strip_prefix(&prefix)
            && let Some(part) = known.part
        {
            members.push(candidate(piece, CandidateKind::Name, part.name()));
        }
    }
    members
}

fn results(part: Part) -> Vec<Candidate> {
    let mut results = Vec::new();
    for answer in part.entry().results {
        let kind = if matches!(answer.form, Form::At(_)) {
            CandidateKind::Function
        } else {
            CandidateKind::Property
        };
        results.push(candidate(answer.output.word(), kind, answer.help));
    }
    results
}
