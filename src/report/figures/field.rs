//! The stress over a section or a shoulder that was solved by finite elements.

use super::canvas::{BANDS, Canvas, Drawing, Ink, LabelPlace, View, at};
use super::plot::Plot;
use crate::mechanics::elements::Placed;
use crate::mechanics::geometry::{Curve, Point, bounds};
use crate::mechanics::section::Outline;
use crate::mechanics::shoulder::Cut;
use crate::mechanics::solution::Raised;
use crate::report::Page;
use crate::units::{Digits, Kind, number};
use uom::si::f64::Torque;

const OUTLINE_HEIGHT: f64 = 250.0;
const RAISER_HEIGHT: f64 = 190.0;
/// The space round the shape. The key takes the wide margin at the right.
const TOP_LEFT_MARGIN: Point = Point::new(10.0, 22.0);
const BOTTOM_RIGHT_MARGIN: Point = Point::new(90.0, 30.0);
const PEAK_DOT_RADIUS: f64 = 3.0;

/// A finite-element solution, which has no units, and what its numbers stand for.
struct ScaledSolution<'a> {
    placed: &'a Placed,
    /// The length in metres that 1 stands for in the placed shape.
    unit_length: f64,
    /// The stress in pascals that 1 stands for. Without it, the key is in per cent.
    unit_stress: Option<f64>,
}

impl ScaledSolution<'_> {
    /// Where a point of the mesh lies in the part, in metres.
    fn in_metres(&self, point: Point) -> Point {
        self.placed.place(point) * self.unit_length
    }

    /// Where the stress is greatest, in metres: at a sharp inside corner, or else at its peak.
    fn peak_place(&self) -> Option<Point> {
        match self.placed.corner {
            Some(corner) => Some(corner * self.unit_length),
            None => Some(self.in_metres(self.placed.solved.peak?.at)),
        }
    }

    /// Puts loops of the mesh on the page, without the detail that the page cannot show.
    fn on_page(&self, rings: &[Vec<Point>], view: View) -> Vec<Vec<Point>> {
        let mut shown = Vec::new();
        for ring in rings {
            let points = ring.iter().map(|&point| view.show(self.in_metres(point)));
            let points = simplified(&points.collect::<Vec<_>>());
            if points.len() > 2 {
                shown.push(points);
            }
        }
        shown
    }
}

impl Page<'_> {
    /// Draws the stress over a section.
    pub(super) fn outline_figure(
        self,
        outline: &Outline,
        torque: Option<Torque>,
        caption: String,
    ) -> Drawing {
        let placed = &outline.placed;
        let unit_stress = torque
            .filter(|torque| torque.value != 0.0)
            .map(|torque| torque.value.abs() * placed.size / outline.torsion_constant().value);
        let solution = ScaledSolution {
            placed,
            unit_length: 1.0,
            unit_stress,
        };

        let mut canvas = Canvas::new(Plot::WIDTH, OUTLINE_HEIGHT);
        self.draw_field(&mut canvas, &solution);

        let remark = if placed.corner.is_some() {
            "It is unbounded at a sharp inside corner, as at the dot."
        } else {
            "The dot is its peak."
        };
        canvas.finish(format!("{caption} Shear stress. {remark}"))
    }

    /// Draws the stress in a fillet or a groove. A notch whose factor was given has no drawing.
    pub(super) fn raiser_figure(self, station: &str, raised: &Raised) -> Option<Drawing> {
        let computed = raised.computed.as_ref()?;
        let solution = ScaledSolution {
            placed: &computed.placed,
            unit_length: computed.root.radius().value,
            unit_stress: raiser_unit_stress(raised, &computed.placed),
        };

        let mut canvas = Canvas::new(2.0 * Plot::WIDTH, RAISER_HEIGHT);
        self.draw_field(&mut canvas, &solution);

        let part = match computed.cut {
            Cut::Fillet => "the fillet",
            Cut::Groove => "half of the groove",
        };
        let factor = number(raised.factor, Digits::Result);
        Some(canvas.finish(format!(
            "Elastic shear stress in {part} at {station}, from the axis or bore outward. \
             K = {factor}."
        )))
    }

    /// Draws bands of stress inside the shape's edge, with a dot at the peak and a key.
    fn draw_field(self, canvas: &mut Canvas, solution: &ScaledSolution) {
        // An unbounded stress has no peak, so the scale ends where this share of the area is left.
        const SHARE_OFF_SCALE: f64 = 0.005;
        // A stress is never negative, so the whole shape lies above this level.
        const BELOW_ANY_STRESS: f64 = -1.0;

        let solved = &solution.placed.solved;
        let field = solved.field();
        let top_level = match solved.peak {
            Some(peak) => peak.stress.value,
            None => field.exceeded_over(SHARE_OFF_SCALE),
        };

        let edges = field.above(BELOW_ANY_STRESS);
        let edge_points = edges.iter().flatten();
        let view = View::fit(
            edge_points.map(|&point| solution.in_metres(point)),
            [TOP_LEFT_MARGIN, canvas.size - BOTTOM_RIGHT_MARGIN],
        );

        // Each band is painted over those of lower stress.
        for shade in 0..BANDS {
            let rings = field.above(top_level * shade as f64 / BANDS as f64);
            canvas.band(shade, solution.on_page(&rings, view));
        }
        let edges = solution.on_page(&edges, view);
        for ring in &edges {
            canvas.line(Ink::Plain, ring.iter().chain(ring.first()).copied());
        }
        if let Some(peak) = solution.peak_place() {
            canvas.disc(Ink::Dot, view.show(peak), PEAK_DOT_RADIUS);
        }
        self.scale_bar(canvas, view);

        let [_, bottom_right] = bounds(edges.into_iter().flatten());
        let key = self.colour_key(solution, top_level);
        key.draw(canvas, bottom_right.x);
    }

    /// The key to a scale that ends at `top_level` in the solution's own numbers.
    fn colour_key(self, solution: &ScaledSolution, top_level: f64) -> ColourKey {
        let is_open_ended = solution.placed.corner.is_some();
        let Some(unit_stress) = solution.unit_stress else {
            return ColourKey {
                top_value: 100.0,
                unit: "%".to_owned(),
                is_open_ended,
            };
        };

        let top_stress = top_level * unit_stress;
        let unit = Kind::Stress.unit(self.system, top_stress);
        ColourKey {
            top_value: top_stress / unit.factor(),
            unit: unit.pretty(),
            is_open_ended,
        }
    }
}

