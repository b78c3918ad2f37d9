//! Narrows a bracket to the value at which some checks begin to pass.
//!
//! Bisection brings the ends to neighbouring stock values, or to like sizes. For a continuous
//! unknown, regula falsi then closes them to the effort's tolerance. The checks always pass at one
//! end and not at the other, so they need not be smooth. If they change more than once within the
//! bracket, any one of the changes may be found.
//!
//! Where each trial is a new mesh, the secant method goes first. It works in the logarithm of the
//! unknown, in which a power law is a straight line, and stops far within the mesh's own error.

use super::{Boundary, Probe, Scan};
use crate::eval::search::axis::LIKE_SIZES;
use crate::eval::search::trial::Sample;
use crate::numeric;

/// Bisection hands over to regula falsi at this relative width: ends within a factor of ten.
const BISECTION_RESOLUTION: f64 = 0.9;
/// No check's excess is lower than about this.
const LOWEST_EXCESS: f64 = -1e3;
/// The secant method stops at a value that passes by less than this excess...
const ON_THE_LIMIT: f64 = 1e-7;
/// ...once a value fails that is further on by this much, in the axis's coordinate.
const JUST_BEYOND: f64 = 2e-6;
/// A smooth check needs fewer secant steps than this. Any other is left to regula falsi.
const MOST_SECANT_STEPS: usize = 8;

/// Two samples on either side of a boundary.
struct Bracket<'s> {
    /// Every watched check passes here.
    inside: Sample,
    /// Some watched check fails here, or the model is impossible.
    outside: Sample,
    /// The excesses at the first `inside`. The checks that pass there are the ones watched.
    reference: &'s [f64],
}

impl Bracket<'_> {
    /// The worst excess among the watched checks: the function whose zero is sought.
    fn watched_excess(&self, sample: &Sample) -> f64 {
        let Some(excesses) = sample.trial.excesses() else {
            return f64::INFINITY;
        };

        let mut worst = LOWEST_EXCESS;
        for (excess, reference) in excesses.iter().zip(self.reference) {
            if *reference <= 0.0 {
                worst = excess.max(worst);
            }
        }
        worst
    }

    /// Puts a sample in place of the end on its side, and gives its watched excess.
    fn narrow_to(&mut self, sample: Sample) -> f64 {
        let excess = self.watched_excess(&sample);
        if excess <= 0.0 {
            self.inside = sample;
        } else {
            self.outside = sample;
        }
        excess
    }
}

impl<P: Probe> Scan<'_, P> {
    /// Finds where, after `start`, the checks that pass at `end` begin to. Gives nothing if the
    /// probe does not accept that value, as when another check fails there.
    pub(super) fn locate_boundary(&mut self, start: &Sample, end: &Sample) -> Option<Boundary> {
        let mut bracket = Bracket {
            inside: end.clone(),
            outside: start.clone(),
            reference: end.trial.excesses()?,
        };
        if bracket.watched_excess(start) <= 0.0 {
            return None;
        }

        self.bisect(&mut bracket);
        if self.axis.is_continuous() && !self.is_at_mesh_limit(&bracket) {
            let is_closed = self.effort.is_costly && self.secant(&mut bracket);
            if !is_closed {
                self.regula_falsi(&mut bracket);
            }
        }

        if !self.probe.accepts(&bracket.inside) {
            return None;
        }
        Some(Boundary {
            inside: bracket.inside,
            outside: Some(bracket.outside),
        })
    }

    fn bisect(&mut self, bracket: &mut Bracket) {
        while let Some(x) = self.bisection_point(bracket) {
            bracket.narrow_to(self.sample(x));

            let ratio = bracket.inside.x / bracket.outside.x;
            if self.is_at_mesh_limit(bracket) && LIKE_SIZES.contains(&ratio) {
                break;
            }
        }
    }

    fn bisection_point(&self, bracket: &Bracket) -> Option<f64> {
        let (inside, outside) = (bracket.inside.x, bracket.outside.x);

        // Continuous ends that hold zero between them would never come to like sizes.
        let have_same_sign = inside * outside > 0.0;
        if self.axis.is_continuous() && !have_same_sign {
            return None;
        }
        self.axis.midpoint(inside, outside, BISECTION_RESOLUTION)
    }

    /// Narrows a bracket by the secant method, and says whether that closed it.
    ///
    /// The last trial depends only on the passing end, so closing the same boundary again needs no
    /// new mesh.
    fn secant(&mut self, bracket: &mut Bracket) -> bool {
        let axis = self.axis;
        let scaled = |sample: &Sample| {
            numeric::Sample::new(axis.coordinate(sample.x), bracket.watched_excess(sample))
        };
        let (mut previous, mut latest) = (scaled(&bracket.outside), scaled(&bracket.inside));
        let outward = JUST_BEYOND.copysign(previous.x - latest.x);

        for _ in 0..MOST_SECANT_STEPS {
            let (inside, outside) = (bracket.inside.x, bracket.outside.x);
            let is_on_the_limit = bracket.watched_excess(&bracket.inside) > -ON_THE_LIMIT;
            let x = if is_on_the_limit {
                axis.moved_by(inside, outward)
            } else {
                // Aiming a little inside makes the steps end on the passing side.
                let slope = (latest.value - previous.value) / (latest.x - previous.x);
                axis.at_coordinate(latest.x - (latest.value + 0.5 * ON_THE_LIMIT) / slope)
            };

            let is_between = (x - inside) * (outside - x) > 0.0;
            if !is_between {
                return is_on_the_limit;
            }
            let excess = bracket.narrow_to(self.sample(x));
            if is_on_the_limit && excess > 0.0 {
                return true;
            }
            previous = latest;
            latest = numeric::Sample::new(axis.coordinate(x), excess);
        }
        false
    }

    fn regula_falsi(&mut self, bracket: &mut Bracket) {
        let passing =
            numeric::Sample::new(bracket.inside.x, bracket.watched_excess(&bracket.inside));
        let failing =
            numeric::Sample::new(bracket.outside.x, bracket.watched_excess(&bracket.outside));
        let tolerance = self.effort.tolerance;

        // The bracket keeps the whole sample at each end, so the ends returned are not needed.
        let excess_at = |x| bracket.narrow_to(self.sample(x));
        numeric::bracket(excess_at, passing, failing, tolerance);
    }

    /// Whether the boundary is only where the meshes grow too large. That is no answer, and the
    /// largest meshes are not worth the time that it takes to locate it.
    fn is_at_mesh_limit(&self, bracket: &Bracket) -> bool {
        self.effort.is_costly && bracket.outside.trial.is_unresolved()
    }
}
