//! The plots of a `table`.

use super::canvas::{Canvas, Drawing, Ink, at};
use super::plot::{Plot, titled};
use crate::eval::Sweep;
use crate::mechanics::geometry::Point;
use crate::report::summary::SweepColumn;

/// A curve is broken where a row has no value. No more of its pieces than this are drawn.
const MOST_PIECES: usize = 500;
/// More rows than this could not each be marked.
const MOST_MARKS: usize = 60;
const DOT_RADIUS: f64 = 2.2;
const CROSS_HALF_WIDTH: f64 = 3.5;

/// One row of a table, in the units of the two columns that are plotted.
struct PlottedRow {
    x: f64,
    y: Option<f64>,
    passes: bool,
}

impl PlottedRow {
    fn point(&self) -> Option<Point> {
        Some(at(self.x, self.y?))
    }
}

/// Plots each column of a table against the first.
pub(in crate::report) fn sweep_figures(columns: &[SweepColumn], sweep: &Sweep) -> Vec<Drawing> {
    (1..columns.len())
        .filter_map(|index| column_figure(columns, index, sweep))
        .collect()
}

/// Plots one column, unless it has no values.
fn column_figure(columns: &[SweepColumn], index: usize, sweep: &Sweep) -> Option<Drawing> {
    let varied = &columns[0];
    let column = &columns[index];

    let mut rows = Vec::new();
    for (cells, row) in sweep.cells.chunks(columns.len()).zip(&sweep.rows) {
        rows.push(PlottedRow {
            x: cells[0].unwrap_or_default() / varied.unit.factor(),
            y: cells[index].map(|value| value / column.unit.factor()),
            passes: row.passes(),
        });
    }
    rows.sort_by(|a, b| a.x.total_cmp(&b.x));

    let points = points_of(&rows);
    if points.is_empty() {
        return None;
    }
    let x_title = titled(&varied.label, &varied.unit);
    let y_title = titled(&column.label, &column.unit);
    let mut plot = Plot::of_usual_size(&points, [&x_title, &y_title]);

    let pieces = rows.split(|row| row.y.is_none());
    for piece in pieces.filter(|piece| piece.len() > 1).take(MOST_PIECES) {
        plot.series(Ink::Plot, &points_of(piece), "");
    }
    let crosses = mark_rows(&mut plot, &rows);

    let mut caption = format!("{} against {}.", column.label, varied.label);
    if crosses > 0 {
        caption += " A cross marks a row that fails.";
    }
    Some(plot.finish(caption))
}

fn points_of(rows: &[PlottedRow]) -> Vec<Point> {
    rows.iter().filter_map(PlottedRow::point).collect()
}

/// Puts a dot on each row that passes and a cross on each that fails, and counts the crosses.
/// A long table gets no dots, and crosses only on evenly spaced rows.
fn mark_rows(plot: &mut Plot, rows: &[PlottedRow]) -> usize {
    let mut crosses = 0;
    for row in rows.iter().step_by(rows.len().div_ceil(MOST_MARKS)) {
        let Some(point) = row.point() else { continue };
        let place = plot.show(point);

        if !row.passes {
            draw_cross(&mut plot.canvas, place);
            crosses += 1;
        } else if rows.len() <= MOST_MARKS {
            plot.canvas.disc(Ink::Dot, place, DOT_RADIUS);
        }
    }
    crosses
}

fn draw_cross(canvas: &mut Canvas, centre: Point) {
    for diagonal in [at(1.0, 1.0), at(1.0, -1.0)] {
        let arm = diagonal * CROSS_HALF_WIDTH;
        canvas.line(Ink::Load, [centre - arm, centre + arm]);
    }
}
