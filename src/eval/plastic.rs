//! Runs the plastic analysis of a train.

use super::train::Analysed;
use crate::mechanics::loads::Loading;
use crate::mechanics::model::Model;
use crate::mechanics::{Solution, TrainError};
use std::sync::Arc;

pub(super) fn analyse(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Analysed, TrainError> {
    Solution::plastic(model, loading).map(Analysed::in_full)
}
