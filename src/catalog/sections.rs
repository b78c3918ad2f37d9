//! Entries for cross-sections.

use super::{
    Entry, Key, Output, Pattern, Property, Range, Rule, Takes, answer, entry, positive, property,
    size,
};
use crate::units::Kind;

/// A section that is written like a function.
const fn shape(name: &'static str, help: &'static str) -> Entry {
    Entry {
        is_shape: true,
        ..entry(name, help)
    }
}

/// A shape that is solved by finite elements.
const fn meshed_shape(name: &'static str, help: &'static str) -> Entry {
    Entry {
        is_meshed: true,
        ..shape(name, help)
    }
}

pub(super) static SECTION: Entry = Entry {
    results: &[
        answer(
            Output::J,
            Kind::TorsionConstant,
            "The torsion constant: the rate of twist is T/GJ.",
        ),
        answer(Output::Area, Kind::Area, "The area of material."),
        answer(
            Output::SectionModulus,
            Kind::SectionModulus,
            "Torque per peak stress.",
        ),
    ],
    ..entry("section", "Any cross-section.")
};

pub(super) static SOLID: Entry = Entry {
    properties: &[size(Key::D, "The diameter."), size(Key::R, "The radius.")],
    rules: &[Rule::OneOf(&[Key::D, Key::R])],
    ..shape("solid", "A solid round bar.")
};

const LENGTH_OR_ZERO: Takes = Takes::Quantity(Kind::Length, Range::NotNegative);

