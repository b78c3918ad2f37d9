//! Parses each statement's head by the rule that its keyword picks.

use super::expression::expression;
use super::split::Piece;
use super::{
    Block, Comparison, Condition, Domain, Expectation, Expr, Goal, Head, Heading, Item, Keyword,
    Load, Name, Pair, Parsed, Preposition, Restraint, Rule, Shown, Statement, Table, Unknown,
    WrittenUnit, errors, is_word_part, leading_word, literal,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Source;
use compact_str::{CompactString, format_compact};
use pest::iterators::Pairs;
use std::iter::Peekable;
use std::sync::atomic::{AtomicBool, Ordering};

/// Fewer statements than this are parsed faster than threads start.
const WORTH_SHARING: usize = 2000;

/// Properties already parsed, by their text. A long shaft repeats a few of them many times.
#[derive(Default)]
pub(super) struct Seen<'a>(rustc_hash::FxHashMap<&'a str, (Name, Expr)>);

impl<'a> Seen<'a> {
    const MOST: usize = 64;
    const LONGEST: usize = 80;

    fn property(&mut self, head: Head<'a>) -> Parsed<Statement> {
        if let Some((mut name, mut value)) = self.0.get(head.text).cloned() {
            let by = head.base as u32 - name.span.start;
            name.span.shift(by);
            value.shift(by);
            return Ok(Statement::Property(name, value));
        }
        let mut parts = Parts::new(head, Rule::property)?;
        let (name, value) = (parts.name()?, parts.expr()?);
        if self.0.len() < Self::MOST && head.text.len() <= Self::LONGEST {
            self.0.insert(head.text, (name.clone(), value.clone()));
        }
        Ok(Statement::Property(name, value))
    }
}

pub(super) fn items<'a>(
    source: &'a Source,
    pieces: &[Piece],
    seen: &mut Seen<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    if pieces.len() < WORTH_SHARING || diagnostics.len() > limits::DIAGNOSTICS_SHOWN {
        return in_turn(source, pieces, seen, diagnostics);
    }
    let runs: Vec<_> = pieces.chunks(WORTH_SHARING / 4).collect();
    let is_hopeless = AtomicBool::new(false);
    let parsed = crate::parallel::map_each(
        &runs,
        || is_hopeless.load(Ordering::Relaxed),
        |run| {
            let mut errors = Vec::new();
            let items = in_turn(source, run, &mut Seen::default(), &mut errors);
            is_hopeless.fetch_or(errors.len() > limits::DIAGNOSTICS_SHOWN, Ordering::Relaxed);
            (items, errors)
        },
    );
    let mut items = Vec::with_capacity(pieces.len());
    for (run, errors) in parsed {
        if diagnostics.len() <= limits::DIAGNOSTICS_SHOWN {
            items.extend(run);
            diagnostics.extend(errors);
        }
    }
    items
}

fn in_turn<'a>(
    source: &'a Source,
    pieces: &[Piece],
    seen: &mut Seen<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    let mut items = Vec::with_capacity(pieces.len());
    for piece in pieces {
        if diagnostics.len() > limits::DIAGNOSTICS_SHOWN {
            break;
        }
        items.push(item(source, piece, seen, diagnostics));
    }
    items
}

fn item<'a>(
    source: &'a Source,
    piece: &Piece,
    seen: &mut Seen<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Item {
    let head = Head::new(source, piece.span);
    let word = leading_word(head.text);
    let is_property = is_property(head.text);
    let keyword = if is_property {
        None
    } else {
        word.parse().or_else(|_| word.to_lowercase().parse()).ok()
    };
    let statement = match keyword {
        _ if piece.broken => Ok(broken(head.text)),
        _ if is_property => seen.property(head),
        Some(keyword) => {
            if Keyword::word(keyword) != word {
                let span = head.at(0..word.len());
                let error =
                    Diagnostic::new(Code::Misplaced, span, "keywords are written in lower case");
                diagnostics.push(error.suggest(span, Some(Keyword::word(keyword))));
            }
            statement(head, keyword)
        }
        None => Err(errors::unknown_keyword(head, word).into()),
    };
    let statement = statement.unwrap_or_else(|error| {
        diagnostics.push(*error);
        broken(head.text)
    });
    let block = piece.block.as_deref().map(|(span, pieces)| {
        Box::new(Block {
            span: *span,
            items: items(source, pieces, seen, diagnostics).into(),
        })
    });
    Item {
        span: piece.span,
        keyword,
        statement,
        block,
    }
}

/// `word = ...`, or the slip `word: ...`.
fn is_property(text: &str) -> bool {
    let word = leading_word(text);
    let rest = text[word.len()..].trim_start();
    let assigns = match word.parse::<Keyword>() {
        Ok(Keyword::Material | Keyword::Section | Keyword::Torque | Keyword::Spring) | Err(_) => {
            rest.starts_with(['=', ':'])
        }
        Ok(_) => false,
    };
    assigns && !word.is_empty() && !rest.starts_with("==")
}

