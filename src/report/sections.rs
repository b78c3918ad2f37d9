//! The properties of sections that are not plain round bars, and the stress in each wall.

use super::Page;
use super::document::{Document, Table};
use super::shafts::Solved;
use crate::catalog::Output;
use crate::check::{Body, Member, Subject};
use crate::eval::{SectionValue, Value};
use crate::mechanics::section::{Exact, Shape};
use crate::mechanics::{Section, SegmentResults};
use crate::source::Span;
use crate::units::Kind;
use itertools::Itertools;

/// Lists of points, of which only the first few dozen are written out.
fn listed(value: &Value, unit: &crate::units::Unit) -> String {
    const MOST_ITEMS: usize = 40;
    let Some(length) = value.as_number() else {
        let more = value
            .items()
            .len()
            .checked_sub(MOST_ITEMS)
            .filter(|more| *more > 0)
            .map(|more| format!("and {more} more"));
        let items = value
            .items()
            .iter()
            .take(MOST_ITEMS)
            .map(|item| listed(item, unit))
            .chain(more)
            .join(", ");
        return if value.items().iter().all(|item| item.as_number().is_some()) {
            format!("({items})")
        } else {
            format!("[{items}]")
        };
    };
    crate::units::number(length / unit.factor(), crate::units::Digits::AtMost(5))
}

/// An error, rounded up to one figure.
pub(super) fn per_cent(error: f64) -> String {
    let error = 100.0 * error.max(1e-6);
    let place = 10f64.powf(error.log10().floor());
    format!(
        "{} %",
        crate::units::number(
            (error / place - 1e-9).ceil() * place,
            crate::units::Digits::AtMost(2)
        )
    )
}

impl<'a> Page<'a> {
    /// Each section that is not round, once, with its name or the first segment that has it.
    pub(super) fn special_sections(self) -> Vec<(String, &'a SectionValue)> {
        let (program, values) = (&self.run.program, &self.run.outcome.values);
        let named = program
            .each_node()
            .filter_map(|(id, node)| match &values[id.0] {
                Value::Section(section) if !matches!(node.body, Body::Property(_)) => {
                    Some((node.name.text.to_string(), &**section))
                }
                _ => None,
            });
        let in_segments = self.solved_trains().flat_map(|train| {
            let special = train
                .written
                .segments
                .iter()
                .zip(&train.value.segments)
                .filter(|(_, value)| value.section.section.round().is_err());
            special.map(|(written, value)| (format!("of {}", written.name.text), &*value.section))
        });
        named
            .chain(in_segments)
            .filter(|(_, value)| value.section.round().is_err())
            .unique_by(|(_, value)| -> Span { value.span })
            .collect()
    }

    pub(super) fn sections(self, document: &mut Document) {
        let sections = self.special_sections();
        if sections.is_empty() {
            return;
        }
        let column = |kind, value: fn(&Section) -> Option<f64>| {
            sections.iter().map(move |(_, section)| {
                value(&section.section)
                    .map(|value| self.result(kind, value))
                    .unwrap_or_default()
            })
        };
        document.heading("Sections");
        document.table(
            Table::default()
                .words("section", sections.iter().map(|(name, _)| name))
                .numbers(
                    "J",
                    column(Kind::TorsionConstant, |section| {
                        Some(section.torsion_constant().ok()?.value)
                    }),
                )
                .numbers(
                    "section modulus",
                    column(Kind::SectionModulus, |section| {
                        Some(section.section_modulus().ok()?.value)
                    }),
                )
                .numbers(
                    "area",
                    column(Kind::Area, |section| Some(section.area().ok()?.value)),
                )
                .words(
                    "peak stress",
                    sections.iter().map(|(_, section)| self.peak_place(section)),
                ),
        );
        let outlines: Vec<_> = sections
            .iter()
            .filter_map(|(name, value)| {
                if let Shape::Outline(outline) = &value.section.0 {
                    Some((name, &outline.placed))
                } else {
                    None
                }
            })
            .collect();
        document.table(
            Table::default()
                .words("section", outlines.iter().map(|(name, _)| name))
                .numbers(
                    "finite elements",
                    outlines
                        .iter()
                        .map(|(_, placed)| placed.element_count().to_string()),
                )
                .numbers(
                    "J is within",
                    outlines
                        .iter()
                        .map(|(_, placed)| per_cent(placed.solved.energy.error)),
                )
                .words(
                    "stress is within",
                    outlines.iter().map(|(_, placed)| {
                        placed
                            .solved
                            .peak
                            .map_or("no bound: the corner needs a radius".to_owned(), |peak| {
                                format!("about {}", per_cent(peak.stress.error))
                            })
                    }),
                ),
        );
        for (name, value) in &sections {
            let Shape::Outline(outline) = &value.section.0 else {
                continue;
            };
            let unit = Kind::Length.unit(self.system, outline.placed.size);
            value.lists.iter().for_each(|(key, list)| {
                document.paragraph(format!(
                    "Section {name}, {} ({}): {}",
                    key.word(),
                    unit.pretty(),
                    listed(list, &unit)
                ))
            });
        }
        // A section that a segment has is drawn with that segment, under its load.
        self.draw(document, || {
            let used: rustc_hash::FxHashSet<_> = self
                .solved_trains()
                .flat_map(|train| &train.value.segments)
                .map(|segment| segment.section.span)
                .collect();
            let figure = |(name, value): &(String, &SectionValue)| {
                let pieces = self
                    .run
                    .program
                    .pieces(&crate::check::Type::Section(value.shape, value.drawn));
                self.shape_figure(
                    &value.section,
                    None,
                    &|wall| {
                        pieces
                            .get(wall)
                            .map_or(String::new(), |piece| piece.name.to_owned())
                    },
                    format!("{name}: {}.", self.section_name(value)),
                )
            };
            sections
                .iter()
                .filter(|(_, value)| !used.contains(&value.span))
                .filter_map(figure)
                .collect::<Vec<_>>()
        });
    }

