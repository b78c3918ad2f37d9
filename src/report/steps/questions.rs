//! The working of the user's own formulas, and of the limits that a search found.

use super::Sheet;
use crate::catalog::Function;
use crate::check::{Body, Member, NodeId, ResultTerm, Subject, Term, TermKind, Type};
use crate::eval::{Asked, Value};
use crate::report::Page;
use crate::report::formula::{Call, Formula, Node};
use crate::report::summary::Allowance;
use crate::report::summary::{Sought, Summary, unit_for};
use crate::syntax::{Goal, Operator};
use crate::units::{Digits, Unit};
use itertools::Itertools;

/// A formula of the user's that takes this many bytes or more is not written out again.
const LONGEST_FORMULA: u32 = 400;

/// The functions of the language that the working can print.
const PRINTABLE_FUNCTIONS: [(Function, Call); 5] = [
    (Function::Sqrt, Call::Sqrt),
    (Function::Cbrt, Call::Cbrt),
    (Function::Abs, Call::Abs),
    (Function::Min, Call::Min),
    (Function::Max, Call::Max),
];

/// A `let` or a `show`, with its value.
struct Line<'a> {
    /// Empty for a `show` with no label of its own.
    symbol: String,
    term: &'a Term,
    ty: &'a Type,
    unit: Option<&'a Unit>,
    value: &'a Value,
}

impl<'a> Page<'a> {
    /// The results of a part that the file asks for, each once.
    pub(in crate::report) fn asked(
        self,
        node: NodeId,
        member: Member,
    ) -> impl Iterator<Item = &'a Asked> {
        let subject = Subject { node, member };

        // The list is sorted by subject.
        let all = &self.run.outcome.asked;
        let first = all.partition_point(|asked| asked.subject < subject);
        all[first..]
            .iter()
            .take_while(move |asked| asked.subject == subject)
            .unique_by(|asked| (asked.answer.output.word(), asked.at.to_bits()))
    }

    /// The `let` lines, in the order evaluated, that use the solution or that do not.
    fn let_lines(self, uses_solution: bool) -> Vec<Line<'a>> {
        let program = &self.run.program;
        let mut lines = Vec::new();
        for &id in &program.order {
            let node = program.node(id);
            if node.is_solved == uses_solution
                && let Body::Let(term) = &node.body
            {
                lines.push(Line {
                    symbol: node.name.text.to_string(),
                    term,
                    ty: &node.ty,
                    unit: None,
                    value: &self.run.outcome.values[id.0],
                });
            }
        }
        lines
    }

    fn show_lines(self) -> Vec<Line<'a>> {
        let mut lines = Vec::new();
        for (show, value) in self.run.program.shows.iter().zip(&self.run.outcome.shown) {
            let has_own_label = show.label != self.run.sources.quote(show.term.span);
            lines.push(Line {
                symbol: if has_own_label {
                    show.label.clone()
                } else {
                    String::new()
                },
                term: &show.term,
                ty: &show.ty,
                unit: show.unit.as_ref(),
                value,
            });
        }
        lines
    }
}

