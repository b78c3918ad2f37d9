//! Axes and curves.

use super::canvas::{Anchor, Canvas, Drawing, Ink, at};
use crate::mechanics::geometry::Point;
use crate::units::{Digits, Unit, number};

/// Values along one direction of the page.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    values: [f64; 2],
    pixels: [f64; 2],
    step: f64,
}

impl Scale {
    /// Round limits that hold some values, with about this many steps between.
    pub fn holding(values: impl IntoIterator<Item = f64>, pixels: [f64; 2], steps: f64) -> Self {
        let (low, high) = values
            .into_iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
                (low.min(value), high.max(value))
            });
        let (low, high) = match (high - low, low.abs().max(high.abs())) {
            (spread, size) if spread > 1e-9 * size && spread.is_normal() => (low, high),
            (_, size) if size.is_normal() && size < 1e300 => (low - 0.1 * size, high + 0.1 * size),
            _ => (0.0, 1.0),
        };
        let decade = 10f64.powf(((high - low) / steps).log10().floor());
        let step = [1.0, 2.0, 2.5, 5.0, 10.0]
            .map(|round| round * decade)
            .into_iter()
            .find(|step| step * steps >= high - low)
            .unwrap_or(10.0 * decade);
        Self {
            values: [
                (low / step + 1e-9).floor() * step,
                (high / step - 1e-9).ceil() * step,
            ],
            pixels,
            step,
        }
    }

    pub fn place(self, value: f64) -> f64 {
        self.pixels[0]
            + (self.pixels[1] - self.pixels[0])
                * ((value - self.values[0]) / (self.values[1] - self.values[0])).clamp(0.0, 1.0)
    }

    fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        let [first, last] = self.values.map(|value| (value / self.step).round() as i64);
        (first..=last)
            .take(20)
            .map(move |count| count as f64 * self.step)
            .map(move |value| (self.place(value), number(value, Digits::AtMost(12))))
    }
}

/// "stress (MPa)".
pub(super) fn titled(name: &str, unit: &Unit) -> String {
    if unit.is_empty() {
        name.to_owned()
    } else {
        format!("{name} ({})", unit.pretty())
    }
}

impl Canvas {
    /// Level lines across a plot, numbered at the left, under a title.
    pub fn value_axis(&mut self, scale: Scale, [left, right]: [f64; 2], title: &str) {
        for (y, text) in scale.ticks() {
            self.line(
                if text == "0" { Ink::Plain } else { Ink::Faint },
                [at(left, y), at(right, y)],
            );
            self.label(Ink::Faint, &text, [(at(left - 6.0, y), Anchor::End)]);
        }
        self.label(
            Ink::Plain,
            title,
            [left - 40.0, 2.0].map(|x| (at(x, scale.pixels[1] - 16.0), Anchor::Start)),
        );
    }

    /// A curve, thinned to what the page can show, with its extremes kept.
    pub fn curve(&mut self, ink: Ink, points: &[Point]) {
        self.line(ink, thinned(points));
    }
}

pub(super) fn thinned(points: &[Point]) -> Vec<Point> {
    let runs = points.chunk_by(|a, b| (2.0 * a.x).floor() == (2.0 * b.x).floor());
    runs.flat_map(|run| {
        let by_height = |a: &&Point, b: &&Point| a.y.total_cmp(&b.y);
        if run.len() <= 4 {
            run.to_vec()
        } else {
            [
                run.first(),
                run.iter().min_by(by_height),
                run.iter().max_by(by_height),
                run.last(),
            ]
            .into_iter()
            .flatten()
            .copied()
            .collect()
        }
    })
    .collect()
}

/// A plot with two axes, whose values are already in their units.
pub(super) struct Plot {
    pub canvas: Canvas,
    across: Scale,
    up: Scale,
}

impl Plot {
    pub const SIZE: [f64; 2] = [370.0, 220.0];

    /// The frame starts at `left` on the canvas, and holds all of some points.
    pub fn new(
        mut canvas: Canvas,
        left: f64,
        points: &[Point],
        [across_title, up_title]: [&str; 2],
    ) -> Self {
        let (right, bottom) = (canvas.size.x - 22.0, canvas.size.y - 38.0);
        let up = Scale::holding(points.iter().map(|point| point.y), [bottom, 28.0], 5.0);
        let left = up
            .ticks()
            .map(|(_, text)| left - 36.0 + super::canvas::text_width(&text))
            .fold(left, f64::max);
        let across = Scale::holding(
            points.iter().map(|point| point.x),
            [left, right],
            ((right - left) / 55.0).floor(),
        );
        for (x, text) in across.ticks() {
            canvas.line(Ink::Faint, [at(x, 28.0), at(x, bottom)]);
            canvas.label(Ink::Faint, &text, [(at(x, bottom + 13.0), Anchor::Middle)]);
        }
        canvas.value_axis(up, [left, right], up_title);
        canvas.label(
            Ink::Plain,
            across_title,
            [
                (at(0.5 * (left + right), bottom + 29.0), Anchor::Middle),
                (at(canvas.size.x - 2.0, bottom + 29.0), Anchor::End),
            ],
        );
        Self { canvas, across, up }
    }

    pub fn show(&self, point: Point) -> Point {
        at(self.across.place(point.x), self.up.place(point.y))
    }

    /// Draws a series. A name for it goes in the key, at the top right.
    pub fn series(&mut self, ink: Ink, points: &[Point], name: &str) {
        let shown: Vec<_> = points.iter().map(|point| self.show(*point)).collect();
        self.canvas.curve(ink, &shown);
        if !name.is_empty() {
            let right = self.canvas.size.x - 22.0;
            let key = format!("{} {name}", if ink == Ink::Second { "- -" } else { "—" });
            self.canvas.label(
                ink,
                &key,
                (0..40).map(|shift| (at(right - 4.0 * f64::from(shift), 12.0), Anchor::End)),
            );
        }
    }

    pub fn finish(self, caption: String) -> Drawing {
        self.canvas.finish(caption)
    }
}
