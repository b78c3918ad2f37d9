//! The load that the root of a groove can carry.
//!
//! A groove is no part of the network, so the analysis never finds a hinge there. Its root is judged
//! afterwards, as a plain round bar under the torque that the analysis gives it.

use super::law::Law;
use super::limits::ultimate_torque_of;
use crate::mechanics::section::Round;
use crate::mechanics::solution::RaisedSide;
use crate::mechanics::{Segment, Solution, StationId};

/// The most that the root of one groove can carry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RootLimit {
    /// The groove's number among the raisers, and its station.
    pub raiser: usize,
    pub station: StationId,
    /// The limit over the load that the root is given.
    pub factor: f64,
    /// It is bent or stretched too, so the limit is first yield: what follows is not modelled.
    pub is_combined: bool,
}

impl Solution {
    /// In a plastic analysis, the groove whose root is nearest to its limit, if any can yield.
    pub(crate) fn weakest_groove(&self) -> Option<RootLimit> {
        if !self.is_plastic() {
            return None;
        }

        let mut limits = Vec::new();
        for (raiser, placed) in self.model().raisers().iter().enumerate() {
            let Some(raised) = self.raised(placed.station) else {
                continue;
            };
            let Some(root) = raised.groove_root else {
                continue;
            };
            for side in &raised.sides {
                let segment = self.model().segment(side.segment);
                if let Some(factor) = factor_to_limit(segment, side, root) {
                    limits.push(RootLimit {
                        raiser,
                        station: placed.station,
                        factor,
                        is_combined: segment.has_normal_stress(),
                    });
                }
            }
        }
        limits
            .into_iter()
            .min_by(|first, second| first.factor.total_cmp(&second.factor))
    }
}

/// The limit of a groove's root over its load, if it is loaded and can yield.
fn factor_to_limit(segment: &Segment, side: &RaisedSide, root: Round) -> Option<f64> {
    let law = Law::new(root, Law::at(segment, side.place)?.curve);

    let factor = if segment.has_normal_stress() {
        // Tresca's rule, on the nominal stresses.
        let bending = (segment.bending.abs() * root.outside / root.polar_moment()).value;
        let axial = (segment.axial.abs() / root.area()).value;
        let max_shear = side.nominal.ok()?.value.hypot((bending + axial) / 2.0);
        law.curve.yield_point().stress / max_shear
    } else {
        (ultimate_torque_of(&law) / side.torque).value
    };
    factor.is_finite().then_some(factor)
}
