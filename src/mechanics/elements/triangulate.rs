//! The first mesh: a constrained Delaunay triangulation, refined until its angles are good.
//!
//! The triangulator knows only chords. Points that it adds along an arc's chord are moved out to the arc,
//! and where that move is not slight, or the arc bulges far into its triangle, it starts again with more chords.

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
const LEAST_ANGLE_DEGREES: f64 = 22.0;
const MOST_ATTEMPTS: usize = 12;

/// For each border, the fractions of the way along at which its chords start.
type Cuts = Vec<Vec<f64>>;

/// Vertex `i` of the mesh is the start of border `i`. The region must lie within 1 of the origin.
pub(super) fn triangulate(region: &Region) -> Option<Mesh> {
    let mut cuts = first_cuts(region)?;
    for _ in 0..MOST_ATTEMPTS {
        let (mesh, more) = attempt(region, &cuts)?;
        if more.is_empty() {
            return Some(mesh);
        }
        more.into_iter()
            .for_each(|(border, fraction)| cuts[border].push(fraction));
        for cuts in &mut cuts {
            cuts.sort_by(f64::total_cmp);
            cuts.dedup_by(|a, b| *a - *b < 1e-12);
        }
    }
    None
}

/// Cuts each arc until its chords are clear of every other border.
fn first_cuts(region: &Region) -> Option<Cuts> {
    let discs: Vec<_> = region
        .borders
        .iter()
        .map(|border| (border.curve.at(0.5), 0.5 * border.curve.length()))
        .collect();
    let mut count = 0;
    let cuts_of = |(index, border): (usize, &super::region::Border)| {
        if border.curve.sweep == 0.0 {
            return Some(vec![0.0]);
        }
        let is_near = |other: &usize| {
            (discs[*other].0 - discs[index].0).norm() < discs[*other].1 + 2.0 * discs[index].1
        };
        let is_apart = |other: &usize| {
            *other != index && *other != border.next && region.borders[*other].next != index
        };
        let others: Vec<Curve> = (0..discs.len())
            .filter(is_apart)
            .filter(is_near)
            .map(|other| region.borders[other].curve)
            .collect();
        let pieces = (border.curve.sweep.abs() / GREATEST_SWEEP).ceil();
        let mut waiting: Vec<_> = (0..pieces as u32)
            .rev()
            .map(|piece| (f64::from(piece) / pieces, 1.0 / pieces))
            .collect();
        let mut cuts = Vec::new();
        while let Some((start, width)) = waiting.pop() {
            let (middle, room) = (
                border.curve.at(start + 0.5 * width),
                0.7 * width * border.curve.length(),
            );
            if others.iter().all(|other| other.distance(middle) > room) {
                cuts.push(start);
            } else {
                waiting.extend([(start + 0.5 * width, 0.5 * width), (start, 0.5 * width)]);
            }
            count += 1;
            (count < 2 * MESH_ELEMENTS).then_some(())?;
        }
        Some(cuts)
    };
    region.borders.iter().enumerate().map(cuts_of).collect()
}

fn position(delaunay: &Delaunay, vertex: FixedVertexHandle) -> Point {
    let Point2 { x, y } = delaunay.vertex(vertex).position();
    Point::new(x, y)
}

/// A chord: its border, and the vertex and fraction at each end.
type Chord = (usize, [(usize, f64); 2]);

fn refined(region: &Region, cuts: &Cuts) -> Option<(Delaunay, Vec<Chord>)> {
    let mut points: Vec<_> = region
        .borders
        .iter()
        .map(|border| border.curve.start)
        .collect();
    let mut chords = Vec::new();
    for (index, (border, cuts)) in region.borders.iter().zip(cuts).enumerate() {
        let inner = cuts[1..].iter().map(|&fraction| {
            points.push(border.curve.at(fraction));
            (points.len() - 1, fraction)
        });
        let stops: Vec<_> = [(index, 0.0)]
            .into_iter()
            .chain(inner)
            .chain([(border.next, 1.0)])
            .collect();
        chords.extend(stops.windows(2).map(|ends| (index, [ends[0], ends[1]])));
    }
    // A frame keeps the borders off the convex hull, where splitting one leaves slivers.
    points.extend(
        [(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0)].map(|(x, y)| Point::new(x, y)),
    );
    let mut delaunay = Delaunay::new();
    for (index, point) in points.iter().enumerate() {
        (delaunay
            .insert(spade::mitigate_underflow(Point2::new(point.x, point.y)))
            .ok()?
            .index()
            == index)
            .then_some(())?;
    }
    for (_, ends) in &chords {
        let [from, to] = ends.map(|(vertex, _)| FixedVertexHandle::from_index(vertex));
        (delaunay.try_add_constraint(from, to).len() == 1).then_some(())?;
    }
    let parameters = RefinementParameters::new()
        .exclude_outer_faces(true)
        .with_angle_limit(AngleLimit::from_deg(LEAST_ANGLE_DEGREES))
        .with_min_required_area(1e-18)
        .with_max_additional_vertices(MESH_ELEMENTS);
    delaunay
        .refine(parameters)
        .refinement_complete
        .then_some((delaunay, chords))
}

