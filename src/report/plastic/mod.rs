//! What a plastic analysis adds to the report.

mod working;

use super::Page;
use super::document::{Document, Table};
use super::shafts::Solved;
use crate::catalog::Output;
use crate::check::Member;
use crate::mechanics::elastic::Threshold;
use crate::mechanics::{Load, SegmentId, SegmentResults};
use crate::units::{Digits, Kind};
use itertools::Itertools;

/// Stress against radius is listed for this many of the most strained segments.
const PROFILES: usize = 6;

impl<'a> Solved<'a> {
    /// The segments that have yielded furthest, in order along the train.
    pub fn most_yielded(self) -> Vec<SegmentResults<'a>> {
        let yielded = self
            .segments()
            .filter(SegmentResults::has_yielded)
            .enumerate()
            .map(|(rank, segment)| {
                (
                    segment.elastic.yield_ratio().unwrap_or_default(),
                    rank,
                    segment,
                )
            });
        yielded
            .sorted_by(|a, b| b.0.total_cmp(&a.0))
            .take(PROFILES)
            .sorted_by_key(|(_, rank, _)| *rank)
            .map(|(.., segment)| segment)
            .collect()
    }
}

impl Page<'_> {
    pub(super) fn beyond_yield(self, train: Solved, document: &mut Document) {
        let solution = train.solution;
        if !solution.is_plastic() {
            return;
        }
        document.heading(format!("Beyond yield: {}", train.title()));
        let name = |id: SegmentId| train.segment_name(&solution.segment(id));
        let first = solution.first_yield().map(|Threshold { factor, segment }| {
            format!(
                "at {}, in {}",
                self.part_of_load(train, factor),
                name(segment)
            )
        });
        let last = match (solution.rupture(), solution.collapse()) {
            (Some(Threshold { factor, segment }), _) => (
                "failure",
                format!(
                    "at {}, in {}",
                    self.part_of_load(train, factor),
                    name(segment)
                ),
            ),
            (_, Some(collapse)) => (
                "collapse",
                format!(
                    "at {}, with {} fully plastic",
                    self.part_of_load(train, collapse.factor),
                    collapse
                        .segments
                        .iter()
                        .take(8)
                        .map(|id| name(*id))
                        .join(", ")
                ),
            ),
            _ => (
                "collapse",
                "none: a given rotation, or a part that stays elastic, holds any load".to_owned(),
            ),
        };
        document.facts(vec![
            (
                "first yield",
                first.unwrap_or_else(|| "none: no loaded segment has a yield stress".to_owned()),
            ),
            last,
        ]);
        let segments: Vec<_> = train.segments().collect();
        let column = |output, kind| {
            self.results(
                train.node,
                segments.iter().map(|segment| Member::Segment(segment.id.0)),
                output,
                kind,
            )
        };
        let hardens = segments
            .iter()
            .any(|segment| segment.segment.material.curve.is_some());
        document.table(
            Table::default()
                .words(
                    "segment",
                    segments.iter().map(|segment| train.segment_name(segment)),
                )
                .numbers("yield torque", column(Output::YieldTorque, Kind::Torque))
                .numbers(
                    if hardens {
                        "ultimate torque"
                    } else {
                        "plastic torque"
                    },
                    column(Output::UltimateTorque, Kind::Torque),
                )
                .numbers("core radius", column(Output::CoreRadius, Kind::Length))
                .numbers(
                    "permanent twist",
                    column(Output::PermanentTwist, Kind::Angle),
                )
                .numbers(
                    "residual torque",
                    column(Output::ResidualTorque, Kind::Torque),
                ),
        );
        let stations = || train.model().stations();
        let rotations = self.results(
            train.node,
            stations().map(|station| Member::Station(station.0)),
            Output::PermanentRotation,
            Kind::Angle,
        );
        document.table(
            Table::default()
                .words(
                    "station",
                    stations().map(|station| train.station_name(station)),
                )
                .numbers("permanent rotation", rotations),
        );
        train
            .most_yielded()
            .iter()
            .for_each(|segment| document.table(self.stress_by_radius(train, segment)));
        self.draw(document, || self.yield_figures(train));
        for raiser in train.model().raisers() {
            if solution
                .raised(raiser.station)
                .is_some_and(|raised| raised.yields.is_some())
            {
                let station = train.station_name(raiser.station);
                document.paragraph(format!(
                    "At {station} the stress raiser yields, so its elastic K no longer gives the stress, and is not \
                     applied. The local yielding is taken not to change the twist."
                ));
            }
        }
    }

    /// "83.78 % of the load", with its size if there is only one.
    fn part_of_load(self, train: Solved, factor: f64) -> String {
        let is_all_that_acts = !train.model().has_turned_support();
        let size = match train
            .solution
            .loads()
            .iter()
            .filter(|load| !load.is_balance())
            .exactly_one()
            .ok()
            .filter(|_| is_all_that_acts)
        {
            Some(Load::Torque(_, torque)) => Some((Kind::Torque, torque.value)),
            Some(Load::Power(_, power)) => Some((Kind::Power, power.value)),
            Some(Load::Rotation(_, angle)) => Some((Kind::Angle, angle.value)),
            _ => None,
        };
        let size = size
            .map(|(kind, value)| format!(" ({})", self.result(kind, factor * value)))
            .unwrap_or_default();
        format!(
            "{} of the load{size}",
            Kind::Percentage.write(factor, self.system, Digits::Result)
        )
    }

    fn stress_by_radius(self, train: Solved, segment: &SegmentResults) -> Table {
        let Some(state) = segment.state_at(segment.critical_place()) else {
            return Table::default();
        };
        let corners = state.law.corners(&state.released);
        let (bore, surface) = (corners[0], corners[corners.len() - 1]);
        let even = (1..4)
            .map(|quarter| bore + (surface - bore) * f64::from(quarter) / 4.0)
            .filter(|radius| {
                corners
                    .iter()
                    .all(|corner| (corner - radius).abs() > 0.05 * (surface - bore))
            });
        let few = corners
            .iter()
            .copied()
            .step_by(corners.len().div_ceil(6))
            .chain([surface]);
        let radii: Vec<_> = few.chain(even).sorted_by(f64::total_cmp).dedup().collect();
        let both = [&state.loaded, &state.released]
            .into_iter()
            .flat_map(|memory| {
                radii
                    .iter()
                    .map(|&radius| Some(state.stress(memory, radius)))
            });
        let mut loaded = self.column(Kind::Stress, both);
        let released = loaded.split_off(radii.len());
        Table::default()
            .numbers(
                &format!("radius in {}", train.segment_name(segment)),
                self.column(Kind::Length, radii.iter().copied().map(Some)),
            )
            .numbers("loaded", loaded)
            .numbers("released", released)
    }
}
