//! Warns of a `find` or a `solve` that ends on a wall of no thickness, or any other size of nothing.
//!
//! A part that need carry no load passes every check however small it is. The search then stops
//! only where the part cannot exist, and its answer is no design.

use crate::catalog::{Key, Part, Range, Takes};
use crate::check::{Given, Inventory, NodeId, Properties, Term, Unknown};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::search::plan::NodeSet;
use crate::eval::{Scope, Value};
use crate::units::Kind;

/// In metres: a few atoms.
const LEAST_SIZE: f64 = 1e-9;
/// A tube's wall must be this part of its diameter. That of a drinks can is a thousand times more.
const LEAST_WALL: f64 = 1e-6;
/// The properties that set a tube's wall. The first of them that is searched for gets the blame.
const TUBE_SIZES: [Key; 6] = [
    Key::T,
    Key::Bore,
    Key::BoreRadius,
    Key::BoreRatio,
    Key::D,
    Key::R,
];

/// A size that depends on an unknown.
#[derive(Clone, Copy)]
pub(in crate::eval) struct SearchedSize<'p> {
    owner: &'p Properties,
    given: &'p Given,
    /// A node in its expression that is an unknown, or depends on one.
    source: NodeId,
}

impl<'p> SearchedSize<'p> {
    /// Those of one part. `searched` holds the unknowns and all that depends on them.
    pub(super) fn all_in(owner: &'p Properties, searched: &NodeSet) -> Vec<Self> {
        let searched_size = |given: &'p Given| {
            let source = searched_node(&given.term, searched)?;
            Some(Self {
                owner,
                given,
                source,
            })
        };

        if owner.part == Part::Hollow {
            let given = |key: &Key| owner.given.iter().find(|given| given.property.key == *key);
            return Vec::from_iter(TUBE_SIZES.iter().filter_map(given).find_map(searched_size));
        }
        let sizes = owner.given.iter().filter(|given| is_a_size(given));
        sizes.filter_map(searched_size).collect()
    }
}

impl<'a> Scope<'a> {
    pub(super) fn vanished_size(&mut self, size: SearchedSize) -> Option<Diagnostic> {
        let key = size.given.property.key;
        let is_tube = size.owner.part == Part::Hollow;
        let has_vanished = if is_tube {
            self.has_no_wall(size.owner)?
        } else {
            let lengths = self.value(&size.given.term)?.numbers();
            lengths
                .iter()
                .any(|&length| 0.0 < length && length < LEAST_SIZE)
        };
        if !has_vanished {
            return None;
        }

        let unknown = self.unknown_behind(size.source)?;
        let name = &self.program.node(unknown.node).name.text;
        let is_wall = is_tube || matches!(key, Key::T | Key::TFlange | Key::TWeb | Key::Walls);
        let message = if is_wall {
            format!("`{name}` ends on a wall of no thickness")
        } else {
            format!("`{name}` ends where `{}` has shrunk to nothing", key.word())
        };

        let help = if unknown.goal.is_some() {
            "no check needs this part; `require` the least size that can be made, or leave it out"
        } else {
            "the equations hold only without this part; check them, or leave it out"
        };
        let warning = Diagnostic::new(Code::VanishedSize, unknown.span, message);
        Some(
            warning
                .also(size.given.term.span, "this leaves nothing")
                .help(help),
        )
    }

    /// Whether a tube's wall is next to nothing, if the tube can be made.
    fn has_no_wall(&mut self, tube: &Properties) -> Option<bool> {
        let Value::Section(tube) = self.shape(tube)? else {
            return None;
        };
        let wall = tube.size(Key::T)?;
        let least = LEAST_SIZE.max(LEAST_WALL * tube.size(Key::D)?);
        Some(wall < least)
    }

    /// The first unknown that a node is, or depends on.
    fn unknown_behind(&self, node: NodeId) -> Option<&'a Unknown> {
        let program = self.program;
        let mut is_needed = vec![false; program.nodes.len()];
        is_needed[node.0] = true;

        // A node comes after all that it needs, so one pass backwards is enough.
        for &later in program.order.iter().rev() {
            if is_needed[later.0] {
                for need in &program.node(later).needs {
                    is_needed[need.0] = true;
                }
            }
        }
        program
            .unknowns
            .iter()
            .find(|unknown| is_needed[unknown.node.0])
    }
}

/// Whether a property is a length, or a list of lengths, that must be greater than zero.
fn is_a_size(given: &Given) -> bool {
    let (kind, range) = match given.property.takes {
        Takes::Quantity(kind, range) | Takes::Pair(kind, range) => (kind, range),
        Takes::Lists(_, pattern) => (pattern.kinds[0], pattern.range),
        Takes::Section | Takes::Material | Takes::Spring | Takes::Cells | Takes::Word(_) => {
            return false;
        }
    };
    kind == Kind::Length && range == Range::Positive
}

/// The first node in an expression that is among those searched for.
fn searched_node(term: &Term, searched: &NodeSet) -> Option<NodeId> {
    let mut inventory = Inventory::default();
    inventory.add_term(term);
    inventory
        .nodes
        .into_iter()
        .find(|&node| searched.contains(node))
}
