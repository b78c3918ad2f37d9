//! The questions that vary an input: `find`, `solve` and `table`.

use super::definitions::Draft;
use super::names::Symbol;
use super::questions::unit_of;
use super::{Body, Checker, Current, Domain, Measure, NodeId, Solve, Table, Type, Typed, Unknown};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Equation, Expr, ExprKind, Goal, Keyword, Name};
use crate::units::Unit;
use std::mem;

/// What an expression in a domain must give.
#[derive(Clone, Copy)]
enum Wanted {
    /// One quantity, as after `from`, `to` and `step`.
    Single,
    /// A list of quantities, as after `among`.
    List,
}

impl Wanted {
    fn accepts(self, ty: &Type) -> bool {
        match self {
            Self::Single => ty.is_quantity(),
            Self::List => matches!(ty, Type::List(item, _) if item.is_quantity()),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Single => "a single value",
            Self::List => "a list of values, like `[25, 30, 35] mm`,",
        }
    }
}

impl<'a> Checker<'a> {
    /// Gives an unknown its node and its name, so that the rest of the file can use it as a value.
    pub(super) fn declare_unknown(&mut self, unknown: &'a syntax::Unknown) -> NodeId {
        let node = self.add_node(unknown.name.clone(), Draft::Unknown(unknown));
        self.introduce(&unknown.name, Symbol::Value(node));
        node
    }

    /// An unknown has the dimension of its unit. With no unit, it is a pure number.
    pub(super) fn unknown_type(&mut self, unknown: &'a syntax::Unknown) -> Type {
        if let Some(written) = &unknown.unit {
            self.count_system(written);
        }

        let measure = unit_of_unknown(unknown).map_or(Measure::default(), Measure::of_unit);
        Type::Quantity(measure)
    }

    /// Checks an unknown's domain and, if it is sound, adds the unknown to the program. Returns its
    /// index among the program's unknowns.
    pub(super) fn add_unknown(
        &mut self,
        node: NodeId,
        unknown: &'a syntax::Unknown,
        goal: Option<Goal>,
        span: Span,
    ) -> Option<usize> {
        let measure = self.program.node(node).ty.measure()?;
        let domain = self.domain(&unknown.domain, measure, &unknown.name)?;

        let index = self.program.unknowns.len();
        self.program.unknowns.push(Unknown {
            node,
            goal,
            domain,
            unit: unit_of_unknown(unknown).cloned().unwrap_or_default(),
            span,
        });
        Some(index)
    }

    /// Checks a `solve`, which needs one equation for each unknown. `nodes` are the unknowns' nodes.
    pub(super) fn solve_statement(
        &mut self,
        nodes: &[NodeId],
        unknowns: &'a [syntax::Unknown],
        written: &'a [Equation],
        span: Span,
    ) {
        let mut equations = Vec::new();
        for equation in written {
            equations.push(self.add_equation(equation));
        }

        if equations.len() != unknowns.len() {
            let message = format!(
                "this has {} but {}",
                counted(unknowns.len(), "unknown"),
                counted(equations.len(), "equation")
            );
            let error = Diagnostic::new(Code::Conflict, span, message)
                .help("give one equation for each unknown, joined by `and`");
            self.report(error);
            return;
        }

        let mut indices = Vec::new();
        for (node, unknown) in nodes.iter().zip(unknowns) {
            if let Some(index) = self.add_unknown(*node, unknown, None, span) {
                indices.push(index);
            }
        }
        if indices.len() == unknowns.len() {
            self.program.solves.push(Solve {
                unknowns: indices,
                equations,
            });
        }
    }

    /// Checks one equation of a `solve`, and gives it a node.
    fn add_equation(&mut self, equation: &'a Equation) -> NodeId {
        let Equation { left, right } = equation;
        let name = Name {
            text: "equation".into(),
            span: left.span.to(right.span),
        };
        let node = self.add_node(name, Draft::Part);

        self.current = Current::default();
        let sides = self.sides(left, right);
        self.current.uses_results = true;

        match sides {
            Some(sides) => self.complete(node, Body::Equation(Box::new(sides.terms)), sides.ty),
            None => self.complete(node, Body::Broken, Type::Broken),
        }
        node
    }

