//! The working of a train's speeds, and of the loads that are not given as torques.

use crate::mechanics::model::ConnectionKind;
use crate::mechanics::{ConnectionId, Load, ShaftId};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::{ENOUGH_TERMS, Sheet};
use crate::units::Kind;

impl Sheet<'_> {
    pub(super) fn speeds_and_loads(&mut self, train: Solved) {
        self.caption("Speeds and loads");
        self.speeds(train);

        let loads = train.solution.loads();
        for index in 0..loads.len() {
            if let Some(formula) = self.load_formula(train, index) {
                self.derive(self.load_torque(train, index), formula);
            }
        }
        if let Some(balance) = loads.iter().position(|load| load.is_balance()) {
            self.balance(train, balance);
        }
        if let Some(shortfall) = train.solution.shortfall() {
            let station = train.station_name(shortfall.station);
            let added = self.torque(format!("ΔM_{station}"), shortfall.part);
            self.state(&added, "added there, since the loads miss balance by this");
        }
    }

    /// States the given speeds, and carries them through each pair of gears and each belt.
    fn speeds(&mut self, train: Solved) {
        let model = train.model();
        let mut is_written: Vec<_> = model.given_speeds().iter().map(Option::is_some).collect();
        for (shaft, &is_given) in is_written.iter().enumerate() {
            if is_given && let Some(speed) = self.speed(train, ShaftId(shaft)) {
                self.state(&speed, "given");
            }
        }

        for id in train.drives() {
            let ratio = self.drive_ratio(train, id);
            let [from, to] = model
                .connection_ends(id)
                .both()
                .map(|end| model.shaft_of(end));
            let (Some(first), Some(second)) = (self.speed(train, from), self.speed(train, to))
            else {
                continue;
            };

            let kind = model.connection(id).kind;
            if is_written[to.0] && !is_written[from.0] {
                self.attempt(&first, reversed_by_gears(kind, second * ratio), "");
            } else {
                self.attempt(&second, reversed_by_gears(kind, first / ratio), "");
            }
            is_written[from.0] = true;
            is_written[to.0] = true;
        }
    }

    /// Writes the ratio of a pair of gears or a belt, and returns it.
    fn drive_ratio(&mut self, train: Solved, id: ConnectionId) -> Formula {
        let connection = train.model().connection(id);
        let ratio = self.ratio(train, id);
        let Some(radius) = connection.first_radius else {
            self.state(&ratio, "the second wheel's teeth over the first's");
            return ratio;
        };

        let r_1 = self.length("r_1", radius);
        let r_2 = self.length("r_2", radius * connection.ratio);
        self.derive(ratio, r_2 / r_1)
    }

    /// The formula for the torque of a power or of a distributed load.
    fn load_formula(&self, train: Solved, index: usize) -> Option<Formula> {
        match train.solution.loads()[index] {
            Load::Power(station, power) => {
                let power = self.named("P", Kind::Power, power.value);
                let speed = self.speed(train, train.model().shaft_of(station))?;
                Some(power / speed)
            }
            Load::Distributed(segment, start, end) => {
                let t_0 = self.named("t_0", Kind::TorquePerLength, start.value);
                let t_l = self.named("t_L", Kind::TorquePerLength, end.value);
                let length = train.solution.segment(segment).length().unwrap_or_default();
                Some((t_0 + t_l) * self.length("L", length) / 2.0)
            }
            Load::Torque(..) | Load::Rotation(..) | Load::Balance(_) | Load::BalanceAlong(_) => {
                None
            }
        }
    }

    /// The load that balances the others, each of which is referred to its shaft by their speeds.
    fn balance(&mut self, train: Solved, balance: usize) {
        let model = train.model();
        let loads = train.solution.loads();
        let gain_of = |load: usize| model.gain(model.shaft_of(loads[load].station(model)));

        let mut others = Vec::new();
        for load in (0..loads.len())
            .filter(|&load| load != balance)
            .take(ENOUGH_TERMS)
        {
            let torque = self.load_torque(train, load);
            let speed_ratio = gain_of(load) / gain_of(balance);
            if speed_ratio == 1.0 {
                others.push(torque);
            } else {
                others.push(self.number("n", speed_ratio) * torque);
            }
        }

        let result = self.load_torque(train, balance);
        let remark = if model.connections().is_empty() {
            "to balance"
        } else {
            "to balance; n is that shaft's speed over this one's"
        };
        if !self.attempt(&result, -Formula::sum(others), remark) {
            self.state(&result, "to balance");
        }
    }

    fn load_torque(&self, train: Solved, load: usize) -> Formula {
        let symbol = format!("M_{}", train.load_place(load));
        self.torque(symbol, train.solution.load_torque(load))
    }

    /// The symbol for a shaft's speed, if it has one.
    pub(super) fn speed(&self, train: Solved, shaft: ShaftId) -> Option<Formula> {
        let speed = train.solution.speed(shaft).ok()?;
        let symbol = if train.written.shafts.len() > 1 {
            format!("ω_{}", train.written.shafts[shaft.0].name.text)
        } else {
            "ω".to_owned()
        };
        Some(self.named(symbol, Kind::Speed, speed.value))
    }

    /// The symbol for a connection's ratio: its first station's speed over its second's, in size.
    pub(super) fn ratio(&self, train: Solved, id: ConnectionId) -> Formula {
        let symbol = format!("i_{}", train.written.connections[id.0].name.text);
        self.number(symbol, train.model().connection(id).ratio)
    }
}

/// Gives a speed or a rotation its sign beyond a connection. Only gears turn opposite ways.
pub(super) fn reversed_by_gears(kind: ConnectionKind, motion: Formula) -> Formula {
    match kind {
        ConnectionKind::Gears => -motion,
        ConnectionKind::Belt | ConnectionKind::Coupling(_) => motion,
    }
}
