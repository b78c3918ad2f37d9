//! Cross-sections: their torsion constant, area and section modulus.

mod drawn;
pub(crate) mod exact;
mod outline;
mod profiles;
mod round;
mod thin;

pub(crate) use drawn::Stroke;
pub(crate) use exact::Exact;
pub(crate) use outline::Outline;
pub use outline::{Corner, Hole};
pub use profiles::Flanged;
pub(crate) use round::{Round, within};
pub use thin::Wall;
pub(crate) use thin::{Thin, Tube};

use super::error::{Invalid, positive};
use super::{Missing, TorsionConstant, si};
use std::borrow::Cow;
use std::sync::Arc;
use uom::si::f64::{Area, Length, Volume};

/// A cross-section. It is checked when made, so an impossible one cannot exist.
#[derive(Clone, Debug)]
pub struct Section(pub(crate) Shape);

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Round(Round),
    Exact(Exact),
    Tube(Tube),
    Thin(Arc<Thin>),
    Outline(Arc<Outline>),
    Custom(TorsionConstant, Volume, Option<Area>),
}

fn sizes<const N: usize>(sizes: [Length; N], what: &'static str) -> Result<[Length; N], Invalid> {
    sizes
        .iter()
        .try_for_each(|size| positive(size.value, what).map(drop))
        .map(|()| sizes)
}

impl Section {
    fn checked(shape: Shape) -> Result<Self, Invalid> {
        let section = Self(shape);
        if (1e-150..1e150).contains(&section.j().value) {
            Ok(section)
        } else {
            Err(Invalid::OutOfRange)
        }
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
        // A thinner wall is lost in the rounding of the diameters.
        if outside - bore < outside * 1e-11 {
            return Err(Invalid::OutOfRange);
        }
        Self::checked(Shape::Round(Round { outside, bore }))
    }

    /// A solid rectangle.
    pub fn rectangle(width: Length, height: Length) -> Result<Self, Invalid> {
        Self::checked(Shape::Exact(Exact::Rectangle(sizes(
            [width, height],
            "side",
        )?)))
    }

    /// A solid ellipse, by its full widths.
    pub fn ellipse(width: Length, height: Length) -> Result<Self, Invalid> {
        Self::checked(Shape::Exact(Exact::Ellipse(sizes(
            [width, height],
            "width",
        )?)))
    }

    /// A solid equilateral triangle.
    pub fn triangle(side: Length) -> Result<Self, Invalid> {
        Self::checked(Shape::Exact(Exact::Triangle(sizes([side], "side")?[0])))
    }

    /// A thin-walled rectangular tube, by its outside sizes. The flanges are the top and bottom.
    pub fn rectangular_tube(
        width: Length,
        height: Length,
        flange: Length,
        web: Length,
    ) -> Result<Self, Invalid> {
        let [width, height, flange, web] = sizes([width, height, flange, web], "size")?;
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
        Self::checked(Shape::Thin(Arc::new(Thin::new(cells, walls)?)))
    }

    pub(crate) fn drawn(points: &[[Length; 2]], strokes: &[Stroke]) -> Result<Self, Invalid> {
        Self::checked(Shape::Thin(Arc::new(drawn::thin(points, strokes)?)))
    }

    /// A section from a catalogue.
    pub fn custom(
        torsion_constant: TorsionConstant,
        section_modulus: Volume,
        area: Option<Area>,
    ) -> Result<Self, Invalid> {
        positive(torsion_constant.value, "torsion constant")?;
        positive(section_modulus.value, "section modulus")?;
        positive(area.map_or(1.0, |area| area.value), "area")?;
        Self::checked(Shape::Custom(torsion_constant, section_modulus, area))
    }

    pub(crate) fn round(&self) -> Result<Round, Missing> {
        if let Shape::Round(round) = self.0 {
            Ok(round)
        } else {
            Err(Missing::NotRound)
        }
    }

