//! Lets a declared name hide a unit: with `let h = 2 m`, `5 kN*h` is a torque.
//!
//! The grammar knows no names, so it reads as much as it can as a unit, and the formatter leaves
//! such text as it is. Once all the files of a run are parsed, each expression with a hidden word
//! is parsed again with that word masked, so the usual rules of precedence apply to it.

use super::{Domain, leading_word, precedence};
use super::{Expr, File, Grammar, Head, Item, Parsed, Role, Rule, Statement};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Sources, Span};
use crate::units::{self, UnitWord};
use compact_str::CompactString;
use pest::Parser;
use rustc_hash::FxHashMap;

/// A letter that is in no unit, so a word made of it is read as a name.
const MASK: &str = "Q";

/// Units whose last word is more likely to be meant as a unit than as a name.
const FAMILIAR_UNITS: [&str; 10] = [
    "km/h", "rev/h", "kg/h", "tonne/h", "W*h", "kW*h", "MW*h", "kg/dm", "g/dm", "kJ/h",
];

/// Where each name is declared.
type Declared = FxHashMap<CompactString, Span>;

/// Reads as names those unit words that any of the files declares.
pub(crate) fn hide_units(
    mut files: Vec<&mut File>,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // Most files have no such unit, and are spared the gathering of their names.
    let mut is_needed = false;
    for file in &mut files {
        each_expr(&mut file.items, &mut |expr| {
            expr.each_unit(&mut |written| is_needed |= written.can_be_hidden);
        });
    }
    if !is_needed {
        return;
    }

    let declared: Declared = files
        .iter()
        .flat_map(|file| file.mentions())
        .filter(|mention| mention.role != Role::Use && mention.scope.is_none())
        .map(|mention| (mention.text, mention.span))
        .collect();

    let mut hider = Hider {
        sources,
        declared,
        diagnostics,
    };
    for file in files {
        each_expr(&mut file.items, &mut |expr| hider.hide_in(expr));
    }
}

struct Hider<'a> {
    sources: &'a Sources,
    declared: Declared,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Hider<'_> {
    fn hide_in(&mut self, expr: &mut Expr) {
        let mut hidden = Vec::new();
        expr.each_unit(&mut |written| {
            if written.can_be_hidden {
                hidden.append(&mut self.hidden_words(written.span));
            }
        });
        if hidden.is_empty() {
            return;
        }

        let head = Head {
            text: self.sources.slice(expr.span),
            base: expr.span.start as usize,
        };
        match parse_masked(head, &hidden) {
            Ok(with_names) => *expr = with_names,
            Err(error) => self.diagnostics.push(*error),
        }
    }

    /// The words of a unit that names hide. It warns of those that were probably meant as units.
    fn hidden_words(&mut self, unit: Span) -> Vec<Span> {
        let text = self.sources.slice(unit);

        let mut hidden = Vec::new();
        for (offset, word) in words_in(text) {
            let Some(&declaration) = self.declared.get(word) else {
                continue;
            };
            if !can_be_hidden(&text[..offset], word) {
                continue;
            }

            let start = unit.start as usize + offset;
            let span = Span::new(start..start + word.len());
            if let Some(meant) = familiar_unit(&text[..offset], word) {
                let warning = self.hidden_unit(span, meant, declaration);
                self.diagnostics.push(warning);
            }
            hidden.push(span);
        }
        hidden
    }

    fn hidden_unit(&self, span: Span, unit: &UnitWord, declaration: Span) -> Diagnostic {
        let word = self.sources.slice(span);
        let message = format!("`{word}` is read as the declared name here, not as the unit");
        let warning =
            Diagnostic::new(Code::HiddenUnit, span, message).also(declaration, "declared here");

        let for_name = "for the name, put spaces round the operator";
        match unit
            .spellings
            .iter()
            .find(|&&other| !self.declared.contains_key(other))
        {
            Some(&other) => warning
                .help(format!("for the unit, write `{other}`; {for_name}"))
                .fix(span, other),
            None => warning.help(format!("for the unit, rename `{word}`; {for_name}")),
        }
    }
}

/// Whether a word of a unit gives way to a name. `before` is the unit's text up to the word.
fn can_be_hidden(before: &str, word: &str) -> bool {
    let is_in_bracket = before.rfind('(') > before.rfind(')');
    let starts_speed = |word: &str| units::lookup(&format!("{word}/min")).is_some();
    let ends_speed = || {
        let previous = words_in(before).last();
        before == "/" || previous.is_some_and(|(_, previous)| starts_speed(previous))
    };

    is_in_bracket
        || units::lookup(word).is_some_and(|unit| unit.can_be_hidden)
        || starts_speed(word)
        || (word == "min" && ends_speed())
}

