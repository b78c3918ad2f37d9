//! The first mesh: a constrained Delaunay triangulation, refined until its angles are good
//! (Ruppert's algorithm).
//!
//! The triangulator knows only straight lines, so each arc is given to it as chords. Points that it
//! adds along a chord are moved out to the arc. Where that move is not slight, or the arc bulges
//! far into its triangle, the work starts again with more chords.

use super::mesh::{Mesh, Side, Triangle};
use super::region::Region;
use crate::limits::MESH_ELEMENTS;
use crate::mechanics::geometry::{Curve, Point, turn};
use rustc_hash::FxHashMap;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};

type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Radians of arc along one element, at which a quartic follows it to a part in ten million.
const GREATEST_SWEEP: f64 = 0.4;
/// The middle of a piece of arc must be this part of its length clear of the other borders.
const CLEARANCE: f64 = 0.7;
/// The most pieces of arc that are tried, over all borders, in choosing the first chords.
const MOST_PIECES: usize = 2 * MESH_ELEMENTS;
/// Cuts whose fractions differ by less than this are one cut.
const SAME_CUT: f64 = 1e-12;

/// Refinement aims for no angle below this.
const LEAST_ANGLE_DEGREES: f64 = 22.0;
/// Refinement leaves a smaller triangle alone, since in a narrow corner it would never end.
const LEAST_AREA: f64 = 1e-18;
/// Half the side of a square frame that lies well outside the region.
const FRAME: f64 = 9.0;

/// A vertex may move out to its arc by this part of the shortest edge that meets it.
const SLIGHT_MOVE: f64 = 0.08;
const MOST_ATTEMPTS: usize = 12;

/// For each border, the fractions of the way along at which its chords start, rising from 0.
type Cuts = Vec<Vec<f64>>;

/// Meshes a region, which must lie within about 1 of the origin.
///
/// Vertex `i` of the mesh is the start of border `i`. Gives nothing if the borders cross, or if no
/// sound mesh is found within the budget.
pub(super) fn triangulate(region: &Region) -> Option<Mesh> {
    let mut cuts = first_cuts(region)?;
    for _ in 0..MOST_ATTEMPTS {
        let polygon = Polygon::new(region, &cuts);
        let delaunay = polygon.refined_triangulation()?;

        let mut fitting = Fitting::new(&delaunay);
        for chord in &polygon.chords {
            fitting.follow(chord, region.borders[chord.border].curve)?;
        }
        if fitting.further_cuts.is_empty() {
            return fitting.into_mesh();
        }

        for Cut { border, fraction } in fitting.further_cuts {
            cuts[border].push(fraction);
        }
        for fractions in &mut cuts {
            fractions.sort_by(f64::total_cmp);
            fractions.dedup_by(|later, earlier| *later - *earlier < SAME_CUT);
        }
    }
    None
}

/// Cuts each arc until its chords are clear of every other border.
fn first_cuts(region: &Region) -> Option<Cuts> {
    let discs: Vec<_> = region
        .borders
        .iter()
        .map(|border| Disc::round(border.curve))
        .collect();

    let mut cuts = Vec::with_capacity(region.borders.len());
    let mut pieces_tried = 0;
    for (index, border) in region.borders.iter().enumerate() {
        if border.curve.sweep == 0.0 {
            cuts.push(vec![0.0]);
        } else {
            let obstacles = obstacles(region, &discs, index);
            cuts.push(cut_arc(border.curve, &obstacles, &mut pieces_tried)?);
        }
    }
    Some(cuts)
}

/// A circle that holds a curve, for a quick test of nearness.
struct Disc {
    centre: Point,
    radius: f64,
}

impl Disc {
    fn round(curve: Curve) -> Self {
        Self {
            centre: curve.at(0.5),
            radius: 0.5 * curve.length(),
        }
    }
}

/// The borders that lie near one border, but are not joined to it.
fn obstacles(region: &Region, discs: &[Disc], index: usize) -> Vec<Curve> {
    let next = region.borders[index].next;
    let own_disc = &discs[index];

    let mut obstacles = Vec::new();
    for (other, (border, disc)) in region.borders.iter().zip(discs).enumerate() {
        let is_joined = other == index || other == next || border.next == index;
        let is_near = (disc.centre - own_disc.centre).norm() < disc.radius + 2.0 * own_disc.radius;
        if is_near && !is_joined {
            obstacles.push(border.curve);
        }
    }
    obstacles
}

