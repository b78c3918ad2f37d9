//! Finds curves that cross or touch where they are not meant to join.

use super::{Curve, Point, bounds, left_of};

/// Radians of arc between the points from which a curve's box is found.
const BOX_STEP: f64 = 0.2;
/// More than an arc can bulge between those points, as a part of its length per radian of sweep.
const BOX_BULGE: f64 = 0.01;
/// Curves that join at a tangent stay within the tolerance of each other for about
/// √(tolerance × radius). This allows for a radius of several hundred times the length.
const TANGENT_ALLOWANCE: f64 = 1e3;
/// The greatest part of a curve's length that can count as being at a joint.
const LONGEST_JOINT: f64 = 0.1;

/// The first two curves found to come within `tolerance` of each other away from a shared joint.
///
/// `joints` numbers each curve's start and end; ends with the same number are meant to meet.
/// The method is sweep and prune: the curves' boxes are sorted from left to right, and only curves
/// whose boxes overlap are compared.
pub(crate) fn first_contact(
    curves: &[Curve],
    joints: &[[usize; 2]],
    tolerance: f64,
) -> Option<[usize; 2]> {
    let boxes: Vec<_> = curves
        .iter()
        .map(|&curve| BoundingBox::round(curve, tolerance))
        .collect();
    let mut order: Vec<_> = (0..curves.len()).collect();
    order.sort_by(|&a, &b| boxes[a].low.x.total_cmp(&boxes[b].low.x));

    for (rank, &a) in order.iter().enumerate() {
        let overlapping = order[rank + 1..]
            .iter()
            .take_while(|&&b| boxes[b].low.x <= boxes[a].high.x)
            .filter(|&&b| boxes[a].overlaps_in_y(&boxes[b]));

        for &b in overlapping {
            let shared = shared_ends(curves[a], joints[a], joints[b]);
            if touches(curves[a], curves[b], &shared, tolerance) {
                return Some([a.min(b), a.max(b)]);
            }
        }
    }
    None
}

struct BoundingBox {
    low: Point,
    high: Point,
}

impl BoundingBox {
    /// A box that holds everything within `tolerance` of a curve.
    fn round(curve: Curve, tolerance: f64) -> Self {
        let [low, high] = bounds(curve.points(BOX_STEP));
        let bulge = BOX_BULGE * curve.sweep.abs().min(1.0) * curve.length();
        let margin = Point::repeat(tolerance + bulge);
        Self {
            low: low - margin,
            high: high + margin,
        }
    }

    fn overlaps_in_y(&self, other: &Self) -> bool {
        other.low.y <= self.high.y && self.low.y <= other.high.y
    }
}

/// The ends of a curve whose joints another curve also has.
fn shared_ends(curve: Curve, joints: [usize; 2], other_joints: [usize; 2]) -> Vec<Point> {
    std::iter::zip([curve.start, curve.end], joints)
        .filter(|(_, joint)| other_joints.contains(joint))
        .map(|(end, _)| end)
        .collect()
}

/// Whether two curves touch anywhere but at the points where they are meant to join.
fn touches(first: Curve, second: Curve, joints: &[Point], tolerance: f64) -> bool {
    let shorter = first.length().min(second.length());
    let joint_radius = (TANGENT_ALLOWANCE * tolerance * shorter)
        .sqrt()
        .min(LONGEST_JOINT * shorter);

    // Curves that lie along each other have no crossing, but share an end or a middle.
    let candidates = [first, second]
        .into_iter()
        .flat_map(|curve| [curve.start, curve.at(0.5), curve.end])
        .chain(crossings(first, second));

    candidates
        .filter(|&point| first.distance(point) <= tolerance && second.distance(point) <= tolerance)
        .any(|point| {
            joints
                .iter()
                .all(|joint| (joint - point).norm() > joint_radius)
        })
}

/// The whole circle of which an arc is a part.
#[derive(Clone, Copy)]
struct Circle {
    centre: Point,
    radius_squared: f64,
}

impl Circle {
    fn of(curve: Curve) -> Option<Self> {
        Some(Self {
            centre: curve.centre()?,
            radius_squared: curve.curvature().powi(-2),
        })
    }
}

/// Where two curves' whole lines or circles cross, or else come closest.
///
/// Parallel lines and concentric circles give points that are not finite, and so lie on no curve.
fn crossings(first: Curve, second: Curve) -> Vec<Point> {
    match (Circle::of(first), Circle::of(second)) {
        (None, None) => vec![line_with_line(first, second)],
        (None, Some(circle)) => line_with_circle(first, circle).to_vec(),
        (Some(circle), None) => line_with_circle(second, circle).to_vec(),
        (Some(first), Some(second)) => circle_with_circle(first, second).to_vec(),
    }
}

fn line_with_line(first: Curve, second: Curve) -> Point {
    let offset = second.start - first.start;
    let fraction = offset.perp(&second.chord()) / first.chord().perp(&second.chord());
    first.start + first.chord() * fraction
}

fn line_with_circle(line: Curve, circle: Circle) -> [Point; 2] {
    // The foot of the perpendicular from the centre is the middle of the chord that the line cuts.
    let along = line.direction(0.0);
    let foot = line.start + along * (circle.centre - line.start).dot(&along);

    let half_chord_squared = circle.radius_squared - (circle.centre - foot).norm_squared();
    chord_ends(foot, along, half_chord_squared)
}

fn circle_with_circle(first: Circle, second: Circle) -> [Point; 2] {
    let apart = (second.centre - first.centre).norm();
    let toward = (second.centre - first.centre) / apart;

    // The common chord crosses the line of centres at right angles, this far from the first.
    let offset = (apart * apart + first.radius_squared - second.radius_squared) / (2.0 * apart);
    let middle = first.centre + toward * offset;

    let half_chord_squared = first.radius_squared - offset * offset;
    chord_ends(middle, left_of(toward), half_chord_squared)
}

/// The ends of a chord. A negative square means a miss, and gives the middle twice.
fn chord_ends(middle: Point, along: Point, half_chord_squared: f64) -> [Point; 2] {
    let half_chord = along * half_chord_squared.max(0.0).sqrt();
    [middle + half_chord, middle - half_chord]
}
