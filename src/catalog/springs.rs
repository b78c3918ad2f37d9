//! Entries for a spring and a group of springs.

use super::materials::MADE_OF;
use super::{
    Answer, Entry, Key, Output, Range, Rule, Takes, answer, entry, positive, property, size,
};
use crate::units::Kind;

const FORCE: Answer = answer(Output::Force, Kind::Force, "The force carried.");
const DEFLECTION: Answer = answer(
    Output::Deflection,
    Kind::Length,
    "How far it is compressed or stretched, not counting its own gap.",
);
const STIFFNESS: Answer = answer(
    Output::Stiffness,
    Kind::SpringRate,
    "Force per deflection; a group counts the members that bear.",
);
const STRESS: Answer = answer(
    Output::Stress,
    Kind::Stress,
    "The peak shear stress; of a group, the largest in its members.",
);
const ENERGY: Answer = answer(Output::Energy, Kind::Energy, "The energy stored.");

pub(super) static SPRING: Entry = Entry {
    properties: &[
        size(Key::Wire, "The wire's diameter."),
        size(
            Key::MeanDiameter,
            "The coil's diameter, to the middle of the wire.",
        ),
        size(
            Key::MeanRadius,
            "The coil's radius, to the middle of the wire.",
        ),
        positive(Key::Coils, Kind::Number, "The number of active turns."),
        MADE_OF,
        property(
            Key::Correction,
            Takes::Word(&["wahl", "direct", "none"]),
            "The factor on the stress; `wahl` if left out.",
        ),
        positive(
            Key::Stiffness,
            Kind::SpringRate,
            "Force per deflection, in place of the coil.",
        ),
        property(
            Key::Gap,
            Takes::Quantity(Kind::Length, Range::NotNegative),
            "How far its parallel group travels before it bears.",
        ),
    ],
    rules: &[
        Rule::OneOf(&[Key::Wire, Key::Stiffness]),
        Rule::OneOf(&[Key::MeanDiameter, Key::MeanRadius, Key::Stiffness]),
        Rule::OneOf(&[Key::Coils, Key::Stiffness]),
        Rule::AtMostOne(&[Key::Correction, Key::Stiffness]),
    ],
    results: &[
        FORCE,
        DEFLECTION,
        STIFFNESS,
        STRESS,
        ENERGY,
        answer(
            Output::Index,
            Kind::Number,
            "The mean diameter over the wire's.",
        ),
        answer(
            Output::Factor,
            Kind::Number,
            "The correction on the stress.",
        ),
    ],
    ..entry("spring", "A close-coiled helical spring.")
};

pub(super) static SPRING_GROUP: Entry = Entry {
    results: &[FORCE, DEFLECTION, STIFFNESS, STRESS, ENERGY],
    ..entry(
        "spring group",
        "Springs in `series(...)` or `parallel(...)`, which nest.",
    )
};
