//! Warnings that need values. They are judged at the answer, never at a trial.

use super::{Check, Scope, TrainValue, Value};
use crate::catalog::Key;
use crate::check::Body;
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::SegmentId;
use crate::units::{Digits, Kind};

/// No metal stays elastic to a tenth of this.
const GREATEST_ELASTIC_STRAIN: f64 = 0.05;

impl Scope<'_> {
    pub(super) fn warnings(&self, checks: &[Check]) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = checks.iter().filter_map(|check| self.passes_by_sign(check)).collect();
        for (id, node) in self.program.each_node() {
            if let (Body::Train(written), Value::Train(train)) = (&node.body, &self.values[id.0]) {
                warnings.extend(self.large_strain(written, train));
            }
        }
        warnings
    }

    fn passes_by_sign(&self, check: &Check) -> Option<Diagnostic> {
        let Body::Requirement(requirement) = &self.program.node(check.node).body else { return None };
        if !(check.is_upper_limit() && check.limit > 0.0 && -check.value > check.limit) {
            return None;
        }
        let (span, measure) = (requirement.sides[0].span, requirement.ty.measure()?);
        let value = measure.unit(self.program.system, check.value).write(check.value, Digits::Result);
        let sized = format!("abs({})", self.sources.quote(span));
        let warning = Diagnostic::new(Code::PassesBySign, span, "this passes only because it is negative")
            .here(format!("this is {value}"));
        Some(warning.help(format!("to limit its size, write `{sized}`")).fix(span, sized))
    }

    fn large_strain(&self, written: &crate::check::Train, train: &TrainValue) -> Option<Diagnostic> {
        let strain = |index: usize| {
            let segment = train.solution.segment(SegmentId(index));
            Some((index, (segment.stress().ok()? / segment.segment.material.shear_modulus()?).value))
        };
        let (index, strain) = (0..train.segments.len())
            .filter_map(strain)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|(_, strain)| *strain > GREATEST_ELASTIC_STRAIN)?;
        let name = &written.segments[index].name;
        let message = format!(
            "the elastic shear strain in `{}` is {}",
            name.text,
            Kind::Percentage.write(strain, self.program.system, Digits::AtMost(3))
        );
        let mut warning = Diagnostic::new(Code::LargeStrain, name.span, message).here("far more than a metal takes");
        if let Some(Body::Material(material)) =
            train.segments[index].material.as_ref().map(|material| &self.program.node(material.node).body)
        {
            warning = warning.also(material.span_of(&[Key::G, Key::E]), "is this in the right unit?");
        }
        Some(warning.help("steel's G is about 80 GPa, or 11.5e6 psi; check the sizes and loads too"))
    }
}
