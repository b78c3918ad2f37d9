//! The results of a bolted or riveted joint.

use super::{Evaluated, Measured, Unavailable};
use crate::catalog::Output;
use crate::mechanics::Joint;
use uom::si::f64::Pressure;

pub(super) fn of_joint(joint: &Joint, output: Output) -> Evaluated {
    let count = joint.fasteners.len();
    let stresses = (0..count).map(|fastener| joint.stress(fastener));
    let forces = (0..count).map(|fastener| joint.force_size(fastener));

    Ok(match output {
        Output::Stress => stresses.fold(Pressure::default(), Pressure::max).into(),
        Output::Stresses => Measured::list(stresses),
        Output::Forces => Measured::list(forces),
        Output::Torque => joint.torque().into(),
        Output::Centre => Measured::list(joint.centre()),
        _ => return Err(Unavailable::NotEvaluated),
    })
}
