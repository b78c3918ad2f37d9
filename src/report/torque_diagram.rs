//! A shaft's torque diagram in plain characters.

use super::Page;
use super::profile::Profile;
use crate::units::Kind;
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 60;
const ROWS: f64 = 6.0;
const ROWS_IF_UNIFORM: f64 = 2.0;

/// Nothing, for a shaft with no segments.
pub(super) fn sketch(page: Page, profile: &Profile) -> Option<Vec<String>> {
    let points = profile.torque();
    let (low, high) = points
        .iter()
        .fold((0.0f64, 0.0f64), |(low, high), &(_, torque)| {
            (low.min(torque), high.max(torque))
        });
    points.first()?;
    let rows = if points.iter().all(|point| point.1 == points[0].1) {
        ROWS_IF_UNIFORM
    } else {
        ROWS
    };
    let height = |torque: f64| {
        if torque == 0.0 {
            0
        } else {
            ((torque / (high - low) * rows).abs().round().max(1.0) * torque.signum()) as i32
        }
    };
    let bars = bars(&points).map(|(low, high)| (height(low), height(high)));
    let labels = page.column(Kind::Torque, [Some(high), Some(low)]);
    let margin = labels
        .iter()
        .map(|label| label.width())
        .max()
        .unwrap_or_default();
    let scale = if profile.length.is_some() {
        ""
    } else {
        " (lengths not to scale)"
    };
    let mut lines = vec![format!("torque diagram{scale}")];
    let mut axis = vec!['-'; COLUMNS + 1];
    let mut names = String::new();
    for &(station, place) in &profile.stations {
        let column = (place * COLUMNS as f64).round() as usize;
        axis[column] = '+';
        if names.is_empty() || names.width() < column {
            names += &format!(
                "{}{}",
                " ".repeat(column - names.width().min(column)),
                profile.train.station_name(station)
            );
        }
    }
    for row in (height(low)..=height(high)).rev() {
        let (label, body): (&str, String) = match row {
            0 => ("0", axis.iter().collect()),
            _ => {
                let label = [high, low]
                    .iter()
                    .position(|&extreme| height(extreme) == row)
                    .map_or("", |which| &labels[which]);
                (
                    label,
                    std::iter::once('|')
                        .chain(bars.iter().map(|&(low, high)| {
                            if (low..=high).contains(&row) {
                                '#'
                            } else {
                                ' '
                            }
                        }))
                        .collect(),
                )
            }
        };
        lines.push(format!(
            "{}{label} {}",
            " ".repeat(margin - label.width()),
            body.trim_end()
        ));
    }
    lines.push(format!("{} {names}", " ".repeat(margin)));
    Some(lines)
}

/// The least and greatest torque in each column. Even the shortest segment shows in one.
fn bars(points: &[(f64, f64)]) -> [(f64, f64); COLUMNS] {
    let mut bars = [(0.0f64, 0.0f64); COLUMNS];
    for pair in points.windows(2).filter(|pair| pair[1].0 > pair[0].0) {
        let [start, end] = [pair[0].0, pair[1].0].map(|place| place * COLUMNS as f64);
        let first = (start.round() as usize).min(COLUMNS - 1);
        for (column, bar) in bars
            .iter_mut()
            .enumerate()
            .take((end.round() as usize).max(first + 1))
            .skip(first)
        {
            let torque = pair[0].1
                + (pair[1].1 - pair[0].1)
                    * ((column as f64 + 0.5 - start) / (end - start)).clamp(0.0, 1.0);
            *bar = (bar.0.min(torque), bar.1.max(torque));
        }
    }
    bars
}
