//! Round shafts beyond yield: all loads rise together from zero, and are then removed.
//!
//! Each segment that can yield becomes one or more uniform slices, which are links of the same
//! network as before, with a law that remembers its past.

mod collapse;
pub(crate) mod law;
mod newton;
mod path;
mod results;
mod slices;

pub(crate) use collapse::Collapse;
pub(crate) use path::LoadStep;

use super::network::Response;
use super::{SegmentId, Solution, TrainError};
use law::Memory;
use path::{Path, Phase};
use slices::Model;

/// Loads this near to collapse are taken to be at it.
const AT_COLLAPSE: f64 = 2e-10;

/// What a plastic analysis adds to a solution.
#[derive(Clone, Debug)]
pub(crate) struct Plastic {
    model: Model,
    /// The elastic answer to the same loads.
    elastic: Response,
    /// By slice, at full load and after release.
    loaded: Vec<Memory>,
    released: Vec<Memory>,
    at_rest: Response,
    /// The steps of loading, and then of unloading.
    history: [Vec<LoadStep>; 2],
}

impl Solution {
    /// Carries an elastic solution past yield.
    pub(crate) fn into_plastic(mut self) -> Result<Self, TrainError> {
        let model = Model::of(&self)?;
        let elastic = self.response.clone();
        let (mut path, response) = self.load(&model, 1)?;
        let (loaded, loading) = (path.memories.clone(), std::mem::take(&mut path.moments));
        let mut at_rest = path
            .follow(&Phase::unloading(&model, &response), 1)
            .map_err(|stop| self.stopped(&model, stop))?;
        let (mut released, unloading) = (path.memories, path.moments);
        released
            .iter_mut()
            .zip(&loaded)
            .for_each(|(after, before)| after.settle_noise(before));
        for (after, before) in [
            (&mut at_rest.forces, &response.forces),
            (&mut at_rest.rotations, &response.rotations),
        ] {
            let scale = before
                .iter()
                .fold(0.0, |most: f64, value| most.max(value.abs()));
            after
                .iter_mut()
                .filter(|value| value.abs() < 1e-10 * scale)
                .for_each(|value| *value = 0.0);
        }
        let history = [loading, unloading];
        self.refuse_unmodelled_yield(&history)?;
        let has_yielded = model
            .slices
            .iter()
            .zip(&loaded)
            .any(|(slice, memory)| slice.law.has_yielded(memory));
        let response = if has_yielded {
            model.restrict(&self, response, &elastic)
        } else {
            elastic.clone()
        };
        let at_rest = model.without_unknowns(at_rest, &elastic);
        self.plastic = Some(Box::new(Plastic {
            model,
            elastic,
            loaded,
            released,
            at_rest,
            history,
        }));
        self.adopt(response)?;
        Ok(self)
    }

    /// Raises the loads to their full value, in at least some number of steps.
    fn load<'m>(&self, model: &'m Model, steps: usize) -> Result<(Path<'m>, Response), TrainError> {
        let raise = |to: f64| {
            let mut path = Path::new(model);
            let response = path
                .follow(&Phase::loading(model, to), steps)
                .map_err(|stop| self.stopped(model, stop))?;
            Ok((path, response))
        };
        // An elastic answer that every slice can hold is proof enough against collapse.
        let is_safe = model
            .slices
            .iter()
            .all(|slice| self.elastic_torque(slice).abs() < (1.0 - 1e-6) * slice.law.capacity());
        let collapse = if is_safe { None } else { model.collapse(self)? };
        let Some(Collapse { factor, segments }) =
            collapse.filter(|collapse| collapse.factor < 1.0 + AT_COLLAPSE)
        else {
            return raise(1.0);
        };
        let are_tubes = segments.iter().all(|segment| {
            model
                .slices_of(segment.0)
                .all(|(_, slice)| slice.law.round.bore.value > 0.0)
        });
        if factor > 1.0 - AT_COLLAPSE && are_tubes {
            // A tube's twist nears its limit as the square root of what is left; this sum cancels that.
            let [near, further, furthest] =
                [1e-9, 4e-9, 16e-9].map(|short| raise(factor * (1.0 - short)));
            return Ok(Path::extrapolate(
                [near?, further?, furthest?],
                [8.0 / 3.0, -2.0, 1.0 / 3.0],
            ));
        }
        if model.slices.iter().any(|slice| slice.law.can_fail()) {
            raise(factor * (1.0 - 1e-8))?;
        }
        Err(TrainError::Collapse {
            fraction: factor.min(1.0),
            segments,
        })
    }

    fn stopped(&self, model: &Model, stop: path::Stop) -> TrainError {
        match stop {
            path::Stop::Failure(failure) => self.explain(failure),
            path::Stop::Runaway => TrainError::OutOfRange,
            path::Stop::Rupture { fraction, slice } => TrainError::Rupture {
                fraction,
                segment: SegmentId(model.slices[slice].segment),
            },
        }
    }

    /// Yielding is worked out only for a round section in torsion alone.
    fn refuse_unmodelled_yield(&self, history: &[Vec<LoadStep>; 2]) -> Result<(), TrainError> {
        for index in (0..self.train.segments.len()).filter(|&index| {
            self.train.segments[index].section.round().is_err()
                || self.train.segments[index].has_normal_stress()
        }) {
            for moment in history.iter().flatten() {
                if self
                    .segment(SegmentId(index))
                    .under(moment.start_torques[index], moment.load)
                    .yield_ratio()
                    .map_err(TrainError::Needs)?
                    > 1.0 + 1e-12
                {
                    return Err(TrainError::CannotYield(SegmentId(index)));
                }
            }
        }
        Ok(())
    }
}
