//! The entry for a material.

use super::{Entry, Key, Pattern, Property, Range, Rule, Takes, entry, positive, property};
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
            "The allowable tensile stress; every principal stress is checked against it.",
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

/// The property by which a bolt, a rivet or a spring names its material.
pub(super) const MADE_OF: Property = property(Key::Material, Takes::Material, "The material.");
