//! Joints: groups of fasteners in a plane, and the forces and torques on them.

use super::{Checker, Joint, JointForce};
use crate::catalog::{LoadType, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Item, Keyword, Load, Preposition, Statement};
use crate::units::Kind;

impl<'a> Checker<'a> {
    pub(super) fn joint(&mut self, item: &'a Item) -> Joint {
        let contents = self.only_statements(item, Part::Joint);
        let mut joint = Joint {
            span: item.span,
            groups: Vec::new(),
            forces: Vec::new(),
            torques: Vec::new(),
            is_broken: contents.is_broken,
        };

        for statement in contents.statements {
            if let Some(Meaning::Fasteners(part)) = statement.meaning() {
                joint.groups.push(self.block(part, statement));
            } else if let Some(Meaning::Load(load_type)) = statement.meaning()
                && let Statement::Load(load) = &statement.statement
            {
                self.joint_load(load, load_type, statement.span, &mut joint);
            }
        }

        if joint.groups.is_empty() && !joint.is_broken {
            let message = "this joint has no fasteners";
            let error = Diagnostic::new(Code::MissingProperty, item.span, message)
                .help(format!("add some, like `{}`", Keyword::Fasteners.example()));
            self.report(error);
            joint.is_broken = true;
        }
        joint
    }

    /// Adds a force or a torque to a joint.
    fn joint_load(&mut self, load: &'a Load, load_type: LoadType, span: Span, joint: &mut Joint) {
        match (load_type, &load.amount, &load.end_amount, &load.place) {
            (LoadType::Torque, Some(amount), None, None) => {
                let torque = self.expecting(amount, Kind::Torque, "this load");
                joint.torques.push(torque.term);
            }
            (LoadType::Force, Some(amount), None, Some(place))
                if place.preposition == Preposition::At =>
            {
                joint.forces.push(JointForce {
                    force: self.point_of(amount, Kind::Force, "a force on a joint"),
                    place: self.point_of(&place.target, Kind::Length, "its place"),
                });
            }
            (LoadType::Force | LoadType::Torque | LoadType::Power | LoadType::Rotation, ..) => {
                let message = "a joint takes a force at a point, or a torque alone";
                let help = "write it like `force (0, -40) kN at (150, 0) mm` or `torque 2 kN*m`";
                self.report(Diagnostic::new(Code::Syntax, span, message).help(help));
                joint.is_broken = true;
            }
        }
    }
}
