//! Follows the loads up or down, in steps that are fine wherever a yielding slice turns back.

use super::law::Memory;
use super::newton::{self, Step};
use super::slices::Model;
use crate::mechanics::network::{self, Failure, GROUND, Law, Link, Response};
use crate::numeric::bracket;

/// Steps for a train in which load can move from one member to another.
const STEPS: usize = 6;
/// A step is halved while the twist that a turn within it could hide is more than this part of the whole.
const TURN_TOLERANCE: f64 = 1e-7;
const MOST_HALVINGS: u32 = 24;
/// Steps that may be halved because Newton's method did not settle; a shorter one starts nearer its answer.
const MOST_RETRIES: u32 = 12;

/// A straight change of the loads and the links' offsets, over a time from 0 to 1.
pub(super) struct Phase {
    links: Vec<Link>,
    /// At the start and at the end.
    offsets: [Vec<f64>; 2],
    loads: [Vec<f64>; 2],
    /// The part of the full load, at the start and at the end.
    fractions: [f64; 2],
}

impl Phase {
    pub fn loading(model: &Model, to: f64) -> Self {
        let offsets =
            [0.0, to].map(|part| model.links.iter().map(|link| part * link.offset).collect());
        Self {
            links: model.links.clone(),
            offsets,
            loads: [0.0, to].map(|part| model.loads.iter().map(|load| part * load).collect()),
            fractions: [0.0, to],
        }
    }

    /// A given rotation is let go: the torque that it took falls away with the other loads.
    pub fn unloading(model: &Model, loaded: &Response) -> Self {
        let (mut links, mut loads) = (model.links.clone(), model.loads.clone());
        for link in model.rotations.clone() {
            links[link].law = Law::Free;
            loads[links[link].ends[1].0] -= Some(loaded.forces[link])
                .filter(|force| !force.is_nan())
                .unwrap_or_default();
        }
        links.extend(
            model
                .datum
                .map(|node| Link::between(GROUND, node, Law::Rigid)),
        );
        let offsets: Vec<_> = links.iter().map(|link| link.offset).collect();
        let none = vec![0.0; loads.len()];
        Self {
            links,
            offsets: [offsets.clone(), offsets],
            loads: [loads, none],
            fractions: [1.0, 0.0],
        }
    }
}

/// The state after one step.
#[derive(Clone, Debug)]
pub(crate) struct LoadStep {
    /// The part of the full load.
    pub load: f64,
    /// By segment: the torque at its first station, and its twist.
    pub start_torques: Vec<f64>,
    pub twists: Vec<f64>,
}

pub(super) enum Stop {
    Failure(Failure),
    Runaway,
    /// A slice reaches its curve's last point at this part of the load.
    Rupture {
        fraction: f64,
        slice: usize,
    },
}

pub(super) struct Path<'m> {
    model: &'m Model,
    pub memories: Vec<Memory>,
    pub moments: Vec<LoadStep>,
    /// By link, after the latest step.
    forces: Vec<f64>,
}

fn mix([from, to]: [f64; 2], time: f64) -> f64 {
    if time == 1.0 {
        to
    } else {
        from + (to - from) * time
    }
}

