//! Finds the cells of a thin-walled section that is drawn by its mid-lines.

use super::thin::{Thin, Wall};
use crate::mechanics::geometry::{self, Curve, Point, first_contact};
use crate::mechanics::{Invalid, Material, si};
use petgraph::unionfind::UnionFind;
use std::f64::consts::TAU;
use uom::si::f64::Length;

/// A wall between two numbered points.
#[derive(Clone, Debug)]
pub(crate) struct Stroke {
    pub ends: [usize; 2],
    /// A point on it, if it is a circular arc.
    pub through: Option<[Length; 2]>,
    pub thickness: Length,
    pub material: Option<Material>,
}

pub(super) fn thin(points: &[[Length; 2]], strokes: &[Stroke]) -> Result<Thin, Invalid> {
    let points: Vec<_> = points.iter().copied().map(geometry::point).collect();
    let [low, high] = geometry::bounds(
        strokes
            .iter()
            .flat_map(|stroke| stroke.ends)
            .map(|end| points[end]),
    );
    let tolerance = 1e-9 * (high - low).norm();
    if !(1e-60..1e40).contains(&tolerance) && tolerance != 0.0 {
        return Err(Invalid::OutOfRange);
    }
    let curve = |(index, stroke): (usize, &Stroke)| {
        let [start, end] = stroke.ends.map(|end| points[end]);
        let curve = stroke
            .through
            .map_or(Some(Curve::line(start, end)), |middle| {
                Curve::through(start, geometry::point(middle), end)
            });
        curve
            .filter(|_| (end - start).norm() > tolerance)
            .ok_or(Invalid::DegenerateWall(index))
    };
    let curves = strokes
        .iter()
        .enumerate()
        .map(curve)
        .collect::<Result<Vec<_>, _>>()?;
    let ends: Vec<_> = strokes.iter().map(|stroke| stroke.ends).collect();
    if let Some([first, second]) = first_contact(&curves, &ends, tolerance) {
        return Err(Invalid::WallsCross(first, second));
    }
    let mut joined = UnionFind::new(points.len());
    ends.iter().for_each(|&[a, b]| _ = joined.union(a, b));
    if let Some(apart) = ends.iter().position(|[a, _]| !joined.equiv(*a, ends[0][0])) {
        return Err(Invalid::LooseWall(apart));
    }
    let (faces, areas) = faces(&curves, &ends, points.len(), low);
    // The one face that is traced clockwise, or has no area, is the outside.
    let outside = (0..areas.len())
        .min_by(|&a, &b| areas[a].total_cmp(&areas[b]))
        .unwrap_or_default();
    let cell = |face: usize| (face != outside).then(|| face - usize::from(face > outside));
    let wall = |(index, stroke): (usize, &Stroke)| {
        let cells = [cell(faces[2 * index]), cell(faces[2 * index + 1])];
        Ok(Wall {
            cells,
            material: stroke.material.clone(),
            path: Some(curves[index]),
            ..Wall::new(si(curves[index].length()), stroke.thickness)?
        })
    };
    let cells = (0..areas.len())
        .filter(|&face| face != outside)
        .map(|face| si(areas[face]))
        .collect();
    Thin::new(
        cells,
        strokes
            .iter()
            .enumerate()
            .map(wall)
            .collect::<Result<_, _>>()?,
    )
}

/// The face on the left of each wall (at 2i) and on its right (at 2i + 1), and each face's signed area.
fn faces(
    curves: &[Curve],
    ends: &[[usize; 2]],
    points: usize,
    origin: Point,
) -> (Vec<usize>, Vec<f64>) {
    let directed = |side: usize| {
        if side.is_multiple_of(2) {
            curves[side / 2]
        } else {
            curves[side / 2].reversed()
        }
    };
    let mut leaving = vec![Vec::new(); points];
    (0..2 * curves.len()).for_each(|side| leaving[ends[side / 2][side % 2]].push(side));
    let mut next = vec![0; 2 * curves.len()];
    for sides in &mut leaving {
        // Looking a short way along each wall tells apart those that leave at a tangent.
        let reach = 1e-4
            * sides
                .iter()
                .map(|&side| directed(side).length())
                .fold(f64::INFINITY, f64::min);
        let bearing = |side: usize| {
            (geometry::turn(Point::x(), directed(side).direction(0.0))
                + directed(side).curvature() * reach)
                .rem_euclid(TAU)
        };
        sides.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));
        for (rank, &side) in sides.iter().enumerate() {
            next[side ^ 1] = sides[(rank + sides.len() - 1) % sides.len()];
        }
    }
    let (mut faces, mut areas) = (vec![usize::MAX; next.len()], Vec::new());
    for first in 0..next.len() {
        let (mut side, mut area) = (first, None);
        while faces[side] == usize::MAX {
            faces[side] = areas.len();
            *area.get_or_insert(0.0) += directed(side).swept_area(origin);
            side = next[side];
        }
        areas.extend(area);
    }
    (faces, areas)
}
