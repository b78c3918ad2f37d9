//! Entries for a bolted or riveted joint and its fasteners.

use super::materials::MADE_OF;
use super::{
    Entry, Form, Key, Output, Pattern, Property, Range, Rule, Takes, answer, answer_as, entry,
    property, size,
};
use crate::units::Kind;

pub(super) const COUNT: Takes = Takes::Quantity(Kind::Number, Range::Count);
pub(super) const SHANK: Property = size(Key::D, "The diameter of the shank.");
pub(super) const SHEAR_PLANES: Property = property(
    Key::ShearPlanes,
    COUNT,
    "The planes across which each is sheared; 1 if left out.",
);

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

const POSITION: Pattern = Pattern {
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
            Takes::Lists(1, &POSITION),
            "The centre of each.",
        ),
        SHEAR_PLANES,
        MADE_OF,
    ],
    rules: &[Rule::All(&[Key::D, Key::Positions])],
    ..entry("fasteners", "Bolts or rivets of one size in a joint.")
};
