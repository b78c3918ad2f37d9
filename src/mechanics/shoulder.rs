//! The stress concentration factor K of a shoulder or a groove in a round shaft.
//!
//! K comes from finite elements for Michell's axisymmetric problem, div(r³ grad ψ) = 0, where ψ is
//! the rotation. The shaft is elastic, has one bore, and is uniform for some way on each side.

use super::Invalid;
use super::elements::{self, Body, Estimate, Placed, Role};
use super::geometry::{Curve, Point};
use super::section::Round;
use std::f64::consts::{FRAC_PI_2, PI};
use uom::si::f64::Length;

/// Wall thicknesses of plain shaft on each side, over which a disturbance falls to about 1e-4.
const LEAD: f64 = 3.0;
/// A step of more than this many radii of the root changes K by under 0.05 %.
const HIGHEST_STEP: f64 = 30.0;
/// A fillet of more than this many radii of the root changes K by under 0.05 %.
const WIDEST_RADIUS: f64 = 2000.0;
/// The least step, fillet or wall that can be meshed, in radii of the root.
const FINEST: f64 = 1e-6;
/// Corners of the profile that are nearer than this are one corner.
const NEARNESS: f64 = 1e-2 * FINEST;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cut {
    /// A shoulder's fillet, tangent to the smaller diameter.
    Fillet,
    /// A groove that is round at the root, with parallel flanks.
    Groove,
}

/// A computed stress concentration factor, and the solution that it came from.
#[derive(Clone, Debug)]
pub(crate) struct Concentration {
    pub cut: Cut,
    /// The section whose nominal stress it multiplies.
    pub root: Round,
    pub factor: Estimate,
    /// Its lengths are in radii of the root.
    pub placed: Placed,
}

/// How far along the shaft an arc runs from its tangent point before it has risen by some height,
/// or stands upright.
pub(crate) fn run(radius: f64, height: f64) -> f64 {
    if height < radius {
        (height * (2.0 * radius - height)).sqrt()
    } else {
        radius
    }
}

/// Computes K for a cut of some radius, where the shaft rises by `height` above its root section.
///
/// K is never below 1. Proportions too extreme to mesh give [`Invalid::Unresolved`].
pub(crate) fn concentration(
    cut: Cut,
    root: Round,
    height: Length,
    radius: Length,
) -> Result<Concentration, Invalid> {
    let in_root_radii = |size: Length| (size / root.radius()).value;
    let bore = in_root_radii(root.bore_radius());
    let height = in_root_radii(height).min(HIGHEST_STEP);
    let radius = in_root_radii(radius).min(WIDEST_RADIUS);
    if height.min(radius).min(1.0 - bore) < FINEST {
        return Err(Invalid::Unresolved);
    }

    let profile = Profile::new(cut, bore, height, radius);
    let placed = elements::solve(Body::Revolved, &[profile.outline]).ok_or(Invalid::Unresolved)?;
    let peak = placed.solved.peak.ok_or(Invalid::Unresolved)?.stress;

    // One end turns past the other by their distance apart, so the torque is the energy per length,
    // taken all round the axis. The nominal stress is Tr/J, at the scale of the solution.
    let torque = 2.0 * PI * placed.solved.energy.value * placed.size / profile.length;
    let section_modulus = 0.5 * PI * (1.0 - bore.powi(4));
    let nominal = torque * placed.size.powi(3) / section_modulus;

    let factor = Estimate {
        value: (peak.value / nominal).max(1.0),
        error: peak.error,
    };
    Ok(Concentration {
        cut,
        root,
        factor,
        placed,
    })
}

/// The piece of shaft that is solved, cut along its axis, in radii of the root.
///
/// x runs along the shaft from where the arc leaves the root, and y is the distance from the axis.
struct Profile {
    outline: Vec<(Curve, Role)>,
    length: f64,
}

impl Profile {
    fn new(cut: Cut, bore: f64, height: f64, radius: f64) -> Self {
        let face = run(radius, height);
        let top = 1.0 + height;
        let start = match cut {
            Cut::Fillet => -LEAD * (1.0 - bore),
            // A groove is symmetric, so its middle stays plane, and half of it is enough.
            Cut::Groove => 0.0,
        };
        let end = face + LEAD * (top - bore);

        // The arc is a quarter circle, unless the step is too low to hold one.
        let arc_top = 1.0 + height.min(radius);
        let sweep = if height < radius {
            face.atan2(radius - height)
        } else {
            FRAC_PI_2
        };

        // Anticlockwise: along the bore, up the large end, back along the top, down the face and
        // the arc, along the root, and down the small end. Pieces of no length drop out.
        let stops = [
            (Point::new(start, bore), 0.0, Role::SHAFT_INSIDE),
            (Point::new(end, bore), 0.0, Role::End),
            (Point::new(end, top), 0.0, Role::SHAFT_OUTSIDE),
            (Point::new(face, top), 0.0, Role::SHAFT_OUTSIDE),
            (Point::new(face, arc_top), -sweep, Role::SHAFT_OUTSIDE),
            (Point::new(0.0, 1.0), 0.0, Role::SHAFT_OUTSIDE),
            (Point::new(start, 1.0), 0.0, Role::End),
        ];
        Self {
            outline: Curve::chain(&stops, NEARNESS),
            length: end - start,
        }
    }
}
