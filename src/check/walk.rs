//! Lists the expressions that a checked program holds, however deep they lie.

use super::{Body, Domain, Drawn, Expectation, Joint, LoadKind, NodeId, Properties};
use super::{SpringKind, Term, TermKind, Tolerance, Train};

/// Everything within some nodes or expressions.
#[derive(Default)]
pub(crate) struct Inventory<'p> {
    /// The properties of every part, and of every section that is written as a call.
    pub parts: Vec<&'p Properties>,
    /// The nodes that are referred to, with repeats.
    pub nodes: Vec<NodeId>,
}

impl<'p> Inventory<'p> {
    pub fn add_body(&mut self, body: &'p Body) {
        match body {
            Body::Broken | Body::Unknown => {}
            Body::Let(term) | Body::Property(term) => self.add_term(term),
            Body::Equation(sides) => self.add_terms(&**sides),
            Body::Requirement(requirement) => self.add_terms(&requirement.sides),
            Body::Material(properties) => self.add_part(properties),
            Body::Drawn(drawn) => self.add_drawn(drawn),
            Body::Train(train) => self.add_train(train),
            Body::Joint(joint) => self.add_joint(joint),
            Body::SpringLoad(load) => self.add_terms(&load.forces),
            Body::Coupling(coupling) => {
                self.add_part(&coupling.properties);
                self.add_parts(coupling.circles.iter().map(|circle| &circle.properties));
            }
            Body::Springs(springs) => {
                for spring in springs {
                    if let SpringKind::Single(properties) = &spring.kind {
                        self.add_part(properties);
                    }
                }
            }
        }
    }

    pub fn add_term(&mut self, term: &'p Term) {
        match &term.kind {
            TermKind::Broken | TermKind::Number(_) => {}
            TermKind::Node(node) => self.nodes.push(*node),
            TermKind::Scaled(inner, _)
            | TermKind::OfSection(inner, _)
            | TermKind::Given(inner, _) => self.add_term(inner),
            TermKind::Sum(operands) | TermKind::Product(operands) => {
                self.add_terms(operands.iter().map(|(_, operand)| operand));
            }
            TermKind::Power(pair) | TermKind::Index(pair) => self.add_terms(&**pair),
            TermKind::Call(_, items) | TermKind::List(items) => self.add_terms(items),
            TermKind::Shape(properties) => self.add_part(properties),
            TermKind::Result(result) => self.add_terms(&result.argument),
        }
    }

    pub fn add_terms(&mut self, terms: impl IntoIterator<Item = &'p Term>) {
        for term in terms {
            self.add_term(term);
        }
    }

    pub fn add_expectation(&mut self, expectation: &'p Expectation) {
        let (Tolerance::Absolute(tolerance) | Tolerance::Relative(tolerance)) =
            &expectation.tolerance;
        self.add_terms(&expectation.sides);
        self.add_term(tolerance);
    }

    pub fn add_domain(&mut self, domain: &'p Domain) {
        self.add_terms(domain.range.iter().flatten());
        self.add_terms(&domain.step);
        self.add_terms(&domain.among);
    }

    fn add_part(&mut self, properties: &'p Properties) {
        self.parts.push(properties);
        self.add_terms(properties.given.iter().map(|given| &given.term));
    }

    fn add_parts(&mut self, parts: impl IntoIterator<Item = &'p Properties>) {
        for properties in parts {
            self.add_part(properties);
        }
    }

    fn add_drawn(&mut self, drawn: &'p Drawn) {
        self.add_terms(&drawn.points);
        self.add_parts(drawn.cells.iter().map(|cell| &cell.properties));
        self.add_parts(drawn.walls.iter().map(|wall| &wall.properties));
    }

    fn add_joint(&mut self, joint: &'p Joint) {
        self.add_parts(&joint.groups);
        self.add_terms(&joint.torques);
        for force in &joint.forces {
            self.add_terms([&force.force, &force.place]);
        }
    }

    fn add_train(&mut self, train: &'p Train) {
        self.add_terms(train.shafts.iter().filter_map(|shaft| shaft.speed.as_ref()));
        self.add_parts(train.segments.iter().map(|segment| &segment.properties));
        self.add_parts(train.connections.iter().map(|link| &link.properties));
        self.add_parts(train.parts.all().map(|part| &part.properties));

        for load in &train.loads {
            match &load.kind {
                LoadKind::Torque(term) | LoadKind::Power(term) | LoadKind::Rotation(term) => {
                    self.add_term(term);
                }
                LoadKind::Distributed(start, end) => {
                    self.add_term(start);
                    self.add_terms(end);
                }
                LoadKind::Balance | LoadKind::PowerBalance | LoadKind::BalanceAlong => {}
            }
        }
    }
}
