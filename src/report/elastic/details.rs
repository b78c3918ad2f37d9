//! The part of the report that each shaft has: its heading, drawings, tables and notes.

use crate::catalog::Output;
use crate::mechanics::{SegmentResults, ShaftId, StationId};
use crate::report::document::{Block, Document, Table};
use crate::report::profile::Profile;
use crate::report::shafts::{Attached, Solved};
use crate::report::{Page, torque_diagram};
use crate::units::{Digits, Kind};

/// Significant figures of the speed in a shaft's heading.
const SPEED_FIGURES: usize = 5;

impl Page<'_> {
    /// The details of each shaft of a train, and of the gears and belts between them.
    pub(in crate::report) fn torsion(self, train: Solved, document: &mut Document) {
        if train.value.is_motion_only {
            self.motion(train, document);
            return;
        }

        let determinacy = determinacy(train);
        for (index, attached) in train.attached().iter().enumerate() {
            let shaft = ShaftId(index);
            document.heading(self.shaft_heading(train, shaft, &determinacy));
            self.shaft_details(train, shaft, attached, document);
        }
        self.drives(train, document);
    }

    /// The details of a train of which only the rotations are known.
    fn motion(self, train: Solved, document: &mut Document) {
        let segments: Vec<_> = train.segments().collect();
        let stations: Vec<_> = train.model().stations().collect();
        let names = stations.iter().map(|&station| train.station_name(station));
        let rotations = self.station_column(train, &stations, Output::Rotation, Kind::Angle);

        document.heading(format!("Motion of {}", train.title()));
        document.table(self.segment_table(train, &segments));
        document.table(
            Table::default()
                .words("station", names)
                .numbers("rotation", rotations),
        );
        document.paragraph("With no G given, the torques and stresses are not known.");
    }

    fn shaft_heading(self, train: Solved, shaft: ShaftId, determinacy: &str) -> String {
        let name = &train.written.shafts[shaft.0].name.text;
        let Ok(speed) = train.solution.speed(shaft) else {
            return format!("Shaft {name} ({determinacy})");
        };

        let speed = Kind::Speed.write(speed.value, self.system, Digits::AtMost(SPEED_FIGURES));
        format!("Shaft {name} ({determinacy}, at {speed})")
    }

    fn shaft_details(
        self,
        train: Solved,
        shaft: ShaftId,
        attached: &Attached,
        document: &mut Document,
    ) {
        let segments: Vec<_> = train.solution.segments_of(shaft).collect();
        let profile = Profile::of(train, shaft);
        self.draw(document, || self.shaft_figure(&profile, attached));

        document.table(self.segment_table(train, &segments));
        document.table(self.walls(train, &segments));
        document.table(self.combined_load_table(train, &segments));

        document.table(self.station_table(train, shaft, attached));
        document.table(self.raiser_side_table(train, shaft));
        for &station in train.model().stations_of(shaft) {
            self.note_support_power(train, shaft, station, document);
            self.note_factors(train, station, document);
        }

        document.table(self.other_load_table(train, attached));
        if shaft.0 == 0 {
            note_datum(train, &segments, document);
        }

        self.draw(document, || self.section_figures(train, &segments));
        if let Some(sketch) = torque_diagram::sketch(self, &profile) {
            document.blocks.push(Block::Sketch(sketch));
        }
    }

    /// A support on a turning shaft stands for whatever drives it or is driven by it.
    fn note_support_power(
        self,
        train: Solved,
        shaft: ShaftId,
        station: StationId,
        document: &mut Document,
    ) {
        let solution = train.solution;
        let (Ok(reaction), Ok(speed)) = (solution.reaction(station), solution.speed(shaft)) else {
            return;
        };
        let power = reaction.value * speed.value;
        if power == 0.0 {
            return;
        }

        let name = train.station_name(station);
        let verb = if power < 0.0 { "takes off" } else { "puts in" };
        let power = self.result(Kind::Power, power.abs());
        document.paragraph(format!(
            "The shaft turns, so the support at {name} {verb} {power}."
        ));
    }
}

/// Says where rotations are measured from, if nothing holds the train and these segments twist.
fn note_datum(train: Solved, segments: &[SegmentResults], document: &mut Document) {
    let twists = |segment: &SegmentResults| segment.twist().is_ok_and(|twist| twist.value != 0.0);
    if train.solution.is_free() && segments.iter().any(twists) {
        let datum = train.station_name(train.model().datum());
        document.paragraph(format!(
            "With no support, rotations are measured from {datum}."
        ));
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
