//! The working: for each result its formula, the numbers put in, and its value.
//!
//! Every number here is one that the solver had. A formula is evaluated only to choose how many
//! figures to print, and to be sure that it is the right formula; its own value is never shown.

mod fittings;

mod questions;
mod sections;

use super::Page;
use super::document::{Block, Document};
use super::formula::{Formula, Node, Step};
use crate::units::{Digits, Kind, Unit};

/// A sum of more terms than this is not written out.
pub(super) const MOST_TERMS: usize = 40;

pub(super) struct Sheet<'a> {
    pub page: Page<'a>,
    pub document: &'a mut Document,
}

impl Page<'_> {
    pub(super) fn working(self, document: &mut Document) {
        let mut sheet = Sheet {
            page: self,
            document,
        };
        sheet.named_values(false);
        sheet.named_sections();
        for train in self.solved_trains() {
            sheet.train(train);
        }
        sheet.fittings();
        sheet.named_values(true);
        sheet.unknowns();
    }
}

impl Sheet<'_> {
    /// Starts a group of steps.
    pub fn caption(&mut self, caption: impl Into<String>) {
        if matches!(self.document.blocks.last(), Some(Block::Steps(_, steps)) if steps.is_empty()) {
            self.document.blocks.pop();
        }
        self.document
            .blocks
            .push(Block::Steps(caption.into(), Vec::new()));
    }

    /// In a product an angle counts in radians, so it is written in them.
    fn unit(&self, kind: Kind, value: f64) -> Unit {
        let unit = kind.unit(self.page.system, value);
        if matches!(kind, Kind::Angle | Kind::Speed | Kind::TwistRate) {
            unit.in_radians()
        } else {
            unit
        }
    }

    pub fn named(&self, symbol: impl Into<String>, kind: Kind, value: f64) -> Formula {
        Formula::new(Node::Named(symbol.into(), value, self.unit(kind, value)))
    }

    fn values(&self, result: &Formula) -> Vec<String> {
        let Node::Named(_, value, unit) = &*result.0 else {
            return Vec::new();
        };
        let familiar = Kind::of(unit.dimension().unwrap_or_default(), 1)
            .filter(|_| unit.angle() == 1 && *value != 0.0)
            .map(|kind| kind.unit(self.page.system, *value));
        let digits = if unit.is_empty() && value.fract() == 0.0 {
            Digits::Input
        } else {
            Digits::Result
        };
        std::iter::once(unit)
            .chain(&familiar)
            .map(|unit| unit.write(*value, digits))
            .collect()
    }

    fn push(&mut self, result: &Formula, formula: Option<(Formula, usize)>, remark: &str) {
        let Node::Named(symbol, ..) = &*result.0 else {
            return;
        };
        let step = Step {
            symbol: symbol.clone(),
            formula,
            values: self.values(result),
            remark: remark.to_owned(),
        };
        if let Some(Block::Steps(_, steps)) = self.document.blocks.last_mut() {
            steps.push(step);
        }
    }

    /// A value that has no short formula, with how it was found.
    pub fn state(&mut self, result: &Formula, how: &str) {
        self.push(result, None, how);
    }

    /// Writes the step if the formula gives the result, as it may not past yield, and says whether it does.
    pub fn attempt(&mut self, result: &Formula, formula: Formula, remark: &str) -> bool {
        let value = result.value(None);
        let meets = |figures, part: f64| {
            (formula.value(figures) - value).abs()
                <= part * value.abs()
                    + if value == 0.0 { 0.2 * part } else { 1e-9 } * formula.magnitude()
        };
        let is_right = meets(None, 2e-5)
            && !matches!(&*formula.0, Node::Sum(terms) if terms.len() > MOST_TERMS);
        if is_right {
            let figures = (4..15)
                .find(|&figures| meets(Some(figures), 4e-4))
                .unwrap_or(15);
            self.push(result, Some((formula, figures)), remark);
        }
        is_right
    }

    /// Writes a step, and gives its result for later ones to use.
    pub fn derive(&mut self, result: Formula, formula: Formula) -> Formula {
        self.derive_with(result, formula, "")
    }

    pub fn derive_with(&mut self, result: Formula, formula: Formula, remark: &str) -> Formula {
        if !self.attempt(&result, formula.clone(), remark) {
            debug_assert!(
                matches!(&*formula.0, Node::Sum(terms) if terms.len() > MOST_TERMS),
                "{formula:?} does not give {result:?}"
            );
            self.state(&result, remark);
        }
        result
    }

    /// An equation that the solution meets: the formula comes to this value.
    pub fn equation(&mut self, formula: Formula, kind: Kind, value: f64, remark: &str) {
        self.attempt(&self.named("", kind, value), formula, remark);
    }
}
