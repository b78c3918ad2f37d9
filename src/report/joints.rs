//! The details of a joint: the loads on its plate, and the force on each fastener.

use super::Page;
use super::document::{Document, Table};
use crate::eval::JointValue;
use crate::mechanics::Joint;
use crate::mechanics::fasteners::{PlacedFastener, PlateForce};
use crate::mechanics::geometry::Point;
use crate::units::{Digits, Kind, number};

impl Page<'_> {
    pub(super) fn joint(self, name: &str, value: &JointValue, document: &mut Document) {
        document.heading(format!("Joint {name}"));
        self.draw(document, || [self.joint_figure(&value.joint)]);
        document.facts(self.joint_loads(&value.joint));
        document.table(self.fastener_forces(value));
    }

    /// The loads as they were given, and their torque about the centre of the fasteners.
    fn joint_loads(self, joint: &Joint) -> Vec<(&'static str, String)> {
        let mut facts = Vec::new();
        for &PlateForce { force, place } in &joint.forces {
            let force = self.vector(Kind::Force, force, Digits::AtMost(5));
            let place = self.vector(Kind::Length, place, Digits::Input);
            facts.push(("force", format!("{force} at {place}")));
        }
        if joint.applied_torque != 0.0 {
            let applied = self.input(Kind::Torque, joint.applied_torque);
            facts.push(("applied torque", applied));
        }

        let centre = self.vector(Kind::Length, joint.centre, Digits::AtMost(4));
        let torque = self.result(Kind::Torque, joint.torque().value);
        facts.push(("centre", centre));
        facts.push(("torque about it", torque + ", anticlockwise positive"));
        facts
    }

    /// A table with a row for each fastener.
    fn fastener_forces(self, value: &JointValue) -> Table {
        let joint = &value.joint;
        let count = joint.fasteners.len();

        let places = joint
            .fasteners
            .iter()
            .map(|&PlacedFastener { place, .. }| place);
        let positions = places.map(|place| self.vector(Kind::Length, place, Digits::Input));
        let kinds = || {
            joint
                .fasteners
                .iter()
                .map(|&PlacedFastener { kind, .. }| kind)
        };
        let shanks = kinds().map(|kind| self.shank(&joint.kinds[kind]));
        let materials = kinds().map(|kind| self.material_name(value.materials[kind].as_deref()));

        let column = |kind, value_of: &dyn Fn(usize) -> f64| {
            self.column(kind, (0..count).map(value_of).map(Some))
        };
        let forces_x = column(Kind::Force, &|index| joint.force(index)[0].value);
        let forces_y = column(Kind::Force, &|index| joint.force(index)[1].value);
        let forces = column(Kind::Force, &|index| joint.force_size(index).value);
        let stresses = column(Kind::Stress, &|index| joint.stress(index).value);

        Table::default()
            .words("fastener", 1..=count)
            .words("position", positions)
            .numbers("d", shanks)
            .words("material", materials)
            .numbers("force x", forces_x)
            .numbers("force y", forces_y)
            .numbers("force", forces)
            .numbers("stress", stresses)
    }

    /// Writes two components in one unit, such as "(40, 30) mm".
    fn vector(self, kind: Kind, vector: Point, digits: Digits) -> String {
        let unit = kind.unit(self.system, vector.amax());
        let x = number(vector.x / unit.factor(), digits);
        let y = number(vector.y / unit.factor(), digits);
        unit.attach(&format!("({x}, {y})"))
    }
}