/// Keeps the names that the statement may have meant to declare, so that their uses raise no echo.
fn broken(text: &str) -> Statement {
    use Keyword as K;
    let only_uses_names = |keyword| {
        matches!(
            keyword,
            K::Title
                | K::Note
                | K::Show
                | K::Require
                | K::Expect
                | K::Table
                | K::Support
                | K::Torque
                | K::Power
                | K::Rotate
                | K::Force
        )
    };
    if leading_word(text).parse().is_ok_and(only_uses_names) {
        return Statement::Broken(Vec::new());
    }
    let declaring = text.split('=').next().unwrap_or_default();
    let mut words: Vec<CompactString> = declaring
        .split(|c| !is_word_part(c))
        .filter(|word| !word.is_empty() && *word != "to")
        .take(12)
        .map(Into::into)
        .collect();
    let joined: Vec<_> = words
        .windows(2)
        .map(|pair| format_compact!("{}{}", pair[0], pair[1]))
        .collect();
    words.extend(joined);
    Statement::Broken(words)
}

pub(super) fn rule_for(keyword: Keyword) -> Rule {
    use Keyword as K;
    match keyword {
        K::Title | K::Note => Rule::text_statement,
        K::Use => Rule::use_statement,
        K::Let | K::Point => Rule::let_statement,
        K::Show => Rule::show_statement,
        K::Require => Rule::require_statement,
        K::Expect => Rule::expect_statement,
        K::Find => Rule::find_statement,
        K::Solve => Rule::solve_statement,
        K::Table => Rule::table_statement,
        K::Gears | K::Belt => Rule::link_statement,
        K::Coupling | K::Wall => Rule::part_statement,
        K::Spring => Rule::spring_statement,
        K::Segment => Rule::segment_statement,
        K::Support => Rule::support_statement,
        K::Force | K::Torque | K::Power | K::Rotate => Rule::load_statement,
        K::Fasteners => Rule::bare_statement,
        K::Units
        | K::Analysis
        | K::Material
        | K::Section
        | K::Shaft
        | K::Joint
        | K::Station
        | K::Fillet
        | K::Groove
        | K::Notch
        | K::Bolts
        | K::Cell => Rule::word_statement,
    }
}

fn statement(head: Head, keyword: Keyword) -> Parsed<Statement> {
    let rule = rule_for(keyword);
    let mut parts = Parts::new(head, rule)?;
    parts.take(Rule::keyword);
    Ok(match rule {
        Rule::show_statement => Statement::Show(Box::new(parts.shown()?)),
        Rule::require_statement => Statement::Require(
            parts.label(),
            parts.each(Rule::condition, Parts::condition)?,
        ),
        Rule::expect_statement => {
            let (label, actual, expected) = (parts.label(), parts.expr()?, parts.expr()?);
            Statement::Expect(Box::new(Expectation {
                label,
                actual,
                expected,
                within: parts.after(Rule::within)?,
            }))
        }
        Rule::find_statement => {
            let goal = if parts.next()?.as_str() == "min" {
                Goal::Min
            } else {
                Goal::Max
            };
            Statement::Find(
                goal,
                Box::new(parts.each(Rule::unknown, Parts::unknown)?.remove(0)),
            )
        }
        Rule::solve_statement => {
            let unknowns = parts.each(Rule::unknown, Parts::unknown)?;
            let mut equations = Vec::new();
            while parts.sees(Rule::expr) {
                equations.push((parts.expr()?, parts.expr()?));
            }
            Statement::Solve(unknowns, equations)
        }
        Rule::table_statement => {
            let (name, domain) = (parts.name()?, parts.domain()?);
            Statement::Table(Box::new(Table {
                name,
                domain,
                columns: parts.each(Rule::column, Parts::shown)?,
            }))
        }
        Rule::support_statement => {
            let station = parts.name()?;
            Statement::Support(
                station,
                if parts.next()?.as_str() == "fixed" {
                    Restraint::Fixed
                } else {
                    Restraint::Elastic
                },
            )
        }
        Rule::load_statement => Statement::Load(Box::new(parts.load()?)),
        _ => parts.declaration()?,
    })
}

/// A `show` line without its keyword, as it is typed at the prompt.
pub(crate) fn bare_value(source: &Source, span: crate::source::Span) -> Parsed<Shown> {
    Parts::new(Head::new(source, span), Rule::bare_value)?.shown()
}

/// The parts of a parsed statement, in order, without the punctuation.
struct Parts<'a> {
    head: Head<'a>,
    pairs: Peekable<Pairs<'a, Rule>>,
}

