//! A section of any outline: tidied, rounded, checked, and handed to the finite elements.
//!
//! They solve Saint-Venant's problem, for a linearly elastic bar of one material that is free to
//! warp.

use super::chain::{ARCS_IN_A_CIRCLE, Chain, check_edges_apart, check_holes_inside};
use crate::limits::OUTLINE_POINTS;
use crate::mechanics::elements::{self, Body, Placed, Role};
use crate::mechanics::geometry::{Curve, Point, bounds, point};
use crate::mechanics::{Invalid, Missing, TorsionConstant, si};
use std::sync::Arc;
use uom::si::f64::{Area, Length, Volume};

/// Points closer than this part of the outline's size are one point.
const NEARNESS: f64 = 1e-8;
/// A bound on sizes and coordinates, in metres, that keeps their powers from overflowing.
const LARGEST_SIZE: f64 = 1e30;
/// Corner radii may shrink by this part to fit their sides, which allows for coordinates that are
/// rounded to about four figures.
const ROUNDING_ALLOWANCE: f64 = 1e-3;
/// How often the radii are shrunk. Each time fits every side that misses by less than the last.
const MOST_FITTINGS: usize = 32;

/// A corner of an outline.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub(super) at: Point,
    pub(super) radius: f64,
}

impl Corner {
    /// A sharp corner.
    pub fn new(x: Length, y: Length) -> Self {
        Self {
            at: point([x, y]),
            radius: 0.0,
        }
    }

    /// The same corner, cut off by an arc that is tangent to both of its sides.
    pub fn rounded(self, radius: Length) -> Self {
        Self {
            radius: radius.value,
            ..self
        }
    }
}

/// A hole through a section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hole {
    /// Its corners in order, either way round.
    Polygon(Vec<Corner>),
    /// Its centre and its diameter.
    Round([Length; 2], Length),
}

impl Hole {
    /// How many points it counts as, toward the limit for an outline.
    fn point_count(&self) -> usize {
        match self {
            Self::Polygon(corners) => corners.len(),
            Self::Round(..) => ARCS_IN_A_CIRCLE,
        }
    }

    /// Its rim, measured from `datum`. Errors name the hole by `number`.
    fn chain(&self, number: usize, datum: Point, tolerance: f64) -> Result<Chain, Invalid> {
        match self {
            Self::Polygon(corners) => fitted_chain(corners, Some(number), datum, tolerance),
            Self::Round(centre, diameter) => {
                Chain::circle(point(*centre) - datum, diameter.value, number, tolerance)
            }
        }
    }
}

/// An outline that the finite elements have solved.
#[derive(Debug)]
pub(crate) struct Outline {
    /// The solution for the shape at unit size, with the size and place of this one.
    pub placed: Placed,
    pub area: Area,
    /// The origin of the solution's coordinates, in the user's axes.
    datum: Point,
}

impl Outline {
    /// Checks and solves an outline that is given by its corners.
    pub(super) fn polygon(corners: &[Corner], holes: &[Hole]) -> Result<Self, Invalid> {
        let hole_points: usize = holes.iter().map(Hole::point_count).sum();
        if corners.len() + hole_points > OUTLINE_POINTS {
            return Err(Invalid::TooManyPoints);
        }

        let datum = corners.first().ok_or(Invalid::Flat(None))?.at;
        let [low, high] = bounds(corners.iter().map(|corner| corner.at));
        let size = (high - low).max();
        let distance_from_origin = datum.amax();
        if !(size < LARGEST_SIZE && distance_from_origin < LARGEST_SIZE) {
            return Err(Invalid::OutOfRange);
        }
        // Far from the origin, the coordinates' own rounding sets the limit.
        let tolerance = NEARNESS * size + 4.0 * f64::EPSILON * distance_from_origin;

        let mut chains = vec![fitted_chain(corners, None, datum, tolerance)?];
        for (number, hole) in holes.iter().enumerate() {
            chains.push(hole.chain(number, datum, tolerance)?);
        }
        check_edges_apart(&chains, tolerance)?;
        check_holes_inside(&chains[0], &chains[1..])?;

        Self::solved(chains.iter().map(Chain::curves).collect(), datum)
    }

