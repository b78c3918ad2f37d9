//! The one layout of a file. Only white space and separators change; every comment is kept.

use super::{Head, Item, Rule, Statement, statement};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Sources, Span};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
const INDENT: &str = "  ";

/// A file that does not parse has no layout; its errors come back.
pub(crate) fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let file = super::parse(source, &mut errors);
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut writer = Writer {
        source,
        comments: &file.comments,
        text: String::new(),
        written_to: source.base,
        ends_in_comment: false,
    };
    writer.items(&file.items, 0, source.base + source.text().len());
    if !writer.text.is_empty() {
        writer.text.push('\n');
    }
    Ok(writer.text)
}

/// A statement's head on one line, without its comments.
pub(crate) fn one_line(source: &Source, item: &Item) -> String {
    let text = source.slice(item.span);
    tokens(text, item).map_or_else(|| text.to_owned(), |tokens| joined(text, &tokens))
}

struct Writer<'a> {
    source: &'a Source,
    /// Those not yet written.
    comments: &'a [Span],
    text: String,
    /// How far the source has been written out.
    written_to: usize,
    ends_in_comment: bool,
}

impl Writer<'_> {
    fn gap_before(&self, offset: usize) -> &str {
        self.source
            .slice(Span::new(self.written_to.min(offset)..offset))
    }

    /// Starts a line for what is at an offset, keeping one blank line where the source has any.
    fn start_line(&mut self, depth: usize, offset: usize) {
        let has_blank_line = self
            .gap_before(offset)
            .split('\n')
            .skip(1)
            .collect::<Vec<_>>()
            .split_last()
            .is_some_and(|(_, between)| between.iter().any(|line| line.trim().is_empty()));
        let follows_opening = self
            .text
            .rsplit('\n')
            .next()
            .is_some_and(|line| line.ends_with('{'))
            && !self.ends_in_comment;
        if !self.text.is_empty() {
            self.text += if has_blank_line && !follows_opening {
                "\n\n"
            } else {
                "\n"
            };
        }
        self.text += &INDENT.repeat(depth);
        self.ends_in_comment = false;
    }

    fn comments_before(&mut self, offset: usize, depth: usize) {
        while let Some((comment, rest)) = self
            .comments
            .split_first()
            .filter(|(comment, _)| (comment.start as usize) < offset)
        {
            if self.text.is_empty()
                || self.ends_in_comment
                || self.gap_before(comment.start as usize).contains('\n')
            {
                self.start_line(depth, comment.start as usize);
            } else {
                self.text += "  ";
            }
            self.text += self.source.slice(*comment).trim_end_matches([' ', '\t']);
            (self.comments, self.written_to, self.ends_in_comment) =
                (rest, self.written_to.max(comment.end as usize), true);
        }
    }

    fn has_comment_before(&self, offset: u32) -> bool {
        self.comments
            .first()
            .is_some_and(|comment| comment.start < offset)
    }

    fn items(&mut self, items: &[Item], depth: usize, end: usize) {
        for item in items {
            self.comments_before(item.span.start as usize, depth);
            self.start_line(depth, item.span.start as usize);
            self.item(item, depth);
        }
        self.comments_before(end, depth);
    }

    fn item(&mut self, item: &Item, depth: usize) {
        let fits = |line: &str| depth * INDENT.len() + line.width() <= WIDTH;
        let flat = self
            .flat(item)
            .filter(|line| !self.has_comment_before(item.whole_span().end) && fits(line));
        if let Some(line) = flat {
            self.text += &line;
            self.written_to = item.whole_span().end as usize;
            return;
        }
        self.head(item, depth);
        let Some(block) = &item.block else { return };
        self.text += " {";
        self.written_to = block.span.start as usize;
        self.items(&block.items, depth + 1, block.span.end as usize);
        self.text += &format!("\n{}}}", INDENT.repeat(depth));
        (self.written_to, self.ends_in_comment) = (block.span.end as usize, false);
    }

    /// The item on one line, if its block holds only properties and the line means the same.
    fn flat(&self, item: &Item) -> Option<String> {
        if !item.children().iter().all(|child| {
            matches!(child.statement, Statement::Property(..)) && child.block.is_none()
        }) {
            return None;
        }
        let line = |item: &Item| {
            let text = self.source.slice(item.span);
            let tokens = tokens(text, item)?;
            Some(joined(text, &tokens))
                .filter(|line| line == text || reads_the_same(line, text, &tokens, item))
        };
        let properties = item
            .children()
            .iter()
            .map(line)
            .collect::<Option<Vec<_>>>()?;
        Some(match &item.block {
            None => line(item)?,
            Some(_) if properties.is_empty() => format!("{} {{}}", line(item)?),
            Some(_) => format!("{} {{ {} }}", line(item)?, properties.join(", ")),
        })
    }

    /// A head that is too long for a line, or has comments in it, keeps the breaks that it was given.
    fn head(&mut self, item: &Item, depth: usize) {
        let text = self.source.slice(item.span);
        let tokens = tokens(text, item).unwrap_or_default();
        let (mut laid_out, mut open) = (String::new(), 0usize);
        for (index, token) in tokens.iter().enumerate() {
            let closes = matches!(token.rule, Rule::close_round | Rule::close_square);
            open -= usize::from(closes);
            let gap = index.checked_sub(1).map_or("", |before| {
                &text[tokens[before].range.end..token.range.start]
            });
            if gap.contains('\n') {
                let indent = INDENT.repeat(depth + if closes { open } else { open.max(1) });
                let mut lines = gap.split('\n').map(|line| line.trim_matches([' ', '\t']));
                laid_out.extend(
                    lines
                        .next()
                        .filter(|comment| !comment.is_empty())
                        .map(|comment| format!("  {comment}")),
                );
                laid_out.extend(
                    lines
                        .filter(|comment| !comment.is_empty())
                        .map(|comment| format!("\n{indent}{comment}")),
                );
                laid_out += &format!("\n{indent}");
            } else if index > 0 && is_spaced(text, &tokens[index - 1], token) {
                laid_out.push(' ');
            }
            laid_out += &token.spelling(text);
            open += usize::from(token.opens());
        }
        self.text += if reads_the_same(&laid_out, text, &tokens, item) {
            &laid_out
        } else {
            text
        };
        self.comments = &self.comments[self
            .comments
            .partition_point(|comment| comment.start < item.span.end)..];
        self.written_to = item.span.end as usize;
    }
}

