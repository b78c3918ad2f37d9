//! A shaft's torque diagram in plain characters.
//!
//! Rows are numbered from the axis, which is row 0, and positive torque is above it.

use super::Page;
use super::profile::{Profile, Sample};
use crate::units::Kind;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 60;
/// About how many rows the whole range of torque takes.
const ROWS: f64 = 6.0;
const ROWS_IF_UNIFORM: f64 = 2.0;

/// The least and the greatest of some torques and zero, since every bar starts at the axis.
#[derive(Clone, Copy, Default)]
struct TorqueRange {
    low: f64,
    high: f64,
}

impl TorqueRange {
    fn include(&mut self, torque: f64) {
        self.low = self.low.min(torque);
        self.high = self.high.max(torque);
    }
}

/// Maps torques onto rows.
struct RowScale {
    range: TorqueRange,
    rows: f64,
}

impl RowScale {
    fn holding(samples: &[Sample]) -> Self {
        let mut range = TorqueRange::default();
        for sample in samples {
            range.include(sample.value);
        }

        let is_uniform = samples.iter().map(|sample| sample.value).all_equal();
        let rows = if is_uniform { ROWS_IF_UNIFORM } else { ROWS };
        Self { range, rows }
    }

    /// The row that a torque reaches. Even the smallest torque shows, one row from the axis.
    fn row_of(&self, torque: f64) -> i32 {
        if torque == 0.0 {
            return 0;
        }
        let height = torque / (self.range.high - self.range.low) * self.rows;
        (height.abs().round().max(1.0) * torque.signum()) as i32
    }
}

/// The lines of the diagram. A shaft with no segments has none.
pub(super) fn sketch(page: Page, profile: &Profile) -> Option<Vec<String>> {
    let samples = profile.torque();
    if samples.is_empty() {
        return None;
    }

    let bars = bars(&samples);
    let scale = RowScale::holding(&samples);
    let TorqueRange { low, high } = scale.range;
    let top_row = scale.row_of(high);
    let bottom_row = scale.row_of(low);

    let labels = page.column(Kind::Torque, [Some(high), Some(low)]);
    let top_label = labels[0].as_str();
    let bottom_label = labels[1].as_str();
    let margin = top_label.width().max(bottom_label.width());
    let labelled =
        |label: &str, body: &str| format!("{}{label} {body}", " ".repeat(margin - label.width()));

    let title = match profile.length {
        Some(_) => "torque diagram",
        None => "torque diagram (lengths not to scale)",
    };
    let mut lines = vec![title.to_owned()];
    for row in (bottom_row..=top_row).rev() {
        let line = if row == 0 {
            labelled("0", &axis(profile))
        } else if row == top_row {
            labelled(top_label, &row_of_bars(&bars, &scale, row))
        } else if row == bottom_row {
            labelled(bottom_label, &row_of_bars(&bars, &scale, row))
        } else {
            labelled("", &row_of_bars(&bars, &scale, row))
        };
        lines.push(line);
    }
    lines.push(labelled("", &station_names(profile)));
    Some(lines)
}

/// The range of torque in each column. Even the shortest segment shows in one.
fn bars(samples: &[Sample]) -> [TorqueRange; COLUMNS] {
    let mut bars = [TorqueRange::default(); COLUMNS];

    // Two samples at one place are a jump, which takes no column.
    let pairs = samples.iter().tuple_windows();
    for (left, right) in pairs.filter(|(left, right)| right.place > left.place) {
        let start = left.place * COLUMNS as f64;
        let end = right.place * COLUMNS as f64;
        let first = column_of(left.place).min(COLUMNS - 1);
        let past_last = column_of(right.place).max(first + 1);

        for (column, bar) in bars.iter_mut().enumerate().take(past_last).skip(first) {
            let middle = column as f64 + 0.5;
            let fraction = ((middle - start) / (end - start)).clamp(0.0, 1.0);
            bar.include(left.value + (right.value - left.value) * fraction);
        }
    }
    bars
}

fn column_of(place: f64) -> usize {
    (place * COLUMNS as f64).round() as usize
}

/// One row of the diagram, filled under each bar that reaches it.
fn row_of_bars(bars: &[TorqueRange], scale: &RowScale, row: i32) -> String {
    let mut line = "|".to_owned();
    for bar in bars {
        let rows = scale.row_of(bar.low)..=scale.row_of(bar.high);
        line.push(if rows.contains(&row) { '#' } else { ' ' });
    }
    line.trim_end().to_owned()
}

/// The line of zero torque, with a tick at each station.
fn axis(profile: &Profile) -> String {
    let mut axis = ['-'; COLUMNS + 1];
    for station in &profile.stations {
        axis[column_of(station.place)] = '+';
    }
    axis.iter().collect()
}

/// The name of each station under its tick, unless it would run into the name before.
fn station_names(profile: &Profile) -> String {
    let mut names = String::new();
    for station in &profile.stations {
        let gap = column_of(station.place).saturating_sub(names.width());
        if names.is_empty() || gap > 0 {
            names += &" ".repeat(gap);
            names += profile.train.station_name(station.id);
        }
    }
    names
}
