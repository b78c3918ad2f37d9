//! The equations of compatibility: round each loop, the members' deformations add to nothing.

use super::members::{End, Member, MemberEnd, given_rotations};
use super::tree::{LoopTerm, Tree};
use crate::mechanics::model::{ConnectionKind, Restraint};
use crate::mechanics::{ConnectionId, SegmentId};
use crate::numeric::add_snapping;
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;

/// No more loops than this are written out for one train.
const MOST_LOOPS: usize = 20;

/// Whether a member turns faster or slower than the station at which its loop closes.
fn is_geared(term: &LoopTerm) -> bool {
    add_snapping(term.weight.abs(), -1.0) != 0.0
}

impl Sheet<'_> {
    pub(super) fn compatibility(&mut self, train: Solved, tree: &Tree) {
        self.caption("Compatibility: round each loop, the rotations add to nothing");

        let mut unwritten = tree.closing.len();
        for &closing in tree.closing.iter().take(MOST_LOOPS) {
            let terms = tree.loop_closed_by(train, closing);
            let Some(sum) = self.sum_round_loop(train, &terms) else {
                continue;
            };

            let mut remark = format!("at {}", train.station_name(closing.station));
            if terms.iter().any(is_geared) {
                remark += "; n is a ratio of speeds";
            }
            if self.equate_to_zero(sum, Kind::Number, &remark) {
                unwritten -= 1;
            }
        }

        if unwritten > 0 {
            self.document.paragraph(format!(
                "Not written out, for their length or for a G that cancels: {unwritten} more such \
                 equations."
            ));
        }
    }

    fn sum_round_loop(&self, train: Solved, terms: &[LoopTerm]) -> Option<Formula> {
        let mut angles = Vec::new();
        for term in terms {
            for mut angle in self.deformation(train, term.member)? {
                if is_geared(term) {
                    angle = self.number("n", term.weight.abs()) * angle;
                }
                angles.push(if term.weight < 0.0 { -angle } else { angle });
            }
        }
        Some(Formula::sum(angles))
    }

    /// The angles that add up to a member's deformation, if they are known. That is the rotation
    /// of its second end relative to its first or, for a holder, the rotation of its station.
    /// A rigid member has an empty list.
    pub(super) fn deformation(&self, train: Solved, member: Member) -> Option<Vec<Formula>> {
        match member {
            Member::Segment(id) => Some(vec![self.twist_from_torque(train, id)?]),
            Member::Connection(id) => self.connection_deformation(train, id),
            Member::Holder(index) => {
                let support_count = train.model().supports().len();
                if index < support_count {
                    return self.support_deformation(train, index);
                }
                let (_, angle) = given_rotations(train).nth(index - support_count)?;
                Some(vec![self.angle("φ_0", angle)])
            }
        }
    }

    /// T·L/(G·J) where that holds, and otherwise θ. A G or an L that is not given is left out,
    /// since it cancels round the loop.
    fn twist_from_torque(&self, train: Solved, id: SegmentId) -> Option<Formula> {
        let results = train.solution.segment(id);
        let is_uniform = results.distributed().is_zero() && results.segment.end_section.is_none();
        if !is_uniform || results.has_yielded() {
            return self.twist(train, id);
        }
        let name = train.segment_name(&results);

        let mut numerator = self.end_torque(train, &results, End::First);
        if let Ok(length) = results.length() {
            numerator = numerator * self.length(format!("L_{name}"), length);
        }

        let j = results.segment.section.j();
        let mut rigidity = self.named(format!("J_{name}"), Kind::TorsionConstant, j.value);
        if let Ok(modulus) = results.modulus() {
            rigidity = self.named(format!("G_{name}"), Kind::Modulus, modulus.value) * rigidity;
        }
        Some(numerator / rigidity)
    }

    fn connection_deformation(&self, train: Solved, id: ConnectionId) -> Option<Vec<Formula>> {
        match train.model().connection(id).kind {
            ConnectionKind::Gears | ConnectionKind::Belt => Some(Vec::new()),
            ConnectionKind::Coupling(restraint) => {
                let station = train.model().connection_ends(id).to;
                let end = MemberEnd::second(Member::Connection(id), station);
                let torque = self.member_torque(train, end)?;
                Some(self.restraint_deformation(restraint, torque))
            }
        }
    }

    /// The turn of its lever, δ/a, or of the support itself, and then its slack and its flexing.
    fn support_deformation(&self, train: Solved, index: usize) -> Option<Vec<Formula>> {
        let placed = &train.model().supports()[index];
        let support = &placed.part;

        let mut angles = Vec::new();
        if let Some(lever) = &support.lever {
            let deflection = self.length("δ", train.solution.lever_deflection(index)?);
            angles.push(deflection / self.length("a", lever.arm));
        } else if support.rotation.value != 0.0 {
            angles.push(self.angle("φ_0", support.rotation));
        }

        let end = MemberEnd::first(Member::Holder(index), placed.station);
        let reaction = self.member_torque(train, end)?;
        angles.extend(self.restraint_deformation(support.restraint, reaction));
        Some(angles)
    }

    /// The slack s and the flexing T/k of a support or a coupling. Both are against the torque
    /// that it puts on its station.
    fn restraint_deformation(&self, restraint: Restraint, torque: Formula) -> Vec<Formula> {
        let mut angles = Vec::new();
        if restraint.slack.value > 0.0 {
            let slack = self.angle("s", restraint.slack);
            angles.push(if torque.value(None) > 0.0 {
                -slack
            } else {
                slack
            });
        }
        if let Some(stiffness) = restraint.stiffness {
            let k = self.named("k", Kind::TorsionalStiffness, stiffness.value);
            angles.push(-(torque / k));
        }
        angles
    }
}
