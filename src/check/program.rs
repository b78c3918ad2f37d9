//! A checked program: every name resolved and every dimension right, ready to be evaluated many times.

use super::{Coupling, Drawn, Joint, Spring, SpringLoad, Subject, Train, Type};
use crate::catalog::{Answer, Function, Key, Part, Property};
use crate::source::Span;
use crate::syntax::{Comparison, Goal, Name, Operator};
use crate::units::{System, Unit};

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub title: Option<String>,
    pub notes: Vec<String>,
    /// The units in which results are reported.
    pub system: System,
    pub analysis: Analysis,
    pub settings: Vec<Setting>,
    /// The materials from `use materials`.
    pub built_in: Vec<NodeId>,
    pub nodes: Vec<Node>,
    /// Every node comes after those that it needs.
    pub order: Vec<NodeId>,
    pub shows: Vec<Show>,
    pub expectations: Vec<Expectation>,
    pub unknowns: Vec<Unknown>,
    pub solves: Vec<Solve>,
    pub tables: Vec<Table>,
}

/// The theory by which a file's trains are solved in torsion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Analysis {
    #[default]
    Elastic,
    Plastic,
}

/// A `let` that `--set` overrides. The values are as they were written.
#[derive(Debug)]
pub(crate) struct Setting {
    pub name: String,
    pub value: String,
    pub in_file: String,
}

impl Program {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// The nodes in the order written.
    pub fn each_node(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(index, node)| (NodeId(index), node))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub usize);

/// Something with a value: a `let`, a material, a train of shafts, a requirement.
#[derive(Debug)]
pub(crate) struct Node {
    pub name: Name,
    pub body: Body,
    pub ty: Type,
    /// The nodes whose values it uses.
    pub needs: Vec<NodeId>,
    /// Whether it is, or uses, a result of the solution.
    pub is_solved: bool,
    /// It calls on the finite elements.
    pub is_meshed: bool,
}

impl Node {
    /// Whether an expression can use it by its name alone.
    pub fn is_named_value(&self) -> bool {
        matches!(
            self.body,
            Body::Let(_) | Body::Unknown | Body::Material(_) | Body::Drawn(_)
        )
    }
}

#[derive(Debug)]
pub(crate) enum Body {
    /// Its fault is already reported.
    Broken,
    Let(Term),
    /// A part's property that something else refers to.
    Property(Term),
    /// A search gives it its value.
    Unknown,
    Equation(Box<[Term; 2]>),
    Material(Properties),
    Drawn(Box<Drawn>),
    Train(Box<Train>),
    Coupling(Box<Coupling>),
    Joint(Box<Joint>),
    /// An outermost spring or group, with all its members.
    Springs(Vec<Spring>),
    SpringLoad(Box<SpringLoad>),
    Requirement(Box<Requirement>),
}

/// A checked expression, in SI units.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    /// Its fault is already reported.
    Broken,
    Number(f64),
    Node(NodeId),
    /// A number or list times a constant: a unit's factor, or -1.
    Scaled(Box<Term>, f64),
    Sum(Box<[(Operator, Term)]>),
    Product(Box<[(Operator, Term)]>),
    /// A base and its exponent.
    Power(Box<[Term; 2]>),
    Call(Function, Box<[Term]>),
    List(Box<[Term]>),
    /// A list, and a position in it.
    Index(Box<[Term; 2]>),
    /// A section written as a call, such as `solid(d = 40 mm)`.
    Shape(Box<Properties>),
    /// A result that a section has without being loaded, such as its area.
    OfSection(Box<Term>, &'static Answer),
    /// A section's size or a material's property.
    Given(Box<Term>, Key),
    Result(Box<ResultTerm>),
}

/// A result of the solution, such as `AB.stress` or `AB.stress_at(10 mm)`.
#[derive(Clone, Debug)]
pub(crate) struct ResultTerm {
    pub subject: Subject,
    pub answer: &'static Answer,
    pub argument: Option<Term>,
}

/// What a block or a section's arguments give.
#[derive(Clone, Debug)]
pub(crate) struct Properties {
    pub part: Part,
    /// The statement or call that they belong to.
    pub span: Span,
    pub given: Vec<Given>,
    /// Something in them is wrong, and already reported.
    pub is_broken: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub property: &'static Property,
    pub term: Term,
}

impl Properties {
    pub fn get(&self, key: Key) -> Option<&Term> {
        self.given
            .iter()
            .find(|given| given.property.key == key)
            .map(|given| &given.term)
    }

    /// Where the first of some properties is given, or else the owner.
    pub fn span_of(&self, keys: &[Key]) -> Span {
        keys.iter()
            .find_map(|&key| self.get(key))
            .map_or(self.span, |term| term.span)
    }
}

/// A value that the report prints.
#[derive(Debug)]
pub(crate) struct Show {
    pub label: String,
    pub term: Term,
    pub ty: Type,
    pub unit: Option<Unit>,
}

/// A limit that the design must meet.
#[derive(Debug)]
pub(crate) struct Requirement {
    pub label: String,
    /// The side that varies comes first, and the limit second.
    pub sides: [Term; 2],
    pub comparison: Comparison,
    pub ty: Type,
    pub unit: Option<Unit>,
}

/// A value that the file expects, within a tolerance.
#[derive(Debug)]
pub(crate) struct Expectation {
    pub label: String,
    pub span: Span,
    pub sides: [Term; 2],
    pub tolerance: Tolerance,
    pub ty: Type,
    pub unit: Option<Unit>,
}

#[derive(Debug)]
pub(crate) enum Tolerance {
    Absolute(Term),
    /// A fraction of the expected value.
    Relative(Term),
}

/// A value that a `find` or a `solve` searches for.
#[derive(Debug)]
pub(crate) struct Unknown {
    pub node: NodeId,
    /// Absent for one that a `solve` fixes.
    pub goal: Option<Goal>,
    pub domain: Domain,
    pub unit: Unit,
    pub span: Span,
}

/// The values that an unknown or a table's input may take.
#[derive(Debug)]
pub(crate) struct Domain {
    pub range: Option<[Term; 2]>,
    pub step: Option<Term>,
    /// A list of the only values allowed.
    pub among: Option<Term>,
    /// The nodes that these terms use.
    pub needs: Vec<NodeId>,
}

/// Equations that together fix some unknowns.
#[derive(Debug)]
pub(crate) struct Solve {
    /// Numbers in the program's unknowns.
    pub unknowns: Vec<usize>,
    pub equations: Vec<NodeId>,
}

/// Results to be shown for each value of one input, which is `node`.
#[derive(Debug)]
pub(crate) struct Table {
    pub node: NodeId,
    pub domain: Domain,
    pub unit: Option<Unit>,
    pub columns: Vec<Show>,
    pub span: Span,
}
