//! Follows the loads up or down, by incremental loading with adaptive steps.
//!
//! A step of any length is exact as long as no yielding slice turns back within it. So a step is
//! halved only where one may, until the twist that could be missed is below `TURN_TOLERANCE`.

use super::branches::Branches;
use super::budget::Budget;
use super::chain::Chain;
use super::law::ROUNDING;
use super::memory::Memory;
use super::newton::Problem;
use super::phase::Phase;
use super::slices::SlicedNetwork;
use crate::mechanics::elastic::{ElasticSegment, Threshold};
use crate::mechanics::network::{self, Failure, Law, Link, Response};
use crate::numeric::{Sample, bracket};

/// The fewest steps for a train in which load can move from one part to another.
const LEAST_STEPS: usize = 6;
/// A step is halved while a turn within it could hide more than this part of a slice's twist.
const TURN_TOLERANCE: f64 = 1e-7;
/// The same for the slices of a cut segment, which are no more exact than this in any case.
const CUT_TURN_TOLERANCE: f64 = 100.0 * TURN_TOLERANCE;
const MOST_HALVINGS: u32 = 24;
/// How many steps may be halved because Newton's method did not settle. A shorter step starts
/// nearer to its answer.
const MOST_RETRIES: u32 = 12;
/// A slice's pace is a finite difference over this part of a step.
const INSTANT: f64 = 1e-3;
/// The time of a rupture is found to this fraction of itself.
const RUPTURE_TOLERANCE: f64 = 1e-9;

/// The state after one step.
#[derive(Clone, Debug)]
pub(crate) struct LoadStep {
    /// The multiple of the given loads that acts.
    pub load_factor: f64,
    /// By segment: the torque at its first station.
    pub start_torques: Vec<f64>,
    /// By segment.
    pub twists: Vec<f64>,
    /// The twist of each link that rests on a stand-in.
    pub(super) stand_in_twists: Vec<f64>,
}

impl LoadStep {
    /// A segment under the torques of this step, given the same one at full load.
    pub fn apply_to<'a>(&self, segment: &ElasticSegment<'a>) -> ElasticSegment<'a> {
        segment.under(self.start_torques[segment.id.0], self.load_factor)
    }
}

/// Why a phase could not be followed to its end.
pub(super) enum Interruption {
    Failure(Failure),
    Runaway,
    /// A segment reaches the last point of its curve.
    Rupture(Threshold),
}

/// The times at which a step starts and ends.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    end: f64,
}

impl Interval {
    fn duration(self) -> f64 {
        self.end - self.start
    }
}

/// The end of a step that is still to be taken.
struct Target {
    time: f64,
    halvings: u32,
}

/// By slice: how fast its rate of twist changes with time.
type Paces = Vec<f64>;

/// The state at the end of a step.
struct Step {
    response: Response,
    /// Each slice's rate of twist.
    rates: Vec<f64>,
}

/// A step that is solved, and not yet taken.
struct Trial {
    step: Step,
    /// Absent if no slice can turn back.
    paces_at_end: Option<Paces>,
}

/// The way that a train has come so far.
pub(super) struct Path<'a> {
    network: &'a SlicedNetwork,
    /// By slice.
    pub memories: Vec<Memory>,
    /// By slice: where its memory leads.
    branches: Vec<Branches>,
    budget: Budget,
    pub steps: Vec<LoadStep>,
    /// The network's response after the latest step.
    pub response: Response,
}

impl<'a> Path<'a> {
    pub fn new(network: &'a SlicedNetwork) -> Self {
        Self {
            network,
            memories: vec![Memory::default(); network.slices.len()],
            branches: vec![Branches::default(); network.slices.len()],
            budget: Budget::default(),
            steps: Vec::new(),
            response: Response::default(),
        }
    }

    /// With no redundant torque, every torque is in proportion to the load and nothing turns back.
    fn can_turn_back(&self) -> bool {
        !self.network.is_determinate() && !self.network.slices.is_empty()
    }

    /// Goes through a phase in at least some number of steps.
    pub fn follow(&mut self, phase: &Phase, mut step_count: usize) -> Result<(), Interruption> {
        if self.can_turn_back() || phase.has_slack() {
            step_count = step_count.max(LEAST_STEPS);
        }
        let even_target = |step| Target {
            time: step as f64 / step_count as f64,
            halvings: 0,
        };
        let mut pending: Vec<_> = (1..=step_count).rev().map(even_target).collect();

        let mut now = 0.0;
        let mut paces = None;
        let mut retries = 0;
        while let Some(target) = pending.pop() {
            let interval = Interval {
                start: now,
                end: target.time,
            };

            match self.try_step(phase, interval, &mut paces) {
                Ok(trial) => {
                    let is_too_long = target.halvings < MOST_HALVINGS
                        && self.may_hide_a_turn(&trial, paces.as_deref(), interval);
                    if !is_too_long {
                        self.refuse_rupture(phase, interval, &trial.step)?;
                        self.take(trial.step, phase.load_factor_at(interval.end));
                        paces = trial.paces_at_end;
                        now = interval.end;
                        continue;
                    }
                }
                Err(Interruption::Failure(Failure::NotConverged)) if retries < MOST_RETRIES => {
                    retries += 1;
                }
                Err(interruption) => return Err(interruption),
            }

            // The step was refused, so it is replaced by its two halves.
            let halvings = target.halvings + 1;
            for time in [interval.end, 0.5 * (interval.start + interval.end)] {
                pending.push(Target { time, halvings });
            }
        }
        Ok(())
    }

