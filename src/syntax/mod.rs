//! Text to a tree with spans. A broken statement still leaves a tree, and the rest is read.
//!
//! `split` cuts a file into heads and blocks. `items` finds each head's keyword, and `statement`
//! parses the head by the rule of `grammar/heads.pest` that the keyword's description names.
//! `slips` then works out what each statement that failed was meant to be.

mod context;
mod continuation;
mod description;
mod errors;
mod expr;
mod feet;
#[cfg(test)]
mod file_rule;
mod format;
mod hiding;
mod identity;
mod items;
mod keyword;
mod literal;
mod names;
mod not_modelled;
mod precedence;
mod size;
mod slips;
mod split;
mod split_errors;
mod statement;
mod tokens;
mod tree;
mod unit;
mod unit_guess;
mod words;

pub(crate) use context::{Context, context};
pub(crate) use description::{HeadForm, Home, IN_JOINT, IN_SHAFT, Identity, Naming, TOP_LEVEL};
pub(crate) use expr::*;
pub(crate) use format::{format_as_saved, format_text, one_line};
pub(crate) use hiding::{hide_units, words_in};
pub(crate) use identity::{Variation, Variations};
pub(crate) use keyword::Keyword;
pub(crate) use names::{Mention, Role};
pub(crate) use not_modelled::NotModelled;
pub(crate) use slips::{indent_at, starts_within, with_correction};
pub(crate) use split::{Unfinished, unfinished};
pub(crate) use statement::bare_value;
pub(crate) use tree::*;
pub(crate) use unit::{ambiguous_power, unknown_unit};
pub(crate) use words::{CONNECTIVES, RESERVED, is_word_part, leading_word};

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use grammar::{Grammar, Rule};
use pest::Parser;
use pest::error::InputLocation;
use std::ops::Range;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/heads.pest"]
    #[grammar = "../grammar/expressions.pest"]
    #[grammar = "../grammar/units.pest"]
    #[grammar = "../grammar/words.pest"]
    pub(super) struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;
type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn parse(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> File {
    let outline = split::split(source, diagnostics);
    let items = items::parse(source, &outline.pieces, diagnostics);
    slips::advise(source, &items, diagnostics);
    File {
        items,
        comments: outline.comments,
    }
}

/// The text of one statement without its block, and where it lies.
#[derive(Clone, Copy)]
struct Head<'a> {
    text: &'a str,
    /// Where the text's first byte lies among all spans.
    base: usize,
}

impl<'a> Head<'a> {
    fn new(source: &'a Source, span: Span) -> Self {
        Self {
            text: source.slice(span),
            base: span.start as usize,
        }
    }

    /// The span of some bytes of the text.
    fn at(self, range: Range<usize>) -> Span {
        Span::new(self.base + range.start..self.base + range.end)
    }

    fn slice(self, span: Span) -> &'a str {
        &self.text[span.start as usize - self.base..span.end as usize - self.base]
    }

    fn span(self, pair: &Pair) -> Span {
        self.at(pair.as_span().start()..pair.as_span().end())
    }

    fn name(self, pair: &Pair) -> Name {
        let span = self.span(pair);
        Name {
            text: self.slice(span).into(),
            span,
        }
    }

    fn parse(self, rule: Rule) -> Parsed<Pairs<'a>> {
        Grammar::parse(rule, self.text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let explanation = feet::marked_length(self, at);
            Box::new(explanation.unwrap_or_else(|| errors::explain(self, rule, &error)))
        })
    }
}
