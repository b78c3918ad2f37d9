//! Couplings and joints.

use super::definitions::Draft;
use super::drawn::Locals;
use super::names::Symbol;
use super::{Body, Checker, Coupling, Current, Joint, NodeId, Type};
use crate::catalog::{Key, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Item, Keyword, Name, Preposition, Statement};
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
            let Statement::Load(load) = &statement.statement else {
                joint.groups.push(self.block(Part::Fasteners, statement));
                continue;
            };
            match (
                statement.keyword,
                &load.amount,
                &load.end_amount,
                &load.place,
            ) {
                (Some(Keyword::Torque), Some(amount), None, None) => joint
                    .torques
                    .push(self.expecting(amount, Kind::Torque, "this load").term),
                (Some(Keyword::Force), Some(amount), None, Some((Preposition::At, place))) => {
                    joint.forces.push(super::JointForce {
                        force: self.point_of(amount, Kind::Force, "a force on a joint"),
                        place: self.point_of(place, Kind::Length, "its place"),
                    });
                }
                _ => {
                    let error = Diagnostic::new(
                        Code::Syntax,
                        statement.span,
                        "a joint takes a force at a point, or a torque alone",
                    );
                    self.report(error.help(
                        "write it like `force (0, -40) kN at (150, 0) mm` or `torque 2 kN*m`",
                    ));
                    joint.is_broken = true;
                }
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
}
