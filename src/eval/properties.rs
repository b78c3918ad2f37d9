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
        self.0
            .iter()
            .find(|(given, _)| *given == key)
            .map(|(_, value)| value)
    }

    pub fn number(&self, key: Key) -> Option<f64> {
        self.get(key)?.as_number()
    }

    /// The checker has seen to it that the property has this dimension.
    pub fn quantity<D: Dimension + ?Sized, U: Units<f64> + ?Sized>(
        &self,
        key: Key,
    ) -> Option<Quantity<D, U, f64>> {
        self.number(key).map(si)
    }

    /// A diameter, given as such or as a radius.
    pub fn diameter(&self, diameter: Key, radius: Key) -> Option<uom::si::f64::Length> {
        self.number(diameter)
            .or(self.number(radius).map(|radius| 2.0 * radius))
            .map(si)
    }

    pub fn pair(&self, key: Key) -> Option<[f64; 2]> {
        let [first, second] = self.get(key)?.items() else {
            return None;
        };
        Some([first.as_number()?, second.as_number()?])
    }

    pub fn section(&self, key: Key) -> Option<Arc<SectionValue>> {
        if let Value::Section(section) = self.get(key)? {
            Some(section.clone())
        } else {
            None
        }
    }

    pub fn material(&self) -> Option<Arc<MaterialValue>> {
        if let Value::Material(material) = self.get(Key::Material)? {
            Some(material.clone())
        } else {
            None
        }
    }

    /// The material for mechanics; the default stands for none.
    pub fn substance(&self) -> crate::mechanics::Material {
        self.material()
            .map(|value| value.material.clone())
            .unwrap_or_default()
    }

    pub fn sizes(&self) -> Sizes {
        self.0
            .iter()
            .filter_map(|(key, value)| Some((*key, value.as_number()?)))
            .collect()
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
        let (kind, range) = match given.property.takes {
            Takes::Quantity(kind, range) | Takes::Pair(kind, range) => (kind, range),
            Takes::Lists(_, pattern)
                if value
                    .items()
                    .first()
                    .is_some_and(|item| item.as_number().is_some())
                    && value.items().len() < pattern.least =>
            {
                let error = Diagnostic::new(
                    Code::WrongSort,
                    given.term.span,
                    format!(
                        "each item of `{}` needs {}",
                        given.property.key.word(),
                        pattern.sketch
                    ),
                );
                return self.fail::<()>(error).is_some();
            }
            Takes::Lists(_, pattern) => (pattern.kinds[0], pattern.range),
            _ => return true,
        };
        let Value::Number(number) = *value else {
            return value
                .items()
                .iter()
                .all(|item| self.is_in_range(given, item));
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
            let error = Diagnostic::new(
                Code::Geometry,
                given.term.span,
                format!("`{}` {rule}", given.property.key.word()),
            );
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
    pub(super) fn made<T>(
        &mut self,
        part: Result<T, Invalid>,
        span: impl FnOnce(&Invalid) -> Span,
    ) -> Option<T> {
        part.map_or_else(
            |invalid| self.fail(self.impossible(&invalid, span(&invalid))),
            Some,
        )
    }

    pub(super) fn impossible(&self, invalid: &Invalid, span: Span) -> Diagnostic {
        let error = Diagnostic::new(Code::Geometry, span, invalid.to_string());
        let length = |length: uom::si::f64::Length| self.write(Kind::Length, length.value);
        match *invalid {
            Invalid::Bore { outside, bore } if bore.value < 0.0 => {
                Diagnostic { message: "the wall is thicker than the radius, which leaves no bore".into(), ..error }
                    .here(format!("the radius is {}", length(outside / 2.0)))
                    .help("use `solid` for a bar with no bore")
            }
            Invalid::Bore { outside, bore } => error
                .here(format!("a bore of {}, in a diameter of {}", length(bore), length(outside)))
                .help("check the units; `bore` is the inside diameter"),
            Invalid::OutOfRange => Diagnostic { code: Code::Overflow, ..error }.help("check the units"),
            Invalid::Taper => {
                error.help("round sections, rectangles, ellipses, triangles and boxes taper, each to its own kind")
            }
            Invalid::WallsMeet => error.help("make the walls thinner, or use `rectangle` for a solid bar"),
            Invalid::ShortPerimeter { perimeter, least, .. } => error
                .here(format!("its walls add up to {}, and even a circle needs {}", length(perimeter), length(least)))
                .help("list every wall, and check the units"),
            Invalid::OpenCell(_) => error.help("name it in the `cells` of each wall round it"),
            Invalid::WallsCross(..) => error.help("where walls meet, put a point, and end both walls there"),
            Invalid::Crowded { spacing } => error
                .here(format!("their centres are {} apart", length(spacing)))
                .help("use fewer or smaller bolts, or a larger circle"),
            Invalid::FastenerModulus(_) => Diagnostic { code: Code::Undetermined, ..error }
                .help("give each material a `G`, or use one material for all"),
            Invalid::FastenersOverlap(..) | Invalid::CirclesOverlap(..) => {
                error.help("move them apart, or make them smaller")
            }
            Invalid::LoneFastener => error.help("add a second fastener, or let the force pass through this one"),
            Invalid::EdgesMeet(..) => {
                error.help("list the corners in order round each outline, and keep the holes clear of every edge")
            }
            Invalid::RadiusDoesNotFit { needs, has, .. } => error
                .here(format!("that edge is {} long, and its arcs need {}", length(has), length(needs)))
                .help("use a smaller radius"),
            Invalid::HoleOutside(_) | Invalid::HoleInHole(..) => error.help(
                "a hole must lie inside the material, in the same axes as `points`; `holes` are counted first, then \
                 `round_holes`",
            ),
            Invalid::TooLarge { most, .. } => error.here(format!("there is room for {}", length(most))),
            Invalid::ShallowKeyway { least } => error
                .here(format!("it must be more than {}", length(least)))
                .help("`depth` is measured from the top of the full circle"),
            Invalid::TooManyPoints => Diagnostic { code: Code::Limit, ..error }
                .help("draw a curve with rounded corners, `(x, y, radius)`, in place of many points"),
            Invalid::Unresolved => Diagnostic { code: Code::Accuracy, ..error }
                .help("leave out its finest detail; for very thin walls use a `section` block"),
            Invalid::ThickWire => {
                error.help("`mean_diameter` is measured to the middle of the wire, and must be larger than `wire`")
            }
            _ => error,
        }
    }
}
