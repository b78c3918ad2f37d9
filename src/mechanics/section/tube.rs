//! A thin-walled rectangular tube, in closed form.
//!
//! The formulas are Bredt's for one cell. They take the stress as uniform through each wall, which
//! holds while the walls are thinner than about a fifth of the tube's least width, and they ignore
//! the rise of stress at the corners.

use super::thin::{Thin, Wall};
use crate::mechanics::TorsionConstant;
use crate::mechanics::geometry::{Curve, Point};
use uom::si::f64::{Area, Length, Volume};

/// A rectangular tube, by its mid-line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tube {
    /// The width and the height.
    pub sides: [Length; 2],
    /// The thickness of the flanges (the top and bottom), and that of the webs (the sides).
    pub thicknesses: [Length; 2],
}

impl Tube {
    /// J = 4A²/Σ(b/t), where A is the area inside the mid-line.
    pub fn torsion_constant(self) -> TorsionConstant {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        width * height * width * height * 2.0 / (width / flange + height / web)
    }

    /// Z = 2At. The shear flow is the same all round, so the stress peaks in the thinnest wall.
    pub fn section_modulus(self) -> Volume {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        width * height * flange.min(web) * 2.0
    }

    /// The area of material.
    pub fn area(self) -> Area {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        (width * flange + height * web) * 2.0
    }

    /// The width and height over the walls.
    pub fn outside(self) -> [Length; 2] {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        [width + web, height + flange]
    }

    /// The width and height between the walls.
    pub fn cavity(self) -> [Length; 2] {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;
        [width - web, height - flange]
    }

    /// The same tube as a general thin-walled section. Its walls are the bottom flange, the right
    /// web, the top flange and the left web.
    pub fn thin(self) -> Thin {
        let [width, height] = self.sides;
        let [flange, web] = self.thicknesses;

        let bottom_left = Point::new(0.0, 0.0);
        let bottom_right = Point::new(width.value, 0.0);
        let top_right = Point::new(width.value, height.value);
        let top_left = Point::new(0.0, height.value);

        let wall = |length, thickness, start, end| Wall {
            length,
            thickness,
            cells: [Some(0), None],
            material: None,
            path: Some(Curve::line(start, end)),
        };
        let walls = vec![
            wall(width, flange, bottom_left, bottom_right),
            wall(height, web, bottom_right, top_right),
            wall(width, flange, top_right, top_left),
            wall(height, web, top_left, bottom_left),
        ];
        Thin::solved(vec![width * height], walls)
    }
}
