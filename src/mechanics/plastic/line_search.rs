//! How far to go along a Newton step.
//!
//! This is an inexact line search on a convex energy, which looks only at the slope. It stops where
//! the slope is nearly level (the curvature part of the strong Wolfe conditions), or else just past
//! the least energy.

use crate::numeric::{Sample, bracket};

/// A slope is level if it is no steeper than this part of the slope at the start.
const LEVEL: f64 = 0.02;
/// A step is stretched to at most this many times its length.
const LONGEST: f64 = 64.0;
const TOLERANCE: f64 = 1e-15;

/// The slope of the energy at a fraction of the step.
#[derive(Clone, Copy)]
struct Probe {
    fraction: f64,
    slope: f64,
}

/// The fraction of a step at which the energy is about least.
///
/// `slope_at_start` and `slope_at_end` are the slopes at 0 and 1. `corners` are fractions near
/// which the slope changes so sharply that a root finder would be slow to cross them.
pub(super) fn least_energy(
    mut slope_at: impl FnMut(f64) -> f64,
    slope_at_start: f64,
    slope_at_end: f64,
    mut corners: Vec<f64>,
) -> f64 {
    let mut probe = |fraction| Probe {
        fraction,
        slope: slope_at(fraction),
    };
    let start = Probe {
        fraction: 0.0,
        slope: slope_at_start,
    };
    let is_level = |slope: f64| slope.abs() <= -LEVEL * start.slope;
    if start.slope >= 0.0 || is_level(slope_at_end) {
        return 1.0;
    }

    // Double the step until the energy rises.
    let mut falling = start;
    let mut rising = Probe {
        fraction: 1.0,
        slope: slope_at_end,
    };
    while rising.slope <= 0.0 {
        if rising.fraction >= LONGEST || is_level(rising.slope) {
            return rising.fraction;
        }
        falling = rising;
        rising = probe(2.0 * rising.fraction);
    }

    // Narrow the bracket to two neighbouring corners, by binary search.
    corners.retain(|corner| *corner > falling.fraction);
    corners.sort_by(f64::total_cmp);
    let falling_count = corners.partition_point(|&corner| probe(corner).slope <= 0.0);
    let (before, after) = corners.split_at(falling_count);
    if let Some(&corner) = before.last() {
        falling = probe(corner);
    }
    if let Some(&corner) = after.first() {
        rising = probe(corner);
    }

    // Once a level place is met, a straight line through it lets the root finder finish cheaply.
    let mut level_at = None;
    let slope_until_level = |fraction: f64| {
        if let Some(found) = level_at {
            return fraction - found;
        }
        let slope = slope_at(fraction);
        if is_level(slope) {
            level_at = Some(fraction);
        }
        slope
    };
    let [low, high] = [falling, rising].map(|probe| Sample::new(probe.fraction, probe.slope));
    let just_past = bracket(slope_until_level, low, high, TOLERANCE).high.x;
    level_at.unwrap_or(just_past)
}
