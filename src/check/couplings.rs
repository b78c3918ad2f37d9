//! Couplings, which stand alone or join two shafts, and the pass that checks them along with joints.

use super::definitions::Draft;
use super::locals::Locals;
use super::names::Symbol;
use super::{Body, Checker, Coupling, Current, NamedBlock, NodeId, Properties, Type};
use crate::catalog::{Key, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Item, Keyword, Name};

/// Couplings and joints share one list, so that they are checked in the order written.
pub(super) struct CouplingOrJoint<'a> {
    pub node: NodeId,
    pub item: &'a Item,
    /// For a coupling between shafts, its number among the links.
    link: Option<usize>,
}

impl Item {
    /// A coupling's circles of bolts, each with its name.
    pub(super) fn circles(&self) -> impl Iterator<Item = (&Name, &Self)> {
        self.children()
            .iter()
            .filter(|child| child.keyword == Some(Keyword::Bolts))
            .filter_map(|child| Some((child.name()?, child)))
    }
}

impl<'a> Checker<'a> {
    /// Declares its name. A coupling between shafts is also added to `links`.
    pub(super) fn declare_coupling_or_joint(
        &mut self,
        name: &Name,
        item: &'a Item,
        links: &mut Vec<&'a Item>,
    ) {
        let node = self.add_node(name.clone(), Draft::Part);
        self.introduce(
            name,
            Symbol::CouplingOrJoint(self.couplings_and_joints.len()),
        );

        let mut link = None;
        if item.ends().is_some() {
            link = Some(links.len());
            links.push(item);
        }
        self.couplings_and_joints
            .push(CouplingOrJoint { node, item, link });
    }

    pub(super) fn check_couplings_and_joints(&mut self) {
        for index in 0..self.couplings_and_joints.len() {
            let CouplingOrJoint { node, item, link } = self.couplings_and_joints[index];
            self.current = Current::input();
            let body = if item.keyword == Some(Keyword::Joint) {
                Body::Joint(Box::new(self.joint(item)))
            } else {
                Body::Coupling(Box::new(self.coupling(item, link)))
            };
            self.complete(node, body, Type::Broken);
        }
    }

    fn coupling(&mut self, item: &'a Item, link: Option<usize>) -> Coupling {
        let is_broken = self.statements_among_properties(item).is_broken;
        let mut properties =
            self.properties(Part::Coupling, item.span, item.properties(), is_broken);
        let circles = self.bolt_circles(item);

        let error = match link {
            Some(_) => error_between_shafts(&properties),
            None => error_standing_alone(&properties, &circles),
        };
        if let Some(error) = error {
            self.report(error);
        }

        let joins = link.and_then(|link| self.shafts.connection(link));
        if let Some(connection) = joins {
            self.current.needs.push(connection.train);
        } else if link.is_some() {
            // One of its stations is unknown, which is already reported.
            properties.is_broken = true;
        }

        Coupling {
            properties,
            circles,
            joins,
        }
    }

    fn bolt_circles(&mut self, coupling: &'a Item) -> Vec<NamedBlock> {
        let mut locals = Locals::default();
        let mut circles = Vec::new();
        for (name, circle) in coupling.circles() {
            let index = circles.len();
            self.declare_local(&mut locals, name, Keyword::Bolts, index, &[Part::Coupling]);
            let properties = self.block(Part::Bolts, circle);
            circles.push(NamedBlock {
                name: name.clone(),
                properties,
            });
        }
        circles
    }
}

/// A coupling between shafts may not be given a torque of its own.
fn error_between_shafts(properties: &Properties) -> Option<Diagnostic> {
    let error = refused_property(properties, &[Key::Torque], "between shafts")?;
    Some(error.help("it carries what the analysis gives; put the load on a shaft"))
}

/// A coupling that stands alone needs bolts, and has no use for a stiffness or for slack.
fn error_standing_alone(properties: &Properties, circles: &[NamedBlock]) -> Option<Diagnostic> {
    if let Some(error) = refused_property(properties, &[Key::Stiffness, Key::Slack], "alone") {
        return Some(error.help("to join two shafts, write `coupling name: B to C { ... }`"));
    }

    if circles.is_empty() && !properties.is_broken {
        let message = "this coupling has no bolts";
        let error = Diagnostic::new(Code::MissingProperty, properties.span, message)
            .help(format!("add a circle, like `{}`", Keyword::Bolts.example()));
        return Some(error);
    }
    None
}

/// The error for the first of the `refused` properties that a coupling of some form is given.
fn refused_property(properties: &Properties, refused: &[Key], form: &str) -> Option<Diagnostic> {
    for &key in refused {
        if let Some(term) = properties.get(key) {
            let message = format!("a coupling {form} takes no `{}`", key.word());
            return Some(Diagnostic::new(Code::Conflict, term.span, message));
        }
    }
    None
}
