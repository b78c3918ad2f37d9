//! A run's answers and verdicts, each with its label and the unit that it is given in.

use crate::check::{Body, Type};
use crate::eval::{Check, Value};
use crate::run::Run;
use crate::source::Span;
use crate::units::{Digits, Kind, System, Unit, number};

pub(crate) struct Summary {
    pub shown: Vec<Reading>,
    /// The checks, then the expectations.
    pub verdicts: Vec<Verdict>,
}

pub(crate) struct Reading {
    pub label: String,
    /// In SI units.
    pub value: Value,
    pub unit: Unit,
}

pub(crate) struct Verdict {
    pub label: String,
    pub span: Span,
    pub passed: bool,
    pub utilisation: Option<f64>,
    /// In SI units.
    pub value: f64,
    pub limit: f64,
    pub bound: Bound,
    pub unit: Unit,
}

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Upper,
    Lower,
    /// An expectation, with its tolerance.
    Near(f64),
}

impl Reading {
    pub fn new(label: String, value: &Value, ty: &Type, asked: Option<&Unit>, system: System) -> Self {
        let size = value.numbers().into_iter().fold(0.0, |most, number| number.abs().max(most));
        Self { label, value: value.clone(), unit: unit_for(ty, asked, system, size) }
    }

    pub fn text(&self, digits: Digits) -> String {
        fn bare(value: &Value, factor: f64, digits: Digits) -> String {
            match value {
                Value::Number(value) => number(value / factor, digits),
                list => format!(
                    "[{}]",
                    list.items().iter().map(|item| bare(item, factor, digits)).collect::<Vec<_>>().join(", ")
                ),
            }
        }
        self.unit.attach(&bare(&self.value, self.unit.factor(), digits))
    }
}

pub(crate) fn unit_for(ty: &Type, asked: Option<&Unit>, system: System, size: f64) -> Unit {
    asked.cloned().unwrap_or_else(|| ty.measure().unwrap_or_default().unit(system, size))
}

impl Verdict {
    pub fn of_check(check: &Check, run: &Run, system: System) -> Self {
        let unit = match &run.program.node(check.node).body {
            Body::Requirement(requirement) => {
                let written = requirement.unit.as_ref().filter(|unit| unit.system().is_none_or(|own| own == system));
                unit_for(&requirement.ty, written, system, check.limit)
            }
            _ => Kind::Stress.unit(system, check.limit),
        };
        Self {
            label: check.label(&run.program),
            span: check.span(&run.program),
            passed: check.passes(),
            utilisation: check.utilisation(),
            value: check.value,
            limit: check.limit,
            bound: if check.is_upper_limit() { Bound::Upper } else { Bound::Lower },
            unit,
        }
    }

    /// With more figures, if four would hide why it fails.
    pub fn value_text(&self) -> String {
        let differs = |digits: &Digits| {
            self.passed || self.unit.write(self.value, *digits) != self.unit.write(self.limit, *digits)
        };
        let figures = if let Bound::Near(_) = self.bound { Digits::Input } else { Digits::Result };
        let digits = std::iter::once(figures).chain((5..14).map(Digits::AtMost)).find(differs);
        self.unit.write(self.value, digits.unwrap_or(figures))
    }

    pub fn limit_text(&self) -> String {
        let limit = self.unit.write(self.limit, Digits::Input);
        match self.bound {
            Bound::Upper => limit,
            Bound::Lower => format!("≥ {limit}"),
            Bound::Near(tolerance) => {
                format!("{limit} ± {}", number(tolerance / self.unit.factor(), Digits::AtMost(2)))
            }
        }
    }
}

impl Summary {
    pub fn of(run: &Run, system: System) -> Self {
        let (program, outcome) = (&run.program, &run.outcome);
        let shows = program.shows.iter().zip(&outcome.shown);
        let shown = shows
            .map(|(show, value)| Reading::new(show.label.clone(), value, &show.ty, show.unit.as_ref(), system))
            .collect();
        let mut verdicts: Vec<_> = outcome.checks.iter().map(|check| Verdict::of_check(check, run, system)).collect();
        for (expectation, pinned) in program.expectations.iter().zip(&outcome.expected) {
            verdicts.extend(pinned.map(|pinned| Verdict {
                label: expectation.label.clone(),
                span: expectation.span,
                passed: pinned.holds(),
                utilisation:
                    Some((pinned.actual - pinned.expected).abs() / pinned.tolerance).filter(|used| used.is_finite()),
                value: pinned.actual,
                limit: pinned.expected,
                bound: Bound::Near(pinned.tolerance),
                unit: unit_for(&expectation.ty, expectation.unit.as_ref(), system, pinned.expected),
            }));
        }
        Self { shown, verdicts }
    }
}
