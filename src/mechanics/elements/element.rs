//! The shape of one element: the isoparametric map from the reference triangle to the plane.

use super::basis::{
    CURVED_RULE, LATTICE, Nodal, PLAIN_RULE, Shapes, WEIGHTED_RULE, barycentric, dot,
};
use super::mesh::{Mesh, Triangle};
use super::region::Body;
use crate::mechanics::geometry::{Point, left_of};

#[derive(Debug)]
pub(super) struct Element {
    body: Body,
    corners: [Point; 3],
    /// Absent when all three sides are straight.
    bulges: Option<Box<Bulges>>,
}

/// How far each node lies from where a straight triangle would have it.
#[derive(Debug)]
struct Bulges {
    x: Nodal,
    y: Nodal,
}

/// A point of an element, and how the reference triangle is stretched there.
pub(super) struct MappedPoint {
    pub at: Point,
    /// The Jacobian determinant: twice the element's area, if it were stretched so throughout.
    pub jacobian: f64,
    /// The gradients of the second and third barycentric coordinates.
    pub gradients: [Point; 2],
}

impl Element {
    pub fn new(body: Body, mesh: &Mesh, triangle: &Triangle) -> Self {
        let bulges = if triangle.is_curved() {
            Some(Box::new(Bulges::new(mesh, triangle)))
        } else {
            None
        };
        Self {
            body,
            corners: triangle.corners.map(|corner| mesh.vertices[corner]),
            bulges,
        }
    }

    /// Whether it is straight, and of constant weight.
    pub fn is_plain(&self) -> bool {
        self.bulges.is_none() && self.body == Body::Prism
    }

    /// The quadrature rule that suits it.
    pub fn rule(&self) -> &'static [Shapes] {
        match self.body {
            Body::Prism if self.is_plain() => &PLAIN_RULE,
            Body::Prism => &CURVED_RULE,
            Body::Revolved => &WEIGHTED_RULE,
        }
    }

    /// Maps the point at which these shape functions were tabulated.
    pub fn point(&self, shapes: &Shapes) -> MappedPoint {
        let [a, b, c] = self.corners;
        let mut first_axis = b - a;
        let mut second_axis = c - a;
        let mut at = a + first_axis * shapes.barycentric[1] + second_axis * shapes.barycentric[2];

        if let Some(bulges) = &self.bulges {
            at += bulges.blend(&shapes.values);
            first_axis += bulges.blend(&shapes.slopes[0]);
            second_axis += bulges.blend(&shapes.slopes[1]);
        }

        // The gradients are the rows of the inverse of the matrix whose columns are the axes.
        let jacobian = first_axis.perp(&second_axis);
        let gradients = [
            left_of(second_axis) * (-1.0 / jacobian),
            left_of(first_axis) * (1.0 / jacobian),
        ];
        MappedPoint {
            at,
            jacobian,
            gradients,
        }
    }
}

impl Bulges {
    fn new(mesh: &Mesh, triangle: &Triangle) -> Self {
        let offsets: [Point; _] = LATTICE.map(|node| {
            (0..3)
                .map(|side| side_bulge(mesh, triangle, side, barycentric(node)))
                .sum()
        });
        Self {
            x: offsets.map(|offset| offset.x),
            y: offsets.map(|offset| offset.y),
        }
    }

    /// The sum of the nodes' bulges, each with some weight.
    fn blend(&self, weights: &Nodal) -> Point {
        Point::new(dot(weights, &self.x), dot(weights, &self.y))
    }
}

/// How far one side's arc moves a point of the triangle, by the blending function method.
///
/// The whole bulge is felt on that side, and none on the other two. The blend between is smooth,
/// which keeps the element's full order of accuracy.
fn side_bulge(mesh: &Mesh, triangle: &Triangle, side: usize, barycentric: [f64; 3]) -> Point {
    let start_share = barycentric[side];
    let end_share = barycentric[(side + 1) % 3];
    if start_share * end_share * triangle.sweep(side) == 0.0 {
        return Point::zeros();
    }

    let curve = mesh.curve(triangle, side);
    let along = 0.5 * (1.0 + end_share - start_share);
    let chord_to_arc = curve.at(along) - curve.start.lerp(&curve.end, along);
    chord_to_arc * (start_share * end_share / (along * (1.0 - along)))
}

impl MappedPoint {
    /// The gradient here of the field that has these values at the nodes.
    pub fn gradient(&self, shapes: &Shapes, nodal: &Nodal) -> Point {
        let slope = shapes.slope_of(nodal);
        self.gradients[0] * slope.x + self.gradients[1] * slope.y
    }
}
