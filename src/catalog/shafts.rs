//! Entries for a shaft and its segments.

use super::{Entry, Form, Key, Output, Range, Takes, answer, answer_as, entry, positive, property};
use crate::units::Kind;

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
            "The twist per length that is largest in size, signed like the torque.",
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
            "The greatest shear stress at a radius of a round section.",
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
            "The torque at which the weakest section first yields.",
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
