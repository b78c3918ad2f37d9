//! Warnings that need values. They are judged once the unknowns are found, never during a search.

mod left_out;
mod materials;
mod signs;
mod suspects;
mod vanished;
mod walls;

pub(super) use suspects::{RowWarning, Suspect};

use super::{Asked, Check, LoadedSprings, MaterialValue, Scope, TrainValue, Value};
use crate::catalog::Key;
use crate::check::{Body, NodeId, Properties, SpringKind, Train};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Coil, SegmentId, SegmentResults};
use crate::syntax::Name;
use crate::units::{Digits, Kind};

/// No metal stays elastic to a tenth of this.
const GREATEST_ELASTIC_STRAIN: f64 = 0.05;

/// Just below 4, so that an index of 4 draws no warning through rounding.
const LEAST_SPRING_INDEX: f64 = 4.0 * (1.0 - 1e-9);

impl Scope<'_> {
    pub(super) fn warnings(&self, checks: &[Check], asked: &[Asked]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        warnings.extend(
            asked
                .iter()
                .filter_map(|asked| self.leaves_out_bending(asked)),
        );
        warnings.extend(
            checks
                .iter()
                .filter_map(|check| self.passes_by_yielding(check)),
        );

        for (id, node) in self.program.each_node() {
            let value = &self.values[id.0];
            if let (Body::Train(written), Value::Train(train)) = (&node.body, value) {
                self.warn_of_train(written, train, &mut warnings);
            } else if let Value::Loaded(loaded) = value {
                self.warn_of_springs(id, loaded, &mut warnings);
            }
        }

        warnings.extend(self.warnings_of_suspects());
        warnings
    }

    fn warn_of_train(&self, written: &Train, train: &TrainValue, warnings: &mut Vec<Diagnostic>) {
        let most_strained = (0..train.segments.len())
            .filter_map(|index| {
                let strain = elastic_strain(train.solution.segment(SegmentId(index)))?;
                Some((index, strain))
            })
            .max_by(|(_, first), (_, second)| first.total_cmp(second));
        if let Some((index, strain)) = most_strained {
            let name = &written.segments[index].name;
            let material = train.segments[index].material.as_deref();
            self.warn_of_large_strain(name, strain, material, warnings);
        }
    }

    fn warn_of_springs(
        &self,
        node: NodeId,
        loaded: &LoadedSprings,
        warnings: &mut Vec<Diagnostic>,
    ) {
        for (index, written) in self.program.springs(node).iter().enumerate() {
            let results = &loaded.results[index];
            let (SpringKind::Single(properties), Some(name), Some(coil)) =
                (&written.kind, &written.name, results.spring.coil())
            else {
                continue;
            };

            if coil.index() < LEAST_SPRING_INDEX {
                warnings.push(self.tight_coil(coil, properties));
            }
            if let Some(modulus) = coil.material.shear_modulus() {
                let strain = (coil.stress(results.force) / modulus).value;
                let material = loaded.springs.materials[index].as_deref();
                self.warn_of_large_strain(name, strain, material, warnings);
            }
        }
    }

    fn tight_coil(&self, coil: &Coil, properties: &Properties) -> Diagnostic {
        let index = self.write(Kind::Number, coil.index());
        let message = format!("the spring index is {index}, which is below 4");
        let help = "such a coil is hard to wind, and the formulas lose accuracy; use thinner \
                    wire or a wider coil";
        Diagnostic::new(Code::TightSpring, properties.span_of(&[Key::Wire]), message).help(help)
    }

    /// A strain that no metal takes is most often a modulus in the wrong unit.
    fn warn_of_large_strain(
        &self,
        name: &Name,
        strain: f64,
        material: Option<&MaterialValue>,
        warnings: &mut Vec<Diagnostic>,
    ) {
        if strain <= GREATEST_ELASTIC_STRAIN {
            return;
        }

        let strain = Kind::Percentage.write(strain, self.program.system, Digits::AtMost(3));
        let message = format!("the elastic shear strain in `{}` is {strain}", name.text);
        let mut warning = Diagnostic::new(Code::LargeStrain, name.span, message)
            .here("far more than a metal takes")
            .help("steel's G is about 80 GPa, or 11.5e6 psi; check the sizes and loads too");

        if let Some(material) = material
            && let Body::Material(properties) = &self.program.node(material.node).body
        {
            let modulus = properties.span_of(&[Key::G, Key::E]);
            warning = warning.also(modulus, "is this in the right unit?");
        }
        warnings.push(warning);
    }
}

/// A segment's peak stress over its G, which leaves out any plastic strain.
fn elastic_strain(results: SegmentResults) -> Option<f64> {
    let stress = results.stress().ok()?;
    let modulus = results.segment.material.shear_modulus()?;
    Some((stress / modulus).value)
}
