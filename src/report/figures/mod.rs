//! The drawings of a report.

pub(super) mod canvas;
mod fasteners;
mod field;
mod plastic;
mod plot;
mod section;
mod shaft;

use super::Page;

use crate::eval::{Row, Sweep};

use crate::units::Unit;
use canvas::{Canvas, Drawing, Ink, at};
use plot::{Plot, titled};

impl Page<'_> {
    /// One plot for each column of a table.
    pub(super) fn sweep_figures(self, columns: &[(String, Unit)], sweep: &Sweep) -> Vec<Drawing> {
        const MOST_DOTS: usize = 60;
        let figure = |(index, (label, unit)): (usize, &(String, Unit))| {
            let rows = sweep.cells.chunks(columns.len()).zip(&sweep.rows);
            let mut rows: Vec<_> = rows
                .map(|(cells, row)| {
                    (
                        cells[0].unwrap_or_default() / columns[0].1.factor(),
                        cells[index].map(|value| value / unit.factor()),
                        row,
                    )
                })
                .collect();
            rows.sort_by(|a, b| a.0.total_cmp(&b.0));
            let points: Vec<_> = rows
                .iter()
                .filter_map(|(x, y, _)| Some(at(*x, (*y)?)))
                .collect();
            points.first()?;
            let mut plot = Plot::new(
                Canvas::new(Plot::SIZE[0], Plot::SIZE[1]),
                50.0,
                &points,
                [&titled(&columns[0].0, &columns[0].1), &titled(label, unit)],
            );
            for run in rows
                .split(|(_, y, _)| y.is_none())
                .filter(|run| run.len() > 1)
                .take(500)
            {
                plot.series(
                    Ink::Plot,
                    &run.iter()
                        .filter_map(|(x, y, _)| Some(at(*x, (*y)?)))
                        .collect::<Vec<_>>(),
                    "",
                );
            }
            let mut has_failures = false;
            for (x, y, row) in rows.iter().step_by(rows.len().div_ceil(MOST_DOTS)) {
                let Some(place) = y.map(|y| plot.show(at(*x, y))) else {
                    continue;
                };
                match row {
                    Row::Passes if rows.len() <= MOST_DOTS => {
                        plot.canvas.disc(Ink::Dot, place, 2.2)
                    }
                    Row::Passes => {}
                    _ => {
                        [1.0, -1.0].into_iter().for_each(|slant| {
                            plot.canvas.line(
                                Ink::Load,
                                [place - at(3.5, 3.5 * slant), place + at(3.5, 3.5 * slant)],
                            )
                        });
                        has_failures = true;
                    }
                }
            }
            Some(plot.finish(format!(
                "{label} against {}.{}",
                columns[0].0,
                if has_failures {
                    " A cross marks a row that fails."
                } else {
                    ""
                }
            )))
        };
        columns
            .iter()
            .enumerate()
            .skip(1)
            .filter_map(figure)
            .collect()
    }
}
