//! The inverse questions: `find`, `solve` and `table`.

use super::definitions::Draft;
use super::names::Symbol;
use super::questions::unit_of;
use super::{
    Body, Checker, Current, Domain, Measure, NodeId, Solve, Table, Term, Type, Typed, Unknown,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, Goal, Name};

impl<'a> Checker<'a> {
    pub(super) fn declare_unknown(&mut self, unknown: &'a syntax::Unknown) -> NodeId {
        let node = self.add_node(unknown.name.clone(), Draft::Unknown(unknown));
        self.introduce(&unknown.name, Symbol::Value(node));
        node
    }

    /// An unknown's unit gives its dimension. With none, a range in units does.
    pub(super) fn unknown_type(&mut self, unknown: &'a syntax::Unknown) -> Type {
        unknown
            .unit
            .iter()
            .for_each(|written| self.count_system(written));
        let unit = unknown
            .unit
            .as_ref()
            .map(|written| &written.unit)
            .or(written_unit(&unknown.domain));
        Type::Quantity(unit.map_or(Measure::default(), Measure::of_unit))
    }

    pub(super) fn unknown_statement(
        &mut self,
        node: NodeId,
        unknown: &'a syntax::Unknown,
        goal: Option<Goal>,
        span: Span,
    ) -> Option<usize> {
        let measure = self.program.node(node).ty.measure()?;
        let domain = self.domain(&unknown.domain, measure, &unknown.name)?;
        let unit = unknown
            .unit
            .as_ref()
            .map(|written| &written.unit)
            .or(written_unit(&unknown.domain))
            .cloned()
            .unwrap_or_default();
        self.program.unknowns.push(Unknown {
            node,
            goal,
            domain,
            unit,
            span,
        });
        Some(self.program.unknowns.len() - 1)
    }

    pub(super) fn solve_statement(
        &mut self,
        nodes: &[NodeId],
        unknowns: &'a [syntax::Unknown],
        written: &'a [syntax::Equation],
        span: Span,
    ) {
        let mut equation = |syntax::Equation { left, right }: &'a syntax::Equation| {
            let node = self.add_node(
                Name {
                    text: "equation".into(),
                    span: left.span.to(right.span),
                },
                Draft::Part,
            );
            self.current = Current::default();
            let (body, ty) = self
                .sides([left, right])
                .map_or((Body::Broken, Type::Broken), |(sides, ty, _)| {
                    (Body::Equation(Box::new(sides)), ty)
                });
            self.current.uses_results = true;
            self.complete(node, body, ty);
            node
        };
        let equations: Vec<_> = written.iter().map(&mut equation).collect();
        if equations.len() != unknowns.len() {
            let counted = |count: usize, noun: &str| {
                format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
            };
            let message = format!(
                "this has {} but {}",
                counted(unknowns.len(), "unknown"),
                counted(equations.len(), "equation")
            );
            return self.report(
                Diagnostic::new(Code::Conflict, span, message)
                    .help("give one equation for each unknown, joined by `and`"),
            );
        }
        let checked: Vec<_> = nodes
            .iter()
            .zip(unknowns)
            .map(|(node, unknown)| self.unknown_statement(*node, unknown, None, span))
            .collect();
        self.program
            .solves
            .extend(
                checked
                    .into_iter()
                    .collect::<Option<_>>()
                    .map(|unknowns| Solve {
                        unknowns,
                        equations,
                    }),
            );
    }

    fn domain(
        &mut self,
        written: &'a syntax::Domain,
        measure: Measure,
        name: &Name,
    ) -> Option<Domain> {
        self.current = Current {
            is_input: true,
            ..Current::default()
        };
        let (what, mut is_broken) = (format!("`{}`", name.text), false);
        let mut value = |expr: &'a Expr, is_list: bool| -> Term {
            let value = match self.expression(expr) {
                value if value.ty.is_broken() => value,
                value
                    if matches!((&value.ty, is_list), (Type::Quantity(_), false))
                        || matches!(&value.ty, Type::List(item, _) if is_list && matches!(**item, Type::Quantity(_))) =>
                {
                    self.conform(value, measure, &what)
                }
                Typed { ty, .. } => {
                    let wanted = if is_list {
                        "a list of values, like `[25, 30, 35] mm`,"
                    } else {
                        "a single value"
                    };
                    self.fail(Diagnostic::new(
                        Code::WrongSort,
                        expr.span,
                        format!("{wanted} is needed, but this is {}", ty.noun()),
                    ))
                }
            };
            is_broken |= value.ty.is_broken();
            value.term
        };
        let range = written
            .range
            .as_ref()
            .map(|range| [value(&range.from, false), value(&range.to, false)]);
        let (step, among) = (
            written.step.as_ref().map(|step| value(step, false)),
            written.among.as_ref().map(|list| value(list, true)),
        );
        (!is_broken).then(|| Domain {
            range,
            step,
            among,
            needs: std::mem::take(&mut self.current).needs,
        })
    }

    pub(super) fn table_statement(&mut self, table: &'a syntax::Table, span: Span) -> Option<()> {
        let columns: Vec<_> = table
            .columns
            .iter()
            .map(|column| self.show(column))
            .collect();
        for column in columns
            .iter()
            .filter(|column| !matches!(column.ty, Type::Quantity(_)))
        {
            self.not_a_quantity(&column.ty, column.term.span);
        }
        let name = &table.name;
        let node = self.find(&name.text, name.span, "value", |symbol| {
            if let Symbol::Value(node) = symbol {
                Some(node)
            } else {
                None
            }
        })?;
        let declared = self.program.node(node);
        let measure = match &declared.ty {
            Type::Quantity(measure) if !declared.is_solved => *measure,
            Type::Broken => return None,
            other => {
                let what = if declared.is_solved {
                    "a result".to_owned()
                } else {
                    other.noun()
                };
                let error = Diagnostic::new(
                    Code::WrongSort,
                    name.span,
                    format!(
                        "a table varies one input quantity, but `{}` is {what}",
                        name.text
                    ),
                );
                self.report(
                    error
                        .also(declared.name.span, "declared here")
                        .help("name a `let` that the design depends on"),
                );
                return None;
            }
        };
        let domain = self.domain(&table.domain, measure, name)?;
        if domain.among.is_none() && (domain.range.is_none() || domain.step.is_none()) {
            let error = Diagnostic::new(
                Code::MissingProperty,
                name.span,
                "a table needs `from ... to ... step ...`, or `among [...]`",
            );
            self.report(error.help(format!(
                "write it like `{}`",
                syntax::Keyword::Table.example()
            )));
            return None;
        }
        let ty = Type::Quantity(measure);
        let unit = table.domain.exprs().find_map(|expr| unit_of(expr, &ty));
        self.program.tables.push(Table {
            node,
            domain,
            unit,
            columns,
            span,
        });
        Some(())
    }
}

fn written_unit(domain: &syntax::Domain) -> Option<&crate::units::Unit> {
    domain.exprs().find_map(|expr| {
        if let syntax::ExprKind::WithUnit(quantity) = &expr.bare().kind {
            Some(&quantity.written.unit)
        } else {
            None
        }
    })
}
