//! Torque against rate of twist for a round section that can yield.
//!
//! Plane sections stay plane, so the strain is the radius times the rate of twist. The stress is
//! then linear in each of a few rings, and the torque is integrated over them exactly.

use super::memory::Memory;
use crate::mechanics::Segment;
use crate::mechanics::curve::{Curve, CurvePoint};
use crate::mechanics::section::Round;
use crate::numeric::{Sample, bracket, integrate};
use std::f64::consts::TAU;

/// Stands in for a G that is not given. The elastic analysis has shown that the torques do not
/// depend on it, and whatever does depend on it is withheld.
pub(super) const ANY_MODULUS: f64 = 1e11;
/// The error that the solver leaves in a strain or a stress, as a part of it.
pub(super) const ROUNDING: f64 = 1e-11;
/// A corner of the stress this near to the bore or the surface, as a part of the radius, is on it.
const CORNER_AT_BORE: f64 = 1e-6;
const CORNER_AT_SURFACE: f64 = 1e-9;
/// An elastic core this near to the bore, as a part of its radius, has reached it.
const CORE_AT_BORE: f64 = 1e-7;
/// A torque that the section cannot carry twists it by about this many times the rate at yield.
const MOST_TRAVEL: f64 = 1e6;
/// The rate of twist under a given torque is found to this part of the move.
const TRAVEL_TOLERANCE: f64 = 1e-14;

/// A round section of a material that can yield.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    pub round: Round,
    pub curve: Curve,
}

/// A ring of the section in which the stress is `intercept + modulus × strain`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub inner: f64,
    pub outer: f64,
    pub intercept: f64,
    pub modulus: f64,
}

impl Ring {
    /// ∫intercept·2πr² dr, factored so that a thin ring loses no digits.
    fn torque_of_intercept(self) -> f64 {
        let Self { inner, outer, .. } = self;
        TAU / 3.0
            * self.intercept
            * (outer - inner)
            * (outer * outer + outer * inner + inner * inner)
    }

    /// ∫modulus·2πr³ dr, factored likewise.
    fn rigidity(self) -> f64 {
        let Self { inner, outer, .. } = self;
        TAU / 4.0
            * self.modulus
            * (outer - inner)
            * (outer + inner)
            * (outer * outer + inner * inner)
    }
}

impl Law {
    /// The law of a segment's section at a place, if it is round and its material can yield.
    pub fn at(segment: &Segment, place: f64) -> Option<Self> {
        let round = segment.section_at(place).round().ok()?;
        let material = &segment.material;

        let curve = match &material.curve {
            Some(curve) => curve.clone(),
            None => {
                let modulus = material.shear_modulus().map_or(ANY_MODULUS, |g| g.value);
                Curve::elastic_plastic(modulus, material.shear_yield()?.value)
            }
        };
        Some(Self { round, curve })
    }

    fn bore_radius(&self) -> f64 {
        self.round.bore_radius().value
    }

    fn radius(&self) -> f64 {
        self.round.radius().value
    }

    /// The rate of twist at first yield.
    pub(super) fn yield_rate(&self) -> f64 {
        self.curve.yield_point().strain / self.radius()
    }

    /// GJ.
    pub(super) fn rigidity(&self) -> f64 {
        let CurvePoint { strain, stress } = self.curve.yield_point();
        stress / strain * self.round.polar_moment().value
    }

    /// The torque with the curve's last stress at every radius.
    pub(super) fn capacity(&self) -> f64 {
        let whole = Ring {
            inner: self.bore_radius(),
            outer: self.radius(),
            intercept: self.curve.last_point().stress,
            modulus: 0.0,
        };
        whole.torque_of_intercept()
    }

    pub fn can_fail(&self) -> bool {
        self.curve.fails
    }

    /// The rate of twist that brings the surface to failure; infinite if the material cannot fail.
    pub fn failure_rate(&self) -> f64 {
        if self.can_fail() {
            self.curve.last_point().strain / self.radius()
        } else {
            f64::INFINITY
        }
    }

    /// Visits the rings from the bore outward, on first loading to a rate of twist.
    pub fn visit_rings(&self, rate: f64, mut visit: impl FnMut(Ring)) {
        let surface = self.radius();
        let mut inner = self.bore_radius();
        let mut from = CurvePoint::ORIGIN;

        for to in self.curve.corners() {
            let outer = (to.strain / rate.abs()).min(surface);
            if outer > inner {
                let modulus = (to.stress - from.stress) / (to.strain - from.strain);
                visit(Ring {
                    inner,
                    outer,
                    intercept: from.stress - modulus * from.strain,
                    modulus,
                });
                inner = outer;
            }
            if inner == surface {
                return;
            }
            from = to;
        }

        // What is left is strained past the last point, where the curve is level.
        visit(Ring {
            inner,
            outer: surface,
            intercept: from.stress,
            modulus: 0.0,
        });
    }

