//! The echo of the inputs: named values and materials.

use super::Page;
use super::document::{Document, Table};
use super::summary::Reading;
use crate::catalog::{Key, Part, Takes};
use crate::check::{Body, Node, TermKind};
use crate::eval::{MaterialValue, SectionValue, Sizes, Value};
use crate::units::{Digits, Kind};

/// A longer formula or list is cut short; the file has it in full.
const LONGEST_ECHO: usize = 48;
/// The figures of a part's size, which may have been worked out from other values.
const SIZE_DIGITS: Digits = Digits::AtMost(5);

/// A `let` line, as the report repeats it.
struct Echo {
    name: String,
    value: String,
    /// The formula after an equals sign, or nothing where the value says it all.
    formula: String,
}

impl<'a> Page<'a> {
    /// Adds the named values that are given, those that use a result, and then the materials.
    pub(super) fn inputs(self, document: &mut Document) {
        self.named_values("Inputs", |node| !node.is_solved, document);
        self.named_values("Derived values", |node| node.is_solved, document);

        let materials = self.materials_to_list();
        if materials.is_empty() {
            return;
        }
        document.heading("Materials");
        document.table(self.materials(&materials));
        for material in materials {
            self.stress_strain_curve(material, document);
        }
    }

    /// Adds a table of the `let` lines that belong under a heading, if there are any.
    fn named_values(self, heading: &str, belongs: fn(&Node) -> bool, document: &mut Document) {
        let nodes = self.run.program.each_node();
        let echoes: Vec<_> = nodes
            .filter(|(_, node)| belongs(node))
            .filter_map(|(id, node)| self.echo(node, &self.run.outcome.values[id.0]))
            .collect();
        if echoes.is_empty() {
            return;
        }

        let table = Table::default()
            .words("", echoes.iter().map(|echo| &echo.name))
            .words("", echoes.iter().map(|echo| &echo.value))
            .words("", echoes.iter().map(|echo| &echo.formula));
        document.heading(heading);
        document.table(table);
    }

    /// The echo of a node, if it is a `let` line.
    fn echo(self, node: &Node, value: &Value) -> Option<Echo> {
        let Body::Let(term) = &node.body else {
            return None;
        };
        let written = shortened(self.run.sources.quote(term.span));
        let is_number = matches!(value, Value::Number(_));

        // A plain number is repeated as it was written, unless other units were asked for.
        let is_literal = is_number && matches!(term.kind, TermKind::Number(_));
        let stays_as_written = is_literal && self.options.system.is_none();

        let mut formula = String::new();
        let value = if let Value::Section(section) = value {
            self.section_name(section)
        } else if stays_as_written || matches!(value, Value::Material(_)) {
            written
        } else {
            if is_number {
                formula = format!("= {written}");
            }
            let reading = Reading::new(String::new(), value, &node.ty, None, self.system);
            shortened(reading.text(Digits::Input))
        };

        Some(Echo {
            name: node.name.text.to_string(),
            value,
            formula,
        })
    }

    /// The materials that the file declares, and the built-in ones that it uses.
    fn materials_to_list(self) -> Vec<&'a MaterialValue> {
        let program = &self.run.program;
        let mut unused = program.built_in.clone();
        for node in &program.nodes {
            unused.retain(|built_in| !node.needs.contains(built_in));
        }

        let mut materials = Vec::new();
        for (index, value) in self.run.outcome.values.iter().enumerate() {
            let Value::Material(material) = value else {
                continue;
            };
            // A second name for a material holds the same value, and is not listed again.
            let is_declared_here = material.node.0 == index;
            if is_declared_here && !unused.contains(&material.node) {
                materials.push(&**material);
            }
        }
        materials
    }

    /// A table with a row for each material, and a column for each property that one of them has.
    pub(super) fn materials(self, materials: &[&MaterialValue]) -> Table {
        let names = materials
            .iter()
            .map(|material| self.material_name(Some(material)));
        let mut table = Table::default().words("material", names);

        for property in Part::Material.entry().properties {
            let Takes::Quantity(kind, _) = property.takes else {
                continue;
            };
            let cells = materials
                .iter()
                .map(|material| match material.property(property.key) {
                    Some(value) => self.input(kind, value),
                    None => String::new(),
                });
            table = table.numbers(property.key.word(), cells);
        }
        table
    }

    /// Adds the points of a material's curve, if it has one.
    fn stress_strain_curve(self, material: &MaterialValue, document: &mut Document) {
        let Some(curve) = &material.material.curve else {
            return;
        };
        let points = &curve.points;
        let strains = points
            .iter()
            .map(|&(strain, _)| self.input(Kind::Number, strain));
        let stresses = points
            .iter()
            .map(|&(_, stress)| self.input(Kind::Stress, stress));

        let strain_heading = format!("strain in {}", self.material_name(Some(material)));
        let table = Table::default()
            .numbers(&strain_heading, strains)
            .numbers("stress", stresses);
        document.table(table);
    }

    /// The name of a material, or a blank for a part that has none.
    pub(super) fn material_name(self, material: Option<&MaterialValue>) -> String {
        match material {
            Some(material) => self.run.program.node(material.node).name.text.to_string(),
            None => String::new(),
        }
    }

    /// A section in a few words, such as "hollow 50 mm, bore 30 mm".
    pub(super) fn section_name(self, value: &SectionValue) -> String {
        let shape = value.shape.name();
        let length = |key| match value.size(key) {
            Some(size) => Kind::Length.write(size, self.system, SIZE_DIGITS),
            None => String::new(),
        };

        if value.shape == Part::Solid {
            format!("solid {}", length(Key::D))
        } else if value.shape == Part::Hollow {
            format!("hollow {}, bore {}", length(Key::D), length(Key::Bore))
        } else if matches!(value.shape, Part::Square | Part::Triangle) {
            format!("{shape} {}", length(Key::Side))
        } else if matches!(value.shape, Part::Rectangle | Part::Ellipse) {
            format!("{shape} {} × {}", length(Key::Width), length(Key::Height))
        } else if value.shape == Part::Section {
            let block = value.drawn.map(|node| self.run.program.node(node));
            block.map_or(String::new(), |block| block.name.text.to_string())
        } else {
            // Any other shape is described by listing its sizes.
            let sizes = self.sizes(value.shape, &value.sizes);
            format!("{shape} {sizes}").trim_end().to_owned()
        }
    }

    /// A part's numeric properties, as "slack 0.3°, stiffness 5 kN·m/rad".
    pub(super) fn sizes(self, part: Part, sizes: &Sizes) -> String {
        let mut phrases = Vec::new();
        for (key, value) in sizes.iter() {
            if let Some(property) = part.property(key.word())
                && let Takes::Quantity(kind, _) = property.takes
            {
                let amount = kind.write(*value, self.system, SIZE_DIGITS);
                phrases.push(format!("{} {amount}", key.word()));
            }
        }
        phrases.join(", ")
    }
}

/// An echo, cut short with an ellipsis if it is too long.
fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_ECHO) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
