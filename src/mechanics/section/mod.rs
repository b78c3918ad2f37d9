//! Cross-sections: their torsion constant, area and section modulus.

mod chain;
mod drawn;
pub(crate) mod exact;
mod fit;
mod outline;
mod profiles;
mod round;
mod taper;
mod thick_wall;
mod thin;
mod tube;

pub(crate) use drawn::Stroke;
pub(crate) use exact::Exact;
pub(crate) use outline::Outline;
pub use outline::{Corner, Hole};
pub use profiles::Flanged;
pub(crate) use round::{Round, within};
pub(crate) use thick_wall::ThickWall;
pub(crate) use thin::Thin;
pub use thin::Wall;
pub(crate) use tube::Tube;

use super::error::{Invalid, positive};
use super::{Missing, TorsionConstant};
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;
use uom::si::f64::{Area, Length, Volume};

/// The values of J, in m⁴, that can be squared without overflow or underflow.
const WORKABLE_TORSION_CONSTANTS: Range<f64> = 1e-150..1e150;
/// A wall thinner than this part of its diameter is lost in the rounding of the diameters.
const THINNEST_WALL: f64 = 1e-11;

/// A cross-section. It is checked when made, so an impossible one cannot exist.
#[derive(Clone, Debug)]
pub struct Section(pub(crate) Shape);

/// The kinds of section, by the theory that solves each.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A solid or hollow round bar.
    Round(Round),
    /// Another solid bar that has an exact solution.
    Exact(Exact),
    /// A thin-walled rectangular tube.
    Tube(Tube),
    /// Any other thin-walled section.
    Thin(Arc<Thin>),
    /// Any outline, solved by finite elements.
    Outline(Arc<Outline>),
    /// A section whose properties are given, not worked out.
    Custom(Custom),
}

/// The properties of a section as a catalogue lists them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Custom {
    torsion_constant: TorsionConstant,
    section_modulus: Volume,
    area: Option<Area>,
}

/// Every size must be finite and above zero. The error calls the one at fault `what`.
fn check_positive(sizes: &[Length], what: &'static str) -> Result<(), Invalid> {
    for size in sizes {
        positive(size.value, what)?;
    }
    Ok(())
}

impl Section {
    /// The last step of every constructor: it refuses a shape whose J is too large or too small.
    fn checked(shape: Shape) -> Result<Self, Invalid> {
        let section = Self(shape);
        if !WORKABLE_TORSION_CONSTANTS.contains(&section.j().value) {
            return Err(Invalid::OutOfRange);
        }
        Ok(section)
    }

    /// A solid round bar.
    pub fn solid(diameter: Length) -> Result<Self, Invalid> {
        Self::hollow(diameter, Length::default())
    }

    /// A round tube, by its outside and inside diameters. A bore of zero gives a solid bar.
    pub fn hollow(outside: Length, bore: Length) -> Result<Self, Invalid> {
        positive(outside.value, "diameter")?;
        if !(0.0..outside.value).contains(&bore.value) {
            return Err(Invalid::Bore { outside, bore });
        }
        if outside - bore < outside * THINNEST_WALL {
            return Err(Invalid::OutOfRange);
        }

        Self::checked(Shape::Round(Round { outside, bore }))
    }

    /// A solid rectangle.
    pub fn rectangle(width: Length, height: Length) -> Result<Self, Invalid> {
        check_positive(&[width, height], "side")?;
        Self::checked(Shape::Exact(Exact::Rectangle([width, height])))
    }

    /// A solid ellipse, by its full widths.
    pub fn ellipse(width: Length, height: Length) -> Result<Self, Invalid> {
        check_positive(&[width, height], "width")?;
        Self::checked(Shape::Exact(Exact::Ellipse([width, height])))
    }

    /// A solid equilateral triangle.
    pub fn triangle(side: Length) -> Result<Self, Invalid> {
        positive(side.value, "side")?;
        Self::checked(Shape::Exact(Exact::Triangle(side)))
    }

    /// A thin-walled rectangular tube, by its outside sizes. The flanges are the top and bottom.
    pub fn rectangular_tube(
        width: Length,
        height: Length,
        flange: Length,
        web: Length,
    ) -> Result<Self, Invalid> {
        check_positive(&[width, height, flange, web], "size")?;
        if web * 2.0 >= width || flange * 2.0 >= height {
            return Err(Invalid::WallsMeet);
        }

        Self::checked(Shape::Tube(Tube {
            sides: [width - web, height - flange],
            thicknesses: [flange, web],
        }))
    }

