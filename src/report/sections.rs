//! The properties of sections that are not plain round bars, and the stress in each wall.

use super::Page;
use super::document::{Document, Table};
use super::figures::canvas::Drawing;
use super::shafts::Solved;
use crate::catalog::Output;
use crate::check::{Body, Member, Subject, Type};
use crate::eval::{SectionValue, Value};
use crate::mechanics::section::{Exact, Outline, Shape, Thin, Tube};
use crate::mechanics::{Section, SegmentResults, Wall};
use crate::units::{Digits, Kind, Unit, number};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use uom::si::f64::Length;

/// A section, with its own name or else "of" and the first segment that has it.
struct NamedSection<'a> {
    name: String,
    value: &'a SectionValue,
}

impl NamedSection<'_> {
    /// Its outline, if it was solved by finite elements.
    fn outline(&self) -> Option<&Outline> {
        let Section(Shape::Outline(outline)) = &self.value.section else {
            return None;
        };
        Some(outline)
    }
}

/// One line of the table of walls.
struct WallRow {
    member: Member,
    wall: Wall,
    /// This is blank unless the walls have materials of their own.
    material: String,
}

impl<'a> Page<'a> {
    /// Adds the properties of every section that is not round.
    pub(super) fn sections(self, document: &mut Document) {
        let sections = self.sections_not_round();
        if sections.is_empty() {
            return;
        }

        document.heading("Sections");
        document.table(self.section_properties(&sections));
        document.table(accuracy_table(&sections));
        for section in &sections {
            self.outline_points(section, document);
        }
        self.draw(document, || self.unused_section_figures(&sections));
    }

    /// Each section that is not round, once: the named ones, and then those written in segments.
    fn sections_not_round(self) -> Vec<NamedSection<'a>> {
        let mut sections = Vec::new();
        let mut seen = FxHashSet::default();
        let mut is_wanted =
            |value: &SectionValue| value.section.round().is_err() && seen.insert(value.span);

        for (id, node) in self.run.program.each_node() {
            if let Value::Section(value) = &self.run.outcome.values[id.0]
                && !matches!(node.body, Body::Property(_))
                && is_wanted(value)
            {
                let name = node.name.text.to_string();
                sections.push(NamedSection { name, value });
            }
        }

        for train in self.solved_trains() {
            for (written, segment) in train.written.segments.iter().zip(&train.value.segments) {
                let value = &segment.section;
                if is_wanted(value) {
                    let name = format!("of {}", written.name.text);
                    sections.push(NamedSection { name, value });
                }
            }
        }
        sections
    }

    fn section_properties(self, sections: &[NamedSection]) -> Table {
        let column = |kind, property: fn(&Section) -> Option<f64>| {
            sections
                .iter()
                .map(move |named| match property(&named.value.section) {
                    Some(value) => self.result(kind, value),
                    None => String::new(),
                })
        };
        let constants = column(Kind::TorsionConstant, |section| {
            Some(section.torsion_constant().ok()?.value)
        });
        let moduli = column(Kind::SectionModulus, |section| {
            Some(section.section_modulus().ok()?.value)
        });
        let areas = column(Kind::Area, |section| Some(section.area().ok()?.value));
        let peak_places = sections.iter().map(|named| self.peak_place(named.value));

        Table::default()
            .words("section", sections.iter().map(|named| &named.name))
            .numbers("J", constants)
            .numbers("section modulus", moduli)
            .numbers("area", areas)
            .words("peak stress", peak_places)
    }

    /// Adds a paragraph for each list of points that an outline was made from.
    fn outline_points(self, section: &NamedSection, document: &mut Document) {
        let Some(outline) = section.outline() else {
            return;
        };
        let unit = Kind::Length.unit(self.system, outline.placed.size);

        for (key, list) in &section.value.lists {
            document.paragraph(format!(
                "Section {}, {} ({}): {}",
                section.name,
                key.word(),
                unit.pretty(),
                points_text(list, &unit)
            ));
        }
    }

    /// Draws the sections that no segment has. The others are drawn with their shafts, under load.
    fn unused_section_figures(self, sections: &[NamedSection]) -> Vec<Drawing> {
        let segments = self.solved_trains().flat_map(|train| &train.value.segments);
        let used: FxHashSet<_> = segments.map(|segment| segment.section.span).collect();

        sections
            .iter()
            .filter(|section| !used.contains(&section.value.span))
            .filter_map(|section| self.unloaded_figure(section))
            .collect()
    }

    fn unloaded_figure(self, NamedSection { name, value }: &NamedSection) -> Option<Drawing> {
        let section_type = Type::Section(value.shape, value.drawn);
        let pieces = self.run.program.pieces(&section_type);
        let wall_name = |wall: usize| pieces.get(wall).map_or("", |piece| piece.name).to_owned();

        let caption = format!("{name}: {}.", self.section_name(value));
        self.shape_figure(&value.section, None, &wall_name, caption)
    }

    /// Says where a section's stress peaks. It is blank if that is not known.
    fn peak_place(self, value: &SectionValue) -> String {
        let Section(shape) = &value.section;
        match shape {
            Shape::Round(_) => "at the surface".to_owned(),
            Shape::Exact(exact) => exact_peak_place(exact).to_owned(),
            Shape::Tube(tube) => tube_peak_place(tube).to_owned(),
            Shape::Thin(thin) if thin.moduli.is_some() => {
                format!(
                    "in wall {}",
                    self.wall_name_or_number(value, thin.peak_wall())
                )
            }
            Shape::Outline(outline) => self.outline_peak_place(outline),
            Shape::Thin(_) | Shape::Custom(_) => String::new(),
        }
    }

    /// The name that a `section` block gives a wall, or else its number.
    fn wall_name_or_number(self, value: &SectionValue, wall: usize) -> String {
        if let Some(node) = value.drawn
            && let Body::Drawn(drawn) = &self.run.program.node(node).body
        {
            drawn.walls[wall].name.text.to_string()
        } else {
            (wall + 1).to_string()
        }
    }

    fn outline_peak_place(self, outline: &Outline) -> String {
        let [x, y] = outline
            .peak_place()
            .map(|length| self.rounded_length(length));
        if outline.placed.corner.is_some() {
            format!("unbounded, at ({x}, {y})")
        } else {
            format!("at ({x}, {y})")
        }
    }

    fn rounded_length(self, length: Length) -> String {
        Kind::Length.write(length.value, self.system, Digits::AtMost(4))
    }

    /// A table of the walls of a shaft's thin-walled segments.
    pub(super) fn walls(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let rows = self.wall_rows(train, segments);
        let node = train.node;
        let members = || rows.iter().map(|row| row.member);

        let names =
            members().map(|member| self.run.program.describe(Subject { node, member }).text);
        let lengths = rows.iter().map(|row| self.rounded_length(row.wall.length));
        let thicknesses = rows
            .iter()
            .map(|row| self.rounded_length(row.wall.thickness));
        let stresses = self.results(node, members(), Output::Stress, Kind::Stress);

        let mut flows = self.results(node, members(), Output::ShearFlow, Kind::ShearFlow);
        for (flow, row) in flows.iter_mut().zip(&rows) {
            if row.wall.is_open() {
                *flow = "open".to_owned();
            }
        }

        Table::default()
            .words("wall", names)
            .numbers("length", lengths)
            .numbers("t", thicknesses)
            .words("material", rows.iter().map(|row| &row.material))
            .numbers("shear flow", flows)
            .numbers("stress", stresses)
    }

    fn wall_rows(self, train: Solved, segments: &[SegmentResults]) -> Vec<WallRow> {
        let mut rows = Vec::new();
        for segment in segments {
            let section = segment.section();
            let Ok(thin) = section.thin() else { continue };
            let value = &train.value.segments[segment.id.0];

            let walls = thin.walls.iter().take(distinct_walls(&section, &thin));
            for (index, wall) in walls.enumerate() {
                let material = if value.section.has_wall_materials() {
                    value.wall_material(index)
                } else {
                    None
                };
                rows.push(WallRow {
                    member: Member::Wall(segment.id.0, index),
                    wall: wall.clone(),
                    material: self.material_name(material),
                });
            }
        }
        rows
    }
}

