//! Advice for `find T` and `require a == b`, which people write for `solve T where a == b`.

use super::pattern::Captures;
use super::{Advice, is_broken, is_sound};
use crate::source::{Source, Span};
use crate::syntax::{Item, Keyword, Statement, leading_word};
use itertools::Itertools;

/// An unknown in one of these is a size, whose least value is likelier to be wanted than its greatest.
const SIZE_UNITS: [&str; 5] = ["mm", "cm", "m", "in", "ft"];

/// A piece of text, and the statement that it comes from.
struct Written {
    statement: Span,
    text: String,
}

/// What a file's top level says about its unknowns.
pub(super) struct Unknowns<'a> {
    source: &'a Source,
    items: &'a [Item],
    /// Those with no goal and no equation, each as a `solve` would list it: `T: kN*m`.
    aimless: Vec<Written>,
    /// The equations that are written as a `require`.
    required: Vec<Written>,
}

impl<'a> Unknowns<'a> {
    pub fn of(source: &'a Source, items: &'a [Item]) -> Self {
        let mut aimless = Vec::new();
        let mut required = Vec::new();
        for item in items.iter().filter(|item| is_broken(item)) {
            let statement = item.span;
            let head = source.slice(statement);
            if let Some(text) = aimless_unknown(head) {
                aimless.push(Written { statement, text });
            } else if let Some(text) = required_equation(head) {
                required.push(Written { statement, text });
            }
        }
        Self {
            source,
            items,
            aimless,
            required,
        }
    }

    /// Whether a statement's fault is mended with that of the first aimless unknown.
    pub fn is_echo(&self, item: &Item) -> bool {
        let mut merged = self.aimless.iter().skip(1).chain(&self.required);
        self.required.len() == self.count() && merged.any(|own| own.statement == item.span)
    }

    pub fn advice(&self, item: &Item) -> Option<Advice> {
        let is_own = |written: &&Written| written.statement == item.span;
        if let Some(unknown) = self.aimless.iter().find(is_own) {
            return Some(self.for_unknown(&unknown.text));
        }
        let equation = self.required.iter().find(is_own)?;
        Some(self.for_equation(&equation.text))
    }

    fn for_unknown(&self, unknown: &str) -> Advice {
        let name = leading_word(unknown);
        let declares_it = |solve: &Item| solve.declared_names().iter().any(|own| own == name);
        if self.sound(Keyword::Solve).any(declares_it) {
            return Advice::remove(format!(
                "a `solve` already finds `{name}`; leave this line out"
            ));
        }

        let unit = unknown.split_once(':').map(|(_, unit)| unit.trim());
        let is_size = unit.is_none_or(|unit| SIZE_UNITS.contains(&leading_word(unit)));
        let goals = if is_size {
            ["min", "max"]
        } else {
            ["max", "min"]
        };
        let [likelier, other] = goals.map(|goal| find_lines(goal, unknown));
        let extremes = format!("`{likelier}` or `{other}` goes as far as the checks allow")
            .replace('\n', "`, `");

        let equations = self.equations();
        if equations.len() != self.count() {
            return Advice {
                help: format!(
                    "{extremes}; to meet an equation, write it like \
                     `solve {unknown} where AB.twist == 2 deg`"
                ),
                replacements: vec![likelier, other],
            };
        }

        let unknowns = self.aimless.iter().map(|own| &own.text).join(", ");
        let solve = format!("solve {unknowns} where {}", equations.join(" and "));
        let scope = if self.required.is_empty() {
            ""
        } else {
            " in place of the `find` and `require` lines"
        };
        Advice {
            help: format!("write `{solve}`{scope}; or, with no equation, {extremes}"),
            replacements: vec![solve, likelier, other],
        }
    }

    fn for_equation(&self, equation: &str) -> Advice {
        let states_it = |solve: &Item| self.source.slice(solve.span).contains(equation);
        if self.sound(Keyword::Solve).any(states_it) {
            return Advice::remove("a `solve` already meets this equation; leave this line out");
        }

        let [at_most, at_least] =
            ["<=", ">="].map(|sign| format!("require {}", equation.replace("==", sign)));
        let expect = format!("expect {equation}");
        let help = format!(
            "`require` sets a limit, as in `{at_most}`; `{expect}` pins a value, \
             and `solve T: N*m where {equation}` finds the `T` that meets it"
        );

        let is_design = self
            .items
            .iter()
            .any(|item| item.keyword == Some(Keyword::Find));
        let replacements = if is_design {
            vec![at_most, at_least]
        } else {
            vec![expect, at_most, at_least]
        };
        Advice { help, replacements }
    }

    /// How many aimless unknowns there are. One statement may list several.
    fn count(&self) -> usize {
        self.aimless
            .iter()
            .flat_map(|own| own.text.split(','))
            .count()
    }

    /// The equations that the aimless unknowns may be meant to meet.
    fn equations(&self) -> Vec<String> {
        if !self.required.is_empty() {
            return self.required.iter().map(|own| own.text.clone()).collect();
        }

        let mut equations = Vec::new();
        for item in self.items {
            if let Statement::Expect(expectation) = &item.statement {
                let span = expectation.actual.span.to(expectation.expected.span);
                equations.push(self.source.slice(span).to_owned());
            }
        }
        equations
    }

    /// The statements with a keyword that have no syntax error.
    fn sound(&self, keyword: Keyword) -> impl Iterator<Item = &Item> {
        let items = self.items.iter();
        items.filter(move |item| item.keyword == Some(keyword) && !is_broken(item))
    }
}

/// The `T: kN*m` of a head such as `find T: kN*m`, `solve for T in kN*m` or `unknown T`.
fn aimless_unknown(head: &str) -> Option<String> {
    let written = Captures::of("find|solve|unknown for? {x..}", head)?.get("x");
    let name = leading_word(written);
    if matches!(name, "min" | "max" | "minimum" | "maximum") {
        return None;
    }

    let unknown = match Captures::of("{a} in|-> {unit..}", written) {
        Some(captures) => captures.fill("{a}: {unit}"),
        None => written.to_owned(),
    };
    is_sound(&find_lines("min", &unknown)).then_some(unknown)
}

/// A `find` line for each unknown in a list.
fn find_lines(goal: &str, unknowns: &str) -> String {
    let mut lines = unknowns
        .split(',')
        .map(|unknown| format!("find {goal} {}", unknown.trim()));
    lines.join("\n")
}

/// The `a == b` of a head such as `require a == b` or `require a = b`.
fn required_equation(head: &str) -> Option<String> {
    let captures = Captures::of("require|given|where {left..} ==|= {right..}", head)?;
    let equation = captures.fill("{left} == {right}");
    is_sound(&format!("expect {equation}")).then_some(equation)
}
