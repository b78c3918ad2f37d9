//! The sheet on which the working is written: it names values, and checks and writes steps.

use crate::report::Page;
use crate::report::document::{Block, Document};
use crate::report::formula::Substituted;
use crate::report::formula::{Formula, Node, Step};
use crate::units::{Digits, Kind, Unit};
use uom::si::f64::{Angle, Force, Length, Pressure, Torque};

/// A sum of more terms than this is not written out.
pub(in crate::report) const MOST_TERMS: usize = 40;
/// A sum can stop at this many terms, which is enough to show that it is too long to write.
pub(in crate::report) const ENOUGH_TERMS: usize = MOST_TERMS + 1;

/// A formula is the right one if it gives the solver's value to this fraction.
const FORMULA_TOLERANCE: f64 = 2e-5;
/// With its numbers rounded as printed, it must still give the value to this fraction.
const PRINTED_TOLERANCE: f64 = 4e-4;
/// Rounding error, as a fraction of a formula's largest term.
const ROUNDING: f64 = 1e-9;
/// Terms that should cancel must do so to this share of the tolerance.
const CANCELLING_SHARE: f64 = 0.2;

/// The numbers in a formula are printed to between these many significant figures.
const FEWEST_FIGURES: usize = 4;
const MOST_FIGURES: usize = 15;

pub(in crate::report) struct Sheet<'a> {
    pub page: Page<'a>,
    pub document: &'a mut Document,
}

/// Symbols. These write nothing.
impl Sheet<'_> {
    /// A symbol that stands for a value in SI units.
    pub fn named(&self, symbol: impl Into<String>, kind: Kind, value: f64) -> Formula {
        Formula::new(Node::Named(symbol.into(), value, self.unit(kind, value)))
    }

    pub fn number(&self, symbol: impl Into<String>, number: f64) -> Formula {
        self.named(symbol, Kind::Number, number)
    }

    pub fn length(&self, symbol: impl Into<String>, length: Length) -> Formula {
        self.named(symbol, Kind::Length, length.value)
    }

    pub fn angle(&self, symbol: impl Into<String>, angle: Angle) -> Formula {
        self.named(symbol, Kind::Angle, angle.value)
    }

    pub fn force(&self, symbol: impl Into<String>, force: Force) -> Formula {
        self.named(symbol, Kind::Force, force.value)
    }

    pub fn torque(&self, symbol: impl Into<String>, torque: Torque) -> Formula {
        self.named(symbol, Kind::Torque, torque.value)
    }

    pub fn stress(&self, symbol: impl Into<String>, stress: Pressure) -> Formula {
        self.named(symbol, Kind::Stress, stress.value)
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
}

/// Steps. In each of these, `result` is a symbol.
impl Sheet<'_> {
    /// Starts a group of steps. If the last group is still empty, this takes its place.
    pub fn caption(&mut self, caption: impl Into<String>) {
        let blocks = &mut self.document.blocks;
        if matches!(blocks.last(), Some(Block::Steps(_, steps)) if steps.is_empty()) {
            blocks.pop();
        }
        blocks.push(Block::Steps(caption.into(), Vec::new()));
    }

    /// Writes a value that has no short formula, with how it was found.
    pub fn state(&mut self, result: &Formula, how: &str) {
        self.push(result, None, how);
    }

    /// Writes a step, unless its formula is too long or does not give the result, as an elastic
    /// formula may not past yield. Returns whether it was written.
    pub fn attempt(&mut self, result: &Formula, formula: Formula, remark: &str) -> bool {
        let value = result.value(None);
        if is_too_long(&formula) || !gives(&formula, None, value, FORMULA_TOLERANCE) {
            return false;
        }

        let figures = (FEWEST_FIGURES..MOST_FIGURES)
            .find(|&figures| gives(&formula, Some(figures), value, PRINTED_TOLERANCE))
            .unwrap_or(MOST_FIGURES);
        self.push(result, Some(Substituted { formula, figures }), remark);
        true
    }

    /// Writes a step if there is a formula that gives the result. Otherwise it writes the value
    /// alone, with `how` it was found.
    pub fn attempt_or_state(&mut self, result: &Formula, formula: Option<Formula>, how: &str) {
        if let Some(formula) = formula
            && self.attempt(result, formula, "")
        {
            return;
        }
        self.state(result, how);
    }

    /// Writes a step whose formula always holds, and returns its result for later steps to use.
    pub fn derive(&mut self, result: Formula, formula: Formula) -> Formula {
        self.derive_with(result, formula, "")
    }

    /// The same as [`Self::derive`], with a remark beside the step.
    pub fn derive_with(&mut self, result: Formula, formula: Formula, remark: &str) -> Formula {
        if !self.attempt(&result, formula.clone(), remark) {
            debug_assert!(
                is_too_long(&formula),
                "{formula:?} does not give {result:?}"
            );
            self.state(&result, remark);
        }
        result
    }

    /// Writes that a formula comes to zero, if it does. Returns whether it was written.
    pub fn equate_to_zero(&mut self, formula: Formula, kind: Kind, remark: &str) -> bool {
        self.attempt(&self.named("", kind, 0.0), formula, remark)
    }

    fn push(&mut self, result: &Formula, formula: Option<Substituted>, remark: &str) {
        let Node::Named(symbol, value, unit) = result.node() else {
            return;
        };

        let step = Step {
            symbol: symbol.clone(),
            formula,
            values: self.printed_values(*value, unit),
            remark: remark.to_owned(),
        };
        if let Some(Block::Steps(_, steps)) = self.document.blocks.last_mut() {
            steps.push(step);
        }
    }

    /// A value as text. One in radians is given again in the usual unit, such as degrees or rpm.
    fn printed_values(&self, value: f64, unit: &Unit) -> Vec<String> {
        let is_whole_number = unit.is_empty() && value.fract() == 0.0;
        let digits = if is_whole_number {
            Digits::Input
        } else {
            Digits::Result
        };

        let mut values = vec![unit.write(value, digits)];
        if unit.angle() == 1
            && value != 0.0
            && let Some(kind) = Kind::of(unit.dimension().unwrap_or_default(), 1)
        {
            let usual = kind.unit(self.page.system, value);
            values.push(usual.write(value, digits));
        }
        values
    }
}

fn is_too_long(formula: &Formula) -> bool {
    matches!(formula.node(), Node::Sum(terms) if terms.len() > MOST_TERMS)
}

/// Whether a formula comes to a value within a relative tolerance, with its numbers rounded to
/// `figures` if that is given. A value of zero is judged against the terms that cancel to give it.
fn gives(formula: &Formula, figures: Option<usize>, value: f64, tolerance: f64) -> bool {
    let tolerance_of_terms = if value == 0.0 {
        CANCELLING_SHARE * tolerance
    } else {
        ROUNDING
    };
    let error = (formula.value(figures) - value).abs();
    error <= tolerance * value.abs() + tolerance_of_terms * formula.magnitude()
}
