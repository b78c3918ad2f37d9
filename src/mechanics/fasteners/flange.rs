//! The bolts of a flanged coupling, in concentric circles.

use super::{Fastener, weighted_areas};
use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::{Missing, TorsionConstant, si};
use std::f64::consts::PI;
use uom::si::f64::{Area, Force, Length, Pressure, Torque};

/// Bolts that just touch are allowed, so they may overlap by this much rounding error.
const TOUCHING: f64 = 1e-12;

/// Equal bolts, evenly spaced round a circle.
#[derive(Clone, Debug)]
pub struct BoltCircle {
    pub(crate) count: u32,
    pub(crate) radius: Length,
    pub(crate) bolt: Fastener,
}

impl BoltCircle {
    /// A number of bolts on a circle. `diameter` is that of the circle.
    pub fn new(count: u32, diameter: Length, bolt: Fastener) -> Result<Self, Invalid> {
        positive(count.into(), "number of bolts")?;
        positive(diameter.value, "bolt circle's diameter")?;

        // The chord between neighbours. A lone bolt is spaced as one of a pair.
        let spacing = diameter * (PI / f64::from(count.max(2))).sin();
        if spacing * (1.0 + TOUCHING) < bolt.diameter {
            return Err(Invalid::Crowded { spacing });
        }

        Ok(Self {
            count,
            radius: diameter / 2.0,
            bolt,
        })
    }

    /// Whether the bolts of two circles can miss each other, with the best stagger between them.
    fn clears(&self, other: &Self) -> bool {
        // The angles between their bolts differ in steps of 2π over the least common multiple of
        // the counts, so at best the closest pair is half a step apart.
        let common = greatest_common_divisor(self.count, other.count);
        let stagger = PI * f64::from(common) / (f64::from(self.count) * f64::from(other.count));

        // The cosine rule, in a form that keeps its digits at small angles.
        let radial = self.radius - other.radius;
        let around = (self.radius * other.radius).sqrt() * (2.0 * (stagger / 2.0).sin());
        let distance = radial.hypot(around);
        distance * (2.0 + TOUCHING) >= self.bolt.diameter + other.bolt.diameter
    }
}

/// By Euclid's algorithm.
fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// The bolts of a flanged coupling.
#[derive(Clone, Debug)]
pub struct Flange {
    pub(crate) circles: Vec<BoltCircle>,
    /// By circle: one bolt's area, weighted by its G.
    pub(crate) weights: Vec<Area>,
    /// Σ n·A·R², with the same weights.
    pub(crate) polar_moment: TorsionConstant,
}

impl Flange {
    /// One or more concentric circles of bolts.
    pub fn new(circles: Vec<BoltCircle>) -> Result<Self, Invalid> {
        let bolts: Vec<_> = circles.iter().map(|circle| &circle.bolt).collect();
        let weights = weighted_areas(&bolts)?;
        refuse_overlap(&circles)?;

        let mut polar_moment = TorsionConstant::default();
        for (circle, &weight) in circles.iter().zip(&weights) {
            polar_moment += weight * circle.radius * circle.radius * f64::from(circle.count);
        }
        if !polar_moment.value.is_normal() {
            return Err(Invalid::OutOfRange);
        }

        Ok(Self {
            circles,
            weights,
            polar_moment,
        })
    }

    /// The force on each bolt of a circle, numbered from 0; never negative.
    pub fn bolt_force(&self, circle: usize, torque: Torque) -> Force {
        torque.abs() * self.weights[circle] * self.circles[circle].radius / self.polar_moment
    }

    /// The mean shear stress in each bolt of a circle.
    pub fn bolt_stress(&self, circle: usize, torque: Torque) -> Pressure {
        self.bolt_force(circle, torque) / self.circles[circle].bolt.sheared_area()
    }

    /// The torque at which the bolts of one circle reach their allowable stress.
    pub(crate) fn capacity_of(&self, circle: usize) -> Result<Torque, Missing> {
        let material = &self.circles[circle].bolt.material;
        let allowable = material
            .allowable_in_pure_shear()
            .ok_or(Missing::Allowable)?;
        let stress_of_unit_torque = self.bolt_stress(circle, si(1.0));
        Ok(si((allowable / stress_of_unit_torque).value))
    }

    /// The torque at which the first bolt reaches its allowable stress, or yields if that is sooner.
    pub fn capacity(&self) -> Result<Torque, Missing> {
        let mut least: Torque = si(f64::INFINITY);
        for circle in 0..self.circles.len() {
            least = least.min(self.capacity_of(circle)?);
        }
        Ok(least)
    }
}

/// Compares each circle with those outside it that are near enough for their bolts to meet.
fn refuse_overlap(circles: &[BoltCircle]) -> Result<(), Invalid> {
    let mut outward: Vec<_> = (0..circles.len()).collect();
    outward.sort_by(|&a, &b| circles[a].radius.value.total_cmp(&circles[b].radius.value));
    let diameters = circles.iter().map(|circle| circle.bolt.diameter);
    let largest_bolt = diameters.fold(Length::default(), Length::max);

    for (rank, &inner) in outward.iter().enumerate() {
        for &outer in &outward[rank + 1..] {
            if circles[outer].radius - circles[inner].radius >= largest_bolt {
                break;
            }
            if !circles[inner].clears(&circles[outer]) {
                return Err(Invalid::CirclesOverlap(inner.min(outer), inner.max(outer)));
            }
        }
    }
    Ok(())
}
