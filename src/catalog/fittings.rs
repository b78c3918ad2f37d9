//! Entries for couplings, joints and springs.

use super::shafts::SLACK;
use super::{
    Answer, Entry, Form, Key, Output, Pattern, Property, Range, Rule, Takes, answer, answer_as,
    entry, positive, property, size,
};
use crate::units::Kind;

const WHOLE: Takes = Takes::Quantity(Kind::Number, Range::Count);
const SHANK: Property = size(Key::D, "The diameter of the shank.");
const PLANES: Property = property(
    Key::ShearPlanes,
    WHOLE,
    "The planes across which each is sheared; 1 if left out.",
);
const MATERIAL: Property = property(Key::Material, Takes::Material, "The material.");

pub(super) static COUPLING: Entry = Entry {
    properties: &[
        property(
            Key::Torque,
            Takes::Quantity(Kind::Torque, Range::Any),
            "Of a coupling alone: the torque that it carries.",
        ),
        positive(
            Key::Stiffness,
            Kind::TorsionalStiffness,
            "Of a coupling between shafts: torque per twist. It is rigid without.",
        ),
        SLACK,
    ],
    results: &[
        answer(
            Output::Torque,
            Kind::Torque,
            "The torque carried, signed like a segment's.",
        ),
        answer(
            Output::Stress,
            Kind::Stress,
            "The largest stress in any bolt.",
        ),
        answer(
            Output::Capacity,
            Kind::Torque,
            "The torque at which a bolt reaches its allowable stress.",
        ),
    ],
    ..entry(
        "coupling",
        "A flanged coupling, alone or joining two shafts.",
    )
};

pub(super) static BOLTS: Entry = Entry {
    properties: &[
        property(Key::Count, WHOLE, "How many bolts."),
        SHANK,
        size(Key::Circle, "The diameter of the bolt circle."),
        size(Key::CircleRadius, "The radius of the bolt circle."),
        PLANES,
        MATERIAL,
    ],
    rules: &[
        Rule::All(&[Key::Count, Key::D]),
        Rule::OneOf(&[Key::Circle, Key::CircleRadius]),
    ],
    results: &[
        answer(Output::Force, Kind::Force, "The force on each bolt."),
        answer(
            Output::Stress,
            Kind::Stress,
            "The mean shear stress in each bolt.",
        ),
    ],
    ..entry(
        "bolts",
        "One circle of a coupling's bolts, as in `flange.outer.force`.",
    )
};

pub(super) static JOINT: Entry = Entry {
    results: &[
        answer(
            Output::Stress,
            Kind::Stress,
            "The largest stress in any fastener.",
        ),
        answer_as(
            Form::List,
            Output::Stresses,
            Kind::Stress,
            "Each fastener's stress, in the order written.",
        ),
        answer_as(
            Form::List,
            Output::Forces,
            Kind::Force,
            "The size of each fastener's force, in the order written.",
        ),
        answer(
            Output::Torque,
            Kind::Torque,
            "The torque about the centre, anticlockwise positive.",
        ),
        answer_as(
            Form::Point,
            Output::Centre,
            Kind::Length,
            "The centre of the fasteners, weighted by G·A.",
        ),
    ],
    ..entry(
        "joint",
        "Bolts or rivets in any pattern, loaded in their plane.",
    )
};

const PLACE: Pattern = Pattern {
    kinds: &[Kind::Length; 2],
    least: 2,
    range: Range::Any,
    sketch: "(x, y)",
    example: "[(0, 0), (80, 0)] mm",
};

pub(super) static FASTENERS: Entry = Entry {
    properties: &[
        SHANK,
        property(
            Key::Positions,
            Takes::Lists(1, &PLACE),
            "The centre of each.",
        ),
        PLANES,
        MATERIAL,
    ],
    rules: &[Rule::All(&[Key::D, Key::Positions])],
    ..entry("fasteners", "Bolts or rivets of one size in a joint.")
};

const SPRING_RESULTS: &[Answer] = &[
    answer(Output::Force, Kind::Force, "The force carried."),
    answer(
        Output::Deflection,
        Kind::Length,
        "How far it is compressed or stretched, not counting its own gap.",
    ),
    answer(
        Output::Stiffness,
        Kind::SpringRate,
        "Force per deflection; a group counts the members that bear.",
    ),
    answer(
        Output::Stress,
        Kind::Stress,
        "The peak shear stress; of a group, the largest in its members.",
    ),
    answer(Output::Energy, Kind::Energy, "The energy stored."),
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
];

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
        MATERIAL,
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
    results: SPRING_RESULTS,
    ..entry("spring", "A close-coiled helical spring.")
};

pub(super) static SPRING_GROUP: Entry = Entry {
    results: SPRING_RESULTS.split_at(5).0,
    ..entry(
        "spring group",
        "Springs in `series(...)` or `parallel(...)`, which nest.",
    )
};