    fn peak_place(self, value: &SectionValue) -> String {
        match &value.section.0 {
            Shape::Round(_) => "at the surface",
            Shape::Exact(Exact::Rectangle([a, b])) if a != b => "mid-way along the long sides",
            Shape::Exact(Exact::Rectangle(_) | Exact::Triangle(_)) => "mid-way along each side",
            Shape::Exact(Exact::Ellipse(_)) => "at the ends of the minor axis",
            Shape::Tube(tube) if tube.thicknesses[0] == tube.thicknesses[1] => "in every wall",
            Shape::Tube(tube) => {
                if tube.thicknesses[0] < tube.thicknesses[1] {
                    "in the flanges"
                } else {
                    "in the webs"
                }
            }
            Shape::Thin(thin) if thin.moduli.is_some() => {
                let drawn = value.drawn.and_then(|node| {
                    if let Body::Drawn(drawn) = &self.run.program.node(node).body {
                        Some(drawn)
                    } else {
                        None
                    }
                });
                return format!(
                    "in wall {}",
                    drawn.map_or((thin.peak_wall() + 1).to_string(), |drawn| drawn.walls
                        [thin.peak_wall()]
                    .name
                    .text
                    .to_string())
                );
            }
            Shape::Outline(outline) => {
                let [x, y] = outline.peak_place().map(|length| {
                    Kind::Length.write(length.value, self.system, crate::units::Digits::AtMost(4))
                });
                return format!(
                    "{}at ({x}, {y})",
                    if outline.placed.corner.is_some() {
                        "unbounded, "
                    } else {
                        ""
                    }
                );
            }
            Shape::Thin(_) | Shape::Custom(..) => "",
        }
        .to_owned()
    }

    /// The walls of a shaft's thin-walled segments.
    pub(super) fn walls(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let mut rows = Vec::new();
        for segment in segments {
            let section = segment.section();
            let Ok(thin) = section.thin() else { continue };
            let (value, distinct) = (
                &train.value.segments[segment.id.0],
                if let Shape::Tube(_) = section.0 {
                    2
                } else {
                    thin.walls.len()
                },
            );
            for (index, wall) in thin.walls.iter().enumerate().take(distinct) {
                let material = value
                    .section
                    .has_wall_materials()
                    .then(|| value.wall_material(index))
                    .flatten();
                rows.push((
                    Member::Wall(segment.id.0, index),
                    wall.clone(),
                    self.material_name(material),
                ));
            }
        }
        let column =
            |output, kind| self.results(train.node, rows.iter().map(|row| row.0), output, kind);
        let flows = column(Output::ShearFlow, Kind::ShearFlow)
            .into_iter()
            .zip(&rows)
            .map(|(flow, row)| {
                if row.1.is_open() {
                    "open".to_owned()
                } else {
                    flow
                }
            });
        let size =
            |size: f64| Kind::Length.write(size, self.system, crate::units::Digits::AtMost(4));
        Table::default()
            .words(
                "wall",
                rows.iter().map(|row| {
                    self.run
                        .program
                        .describe(Subject {
                            node: train.node,
                            member: row.0,
                        })
                        .text
                        .to_string()
                }),
            )
            .numbers("length", rows.iter().map(|row| size(row.1.length.value)))
            .numbers("t", rows.iter().map(|row| size(row.1.thickness.value)))
            .words("material", rows.iter().map(|row| &row.2))
            .numbers("shear flow", flows)
            .numbers("stress", column(Output::Stress, Kind::Stress))
    }
}
