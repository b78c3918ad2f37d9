//! Checks each named value once, after the values that it uses, and finds cycles.
//!
//! A definition that meets an unchecked one is set aside and tried again later. The stack for this
//! is on the heap, so a chain of `let` lines may be as long as a file allows.

use super::{Body, Checker, Current, Node, NodeId, Origin, TermKind, Type, Typed};
use crate::catalog::{Part, Property};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, Item, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::discriminant;

/// How far down the stack the members of a cycle are looked for. It keeps a huge cycle quick.
const CYCLE_SEARCH_DEPTH: usize = 64;

/// How many members of a cycle are named, besides the one that closes it.
const CYCLE_NAMES_SHOWN: usize = 6;

/// What a node is made from.
#[derive(Clone, Copy)]
pub(super) enum Draft<'a> {
    Let(&'a Expr),
    /// A `let`, and the value that `--set` gives it.
    Set {
        original: &'a Expr,
        value: &'a Expr,
    },
    Property(&'static Property, &'a Expr),
    Unknown(&'a syntax::Unknown),
    Material(&'a Item),
    Drawn(&'a Item),
    /// A later pass fills it in.
    Part,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    /// It is being checked, or is set aside until the nodes that it uses are done.
    Started,
    Done,
}

#[derive(Clone, Copy)]
struct Definition<'a> {
    draft: Draft<'a>,
    progress: Progress,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    /// One for each node of the program.
    all: Vec<Definition<'a>>,
    /// The nodes being checked or waiting their turn. The last is tried next.
    stack: Vec<NodeId>,
    /// Unchecked nodes that the present attempt has met.
    wanted: Vec<NodeId>,
    /// Nodes made for properties, by where each is written.
    properties: FxHashMap<Span, NodeId>,
    /// The names that a table varies, whose values are therefore not fixed.
    pub tabled: FxHashSet<&'a str>,
    /// Nodes that use the solution's results, in order.
    pub after_solving: Vec<NodeId>,
}

impl<'a> Checker<'a> {
    /// Adds a node, which counts as broken until `complete` gives it its body.
    pub(super) fn add_node(&mut self, name: Name, draft: Draft<'a>) -> NodeId {
        let is_part = matches!(draft, Draft::Part);
        let progress = if is_part {
            Progress::Done
        } else {
            Progress::Waiting
        };
        self.definitions.all.push(Definition { draft, progress });

        self.program.nodes.push(Node {
            name,
            body: Body::Broken,
            ty: Type::Broken,
            needs: Vec::new(),
            is_solved: is_part,
            is_meshed: false,
        });
        NodeId(self.program.nodes.len() - 1)
    }

    pub(super) fn draft(&self, node: NodeId) -> Draft<'a> {
        self.definitions.all[node.0].draft
    }

    pub(super) fn redraft(&mut self, node: NodeId, draft: Draft<'a>) {
        self.definitions.all[node.0].draft = draft;
    }

    /// A node for one property of a part, so that other expressions can use its value.
    pub(super) fn property_node(&mut self, property: &'static Property, value: &'a Expr) -> NodeId {
        if let Some(&node) = self.definitions.properties.get(&value.span) {
            return node;
        }

        let name = Name {
            text: property.key.word().into(),
            span: value.span,
        };
        let node = self.add_node(name, Draft::Property(property, value));
        self.definitions.properties.insert(value.span, node);
        node
    }

    pub(super) fn define_all(&mut self) {
        for index in 0..self.program.nodes.len() {
            self.define(NodeId(index));
        }
    }

    /// Checks a node, and before it every unchecked node that it uses.
    fn define(&mut self, root: NodeId) {
        let interrupted = std::mem::take(&mut self.current);

        self.definitions.stack.push(root);
        while let Some(&node) = self.definitions.stack.last() {
            if self.definitions.all[node.0].progress == Progress::Done {
                self.definitions.stack.pop();
            } else {
                self.attempt(node);
            }
        }

        self.current = interrupted;
    }

    /// Checks a node once. If it meets unchecked nodes, the attempt is undone and they go on the
    /// stack above it.
    fn attempt(&mut self, node: NodeId) {
        let draft = self.draft(node);
        let diagnostics_before = self.diagnostics.len();
        let us_lead_before = self.us_lead;

        self.definitions.all[node.0].progress = Progress::Started;
        self.current = Current {
            is_input: !matches!(draft, Draft::Let(_) | Draft::Set { .. }),
            ..Current::default()
        };
        let (body, ty) = self.check_draft(node, draft);

        if !self.definitions.wanted.is_empty() {
            let dropped = self.diagnostics.split_off(diagnostics_before);
            self.forget_reported(&dropped);
            self.us_lead = us_lead_before;
            self.definitions.stack.append(&mut self.definitions.wanted);
            return;
        }

        // The built-in materials have no say in the report's units.
        if self.program.built_in.contains(&node) {
            self.us_lead = us_lead_before;
        }
        self.definitions.all[node.0].progress = Progress::Done;
        self.complete(node, body, ty);
    }

    fn check_draft(&mut self, node: NodeId, draft: Draft<'a>) -> (Body, Type) {
        match draft {
            Draft::Let(value) => {
                let value = self.expression(value);
                self.let_body(node, value)
            }
            Draft::Set { original, value } => {
                let value = self.overriding_value(node, original, value);
                self.let_body(node, value)
            }
            Draft::Property(property, value) => {
                let Typed { term, ty } = self.property_value(property, value);
                (Body::Property(term), ty)
            }
            Draft::Material(item) => (Body::Material(self.material(item)), Type::Material(node)),
            Draft::Unknown(unknown) => (Body::Unknown, self.unknown_type(unknown)),
            Draft::Drawn(item) => {
                let body = Body::Drawn(Box::new(self.drawn(item)));
                (body, Type::Section(Part::Section, Some(node)))
            }
            Draft::Part => (Body::Broken, Type::Broken),
        }
    }

    /// The body and type of a `let`. If a table varies it, its type forgets the value written.
    fn let_body(&self, node: NodeId, value: Typed) -> (Body, Type) {
        let Typed { term, mut ty } = value;
        let name = self.program.node(node).name.text.as_str();

        if let Type::Quantity(measure) = &mut ty
            && self.definitions.tabled.contains(name)
        {
            measure.constant = None;
            if measure.is_zero() {
                measure.origin = Origin::Bare;
            }
        }
        (Body::Let(term), ty)
    }

    /// Checks a value from `--set`, which must be of the sort that the file gives.
    fn overriding_value(&mut self, node: NodeId, original: &'a Expr, value: &'a Expr) -> Typed {
        let wanted = self.expression(original).ty;
        // The node does not need what the original value used.
        self.current = Current::default();
        let found = self.expression(value);
        if wanted.is_broken() || found.ty.is_broken() {
            return found;
        }

        let what = format!("`{}`", self.program.node(node).name.text);
        let error = if discriminant(&wanted) != discriminant(&found.ty) {
            let message = format!(
                "{what} needs {}, but this is {}",
                wanted.noun(),
                found.ty.noun()
            );
            Some(Diagnostic::new(Code::WrongSort, value.span, message))
        } else if let (Some(wanted), Some(found)) = (wanted.measure(), found.ty.measure())
            && !wanted.is_zero()
        {
            self.misfit(found, value.span, wanted, &what)
        } else {
            None
        };

        match error {
            Some(error) => self.fail(error.also(original.span, "the file gives it this")),
            None => found,
        }
    }

    /// Stores a node with what it was found to need, and gives it its turn in the evaluation.
    pub(super) fn complete(&mut self, id: NodeId, body: Body, ty: Type) {
        let Current {
            mut needs,
            uses_results,
            is_meshed,
            ..
        } = std::mem::take(&mut self.current);
        needs.sort_unstable();
        needs.dedup();
        needs.shrink_to_fit();

        let node = &mut self.program.nodes[id.0];
        node.body = body;
        node.ty = ty;
        node.needs = needs;
        node.is_solved |= uses_results;
        node.is_meshed = is_meshed;

        if uses_results {
            self.definitions.after_solving.push(id);
        } else {
            self.program.order.push(id);
        }
    }

    /// The value of a node, used at a place.
    pub(super) fn use_node(&mut self, node: NodeId, span: Span) -> Typed {
        match self.definitions.all[node.0].progress {
            Progress::Done => {}
            Progress::Started => return self.fail(self.cycle_error(node, span)),
            Progress::Waiting if self.definitions.stack.is_empty() => self.define(node),
            Progress::Waiting => {
                // The present attempt will be made again, once this node is done.
                self.definitions.wanted.push(node);
                return Typed::broken(span);
            }
        }

        if !self.depend_on(node, span) {
            return Typed::broken(span);
        }
        let ty = self.program.node(node).ty.clone();
        Typed::new(span, TermKind::Node(node), ty)
    }

    /// Notes that the present node needs another. Says whether it may, and reports it if not.
    pub(super) fn depend_on(&mut self, id: NodeId, span: Span) -> bool {
        let node = self.program.node(id);
        if node.is_solved && self.current.is_input {
            self.report(self.result_as_input_error(node, span));
            return false;
        }

        self.current.uses_results |= node.is_solved;
        if self.current.needs.last() != Some(&id) {
            self.current.needs.push(id);
        }
        true
    }

    fn result_as_input_error(&self, result: &Node, span: Span) -> Diagnostic {
        let message = format!(
            "`{}` comes from the solution, so it cannot be one of its inputs",
            self.quote(span)
        );
        let mut error =
            Diagnostic::new(Code::ResultAsInput, span, message).here("known only after solving");
        if let Body::Let(term) = &result.body {
            error = error.also(term.span, "this uses a result");
        }
        error.help("make the input an unknown, as in `solve T: N*m where ...`")
    }

    /// The error for a node that is used, at `span`, on the way to its own value.
    fn cycle_error(&self, node: NodeId, span: Span) -> Diagnostic {
        let name = &self.program.node(node).name;
        let path = self.cycle_path(node).join(" → ");
        let message = format!("`{}` depends on itself: {path}", name.text);
        Diagnostic::new(Code::Cycle, span, message)
            .here("this closes the cycle")
            .also(name.span, "declared here")
            .help("give one of them a value, or make it an unknown with `solve`")
    }

    /// The names round a cycle, from a node back to itself. A long one keeps only its last names.
    fn cycle_path(&self, node: NodeId) -> Vec<&str> {
        let name = self.program.node(node).name.text.as_str();

        // The top of the stack is the end of the cycle, so the path is built backwards.
        let mut path = vec![name];
        for &id in self.definitions.stack.iter().rev().take(CYCLE_SEARCH_DEPTH) {
            if id == node {
                break;
            }
            if self.definitions.all[id.0].progress != Progress::Started {
                continue;
            }
            if path.len() > CYCLE_NAMES_SHOWN {
                path.push("…");
                break;
            }
            path.push(self.program.node(id).name.text.as_str());
        }
        path.push(name);

        path.reverse();
        path
    }
}
