//! Materials from their properties.

use super::properties::Read;
use super::{MaterialValue, Scope, Value, size};
use crate::catalog::Key;
use crate::check::{NodeId, Properties, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Invalid, Material, si};
use crate::source::Span;
use std::sync::Arc;

impl Scope<'_> {
    pub(super) fn material(&mut self, node: NodeId, properties: &Properties) -> Option<Value> {
        let read = self.read(properties)?;
        let material = self.made(material(&read), |invalid| {
            properties.span_of(if *invalid == Invalid::Poisson {
                &[Key::Poisson]
            } else {
                &[Key::Curve]
            })
        })?;
        Some(Value::Material(Arc::new(MaterialValue {
            node,
            material,
            sizes: read.sizes(),
        })))
    }

    /// A property of a material or a size of a section, given or following from those that are.
    pub(super) fn given(&mut self, owner: &Term, key: Key, span: Span) -> Option<Value> {
        let (value, declared) = match self.value(owner)? {
            Value::Material(material) => (
                material.property(key),
                self.program.node(material.node).name.span,
            ),
            Value::Section(section) => (section.size(key), section.span),
            _ => return None,
        };
        value.map(Value::Number).or_else(|| {
            let error = Diagnostic::new(
                Code::Undetermined,
                span,
                format!(
                    "`{}` is given no `{}`",
                    self.sources.quote(owner.span),
                    key.word()
                ),
            );
            self.fail(error.also(declared, format!("add `{} = ...` here", key.word())))
        })
    }
}

fn material(read: &Read) -> Result<Material, Invalid> {
    let mut material = Material::new();
    if let Some(poisson) = read.quantity(Key::Poisson) {
        // Tried even without E, so that an impossible ratio is never let through.
        let isotropic = material
            .clone()
            .with_youngs_modulus(read.quantity(Key::E).unwrap_or(si(1.0)), poisson)?;
        material = if read.get(Key::E).is_some() {
            isotropic
        } else {
            material
        };
    }
    material = read
        .quantity(Key::G)
        .into_iter()
        .try_fold(material, Material::with_shear_modulus)?;
    material = read
        .quantity(Key::Density)
        .into_iter()
        .try_fold(material, Material::with_density)?;
    material = read
        .quantity(Key::ShearYield)
        .into_iter()
        .try_fold(material, Material::with_shear_yield)?;
    if let Some(curve) = read.get(Key::Curve) {
        let points: Vec<_> = curve
            .items()
            .iter()
            .map(Value::numbers)
            .map(|point| (si(point[0]), si(point[1])))
            .collect();
        material = material.with_curve(&points)?;
    }
    read.quantity(Key::Allowable)
        .into_iter()
        .try_fold(material, Material::with_allowable)
}

impl MaterialValue {
    pub fn property(&self, key: Key) -> Option<f64> {
        match key {
            Key::G => self.material.shear_modulus().map(|modulus| modulus.value),
            Key::ShearYield => self.material.shear_yield().map(|stress| stress.value),
            _ => size(&self.sizes, key),
        }
    }
}