/// Cuts an arc evenly, then halves each piece until it is clear of the obstacles.
fn cut_arc(arc: Curve, obstacles: &[Curve], pieces_tried: &mut usize) -> Option<Vec<f64>> {
    // Each piece is its start and its width, as fractions of the arc. The earliest is on top of the
    // stack, so that the cuts come out in order.
    let count = (arc.sweep.abs() / GREATEST_SWEEP).ceil();
    let mut waiting: Vec<_> = (0..count as u32)
        .rev()
        .map(|piece| (f64::from(piece) / count, 1.0 / count))
        .collect();

    let mut cuts = Vec::new();
    while let Some((start, width)) = waiting.pop() {
        *pieces_tried += 1;
        if *pieces_tried >= MOST_PIECES {
            return None;
        }

        let half = 0.5 * width;
        let middle = arc.at(start + half);
        let room = CLEARANCE * width * arc.length();
        if obstacles.iter().all(|other| other.distance(middle) > room) {
            cuts.push(start);
        } else {
            waiting.push((start + half, half));
            waiting.push((start, half));
        }
    }
    Some(cuts)
}

/// The region with its arcs replaced by chords.
struct Polygon {
    /// The start of each border, and then the cuts along the arcs.
    points: Vec<Point>,
    chords: Vec<Chord>,
}

/// A straight line that stands for a piece of a border.
struct Chord {
    border: usize,
    start: Stop,
    end: Stop,
}

/// A vertex on a border, and how far along that border it is.
#[derive(Clone, Copy)]
struct Stop {
    vertex: FixedVertexHandle,
    fraction: f64,
}

impl Stop {
    fn new(vertex: usize, fraction: f64) -> Self {
        Self {
            vertex: FixedVertexHandle::from_index(vertex),
            fraction,
        }
    }
}

impl Polygon {
    fn new(region: &Region, cuts: &Cuts) -> Self {
        let starts = region.borders.iter().map(|border| border.curve.start);
        let mut points: Vec<_> = starts.collect();

        let mut chords = Vec::new();
        for (index, border) in region.borders.iter().enumerate() {
            let mut stops = vec![Stop::new(index, 0.0)];
            for &fraction in &cuts[index][1..] {
                stops.push(Stop::new(points.len(), fraction));
                points.push(border.curve.at(fraction));
            }
            stops.push(Stop::new(border.next, 1.0));

            chords.extend(stops.windows(2).map(|ends| Chord {
                border: index,
                start: ends[0],
                end: ends[1],
            }));
        }
        Self { points, chords }
    }

    /// Gives nothing if two points coincide, two chords cross, or refinement runs out of vertices.
    fn refined_triangulation(&self) -> Option<Delaunay> {
        // A frame keeps the borders off the convex hull, where splitting one leaves slivers.
        let frame = [
            Point::new(-FRAME, -FRAME),
            Point::new(FRAME, -FRAME),
            Point::new(FRAME, FRAME),
            Point::new(-FRAME, FRAME),
        ];

        let mut delaunay = Delaunay::new();
        for (index, point) in self.points.iter().chain(&frame).enumerate() {
            let position = spade::mitigate_underflow(Point2::new(point.x, point.y));
            let vertex = delaunay.insert(position).ok()?;
            if vertex.index() != index {
                return None;
            }
        }

        for chord in &self.chords {
            let edges = delaunay.try_add_constraint(chord.start.vertex, chord.end.vertex);
            if edges.len() != 1 {
                return None;
            }
        }

        let parameters = RefinementParameters::new()
            .exclude_outer_faces(true)
            .with_angle_limit(AngleLimit::from_deg(LEAST_ANGLE_DEGREES))
            .with_min_required_area(LEAST_AREA)
            .with_max_additional_vertices(MESH_ELEMENTS);
        let outcome = delaunay.refine(parameters);
        outcome.refinement_complete.then_some(delaunay)
    }
}

/// A place on a border at which the next attempt must start a chord.
struct Cut {
    border: usize,
    fraction: f64,
}

/// The work of fitting a triangulation of the chords to the true borders.
struct Fitting<'a> {
    delaunay: &'a Delaunay,
    /// The triangulation's vertices, with those on a chord moved out to its arc.
    vertices: Vec<Point>,
    /// The edges along the borders, in order, each with the material on its left.
    border_edges: Vec<FixedDirectedEdgeHandle>,
    sides: FxHashMap<FixedDirectedEdgeHandle, Side>,
    /// The mesh is sound only if none is needed.
    further_cuts: Vec<Cut>,
}

impl<'a> Fitting<'a> {
    fn new(delaunay: &'a Delaunay) -> Self {
        let vertices = delaunay
            .fixed_vertices()
            .map(|vertex| position(delaunay, vertex))
            .collect();
        Self {
            delaunay,
            vertices,
            border_edges: Vec::new(),
            sides: FxHashMap::default(),
            further_cuts: Vec::new(),
        }
    }

