//! Why a train cannot be solved.

use super::{ConnectionId, SegmentId, ShaftId, StationId};
use crate::mechanics::Missing;
use uom::si::f64::{AngularVelocity, Length, Torque};

/// A fault in the way a train is put together or loaded. Loads, supports and stress raisers are
/// numbered from 0 in the order added.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// The train has no shaft, or a shaft has no station.
    #[error("a shaft needs a segment or a station")]
    Empty,
    /// The shaft is not connected to the first.
    #[error("this shaft is not connected to the others")]
    Unconnected(ShaftId),
    /// The segment's stations lie on different shafts, or are the same.
    #[error("a segment joins two different stations of one shaft")]
    BadEnds(SegmentId),
    /// The segments lead back to where they began.
    #[error("these segments oppose each other")]
    Opposed(SegmentId, SegmentId),
    /// The shaft starts at both stations.
    #[error("this shaft has two beginnings")]
    TwoStarts(StationId, StationId),
    /// The shaft ends at both stations.
    #[error("this shaft forks and never joins again")]
    TwoEnds(StationId, StationId),
    /// The segments beside this one make the distance between its stations the given length.
    #[error("concentric segments must have the same length")]
    Lengths(SegmentId, Length),
    /// Neither of two concentric segments fits inside the other.
    #[error("these concentric segments overlap: neither fits in the other's bore")]
    Overlap(SegmentId, SegmentId),
    /// Both ends of the connection are on one shaft.
    #[error("this joins a shaft to itself")]
    SameShaft(ConnectionId),
    /// The connection closes a loop whose ratios disagree, and the shaft is given a speed.
    #[error("the ratios round this loop disagree, so it locks and cannot turn")]
    Locked(ConnectionId, ShaftId),
    /// The second shaft's speed differs from the one that the first gives it.
    #[error("these speeds do not agree with the gearing")]
    Speeds(ShaftId, ShaftId, AngularVelocity),
    /// The load is a power, and the shaft has no speed or stands still.
    #[error("a power needs the shaft's speed, to give a torque")]
    PowerNeedsSpeed(usize),
    /// The load is `balance`, and a support, a locked loop or another such load leaves it open.
    #[error("`balance` needs a train with no support and no other balancing load")]
    Balance(usize),
    /// Nothing holds the train, and its loads leave this torque on the first shaft.
    #[error("the loads do not balance, and no support holds the shaft")]
    Unbalanced(Torque),
    /// Rigid parts ask for different rotations of the station.
    #[error("rigid parts ask for different rotations of the same station")]
    Conflict(StationId),
    /// The torques depend on something that is not given.
    #[error("the torques cannot be found: {0}")]
    Needs(Missing),
    /// The segment's walls are of several materials, and one has no shear modulus.
    #[error("{}", Missing::WallModulus)]
    WallModulus(SegmentId),
    /// The stress raiser does not suit its place.
    #[error("{1}")]
    Raiser(usize, &'static str),
    /// The stress raiser's K cannot be computed within the budget.
    #[error(
        "K cannot be computed to full accuracy: the radius, the step or the wall is too small beside the diameter"
    )]
    RaiserUnresolved(usize),
    /// The loads make a mechanism.
    #[error("the loads are past plastic collapse")]
    Collapse {
        /// The part of the loads that can be carried.
        fraction: f64,
        /// The segments that are fully plastic.
        segments: Vec<SegmentId>,
    },
    /// The strain passes the last point of a material's curve.
    #[error("the loads strain the material past the last point of its curve")]
    Rupture {
        /// The part of the loads that can be carried.
        fraction: f64,
        /// The segment that fails.
        segment: SegmentId,
    },
    /// The segment would yield, and is not a round one in torsion alone.
    #[error(
        "this segment would yield, and yielding is worked out only for a round section in torsion alone"
    )]
    CannotYield(SegmentId),
    /// The train is too large for a plastic analysis.
    #[error("this train is too large for a plastic analysis")]
    TooManySlices,
    /// A result overflows.
    #[error("the results are too large or too small to work with")]
    OutOfRange,
    /// The iteration did not settle.
    #[error("the solution did not converge")]
    NotConverged,
}
