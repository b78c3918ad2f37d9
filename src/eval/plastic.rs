//! Runs the plastic analysis of a train.

use super::Scope;
use super::train::Analysed;
use crate::catalog::StationRole;
use crate::check::Train;
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::loads::Loading;
use crate::mechanics::model::Model;
use crate::mechanics::{Solution, TrainError};
use crate::units::Kind;
use std::sync::Arc;

pub(super) fn analyse(model: &Arc<Model>, loading: &Arc<Loading>) -> Result<Analysed, TrainError> {
    Solution::plastic(model, loading).map(Analysed::in_full)
}

impl Scope<'_> {
    /// The error for a groove whose root cannot carry what a plastic analysis gives it.
    pub(super) fn overloaded_groove(
        &self,
        written: &Train,
        solution: &Solution,
    ) -> Option<Diagnostic> {
        let limit = solution
            .weakest_groove()
            .filter(|limit| limit.factor < 1.0)?;
        let span = written.parts.of(StationRole::Raiser)[limit.raiser]
            .properties
            .span;
        let share = self.write(Kind::Percentage, limit.factor);

        let error = if limit.is_combined {
            let message = format!(
                "the root of this groove yields at {share} of its load, and yielding under \
                 bending or axial load is not modelled"
            );
            Diagnostic::new(Code::Unsupported, span, message)
        } else {
            let message = format!("the root of this groove can carry only {share} of its torque");
            Diagnostic::new(Code::Collapse, span, message)
        };
        Some(error.help(
            "reduce the load or the depth; to let a root shed its torque to another support, \
             write it as a short segment",
        ))
    }
}
