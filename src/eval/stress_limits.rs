//! Gathers a node's checks: a `require`, or each stress of a part against its material's limits.

use super::arithmetic::overflow;
use super::{
    Check, CouplingValue, JointValue, LoadedSprings, MaterialValue, Scope, TrainValue, Value,
    elastic, plastic,
};
use crate::catalog::{Key, StationRole};
use crate::check::{Analysis, Body, Member, NodeId, Subject};
use crate::mechanics::{Missing, SegmentId, StationId};
use crate::syntax::Comparison;
use std::sync::Arc;
use uom::si::f64::Pressure;

/// Fasteners and springs are always taken as elastic, so yield limits them in either analysis.
const ELASTIC_PART_LIMITS: &[Key] = elastic::SHEAR_LIMITS;

const NORMAL_LIMITS: &[Key] = &[Key::AllowableNormal];

/// A part whose stress is to be checked.
#[derive(Clone, Copy)]
struct Stressed<'a> {
    subject: Subject,
    material: &'a MaterialValue,
}

impl<'a> Stressed<'a> {
    fn new(node: NodeId, member: Member, material: &'a MaterialValue) -> Self {
        Self {
            subject: Subject { node, member },
            material,
        }
    }
}

impl Scope<'_> {
    /// Adds a node's checks. They are the same ones, in the same order, whenever it has a value.
    pub(super) fn checks_of(&mut self, node: NodeId, checks: &mut Vec<Check>) {
        match &self.values[node.0] {
            &Value::Sides([value, limit]) => {
                // An equation has sides too, and is not a check.
                if let Body::Requirement(requirement) = &self.program.node(node).body {
                    checks.push(Check {
                        node,
                        stress: None,
                        value,
                        limit,
                        comparison: requirement.comparison,
                    });
                }
            }
            Value::Train(train) => self.check_train(node, &Arc::clone(train), checks),
            Value::Coupling(coupling) => self.check_bolts(node, &Arc::clone(coupling), checks),
            Value::Joint(joint) => self.check_fasteners(node, &Arc::clone(joint), checks),
            Value::Loaded(loaded) => self.check_springs(node, &Arc::clone(loaded), checks),
            Value::Broken
            | Value::Number(_)
            | Value::List(_)
            | Value::Section(_)
            | Value::Material(_)
            | Value::Springs(_) => {}
        }
    }

    /// The properties of a material that limit the shear stress in a shaft.
    fn shear_limits(&self) -> &'static [Key] {
        match self.program.analysis {
            Analysis::Elastic => elastic::SHEAR_LIMITS,
            Analysis::Plastic => plastic::SHEAR_LIMITS,
        }
    }

    fn check_train(&mut self, node: NodeId, train: &TrainValue, checks: &mut Vec<Check>) {
        let Body::Train(written) = &self.program.node(node).body else {
            return;
        };
        let shear_limits = self.shear_limits();

        for (index, value) in train.segments.iter().enumerate() {
            if value.section.has_wall_materials() {
                self.check_walls(node, train, index, checks);
            } else if let Some(material) = &value.material {
                let segment = train.solution.segment(SegmentId(index));
                let part = Stressed::new(node, Member::Segment(index), material);
                self.check_stress(part, shear_limits, || segment.max_shear(), checks);
                self.check_stress(part, NORMAL_LIMITS, || segment.principal(), checks);
            }
        }

        for raiser in written.parts.of(StationRole::Raiser) {
            if let Some(raised) = train.solution.raised(StationId(raiser.station))
                && let Some(material) = &train.segments[raised.segment.0].material
            {
                let part = Stressed::new(node, Member::Station(raiser.station), material);
                self.check_stress(part, shear_limits, || raised.stress(), checks);
            }
        }
    }

    /// Checks each wall of a segment against its own material.
    fn check_walls(
        &mut self,
        node: NodeId,
        train: &TrainValue,
        index: usize,
        checks: &mut Vec<Check>,
    ) {
        let value = &train.segments[index];
        let segment = train.solution.segment(SegmentId(index));
        // A wall is in pure shear, so its principal stress equals its shear stress.
        let limits = [self.shear_limits(), NORMAL_LIMITS].concat();

        for wall in 0..value.section.wall_materials.len() {
            if let Some(material) = value.wall_material(wall) {
                let part = Stressed::new(node, Member::Wall(index, wall), material);
                self.check_stress(part, &limits, || segment.wall_stress(wall), checks);
            }
        }
    }

    fn check_bolts(&mut self, node: NodeId, coupling: &CouplingValue, checks: &mut Vec<Check>) {
        let (Some(flange), Some(torque)) = (&coupling.flange, coupling.torque) else {
            return;
        };
        for (circle, material) in coupling.materials.iter().enumerate() {
            if let Some(material) = material {
                let part = Stressed::new(node, Member::Fasteners(circle), material);
                let stress = torque.map(|torque| flange.bolt_stress(circle, torque));
                self.check_stress(part, ELASTIC_PART_LIMITS, || stress, checks);
            }
        }
    }

    fn check_fasteners(&mut self, node: NodeId, value: &JointValue, checks: &mut Vec<Check>) {
        let peaks = value.joint.peak_stresses();
        for (group, material) in value.materials.iter().enumerate() {
            if let Some(material) = material {
                let part = Stressed::new(node, Member::Fasteners(group), material);
                self.check_stress(part, ELASTIC_PART_LIMITS, || Ok(peaks[group]), checks);
            }
        }
    }

    fn check_springs(&mut self, node: NodeId, loaded: &LoadedSprings, checks: &mut Vec<Check>) {
        if !loaded.is_loaded {
            return;
        }
        for (index, material) in loaded.springs.materials.iter().enumerate() {
            // A spring that is given by its stiffness alone has no stress.
            if let Some(material) = material
                && let Ok(stress) = loaded.results[index].stress
            {
                let part = Stressed::new(node, Member::Spring(index), material);
                self.check_stress(part, ELASTIC_PART_LIMITS, || Ok(stress), checks);
            }
        }
    }

    /// Holds a stress against each of `limits` that the part's material has. The stress is worked
    /// out only if there is one, and it is then an error if it cannot be.
    fn check_stress(
        &mut self,
        part: Stressed,
        limits: &[Key],
        find_stress: impl Fn() -> Result<Pressure, Missing>,
        checks: &mut Vec<Check>,
    ) {
        let Subject { node, member } = part.subject;
        let train = self.values[node.0].as_train();
        let is_motion_only = train.is_some_and(|train| train.is_motion_only);

        for &key in limits {
            let Some(limit) = part.material.property(key) else {
                continue;
            };
            let stress = if is_motion_only {
                Err(Missing::ShearModulus(SegmentId(0)))
            } else {
                find_stress()
            };

            let check = Check {
                node,
                stress: Some((member, key)),
                value: stress.unwrap_or_default().value,
                limit,
                comparison: Comparison::AtMost,
            };
            if let Err(missing) = stress {
                let subject = format!("the {}, which is checked,", check.label(self.program));
                let span = check.span(self.program);
                self.report(self.explain_missing(missing, None, &subject, Some(span)));
                return;
            }
            if !check.value.is_finite() {
                self.report(overflow(check.span(self.program)));
                return;
            }
            checks.push(check);
        }
    }
}
