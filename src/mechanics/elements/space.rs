//! A mesh's nodes, numbered in an order that keeps the factors of its equations sparse.

use super::basis::{
    CURVED_RULE, LATTICE, NODES, Nodal, ORDER, PER_SIDE, PLAIN_RULE, Shapes, WEIGHTED_RULE, dot,
};
use super::mesh::{Mesh, Triangle};
use super::region::Body;
use crate::mechanics::geometry::{Point, left_of};
use rustc_hash::FxHashMap;

#[derive(Debug)]
pub(super) struct Space {
    pub body: Body,
    pub mesh: Mesh,
    pub nodes: Vec<[usize; NODES]>,
    pub node_count: usize,
    pub elements: Vec<Element>,
}

impl Space {
    pub fn new(body: Body, mesh: Mesh) -> Option<Self> {
        // The nodes along an edge have the same neighbours, so they are ordered as one.
        let (corner_count, mut edges) = (mesh.vertices.len(), FxHashMap::default());
        let mut groups_of = |triangle: &Triangle| -> [usize; 6] {
            std::array::from_fn(|at| {
                let next = corner_count + edges.len();
                if at < 3 {
                    triangle.corners[at]
                } else {
                    *edges.entry(triangle.edge(at - 3)).or_insert(next)
                }
            })
        };
        let groups: Vec<_> = mesh.triangles.iter().map(&mut groups_of).collect();
        let inner = NODES - 3 * ORDER;
        let (mut firsts, mut node_count) =
            (vec![0; corner_count + edges.len()], inner * groups.len());
        for group in super::sparse::elimination_order(firsts.len(), &groups)? {
            firsts[group] = node_count;
            node_count += if group < corner_count { 1 } else { PER_SIDE };
        }
        let nodes_of = |(index, (triangle, groups)): (usize, (&Triangle, &[usize; 6]))| {
            std::array::from_fn(|node| match node {
                0..3 => firsts[groups[node]],
                _ if node < 3 * ORDER => {
                    let (side, along) = ((node - 3) / PER_SIDE, (node - 3) % PER_SIDE);
                    firsts[groups[3 + side]]
                        + if triangle.edge(side).0 == triangle.corners[side] {
                            along
                        } else {
                            PER_SIDE - 1 - along
                        }
                }
                _ => inner * index + node - 3 * ORDER,
            })
        };
        let nodes = mesh
            .triangles
            .iter()
            .zip(&groups)
            .enumerate()
            .map(nodes_of)
            .collect();
        let elements = mesh
            .triangles
            .iter()
            .map(|triangle| Element::new(body, &mesh, triangle))
            .collect();
        Some(Self {
            body,
            mesh,
            nodes,
            node_count,
            elements,
        })
    }

    /// The nodes along one side of an element, in order, ends included.
    pub fn along(&self, element: usize, side: usize) -> impl Iterator<Item = usize> {
        let between = 3 + PER_SIDE * side..3 + PER_SIDE * (side + 1);
        [side]
            .into_iter()
            .chain(between)
            .chain([(side + 1) % 3])
            .map(move |node| self.nodes[element][node])
    }
}

/// One element's shape.
#[derive(Debug)]
pub(super) struct Element {
    body: Body,
    /// Whether it is straight, and of constant weight.
    pub is_plain: bool,
    corners: [Point; 3],
    /// How far each node lies from where a straight triangle would have it, in x and in y.
    bulges: Option<Box<[Nodal; 2]>>,
}

/// A point of an element.
pub(super) struct Spot {
    pub at: Point,
    /// Twice the area that the element would have, if it were like this throughout.
    pub jacobian: f64,
    /// The gradients of the second and third corners' shares.
    pub gradients: [Point; 2],
}

impl Element {
    fn new(body: Body, mesh: &Mesh, triangle: &Triangle) -> Self {
        let corners = triangle.corners.map(|corner| mesh.vertices[corner]);
        // Each arc's bulge is blended inward by a smooth function, which keeps the element's full order.
        let bulge = |node: [usize; 3], side: usize| {
            let [a, b] = [side, (side + 1) % 3].map(|corner| node[corner] as f64 / ORDER as f64);
            if a * b * triangle.sweep(side) == 0.0 {
                return Point::zeros();
            }
            let (curve, along) = (mesh.curve(triangle, side), 0.5 * (1.0 + b - a));
            (curve.at(along) - curve.start.lerp(&curve.end, along))
                * (a * b / (along * (1.0 - along)))
        };
        let bulges = triangle.is_curved().then(|| {
            let bulges = LATTICE.map(|node| (0..3).map(|side| bulge(node, side)).sum::<Point>());
            Box::new([bulges.map(|bulge| bulge.x), bulges.map(|bulge| bulge.y)])
        });
        Self {
            is_plain: bulges.is_none() && body == Body::Prism,
            corners,
            bulges,
            body,
        }
    }

    pub fn rule(&self) -> &'static [Shapes] {
        match self.body {
            _ if self.is_plain => &PLAIN_RULE,
            Body::Prism => &CURVED_RULE,
            Body::Revolved => &WEIGHTED_RULE,
        }
    }

    pub fn spot(&self, shapes: &Shapes) -> Spot {
        let [a, b, c] = self.corners;
        let mut axes = [b - a, c - a];
        let mut at = a + axes[0] * shapes.shares[1] + axes[1] * shapes.shares[2];
        if let Some([x, y]) = self.bulges.as_deref() {
            let blend = |by: &Nodal| Point::new(dot(by, x), dot(by, y));
            at += blend(&shapes.values);
            axes = [0, 1].map(|axis| axes[axis] + blend(&shapes.slopes[axis]));
        }
        let jacobian = axes[0].perp(&axes[1]);
        Spot {
            at,
            jacobian,
            gradients: [
                left_of(axes[1]) * (-1.0 / jacobian),
                left_of(axes[0]) * (1.0 / jacobian),
            ],
        }
    }
}

impl Spot {
    pub fn gradient(&self, shapes: &Shapes, nodal: &Nodal) -> Point {
        let slope = shapes.slope_of(nodal);
        self.gradients[0] * slope.x + self.gradients[1] * slope.y
    }
}