/// How many of a section's first walls are worth naming. A box's last two repeat its first two.
pub(super) fn distinct_walls(section: &Section, thin: &Thin) -> usize {
    if let Section(Shape::Tube(_)) = section {
        2
    } else {
        thin.walls.len()
    }
}

fn exact_peak_place(exact: &Exact) -> &'static str {
    match exact {
        Exact::Rectangle([width, height]) if width != height => "mid-way along the long sides",
        Exact::Rectangle(_) | Exact::Triangle(_) => "mid-way along each side",
        Exact::Ellipse(_) => "at the ends of the minor axis",
    }
}

/// A box has one shear flow all round, so its stress peaks in its thinner walls.
fn tube_peak_place(tube: &Tube) -> &'static str {
    let [flange, web] = tube.thicknesses;
    if flange == web {
        "in every wall"
    } else if flange < web {
        "in the flanges"
    } else {
        "in the webs"
    }
}

/// A table of how accurate the sections are that were solved by finite elements.
fn accuracy_table(sections: &[NamedSection]) -> Table {
    let meshed: Vec<_> = sections
        .iter()
        .filter_map(|section| Some((&section.name, &section.outline()?.placed)))
        .collect();
    let meshes = || meshed.iter().map(|(_, mesh)| mesh);

    let counts = meshes().map(|mesh| mesh.element_count().to_string());
    let constant_errors = meshes().map(|mesh| per_cent(mesh.solved.energy.error));
    let stress_errors = meshes().map(|mesh| match mesh.solved.peak {
        Some(peak) => format!("about {}", per_cent(peak.stress.error)),
        None => "no bound: the corner needs a radius".to_owned(),
    });

    Table::default()
        .words("section", meshed.iter().map(|(name, _)| name))
        .numbers("finite elements", counts)
        .numbers("J is within", constant_errors)
        .words("stress is within", stress_errors)
}

/// Writes a coordinate, a point as "(1, 2)", or a list of points or of lists in square brackets.
fn points_text(value: &Value, unit: &Unit) -> String {
    // The rest of a longer list is only counted.
    const MOST_ITEMS: usize = 40;

    if let Some(length) = value.as_number() {
        return number(length / unit.factor(), Digits::AtMost(5));
    }

    let items = value.items();
    let written = items.iter().take(MOST_ITEMS);
    let mut text = written.map(|item| points_text(item, unit)).join(", ");
    if items.len() > MOST_ITEMS {
        text += &format!(", and {} more", items.len() - MOST_ITEMS);
    }

    let is_point = items.iter().all(|item| item.as_number().is_some());
    if is_point {
        format!("({text})")
    } else {
        format!("[{text}]")
    }
}

/// Writes a relative error as a percentage, rounded up to one figure.
pub(super) fn per_cent(error: f64) -> String {
    // No smaller error is claimed, whatever the estimate.
    const LEAST_ERROR: f64 = 1e-6;
    // A figure that is whole but for rounding error does not go up to the next.
    const ROUNDING: f64 = 1e-9;

    let percent = 100.0 * error.max(LEAST_ERROR);
    let decade = 10f64.powf(percent.log10().floor());
    let rounded_up = (percent / decade - ROUNDING).ceil() * decade;
    format!("{} %", number(rounded_up, Digits::AtMost(2)))
}
