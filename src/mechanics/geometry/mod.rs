//! Plane geometry: points, straight lines and circular arcs, and where they touch.

mod contact;
mod curve;
mod vector;

pub(crate) use contact::first_contact;
pub(crate) use curve::Curve;
pub(crate) use vector::Point;

use uom::si::f64::Length;

/// The point with these coordinates, in metres.
pub(crate) fn point([x, y]: [Length; 2]) -> Point {
    Point::new(x.value, y.value)
}

/// The vector turned a quarter turn anticlockwise.
pub(crate) fn left_of(vector: Point) -> Point {
    Point::new(-vector.y, vector.x)
}

/// The angle from one direction to another, anticlockwise positive, between -π and π.
pub(crate) fn turn(from: Point, to: Point) -> f64 {
    from.perp(&to).atan2(from.dot(&to))
}

/// The lowest and highest corners of the box round some points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let mut low = Point::repeat(f64::INFINITY);
    let mut high = Point::repeat(f64::NEG_INFINITY);
    for point in points {
        low = low.inf(&point);
        high = high.sup(&point);
    }
    [low, high]
}
