//! K for a shoulder or a groove in a round shaft, from the axisymmetric problem div(r³ grad ψ) = 0.
//!
//! The shaft is elastic, has one bore, and is uniform for some way on each side.

use super::Invalid;
use super::elements::{self, Body, Estimate, Placed, Role};
use super::geometry::{Curve, Point};
use super::section::Round;
use std::f64::consts::{FRAC_PI_2, PI};
use uom::si::f64::Length;

/// Wall thicknesses of plain shaft on each side, over which a disturbance falls to about 1e-4.
const LEAD: f64 = 3.0;
/// A step of more than this many radii, or a fillet of more than the next, changes K by under 0.05 %.
const HIGHEST_STEP: f64 = 30.0;
const WIDEST_RADIUS: f64 = 2000.0;
/// The least step or radius, in radii of the shaft.
const FINEST: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cut {
    /// Tangent to the smaller diameter.
    Fillet,
    /// Round at the root, with parallel flanks.
    Groove,
}

#[derive(Clone, Debug)]
pub(crate) struct Concentration {
    pub cut: Cut,
    /// The section whose nominal stress it multiplies.
    pub root: Round,
    pub factor: Estimate,
    /// In radii of the root.
    pub placed: Placed,
}

/// How far along the shaft an arc runs from its tangent point before it has risen by some height, or stands upright.
pub(crate) fn run(radius: f64, height: f64) -> f64 {
    if height < radius {
        (height * (2.0 * radius - height)).sqrt()
    } else {
        radius
    }
}

pub(crate) fn concentration(
    cut: Cut,
    root: Round,
    height: Length,
    radius: Length,
) -> Result<Concentration, Invalid> {
    let [bore, height, radius] =
        [root.bore_radius(), height, radius].map(|size| (size / root.radius()).value);
    let (height, radius) = (height.min(HIGHEST_STEP), radius.min(WIDEST_RADIUS));
    if height.min(radius).min(1.0 - bore) < FINEST {
        return Err(Invalid::Unresolved);
    }
    let (face, top) = (run(radius, height), 1.0 + height);
    // A groove is symmetric, so its middle stays plane, and half of it is enough.
    let (start, end) = (
        if cut == Cut::Fillet {
            -LEAD * (1.0 - bore)
        } else {
            0.0
        },
        face + LEAD * (top - bore),
    );
    let (inner, outer) = (Role::Surface(0), Role::Surface(1));
    let sweep = if height < radius {
        face.atan2(radius - height)
    } else {
        FRAC_PI_2
    };
    let stops = [
        (start, bore, 0.0, inner),
        (end, bore, 0.0, Role::End),
        (end, top, 0.0, outer),
        (face, top, 0.0, outer),
        (face, 1.0 + height.min(radius), -sweep, outer),
        (0.0, 1.0, 0.0, outer),
        (start, 1.0, 0.0, Role::End),
    ];
    let profile = Curve::chain(
        &stops.map(|(x, y, sweep, role)| (Point::new(x, y), sweep, role)),
        1e-2 * FINEST,
    );
    let placed = elements::solve(Body::Revolved, &[profile]).ok_or(Invalid::Unresolved)?;
    let peak = placed.solved.peak.ok_or(Invalid::Unresolved)?.stress;
    // The ends turn by their distance apart, so the torque is the energy per length, all round the axis.
    let torque = 2.0 * PI * placed.solved.energy.value * placed.size / (end - start);
    let nominal = torque * placed.size.powi(3) / (0.5 * PI * (1.0 - bore.powi(4)));
    Ok(Concentration {
        cut,
        root,
        factor: Estimate {
            value: (peak.value / nominal).max(1.0),
            ..peak
        },
        placed,
    })
}
