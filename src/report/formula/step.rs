//! One line of working: a symbol, its formula, the formula with its numbers, and the value.

use super::{Binding, Formula, Mode, Node};

/// One line of working.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// What is being worked out. An equation has no symbol, and leaves this empty.
    pub symbol: String,
    pub formula: Option<Substituted>,
    /// The value, and perhaps the same in another unit.
    pub values: Vec<String>,
    pub remark: String,
}

/// What stands on one side of an equals sign.
pub(crate) struct Side<'a> {
    pub text: String,
    /// The step's symbol and its values have no source.
    pub source: Option<Source<'a>>,
}

/// The formula that a side was printed from, for a format that sets it in its own way.
pub(crate) struct Source<'a> {
    pub formula: &'a Formula,
    pub mode: Mode,
}

/// A formula with its numbers put in.
#[derive(Clone, Debug)]
pub(crate) struct Substituted {
    pub formula: Formula,
    /// The significant figures that its numbers need in order to give the value.
    pub figures: usize,
}

impl Step {
    /// The sides of the step's equals signs, in order. One that repeats the last is left out.
    pub fn sides(&self) -> Vec<Side<'_>> {
        let mut sides = Vec::new();
        if !self.symbol.is_empty() {
            sides.push(Side::plain(&self.symbol));
        }

        if let Some(Substituted { formula, figures }) = &self.formula
            && !is_constant_zero(formula)
        {
            sides.push(Side::printed(formula, Mode::Symbols));
            if !is_single_symbol(formula) {
                sides.push(Side::printed(formula, Mode::Numbers(*figures)));
            }
        }

        for value in &self.values {
            sides.push(Side::plain(value));
        }

        sides.dedup_by(|later, earlier| later.text == earlier.text);
        sides
    }
}

impl<'a> Side<'a> {
    fn plain(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            source: None,
        }
    }

    fn printed(formula: &'a Formula, mode: Mode) -> Self {
        Self {
            text: formula.text(mode, Binding::Free),
            source: Some(Source { formula, mode }),
        }
    }
}

fn is_constant_zero(formula: &Formula) -> bool {
    matches!(formula.node(), Node::Literal(_, value) if *value == 0.0)
}

/// Whether a formula is one symbol, perhaps negated, and so has no arithmetic to show.
fn is_single_symbol(formula: &Formula) -> bool {
    if let Node::Sum(terms) = formula.node()
        && let [only] = terms.as_slice()
    {
        return matches!(only.formula.node(), Node::Named(..));
    }
    matches!(formula.node(), Node::Named(..))
}
