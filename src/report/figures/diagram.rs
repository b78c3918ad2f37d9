//! The diagrams of torque, stress and rotation that lie under a shaft, on the same axis.

use super::canvas::{Canvas, Ink, at};
use super::plot::{Scale, thinned, titled};
use super::shaft::{LEFT_END, MOST_MARKED, RIGHT_END, x_of};
use crate::mechanics::geometry::Point;
use crate::report::largest_size;
use crate::report::profile::{PlacedSegment, PlacedStation, Profile, Sample};
use crate::units::{Digits, Kind, System, Unit, number};
use itertools::Itertools;

/// The height of one diagram, with the margins above and below its frame.
pub(super) const HEIGHT: f64 = 124.0;
const TOP_MARGIN: f64 = 24.0;
const BOTTOM_MARGIN: f64 = 18.0;

/// One quantity along a shaft.
pub(super) struct Diagram<'a> {
    profile: &'a Profile<'a>,
    name: &'static str,
    kind: Kind,
    samples: Vec<Sample>,
    /// The stresses at stress raisers, which stand above the curve.
    peaks: Vec<Sample>,
}

/// A stretch of a curve that has one value. It may be a single point.
struct Level {
    middle: Sample,
    /// Its length on the page.
    width: f64,
}

/// Maps a diagram's values onto the page.
struct Axes {
    scale: Scale,
    unit: Unit,
}

impl<'a> Diagram<'a> {
    /// The diagrams of those quantities that are known all along a shaft, and not always zero.
    pub fn all_of(profile: &'a Profile<'a>) -> Vec<Self> {
        let diagram = |name, kind, samples| Self {
            profile,
            name,
            kind,
            samples,
            peaks: Vec::new(),
        };

        let mut diagrams = vec![diagram("torque", Kind::Torque, profile.torque())];
        if let Some(samples) = profile.trace(greatest_stress) {
            let mut stress = diagram("shear stress", Kind::Stress, samples);
            stress.peaks = raised_stresses(profile);
            diagrams.push(stress);
        }
        if let Some(samples) = profile.trace(rotation) {
            diagrams.push(diagram("rotation", Kind::Angle, samples));
        }

        diagrams.retain(|diagram| diagram.samples.iter().any(|sample| sample.value != 0.0));
        diagrams
    }

    /// Draws the diagram in the strip of the canvas that starts at `top`.
    pub fn draw(&self, canvas: &mut Canvas, top: f64, system: System) {
        const PEAK_DOT_RADIUS: f64 = 2.5;
        const PEAK_LABEL_GAP: f64 = 2.0;

        let axes = self.draw_axes(canvas, top, system);
        self.draw_curve(canvas, &axes);

        for &peak in &self.peaks {
            canvas.disc(Ink::Head, axes.show(peak), PEAK_DOT_RADIUS);
            axes.label(canvas, Ink::Load, peak, PEAK_LABEL_GAP);
        }
        self.label_levels(canvas, &axes);
    }

    /// Draws a numbered axis that holds zero and every value, and a grid line at each station.
    fn draw_axes(&self, canvas: &mut Canvas, strip_top: f64, system: System) -> Axes {
        const STEPS: f64 = 3.0;
        const MOST_GRID_LINES: usize = MOST_MARKED / 2;

        let top = strip_top + TOP_MARGIN;
        let bottom = strip_top + HEIGHT - BOTTOM_MARGIN;
        let values = self
            .samples
            .iter()
            .chain(&self.peaks)
            .map(|sample| sample.value);
        let unit = self.kind.unit(system, largest_size(values.clone()));
        let in_unit = values.map(|value| value / unit.factor());
        let scale = Scale::holding(in_unit.chain([0.0]), [bottom, top], STEPS);

        if self.profile.stations.len() <= MOST_GRID_LINES {
            for station in &self.profile.stations {
                let x = x_of(station.place);
                canvas.line(Ink::Faint, [at(x, top), at(x, bottom)]);
            }
        }
        canvas.value_axis(scale, [LEFT_END, RIGHT_END], &titled(self.name, &unit));

        // A value among the ticks would be read as one of them.
        canvas.reserve([at(0.0, top), at(LEFT_END - 1.0, bottom)], 0.0);
        Axes { scale, unit }
    }

    /// Draws the curve, tinted down to the line of zero.
    fn draw_curve(&self, canvas: &mut Canvas, axes: &Axes) {
        let points: Vec<_> = self
            .samples
            .iter()
            .map(|&sample| axes.show(sample))
            .collect();
        let curve = thinned(&points);

        let zero_at = |place| axes.show(Sample { place, value: 0.0 });
        let tinted = [&[zero_at(0.0)], curve.as_slice(), &[zero_at(1.0)]].concat();
        canvas.area(Ink::Wash, tinted);
        canvas.line(Ink::Plot, curve.iter().copied());

        for (&from, &to) in curve.iter().tuple_windows() {
            keep_labels_off_line(canvas, from, to);
        }
    }

