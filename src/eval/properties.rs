//! Evaluates a part's properties, and holds each to the range that the catalog gives.

use super::quantities::{Dimensioned, pair_of};
use super::{MaterialValue, Scope, SectionValue, Sizes, SpringsValue, Value};
use crate::catalog::{Key, Pattern, Property, Range, Takes};
use crate::check::{Given, Properties};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::Material;
use crate::units::Kind;
use smallvec::SmallVec;
use std::sync::Arc;
use uom::si::f64::{Length, Ratio};

/// The largest count of bolts or teeth.
const GREATEST_COUNT: f64 = 1e6;

/// A count this near to a whole number misses it only by rounding.
const COUNT_ROUNDING: f64 = 1e-9;

/// A part's properties with their values. Each getter gives nothing for a property left out.
pub(super) struct PropertyValues {
    entries: SmallVec<[Entry; 5]>,
}

struct Entry {
    property: &'static Property,
    value: Value,
}

impl PropertyValues {
    fn entry(&self, key: Key) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.property.key == key)
    }

    pub fn get(&self, key: Key) -> Option<&Value> {
        Some(&self.entry(key)?.value)
    }

    /// A property as a quantity, which must have the dimension that the catalog gives it.
    pub fn quantity<Q: Dimensioned>(&self, key: Key) -> Option<Q> {
        let Entry { property, value } = self.entry(key)?;
        let Takes::Quantity(kind, _) = property.takes else {
            return misread(key);
        };
        Some(Q::from_si(value.as_number()?, kind))
    }

    pub fn pair<Q: Dimensioned>(&self, key: Key) -> Option<[Q; 2]> {
        let Entry { property, value } = self.entry(key)?;
        let Takes::Pair(kind, _) = property.takes else {
            return misread(key);
        };
        pair_of(value, kind)
    }

    pub fn list(&self, key: Key) -> Option<Listed<'_>> {
        let Entry { property, value } = self.entry(key)?;
        let Takes::Lists(_, pattern) = property.takes else {
            return misread(key);
        };
        Some(Listed { value, pattern })
    }

    pub fn pure_number(&self, key: Key) -> Option<f64> {
        self.quantity(key).map(Ratio::into_si)
    }

    pub fn count(&self, key: Key) -> Option<u32> {
        self.quantity(key).map(whole_number)
    }

    /// Which of its words a property is given, counted from 0 in the catalog's order.
    pub fn word_index(&self, key: Key) -> Option<usize> {
        Some(self.get(key)?.as_number()? as usize)
    }

    /// A diameter, given as such or as a radius.
    pub fn diameter(&self, diameter: Key, radius: Key) -> Option<Length> {
        self.quantity(diameter)
            .or_else(|| Some(self.quantity::<Length>(radius)? * 2.0))
    }

    pub fn section(&self, key: Key) -> Option<Arc<SectionValue>> {
        let Value::Section(section) = self.get(key)? else {
            return None;
        };
        Some(section.clone())
    }

    pub fn springs(&self) -> Option<&SpringsValue> {
        let Value::Springs(springs) = self.get(Key::Spring)? else {
            return None;
        };
        Some(springs)
    }

    pub fn material_value(&self) -> Option<Arc<MaterialValue>> {
        let Value::Material(material) = self.get(Key::Material)? else {
            return None;
        };
        Some(material.clone())
    }

    /// The material as mechanics takes it.
    pub fn material(&self) -> Option<Material> {
        Some(self.material_value()?.material.clone())
    }

    /// The properties that are single numbers, for the report.
    pub fn sizes(&self) -> Sizes {
        self.entries
            .iter()
            .filter_map(|entry| Some((entry.property.key, entry.value.as_number()?)))
            .collect()
    }
}

/// Stops a debug build that reads a property in a form which the catalog does not give it.
fn misread<T>(key: Key) -> Option<T> {
    debug_assert!(false, "`{}` is read in the wrong form", key.word());
    None
}