/// A word, number or mark. An opening bracket has the rule of what it opens.
struct Token {
    rule: Rule,
    range: Range<usize>,
}

impl Token {
    fn opens(&self) -> bool {
        matches!(
            self.rule,
            Rule::round | Rule::list | Rule::arguments | Rule::index
        )
    }

    fn spelling<'t>(&self, text: &'t str) -> std::borrow::Cow<'t, str> {
        let written = &text[self.range.clone()];
        match self.rule {
            Rule::argument_name => format!("{} =", super::leading_word(written)).into(),
            Rule::operator => written.trim_end().into(),
            _ => written.into(),
        }
    }
}

fn tokens(text: &str, item: &Item) -> Option<Vec<Token>> {
    let pairs = Head { text, base: 0 }
        .parse(item.keyword.map_or(Rule::property, statement::rule_for))
        .ok()?;
    let mut tokens: Vec<Token> = Vec::new();
    for pair in pairs.flatten() {
        let (rule, start, end) = (pair.as_rule(), pair.as_span().start(), pair.as_span().end());
        let token = Token {
            rule,
            range: start..end,
        };
        let is_inside_the_last = tokens.last().is_some_and(|last| start < last.range.end);
        if !is_inside_the_last
            && !matches!(
                rule,
                Rule::expr | Rule::column | Rule::condition | Rule::unknown | Rule::EOI
            )
        {
            tokens.push(if token.opens() {
                Token {
                    range: start..start + 1,
                    ..token
                }
            } else {
                token
            });
        }
    }
    Some(tokens)
}

fn is_spaced(text: &str, before: &Token, token: &Token) -> bool {
    let is_power = |token: &Token| {
        token.rule == Rule::operator && matches!(&text[token.range.clone()], "^" | "**")
    };
    let clings = matches!(
        token.rule,
        Rule::comma
            | Rule::colon
            | Rule::close_round
            | Rule::close_square
            | Rule::member
            | Rule::raised
            | Rule::arguments
            | Rule::index
    ) || (token.rule == Rule::unit
        && before.rule == Rule::number
        && text[token.range.start..].starts_with('°'));
    !(clings
        || before.opens()
        || matches!(before.rule, Rule::sign | Rule::one_over)
        || is_power(before)
        || is_power(token))
}

/// On one line a trailing comma has no use.
fn without_trailing_commas(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let is_trailing = |index: usize| {
        tokens[index].rule == Rule::comma
            && tokens
                .get(index + 1)
                .is_none_or(|next| matches!(next.rule, Rule::close_round | Rule::close_square))
    };
    (0..tokens.len())
        .filter(move |&index| !is_trailing(index))
        .map(|index| &tokens[index])
}

fn joined(text: &str, tokens: &[Token]) -> String {
    let (mut line, mut before) = (String::new(), None);
    for token in without_trailing_commas(tokens) {
        line.extend(
            before
                .replace(token)
                .filter(|before| is_spaced(text, before, token))
                .map(|_| ' '),
        );
        line += &token.spelling(text);
    }
    line
}

/// Spacing can change how a number or a unit is read, so each new layout is parsed again.
fn reads_the_same(laid_out: &str, text: &str, original: &[Token], item: &Item) -> bool {
    fn read<'t>(
        text: &'t str,
        tokens: &'t [Token],
    ) -> impl Iterator<Item = (Rule, std::borrow::Cow<'t, str>)> {
        without_trailing_commas(tokens).map(move |token| (token.rule, token.spelling(text)))
    }
    tokens(laid_out, item).is_some_and(|again| read(laid_out, &again).eq(read(text, original)))
}

/// Lays out a text that is not yet among any sources; one that does not parse stays as it is.
pub(crate) fn format_text(text: String) -> String {
    let mut sources = Sources::default();
    let source = sources.add("", text);
    format(source).unwrap_or_else(|_| source.written().to_owned())
}

/// The layout, with the line ends that the file has.
pub(crate) fn format_as_saved(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let has_returns = source
        .written()
        .split_once('\n')
        .is_some_and(|(line, _)| line.ends_with('\r'));
    format(source).map(|text| {
        if has_returns {
            text.replace('\n', "\r\n")
        } else {
            text
        }
    })
}
