//! The torques of a train, station by station.

use crate::mechanics::model::{ConnectionKind, PlacedConnection};
use crate::mechanics::{ConnectionId, Load, SegmentId, SegmentResults, ShaftId, StationId};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::{MOST_TERMS, Sheet};
use crate::units::Kind;

/// Something whose torque is not given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Segment(usize),
    Connection(usize),
    /// A support or a given rotation, by its number among all of them.
    Holder(usize),
}

impl Solved<'_> {
    /// The station of each support, and then of each given rotation.
    pub(super) fn holders(self) -> Vec<StationId> {
        let turned = self.solution.loads().iter().filter_map(|load| {
            if let Load::Rotation(station, _) = load {
                Some(*station)
            } else {
                None
            }
        });
        self.model()
            .supports()
            .iter()
            .map(|support| support.station)
            .chain(turned)
            .collect()
    }

    /// By station: what acts on it, and by which of its ends. Slack that is open does not.
    pub(super) fn members(self) -> Vec<Vec<(Member, usize)>> {
        let (solution, model) = (self.solution, self.model());
        let mut all = vec![Vec::new(); model.station_count()];
        let mut add = |member, ends: &[StationId]| {
            ends.iter()
                .enumerate()
                .for_each(|(end, station)| all[station.0].push((member, end)))
        };
        for id in model.segment_ids() {
            add(Member::Segment(id.0), &model.ends(id).both());
        }
        for (index, PlacedConnection { ends, connection }) in model.connections().iter().enumerate()
        {
            let has_slack = connection.restraint().slack.value > 0.0;
            if !has_slack
                || solution
                    .connection_torques(ConnectionId(index))
                    .is_ok_and(|[torque, _]| torque.value != 0.0)
            {
                add(Member::Connection(index), &ends.both());
            }
        }
        for (index, station) in self.holders().into_iter().enumerate() {
            if model
                .supports()
                .get(index)
                .is_none_or(|support| support.part.restraint.slack.value == 0.0)
                || solution
                    .support_torque(index)
                    .is_ok_and(|torque| torque.value != 0.0)
            {
                add(Member::Holder(index), &[station]);
            }
        }
        all
    }

    pub(super) fn ends_of(self, member: Member) -> Option<[StationId; 2]> {
        match member {
            Member::Segment(index) => Some(self.model().ends(SegmentId(index)).both()),
            Member::Connection(index) => {
                Some(self.model().connection_ends(ConnectionId(index)).both())
            }
            Member::Holder(_) => None,
        }
    }
}