    /// Writes the values worth reading off the curve: the greatest and the least, once each, and
    /// those that hold for long enough. A few stations also have their rotations written.
    fn label_levels(&self, canvas: &mut Canvas, axes: &Axes) {
        const WIDE_ENOUGH: f64 = 40.0;
        const FEW_STATIONS: usize = 8;

        let levels = levels_of(&self.samples);
        let values = levels.iter().map(|level| level.middle.value);
        let extremes = [
            values.clone().fold(0.0, f64::max),
            values.clone().fold(0.0, f64::min),
        ];
        let first_at_extremes =
            extremes.map(|extreme| values.clone().position(|value| value == extreme));

        let stations = &self.profile.stations;
        let labels_stations = self.kind == Kind::Angle && stations.len() <= FEW_STATIONS;
        let is_station = |place: f64| stations.iter().any(|station| station.place == place);

        for (index, level) in levels.iter().enumerate() {
            let is_worth_reading = first_at_extremes.contains(&Some(index))
                || level.width > WIDE_ENOUGH
                || (labels_stations && is_station(level.middle.place));
            if is_worth_reading && level.middle.value != 0.0 {
                axes.label(canvas, Ink::Plot, level.middle, 0.0);
            }
        }
    }
}

impl Axes {
    /// Where a sample lies on the page.
    fn show(&self, sample: Sample) -> Point {
        let y = self.scale.place(sample.value / self.unit.factor());
        at(x_of(sample.place), y)
    }

    /// Writes a sample's value at some distance from it, away from the line of zero if it fits.
    fn label(&self, canvas: &mut Canvas, ink: Ink, sample: Sample, distance: f64) {
        let text = number(sample.value / self.unit.factor(), Digits::Result);
        let away_from_zero = at(0.0, if sample.value < 0.0 { 1.0 } else { -1.0 });
        canvas.label_near(ink, &text, self.show(sample), away_from_zero, distance);
    }
}

/// The greatest stress at a place in any of the segments that cross it, if all are known.
fn greatest_stress(crossing: &[PlacedSegment], place: f64) -> Option<f64> {
    let mut greatest: f64 = 0.0;
    for placed in crossing {
        let stress = placed.results.peak_stress_along(placed.fraction(place));
        greatest = greatest.max(stress.ok()?.value);
    }
    Some(greatest)
}

/// The rotation at a place. Of concentric segments it follows the shortest, which is the one that
/// meets the stations in between.
fn rotation(crossing: &[PlacedSegment], place: f64) -> Option<f64> {
    let shortest = crossing
        .iter()
        .min_by(|a, b| a.extent().total_cmp(&b.extent()))?;
    let rotation = shortest.results.rotation_along(shortest.fraction(place));
    Some(rotation.ok()?.value)
}

/// The peak stress at each stress raiser where it is known.
fn raised_stresses(profile: &Profile) -> Vec<Sample> {
    let peak_at = |station: &PlacedStation| {
        let stress = profile.train.solution.raised(station.id)?.stress().ok()?;
        Some(Sample {
            place: station.place,
            value: stress.value,
        })
    };
    profile
        .stations
        .iter()
        .filter_map(peak_at)
        .take(MOST_MARKED)
        .collect()
}

/// Joins neighbouring samples that have the same value.
fn levels_of(samples: &[Sample]) -> Vec<Level> {
    let mut levels = Vec::new();
    for equal in samples.chunk_by(|a, b| a.value == b.value) {
        let first = equal[0];
        let last = equal[equal.len() - 1];
        levels.push(Level {
            middle: Sample {
                place: 0.5 * (first.place + last.place),
                value: first.value,
            },
            width: x_of(last.place) - x_of(first.place),
        });
    }
    levels
}

/// Reserves a line. A slanted one goes in short pieces, since one box round it would be too large.
fn keep_labels_off_line(canvas: &mut Canvas, from: Point, to: Point) {
    const PIECE_LENGTH: f64 = 8.0;
    const CLEARANCE: f64 = 0.5;

    let is_slanted = from.x != to.x && from.y != to.y;
    let pieces = if is_slanted {
        ((to - from).norm() / PIECE_LENGTH).ceil()
    } else {
        1.0
    };

    let along = |piece: u32| from.lerp(&to, f64::from(piece) / pieces);
    for piece in 0..pieces as u32 {
        canvas.reserve([along(piece), along(piece + 1)], CLEARANCE);
    }
}
