//! Builds a thin-walled section from a `section` block of points, cells and walls.

use super::properties::PropertyValues;
use super::{Scope, SectionValue, Sizes, Value};
use crate::catalog::{Key, Part};
use crate::check::{Drawn, NodeId};
use crate::diagnostic::Diagnostic;
use crate::mechanics::section::Stroke;
use crate::mechanics::{Invalid, Section, Wall};
use crate::units::Kind;
use std::sync::Arc;

impl Scope<'_> {
    pub(super) fn drawn(&mut self, node: NodeId, drawn: &Drawn) -> Option<Value> {
        // Everything is evaluated before giving up, so that each line can report its own fault.
        let points = self.build_all(&drawn.points, |scope, point| {
            scope.quantity_pair(point, Kind::Length)
        });
        let cell_areas = self.build_all(&drawn.cells, |scope, cell| {
            scope.read(&cell.properties)?.quantity(Key::Enclosed)
        });
        let walls = self.build_all(&drawn.walls, |scope, wall| scope.read(&wall.properties))?;
        if drawn.is_broken {
            return None;
        }

        // Either every wall runs between points, or none does.
        let section = if drawn.walls[0].ends.is_some() {
            Section::drawn(&points?, &strokes(drawn, &walls)?)
        } else {
            Section::thin_walled(cell_areas?, listed_walls(drawn, &walls)?)
        };
        let section = match section {
            Ok(section) => section,
            Err(invalid) => return self.fail(self.explain_drawing(&invalid, drawn)),
        };

        Some(Value::Section(Arc::new(SectionValue {
            section,
            shape: Part::Section,
            span: drawn.span,
            sizes: Sizes::new(),
            drawn: Some(node),
            lists: Vec::new(),
            wall_materials: walls.iter().map(PropertyValues::material_value).collect(),
        })))
    }

    /// Points at the wall or cell that is at fault, or else at the whole section.
    fn explain_drawing(&self, invalid: &Invalid, drawn: &Drawn) -> Diagnostic {
        let wall_span = |wall: usize| drawn.walls[wall].properties.span;
        if let Invalid::WallsCross(first, second) = *invalid {
            return self
                .explain_invalid(invalid, wall_span(second))
                .here("this wall")
                .also(wall_span(first), "meets this one");
        }

        let span = if let Invalid::DegenerateWall(wall) | Invalid::LooseWall(wall) = *invalid {
            wall_span(wall)
        } else if let Invalid::OpenCell(cell) | Invalid::ShortPerimeter { cell, .. } = *invalid
            && let Some(cell) = drawn.cells.get(cell)
        {
            cell.properties.span
        } else {
            drawn.span
        };
        self.explain_invalid(invalid, span)
    }
}

/// The walls of a section in which each runs between two points.
fn strokes(drawn: &Drawn, walls: &[PropertyValues]) -> Option<Vec<Stroke>> {
    let mut strokes = Vec::with_capacity(walls.len());
    for (written, given) in drawn.walls.iter().zip(walls) {
        strokes.push(Stroke {
            ends: written.ends?,
            through: given.pair(Key::Through),
            thickness: given.quantity(Key::T)?,
            material: given.material(),
        });
    }
    Some(strokes)
}

/// The walls of a section in which each gives its length and the cells that it bounds.
fn listed_walls(drawn: &Drawn, walls: &[PropertyValues]) -> Option<Vec<Wall>> {
    let mut listed = Vec::with_capacity(walls.len());
    for (written, given) in drawn.walls.iter().zip(walls) {
        let plain = Wall::new(given.quantity(Key::Length)?, given.quantity(Key::T)?).ok()?;
        listed.push(Wall {
            cells: [
                written.cells.first().copied(),
                written.cells.get(1).copied(),
            ],
            material: given.material(),
            ..plain
        });
    }
    Some(listed)
}
