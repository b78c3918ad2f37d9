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

/// What a node is made from.
#[derive(Clone, Copy)]
pub(super) enum Draft<'a> {
    Let(&'a Expr),
    /// A `let`, and the value that `--set` gives it.
    Set(&'a Expr, &'a Expr),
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
    Started,
    Done,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    drafts: Vec<(Draft<'a>, Progress)>,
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
    pub(super) fn add_node(&mut self, name: Name, draft: Draft<'a>) -> NodeId {
        let is_part = matches!(draft, Draft::Part);
        self.definitions.drafts.push((
            draft,
            if is_part {
                Progress::Done
            } else {
                Progress::Waiting
            },
        ));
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
        self.definitions.drafts[node.0].0
    }

    pub(super) fn redraft(&mut self, node: NodeId, draft: Draft<'a>) {
        self.definitions.drafts[node.0].0 = draft;
    }

    /// A node for one property of a part, so that other expressions can use its value.
    pub(super) fn property_node(&mut self, property: &'static Property, value: &'a Expr) -> NodeId {
        if let Some(&node) = self.definitions.properties.get(&value.span) {
            return node;
        }
        let node = self.add_node(
            Name {
                text: property.key.word().into(),
                span: value.span,
            },
            Draft::Property(property, value),
        );
        self.definitions.properties.insert(value.span, node);
        node
    }

    pub(super) fn define_all(&mut self) {
        (0..self.program.nodes.len()).for_each(|node| self.define(NodeId(node)));
    }

    fn define(&mut self, root: NodeId) {
        let outer = std::mem::take(&mut self.current);
        self.definitions.stack.push(root);
        while let Some(&node) = self.definitions.stack.last() {
            let (draft, progress) = self.definitions.drafts[node.0];
            if progress == Progress::Done {
                self.definitions.stack.pop();
                continue;
            }
            self.definitions.drafts[node.0].1 = Progress::Started;
            let (reported, us_lead) = (self.diagnostics.len(), self.us_lead);
            self.current = Current {
                is_input: !matches!(draft, Draft::Let(_) | Draft::Set(..)),
                ..Current::default()
            };
            let (body, ty) = self.attempt(node, draft);
            if self.definitions.wanted.is_empty() {
                self.definitions.drafts[node.0].1 = Progress::Done;
                // The built-in materials have no say in the report's units.
                self.us_lead = if self.program.built_in.contains(&node) {
                    us_lead
                } else {
                    self.us_lead
                };
                self.complete(node, body, ty);
            } else {
                let dropped = self.diagnostics.split_off(reported);
                self.forget_reported(&dropped);
                self.us_lead = us_lead;
                self.definitions.stack.append(&mut self.definitions.wanted);
            }
        }
        self.current = outer;
    }

    fn attempt(&mut self, node: NodeId, draft: Draft<'a>) -> (Body, Type) {
        match draft {
            Draft::Let(value) | Draft::Set(_, value) => {
                let Typed { term, mut ty } = if let Draft::Set(original, _) = draft {
                    self.setting(node, original, value)
                } else {
                    self.expression(value)
                };
                if let (Type::Quantity(measure), true) = (
                    &mut ty,
                    self.definitions
                        .tabled
                        .contains(self.program.node(node).name.text.as_str()),
                ) {
                    measure.constant = None;
                    measure.origin = if measure.is_zero() {
                        Origin::Bare
                    } else {
                        measure.origin
                    };
                }
                (Body::Let(term), ty)
            }
            Draft::Property(property, value) => {
                let Typed { term, ty } = self.property_value(property, value);
                (Body::Property(term), ty)
            }
            Draft::Material(item) => (Body::Material(self.material(item)), Type::Material(node)),
            Draft::Unknown(unknown) => (Body::Unknown, self.unknown_type(unknown)),
            Draft::Drawn(item) => (
                Body::Drawn(Box::new(self.drawn(item))),
                Type::Section(Part::Section, Some(node)),
            ),
            Draft::Part => (Body::Broken, Type::Broken),
        }
    }

    /// A value from `--set` must be of the sort that the file gives.
    fn setting(&mut self, node: NodeId, original: &'a Expr, value: &'a Expr) -> Typed {
        let wanted = self.expression(original).ty;
        self.current = Current::default();
        let found = self.expression(value);
        let what = format!("`{}`", self.program.node(node).name.text);
        let error = match wanted.measure().zip(found.ty.measure()) {
            _ if wanted.is_broken() || found.ty.is_broken() => None,
            _ if std::mem::discriminant(&wanted) != std::mem::discriminant(&found.ty) => {
                Some(Diagnostic::new(
                    Code::WrongSort,
                    value.span,
                    format!(
                        "{what} needs {}, but this is {}",
                        wanted.noun(),
                        found.ty.noun()
                    ),
                ))
            }
            measures => measures
                .filter(|(wanted, _)| !wanted.is_zero())
                .and_then(|(wanted, found)| self.misfit(found, value.span, wanted, &what)),
        };
        error.map_or(found, |error| {
            self.fail(error.also(original.span, "the file gives it this"))
        })
    }

    /// Stores a node with what it was found to need, and gives it its turn.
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
        (node.body, node.ty, node.needs) = (body, ty, needs);
        node.is_solved |= uses_results;
        node.is_meshed = is_meshed;
        if uses_results {
            &mut self.definitions.after_solving
        } else {
            &mut self.program.order
        }
        .push(id);
    }

    /// The value of a node, used at a place.
    pub(super) fn use_node(&mut self, node: NodeId, span: Span) -> Typed {
        match self.definitions.drafts[node.0].1 {
            Progress::Done => {}
            Progress::Started => return self.cycle(node, span),
            Progress::Waiting if self.definitions.stack.is_empty() => self.define(node),
            Progress::Waiting => {
                self.definitions.wanted.push(node);
                return Typed::broken(span);
            }
        }
        if !self.depend_on(node, span) {
            return Typed::broken(span);
        }
        Typed::new(
            span,
            TermKind::Node(node),
            self.program.node(node).ty.clone(),
        )
    }

    /// Notes that the present node needs another. Says whether it may.
    pub(super) fn depend_on(&mut self, id: NodeId, span: Span) -> bool {
        let node = self.program.node(id);
        if node.is_solved && self.current.is_input {
            let message = format!(
                "`{}` comes from the solution, so it cannot be one of its inputs",
                self.quote(span)
            );
            let mut error = Diagnostic::new(Code::ResultAsInput, span, message)
                .here("known only after solving");
            if let Body::Let(term) = &node.body {
                error = error.also(term.span, "this uses a result");
            }
            self.report(error.help("make the input an unknown, as in `solve T: N*m where ...`"));
            return false;
        }
        self.current.uses_results |= node.is_solved;
        if self.current.needs.last() != Some(&id) {
            self.current.needs.push(id);
        }
        true
    }

    fn cycle(&mut self, node: NodeId, span: Span) -> Typed {
        let Definitions { stack, drafts, .. } = &self.definitions;
        let name = |id: &NodeId| self.program.node(*id).name.text.as_str();
        let nearest = stack
            .iter()
            .rev()
            .take(64)
            .take_while(|&&id| id != node)
            .filter(|id| drafts[id.0].1 == Progress::Started);
        let mut path: Vec<_> = nearest.take(7).map(name).collect();
        if path.len() == 7 {
            path[6] = "…";
        }
        path.insert(0, name(&node));
        path.push(name(&node));
        path.reverse();
        let error = Diagnostic::new(
            Code::Cycle,
            span,
            format!("`{}` depends on itself: {}", name(&node), path.join(" → ")),
        )
        .here("this closes the cycle")
        .also(self.program.node(node).name.span, "declared here")
        .help("give one of them a value, or make it an unknown with `solve`");
        self.fail(error)
    }
}
