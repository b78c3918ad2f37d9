//! Sections from their arguments.

use super::properties::Read;
use super::{Scope, SectionValue, Value, results, size};
use crate::catalog::{Answer, Key, Part};
use crate::check::{self, Drawn, NodeId, Properties, Term};
use crate::mechanics::section::Stroke;
use crate::mechanics::{Corner, Flanged, Hole, Invalid, Section, Wall, si};
use crate::source::Span;
use std::sync::Arc;
use uom::si::f64::Length;

impl Scope<'_> {
    pub(super) fn shape(&mut self, properties: &Properties) -> Option<Value> {
        let read = self.read(properties)?;
        let section = self.made(section(properties.part, &read)?, |invalid| {
            properties.span_of(at_fault(invalid, &read))
        })?;
        let (shape, span) = (properties.part, properties.span);
        Some(Value::Section(Arc::new(SectionValue {
            section,
            shape,
            span,
            sizes: read.sizes(),
            drawn: None,
            lists: [Key::Points, Key::Holes, Key::RoundHoles]
                .into_iter()
                .filter_map(|key| Some((key, read.get(key)?.clone())))
                .collect(),
            wall_materials: Vec::new(),
        })))
    }

    pub(super) fn drawn(&mut self, node: NodeId, drawn: &Drawn) -> Option<Value> {
        let points = self.all(&drawn.points, |scope, point| scope.value(point)?.as_pair());
        let cells = self.all(
            &drawn.cells,
            |scope,
             crate::check::NamedBlock {
                 properties: cell, ..
             }| { scope.read(cell)?.quantity(Key::Enclosed) },
        );
        let reads = self
            .all(&drawn.walls, |scope, wall| scope.read(&wall.properties))
            .filter(|_| !drawn.is_broken)?;
        let material = |read: &Read| read.material().map(|value| value.material.clone());
        let section = if drawn.walls[0].ends.is_some() {
            let stroke = |(wall, read): (&check::Wall, &Read)| {
                Some(Stroke {
                    ends: wall.ends?,
                    through: read.get(Key::Through).and_then(Value::as_pair),
                    thickness: read.quantity(Key::T)?,
                    material: material(read),
                })
            };
            Section::drawn(
                &points?,
                &drawn
                    .walls
                    .iter()
                    .zip(&reads)
                    .map(stroke)
                    .collect::<Option<Vec<_>>>()?,
            )
        } else {
            let listed = |(wall, read): (&check::Wall, &Read)| {
                let cells = [wall.cells.first().copied(), wall.cells.get(1).copied()];
                Some(Wall {
                    cells,
                    material: material(read),
                    ..Wall::new(read.quantity(Key::Length)?, read.quantity(Key::T)?).ok()?
                })
            };
            Section::thin_walled(
                cells?,
                drawn
                    .walls
                    .iter()
                    .zip(&reads)
                    .map(listed)
                    .collect::<Option<_>>()?,
            )
        };
        let wall = |index: usize| drawn.walls[index].properties.span;
        if let Err(invalid @ Invalid::WallsCross(first, second)) = &section {
            return self.fail(
                self.impossible(invalid, wall(*second))
                    .here("this wall")
                    .also(wall(*first), "meets this one"),
            );
        }
        let section = self.made(section, |invalid| match *invalid {
            Invalid::DegenerateWall(index) | Invalid::LooseWall(index) => wall(index),
            Invalid::OpenCell(cell) | Invalid::ShortPerimeter { cell, .. } => drawn
                .cells
                .get(cell)
                .map_or(drawn.span, |cell| cell.properties.span),
            _ => drawn.span,
        })?;
        let wall_materials = reads.iter().map(Read::material).collect();
        Some(Value::Section(Arc::new(SectionValue {
            section,
            shape: Part::Section,
            span: drawn.span,
            sizes: Default::default(),
            drawn: Some(node),
            lists: Vec::new(),
            wall_materials,
        })))
    }

    pub(super) fn of_section(
        &mut self,
        section: &Term,
        answer: &Answer,
        span: Span,
    ) -> Option<Value> {
        let Value::Section(value) = self.value(section)? else {
            return None;
        };
        results::of_section(&value.section, answer.output).map_or_else(
            |lack| self.fail(self.explain(lack, None, span)),
            |number| Some(Value::Number(number)),
        )
    }
}

