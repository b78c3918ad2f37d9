//! One step of loading, by the Newton-Raphson method with a line search.
//!
//! Each slice is assumed to move one way from its memory. A segment's torque then never falls as it
//! twists, so the potential energy is convex and any minimum is the answer. A step that settles is
//! in equilibrium, and each segment obeys its law to within `ACCEPTABLE_MISFIT` of its capacity.

use super::budget::Budget;
use super::chain::Chain;
use super::law::LawPoint;
use super::line_search::least_energy;
use crate::mechanics::network::{self, Failure, Law, Link, Response, Stiffness};
use crate::numeric::add_snapping;

const MOST_ITERATIONS: usize = 300;
/// A guess that has not led to the answer by now is a bad one.
const MOST_ITERATIONS_FROM_GUESS: usize = 15;
/// A twist this many times that at yield means that only slack not yet taken up can hold the load.
const RUNAWAY: f64 = 1e7;
/// The iteration ends when no segment's torque is out by more than this part of its capacity.
const SETTLED_MISFIT: f64 = 1e-13;
/// It also ends below this misfit, if that has stopped halving.
const ACCEPTABLE_MISFIT: f64 = 1e-10;
/// A segment that crosses its elastic range in less than this part of a step makes a sharp corner.
const SHARP: f64 = 0.01;
/// Where to look round such a corner, in half rates of yield from where the segment started.
const ROUND_CORNER: [f64; 6] = [-4.0, -2.0, 0.0, 0.01, 2.0, 4.0];

/// A network with no slack, some of whose links are chains of slices.
pub(super) struct Problem<'a, 'network> {
    /// The link of each chain must be free.
    pub links: &'a [Link],
    pub loads: &'a [f64],
    pub chains: &'a mut [Chain<'network>],
    pub budget: &'a Budget,
}

/// Where an iteration ends.
pub(super) struct Equilibrium {
    pub response: Response,
    /// By chain: its mean rate of twist.
    pub rates: Vec<f64>,
    /// The twists grew without limit, so this is no answer.
    pub has_run_away: bool,
}

/// The slope that a chain is given in a linear solution.
#[derive(Clone, Copy)]
enum Slope {
    Elastic,
    Tangent,
}

/// The answer of the linearised network, toward which an iteration moves.
struct Direction {
    /// Its forces are in equilibrium with the loads.
    response: Response,
    /// By chain: the state from which it moves, and the slope that it was given.
    starts: Vec<LawPoint>,
    /// By chain: the change in its rate of twist.
    changes: Vec<f64>,
}

impl Problem<'_, '_> {
    /// A guess at the rates of twist saves iterations, but convergence is surer without one, so
    /// this starts again if the guess fails.
    pub fn solve(&mut self, guess: Option<&[f64]>) -> Result<Equilibrium, Failure> {
        if let Some(guess) = guess
            && let Ok(found) =
                self.iterate(guess.to_vec(), Slope::Tangent, MOST_ITERATIONS_FROM_GUESS)
            && !found.has_run_away
        {
            return Ok(found);
        }

        let rates = self.chains.iter().map(|chain| chain.starting_rate);
        self.iterate(rates.collect(), Slope::Elastic, MOST_ITERATIONS)
    }

    fn iterate(
        &mut self,
        mut rates: Vec<f64>,
        first_slope: Slope,
        most_iterations: usize,
    ) -> Result<Equilibrium, Failure> {
        let mut linear_links = self.links.to_vec();
        // By link, at the present iterate.
        let mut forces = vec![0.0; self.links.len()];
        let mut least_misfit = f64::INFINITY;

        for iteration in 0..most_iterations {
            if self.budget.is_spent() {
                break;
            }
            let slope = if iteration == 0 {
                first_slope
            } else {
                Slope::Tangent
            };
            let direction = self.direction(&rates, slope, &mut linear_links)?;

            let misfits = self.misfits(&direction, 1.0);
            let misfit = self.worst_misfit(&misfits, &direction);
            let has_stalled = misfit >= 0.5 * least_misfit;
            let is_settled = misfit < SETTLED_MISFIT || (misfit < ACCEPTABLE_MISFIT && has_stalled);
            least_misfit = least_misfit.min(misfit);

            // The first move is taken whole, which makes the twists compatible.
            let fraction = if iteration == 0 || is_settled {
                1.0
            } else {
                self.best_fraction(&forces, &direction, &misfits)
            };
            for (rate, change) in rates.iter_mut().zip(&direction.changes) {
                *rate += fraction * change;
            }

            let has_run_away = !self.is_bounded(&rates);
            if is_settled || has_run_away {
                return Ok(Equilibrium {
                    response: direction.response,
                    rates,
                    has_run_away,
                });
            }
            for (force, target) in forces.iter_mut().zip(&direction.response.forces) {
                *force += fraction * (target - *force);
            }
        }
        Err(Failure::NotConverged)
    }

