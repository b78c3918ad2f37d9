//! Decides what sort of word can come next, from the statement so far.

use super::candidates::{keywords, members, parts, properties, shapes, units, values, words};
use super::{Candidate, Known, TypedIn, trailing_word};
use crate::catalog::{InShaft, LoadType, Meaning, Part, Takes};
use crate::syntax::{
    CONNECTIVES, Context, HeadForm, IN_SHAFT, Keyword, Naming, RESERVED, Restraint, leading_word,
};

const SPRINGS: &[Part] = &[Part::Spring, Part::SpringGroup];

/// What lies before the word that is being typed.
pub(super) struct Cursor<'a> {
    context: &'a Context<'a>,
    names: &'a [Known],
    typed_in: TypedIn,
    /// The statement so far, without the space at its end.
    statement: &'a str,
    /// The keyword that starts the statement.
    keyword: Option<Keyword>,
    first_word: &'a str,
    /// It is empty if the statement so far ends in a mark.
    last_word: &'a str,
    /// The part whose block is open.
    owner: Option<Part>,
}

impl<'a> Cursor<'a> {
    pub fn new(context: &'a Context<'a>, names: &'a [Known], typed_in: TypedIn) -> Self {
        let statement = context.head.trim_end();
        Self {
            context,
            names,
            typed_in,
            statement,
            keyword: Keyword::leading(context.head),
            first_word: leading_word(statement),
            last_word: trailing_word(statement),
            owner: context.block.and_then(part_of_head),
        }
    }

    /// Every word that could come next. The most particular case that fits decides.
    pub fn candidates(&self) -> Vec<Candidate> {
        // The dot of `2.` is a decimal point.
        if let Some(before_dot) = self.context.head.strip_suffix('.')
            && !is_number(trailing_word(before_dot))
        {
            return members(before_dot, self.names);
        }
        if let Some(shape) = self.shape_awaiting_size() {
            return properties(shape);
        }
        if self.statement.is_empty() {
            return self.statement_starts();
        }
        if self.unit_comes_next() {
            return units();
        }

        self.property_values()
            .or_else(|| self.head_words())
            .unwrap_or_else(|| self.expression_words())
    }

    fn form(&self) -> Option<HeadForm> {
        Some(self.keyword?.description().head)
    }

    fn load_type(&self) -> Option<LoadType> {
        let Meaning::Load(load_type) = self.keyword?.meaning() else {
            return None;
        };
        Some(load_type)
    }

    /// The shape whose parentheses are open, if the name of one of its sizes comes next.
    fn shape_awaiting_size(&self) -> Option<Part> {
        if !self.statement.ends_with(['(', ',']) {
            return None;
        }
        let called = self.context.call?;
        Part::shapes().find(|shape| shape.name() == called)
    }

    /// The words that can start a line in the block that is open.
    fn statement_starts(&self) -> Vec<Candidate> {
        if self.typed_in == TypedIn::Prompt && self.context.block.is_none() {
            return [keywords(|_| true), values(self.names)].concat();
        }

        let home = self.context.block.and_then(Keyword::leading);
        let mut starts = keywords(|keyword| keyword.homes().contains(&home));
        if let Some(owner) = self.owner {
            starts.extend(properties(owner));
        }
        starts
    }

    /// Whether only a unit can follow, as after `5 N*`, `->` or `solve T:`.
    fn unit_comes_next(&self) -> bool {
        let declares_unknown = matches!(self.form(), Some(HeadForm::Find | HeadForm::Solve));
        ends_within_unit(self.context.head)
            || self.statement.ends_with("->")
            || (declares_unknown && self.statement.ends_with(':'))
    }

