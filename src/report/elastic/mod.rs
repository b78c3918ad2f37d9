//! The report of the elastic analysis: each shaft's torques, stresses and rotations, and their
//! working. A plastic analysis reports its state at full load in the same way, and adds to it.

mod compatibility;
mod equilibrium;
pub(super) mod segments;
mod tables;

use super::document::{Block, Document, Table};
use super::profile::Profile;
use super::shafts::{Attached, Solved};
use super::steps::Sheet;
use super::{Page, torque_diagram};
use crate::catalog::Output;
use crate::check::Member;
use crate::mechanics::ShaftId;
use crate::units::{Digits, Kind};

impl Sheet<'_> {
    /// The working of a train in torsion.
    pub(super) fn train(&mut self, train: Solved) {
        self.document.heading(format!("Working: {}", train.title()));
        self.loads(train);
        self.equilibrium(train);
        for segment in train.segments() {
            self.segment(train, &segment);
        }
        self.stations(train);
    }
}

impl Page<'_> {
    /// The details of each shaft of a train, and of the gears and belts between them.
    pub(super) fn torsion(self, train: Solved, document: &mut Document) {
        if train.value.is_motion_only {
            self.motion(train, document);
            return;
        }

        let state = determinacy(train);
        for (shaft, attached) in train.attached().iter().enumerate() {
            self.shaft(train, ShaftId(shaft), attached, &state, document);
        }
        self.drives(train, document);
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
        for &station in train.model().stations_of(shaft) {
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
                train.station_name(train.model().datum())
            ));
        }
        self.draw(document, || self.section_figures(train, &segments));
        document
            .blocks
            .extend(torque_diagram::sketch(self, &profile).map(Block::Sketch));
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
