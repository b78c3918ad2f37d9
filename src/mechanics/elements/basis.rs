//! The quartic Lagrange triangle, tabulated at the points where it is used.

use crate::mechanics::geometry::Point;
use crate::numeric::gauss_rule;
use std::sync::LazyLock;

pub(super) const ORDER: usize = 4;
pub(super) const NODES: usize = 15;
/// Nodes along a side, between its corners.
pub(super) const PER_SIDE: usize = ORDER - 1;
/// Points along a side, ends included, at which the stress is read.
pub(super) const SIDE_SAMPLES: usize = 17;

/// Each node's share of the three corners, in quarters: the corners, the sides in turn, then the inside.
#[rustfmt::skip]
pub(super) const LATTICE: [[usize; 3]; NODES] = [
    [4, 0, 0], [0, 4, 0], [0, 0, 4],
    [3, 1, 0], [2, 2, 0], [1, 3, 0],
    [0, 3, 1], [0, 2, 2], [0, 1, 3],
    [1, 0, 3], [2, 0, 2], [3, 0, 1],
    [2, 1, 1], [1, 2, 1], [1, 1, 2],
];

pub(super) type Nodal = [f64; NODES];
pub(super) type Matrix = [Nodal; NODES];

/// The shape functions at one point.
pub(super) struct Shapes {
    pub weight: f64,
    pub shares: [f64; 3],
    pub values: Nodal,
    /// Toward the second corner, and toward the third.
    pub slopes: [Nodal; 2],
}

pub(super) fn dot(a: &Nodal, b: &Nodal) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Shapes {
    fn at(shares: [f64; 3], weight: f64) -> Self {
        // The polynomial that is 1 at `count` quarters and 0 at each quarter below, and its slope.
        let factor = |count: usize, share: f64| {
            (0..count).fold((1.0, 0.0), |(value, slope), below| {
                let (term, over) = (ORDER as f64 * share - below as f64, (below + 1) as f64);
                (
                    value * term / over,
                    (slope * term + value * ORDER as f64) / over,
                )
            })
        };
        let factors =
            LATTICE.map(|node| [0, 1, 2].map(|corner| factor(node[corner], shares[corner])));
        Self {
            weight,
            shares,
            values: factors.map(|[a, b, c]| a.0 * b.0 * c.0),
            slopes: [
                factors.map(|[a, b, c]| (a.0 * b.1 - a.1 * b.0) * c.0),
                factors.map(|[a, b, c]| (a.0 * c.1 - a.1 * c.0) * b.0),
            ],
        }
    }

    pub fn slope_of(&self, nodal: &Nodal) -> Point {
        Point::new(dot(&self.slopes[0], nodal), dot(&self.slopes[1], nodal))
    }
}

/// Gauss's rule on a square, collapsed to a triangle. It is exact to degree 2n - 2.
fn rule(n: usize) -> Vec<Shapes> {
    let line = gauss_rule(n);
    let point = |(&(u, across), &(v, along)): (&(f64, f64), &(f64, f64))| {
        Shapes::at(
            [(1.0 - u) * (1.0 - v), u, (1.0 - u) * v],
            across * along * (1.0 - u),
        )
    };
    itertools::iproduct!(&line, &line).map(point).collect()
}

/// Exact for a straight element of constant weight.
pub(super) static PLAIN_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| rule(4));
pub(super) static CURVED_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| rule(5));
/// Exact for a straight element whose weight is cubic.
pub(super) static WEIGHTED_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| rule(6));
pub(super) static AT_NODES: LazyLock<[Shapes; NODES]> = LazyLock::new(|| {
    LATTICE.map(|node| Shapes::at(node.map(|count| count as f64 / ORDER as f64), 0.0))
});

/// Evenly along each side, with the weights of Simpson's rule.
pub(super) static ALONG_SIDES: LazyLock<[[Shapes; SIDE_SAMPLES]; 3]> = LazyLock::new(|| {
    let last = SIDE_SAMPLES - 1;
    let sample = |side: usize, index: usize| {
        let (mut shares, fraction) = ([0.0; 3], index as f64 / last as f64);
        (shares[side], shares[(side + 1) % 3]) = (1.0 - fraction, fraction);
        Shapes::at(
            shares,
            if index.is_multiple_of(last) {
                1.0
            } else {
                [2.0, 4.0][index % 2]
            } / (3 * last) as f64,
        )
    };
    [0, 1, 2].map(|side| std::array::from_fn(|index| sample(side, index)))
});

/// The integrals of the slopes' products: first with first, the mixed pair, and second with second.
pub(super) static SLOPE_PRODUCTS: LazyLock<[Matrix; 3]> = LazyLock::new(|| {
    let integral = |a: usize, b: usize, i: usize, j: usize| {
        PLAIN_RULE
            .iter()
            .map(|at| at.weight * at.slopes[a][i] * at.slopes[b][j])
            .sum::<f64>()
    };
    let entry = |a, b, i, j| integral(a, b, i, j) + if a == b { 0.0 } else { integral(b, a, i, j) };
    [(0, 0), (0, 1), (1, 1)]
        .map(|(a, b)| std::array::from_fn(|i| std::array::from_fn(|j| entry(a, b, i, j))))
});

/// The 16 small triangles between an element's nodes, each anticlockwise.
pub(super) fn facets() -> Vec<[usize; 3]> {
    let node = |(b, c): (usize, usize)| LATTICE.iter().position(|node| node[1..] == [b, c]);
    let both = |(b, c)| {
        [
            [(b, c), (b + 1, c), (b, c + 1)],
            [(b + 1, c), (b + 1, c + 1), (b, c + 1)],
        ]
    };
    itertools::iproduct!(0..ORDER, 0..ORDER)
        .flat_map(both)
        .filter_map(|[a, b, c]| Some([node(a)?, node(b)?, node(c)?]))
        .collect()
}
