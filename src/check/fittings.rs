//! Couplings and joints.

use super::definitions::Draft;
use super::drawn::Locals;
use super::names::Symbol;
use super::{Body, Checker, Coupling, Current, Joint, JointForce, NodeId, Type};
use crate::catalog::{Key, LoadType, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Item, Keyword, Load, Name, Place, Preposition, Statement};
use crate::units::Kind;

/// A coupling or a joint.
pub(super) struct Fitting<'a> {
    pub node: NodeId,
    pub item: &'a Item,
    /// Of a coupling between shafts: its number among the links.
    link: Option<usize>,
}

impl Item {
    /// A coupling's circles of bolts.
    pub(super) fn circles(&self) -> impl Iterator<Item = (&Name, &Self)> {
        self.children()
            .iter()
            .filter(|child| child.keyword == Some(Keyword::Bolts))
            .filter_map(|child| Some((child.name()?, child)))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_fitting(
        &mut self,
        name: &Name,
        item: &'a Item,
        links: &mut Vec<&'a Item>,
    ) {
        let node = self.add_node(name.clone(), Draft::Part);
        self.introduce(name, Symbol::Fitting(self.fittings.len()));
        self.fittings.push(Fitting {
            node,
            item,
            link: item.ends().map(|_| links.len()),
        });
        links.extend(item.ends().map(|_| item));
    }

    pub(super) fn check_fittings(&mut self) {
        for index in 0..self.fittings.len() {
            let Fitting { node, item, link } = self.fittings[index];
            self.current = Current {
                is_input: true,
                ..Current::default()
            };
            let body = if item.keyword == Some(Keyword::Joint) {
                self.joint(item)
            } else {
                self.coupling(item, link)
            };
            self.complete(node, body, Type::Broken);
        }
    }

    fn coupling(&mut self, item: &'a Item, link: Option<usize>) -> Body {
        let is_broken = self.statements(item.children(), item.keyword).0.len()
            + item.properties().count()
            < item.children().len();
        let mut properties =
            self.properties(Part::Coupling, item.span, item.properties(), is_broken);
        let (mut locals, mut circles) = (Locals::default(), Vec::new());
        for (name, circle) in item.circles() {
            self.local(
                &mut locals,
                name,
                (Keyword::Bolts, circles.len()),
                &[Part::Coupling],
            );
            circles.push(super::NamedBlock {
                name: name.clone(),
                properties: self.block(Part::Bolts, circle),
            });
        }
        let (foreign, form, help) = match link {
            Some(_) => (
                &[Key::Torque][..],
                "between shafts",
                "it carries what the analysis gives; put the load on a shaft",
            ),
            None => (
                &[Key::Stiffness, Key::Slack][..],
                "alone",
                "to join two shafts, write `coupling name: B to C { ... }`",
            ),
        };
        if let Some((key, term)) = foreign
            .iter()
            .find_map(|&key| Some((key, properties.get(key)?)))
        {
            self.report(
                Diagnostic::new(
                    Code::Conflict,
                    term.span,
                    format!("a coupling {form} takes no `{}`", key.word()),
                )
                .help(help),
            );
        } else if link.is_none() && circles.is_empty() && !properties.is_broken {
            self.report(
                Diagnostic::new(
                    Code::MissingProperty,
                    item.span,
                    "this coupling has no bolts",
                )
                .help(format!("add a circle, like `{}`", Keyword::Bolts.example())),
            );
        }
        let joins = link.and_then(|link| self.shafts.connection(link));
        properties.is_broken |= link.is_some() && joins.is_none();
        self.current
            .needs
            .extend(joins.map(|connection| connection.train));
        Body::Coupling(Box::new(Coupling {
            properties,
            circles,
            joins,
        }))
    }

    fn joint(&mut self, item: &'a Item) -> Body {
        let (statements, is_broken) = self.only_statements(item, Part::Joint);
        let mut joint = Joint {
            span: item.span,
            groups: Vec::new(),
            forces: Vec::new(),
            torques: Vec::new(),
            is_broken,
        };
        for statement in statements {
            if let Some(Meaning::Fasteners(part)) = statement.meaning() {
                joint.groups.push(self.block(part, statement));
            } else if let Some(Meaning::Load(load_type)) = statement.meaning()
                && let Statement::Load(load) = &statement.statement
            {
                self.joint_load(load, load_type, statement.span, &mut joint);
            }
        }
        if joint.groups.is_empty() && !std::mem::replace(&mut joint.is_broken, true) {
            self.report(
                Diagnostic::new(
                    Code::MissingProperty,
                    item.span,
                    "this joint has no fasteners",
                )
                .help(format!("add some, like `{}`", Keyword::Fasteners.example())),
            );
        }
        Body::Joint(Box::new(joint))
    }

    /// Adds a force or a torque to a joint.
    fn joint_load(&mut self, load: &'a Load, load_type: LoadType, span: Span, joint: &mut Joint) {
        match (load_type, &load.amount, &load.end_amount, &load.place) {
            (LoadType::Torque, Some(amount), None, None) => {
                let torque = self.expecting(amount, Kind::Torque, "this load");
                joint.torques.push(torque.term);
            }
            (
                LoadType::Force,
                Some(amount),
                None,
                Some(Place {
                    preposition: Preposition::At,
                    target,
                }),
            ) => {
                joint.forces.push(JointForce {
                    force: self.point_of(amount, Kind::Force, "a force on a joint"),
                    place: self.point_of(target, Kind::Length, "its place"),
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
