//! Finds the cells of a thin-walled section that is drawn by its mid-lines.
//!
//! The walls are the edges of a connected plane graph, and the cells are its bounded faces.

use super::thin::{Thin, Wall};
use crate::mechanics::geometry::{self, Curve, Point, first_contact};
use crate::mechanics::{Invalid, Material, si};
use petgraph::unionfind::UnionFind;
use std::cmp::Ordering;
use std::f64::consts::TAU;
use std::ops::Range;
use uom::si::f64::Length;

/// Points closer than this part of the drawing's size are one point.
const NEARNESS: f64 = 1e-9;
/// The tolerances, in metres, of drawings whose sizes can be multiplied together without overflow
/// or underflow.
const WORKABLE_TOLERANCES: Range<f64> = 1e-60..1e40;
/// How far along the walls at a point their bearings are taken, as a part of the shortest one.
const LOOK_AHEAD: f64 = 1e-4;

/// A wall between two numbered points.
#[derive(Clone, Debug)]
pub(crate) struct Stroke {
    pub ends: [usize; 2],
    /// A point on it, if it is a circular arc.
    pub through: Option<[Length; 2]>,
    pub thickness: Length,
    pub material: Option<Material>,
}

impl Stroke {
    /// Gives nothing if the ends coincide, or if the three points give no arc.
    fn mid_line(&self, points: &[Point], tolerance: f64) -> Option<Curve> {
        let [start, end] = self.ends.map(|end| points[end]);
        let has_length = (end - start).norm() > tolerance;
        if !has_length {
            return None;
        }

        match self.through {
            Some(middle) => Curve::through(start, geometry::point(middle), end),
            None => Some(Curve::line(start, end)),
        }
    }
}

/// The section that the strokes draw. They must form one piece, and meet only at their ends.
pub(super) fn thin(points: &[[Length; 2]], strokes: &[Stroke]) -> Result<Thin, Invalid> {
    let points: Vec<_> = points.iter().copied().map(geometry::point).collect();
    let ends: Vec<_> = strokes.iter().map(|stroke| stroke.ends).collect();

    let [low, high] = geometry::bounds(ends.iter().flatten().map(|&end| points[end]));
    let tolerance = NEARNESS * (high - low).norm();
    // A drawing of no size at all is left to fail below, with the wall that is at fault.
    if tolerance != 0.0 && !WORKABLE_TOLERANCES.contains(&tolerance) {
        return Err(Invalid::OutOfRange);
    }

    let mut mid_lines = Vec::new();
    for (index, stroke) in strokes.iter().enumerate() {
        let mid_line = stroke.mid_line(&points, tolerance);
        mid_lines.push(mid_line.ok_or(Invalid::DegenerateWall(index))?);
    }
    if let Some([first, second]) = first_contact(&mid_lines, &ends, tolerance) {
        return Err(Invalid::WallsCross(first, second));
    }
    check_connected(&ends, points.len())?;

    let faces = Faces::trace(&half_edges(&mid_lines, &ends), points.len(), low);
    let mut walls = Vec::new();
    for (index, (stroke, mid_line)) in strokes.iter().zip(mid_lines).enumerate() {
        walls.push(Wall {
            cells: faces.cells_beside(index),
            material: stroke.material.clone(),
            path: Some(mid_line),
            ..Wall::new(si(mid_line.length()), stroke.thickness)?
        });
    }
    Thin::new(faces.cell_areas().map(si).collect(), walls)
}

/// Every wall must be joined to the first, directly or through others.
fn check_connected(ends: &[[usize; 2]], point_count: usize) -> Result<(), Invalid> {
    let Some(&[first_point, _]) = ends.first() else {
        return Ok(());
    };

    let mut joined = UnionFind::new(point_count);
    for &[start, end] in ends {
        joined.union(start, end);
    }

    for (wall, &[start, _]) in ends.iter().enumerate() {
        if !joined.equiv(start, first_point) {
            return Err(Invalid::LooseWall(wall));
        }
    }
    Ok(())
}

/// A wall, travelled in one of its two directions.
struct HalfEdge {
    curve: Curve,
    /// The number of the point that it leaves.
    start: usize,
    /// The number of the half-edge that travels the same wall the other way.
    twin: usize,
}

