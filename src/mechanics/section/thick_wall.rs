//! Finds a wall that is too thick for thin-wall theory, and estimates how low its stress then is.
//!
//! Bredt's stress q/t is the mean through a closed wall. The wall also twists as a strip does,
//! which adds Gθ′t at its outer face and bt³/3 to J, or less where it is curved. With both added,
//! the stress along the sides of a box agrees with finite elements to about 1 %, for walls up to a
//! fifth of its width. An inside corner may be stressed more still. An open strip is compared with
//! Saint-Venant's rectangle.

use super::exact::rectangle_factors;
use super::thin::{Thin, Wall};
use super::{Section, Shape, Tube};
use crate::mechanics::geometry::Point;
use crate::mechanics::si;
use petgraph::unionfind::UnionFind;
use std::f64::consts::TAU;
use uom::si::f64::Length;

/// The part of the true peak stress that the theory may miss in a closed section. It passes a
/// square tube whose wall is a tenth of its side, which textbooks take as thin.
const GREATEST_SHORTFALL: f64 = 0.18;
/// A cell or a strip must be this many times as wide as it is thick. Such a strip is 13 % low.
const LEAST_WIDTH_IN_THICKNESSES: f64 = 5.0;
/// Two walls are about as thick as each other if the thinner is at least this part of the thicker.
const LIKE_THICKNESS: f64 = 0.75;
/// A cell is round if its perimeter is below this part of a square's. A circle's is 0.886.
const ROUNDER_THAN_SQUARE: f64 = 0.92;
/// Keeps a wall that is exactly at the limit from being called thick through rounding.
const ROUNDING: f64 = 1e-9;
/// An arc is measured at points no more than this many radians apart.
const ARC_STEP: f64 = 0.05;
/// A cell's width is measured in no more than this many directions, to bound the work.
const MOST_DIRECTIONS: usize = 500;
/// A chord shorter than this part of its cell's size has no reliable direction.
const SHORTEST_CHORD: f64 = 1e-9;

/// A wall that is too thick for thin-wall theory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ThickWall {
    /// Its number among the section's walls.
    pub wall: usize,
    pub is_open: bool,
    pub thickness: Length,
    /// The least width of its cell, or the length of an open strip.
    pub width: Length,
    /// About what part of the true stress the theory misses.
    pub shortfall: f64,
}

impl Section {
    /// A wall that is too thick, if the section is solved by thin-wall theory and has one.
    pub(crate) fn thick_wall(&self) -> Option<ThickWall> {
        match &self.0 {
            Shape::Tube(tube) if tube.is_clearly_thin() => None,
            Shape::Tube(tube) => tube.thin().thick_wall(),
            Shape::Thin(thin) => thin.thick_wall(),
            Shape::Round(_) | Shape::Exact(_) | Shape::Outline(_) | Shape::Custom(_) => None,
        }
    }
}

impl Tube {
    /// A quick test that spares most tubes the general one. The stress at a face is at most
    /// T/Z + Tt/J for the thickest wall.
    fn is_clearly_thin(self) -> bool {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        let thickest = flange.max(web);

        let rise = (thickest * self.section_modulus() / self.torsion_constant()).value;
        rise / (1.0 + rise) <= GREATEST_SHORTFALL && !is_too_thick(thickest, width.min(height))
    }
}

impl Thin {
    fn thick_wall(&self) -> Option<ThickWall> {
        self.stubby_strip()
            .or_else(|| self.understated_peak())
            .or_else(|| self.wall_of_narrow_cell())
    }

    /// The most stressed closed wall, if the theory misses too much of the section's peak stress.
    fn understated_peak(&self) -> Option<ThickWall> {
        let listed_curvature = self.listed_curvature();
        let face_stress = |wall| self.face_stress(wall, listed_curvature);
        let walls = 0..self.walls.len();
        let closed = walls.clone().filter(|&wall| !self.walls[wall].is_open());
        let wall = closed.max_by(|&a, &b| face_stress(a).total_cmp(&face_stress(b)))?;

        let peak = walls.map(|wall| self.mean_stress(wall)).fold(0.0, f64::max);
        let shortfall = 1.0 - peak * self.stiffening(listed_curvature) / face_stress(wall);
        if shortfall <= GREATEST_SHORTFALL {
            return None;
        }

        let cell = self.walls[wall].cells.into_iter().flatten().next()?;
        let width = self.cell_width(cell, &self.cell_boundaries()[cell]);
        Some(self.closed_wall(wall, width, shortfall))
    }

