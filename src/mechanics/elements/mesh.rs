//! Triangles whose outer sides may be arcs, and two ways to make them smaller.

use crate::mechanics::geometry::{Curve, Point};
use rustc_hash::{FxHashMap, FxHashSet};

/// A side that lies on the border.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    /// Its number in the region's borders.
    pub border: usize,
    pub sweep: f64,
}

/// Anticlockwise. Side `i` runs from corner `i` to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub corners: [usize; 3],
    pub sides: [Option<Side>; 3],
}

#[derive(Debug)]
pub(super) struct Mesh {
    pub vertices: Vec<Point>,
    pub triangles: Vec<Triangle>,
}

pub(super) type EdgeKey = (usize, usize);

impl Triangle {
    pub fn edge(&self, side: usize) -> EdgeKey {
        let (a, b) = (self.corners[side], self.corners[(side + 1) % 3]);
        (a.min(b), a.max(b))
    }

    pub fn sweep(&self, side: usize) -> f64 {
        self.sides[side].map_or(0.0, |side| side.sweep)
    }

    pub fn is_curved(&self) -> bool {
        (0..3).any(|side| self.sweep(side) != 0.0)
    }

    fn starting_at(mut self, corner: usize) -> Self {
        self.corners.rotate_left(corner);
        self.sides.rotate_left(corner);
        self
    }
}

impl Mesh {
    pub fn curve(&self, triangle: &Triangle, side: usize) -> Curve {
        let [start, end] =
            [side, (side + 1) % 3].map(|corner| self.vertices[triangle.corners[corner]]);
        Curve {
            start,
            end,
            sweep: triangle.sweep(side),
        }
    }

    fn length_squared(&self, (a, b): EdgeKey) -> f64 {
        (self.vertices[a] - self.vertices[b]).norm_squared()
    }

    fn longest_side(&self, triangle: &Triangle) -> usize {
        // The bias settles ties the same way whatever the rounding.
        let length =
            |side: usize| self.length_squared(triangle.edge(side)) * (1.0 + 1e-6 * side as f64);
        (0..3)
            .max_by(|&a, &b| length(a).total_cmp(&length(b)))
            .unwrap_or_default()
    }

    /// A triangle's middle, and its longest side.
    pub fn place_and_size(&self, triangle: &Triangle) -> (Point, f64) {
        let middle = triangle
            .corners
            .iter()
            .map(|&corner| self.vertices[corner])
            .sum::<Point>()
            / 3.0;
        (
            middle,
            self.length_squared(triangle.edge(self.longest_side(triangle)))
                .sqrt(),
        )
    }

    /// Halves these edges, and as many others as keep the mesh whole. Each triangle is cut across its
    /// longest side first (Rivara), which keeps its angles from closing up.
    pub fn bisect(&mut self, mut marked: FxHashSet<EdgeKey>) {
        let longest: Vec<_> = self
            .triangles
            .iter()
            .map(|triangle| self.longest_side(triangle))
            .collect();
        let mut count = 0;
        while count < marked.len() {
            count = marked.len();
            for (triangle, &longest) in self.triangles.iter().zip(&longest) {
                if (0..3).any(|side| marked.contains(&triangle.edge(side))) {
                    // An arc is halved too, or it could bulge across a child that has grown thin.
                    marked.extend(
                        (0..3)
                            .filter(|&side| side == longest || triangle.sweep(side) != 0.0)
                            .map(|side| triangle.edge(side)),
                    );
                }
            }
        }
        let mut middles = FxHashMap::default();
        for (triangle, longest) in std::mem::take(&mut self.triangles).into_iter().zip(longest) {
            self.halve(triangle.starting_at(longest), &marked, &mut middles);
        }
    }

    /// Cuts across the first side, if it is marked.
    fn halve(
        &mut self,
        triangle: Triangle,
        marked: &FxHashSet<EdgeKey>,
        middles: &mut FxHashMap<EdgeKey, usize>,
    ) {
        if !marked.contains(&triangle.edge(0)) {
            return self.triangles.push(triangle);
        }
        let middle = *middles
            .entry(triangle.edge(0))
            .or_insert_with(|| self.add(self.curve(&triangle, 0).at(0.5)));
        let Triangle {
            corners: [a, b, c],
            sides: [cut, bc, ca],
        } = triangle;
        let half = cut.map(|side| Side {
            sweep: 0.5 * side.sweep,
            ..side
        });
        self.halve(
            Triangle {
                corners: [c, a, middle],
                sides: [ca, half, None],
            },
            marked,
            middles,
        );
        self.halve(
            Triangle {
                corners: [b, c, middle],
                sides: [bc, None, half],
            },
            marked,
            middles,
        );
    }

    fn add(&mut self, point: Point) -> usize {
        self.vertices.push(point);
        self.vertices.len() - 1
    }

    /// Shrinks the straight triangles round a vertex by a ratio, and fills the ring that this leaves.
    /// At a singular corner this reaches small sizes with far fewer elements than halving.
    pub fn shrink_round(&mut self, vertex: usize, fan: &[usize], ratio: f64) {
        let mut cuts = FxHashMap::default();
        for &index in fan {
            let triangle = self.triangles[index];
            let first = triangle
                .corners
                .iter()
                .position(|corner| *corner == vertex)
                .unwrap_or_default();
            let Triangle {
                corners: [_, b, c],
                sides: [ab, bc, ca],
            } = triangle.starting_at(first);
            let [p, q] = [b, c].map(|far| {
                *cuts.entry(far).or_insert_with(|| {
                    self.add(self.vertices[vertex].lerp(&self.vertices[far], ratio))
                })
            });
            self.triangles[index] = Triangle {
                corners: [vertex, p, q],
                sides: [ab, None, ca],
            };
            self.triangles.extend(
                if self.length_squared((p, c)) < self.length_squared((b, q)) * (1.0 + 1e-6) {
                    [
                        Triangle {
                            corners: [p, b, c],
                            sides: [ab, bc, None],
                        },
                        Triangle {
                            corners: [p, c, q],
                            sides: [None, ca, None],
                        },
                    ]
                } else {
                    [
                        Triangle {
                            corners: [p, b, q],
                            sides: [ab, None, None],
                        },
                        Triangle {
                            corners: [b, c, q],
                            sides: [bc, ca, None],
                        },
                    ]
                },
            );
        }
    }
}
