//! The design checks: each `require`, and each stress against its material's limits.

use super::{MaterialValue, Scope, TrainValue, Value, elastic, plastic};
use crate::catalog::Key;
use crate::check::{Analysis, Body, Member, NodeId, Program, Subject, Train};
use crate::mechanics::{Missing, SegmentId};
use crate::source::Span;
use crate::syntax::Comparison;
use std::sync::Arc;
use uom::si::f64::Pressure;

/// Two values closer than this fraction are equal, so that rounding never decides a verdict.
pub(super) const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    pub node: NodeId,
    /// The part whose stress it is, and the material's property that limits it. Absent for a `require`.
    pub stress: Option<(Member, Key)>,
    pub value: f64,
    pub limit: f64,
    pub comparison: Comparison,
}

/// Whether it is a segment that carries more than torque.
fn is_combined(body: &Body, member: Member) -> bool {
    let (Body::Train(train), Member::Segment(index)) = (body, member) else {
        return false;
    };
    [Key::Bending, Key::Axial]
        .into_iter()
        .any(|key| train.segments[index].properties.get(key).is_some())
}

impl Check {
    pub fn is_upper_limit(&self) -> bool {
        matches!(self.comparison, Comparison::Less | Comparison::AtMost)
    }

    /// How far the check is from failing: at most zero if it passes, and close to a logarithm of
    /// the utilisation when it fails, so that a search sees a slope at any scale.
    pub fn excess(&self) -> f64 {
        let over = if self.is_upper_limit() {
            self.value - self.limit
        } else {
            self.limit - self.value
        };
        if self.limit == 0.0 {
            let touches =
                over == 0.0 && matches!(self.comparison, Comparison::Less | Comparison::Greater);
            return if touches {
                f64::MIN_POSITIVE
            } else {
                over.abs().ln_1p().copysign(over)
            };
        }
        let ratio = self.value / self.limit;
        let size = if over > 0.0 && ratio > 0.0 {
            ratio.ln().abs()
        } else {
            (over / self.limit).abs().ln_1p()
        };
        let allowance = if matches!(self.comparison, Comparison::Less | Comparison::Greater) {
            -ROUNDING
        } else {
            ROUNDING
        };
        size.min(1e3).copysign(over) - allowance
    }

    pub fn passes(&self) -> bool {
        self.excess() <= 0.0
    }

    /// The fraction of the limit that is used, where that has a meaning.
    pub fn utilisation(&self) -> Option<f64> {
        let limits_size = self.is_upper_limit() == (self.limit > 0.0);
        let ratio = if limits_size {
            self.value / self.limit
        } else {
            self.limit / self.value
        };
        (self.limit != 0.0 && ratio.is_finite() && (limits_size || ratio > 0.0))
            .then_some(ratio + 0.0)
    }

    pub fn label(&self, program: &Program) -> String {
        let node = program.node(self.node);
        let Some((member, limit)) = self.stress else {
            return if let Body::Requirement(requirement) = &node.body {
                requirement.label.clone()
            } else {
                String::new()
            };
        };
        let quantity = match limit {
            Key::ShearYield => "yield",
            Key::AllowableNormal => "principal stress",
            _ if is_combined(&node.body, member) => "max shear stress",
            _ => "stress",
        };
        let preposition = if matches!(member, Member::Station(_)) {
            "at"
        } else {
            "in"
        };
        format!(
            "{quantity} {preposition} {}",
            program
                .describe(Subject {
                    node: self.node,
                    member
                })
                .text
                .to_string()
        )
    }

    pub fn span(&self, program: &Program) -> Span {
        let node = program.node(self.node);
        self.stress.map_or(node.name.span, |(member, _)| {
            program
                .describe(Subject {
                    node: self.node,
                    member,
                })
                .span
        })
    }
}

