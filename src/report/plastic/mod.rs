//! What a plastic analysis adds to the report.

mod working;

use super::Page;
use super::document::{Document, Table};
use super::shafts::Solved;
use crate::catalog::Output;
use crate::mechanics::elastic::Threshold;
use crate::mechanics::plastic::Collapse;
use crate::mechanics::solution::RaisedSide;
use crate::mechanics::{Load, SegmentResults};
use crate::units::{Digits, Kind};
use itertools::Itertools;

/// Stress against radius is listed for this many of the most strained segments.
const MOST_PROFILES: usize = 6;
/// Such a list has at most this many of the radii where the stress changes slope, and the surface.
const MOST_CORNERS: usize = 6;
/// It has no other radius within this fraction of the wall's thickness of one of those.
const LEAST_SPACING: f64 = 0.05;
/// At most this many fully plastic segments are named as the cause of a collapse.
const MOST_HINGES: usize = 8;

impl<'a> Solved<'a> {
    /// The segments that have yielded furthest, in order along the train.
    pub fn most_yielded(self) -> Vec<SegmentResults<'a>> {
        let yielded: Vec<_> = self
            .segments()
            .filter(SegmentResults::has_yielded)
            .collect();
        let ratios: Vec<_> = yielded
            .iter()
            .map(|segment| segment.elastic.yield_ratio().unwrap_or_default())
            .collect();

        let mut chosen: Vec<_> = (0..yielded.len()).collect();
        chosen.sort_by(|&a, &b| ratios[b].total_cmp(&ratios[a]));
        chosen.truncate(MOST_PROFILES);
        chosen.sort_unstable();
        chosen.into_iter().map(|index| yielded[index]).collect()
    }
}

impl Page<'_> {
    /// Adds the loads at which a train yields and collapses, and what is left after unloading.
    pub(super) fn beyond_yield(self, train: Solved, document: &mut Document) {
        if !train.solution.is_plastic() {
            return;
        }

        document.heading(format!("Beyond yield: {}", train.title()));
        self.limit_loads(train, document);
        document.table(self.yield_table(train));
        document.table(self.permanent_rotation_table(train));
        for segment in train.most_yielded() {
            document.table(self.stress_by_radius(train, &segment));
        }
        self.draw(document, || self.yield_figures(train));
        note_yielded_raisers(train, document);
    }

    /// Adds the load at first yield, and that at failure or collapse, whichever comes first.
    fn limit_loads(self, train: Solved, document: &mut Document) {
        let solution = train.solution;
        let first_yield = match solution.first_yield() {
            Some(threshold) => self.describe_threshold(train, threshold),
            None if has_loaded_segment_that_can_yield(train) => {
                "not known: it depends on a G or a length that is not given".to_owned()
            }
            None => "none: no loaded segment has a yield stress".to_owned(),
        };

        let last = if let Some(bent) = train.segments().find(could_yield_under_combined_load) {
            let name = train.segment_name(&bent);
            (
                "collapse",
                format!("not modelled: {name} carries bending or axial load"),
            )
        } else if let Some(rupture) = solution.rupture() {
            ("failure", self.describe_threshold(train, rupture))
        } else if let Some(collapse) = solution.collapse() {
            ("collapse", self.describe_collapse(train, &collapse))
        } else {
            let reason = "none: a given rotation, or a part that stays elastic, holds any load";
            ("collapse", reason.to_owned())
        };
        let mut facts = vec![("first yield", first_yield), last];
        if let Some(limit) = solution.weakest_groove() {
            let share = Kind::Percentage.write(limit.factor, self.system, Digits::Result);
            let station = train.station_name(limit.station);
            let reaches = if limit.is_combined {
                "yields"
            } else {
                "gives way"
            };
            facts.push((
                "weakest groove",
                format!("the root at {station} {reaches} at {share} of its present load"),
            ));
        }
        document.facts(facts);
    }

    fn describe_threshold(self, train: Solved, threshold: Threshold) -> String {
        let load = self.part_of_load(train, threshold.factor);
        let segment = train.segment_name(&train.solution.segment(threshold.segment));
        format!("at {load}, in {segment}")
    }

    fn describe_collapse(self, train: Solved, collapse: &Collapse) -> String {
        let load = self.part_of_load(train, collapse.factor);
        let hinges = collapse.segments.iter().take(MOST_HINGES);
        let names = hinges
            .map(|&id| train.segment_name(&train.solution.segment(id)))
            .join(", ");
        format!("at {load}, with {names} fully plastic")
    }

    /// Such as "83.78 % of the load", with its size if there is only one load.
    fn part_of_load(self, train: Solved, factor: f64) -> String {
        let percentage = Kind::Percentage.write(factor, self.system, Digits::Result);
        let Some((kind, value)) = only_load(train) else {
            return format!("{percentage} of the load");
        };

        let size = self.result(kind, factor * value);
        format!("{percentage} of the load ({size})")
    }

    fn yield_table(self, train: Solved) -> Table {
        let segments: Vec<_> = train.segments().collect();
        let column = |output, kind| self.segment_column(train, &segments, output, kind);
        let names = segments.iter().map(|segment| train.segment_name(segment));

        let has_curve = segments
            .iter()
            .any(|results| results.segment.material.curve.is_some());
        let greatest = if has_curve {
            "ultimate torque"
        } else {
            "plastic torque"
        };

        Table::default()
            .words("segment", names)
            .numbers("yield torque", column(Output::YieldTorque, Kind::Torque))
            .numbers(greatest, column(Output::UltimateTorque, Kind::Torque))
            .numbers("core radius", column(Output::CoreRadius, Kind::Length))
            .numbers(
                "permanent twist",
                column(Output::PermanentTwist, Kind::Angle),
            )
            .numbers(
                "residual torque",
                column(Output::ResidualTorque, Kind::Torque),
            )
    }

    fn permanent_rotation_table(self, train: Solved) -> Table {
        let stations: Vec<_> = train.model().stations().collect();
        let names = stations.iter().map(|&station| train.station_name(station));
        let rotations =
            self.station_column(train, &stations, Output::PermanentRotation, Kind::Angle);
        Table::default()
            .words("station", names)
            .numbers("permanent rotation", rotations)
    }

    /// The stress across a segment's most stressed section, under load and after unloading.
    fn stress_by_radius(self, train: Solved, segment: &SegmentResults) -> Table {
        let Some(state) = segment.state_at(segment.critical_place()) else {
            return Table::default();
        };
        let radii = radii_to_list(&state.law.corners(&state.released));

        // The two columns of stress are made as one, so that they have the same unit.
        let mut stresses = Vec::new();
        for memory in [&state.loaded, &state.released] {
            for &radius in &radii {
                stresses.push(Some(state.stress(memory, radius)));
            }
        }
        let mut loaded = self.column(Kind::Stress, stresses);
        let released = loaded.split_off(radii.len());

        let heading = format!("radius in {}", train.segment_name(segment));
        let radii = self.column(Kind::Length, radii.into_iter().map(Some));
        Table::default()
            .numbers(&heading, radii)
            .numbers("loaded", loaded)
            .numbers("released", released)
    }
}

