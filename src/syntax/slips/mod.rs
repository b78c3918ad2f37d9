//! Works out what a statement that does not parse was meant to be, and puts that in its error.
//!
//! It runs only on a file that has syntax errors, and never adds or accepts a statement. A
//! correction is offered only if it parses.

mod pattern;
mod phrases;
mod spread;
mod unknowns;

use super::not_modelled::NotModelled;
use super::words::starts_with_digit;
use super::{Home, Item, Keyword, Statement, TOP_LEVEL, items, leading_word, split};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Source, Sources, Span};
use pattern::Captures;
use phrases::Phrase;
use unknowns::Unknowns;

/// How many slips one statement may have and still be corrected.
const MOST_SLIPS: usize = 3;
/// How many corrections of one statement are tried, which keeps a file of nonsense quick.
const MOST_TRIALS: usize = 40;

/// What to say of a statement, and the texts that could take its place, likeliest first.
struct Advice {
    help: String,
    replacements: Vec<String>,
}

impl Advice {
    fn only(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            replacements: Vec::new(),
        }
    }

    fn remove(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            replacements: vec![String::new()],
        }
    }

    fn write(lines: String) -> Self {
        Self {
            help: format!("write `{}`", lines.replace('\n', "` and `")),
            replacements: vec![lines],
        }
    }

    /// Replaces the help and the fixes of the error in the statement at `span`.
    fn give(self, error: &mut Diagnostic, source: &Source, span: Span) {
        let line_break = format!("\n{}", indent_at(source, span));
        let mut advised = error.clone().help(self.help);
        advised.fixes.clear();
        for replacement in self.replacements {
            advised = advised.fix(span, replacement.replace('\n', &line_break));
        }
        *error = advised;
    }
}

/// The spaces at the start of the line on which a span starts.
pub(crate) fn indent_at(source: &Source, span: Span) -> &str {
    let before = &source.text()[..span.start as usize - source.base];
    let line = before.rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}

/// Whether one span starts inside another, or at its end.
pub(crate) fn starts_within(inner: Option<Span>, outer: Span) -> bool {
    inner.is_some_and(|inner| (outer.start..=outer.end).contains(&inner.start))
}

/// Improves the syntax errors of a file, and drops those that only echo another.
pub(super) fn advise(source: &Source, items: &[Item], errors: &mut Vec<Diagnostic>) {
    // With more errors than are shown the parser has stopped early, and their count says so.
    if errors.is_empty() || errors.len() > limits::DIAGNOSTICS_SHOWN {
        return;
    }
    let unknowns = Unknowns::of(source, items);
    Adviser {
        source,
        unknowns,
        errors,
    }
    .block(items, TOP_LEVEL);
}

/// Adds the correction of a statement that parses but means nothing, such as a load `over AB`.
pub(crate) fn with_correction(mut error: Diagnostic, source: &Source, item: &Item) -> Diagnostic {
    if let Some(lines) = corrected(source.slice(item.span), &[]) {
        Advice::write(lines).give(&mut error, source, item.span);
    }
    error
}

struct Adviser<'a> {
    source: &'a Source,
    unknowns: Unknowns<'a>,
    errors: &'a mut Vec<Diagnostic>,
}

impl Adviser<'_> {
    fn block(&mut self, items: &[Item], home: Home) {
        for item in items {
            if is_broken(item) {
                self.statement(item, items, home);
            }

            let Some(block) = &item.block else { continue };
            if item.keyword.is_some() {
                self.block(&block.items, item.keyword);
            } else if is_broken(item) && item.span.start < item.span.end {
                // What the block of an unknown statement may hold is not known either.
                self.errors.retain(|error| {
                    error.code == Code::Unclosed || !is_inside(error.span(), block.span)
                });
            }
        }
    }

    fn statement(&mut self, item: &Item, siblings: &[Item], home: Home) {
        let is_own = |error: &Diagnostic| {
            matches!(error.code, Code::Syntax | Code::Misplaced)
                && starts_within(error.span(), item.span)
        };
        let Some(index) = self.errors.iter().rposition(is_own) else {
            return;
        };
        if self.unknowns.is_echo(item) {
            self.errors.remove(index);
            return;
        }

        let head = self.source.slice(item.span);
        let word = leading_word(head);
        let is_named_by_word = item.keyword.is_none() && !items::is_property(head);
        if is_named_by_word && let Some(topic) = NotModelled::named(word, home) {
            let place = self.errors[index].span().unwrap_or(item.span);
            self.errors[index] = topic.error(place, Some(item.whole_span()));
        } else if let Some(advice) = self.advice(item, siblings, home, &self.errors[index]) {
            advice.give(&mut self.errors[index], self.source, item.span);
        }
    }

    fn advice(
        &self,
        item: &Item,
        siblings: &[Item],
        home: Home,
        error: &Diagnostic,
    ) -> Option<Advice> {
        let head = self.source.slice(item.span);
        if let Some(advice) = self
            .unknowns
            .advice(item)
            .or_else(|| spread::advice(head, siblings))
        {
            return Some(advice);
        }

        let is_loose_group = home == TOP_LEVEL
            && Captures::of("rivets|rivet_group|bolt_group|fasteners {name}", head).is_some();
        if is_loose_group || Captures::of("rivet|bolt|fastener at {x..}", head).is_some() {
            return Some(Advice::only(phrases::FASTENER_GROUP.to_owned()));
        }

        // The parser's own fix for a mark or a number knows more than a pattern does.
        if error.code == Code::Syntax && !error.fixes.is_empty() && self.is_mended(item, error) {
            return None;
        }
        if Captures::of("support at? {a} bearing|free|pinned|pin|roller", head).is_some() {
            return Some(Advice::remove(error.help.clone()?));
        }

        if Captures::of("gear|gears|pulley at? {a}", head).is_some() {
            return Some(Advice::only(format!(
                "wheels are written as a pair, below the two shafts that they join: `{}`; for \
                 one wheel alone, write the torque of its forces, like \
                 `torque (tight - slack) * radius at B`",
                Keyword::Gears.example()
            )));
        }

        let local = if home == TOP_LEVEL {
            phrases::AT_TOP_LEVEL
        } else {
            phrases::IN_A_BLOCK
        };
        if let Some(lines) = corrected(head, local) {
            return Some(Advice::write(lines));
        }

        let word = leading_word(head);
        if let Some((_, help)) = phrases::ADVICE
            .iter()
            .find(|(words, _)| words.contains(&word))
        {
            return Some(Advice::remove(*help));
        }
        if item.keyword.is_some() {
            return segment_with_joined_ends(head).map(Advice::write);
        }
        if item.block.is_some() {
            return None;
        }
        with_missing_word(head, home, error).map(Advice::write)
    }

    /// Whether an error's first fix makes its statement sound.
    fn is_mended(&self, item: &Item, error: &Diagnostic) -> bool {
        let fix = &error.fixes[0];
        if fix.span.start < item.span.start || fix.span.end > item.span.end {
            return true;
        }

        let before = self.source.slice(Span {
            end: fix.span.start,
            ..item.span
        });
        let after = self.source.slice(Span {
            start: fix.span.end,
            ..item.span
        });
        is_sound(&format!("{before}{}{after}", fix.replacement))
    }
}