impl Sheet<'_> {
    /// Works the `let` lines that feed the solution.
    pub(super) fn input_formulas(&mut self) {
        let uses_solution = false;
        self.user_formulas("Working: inputs", self.page.let_lines(uses_solution));
    }

    /// Works the `let` lines that follow from the solution, and then the `show` lines.
    pub(super) fn answer_formulas(&mut self) {
        let uses_solution = true;
        let mut lines = self.page.let_lines(uses_solution);
        lines.extend(self.page.show_lines());
        self.user_formulas("Working: answers", lines);
    }

    fn user_formulas(&mut self, heading: &str, lines: Vec<Line>) {
        let mut steps = Vec::new();
        for line in lines {
            if is_worth_working(line.term)
                && let Some(value) = line.value.as_number()
                && let Some(formula) = self.formula_of(line.term)
            {
                let result = self.typed(line.symbol, value, line.ty, line.unit);
                steps.push((result, formula));
            }
        }
        if steps.is_empty() {
            return;
        }

        self.document.heading(heading);
        self.caption("");
        for (result, formula) in steps {
            self.attempt(&result, formula, "");
        }
    }

    /// A symbol for a value of some type, in the unit asked for or else the usual one.
    fn typed(&self, symbol: String, value: f64, ty: &Type, unit: Option<&Unit>) -> Formula {
        let unit = unit_for(ty, unit, self.page.system, value);
        Formula::new(Node::Named(symbol, value, unit))
    }

    /// A term as a formula, unless it holds something that the working cannot print.
    fn formula_of(&self, term: &Term) -> Option<Formula> {
        let run = self.page.run;
        match &term.kind {
            TermKind::Number(value) => {
                let text = run.sources.quote(term.span);
                let text = if text == "pi" { "π".to_owned() } else { text };
                Some(Formula::new(Node::Literal(text, *value)))
            }
            TermKind::Node(node) => {
                let value = run.outcome.values[node.0].as_number()?;
                let ty = &run.program.node(*node).ty;
                Some(self.typed(run.sources.quote(term.span), value, ty, None))
            }
            TermKind::Result(result) => self.result_symbol(term, result),
            TermKind::Scaled(inner, -1.0) => Some(-self.formula_of(inner)?),
            TermKind::Sum(operands) | TermKind::Product(operands) => self.chain_formula(operands),
            TermKind::Power(parts) => self.power_formula(parts),
            TermKind::Call(function, arguments) => self.call_formula(*function, arguments),
            TermKind::Broken
            | TermKind::Scaled(..)
            | TermKind::List(_)
            | TermKind::Index(_)
            | TermKind::Shape(_)
            | TermKind::OfSection(..)
            | TermKind::Given(..) => None,
        }
    }

    /// A result of a part, such as `AB.stress`, with the value that it was found to have.
    fn result_symbol(&self, term: &Term, result: &ResultTerm) -> Option<Formula> {
        let Subject { node, member } = result.subject;

        // A result that takes an argument can have a different value wherever it is written.
        let asked = self.page.asked(node, member).find(|asked| {
            asked.answer.output == result.answer.output
                && (result.argument.is_none() || asked.span == term.span)
        })?;
        let text = self.page.run.sources.quote(term.span);
        Some(self.named(text, asked.answer.kind, asked.value))
    }

    /// A sum or a product, taken from left to right.
    fn chain_formula(&self, operands: &[(Operator, Term)]) -> Option<Formula> {
        let ((_, first), rest) = operands.split_first()?;
        let mut formula = self.formula_of(first)?;
        for (operator, term) in rest {
            let next = self.formula_of(term)?;
            formula = match operator {
                Operator::Plus => formula + next,
                Operator::Minus => formula - next,
                Operator::Over => formula / next,
                Operator::Times | Operator::Power => formula * next,
            };
        }
        Some(formula)
    }

    /// Only a whole number can be printed as an exponent.
    fn power_formula(&self, [base, exponent]: &[Term; 2]) -> Option<Formula> {
        let TermKind::Number(exponent) = exponent.kind else {
            return None;
        };
        if exponent.fract() != 0.0 {
            return None;
        }
        Some(self.formula_of(base)?.pow(exponent as i32))
    }

    fn call_formula(&self, function: Function, arguments: &[Term]) -> Option<Formula> {
        let (_, call) = PRINTABLE_FUNCTIONS
            .into_iter()
            .find(|(printable, _)| *printable == function)?;
        let arguments = arguments.iter().map(|argument| self.formula_of(argument));
        Some(Formula::call(call, arguments.collect::<Option<_>>()?))
    }

    /// Shows how each unknown came by its value.
    pub(super) fn unknowns(&mut self) {
        let summary = Summary::of(self.page.run, self.page.system);
        for sought in &summary.unknowns {
            self.unknown(sought, &summary);
        }
    }

    /// Lists the limit that each check sets on an unknown, and takes the tightest.
    fn unknown(&mut self, sought: &Sought, summary: &Summary) {
        let Some(value) = sought.reading.value.as_number() else {
            return;
        };
        let name = &sought.reading.label;
        let named =
            |symbol, value| Formula::new(Node::Named(symbol, value, sought.reading.unit.clone()));

        let result = named(name.clone(), value);
        let how = if sought.digits == Digits::Input {
            format!("the nearest stock value, {}", sought.remark)
        } else {
            sought.remark.clone()
        };

        self.document.heading(format!("Working: {name}"));
        if sought.limits.is_empty() {
            self.caption("");
            self.state(&result, &how);
            return;
        }

        self.caption(format!(
            "The limit that each check sets, found by varying {name} alone"
        ));
        let mut limits = Vec::new();
        for (
            rank,
            &Allowance {
                check,
                allowed: limit,
            },
        ) in sought.limits.iter().enumerate()
        {
            let verdict = &summary.verdicts[check];
            let allowed = verdict.unit.write(verdict.limit, Digits::Input);
            let limit = named(format!("{name}_{}", rank + 1), limit);
            self.state(
                &limit,
                &format!("as far as {} keeps to {allowed}", verdict.label),
            );
            limits.push(limit);
        }

        let tightest = if sought.goal == Some(Goal::Max) {
            Call::Min
        } else {
            Call::Max
        };
        self.attempt_or_state(&result, Some(Formula::call(tightest, limits)), &how);
    }
}

/// Whether a term has arithmetic to show, and is short enough. `abs(AB.twist)` has none.
fn is_worth_working(term: &Term) -> bool {
    if let TermKind::Call(Function::Abs, arguments) = &term.kind
        && let TermKind::Result(_) = arguments[0].kind
    {
        return false;
    }

    let has_arithmetic = matches!(
        term.kind,
        TermKind::Sum(_) | TermKind::Product(_) | TermKind::Power(_) | TermKind::Call(..)
    );
    has_arithmetic && term.span.end - term.span.start < LONGEST_FORMULA
}
