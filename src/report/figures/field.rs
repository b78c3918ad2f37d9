//! The stress over a section or a shoulder that was solved by finite elements.

use super::canvas::{Anchor, BANDS, Canvas, Drawing, Ink, Mark, View, at};
use super::plot::Plot;
use crate::mechanics::elements::Placed;
use crate::mechanics::geometry::{Point, bounds};
use crate::mechanics::section::Outline;
use crate::mechanics::shoulder::Cut;
use crate::mechanics::solution::Raised;
use crate::report::Page;
use crate::units::{Digits, Kind, number};
use uom::si::f64::Torque;

impl Page<'_> {
    pub(super) fn outline_figure(
        self,
        outline: &Outline,
        torque: Option<Torque>,
        caption: String,
    ) -> Drawing {
        let placed = &outline.placed;
        let per_unit = torque
            .filter(|torque| torque.value != 0.0)
            .map(|torque| torque.value.abs() * placed.size / outline.torsion_constant().value);
        let canvas = Canvas::new(Plot::SIZE[0], Plot::SIZE[1] + 30.0);
        let remark = if placed.corner.is_some() {
            "It is unbounded at a sharp inside corner, as at the dot."
        } else {
            "The dot is its peak."
        };
        self.field(canvas, placed, 1.0, per_unit)
            .finish(format!("{caption} Shear stress. {remark}"))
    }

    pub(super) fn raiser_figure(self, station: &str, raised: &Raised) -> Option<Drawing> {
        let computed = raised.computed.as_ref()?;
        let peak = raised
            .stress()
            .ok()
            .filter(|stress| stress.value > 0.0 && raised.yields.is_none());
        let per_unit = peak
            .zip(computed.placed.solved.peak)
            .map(|(stress, peak)| stress.value / peak.stress.value);
        let canvas = self.field(
            Canvas::new(2.0 * Plot::SIZE[0], 190.0),
            &computed.placed,
            computed.root.radius().value,
            per_unit,
        );
        let what = if computed.cut == Cut::Fillet {
            "the fillet"
        } else {
            "half of the groove"
        };
        Some(canvas.finish(format!(
            "Elastic shear stress in {what} at {station}, from the axis or bore outward. K = {}.",
            number(raised.factor, Digits::Result)
        )))
    }

    /// `metres` is the length that 1 stands for in the placed shape; `per_unit` the stress that 1 does in its solution.
    fn field(
        self,
        mut canvas: Canvas,
        placed: &Placed,
        metres: f64,
        per_unit: Option<f64>,
    ) -> Canvas {
        let field = placed.solved.field();
        let top = placed
            .solved
            .peak
            .map_or_else(|| field.exceeded_over(0.005), |peak| peak.stress.value);
        let place = |point: &Point| placed.place(*point) * metres;
        let whole = field.above(-1.0);
        let view = View::fit(
            whole.iter().flatten().map(place),
            [at(10.0, 22.0), canvas.size - at(90.0, 30.0)],
        );
        let shown = |loops: Vec<Vec<Point>>| -> Vec<Vec<Point>> {
            loops
                .iter()
                .map(|points| {
                    simplified(points.iter().map(|point| view.show(place(point))).collect())
                })
                .filter(|points| points.len() > 2)
                .collect()
        };
        let rim = shown(whole);
        (0..BANDS).for_each(|band| {
            canvas.mark(Mark::Band(
                band,
                shown(field.above(top * band as f64 / BANDS as f64)),
            ))
        });
        rim.iter()
            .for_each(|ring| canvas.line(Ink::Plain, ring.iter().chain(ring.first()).copied()));
        let hottest = placed
            .corner
            .map(|corner| corner * metres)
            .or(placed.solved.peak.map(|peak| place(&peak.at)));
        hottest
            .into_iter()
            .for_each(|point| canvas.disc(Ink::Dot, view.show(point), 3.0));
        self.scale_bar(&mut canvas, view);

        let (x, bottom, step) = (
            bounds(rim.into_iter().flatten())[1]
                .x
                .clamp(100.0, canvas.size.x - 90.0)
                + 18.0,
            0.5 * canvas.size.y + 55.0,
            11.0,
        );
        let unit = per_unit.map(|per_unit| {
            (
                Kind::Stress.unit(self.system, top * per_unit),
                top * per_unit,
            )
        });
        for band in 0..=BANDS {
            let y = bottom - step * band as f64;
            if band < BANDS {
                canvas.mark(Mark::Band(
                    band,
                    vec![vec![
                        at(x, y),
                        at(x + 12.0, y),
                        at(x + 12.0, y - step),
                        at(x, y - step),
                    ]],
                ));
            }
            let value = unit
                .as_ref()
                .map_or(100.0, |(unit, top)| top / unit.factor())
                * band as f64
                / BANDS as f64;
            let more = if band == BANDS && placed.corner.is_some() {
                "+"
            } else {
                ""
            };
            canvas.label(
                Ink::Plain,
                &(number(value, Digits::AtMost(4)) + more),
                (band % 5 == 0).then_some((at(x + 17.0, y), Anchor::Start)),
            );
        }
        canvas.label(
            Ink::Plain,
            &unit.map_or("%".to_owned(), |(unit, _)| unit.pretty()),
            [(at(x, bottom - step * BANDS as f64 - 15.0), Anchor::Start)],
        );
        canvas
    }
}

/// Drops the points that lie within a fraction of a pixel of the line that would replace them.
fn simplified(points: Vec<Point>) -> Vec<Point> {
    let mut kept = vec![0];
    for next in 2..points.len() {
        let last = kept[kept.len() - 1];
        let shortcut = crate::mechanics::geometry::Curve::line(points[last], points[next]);
        if next - last > 200
            || points[last + 1..next]
                .iter()
                .any(|point| shortcut.distance(*point) > 0.15)
        {
            kept.push(next - 1);
        }
    }
    kept.into_iter()
        .chain([points.len() - 1])
        .map(|index| points[index])
        .collect()
}
