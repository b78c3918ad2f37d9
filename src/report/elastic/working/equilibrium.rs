//! The working of a train's torques, from the equilibrium of one station after another.

use super::members::{End, Member, MemberEnd, Members};
use crate::mechanics::StationId;
use crate::mechanics::model::ConnectionKind;
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::{ENOUGH_TERMS, Sheet};
use crate::units::Kind;
use rustc_hash::FxHashSet;

/// What statics has left to find.
pub(super) struct Unsettled {
    /// By station: how many of the torques on it are still unknown.
    unknown_counts: Vec<usize>,
    /// The members whose torques have been found.
    settled: FxHashSet<Member>,
}

impl Unsettled {
    pub fn is_empty(&self) -> bool {
        self.unknown_counts.iter().all(|&count| count == 0)
    }

    /// Whether a station's equilibrium gives a torque. That of a free train's datum is never
    /// used, because it takes up any rounding in the loads.
    fn is_ready(&self, train: Solved, station: StationId) -> bool {
        let is_datum = train.solution.is_free() && station == train.model().datum();
        self.unknown_counts[station.0] == 1 && !is_datum
    }

    fn has(&self, at: &MemberEnd) -> bool {
        !self.settled.contains(&at.member)
    }
}

impl Sheet<'_> {
    /// Takes each station that has one unknown torque left, as in the method of joints for a
    /// truss. What remains at the end is statically indeterminate.
    pub(super) fn equilibrium(&mut self, train: Solved, members: &Members) -> Unsettled {
        self.caption("Equilibrium, station by station (M is a load, R a reaction)");

        let stations = || train.model().stations();
        let mut unsettled = Unsettled {
            unknown_counts: stations()
                .map(|station| members.at(station).len())
                .collect(),
            settled: FxHashSet::default(),
        };
        let mut ready: Vec<_> = stations()
            .filter(|&station| unsettled.is_ready(train, station))
            .collect();

        while let Some(station) = ready.pop() {
            let Some(&unknown) = members.at(station).iter().find(|at| unsettled.has(at)) else {
                continue;
            };
            unsettled.settled.insert(unknown.member);
            unsettled.unknown_counts[station.0] -= 1;

            let others = members
                .at(station)
                .iter()
                .filter(|at| at.member != unknown.member);
            let others = self.sum_of_torques(train, station, others);
            let (Some(torque), Some(others)) = (self.member_torque(train, unknown), others) else {
                continue;
            };
            let formula = if unknown.is_opposed() {
                others
            } else {
                -others
            };
            self.derive_with(
                torque,
                formula,
                &format!("at {}", train.station_name(station)),
            );
            self.far_torque(train, unknown);

            if let Some(far) = unknown.far_end(train) {
                unsettled.unknown_counts[far.station.0] -= 1;
                if unsettled.is_ready(train, far.station) {
                    ready.push(far.station);
                }
            }
        }
        unsettled
    }

    /// Writes the equations that the redundant torques meet, at stations and along members.
    pub(super) fn unsettled_equilibrium(
        &mut self,
        train: Solved,
        members: &Members,
        unsettled: &Unsettled,
    ) {
        self.caption("Equilibrium of the stations that statics alone does not settle");
        let stations: Vec<_> = train
            .model()
            .stations()
            .filter(|station| unsettled.unknown_counts[station.0] > 0)
            .collect();

        for &station in &stations {
            if let Some(sum) = self.sum_of_torques(train, station, members.at(station).iter()) {
                let remark = format!("at {}", train.station_name(station));
                self.equate_to_zero(sum, Kind::Torque, &remark);
            }
        }

        for at in stations.iter().flat_map(|&station| members.at(station)) {
            if at.end == End::First && unsettled.has(at) {
                self.far_torque(train, *at);
            }
        }
    }

    /// The torques on a station from some of its members and from its loads, if all are known.
    fn sum_of_torques<'m>(
        &self,
        train: Solved,
        station: StationId,
        members: impl Iterator<Item = &'m MemberEnd>,
    ) -> Option<Formula> {
        let mut terms = Vec::new();
        for &at in members.take(ENOUGH_TERMS) {
            let torque = self.member_torque(train, at)?;
            terms.push(if at.is_opposed() { -torque } else { torque });
        }

        let load = train.solution.applied_torque(station);
        if load.value != 0.0 {
            terms.push(self.torque(format!("M_{}", train.station_name(station)), load));
        }
        Some(Formula::sum(terms))
    }

    /// Writes the torque at a member's far end from that at its near one, unless they are one.
    fn far_torque(&mut self, train: Solved, near: MemberEnd) {
        if let Some(far) = near.far_end(train)
            && let Some(result) = self.member_torque(train, far)
            && let Some(formula) = self.far_torque_formula(train, near)
        {
            self.derive(result, formula);
        }
    }

    fn far_torque_formula(&self, train: Solved, near: MemberEnd) -> Option<Formula> {
        let torque = self.member_torque(train, near)?;
        match near.member {
            Member::Segment(id) => {
                let segment = train.solution.segment(id);
                if segment.distributed().is_zero() {
                    return None;
                }

                let symbol = format!("M_{}", train.segment_name(&segment));
                let load = self.named(symbol, Kind::Torque, segment.distributed().total());
                Some(match near.end {
                    End::First => torque - load,
                    End::Second => torque + load,
                })
            }
            Member::Connection(id) => {
                let scaled = match near.end {
                    End::First => &torque * self.ratio(train, id),
                    End::Second => &torque / self.ratio(train, id),
                };
                Some(match train.model().connection(id).kind {
                    ConnectionKind::Gears => scaled,
                    ConnectionKind::Belt => -scaled,
                    ConnectionKind::Coupling(_) => -torque,
                })
            }
            Member::Holder(_) => None,
        }
    }
}