fn is_broken(item: &Item) -> bool {
    matches!(item.statement, Statement::Broken { .. })
}

fn is_inside(inner: Option<Span>, outer: Span) -> bool {
    inner.is_some_and(|inner| outer.start < inner.start && inner.end < outer.end)
}

/// Whether every line of a text parses, as statements or as properties.
fn is_sound(text: &str) -> bool {
    // Commas part the items of a block, but not those of the top level.
    let text = if items::is_property(text) {
        format!("shaft s {{\n{text}\n}}")
    } else {
        text.to_owned()
    };

    let mut sources = Sources::default();
    let source = sources.add("", text);
    let mut errors = Vec::new();
    let outline = split::split(source, &mut errors);
    items::parse(source, &outline.pieces, &mut errors);
    errors.is_empty()
}

/// The sound text that the fewest phrases turn a head into, found by a breadth-first search.
/// `local` are the phrases that apply only where the head stands.
fn corrected(head: &str, local: &[Phrase]) -> Option<String> {
    let mut trials = 0;
    let mut texts = vec![head.to_owned()];
    for _ in 0..MOST_SLIPS {
        let rewritten: Vec<_> = texts
            .iter()
            .flat_map(|text| rewritings(text, local))
            .collect();
        texts.clear();
        for text in rewritten {
            if is_sound(&text) && !has_loose_word(&text) {
                return Some(text);
            }
            trials += 1;
            if trials == MOST_TRIALS {
                return None;
            }
            texts.push(text);
        }
    }
    None
}

/// What each phrase that fits a text turns it into. `{keyword}` in a template is the first word.
fn rewritings(text: &str, local: &[Phrase]) -> Vec<String> {
    let keyword = leading_word(text).to_lowercase();
    let mut all = Vec::new();
    for (pattern, template) in local.iter().chain(phrases::ANYWHERE) {
        if let Some(captures) = Captures::of(pattern, text) {
            all.push(captures.fill(&template.replace("{keyword}", &keyword)));
        }
    }
    all.retain(|rewritten| rewritten != text);
    all
}

/// Whether a load parses only because the grammar leaves a word such as `over` to the checker.
fn has_loose_word(text: &str) -> bool {
    let is_load = matches!(
        Keyword::leading(text),
        Some(Keyword::Torque | Keyword::Power | Keyword::Rotate)
    );
    let mut words = text.split_whitespace();
    is_load && words.any(|word| matches!(word, "over" | "across" | "on" | "distributed"))
}

/// `segment A to B` for `segment AB`.
fn segment_with_joined_ends(head: &str) -> Option<String> {
    let mut letters = Captures::of("segment {name}", head)?.get("name").chars();
    let (from, to) = (letters.next()?, letters.next()?);
    let is_two_capitals = from.is_uppercase() && to.is_uppercase() && letters.next().is_none();
    is_two_capitals.then(|| format!("segment {from} to {to}"))
}

/// A head that starts with no keyword, with the `=`, `let`, `show` or `require` that it lacks.
fn with_missing_word(head: &str, home: Home, error: &Diagnostic) -> Option<String> {
    let word = leading_word(head);
    let value = head[word.len()..].trim_start();
    if word.is_empty() || starts_with_digit(word) {
        return None;
    }

    let mut guesses = Vec::new();
    // The parser's fix is a keyword of similar spelling, which is the better guess if it is sound.
    if let Some(fix) = error.fixes.first()
        && is_sound(&format!("{} {value}", fix.replacement))
    {
        return None;
    }
    if home != TOP_LEVEL {
        guesses.push(format!("{word} = {value}"));
    } else if starts_with_digit(value) {
        guesses.push(format!("let {word} = {value}"));
    } else if value.starts_with(['.', '(', '<', '>']) {
        guesses.push(format!("show {head}"));
        guesses.push(format!("require {head}"));
    }
    guesses.into_iter().find(|guess| is_sound(guess))
}
