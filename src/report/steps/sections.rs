//! The properties of a section.

use super::Sheet;
use crate::eval::Value;
use crate::mechanics::section::exact::{long_and_short, rectangle_factors};
use crate::mechanics::section::{Exact, Shape, Thin};
use crate::mechanics::{Section, si};
use crate::report::formula::{Call, Formula};
use crate::units::Kind;
use uom::si::f64::Length;

impl Sheet<'_> {
    pub(in crate::report) fn length(&self, symbol: impl Into<String>, length: Length) -> Formula {
        self.named(symbol, Kind::Length, length.value)
    }

    /// The sections that no segment has.
    pub(super) fn named_sections(&mut self) {
        let (program, values) = (&self.page.run.program, &self.page.run.outcome.values);
        let used: rustc_hash::FxHashSet<_> = self
            .page
            .solved_trains()
            .flat_map(|train| &train.value.segments)
            .map(|segment| segment.section.span)
            .collect();
        for (id, node) in program
            .each_node()
            .filter(|(_, node)| node.is_named_value())
        {
            if let Some(value) = if let Value::Section(value) = &values[id.0] {
                Some(value).filter(|value| !used.contains(&value.span))
            } else {
                None
            } {
                self.document
                    .heading(format!("Working: section {}", node.name.text));
                self.caption("");
                let j = self.torsion_constant(&value.section);
                self.section_modulus(&value.section, &j);
                self.area(&value.section);
            }
        }
    }

    pub(in crate::report) fn torsion_constant(&mut self, section: &Section) -> Formula {
        let (j, pi) = (
            self.named("J", Kind::TorsionConstant, section.j().value),
            Formula::pi(),
        );
        let formula = match &section.0 {
            Shape::Round(round) if round.bore.value == 0.0 => {
                pi * self.length("d", round.outside).pow(4) / 32.0
            }
            Shape::Round(round) => {
                pi * (self.length("D", round.outside).pow(4) - self.length("d", round.bore).pow(4))
                    / 32.0
            }
            Shape::Exact(Exact::Rectangle(sides)) => {
                let (factor, [a, b]) = (
                    self.named("c_2", Kind::Number, rectangle_factors(*sides).1),
                    self.sides(*sides),
                );
                self.state(&factor, "Saint-Venant's series, for sides a ≥ b");
                factor * a * b.pow(3)
            }
            Shape::Exact(Exact::Ellipse(widths)) => {
                let [a, b] = self.sides(*widths);
                pi * a.pow(3) * b.pow(3) / (Formula::from(16.0) * (a.pow(2) + b.pow(2)))
            }
            Shape::Exact(Exact::Triangle(side)) => {
                Formula::from(3.0).sqrt() * self.length("s", *side).pow(4) / 80.0
            }
            Shape::Tube(tube) => {
                let enclosed = self.named("A_m", Kind::Area, (tube.sides[0] * tube.sides[1]).value);
                self.derive_with(
                    enclosed,
                    self.length("b", tube.sides[0]) * self.length("h", tube.sides[1]),
                    "inside the mid-line",
                );
                self.thin_constant(&tube.thin())
            }
            Shape::Thin(thin) => self.thin_constant(thin),
            Shape::Outline(outline) => {
                self.state(
                    &j,
                    &format!(
                        "by finite elements, within {}",
                        crate::report::sections::per_cent(outline.placed.solved.energy.error)
                    ),
                );
                return j;
            }
            Shape::Custom(..) => {
                self.state(&j, "given");
                return j;
            }
        };
        let is_mixed = section.torsion_constant().is_err();
        self.derive_with(
            j,
            formula,
            if is_mixed {
                "for the first wall's G; g is each wall's G over that"
            } else {
                ""
            },
        )
    }

    fn sides(&self, sides: [Length; 2]) -> [Formula; 2] {
        let (long, short) = long_and_short(sides);
        [self.length("a", long), self.length("b", short)]
    }

    /// A wall's length, and its thickness weighted by its G.
    fn wall_sizes(&self, thin: &Thin, wall: usize, power: i32) -> (Formula, Formula) {
        let thickness = self.length(format!("t_{}", wall + 1), thin.walls[wall].thickness);
        let thickness = if power == 1 {
            thickness
        } else {
            thickness.pow(power)
        };
        let weight = thin
            .modulus_ratio(wall)
            .ok()
            .filter(|ratio| *ratio != 1.0)
            .map(|ratio| self.named(format!("g_{}", wall + 1), Kind::Number, ratio));
        (
            self.length(format!("s_{}", wall + 1), thin.walls[wall].length),
            weight
                .into_iter()
                .fold(thickness, |thickness, weight| weight * thickness),
        )
    }

    /// A cell's flow per Gθ′.
    pub(in crate::report) fn unit_flow(&self, thin: &Thin, cell: usize) -> Formula {
        self.named(
            format!("Φ_{}", cell + 1),
            Kind::Area,
            thin.cell_flow(cell, si(thin.torsion_constant.value)),
        )
    }

    fn thin_constant(&mut self, thin: &Thin) -> Formula {
        let walls = || (0..thin.walls.len()).take(10 * super::MOST_TERMS);
        let slenderness = |sheet: &Self, wall| {
            let (length, thickness) = sheet.wall_sizes(thin, wall, 1);
            length / thickness
        };
        let enclosed = |sheet: &Self, cell: usize| {
            sheet.named(
                if thin.cells.len() == 1 {
                    "A_m".to_owned()
                } else {
                    format!("A_{}", cell + 1)
                },
                Kind::Area,
                thin.cells[cell].value,
            )
        };
        let mut terms = Vec::new();
        if thin.cells.len() == 1 {
            terms.push(
                Formula::from(4.0) * enclosed(self, 0).pow(2)
                    / Formula::sum(
                        walls()
                            .filter(|&wall| !thin.walls[wall].is_open())
                            .map(|wall| slenderness(self, wall)),
                    ),
            );
        }
        for cell in (0..thin.cells.len())
            .filter(|_| thin.cells.len() > 1)
            .take(super::MOST_TERMS + 1)
        {
            let along = |wall: usize| {
                let [left, right] = thin.walls[wall].cells;
                let beyond = if left == Some(cell) { right } else { left };
                beyond
                    .into_iter()
                    .fold(self.unit_flow(thin, cell), |own, other| {
                        own - self.unit_flow(thin, other)
                    })
                    * slenderness(self, wall)
            };
            let round = Formula::sum(
                walls()
                    .filter(|&wall| {
                        !thin.walls[wall].is_open() && thin.walls[wall].cells.contains(&Some(cell))
                    })
                    .map(along),
            );
            let twice = Formula::from(2.0) * enclosed(self, cell);
            self.equation(
                round - &twice,
                Kind::Area,
                0.0,
                &format!("round cell {}; Φ is its flow per Gθ′", cell + 1),
            );
            terms.push(twice * self.unit_flow(thin, cell));
        }
        terms.extend(
            walls()
                .filter(|&wall| thin.walls[wall].is_open())
                .map(|wall| self.wall_sizes(thin, wall, 3))
                .map(|(length, cubed)| length * cubed / 3.0),
        );
        Formula::sum(terms)
    }

    pub(in crate::report) fn section_modulus(
        &mut self,
        section: &Section,
        j: &Formula,
    ) -> Option<Formula> {
        let modulus = self.named(
            "Z",
            Kind::SectionModulus,
            section.section_modulus().ok()?.value,
        );
        let formula = match &section.0 {
            Shape::Round(round) => j.clone() / self.length("r", round.radius()),
            Shape::Exact(Exact::Rectangle(sides)) => {
                let (factor, [a, b]) = (
                    self.named("c_1", Kind::Number, rectangle_factors(*sides).0),
                    self.sides(*sides),
                );
                self.state(&factor, "Saint-Venant's series");
                factor * a * b.pow(2)
            }
            Shape::Exact(Exact::Ellipse(widths)) => {
                let [a, b] = self.sides(*widths);
                Formula::pi() * a * b.pow(2) / 16.0
            }
            Shape::Exact(Exact::Triangle(side)) => self.length("s", *side).pow(3) / 20.0,
            Shape::Tube(tube) => {
                let thinnest = Formula::call(
                    Call::Min,
                    vec![
                        self.length("t_1", tube.thicknesses[0]),
                        self.length("t_2", tube.thicknesses[1]),
                    ],
                );
                Formula::from(2.0)
                    * self.named("A_m", Kind::Area, (tube.sides[0] * tube.sides[1]).value)
                    * thinnest
            }
            _ => {
                self.state(
                    &modulus,
                    match section.0 {
                        Shape::Thin(_) => "torque per stress in the most stressed wall",
                        Shape::Custom(..) => "given",
                        _ => "by finite elements",
                    },
                );
                return Some(modulus);
            }
        };
        Some(self.derive(modulus, formula))
    }

    pub(in crate::report) fn area(&mut self, section: &Section) -> Option<Formula> {
        let (area, pi) = (
            self.named("A", Kind::Area, section.area().ok()?.value),
            Formula::pi(),
        );
        let formula = match (&section.0, section.thin()) {
            (Shape::Round(round), _) if round.bore.value == 0.0 => {
                pi * self.length("d", round.outside).pow(2) / 4.0
            }
            (Shape::Round(round), _) => {
                pi * (self.length("D", round.outside).pow(2) - self.length("d", round.bore).pow(2))
                    / 4.0
            }
            (Shape::Exact(Exact::Rectangle([a, b])), _) => {
                self.length("a", *a) * self.length("b", *b)
            }
            (Shape::Exact(Exact::Ellipse([a, b])), _) => {
                pi * self.length("a", *a) * self.length("b", *b) / 4.0
            }
            (Shape::Exact(Exact::Triangle(side)), _) => {
                Formula::from(3.0).sqrt() * self.length("s", *side).pow(2) / 4.0
            }
            (_, Ok(thin)) => {
                let strips = thin.walls.iter().enumerate().take(super::MOST_TERMS + 1);
                Formula::sum(strips.map(|(index, wall)| {
                    self.length(format!("s_{}", index + 1), wall.length)
                        * self.length(format!("t_{}", index + 1), wall.thickness)
                }))
            }
            _ => {
                self.state(
                    &area,
                    if let Shape::Custom(..) = section.0 {
                        "given"
                    } else {
                        "inside the outline"
                    },
                );
                return Some(area);
            }
        };
        Some(self.derive(area, formula))
    }
}
