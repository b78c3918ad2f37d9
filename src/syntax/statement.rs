//! Parses one head by its grammar rule, and builds the statement from what the rule matched.

use super::precedence::expression;
use super::{
    Compared, Comparison, Condition, Domain, Equation, Expectation, Expr, Goal, Head, HeadForm,
    Heading, Interval, Load, Name, Pair, Pairs, Parsed, Place, Preposition, Restraint, Rule, Shown,
    Statement, Table, Unknown, WrittenUnit, literal, unit,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use std::iter::Peekable;

pub(super) fn parse(head: Head, form: HeadForm) -> Parsed<Statement> {
    let mut reader = Reader::new(head, form.rule())?;
    reader.take(Rule::keyword);

    match form {
        HeadForm::Text => reader.text(),
        HeadForm::Use if reader.sees(Rule::string) => reader.text(),
        HeadForm::Show => Ok(Statement::Show(reader.each(Rule::column, Reader::shown)?)),
        HeadForm::Require => reader.require(),
        HeadForm::Expect => reader.expect(),
        HeadForm::Find => reader.find(),
        HeadForm::Solve => reader.solve(),
        HeadForm::Table => reader.table(),
        HeadForm::Support => reader.support(),
        HeadForm::Load => reader.load(),
        HeadForm::Binding | HeadForm::Spring => reader.name_and_any_value(),
        HeadForm::Use
        | HeadForm::Bare
        | HeadForm::Name
        | HeadForm::Segment
        | HeadForm::Link
        | HeadForm::NameOrLink => reader.heading(),
    }
}

/// `name = value`.
#[derive(Clone)]
pub(super) struct Assignment {
    pub name: Name,
    pub value: Expr,
}

pub(super) fn property(head: Head) -> Parsed<Assignment> {
    let mut reader = Reader::new(head, Rule::property)?;
    Ok(Assignment {
        name: reader.name()?,
        value: reader.expr()?,
    })
}

/// A `show` line without its keyword, as it is typed at the prompt.
pub(crate) fn bare_value(source: &Source, span: Span) -> Parsed<Shown> {
    Reader::new(Head::new(source, span), Rule::bare_value)?.shown()
}

/// Gives out what a rule matched, in order, without the punctuation.
struct Reader<'a> {
    head: Head<'a>,
    pairs: Peekable<Pairs<'a>>,
}

fn is_punctuation(pair: &Pair) -> bool {
    matches!(
        pair.as_rule(),
        Rule::equals
            | Rule::is_equal
            | Rule::colon
            | Rule::comma
            | Rule::arrow
            | Rule::and
            | Rule::where_
            | Rule::EOI
    )
}

// Stepping through the pairs.
impl<'a> Reader<'a> {
    fn new(head: Head<'a>, rule: Rule) -> Parsed<Self> {
        let pairs = head.parse(rule)?.peekable();
        Ok(Self { head, pairs })
    }

    /// A reader of what one pair holds.
    fn inside(&self, pair: Pair<'a>) -> Self {
        Self {
            head: self.head,
            pairs: pair.into_inner().peekable(),
        }
    }

    fn skip_punctuation(&mut self) {
        while self.pairs.next_if(is_punctuation).is_some() {}
    }

    fn sees(&mut self, rule: Rule) -> bool {
        self.skip_punctuation();
        self.pairs.peek().is_some_and(|pair| pair.as_rule() == rule)
    }

    /// The next pair, if it is of this rule.
    fn take(&mut self, rule: Rule) -> Option<Pair<'a>> {
        if self.sees(rule) {
            self.pairs.next()
        } else {
            None
        }
    }

    /// The next pair, where the grammar promises one.
    fn next(&mut self) -> Parsed<Pair<'a>> {
        self.skip_punctuation();
        self.pairs.next().ok_or_else(|| {
            let whole = self.head.at(0..self.head.text.len());
            Diagnostic::new(Code::Syntax, whole, "this statement is incomplete").into()
        })
    }

    /// Reads the inside of each pair of a rule, for as long as such pairs come.
    fn each<T>(&mut self, rule: Rule, read: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = Vec::new();
        while let Some(pair) = self.take(rule) {
            all.push(read(&mut self.inside(pair))?);
        }
        Ok(all)
    }
}

