//! Chooses the point that answers a group's `find` lines, and says how sure that choice is.
//!
//! Stock values are searched by walks, first on coarse grids and then on the finest that the budget
//! allows. The local method of `lexicographic` answers when all the unknowns are continuous, and
//! stands in when the walks cannot finish. Budgets count work and never time, so the same file
//! always has the same answer.

use super::walk::{Coverage, Point, Walked};
use crate::diagnostic::Code;
use crate::eval::search::{Certainty, Errors, Search};
use crate::limits::SEARCH_WORK;

/// The work for which the grids of the first walk are chosen.
const FIRST_WALK_WORK: u64 = SEARCH_WORK / 4000;
/// The same for the walk that checks an answer in which every unknown is continuous.
const CONTINUOUS_WORK: u64 = SEARCH_WORK / 400;
/// The work for which the grids of a walk that confirms an answer are chosen.
const CONFIRMING_WORK: u64 = SEARCH_WORK / 10;
/// The same where a check is erratic, so that only enumeration will do.
const ERRATIC_WORK: u64 = SEARCH_WORK / 3;
/// A walk over more continuous unknowns than this would use up its budget.
const MOST_CONTINUOUS_WALKED: usize = 3;
/// A walk must beat the local method by this fraction of a continuous value.
const CLEAR_GAIN: f64 = 1e-6;

impl Search<'_, '_> {
    /// The point from which each unknown is settled on its own boundary. Sets the certainty.
    pub(super) fn choose_point(&mut self) -> Result<Point, Errors> {
        let count = self.group.finds.len();
        let has_stock = (0..count).any(|position| !self.axis_at(position).is_continuous());
        if has_stock && self.can_walk() {
            return self.choose_with_stock();
        }
        if count == 1 {
            return Ok(self.initial_point());
        }

        // Several unknowns are moved by a local method, whose failure proves nothing.
        self.certainty = Certainty::BestFound;
        if has_stock {
            return self.choose_locally();
        }
        let point = self.choose_continuous()?;
        self.certainty = Certainty::Complete;
        Ok(point)
    }

    pub(super) fn initial_point(&self) -> Point {
        let finds = self.group.finds.iter();
        finds.map(|&unknown| self.initial_guess(unknown)).collect()
    }

    /// A walk tries sizes of every scale, and the most slender shapes are too slow to mesh. So a
    /// costly one needs ends to every axis, except a first that starts from its least step.
    fn can_walk(&self) -> bool {
        let has_start = !self.axis_at(0).is_continuous() && !self.is_maximised(0);
        let is_safe =
            |position| !self.axis_at(position).is_open_ended() || (position == 0 && has_start);
        !self.effort.is_costly || (0..self.group.finds.len()).all(is_safe)
    }

    fn choose_locally(&mut self) -> Result<Point, Errors> {
        let mut point = self.initial_point();
        self.optimise_in_order(&mut point)?;
        Ok(point)
    }

    fn choose_with_stock(&mut self) -> Result<Point, Errors> {
        let Walked { best, coverage } = self.walk_ever_finer();
        let is_alone = self.group.finds.len() == 1;
        let is_sure = match coverage {
            Coverage::Enumerated => true,
            // Bounds are enough to trust an answer, but not to deny that several have one.
            Coverage::Bounded => best.is_some() || is_alone,
            Coverage::Erratic | Coverage::CutShort => false,
        };
        if !is_sure {
            self.certainty = Certainty::BestFound;
        }

        let Some(mut best) = best else {
            // The other methods say what stands in the way, if they too find nothing.
            return if is_alone {
                Ok(self.initial_point())
            } else {
                self.choose_locally()
            };
        };
        if coverage == Coverage::CutShort
            && let Ok(local) = self.choose_locally()
            && self.is_better(&local, &best)
        {
            best = local;
        }
        self.refuse_runaways(&best)?;
        Ok(best)
    }

    /// Walks quickly to a first answer, and then on finer grids until they give no better one.
    fn walk_ever_finer(&mut self) -> Walked {
        let work_limit = self.work + SEARCH_WORK;
        let trial_work = self.work_of_a_trial();
        let mut grids = self.grids(FIRST_WALK_WORK as f64 / trial_work, None);
        let mut walked = self.walk(&grids, None, work_limit);

        while walked.coverage != Coverage::Enumerated && self.work <= work_limit {
            let best = walked.best.as_deref();
            if walked.coverage == Coverage::Erratic {
                let trials = ERRATIC_WORK as f64 / trial_work;
                grids = self.grids(trials, best);
                self.fill_first_grid(&mut grids, trials);
            } else {
                grids = self.grids(CONFIRMING_WORK as f64 / trial_work, best);
            }

            let finer = self.walk(&grids, best, work_limit);
            let has_gained = finer
                .best
                .as_ref()
                .is_some_and(|point| best.is_none_or(|best| self.is_better(point, best)));
            let turns_erratic =
                finer.coverage == Coverage::Erratic && walked.coverage == Coverage::Bounded;

            // A confirming walk that runs out of trials takes nothing from one that finished.
            let stays_erratic =
                walked.coverage == Coverage::Erratic && finer.coverage == Coverage::Bounded;
            let is_inconclusive = finer.coverage == Coverage::CutShort && !has_gained;
            if !stays_erratic && !is_inconclusive {
                walked.coverage = finer.coverage;
            }

            if has_gained {
                walked.best = finer.best;
            } else if !turns_erratic {
                break;
            }
        }
        walked
    }

    /// A trial that holds a `solve` evaluates the model many times, so one is measured.
    fn work_of_a_trial(&mut self) -> f64 {
        if self.group.systems.is_empty() {
            return self.evaluation_work as f64;
        }
        let work_before = self.work;
        self.trial(&self.initial_point());
        (self.work - work_before).max(1) as f64
    }

    /// The local method's answer, unless a walk finds a better value of the first unknown, as it
    /// may if the passing points lie in separate regions.
    fn choose_continuous(&mut self) -> Result<Point, Errors> {
        let local = self.choose_locally();
        if !self.effort.is_thorough() || self.group.finds.len() > MOST_CONTINUOUS_WALKED {
            return local;
        }

        let mut cutoff = None;
        match &local {
            Ok(point) => {
                let mut better = point.clone();
                better[0] = self.axis_at(0).snap(self.worsened(point, 0, -CLEAR_GAIN));
                if better[0] == point[0] {
                    return local;
                }
                cutoff = Some(better);
            }
            Err(errors) if errors.iter().any(|error| error.code == Code::NoBound) => return local,
            Err(_) => {}
        }

        let trials = CONTINUOUS_WORK as f64 / self.work_of_a_trial();
        let grids = self.grids(trials, cutoff.as_deref());
        let Some(best) = self
            .walk(&grids, cutoff.as_deref(), self.work + SEARCH_WORK)
            .best
        else {
            return local;
        };
        self.refuse_runaways(&best)?;
        Ok(best)
    }
}
