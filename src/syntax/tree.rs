//! The syntax tree of a file and its statements.

use super::{Expr, Keyword, WrittenUnit};
use crate::source::Span;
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
    /// The items in its block.
    pub fn children(&self) -> &[Item] {
        self.block.as_ref().map_or(&[], |block| &block.items)
    }

    /// The head and the block together.
    pub fn whole_span(&self) -> Span {
        self.block
            .as_ref()
            .map_or(self.span, |block| self.span.to(block.span))
    }

    /// The name that follows the keyword, whether it declares something or refers to something.
    pub fn name(&self) -> Option<&Name> {
        match &self.statement {
            Statement::Part(heading) => heading.name.as_ref(),
            Statement::Binding { name, .. } => Some(name),
            Statement::Support { station, .. } => Some(station),
            Statement::Property { .. }
            | Statement::Text { .. }
            | Statement::Load(_)
            | Statement::Show(_)
            | Statement::Require { .. }
            | Statement::Expect(_)
            | Statement::Find { .. }
            | Statement::Solve { .. }
            | Statement::Table(_)
            | Statement::Broken { .. } => None,
        }
    }

    /// The two names of `A to B`.
    pub fn ends(&self) -> Option<&[Name; 2]> {
        let Statement::Part(heading) = &self.statement else {
            return None;
        };
        heading.ends.as_ref()
    }

    pub fn restraint(&self) -> Option<Restraint> {
        let Statement::Support { restraint, .. } = self.statement else {
            return None;
        };
        Some(restraint)
    }

    /// The value of one property in its block.
    pub fn property(&self, wanted: &str) -> Option<&Expr> {
        let (_, value) = self.properties().find(|(name, _)| name.text == wanted)?;
        Some(value)
    }

    /// The name and value of each property in its block.
    pub fn properties(&self) -> impl Iterator<Item = (&Name, &Expr)> {
        self.children().iter().filter_map(|child| {
            let Statement::Property { name, value } = &child.statement else {
                return None;
            };
            Some((name, value))
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: CompactString,
    pub span: Span,
}

/// What an item's head says.
#[derive(Debug)]
pub(crate) enum Statement {
    /// `name = value` in a block.
    Property {
        name: Name,
        value: Expr,
    },
    /// `title`, `note` and `use` with a path.
    Text {
        text: String,
        span: Span,
    },
    /// `let`, `point`, and a `spring` that is a group.
    Binding {
        name: Name,
        value: Expr,
    },
    /// A keyword and the names after it: `shaft main`, `gears mesh: B to C`, `units si`.
    Part(Box<Heading>),
    Support {
        station: Name,
        restraint: Restraint,
    },
    Load(Box<Load>),
    Show(Vec<Shown>),
    Require {
        label: Option<String>,
        conditions: Vec<Condition>,
    },
    Expect(Box<Expectation>),
    Find {
        goal: Goal,
        unknown: Box<Unknown>,
    },
    Solve {
        unknowns: Vec<Unknown>,
        equations: Vec<Equation>,
    },
    Table(Box<Table>),
    /// A statement whose error is already reported.
    Broken {
        /// The names that it may have meant to declare.
        possible_names: Vec<CompactString>,
    },
}

/// The names in a head, as in `mesh: B to C`.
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
    /// The amount after `to`, of a load that varies along a segment.
    pub end_amount: Option<Expr>,
    pub place: Option<Place>,
}

impl Load {
    pub fn preposition(&self) -> Option<Preposition> {
        self.place.as_ref().map(|place| place.preposition)
    }
}

/// Where a load acts: `at B`, `along AB` or `on coil`.
#[derive(Debug)]
pub(crate) struct Place {
    pub preposition: Preposition,
    pub target: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preposition {
    At,
    Along,
    On,
}

impl Preposition {
    pub fn word(self) -> &'static str {
        match self {
            Self::At => "at",
            Self::Along => "along",
            Self::On => "on",
        }
    }
}

/// One value that a `show` prints, or one column of a `table`.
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
    pub rest: Vec<Compared>,
}

/// One link in a chain of comparisons: a sign, and the value on its right.
#[derive(Debug)]
pub(crate) struct Compared {
    pub comparison: Comparison,
    pub value: Expr,
}

#[derive(Debug)]
pub(crate) struct Equation {
    pub left: Expr,
    pub right: Expr,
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

/// The values that an unknown or a table's variable may take.
#[derive(Debug, Default)]
pub(crate) struct Domain {
    pub range: Option<Interval>,
    pub step: Option<Expr>,
    pub among: Option<Expr>,
}

impl Domain {
    /// Its expressions, in the order written.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let ends = self.range.iter().flat_map(|range| [&range.from, &range.to]);
        ends.chain(&self.step).chain(&self.among)
    }
}

#[derive(Debug)]
pub(crate) struct Interval {
    pub from: Expr,
    pub to: Expr,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub name: Name,
    pub domain: Domain,
    pub columns: Vec<Shown>,
}
