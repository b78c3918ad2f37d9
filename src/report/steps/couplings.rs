//! The working of a flanged coupling: the force and stress in its bolts, and its capacity.

use super::shanks::Shank;
use super::{ENOUGH_TERMS, Sheet};
use crate::check;
use crate::eval::CouplingValue;
use crate::mechanics::Flange;
use crate::report::formula::{Call, Formula};
use crate::units::Kind;
use uom::si::f64::Torque;

/// The symbols of one circle of bolts.
struct Circle {
    /// Its number in the flange.
    index: usize,
    /// What follows each of its symbols, such as `_outer`.
    suffix: String,
    count: Formula,
    radius: Formula,
    shank: Shank,
}

impl Sheet<'_> {
    /// A coupling with no bolts has no working.
    pub(super) fn coupling(
        &mut self,
        name: &str,
        written: &check::Coupling,
        value: &CouplingValue,
    ) {
        let Some(flange) = &value.flange else {
            return;
        };
        self.document.heading(format!("Working: coupling {name}"));
        self.caption("");

        let mut circles = Vec::new();
        for (index, block) in written.circles.iter().enumerate() {
            circles.push(self.bolt_circle(flange, index, &block.name.text));
        }

        let terms = circles
            .iter()
            .take(ENOUGH_TERMS)
            .map(|circle| &circle.count * circle.shank.weighted_area() * circle.radius.pow(2));
        let j = self.named("J", Kind::TorsionConstant, flange.polar_moment.value);
        let j = self.derive(j, Formula::sum(terms));

        let mut capacities = Vec::new();
        for circle in &circles {
            if let Some(Ok(torque)) = value.torque {
                self.bolt_stress(flange, circle, &j, torque);
            }
            if let Some(capacity) = self.circle_capacity(flange, circle, &j) {
                capacities.push(capacity);
            }
        }

        if let Ok(capacity) = flange.capacity() {
            let least = Formula::call(Call::Min, capacities);
            self.derive(self.torque("capacity", capacity), least);
        }
    }

    /// Writes the area of a circle's bolts, and returns its symbols.
    fn bolt_circle(&mut self, flange: &Flange, index: usize, name: &str) -> Circle {
        let circle = &flange.circles[index];
        let suffix = format!("_{name}");
        Circle {
            index,
            count: self.number(format!("n{suffix}"), circle.count.into()),
            radius: self.length(format!("R{suffix}"), circle.radius),
            shank: self.shank(&suffix, &circle.bolt, flange.weights[index]),
            suffix,
        }
    }

    /// F = T·A·R/J, and τ = F/A.
    fn bolt_stress(&mut self, flange: &Flange, circle: &Circle, j: &Formula, torque: Torque) {
        let Circle {
            index,
            suffix,
            radius,
            shank,
            ..
        } = circle;
        let force = self.force(format!("F{suffix}"), flange.bolt_force(*index, torque));
        let stress = self.stress(format!("τ{suffix}"), flange.bolt_stress(*index, torque));
        let torque = self.torque("T", torque);

        let share = torque.size() * shank.weighted_area() * radius / j;
        let force = self.derive_with(force, share, "on each bolt");
        self.derive(stress, force / &shank.area);
    }

    /// T = τ·J/R at the allowable stress, if the bolts have one.
    fn circle_capacity(
        &mut self,
        flange: &Flange,
        circle: &Circle,
        j: &Formula,
    ) -> Option<Formula> {
        let Circle {
            index,
            suffix,
            radius,
            shank,
            ..
        } = circle;
        let capacity = self.torque(format!("T{suffix}"), flange.capacity_of(*index).ok()?);
        let material = &flange.circles[*index].bolt.material;
        let allowable = material.allowable_in_pure_shear()?;
        let allowable = self.stress("τ_allow", allowable);

        let formula = if shank.modulus_ratio.is_some() {
            allowable * j * &shank.area / (shank.weighted_area() * radius)
        } else {
            allowable * j / radius
        };
        Some(self.derive(capacity, formula))
    }
}