    /// Solves one step. Where a slice can turn back, it also finds the paces at the end, and those
    /// at the start if they are not yet known.
    fn try_step(
        &self,
        phase: &Phase,
        interval: Interval,
        paces_at_start: &mut Option<Paces>,
    ) -> Result<Trial, Interruption> {
        let guess = paces_at_start
            .as_deref()
            .map(|paces| self.rates_after(paces, interval.duration()));
        let step = self.solve(phase, interval.end, guess.as_deref())?;
        if !self.can_turn_back() {
            return Ok(Trial {
                step,
                paces_at_end: None,
            });
        }

        let instant = INSTANT * interval.duration();
        if paces_at_start.is_none() {
            let rates: Vec<_> = self.memories.iter().map(Memory::rate).collect();
            let just_after = self.solve(phase, interval.start + instant, None)?;
            *paces_at_start = Some(paces_between(&rates, &just_after.rates, instant));
        }

        let just_before = self.solve(phase, interval.end - instant, Some(&step.rates))?;
        let paces_at_end = Some(paces_between(&just_before.rates, &step.rates, instant));
        Ok(Trial { step, paces_at_end })
    }

    /// The rates of twist after going on at some paces for a while.
    fn rates_after(&self, paces: &[f64], duration: f64) -> Vec<f64> {
        self.memories
            .iter()
            .zip(paces)
            .map(|(memory, pace)| memory.rate() + pace * duration)
            .collect()
    }

    /// The state at a time, reached in one step from the present one.
    fn solve(&self, phase: &Phase, time: f64, guess: Option<&[f64]>) -> Result<Step, Interruption> {
        let SlicedNetwork {
            members, slices, ..
        } = self.network;
        let loads = phase.loads_at(time);
        let mut chains = self.chains(phase.load_factor_at(time));
        let guess: Option<Vec<_>> = guess.map(|rates| {
            let means = members.iter().map(|member| member.mean(slices, rates));
            means.collect()
        });

        // The search's last trial is its answer, so these end up as the answer's.
        let mut mean_rates = Vec::new();
        let mut has_run_away = false;
        let solve_without_slack = |links: &[Link]| {
            let mut links = links.to_vec();
            for member in members {
                links[member.link].law = Law::Free;
            }
            let mut problem = Problem {
                links: &links,
                loads: &loads,
                chains: &mut chains,
                budget: &self.budget,
            };

            let found = problem.solve(guess.as_deref())?;
            mean_rates = found.rates;
            has_run_away = found.has_run_away;
            Ok(found.response)
        };
        let links = phase.links_at(time);

        // The search judges what is noise by these. Beside loads that have fallen to nothing, a
        // stop would seem to be pressed by rounding alone.
        let largest_loads = phase.largest_loads_until(time);
        let response = network::settle_from(
            &links,
            &largest_loads,
            &self.response.forces,
            solve_without_slack,
        )
        .map_err(Interruption::Failure)?;
        if has_run_away {
            return Err(Interruption::Runaway);
        }

        let mut rates = Vec::with_capacity(slices.len());
        for (chain, mean_rate) in chains.iter_mut().zip(mean_rates) {
            chain.append_slice_rates(mean_rate, &self.budget, &mut rates);
        }
        Ok(Step { response, rates })
    }

