//! Rules out a value at once if it fails a check that the unknowns which are left cannot change.
//!
//! All the segments of a shaft are solved together, so the node graph cannot say that the stress in
//! one does not depend on the size of another. It is observed instead: the check must keep its
//! excess as each of those unknowns crosses its whole axis, alone and with the others.

use super::{Point, Walk};
use crate::eval::search::axis::COARSE;
use std::rc::Rc;

/// How many values of each unknown are tried, from one end of its axis to the other.
const PROBES: usize = 7;
/// What stands for the excess of a check that can be changed. It passes.
const CHANGEABLE: f64 = -1.0;

impl Walk<'_, '_, '_> {
    /// The excesses of the checks that the unknowns from `depth` on cannot change, if any fails.
    pub(super) fn fixed_failures(&mut self, depth: usize, point: &Point) -> Option<Rc<[f64]>> {
        let free = self.order[depth..].to_vec();
        let mut centre = point.clone();
        for &position in &free {
            centre[position] = self.least_failing.point[position];
        }
        let mut excesses = self.search.trial(&centre).excesses()?.to_vec();
        let mut diagonal = vec![centre.clone(); PROBES];

        for &position in &free {
            let values = self.probe_values(position);
            let mut has_moved = values.iter().all(|&value| value == centre[position]);
            for (&value, together) in values.iter().zip(&mut diagonal) {
                if !any_fails(&excesses) {
                    return None;
                }
                together[position] = value;

                let mut alone = centre.clone();
                alone[position] = value;
                if value != centre[position] && self.strike_changed(&mut excesses, &alone) {
                    has_moved = true;
                }
            }

            // If the model is impossible at every other value, nothing has been observed.
            if !has_moved {
                return None;
            }
        }

        for together in &diagonal {
            self.strike_changed(&mut excesses, together);
        }
        any_fails(&excesses).then(|| excesses.into())
    }

    /// Values spread over an unknown's coarse grid, with both its ends among them.
    fn probe_values(&self, position: usize) -> [f64; PROBES] {
        let grid = self.search.axis_at(position).grid(COARSE);
        std::array::from_fn(|probe| grid[probe * (grid.len() - 1) / (PROBES - 1)])
    }

    /// Marks the checks whose excess is different at a point. Says whether the point is possible.
    fn strike_changed(&mut self, excesses: &mut [f64], point: &Point) -> bool {
        let trial = self.search.trial(point);
        let Some(there) = trial.excesses() else {
            return false;
        };

        for (excess, there) in excesses.iter_mut().zip(there) {
            if (*excess - there).abs() > self.search.effort.noise {
                *excess = CHANGEABLE;
            }
        }
        true
    }
}

fn any_fails(excesses: &[f64]) -> bool {
    excesses.iter().any(|&excess| excess > 0.0)
}
