//! Builds a section that is written like a function, such as `hollow(d = 50 mm, t = 5 mm)`.

use super::properties::{Listed, PropertyValues};
use super::{Scope, SectionValue, Value, size};
use crate::catalog::{Key, Part};
use crate::check::Properties;
use crate::mechanics::{Corner, Flanged, Hole, Invalid, Section, Wall};
use std::sync::Arc;
use uom::si::f64::Length;

/// The lists of lengths that the report repeats.
const REPORTED_LISTS: [Key; 3] = [Key::Points, Key::Holes, Key::RoundHoles];

/// A section, or why it cannot exist. It is absent only if a property that the checker requires is.
type Attempt = Option<Result<Section, Invalid>>;

impl Scope<'_> {
    pub(super) fn shape(&mut self, properties: &Properties) -> Option<Value> {
        let given = self.read(properties)?;
        let section = build_section(properties.part, &given)?;
        let section = self.part_or_report(section, |invalid| {
            properties.span_of(keys_at_fault(invalid, &given))
        })?;

        let lists = REPORTED_LISTS
            .into_iter()
            .filter_map(|key| Some((key, given.get(key)?.clone())))
            .collect();
        Some(Value::Section(Arc::new(SectionValue {
            section,
            shape: properties.part,
            span: properties.span,
            sizes: given.sizes(),
            drawn: None,
            lists,
            wall_materials: Vec::new(),
        })))
    }
}

fn build_section(shape: Part, given: &PropertyValues) -> Attempt {
    let length = |key| given.quantity::<Length>(key);

    let section = match shape {
        Part::Solid => Section::solid(given.diameter(Key::D, Key::R)?),
        Part::Hollow => hollow(given)?,
        Part::Rectangle => Section::rectangle(length(Key::Width)?, length(Key::Height)?),
        Part::Square => Section::rectangle(length(Key::Side)?, length(Key::Side)?),
        Part::Ellipse => Section::ellipse(length(Key::Width)?, length(Key::Height)?),
        Part::Triangle => Section::triangle(length(Key::Side)?),
        Part::Box => rectangular_tube(given)?,
        Part::ThinClosed | Part::ThinOpen => thin_walled(given)?,
        Part::Custom => Section::custom(
            given.quantity(Key::J)?,
            given.quantity(Key::SectionModulus)?,
            given.quantity(Key::Area),
        ),
        Part::Polygon => Section::polygon(&corners(given.list(Key::Points)?)?, &holes(given)?),
        Part::Keyed => Section::keyed(
            length(Key::D)?,
            length(Key::Width)?,
            length(Key::Depth)?,
            root_radius(given),
        ),
        Part::IBeam => Section::i_beam(flanged(given)?),
        Part::Channel => Section::channel(flanged(given)?),
        Part::Angle => Section::angle(
            length(Key::Depth)?,
            length(Key::Width)?,
            length(Key::T)?,
            root_radius(given),
        ),

        // These are not shapes.
        Part::Material
        | Part::Section
        | Part::Wall
        | Part::Cell
        | Part::Shaft
        | Part::Segment
        | Part::Station
        | Part::Fixed
        | Part::Elastic
        | Part::Fillet
        | Part::Groove
        | Part::Notch
        | Part::Gears
        | Part::Belt
        | Part::Coupling
        | Part::Bolts
        | Part::Joint
        | Part::Fasteners
        | Part::Spring
        | Part::SpringGroup => return None,
    };
    Some(section)
}

fn hollow(given: &PropertyValues) -> Attempt {
    let outside = given.diameter(Key::D, Key::R)?;
    let bore = if let Some(bore) = given.diameter(Key::Bore, Key::BoreRadius) {
        bore
    } else if let Some(wall) = given.quantity::<Length>(Key::T) {
        outside - wall * 2.0
    } else {
        outside * given.pure_number(Key::BoreRatio)?
    };
    Some(Section::hollow(outside, bore))
}

fn rectangular_tube(given: &PropertyValues) -> Attempt {
    let length = |key| given.quantity::<Length>(key);
    let flange = length(Key::TFlange).or(length(Key::T))?;
    let web = length(Key::TWeb).or(length(Key::T))?;

    // A size between mid-lines lacks half a wall on each side.
    let width = length(Key::Width).or_else(|| Some(length(Key::MidWidth)? + web))?;
    let height = length(Key::Height).or_else(|| Some(length(Key::MidHeight)? + flange))?;
    Some(Section::rectangular_tube(width, height, flange, web))
}

/// Strips that all bound one cell if an enclosed area is given, and are open if not.
fn thin_walled(given: &PropertyValues) -> Attempt {
    let cell_areas: Vec<_> = given.quantity(Key::Enclosed).into_iter().collect();
    let cell = if cell_areas.is_empty() { None } else { Some(0) };

    let mut walls = Vec::new();
    for strip in given.list(Key::Walls)?.items() {
        let [length, thickness] = strip.pair()?;
        match Wall::new(length, thickness) {
            Ok(wall) => walls.push(Wall {
                cells: [cell, None],
                ..wall
            }),
            Err(invalid) => return Some(Err(invalid)),
        }
    }
    Some(Section::thin_walled(cell_areas, walls))
}