    /// Walks along the edges into which refinement has split a chord, and fits each to the curve of
    /// the chord's border. Fails if the walk loses its way.
    fn follow(&mut self, chord: &Chord, curve: Curve) -> Option<()> {
        let Chord { border, start, end } = *chord;
        let origin = position(self.delaunay, start.vertex);
        let span = position(self.delaunay, end.vertex) - origin;

        let mut reached = start;
        while reached.vertex != end.vertex {
            let edge = self.onward_edge(reached.vertex, span)?;
            let vertex = self.delaunay.directed_edge(edge).to().fix();
            let fraction = if vertex == end.vertex {
                end.fraction
            } else {
                let along = (position(self.delaunay, vertex) - origin).dot(&span);
                start.fraction + (end.fraction - start.fraction) * along / span.norm_squared()
            };
            let has_advanced = fraction > reached.fraction;
            if !has_advanced {
                return None;
            }

            let sweep = curve.sweep * (fraction - reached.fraction);
            if vertex != end.vertex && sweep != 0.0 {
                self.vertices[vertex.index()] = curve.at(fraction);
                if self.has_moved_far(vertex) {
                    self.further_cuts.push(Cut { border, fraction });
                }
            }

            // An arc that bends into its triangle leaves the chord at half its sweep. It may take
            // up no more than half of the angle at either end.
            if self.least_base_angle(edge)? < -sweep {
                self.further_cuts.push(Cut {
                    border,
                    fraction: 0.5 * (reached.fraction + fraction),
                });
            }

            self.sides.insert(edge, Side { border, sweep });
            self.border_edges.push(edge);
            reached = Stop { vertex, fraction };
        }
        Some(())
    }

    /// The edge of the polygon that leaves a vertex most nearly in some direction.
    fn onward_edge(
        &self,
        vertex: FixedVertexHandle,
        direction: Point,
    ) -> Option<FixedDirectedEdgeHandle> {
        let here = position(self.delaunay, vertex);
        let deviation =
            |to: FixedVertexHandle| turn(direction, position(self.delaunay, to) - here).abs();

        let edges = self.delaunay.vertex(vertex).out_edges();
        let onward = edges
            .filter(|edge| edge.is_constraint_edge())
            .min_by(|a, b| deviation(a.to().fix()).total_cmp(&deviation(b.to().fix())))?;
        Some(onward.fix())
    }

    /// Whether a vertex has been moved far enough to spoil the triangles round it.
    fn has_moved_far(&self, vertex: FixedVertexHandle) -> bool {
        let edges = self.delaunay.vertex(vertex).out_edges();
        let squared_lengths = edges.map(|edge| edge.length_2());
        let shortest = squared_lengths.fold(f64::INFINITY, f64::min).sqrt();

        let moved = self.vertices[vertex.index()] - position(self.delaunay, vertex);
        moved.norm() > SLIGHT_MOVE * shortest
    }

    /// The lesser of the angles at the two ends of an edge, in the triangle on its left.
    fn least_base_angle(&self, edge: FixedDirectedEdgeHandle) -> Option<f64> {
        let edge = self.delaunay.directed_edge(edge);
        let from = position(self.delaunay, edge.from().fix());
        let to = position(self.delaunay, edge.to().fix());
        let apex = position(self.delaunay, edge.opposite_vertex()?.fix());
        Some(turn(to - from, apex - from).min(turn(apex - to, from - to)))
    }

    /// Keeps the triangles inside the region, by a flood fill that starts on the left of the
    /// borders and never crosses one.
    fn into_mesh(self) -> Option<Mesh> {
        let mut waiting = self.border_edges;
        let mut is_taken = vec![false; self.delaunay.num_all_faces()];
        let mut triangles = Vec::new();

        while let Some(edge) = waiting.pop() {
            let face = self.delaunay.directed_edge(edge).face().as_inner()?;
            if is_taken[face.fix().index()] {
                continue;
            }
            is_taken[face.fix().index()] = true;

            let edges = face.adjacent_edges();
            triangles.push(Triangle {
                corners: edges.map(|edge| edge.from().fix().index()),
                sides: edges.map(|edge| self.sides.get(&edge.fix()).copied()),
            });
            for edge in edges {
                if !edge.is_constraint_edge() {
                    waiting.push(edge.rev().fix());
                }
            }
        }

        Some(Mesh {
            vertices: self.vertices,
            triangles,
        })
    }
}

/// Where the triangulation has a vertex.
fn position(delaunay: &Delaunay, vertex: FixedVertexHandle) -> Point {
    let Point2 { x, y } = delaunay.vertex(vertex).position();
    Point::new(x, y)
}
