//! A head as a row of tokens, and the spacing between them, for the formatter.

use super::{Head, Item, Rule, leading_word};
use std::borrow::Cow;

/// A head, cut into tokens by its own grammar rule.
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub all: Vec<Token<'a>>,
    rule: Rule,
}

/// A word, number or mark. An opening bracket has the rule of what it opens.
pub(super) struct Token<'a> {
    rule: Rule,
    written: &'a str,
    /// Where it starts in the head.
    pub start: usize,
}

impl<'a> Tokens<'a> {
    /// `text` is the item's head. Gives nothing if it does not parse.
    pub fn of(item: &Item, text: &'a str) -> Option<Self> {
        let rule = match item.keyword {
            Some(keyword) => keyword.description().head.rule(),
            None => Rule::property,
        };
        Self::by_rule(rule, text)
    }

    fn by_rule(rule: Rule, text: &'a str) -> Option<Self> {
        let pairs = Head { text, base: 0 }.parse(rule).ok()?;

        let mut all: Vec<Token> = Vec::new();
        for pair in pairs.flatten() {
            let mut token = Token {
                rule: pair.as_rule(),
                written: pair.as_str(),
                start: pair.as_span().start(),
            };
            let is_inside_the_last = all.last().is_some_and(|last| token.start < last.end());
            let only_groups_others = matches!(
                token.rule,
                Rule::expr | Rule::column | Rule::condition | Rule::unknown | Rule::EOI
            );
            if is_inside_the_last || only_groups_others {
                continue;
            }

            if token.opens() {
                token.written = &token.written[..1];
            }
            all.push(token);
        }
        Some(Self { text, all, rule })
    }

    /// The head on one line, with standard spacing and no comments.
    pub fn joined(&self) -> String {
        let mut line = String::new();
        let mut previous = None;
        for token in self.without_trailing_commas() {
            if previous.is_some_and(|previous| token.is_spaced_from(previous)) {
                line.push(' ');
            }
            line += &token.spelling();
            previous = Some(token);
        }
        line
    }

    /// Whether another layout has the same tokens. Spacing can change how a number or a unit is read.
    pub fn reads_the_same(&self, layout: &str) -> bool {
        let Some(other) = Tokens::by_rule(self.rule, layout) else {
            return false;
        };
        let own = self
            .without_trailing_commas()
            .map(|token| (token.rule, token.spelling()));
        let others = other
            .without_trailing_commas()
            .map(|token| (token.rule, token.spelling()));
        own.eq(others)
    }

    /// On one line a trailing comma has no use.
    fn without_trailing_commas(&self) -> impl Iterator<Item = &Token<'a>> {
        self.all.iter().enumerate().filter_map(|(index, token)| {
            let is_last = self.all.get(index + 1).is_none_or(Token::closes);
            let is_trailing_comma = token.rule == Rule::comma && is_last;
            (!is_trailing_comma).then_some(token)
        })
    }
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.written.len()
    }

    pub fn opens(&self) -> bool {
        matches!(
            self.rule,
            Rule::round | Rule::list | Rule::arguments | Rule::index
        )
    }

    pub fn closes(&self) -> bool {
        matches!(self.rule, Rule::close_round | Rule::close_square)
    }

    fn is_power(&self) -> bool {
        self.rule == Rule::operator && matches!(self.written, "^" | "**")
    }

    /// The token as the formatter writes it.
    pub fn spelling(&self) -> Cow<'a, str> {
        if self.rule == Rule::argument_name {
            format!("{} =", leading_word(self.written)).into()
        } else if self.rule == Rule::operator {
            // The `x` of `2 x 3` is matched with the spaces after it.
            self.written.trim_end().into()
        } else {
            self.written.into()
        }
    }

    /// Whether a space goes between the previous token and this one.
    pub fn is_spaced_from(&self, previous: &Token) -> bool {
        let is_degree_sign = previous.rule == Rule::number
            && self.rule == Rule::unit
            && self.written.starts_with('°');
        let is_per_minute = self.rule == Rule::unit && self.written.starts_with('/');
        let clings_to_previous = is_degree_sign
            || (is_per_minute && previous.rule != Rule::arrow && previous.rule != Rule::colon)
            || self.closes()
            || self.is_power()
            || matches!(
                self.rule,
                Rule::comma
                    | Rule::colon
                    | Rule::member
                    | Rule::raised
                    | Rule::arguments
                    | Rule::index
            );
        let previous_clings = previous.opens()
            || previous.is_power()
            || matches!(previous.rule, Rule::sign | Rule::one_over);

        !clings_to_previous && !previous_clings
    }
}
