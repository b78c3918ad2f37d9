//! The working of a section's torsion constant, section modulus and area.

use super::Sheet;
use crate::eval::Value;
use crate::mechanics::Section;
use crate::mechanics::section::exact::{long_and_short, rectangle_factors};
use crate::mechanics::section::{Exact, Round, Shape, Tube};
use crate::report::formula::{Call, Formula};
use crate::report::sections::per_cent;
use crate::units::Kind;
use rustc_hash::FxHashSet;
use uom::si::f64::Length;

impl Sheet<'_> {
    /// Works the named sections that no segment has. The others are worked with their segments.
    pub(super) fn named_sections(&mut self) {
        let run = self.page.run;
        let segments = self
            .page
            .solved_trains()
            .flat_map(|train| &train.value.segments);
        let used: FxHashSet<_> = segments.map(|segment| segment.section.span).collect();

        for (id, node) in run.program.each_node() {
            let Value::Section(value) = &run.outcome.values[id.0] else {
                continue;
            };
            if !node.is_named_value() || used.contains(&value.span) {
                continue;
            }

            self.document
                .heading(format!("Working: section {}", node.name.text));
            self.caption("");
            let j = self.torsion_constant(&value.section);
            self.section_modulus(&value.section, &j);
            self.area(&value.section);
        }
    }

    /// Writes the steps that lead to J, and returns it.
    pub(in crate::report) fn torsion_constant(&mut self, section: &Section) -> Formula {
        let j = self.named("J", Kind::TorsionConstant, section.j().value);
        let formula = match &section.0 {
            Shape::Round(round) => Formula::pi() * self.diameters_to_power(round, 4) / 32.0,
            Shape::Exact(exact) => self.exact_torsion_constant(exact),
            Shape::Tube(tube) => {
                let [width, height] = tube.sides;
                let b = self.length("b", width);
                let h = self.length("h", height);
                self.derive_with(self.tube_enclosed_area(tube), b * h, "inside the mid-line");
                self.thin_torsion_constant(&tube.thin())
            }
            Shape::Thin(thin) => self.thin_torsion_constant(thin),
            Shape::Outline(outline) => {
                let error = per_cent(outline.placed.solved.energy.error);
                self.state(&j, &format!("by finite elements, within {error}"));
                return j;
            }
            Shape::Custom(_) => {
                self.state(&j, "given");
                return j;
            }
        };

        // Walls of several materials have no one J.
        let remark = if section.torsion_constant().is_err() {
            "for the first wall's G; g is each wall's G over that"
        } else {
            ""
        };
        self.derive_with(j, formula, remark)
    }

    fn exact_torsion_constant(&mut self, exact: &Exact) -> Formula {
        match *exact {
            Exact::Rectangle(sides) => {
                let c_2 = rectangle_factors(sides).stiffness;
                let c_2 = self.number("c_2", c_2);
                self.state(&c_2, "Saint-Venant's series, for sides a ≥ b");

                let (a, b) = self.long_and_short(sides);
                c_2 * a * b.pow(3)
            }
            Exact::Ellipse(widths) => {
                let (a, b) = self.long_and_short(widths);
                Formula::pi() * a.pow(3) * b.pow(3) / (16.0 * (a.pow(2) + b.pow(2)))
            }
            Exact::Triangle(side) => {
                let s = self.length("s", side);
                Formula::from(3.0).sqrt() * s.pow(4) / 80.0
            }
        }
    }

    /// Writes the steps that lead to Z, the torque per peak stress, and returns it if it is known.
    pub(in crate::report) fn section_modulus(
        &mut self,
        section: &Section,
        j: &Formula,
    ) -> Option<Formula> {
        let modulus = section.section_modulus().ok()?;
        let z = self.named("Z", Kind::SectionModulus, modulus.value);

        let formula = match &section.0 {
            Shape::Round(round) => j / self.length("r", round.radius()),
            Shape::Exact(exact) => self.exact_section_modulus(exact),
            Shape::Tube(tube) => {
                let [flange, web] = tube.thicknesses;
                let thicknesses = vec![self.length("t_1", flange), self.length("t_2", web)];
                2.0 * self.tube_enclosed_area(tube) * Formula::call(Call::Min, thicknesses)
            }
            Shape::Thin(_) => {
                self.state(&z, "torque per stress in the most stressed wall");
                return Some(z);
            }
            Shape::Outline(_) => {
                self.state(&z, "by finite elements");
                return Some(z);
            }
            Shape::Custom(_) => {
                self.state(&z, "given");
                return Some(z);
            }
        };
        Some(self.derive(z, formula))
    }

    fn exact_section_modulus(&mut self, exact: &Exact) -> Formula {
        match *exact {
            Exact::Rectangle(sides) => {
                let c_1 = rectangle_factors(sides).stress;
                let c_1 = self.number("c_1", c_1);
                self.state(&c_1, "Saint-Venant's series");

                let (a, b) = self.long_and_short(sides);
                c_1 * a * b.pow(2)
            }
            Exact::Ellipse(widths) => {
                let (a, b) = self.long_and_short(widths);
                Formula::pi() * a * b.pow(2) / 16.0
            }
            Exact::Triangle(side) => self.length("s", side).pow(3) / 20.0,
        }
    }

    /// Writes the area of the material, and returns it if it is known.
    pub(in crate::report) fn area(&mut self, section: &Section) -> Option<Formula> {
        let area = self.named("A", Kind::Area, section.area().ok()?.value);
        let formula = match &section.0 {
            Shape::Round(round) => Formula::pi() * self.diameters_to_power(round, 2) / 4.0,
            Shape::Exact(exact) => self.exact_area(exact),
            Shape::Tube(tube) => self.thin_area(&tube.thin()),
            Shape::Thin(thin) => self.thin_area(thin),
            Shape::Outline(_) => {
                self.state(&area, "inside the outline");
                return Some(area);
            }
            Shape::Custom(_) => {
                self.state(&area, "given");
                return Some(area);
            }
        };
        Some(self.derive(area, formula))
    }

    fn exact_area(&self, exact: &Exact) -> Formula {
        match *exact {
            Exact::Rectangle([a, b]) => self.length("a", a) * self.length("b", b),
            Exact::Ellipse([a, b]) => {
                Formula::pi() * self.length("a", a) * self.length("b", b) / 4.0
            }
            Exact::Triangle(side) => {
                Formula::from(3.0).sqrt() * self.length("s", side).pow(2) / 4.0
            }
        }
    }

    /// dⁿ for a solid section, and Dⁿ − dⁿ for a hollow one.
    fn diameters_to_power(&self, round: &Round, power: i32) -> Formula {
        if round.bore.value == 0.0 {
            return self.length("d", round.outside).pow(power);
        }

        let outside = self.length("D", round.outside);
        let bore = self.length("d", round.bore);
        outside.pow(power) - bore.pow(power)
    }

    /// The symbols a and b, with a ≥ b.
    fn long_and_short(&self, sides: [Length; 2]) -> (Formula, Formula) {
        let (long, short) = long_and_short(sides);
        (self.length("a", long), self.length("b", short))
    }

    fn tube_enclosed_area(&self, tube: &Tube) -> Formula {
        let [width, height] = tube.sides;
        self.named("A_m", Kind::Area, (width * height).value)
    }
}
