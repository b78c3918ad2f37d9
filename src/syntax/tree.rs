//! The syntax tree.

use super::Keyword;
use crate::source::Span;
use crate::units::Unit;
use compact_str::CompactString;

#[derive(Debug, Default)]
pub(crate) struct File {
    pub items: Vec<Item>,
    pub comments: Vec<Span>,
}

/// A statement or property, with the block that follows it.
#[derive(Debug)]
pub(crate) struct Item {
    /// The head alone, without the block.
    pub span: Span,
    /// Absent for a property, and for a statement that starts with no known word.
    pub keyword: Option<Keyword>,
    pub statement: Statement,
    pub block: Option<Box<Block>>,
}

#[derive(Debug)]
pub(crate) struct Block {
    /// From `{` to `}`.
    pub span: Span,
    pub items: Box<[Item]>,
}

impl Item {
    pub fn children(&self) -> &[Item] {
        self.block.as_ref().map_or(&[], |block| &block.items)
    }

    pub fn whole_span(&self) -> Span {
        self.block
            .as_ref()
            .map_or(self.span, |block| self.span.to(block.span))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: CompactString,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Statement {
    /// `name = value` in a block.
    Property(Name, Expr),
    /// `title`, `note` and `use` with a path.
    Text(String, Span),
    /// `let`, `point`, and a `spring` that is a group.
    Binding(Name, Expr),
    /// A keyword and the names after it: `shaft main`, `gears mesh: B to C`, `units si`.
    Part(Box<Heading>),
    Support(Name, Restraint),
    Load(Box<Load>),
    Show(Box<Shown>),
    Require(Option<String>, Vec<Condition>),
    Expect(Box<Expectation>),
    Find(Goal, Box<Unknown>),
    Solve(Vec<Unknown>, Vec<(Expr, Expr)>),
    Table(Box<Table>),
    /// Already reported. It holds the names that it may have meant to declare.
    Broken(Vec<CompactString>),
}

#[derive(Debug)]
pub(crate) struct Heading {
    pub name: Option<Name>,
    pub ends: Option<[Name; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restraint {
    Fixed,
    Elastic,
}

#[derive(Debug)]
pub(crate) struct Load {
    /// Absent for `balance`.
    pub amount: Option<Expr>,
    pub end_amount: Option<Expr>,
    pub place: Option<(Preposition, Expr)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preposition {
    At,
    Along,
    On,
}

#[derive(Debug)]
pub(crate) struct Shown {
    pub label: Option<String>,
    pub value: Expr,
    pub unit: Option<WrittenUnit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// `a <= b`, or a chain such as `a <= b <= c`.
#[derive(Debug)]
pub(crate) struct Condition {
    pub first: Expr,
    pub rest: Vec<(Comparison, Expr)>,
}

#[derive(Debug)]
pub(crate) struct Expectation {
    pub label: Option<String>,
    pub actual: Expr,
    pub expected: Expr,
    pub within: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Min,
    Max,
}

#[derive(Debug)]
pub(crate) struct Unknown {
    pub name: Name,
    pub unit: Option<WrittenUnit>,
    pub domain: Domain,
}

#[derive(Debug, Default)]
pub(crate) struct Domain {
    pub range: Option<(Expr, Expr)>,
    pub step: Option<Expr>,
    pub among: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub name: Name,
    pub domain: Domain,
    pub columns: Vec<Shown>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenUnit {
    pub unit: Unit,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

/// Sums and products are flat, so that a long one makes no deep tree.
#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// The value, and for a plain decimal how many digits follow its point.
    Number(f64, Option<u16>),
    Pi,
    Name(CompactString),
    WithUnit(Box<(Expr, WrittenUnit)>),
    /// A word directly after a value, with no operator between.
    Stray(Box<(Expr, Name)>),
    Negate(Box<Expr>),
    Sum(Vec<(Operator, Expr)>),
    Product(Vec<(Operator, Expr)>),
    Power(Box<[Expr; 2]>),
    Parenthesised(Box<Expr>),
    Point(Vec<Expr>),
    List(Vec<Expr>),
    Member(Box<(Expr, Name)>),
    Index(Box<[Expr; 2]>),
    Call(Box<(Expr, Vec<Argument>)>),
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
pub(crate) struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

impl Expr {
    /// Moves it later in the text.
    pub(super) fn shift(&mut self, by: u32) {
        self.span.shift(by);
        match &mut self.kind {
            ExprKind::Number(..) | ExprKind::Pi | ExprKind::Name(_) => {}
            ExprKind::WithUnit(parts) => _ = (parts.0.shift(by), parts.1.span.shift(by)),
            ExprKind::Stray(parts) | ExprKind::Member(parts) => {
                _ = (parts.0.shift(by), parts.1.span.shift(by))
            }
            ExprKind::Negate(inner) | ExprKind::Parenthesised(inner) => inner.shift(by),
            ExprKind::Sum(terms) | ExprKind::Product(terms) => {
                terms.iter_mut().for_each(|(_, term)| term.shift(by))
            }
            ExprKind::Power(parts) | ExprKind::Index(parts) => {
                parts.iter_mut().for_each(|part| part.shift(by))
            }
            ExprKind::Point(items) | ExprKind::List(items) => {
                items.iter_mut().for_each(|item| item.shift(by))
            }
            ExprKind::Call(parts) => {
                parts.0.shift(by);
                for Argument { name, value } in &mut parts.1 {
                    name.iter_mut().for_each(|name| name.span.shift(by));
                    value.shift(by);
                }
            }
        }
    }

    /// The expression inside any parentheses.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            ExprKind::Parenthesised(inner) => inner.bare(),
            _ => self,
        }
    }

    pub fn as_name(&self) -> Option<&str> {
        match &self.bare().kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }
}
