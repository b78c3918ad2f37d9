//! Shear stress against strain, integrated exactly over a round section, and what it remembers.
//!
//! Plane sections stay plane, so the strain is the radius times the rate of twist. On reversal the
//! material follows Masing's rule, its first curve doubled in size, which is kinematic hardening.
//! Every radius reverses at the same moment, so the same rule holds for the torque.

use crate::mechanics::section::Round;
use crate::numeric::{bracket, integrate};
use smallvec::SmallVec;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Straight lines from the origin through points of strain and stress, and level after the last.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub points: Arc<[(f64, f64)]>,
    /// The last point is failure.
    pub fails: bool,
}

impl Curve {
    pub fn last(&self) -> (f64, f64) {
        self.points[self.points.len() - 1]
    }

    pub fn stress(&self, strain: f64) -> f64 {
        let next = self.points.partition_point(|point| point.0 < strain.abs());
        let (from, to) = (
            next.checked_sub(1)
                .map_or((0.0, 0.0), |before| self.points[before]),
            self.points.get(next),
        );
        to.map_or(from.1, |to| {
            from.1 + (to.1 - from.1) * (strain.abs() - from.0) / (to.0 - from.0)
        })
        .copysign(strain)
    }
}

/// The rates of twist at which a section has turned back and not yet come round again, then its present one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub turns: SmallVec<[f64; 4]>,
}

impl Memory {
    pub fn rate(&self) -> f64 {
        self.turns.last().copied().unwrap_or_default()
    }

    /// After a move, one way only, to another rate of twist.
    pub fn moved(&self, rate: f64) -> Self {
        let mut turns = SmallVec::from_slice(&self.turns);
        match turns[..] {
            [.., last] if last == rate => return Self { turns },
            [.., before, last] if (last - before) * (rate - last) > 0.0 => _ = turns.pop(),
            _ => {}
        }
        turns.push(rate);
        loop {
            match turns[..] {
                [.., a, b, c] if (c - b).abs() >= (b - a).abs() => {
                    turns.truncate(turns.len() - 3);
                    turns.push(c);
                }
                [first, second] if second.abs() >= first.abs() => {
                    turns.clear();
                    turns.push(second);
                }
                _ => return Self { turns },
            }
        }
    }

    /// How far along the first curve the present leg has got.
    fn leg(&self) -> f64 {
        if let [.., before, last] = self.turns[..] {
            0.5 * (last - before)
        } else {
            self.rate()
        }
    }

    /// The present value of something that follows `first` on first loading.
    fn follow(&self, first: impl Fn(f64) -> f64) -> f64 {
        let reversals: f64 = self
            .turns
            .windows(2)
            .map(|leg| 2.0 * first(0.5 * (leg[1] - leg[0])))
            .sum();
        self.turns
            .first()
            .map_or(0.0, |&peak| first(peak) + reversals)
    }

    /// Takes a rate that is only the solver's noise, beside what it was under load, as zero.
    pub fn settle_noise(&mut self, loaded: &Self) {
        if let Some(last) = self
            .turns
            .last_mut()
            .filter(|last| last.abs() < 1e-10 * loaded.rate().abs())
        {
            *last = 0.0;
        }
    }
}

/// A round section of a material that can yield.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    pub round: Round,
    pub curve: Curve,
}

impl Law {
    fn radii(&self) -> [f64; 2] {
        [self.round.bore_radius().value, self.round.radius().value]
    }

    /// The rate of twist at first yield.
    pub fn yield_rate(&self) -> f64 {
        self.curve.points[0].0 / self.radii()[1]
    }

    /// GJ.
    pub fn rigidity(&self) -> f64 {
        self.curve.points[0].1 / self.curve.points[0].0 * self.round.polar_moment().value
    }

    /// The torque with the curve's last stress at every radius.
    pub fn capacity(&self) -> f64 {
        let [a, c] = self.radii();
        TAU / 3.0 * self.curve.last().1 * (c - a) * (c * c + c * a + a * a)
    }

    pub fn can_fail(&self) -> bool {
        self.curve.fails
    }

    /// The rate of twist that brings the surface to the curve's last point.
    pub fn failure_rate(&self) -> f64 {
        if self.curve.fails {
            self.curve.last().0 / self.radii()[1]
        } else {
            f64::INFINITY
        }
    }

