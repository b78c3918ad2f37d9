//! Why a part cannot exist, and why a result cannot be given.

use super::SegmentId;
use crate::limits::{MESH_ELEMENTS, OUTLINE_POINTS};
use std::fmt;
use uom::si::f64::Length;

/// An argument that no real part could have.
///
/// Walls, cells, holes and fasteners are numbered from 0 in the fields, and from 1 in the messages.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    /// The named size is zero, negative or not finite.
    #[error("the {0} must be greater than zero")]
    NotPositive(&'static str),
    /// A property of the part overflows or underflows.
    #[error("these sizes are too large or too small to work with")]
    OutOfRange,
    /// The bore leaves no wall.
    #[error("the bore must be smaller than the outside diameter")]
    Bore {
        /// The outside diameter.
        outside: Length,
        /// The inside diameter.
        bore: Length,
    },
    /// Poisson's ratio is impossible.
    #[error("Poisson's ratio must be above -1 and at most 0.5")]
    Poisson,
    /// A stress-strain curve does not rise.
    #[error(
        "along a curve the strain must rise, and the stress must start above zero and never fall"
    )]
    Curve,
    /// The two ends of a taper are of different shapes.
    #[error("a taper needs two sections of the same simple shape")]
    Taper,
    /// A stress concentration factor is below 1.
    #[error("a stress concentration factor cannot be below 1")]
    Concentration,
    /// Bending or axial load is put on a section for which it is not worked out.
    #[error("bending and axial load can be combined with torsion only on a round section")]
    CombinedLoad,
    /// The walls of a tube leave no cavity.
    #[error("the walls are so thick that they meet")]
    WallsMeet,
    /// No wall separates this cell, or the group of cells that it is in, from the outside.
    #[error("no wall closes this cell off from the outside")]
    OpenCell(usize),
    /// A cell's walls are shorter than a circle of its area.
    #[error("the walls are too short to enclose this area")]
    ShortPerimeter {
        /// The cell's number.
        cell: usize,
        /// The length of its walls.
        perimeter: Length,
        /// The circumference of a circle of its area.
        least: Length,
    },
    /// This wall's points coincide, or give no arc.
    #[error(
        "this wall's points must be apart, and an arc's middle point must lie between its ends"
    )]
    DegenerateWall(usize),
    /// These walls meet other than at a point of both.
    #[error("these walls cross or touch, away from any point that they share")]
    WallsCross(usize, usize),
    /// This wall is not joined to the first.
    #[error("this wall is not joined to the rest of the section")]
    LooseWall(usize),
    /// The bolts of a circle overlap each other.
    #[error("these bolts overlap: they do not fit on their circle")]
    Crowded {
        /// From one bolt's centre to the next.
        spacing: Length,
    },
    /// The bolts of these two circles overlap.
    #[error("the bolts of these two circles overlap, however they are staggered")]
    CirclesOverlap(usize, usize),
    /// These two fasteners overlap.
    #[error("fasteners {} and {} overlap", .0 + 1, .1 + 1)]
    FastenersOverlap(usize, usize),
    /// This kind of fastener has no G, and the others are of other materials.
    #[error(
        "fasteners of different materials share load by their shear modulus G, and this one has none"
    )]
    FastenerModulus(usize),
    /// One fastener is asked to hold a torque.
    #[error("a single fastener cannot hold a torque")]
    LoneFastener,
    /// A spring's wire leaves no room inside its coil.
    #[error("the wire is too thick for its coil: the spring index must be above 1")]
    ThickWire,
    /// The outline, or this hole, has no area.
    #[error("{} encloses no area: it needs three points that are not in one line", outline_name(*.0))]
    Flat(Option<usize>),
    /// Two parts of an outline cross or touch.
    #[error("{0} crosses or touches {1}")]
    EdgesMeet(OutlinePart, OutlinePart),
    /// A corner's radius is below zero.
    #[error("{0} has a negative radius")]
    NegativeRadius(OutlinePart),
    /// The arcs at the ends of a side need more of it than there is.
    #[error("the corner radius does not fit on {side}")]
    RadiusDoesNotFit {
        /// The side.
        side: OutlinePart,
        /// The length that its arcs take up.
        needs: Length,
        /// Its length.
        has: Length,
    },
    /// This hole is not in the outline.
    #[error("hole {} lies outside the outline", .0 + 1)]
    HoleOutside(usize),
    /// The first hole lies in the second.
    #[error("hole {} lies inside hole {}", .0 + 1, .1 + 1)]
    HoleInHole(usize, usize),
    /// The named size does not fit in the part.
    #[error("the {what} is too large to fit")]
    TooLarge {
        /// The size, in words.
        what: &'static str,
        /// Its limit.
        most: Length,
    },
    /// The keyway's floor lies above its lips.
    #[error("the keyway is too shallow to have sides")]
    ShallowKeyway {
        /// The depth at which its sides begin.
        least: Length,
    },
    /// The outline has more points than the limit.
    #[error(
        "an outline may have at most {} points, its holes' included",
        OUTLINE_POINTS
    )]
    TooManyPoints,
    /// The finite elements do not converge within their budget.
    #[error(
        "this shape cannot be solved to full accuracy within the budget of {} elements",
        MESH_ELEMENTS
    )]
    Unresolved,
}