impl<'m> Path<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            memories: vec![Memory::default(); model.slices.len()],
            moments: Vec::new(),
            forces: Vec::new(),
        }
    }

    /// Goes through a phase in at least some number of steps, and gives the response at its end.
    pub fn follow(&mut self, phase: &Phase, steps: usize) -> Result<Response, Stop> {
        // With no redundant torque, every torque is in proportion to the load and nothing turns back.
        let can_turn = !self.model.is_determinate() && !self.model.slices.is_empty();
        let has_slack = phase.links.iter().any(|link| link.slack > 0.0);
        let steps = if can_turn || has_slack {
            steps.max(STEPS)
        } else {
            steps
        };
        let (mut now, mut pace, mut last, mut retries) = (0.0, None, None, 0);
        let mut pending: Vec<_> = (1..=steps)
            .rev()
            .map(|step| (step as f64 / steps as f64, 0))
            .collect();
        while let Some((time, halvings)) = pending.pop() {
            let step = match self.attempt(phase, [now, time], can_turn, &mut pace) {
                Err(Stop::Failure(Failure::NotConverged)) if retries < MOST_RETRIES => {
                    retries += 1;
                    None
                }
                attempt => {
                    let (step, ending) = attempt?;
                    let paces = pace
                        .as_deref()
                        .zip(ending.as_deref())
                        .filter(|_| halvings < MOST_HALVINGS);
                    let is_too_long = paces
                        .is_some_and(|paces| self.hides_a_turn(&step, paces.into(), time - now));
                    (!is_too_long).then_some((step, ending))
                }
            };
            let Some((step, ending)) = step else {
                pending.extend([(time, halvings + 1), (0.5 * (now + time), halvings + 1)]);
                continue;
            };
            pace = ending;
            self.refuse_rupture(phase, [now, time], &step)?;
            self.commit(&step, mix(phase.fractions, time));
            (now, last) = (time, Some(step.response));
        }
        Ok(last.unwrap_or_default())
    }

    /// Solves one step. Where a slice can turn back, it also finds how fast each is twisting at the start, unless
    /// `pace` has that already, and at the end.
    fn attempt(
        &self,
        phase: &Phase,
        [now, time]: [f64; 2],
        can_turn: bool,
        pace: &mut Option<Vec<f64>>,
    ) -> Result<(Step, Option<Vec<f64>>), Stop> {
        let ahead = |(memory, pace): (&Memory, &f64)| memory.rate() + pace * (time - now);
        let guess = pace.as_ref().map(|pace| {
            self.memories
                .iter()
                .zip(pace)
                .map(ahead)
                .collect::<Vec<_>>()
        });
        let step = self.solve(phase, time, guess.as_deref())?;
        if !can_turn {
            return Ok((step, None));
        }
        let instant = 1e-3 * (time - now);
        let pace_between = |a: &[f64], b: &[f64]| {
            a.iter()
                .zip(b)
                .map(|(a, b)| (b - a) / instant)
                .collect::<Vec<_>>()
        };
        if pace.is_none() {
            let rates: Vec<_> = self.memories.iter().map(Memory::rate).collect();
            *pace = Some(pace_between(
                &rates,
                &self.solve(phase, now + instant, None)?.rates,
            ));
        }
        let ending = pace_between(
            &self.solve(phase, time - instant, Some(&step.rates))?.rates,
            &step.rates,
        );
        Ok((step, Some(ending)))
    }

    fn solve(&self, phase: &Phase, time: f64, guess: Option<&[f64]>) -> Result<Step, Stop> {
        let at = |[from, to]: &[Vec<f64>; 2]| {
            from.iter()
                .zip(to)
                .map(|(from, to)| mix([*from, *to], time))
                .collect::<Vec<_>>()
        };
        let loads = at(&phase.loads);
        let mut links: Vec<_> = phase
            .links
            .iter()
            .zip(at(&phase.offsets))
            .map(|(link, offset)| Link { offset, ..*link })
            .collect();
        // The slack search must see a slice as a link that holds.
        self.model.slices.iter().for_each(|slice| {
            links[slice.link].law = Law::Elastic(network::Stiffness::known(
                slice.law.rigidity() / slice.length,
            ))
        });
        let mut latest = (Vec::new(), false);
        let settled = network::settle_from(&links, &loads, &self.forces, |links| {
            let mut links = links.to_vec();
            self.model
                .slices
                .iter()
                .for_each(|slice| links[slice.link].law = Law::Free);
            let from =
                |guess| newton::step(&links, &loads, &self.model.slices, &self.memories, guess);
            let step = guess
                .and_then(|_| from(guess).ok())
                .filter(|step| !step.ran_away)
                .map_or_else(|| from(None), Ok)?;
            latest = (step.rates, step.ran_away);
            Ok(step.response)
        });
        let response = settled.map_err(Stop::Failure)?;
        if latest.1 {
            Err(Stop::Runaway)
        } else {
            Ok(Step {
                response,
                rates: latest.0,
                ran_away: false,
            })
        }
    }

    /// Whether a slice may yield one way and then go back within a step, by enough to matter.
    fn hides_a_turn(&self, step: &Step, [starting, ending]: [&[f64]; 2], duration: f64) -> bool {
        self.model
            .slices
            .iter()
            .zip(&self.memories)
            .enumerate()
            .any(|(index, (slice, memory))| {
                let (travel, overall) = (
                    starting[index] * duration,
                    step.rates[index] - memory.rate(),
                );
                let turns = travel * ending[index] < 0.0 || travel * overall < 0.0;
                let size = memory.rate().abs().max(slice.law.yield_rate());
                // The slices of a cut segment are no more exact than this in any case.
                let tolerance = if slice.part < 1.0 {
                    100.0 * TURN_TOLERANCE
                } else {
                    TURN_TOLERANCE
                };
                turns
                    && travel.abs() * slice.part > tolerance * size
                    && slice
                        .law
                        .elastic_reach(&memory.moved(memory.rate() + 2.0 * travel))
                        < 0.0
            })
    }

    fn refuse_rupture(
        &self,
        phase: &Phase,
        [before, time]: [f64; 2],
        step: &Step,
    ) -> Result<(), Stop> {
        let worst = |rates: &[f64]| {
            let used = rates
                .iter()
                .zip(&self.model.slices)
                .map(|(rate, slice)| rate.abs() / slice.law.failure_rate() - 1.0 - 1e-11);
            used.enumerate().fold(
                (0, -1.0),
                |most, used| if used.1 > most.1 { used } else { most },
            )
        };
        let (mut slice, over) = worst(&step.rates);
        if over <= 0.0 {
            return Ok(());
        }
        let mut excess = |time: f64| {
            let (which, over) = self
                .solve(phase, time, None)
                .map_or((slice, f64::INFINITY), |step| worst(&step.rates));
            slice = if over > 0.0 { which } else { slice };
            over
        };
        let [(time, _), _] = bracket(&mut excess, (before, -1.0), (time, over), 1e-9);
        Err(Stop::Rupture {
            fraction: mix(phase.fractions, time),
            slice,
        })
    }

    fn commit(&mut self, step: &Step, load: f64) {
        self.memories
            .iter_mut()
            .zip(&step.rates)
            .for_each(|(memory, &rate)| *memory = memory.moved(rate));
        self.forces.clone_from(&step.response.forces);
        let start_torques = self
            .model
            .leads
            .iter()
            .zip(&step.response.forces)
            .map(|(lead, force)| force + load * lead)
            .collect();
        let twist = |segment: usize| match self.model.slices_of(segment).next() {
            Some(_) => self
                .model
                .slices_of(segment)
                .map(|(index, slice)| step.rates[index] * slice.length)
                .sum(),
            None => self.model.links[segment].stretch(&step.response.rotations),
        };
        self.moments.push(LoadStep {
            load,
            start_torques,
            twists: (0..self.model.leads.len()).map(twist).collect(),
        });
    }

    /// A weighted sum of the ends of three paths that differ only slightly, as the end of the first.
    pub fn extrapolate(ends: [(Self, Response); 3], weights: [f64; 3]) -> (Self, Response) {
        let sum = |value: &dyn Fn(&(Self, Response)) -> f64| {
            ends.iter()
                .zip(weights)
                .map(|(end, weight)| weight * value(end))
                .sum::<f64>()
        };
        let (path, response) = &ends[0];
        let rates = (0..path.memories.len())
            .map(|slice| sum(&|(path, _)| path.memories[slice].rate()))
            .collect();
        let rotations = (0..response.rotations.len())
            .map(|node| sum(&|(_, response)| response.rotations[node]))
            .collect();
        let forces = (0..response.forces.len())
            .map(|link| sum(&|(_, response)| response.forces[link]))
            .collect();
        let step = Step {
            response: Response { rotations, forces },
            rates,
            ran_away: false,
        };
        let [(mut path, _), ..] = ends;
        path.commit(&step, 1.0);
        (path, step.response)
    }
}
