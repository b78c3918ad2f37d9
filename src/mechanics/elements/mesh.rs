//! Triangles whose outer sides may be arcs, and two ways to make them smaller: bisection, and
//! geometric grading toward a vertex.

use crate::mechanics::geometry::{Curve, Point};
use rustc_hash::{FxHashMap, FxHashSet};

/// Squared lengths are biased by this part, so that rounding never settles a tie between them.
const TIE_BIAS: f64 = 1e-6;

/// A triangle's side that lies on the border.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    /// Its number in the region's borders.
    pub border: usize,
    /// The angle through which this piece of the border turns.
    pub sweep: f64,
}

/// The line between two vertices, the same from either of its triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub low: usize,
    pub high: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    /// Its vertices, anticlockwise.
    pub corners: [usize; 3],
    /// Side `i` runs from corner `i` to the next. One that is inside the region has no entry.
    pub sides: [Option<Side>; 3],
}

impl Triangle {
    fn new(corners: [usize; 3], sides: [Option<Side>; 3]) -> Self {
        Self { corners, sides }
    }

    pub fn edge(&self, side: usize) -> Edge {
        let start = self.corners[side];
        let end = self.corners[(side + 1) % 3];
        Edge {
            low: start.min(end),
            high: start.max(end),
        }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        (0..3).map(|side| self.edge(side))
    }

    /// Each side that lies on a border, with the number of that border.
    pub fn borders(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..3).filter_map(|side| Some((side, self.sides[side]?.border)))
    }

    pub fn sweep(&self, side: usize) -> f64 {
        self.sides[side].map_or(0.0, |side| side.sweep)
    }

    pub fn is_curved(&self) -> bool {
        (0..3).any(|side| self.sweep(side) != 0.0)
    }

    /// The same triangle, listed from another corner.
    fn starting_at(mut self, corner: usize) -> Self {
        self.corners.rotate_left(corner);
        self.sides.rotate_left(corner);
        self
    }
}

/// A conforming mesh: no vertex lies part of the way along another triangle's side.
#[derive(Debug)]
pub(super) struct Mesh {
    pub vertices: Vec<Point>,
    pub triangles: Vec<Triangle>,
}

impl Mesh {
    /// The line or arc along one side of a triangle.
    pub fn curve(&self, triangle: &Triangle, side: usize) -> Curve {
        Curve {
            start: self.vertices[triangle.corners[side]],
            end: self.vertices[triangle.corners[(side + 1) % 3]],
            sweep: triangle.sweep(side),
        }
    }

    /// The mean of a triangle's corners.
    pub fn centroid(&self, triangle: &Triangle) -> Point {
        let [a, b, c] = triangle.corners.map(|corner| self.vertices[corner]);
        (a + b + c) / 3.0
    }

    /// The length of a triangle's longest chord.
    pub fn size(&self, triangle: &Triangle) -> f64 {
        let Edge { low, high } = triangle.edge(self.longest_side(triangle));
        self.distance_squared(low, high).sqrt()
    }

    /// The triangles that have a corner at a vertex.
    pub fn fan(&self, vertex: usize) -> Vec<usize> {
        (0..self.triangles.len())
            .filter(|&index| self.triangles[index].corners.contains(&vertex))
            .collect()
    }

    fn distance_squared(&self, a: usize, b: usize) -> f64 {
        (self.vertices[a] - self.vertices[b]).norm_squared()
    }

    fn longest_side(&self, triangle: &Triangle) -> usize {
        let biased_length = |side: usize| {
            let Edge { low, high } = triangle.edge(side);
            self.distance_squared(low, high) * (1.0 + TIE_BIAS * side as f64)
        };
        (0..3)
            .max_by(|&a, &b| biased_length(a).total_cmp(&biased_length(b)))
            .unwrap_or_default()
    }

    fn add_vertex(&mut self, point: Point) -> usize {
        self.vertices.push(point);
        self.vertices.len() - 1
    }

