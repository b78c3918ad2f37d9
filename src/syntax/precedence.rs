//! Gives the grammar's flat expressions their precedence, by recursive descent.
//!
//! From the loosest to the tightest: sums, products, signs, powers, and what follows a value
//! (a unit, a member, an index or arguments). Powers group from the right.

use super::words::{ends_with_digit, starts_with_digit};
use super::{
    Argument, Call, Expr, ExprKind, Head, Index, Member, Name, Operand, Operator, Pair, Pairs,
    Parsed, Power, Rule, Stray, WithUnit, errors, feet, leading_word, literal, unit,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use std::iter::Peekable;

/// The tree of a pair of the `expr` rule.
pub(super) fn expression(head: Head, pair: Pair) -> Parsed<Expr> {
    Reader::new(head, pair, 0).sum()
}

struct Reader<'a> {
    head: Head<'a>,
    /// The whole expression.
    span: Span,
    pairs: Peekable<Pairs<'a>>,
    /// How deep the tree is here. It is bounded, since later stages walk the tree by recursion.
    depth: usize,
    last_operator: Option<Operator>,
}

impl<'a> Reader<'a> {
    fn new(head: Head<'a>, pair: Pair<'a>, depth: usize) -> Self {
        Self {
            head,
            span: head.span(&pair),
            pairs: pair.into_inner().peekable(),
            depth,
            last_operator: None,
        }
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let sum = self.chain(
            [Operator::Plus, Operator::Minus],
            Self::product,
            ExprKind::Sum,
        )?;
        if let ExprKind::Sum(terms) = &sum.kind {
            feet::refuse_hyphens(self.head, terms)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<Expr> {
        self.chain(
            [Operator::Times, Operator::Over],
            Self::signed,
            ExprKind::Product,
        )
    }

    /// Reads operands for as long as one of two operators joins them. A lone operand stays as it is.
    fn chain(
        &mut self,
        operators: [Operator; 2],
        read_operand: fn(&mut Self) -> Parsed<Expr>,
        kind: fn(Vec<Operand>) -> ExprKind,
    ) -> Parsed<Expr> {
        let first = read_operand(self)?;
        let mut next_operator = self.take_operator(&operators);
        if next_operator.is_none() {
            return Ok(first);
        }

        let mut span = first.span;
        let mut operands = vec![Operand {
            operator: operators[0],
            value: first,
        }];
        while let Some(operator) = next_operator {
            let value = read_operand(self)?;
            span = span.to(value.span);
            operands.push(Operand { operator, value });
            next_operator = self.take_operator(&operators);
        }
        Ok(Expr {
            span,
            kind: kind(operands),
        })
    }

    /// The next operator, if it is one of those wanted.
    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        let operator = match self.pairs.peek()?.as_str() {
            "+" => Operator::Plus,
            "-" => Operator::Minus,
            "/" | "÷" => Operator::Over,
            "^" | "**" => Operator::Power,
            _ => Operator::Times,
        };
        if !wanted.contains(&operator) {
            return None;
        }

        self.pairs.next();
        self.last_operator = Some(operator);
        Some(operator)
    }

    fn go_deeper(&mut self, span: Span) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(errors::too_deep(span).into());
        }
        Ok(())
    }

    /// One factor, with any signs before it.
    fn signed(&mut self) -> Parsed<Expr> {
        let outer_depth = self.depth;
        let expr = match self.pairs.next_if(|pair| pair.as_rule() == Rule::sign) {
            Some(sign) => self.after_sign(&sign)?,
            None => self.power()?,
        };
        self.depth = outer_depth;
        Ok(expr)
    }

    fn after_sign(&mut self, sign: &Pair) -> Parsed<Expr> {
        let start = self.head.span(sign);
        self.go_deeper(start)?;
        let operand = Box::new(self.signed()?);

        let span = start.to(operand.span);
        // A plus sign changes nothing, just as parentheses do not.
        let kind = if sign.as_str() == "-" {
            ExprKind::Negate(operand)
        } else {
            ExprKind::Parenthesised(operand)
        };
        Ok(Expr { span, kind })
    }

    fn power(&mut self) -> Parsed<Expr> {
        let base = self.with_postfixes()?;
        if self.take_operator(&[Operator::Power]).is_none() {
            return Ok(base);
        }

        self.go_deeper(base.span)?;
        let exponent = self.signed()?;
        Ok(Expr {
            span: base.span.to(exponent.span),
            kind: raise(base, exponent)?,
        })
    }

    /// A value, and all that follows it up to the next operator.
    fn with_postfixes(&mut self) -> Parsed<Expr> {
        let mut expr = self.primary()?;
        while let Some(pair) = self.pairs.next_if(|pair| pair.as_rule() != Rule::operator) {
            let postfix = self.head.span(&pair);
            self.go_deeper(postfix)?;
            expr = Expr {
                span: expr.span.to(postfix),
                kind: self.apply_postfix(expr, pair)?,
            };
        }
        Ok(expr)
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "`Rule` has every rule of the grammar"
    )]
    fn apply_postfix(&self, value: Expr, pair: Pair<'a>) -> Parsed<ExprKind> {
        let span = self.head.span(&pair);
        Ok(match pair.as_rule() {
            Rule::unit => {
                let written = unit::read(self.head, pair)?;
                ExprKind::WithUnit(Box::new(WithUnit { value, written }))
            }
            Rule::stray => {
                let word = self.head.name(&pair);
                ExprKind::Stray(Box::new(Stray { value, word }))
            }
            Rule::member => {
                let after_dot = Span {
                    start: span.start + 1,
                    ..span
                };
                let name = Name {
                    text: self.head.slice(after_dot).into(),
                    span: after_dot,
                };
                ExprKind::Member(Box::new(Member { owner: value, name }))
            }
            Rule::raised => {
                let kind = ExprKind::Number {
                    value: literal::superscript(pair.as_str()),
                    decimals: None,
                };
                raise(value, Expr { span, kind })?
            }
            Rule::index => {
                let position = self.bracketed(pair)?.remove(0);
                ExprKind::Index(Box::new(Index {
                    list: value,
                    position,
                }))
            }
            _ => {
                let arguments = self.arguments(pair)?;
                ExprKind::Call(Box::new(Call {
                    callee: value,
                    arguments,
                }))
            }
        })
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "`Rule` has every rule of the grammar"
    )]
    fn primary(&mut self) -> Parsed<Expr> {
        let Some(pair) = self.pairs.next() else {
            return Err(Diagnostic::new(Code::Syntax, self.span, "expected a value").into());
        };

        let span = self.head.span(&pair);
        let kind = match pair.as_rule() {
            Rule::name => ExprKind::Name(self.head.slice(span).into()),
            Rule::pi => ExprKind::Pi,
            Rule::number => literal::number(self.head, pair)?,
            Rule::list => ExprKind::List(self.bracketed(pair)?),
            Rule::round => {
                let mut items = self.bracketed(pair)?;
                if items.len() == 1 {
                    ExprKind::Parenthesised(Box::new(items.remove(0)))
                } else {
                    ExprKind::Point(items)
                }
            }
            _ => {
                self.refuse_ambiguous_compound(span)?;
                literal::number(self.head, pair)?
            }
        };
        Ok(Expr { span, kind })
    }

    /// A number such as `3/4 in` or `2×10^3 N` has two readings after `/` or `^`.
    fn refuse_ambiguous_compound(&mut self, number: Span) -> Parsed<()> {
        let operator = match self.last_operator {
            Some(Operator::Over) => "/",
            Some(Operator::Power) => "^",
            Some(Operator::Plus | Operator::Minus | Operator::Times) | None => return Ok(()),
        };

        let span = match self.pairs.peek() {
            Some(unit) => number.to(self.head.span(unit)),
            None => number,
        };
        let text = self.head.slice(span);
        let message =
            format!("`{operator}` could apply to all of `{text}`, or to its first number only");
        let error = Diagnostic::new(Code::Ambiguous, span, message)
            .help(format!("add parentheses, as in `{operator} ({text})`"))
            .fix(span, format!("({text})"));
        Err(error.into())
    }

    fn nested(&self, pair: Pair<'a>) -> Parsed<Expr> {
        Self::new(self.head, pair, self.depth + 1).sum()
    }

    /// The values between a pair of brackets.
    fn bracketed(&self, pair: Pair<'a>) -> Parsed<Vec<Expr>> {
        pair.into_inner()
            .filter(|inner| inner.as_rule() == Rule::expr)
            .map(|value| self.nested(value))
            .collect()
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "`Rule` has every rule of the grammar"
    )]
    fn arguments(&self, pair: Pair<'a>) -> Parsed<Vec<Argument>> {
        let mut arguments: Vec<Argument> = Vec::new();
        let mut name = None;
        for inner in pair.into_inner() {
            match inner.as_rule() {
                Rule::argument_name => name = Some(self.argument_name(&inner)?),
                Rule::expr => arguments.push(Argument {
                    name: name.take(),
                    value: self.nested(inner)?,
                }),
                // `max(1,800)` has two arguments, but `solid(d = 1,800 mm)` cannot.
                Rule::comma if arguments.last().is_some_and(|last| last.name.is_some()) => {
                    self.refuse_comma_in_number(inner.as_span().start())?;
                }
                _ => {}
            }
        }
        Ok(arguments)
    }

    /// The name in `d =`. The grammar also takes `d:`, so that it can be corrected here.
    fn argument_name(&self, pair: &Pair) -> Parsed<Name> {
        let matched = pair.as_span();
        if pair.as_str().ends_with(':') {
            let colon = self.head.at(matched.end() - 1..matched.end());
            let error = Diagnostic::new(Code::Syntax, colon, "expected `=`, found `:`")
                .help("a value is given with `=`")
                .fix(colon, " =");
            return Err(error.into());
        }

        let word = leading_word(pair.as_str());
        Ok(Name {
            text: word.into(),
            span: self.head.at(matched.start()..matched.start() + word.len()),
        })
    }

    fn refuse_comma_in_number(&self, comma: usize) -> Parsed<()> {
        let Head { text, base } = self.head;
        if ends_with_digit(&text[..comma]) && starts_with_digit(&text[comma + 1..]) {
            return Err(errors::comma_in_number(text, comma, base).into());
        }
        Ok(())
    }
}

/// A power, unless its base ends in a unit, as in `5 mm ^ 2`. The base of `5 kN*h^n` may yet prove
/// to be a name, so that is left to the checker.
fn raise(base: Expr, exponent: Expr) -> Parsed<ExprKind> {
    if let ExprKind::WithUnit(quantity) = &base.kind
        && !quantity.written.can_be_hidden
    {
        return Err(unit::ambiguous_power(base.span.to(exponent.span)).into());
    }
    Ok(ExprKind::Power(Box::new(Power { base, exponent })))
}
