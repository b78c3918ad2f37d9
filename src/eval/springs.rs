//! Builds springs and their groups, and puts their force on them.

use super::arithmetic::overflow;
use super::properties::PropertyValues;
use super::{LoadedSprings, Scope, SpringsValue, Value};
use crate::catalog::Key;
use crate::check::{self, InTrain, NodeId, SpringKind};
use crate::mechanics::{Coil, Correction, Invalid, Missing, Spring, SpringResults};
use crate::units::Kind;
use std::sync::Arc;
use uom::si::f64::Force;

/// In the order in which the catalog lists the words of `correction`.
const CORRECTIONS: [Correction; 3] = [Correction::Wahl, Correction::Direct, Correction::None];

/// In newtons. The stress and energy that follow from a greater force could overflow.
const GREATEST_FORCE: f64 = 1e100;

impl Scope<'_> {
    /// Builds a tree of springs from a list in which each group comes before its members.
    pub(super) fn springs(&mut self, written: &[check::Spring]) -> Option<Value> {
        let mut stack: Vec<Option<Spring>> = Vec::new();
        let mut materials = vec![None; written.len()];

        // Backwards, so that a group finds its members on the stack.
        for (index, entry) in written.iter().enumerate().rev() {
            let spring = match &entry.kind {
                SpringKind::Single(properties) => match self.read(properties) {
                    Some(given) => {
                        materials[index] = given.material_value();
                        self.single_spring(&given, properties)
                    }
                    None => None,
                },
                SpringKind::Series(count) => pop_group(&mut stack, *count, Spring::series),
                SpringKind::Parallel(count) => pop_group(&mut stack, *count, Spring::parallel),
            };
            stack.push(spring);
        }

        let spring = stack.pop().flatten()?;
        Some(Value::Springs(Arc::new(SpringsValue { spring, materials })))
    }

    fn single_spring(
        &mut self,
        given: &PropertyValues,
        properties: &check::Properties,
    ) -> Option<Spring> {
        let spring = match given.quantity(Key::Stiffness) {
            Some(stiffness) => Spring::rated(stiffness),
            None => Coil::new(
                given.quantity(Key::Wire)?,
                given.diameter(Key::MeanDiameter, Key::MeanRadius)?,
                given.pure_number(Key::Coils)?,
                given.material().unwrap_or_default(),
                CORRECTIONS[given.word_index(Key::Correction).unwrap_or(0)],
            )
            .map(Spring::from),
        };

        let gap = given.quantity(Key::Gap).unwrap_or_default();
        let spring = spring.and_then(|spring| spring.with_gap(gap));
        self.part_or_report(spring, |_| properties.span_of(&[Key::Wire]))
    }

    /// Shares out the force on a tree of springs, which is given or comes from a support's arm.
    pub(super) fn spring_load(&mut self, node: NodeId, load: &check::SpringLoad) -> Option<Value> {
        let force = match load.support {
            Some(support) => self.force_from_arm(support)?,
            None => Ok(self.quantity_sum(&load.forces, Kind::Force)?),
        };
        let Value::Springs(springs) = self.values[load.springs.0].clone() else {
            return None;
        };

        let name = &self.program.node(node).name;
        let results = match force.and_then(|force| springs.spring.under(force)) {
            Ok(results) => results,
            Err(missing) => {
                let subject = format!("the sharing of force in `{}`", name.text);
                return self.fail(self.explain_missing(missing, None, &subject, Some(name.span)));
            }
        };
        let is_too_great = |spring: &SpringResults| spring.force.value.abs() > GREATEST_FORCE;
        if results.iter().any(is_too_great) {
            return self.fail(overflow(name.span));
        }

        Some(Value::Loaded(Arc::new(LoadedSprings {
            springs,
            results,
            is_loaded: load.support.is_some() || !load.forces.is_empty(),
        })))
    }

    /// The force that a support's arm puts on its springs, or nothing if its train is broken.
    fn force_from_arm(&self, support: InTrain) -> Option<Result<Force, Missing>> {
        let solution = &self.values[support.train.0].as_train()?.solution;
        let arm = solution.model().support(support.index).lever.as_ref()?.arm;
        let on_shaft = solution.support_torque(support.index);
        Some(on_shaft.map(|torque| -torque / arm))
    }
}

/// Takes a group's members off the stack and joins them. Gives nothing if one of them is broken.
fn pop_group(
    stack: &mut Vec<Option<Spring>>,
    count: usize,
    join: impl FnOnce(Vec<Spring>) -> Result<Spring, Invalid>,
) -> Option<Spring> {
    let members = stack.split_off(stack.len() - count);
    let in_written_order: Option<Vec<_>> = members.into_iter().rev().collect();
    join(in_written_order?).ok()
}
