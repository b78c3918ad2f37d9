//! Text to a tree with spans. A broken statement still leaves a tree, and the rest is read.

mod context;
mod errors;
mod expression;
mod format;
mod identity;
mod keyword;
mod literal;
mod names;
mod size;
mod split;
mod statement;
mod tree;

pub(crate) use context::{Context, context};
pub(crate) use errors::RESERVED;
pub(crate) use format::{format_as_saved, format_text, one_line};
pub(crate) use keyword::Keyword;
pub(crate) use literal::unknown_unit;
pub(crate) use names::{Mention, Role};
pub(crate) use split::{Unfinished, unfinished};
pub(crate) use statement::bare_value;
pub(crate) use tree::*;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/tor.pest"]
    pub(super) struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The text of one statement, and where it lies.
#[derive(Clone, Copy)]
struct Head<'a> {
    text: &'a str,
    base: usize,
}

impl<'a> Head<'a> {
    fn new(source: &'a Source, span: Span) -> Self {
        Self {
            text: source.slice(span),
            base: span.start as usize,
        }
    }

    fn at(self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.base + range.start..self.base + range.end)
    }

    fn span(self, pair: &Pair) -> Span {
        self.at(pair.as_span().start()..pair.as_span().end())
    }

    fn name(self, pair: &Pair) -> Name {
        Name {
            text: pair.as_str().into(),
            span: self.span(pair),
        }
    }

    fn parse(self, rule: Rule) -> Parsed<pest::iterators::Pairs<'a, Rule>> {
        <Grammar as pest::Parser<Rule>>::parse(rule, self.text)
            .map_err(|error| Box::new(errors::explain(self, rule, &error)))
    }
}

pub(crate) fn parse(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> File {
    let outline = split::split(source, diagnostics);
    File {
        items: statement::items(
            source,
            &outline.pieces,
            &mut Default::default(),
            diagnostics,
        ),
        comments: outline.comments,
    }
}

pub(crate) fn is_word_part(c: char) -> bool {
    c == '_' || c.is_alphabetic() || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// The word that a text starts with, which may be empty.
pub(crate) fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_part(c)).unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::{Grammar, Rule};
    use crate::units::{UNITS, lookup};
    use pest::Parser;

    #[test]
    fn the_grammar_and_the_table_know_the_same_units() {
        for spelling in UNITS.iter().flat_map(|unit| unit.spellings) {
            assert_eq!(
                Grammar::parse(Rule::unit, spelling).unwrap().as_str(),
                *spelling
            );
        }
        let grammar = include_str!("../../grammar/tor.pest");
        let rule = grammar
            .split("unit_word = @{")
            .nth(1)
            .unwrap()
            .split('}')
            .next()
            .unwrap();
        let pieces: Vec<_> = rule.split('"').collect();
        for pair in pieces
            .chunks_exact(2)
            .filter(|pair| !pair[0].ends_with('&'))
        {
            assert!(
                lookup(pair[1].trim_end_matches('.')).is_some(),
                "{}",
                pair[1]
            );
        }
    }
}
