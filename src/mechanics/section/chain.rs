//! Turns the corners of an outline or a hole into a closed chain of lines and arcs, and checks it.
//!
//! Throughout, points that are no further apart than `tolerance` count as one point.

use super::outline::Corner;
use crate::mechanics::geometry::{Curve, Point, first_contact, turn};
use crate::mechanics::{Invalid, OutlinePart, si};
use std::f64::consts::{FRAC_PI_2, PI};

/// A side, an arc or a hole that spans no more than this many tolerances is too small to mesh.
const SMALLEST_FEATURE: f64 = 10.0;
/// A corner that turns further than this, in radians, doubles back along its own side.
const SHARPEST_TURN: f64 = PI - 1e-9;
/// A round hole is made of this many arcs.
pub(super) const ARCS_IN_A_CIRCLE: usize = 4;

/// A line or an arc, with the part of the input that it comes from.
struct Edge {
    curve: Curve,
    part: OutlinePart,
}

/// A closed chain of edges, in which each ends where the next starts. It is never empty.
pub(super) struct Chain {
    edges: Vec<Edge>,
}

impl Chain {
    /// The rim of the round hole with this number.
    pub fn circle(
        centre: Point,
        diameter: f64,
        hole: usize,
        tolerance: f64,
    ) -> Result<Self, Invalid> {
        let can_be_meshed = diameter > SMALLEST_FEATURE * tolerance;
        if !can_be_meshed {
            return Err(Invalid::Flat(Some(hole)));
        }

        let directions: [_; ARCS_IN_A_CIRCLE] = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
        let stops = directions.map(|(x, y)| Stop {
            start: centre + Point::new(x, y) * 0.5 * diameter,
            sweep: FRAC_PI_2,
            part: OutlinePart {
                hole: Some(hole),
                points: None,
            },
        });
        Ok(Self::through(&stops))
    }

    /// The sides and rounded corners of the outline, or of a hole, measured from `datum`.
    pub fn polygon(
        corners: &[Corner],
        hole: Option<usize>,
        datum: Point,
        tolerance: f64,
    ) -> Result<Self, Invalid> {
        let polygon = Polygon::new(corners, hole, datum, tolerance)?;
        Ok(Self::through(&polygon.stops()?))
    }

    fn through(stops: &[Stop]) -> Self {
        let mut edges = Vec::new();
        for (index, stop) in stops.iter().enumerate() {
            let next = &stops[(index + 1) % stops.len()];
            let curve = Curve {
                start: stop.start,
                end: next.start,
                sweep: stop.sweep,
            };
            edges.push(Edge {
                curve,
                part: stop.part,
            });
        }
        Self { edges }
    }

    pub fn curves(&self) -> Vec<Curve> {
        self.edges.iter().map(|edge| edge.curve).collect()
    }

    /// The winding-number test: seen from a point inside, the chain goes a whole turn round, and
    /// from a point outside, none. The point must not lie on the chain.
    fn encloses(&self, point: Point) -> bool {
        let angles = self.edges.iter().map(|edge| edge.curve.subtended(point));
        angles.sum::<f64>().abs() > PI
    }
}

/// The start of an edge, which runs to the next stop.
struct Stop {
    start: Point,
    /// The angle through which the edge turns; zero for a line.
    sweep: f64,
    part: OutlinePart,
}

/// A corner of a polygon.
#[derive(Clone, Copy)]
struct Vertex {
    /// Its place in the list as given, by which errors name it.
    number: usize,
    at: Point,
    radius: f64,
}

impl Vertex {
    /// Takes in a vertex that is at the same place, keeping the larger radius.
    fn merge(&mut self, other: Self) {
        self.radius = self.radius.max(other.radius);
    }

    fn coincides_with(self, other: Self, tolerance: f64) -> bool {
        (other.at - self.at).norm() <= tolerance
    }
}

/// At least three vertices that are not all in one line. Indices wrap round, and side i runs from
/// vertex i to the next.
struct Polygon {
    vertices: Vec<Vertex>,
    hole: Option<usize>,
    tolerance: f64,
}

impl Polygon {
    fn new(
        corners: &[Corner],
        hole: Option<usize>,
        datum: Point,
        tolerance: f64,
    ) -> Result<Self, Invalid> {
        let mut vertices = Vec::new();
        for (number, corner) in corners.iter().enumerate() {
            if !(0.0..f64::INFINITY).contains(&corner.radius) {
                let points = Some([number, number]);
                return Err(Invalid::NegativeRadius(OutlinePart { hole, points }));
            }
            vertices.push(Vertex {
                number,
                at: corner.at - datum,
                radius: corner.radius,
            });
        }

        let distinct = without_repeats(&vertices, tolerance);
        let vertices = without_straight_corners(&distinct, tolerance);

        let polygon = Self {
            vertices,
            hole,
            tolerance,
        };
        if polygon.is_flat() {
            return Err(Invalid::Flat(hole));
        }
        Ok(polygon)
    }

    fn is_flat(&self) -> bool {
        if self.vertices.len() < 3 {
            return true;
        }

        let origin = self.vertex(0).at;
        let direction = self.side(0).normalize();
        let offset = |vertex: &Vertex| direction.perp(&(vertex.at - origin)).abs();
        self.vertices
            .iter()
            .all(|vertex| offset(vertex) <= self.tolerance)
    }

