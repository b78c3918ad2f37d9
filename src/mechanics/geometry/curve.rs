//! A straight line or a circular arc between two points.

use super::{Point, left_of, turn};
use itertools::Itertools;
use std::f64::consts::TAU;

/// Points nearer to each other than this part of a chord count as one point.
const COINCIDENT: f64 = 1e-9;
/// An arc through three points that sweeps fewer radians than this is a straight line.
const STRAIGHT_SWEEP: f64 = 1e-7;
/// An arc that sweeps this much or more has its three points in line, and no finite radius.
const FULL_SWEEP: f64 = TAU - 1e-6;
/// Below this sweep θ, the difference θ - sin θ loses its digits, and its series is used.
const SMALL_SWEEP: f64 = 1e-3;

/// A line or an arc. Places on it are given as fractions of its length, from 0 to 1.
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

    /// The arc or line through three points.
    ///
    /// There is none if the middle point is at an end, or in line with the ends but not between
    /// them.
    pub fn through(start: Point, middle: Point, end: Point) -> Option<Self> {
        let clearance = (middle - start).norm().min((end - middle).norm());
        let is_clear_of_ends = clearance > COINCIDENT * (end - start).norm();

        // By the inscribed angle theorem, an arc turns twice as far as its two chords do.
        let sweep = 2.0 * turn(middle - start, end - middle);
        if !(is_clear_of_ends && sweep.abs() < FULL_SWEEP) {
            return None;
        }

        if sweep.abs() < STRAIGHT_SWEEP {
            return Some(Self::line(start, end));
        }
        Some(Self { start, end, sweep })
    }

    /// A closed chain of curves through some stops.
    ///
    /// Each stop is a point, the sweep from there to the next stop, and a tag that is handed on to
    /// that curve. A stop within `nearness` of the next is dropped.
    pub fn chain<T: Copy>(stops: &[(Point, f64, T)], nearness: f64) -> Vec<(Self, T)> {
        let mut kept = Vec::new();
        for (&(point, sweep, tag), &(next, ..)) in stops.iter().circular_tuple_windows() {
            if (point - next).norm() > nearness {
                kept.push((point, sweep, tag));
            }
        }

        kept.iter()
            .circular_tuple_windows()
            .map(|(&(start, sweep, tag), &(end, ..))| (Self { start, end, sweep }, tag))
            .collect()
    }

    /// The piece between two fractions of the way along.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self {
            start: self.at(from),
            // The end is kept exactly, so that the piece still meets the next curve.
            end: if to == 1.0 { self.end } else { self.at(to) },
            sweep: self.sweep * (to - from),
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            sweep: -self.sweep,
        }
    }

    /// The step from its start to its end.
    pub(super) fn chord(self) -> Point {
        self.end - self.start
    }

    /// One over the radius, positive where it bends to the left.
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

    /// The centre of an arc's circle. A line has none.
    pub(super) fn centre(self) -> Option<Point> {
        if self.sweep == 0.0 {
            return None;
        }
        Some(self.start + left_of(self.direction(0.0)) / self.curvature())
    }

    /// The point a fraction of the way along.
    pub fn at(self, fraction: f64) -> Point {
        if self.sweep == 0.0 {
            return self.start + self.chord() * fraction;
        }

        // The chord to the point is the whole chord, turned and shortened. This avoids the centre,
        // which for a shallow arc is far away and would cost digits.
        let half_sweep = 0.5 * self.sweep;
        let turned = self.chord().rotated(half_sweep * (fraction - 1.0));
        let shortening = (half_sweep * fraction).sin() / half_sweep.sin();
        self.start + turned * shortening
    }

    /// The unit tangent a fraction of the way along.
    pub fn direction(self, fraction: f64) -> Point {
        let at_middle = self.chord().normalize();
        at_middle.rotated(self.sweep * (fraction - 0.5))
    }

    /// Points along it, both ends included, no more than `step` radians apart.
    pub fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let pieces = (self.sweep.abs() / step).ceil().max(1.0) as u32;
        (0..=pieces).map(move |piece| self.at(f64::from(piece) / f64::from(pieces)))
    }

    /// The angle through which it is seen to turn from a point. Summed round a loop, this is 2π
    /// times the loop's winding number about the point.
    pub fn subtended(self, point: Point) -> f64 {
        let angle = turn(self.start - point, self.end - point);

        // From inside its circle an arc is seen to turn its own way, even from between the arc and
        // its chord, where the chord is seen to turn the other way.
        let is_inside_circle = self
            .centre()
            .is_some_and(|centre| (point - centre).norm() * self.curvature().abs() < 1.0);
        if is_inside_circle && angle * self.sweep < 0.0 {
            angle + TAU.copysign(self.sweep)
        } else {
            angle
        }
    }

    /// Its share of the area that a loop of curves encloses, anticlockwise positive.
    ///
    /// This is the shoelace formula's triangle from `origin` to the chord, plus the circular
    /// segment between the chord and the arc.
    pub fn swept_area(self, origin: Point) -> f64 {
        let triangle = 0.5 * (self.start - origin).perp(&(self.end - origin));
        let segment = if self.sweep.abs() < SMALL_SWEEP {
            self.sweep * self.length().powi(2) / 12.0
        } else {
            0.5 * (self.sweep - self.sweep.sin()) / self.curvature().powi(2)
        };
        triangle + segment
    }

    /// The fraction of the way along at which it is nearest to a point.
    pub fn nearest(self, point: Point) -> f64 {
        let fraction = match self.centre() {
            None => (point - self.start).dot(&self.chord()) / self.chord().norm_squared(),
            Some(centre) => 0.5 + turn(self.at(0.5) - centre, point - centre) / self.sweep,
        };
        fraction.clamp(0.0, 1.0)
    }

    /// The least distance from it to a point.
    pub fn distance(self, point: Point) -> f64 {
        (self.at(self.nearest(point)) - point).norm()
    }
}