    /// Solves closed loops that are known to be apart. The first is the outside, and the rest are
    /// holes. Each may run either way round.
    pub(super) fn solved(loops: Vec<Vec<Curve>>, datum: Point) -> Result<Self, Invalid> {
        let hole_areas = loops[1..].iter().map(|hole| signed_area(hole).abs());
        let area = signed_area(&loops[0]).abs() - hole_areas.sum::<f64>();

        // The elements want the material on the left: the outside anticlockwise, holes clockwise.
        let mut boundaries: Vec<Vec<_>> = Vec::new();
        for (index, mut curves) in loops.into_iter().enumerate() {
            let is_outside = index == 0;
            let is_anticlockwise = signed_area(&curves) > 0.0;
            if is_anticlockwise != is_outside {
                curves = curves.into_iter().rev().map(Curve::reversed).collect();
            }

            let role = Role::Surface(index);
            boundaries.push(curves.into_iter().map(|curve| (curve, role)).collect());
        }

        let placed = elements::solve(Body::Prism, &boundaries).ok_or(Invalid::Unresolved)?;
        Ok(Self {
            placed,
            area: si(area),
            datum,
        })
    }

    /// J, which is the solution's energy at unit size, scaled by the fourth power of the size.
    pub fn torsion_constant(&self) -> TorsionConstant {
        si(self.placed.solved.energy.value * self.placed.size.powi(4))
    }

    /// Torque per peak stress, which scales as the cube of the size. A sharp inside corner has no
    /// finite peak.
    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        let solved = &self.placed.solved;
        let Some(peak) = solved.peak else {
            return Err(Missing::SharpCorner(self.peak_place()));
        };

        let at_unit_size = solved.energy.value / peak.stress.value;
        Ok(si(at_unit_size * self.placed.size.powi(3)))
    }

    /// One solution serves a shape at every size, so the areas must agree too.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.placed.solved, &other.placed.solved) && self.area == other.area
    }

    /// Where the stress peaks, or is unbounded, in the user's axes.
    pub fn peak_place(&self) -> [Length; 2] {
        let placed = &self.placed;
        let finite_peak = placed.solved.peak.map(|peak| placed.place(peak.at));
        let place = self.datum + placed.corner.or(finite_peak).unwrap_or_default();

        // A place on an axis should read as 0, not as rounding error.
        let noise = NEARNESS * placed.size;
        [place.x, place.y].map(|value| si(if value.abs() < noise { 0.0 } else { value }))
    }
}

/// The chain round a polygon. If its arcs overrun a side by no more than rounded coordinates would
/// explain, all its radii shrink alike until they fit, so that each arc stays tangent to its sides.
fn fitted_chain(
    corners: &[Corner],
    hole: Option<usize>,
    datum: Point,
    tolerance: f64,
) -> Result<Chain, Invalid> {
    let mut chain = Chain::polygon(corners, hole, datum, tolerance);
    let mut scale = 1.0;
    for _ in 0..MOST_FITTINGS {
        let Err(Invalid::RadiusDoesNotFit { needs, has, .. }) = &chain else {
            break;
        };
        scale *= has.value / needs.value;
        if scale < 1.0 - ROUNDING_ALLOWANCE {
            break;
        }

        let shrink = |corner: &Corner| Corner {
            radius: scale * corner.radius,
            ..*corner
        };
        let shrunk: Vec<_> = corners.iter().map(shrink).collect();
        chain = Chain::polygon(&shrunk, hole, datum, tolerance);
    }
    chain
}

/// The area inside a closed loop, positive if it runs anticlockwise.
fn signed_area(curves: &[Curve]) -> f64 {
    curves
        .iter()
        .map(|curve| curve.swept_area(curves[0].start))
        .sum()
}