/// The stress that 1 stands for in a raiser's solution. It has none if it is unloaded or yields.
fn raiser_unit_stress(raised: &Raised, placed: &Placed) -> Option<f64> {
    let stress = raised.stress().ok()?.value;
    let peak = placed.solved.peak?;
    let is_loaded_elastically = stress > 0.0 && !raised.most_stressed().yields();
    is_loaded_elastically.then_some(stress / peak.stress.value)
}

/// A column of shades, numbered with the values that they stand for.
struct ColourKey {
    top_value: f64,
    unit: String,
    /// Whether the stress goes on beyond the top of the scale.
    is_open_ended: bool,
}

impl ColourKey {
    /// Draws the key half-way down the canvas, to the right of a shape that ends at `shape_right`.
    fn draw(&self, canvas: &mut Canvas, shape_right: f64) {
        const GAP_FROM_SHAPE: f64 = 18.0;
        // The key keeps its distance from a narrow shape as if that reached this far.
        const LEAST_SHAPE_RIGHT: f64 = 100.0;
        const SWATCH_WIDTH: f64 = 12.0;
        const SWATCH_HEIGHT: f64 = 11.0;
        const NUMBER_INDENT: f64 = 17.0;
        const BANDS_PER_NUMBER: usize = 5;
        const UNIT_RISE: f64 = 15.0;

        let margin_starts = canvas.size.x - BOTTOM_RIGHT_MARGIN.x;
        let left = shape_right.clamp(LEAST_SHAPE_RIGHT, margin_starts) + GAP_FROM_SHAPE;
        let right = left + SWATCH_WIDTH;
        let bottom = 0.5 * (canvas.size.y + SWATCH_HEIGHT * BANDS as f64);
        let height_of = |bands: usize| bottom - SWATCH_HEIGHT * bands as f64;

        for shade in 0..BANDS {
            let foot = height_of(shade);
            let head = height_of(shade + 1);
            let swatch = vec![
                at(left, foot),
                at(right, foot),
                at(right, head),
                at(left, head),
            ];
            canvas.band(shade, vec![swatch]);
        }

        for bands in (0..=BANDS).step_by(BANDS_PER_NUMBER) {
            let value = self.top_value * bands as f64 / BANDS as f64;
            let mut text = number(value, Digits::AtMost(4));
            if bands == BANDS && self.is_open_ended {
                text.push('+');
            }
            let beside = LabelPlace::starting_at(left + NUMBER_INDENT, height_of(bands));
            canvas.label(Ink::Plain, &text, [beside]);
        }

        let above = LabelPlace::starting_at(left, height_of(BANDS) - UNIT_RISE);
        canvas.label(Ink::Plain, &self.unit, [above]);
    }
}

/// Drops the points that lie within a fraction of a pixel of the line that would replace them.
///
/// This is the opening-window method: a straight line from the last point kept is stretched one
/// point at a time, until it would stray from a point that it passes. There must be a point.
fn simplified(points: &[Point]) -> Vec<Point> {
    const TOLERANCE: f64 = 0.15;
    // Each stretch tests every point passed, so this bounds the work along a straight edge.
    const LONGEST_WINDOW: usize = 200;

    let mut kept = vec![points[0]];
    let mut start = 0;
    for end in 2..points.len() {
        let shortcut = Curve::line(points[start], points[end]);
        let strays = |point: &Point| shortcut.distance(*point) > TOLERANCE;

        if end - start > LONGEST_WINDOW || points[start + 1..end].iter().any(strays) {
            start = end - 1;
            kept.push(points[start]);
        }
    }
    kept.push(points[points.len() - 1]);
    kept
}
