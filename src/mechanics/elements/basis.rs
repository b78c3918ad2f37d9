//! The shape functions of the quartic Lagrange triangle, tabulated where they are used.
//!
//! A point of a triangle is given by its barycentric coordinates, which are its shares of the three
//! corners. The second and third of them are the axes of the reference triangle, and a "slope" is a
//! derivative along one of those axes.

use crate::mechanics::geometry::Point;
use itertools::iproduct;
use std::array;
use std::sync::LazyLock;

/// The degree of the shape functions.
pub(super) const ORDER: usize = 4;
/// The nodes of one element.
pub(super) const NODES: usize = 15;
/// The nodes along a side, between its corners.
pub(super) const PER_SIDE: usize = ORDER - 1;
/// The nodes inside an element, which come last.
pub(super) const INNER_NODES: usize = NODES - 3 * ORDER;
/// The points along a side, ends included, at which the stress is read.
pub(super) const SIDE_SAMPLES: usize = 17;

/// Each node's barycentric coordinates, in quarters: the corners, each side, then the inside.
#[rustfmt::skip]
pub(super) const LATTICE: [[usize; 3]; NODES] = [
    [4, 0, 0], [0, 4, 0], [0, 0, 4],
    [3, 1, 0], [2, 2, 0], [1, 3, 0],
    [0, 3, 1], [0, 2, 2], [0, 1, 3],
    [1, 0, 3], [2, 0, 2], [3, 0, 1],
    [2, 1, 1], [1, 2, 1], [1, 1, 2],
];

/// A number for each node of an element.
pub(super) type Nodal = [f64; NODES];
/// A number for each pair of nodes of an element.
pub(super) type Matrix = [Nodal; NODES];

pub(super) fn dot(a: &Nodal, b: &Nodal) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The node's own number, within its element, at some step along a side. Step 0 is the first node
/// after the side's starting corner.
pub(super) fn side_node(side: usize, step: usize) -> usize {
    3 + PER_SIDE * side + step
}

/// A node's barycentric coordinates, from its entry in [`LATTICE`].
pub(super) fn barycentric(node: [usize; 3]) -> [f64; 3] {
    node.map(|quarters| quarters as f64 / ORDER as f64)
}

/// The shape functions at one point.
pub(super) struct Shapes {
    /// The point's weight in its quadrature rule.
    pub weight: f64,
    pub barycentric: [f64; 3],
    pub values: Nodal,
    /// The slopes toward the second corner, and toward the third.
    pub slopes: [Nodal; 2],
}

impl Shapes {
    /// By Silvester's formula, a node's shape function is a product of three factors, one in each
    /// barycentric coordinate.
    fn at(barycentric: [f64; 3], weight: f64) -> Self {
        let factors: [[Factor; 3]; NODES] = LATTICE
            .map(|node| array::from_fn(|corner| Factor::new(node[corner], barycentric[corner])));

        // Along either axis, the first coordinate falls as fast as the other one rises.
        let toward_second =
            factors.map(|[a, b, c]| (a.value * b.slope - a.slope * b.value) * c.value);
        let toward_third =
            factors.map(|[a, b, c]| (a.value * c.slope - a.slope * c.value) * b.value);

        Self {
            weight,
            barycentric,
            values: factors.map(|[a, b, c]| a.value * b.value * c.value),
            slopes: [toward_second, toward_third],
        }
    }

    /// The two slopes here of the field that has these values at the nodes.
    pub fn slope_of(&self, nodal: &Nodal) -> Point {
        Point::new(dot(&self.slopes[0], nodal), dot(&self.slopes[1], nodal))
    }
}

/// One factor of a shape function, at one point.
#[derive(Clone, Copy)]
struct Factor {
    value: f64,
    slope: f64,
}

impl Factor {
    /// Evaluates the polynomial that is 1 at some count of quarters, and 0 at each quarter below.
    fn new(quarters: usize, coordinate: f64) -> Self {
        let mut value = 1.0;
        let mut slope = 0.0;
        for below in 0..quarters {
            let term = ORDER as f64 * coordinate - below as f64;
            let divisor = (below + 1) as f64;
            slope = (slope * term + value * ORDER as f64) / divisor;
            value = value * term / divisor;
        }
        Self { value, slope }
    }
}

// Gauss-Legendre points and weights on [0, 1]. They are written out because their last digits
// matter: rounding can decide which of two mirror-image elements is refined, and so how the
// contours of a symmetric shape are drawn.
const GAUSS_4: [(f64, f64); 4] = [
    (0.06943184420297377, 0.17392742256872692),
    (0.33000947820757187, 0.32607257743127305),
    (0.6699905217924281, 0.32607257743127305),
    (0.9305681557970262, 0.17392742256872692),
];
const GAUSS_5: [(f64, f64); 5] = [
    (0.04691007703066796, 0.11846344252809454),
    (0.2307653449471584, 0.23931433524968324),
    (0.5, 0.28444444444444444),
    (0.7692346550528415, 0.23931433524968324),
    (0.9530899229693319, 0.11846344252809454),
];
const GAUSS_6: [(f64, f64); 6] = [
    (0.033765242898423975, 0.08566224618958518),
    (0.16939530676686776, 0.1803807865240693),
    (0.3806904069584016, 0.23395696728634552),
    (0.6193095930415984, 0.23395696728634552),
    (0.8306046932331324, 0.1803807865240693),
    (0.966234757101576, 0.08566224618958518),
];

