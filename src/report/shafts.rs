//! The details of each shaft, and of the gears and belts between them.

use super::document::{Block, Document, Table};
use super::profile::Profile;
use super::{Page, torque_diagram};
use crate::catalog::Output;
use crate::check::{Body, LoadKind, Member, NodeId, Subject, Train};
use crate::eval::{TrainValue, Value, results};
use crate::mechanics::train::{ConnectionKind, Restraint};
use crate::mechanics::{ConnectionId, Load, SegmentResults, ShaftId, Solution, StationId, Support};
use crate::units::{Digits, Kind};
use itertools::Itertools;

const SIGNS: &str =
    "Signs follow the right-hand rule about each shaft's axis, from its first station to its last.";

/// A solved train with its names.
#[derive(Clone, Copy)]
pub(super) struct Solved<'a> {
    pub node: NodeId,
    pub written: &'a Train,
    pub value: &'a TrainValue,
    pub solution: &'a Solution,
}

/// The supports and loads of one shaft, by their numbers in the train.
#[derive(Clone, Default)]
pub(super) struct Attached {
    pub supports: Vec<usize>,
    pub loads: Vec<usize>,
    pub connections: Vec<usize>,
}

impl<'a> Solved<'a> {
    /// "shaft main", or "shafts a, b".
    pub fn title(self) -> String {
        let shafts = &self.written.shafts;
        format!(
            "shaft{} {}{}",
            if shafts.len() > 1 { "s" } else { "" },
            shafts
                .iter()
                .take(4)
                .map(|shaft| &shaft.name.text)
                .join(", "),
            if shafts.len() > 4 { ", …" } else { "" }
        )
    }

    pub fn station_name(self, station: StationId) -> &'a str {
        &self.written.stations[station.0].text
    }

    pub fn segment_name(self, segment: &SegmentResults) -> &'a str {
        &self.written.segments[segment.id.0].name.text
    }

    /// By shaft.
    pub fn attached(self) -> Vec<Attached> {
        let train = &self.solution.train;
        let mut all = vec![Attached::default(); self.written.shafts.len()];
        let shaft = |station: StationId| train.stations[station.0].0;
        train
            .supports
            .iter()
            .enumerate()
            .for_each(|(index, (station, _))| all[shaft(*station)].supports.push(index));
        train
            .loads
            .iter()
            .enumerate()
            .for_each(|(index, load)| all[shaft(train.station_of(*load))].loads.push(index));
        for (index, (ends, _)) in train.connections.iter().enumerate() {
            ends.iter()
                .for_each(|end| all[shaft(*end)].connections.push(index));
        }
        all
    }
}

