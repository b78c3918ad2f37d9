//! Straight lines and circular arcs in a section's plane, in metres.

use itertools::Itertools;
use nalgebra::{Rotation2, Vector2};
use std::f64::consts::TAU;
use uom::si::f64::Length;

pub(crate) type Point = Vector2<f64>;

pub(crate) fn point([x, y]: [Length; 2]) -> Point {
    Point::new(x.value, y.value)
}

/// The vector turned a quarter turn anticlockwise.
pub(crate) fn left_of(vector: Point) -> Point {
    Point::new(-vector.y, vector.x)
}

/// The signed angle from one direction to another.
pub(crate) fn turn(from: Point, to: Point) -> f64 {
    from.perp(&to).atan2(from.dot(&to))
}

/// The lowest and highest corners of the box round some points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let empty = [
        Point::repeat(f64::INFINITY),
        Point::repeat(f64::NEG_INFINITY),
    ];
    points.into_iter().fold(empty, |[low, high], point| {
        [low.inf(&point), high.sup(&point)]
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Curve {
    pub start: Point,
    pub end: Point,
    /// The angle through which it turns, anticlockwise positive; zero for a line.
    pub sweep: f64,
}

impl Curve {
    pub fn line(start: Point, end: Point) -> Self {
        Self {
            start,
            end,
            sweep: 0.0,
        }
    }

    /// Nothing, if the middle point is at an end, or in line with the ends but not between them.
    pub fn through(start: Point, middle: Point, end: Point) -> Option<Self> {
        let sweep = 2.0 * turn(middle - start, end - middle);
        let is_clear =
            (middle - start).norm().min((end - middle).norm()) > 1e-9 * (end - start).norm();
        (is_clear && sweep.abs() < TAU - 1e-6).then_some(Self {
            start,
            end,
            sweep: if sweep.abs() < 1e-7 { 0.0 } else { sweep },
        })
    }

    /// A closed chain through some stops, each with its sweep to the next. A stop too near the next is dropped.
    pub fn chain<T: Copy>(stops: &[(Point, f64, T)], nearness: f64) -> Vec<(Self, T)> {
        let kept: Vec<_> = stops
            .iter()
            .circular_tuple_windows()
            .filter(|(a, b)| (a.0 - b.0).norm() > nearness)
            .map(|(a, _)| a)
            .collect();
        kept.iter()
            .circular_tuple_windows()
            .map(|(a, b)| {
                (
                    Self {
                        start: a.0,
                        end: b.0,
                        sweep: a.1,
                    },
                    a.2,
                )
            })
            .collect()
    }

    /// The piece between two fractions of the way along.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self {
            start: self.at(from),
            end: if to == 1.0 { self.end } else { self.at(to) },
            sweep: self.sweep * (to - from),
        }
    }

    /// The angle through which it is seen to turn from a point.
    pub fn subtended(self, point: Point) -> f64 {
        let angle = turn(self.start - point, self.end - point);
        // From inside its circle an arc is seen to turn its own way, even from between it and its chord.
        let is_inside = self
            .centre()
            .is_some_and(|centre| (point - centre).norm() * self.curvature().abs() < 1.0);
        if is_inside && angle * self.sweep < 0.0 {
            angle + TAU.copysign(self.sweep)
        } else {
            angle
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            sweep: -self.sweep,
        }
    }

    fn chord(self) -> Point {
        self.end - self.start
    }

    /// Positive where it bends to the left.
    pub fn curvature(self) -> f64 {
        2.0 * (0.5 * self.sweep).sin() / self.chord().norm()
    }

    pub fn length(self) -> f64 {
        if self.sweep == 0.0 {
            self.chord().norm()
        } else {
            self.sweep / self.curvature()
        }
    }

    fn centre(self) -> Option<Point> {
        (self.sweep != 0.0).then(|| self.start + left_of(self.direction(0.0)) / self.curvature())
    }

    /// The point a fraction of the way along.
    pub fn at(self, fraction: f64) -> Point {
        if self.sweep == 0.0 {
            return self.start + self.chord() * fraction;
        }
        let half = 0.5 * self.sweep;
        self.start
            + Rotation2::new(half * (fraction - 1.0))
                * self.chord()
                * ((half * fraction).sin() / half.sin())
    }

    /// The unit tangent a fraction of the way along.
    pub fn direction(self, fraction: f64) -> Point {
        Rotation2::new(self.sweep * (fraction - 0.5)) * self.chord().normalize()
    }

    /// Points along it, both ends included, no more than `step` radians apart.
    pub fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let pieces = (self.sweep.abs() / step).ceil().max(1.0) as u32;
        (0..=pieces).map(move |piece| self.at(f64::from(piece) / f64::from(pieces)))
    }

    /// Its share of the area that a loop of curves encloses, anticlockwise positive.
    pub fn swept_area(self, origin: Point) -> f64 {
        let bulge = if self.sweep.abs() < 1e-3 {
            self.sweep * self.length().powi(2) / 12.0
        } else {
            0.5 * (self.sweep - self.sweep.sin()) / self.curvature().powi(2)
        };
        0.5 * (self.start - origin).perp(&(self.end - origin)) + bulge
    }

    /// The fraction of the way along at which it is nearest to a point.
    pub fn nearest(self, point: Point) -> f64 {
        let fraction = match self.centre() {
            None => (point - self.start).dot(&self.chord()) / self.chord().norm_squared(),
            Some(centre) => 0.5 + turn(self.at(0.5) - centre, point - centre) / self.sweep,
        };
        fraction.clamp(0.0, 1.0)
    }

    pub fn distance(self, point: Point) -> f64 {
        (self.at(self.nearest(point)) - point).norm()
    }

    /// Whether two curves touch anywhere but at the points where they are meant to join.
    fn touches(self, other: Self, joints: &[Point], tolerance: f64) -> bool {
        let own_points = [self, other]
            .into_iter()
            .flat_map(|curve| [curve.start, curve.at(0.5), curve.end]);
        // Curves that join at a tangent stay within the tolerance of each other for its square root.
        let reach = (1e3 * tolerance * self.length().min(other.length()))
            .sqrt()
            .min(0.1 * self.length().min(other.length()));
        let is_on_both = |point: &Point| {
            self.distance(*point) <= tolerance && other.distance(*point) <= tolerance
        };
        own_points
            .chain(self.crossings(other))
            .filter(is_on_both)
            .any(|point| joints.iter().all(|joint| (joint - point).norm() > reach))
    }

    /// Where the whole lines or circles cross, or else come closest.
    fn crossings(self, other: Self) -> Vec<Point> {
        let either_side = |foot: Point, along: Point, half_squared: f64| {
            [1.0, -1.0]
                .map(|sign| foot + along * (sign * half_squared.max(0.0).sqrt()))
                .to_vec()
        };
        let radius_squared = |curve: Self| curve.curvature().powi(-2);
        match (self.centre(), other.centre()) {
            (None, None) => vec![
                self.start
                    + self.chord()
                        * ((other.start - self.start).perp(&other.chord())
                            / self.chord().perp(&other.chord())),
            ],
            (Some(_), None) => other.crossings(self),
            (None, Some(centre)) => {
                let along = self.direction(0.0);
                let foot = self.start + along * (centre - self.start).dot(&along);
                either_side(
                    foot,
                    along,
                    radius_squared(other) - (centre - foot).norm_squared(),
                )
            }
            (Some(first), Some(second)) => {
                let apart = (second - first).norm();
                let toward = (second - first) / apart;
                let reach =
                    (apart * apart + radius_squared(self) - radius_squared(other)) / (2.0 * apart);
                either_side(
                    first + toward * reach,
                    left_of(toward),
                    radius_squared(self) - reach * reach,
                )
            }
        }
    }
}