    /// What follows `name =`, if that property takes something narrower than any expression.
    fn property_values(&self) -> Option<Vec<Candidate>> {
        let name = self.statement.strip_suffix('=')?.trim_end();
        match self.owner?.property(name)?.takes {
            Takes::Material => Some(parts(self.names, &[Part::Material])),
            Takes::Section => Some([parts(self.names, &[Part::Section]), shapes()].concat()),
            Takes::Word(choices) => Some(words(choices)),
            Takes::Spring => Some(parts(self.names, SPRINGS)),
            Takes::Quantity(..) | Takes::Pair(..) | Takes::Lists(..) | Takes::Cells => None,
        }
    }

    /// The parts or fixed words that the form of the statement's head calls for here, if any.
    fn head_words(&self) -> Option<Vec<Candidate>> {
        if self.last_word == "on" && self.load_type() == Some(LoadType::Force) {
            Some(parts(self.names, SPRINGS))
        } else if self.last_word == self.first_word
            && let Some(choices) = self.keyword.and_then(words_after)
        {
            Some(words(choices))
        } else if self.station_comes_next() {
            Some(parts(self.names, &[Part::Station]))
        } else if self.form() == Some(HeadForm::Support) {
            Some(words(&["fixed", "elastic"]))
        } else if self.last_word == "along" {
            Some(parts(self.names, &[Part::Segment]))
        } else {
            None
        }
    }

    fn station_comes_next(&self) -> bool {
        if let Ok(keyword) = self.last_word.parse::<Keyword>() {
            return keyword.description().naming == Naming::RefersToStation
                || keyword.meaning() == Meaning::InShaft(InShaft::Segment);
        }

        let Some(keyword) = self.keyword else {
            return false;
        };
        match self.last_word {
            "at" => self.load_type().is_some() && keyword.homes().contains(&IN_SHAFT),
            "to" | "" => keyword.meaning().joins_stations(),
            _ => false,
        }
    }

    /// Within an expression: a unit after a number, a value where one is due, or else a word such
    /// as `at` that leads to the next part of the statement.
    fn expression_words(&self) -> Vec<Candidate> {
        if is_number(self.last_word) || self.statement.ends_with([')', ']']) {
            return [units(), words(&CONNECTIVES)].concat();
        }

        let follows_first_word = self.statement == self.first_word;
        let follows_operator = self.last_word.is_empty() || RESERVED.contains(&self.last_word);
        if !follows_first_word && !follows_operator {
            return words(&CONNECTIVES);
        }

        let mut candidates = values(self.names);
        if follows_first_word && self.load_type().is_some_and(LoadType::may_balance) {
            candidates.extend(words(&["balance"]));
        }
        candidates
    }
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a text ends in the `*` or `/` of a unit that follows a number, `->` or `:`.
fn ends_within_unit(text: &str) -> bool {
    let Some(before_sign) = text.strip_suffix(['*', '/']) else {
        return false;
    };
    let is_unit_part = |c: char| c.is_alphabetic() || c == '*' || c == '/';
    let before_unit = before_sign.trim_end_matches(is_unit_part);

    let has_unit = before_unit.len() < before_sign.len();
    let leads_to_unit = |c: char| c.is_ascii_digit() || c == '>' || c == ':';
    has_unit && before_unit.trim_end().ends_with(leads_to_unit)
}

/// The part whose properties go in the block after a statement's head.
fn part_of_head(head: &str) -> Option<Part> {
    let word = leading_word(head.trim_start());
    let Ok(keyword) = word.parse::<Keyword>() else {
        // A shape may have been given braces in place of its parentheses.
        return Part::shapes().find(|shape| shape.name() == word);
    };

    let restraint = if head.contains(" elastic") {
        Restraint::Elastic
    } else {
        Restraint::Fixed
    };
    keyword.meaning().part(Some(restraint))
}

/// The fixed words, one of which comes straight after a keyword.
fn words_after(keyword: Keyword) -> Option<&'static [&'static str]> {
    let description = keyword.description();
    if let Naming::Chooses(words) = description.naming {
        Some(words)
    } else if description.head == HeadForm::Find {
        Some(&["min", "max"])
    } else {
        None
    }
}
