//! Runs the plastic analysis of a train.

use super::train::Analysed;
use crate::catalog::Key;
use crate::mechanics::loads::Loading;
use crate::mechanics::model::Model;
use crate::mechanics::{Solution, TrainError};
use std::sync::Arc;

/// The properties of a material that limit a shaft's shear stress. Yield is expected, so it is not
/// one of them.
pub(super) const SHEAR_LIMITS: &[Key] = &[Key::Allowable];

pub(super) fn analyse(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Analysed, TrainError> {
    Solution::plastic(model, loading).map(Analysed::in_full)
}