    /// Halves the marked edges, and as many others as keep the mesh conforming.
    ///
    /// This is Rivara's longest-edge bisection: each triangle is cut across its longest side first,
    /// which keeps its angles from closing up however often it is refined.
    pub fn bisect(&mut self, mut marked: FxHashSet<Edge>) {
        let longest_sides: Vec<_> = self
            .triangles
            .iter()
            .map(|triangle| self.longest_side(triangle))
            .collect();

        // Marking a longest side draws in the triangle beyond it, so repeat until nothing is added.
        let mut count = 0;
        while count < marked.len() {
            count = marked.len();
            for (triangle, &longest) in self.triangles.iter().zip(&longest_sides) {
                spread_marks(triangle, longest, &mut marked);
            }
        }

        let mut midpoints = FxHashMap::default();
        let parents = std::mem::take(&mut self.triangles);
        for (triangle, longest) in parents.into_iter().zip(longest_sides) {
            self.add_halves(triangle.starting_at(longest), &marked, &mut midpoints);
        }
    }

    /// Adds a triangle to the mesh: whole if its first side is not marked, and otherwise in halves.
    /// Each half starts at one of the other two sides, and so is cut again if that side is marked.
    fn add_halves(
        &mut self,
        triangle: Triangle,
        marked: &FxHashSet<Edge>,
        midpoints: &mut FxHashMap<Edge, usize>,
    ) {
        let edge = triangle.edge(0);
        if !marked.contains(&edge) {
            self.triangles.push(triangle);
            return;
        }

        let middle = *midpoints
            .entry(edge)
            .or_insert_with(|| self.add_vertex(self.curve(&triangle, 0).at(0.5)));

        let [a, b, c] = triangle.corners;
        let [ab, bc, ca] = triangle.sides;
        let half_of_ab = ab.map(|side| Side {
            sweep: 0.5 * side.sweep,
            ..side
        });
        let first = Triangle::new([c, a, middle], [ca, half_of_ab, None]);
        let second = Triangle::new([b, c, middle], [bc, None, half_of_ab]);
        self.add_halves(first, marked, midpoints);
        self.add_halves(second, marked, midpoints);
    }

    /// Shrinks the fan of triangles round a vertex by a ratio, and fills the ring that this leaves.
    ///
    /// At a singular corner this geometric grading reaches small sizes with far fewer elements than
    /// bisection. The triangles must be straight. They keep their numbers, so the same fan can be
    /// shrunk again.
    pub fn shrink_fan(&mut self, vertex: usize, fan: &[usize], ratio: f64) {
        // The new vertex on the spoke to each outer vertex, which two triangles may share.
        let mut spoke_cuts = FxHashMap::default();

        for &index in fan {
            let triangle = self.triangles[index];
            let hub = triangle.corners.iter().position(|&corner| corner == vertex);
            let triangle = triangle.starting_at(hub.unwrap_or_default());
            let [a, b, c] = triangle.corners;
            let [ab, bc, ca] = triangle.sides;

            // The shrunken triangle is a, p, q, with p on the way to b and q on the way to c.
            let [p, q] = [b, c].map(|outer| {
                let cut = self.vertices[a].lerp(&self.vertices[outer], ratio);
                *spoke_cuts
                    .entry(outer)
                    .or_insert_with(|| self.add_vertex(cut))
            });
            self.triangles[index] = Triangle::new([a, p, q], [ab, None, ca]);

            // The trapezium p, b, c, q that is left is cut along its shorter diagonal.
            if self.distance_squared(p, c) < self.distance_squared(b, q) * (1.0 + TIE_BIAS) {
                self.triangles.extend([
                    Triangle::new([p, b, c], [ab, bc, None]),
                    Triangle::new([p, c, q], [None, ca, None]),
                ]);
            } else {
                self.triangles.extend([
                    Triangle::new([p, b, q], [ab, None, None]),
                    Triangle::new([b, c, q], [bc, ca, None]),
                ]);
            }
        }
    }
}

/// If any side of a triangle is marked, marks its longest side too. Its arcs are also marked, or
/// one could bulge right across a half that has grown thin.
fn spread_marks(triangle: &Triangle, longest: usize, marked: &mut FxHashSet<Edge>) {
    if !triangle.edges().any(|edge| marked.contains(&edge)) {
        return;
    }

    for side in 0..3 {
        if side == longest || triangle.sweep(side) != 0.0 {
            marked.insert(triangle.edge(side));
        }
    }
}
