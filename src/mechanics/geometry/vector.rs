//! A vector in the plane, and its arithmetic.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Index, Mul, Neg, Sub};

/// A place in the plane, or the step from one place to another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The origin.
    pub const fn zeros() -> Self {
        Self::new(0.0, 0.0)
    }

    /// The unit vector along the x axis.
    pub const fn x() -> Self {
        Self::new(1.0, 0.0)
    }

    /// The point whose coordinates both have this value.
    pub const fn repeat(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The cross product, which is positive when `other` points to the left of this vector.
    pub fn perp(&self, other: &Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn norm_squared(&self) -> f64 {
        self.dot(self)
    }

    /// The length.
    pub fn norm(&self) -> f64 {
        self.norm_squared().sqrt()
    }

    /// The unit vector in the same direction. The vector must not be zero.
    pub fn normalize(&self) -> Self {
        *self / self.norm()
    }

    /// The unit vector in the same direction, unless the length is `least_norm` or less.
    pub fn try_normalize(&self, least_norm: f64) -> Option<Self> {
        if self.norm() <= least_norm {
            return None;
        }
        Some(self.normalize())
    }

    /// The vector turned anticlockwise by an angle in radians.
    pub fn rotated(&self, angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(cos * self.x - sin * self.y, sin * self.x + cos * self.y)
    }

    /// The point a fraction of the way from this one to another (linear interpolation).
    pub fn lerp(&self, other: &Self, fraction: f64) -> Self {
        *self * (1.0 - fraction) + *other * fraction
    }

    /// Applies a function to each coordinate.
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        Self::new(function(self.x), function(self.y))
    }

    /// Combines the x coordinates of two points by a function, and likewise the y coordinates.
    pub fn zip_map(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        Self::new(function(self.x, other.x), function(self.y, other.y))
    }

    /// Adds a number to each coordinate.
    pub fn add_scalar(&self, addend: f64) -> Self {
        self.map(|coordinate| coordinate + addend)
    }

    /// Divides each coordinate by the same coordinate of another point.
    pub fn component_div(&self, divisors: &Self) -> Self {
        Self::new(self.x / divisors.x, self.y / divisors.y)
    }

    /// The lowest corner of the box round two points.
    pub fn inf(&self, other: &Self) -> Self {
        self.zip_map(other, lesser)
    }

    /// The highest corner of the box round two points.
    pub fn sup(&self, other: &Self) -> Self {
        self.zip_map(other, greater)
    }

    /// The lesser coordinate.
    pub fn min(&self) -> f64 {
        lesser(self.x, self.y)
    }

    /// The greater coordinate.
    pub fn max(&self) -> f64 {
        greater(self.x, self.y)
    }

    /// The greater of the coordinates' absolute values.
    pub fn amax(&self) -> f64 {
        self.map(f64::abs).max()
    }
}

/// Unlike `f64::min`, this passes on a NaN in `b`, so that a faulty point is not overlooked.
fn lesser(a: f64, b: f64) -> f64 {
    if a <= b { a } else { b }
}

/// Unlike `f64::max`, this passes on a NaN in `b`.
fn greater(a: f64, b: f64) -> f64 {
    if a >= b { a } else { b }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self::new(x, y)
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

/// Axis 0 is x, and axis 1 is y.
impl Index<usize> for Point {
    type Output = f64;

    fn index(&self, axis: usize) -> &f64 {
        [&self.x, &self.y][axis]
    }
}

impl Neg for Point {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

/// Implements an operator between points, coordinate by coordinate, for values and references.
macro_rules! point_operator {
    ($trait:ident, $method:ident: $($left:ty, $right:ty);+) => {$(
        impl $trait<$right> for $left {
            type Output = Point;

            fn $method(self, other: $right) -> Point {
                Point::new(self.x.$method(other.x), self.y.$method(other.y))
            }
        }
    )+};
}

point_operator!(Add, add: Point, Point; Point, &Point; &Point, Point; &Point, &Point);
point_operator!(Sub, sub: Point, Point; Point, &Point; &Point, Point; &Point, &Point);

/// Implements an operator between a point and a number, for a value and a reference.
macro_rules! scalar_operator {
    ($trait:ident, $method:ident: $($left:ty),+) => {$(
        impl $trait<f64> for $left {
            type Output = Point;

            fn $method(self, scalar: f64) -> Point {
                Point::new(self.x.$method(scalar), self.y.$method(scalar))
            }
        }
    )+};
}

scalar_operator!(Mul, mul: Point, &Point);
scalar_operator!(Div, div: Point, &Point);

impl Mul<Point> for f64 {
    type Output = Point;

    fn mul(self, point: Point) -> Point {
        point * self
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Point {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::zeros(), Add::add)
    }
}

impl<'a> Sum<&'a Point> for Point {
    fn sum<I: Iterator<Item = &'a Self>>(points: I) -> Self {
        points.copied().sum()
    }
}
