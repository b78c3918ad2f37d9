//! Why a part cannot exist, and why a result cannot be given.

use super::SegmentId;
use uom::si::f64::Length;

/// An argument that no real part could have.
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
    /// The two ends of a taper are of different shapes.
    #[error("a taper needs two sections of the same simple shape")]
    Taper,
    /// A stress concentration factor is below 1.
    #[error("a stress concentration factor cannot be below 1")]
    Concentration,
    /// Bending or axial load is put on a section for which it is not worked out.
    #[error("bending and axial load can be combined with torsion only on a round section")]
    CombinedLoad,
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
    /// The radius or distance lies outside the part.
    #[error("that place is outside the part")]
    Outside {
        /// The least that is inside.
        least: Length,
        /// The most that is inside.
        most: Length,
    },
}

/// Passes on a value that is finite and above zero.
pub(super) fn positive(value: f64, what: &'static str) -> Result<f64, Invalid> {
    if value > 0.0 && value.is_finite() { Ok(value) } else { Err(Invalid::NotPositive(what)) }
}
