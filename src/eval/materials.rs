//! Builds a material from its properties, and gives them back to expressions such as `steel.G`.

use super::properties::PropertyValues;
use super::{MaterialValue, Scope, Value, size};
use crate::catalog::Key;
use crate::check::{NodeId, Properties, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Invalid, Material};
use crate::source::Span;
use std::sync::Arc;
use uom::si::f64::Pressure;
use uom::si::pressure::pascal;

impl Scope<'_> {
    pub(super) fn material(&mut self, node: NodeId, properties: &Properties) -> Option<Value> {
        let given = self.read(properties)?;
        let material = self.part_or_report(build_material(&given), |invalid| {
            if *invalid == Invalid::Poisson {
                properties.span_of(&[Key::Poisson])
            } else {
                properties.span_of(&[Key::Curve])
            }
        })?;

        Some(Value::Material(Arc::new(MaterialValue {
            node,
            material,
            sizes: given.sizes(),
        })))
    }

    /// A property of a material or a size of a section, given or following from those that are.
    pub(super) fn property_of(&mut self, owner: &Term, key: Key, span: Span) -> Option<Value> {
        let value = self.value(owner)?;
        let (number, declared) = if let Value::Material(material) = &value {
            let name = &self.program.node(material.node).name;
            (material.property(key), name.span)
        } else if let Value::Section(section) = &value {
            (section.size(key), section.span)
        } else {
            return None;
        };
        if let Some(number) = number {
            return Some(Value::Number(number));
        }

        let word = key.word();
        let message = format!("`{}` is given no `{word}`", self.sources.quote(owner.span));
        let error = Diagnostic::new(Code::Undetermined, span, message);
        self.fail(error.also(declared, format!("add `{word} = ...` here")))
    }
}

fn build_material(given: &PropertyValues) -> Result<Material, Invalid> {
    let mut material = Material::new();

    if let Some(poisson) = given.quantity(Key::Poisson) {
        if let Some(modulus) = given.quantity(Key::E) {
            material = material.with_youngs_modulus(modulus, poisson)?;
        } else {
            // The ratio is not used without E, but an impossible one is still refused.
            let any_modulus = Pressure::new::<pascal>(1.0);
            material.clone().with_youngs_modulus(any_modulus, poisson)?;
        }
    }
    if let Some(modulus) = given.quantity(Key::G) {
        material = material.with_shear_modulus(modulus)?;
    }
    if let Some(density) = given.quantity(Key::Density) {
        material = material.with_density(density)?;
    }

    if let Some(stress) = given.quantity(Key::ShearYield) {
        material = material.with_shear_yield(stress)?;
    }
    if let Some(curve) = given.list(Key::Curve) {
        let strains_and_stresses: Vec<_> = curve
            .items()
            .filter_map(|point| Some((point.quantity(0)?, point.quantity(1)?)))
            .collect();
        material = material.with_curve(&strains_and_stresses)?;
    }
    if let Some(stress) = given.quantity(Key::Allowable) {
        material = material.with_allowable(stress)?;
    }
    material.allowable_normal = given.quantity(Key::AllowableNormal);
    Ok(material)
}

impl MaterialValue {
    /// A property in SI units. G and the yield stress may follow from other properties.
    pub fn property(&self, key: Key) -> Option<f64> {
        if key == Key::G {
            Some(self.material.shear_modulus()?.value)
        } else if key == Key::ShearYield {
            Some(self.material.shear_yield()?.value)
        } else {
            size(&self.sizes, key)
        }
    }
}
