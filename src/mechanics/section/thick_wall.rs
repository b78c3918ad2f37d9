//! Finds a wall that is too thick for thin-wall theory, which then understates the stress.

use super::thin::{Thin, Wall};
use crate::mechanics::geometry::Point;
use crate::mechanics::si;
use uom::si::f64::Length;

/// The theory holds while a cell is at least this many times as wide as its walls are thick.
const LEAST_WIDTH_IN_THICKNESSES: f64 = 5.0;
/// Keeps a wall that is exactly at the limit from being called thick through rounding.
const ROUNDING: f64 = 1e-9;
/// An arc is measured at points no more than this many radians apart.
const ARC_STEP: f64 = 0.05;
/// A cell's width is measured in no more than this many directions, to bound the work.
const MOST_DIRECTIONS: usize = 500;
/// A chord shorter than this part of its cell's size has no reliable direction.
const SHORTEST_CHORD: f64 = 1e-9;

impl Thin {
    /// A closed wall that is thicker than a fifth of its cell's least width, with that width.
    pub fn thick_wall(&self) -> Option<(usize, Length)> {
        for (boundary, area) in self.cell_boundaries().iter().zip(&self.cells) {
            let walls: Vec<_> = boundary.iter().map(|&wall| &self.walls[wall]).collect();
            let width: Length = si(least_width(&walls, area.value));

            for &wall in boundary {
                let width_needed = self.walls[wall].thickness * LEAST_WIDTH_IN_THICKNESSES;
                if width_needed > width * (1.0 + ROUNDING) {
                    return Some((wall, width));
                }
            }
        }
        None
    }

    /// The numbers of the closed walls round each cell.
    fn cell_boundaries(&self) -> Vec<Vec<usize>> {
        let mut boundaries = vec![Vec::new(); self.cells.len()];
        for (index, wall) in self.walls.iter().enumerate() {
            if wall.is_open() {
                continue;
            }
            for &cell in wall.cells.iter().flatten() {
                boundaries[cell].push(index);
            }
        }
        boundaries
    }
}

/// A cell's least width: measured if it is drawn, and otherwise estimated from its perimeter.
fn least_width(walls: &[&Wall], area: f64) -> f64 {
    let paths = walls.iter().filter_map(|wall| wall.path);
    let points: Vec<_> = paths.flat_map(|path| path.points(ARC_STEP)).collect();

    if points.is_empty() {
        let perimeter = walls.iter().map(|wall| wall.length.value).sum();
        estimated_width(area, perimeter)
    } else {
        measured_width(&points, area)
    }
}

/// The short side of the rectangle of this area and perimeter. Where the perimeter is too short for
/// even a square, it is 4A/P, which for a circle is the diameter.
fn estimated_width(area: f64, perimeter: f64) -> f64 {
    let mean_side = perimeter / 4.0;
    if mean_side * mean_side > area {
        let long_side = mean_side + (mean_side * mean_side - area).sqrt();
        area / long_side
    } else {
        area / mean_side
    }
}

/// The least width of a mid-line, measured square to each of its chords as calipers would.
///
/// A convex polygon is narrowest square to one of its sides. For another shape, or where chords are
/// skipped, the width may be overstated.
fn measured_width(points: &[Point], area: f64) -> f64 {
    let stride = points.len().div_ceil(MOST_DIRECTIONS);
    let chords = points.array_windows().map(|[start, end]| end - start);

    chords
        .step_by(stride)
        .filter_map(|chord| chord.try_normalize(SHORTEST_CHORD * area.sqrt()))
        .map(|direction| width_across(points, direction))
        .fold(f64::INFINITY, f64::min)
}

/// The gap between the two lines, along a unit direction, that just hold all the points.
fn width_across(points: &[Point], direction: Point) -> f64 {
    let offsets = points.iter().map(|point| direction.perp(point));
    let greatest = offsets.clone().fold(f64::NEG_INFINITY, f64::max);
    let least = offsets.fold(f64::INFINITY, f64::min);
    greatest - least
}
