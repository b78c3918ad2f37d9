//! The figure of a whole shaft. From the top it has the shaft with its loads, the stations' names,
//! the lengths between them, and diagrams of torque, stress and rotation on the same axis.

use super::canvas::{Canvas, Drawing, Ink, LINE_HEIGHT, LabelPlace, at, text_width};
use super::diagram::{self, Diagram};
use super::elevation::Elevation;
use crate::report::Page;
use crate::report::profile::Profile;
use crate::report::shafts::Attached;
use itertools::Itertools;

pub(super) const WIDTH: f64 = 760.0;
/// Where the shaft's first and last stations lie.
pub(super) const LEFT_END: f64 = 70.0;
pub(super) const RIGHT_END: f64 = WIDTH - 50.0;
/// Beyond this many stations, their own marks could not be told apart.
pub(super) const MOST_MARKED: usize = 160;

/// How far below the shaft's lowest edge the names and the first diagram lie.
const NAMES_DROP: f64 = 32.0;
const DIAGRAMS_DROP: f64 = 82.0;

/// The x on the page of a place along the shaft.
pub(super) fn x_of(place: f64) -> f64 {
    LEFT_END + place * (RIGHT_END - LEFT_END)
}

impl Page<'_> {
    /// Draws a shaft, unless it has no segments.
    pub(in crate::report) fn shaft_figure(
        self,
        profile: &Profile,
        attached: &Attached,
    ) -> Option<Drawing> {
        let elevation = Elevation::new(self, profile, attached)?;
        let diagrams = Diagram::all_of(profile);

        let names_y = elevation.bottom() + NAMES_DROP;
        let diagrams_top = elevation.bottom() + DIAGRAMS_DROP;
        let top_of_diagram = |index: usize| diagrams_top + diagram::HEIGHT * index as f64;
        let mut canvas = Canvas::new(WIDTH, top_of_diagram(diagrams.len()));

        elevation.draw(&mut canvas);
        draw_station_names(&mut canvas, profile, names_y);
        self.draw_lengths(&mut canvas, profile, names_y + 2.0 * LINE_HEIGHT);
        for (index, diagram) in diagrams.iter().enumerate() {
            diagram.draw(&mut canvas, top_of_diagram(index), self.system);
        }

        let scale = elevation.scale_remark();
        Some(canvas.finish(format!(
            "{scale} A double arrow is a torque, by the right-hand rule."
        )))
    }

    /// Draws a dimension line, with lengths written at height `y`. It gives the length between
    /// each pair of stations if at least half of those fit, and otherwise the whole length.
    fn draw_lengths(self, canvas: &mut Canvas, profile: &Profile, y: f64) {
        // The spare width that a length needs to count as fitting, and to be written at all.
        const COMFORTABLE_SPACE: f64 = 8.0;
        const LEAST_SPACE: f64 = 4.0;
        const LINE_DROP: f64 = 8.0;
        const TICK_HALF_HEIGHT: f64 = 4.0;

        let Some(length) = profile.length else {
            return;
        };
        let text_between = |from: f64, to: f64| self.span_length((to - from) * length);
        let fits = |from: f64, to: f64, space: f64| {
            text_width(&text_between(from, to)) + space < x_of(to) - x_of(from)
        };
        let half_fit = |places: &[f64]| {
            let spans = places.iter().tuple_windows();
            let fitting = spans.filter(|&(&from, &to)| fits(from, to, COMFORTABLE_SPACE));
            2 * fitting.count() >= places.len() - 1
        };

        let mut places: Vec<_> = profile
            .stations
            .iter()
            .map(|station| station.place)
            .collect();
        if places.len() > MOST_MARKED || !half_fit(&places) {
            places = vec![0.0, 1.0];
        }

        let line_y = y + LINE_DROP;
        canvas.line(Ink::Faint, [at(LEFT_END, line_y), at(RIGHT_END, line_y)]);
        for &place in &places {
            let tick_ends = [
                y + (LINE_DROP - TICK_HALF_HEIGHT),
                y + (LINE_DROP + TICK_HALF_HEIGHT),
            ];
            canvas.line(Ink::Plain, tick_ends.map(|end| at(x_of(place), end)));
        }

        for (&from, &to) in places.iter().tuple_windows() {
            if fits(from, to, LEAST_SPACE) {
                let middle = LabelPlace::centred_on(x_of(0.5 * (from + to)), y);
                canvas.label(Ink::Faint, &text_between(from, to), [middle]);
            }
        }
    }
}

/// Writes the stations' names at height `y`, or a line lower where they would overlap.
fn draw_station_names(canvas: &mut Canvas, profile: &Profile, y: f64) {
    // About this many are named on a shaft that has too many to name them all.
    const NAMED_IF_CROWDED: usize = 12;

    let stations = &profile.stations;
    let Some((last, others)) = stations.split_last() else {
        return;
    };
    let stride = if stations.len() > MOST_MARKED {
        stations.len() / NAMED_IF_CROWDED
    } else {
        1
    };

    // The last station goes first, so that the shaft's end is always named.
    for station in [last].into_iter().chain(others.iter().step_by(stride)) {
        let x = x_of(station.place);
        let places = [y, y + LINE_HEIGHT].map(|y| LabelPlace::centred_on(x, y));
        canvas.label(Ink::Plain, profile.train.station_name(station.id), places);
    }
}
