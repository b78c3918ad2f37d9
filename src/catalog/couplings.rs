//! Entries for a flanged coupling and its circles of bolts.

use super::joints::{COUNT, SHANK, SHEAR_PLANES};
use super::materials::MADE_OF;
use super::stations::SLACK;
use super::{Entry, Key, Output, Range, Rule, Takes, answer, entry, positive, property, size};
use crate::units::Kind;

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
            "The torque at which a bolt first reaches a limit of its material.",
        ),
    ],
    ..entry(
        "coupling",
        "A flanged coupling, alone or joining two shafts.",
    )
};

pub(super) static BOLTS: Entry = Entry {
    properties: &[
        property(Key::Count, COUNT, "How many bolts."),
        SHANK,
        size(Key::Circle, "The diameter of the bolt circle."),
        size(Key::CircleRadius, "The radius of the bolt circle."),
        SHEAR_PLANES,
        MADE_OF,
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
