//! The syntax tree of an expression.

use super::Name;
use crate::source::Span;
use crate::units::Unit;
use compact_str::CompactString;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

/// Sums and products are flat, so that a long one makes no deep tree.
#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Number {
        value: f64,
        /// How many digits follow the point, if it is written as a plain decimal.
        decimals: Option<u16>,
    },
    Pi,
    Name(CompactString),
    WithUnit(Box<WithUnit>),
    Stray(Box<Stray>),
    Negate(Box<Expr>),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Power(Box<Power>),
    Parenthesised(Box<Expr>),
    /// Several values in parentheses, as in `(0, 100)`.
    Point(Vec<Expr>),
    List(Vec<Expr>),
    Member(Box<Member>),
    Index(Box<Index>),
    Call(Box<Call>),
}

/// `40 mm`, or `[30, 40] mm`.
#[derive(Clone, Debug)]
pub(crate) struct WithUnit {
    pub value: Expr,
    pub written: WrittenUnit,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenUnit {
    pub unit: Unit,
    pub span: Span,
    /// It has a word that a declared name would hide.
    pub can_be_hidden: bool,
}

/// A word directly after a value, with no operator between, as in `2 T`. It is always an error.
#[derive(Clone, Debug)]
pub(crate) struct Stray {
    pub value: Expr,
    pub word: Name,
}

/// A term of a sum or a factor of a product, with the operator before it. The first has `Plus` or `Times`.
#[derive(Clone, Debug)]
pub(crate) struct Operand {
    pub operator: Operator,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

#[derive(Clone, Debug)]
pub(crate) struct Power {
    pub base: Expr,
    pub exponent: Expr,
}

/// `AB.stress`.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub owner: Expr,
    pub name: Name,
}

/// `sizes[2]`.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub list: Expr,
    pub position: Expr,
}

/// `sqrt(2)`, `solid(d = 40 mm)` or `AB.stress_at(5 mm)`.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub callee: Expr,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

impl Expr {
    /// The expression inside any parentheses.
    pub fn bare(&self) -> &Self {
        let mut expr = self;
        while let ExprKind::Parenthesised(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    pub fn as_name(&self) -> Option<&str> {
        let ExprKind::Name(name) = &self.bare().kind else {
            return None;
        };
        Some(name)
    }

    /// The last factor of a product, without its sign. Anything else is its own last factor.
    pub fn last_factor(&self) -> &Self {
        if let ExprKind::Negate(inner) = &self.kind {
            return inner.last_factor();
        }
        if let ExprKind::Product(factors) = &self.kind
            && let Some(last) = factors.last()
        {
            return last.value.last_factor();
        }
        self
    }

    /// The first factor of a product, without its power. Anything else is its own first factor.
    pub fn first_factor(&self) -> &Self {
        if let ExprKind::Power(power) = &self.kind {
            return &power.base;
        }
        if let ExprKind::Product(factors) = &self.kind
            && let Some(first) = factors.first()
        {
            return first.value.first_factor();
        }
        self
    }

    /// Visits every unit that is written in it.
    pub(super) fn each_unit(&self, visit: &mut impl FnMut(&WrittenUnit)) {
        match &self.kind {
            ExprKind::Number { .. } | ExprKind::Pi | ExprKind::Name(_) => {}
            ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => inner.each_unit(visit),
            ExprKind::WithUnit(quantity) => {
                quantity.value.each_unit(visit);
                visit(&quantity.written);
            }
            ExprKind::Stray(stray) => stray.value.each_unit(visit),
            ExprKind::Member(member) => member.owner.each_unit(visit),
            ExprKind::Power(power) => {
                power.base.each_unit(visit);
                power.exponent.each_unit(visit);
            }
            ExprKind::Index(index) => {
                index.list.each_unit(visit);
                index.position.each_unit(visit);
            }
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                for operand in operands {
                    operand.value.each_unit(visit);
                }
            }
            ExprKind::Point(items) | ExprKind::List(items) => {
                for item in items {
                    item.each_unit(visit);
                }
            }
            ExprKind::Call(call) => {
                call.callee.each_unit(visit);
                for argument in &call.arguments {
                    argument.value.each_unit(visit);
                }
            }
        }
    }

    /// Moves every span in it later in the text, by a number of bytes.
    pub(super) fn shift(&mut self, by: u32) {
        self.span.shift(by);

        match &mut self.kind {
            ExprKind::Number { .. } | ExprKind::Pi | ExprKind::Name(_) => {}
            ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => inner.shift(by),
            ExprKind::WithUnit(quantity) => {
                quantity.value.shift(by);
                quantity.written.span.shift(by);
            }
            ExprKind::Stray(stray) => {
                stray.value.shift(by);
                stray.word.span.shift(by);
            }
            ExprKind::Member(member) => {
                member.owner.shift(by);
                member.name.span.shift(by);
            }
            ExprKind::Power(power) => {
                power.base.shift(by);
                power.exponent.shift(by);
            }
            ExprKind::Index(index) => {
                index.list.shift(by);
                index.position.shift(by);
            }
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                for operand in operands {
                    operand.value.shift(by);
                }
            }
            ExprKind::Point(items) | ExprKind::List(items) => {
                for item in items {
                    item.shift(by);
                }
            }
            ExprKind::Call(call) => {
                call.callee.shift(by);
                for argument in &mut call.arguments {
                    if let Some(name) = &mut argument.name {
                        name.span.shift(by);
                    }
                    argument.value.shift(by);
                }
            }
        }
    }
}