impl<'a> Parts<'a> {
    fn new(head: Head<'a>, rule: Rule) -> Parsed<Self> {
        Ok(Self {
            head,
            pairs: head.parse(rule)?.peekable(),
        })
    }

    fn peek(&mut self) -> Option<Rule> {
        let is_punctuation = |pair: &Pair| {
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
        };
        while self.pairs.next_if(is_punctuation).is_some() {}
        self.pairs.peek().map(Pair::as_rule)
    }

    fn sees(&mut self, rule: Rule) -> bool {
        self.peek() == Some(rule)
    }

    fn take(&mut self, rule: Rule) -> Option<Pair<'a>> {
        if self.sees(rule) {
            self.pairs.next()
        } else {
            None
        }
    }

    fn next(&mut self) -> Parsed<Pair<'a>> {
        self.peek();
        let whole = self.head.at(0..self.head.text.len());
        self.pairs.next().ok_or_else(|| {
            Diagnostic::new(Code::Syntax, whole, "this statement is incomplete").into()
        })
    }

    fn name(&mut self) -> Parsed<Name> {
        let pair = self.next()?;
        Ok(self.head.name(&pair))
    }

    fn expr(&mut self) -> Parsed<Expr> {
        expression(self.head, self.next()?)
    }

    /// The expression after a word, if the word comes next.
    fn after(&mut self, lead: Rule) -> Parsed<Option<Expr>> {
        self.take(lead).map(|_| self.expr()).transpose()
    }

    fn each<T>(&mut self, rule: Rule, read: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let head = self.head;
        std::iter::from_fn(|| self.take(rule))
            .map(|pair| {
                read(&mut Self {
                    head,
                    pairs: pair.into_inner().peekable(),
                })
            })
            .collect()
    }

    fn label(&mut self) -> Option<String> {
        self.take(Rule::string).map(|pair| literal::string(&pair))
    }

    fn unit(&mut self) -> Parsed<Option<WrittenUnit>> {
        let inverted = self.take(Rule::one_over).is_some();
        let pair = self
            .take(Rule::unit)
            .or_else(|| self.take(Rule::not_a_unit));
        pair.map(|pair| literal::unit(self.head, pair, inverted))
            .transpose()
    }

    fn shown(&mut self) -> Parsed<Shown> {
        Ok(Shown {
            label: self.label(),
            value: self.expr()?,
            unit: self.unit()?,
        })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let mut condition = Condition {
            first: self.expr()?,
            rest: Vec::new(),
        };
        while let Some(sign) = self.take(Rule::comparison) {
            let comparison = match sign.as_str() {
                "<" => Comparison::Less,
                ">" => Comparison::Greater,
                "<=" | "≤" => Comparison::AtMost,
                _ => Comparison::AtLeast,
            };
            condition.rest.push((comparison, self.expr()?));
        }
        Ok(condition)
    }

    fn unknown(&mut self) -> Parsed<Unknown> {
        Ok(Unknown {
            name: self.name()?,
            unit: self.unit()?,
            domain: self.domain()?,
        })
    }

    fn domain(&mut self) -> Parsed<Domain> {
        let range = self.after(Rule::from)?.zip(self.after(Rule::to)?);
        Ok(Domain {
            range,
            step: self.after(Rule::step)?,
            among: self.after(Rule::among)?,
        })
    }

    fn load(&mut self) -> Parsed<Load> {
        let amount = if self.take(Rule::balance).is_some() {
            None
        } else {
            Some(self.expr()?)
        };
        let end_amount = self.after(Rule::to)?;
        let mut place = None;
        for (lead, preposition) in [
            (Rule::at, Preposition::At),
            (Rule::along, Preposition::Along),
            (Rule::on, Preposition::On),
        ] {
            place = place.or(self.after(lead)?.map(|target| (preposition, target)));
        }
        Ok(Load {
            amount,
            end_amount,
            place,
        })
    }

    fn declaration(&mut self) -> Parsed<Statement> {
        if let Some(text) = self.take(Rule::string) {
            return Ok(Statement::Text(
                literal::string(&text),
                self.head.span(&text),
            ));
        }
        let head = self.head;
        let (first, second) = (
            self.take(Rule::name).map(|pair| head.name(&pair)),
            self.take(Rule::name).map(|pair| head.name(&pair)),
        );
        let last = self.take(Rule::to).map(|_| self.name()).transpose()?;
        let (name, ends) = match (first, second, last) {
            (Some(name), None, None) if self.sees(Rule::expr) => {
                return Ok(Statement::Binding(name, self.expr()?));
            }
            (name, Some(from), Some(to)) => (name, Some([from, to])),
            (Some(from), None, Some(to)) => (None, Some([from, to])),
            (name, ..) => (name, None),
        };
        Ok(Statement::Part(Box::new(Heading { name, ends })))
    }
}