    fn vertex(&self, index: usize) -> Vertex {
        self.vertices[index % self.vertices.len()]
    }

    fn previous(&self, index: usize) -> usize {
        index + self.vertices.len() - 1
    }

    /// The vector from a vertex to the next.
    fn side(&self, index: usize) -> Point {
        self.vertex(index + 1).at - self.vertex(index).at
    }

    /// The angle through which the outline turns at a vertex, anticlockwise positive.
    fn turn_at(&self, index: usize) -> f64 {
        turn(self.side(self.previous(index)), self.side(index))
    }

    /// How far a corner's arc reaches along each of its sides: r·tan(θ/2) for a turn θ. It is zero
    /// for an arc that is too small to mesh, which leaves the corner sharp.
    fn tangent_length(&self, index: usize) -> f64 {
        let length = self.vertex(index).radius * (0.5 * self.turn_at(index)).abs().tan();
        if length > SMALLEST_FEATURE * self.tolerance {
            length
        } else {
            0.0
        }
    }

    /// Names the side between two vertices, or a corner if they are the same.
    fn part(&self, from: usize, to: usize) -> OutlinePart {
        OutlinePart {
            hole: self.hole,
            points: Some([self.vertex(from).number, self.vertex(to).number]),
        }
    }

    /// Where each corner's arc starts, and where what is left of each side starts.
    fn stops(&self) -> Result<Vec<Stop>, Invalid> {
        let smallest = SMALLEST_FEATURE * self.tolerance;
        let mut stops = Vec::new();

        for (index, vertex) in self.vertices.iter().enumerate() {
            let previous = self.previous(index);
            let side = self.part(index, index + 1);

            let sweep = self.turn_at(index);
            if sweep.abs() > SHARPEST_TURN {
                return Err(Invalid::EdgesMeet(self.part(previous, index), side));
            }

            let tangent_length = self.tangent_length(index);
            let taken_by_arcs = tangent_length + self.tangent_length(index + 1);
            let side_length = self.side(index).norm();
            if taken_by_arcs > side_length + smallest {
                return Err(Invalid::RadiusDoesNotFit {
                    side,
                    needs: si(taken_by_arcs),
                    has: si(side_length),
                });
            }

            if tangent_length > 0.0 {
                let start = vertex.at - self.side(previous).normalize() * tangent_length;
                stops.push(Stop {
                    start,
                    sweep,
                    part: self.part(index, index),
                });
            }

            // Arcs that take up the whole side join each other, with no line between.
            if taken_by_arcs == 0.0 || side_length - taken_by_arcs > smallest {
                let start = vertex.at + self.side(index) * (tangent_length / side_length);
                stops.push(Stop {
                    start,
                    sweep: 0.0,
                    part: side,
                });
            }
        }
        Ok(stops)
    }
}

/// Merges neighbours that are at the same place, counting the last and the first as neighbours.
fn without_repeats(vertices: &[Vertex], tolerance: f64) -> Vec<Vertex> {
    let mut distinct: Vec<Vertex> = Vec::new();
    for &vertex in vertices {
        match distinct.last_mut() {
            Some(last) if last.coincides_with(vertex, tolerance) => last.merge(vertex),
            _ => distinct.push(vertex),
        }
    }

    while let [first, .., last] = &mut distinct[..]
        && first.coincides_with(*last, tolerance)
    {
        first.merge(*last);
        distinct.pop();
    }
    distinct
}

/// Drops each vertex that lies on the way from the one before it to the one after.
fn without_straight_corners(vertices: &[Vertex], tolerance: f64) -> Vec<Vertex> {
    let mut kept: Vec<Vertex> = Vec::new();
    for (index, vertex) in vertices.iter().enumerate() {
        let before = kept.last().or(vertices.last()).unwrap_or(vertex).at;
        let after = vertices
            .get(index + 1)
            .or(kept.first())
            .unwrap_or(vertex)
            .at;

        if before == after || Curve::line(before, after).distance(vertex.at) > tolerance {
            kept.push(*vertex);
        }
    }
    kept
}

/// No two edges may meet, except neighbours at the end that they share.
pub(super) fn check_edges_apart(chains: &[Chain], tolerance: f64) -> Result<(), Invalid> {
    let mut curves = Vec::new();
    let mut parts = Vec::new();
    let mut joints = Vec::new();
    for chain in chains {
        let first = joints.len();
        for (index, edge) in chain.edges.iter().enumerate() {
            let next = (index + 1) % chain.edges.len();
            curves.push(edge.curve);
            parts.push(edge.part);
            joints.push([first + index, first + next]);
        }
    }

    match first_contact(&curves, &joints, tolerance) {
        Some([a, b]) => Err(Invalid::EdgesMeet(parts[a], parts[b])),
        None => Ok(()),
    }
}

/// Each hole must lie in the material. The edges must be known to be apart, so that any one point
/// of a hole tells where all of it lies.
pub(super) fn check_holes_inside(outside: &Chain, holes: &[Chain]) -> Result<(), Invalid> {
    for (index, hole) in holes.iter().enumerate() {
        let point = hole.edges[0].curve.start;
        if !outside.encloses(point) {
            return Err(Invalid::HoleOutside(index));
        }

        for (other_index, other) in holes.iter().enumerate() {
            if other_index != index && other.encloses(point) {
                return Err(Invalid::HoleInHole(index, other_index));
            }
        }
    }
    Ok(())
}