    /// Solves the network with each chain linearised at its rate of twist. `linear_links` is a copy
    /// of the links to work in.
    fn direction(
        &mut self,
        rates: &[f64],
        slope: Slope,
        linear_links: &mut [Link],
    ) -> Result<Direction, Failure> {
        let mut unbalanced = self.loads.to_vec();
        let mut starts = Vec::with_capacity(self.chains.len());
        for (chain, &rate) in self.chains.iter_mut().zip(rates) {
            let member = chain.member;
            let mut start = chain.at_rate(rate, self.budget);
            if let Slope::Elastic = slope {
                start.slope = member.rigidity;
            }

            let link = &mut linear_links[member.link];
            link.law = Law::Elastic(Stiffness::known(start.slope / member.length));
            link.offset = rate * member.length;
            for end in link.moving_ends() {
                unbalanced[end.node] -= end.coefficient * start.torque;
            }
            starts.push(start);
        }

        // A chain's link carries only the change in its torque, so the rest is added back.
        self.budget.spend_on_links(linear_links.len());
        let mut response = network::solve_linear(linear_links, &unbalanced)?;
        let mut changes = Vec::with_capacity(self.chains.len());
        for (chain, start) in self.chains.iter().zip(&starts) {
            let force = &mut response.forces[chain.member.link];
            changes.push(*force / start.slope);
            *force = add_snapping(*force, start.torque);
        }

        Ok(Direction {
            response,
            starts,
            changes,
        })
    }

    /// By chain: its true torque after a fraction of the move, less the one that equilibrium asks
    /// of it. These measure what is left to do.
    fn misfits(&mut self, direction: &Direction, fraction: f64) -> Vec<f64> {
        let mut misfits = Vec::with_capacity(self.chains.len());
        for (index, chain) in self.chains.iter_mut().enumerate() {
            let start = direction.starts[index];
            let torque = if fraction == 0.0 {
                start.torque
            } else {
                let rate = start.rate + fraction * direction.changes[index];
                chain.at_rate(rate, self.budget).torque
            };
            misfits.push(torque - direction.response.forces[chain.member.link]);
        }
        misfits
    }

    /// The largest misfit beyond rounding, as a part of what its chain can carry.
    fn worst_misfit(&self, misfits: &[f64], direction: &Direction) -> f64 {
        let mut worst = 0.0f64;
        for (index, chain) in self.chains.iter().enumerate() {
            // A hinge that unloads is stiff again at a huge rate of twist, whose last digit limits
            // how well its torque can be known.
            let LawPoint { rate, slope, .. } = direction.starts[index];
            let rounding = 4.0 * f64::EPSILON * rate.abs() * slope;
            worst = worst.max((misfits[index].abs() - rounding) / chain.member.torque_scale);
        }
        worst
    }

    /// The fraction of the move at which the energy is about least.
    fn best_fraction(
        &mut self,
        forces: &[f64],
        direction: &Direction,
        misfits_at_end: &[f64],
    ) -> f64 {
        // The energy of the links that stay elastic is a parabola along the move.
        let mut elastic_curvature = 0.0;
        for (index, link) in self.links.iter().enumerate() {
            if let Some(stiffness) = link.law.stiffness() {
                let change = direction.response.forces[index] - forces[index];
                elastic_curvature += change.powi(2) / stiffness.value;
            }
        }

        let changes = self.chains.iter().zip(&direction.changes);
        let twists: Vec<_> = changes
            .map(|(chain, change)| change * chain.member.length)
            .collect();
        let energy_slope = |fraction: f64, misfits: &[f64]| {
            let works = misfits.iter().zip(&twists);
            let of_chains: f64 = works.map(|(misfit, twist)| misfit * twist).sum();
            of_chains + (fraction - 1.0) * elastic_curvature
        };

        let corners = self.corners(direction);
        let slope_at_start = energy_slope(0.0, &self.misfits(direction, 0.0));
        least_energy(
            |fraction| energy_slope(fraction, &self.misfits(direction, fraction)),
            slope_at_start,
            energy_slope(1.0, misfits_at_end),
            corners,
        )
    }

    /// The fractions of a move near which a yielding chain comes back to where it started the step,
    /// and so turns stiff over a very short way.
    fn corners(&self, direction: &Direction) -> Vec<f64> {
        let mut corners = Vec::new();
        for (index, chain) in self.chains.iter().enumerate() {
            let change = direction.changes[index];
            let at_memory = (chain.starting_rate - direction.starts[index].rate) / change;
            let width = 0.5 * chain.member.yield_rate / change.abs();
            if width < SHARP {
                corners.extend(ROUND_CORNER.map(|widths| at_memory + widths * width));
            }
        }

        corners.retain(|&fraction| fraction > 0.0 && fraction < 1.0);
        corners
    }

    fn is_bounded(&self, rates: &[f64]) -> bool {
        let mut chains = self.chains.iter().zip(rates);
        chains.all(|(chain, rate)| rate.abs() < RUNAWAY * chain.member.yield_rate)
    }
}
