//! Gives the grammar's flat expressions their precedence.

use super::{
    Argument, Expr, ExprKind, Head, Name, Operator, Pair, Parsed, Rule, errors, leading_word,
    literal,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use pest::iterators::Pairs;
use std::iter::Peekable;

pub(super) fn expression(head: Head, pair: Pair) -> Parsed<Expr> {
    nested(head, pair, 0)
}

fn nested(head: Head, pair: Pair, depth: usize) -> Parsed<Expr> {
    let span = head.span(&pair);
    Reader {
        head,
        span,
        pairs: pair.into_inner().peekable(),
        depth,
        after: None,
    }
    .sum()
}

struct Reader<'a> {
    head: Head<'a>,
    span: Span,
    pairs: Peekable<Pairs<'a, Rule>>,
    depth: usize,

    /// The operator just read.
    after: Option<Operator>,
}

impl<'a> Reader<'a> {
    fn operator(&mut self, wanted: [Operator; 2]) -> Parsed<Option<Operator>> {
        let operator = match self.pairs.peek().map(Pair::as_str) {
            Some("+") => Operator::Plus,
            Some("-") => Operator::Minus,
            Some("/" | "÷") => Operator::Over,
            Some("^" | "**") => Operator::Power,
            Some(_) => Operator::Times,
            None => return Ok(None),
        };
        if !wanted.contains(&operator) {
            return Ok(None);
        }
        self.pairs.next();
        self.after = Some(operator);
        Ok(Some(operator))
    }

    fn chain(
        &mut self,
        operators: [Operator; 2],
        operand: fn(&mut Self) -> Parsed<Expr>,
        kind: fn(Vec<(Operator, Expr)>) -> ExprKind,
    ) -> Parsed<Expr> {
        let first = operand(self)?;
        let Some(mut operator) = self.operator(operators)? else {
            return Ok(first);
        };
        let start = first.span;
        let mut terms = vec![(operators[0], first)];
        loop {
            let term = operand(self)?;
            let span = start.to(term.span);
            terms.push((operator, term));
            match self.operator(operators)? {
                Some(next) => operator = next,
                None => {
                    return Ok(Expr {
                        span,
                        kind: kind(terms),
                    });
                }
            }
        }
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain(
            [Operator::Plus, Operator::Minus],
            Self::product,
            ExprKind::Sum,
        )
    }

    fn product(&mut self) -> Parsed<Expr> {
        self.chain(
            [Operator::Times, Operator::Over],
            Self::signed,
            ExprKind::Product,
        )
    }