    /// Each member as one link, ready for a step to a multiple of the loads.
    fn chains(&self, load_factor: f64) -> Vec<Chain<'_>> {
        let slices = &self.network.slices;
        let mut chains = Vec::with_capacity(self.network.members.len());
        for member in &self.network.members {
            let force = self.response.forces.get(member.link).copied();
            let force = force.unwrap_or_default();
            chains.push(Chain::new(
                member,
                slices,
                &self.branches,
                load_factor,
                force,
            ));
        }
        chains
    }

    /// Whether a slice may yield one way and then go back within a step, by enough to matter.
    fn may_hide_a_turn(
        &self,
        trial: &Trial,
        paces_at_start: Option<&[f64]>,
        interval: Interval,
    ) -> bool {
        let (Some(at_start), Some(at_end)) = (paces_at_start, &trial.paces_at_end) else {
            return false;
        };

        for (index, slice) in self.network.slices.iter().enumerate() {
            let memory = &self.memories[index];
            let expected_move = at_start[index] * interval.duration();
            let actual_move = trial.step.rates[index] - memory.rate();
            let turns = expected_move * at_end[index] < 0.0 || expected_move * actual_move < 0.0;

            let tolerance = if slice.is_whole_segment() {
                TURN_TOLERANCE
            } else {
                CUT_TURN_TOLERANCE
            };
            let size = memory.rate().abs().max(slice.law.yield_rate());
            let matters = expected_move.abs() * slice.share > tolerance * size;

            // A turn is harmless if the slice stays elastic even at twice the expected move.
            let furthest = memory.rate() + 2.0 * expected_move;
            if turns && matters && slice.law.is_yielding(&memory.moved(furthest)) {
                return true;
            }
        }
        false
    }

    /// Fails if a step strains a slice past its curve, with the load at which that first happens.
    /// The path then ends at that load.
    fn refuse_rupture(
        &mut self,
        phase: &Phase,
        interval: Interval,
        step: &Step,
    ) -> Result<(), Interruption> {
        let (mut failing, excess_at_end) = self.nearest_to_rupture(&step.rates);
        if excess_at_end <= 0.0 {
            return Ok(());
        }

        let excess_at = |time: f64| {
            let Ok(step) = self.solve(phase, time, None) else {
                return f64::INFINITY;
            };
            let (slice, excess) = self.nearest_to_rupture(&step.rates);
            if excess > 0.0 {
                failing = slice;
            }
            excess
        };
        let intact = Sample::new(interval.start, -1.0);
        let ruptured = Sample::new(interval.end, excess_at_end);
        let time = bracket(excess_at, intact, ruptured, RUPTURE_TOLERANCE)
            .low
            .x;

        let factor = phase.load_factor_at(time);
        let last_intact = self.solve(phase, time, None)?;
        self.take(last_intact, factor);
        Err(Interruption::Rupture(Threshold {
            factor,
            segment: self.network.slices[failing].segment,
        }))
    }

    /// The index of the slice nearest to rupture, and the fraction by which it is past it.
    fn nearest_to_rupture(&self, rates: &[f64]) -> (usize, f64) {
        let mut nearest = 0;
        let mut greatest = -1.0;
        for (index, slice) in self.network.slices.iter().enumerate() {
            let excess = rates[index].abs() / slice.law.failure_rate() - 1.0 - ROUNDING;
            if excess > greatest {
                nearest = index;
                greatest = excess;
            }
        }
        (nearest, greatest)
    }

    /// Moves on to the end of a step, and records it.
    fn take(&mut self, step: Step, load_factor: f64) {
        for (index, slice) in self.network.slices.iter().enumerate() {
            self.memories[index] = self.memories[index].moved(step.rates[index]);
            self.branches[index] = Branches::of(&slice.law, &self.memories[index]);
        }

        let fixed_end_torques = &self.network.fixed_end_torques;
        let start_torques = fixed_end_torques
            .iter()
            .zip(&step.response.forces)
            .map(|(fixed_end, force)| force + load_factor * fixed_end)
            .collect();
        let mut twists = self.link_twists(&step);
        let stand_ins = self.network.stand_ins.iter();
        let stand_in_twists = stand_ins.map(|stand_in| twists[stand_in.link]).collect();
        twists.truncate(fixed_end_torques.len());

        self.steps.push(LoadStep {
            load_factor,
            start_torques,
            twists,
            stand_in_twists,
        });
        self.response = step.response;
    }

    /// By link: the stretch that is not slack.
    fn link_twists(&self, step: &Step) -> Vec<f64> {
        let network = self.network;
        let elastic_twist = |(link, force): (&Link, &f64)| {
            let stiffness = link.law.stiffness();
            stiffness.map_or(0.0, |stiffness| force / stiffness.value)
        };
        let links = network.links.iter().zip(&step.response.forces);
        let mut twists: Vec<_> = links.map(elastic_twist).collect();

        for member in &network.members {
            twists[member.link] = member.length * member.mean(&network.slices, &step.rates);
        }
        twists
    }

    /// The first of three paths, taken on to full load. Its last state is a weighted sum of theirs,
    /// which must differ only slightly.
    pub fn extrapolate(paths: [Self; 3], weights: [f64; 3]) -> Self {
        let weighted_sums = |count: usize, value: fn(&Self, usize) -> f64| -> Vec<f64> {
            let sum_at = |index| {
                let terms = paths.iter().zip(weights);
                terms
                    .map(|(path, weight)| weight * value(path, index))
                    .sum()
            };
            (0..count).map(sum_at).collect()
        };

        let Response { rotations, forces } = &paths[0].response;
        let step = Step {
            response: Response {
                rotations: weighted_sums(rotations.len(), |path, node| {
                    path.response.rotations[node]
                }),
                forces: weighted_sums(forces.len(), |path, link| path.response.forces[link]),
            },
            rates: weighted_sums(paths[0].memories.len(), |path, slice| {
                path.memories[slice].rate()
            }),
        };

        let [mut path, ..] = paths;
        path.take(step, 1.0);
        path
    }
}

fn paces_between(earlier: &[f64], later: &[f64], duration: f64) -> Paces {
    earlier
        .iter()
        .zip(later)
        .map(|(earlier, later)| (later - earlier) / duration)
        .collect()
}
