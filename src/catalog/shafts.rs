//! Entries for materials, shafts and what stands on them.

use super::{
    Answer, Entry, Form, Key, Output, Pattern, Property, Range, Rule, Takes, answer, answer_as,
    entry, positive, property, size,
};
use crate::units::Kind;

const CURVE_POINT: Pattern = Pattern {
    kinds: &[Kind::Number, Kind::Stress],
    least: 2,
    range: Range::Any,
    sketch: "(strain, stress)",
    example: "[(0.002, 150 MPa), (0.05, 250 MPa)]",
};

pub(super) static MATERIAL: Entry = Entry {
    properties: &[
        positive(Key::G, Kind::Modulus, "The shear modulus."),
        positive(
            Key::E,
            Kind::Modulus,
            "Young's modulus, which gives G with `poisson`.",
        ),
        property(
            Key::Poisson,
            Takes::Quantity(Kind::Number, Range::Any),
            "Poisson's ratio.",
        ),
        positive(Key::Density, Kind::Density, "Mass per volume."),
        positive(
            Key::Allowable,
            Kind::Stress,
            "The allowable shear stress; every stress is checked against it.",
        ),
        positive(
            Key::AllowableNormal,
            Kind::Stress,
            "The allowable tensile stress; it limits `principal`.",
        ),
        positive(
            Key::ShearYield,
            Kind::Stress,
            "The shear stress at yield; beyond it the material is perfectly plastic.",
        ),
        property(
            Key::Curve,
            Takes::Lists(1, &CURVE_POINT),
            "Shear strain and stress, from yield to failure. The first point sets G.",
        ),
        property(
            Key::Base,
            Takes::Material,
            "A material whose properties this one starts from.",
        ),
    ],
    rules: &[
        Rule::AtMostOne(&[Key::Curve, Key::G]),
        Rule::AtMostOne(&[Key::Curve, Key::ShearYield]),
    ],
    ..entry(
        "material",
        "A material. Leave out whatever the answers do not need.",
    )
};

pub(super) static SHAFT: Entry = Entry {
    properties: &[
        property(
            Key::Material,
            Takes::Material,
            "The material of segments that name none.",
        ),
        property(
            Key::Section,
            Takes::Section,
            "The section of segments that name none.",
        ),
        property(
            Key::Speed,
            Takes::Quantity(Kind::Speed, Range::Any),
            "The speed, which passes through gears, belts and couplings.",
        ),
    ],
    results: &[
        answer(
            Output::Stress,
            Kind::Stress,
            "The peak shear stress, stress raisers included.",
        ),
        answer(
            Output::Twist,
            Kind::Angle,
            "The last station's rotation less the first's.",
        ),
        answer(Output::Speed, Kind::Speed, "The speed, given or passed on."),
        answer(Output::Mass, Kind::Mass, "The mass of the segments."),
        answer(
            Output::Energy,
            Kind::Energy,
            "The strain energy of the segments.",
        ),
    ],
    ..entry("shaft", "A shaft: its segments, supports and loads.")
};

