//! A train as statics sees it: stations, and the members that put unknown torques on them.

use crate::mechanics::model::Ends;
use crate::mechanics::{ConnectionId, Load, SegmentId, SegmentResults, StationId};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use uom::si::f64::Angle;

/// Something whose torque is not given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Segment(SegmentId),
    Connection(ConnectionId),
    /// A support or a given rotation. The supports are numbered first, and the rotations follow.
    Holder(usize),
}

/// Which end of a member. A holder has only a first end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    First,
    Second,
}

/// Where a member meets a station.
#[derive(Clone, Copy)]
pub(super) struct MemberEnd {
    pub member: Member,
    pub end: End,
    pub station: StationId,
}

impl MemberEnd {
    pub fn first(member: Member, station: StationId) -> Self {
        Self {
            member,
            end: End::First,
            station,
        }
    }

    pub fn second(member: Member, station: StationId) -> Self {
        Self {
            member,
            end: End::Second,
            station,
        }
    }

    /// The other end of the same member, unless that is a holder.
    pub fn far_end(self, train: Solved) -> Option<Self> {
        let Ends { from, to } = match self.member {
            Member::Segment(id) => train.model().ends(id),
            Member::Connection(id) => train.model().connection_ends(id),
            Member::Holder(_) => return None,
        };
        Some(match self.end {
            End::First => Self::second(self.member, to),
            End::Second => Self::first(self.member, from),
        })
    }

    /// Whether its torque acts on the station with the opposite sign, as a segment's internal
    /// torque does at its second station.
    pub fn is_opposed(self) -> bool {
        matches!(self.member, Member::Segment(_)) && self.end == End::Second
    }
}

/// The members that act on each station. One whose slack is open does not act.
pub(super) struct Members {
    by_station: Vec<Vec<MemberEnd>>,
}

impl Members {
    pub fn of(train: Solved) -> Self {
        let solution = train.solution;
        let model = train.model();
        let mut members = Self {
            by_station: vec![Vec::new(); model.station_count()],
        };

        for id in model.segment_ids() {
            members.add_between(Member::Segment(id), model.ends(id));
        }

        for (index, placed) in model.connections().iter().enumerate() {
            let id = ConnectionId(index);
            let has_slack = placed.connection.restraint().slack.value > 0.0;
            let torques = solution.connection_torques(id);
            if !has_slack || torques.is_ok_and(|[torque, _]| torque.value != 0.0) {
                members.add_between(Member::Connection(id), placed.ends);
            }
        }

        for (index, support) in model.supports().iter().enumerate() {
            let has_slack = support.part.restraint.slack.value != 0.0;
            let torque = solution.support_torque(index);
            if !has_slack || torque.is_ok_and(|torque| torque.value != 0.0) {
                members.add(MemberEnd::first(Member::Holder(index), support.station));
            }
        }

        for (index, (station, _)) in given_rotations(train).enumerate() {
            let holder = Member::Holder(model.supports().len() + index);
            members.add(MemberEnd::first(holder, station));
        }
        members
    }

    fn add(&mut self, end: MemberEnd) {
        self.by_station[end.station.0].push(end);
    }

    fn add_between(&mut self, member: Member, ends: Ends) {
        self.add(MemberEnd::first(member, ends.from));
        self.add(MemberEnd::second(member, ends.to));
    }

    pub fn at(&self, station: StationId) -> &[MemberEnd] {
        &self.by_station[station.0]
    }

    /// The supports and given rotations, in order of their stations.
    pub fn holders(&self) -> impl Iterator<Item = MemberEnd> {
        let all = self.by_station.iter().flatten().copied();
        all.filter(|end| matches!(end.member, Member::Holder(_)))
    }
}

/// The station and the angle of each rotation that is given as a load.
pub(super) fn given_rotations(train: Solved<'_>) -> impl Iterator<Item = (StationId, Angle)> {
    train.solution.loads().iter().filter_map(|load| {
        let Load::Rotation(station, angle) = *load else {
            return None;
        };
        Some((station, angle))
    })
}

impl Sheet<'_> {
    /// The symbol for a member's torque at one end, if that torque is known.
    pub(super) fn member_torque(&self, train: Solved, at: MemberEnd) -> Option<Formula> {
        let solution = train.solution;
        let station = train.station_name(at.station);
        match at.member {
            Member::Segment(id) => Some(self.end_torque(train, &solution.segment(id), at.end)),
            Member::Connection(id) => {
                let [first, second] = solution.connection_torques(id).ok()?;
                let torque = if at.end == End::First { first } else { second };
                let name = &train.written.connections[id.0].name.text;
                Some(self.torque(format!("T_{name},{station}"), torque))
            }
            Member::Holder(index) => {
                // Holders that share a station's reaction are told apart by their numbers.
                let torque = solution.support_torque(index).ok()?;
                let symbol = if solution.reaction(at.station) == Ok(torque) {
                    format!("R_{station}")
                } else {
                    format!("R_{station},{}", index + 1)
                };
                Some(self.torque(symbol, torque))
            }
        }
    }

    /// A segment's torque at one end. The symbol names the station only if the torque varies.
    pub(super) fn end_torque(&self, train: Solved, segment: &SegmentResults, end: End) -> Formula {
        let (station, place) = match end {
            End::First => (segment.ends().from, 0.0),
            End::Second => (segment.ends().to, 1.0),
        };

        let name = train.segment_name(segment);
        let symbol = if segment.distributed().is_zero() {
            format!("T_{name}")
        } else {
            format!("T_{name},{}", train.station_name(station))
        };
        self.torque(symbol, segment.torque_along(place))
    }
}