impl Sheet<'_> {
    pub(super) fn speed(&self, train: Solved, shaft: ShaftId) -> Option<Formula> {
        let symbol = if train.written.shafts.len() > 1 {
            format!("ω_{}", train.written.shafts[shaft.0].name.text)
        } else {
            "ω".to_owned()
        };
        Some(self.named(symbol, Kind::Speed, train.solution.speed(shaft).ok()?.value))
    }

    pub(super) fn ratio(&self, train: Solved, connection: usize) -> Formula {
        self.named(
            format!("i_{}", train.written.connections[connection].name.text),
            Kind::Number,
            train.model().connection(ConnectionId(connection)).ratio,
        )
    }

    /// The intensities of a segment's distributed torque at its two ends, and its length.
    pub(super) fn intensities(&self, segment: &SegmentResults) -> Option<[Formula; 3]> {
        let length = segment.length().ok()?.value;
        let intensity =
            |symbol, total: f64| self.named(symbol, Kind::TorquePerLength, total / length);
        Some([
            intensity("t_0", segment.distributed().start),
            intensity("t_L", segment.distributed().end),
            self.named("L", Kind::Length, length),
        ])
    }

    /// A segment's torque at its first or its second station.
    pub(super) fn end_torque(
        &self,
        train: Solved,
        segment: &SegmentResults,
        end: usize,
    ) -> Formula {
        let place = if segment.distributed().is_zero() {
            String::new()
        } else {
            format!(",{}", train.station_name(segment.ends().both()[end]))
        };
        self.named(
            format!("T_{}{place}", train.segment_name(segment)),
            Kind::Torque,
            segment.torque_along(end as f64).value,
        )
    }

    /// The named torque of a member at one end, and whether it acts on the station with the opposite sign.
    pub(super) fn torque_of(
        &self,
        train: Solved,
        (member, end): (Member, usize),
        station: StationId,
    ) -> Option<(Formula, bool)> {
        let at = train.station_name(station);
        Some(match member {
            Member::Segment(index) => (
                self.end_torque(train, &train.solution.segment(SegmentId(index)), end),
                end == 1,
            ),
            Member::Connection(index) => {
                let torque = train
                    .solution
                    .connection_torques(ConnectionId(index))
                    .ok()?[end];
                (
                    self.named(
                        format!("T_{},{at}", train.written.connections[index].name.text),
                        Kind::Torque,
                        torque.value,
                    ),
                    false,
                )
            }
            Member::Holder(index) => {
                let torque = train.solution.support_torque(index).ok()?;
                let which = if train.solution.reaction(station) == Ok(torque) {
                    String::new()
                } else {
                    format!(",{}", index + 1)
                };
                (
                    self.named(format!("R_{at}{which}"), Kind::Torque, torque.value),
                    false,
                )
            }
        })
    }

    /// Speeds through the gearing, and torques from power and from balance.
    pub(super) fn loads(&mut self, train: Solved) {
        let (solution, model) = (train.solution, train.model());
        let loads = solution.loads();
        self.caption("Speeds and loads");
        let mut has_speed: Vec<_> = model.given_speeds().iter().map(Option::is_some).collect();
        for speed in (0..has_speed.len())
            .filter(|&shaft| has_speed[shaft])
            .filter_map(|shaft| self.speed(train, ShaftId(shaft)))
            .collect::<Vec<_>>()
        {
            self.state(&speed, "given");
        }
        for (index, PlacedConnection { ends, connection }) in model
            .connections()
            .iter()
            .enumerate()
            .filter(|(_, placed)| !matches!(placed.connection.kind, ConnectionKind::Coupling(_)))
        {
            let ratio = self.ratio(train, index);
            match connection.first_radius.map(|radius| {
                [
                    ("r_2", radius.value * connection.ratio),
                    ("r_1", radius.value),
                ]
                .map(|(symbol, radius)| self.named(symbol, Kind::Length, radius))
            }) {
                Some([second, first]) => _ = self.derive(ratio.clone(), second / first),
                None => self.state(&ratio, "the second wheel's teeth over the first's"),
            }
            let shafts = ends.both().map(|end| model.shaft_of(end));
            if let [Some(first), Some(second)] = shafts.map(|shaft| self.speed(train, shaft)) {
                let reversed = |speed: Formula| {
                    if let ConnectionKind::Gears = connection.kind {
                        -speed
                    } else {
                        speed
                    }
                };
                let is_backward = has_speed[shafts[1].0] && !has_speed[shafts[0].0];
                if is_backward {
                    self.attempt(&first, reversed(second * ratio), "")
                } else {
                    self.attempt(&second, reversed(first / ratio), "")
                };
                shafts.iter().for_each(|shaft| has_speed[shaft.0] = true);
            }
        }
        let torque = |sheet: &Self, index: usize| {
            let place = train.written.loads[index].place;
            let name = if let Load::Distributed(..) | Load::BalanceAlong(_) = loads[index] {
                &train.written.segments[place].name.text
            } else {
                &train.written.stations[place].text
            };
            sheet.named(
                format!("M_{name}"),
                Kind::Torque,
                solution.load_torque(index).value,
            )
        };
        let shaft = |index: usize| model.shaft_of(loads[index].station(model));
        for (index, load) in loads.iter().enumerate() {
            match (*load, self.speed(train, shaft(index))) {
                (Load::Power(_, power), Some(speed)) => {
                    _ = self.derive(
                        torque(self, index),
                        self.named("P", Kind::Power, power.value) / speed,
                    )
                }
                (Load::Distributed(segment, start, end), _) => {
                    let [start, end] = [("t_0", start), ("t_L", end)].map(|(symbol, intensity)| {
                        self.named(symbol, Kind::TorquePerLength, intensity.value)
                    });
                    let length = self.named(
                        "L",
                        Kind::Length,
                        solution.segment(segment).length().unwrap_or_default().value,
                    );
                    self.derive(torque(self, index), (start + end) * length / 2.0);
                }
                _ => {}
            }
        }
        if let Some(balance) = loads.iter().position(|load| load.is_balance()) {
            let referred =
                |index: usize| match model.gain(shaft(index)) / model.gain(shaft(balance)) {
                    1.0 => torque(self, index),
                    gain => self.named("n", Kind::Number, gain) * torque(self, index),
                };
            let others = Formula::sum(
                (0..loads.len())
                    .filter(|&index| index != balance)
                    .take(MOST_TERMS + 1)
                    .map(referred),
            );
            let remark = if model.connections().is_empty() {
                "to balance"
            } else {
                "to balance; n is that shaft's speed over this one's"
            };
            if !self.attempt(&torque(self, balance), -others, remark) {
                self.state(&torque(self, balance), "to balance");
            }
        }
    }

    /// Takes each station with one unknown torque left, as by hand. What remains is redundant.
    pub(super) fn equilibrium(&mut self, train: Solved) {
        let members = train.members();
        let mut open: Vec<_> = members.iter().map(Vec::len).collect();
        // With no support, the first station takes up any rounding in the loads.
        let is_usable =
            |station: usize| !(train.solution.is_free() && station == train.model().datum().0);
        let mut ready: Vec<_> = (0..members.len())
            .filter(|&station| open[station] == 1 && is_usable(station))
            .collect();
        let mut settled = rustc_hash::FxHashSet::default();
        self.caption("Equilibrium, station by station (M is a load, R a reaction)");
        while let Some(station) = ready.pop() {
            let Some(&(member, end)) = members[station]
                .iter()
                .find(|(member, _)| !settled.contains(member))
            else {
                continue;
            };
            settled.insert(member);
            open[station] -= 1;
            let others = self.sum_at(
                train,
                StationId(station),
                members[station]
                    .iter()
                    .filter(|(other, _)| *other != member),
            );
            let (Some((torque, is_opposed)), Some(others)) = (
                self.torque_of(train, (member, end), StationId(station)),
                others,
            ) else {
                continue;
            };
            self.derive_with(
                torque,
                if is_opposed { others } else { -others },
                &format!("at {}", train.station_name(StationId(station))),
            );
            self.across(train, member, end);
            if let Some(far) = train.ends_of(member).map(|ends| ends[1 - end].0) {
                open[far] -= 1;
                ready.extend((open[far] == 1 && is_usable(far)).then_some(far));
            }
        }
        let remaining: Vec<_> = (0..members.len())
            .filter(|&station| open[station] > 0)
            .collect();
        if remaining.is_empty() {
            return;
        }
        self.caption("Equilibrium of the stations that statics alone does not settle");
        for &station in &remaining {
            let sum = self.sum_at(train, StationId(station), members[station].iter());
            sum.into_iter().for_each(|sum| {
                self.equation(
                    sum,
                    Kind::Torque,
                    0.0,
                    &format!("at {}", train.station_name(StationId(station))),
                )
            });
        }
        let firsts = remaining
            .iter()
            .flat_map(|&station| &members[station])
            .filter(|(member, end)| *end == 0 && !settled.contains(member));
        firsts.for_each(|&(member, _)| self.across(train, member, 0));
        self.compatibility(train, &members);
    }

    /// The torques on a station from its loads and from some members.
    fn sum_at<'m>(
        &self,
        train: Solved,
        station: StationId,
        members: impl Iterator<Item = &'m (Member, usize)>,
    ) -> Option<Formula> {
        let load = train.solution.applied_torque(station).value;
        let load = (load != 0.0).then(|| {
            Some(self.named(
                format!("M_{}", train.station_name(station)),
                Kind::Torque,
                load,
            ))
        });
        let signed = |&member: &(Member, usize)| {
            self.torque_of(train, member, station)
                .map(|(torque, is_opposed)| if is_opposed { -torque } else { torque })
        };
        Some(Formula::sum(
            members
                .take(MOST_TERMS + 1)
                .map(signed)
                .chain(load)
                .collect::<Option<Vec<_>>>()?,
        ))
    }

    /// The torque at a member's far end, from that at its near one.
    fn across(&mut self, train: Solved, member: Member, near: usize) {
        let Some(ends) = train.ends_of(member) else {
            return;
        };
        let [Some((known, _)), Some((far, _))] =
            [near, 1 - near].map(|end| self.torque_of(train, (member, end), ends[end]))
        else {
            return;
        };
        match member {
            Member::Segment(index)
                if !train
                    .solution
                    .segment(SegmentId(index))
                    .distributed()
                    .is_zero() =>
            {
                let total = self.named(
                    format!("M_{}", train.written.segments[index].name.text),
                    Kind::Torque,
                    train
                        .solution
                        .segment(SegmentId(index))
                        .distributed()
                        .total(),
                );
                self.derive(
                    far,
                    if near == 0 {
                        known - total
                    } else {
                        known + total
                    },
                );
            }
            Member::Connection(index) => {
                let scaled = if near == 0 {
                    known.clone() * self.ratio(train, index)
                } else {
                    known.clone() / self.ratio(train, index)
                };
                self.derive(
                    far,
                    match train.model().connection(ConnectionId(index)).kind {
                        ConnectionKind::Gears => scaled,
                        ConnectionKind::Belt => -scaled,
                        ConnectionKind::Coupling(_) => -known,
                    },
                );
            }
            _ => {}
        }
    }
}
