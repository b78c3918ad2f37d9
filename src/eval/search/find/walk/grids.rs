//! Chooses the values that a walk is sure to try: as many as a number of trials allows.

use crate::eval::search::Search;
use crate::eval::search::axis::{COARSE, Stock};

/// The points in each decade of a fine grid.
const FINE: i32 = 4;
/// How many of the first steps are listed for an unknown whose steps have no end.
const LISTED_OF_ENDLESS: f64 = 256.0;
/// How many values of a list are on a coarse grid.
const COARSE_LISTED: usize = 4;
/// About how many values a line adds between those of its grid.
const ADDED_BY_A_LINE: f64 = 10.0;

/// The values that are tried for one unknown before any between them.
pub(in crate::eval::search::find) struct Grid {
    /// Best first.
    pub values: Vec<f64>,
    /// Whether it holds every value that could be the answer.
    pub is_whole: bool,
}

impl Grid {
    /// About how many values a line on it tries.
    fn size(&self) -> f64 {
        let added = if self.is_whole { 0.0 } else { ADDED_BY_A_LINE };
        self.values.len() as f64 + added
    }
}

impl Search<'_, '_> {
    /// A grid for each unknown. All start coarse. Each in turn is made fine, and then each in turn
    /// lists every stock value, if the combinations still number no more than `trials`.
    ///
    /// The first unknown goes no further than its value in `best`.
    pub(in crate::eval::search::find) fn grids(
        &self,
        trials: f64,
        best: Option<&[f64]>,
    ) -> Vec<Grid> {
        let positions = 0..self.group.finds.len();
        let limit = |position| best.filter(|_| position == 0).map(|best| best[0]);

        // If every combination can be tried, no grid need wait for room.
        let counts = positions
            .clone()
            .map(|position| self.values_in_all(position, limit(position)));
        let can_enumerate = counts.product::<f64>() <= trials;
        let trials = if can_enumerate { f64::INFINITY } else { trials };

        let mut grids: Vec<Grid> = positions
            .clone()
            .map(|position| self.spread_grid(position, COARSE, limit(position)))
            .collect();

        for position in positions.clone() {
            let fine = self.spread_grid(position, FINE, limit(position));
            if fine.size() <= room_for(position, &grids, trials) {
                grids[position] = fine;
            }
        }

        for position in positions {
            let Stock::Step(step) = self.axis_at(position).stock else {
                continue;
            };
            let count = self.steps_to_try(position, step, limit(position));
            let room = room_for(position, &grids, trials);
            if count <= room {
                self.list_steps(&mut grids[position], position, count);
                grids[position].is_whole = true;
            } else if count.is_infinite() && LISTED_OF_ENDLESS + grids[position].size() <= room {
                self.list_steps(&mut grids[position], position, LISTED_OF_ENDLESS);
            }
        }
        grids
    }

    /// Adds as many of the first unknown's steps to its grid as `trials` allows.
    pub(in crate::eval::search::find) fn fill_first_grid(&self, grids: &mut [Grid], trials: f64) {
        if !grids[0].is_whole {
            let count = room_for(0, grids, trials);
            self.list_steps(&mut grids[0], 0, count);
        }
    }

    fn spread_grid(&self, position: usize, per_decade: i32, limit: Option<f64>) -> Grid {
        let axis = self.axis_at(position);
        let mut values = axis.grid(per_decade);
        if self.is_maximised(position) {
            values.reverse();
        }
        if let Some(limit) = limit {
            values.retain(|value| (value - limit) * self.direction(position) > 0.0);
            values.push(limit);
        }

        let is_whole = match axis.stock {
            Stock::Any => false,
            Stock::Step(step) => values.len() as f64 >= self.steps_to_try(position, step, limit),
            Stock::Among(_) => per_decade > COARSE || values.len() <= COARSE_LISTED,
        };
        if !is_whole && matches!(axis.stock, Stock::Among(_)) {
            let spread = |index| values[index * (values.len() - 1) / (COARSE_LISTED - 1)];
            values = (0..COARSE_LISTED).map(spread).collect();
        }
        Grid { values, is_whole }
    }

    /// How many values an unknown has that are no worse than a limit. It may be infinite.
    fn values_in_all(&self, position: usize, limit: Option<f64>) -> f64 {
        match self.axis_at(position).stock {
            Stock::Any => f64::INFINITY,
            Stock::Step(step) => self.steps_to_try(position, step, limit),
            Stock::Among(_) => self.spread_grid(position, FINE, limit).size(),
        }
    }

    /// How many steps there are from the best one to a limit, or to the end. It may be infinite.
    fn steps_to_try(&self, position: usize, step: f64, limit: Option<f64>) -> f64 {
        let axis = self.axis_at(position);
        let has_best = axis.range.is_some() || !self.is_maximised(position);
        match limit {
            Some(limit) if has_best => {
                ((limit - self.first_step(position)).abs() / step).round() + 1.0
            }
            _ if axis.range.is_some() => axis.step_count(step) + 1.0,
            _ => f64::INFINITY,
        }
    }

    /// Where a list of steps starts: at the best end of a range, or else at the least step.
    fn first_step(&self, position: usize) -> f64 {
        let axis = self.axis_at(position);
        let bounds = axis.bounds();
        if axis.range.is_some() && self.is_maximised(position) {
            axis.snap(bounds.high)
        } else {
            axis.snap(bounds.low)
        }
    }

    /// Adds a number of successive steps to a grid.
    fn list_steps(&self, grid: &mut Grid, position: usize, count: f64) {
        let axis = self.axis_at(position);
        let Stock::Step(step) = axis.stock else {
            return;
        };
        let direction = self.direction(position);
        let stride = if axis.range.is_some() {
            -direction * step
        } else {
            step
        };

        let first = self.first_step(position);
        for index in 0..count as u32 {
            grid.values
                .push(axis.snap(first + f64::from(index) * stride));
        }
        grid.values
            .sort_by(|a, b| (b * direction).total_cmp(&(a * direction)));
        grid.values.dedup();
    }
}

/// How many values one unknown may have, beside the grids of the others.
fn room_for(position: usize, grids: &[Grid], trials: f64) -> f64 {
    let combinations: f64 = grids.iter().map(Grid::size).product();
    trials * grids[position].size() / combinations
}
