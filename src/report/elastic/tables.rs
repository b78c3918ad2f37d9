//! The tables of a train in torsion: its segments, stations, loads, gears and belts.

use crate::catalog::{Key, Output, StationRole};
use crate::check::{Given, LoadKind, Member};
use crate::eval::SegmentValue;
use crate::mechanics::model::Restraint;
use crate::mechanics::{ConnectionId, Load, Missing, SegmentResults, ShaftId, StationId};
use crate::report::Page;
use crate::report::document::{Document, Table};
use crate::report::shafts::{Attached, Solved};
use crate::units::Kind;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;
use uom::si::f64::Torque;

impl Page<'_> {
    /// One result of several segments, as a column.
    pub(in crate::report) fn segment_column(
        self,
        train: Solved,
        segments: &[SegmentResults],
        output: Output,
        kind: Kind,
    ) -> Vec<String> {
        let members = segments.iter().map(|segment| Member::Segment(segment.id.0));
        self.results(train.node, members, output, kind)
    }

    /// One result of several stations, as a column.
    pub(in crate::report) fn station_column(
        self,
        train: Solved,
        stations: &[StationId],
        output: Output,
        kind: Kind,
    ) -> Vec<String> {
        let members = stations.iter().map(|station| Member::Station(station.0));
        self.results(train.node, members, output, kind)
    }

    pub(super) fn segment_table(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let column = |output, kind| self.segment_column(train, segments, output, kind);
        let names = segments.iter().map(|segment| train.segment_name(segment));
        let lengths = segments.iter().map(|segment| match segment.length() {
            Ok(length) => self.span_length(length.value),
            Err(_) => String::new(),
        });

        let values = segments
            .iter()
            .map(|segment| &train.value.segments[segment.id.0]);
        let sections = values.clone().map(|value| self.describe_section(value));
        let materials = values.map(|value| self.material_name(value.material.as_deref()));

        let mut stresses = column(Output::Stress, Kind::Stress);
        for (stress, segment) in stresses.iter_mut().zip(segments) {
            if let Err(Missing::SharpCorner(_)) = segment.stress() {
                *stress = "unbounded".to_owned();
            }
        }

        Table::default()
            .words("segment", names)
            .numbers("length", lengths)
            .words("section", sections)
            .words("material", materials)
            .numbers("torque", column(Output::Torque, Kind::Torque))
            .numbers("stress", stresses)
            .numbers("twist", column(Output::Twist, Kind::Angle))
            .numbers("power", column(Output::Power, Kind::Power))
    }

    /// A segment's section. A taper has the sizes of both its ends, and names its shape once.
    fn describe_section(self, value: &SegmentValue) -> String {
        let start = self.section_name(&value.section);
        let Some(end) = &value.end_section else {
            return start;
        };

        let end = self.section_name(end);
        let end_sizes = end.trim_start_matches(value.section.shape.name());
        format!("{start} to {}", end_sizes.trim_start())
    }

    /// The segments that carry bending or axial load as well as torque.
    pub(super) fn combined_load_table(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let mut loaded = segments.to_vec();
        loaded.retain(|results| results.segment.has_normal_stress());

        let stresses = |output| self.segment_column(train, &loaded, output, Kind::Stress);
        let names = loaded.iter().map(|segment| train.segment_name(segment));
        let given = loaded.iter().map(|results| results.segment);
        let bending = given
            .clone()
            .map(|segment| self.input(Kind::Torque, segment.bending.value));
        let axial = given.map(|segment| self.input(Kind::Force, segment.axial.value));

        Table::default()
            .words("segment", names)
            .numbers("bending", bending)
            .numbers("axial", axial)
            .numbers("principal", stresses(Output::Principal))
            .numbers("max shear", stresses(Output::MaxShear))
            .numbers("von Mises", stresses(Output::VonMises))
    }

    /// A shaft's stations, with columns for each role that a part can have at one.
    pub(super) fn station_table(self, train: Solved, shaft: ShaftId, attached: &Attached) -> Table {
        let stations = train.model().stations_of(shaft);
        let column = |output, kind| self.station_column(train, stations, output, kind);
        let names = stations.iter().map(|&station| train.station_name(station));

        let mut table = Table::default().words("station", names);
        for role in StationRole::iter() {
            table = match role {
                StationRole::Support => self.with_support_columns(table, train, stations, attached),
                StationRole::Raiser => table
                    .numbers("K", column(Output::K, Kind::Number))
                    .numbers("stress", column(Output::Stress, Kind::Stress)),
            };
        }
        table
    }

    /// Adds how each station is held, the torques on it from outside, and how far it turns.
    fn with_support_columns(
        self,
        table: Table,
        train: Solved,
        stations: &[StationId],
        attached: &Attached,
    ) -> Table {
        let solution = train.solution;
        let holders = self.describe_holders(train, attached);

        let supports = stations.iter().map(|station| match holders.get(station) {
            Some(descriptions) => descriptions.join("; "),
            None => String::new(),
        });
        let loads = stations.iter().map(|&station| {
            let load = solution.applied_torque(station).value;
            (load != 0.0).then_some(load)
        });
        let reactions = stations.iter().map(|station| {
            let reaction = solution.reaction(*station).ok()?;
            holders.contains_key(station).then_some(reaction.value)
        });
        let table = table
            .words("support", supports)
            .numbers("load", self.column(Kind::Torque, loads))
            .numbers("reaction", self.column(Kind::Torque, reactions));

        if !stations.iter().any(|&station| train.turns(station)) {
            return table;
        }
        let rotations = self.station_column(train, stations, Output::Rotation, Kind::Angle);
        table.numbers("rotation", rotations)
    }

    /// The supports and given rotations of each station that has any.
    fn describe_holders(
        self,
        train: Solved,
        attached: &Attached,
    ) -> FxHashMap<StationId, Vec<String>> {
        let mut holders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &index in &attached.supports {
            let station = train.model().supports()[index].station;
            let text = self.describe_support(train, index);
            holders.entry(station).or_default().push(text);
        }

        for &index in &attached.loads {
            if let Load::Rotation(station, angle) = train.solution.loads()[index] {
                let text = format!("turned {}", self.input(Kind::Angle, angle.value));
                holders.entry(station).or_default().push(text);
            }
        }
        holders
    }

    fn describe_support(self, train: Solved, index: usize) -> String {
        let support = train.model().support(index);
        let written = &train.written.parts.of(StationRole::Support)[index];

        let rigid = match (written.properties.get(Key::Spring), &support.lever) {
            (Some(spring), Some(lever)) => {
                let spring = self.run.sources.quote(spring.span);
                let arm = self.input(Kind::Length, lever.arm.value);
                format!("spring {spring} at {arm}")
            }
            (None, _) | (_, None) => "fixed".to_owned(),
        };

        let torque = train.solution.support_torque(index).ok();
        let mut text = self.restraint(support.restraint, &rigid, torque);
        if support.rotation.value != 0.0 {
            text += &format!(
                ", turned {}",
                self.input(Kind::Angle, support.rotation.value)
            );
        }
        text
    }

    /// Describes the stiffness and slack of a support or a coupling that carries `torque`.
    /// `rigid` is what to call one with no stiffness.
    pub(in crate::report) fn restraint(
        self,
        restraint: Restraint,
        rigid: &str,
        torque: Option<Torque>,
    ) -> String {
        let stiffness = match restraint.stiffness {
            Some(k) => format!("elastic {}", self.input(Kind::TorsionalStiffness, k.value)),
            None => rigid.to_owned(),
        };
        if restraint.slack.value == 0.0 {
            return stiffness;
        }

        let slack = self.input(Kind::Angle, restraint.slack.value);
        let is_open = torque.is_some_and(|torque| torque.value == 0.0);
        let state = if is_open { "open" } else { "taken up" };
        format!("{stiffness}, slack {slack} ({state})")
    }

    /// The loads that are not simply a torque at a station, with the torque that each comes to.
    pub(super) fn other_load_table(self, train: Solved, attached: &Attached) -> Table {
        let mut descriptions = Vec::new();
        let mut torques = Vec::new();
        for &index in &attached.loads {
            if let Some(description) = self.describe_load(train, index) {
                descriptions.push(description);
                torques.push(Some(train.solution.load_torque(index).value));
            }
        }

        Table::default()
            .words("load", descriptions)
            .numbers("torque", self.column(Kind::Torque, torques))
    }

    /// There is nothing to say of a load that the table of stations shows in full.
    fn describe_load(self, train: Solved, index: usize) -> Option<String> {
        let place = train.load_place(index);
        match train.solution.loads()[index] {
            Load::Torque(..) | Load::Rotation(..) => None,
            Load::Power(_, power) => {
                let power = self.input(Kind::Power, power.value);
                Some(format!("power {power} at {place}"))
            }
            Load::Distributed(_, start, end) => {
                let mut intensity = self.input(Kind::TorquePerLength, start.value);
                if end != start {
                    intensity += &format!(" to {}", self.input(Kind::TorquePerLength, end.value));
                }
                Some(format!("{intensity} along {place}"))
            }
            Load::Balance(station) => {
                let LoadKind::PowerBalance = train.written.loads[index].kind else {
                    return Some(format!("balance at {place}"));
                };
                let speed = train.solution.speed(train.model().shaft_of(station)).ok()?;
                let power = train.solution.load_torque(index) * speed;
                let power = self.result(Kind::Power, power.value);
                Some(format!("power {power} at {place}, to balance"))
            }
            Load::BalanceAlong(_) => Some(format!("balance along {place}")),
        }
    }

    /// Adds the table of gears and belts, if the train has any.
    pub(super) fn drives(self, train: Solved, document: &mut Document) {
        let drives = train.drives();
        if drives.is_empty() {
            return;
        }

        document.heading("Gears and belts");
        document.table(self.drive_table(train, &drives));
        if train.model().is_locked() {
            document.paragraph(
                "The ratios round a loop disagree, so the train is locked and cannot turn.",
            );
        }
    }

    fn drive_table(self, train: Solved, drives: &[ConnectionId]) -> Table {
        let mut names = Vec::new();
        let mut stations = Vec::new();
        let mut sizes = Vec::new();
        let mut on_first = Vec::new();
        let mut on_second = Vec::new();
        for &id in drives {
            let written = &train.written.connections[id.0];
            let [from, to] = written.ends.map(|end| train.station_name(StationId(end)));
            names.push(format!(
                "{} {}",
                written.properties.part.name(),
                written.name.text
            ));
            stations.push(format!("{from} to {to}"));
            sizes.push(self.describe_sizes(&written.properties.given));

            let torques = train.solution.connection_torques(id).ok();
            on_first.push(torques.map(|[first, _]| first.value));
            on_second.push(torques.map(|[_, second]| second.value));
        }

        let column = |output, kind| {
            let members = drives.iter().map(|id| Member::Connection(id.0));
            self.results(train.node, members, output, kind)
        };
        Table::default()
            .words("drive", names)
            .words("joins", stations)
            .words("sizes", sizes)
            .numbers("ratio", column(Output::Ratio, Kind::Number))
            .numbers("force", column(Output::Force, Kind::Force))
            .numbers("on first", self.column(Kind::Torque, on_first))
            .numbers("on second", self.column(Kind::Torque, on_second))
    }

    /// Properties as the file has them.
    fn describe_sizes(self, sizes: &[Given]) -> String {
        let describe = |given: &Given| {
            let value = self.run.sources.quote(given.term.span);
            format!("{} {value}", given.property.key.word())
        };
        sizes.iter().map(describe).join(", ")
    }
}
