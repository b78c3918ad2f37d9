//! Entries for cross-sections.

use super::{Entry, Key, Output, Range, Rule, Takes, answer, entry, property, size};
use crate::units::Kind;

const fn shape(name: &'static str, help: &'static str) -> Entry {
    Entry { is_shape: true, ..entry(name, help) }
}

pub(super) static SECTION: Entry = Entry {
    results: &[
        answer(Output::J, Kind::TorsionConstant, "The torsion constant: the rate of twist is T/GJ."),
        answer(Output::Area, Kind::Area, "The area of material."),
        answer(Output::SectionModulus, Kind::SectionModulus, "Torque per peak stress."),
    ],
    ..entry("section", "Any cross-section.")
};

pub(super) static SOLID: Entry = Entry {
    properties: &[size(Key::D, "The diameter."), size(Key::R, "The radius.")],
    rules: &[Rule::OneOf(&[Key::D, Key::R])],
    ..shape("solid", "A solid round bar.")
};

const OPENING: Takes = Takes::Quantity(Kind::Length, Range::NotNegative);

pub(super) static HOLLOW: Entry = Entry {
    properties: &[
        size(Key::D, "The outside diameter."),
        size(Key::R, "The outside radius."),
        property(Key::Bore, OPENING, "The inside diameter."),
        property(Key::BoreRadius, OPENING, "The inside radius."),
        size(Key::T, "The wall's thickness."),
        property(
            Key::BoreRatio,
            Takes::Quantity(Kind::Number, Range::NotNegative),
            "The bore over the outside diameter.",
        ),
    ],
    rules: &[
        Rule::OneOf(&[Key::D, Key::R]),
        Rule::OneOf(&[Key::Bore, Key::BoreRadius, Key::T, Key::BoreRatio]),
        Rule::Needs(Key::Bore, Key::D),
    ],
    ..shape("hollow", "A round tube.")
};