    /// A thin-walled section, by the area inside each cell's mid-line and by its walls.
    pub fn thin_walled(cells: Vec<Area>, walls: Vec<Wall>) -> Result<Self, Invalid> {
        let thin = Thin::new(cells, walls)?;
        Self::checked(Shape::Thin(Arc::new(thin)))
    }

    /// A thin-walled section, by the mid-lines of its walls. Its cells are found from them.
    pub(crate) fn drawn(points: &[[Length; 2]], strokes: &[Stroke]) -> Result<Self, Invalid> {
        let thin = drawn::thin(points, strokes)?;
        Self::checked(Shape::Thin(Arc::new(thin)))
    }

    /// A section from a catalogue.
    pub fn custom(
        torsion_constant: TorsionConstant,
        section_modulus: Volume,
        area: Option<Area>,
    ) -> Result<Self, Invalid> {
        positive(torsion_constant.value, "torsion constant")?;
        positive(section_modulus.value, "section modulus")?;
        if let Some(area) = area {
            positive(area.value, "area")?;
        }

        Self::checked(Shape::Custom(Custom {
            torsion_constant,
            section_modulus,
            area,
        }))
    }

    /// Its diameters, for a result that only a round section has.
    pub(crate) fn round(&self) -> Result<Round, Missing> {
        let Shape::Round(round) = self.0 else {
            return Err(Missing::NotRound);
        };
        Ok(round)
    }

    /// Its walls and cells, for a result that only a thin-walled section has.
    pub(crate) fn thin(&self) -> Result<Cow<'_, Thin>, Missing> {
        match &self.0 {
            Shape::Thin(thin) => Ok(Cow::Borrowed(thin)),
            Shape::Tube(tube) => Ok(Cow::Owned(tube.thin())),
            Shape::Round(_) | Shape::Exact(_) | Shape::Outline(_) | Shape::Custom(_) => {
                Err(Missing::NotThin)
            }
        }
    }

    /// J; or, with walls of several materials, GJ over the first wall's G.
    pub(crate) fn j(&self) -> TorsionConstant {
        match &self.0 {
            Shape::Round(round) => round.polar_moment(),
            Shape::Exact(exact) => exact.torsion_constant(),
            Shape::Tube(tube) => tube.torsion_constant(),
            Shape::Thin(thin) => thin.torsion_constant,
            Shape::Outline(outline) => outline.torsion_constant(),
            Shape::Custom(custom) => custom.torsion_constant,
        }
    }

    /// J, such that the rate of twist is T / GJ where the section is free to warp.
    pub fn torsion_constant(&self) -> Result<TorsionConstant, Missing> {
        if let Shape::Thin(thin) = &self.0
            && !thin.is_of_one_material()
        {
            return Err(Missing::OneMaterial);
        }
        Ok(self.j())
    }

    /// The area of material.
    pub fn area(&self) -> Result<Area, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.area()),
            Shape::Exact(exact) => Ok(exact.area()),
            Shape::Tube(tube) => Ok(tube.area()),
            Shape::Thin(thin) => Ok(thin.area()),
            Shape::Outline(outline) => Ok(outline.area),
            Shape::Custom(custom) => custom.area.ok_or(Missing::Area),
        }
    }

    /// Torque per peak shear stress, while the material is elastic.
    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.polar_moment() / round.radius()),
            Shape::Exact(exact) => Ok(exact.section_modulus()),
            Shape::Tube(tube) => Ok(tube.section_modulus()),
            Shape::Thin(thin) => thin.section_modulus(),
            Shape::Outline(outline) => outline.section_modulus(),
            Shape::Custom(custom) => Ok(custom.section_modulus),
        }
    }

    /// Whether the two are known to be one section. Simple shapes are compared by their sizes, and
    /// solved ones by whether they share a solution. Catalogue values do not tell a shape.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match &self.0 {
            Shape::Round(a) => matches!(&other.0, Shape::Round(b) if a == b),
            Shape::Exact(a) => matches!(&other.0, Shape::Exact(b) if a == b),
            Shape::Tube(a) => matches!(&other.0, Shape::Tube(b) if a == b),
            Shape::Thin(a) => matches!(&other.0, Shape::Thin(b) if Arc::ptr_eq(a, b)),
            Shape::Outline(a) => matches!(&other.0, Shape::Outline(b) if a.is_same_as(b)),
            Shape::Custom(_) => false,
        }
    }
}