/// Gives a mesh, and the further cuts that it needs, if any, to be sound.
fn attempt(region: &Region, cuts: &Cuts) -> Option<(Mesh, Vec<(usize, f64)>)> {
    let (delaunay, chords) = refined(region, cuts)?;
    let mut vertices: Vec<_> = delaunay
        .fixed_vertices()
        .map(|vertex| position(&delaunay, vertex))
        .collect();
    let (mut sides, mut more) = (
        FxHashMap::<FixedDirectedEdgeHandle, Side>::default(),
        Vec::new(),
    );
    let mut seeds = Vec::new();
    for (border, [(first, start), (last, end)]) in chords {
        let (curve, origin, chord) = (
            region.borders[border].curve,
            vertices[first],
            vertices[last] - vertices[first],
        );
        let (mut vertex, mut fraction) = (FixedVertexHandle::from_index(first), start);
        while vertex.index() != last {
            let heading = |to: FixedVertexHandle| {
                turn(chord, position(&delaunay, to) - position(&delaunay, vertex)).abs()
            };
            let onward = delaunay
                .vertex(vertex)
                .out_edges()
                .filter(|edge| edge.is_constraint_edge());
            let edge =
                onward.min_by(|a, b| heading(a.to().fix()).total_cmp(&heading(b.to().fix())))?;
            vertex = edge.to().fix();
            let here = position(&delaunay, vertex);
            let reached = if vertex.index() == last {
                end
            } else {
                start + (end - start) * (here - origin).dot(&chord) / chord.norm_squared()
            };
            (reached > fraction).then_some(())?;
            let sweep = curve.sweep * (reached - fraction);
            if vertex.index() != last && sweep != 0.0 {
                vertices[vertex.index()] = curve.at(reached);
                let shortest = delaunay
                    .vertex(vertex)
                    .out_edges()
                    .map(|edge| edge.length_2())
                    .fold(f64::INFINITY, f64::min)
                    .sqrt();
                more.extend(
                    ((vertices[vertex.index()] - here).norm() > 0.08 * shortest)
                        .then_some((border, reached)),
                );
            }
            let (from, apex) = (
                position(&delaunay, edge.from().fix()),
                position(&delaunay, edge.opposite_vertex()?.fix()),
            );
            if turn(here - from, apex - from).min(turn(apex - here, from - here)) < -sweep {
                more.push((border, 0.5 * (fraction + reached)));
            }
            sides.insert(edge.fix(), Side { border, sweep });
            seeds.push(edge.fix());
            fraction = reached;
        }
    }
    Some((
        Mesh {
            vertices,
            triangles: inside(&delaunay, seeds, &sides)?,
        },
        more,
    ))
}

/// The triangles that can be reached from the borders' left sides without crossing one.
fn inside(
    delaunay: &Delaunay,
    mut waiting: Vec<FixedDirectedEdgeHandle>,
    sides: &FxHashMap<FixedDirectedEdgeHandle, Side>,
) -> Option<Vec<Triangle>> {
    let (mut is_taken, mut triangles) = (vec![false; delaunay.num_all_faces()], Vec::new());
    while let Some(edge) = waiting.pop() {
        let face = delaunay.directed_edge(edge).face().as_inner()?;
        if !std::mem::replace(&mut is_taken[face.fix().index()], true) {
            let edges = face.adjacent_edges();
            waiting.extend(
                edges
                    .iter()
                    .filter(|edge| !edge.is_constraint_edge())
                    .map(|edge| edge.rev().fix()),
            );
            triangles.push(Triangle {
                corners: edges.map(|edge| edge.from().fix().index()),
                sides: edges.map(|edge| sides.get(&edge.fix()).copied()),
            });
        }
    }
    Some(triangles)
}