/// The unit that a word spells, if with the text before it, it makes a familiar one.
fn familiar_unit(before: &str, word: &str) -> Option<&'static UnitWord> {
    let unit = units::lookup(word)?;
    let (first, operator) = match before.strip_suffix('/') {
        Some(first) => (first, '/'),
        None => (before.strip_suffix(['*', '·'])?, '*'),
    };

    let spelling = format!(
        "{}{operator}{}",
        units::lookup(first)?.symbol(),
        unit.symbol()
    );
    FAMILIAR_UNITS.contains(&spelling.as_str()).then_some(unit)
}

/// Parses an expression in which these words are names.
fn parse_masked(head: Head, hidden: &[Span]) -> Parsed<Expr> {
    let mut masked = head.text.to_owned();
    for word in hidden {
        let range = word.start as usize - head.base..word.end as usize - head.base;
        masked.replace_range(range.clone(), &MASK.repeat(range.len()));
    }

    // The tree takes its names from the head, which has the text as it was written.
    let pair = Grammar::parse(Rule::expr, &masked)
        .ok()
        .and_then(|mut pairs| pairs.next());
    if let Some(whole) = pair.filter(|pair| pair.as_str().len() == masked.len()) {
        return precedence::expression(head, whole);
    }

    let word = head.slice(hidden[0]);
    let message = format!("`{word}` is a declared name, so it is not a unit here");
    let error = Diagnostic::new(Code::Ambiguous, hidden[0], message);
    Err(error
        .help(format!("rename `{word}`, or use another unit"))
        .into())
}

/// The words of a text, each with its offset.
pub(crate) fn words_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + text[from..].find(|c: char| c.is_alphabetic() || c == '_')?;
        let word = leading_word(&text[start..]);
        from = text.ceil_char_boundary(start + word.len().max(1));
        Some((start, word))
    })
}

/// Visits each whole expression of some items and of their blocks.
fn each_expr(items: &mut [Item], visit: &mut impl FnMut(&mut Expr)) {
    let mut exprs = Vec::new();
    for item in items {
        gather_exprs(&mut item.statement, &mut exprs);
        for expr in exprs.drain(..) {
            visit(expr);
        }
        if let Some(block) = &mut item.block {
            each_expr(&mut block.items, visit);
        }
    }
}

fn gather_exprs<'a>(statement: &'a mut Statement, exprs: &mut Vec<&'a mut Expr>) {
    match statement {
        Statement::Property { value, .. } | Statement::Binding { value, .. } => exprs.push(value),
        Statement::Load(load) => {
            let target = load.place.iter_mut().map(|place| &mut place.target);
            exprs.extend(
                load.amount
                    .iter_mut()
                    .chain(&mut load.end_amount)
                    .chain(target),
            );
        }
        Statement::Show(all) => exprs.extend(all.iter_mut().map(|shown| &mut shown.value)),
        Statement::Require { conditions, .. } => {
            for condition in conditions {
                exprs.push(&mut condition.first);
                exprs.extend(
                    condition
                        .rest
                        .iter_mut()
                        .map(|compared| &mut compared.value),
                );
            }
        }
        Statement::Expect(expectation) => {
            exprs.extend([&mut expectation.actual, &mut expectation.expected]);
            exprs.extend(expectation.within.iter_mut());
        }
        Statement::Find { unknown, .. } => gather_domain(&mut unknown.domain, exprs),
        Statement::Solve {
            unknowns,
            equations,
        } => {
            for unknown in unknowns {
                gather_domain(&mut unknown.domain, exprs);
            }
            for equation in equations {
                exprs.extend([&mut equation.left, &mut equation.right]);
            }
        }
        Statement::Table(table) => {
            gather_domain(&mut table.domain, exprs);
            exprs.extend(table.columns.iter_mut().map(|column| &mut column.value));
        }
        Statement::Text { .. }
        | Statement::Part(_)
        | Statement::Support { .. }
        | Statement::Broken { .. } => {}
    }
}

fn gather_domain<'a>(domain: &'a mut Domain, exprs: &mut Vec<&'a mut Expr>) {
    if let Some(range) = &mut domain.range {
        exprs.extend([&mut range.from, &mut range.to]);
    }
    exprs.extend(domain.step.iter_mut().chain(&mut domain.among));
}