/// Nothing, only if a property that the checker requires is absent.
fn section(shape: Part, read: &Read) -> Option<Result<Section, Invalid>> {
    let radius = read.quantity(Key::Radius).unwrap_or_default();
    let flanged = || {
        Some(Flanged {
            depth: read.quantity(Key::Depth)?,
            width: read.quantity(Key::Width)?,
            flange: read.quantity(Key::TFlange)?,
            web: read.quantity(Key::TWeb)?,
            radius,
        })
    };
    Some(match shape {
        Part::Solid => Section::solid(read.diameter(Key::D, Key::R)?),
        Part::Hollow => {
            let outside = read.diameter(Key::D, Key::R)?;
            let by_wall = read
                .quantity(Key::T)
                .map(|wall: Length| outside - wall * 2.0);
            Section::hollow(
                outside,
                read.diameter(Key::Bore, Key::BoreRadius)
                    .or(by_wall)
                    .or(read.number(Key::BoreRatio).map(|ratio| outside * ratio))?,
            )
        }
        Part::Rectangle => {
            Section::rectangle(read.quantity(Key::Width)?, read.quantity(Key::Height)?)
        }
        Part::Square => Section::rectangle(read.quantity(Key::Side)?, read.quantity(Key::Side)?),
        Part::Ellipse => Section::ellipse(read.quantity(Key::Width)?, read.quantity(Key::Height)?),
        Part::Triangle => Section::triangle(read.quantity(Key::Side)?),
        Part::Box => {
            let [flange, web]: [Option<Length>; 2] =
                [Key::TFlange, Key::TWeb].map(|key| read.quantity(key).or(read.quantity(Key::T)));
            let outside = |key, mid, wall: Length| {
                read.quantity(key)
                    .or(read.quantity(mid).map(|mid: Length| mid + wall))
            };
            Section::rectangular_tube(
                outside(Key::Width, Key::MidWidth, web?)?,
                outside(Key::Height, Key::MidHeight, flange?)?,
                flange?,
                web?,
            )
        }
        Part::ThinClosed | Part::ThinOpen => {
            let enclosed = read.quantity(Key::Enclosed);
            let wall = |[length, thickness]: [Length; 2]| {
                Ok(Wall {
                    cells: [enclosed.map(|_| 0), None],
                    ..Wall::new(length, thickness)?
                })
            };
            let walls: Result<_, Invalid> = read
                .get(Key::Walls)?
                .items()
                .iter()
                .filter_map(Value::as_pair)
                .map(wall)
                .collect();
            walls.and_then(|walls| Section::thin_walled(enclosed.into_iter().collect(), walls))
        }
        Part::Custom => Section::custom(
            read.quantity(Key::J)?,
            read.quantity(Key::SectionModulus)?,
            read.quantity(Key::Area),
        ),
        Part::Polygon => Section::polygon(&corners(read.get(Key::Points)?)?, &holes(read)?),
        Part::Keyed => Section::keyed(
            read.quantity(Key::D)?,
            read.quantity(Key::Width)?,
            read.quantity(Key::Depth)?,
            radius,
        ),
        Part::IBeam => Section::i_beam(flanged()?),
        Part::Channel => Section::channel(flanged()?),
        Part::Angle => Section::angle(
            read.quantity(Key::Depth)?,
            read.quantity(Key::Width)?,
            read.quantity(Key::T)?,
            radius,
        ),
        _ => return None,
    })
}

/// A point's x and y, and its third length, or zero.
fn triple(point: &Value) -> Option<[Length; 3]> {
    let length = |index: usize| point.items().get(index).and_then(Value::as_number).map(si);
    Some([length(0)?, length(1)?, length(2).unwrap_or_default()])
}

fn corners(points: &Value) -> Option<Vec<Corner>> {
    points
        .items()
        .iter()
        .map(|point| triple(point).map(|[x, y, radius]| Corner::new(x, y).rounded(radius)))
        .collect()
}

fn holes(read: &Read) -> Option<Vec<Hole>> {
    let each = |key| read.get(key).into_iter().flat_map(Value::items);
    let round = each(Key::RoundHoles)
        .map(|hole| triple(hole).map(|[x, y, diameter]| Hole::Round([x, y], diameter)));
    each(Key::Holes)
        .map(|hole| corners(hole).map(Hole::Polygon))
        .chain(round)
        .collect()
}

fn at_fault(invalid: &Invalid, read: &Read) -> &'static [Key] {
    let listed = read.get(Key::Holes).map_or(0, |holes| holes.items().len());
    let list = |hole: Option<usize>| {
        hole.map_or(&[Key::Points], |hole| {
            if hole < listed {
                &[Key::Holes]
            } else {
                &[Key::RoundHoles]
            }
        })
    };
    match invalid {
        Invalid::Flat(hole) => list(*hole),
        Invalid::EdgesMeet(_, part)
        | Invalid::NegativeRadius(part)
        | Invalid::RadiusDoesNotFit { side: part, .. } => list(part.hole),
        Invalid::HoleOutside(hole) | Invalid::HoleInHole(hole, _) => list(Some(*hole)),
        Invalid::TooLarge { what: "radius", .. } => &[Key::Radius],
        Invalid::TooLarge {
            what: "keyway's width",
            ..
        } => &[Key::Width],
        Invalid::TooLarge {
            what: "keyway's depth",
            ..
        }
        | Invalid::ShallowKeyway { .. } => &[Key::Depth],
        Invalid::TooLarge {
            what: "web's thickness",
            ..
        } => &[Key::TWeb],
        Invalid::TooLarge { .. } => &[Key::T, Key::TFlange],
        Invalid::Bore { .. } => &[Key::Bore, Key::BoreRadius, Key::T, Key::BoreRatio],
        Invalid::WallsMeet => &[Key::T, Key::TWeb],
        Invalid::ShortPerimeter { .. } => &[Key::Enclosed],
        _ => &[],
    }
}

impl SectionValue {
    /// A size as given. A round section has all of its sizes, whichever were given.
    pub fn size(&self, key: Key) -> Option<f64> {
        size(&self.sizes, key).or_else(|| {
            let round = self.section.round().ok()?;
            Some(match key {
                Key::D => round.outside.value,
                Key::R => round.radius().value,
                Key::Bore => round.bore.value,
                Key::BoreRadius => round.bore_radius().value,
                Key::T => (round.radius() - round.bore_radius()).value,
                Key::BoreRatio => (round.bore / round.outside).value,
                _ => return None,
            })
        })
    }
}
