//! Torque against rate of twist for a round section that can yield.
//!
//! Plane sections stay plane, so the strain is the radius times the rate of twist. The stress is
//! then linear in each of a few rings, and the torque is integrated over them exactly.

use super::branches::Branches;
use super::memory::Memory;
use super::root::{Root, Trial, rising_root};
use crate::mechanics::Segment;
use crate::mechanics::curve::{Curve, CurvePoint};
use crate::mechanics::section::Round;
use crate::numeric::integrate;
use std::f64::consts::TAU;

/// Stands in for a G that is not given. `stand_ins` finds whatever depends on it.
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
/// A search for a rate of twist moves by at most this many times that rate in one step.
const LONGEST_STEP: f64 = 3.0;
/// A tube's slope is lost in rounding below this part of its rigidity, at the edge of a plateau.
const LEAST_TUBE_SLOPE: f64 = 1e-9;
/// The rounding in a torque, as a part of it.
const TORQUE_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A round section of a material that can yield.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    pub round: Round,
    pub curve: Curve,
    yield_rate: f64,
    rigidity: f64,
    capacity: f64,
}

/// A point on a curve of torque against rate of twist.
#[derive(Clone, Copy, Debug)]
pub(super) struct LawPoint {
    pub rate: f64,
    pub torque: f64,
    pub slope: f64,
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
        Some(Self::new(round, curve))
    }

    pub(super) fn new(round: Round, curve: Curve) -> Self {
        let CurvePoint { strain, stress } = curve.yield_point();
        let fully_plastic = Ring {
            inner: round.bore_radius().value,
            outer: round.radius().value,
            intercept: curve.last_point().stress,
            modulus: 0.0,
        };

        Self {
            yield_rate: strain / round.radius().value,
            rigidity: stress / strain * round.polar_moment().value,
            capacity: fully_plastic.torque_of_intercept(),
            round,
            curve,
        }
    }

    fn bore_radius(&self) -> f64 {
        self.round.bore_radius().value
    }

    fn radius(&self) -> f64 {
        self.round.radius().value
    }

    /// The rate of twist at first yield.
    pub(super) fn yield_rate(&self) -> f64 {
        self.yield_rate
    }

    /// GJ.
    pub(super) fn rigidity(&self) -> f64 {
        self.rigidity
    }

    /// The torque with the curve's last stress at every radius.
    pub(super) fn capacity(&self) -> f64 {
        self.capacity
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

    /// The state on first loading to a rate of twist. The torque is ∫τ·2πr² dr.
    pub(super) fn at_rate(&self, rate: f64) -> LawPoint {
        let mut of_intercepts = 0.0;
        let mut slope = 0.0;
        if rate.abs() <= self.yield_rate {
            slope = self.rigidity;
        } else {
            self.visit_rings(rate, |ring| {
                of_intercepts += ring.torque_of_intercept();
                slope += ring.rigidity();
            });
        }

        LawPoint {
            rate,
            torque: of_intercepts * rate.signum() + slope * rate,
            slope,
        }
    }

    /// The state on first loading to a torque. At or past the capacity there is none, and the rate
    /// of twist given is very large but finite. A guess at that rate may save work.
    #[inline]
    pub(super) fn at_torque(&self, torque: f64, guess: f64) -> LawPoint {
        let rate = torque / self.rigidity;
        if rate.abs() <= self.yield_rate {
            return LawPoint {
                rate,
                torque,
                slope: self.rigidity,
            };
        }

        let point = if self.has_closed_inverse() {
            self.yielded_solid_at(torque.abs())
        } else {
            self.search_for(torque.abs(), guess.abs().max(rate.abs()))
        };
        LawPoint {
            rate: point.rate.copysign(torque),
            torque,
            slope: point.slope,
        }
    }

    /// Whether a formula gives the rate of twist under a torque.
    pub(super) fn has_closed_inverse(&self) -> bool {
        self.curve.points.len() == 1 && self.round.bore.value == 0.0
    }

    /// A solid, perfectly plastic bar has T = T_P·(1 − k³/4), where k is its core's part of the
    /// radius. Only the core is stiff.
    fn yielded_solid_at(&self, torque: f64) -> LawPoint {
        let cubed = 4.0 * (self.capacity - torque) / self.capacity;
        let core = cubed.cbrt().max(1.0 / MOST_TRAVEL);
        LawPoint {
            rate: self.yield_rate / core,
            torque,
            slope: self.rigidity * core.powi(4),
        }
    }

    /// The state under a positive torque that is past yield, for any section and curve.
    fn search_for(&self, torque: f64, guess: f64) -> LawPoint {
        let mut latest_slope = self.rigidity;
        let trial_at = |rate: f64| {
            let point = self.at_rate(rate);
            latest_slope = point.slope;

            // Where the law is nearly level, a steeper line keeps the next trial near.
            let excess = point.torque - torque;
            Trial {
                x: rate,
                value: excess,
                slope: point.slope.max(excess.abs() / (LONGEST_STEP * rate)),
                tolerance: TORQUE_ROUNDING * (torque + point.slope * rate),
                jump: None,
            }
        };
        let rates = self.yield_rate..=MOST_TRAVEL * self.yield_rate;
        let (Root::At(found) | Root::Beyond(found) | Root::Between { low: found, .. }) =
            rising_root(trial_at, guess, rates, 0.0);

        if latest_slope > 0.0 {
            let is_tube = self.round.bore.value > 0.0;
            let least_slope = if is_tube {
                LEAST_TUBE_SLOPE * self.rigidity
            } else {
                0.0
            };
            return LawPoint {
                rate: found.x,
                torque,
                slope: latest_slope.max(least_slope),
            };
        }

        // The whole wall of a tube is on a level part of the curve, so many rates give this torque.
        // The least is taken. No slope describes the jump from it, and the elastic one is safe.
        let level_from = self.curve.start_of_level(found.x * self.bore_radius());
        LawPoint {
            rate: found.x.min(level_from / self.bore_radius()),
            torque,
            slope: self.rigidity,
        }
    }

    pub(super) fn torque(&self, memory: &Memory) -> f64 {
        memory.present_value(|rate| self.at_rate(rate).torque)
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
    pub(super) fn loaded_to(&self, memory: &Memory, torque: f64) -> Memory {
        let branches = Branches::of(self, memory);
        memory.moved(branches.at_torque(self, torque, memory.rate()).rate)
    }
}