/// The kind and the SI value of the load, if one load at a station is all that strains the train.
fn only_load(train: Solved) -> Option<(Kind, f64)> {
    if train.model().has_turned_support() {
        return None;
    }

    let given = train
        .solution
        .loads()
        .iter()
        .filter(|load| !load.is_balance());
    match given.exactly_one().ok()? {
        Load::Torque(_, torque) => Some((Kind::Torque, torque.value)),
        Load::Power(_, power) => Some((Kind::Power, power.value)),
        Load::Rotation(_, angle) => Some((Kind::Angle, angle.value)),
        Load::Distributed(..) | Load::Balance(_) | Load::BalanceAlong(_) => None,
    }
}

/// A few radii in order: some of the `corners`, which run from the bore to the surface, and each
/// quarter point that is not close to a corner.
fn radii_to_list(corners: &[f64]) -> Vec<f64> {
    let bore = corners[0];
    let surface = corners[corners.len() - 1];
    let thickness = surface - bore;

    let stride = corners.len().div_ceil(MOST_CORNERS);
    let mut radii: Vec<_> = corners.iter().copied().step_by(stride).collect();
    radii.push(surface);

    for quarters in [1.0, 2.0, 3.0] {
        let radius = bore + thickness * quarters / 4.0;
        let is_clear_of = |corner: &f64| (corner - radius).abs() > LEAST_SPACING * thickness;
        if corners.iter().all(is_clear_of) {
            radii.push(radius);
        }
    }

    radii.sort_by(f64::total_cmp);
    radii.dedup();
    radii
}

fn note_yielded_raisers(train: Solved, document: &mut Document) {
    for raiser in train.model().raisers() {
        let raised = train.solution.raised(raiser.station);
        if raised.is_some_and(|raised| raised.sides.iter().any(RaisedSide::yields)) {
            let station = train.station_name(raiser.station);
            document.paragraph(format!(
                "At {station} the stress raiser yields, so its elastic K no longer gives the \
                 stress, and is not applied. The local yielding is taken not to change the twist."
            ));
        }
    }
}

fn could_yield_under_combined_load(segment: &SegmentResults) -> bool {
    segment.elastic.segment.has_normal_stress() && segment.yield_torque().is_ok()
}

fn has_loaded_segment_that_can_yield(train: Solved) -> bool {
    train
        .segments()
        .any(|segment| segment.torque().value != 0.0 && segment.yield_torque().is_ok())
}