/// What a message calls a hole, or the outline itself.
fn outline_name(hole: Option<usize>) -> String {
    match hole {
        Some(hole) => format!("hole {}", hole + 1),
        None => "the outline".to_owned(),
    }
}

/// A side, a rounded corner or a round hole of an outline. All are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlinePart {
    /// The hole that it belongs to, or `None` if it is on the outside.
    pub hole: Option<usize>,
    /// The points at the ends of a side, a corner's point twice, or `None` for a round hole.
    pub points: Option<[usize; 2]>,
}

impl fmt::Display for OutlinePart {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some([from, to]) = self.points {
            if from == to {
                write!(out, "the corner at point {}", from + 1)?;
            } else {
                write!(out, "the edge from point {} to point {}", from + 1, to + 1)?;
            }
        }

        if let Some(hole) = self.hole {
            if self.points.is_some() {
                write!(out, " of ")?;
            }
            write!(out, "hole {}", hole + 1)?;
        }
        Ok(())
    }
}

/// What a result needs and does not have. No value is ever assumed in its place.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Missing {
    /// The segment's material has no shear modulus.
    #[error("it depends on a shear modulus G that is not given")]
    ShearModulus(SegmentId),
    /// The segment has no length.
    #[error("it depends on a length that is not given")]
    Length(SegmentId),
    /// The segment's material has no density.
    #[error("it depends on a density that is not given")]
    Density(SegmentId),
    /// The segment's material has no yield stress.
    #[error("it depends on a yield stress that is not given")]
    Yield(SegmentId),
    /// The train was solved elastically.
    #[error("it comes from a plastic analysis")]
    PlasticAnalysis,
    /// The material hardens, so it is never fully plastic.
    #[error("the material hardens, so no one torque makes it fully plastic")]
    Plateau,
    /// The twist has gathered at one section.
    #[error("a plastic hinge has formed, where the strain has no finite value")]
    Hinge,
    /// A stress raiser yields in a material that hardens.
    #[error("the stress raiser yields, and its elastic K does not hold past yield")]
    RaiserYields,
    /// No shaft of the train has a speed.
    #[error("it depends on a speed that is not given")]
    Speed,
    /// The gears are given by their teeth alone.
    #[error("it depends on the size of the gears, which their teeth do not give")]
    GearSize,
    /// Rigid parts close a loop.
    #[error("rigid parts close a loop here, so nothing says how they share the load")]
    RigidLoop,
    /// The section is not round.
    #[error("it has a meaning only for a solid or hollow round section")]
    NotRound,
    /// The section is not thin-walled.
    #[error("it has a meaning only for a thin-walled section")]
    NotThin,
    /// The walls are of several materials.
    #[error("the walls are not all of one material, so there is a GJ but no J")]
    OneMaterial,
    /// The walls are of several materials, and one has no shear modulus.
    #[error("walls of different materials share load by their shear modulus G, and one has none")]
    WallModulus,
    /// A section from a catalogue is given no area.
    #[error("it depends on an area that is not given")]
    Area,
    /// A bolt's material has no allowable stress.
    #[error("it depends on an allowable stress that is not given")]
    Allowable,
    /// A spring's material has no shear modulus.
    #[error("it depends on a spring's shear modulus G, which is not given")]
    SpringModulus,
    /// The spring is given by its stiffness alone.
    #[error("it depends on a coil, and the spring is given by its stiffness alone")]
    Wire,
    /// The section has a sharp inside corner at this place.
    #[error("the stress is unbounded at a sharp inside corner, which needs a radius")]
    SharpCorner([Length; 2]),
    /// The radius or distance lies outside the part.
    #[error("that place is outside the part")]
    Outside {
        /// The least that is inside.
        least: Length,
        /// The most that is inside.
        most: Length,
    },
}

/// Passes on a value that is finite and above zero. The error for any other calls it `what`.
pub(super) fn positive(value: f64, what: &'static str) -> Result<f64, Invalid> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Invalid::NotPositive(what))
    }
}
