//! Entries for a station, and for the parts that stand at one.

use super::{
    Entry, Key, Output, Property, Range, Rule, Takes, answer, entry, positive, property, size,
};
use crate::units::Kind;

pub(super) static STATION: Entry = Entry {
    results: &[
        answer(
            Output::Rotation,
            Kind::Angle,
            "The rotation, by the right-hand rule.",
        ),
        answer(
            Output::Reaction,
            Kind::Torque,
            "The torque that the supports, or a `rotate`, put on the shaft.",
        ),
        answer(
            Output::Load,
            Kind::Torque,
            "The torque applied here, with that from power and `balance`.",
        ),
        answer(
            Output::PermanentRotation,
            Kind::Angle,
            "Plastic analysis: the rotation after unloading.",
        ),
        answer(
            Output::K,
            Kind::Number,
            "The stress concentration factor of a stress raiser, in torsion.",
        ),
        answer(Output::KBending, Kind::Number, "The same in bending."),
        answer(Output::KAxial, Kind::Number, "The same under axial load."),
        answer(
            Output::Stress,
            Kind::Stress,
            "K times the nominal stress of torsion on the more stressed side.",
        ),
        answer(
            Output::Principal,
            Kind::Stress,
            "The largest tensile stress at a stress raiser, with each K, on the worse side.",
        ),
        answer(
            Output::MaxShear,
            Kind::Stress,
            "The largest shear stress at a stress raiser, with each K, on the worse side.",
        ),
        answer(
            Output::VonMises,
            Kind::Stress,
            "The von Mises stress at a stress raiser, with each K, on the worse side.",
        ),
    ],
    ..entry(
        "station",
        "A place on a shaft where segments meet and loads act.",
    )
};

const SUPPORT_ROTATION: Property = property(
    Key::Rotation,
    Takes::Quantity(Kind::Angle, Range::Any),
    "The angle by which the support itself is turned.",
);
pub(super) const SLACK: Property = property(
    Key::Slack,
    Takes::Quantity(Kind::Angle, Range::NotNegative),
    "Free rotation either way before it holds.",
);

pub(super) static FIXED: Entry = Entry {
    properties: &[SUPPORT_ROTATION, SLACK],
    ..entry("fixed support", "Holds a station rigidly.")
};

pub(super) static ELASTIC: Entry = Entry {
    properties: &[
        positive(
            Key::Stiffness,
            Kind::TorsionalStiffness,
            "Torque per rotation.",
        ),
        property(
            Key::Spring,
            Takes::Spring,
            "A spring or group at the end of an arm.",
        ),
        positive(
            Key::Arm,
            Kind::Length,
            "The distance from the axis to the spring.",
        ),
        SUPPORT_ROTATION,
        SLACK,
    ],
    rules: &[
        Rule::OneOf(&[Key::Stiffness, Key::Spring]),
        Rule::Needs(Key::Spring, Key::Arm),
        Rule::Needs(Key::Arm, Key::Spring),
    ],
    ..entry("elastic support", "Holds a station by a spring.")
};

const KNOWN_FACTOR: Property = positive(
    Key::K,
    Kind::Number,
    "The stress concentration factor in torsion, where it is known.",
);
const BENDING_FACTOR: Property = positive(
    Key::KBending,
    Kind::Number,
    "The factor in bending. Left out, it comes from a radius, or else is K.",
);
const AXIAL_FACTOR: Property = positive(
    Key::KAxial,
    Kind::Number,
    "The factor under axial load. Left out, it comes from a radius, or else is K.",
);

pub(super) static FILLET: Entry = Entry {
    properties: &[
        KNOWN_FACTOR,
        BENDING_FACTOR,
        AXIAL_FACTOR,
        size(
            Key::Radius,
            "The radius, which gives each factor that is left out. Give it, `K` or both.",
        ),
    ],
    is_meshed: true,
    ..entry("fillet", "A stress raiser at a shoulder.")
};

pub(super) static GROOVE: Entry = Entry {
    properties: &[
        KNOWN_FACTOR,
        BENDING_FACTOR,
        AXIAL_FACTOR,
        size(
            Key::Depth,
            "The depth. Every factor is then on the root's diameter.",
        ),
        size(
            Key::Radius,
            "The radius at the root, which gives each factor that is left out. Give it, `K` or both.",
        ),
    ],
    rules: &[
        Rule::Needs(Key::Radius, Key::Depth),
        Rule::Needs(Key::Depth, Key::Radius),
    ],
    is_meshed: true,
    ..entry("groove", "A stress raiser cut round the shaft.")
};

pub(super) static NOTCH: Entry = Entry {
    properties: &[KNOWN_FACTOR, BENDING_FACTOR, AXIAL_FACTOR],
    rules: &[Rule::All(&[Key::K])],
    ..entry(
        "notch",
        "A keyseat, a hole, or any stress raiser whose K is known.",
    )
};
