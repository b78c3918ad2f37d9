//! Axes and curves. Lengths on the page are in pixels.

use super::canvas::{Canvas, Drawing, Ink, LabelPlace, at, text_width};
use crate::mechanics::geometry::Point;
use crate::units::{Digits, Unit, number};

/// A relative difference this small is rounding error.
const ROUNDING: f64 = 1e-9;
/// An axis never has more ticks, whatever its values.
const MOST_TICKS: usize = 20;
/// Significant figures of a tick's number: enough to be exact, and too few to show rounding error.
const TICK_FIGURES: usize = 12;

/// The space between a plot's frame and the edges of its canvas.
const TOP_MARGIN: f64 = 28.0;
const RIGHT_MARGIN: f64 = 22.0;
const BOTTOM_MARGIN: f64 = 38.0;
/// How far below the frame the numbers and the title of the horizontal axis lie.
const X_NUMBER_DROP: f64 = 13.0;
const X_TITLE_DROP: f64 = 29.0;
/// The space between the edge of the canvas and a title that is moved against it.
const EDGE_GAP: f64 = 2.0;

/// Maps values onto one direction of the page.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    low: f64,
    high: f64,
    low_pixel: f64,
    high_pixel: f64,
    /// The difference in value from one tick to the next.
    step: f64,
}

/// A round value on an axis.
struct Tick {
    pixel: f64,
    text: String,
}

impl Scale {
    /// A scale with round limits that hold all the values, and about `steps` steps between them.
    /// `pixels` says where the low and the high limit lie on the page.
    pub fn holding(values: impl IntoIterator<Item = f64>, pixels: [f64; 2], steps: f64) -> Self {
        let (low, high) = range_to_show(values);
        let step = round_step(high - low, steps);
        let [low_pixel, high_pixel] = pixels;

        // A value that passes a tick only by rounding error does not add a step.
        Self {
            low: (low / step + ROUNDING).floor() * step,
            high: (high / step - ROUNDING).ceil() * step,
            low_pixel,
            high_pixel,
            step,
        }
    }

    /// Where a value lies on the page. One beyond the scale lies at its end.
    pub fn place(self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        self.low_pixel + (self.high_pixel - self.low_pixel) * share.clamp(0.0, 1.0)
    }

    fn ticks(self) -> impl Iterator<Item = Tick> {
        let first = (self.low / self.step).round() as i64;
        let last = (self.high / self.step).round() as i64;

        (first..=last).take(MOST_TICKS).map(move |steps| {
            let value = steps as f64 * self.step;
            Tick {
                pixel: self.place(value),
                text: number(value, Digits::AtMost(TICK_FIGURES)),
            }
        })
    }
}

/// The lowest and highest of some values, moved apart if they are too close to span an axis.
fn range_to_show(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    // A constant is shown with this share of its size on each side.
    const PADDING: f64 = 0.1;
    // Padding a larger value might overflow.
    const LARGEST_PADDED: f64 = 1e300;

    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values {
        low = low.min(value);
        high = high.max(value);
    }

    let spread = high - low;
    let size = low.abs().max(high.abs());
    if spread > ROUNDING * size && spread.is_normal() {
        (low, high)
    } else if size.is_normal() && size < LARGEST_PADDED {
        (low - PADDING * size, high + PADDING * size)
    } else {
        (0.0, 1.0)
    }
}

/// The smallest of 1, 2, 2.5 or 5 times a power of ten that covers a spread in this many steps.
fn round_step(spread: f64, steps: f64) -> f64 {
    let decade = 10f64.powf((spread / steps).log10().floor());
    for multiple in [1.0, 2.0, 2.5, 5.0] {
        let step = multiple * decade;
        // Rounding error must not choose the step.
        if step * steps >= spread * (1.0 - ROUNDING) {
            return step;
        }
    }
    10.0 * decade
}

/// The title of an axis, such as "stress (MPa)".
pub(super) fn titled(name: &str, unit: &Unit) -> String {
    if unit.is_empty() {
        name.to_owned()
    } else {
        format!("{name} ({})", unit.pretty())
    }
}

impl Canvas {
    /// Draws a vertical axis: level lines across a plot, numbered at the left, under a title.
    pub fn value_axis(&mut self, scale: Scale, [left, right]: [f64; 2], title: &str) {
        const NUMBER_GAP: f64 = 6.0;
        const TITLE_RISE: f64 = 16.0;
        const TITLE_OVERHANG: f64 = 40.0;

        for Tick { pixel: y, text } in scale.ticks() {
            let ink = if text == "0" { Ink::Plain } else { Ink::Faint };
            self.line(ink, [at(left, y), at(right, y)]);
            self.label(
                Ink::Faint,
                &text,
                [LabelPlace::ending_at(left - NUMBER_GAP, y)],
            );
        }

        let y = scale.high_pixel - TITLE_RISE;
        let over_numbers = LabelPlace::starting_at(left - TITLE_OVERHANG, y);
        let at_left_edge = LabelPlace::starting_at(EDGE_GAP, y);
        self.label(Ink::Plain, title, [over_numbers, at_left_edge]);
    }

