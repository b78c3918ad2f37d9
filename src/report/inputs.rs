//! The echo of the inputs: named values and materials.

use super::Page;
use super::document::{Document, Table};
use super::summary::Reading;
use crate::catalog::{Key, Part, Takes};
use crate::check::{Body, Node, TermKind};
use crate::eval::{MaterialValue, SectionValue, Sizes, Value};
use crate::units::{Digits, Kind};
use itertools::Itertools;

/// A longer formula or list is cut short; the file has it in full.
const LONGEST_ECHO: usize = 48;

impl Page<'_> {
    pub(super) fn inputs(self, document: &mut Document) {
        let (program, values) = (&self.run.program, &self.run.outcome.values);
        for (heading, is_solved) in [("Inputs", false), ("Derived values", true)] {
            let rows: Vec<_> = program
                .each_node()
                .filter(|(_, node)| node.is_solved == is_solved)
                .filter_map(|(id, node)| self.echo(node, &values[id.0]))
                .collect();
            if !rows.is_empty() {
                document.heading(heading);
                document.table((0..3).fold(Table::default(), |table, column| {
                    table.words("", rows.iter().map(|row| &row[column]))
                }));
            }
        }
        let mut unused = program.built_in.clone();
        program
            .nodes
            .iter()
            .for_each(|node| unused.retain(|built_in| !node.needs.contains(built_in)));
        let materials: Vec<_> = values
            .iter()
            .enumerate()
            .filter_map(|(node, value)| match value {
                Value::Material(material)
                    if material.node.0 == node && !unused.contains(&material.node) =>
                {
                    Some(&**material)
                }
                _ => None,
            })
            .collect();
        if !materials.is_empty() {
            document.heading("Materials");
            document.table(self.materials(&materials));
            for (material, curve) in materials
                .iter()
                .filter_map(|material| Some((material, material.material.curve.as_ref()?)))
            {
                let strains = curve
                    .points
                    .iter()
                    .map(|point| self.input(Kind::Number, point.0));
                let table = Table::default().numbers(
                    &format!("strain in {}", self.material_name(Some(material))),
                    strains,
                );
                document.table(
                    table.numbers(
                        "stress",
                        curve
                            .points
                            .iter()
                            .map(|point| self.input(Kind::Stress, point.1)),
                    ),
                );
            }
        }
    }

    /// A `let` line's name, value and formula.
    fn echo(self, node: &Node, value: &Value) -> Option<[String; 3]> {
        let Body::Let(term) = &node.body else {
            return None;
        };
        let written = shortened(self.run.sources.quote(term.span));
        let (value, formula) = match (value, &term.kind) {
            (Value::Number(_), TermKind::Number(_)) if self.options.system.is_none() => {
                (written, None)
            }
            (Value::Section(section), _) => (self.section_name(section), None),
            (Value::Material(_), _) => (written, None),
            _ => {
                let text = Reading::new(String::new(), value, &node.ty, None, self.system)
                    .text(Digits::Input);
                (
                    shortened(text),
                    matches!(value, Value::Number(_)).then_some(written),
                )
            }
        };
        Some([
            node.name.text.to_string(),
            value,
            formula
                .map(|formula| format!("= {formula}"))
                .unwrap_or_default(),
        ])
    }

    pub(super) fn materials(self, materials: &[&MaterialValue]) -> Table {
        let mut table = Table::default().words(
            "material",
            materials
                .iter()
                .map(|material| &self.run.program.node(material.node).name.text),
        );
        for property in Part::Material.entry().properties {
            let Takes::Quantity(kind, _) = property.takes else {
                continue;
            };
            let cell = |material: &&MaterialValue| {
                material
                    .property(property.key)
                    .map(|value| self.input(kind, value))
                    .unwrap_or_default()
            };
            table = table.numbers(property.key.word(), materials.iter().map(cell));
        }
        table
    }

    pub(super) fn material_name(self, material: Option<&MaterialValue>) -> String {
        material
            .map(|material| self.run.program.node(material.node).name.text.to_string())
            .unwrap_or_default()
    }

    pub(super) fn section_name(self, value: &SectionValue) -> String {
        let length = |key| {
            value
                .size(key)
                .map(|size| Kind::Length.write(size, self.system, Digits::AtMost(5)))
                .unwrap_or_default()
        };
        match value.shape {
            Part::Solid => format!("solid {}", length(Key::D)),
            Part::Hollow => format!("hollow {}, bore {}", length(Key::D), length(Key::Bore)),
            Part::Section => value
                .drawn
                .map(|node| self.run.program.node(node).name.text.to_string())
                .unwrap_or_default(),
            Part::Square | Part::Triangle => {
                format!("{} {}", value.shape.name(), length(Key::Side))
            }
            Part::Rectangle | Part::Ellipse => {
                format!(
                    "{} {} × {}",
                    value.shape.name(),
                    length(Key::Width),
                    length(Key::Height)
                )
            }
            shape => format!("{} {}", shape.name(), self.sizes(shape, &value.sizes))
                .trim_end()
                .to_owned(),
        }
    }

    /// A part's numeric properties, as "slack 0.3°, stiffness 5 kN·m/rad".
    pub(super) fn sizes(self, part: Part, sizes: &Sizes) -> String {
        let written = |(key, value): &(Key, f64)| match part.property(key.word())?.takes {
            Takes::Quantity(kind, _) => Some(format!(
                "{} {}",
                key.word(),
                kind.write(*value, self.system, Digits::AtMost(5))
            )),
            _ => None,
        };
        sizes.iter().filter_map(written).join(", ")
    }
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_ECHO) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
