//! The user's own formulas, and the limits that a search found.

use super::Sheet;
use crate::catalog::Function;
use crate::check::{Body, Member, NodeId, Subject, Term, TermKind, Type};
use crate::eval::Asked;
use crate::report::Page;
use crate::report::formula::{Call, Formula, Node};
use crate::report::summary::{Summary, unit_for};
use crate::syntax::{Goal, Operator};
use crate::units::{Digits, Unit};

/// A longer formula of the user's is not written out again.
const LONGEST_FORMULA: u32 = 400;

impl<'a> Page<'a> {
    /// The results of a part that the file asks for.
    pub(in crate::report) fn asked(
        self,
        node: NodeId,
        member: Member,
    ) -> impl Iterator<Item = &'a Asked> {
        let all = &self.run.outcome.asked;
        let subject = Subject { node, member };
        let own = all[all.partition_point(|asked| asked.subject < subject)..]
            .iter()
            .take_while(move |asked| asked.subject == subject);
        itertools::Itertools::unique_by(own, |asked| {
            (asked.answer.output.word(), asked.at.to_bits())
        })
    }
}

impl Sheet<'_> {
    fn typed(&self, symbol: String, value: f64, ty: &Type, unit: Option<&Unit>) -> Formula {
        Formula::new(Node::Named(
            symbol,
            value,
            unit_for(ty, unit, self.page.system, value),
        ))
    }

    fn formula_of(&self, term: &Term) -> Option<Formula> {
        let run = self.page.run;
        let text = || run.sources.quote(term.span);
        Some(match &term.kind {
            TermKind::Number(value) => Formula::new(Node::Literal(
                if text() == "pi" {
                    "π".to_owned()
                } else {
                    text()
                },
                *value,
            )),
            TermKind::Node(node) => self.typed(
                text(),
                run.outcome.values[node.0].as_number()?,
                &run.program.node(*node).ty,
                None,
            ),
            TermKind::Result(result) => {
                let asked = self
                    .page
                    .asked(result.subject.node, result.subject.member)
                    .find(|asked| {
                        asked.answer.output == result.answer.output
                            && (result.argument.is_none() || asked.span == term.span)
                    })?;
                self.named(text(), asked.answer.kind, asked.value)
            }
            TermKind::Scaled(inner, -1.0) => -self.formula_of(inner)?,
            TermKind::Sum(terms) | TermKind::Product(terms) => terms[1..].iter().try_fold(
                self.formula_of(&terms[0].1)?,
                |so_far, (operator, term)| {
                    let next = self.formula_of(term)?;
                    Some(match operator {
                        Operator::Plus => so_far + next,
                        Operator::Minus => so_far - next,
                        Operator::Over => so_far / next,
                        Operator::Times | Operator::Power => so_far * next,
                    })
                },
            )?,
            TermKind::Power(parts) => match parts[1].kind {
                TermKind::Number(power) if power.fract() == 0.0 => {
                    self.formula_of(&parts[0])?.pow(power as i32)
                }
                _ => return None,
            },
            TermKind::Call(function, arguments) => {
                let call = [
                    (Function::Sqrt, Call::Sqrt),
                    (Function::Cbrt, Call::Cbrt),
                    (Function::Abs, Call::Abs),
                    (Function::Min, Call::Min),
                    (Function::Max, Call::Max),
                ]
                .into_iter()
                .find(|pair| pair.0 == *function)?;
                Formula::call(
                    call.1,
                    arguments
                        .iter()
                        .map(|argument| self.formula_of(argument))
                        .collect::<Option<_>>()?,
                )
            }
            _ => return None,
        })
    }

    /// The `let` lines that feed the solution; or those that follow from it, and the answers.
    pub(super) fn named_values(&mut self, are_solved: bool) {
        let (program, outcome) = (&self.page.run.program, &self.page.run.outcome);
        let lets = program
            .order
            .iter()
            .map(|&id| (program.node(id), &outcome.values[id.0]))
            .filter(|(node, _)| node.is_solved == are_solved);
        let lets = lets.filter_map(|(node, value)| {
            if let Body::Let(term) = &node.body {
                Some((node.name.text.to_string(), term, &node.ty, None, value))
            } else {
                None
            }
        });
        let shows = program
            .shows
            .iter()
            .zip(&outcome.shown)
            .filter(|_| are_solved);
        let shows = shows.map(|(show, value)| {
            (
                Some(show.label.clone())
                    .filter(|label| *label != self.page.run.sources.quote(show.term.span))
                    .unwrap_or_default(),
                &show.term,
                &show.ty,
                show.unit.as_ref(),
                value,
            )
        });
        let is_bare = |term: &Term| matches!(&term.kind, TermKind::Call(Function::Abs, inner) if matches!(inner[0].kind, TermKind::Result(_)));
        let is_worked = |term: &Term| {
            !is_bare(term)
                && matches!(
                    term.kind,
                    TermKind::Sum(_)
                        | TermKind::Product(_)
                        | TermKind::Power(_)
                        | TermKind::Call(..)
                )
                && term.span.end - term.span.start < LONGEST_FORMULA
        };
        let worked = lets.chain(shows).filter(|(_, term, ..)| is_worked(term));
        let steps: Vec<_> = worked
            .filter_map(|(symbol, term, ty, unit, value)| {
                Some((
                    self.typed(symbol, value.as_number()?, ty, unit),
                    self.formula_of(term)?,
                ))
            })
            .collect();
        if !steps.is_empty() {
            self.document.heading(if are_solved {
                "Working: answers"
            } else {
                "Working: inputs"
            });
            self.caption("");
            steps
                .into_iter()
                .for_each(|(result, formula)| _ = self.attempt(&result, formula, ""));
        }
    }

    pub(super) fn unknowns(&mut self) {
        let summary = Summary::of(self.page.run, self.page.system);
        for sought in &summary.unknowns {
            let (name, Some(value)) = (&sought.reading.label, sought.reading.value.as_number())
            else {
                continue;
            };
            let named = |symbol: String, value: f64| {
                Formula::new(Node::Named(symbol, value, sought.reading.unit.clone()))
            };
            self.document.heading(format!("Working: {name}"));
            self.caption(if sought.limits.is_empty() {
                String::new()
            } else {
                format!("The limit that each check sets, found by varying {name} alone")
            });
            let mut limits = Vec::new();
            for (rank, &(check, limit)) in sought.limits.iter().enumerate() {
                let verdict = &summary.verdicts[check];
                limits.push(named(format!("{name}_{}", rank + 1), limit));
                self.state(
                    &limits[rank],
                    &format!(
                        "as far as {} keeps to {}",
                        verdict.label,
                        verdict.unit.write(verdict.limit, Digits::Input)
                    ),
                );
            }
            let tightest = Formula::call(
                if sought.goal == Some(Goal::Max) {
                    Call::Min
                } else {
                    Call::Max
                },
                limits,
            );
            let result = named(name.clone(), value);
            if sought.limits.is_empty() || !self.attempt(&result, tightest, "") {
                self.state(
                    &result,
                    &if sought.digits == Digits::Input {
                        format!("the nearest stock value, {}", sought.remark)
                    } else {
                        sought.remark.clone()
                    },
                );
            }
        }
    }
}
