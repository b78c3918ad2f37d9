//! The tables of a train in torsion: its segments, stations, loads, gears and belts.

use crate::catalog::Output;
use crate::check::{LoadKind, Member};
use crate::mechanics::model::{ConnectionKind, Lever, Restraint};
use crate::mechanics::{ConnectionId, Load, SegmentResults, ShaftId, StationId, Support};
use crate::report::Page;
use crate::report::document::{Document, Table};
use crate::report::shafts::{Attached, Solved};
use crate::units::Kind;
use itertools::Itertools;

impl Page<'_> {
    pub(super) fn segments(self, train: Solved, segments: &[SegmentResults]) -> Table {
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

    pub(super) fn combined_loads(self, train: Solved, segments: &[SegmentResults]) -> Table {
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

    pub(super) fn stations(self, train: Solved, shaft: ShaftId, attached: &Attached) -> Table {
        let (solution, stations) = (train.solution, train.model().stations_of(shaft));
        let supports = attached.supports.iter().map(|&index| {
            (
                train.model().supports()[index].station,
                self.support(train, index),
            )
        });
        let turned = attached
            .loads
            .iter()
            .filter_map(|&index| match solution.loads()[index] {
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
        } = train.model().support(index);
        let spring = train.written.parts.of(crate::catalog::StationRole::Support)[index]
            .properties
            .get(crate::catalog::Key::Spring)
            .map(|term| self.run.sources.quote(term.span));
        let rigid =
            spring
                .zip(lever.as_ref())
                .map_or("fixed".to_owned(), |(spring, Lever { arm, .. })| {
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
    pub(in crate::report) fn restraint(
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
    pub(super) fn other_loads(self, train: Solved, attached: &Attached) -> Table {
        let describe = |&index: &usize| {
            let (load, torque) = (
                train.solution.loads()[index],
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
                    let power =
                        torque * train.solution.speed(train.model().shaft_of(station)).ok()?;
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

    pub(super) fn drives(self, train: Solved, document: &mut Document) {
        let is_drive = |&index: &usize| {
            !matches!(
                train.model().connection(ConnectionId(index)).kind,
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
        if train.model().is_locked() {
            document.paragraph(
                "The ratios round a loop disagree, so the train is locked and cannot turn.",
            );
        }
    }
}