    pub(crate) fn thin(&self) -> Result<Cow<'_, Thin>, Missing> {
        match &self.0 {
            Shape::Thin(thin) => Ok(Cow::Borrowed(thin)),
            Shape::Tube(tube) => Ok(Cow::Owned(tube.thin())),
            _ => Err(Missing::NotThin),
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
            Shape::Custom(constant, ..) => *constant,
        }
    }

    /// J, such that the rate of twist is T / GJ.
    pub fn torsion_constant(&self) -> Result<TorsionConstant, Missing> {
        match &self.0 {
            Shape::Thin(thin) if !thin.is_of_one_material() => Err(Missing::OneMaterial),
            _ => Ok(self.j()),
        }
    }

    /// The area of material.
    pub fn area(&self) -> Result<Area, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.area()),
            Shape::Exact(exact) => Ok(exact.area()),
            Shape::Tube(Tube { sides, thicknesses }) => {
                Ok((sides[0] * thicknesses[0] + sides[1] * thicknesses[1]) * 2.0)
            }
            Shape::Thin(thin) => Ok(thin.area()),
            Shape::Outline(outline) => Ok(outline.area),
            Shape::Custom(.., area) => area.ok_or(Missing::Area),
        }
    }

    /// Torque per peak shear stress.
    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        match &self.0 {
            Shape::Round(round) => Ok(round.polar_moment() / round.radius()),
            Shape::Exact(exact) => Ok(exact.section_modulus()),
            Shape::Tube(Tube { sides, thicknesses }) => {
                Ok(sides[0] * sides[1] * thicknesses[0].min(thicknesses[1]) * 2.0)
            }
            Shape::Thin(thin) => Ok(si(1.0 / thin.wall_stress(thin.peak_wall(), si(1.0))?.value)),
            Shape::Outline(outline) => outline.section_modulus(),
            Shape::Custom(_, modulus, _) => Ok(*modulus),
        }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Shape::Round(a), Shape::Round(b)) => a == b,
            (Shape::Exact(a), Shape::Exact(b)) => a == b,
            (Shape::Tube(a), Shape::Tube(b)) => a == b,
            (Shape::Thin(a), Shape::Thin(b)) => Arc::ptr_eq(a, b),
            (Shape::Outline(a), Shape::Outline(b)) => {
                Arc::ptr_eq(&a.placed.solved, &b.placed.solved) && a.area == b.area
            }
            _ => false,
        }
    }

    /// The section a fraction of the way along a linear taper, if the two shapes can be blended.
    pub(crate) fn toward(&self, end: &Self, fraction: f64) -> Option<Self> {
        let mix = |a: Length, b: Length| a * (1.0 - fraction) + b * fraction;
        let both = |a: [Length; 2], b: [Length; 2]| [mix(a[0], b[0]), mix(a[1], b[1])];
        Some(Self(match (&self.0, &end.0) {
            (Shape::Round(a), Shape::Round(b)) => Shape::Round(Round {
                outside: mix(a.outside, b.outside),
                bore: mix(a.bore, b.bore),
            }),
            (Shape::Exact(a), Shape::Exact(b)) => Shape::Exact(match (*a, *b) {
                (Exact::Rectangle(a), Exact::Rectangle(b)) => Exact::Rectangle(both(a, b)),
                (Exact::Ellipse(a), Exact::Ellipse(b)) => Exact::Ellipse(both(a, b)),
                (Exact::Triangle(a), Exact::Triangle(b)) => Exact::Triangle(mix(a, b)),
                _ => return None,
            }),
            (Shape::Tube(a), Shape::Tube(b)) => Shape::Tube(Tube {
                sides: both(a.sides, b.sides),
                thicknesses: both(a.thicknesses, b.thicknesses),
            }),
            _ => return None,
        }))
    }

    /// The least width and the diameter of the circle round the outside, and the same of the cavity,
    /// where the shape fixes them.
    pub(crate) fn envelope(&self) -> Option<[[Length; 2]; 2]> {
        match &self.0 {
            Shape::Round(round) => Some([[round.outside; 2], [round.bore; 2]]),
            Shape::Exact(exact) => Some([exact.widths(), Default::default()]),
            Shape::Tube(Tube {
                sides: [width, height],
                thicknesses: [flange, web],
            }) => Some([1.0, -1.0].map(|side| {
                Exact::Rectangle([*width + *web * side, *height + *flange * side]).widths()
            })),
            _ => None,
        }
    }

    /// False only when this certainly cannot lie inside the other.
    pub(crate) fn may_fit_in(&self, other: &Self) -> bool {
        let (Some([outside, _]), Some([_, cavity])) = (self.envelope(), other.envelope()) else {
            return true;
        };
        outside
            .iter()
            .zip(cavity)
            .all(|(width, room)| *width <= room * (1.0 + 1e-9))
    }
}
