//! The peak stress, which lies on a free surface, and how far to trust it.
//!
//! The stress is the mean of the two solutions' stresses. Its error is taken as their difference
//! along the side, which is an estimate and not a bound.

use super::basis::{ALONG_SIDES, SIDE_SAMPLES};
use super::dual::DualSolution;
use super::region::{Body, Region, Role};
use super::{Estimate, Peak};
use crate::mechanics::geometry::{Curve, Point};
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeMap;

/// The greatest stress along one side of an element, or the mean stress round a gentle corner.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub stress: f64,
    /// In the same units as the stress.
    pub error: f64,
    pub at: Point,
    /// The elements that it is read from.
    pub elements: SmallVec<[usize; 1]>,
}

impl Reading {
    /// The most that the stress could be.
    pub fn ceiling(&self) -> f64 {
        self.stress + self.error
    }
}

/// The highest reading, with an error that reaches to the most that any reading could be.
pub(super) fn highest(readings: &[Reading]) -> Option<Peak> {
    /// Readings that agree to this part are equal.
    const TIE: f64 = 1e-6;
    /// The slope of a direction that no usual shape is symmetric about.
    const SKEW: f64 = 7.3;

    let stresses = readings.iter().map(|reading| reading.stress);
    let value = stresses.max_by(f64::total_cmp)?;
    let ceiling = readings.iter().map(Reading::ceiling).fold(0.0, f64::max);
    let stress = Estimate {
        value,
        error: ceiling / value - 1.0,
    };

    // Rounding must not choose among the equal peaks of a symmetric shape, so the one furthest in
    // a fixed direction is taken.
    let advance = |point: &Point| point.x + SKEW * point.y;
    let at = readings
        .iter()
        .filter(|reading| reading.stress >= value * (1.0 - TIE))
        .map(|reading| reading.at)
        .max_by(|a, b| advance(a).total_cmp(&advance(b)))?;
    Some(Peak { stress, at })
}

/// Reads the stress all round a section, or along the outside of a shaft.
pub(super) fn readings(region: &Region, solution: &DualSolution) -> Vec<Reading> {
    let mut readings = Vec::new();
    let mut corners = BTreeMap::<usize, CornerMean>::new();

    for (element, triangle) in solution.space.mesh.triangles.iter().enumerate() {
        for (side, border) in triangle.borders() {
            let border = &region.borders[border];
            if region.body == Body::Revolved && border.role != Role::SHAFT_OUTSIDE {
                continue;
            }

            let stresses = SideStresses::new(solution, element, side);
            let Some(corner) = border.gentle_corner else {
                readings.push(stresses.greatest());
                continue;
            };

            let mean = corners.entry(corner).or_default();
            mean.add(&stresses);
            let ends_at_corner = region.borders[border.next].gentle_corner == Some(corner);
            if ends_at_corner {
                mean.at = border.curve.end;
            }
        }
    }

    readings.extend(corners.into_values().map(CornerMean::into_reading));
    readings
}

/// The stresses at even steps along one side of an element.
struct SideStresses {
    element: usize,
    curve: Curve,
    samples: [Sample; SIDE_SAMPLES],
}

/// The stress at one point of a side, by each solution.
#[derive(Clone, Copy)]
struct Sample {
    /// The point's weight in Simpson's rule.
    weight: f64,
    /// The displacement solution's stress along the side.
    stiff: f64,
    /// The stress function's stress along the side.
    soft: f64,
    /// The squared difference between the two, as vectors.
    difference_squared: f64,
}

impl SideStresses {
    fn new(solution: &DualSolution, element: usize, side: usize) -> Self {
        let space = &solution.space;
        let curve = space.mesh.curve(&space.mesh.triangles[element], side);
        let fields = solution.on_element(element);

        let samples = ALONG_SIDES[side].each_ref().map(|shapes| {
            let fluxes = fields.fluxes(shapes);
            let flux_per_stress = space.body.flux_per_stress(fluxes.at);
            let stiff = fluxes.stiff / flux_per_stress;
            let soft = fluxes.soft / flux_per_stress;

            let fraction = shapes.barycentric[(side + 1) % 3];
            let tangent = curve.direction(fraction);
            Sample {
                weight: shapes.weight,
                stiff: stiff.dot(&tangent),
                soft: soft.dot(&tangent),
                difference_squared: (stiff - soft).norm_squared(),
            }
        });

        Self {
            element,
            curve,
            samples,
        }
    }

    /// The mean of some quantity along the side, by Simpson's rule.
    fn mean(&self, quantity: impl Fn(&Sample) -> f64) -> f64 {
        self.samples
            .iter()
            .map(|sample| sample.weight * quantity(sample))
            .sum()
    }

    /// The greatest stress along the side. Its error is the root mean square of the difference
    /// between the solutions.
    fn greatest(&self) -> Reading {
        let stresses = self
            .samples
            .map(|sample| 0.5 * (sample.stiff + sample.soft).abs());
        let summit = Summit::of(stresses);
        Reading {
            stress: summit.height,
            error: self.mean(|sample| sample.difference_squared).sqrt(),
            at: self.curve.at(summit.fraction),
            elements: smallvec![self.element],
        }
    }
}

/// Running totals for the mean stress along the sides round one gentle corner.
#[derive(Default)]
struct CornerMean {
    stress_integral: f64,
    error_integral: f64,
    length: f64,
    at: Point,
    elements: SmallVec<[usize; 1]>,
}

impl CornerMean {
    fn add(&mut self, side: &SideStresses) {
        let length = side.curve.length();
        let stiff = length * side.mean(|sample| sample.stiff);
        let soft = length * side.mean(|sample| sample.soft);

        // The stiff integral is a difference of two displacements, so it is the more accurate.
        self.stress_integral += stiff;
        self.error_integral += 0.5 * (stiff - soft);
        self.length += length;
        self.elements.push(side.element);
    }

    fn into_reading(self) -> Reading {
        Reading {
            stress: self.stress_integral.abs() / self.length,
            error: self.error_integral.abs() / self.length,
            at: self.at,
            elements: self.elements,
        }
    }
}

/// The top of a curve that is known at even steps.
struct Summit {
    /// How far along it is, from 0 to 1.
    fraction: f64,
    height: f64,
}

impl Summit {
    /// Parabolic interpolation through the highest sample and the two nearest to it.
    fn of(samples: [f64; SIDE_SAMPLES]) -> Self {
        let top = (0..SIDE_SAMPLES)
            .max_by(|&a, &b| samples[a].total_cmp(&samples[b]))
            .unwrap_or_default();

        // Central differences need a sample on each side.
        let middle = top.clamp(1, SIDE_SAMPLES - 2);
        let slope = 0.5 * (samples[middle + 1] - samples[middle - 1]);
        let curvature = samples[middle + 1] - 2.0 * samples[middle] + samples[middle - 1];

        // A parabola that does not bend downward has no top, so the highest sample stands.
        let offset = if curvature < 0.0 {
            (-slope / curvature).clamp(-1.0, 1.0)
        } else {
            top as f64 - middle as f64
        };
        Self {
            fraction: (middle as f64 + offset) / (SIDE_SAMPLES - 1) as f64,
            height: samples[middle] + offset * (slope + 0.5 * offset * curvature),
        }
    }
}