    /// A closed wall that is thicker than a fifth of its cell's least width. Its own stress is far
    /// too low, even if a thinner wall has the peak.
    fn wall_of_narrow_cell(&self) -> Option<ThickWall> {
        let thickness = |wall: usize| self.walls[wall].thickness;

        for (cell, boundary) in self.cell_boundaries().iter().enumerate() {
            // No cell is narrower than 2A/P, which mostly saves measuring it.
            let perimeter: Length = boundary.iter().map(|&wall| self.walls[wall].length).sum();
            let narrowest = self.cells[cell] * 2.0 / perimeter;
            if !boundary
                .iter()
                .any(|&wall| is_too_thick(thickness(wall), narrowest))
            {
                continue;
            }

            let width = self.cell_width(cell, boundary);
            if let Some(&wall) = boundary
                .iter()
                .find(|&&wall| is_too_thick(thickness(wall), width))
            {
                let listed_curvature = self.listed_curvature();
                let part_found = self.mean_stress(wall) * self.stiffening(listed_curvature)
                    / self.face_stress(wall, listed_curvature);
                return Some(self.closed_wall(wall, width, 1.0 - part_found));
            }
        }
        None
    }

    fn closed_wall(&self, wall: usize, width: Length, shortfall: f64) -> ThickWall {
        ThickWall {
            wall,
            is_open: false,
            thickness: self.walls[wall].thickness,
            width,
            shortfall,
        }
    }

    /// The stress that the theory gives a wall, per Gθ′ of the first wall.
    fn mean_stress(&self, wall: usize) -> f64 {
        if self.walls[wall].is_open() {
            return self.strip_stress(wall);
        }
        let flow = self.wall_flow(wall, si(self.torsion_constant.value));
        flow.abs() / self.walls[wall].thickness.value
    }

    /// The stress at the face of a wall that twists as a strip, per Gθ′ of the first wall.
    fn strip_stress(&self, wall: usize) -> f64 {
        self.modulus_ratio(wall).unwrap_or(1.0) * self.walls[wall].thickness.value
    }

    /// The stress at the more stressed face of a closed wall, per Gθ′ of the first wall.
    fn face_stress(&self, wall: usize, listed_curvature: f64) -> f64 {
        self.mean_stress(wall)
            + self.strip_stress(wall) * (1.0 - self.relief(wall, listed_curvature))
    }

    /// The part of Gθ′t that a closed wall's curvature κ takes away. Across a wall the stress rises
    /// at 2Gθ′ − τκ, so this is τκ/2Gθ′: a half for a round tube, as its exact solution gives.
    fn relief(&self, wall: usize, listed_curvature: f64) -> f64 {
        let flow = self.wall_flow(wall, si(self.torsion_constant.value));
        let curvature = match self.walls[wall].path {
            Some(path) => path.curvature() * flow.signum(),
            None => listed_curvature,
        };
        let modulus = self.modulus_ratio(wall).unwrap_or(1.0);
        (self.mean_stress(wall) * curvature / (2.0 * modulus)).clamp(0.0, 1.0)
    }

    /// The curvature of walls that are not drawn. A lone cell whose perimeter is too short for a
    /// square is taken as round, and any other as having flat sides.
    fn listed_curvature(&self) -> f64 {
        let [area] = self.cells[..] else {
            return 0.0;
        };

        let closed = self.walls.iter().filter(|wall| !wall.is_open());
        let perimeter: f64 = closed.map(|wall| wall.length.value).sum();
        let square_perimeter = 4.0 * area.value.sqrt();
        if perimeter < square_perimeter * ROUNDER_THAN_SQUARE {
            TAU / perimeter
        } else {
            0.0
        }
    }