/// A count that is already known to be in range.
pub(super) fn whole_number(count: Ratio) -> u32 {
    count.value.round() as u32
}

/// A property that is a list of groups, such as `[(x, y), (x, y)]`, or any item within it.
#[derive(Clone, Copy)]
pub(super) struct Listed<'a> {
    value: &'a Value,
    pattern: &'static Pattern,
}

impl Listed<'_> {
    pub fn items(self) -> impl Iterator<Item = Self> {
        let items = self.value.items().iter();
        items.map(move |value| Self { value, ..self })
    }

    /// One number of a group, which must have the dimension that the pattern gives it.
    pub fn quantity<Q: Dimensioned>(self, index: usize) -> Option<Q> {
        let number = self.value.items().get(index)?.as_number()?;
        Some(Q::from_si(number, self.pattern.kinds[index]))
    }

    /// The first two numbers of a group.
    pub fn pair<Q: Dimensioned>(self) -> Option<[Q; 2]> {
        Some([self.quantity(0)?, self.quantity(1)?])
    }
}

impl Scope<'_> {
    /// Evaluates every property, so that each can report its own fault. Gives nothing if one does.
    pub(super) fn read(&mut self, properties: &Properties) -> Option<PropertyValues> {
        let mut entries = SmallVec::new();
        for given in &properties.given {
            let Some(value) = self.value(&given.term) else {
                continue;
            };
            match self.range_error(given, &value) {
                Some(error) => self.report(error),
                None => entries.push(Entry {
                    property: given.property,
                    value,
                }),
            }
        }

        if properties.is_broken || entries.len() < properties.given.len() {
            return None;
        }
        Some(PropertyValues { entries })
    }

    /// The first fault in a property's value, or in any item of it.
    fn range_error(&self, given: &Given, value: &Value) -> Option<Diagnostic> {
        let (kind, range) = match given.property.takes {
            Takes::Quantity(kind, range) | Takes::Pair(kind, range) => (kind, range),
            Takes::Lists(_, pattern) if is_short_group(value, pattern) => {
                let word = given.property.key.word();
                let message = format!("each item of `{word}` needs {}", pattern.sketch);
                return Some(Diagnostic::new(Code::WrongSort, given.term.span, message));
            }
            Takes::Lists(_, pattern) => (pattern.kinds[0], pattern.range),
            Takes::Section | Takes::Material | Takes::Spring | Takes::Cells | Takes::Word(_) => {
                return None;
            }
        };

        if let Value::Number(number) = *value {
            return self.number_range_error(given, number, kind, range);
        }
        let mut items = value.items().iter();
        items.find_map(|item| self.range_error(given, item))
    }

    fn number_range_error(
        &self,
        given: &Given,
        number: f64,
        kind: Kind,
        range: Range,
    ) -> Option<Diagnostic> {
        let (holds, rule) = match range {
            Range::Any => return None,
            Range::Positive => (number > 0.0, "must be greater than zero"),
            Range::NotNegative => (number >= 0.0, "cannot be negative"),
            Range::Count => (
                is_count(number),
                "must be a whole number from 1 to a million",
            ),
        };
        if holds {
            return None;
        }

        let message = format!("`{}` {rule}", given.property.key.word());
        let mut error = Diagnostic::new(Code::Geometry, given.term.span, message)
            .here(format!("this is {}", self.write(kind, number)));
        if range == Range::Count {
            error = error.help("an unknown that counts needs `step 1`");
        }
        Some(error)
    }
}

/// Whether a value is a group of numbers, with fewer of them than its pattern needs.
fn is_short_group(value: &Value, pattern: &Pattern) -> bool {
    let items = value.items();
    matches!(items.first(), Some(Value::Number(_))) && items.len() < pattern.least
}

fn is_count(number: f64) -> bool {
    let is_whole = (number - number.round()).abs() < COUNT_ROUNDING;
    is_whole && number.round() >= 1.0 && number <= GREATEST_COUNT
}