fn flanged(given: &PropertyValues) -> Option<Flanged> {
    Some(Flanged {
        depth: given.quantity(Key::Depth)?,
        width: given.quantity(Key::Width)?,
        flange: given.quantity(Key::TFlange)?,
        web: given.quantity(Key::TWeb)?,
        radius: root_radius(given),
    })
}

/// The radius of the inside corners, which are sharp if none is given.
fn root_radius(given: &PropertyValues) -> Length {
    given.quantity(Key::Radius).unwrap_or_default()
}

/// The corners of an outline, each written `(x, y)` or `(x, y, radius)`.
fn corners(points: Listed) -> Option<Vec<Corner>> {
    let mut corners = Vec::new();
    for point in points.items() {
        let [x, y] = point.pair()?;
        let radius = point.quantity(2).unwrap_or_default();
        corners.push(Corner::new(x, y).rounded(radius));
    }
    Some(corners)
}

/// A polygon's holes: those with corners first, and then the round ones.
fn holes(given: &PropertyValues) -> Option<Vec<Hole>> {
    let mut holes = Vec::new();
    if let Some(outlines) = given.list(Key::Holes) {
        for outline in outlines.items() {
            holes.push(Hole::Polygon(corners(outline)?));
        }
    }
    if let Some(circles) = given.list(Key::RoundHoles) {
        for circle in circles.items() {
            let centre = circle.pair()?;
            let diameter = circle.quantity(2).unwrap_or_default();
            holes.push(Hole::Round(centre, diameter));
        }
    }
    Some(holes)
}

/// The properties that a fault may lie in. Its error points at the first of them that is given.
fn keys_at_fault(invalid: &Invalid, given: &PropertyValues) -> &'static [Key] {
    match *invalid {
        Invalid::Flat(hole) => outline_key(hole, given),
        Invalid::EdgesMeet(_, part)
        | Invalid::NegativeRadius(part)
        | Invalid::RadiusDoesNotFit { side: part, .. } => outline_key(part.hole, given),
        Invalid::HoleOutside(hole) | Invalid::HoleInHole(hole, _) => outline_key(Some(hole), given),
        Invalid::TooLarge { what, .. } => match what {
            "radius" => &[Key::Radius],
            "keyway's width" => &[Key::Width],
            "keyway's depth" => &[Key::Depth],
            "web's thickness" => &[Key::TWeb],
            _ => &[Key::T, Key::TFlange],
        },
        Invalid::ShallowKeyway { .. } => &[Key::Depth],
        Invalid::Bore { .. } => &[Key::Bore, Key::BoreRadius, Key::T, Key::BoreRatio],
        Invalid::WallsMeet => &[Key::T, Key::TWeb],
        Invalid::ShortPerimeter { .. } => &[Key::Enclosed],

        // These are faults of the whole shape, or of other parts.
        Invalid::NotPositive(_)
        | Invalid::OutOfRange
        | Invalid::TooManyPoints
        | Invalid::Unresolved
        | Invalid::Poisson
        | Invalid::Curve
        | Invalid::Taper
        | Invalid::Concentration
        | Invalid::CombinedLoad
        | Invalid::OpenCell(_)
        | Invalid::DegenerateWall(_)
        | Invalid::WallsCross(..)
        | Invalid::LooseWall(_)
        | Invalid::Crowded { .. }
        | Invalid::CirclesOverlap(..)
        | Invalid::FastenersOverlap(..)
        | Invalid::FastenerModulus(_)
        | Invalid::LoneFastener
        | Invalid::ThickWire => &[],
    }
}

/// The property that draws one of a polygon's holes, or else its outside.
fn outline_key(hole: Option<usize>, given: &PropertyValues) -> &'static [Key] {
    let holes_with_corners = given.get(Key::Holes).map_or(0, |holes| holes.items().len());
    match hole {
        None => &[Key::Points],
        Some(hole) if hole < holes_with_corners => &[Key::Holes],
        Some(_) => &[Key::RoundHoles],
    }
}

impl SectionValue {
    /// A size as given. A round section has all of its sizes, whichever were given.
    pub fn size(&self, key: Key) -> Option<f64> {
        if let Some(given) = size(&self.sizes, key) {
            return Some(given);
        }

        let round = self.section.round().ok()?;
        let derived = [
            (Key::D, round.outside.value),
            (Key::R, round.radius().value),
            (Key::Bore, round.bore.value),
            (Key::BoreRadius, round.bore_radius().value),
            (Key::T, (round.radius() - round.bore_radius()).value),
            (Key::BoreRatio, (round.bore / round.outside).value),
        ];
        size(&derived, key)
    }
}