    /// J with what each closed wall adds, over J without: bt³/3 if flat, and bt³/4 in a round tube.
    fn stiffening(&self, listed_curvature: f64) -> f64 {
        let mut added = 0.0;
        for (index, wall) in self.walls.iter().enumerate() {
            if !wall.is_open() {
                let area = wall.length * wall.thickness;
                let if_flat = self.strip_stress(index) * (area * wall.thickness).value / 3.0;
                added += if_flat * (1.0 - self.relief(index, listed_curvature) / 2.0);
            }
        }
        1.0 + added / self.torsion_constant.value
    }

    /// The thickest open strip that is too short. One that stands beside a sound wall about as
    /// thick, as a lip does, neither sets the peak stress nor carries much torque, and is passed
    /// over unless it is listed as thicker than it is long.
    fn stubby_strip(&self) -> Option<ThickWall> {
        let is_stubby =
            |wall: &Wall, length| wall.is_open() && is_too_thick(wall.thickness, length);
        if !self.walls.iter().any(|wall| is_stubby(wall, wall.length)) {
            return None;
        }

        let lengths = self.strip_lengths();
        let (stubby, sound): (Vec<usize>, Vec<usize>) =
            (0..self.walls.len()).partition(|&wall| is_stubby(&self.walls[wall], lengths[wall]));
        let thickness = |wall: usize| self.walls[wall].thickness;
        let thickest_sound = sound.into_iter().map(thickness).fold(si(0.0), Length::max);

        let matters = |&wall: &usize| {
            let is_reversed = self.walls[wall].path.is_none() && thickness(wall) > lengths[wall];
            is_reversed || thickness(wall) * LIKE_THICKNESS > thickest_sound
        };
        let wall = stubby
            .into_iter()
            .filter(matters)
            .max_by(|&a, &b| thickness(a).value.total_cmp(&thickness(b).value))?;

        Some(ThickWall {
            wall,
            is_open: true,
            thickness: thickness(wall),
            width: lengths[wall],
            shortfall: strip_shortfall(lengths[wall], thickness(wall)),
        })
    }

    /// The length of the strip that each wall is a part of. Drawn walls of like thickness that meet
    /// make one strip, so a curve may be drawn in short pieces.
    fn strip_lengths(&self) -> Vec<Length> {
        let mut ends = Vec::new();
        for (index, wall) in self.walls.iter().enumerate() {
            if let Some(path) = wall.path {
                ends.extend([path.start, path.end].map(|at| WallEnd {
                    at: [at.x, at.y].map(f64::to_bits),
                    thickness: wall.thickness.value,
                    wall: index,
                }));
            }
        }
        ends.sort_by(|a, b| a.at.cmp(&b.at).then(a.thickness.total_cmp(&b.thickness)));

        let mut strips = UnionFind::new(self.walls.len());
        for [thinner, thicker] in ends.array_windows() {
            if thinner.at == thicker.at && thinner.thickness >= thicker.thickness * LIKE_THICKNESS {
                strips.union(thinner.wall, thicker.wall);
            }
        }

        let strip_of_wall = strips.into_labeling();
        let mut totals = vec![Length::default(); self.walls.len()];
        for (wall, &strip) in self.walls.iter().zip(&strip_of_wall) {
            totals[strip] += wall.length;
        }
        strip_of_wall.iter().map(|&strip| totals[strip]).collect()
    }

    fn cell_width(&self, cell: usize, boundary: &[usize]) -> Length {
        let walls: Vec<_> = boundary.iter().map(|&wall| &self.walls[wall]).collect();
        si(least_width(&walls, self.cells[cell].value))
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

/// One end of a drawn wall.
struct WallEnd {
    /// The bits of its coordinates, which are the same for all the walls that meet at a point.
    at: [u64; 2],
    thickness: f64,
    wall: usize,
}

fn is_too_thick(thickness: Length, width: Length) -> bool {
    thickness * LEAST_WIDTH_IN_THICKNESSES > width * (1.0 + ROUNDING)
}

/// The part of a rectangle's peak stress that is missed by taking its section modulus as bt²/3.
fn strip_shortfall(length: Length, thickness: Length) -> f64 {
    // The true modulus is c₁ab², where b is the shorter side, whichever of the two that is.
    let stress_factor = rectangle_factors([length, thickness]).stress;
    1.0 - 3.0 * stress_factor * (length.min(thickness) / thickness).value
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
