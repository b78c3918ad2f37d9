//! Warns of a `require` that passes only because a result is negative.

use crate::catalog::Function;
use crate::check::{Body, NodeId, Term, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Scope, Value};
use crate::syntax::{Comparison, Operator};
use crate::units::Digits;

impl<'a> Scope<'a> {
    /// Catches `require twist <= 1 deg` where the twist is -5 deg, and the same within `max(...)` or
    /// written as `twist - 1 deg <= 0`.
    pub(super) fn passes_by_sign(&mut self, node: NodeId) -> Option<Diagnostic> {
        let Body::Requirement(requirement) = &self.program.node(node).body else {
            return None;
        };
        let Value::Sides([value, limit]) = self.values[node.0] else {
            return None;
        };
        let is_upper_limit = matches!(
            requirement.comparison,
            Comparison::Less | Comparison::AtMost
        );
        let passes = if is_upper_limit {
            value <= limit
        } else {
            value >= limit
        };
        if !passes {
            return None;
        }

        let written = &requirement.sides[0];
        let (limited, limit) = if limit == 0.0 {
            self.within_difference(written, is_upper_limit)?
        } else if is_upper_limit {
            (written, limit)
        } else {
            return None;
        };
        if limit <= 0.0 {
            return None;
        }

        let (span, value) = self.each_limited(limited).iter().find_map(|term| {
            let value = self.value(term)?.as_number()?;
            (-value > limit).then_some((term.span, value))
        })?;

        let unit = requirement.ty.measure()?.unit(self.program.system, value);
        let value = unit.write(value, Digits::Result);
        let size = format!("abs({})", self.sources.quote(span));
        let message = "this passes only because it is negative";
        let warning = Diagnostic::new(Code::PassesBySign, span, message)
            .here(format!("this is {value}"))
            .help(format!("to limit its size, write `{size}`"))
            .fix(span, size);
        Some(warning)
    }

    /// The result and its upper limit in `twist - 1 deg <= 0`, or in `1 deg - twist >= 0`.
    fn within_difference(&self, term: &'a Term, is_at_most_zero: bool) -> Option<(&'a Term, f64)> {
        let TermKind::Sum(operands) = &self.definition_of(term).kind else {
            return None;
        };
        let [(_, first), (Operator::Minus, second)] = &**operands else {
            return None;
        };
        let (result, allowed) = if is_at_most_zero {
            (first, second)
        } else {
            (second, first)
        };

        // A difference of two results, such as two rotations, has no side that is the limit.
        let TermKind::Number(allowed) = self.definition_of(allowed).kind else {
            return None;
        };
        Some((result, allowed))
    }

    /// What a name stands for, or else the term itself.
    fn definition_of(&self, term: &'a Term) -> &'a Term {
        if let TermKind::Node(node) = term.kind
            && let Body::Let(definition) = &self.program.node(node).body
        {
            return definition;
        }
        term
    }

    /// The terms that an upper limit on this one applies to: the arguments of a `max`, or itself.
    fn each_limited(&self, term: &'a Term) -> &'a [Term] {
        let definition = self.definition_of(term);
        let TermKind::Call(Function::Max, arguments) = &definition.kind else {
            return std::slice::from_ref(term);
        };
        if let [only] = &**arguments
            && let TermKind::List(items) = &only.kind
        {
            return items;
        }
        arguments
    }
}