impl HalfEdge {
    /// Its angle anticlockwise from the x axis, a short distance from its start. Looking ahead
    /// tells apart walls that leave a point along the same tangent.
    fn bearing(&self, distance: f64) -> f64 {
        let at_start = geometry::turn(Point::x(), self.curve.direction(0.0));
        (at_start + self.curve.curvature() * distance).rem_euclid(TAU)
    }
}

/// The numbers of a wall's two half-edges: forward, then backward.
fn half_edges_of(wall: usize) -> [usize; 2] {
    [2 * wall, 2 * wall + 1]
}

fn half_edges(mid_lines: &[Curve], ends: &[[usize; 2]]) -> Vec<HalfEdge> {
    let mut edges = Vec::new();
    for (wall, (&curve, &[start, end])) in mid_lines.iter().zip(ends).enumerate() {
        let [forward, backward] = half_edges_of(wall);
        edges.push(HalfEdge {
            curve,
            start,
            twin: backward,
        });
        edges.push(HalfEdge {
            curve: curve.reversed(),
            start: end,
            twin: forward,
        });
    }
    edges
}

/// For each half-edge, the one that follows it round the face on its left.
fn successors(edges: &[HalfEdge], point_count: usize) -> Vec<usize> {
    let mut leaving_each_point = vec![Vec::new(); point_count];
    for (index, edge) in edges.iter().enumerate() {
        leaving_each_point[edge.start].push(index);
    }

    let mut successors = vec![0; edges.len()];
    for mut leaving in leaving_each_point {
        let lengths = leaving.iter().map(|&edge| edges[edge].curve.length());
        let distance = LOOK_AHEAD * lengths.fold(f64::INFINITY, f64::min);
        let bearing = |edge: usize| edges[edge].bearing(distance);
        leaving.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));

        // Arrive along one wall, and leave by the next one clockwise: the sharpest left turn.
        for (rank, &edge) in leaving.iter().enumerate() {
            let clockwise = (rank + leaving.len() - 1) % leaving.len();
            successors[edges[edge].twin] = leaving[clockwise];
        }
    }
    successors
}

/// The regions into which the walls divide the plane: the cells, and the outside.
struct Faces {
    /// The face on the left of each half-edge.
    left_of: Vec<usize>,
    /// The area of each face, positive if its boundary runs anticlockwise.
    areas: Vec<f64>,
    outside: usize,
}

impl Faces {
    /// Walks round each face, as in a half-edge (doubly connected edge list) structure. No walls
    /// may cross. Areas are swept from `origin`, which should be near so that they lose no digits.
    fn trace(edges: &[HalfEdge], point_count: usize, origin: Point) -> Self {
        let successors = successors(edges, point_count);
        let mut is_traced = vec![false; edges.len()];
        let mut left_of = vec![0; edges.len()];
        let mut areas: Vec<f64> = Vec::new();

        for first in 0..edges.len() {
            if is_traced[first] {
                continue;
            }

            let face = areas.len();
            let mut area = 0.0;
            let mut edge = first;
            while !is_traced[edge] {
                is_traced[edge] = true;
                left_of[edge] = face;
                area += edges[edge].curve.swept_area(origin);
                edge = successors[edge];
            }
            areas.push(area);
        }

        // The one face that is traced clockwise, or has no area, is the outside.
        let outside = (0..areas.len())
            .min_by(|&a, &b| areas[a].total_cmp(&areas[b]))
            .unwrap_or_default();
        Self {
            left_of,
            areas,
            outside,
        }
    }

    /// Cells are numbered as the faces are, with the outside left out.
    fn cell(&self, face: usize) -> Option<usize> {
        match face.cmp(&self.outside) {
            Ordering::Less => Some(face),
            Ordering::Equal => None,
            Ordering::Greater => Some(face - 1),
        }
    }

    /// The cells on a wall's left and right.
    fn cells_beside(&self, wall: usize) -> [Option<usize>; 2] {
        half_edges_of(wall).map(|edge| self.cell(self.left_of[edge]))
    }

    fn cell_areas(&self) -> impl Iterator<Item = f64> {
        (0..self.areas.len())
            .filter(|&face| face != self.outside)
            .map(|face| self.areas[face])
    }
}
