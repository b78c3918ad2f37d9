//! The drawings of a plastic analysis.

use super::canvas::{Canvas, Drawing, Ink, at};
use super::plot::{Plot, titled};
use crate::mechanics::SegmentResults;
use crate::mechanics::plastic::{History, LoadStep};
use crate::report::Page;
use crate::report::shafts::Solved;
use crate::units::Kind;

impl Page<'_> {
    /// Torque against twist, through loading and release, for the segments that yield furthest.
    pub(in crate::report) fn yield_figures(self, train: Solved) -> Vec<Drawing> {
        let segments: Vec<_> = train
            .most_yielded()
            .into_iter()
            .filter(|segment| segment.twist().is_ok() && segment.modulus().is_ok())
            .collect();
        let steps = if train.written.segments.len() > 200 {
            8
        } else {
            60
        };
        let Some(History { loading, unloading }) =
            segments.first().and_then(|_| train.solution.trace(steps))
        else {
            return Vec::new();
        };
        let figure = |segment: &SegmentResults| {
            let (torque_unit, angle_unit) = (
                Kind::Torque.unit(self.system, segment.torque().value),
                Kind::Angle.unit(self.system, 0.0),
            );
            let place = segment.critical_place();
            let point = |step: &LoadStep| {
                let torque = step.apply_to(&segment.elastic).torque_along(place).value;
                at(
                    step.twists[segment.id.0] / angle_unit.factor(),
                    if torque.abs() < 1e-9 * segment.torque().value.abs() {
                        0.0
                    } else {
                        torque / torque_unit.factor()
                    },
                )
            };
            let up: Vec<_> = std::iter::once(at(0.0, 0.0))
                .chain(loading.iter().map(point))
                .collect();
            let down: Vec<_> = loading
                .last()
                .into_iter()
                .chain(&unloading)
                .map(point)
                .collect();
            let mut plot = Plot::new(
                Canvas::new(Plot::SIZE[0], Plot::SIZE[1]),
                50.0,
                &[&up[..], &down].concat(),
                [
                    &titled("twist", &angle_unit),
                    &titled("torque", &torque_unit),
                ],
            );
            plot.series(Ink::Second, &down, "release");
            plot.series(Ink::Plot, &up, "loading");
            plot.finish(format!(
                "Torque against twist in {}.",
                train.segment_name(segment)
            ))
        };
        segments.iter().map(figure).collect()
    }
}