/// The Gauss rule of n × n points on a square, collapsed to a triangle (the Duffy transform).
/// It is exact to degree 2n - 2.
fn triangle_rule(line: &[(f64, f64)]) -> Vec<Shapes> {
    let mut rule = Vec::new();
    for (&(u, u_weight), &(v, v_weight)) in iproduct!(line, line) {
        let width = 1.0 - u;
        let barycentric = [width * (1.0 - v), u, width * v];
        rule.push(Shapes::at(barycentric, u_weight * v_weight * width));
    }
    rule
}

/// Exact for a straight element of constant weight.
pub(super) static PLAIN_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| triangle_rule(&GAUSS_4));
/// For a curved element of constant weight, where no rule is exact.
pub(super) static CURVED_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| triangle_rule(&GAUSS_5));
/// Exact for a straight element whose weight is cubic.
pub(super) static WEIGHTED_RULE: LazyLock<Vec<Shapes>> = LazyLock::new(|| triangle_rule(&GAUSS_6));

/// The shape functions at the nodes themselves. These are no quadrature rule, and have no weights.
pub(super) static AT_NODES: LazyLock<[Shapes; NODES]> =
    LazyLock::new(|| LATTICE.map(|node| Shapes::at(barycentric(node), 0.0)));

/// The shape functions at even steps along each side, with the weights of Simpson's rule.
pub(super) static ALONG_SIDES: LazyLock<[[Shapes; SIDE_SAMPLES]; 3]> =
    LazyLock::new(|| array::from_fn(|side| array::from_fn(|index| side_sample(side, index))));

fn side_sample(side: usize, index: usize) -> Shapes {
    const LAST: usize = SIDE_SAMPLES - 1;

    let fraction = index as f64 / LAST as f64;
    let mut barycentric = [0.0; 3];
    barycentric[side] = 1.0 - fraction;
    barycentric[(side + 1) % 3] = fraction;

    let simpson = if index == 0 || index == LAST {
        1.0
    } else if index.is_multiple_of(2) {
        2.0
    } else {
        4.0
    };
    Shapes::at(barycentric, simpson / (3 * LAST) as f64)
}

/// The integrals over the reference triangle of the products of two shape functions' slopes.
/// The stiffness of any straight element of constant weight is a blend of these three.
pub(super) struct SlopeProducts {
    /// Both slopes along the first axis.
    pub first: Matrix,
    /// One slope along each axis, summed over the two ways round.
    pub mixed: Matrix,
    /// Both slopes along the second axis.
    pub second: Matrix,
}

pub(super) static SLOPE_PRODUCTS: LazyLock<SlopeProducts> = LazyLock::new(|| SlopeProducts {
    first: matrix(|i, j| slope_integral([0, 0], i, j)),
    mixed: matrix(|i, j| slope_integral([0, 1], i, j) + slope_integral([1, 0], i, j)),
    second: matrix(|i, j| slope_integral([1, 1], i, j)),
});

/// The integral of node `i`'s slope along one axis times node `j`'s slope along another.
fn slope_integral([i_axis, j_axis]: [usize; 2], i: usize, j: usize) -> f64 {
    PLAIN_RULE
        .iter()
        .map(|shapes| shapes.weight * shapes.slopes[i_axis][i] * shapes.slopes[j_axis][j])
        .sum()
}

/// Builds a matrix from its entry at each row and column.
pub(super) fn matrix(entry: impl Fn(usize, usize) -> f64) -> Matrix {
    array::from_fn(|i| array::from_fn(|j| entry(i, j)))
}

/// The 16 small triangles between an element's nodes, each anticlockwise.
pub(super) fn facets() -> Vec<[usize; 3]> {
    let node_at = |place: [usize; 2]| LATTICE.iter().position(|node| node[1..] == place);

    // Each square of the lattice is two triangles, which count if they lie within the element.
    let mut facets = Vec::new();
    for (u, v) in iproduct!(0..ORDER, 0..ORDER) {
        let lower = [[u, v], [u + 1, v], [u, v + 1]];
        let upper = [[u + 1, v], [u + 1, v + 1], [u, v + 1]];
        for corners in [lower, upper] {
            if let [Some(a), Some(b), Some(c)] = corners.map(node_at) {
                facets.push([a, b, c]);
            }
        }
    }
    facets
}

#[cfg(test)]
mod tests {
    use super::{GAUSS_4, GAUSS_5, GAUSS_6};
    use crate::numeric::gauss_rule;

    #[test]
    fn the_tabulated_gauss_rules_agree_with_the_computed_ones() {
        for table in [&GAUSS_4[..], &GAUSS_5, &GAUSS_6] {
            let computed = gauss_rule(table.len());
            for ((x, weight), (computed_x, computed_weight)) in table.iter().zip(computed) {
                assert!((x - computed_x).abs() < 1e-15);
                assert!((weight - computed_weight).abs() < 1e-15);
            }
        }
    }
}