/// The first two curves that touch where they should not. `joints` numbers each curve's two ends.
pub(crate) fn first_contact(
    curves: &[Curve],
    joints: &[[usize; 2]],
    tolerance: f64,
) -> Option<[usize; 2]> {
    let padded = |curve: &Curve| {
        let ([low, high], margin) = (
            bounds(curve.points(0.2)),
            Point::repeat(tolerance + 0.01 * curve.sweep.abs().min(1.0) * curve.length()),
        );
        [low - margin, high + margin]
    };
    let boxes: Vec<_> = curves.iter().map(padded).collect();
    let mut order: Vec<_> = (0..curves.len()).collect();
    order.sort_by(|&a, &b| boxes[a][0].x.total_cmp(&boxes[b][0].x));
    order.iter().enumerate().find_map(|(rank, &a)| {
        let beside = order[rank + 1..]
            .iter()
            .take_while(|&&b| boxes[b][0].x <= boxes[a][1].x);
        let touching = beside
            .filter(|&&b| boxes[b][0].y <= boxes[a][1].y && boxes[a][0].y <= boxes[b][1].y)
            .find(|&&b| {
                let shared = [curves[a].start, curves[a].end]
                    .into_iter()
                    .zip(joints[a])
                    .filter(|(_, joint)| joints[b].contains(joint));
                curves[a].touches(
                    curves[b],
                    &shared.map(|(point, _)| point).collect::<Vec<_>>(),
                    tolerance,
                )
            });
        touching.map(|&b| [a.min(b), a.max(b)])
    })
}