    fn deeper(&mut self, span: Span) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            Err(errors::too_deep(span).into())
        } else {
            Ok(())
        }
    }

    fn signed(&mut self) -> Parsed<Expr> {
        let outer = self.depth;
        let expr = match self.pairs.next_if(|pair| pair.as_rule() == Rule::sign) {
            Some(sign) => {
                let start = self.head.span(&sign);
                self.deeper(start)?;
                let operand = self.signed()?;
                let kind = if sign.as_str() == "-" {
                    ExprKind::Negate
                } else {
                    ExprKind::Parenthesised
                };
                Expr {
                    span: start.to(operand.span),
                    kind: kind(Box::new(operand)),
                }
            }
            None => self.power()?,
        };
        self.depth = outer;
        Ok(expr)
    }

    fn power(&mut self) -> Parsed<Expr> {
        let base = self.postfixed()?;
        if self.operator([Operator::Power; 2])?.is_none() {
            return Ok(base);
        }
        self.deeper(base.span)?;
        let exponent = self.signed()?;
        raise(base, exponent)
    }

    fn postfixed(&mut self) -> Parsed<Expr> {
        let mut expr = self.primary()?;
        while let Some(pair) = self.pairs.next_if(|pair| pair.as_rule() != Rule::operator) {
            let at = self.head.span(&pair);
            let span = expr.span.to(at);
            self.deeper(at)?;
            let kind = match pair.as_rule() {
                Rule::unit => {
                    ExprKind::WithUnit(Box::new((expr, literal::unit(self.head, pair, false)?)))
                }
                Rule::stray => ExprKind::Stray(Box::new((expr, self.head.name(&pair)))),
                Rule::member => {
                    let name = Name {
                        text: pair.as_str()[1..].into(),
                        span: Span {
                            start: at.start + 1,
                            ..at
                        },
                    };
                    ExprKind::Member(Box::new((expr, name)))
                }
                Rule::raised => {
                    raise(
                        expr,
                        Expr {
                            span: at,
                            kind: ExprKind::Number(literal::raised(pair.as_str()), None),
                        },
                    )?
                    .kind
                }
                Rule::index => ExprKind::Index(Box::new([expr, self.items(pair)?.remove(0)])),
                _ => ExprKind::Call(Box::new((expr, self.arguments(pair)?))),
            };
            expr = Expr { span, kind };
        }
        Ok(expr)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let pair = self
            .pairs
            .next()
            .ok_or_else(|| Diagnostic::new(Code::Syntax, self.span, "expected a value"))?;
        let span = self.head.span(&pair);
        let kind = match pair.as_rule() {
            Rule::name => ExprKind::Name(pair.as_str().into()),
            Rule::pi => ExprKind::Pi,
            Rule::list => ExprKind::List(self.items(pair)?),
            Rule::round => match self.items(pair)? {
                mut items if items.len() == 1 => ExprKind::Parenthesised(Box::new(items.remove(0))),
                items => ExprKind::Point(items),
            },
            rule => {
                if rule != Rule::number
                    && matches!(self.after, Some(Operator::Over | Operator::Power))
                {
                    return Err(self.needs_parentheses(span).into());
                }
                let (value, decimals) = literal::number(self.head, pair)?;
                ExprKind::Number(value, decimals)
            }
        };
        Ok(Expr { span, kind })
    }

    fn needs_parentheses(&mut self, number: Span) -> Diagnostic {
        let span = self
            .pairs
            .peek()
            .map_or(number, |unit| number.to(self.head.span(unit)));
        let text = &self.head.text
            [span.start as usize - self.head.base..span.end as usize - self.head.base];
        let operator = if self.after == Some(Operator::Over) {
            "/"
        } else {
            "^"
        };
        Diagnostic::new(
            Code::Ambiguous,
            span,
            format!("`{operator}` could apply to all of `{text}`, or to its first number only"),
        )
        .help(format!("add parentheses, as in `{operator} ({text})`"))
        .fix(span, format!("({text})"))
    }

    fn items(&self, pair: Pair) -> Parsed<Vec<Expr>> {
        let values = pair
            .into_inner()
            .filter(|inner| inner.as_rule() == Rule::expr);
        values
            .map(|value| nested(self.head, value, self.depth + 1))
            .collect()
    }

    fn arguments(&self, pair: Pair) -> Parsed<Vec<Argument>> {
        let mut arguments: Vec<Argument> = Vec::new();
        let mut name = None;
        for inner in pair.into_inner() {
            let (start, end) = (inner.as_span().start(), inner.as_span().end());
            match inner.as_rule() {
                Rule::argument_name if inner.as_str().ends_with(':') => {
                    let colon = self.head.at(end - 1..end);
                    return Err(
                        Diagnostic::new(Code::Syntax, colon, "expected `=`, found `:`")
                            .help("a value is given with `=`")
                            .fix(colon, " =")
                            .into(),
                    );
                }
                Rule::argument_name => {
                    let word = leading_word(inner.as_str());
                    name = Some(Name {
                        text: word.into(),
                        span: self.head.at(start..start + word.len()),
                    });
                }
                Rule::comma
                    if arguments.last().is_some_and(|last| last.name.is_some())
                        && splits_a_number(self.head.text, start) =>
                {
                    return Err(
                        errors::comma_in_number(self.head.text, start, self.head.base).into(),
                    );
                }
                Rule::expr => arguments.push(Argument {
                    name: name.take(),
                    value: nested(self.head, inner, self.depth + 1)?,
                }),
                _ => {}
            }
        }
        Ok(arguments)
    }
}

fn splits_a_number(text: &str, comma: usize) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    text[..comma].ends_with(is_digit) && text[comma + 1..].starts_with(is_digit)
}

fn raise(base: Expr, exponent: Expr) -> Parsed<Expr> {
    let span = base.span.to(exponent.span);
    if matches!(base.kind, ExprKind::WithUnit(_)) {
        let error = Diagnostic::new(
            Code::Ambiguous,
            span,
            "this power could apply to the unit alone, or to the whole quantity",
        );
        return Err(error
            .help("write `5 mm^2` with no spaces for the unit, or `(5 mm)^2` for the quantity")
            .into());
    }
    Ok(Expr {
        span,
        kind: ExprKind::Power(Box::new([base, exponent])),
    })
}