    /// The torque on first loading, ∫τ·2πr² dr.
    pub(super) fn first_loading_torque(&self, rate: f64) -> f64 {
        let mut of_intercepts = 0.0;
        let mut rigidity = 0.0;
        self.visit_rings(rate, |ring| {
            of_intercepts += ring.torque_of_intercept();
            rigidity += ring.rigidity();
        });
        of_intercepts * rate.signum() + rigidity * rate
    }

    pub(super) fn torque(&self, memory: &Memory) -> f64 {
        memory.present_value(|rate| self.first_loading_torque(rate))
    }

    /// The slope of torque against rate of twist, going on the same way.
    pub(super) fn tangent(&self, memory: &Memory) -> f64 {
        let mut rigidity = 0.0;
        self.visit_rings(memory.present_leg(), |ring| rigidity += ring.rigidity());
        rigidity
    }

    /// Whether the present leg has gone past yield.
    pub(super) fn is_yielding(&self, memory: &Memory) -> bool {
        memory.present_leg().abs() > self.yield_rate()
    }

    /// Whether it has ever gone past yield.
    pub fn has_yielded(&self, memory: &Memory) -> bool {
        memory.peak_rate() > self.yield_rate() * (1.0 + ROUNDING)
    }

    /// The stress at a radius. One that is only rounding, beside the most there has been, is zero.
    pub fn stress(&self, memory: &Memory, radius: f64) -> f64 {
        let stress = memory.present_value(|rate| self.curve.stress(rate * radius));

        let modulus = self.rigidity() / self.round.polar_moment().value;
        let elastic_peak = modulus * radius * memory.peak_rate();
        let noise = ROUNDING * self.curve.yield_point().stress.min(elastic_peak);
        if stress.abs() < noise { 0.0 } else { stress }
    }

    /// The radii at which the stress has a corner, with the bore and the surface, in order.
    pub fn corners(&self, memory: &Memory) -> Vec<f64> {
        let bore = self.bore_radius();
        let surface = self.radius();

        let mut radii = vec![bore, surface];
        for leg in std::iter::once(memory.peak_rate()).chain(memory.reversals()) {
            for point in self.curve.corners() {
                let radius = point.strain / leg.abs();
                if radius > bore * (1.0 + CORNER_AT_BORE)
                    && radius < surface * (1.0 - CORNER_AT_SURFACE)
                {
                    radii.push(radius);
                }
            }
        }
        radii.sort_by(f64::total_cmp);
        radii
    }

    /// The radius out to which the material has never yielded.
    pub fn core_radius(&self, memory: &Memory) -> f64 {
        let radius = self.curve.yield_point().strain / memory.peak_rate();
        if radius < self.bore_radius() * (1.0 + CORE_AT_BORE) {
            self.bore_radius()
        } else {
            radius.min(self.radius())
        }
    }

    /// The work done on unit length, leaving out any loop that was gone round and closed.
    pub(super) fn work(&self, memory: &Memory) -> f64 {
        let work_along = |(start, end): (Memory, f64)| {
            integrate(|rate| self.torque(&start.moved(rate)), start.rate(), end)
        };
        memory.legs().map(work_along).sum()
    }

    /// The memory after a move to a torque.
    ///
    /// The torque never falls along a move, so doubling the elastic travel brackets the root. At or
    /// past the capacity there is none, and the twist given is very large but finite.
    pub(super) fn loaded_to(&self, memory: &Memory, torque: f64) -> Memory {
        let change = torque - self.torque(memory);
        let after = |travel: f64| memory.moved(memory.rate() + travel.copysign(change));
        let overshoot = |travel: f64| (self.torque(&after(travel)) - torque) * change.signum();

        let mut far = change.abs() / self.rigidity();
        while overshoot(far) <= 0.0 && far > 0.0 && far < MOST_TRAVEL * self.yield_rate() {
            far *= 2.0;
        }

        let at_far = overshoot(far);
        if at_far > 0.0 {
            let short = Sample::new(0.0, -change.abs());
            let travel = bracket(overshoot, short, Sample::new(far, at_far), TRAVEL_TOLERANCE);
            after(travel.low.x)
        } else {
            after(far)
        }
    }
}