impl<'a> Page<'a> {
    /// The trains whose torques are known.
    pub(super) fn solved_trains(self) -> impl Iterator<Item = Solved<'a>> {
        self.all_trains()
            .filter(|train| !train.value.is_motion_only)
    }

    fn all_trains(self) -> impl Iterator<Item = Solved<'a>> {
        self.run
            .program
            .each_node()
            .filter_map(move |(node, declared)| {
                match (&declared.body, &self.run.outcome.values[node.0]) {
                    (Body::Train(written), Value::Train(value)) => Some(Solved {
                        node,
                        written,
                        value,
                        solution: &value.solution,
                    }),
                    _ => None,
                }
            })
    }

    pub(super) fn trains(self, document: &mut Document) {
        for train in self.all_trains() {
            if train.value.is_motion_only {
                self.motion(train, document);
                continue;
            }
            let state = determinacy(train);
            for (shaft, attached) in train.attached().iter().enumerate() {
                self.shaft(train, ShaftId(shaft), attached, &state, document);
            }
            self.drives(train, document);
            self.beyond_yield(train, document);
        }
    }

    fn motion(self, train: Solved, document: &mut Document) {
        let stations = &train.written.stations;
        let rotations = self.results(
            train.node,
            (0..stations.len()).map(Member::Station),
            Output::Rotation,
            Kind::Angle,
        );
        document.heading(format!("Motion of {}", train.title()));
        document.table(self.segments(train, &train.segments().collect::<Vec<_>>()));
        document.table(
            Table::default()
                .words("station", stations.iter().map(|name| &name.text))
                .numbers("rotation", rotations),
        );
        document.paragraph("With no G given, the torques and stresses are not known.".to_owned());
    }

    pub(super) fn signs(self, document: &mut Document) {
        if self.all_trains().next().is_some() {
            document.blocks.push(Block::Footnote(SIGNS.to_owned()));
        }
    }

    /// One result of several parts of a node, as a column.
    pub(super) fn results(
        self,
        node: NodeId,
        members: impl IntoIterator<Item = Member>,
        output: Output,
        kind: Kind,
    ) -> Vec<String> {
        self.column(
            kind,
            members.into_iter().map(|member| {
                results::of(
                    &self.run.outcome.values,
                    Subject { node, member },
                    output,
                    0.0,
                )
                .ok()?
                .as_number()
            }),
        )
    }

    fn shaft(
        self,
        train: Solved,
        shaft: ShaftId,
        attached: &Attached,
        state: &str,
        document: &mut Document,
    ) {
        let speed = train
            .solution
            .speed(shaft)
            .map(|speed| {
                format!(
                    ", at {}",
                    Kind::Speed.write(speed.value, self.system, Digits::AtMost(5))
                )
            })
            .unwrap_or_default();
        document.heading(format!(
            "Shaft {} ({state}{speed})",
            train.written.shafts[shaft.0].name.text
        ));
        let segments: Vec<_> = train.solution.segments_of(shaft).collect();
        let profile = Profile::of(train, shaft);
        self.draw(document, || self.shaft_figure(&profile, attached));
        document.table(self.segments(train, &segments));
        document.table(self.walls(train, &segments));
        document.table(self.combined_loads(train, &segments));
        document.table(self.stations(train, shaft, attached));
        for &station in &train.solution.layout.order[shaft.0] {
            if train.solution.raised(station).is_some_and(|raised| {
                train
                    .solution
                    .segment(raised.segment)
                    .segment
                    .has_normal_stress()
            }) {
                document.paragraph(format!(
                    "The stress at {} is that of torsion alone. The bending and axial stress there have a K of their \
                     own, and are not included.",
                    train.station_name(station)
                ));
            }
            let held = train
                .solution
                .reaction(station)
                .ok()
                .zip(train.solution.speed(shaft).ok())
                .map(|(torque, speed)| torque.value * speed.value);
            if let Some(power) = held.filter(|power| *power != 0.0) {
                document.paragraph(format!(
                    "The shaft turns, so the support at {} {} {}.",
                    train.station_name(station),
                    if power < 0.0 { "takes off" } else { "puts in" },
                    self.result(Kind::Power, power.abs())
                ));
            }
            let Some(computed) = train
                .solution
                .raised(station)
                .and_then(|raised| raised.computed.as_ref())
            else {
                continue;
            };
            let (name, root) = (
                train.station_name(station),
                Kind::Length.write(computed.root.outside.value, self.system, Digits::Input),
            );
            document.paragraph(format!(
                "K at {name} is by finite elements, on a diameter of {root}, within about {}.",
                super::sections::per_cent(computed.factor.error)
            ));
        }
        document.table(self.other_loads(train, attached));
        if train.solution.is_free()
            && shaft.0 == 0
            && segments
                .iter()
                .any(|segment| segment.twist().is_ok_and(|twist| twist.value != 0.0))
        {
            document.paragraph(format!(
                "With no support, rotations are measured from {}.",
                train.station_name(train.solution.layout.order[0][0])
            ));
        }
        self.draw(document, || self.section_figures(train, &segments));
        document
            .blocks
            .extend(torque_diagram::sketch(self, &profile).map(Block::Sketch));
    }

    fn segments(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let values = || {
            segments
                .iter()
                .map(|segment| &train.value.segments[segment.id.0])
        };
        let column = |output, kind| {
            self.results(
                train.node,
                segments.iter().map(|segment| Member::Segment(segment.id.0)),
                output,
                kind,
            )
        };
        let section = |value: &crate::eval::SegmentValue| {
            let end = value.end_section.as_ref().map(|end| {
                format!(
                    " to {}",
                    self.section_name(end)
                        .trim_start_matches(value.section.shape.name())
                        .trim_start()
                )
            });
            self.section_name(&value.section) + &end.unwrap_or_default()
        };
        Table::default()
            .words(
                "segment",
                segments.iter().map(|segment| train.segment_name(segment)),
            )
            .numbers(
                "length",
                segments.iter().map(|segment| {
                    segment
                        .length()
                        .map(|length| self.span_length(length.value))
                        .unwrap_or_default()
                }),
            )
            .words("section", values().map(section))
            .words(
                "material",
                values().map(|value| self.material_name(value.material.as_deref())),
            )
            .numbers("torque", column(Output::Torque, Kind::Torque))
            .numbers(
                "stress",
                column(Output::Stress, Kind::Stress)
                    .into_iter()
                    .zip(segments)
                    .map(|(stress, segment)| {
                        if let Err(crate::mechanics::Missing::SharpCorner(_)) = segment.stress() {
                            "unbounded".to_owned()
                        } else {
                            stress
                        }
                    }),
            )
            .numbers("twist", column(Output::Twist, Kind::Angle))
            .numbers("power", column(Output::Power, Kind::Power))
    }

    fn combined_loads(self, train: Solved, segments: &[SegmentResults]) -> Table {
        let bent: Vec<_> = segments
            .iter()
            .filter(|segment| segment.segment.has_normal_stress())
            .collect();
        let column = |output| {
            self.results(
                train.node,
                bent.iter().map(|segment| Member::Segment(segment.id.0)),
                output,
                Kind::Stress,
            )
        };
        Table::default()
            .words(
                "segment",
                bent.iter().map(|segment| train.segment_name(segment)),
            )
            .numbers(
                "bending",
                bent.iter()
                    .map(|segment| self.input(Kind::Torque, segment.segment.bending.value)),
            )
            .numbers(
                "axial",
                bent.iter()
                    .map(|segment| self.input(Kind::Force, segment.segment.axial.value)),
            )
            .numbers("principal", column(Output::Principal))
            .numbers("max shear", column(Output::MaxShear))
            .numbers("von Mises", column(Output::VonMises))
    }

    fn stations(self, train: Solved, shaft: ShaftId, attached: &Attached) -> Table {
        let (solution, stations) = (train.solution, &train.solution.layout.order[shaft.0]);
        let supports = attached
            .supports
            .iter()
            .map(|&index| (solution.train.supports[index].0, self.support(train, index)));
        let turned = attached
            .loads
            .iter()
            .filter_map(|&index| match solution.train.loads[index] {
                Load::Rotation(station, angle) => Some((
                    station,
                    format!("turned {}", self.input(Kind::Angle, angle.value)),
                )),
                _ => None,
            });
        let held = supports.chain(turned).into_group_map();
        let column = |output, kind| {
            self.results(
                train.node,
                stations.iter().map(|station| Member::Station(station.0)),
                output,
                kind,
            )
        };
        let loads = stations.iter().map(|&station| {
            Some(solution.applied_torque(station).value).filter(|load| *load != 0.0)
        });
        let reactions = stations.iter().map(|&station| {
            held.get(&station)
                .and(solution.reaction(station).ok())
                .map(|torque| torque.value)
        });
        let any_turns = stations.iter().any(|&station| {
            solution
                .rotation(station)
                .is_ok_and(|angle| angle.value != 0.0)
        });
        Table::default()
            .words(
                "station",
                stations.iter().map(|&station| train.station_name(station)),
            )
            .words(
                "support",
                stations.iter().map(|station| {
                    held.get(station)
                        .map(|all| all.join("; "))
                        .unwrap_or_default()
                }),
            )
            .numbers("load", self.column(Kind::Torque, loads))
            .numbers("reaction", self.column(Kind::Torque, reactions))
            .numbers(
                "rotation",
                column(Output::Rotation, Kind::Angle)
                    .into_iter()
                    .filter(|_| any_turns),
            )
            .numbers("K", column(Output::K, Kind::Number))
            .numbers("stress", column(Output::Stress, Kind::Stress))
    }

    fn support(self, train: Solved, index: usize) -> String {
        let Support {
            restraint,
            rotation,
            lever,
        } = &train.solution.train.supports[index].1;
        let spring = train.written.parts.of(crate::catalog::StationRole::Support)[index]
            .properties
            .get(crate::catalog::Key::Spring)
            .map(|term| self.run.sources.quote(term.span));
        let rigid = spring
            .zip(lever.as_ref())
            .map_or("fixed".to_owned(), |(spring, (_, arm))| {
                format!("spring {spring} at {}", self.input(Kind::Length, arm.value))
            });
        let turned = if rotation.value == 0.0 {
            String::new()
        } else {
            format!(", turned {}", self.input(Kind::Angle, rotation.value))
        };
        self.restraint(
            *restraint,
            &rigid,
            train.solution.support_torque(index).ok(),
        ) + &turned
    }

    /// `rigid` is what to call one with no stiffness.
    pub(super) fn restraint(
        self,
        restraint: Restraint,
        rigid: &str,
        torque: Option<uom::si::f64::Torque>,
    ) -> String {
        let mut text = restraint.stiffness.map_or(rigid.to_owned(), |stiffness| {
            format!(
                "elastic {}",
                self.input(Kind::TorsionalStiffness, stiffness.value)
            )
        });
        if restraint.slack.value != 0.0 {
            let state = if torque.is_some_and(|torque| torque.value == 0.0) {
                "open"
            } else {
                "taken up"
            };
            text += &format!(
                ", slack {} ({state})",
                self.input(Kind::Angle, restraint.slack.value)
            );
        }
        text
    }

    /// The loads that are not simply a torque at a station.
    fn other_loads(self, train: Solved, attached: &Attached) -> Table {
        let describe = |&index: &usize| {
            let (load, torque) = (
                train.solution.train.loads[index],
                train.solution.load_torque(index),
            );
            let place = train.written.loads[index].place;
            let at = || train.station_name(StationId(place));
            let along = || &train.written.segments[place].name.text;
            let text = match (load, &train.written.loads[index].kind) {
                (Load::Power(_, power), _) => {
                    format!("power {} at {}", self.input(Kind::Power, power.value), at())
                }
                (Load::Distributed(_, start, end), _) => {
                    format!(
                        "{} along {}",
                        [start, end]
                            .iter()
                            .dedup()
                            .map(|load| self.input(Kind::TorquePerLength, load.value))
                            .join(" to "),
                        along()
                    )
                }
                (Load::Balance(station), LoadKind::PowerBalance) => {
                    let power = torque
                        * train
                            .solution
                            .speed(train.solution.train.stations[station.0])
                            .ok()?;
                    format!(
                        "power {} at {}, to balance",
                        self.result(Kind::Power, power.value),
                        at()
                    )
                }
                (Load::Balance(_), _) => format!("balance at {}", at()),
                (Load::BalanceAlong(_), _) => format!("balance along {}", along()),
                _ => return None,
            };
            Some((text, Some(torque.value)))
        };
        let (texts, torques): (Vec<_>, Vec<_>) = attached.loads.iter().filter_map(describe).unzip();
        Table::default()
            .words("load", texts)
            .numbers("torque", self.column(Kind::Torque, torques))
    }

    fn drives(self, train: Solved, document: &mut Document) {
        let is_drive = |&index: &usize| {
            !matches!(
                train.solution.train.connections[index].1.kind,
                ConnectionKind::Coupling(_)
            )
        };
        let drives: Vec<_> = (0..train.written.connections.len())
            .filter(is_drive)
            .collect();
        if drives.is_empty() {
            return;
        }
        let written = || {
            drives
                .iter()
                .map(|&index| &train.written.connections[index])
        };
        let column = |output, kind| {
            self.results(
                train.node,
                drives.iter().map(|&index| Member::Connection(index)),
                output,
                kind,
            )
        };
        let torques = |end: usize| {
            self.column(
                Kind::Torque,
                drives.iter().map(|&index| {
                    Some(
                        train
                            .solution
                            .connection_torques(ConnectionId(index))
                            .ok()?[end]
                            .value,
                    )
                }),
            )
        };
        let sizes = |given: &crate::check::Given| {
            format!(
                "{} {}",
                given.property.key.word(),
                self.run.sources.quote(given.term.span)
            )
        };
        document.heading("Gears and belts");
        document.table(
            Table::default()
                .words(
                    "drive",
                    written().map(|drive| {
                        format!("{} {}", drive.properties.part.name(), drive.name.text)
                    }),
                )
                .words(
                    "joins",
                    written().map(|drive| {
                        drive
                            .ends
                            .iter()
                            .map(|&end| train.station_name(StationId(end)))
                            .join(" to ")
                    }),
                )
                .words(
                    "sizes",
                    written().map(|drive| drive.properties.given.iter().map(sizes).join(", ")),
                )
                .numbers("ratio", column(Output::Ratio, Kind::Number))
                .numbers("force", column(Output::Force, Kind::Force))
                .numbers("on first", torques(0))
                .numbers("on second", torques(1)),
        );
        if train.solution.is_locked() {
            document.paragraph(
                "The ratios round a loop disagree, so the train is locked and cannot turn.",
            );
        }
    }
}

fn determinacy(train: Solved) -> String {
    let whole = if train.written.shafts.len() > 1 {
        "train "
    } else {
        ""
    };
    match train.solution.redundancy() {
        0 => format!("{whole}statically determinate"),
        degree => format!("{whole}statically indeterminate to degree {degree}"),
    }
}
