//! What is to be solved: a plane region, and the body that it stands for.

use crate::mechanics::geometry::{Curve, Point, turn};
use std::f64::consts::PI;

/// An inside corner that turns by more than 10° is sharp. The margin is for rounding.
const SHARP_TURN: f64 = 10.0 * PI / 180.0 + 1e-9;
/// Curves that meet at fewer radians than this are tangent.
const TANGENT: f64 = 1e-4;
/// The stress at a gentle corner is averaged over this part of the thickness, on each side.
const AVERAGING_REACH: f64 = 0.125;
/// A reach of this part of a curve or more is taken to its middle, so as to leave no sliver.
const NEARLY_HALF: f64 = 0.4;

/// The solid that a region stands for. The two differ only in the coefficients of one equation,
/// div(w(∇u + g)) = 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    /// The region is the cross-section of a long bar, and u is its warping.
    Prism,
    /// The region is turned about the x axis, and u is its rotation beyond a uniform twist.
    Revolved,
}

impl Body {
    /// The weight w: the stiffness that the field meets at a point.
    pub(super) fn weight(self, at: Point) -> f64 {
        match self {
            Self::Prism => 1.0,
            Self::Revolved => at.y.powi(3),
        }
    }

    /// The strain g of a unit twist, before any warping.
    pub(super) fn twist_strain(self, at: Point) -> Point {
        match self {
            Self::Prism => Point::new(-at.y, at.x),
            Self::Revolved => Point::new(1.0, 0.0),
        }
    }

    /// The flux w(∇u + g) that a unit shear stress gives at a point.
    pub(super) fn flux_per_stress(self, at: Point) -> f64 {
        match self {
            Self::Prism => 1.0,
            Self::Revolved => at.y * at.y,
        }
    }
}

/// What a border is, which sets its boundary condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A free surface. Borders with one number are joined. In a section, 0 is the outside and the
    /// holes follow.
    Surface(usize),
    /// A plane section of a shaft, through which the torque passes.
    End,
}

impl Role {
    /// The bore of a revolved shaft, or its axis if it is solid.
    pub const SHAFT_INSIDE: Self = Self::Surface(0);
    /// The outer surface of a revolved shaft.
    pub const SHAFT_OUTSIDE: Self = Self::Surface(1);
}

/// Closed chains of curves, with the material on their left.
pub(crate) type Loops = [Vec<(Curve, Role)>];

/// One line or arc of a region's boundary.
#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub curve: Curve,
    pub role: Role,
    /// The border that follows it round its loop.
    pub next: usize,
    /// The number of the gentle inside corner, if any, whose stress is averaged along it.
    pub gentle_corner: Option<usize>,
}

/// A sharp inside corner, at which the stress is unbounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Singularity {
    /// The border that starts there.
    pub border: usize,
    /// The energy within a distance of it grows as this power of the distance. For a corner whose
    /// angle within the material is α, it is 2π/α.
    pub power: f64,
}

pub(super) struct Region {
    pub body: Body,
    pub borders: Vec<Border>,
    pub singularities: Vec<Singularity>,
    /// Twice the area over the perimeter, which for a thin wall is its thickness.
    pub thickness: f64,
}

impl Region {
    pub fn new(body: Body, loops: &Loops) -> Self {
        let mut region = Self {
            body,
            borders: Vec::new(),
            singularities: Vec::new(),
            thickness: thickness(loops),
        };

        // With a sharp corner anywhere there is no peak stress, so gentle corners do not matter.
        let has_peak = loops
            .iter()
            .all(|chain| (0..chain.len()).all(|index| inward_turn(chain, index) <= SHARP_TURN));

        // Corners are numbered through all the loops, each as the curve that starts at it.
        let mut first_corner = 0;
        for chain in loops {
            let gentle_corner = |index: usize| {
                let is_gentle = has_peak && inward_turn(chain, index) > TANGENT;
                is_gentle.then_some(first_corner + index)
            };

            let first_border = region.borders.len();
            for (index, &(curve, role)) in chain.iter().enumerate() {
                let turn = inward_turn(chain, index);
                if turn > SHARP_TURN {
                    region.singularities.push(Singularity {
                        border: region.borders.len(),
                        power: 2.0 * PI / (PI + turn),
                    });
                }

                let at_start = gentle_corner(index);
                let at_end = gentle_corner((index + 1) % chain.len());
                region.add_curve(curve, role, at_start, at_end);
            }

            if let Some(last) = region.borders.last_mut() {
                last.next = first_border;
            }
            first_corner += chain.len();
        }
        region
    }

    /// Adds a curve as up to three borders, cutting off a piece for each gentle corner at its ends.
    ///
    /// Points that stand for a smooth curve leave gentle inside corners, each with a faint
    /// singularity. The stress there is taken as the mean over half of each side, or over an eighth
    /// of the thickness if that is less.
    fn add_curve(
        &mut self,
        curve: Curve,
        role: Role,
        corner_at_start: Option<usize>,
        corner_at_end: Option<usize>,
    ) {
        let reach = AVERAGING_REACH * self.thickness / curve.length();
        let reach = if reach < NEARLY_HALF { reach } else { 0.5 };
        let first_cut = corner_at_start.map_or(0.0, |_| reach);
        let second_cut = corner_at_end.map_or(1.0, |_| 1.0 - reach);

        for (from, to, gentle_corner) in [
            (0.0, first_cut, corner_at_start),
            (first_cut, second_cut, None),
            (second_cut, 1.0, corner_at_end),
        ] {
            if from < to {
                self.borders.push(Border {
                    curve: curve.part(from, to),
                    role,
                    next: self.borders.len() + 1,
                    gentle_corner,
                });
            }
        }
    }
}

/// Twice the area inside some loops, over their perimeter.
fn thickness(loops: &Loops) -> f64 {
    let curves = || loops.iter().flatten().map(|&(curve, _)| curve);
    let area: f64 = curves().map(|curve| curve.swept_area(Point::zeros())).sum();
    let perimeter: f64 = curves().map(Curve::length).sum();
    2.0 * area / perimeter
}

/// The angle by which a loop turns at the start of one of its curves, positive at an inside corner.
fn inward_turn(chain: &[(Curve, Role)], index: usize) -> f64 {
    let (arriving, _) = chain[(index + chain.len() - 1) % chain.len()];
    let (leaving, _) = chain[index];
    -turn(arriving.direction(1.0), leaving.direction(0.0))
}