// Whole statements.
impl Reader<'_> {
    fn text(&mut self) -> Parsed<Statement> {
        let pair = self.next()?;
        Ok(Statement::Text {
            text: literal::string(&pair),
            span: self.head.span(&pair),
        })
    }

    fn require(&mut self) -> Parsed<Statement> {
        Ok(Statement::Require {
            label: self.label(),
            conditions: self.each(Rule::condition, Self::condition)?,
        })
    }

    fn expect(&mut self) -> Parsed<Statement> {
        Ok(Statement::Expect(Box::new(Expectation {
            label: self.label(),
            actual: self.expr()?,
            expected: self.expr()?,
            within: self.expr_after(Rule::within)?,
        })))
    }

    fn find(&mut self) -> Parsed<Statement> {
        let goal = match self.next()?.as_str() {
            "min" => Goal::Min,
            _ => Goal::Max,
        };
        let pair = self.next()?;
        let unknown = Box::new(self.inside(pair).unknown()?);
        Ok(Statement::Find { goal, unknown })
    }

    fn solve(&mut self) -> Parsed<Statement> {
        let unknowns = self.each(Rule::unknown, Self::unknown)?;

        let mut equations = Vec::new();
        while self.sees(Rule::expr) {
            equations.push(Equation {
                left: self.expr()?,
                right: self.expr()?,
            });
        }
        Ok(Statement::Solve {
            unknowns,
            equations,
        })
    }

    fn table(&mut self) -> Parsed<Statement> {
        Ok(Statement::Table(Box::new(Table {
            name: self.name()?,
            domain: self.domain()?,
            columns: self.each(Rule::column, Self::shown)?,
        })))
    }

    fn support(&mut self) -> Parsed<Statement> {
        let station = self.name()?;
        let restraint = match self.next()?.as_str() {
            "fixed" => Restraint::Fixed,
            _ => Restraint::Elastic,
        };
        Ok(Statement::Support { station, restraint })
    }

    fn load(&mut self) -> Parsed<Statement> {
        let is_balance = self.take(Rule::balance).is_some();
        let amount = if is_balance { None } else { Some(self.expr()?) };
        Ok(Statement::Load(Box::new(Load {
            amount,
            end_amount: self.expr_after(Rule::to)?,
            place: self.place()?,
        })))
    }

    /// `d = 40 mm`, or a name alone.
    fn name_and_any_value(&mut self) -> Parsed<Statement> {
        let name = self.name()?;
        if self.sees(Rule::expr) {
            return Ok(Statement::Binding {
                name,
                value: self.expr()?,
            });
        }
        Ok(Statement::Part(Box::new(Heading {
            name: Some(name),
            ends: None,
        })))
    }

    /// Nothing, `main`, `A to B`, or `mesh: A to B`.
    fn heading(&mut self) -> Parsed<Statement> {
        let first = self.optional_name();
        let second = self.optional_name();

        let heading = if self.take(Rule::to).is_some() {
            let to = self.name()?;
            match second {
                Some(from) => Heading {
                    name: first,
                    ends: Some([from, to]),
                },
                None => Heading {
                    name: None,
                    ends: first.map(|from| [from, to]),
                },
            }
        } else {
            Heading {
                name: first,
                ends: None,
            }
        };
        Ok(Statement::Part(Box::new(heading)))
    }
}

// The phrases that statements are made of.
impl Reader<'_> {
    fn name(&mut self) -> Parsed<Name> {
        let pair = self.next()?;
        Ok(self.head.name(&pair))
    }

    fn optional_name(&mut self) -> Option<Name> {
        let pair = self.take(Rule::name)?;
        Some(self.head.name(&pair))
    }

    fn expr(&mut self) -> Parsed<Expr> {
        expression(self.head, self.next()?)
    }

    /// The expression after a word such as `step`, if that word comes next.
    fn expr_after(&mut self, lead: Rule) -> Parsed<Option<Expr>> {
        if self.take(lead).is_none() {
            return Ok(None);
        }
        Ok(Some(self.expr()?))
    }

    fn label(&mut self) -> Option<String> {
        self.take(Rule::string).map(|pair| literal::string(&pair))
    }

    /// The unit after `->` or `:`, if there is one.
    fn unit(&mut self) -> Parsed<Option<WrittenUnit>> {
        if let Some(pair) = self.take(Rule::not_a_unit) {
            return Err(unit::not_a_unit(pair.as_str(), self.head.span(&pair)).into());
        }

        let is_reciprocal = self.take(Rule::one_over).is_some();
        let Some(pair) = self.take(Rule::unit) else {
            return Ok(None);
        };
        let written = if is_reciprocal {
            unit::reciprocal(self.head, pair)?
        } else {
            unit::read(self.head, pair)?
        };
        Ok(Some(written))
    }

    fn shown(&mut self) -> Parsed<Shown> {
        Ok(Shown {
            label: self.label(),
            value: self.expr()?,
            unit: self.unit()?,
        })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let first = self.expr()?;

        let mut rest = Vec::new();
        while let Some(sign) = self.take(Rule::comparison) {
            let comparison = match sign.as_str() {
                "<" => Comparison::Less,
                ">" => Comparison::Greater,
                "<=" | "≤" => Comparison::AtMost,
                _ => Comparison::AtLeast,
            };
            rest.push(Compared {
                comparison,
                value: self.expr()?,
            });
        }
        Ok(Condition { first, rest })
    }

    fn unknown(&mut self) -> Parsed<Unknown> {
        Ok(Unknown {
            name: self.name()?,
            unit: self.unit()?,
            domain: self.domain()?,
        })
    }

    fn domain(&mut self) -> Parsed<Domain> {
        let from = self.expr_after(Rule::from)?;
        let to = self.expr_after(Rule::to)?;
        Ok(Domain {
            range: from.zip(to).map(|(from, to)| Interval { from, to }),
            step: self.expr_after(Rule::step)?,
            among: self.expr_after(Rule::among)?,
        })
    }

    fn place(&mut self) -> Parsed<Option<Place>> {
        for (lead, preposition) in [
            (Rule::at, Preposition::At),
            (Rule::along, Preposition::Along),
            (Rule::on, Preposition::On),
        ] {
            if let Some(target) = self.expr_after(lead)? {
                return Ok(Some(Place {
                    preposition,
                    target,
                }));
            }
        }
        Ok(None)
    }
}
