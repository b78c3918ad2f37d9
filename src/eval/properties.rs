//! Evaluates a part's properties, and holds each to the range that the table of parts gives.

use super::{MaterialValue, Scope, SectionValue, Sizes, Value};
use crate::catalog::{Key, Range, Takes};
use crate::check::{Given, Properties};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Invalid, si};
use crate::source::Span;
use crate::units::Kind;
use smallvec::SmallVec;
use std::sync::Arc;
use uom::si::{Dimension, Quantity, Units};

/// The largest count of bolts or teeth.
const GREATEST_COUNT: f64 = 1e6;

/// A part's properties with their values.
pub(super) struct Read(SmallVec<[(Key, Value); 5]>);

impl Read {
    pub fn get(&self, key: Key) -> Option<&Value> {
        self.0.iter().find(|(given, _)| *given == key).map(|(_, value)| value)
    }

    pub fn number(&self, key: Key) -> Option<f64> {
        self.get(key)?.as_number()
    }

    /// The checker has seen to it that the property has this dimension.
    pub fn quantity<D: Dimension + ?Sized, U: Units<f64> + ?Sized>(&self, key: Key) -> Option<Quantity<D, U, f64>> {
        self.number(key).map(si)
    }

    /// A diameter, given as such or as a radius.
    pub fn diameter(&self, diameter: Key, radius: Key) -> Option<uom::si::f64::Length> {
        self.number(diameter).or(self.number(radius).map(|radius| 2.0 * radius)).map(si)
    }

    pub fn pair(&self, key: Key) -> Option<[f64; 2]> {
        let [first, second] = self.get(key)?.items() else { return None };
        Some([first.as_number()?, second.as_number()?])
    }

    pub fn section(&self, key: Key) -> Option<Arc<SectionValue>> {
        if let Value::Section(section) = self.get(key)? { Some(section.clone()) } else { None }
    }

    pub fn material(&self) -> Option<Arc<MaterialValue>> {
        if let Value::Material(material) = self.get(Key::Material)? { Some(material.clone()) } else { None }
    }

    pub fn sizes(&self) -> Sizes {
        self.0.iter().filter_map(|(key, value)| Some((*key, value.as_number()?))).collect()
    }
}

impl Scope<'_> {
    pub(super) fn read(&mut self, properties: &Properties) -> Option<Read> {
        let mut read = Read(SmallVec::new());
        for given in &properties.given {
            read.0.extend(
                self.value(&given.term)
                    .filter(|value| self.is_in_range(given, value))
                    .map(|value| (given.property.key, value)),
            );
        }
        (read.0.len() == properties.given.len() && !properties.is_broken).then_some(read)
    }

    fn is_in_range(&mut self, given: &Given, value: &Value) -> bool {
        let (Takes::Quantity(kind, range) | Takes::Pair(kind, range)) = given.property.takes else { return true };
        let Value::Number(number) = *value else {
            return value.items().iter().all(|item| self.is_in_range(given, item));
        };
        let (holds, rule) = match range {
            Range::Any => return true,
            Range::Positive => (number > 0.0, "must be greater than zero"),
            Range::NotNegative => (number >= 0.0, "cannot be negative"),
            Range::Count => (
                (number - number.round()).abs() < 1e-9 && (0.5..=GREATEST_COUNT).contains(&number),
                "must be a whole number from 1 to a million",
            ),
        };
        if !holds {
            let error =
                Diagnostic::new(Code::Geometry, given.term.span, format!("`{}` {rule}", given.property.key.word()));
            let error = error.here(format!("this is {}", self.write(kind, number)));
            self.fail::<()>(if range == Range::Count {
                error.help("an unknown that counts needs `step 1`")
            } else {
                error
            });
        }
        holds
    }

    /// Passes on a part that could be made, or reports why it could not at the place that `span` picks.
    pub(super) fn made<T>(&mut self, part: Result<T, Invalid>, span: impl FnOnce(&Invalid) -> Span) -> Option<T> {
        let invalid = match part {
            Ok(part) => return Some(part),
            Err(invalid) => invalid,
        };
        let error = Diagnostic::new(Code::Geometry, span(&invalid), invalid.to_string());
        let length = |length: uom::si::f64::Length| self.write(Kind::Length, length.value);
        self.fail(match invalid {
            Invalid::Bore { outside, bore } if bore.value < 0.0 => {
                Diagnostic { message: "the wall is thicker than the radius, which leaves no bore".into(), ..error }
                    .here(format!("the radius is {}", length(outside / 2.0)))
                    .help("use `solid` for a bar with no bore")
            }
            Invalid::Bore { outside, bore } => error
                .here(format!("a bore of {}, in a diameter of {}", length(bore), length(outside)))
                .help("check the units; `bore` is the inside diameter"),
            Invalid::OutOfRange => error.help("check the units"),
            _ => error,
        })
    }
}
