//! The most torque that a segment's critical section can carry. It needs no plastic analysis.

use super::law::Law;
use crate::mechanics::elastic::ElasticSegment;
use crate::mechanics::{Missing, si};
use uom::si::f64::Torque;

fn critical_law(loaded: &ElasticSegment) -> Result<Law, Missing> {
    loaded.segment.section.round()?;
    Law::at(loaded.segment, loaded.critical_place()).ok_or(Missing::Yield(loaded.id))
}

/// The torque with the yield stress at every radius. A material that hardens has none.
pub(in crate::mechanics) fn plastic_torque(loaded: &ElasticSegment) -> Result<Torque, Missing> {
    let law = critical_law(loaded)?;
    if law.curve.last_point().stress != law.curve.yield_point().stress {
        return Err(Missing::Plateau);
    }
    Ok(si(law.capacity()))
}

/// The torque that brings the surface to the curve's last point; with no curve, the plastic torque.
pub(in crate::mechanics) fn ultimate_torque(loaded: &ElasticSegment) -> Result<Torque, Missing> {
    Ok(ultimate_torque_of(&critical_law(loaded)?))
}

pub(super) fn ultimate_torque_of(law: &Law) -> Torque {
    if law.can_fail() {
        si(law.at_rate(law.failure_rate()).torque)
    } else {
        si(law.capacity())
    }
}