impl Scope<'_> {
    /// Adds a node's checks. They are the same ones, in the same order, whenever it can be evaluated.
    pub(super) fn checks_of(&mut self, node: NodeId, checks: &mut Vec<Check>) {
        match (&self.program.node(node).body, &self.values[node.0]) {
            (Body::Requirement(requirement), &Value::Sides([value, limit])) => {
                checks.push(Check {
                    node,
                    stress: None,
                    value,
                    limit,
                    comparison: requirement.comparison,
                });
            }
            (Body::Train(written), Value::Train(train)) => {
                self.train_checks(node, written, &train.clone(), checks)
            }
            (_, Value::Coupling(coupling)) => {
                let coupling = coupling.clone();
                let (Some(flange), Some(torque)) = (&coupling.flange, coupling.torque) else {
                    return;
                };
                self.each_limit(
                    node,
                    &coupling.materials,
                    Member::Fasteners,
                    |circle| Some(torque.map(|torque| flange.bolt_stress(circle, torque))),
                    checks,
                );
            }
            (_, Value::Joint(value)) => {
                let (value, peaks) = (value.clone(), value.joint.peak_stresses());
                self.each_limit(
                    node,
                    &value.materials,
                    Member::Fasteners,
                    |line| Some(Ok(peaks[line])),
                    checks,
                );
            }
            (_, Value::Loaded(loaded)) if loaded.is_loaded => {
                let loaded = loaded.clone();
                self.each_limit(
                    node,
                    &loaded.springs.materials,
                    Member::Spring,
                    |spring| loaded.results[spring].stress.ok().map(Ok),
                    checks,
                );
            }
            _ => {}
        }
    }

    fn train_checks(
        &mut self,
        node: NodeId,
        written: &Train,
        train: &TrainValue,
        checks: &mut Vec<Check>,
    ) {
        let in_shear = match self.program.analysis {
            Analysis::Elastic => elastic::SHEAR_LIMITS,
            Analysis::Plastic => plastic::SHEAR_LIMITS,
        };

        for (index, value) in train.segments.iter().enumerate() {
            let segment = train.solution.segment(SegmentId(index));
            if value.section.has_wall_materials() {
                for (wall, material) in (0..value.section.wall_materials.len())
                    .filter_map(|wall| Some((wall, value.wall_material(wall)?)))
                {
                    self.limit(
                        node,
                        Member::Wall(index, wall),
                        material,
                        &[in_shear, &[Key::AllowableNormal]].concat(),
                        || segment.wall_stress(wall),
                        checks,
                    );
                }
                continue;
            }
            let Some(material) = &value.material else {
                continue;
            };
            let member = Member::Segment(index);
            self.limit(
                node,
                member,
                material,
                in_shear,
                || segment.max_shear(),
                checks,
            );
            self.limit(
                node,
                member,
                material,
                &[Key::AllowableNormal],
                || segment.principal(),
                checks,
            );
        }
        for &crate::check::StationPart { station, .. } in
            written.parts.of(crate::catalog::StationRole::Raiser)
        {
            let Some(raised) = train.solution.raised(crate::mechanics::StationId(station)) else {
                continue;
            };
            let Some(material) = &train.segments[raised.segment.0].material else {
                continue;
            };
            self.limit(
                node,
                Member::Station(station),
                material,
                in_shear,
                || raised.stress(),
                checks,
            );
        }
    }

    /// The checks of bolts or springs. They are always taken as elastic, so yield limits them in either analysis.
    fn each_limit(
        &mut self,
        node: NodeId,
        materials: &[Option<Arc<MaterialValue>>],
        member: fn(usize) -> Member,
        stress: impl Fn(usize) -> Option<Result<Pressure, Missing>>,
        checks: &mut Vec<Check>,
    ) {
        for (index, material) in materials.iter().enumerate() {
            if let (Some(material), Some(stress)) = (material, stress(index)) {
                self.limit(
                    node,
                    member(index),
                    material,
                    &[Key::Allowable, Key::ShearYield],
                    || stress,
                    checks,
                );
            }
        }
    }

    /// Holds a stress against each of some limits that its material has.
    pub(super) fn limit(
        &mut self,
        node: NodeId,
        member: Member,
        material: &MaterialValue,
        limits: &[Key],
        stress: impl Fn() -> Result<Pressure, Missing>,
        checks: &mut Vec<Check>,
    ) {
        for (key, limit) in limits
            .iter()
            .filter_map(|&key| Some((key, material.property(key)?)))
        {
            let is_known =
                !matches!(&self.values[node.0], Value::Train(train) if train.is_motion_only);
            let check = Check {
                node,
                stress: Some((member, key)),
                value: 0.0,
                limit,
                comparison: Comparison::AtMost,
            };
            let error = match if is_known {
                stress()
            } else {
                Err(Missing::ShearModulus(SegmentId(0)))
            } {
                Ok(stress) if stress.value.is_finite() => {
                    checks.push(Check {
                        value: stress.value,
                        ..check
                    });
                    continue;
                }
                Ok(_) => super::arithmetic::overflow(check.span(self.program)),
                Err(missing) => self.explain_missing(
                    missing,
                    None,
                    &format!("the {}, which is checked,", check.label(self.program)),
                    Some(check.span(self.program)),
                ),
            };
            self.fail::<()>(error);
            return;
        }
    }
}
