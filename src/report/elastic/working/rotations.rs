//! The working of each station's rotation, outward from the supports.

use super::loads::reversed_by_gears;
use super::members::{End, Member, MemberEnd};
use super::tree::Tree;
use crate::mechanics::model::ConnectionKind;
use crate::mechanics::{SegmentId, StationId};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;

impl Sheet<'_> {
    pub(super) fn rotations(&mut self, train: Solved, tree: &Tree) {
        self.caption("Rotations");
        if !tree.order.iter().any(|&station| train.turns(station)) {
            return;
        }

        for &station in &tree.order {
            let Some(rotation) = self.rotation(train, station) else {
                continue;
            };

            let reached_by = tree.reached_by[station.0];
            let formula = reached_by.and_then(|end| self.rotation_through(train, end));
            let how = if train.turns(station) {
                "from the equations above"
            } else if train.solution.is_free() {
                "the datum"
            } else {
                "held"
            };
            self.attempt_or_state(&rotation, formula, how);
        }
    }

    /// The rotation at one end of a member: that of its far end, and its own deformation.
    fn rotation_through(&self, train: Solved, at: MemberEnd) -> Option<Formula> {
        let deformation = if let Member::Segment(id) = at.member {
            vec![self.twist(train, id)?]
        } else {
            self.deformation(train, at.member)?
        };

        let Some(far) = at.far_end(train) else {
            // A rigid support leaves nothing to work out.
            if deformation.is_empty() {
                return None;
            }
            return Some(Formula::sum(deformation));
        };

        let mut terms = vec![self.rotation_carried_from(train, far)?];
        for angle in deformation {
            terms.push(match at.end {
                End::First => -angle,
                End::Second => angle,
            });
        }
        Some(Formula::sum(terms))
    }

    /// The rotation that one end of a member would give to the other, were the member rigid.
    fn rotation_carried_from(&self, train: Solved, from: MemberEnd) -> Option<Formula> {
        let rotation = self.rotation(train, from.station)?;
        let Member::Connection(id) = from.member else {
            return Some(rotation);
        };
        let kind = train.model().connection(id).kind;
        if let ConnectionKind::Coupling(_) = kind {
            return Some(rotation);
        }

        let geared = match from.end {
            End::First => rotation / self.ratio(train, id),
            End::Second => rotation * self.ratio(train, id),
        };
        Some(reversed_by_gears(kind, geared))
    }

    /// The symbol for a station's rotation, if that is known.
    pub(super) fn rotation(&self, train: Solved, station: StationId) -> Option<Formula> {
        let rotation = train.solution.rotation(station).ok()?;
        Some(self.angle(format!("φ_{}", train.station_name(station)), rotation))
    }

    /// The symbol for a segment's twist, if that is known.
    pub(super) fn twist(&self, train: Solved, id: SegmentId) -> Option<Formula> {
        let segment = train.solution.segment(id);
        let symbol = format!("θ_{}", train.segment_name(&segment));
        Some(self.angle(symbol, segment.twist().ok()?))
    }
}