    /// Checks the `from`, `to`, `step` and `among` of a variable with this measure and name.
    fn domain(
        &mut self,
        written: &'a syntax::Domain,
        measure: Measure,
        name: &Name,
    ) -> Option<Domain> {
        // The values to try are needed before solving, so they may not use results.
        self.current = Current {
            is_input: true,
            ..Current::default()
        };

        let mut is_broken = false;
        let mut check = |expr: &'a Expr, wanted: Wanted| {
            let value = self.domain_value(expr, wanted, measure, name);
            is_broken |= value.ty.is_broken();
            value.term
        };
        let range = written.range.as_ref().map(|range| {
            let from = check(&range.from, Wanted::Single);
            let to = check(&range.to, Wanted::Single);
            [from, to]
        });
        let step = written
            .step
            .as_ref()
            .map(|step| check(step, Wanted::Single));
        let among = written.among.as_ref().map(|list| check(list, Wanted::List));
        if is_broken {
            return None;
        }

        Some(Domain {
            range,
            step,
            among,
            needs: mem::take(&mut self.current).needs,
        })
    }

    /// Checks one expression of a domain against the measure of its variable.
    fn domain_value(
        &mut self,
        expr: &'a Expr,
        wanted: Wanted,
        measure: Measure,
        name: &Name,
    ) -> Typed {
        let value = self.expression(expr);
        if value.ty.is_broken() {
            return value;
        }

        if !wanted.accepts(&value.ty) {
            let message = format!(
                "{} is needed, but this is {}",
                wanted.noun(),
                value.ty.noun()
            );
            return self.fail(Diagnostic::new(Code::WrongSort, expr.span, message));
        }
        self.conform(value, measure, &format!("`{}`", name.text))
    }

    /// Checks a `table`: its columns, the input that it varies, and the values of that input.
    pub(super) fn table_statement(
        &mut self,
        table: &'a syntax::Table,
        span: Span,
    ) -> Option<Table> {
        let columns: Vec<_> = table
            .columns
            .iter()
            .map(|column| self.show(column))
            .collect();
        for column in &columns {
            if !column.ty.is_quantity() {
                self.not_a_quantity(&column.ty, column.term.span);
            }
        }

        let name = &table.name;
        let node = self.find(&name.text, name.span, "value", value_node)?;
        let measure = self.varied_measure(node, name)?;

        let domain = self.domain(&table.domain, measure, name)?;
        let has_steps = domain.range.is_some() && domain.step.is_some();
        if !has_steps && domain.among.is_none() {
            let message = "a table needs `from ... to ... step ...`, or `among [...]`";
            let error = Diagnostic::new(Code::MissingProperty, name.span, message)
                .help(format!("write it like `{}`", Keyword::Table.example()));
            self.report(error);
            return None;
        }

        let ty = Type::Quantity(measure);
        Some(Table {
            node,
            domain,
            unit: table.domain.exprs().find_map(|expr| unit_of(expr, &ty)),
            columns,
            span,
        })
    }

    /// The measure of the value that a table varies. It reports one that is not an input quantity.
    fn varied_measure(&mut self, node: NodeId, name: &Name) -> Option<Measure> {
        let declared = self.program.node(node);
        if declared.ty.is_broken() {
            return None;
        }
        if declared.ty.is_quantity() && !declared.is_solved {
            return declared.ty.measure();
        }

        let noun = if declared.is_solved {
            "a result".to_owned()
        } else {
            declared.ty.noun()
        };
        let message = format!(
            "a table varies one input quantity, but `{}` is {noun}",
            name.text
        );
        let error = Diagnostic::new(Code::WrongSort, name.span, message)
            .also(declared.name.span, "declared here")
            .help("name a `let` that the design depends on");
        self.report(error);
        None
    }
}

/// The unit stated for an unknown, or else the first one that is written in its domain.
fn unit_of_unknown(unknown: &syntax::Unknown) -> Option<&Unit> {
    if let Some(written) = &unknown.unit {
        return Some(&written.unit);
    }

    for expr in unknown.domain.exprs() {
        if let ExprKind::WithUnit(quantity) = &expr.bare().kind {
            return Some(&quantity.written.unit);
        }
    }
    None
}

fn value_node(symbol: Symbol) -> Option<NodeId> {
    let Symbol::Value(node) = symbol else {
        return None;
    };
    Some(node)
}

/// A count with its noun: "1 unknown", or "2 unknowns".
fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