pub(super) static SEGMENT: Entry = Entry {
    properties: &[
        positive(Key::Length, Kind::Length, "The length."),
        property(
            Key::Section,
            Takes::Section,
            "The cross-section; of a taper, at the first station.",
        ),
        property(
            Key::EndSection,
            Takes::Section,
            "The cross-section at the second station of a linear taper.",
        ),
        property(Key::Material, Takes::Material, "The material."),
        property(
            Key::Bending,
            Takes::Quantity(Kind::Torque, Range::Any),
            "A bending moment, as a given value.",
        ),
        property(
            Key::Axial,
            Takes::Quantity(Kind::Force, Range::Any),
            "An axial force, tension positive, as a given value.",
        ),
    ],
    results: &[
        answer(
            Output::Torque,
            Kind::Torque,
            "The internal torque that is largest in size, with its sign.",
        ),
        answer(
            Output::Stress,
            Kind::Stress,
            "The peak shear stress of torsion.",
        ),
        answer(Output::Strain, Kind::Number, "The peak shear strain."),
        answer(
            Output::Twist,
            Kind::Angle,
            "The second station's rotation less the first's.",
        ),
        answer(
            Output::TwistRate,
            Kind::TwistRate,
            "The twist per length, signed like the torque.",
        ),
        answer(
            Output::Stiffness,
            Kind::TorsionalStiffness,
            "Torque per twist, while elastic.",
        ),
        answer(Output::Rigidity, Kind::Rigidity, "The torsional rigidity."),
        answer(Output::Power, Kind::Power, "The power carried."),
        answer(
            Output::Energy,
            Kind::Energy,
            "The strain energy of torsion.",
        ),
        answer(Output::Mass, Kind::Mass, "The mass."),
        answer(
            Output::Length,
            Kind::Length,
            "The length, given or fixed by concentric segments.",
        ),
        answer(Output::J, Kind::TorsionConstant, "The torsion constant."),
        answer(Output::Area, Kind::Area, "The area of material."),
        answer_as(
            Form::At("radius"),
            Output::StressAt,
            Kind::Stress,
            "The shear stress at a radius of a round section.",
        ),
        answer_as(
            Form::At("x"),
            Output::TorqueAt,
            Kind::Torque,
            "The torque at a distance from the first station.",
        ),
        answer_as(
            Form::At("x"),
            Output::RotationAt,
            Kind::Angle,
            "The rotation at a distance from the first station.",
        ),
        answer(
            Output::Principal,
            Kind::Stress,
            "The largest tensile stress, with bending and axial load.",
        ),
        answer(
            Output::MaxShear,
            Kind::Stress,
            "The largest shear stress, with bending and axial load.",
        ),
        answer(
            Output::VonMises,
            Kind::Stress,
            "The von Mises stress, with bending and axial load.",
        ),
        answer(
            Output::ShearFlow,
            Kind::ShearFlow,
            "The largest shear flow of a thin-walled section.",
        ),
        answer(
            Output::YieldTorque,
            Kind::Torque,
            "The torque at first yield.",
        ),
        answer(
            Output::YieldTwist,
            Kind::Angle,
            "The twist at first yield, under a uniform torque.",
        ),
        answer(
            Output::PlasticTorque,
            Kind::Torque,
            "The torque with the yield stress at every radius.",
        ),
        answer(
            Output::UltimateTorque,
            Kind::Torque,
            "The torque that brings the surface to the curve's last point.",
        ),
        answer(
            Output::RuptureModulus,
            Kind::Stress,
            "The ultimate torque times c/J.",
        ),
        answer(
            Output::CoreRadius,
            Kind::Length,
            "Plastic analysis: the radius out to which it is still elastic.",
        ),
        answer(
            Output::PermanentTwist,
            Kind::Angle,
            "Plastic analysis: the twist after unloading.",
        ),
        answer(
            Output::ResidualTorque,
            Kind::Torque,
            "Plastic analysis: the torque after unloading.",
        ),
        answer_as(
            Form::At("radius"),
            Output::ResidualStressAt,
            Kind::Stress,
            "Plastic analysis: the stress after unloading, positive in the sense of that under load.",
        ),
    ],
    ..entry("segment", "A length of shaft between two stations.")
};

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
            "The stress concentration factor of a stress raiser.",
        ),
        answer(
            Output::Stress,
            Kind::Stress,
            "K times the nominal stress on the more stressed side.",
        ),
    ],
    ..entry(
        "station",
        "A place on a shaft where segments meet and loads act.",
    )
};

const TURNED: Property = property(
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
    properties: &[TURNED, SLACK],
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
        TURNED,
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
    "The stress concentration factor, where it is known.",
);

pub(super) static FILLET: Entry = Entry {
    properties: &[
        KNOWN_FACTOR,
        size(Key::Radius, "The radius, from which K is computed."),
    ],
    rules: &[Rule::OneOf(&[Key::K, Key::Radius])],
    is_meshed: true,
    ..entry("fillet", "A stress raiser at a shoulder.")
};

pub(super) static GROOVE: Entry = Entry {
    properties: &[
        KNOWN_FACTOR,
        size(
            Key::Depth,
            "The depth. K is then computed, on the root's diameter.",
        ),
        size(Key::Radius, "The radius at the root."),
    ],
    rules: &[
        Rule::OneOf(&[Key::K, Key::Radius]),
        Rule::Needs(Key::Radius, Key::Depth),
        Rule::Needs(Key::Depth, Key::Radius),
    ],
    is_meshed: true,
    ..entry("groove", "A stress raiser cut round the shaft.")
};

pub(super) static NOTCH: Entry = Entry {
    properties: &[KNOWN_FACTOR],
    rules: &[Rule::All(&[Key::K])],
    ..entry(
        "notch",
        "A keyseat, a hole, or any stress raiser whose K is known.",
    )
};

const WHEELS: &[Property] = &[
    property(
        Key::Radii,
        Takes::Pair(Kind::Length, Range::Positive),
        "The two pitch radii.",
    ),
    property(
        Key::Diameters,
        Takes::Pair(Kind::Length, Range::Positive),
        "The two pitch diameters.",
    ),
    property(
        Key::Teeth,
        Takes::Pair(Kind::Number, Range::Count),
        "The two numbers of teeth.",
    ),
];
const ONE_SIZE: &[Rule] = &[Rule::OneOf(&[Key::Radii, Key::Diameters, Key::Teeth])];
const DRIVE: &[Answer] = &[
    answer(
        Output::Force,
        Kind::Force,
        "The tangential force; of a belt, the difference of its tensions.",
    ),
    answer(
        Output::Ratio,
        Kind::Number,
        "The second wheel's size over the first's.",
    ),
];

pub(super) static GEARS: Entry = Entry {
    properties: WHEELS,
    rules: ONE_SIZE,
    results: DRIVE,
    ..entry("gears", "Two gears in mesh, which turn in opposite senses.")
};

pub(super) static BELT: Entry = Entry {
    properties: WHEELS,
    rules: ONE_SIZE,
    results: DRIVE,
    ..entry(
        "belt",
        "Two pulleys or sprockets, which turn in the same sense.",
    )
};
