//! Runs the elastic analysis of a train.

use super::train::Analysed;
use crate::catalog::{Part, StationRole};
use crate::check;
use crate::mechanics::loads::Loading;
use crate::mechanics::model::Model;
use crate::mechanics::{Load, Material, Segment, Solution, TrainError};
use std::sync::Arc;
use uom::si::f64::Pressure;
use uom::si::pressure::pascal;

/// Stands in, in pascals, for a G on which the motion does not depend.
const ANY_MODULUS: f64 = 1e9;

/// Solves a train or, failing that, finds how it moves if that needs no G.
pub(super) fn analyse(
    model: &Arc<Model>,
    loading: &Arc<Loading>,
    written: &check::Train,
) -> Result<Analysed, TrainError> {
    let error = match Solution::elastic(model, loading) {
        Ok(solution) => return Ok(Analysed::in_full(solution)),
        Err(error) => error,
    };

    let Some(material) = stand_in_material(model, loading, written) else {
        return Err(error);
    };
    Ok(Analysed {
        solution: Solution::elastic(&Arc::new(model.made_of(&material)), loading)?,
        is_motion_only: true,
    })
}

/// A train of one material that is only turned moves the same whatever its G, so any will do for
/// one that is not given. A load, a spring or a coupling would bring in a torque of its own.
fn stand_in_material(model: &Model, loading: &Loading, written: &check::Train) -> Option<Material> {
    let material = &model.segments().first()?.material;
    let lacks_only_modulus = |segment: &Segment| {
        segment.material.identity == material.identity
            && segment.material.shear_modulus().is_none()
            && segment.section.thin().is_err()
            && !segment.has_normal_stress()
    };
    if !model.segments().iter().all(lacks_only_modulus) {
        return None;
    }

    let is_only_turned = loading
        .loads
        .iter()
        .all(|load| matches!(load, Load::Rotation(..)));
    let supports = written.parts.of(StationRole::Support);
    let is_rigidly_held = supports
        .iter()
        .all(|support| support.properties.part == Part::Fixed);
    let has_coupling = written
        .connections
        .iter()
        .any(|connection| connection.properties.part == Part::Coupling);
    if !is_only_turned || !is_rigidly_held || has_coupling {
        return None;
    }

    let modulus = Pressure::new::<pascal>(ANY_MODULUS);
    material.clone().with_shear_modulus(modulus).ok()
}
