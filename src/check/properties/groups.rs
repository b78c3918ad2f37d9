//! Reads `[10, 0]` as `(10, 0)`, where a point or another group of values is wanted.

use crate::catalog::Pattern;
use crate::check::{Body, Checker, Measure, Term, TermKind, Type, Typed};
use crate::syntax::{Expr, ExprKind};
use std::ops::RangeInclusive;

impl<'a> Checker<'a> {
    /// Checks an expression that should be a pair.
    pub(in crate::check) fn pair(&mut self, expr: &'a Expr) -> Typed {
        let value = self.expression(expr);
        self.with_lists_as_groups(value, 0, &(2..=2))
    }

    /// Checks an expression that should be a list, nested `depth` deep, of a pattern's groups.
    pub(super) fn groups(&mut self, expr: &'a Expr, depth: usize, pattern: &Pattern) -> Typed {
        let sizes = pattern.least..=pattern.kinds.len();
        let has_one_kind = pattern.kinds.iter().all(|kind| *kind == pattern.kinds[0]);
        if !has_one_kind && let Some(rows) = written_rows(expr, pattern.kinds.len()) {
            return self.mixed_groups(expr, &rows);
        }

        let value = self.expression(expr);
        self.with_lists_as_groups(value, depth, &sizes)
    }

    /// Checks rows such as `[0.002, 150 MPa]`, which cannot be lists since their items differ.
    fn mixed_groups(&mut self, expr: &Expr, rows: &[&'a [Expr]]) -> Typed {
        let mut groups = Vec::new();
        for row in rows {
            let checked: Vec<_> = row.iter().filter_map(|item| self.quantity(item)).collect();
            if checked.len() < row.len() {
                return Typed::broken(expr.span);
            }

            let (terms, measures): (Vec<Term>, Vec<Measure>) = checked.into_iter().unzip();
            groups.push(Typed::new(
                expr.span,
                TermKind::List(terms.into()),
                Type::Point(measures),
            ));
        }

        let size = groups.iter().map(|group| group.ty.size()).sum();
        let Some(group) = self.unify(&mut groups, "put {} in one list with {}") else {
            return Typed::broken(expr.span);
        };
        let terms = groups.into_iter().map(|group| group.term).collect();
        Typed::new(
            expr.span,
            TermKind::List(terms),
            Type::List(Box::new(group), size),
        )
    }

    /// Gives the innermost lists of a value the type of a group, if each is known to have one of
    /// these sizes. The two are held alike, so the term stays as it is.
    fn with_lists_as_groups(
        &self,
        mut value: Typed,
        depth: usize,
        sizes: &RangeInclusive<usize>,
    ) -> Typed {
        if let Some(group) = grouped(&value.ty, depth, *sizes.end())
            && self.has_lists_of(&value.term, depth, sizes)
        {
            value.ty = group;
        }
        value
    }

    /// Whether every list at a depth within a term is written out, with one of these sizes.
    fn has_lists_of(&self, term: &Term, depth: usize, sizes: &RangeInclusive<usize>) -> bool {
        let Some(items) = self.written_items(term) else {
            return false;
        };
        if depth == 0 {
            return sizes.contains(&items.len());
        }
        items
            .iter()
            .all(|item| self.has_lists_of(item, depth - 1, sizes))
    }

    /// The items of a list that is written out, behind any units and names.
    fn written_items<'t>(&'t self, mut term: &'t Term) -> Option<&'t [Term]> {
        loop {
            if let TermKind::List(items) = &term.kind {
                return Some(items);
            } else if let TermKind::Scaled(inner, _) = &term.kind {
                term = inner;
            } else if let TermKind::Node(node) = term.kind
                && let Body::Let(value) | Body::Property(value) = &self.program.node(node).body
            {
                term = value;
            } else {
                return None;
            }
        }
    }
}

/// The rows of `[[a, b], [c, d]]`, if each is a list of this size.
fn written_rows(expr: &Expr, size: usize) -> Option<Vec<&[Expr]>> {
    let rows = list_items(expr).filter(|rows| !rows.is_empty())?;
    let row_of_size = |row| list_items(row).filter(|items| items.len() == size);
    rows.iter().map(row_of_size).collect()
}

fn list_items(expr: &Expr) -> Option<&[Expr]> {
    let ExprKind::List(items) = &expr.kind else {
        return None;
    };
    Some(items)
}

/// A type with groups of a size in place of its lists of quantities, if those lie at this depth.
fn grouped(ty: &Type, depth: usize, size: usize) -> Option<Type> {
    let Type::List(item, count) = ty else {
        return None;
    };
    if depth > 0 {
        let item = grouped(item, depth - 1, size)?;
        return Some(Type::List(Box::new(item), *count));
    }

    let Type::Quantity(measure) = **item else {
        return None;
    };
    Some(Type::Point(vec![measure.without_constant(); size]))
}
