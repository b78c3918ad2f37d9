//! Warns of a result or a check that leaves out something that may govern.

use crate::catalog::Output;
use crate::check::Member;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Asked, Check, Scope};
use crate::mechanics::{SegmentId, StationId};

/// The strengths of a segment that are worked out for torsion alone.
const STRENGTHS: [Output; 4] = [
    Output::YieldTorque,
    Output::YieldTwist,
    Output::PlasticTorque,
    Output::UltimateTorque,
];

impl Scope<'_> {
    /// Catches `AB.plastic_torque` where AB is also bent or stretched, and so is weaker than that.
    pub(super) fn leaves_out_bending(&self, asked: &Asked) -> Option<Diagnostic> {
        let Member::Segment(index) = asked.subject.member else {
            return None;
        };
        let train = self.values[asked.subject.node.0].as_train()?;
        let segment = train.solution.model().segment(SegmentId(index));
        let output = asked.answer.output;
        if !STRENGTHS.contains(&output) || !segment.has_normal_stress() {
            return None;
        }

        let name = self.program.describe(asked.subject).text;
        let message = format!(
            "`{}` is for torsion alone, but `{name}` also carries bending or axial load",
            output.word()
        );
        let help = format!("the segment is weaker than this; put a limit on `{name}.max_shear`");
        Some(Diagnostic::new(Code::LeavesOut, asked.span, message).help(help))
    }

    /// Catches a raiser that passes because its stress stops at yield, and its limit is no lower.
    pub(super) fn passes_by_yielding(&self, check: &Check) -> Option<Diagnostic> {
        let stress = check.stress?;
        let Member::Station(station) = stress.member else {
            return None;
        };
        let train = self.values[check.node.0].as_train()?;
        let raised = train.solution.raised(StationId(station))?;
        let has_yielded = raised.sides.iter().any(|side| {
            let material = train.material_beside(side);
            side.yields() && material.is_some_and(|material| material.node == stress.material)
        });
        if !has_yielded || !check.passes() {
            return None;
        }

        let message = format!(
            "the {} passes only because the stress raiser has yielded",
            check.label(self.program)
        );
        let help = "its stress stops at the yield stress, so a limit at or above that cannot fail; \
                    give a lower one, or use `analysis elastic`";
        Some(Diagnostic::new(Code::LeavesOut, check.span(self.program), message).help(help))
    }
}
