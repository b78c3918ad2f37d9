//! Builds a bolted or riveted joint, and puts its loads on it.

use super::properties::{Listed, PropertyValues};
use super::{JointValue, MaterialValue, Scope, Value};
use crate::catalog::Key;
use crate::check::{self, Properties};
use crate::mechanics::{Fastener, Invalid, Joint};
use crate::source::Span;
use crate::units::Kind;
use std::iter;
use std::sync::Arc;
use uom::si::f64::Length;

/// One `fasteners` line: bolts or rivets of one size.
struct Group {
    fastener: Fastener,
    positions: Vec<[Length; 2]>,
    material: Option<Arc<MaterialValue>>,
}

impl Scope<'_> {
    pub(super) fn joint(&mut self, written: &check::Joint) -> Option<Value> {
        // Everything is evaluated before giving up, so that each line can report its own fault.
        let groups = self.build_all(&written.groups, Self::fastener_group);
        let forces = self.build_all(&written.forces, |scope, load| {
            let force = scope.quantity_pair(&load.force, Kind::Force)?;
            let place = scope.quantity_pair(&load.place, Kind::Length)?;
            Some((force, place))
        });
        let torque = self.quantity_sum(&written.torques, Kind::Torque);
        if written.is_broken {
            return None;
        }

        let mut pattern = Vec::new();
        let mut materials = Vec::new();
        let mut group_of_fastener = Vec::new();
        for (index, group) in groups?.into_iter().enumerate() {
            group_of_fastener.extend(iter::repeat_n(index, group.positions.len()));
            pattern.push((group.fastener, group.positions));
            materials.push(group.material);
        }

        let joint = Joint::new(pattern, &forces?, torque?);
        let joint = self.part_or_report(joint, |invalid| {
            place_of_fault(invalid, written, &group_of_fastener)
        })?;
        Some(Value::Joint(Arc::new(JointValue { joint, materials })))
    }

    fn fastener_group(&mut self, properties: &Properties) -> Option<Group> {
        let given = self.read(properties)?;
        let fastener = self.fastener(&given, properties.span)?;
        let positions = given.list(Key::Positions)?.items();
        Some(Group {
            fastener,
            positions: positions.filter_map(Listed::pair).collect(),
            material: given.material_value(),
        })
    }

    /// One bolt or rivet, of a joint or of a coupling.
    pub(super) fn fastener(&mut self, given: &PropertyValues, span: Span) -> Option<Fastener> {
        let fastener = Fastener::new(
            given.quantity(Key::D)?,
            given.count(Key::ShearPlanes).unwrap_or(1),
            given.material().unwrap_or_default(),
        );
        self.part_or_report(fastener, |_| span)
    }
}

fn place_of_fault(invalid: &Invalid, written: &check::Joint, group_of_fastener: &[usize]) -> Span {
    if let Invalid::FastenersOverlap(_, later) = *invalid {
        written.groups[group_of_fastener[later]].span_of(&[Key::Positions])
    } else if let Invalid::FastenerModulus(group) = *invalid {
        written.groups[group].span
    } else if *invalid == Invalid::LoneFastener {
        written.groups[0].span
    } else {
        written.span
    }
}