    /// Visits each ring in which the stress is linear: its radii, its stress at no strain, and its slope by strain.
    pub fn each_ring(&self, rate: f64, mut visit: impl FnMut([f64; 2], f64, f64)) {
        let [mut inner, surface] = self.radii();
        let mut from = (0.0, 0.0);
        for &to in self.curve.points.iter() {
            let (outer, slope) = (
                (to.0 / rate.abs()).min(surface),
                (to.1 - from.1) / (to.0 - from.0),
            );
            if outer > inner {
                visit([inner, outer], from.1 - slope * from.0, slope);
                inner = outer;
            }
            if inner == surface {
                return;
            }
            from = to;
        }
        visit([inner, surface], from.1, 0.0);
    }

    /// The torque on first loading, ∫τ·2πr² dr, and its slope.
    pub fn first_loading(&self, rate: f64) -> (f64, f64) {
        let (mut from_intercepts, mut slope) = (0.0, 0.0);
        self.each_ring(rate, |[a, c], intercept, modulus| {
            from_intercepts += TAU / 3.0 * intercept * (c - a) * (c * c + c * a + a * a);
            slope += TAU / 4.0 * modulus * (c - a) * (c + a) * (c * c + a * a);
        });
        (from_intercepts * rate.signum() + slope * rate, slope)
    }

    pub fn torque(&self, memory: &Memory) -> f64 {
        memory.follow(|rate| self.first_loading(rate).0)
    }

    /// The slope of torque against rate of twist, going on the same way.
    pub fn tangent(&self, memory: &Memory) -> f64 {
        self.first_loading(memory.leg()).1
    }

    /// How much further the present leg can go and stay elastic; negative if it is yielding.
    pub fn elastic_reach(&self, memory: &Memory) -> f64 {
        self.yield_rate() - memory.leg().abs()
    }

    pub fn has_yielded(&self, memory: &Memory) -> bool {
        memory
            .turns
            .first()
            .is_some_and(|peak| peak.abs() > self.yield_rate() * (1.0 + 1e-11))
    }

    pub fn stress(&self, memory: &Memory, radius: f64) -> f64 {
        let stress = memory.follow(|rate| self.curve.stress(rate * radius));
        if stress.abs()
            < 1e-11
                * self.curve.points[0].1.min(
                    self.rigidity() / self.round.polar_moment().value
                        * radius
                        * memory.turns.first().map_or(0.0, |peak| peak.abs()),
                )
        {
            0.0
        } else {
            stress
        }
    }

    /// The radii at which the stress has a corner, with the bore and the surface, in order.
    pub fn corners(&self, memory: &Memory) -> Vec<f64> {
        let [bore, surface] = self.radii();
        let legs = memory
            .turns
            .first()
            .copied()
            .into_iter()
            .chain(memory.turns.windows(2).map(|leg| 0.5 * (leg[1] - leg[0])));
        let inside = legs
            .flat_map(|leg| {
                self.curve
                    .points
                    .iter()
                    .map(move |point| point.0 / leg.abs())
            })
            .filter(|radius| *radius > bore * (1.0 + 1e-6) && *radius < surface * (1.0 - 1e-9));
        let mut radii: Vec<_> = inside.chain([bore, surface]).collect();
        radii.sort_by(f64::total_cmp);
        radii
    }

    /// The radius out to which the material has never yielded.
    pub fn core_radius(&self, memory: &Memory) -> f64 {
        let [bore, surface] = self.radii();
        let radius = self.curve.points[0].0 / memory.turns.first().map_or(0.0, |peak| peak.abs());
        if radius < bore * (1.0 + 1e-7) {
            bore
        } else {
            radius.min(surface)
        }
    }

    /// The work done on unit length, leaving out any loop that was gone round and closed.
    pub fn work(&self, memory: &Memory) -> f64 {
        let along = |leg: usize| {
            let before = Memory {
                turns: memory.turns[..leg].into(),
            };
            integrate(
                |rate| self.torque(&before.moved(rate)),
                before.rate(),
                memory.turns[leg],
            )
        };
        (0..memory.turns.len()).map(along).sum()
    }

    /// After a move to a torque. At or past the capacity, the twist is very large and not infinite.
    pub fn loaded_to(&self, memory: &Memory, torque: f64) -> Memory {
        let (start, missing) = (memory.rate(), torque - self.torque(memory));
        let mut over = |travel: f64| {
            (self.torque(&memory.moved(start + travel.copysign(missing))) - torque)
                * missing.signum()
        };
        let mut far = missing.abs() / self.rigidity();
        while over(far) <= 0.0 && far > 0.0 && far < 1e6 * self.yield_rate() {
            far *= 2.0;
        }
        let beyond = (far, over(far));
        let travel = if beyond.1 > 0.0 {
            bracket(&mut over, (0.0, -missing.abs()), beyond, 1e-14)[0].0
        } else {
            far
        };
        memory.moved(start + travel.copysign(missing))
    }
}
