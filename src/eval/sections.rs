//! Sections from their arguments.

use super::properties::Read;
use super::{Scope, SectionValue, Value, results, size};
use crate::catalog::{Answer, Key, Part};
use crate::check::{Properties, Term};
use crate::mechanics::{Invalid, Section};
use crate::source::Span;
use std::sync::Arc;
use uom::si::f64::Length;

impl Scope<'_> {
    pub(super) fn shape(&mut self, properties: &Properties) -> Option<Value> {
        let read = self.read(properties)?;
        let section = self.made(section(properties.part, &read)?, |invalid| properties.span_of(at_fault(invalid)))?;
        Some(Value::Section(Arc::new(SectionValue {
            section,
            shape: properties.part,
            span: properties.span,
            sizes: read.sizes(),
        })))
    }

    pub(super) fn of_section(&mut self, section: &Term, answer: &Answer, span: Span) -> Option<Value> {
        let Value::Section(value) = self.value(section)? else { return None };
        results::of_section(&value.section, answer.output)
            .map_or_else(|lack| self.fail(self.explain(lack, None, span)), |number| Some(Value::Number(number)))
    }
}

/// Nothing, only if a property that the checker requires is absent.
fn section(shape: Part, read: &Read) -> Option<Result<Section, Invalid>> {
    Some(match shape {
        Part::Solid => Section::solid(read.diameter(Key::D, Key::R)?),
        Part::Hollow => {
            let outside = read.diameter(Key::D, Key::R)?;
            let by_wall = read.quantity(Key::T).map(|wall: Length| outside - wall * 2.0);
            Section::hollow(
                outside,
                read.diameter(Key::Bore, Key::BoreRadius)
                    .or(by_wall)
                    .or(read.number(Key::BoreRatio).map(|ratio| outside * ratio))?,
            )
        }
        _ => return None,
    })
}

fn at_fault(invalid: &Invalid) -> &'static [Key] {
    match invalid {
        Invalid::Bore { .. } => &[Key::Bore, Key::BoreRadius, Key::T, Key::BoreRatio],
        _ => &[],
    }
}

impl SectionValue {
    /// A size as given. A round section has all of its sizes, whichever were given.
    pub fn size(&self, key: Key) -> Option<f64> {
        size(&self.sizes, key).or_else(|| {
            let round = self.section.round().ok()?;
            Some(match key {
                Key::D => round.outside.value,
                Key::R => round.radius().value,
                Key::Bore => round.bore.value,
                Key::BoreRadius => round.bore_radius().value,
                Key::T => (round.radius() - round.bore_radius()).value,
                Key::BoreRatio => (round.bore / round.outside).value,
                _ => return None,
            })
        })
    }
}