pub(super) static HOLLOW: Entry = Entry {
    properties: &[
        size(Key::D, "The outside diameter."),
        size(Key::R, "The outside radius."),
        property(Key::Bore, LENGTH_OR_ZERO, "The inside diameter."),
        property(Key::BoreRadius, LENGTH_OR_ZERO, "The inside radius."),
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

const SIDES: &[Property] = &[
    size(Key::Width, "The full width."),
    size(Key::Height, "The full height."),
];
const BOTH_SIDES: &[Rule] = &[Rule::All(&[Key::Width, Key::Height])];
const SIDE: &[Property] = &[size(Key::Side, "The length of a side.")];
const ONE_SIDE: &[Rule] = &[Rule::All(&[Key::Side])];

pub(super) static RECTANGLE: Entry = Entry {
    properties: SIDES,
    rules: BOTH_SIDES,
    ..shape("rectangle", "A solid rectangle, by the exact series.")
};

pub(super) static SQUARE: Entry = Entry {
    properties: SIDE,
    rules: ONE_SIDE,
    ..shape("square", "A solid square, by the exact series.")
};

pub(super) static ELLIPSE: Entry = Entry {
    properties: SIDES,
    rules: BOTH_SIDES,
    ..shape("ellipse", "A solid ellipse.")
};

pub(super) static TRIANGLE: Entry = Entry {
    properties: SIDE,
    rules: ONE_SIDE,
    ..shape("triangle", "A solid equilateral triangle.")
};

pub(super) static BOX: Entry = Entry {
    properties: &[
        size(Key::Width, "The outside width."),
        size(Key::Height, "The outside height."),
        size(Key::MidWidth, "The width between the webs' mid-lines."),
        size(Key::MidHeight, "The height between the flanges' mid-lines."),
        size(Key::T, "The thickness of every wall."),
        size(Key::TFlange, "The thickness of the top and bottom."),
        size(Key::TWeb, "The thickness of the sides."),
    ],
    rules: &[
        Rule::OneOf(&[Key::Width, Key::MidWidth]),
        Rule::OneOf(&[Key::Height, Key::MidHeight]),
        Rule::OneOf(&[Key::T, Key::TFlange]),
        Rule::OneOf(&[Key::T, Key::TWeb]),
    ],
    ..shape(
        "box",
        "A thin-walled rectangular tube. Its walls are named `flange` and `web`.",
    )
};

const STRIP: Pattern = Pattern {
    kinds: &[Kind::Length; 2],
    least: 2,
    range: Range::Positive,
    sketch: "(length, t)",
    example: "[(100, 2), (80, 4)] mm",
};
const WALLS: Property = property(
    Key::Walls,
    Takes::Lists(1, &STRIP),
    "The mid-line length and the thickness of each wall.",
);
const ENCLOSED: Property = positive(Key::Enclosed, Kind::Area, "The area inside the mid-line.");

pub(super) static THIN_CLOSED: Entry = Entry {
    properties: &[ENCLOSED, WALLS],
    rules: &[Rule::All(&[Key::Enclosed, Key::Walls])],
    ..shape("thin_closed", "One thin-walled cell of any shape.")
};

pub(super) static THIN_OPEN: Entry = Entry {
    properties: &[WALLS],
    rules: &[Rule::All(&[Key::Walls])],
    ..shape("thin_open", "An open section of thin strips.")
};

pub(super) static CUSTOM: Entry = Entry {
    properties: &[
        positive(Key::J, Kind::TorsionConstant, "The torsion constant."),
        positive(
            Key::SectionModulus,
            Kind::SectionModulus,
            "Torque per peak stress.",
        ),
        positive(Key::Area, Kind::Area, "The area, for the mass."),
    ],
    rules: &[Rule::All(&[Key::J, Key::SectionModulus])],
    ..shape("custom", "A section from a catalogue.")
};

const CORNER: Pattern = Pattern {
    kinds: &[Kind::Length; 3],
    least: 2,
    range: Range::Any,
    sketch: "(x, y) or (x, y, radius)",
    example: "[(0, 0), (40, 0), (0, 30, 5)] mm",
};
const HOLE_CORNER: Pattern = Pattern {
    example: "[[(8, 8), (32, 8), (20, 20)] mm]",
    ..CORNER
};
const CIRCLE: Pattern = Pattern {
    least: 3,
    sketch: "(x, y, diameter)",
    example: "[(20, 20, 10)] mm",
    ..CORNER
};

pub(super) static POLYGON: Entry = Entry {
    properties: &[
        property(
            Key::Points,
            Takes::Lists(1, &CORNER),
            "The corners in order; a third number rounds one to that radius.",
        ),
        property(
            Key::Holes,
            Takes::Lists(2, &HOLE_CORNER),
            "The corners of each hole.",
        ),
        property(
            Key::RoundHoles,
            Takes::Lists(1, &CIRCLE),
            "The centre and diameter of each round hole.",
        ),
    ],
    rules: &[Rule::All(&[Key::Points])],
    ..meshed_shape("polygon", "Any outline, by finite elements.")
};

const ROOT_RADIUS: Property = property(
    Key::Radius,
    LENGTH_OR_ZERO,
    "Rounds the inside corners, which a stress needs.",
);

pub(super) static KEYED: Entry = Entry {
    properties: &[
        size(Key::D, "The diameter."),
        size(Key::Width, "The keyway's width."),
        size(
            Key::Depth,
            "The keyway's depth, from the top of the full circle.",
        ),
        ROOT_RADIUS,
    ],
    rules: &[Rule::All(&[Key::D, Key::Width, Key::Depth])],
    ..meshed_shape("keyed", "A round bar with one keyway, by finite elements.")
};

pub(super) static I_BEAM: Entry = Entry {
    properties: &[
        size(Key::Depth, "The depth over both flanges."),
        size(Key::Width, "The flanges' width."),
        size(Key::TFlange, "The flanges' thickness."),
        size(Key::TWeb, "The web's thickness."),
        ROOT_RADIUS,
    ],
    rules: &[Rule::All(&[
        Key::Depth,
        Key::Width,
        Key::TFlange,
        Key::TWeb,
    ])],
    ..meshed_shape(
        "i_beam",
        "An I-beam with parallel flanges, by finite elements.",
    )
};

pub(super) static CHANNEL: Entry = Entry {
    properties: I_BEAM.properties,
    rules: I_BEAM.rules,
    ..meshed_shape(
        "channel",
        "A channel with parallel flanges, by finite elements.",
    )
};

pub(super) static ANGLE: Entry = Entry {
    properties: &[
        size(Key::Depth, "The length of the upright leg."),
        size(Key::Width, "The length of the level leg."),
        size(Key::T, "The legs' thickness."),
        ROOT_RADIUS,
    ],
    rules: &[Rule::All(&[Key::Depth, Key::Width, Key::T])],
    ..meshed_shape("angle", "An angle, by finite elements.")
};

pub(super) static WALL: Entry = Entry {
    properties: &[
        size(Key::T, "The thickness."),
        property(
            Key::Through,
            Takes::Pair(Kind::Length, Range::Any),
            "Of a wall between points: a point on it, which makes it a circular arc.",
        ),
        size(
            Key::Length,
            "Of a wall with no points: the length of its mid-line.",
        ),
        property(
            Key::Cells,
            Takes::Cells,
            "Of a wall with no points: the cell that it bounds, or the two that it parts.",
        ),
        property(
            Key::Material,
            Takes::Material,
            "A material in place of the segment's.",
        ),
    ],
    rules: &[Rule::All(&[Key::T])],
    results: &[
        answer(Output::Stress, Kind::Stress, "The shear stress."),
        answer(
            Output::ShearFlow,
            Kind::ShearFlow,
            "The shear flow; zero in an open wall.",
        ),
    ],
    ..entry(
        "wall",
        "A wall of a thin-walled section. A segment has its results, as in `AB.web.stress`.",
    )
};

pub(super) static CELL: Entry = Entry {
    properties: &[ENCLOSED],
    rules: &[Rule::All(&[Key::Enclosed])],
    results: &[answer(
        Output::ShearFlow,
        Kind::ShearFlow,
        "The shear flow round it.",
    )],
    ..entry("cell", "A closed cell of a thin-walled section.")
};