    /// Draws a curve, thinned to what the page can show.
    pub fn curve(&mut self, ink: Ink, points: &[Point]) {
        self.line(ink, thinned(points));
    }
}

/// Drops the points of a curve that the page cannot show. Of many points within half a pixel's
/// width it keeps the first, the two extremes and the last, so that no peak is lost.
pub(super) fn thinned(points: &[Point]) -> Vec<Point> {
    const KEPT_PER_STRIP: usize = 4;
    let strip_of = |point: &Point| (2.0 * point.x).floor();
    let by_y = |a: &&Point, b: &&Point| a.y.total_cmp(&b.y);

    let mut kept = Vec::new();
    for strip in points.chunk_by(|a, b| strip_of(a) == strip_of(b)) {
        if strip.len() <= KEPT_PER_STRIP {
            kept.extend_from_slice(strip);
            continue;
        }

        let top = strip.iter().min_by(by_y);
        let bottom = strip.iter().max_by(by_y);
        let outline = [strip.first(), top, bottom, strip.last()];
        kept.extend(outline.into_iter().flatten().copied());
    }
    kept
}

/// A plot with two axes, whose values are already in their units.
pub(super) struct Plot {
    pub canvas: Canvas,
    x_scale: Scale,
    y_scale: Scale,
}

impl Plot {
    /// The usual width and height of a plot's canvas.
    pub const WIDTH: f64 = 370.0;
    pub const HEIGHT: f64 = 220.0;

    /// Draws axes that hold all the points, and fill a canvas of the usual size.
    pub fn of_usual_size(points: &[Point], titles: [&str; 2]) -> Self {
        const LEFT_MARGIN: f64 = 50.0;

        let canvas = Canvas::new(Self::WIDTH, Self::HEIGHT);
        Self::new(canvas, LEFT_MARGIN, points, titles)
    }

    /// Draws axes that hold all the points. The frame starts at `left` on the canvas, or further
    /// right if the numbers beside it are wide.
    pub fn new(
        mut canvas: Canvas,
        left: f64,
        points: &[Point],
        [x_title, y_title]: [&str; 2],
    ) -> Self {
        const Y_STEPS: f64 = 5.0;
        const X_STEP_WIDTH: f64 = 55.0;
        // The width that `left` allows for the numbers of the vertical axis.
        const NUMBER_ROOM: f64 = 36.0;

        let bottom = canvas.size.y - BOTTOM_MARGIN;
        let y_values = points.iter().map(|point| point.y);
        let y_scale = Scale::holding(y_values, [bottom, TOP_MARGIN], Y_STEPS);

        let left = y_scale
            .ticks()
            .map(|tick| left - NUMBER_ROOM + text_width(&tick.text))
            .fold(left, f64::max);
        let right = canvas.size.x - RIGHT_MARGIN;
        let x_values = points.iter().map(|point| point.x);
        let x_steps = ((right - left) / X_STEP_WIDTH).floor();
        let x_scale = Scale::holding(x_values, [left, right], x_steps);

        for Tick { pixel: x, text } in x_scale.ticks() {
            canvas.line(Ink::Faint, [at(x, TOP_MARGIN), at(x, bottom)]);
            let below_frame = LabelPlace::centred_on(x, bottom + X_NUMBER_DROP);
            canvas.label(Ink::Faint, &text, [below_frame]);
        }
        canvas.value_axis(y_scale, [left, right], y_title);

        let title_y = bottom + X_TITLE_DROP;
        let centred = LabelPlace::centred_on(0.5 * (left + right), title_y);
        let at_right_edge = LabelPlace::ending_at(canvas.size.x - EDGE_GAP, title_y);
        canvas.label(Ink::Plain, x_title, [centred, at_right_edge]);

        Self {
            canvas,
            x_scale,
            y_scale,
        }
    }

    /// Where a pair of values lies on the page.
    pub fn show(&self, point: Point) -> Point {
        at(self.x_scale.place(point.x), self.y_scale.place(point.y))
    }

    /// Draws a curve through some pairs of values. Its name, unless empty, goes in the key.
    pub fn series(&mut self, ink: Ink, points: &[Point], name: &str) {
        let shown: Vec<_> = points.iter().map(|point| self.show(*point)).collect();
        self.canvas.curve(ink, &shown);

        if !name.is_empty() {
            self.add_to_key(ink, name);
        }
    }

    /// Names a curve above the frame, as far to the right as the names before it allow.
    fn add_to_key(&mut self, ink: Ink, name: &str) {
        const KEY_Y: f64 = 12.0;
        const SHIFT: f64 = 4.0;
        const MOST_SHIFTS: i32 = 40;

        let sample = if ink == Ink::Second { "- -" } else { "—" };
        let right = self.canvas.size.x - RIGHT_MARGIN;
        let places = (0..MOST_SHIFTS)
            .map(|shifts| LabelPlace::ending_at(right - SHIFT * f64::from(shifts), KEY_Y));
        self.canvas.label(ink, &format!("{sample} {name}"), places);
    }

    pub fn finish(self, caption: String) -> Drawing {
        self.canvas.finish(caption)
    }
}
