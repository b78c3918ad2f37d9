//! The peak stress, which lies on a free surface, and how far to trust it.
//!
//! The stress is the mean of the two solutions', and its error is taken as their difference along the side.

use super::basis::{ALONG_SIDES, SIDE_SAMPLES};
use super::dual::Pair;
use super::region::{Body, Region, Role};
use crate::mechanics::geometry::Point;
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeMap;

/// The greatest stress along one side, or the mean round a gentle corner.
#[derive(Clone, Debug, Default)]
pub(super) struct Reading {
    pub stress: f64,
    pub error: f64,
    pub at: Point,
    /// Each element that it is read from, and the side.
    pub sides: SmallVec<[(usize, usize); 1]>,
}

pub(super) fn readings(region: &Region, pair: &Pair) -> Vec<Reading> {
    let (mut readings, mut windows) = (Vec::new(), BTreeMap::<usize, (Reading, f64)>::new());
    let mesh = &pair.space.mesh;
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        for (side, border) in triangle
            .sides
            .iter()
            .enumerate()
            .filter_map(|(at, side)| Some((at, &region.borders[(*side)?.border])))
        {
            if region.body == Body::Revolved && border.role != Role::Surface(1) {
                continue;
            }
            let (fluxes, curve) = (pair.fluxes(index), mesh.curve(triangle, side));
            let samples = ALONG_SIDES[side].each_ref().map(|shapes| {
                let (spot, fluxes) = fluxes(shapes);
                let along = curve.direction(shapes.shares[(side + 1) % 3]);
                let [stiff, soft] = fluxes.map(|flux| flux / region.body.lever(spot.at));
                (
                    shapes.weight,
                    [stiff.dot(&along), soft.dot(&along)],
                    (stiff - soft).norm_squared(),
                )
            });
            if let Some(window) = border.window {
                // The stiff solution's mean is a difference of two displacements, so it is the better one.
                let [stiff, soft] = [0, 1].map(|which| {
                    curve.length()
                        * samples
                            .iter()
                            .map(|sample| sample.0 * sample.1[which])
                            .sum::<f64>()
                });
                let (sum, length) = windows.entry(window).or_default();
                (sum.stress, sum.error, *length) = (
                    sum.stress + stiff,
                    sum.error + 0.5 * (stiff - soft),
                    *length + curve.length(),
                );
                sum.sides.push((index, side));
                if region.borders[border.next].window == border.window {
                    sum.at = border.curve.end;
                }
            } else {
                let (fraction, stress) =
                    summit(samples.map(|sample| 0.5 * (sample.1[0] + sample.1[1]).abs()));
                let error = samples
                    .iter()
                    .map(|sample| sample.0 * sample.2)
                    .sum::<f64>()
                    .sqrt();
                readings.push(Reading {
                    stress,
                    error,
                    at: curve.at(fraction),
                    sides: smallvec![(index, side)],
                });
            }
        }
    }
    readings.extend(windows.into_values().map(|(sum, length)| Reading {
        stress: sum.stress.abs() / length,
        error: sum.error.abs() / length,
        ..sum
    }));
    readings
}

/// The place and height of the top of evenly spaced samples, by a parabola through the highest.
fn summit(samples: [f64; SIDE_SAMPLES]) -> (f64, f64) {
    let top = (0..SIDE_SAMPLES)
        .max_by(|&a, &b| samples[a].total_cmp(&samples[b]))
        .unwrap_or_default();
    let middle = top.clamp(1, SIDE_SAMPLES - 2);
    let (slope, bend) = (
        0.5 * (samples[middle + 1] - samples[middle - 1]),
        samples[middle + 1] - 2.0 * samples[middle] + samples[middle - 1],
    );
    let offset = if bend < 0.0 {
        (-slope / bend).clamp(-1.0, 1.0)
    } else {
        top as f64 - middle as f64
    };
    (
        (middle as f64 + offset) / (SIDE_SAMPLES - 1) as f64,
        samples[middle] + offset * (slope + 0.5 * offset * bend),
    )
}
