//! The drawings of a plastic analysis.

use super::canvas::{Drawing, Ink, at};
use super::plot::{Plot, titled};
use crate::mechanics::SegmentResults;
use crate::mechanics::plastic::{History, LoadStep};
use crate::report::Page;
use crate::report::shafts::Solved;
use crate::units::Kind;

/// The load steps along a curve. Each takes time, so a large train gets fewer.
const STEPS: usize = 60;
const STEPS_IF_LARGE: usize = 8;
/// A train of more segments than this is large.
const MANY_SEGMENTS: usize = 200;
/// A torque this small, as a share of the full torque, is rounding error.
const ROUNDING: f64 = 1e-9;

impl Page<'_> {
    /// Torque against twist, through loading and release, for the segments that yield furthest.
    pub(in crate::report) fn yield_figures(self, train: Solved) -> Vec<Drawing> {
        let mut segments = train.most_yielded();
        segments.retain(|segment| segment.twist().is_ok() && segment.modulus().is_ok());
        if segments.is_empty() {
            return Vec::new();
        }

        let is_large = train.written.segments.len() > MANY_SEGMENTS;
        let steps = if is_large { STEPS_IF_LARGE } else { STEPS };
        let Some(history) = train.solution.trace(steps) else {
            return Vec::new();
        };

        segments
            .iter()
            .map(|segment| self.torque_twist_figure(train, segment, &history))
            .collect()
    }

    fn torque_twist_figure(
        self,
        train: Solved,
        segment: &SegmentResults,
        history: &History,
    ) -> Drawing {
        let full_torque = segment.torque().value;
        let torque_unit = Kind::Torque.unit(self.system, full_torque);
        let angle_unit = Kind::Angle.unit(self.system, 0.0);

        let place = segment.critical_place();
        let point_at = |step: &LoadStep| {
            let twist = step.twists[segment.id.0];
            let mut torque = step.apply_to(&segment.elastic).torque_along(place).value;
            if torque.abs() < ROUNDING * full_torque.abs() {
                torque = 0.0;
            }
            at(twist / angle_unit.factor(), torque / torque_unit.factor())
        };

        // Loading starts from rest, and release starts from the full load.
        let mut loading = vec![at(0.0, 0.0)];
        loading.extend(history.loading.iter().map(point_at));
        let release_steps = history.loading.last().into_iter().chain(&history.unloading);
        let release: Vec<_> = release_steps.map(point_at).collect();

        let all_points = [loading.as_slice(), &release].concat();
        let x_title = titled("twist", &angle_unit);
        let y_title = titled("torque", &torque_unit);
        let mut plot = Plot::of_usual_size(&all_points, [&x_title, &y_title]);
        plot.series(Ink::Second, &release, "release");
        plot.series(Ink::Plot, &loading, "loading");

        let name = train.segment_name(segment);
        plot.finish(format!("Torque against twist in {name}."))
    }
}
