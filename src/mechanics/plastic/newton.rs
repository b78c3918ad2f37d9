//! One step of loading, by the Newton-Raphson method with a line search.
//!
//! Each slice is assumed to move one way from its memory. Its torque then never falls as it twists,
//! so the potential energy is convex and any minimum is the answer. A step that settles is in
//! equilibrium, and each slice obeys its law to within `ACCEPTABLE_MISFIT` of its capacity.

use super::line_search::least_energy;
use super::memory::Memory;
use super::slices::Slice;
use crate::mechanics::network::{self, Failure, Law, Link, Response, Stiffness};
use crate::numeric::add_snapping;

const MOST_ITERATIONS: usize = 300;
/// A guess that has not led to the answer by now is a bad one.
const MOST_ITERATIONS_FROM_GUESS: usize = 15;
/// A fully plastic slice keeps this part of its stiffness in the iteration, though not in its law.
const SOFTEST: f64 = 1e-15;
/// A twist this many times that at yield means that only slack not yet taken up can hold the load.
const RUNAWAY: f64 = 1e7;
/// The iteration ends when no slice's torque is out by more than this part of its capacity.
const SETTLED_MISFIT: f64 = 1e-13;
/// It also ends below this misfit, if that has stopped halving.
const ACCEPTABLE_MISFIT: f64 = 1e-10;
/// A slice that crosses its elastic range in less than this part of a step makes a sharp corner.
const SHARP: f64 = 0.01;
/// Where to look round such a corner, in half rates of yield from the slice's memory.
const ROUND_CORNER: [f64; 6] = [-4.0, -2.0, 0.0, 0.01, 2.0, 4.0];

/// A network with no slack, some of whose links are slices.
pub(super) struct Problem<'a> {
    /// The link of each slice must be free.
    pub links: &'a [Link],
    pub loads: &'a [f64],
    pub slices: &'a [Slice],
    /// By slice, before the step.
    pub memories: &'a [Memory],
}

/// The state at the end of a step.
pub(super) struct Step {
    pub response: Response,
    /// Each slice's rate of twist.
    pub rates: Vec<f64>,
    /// The twists grew without limit, so this is no answer.
    pub has_run_away: bool,
}

/// The slope that a slice is given in a linear solution.
#[derive(Clone, Copy)]
enum Slope {
    Elastic,
    Tangent,
}

/// A slice's law as a straight line through its present state.
struct Linearised {
    torque: f64,
    slope: f64,
}

/// The answer of the linearised network, toward which an iteration moves.
struct Direction {
    /// Its forces are in equilibrium with the loads.
    response: Response,
    /// By slice.
    lines: Vec<Linearised>,
    /// By slice: the change in its rate of twist.
    changes: Vec<f64>,
}

impl Problem<'_> {
    /// A guess at the rates of twist saves iterations, but convergence is surer without one, so
    /// this starts again if the guess fails.
    pub fn solve(&self, guess: Option<&[f64]>) -> Result<Step, Failure> {
        if let Some(guess) = guess
            && let Ok(step) =
                self.iterate(guess.to_vec(), Slope::Tangent, MOST_ITERATIONS_FROM_GUESS)
            && !step.has_run_away
        {
            return Ok(step);
        }

        let rates = self.memories.iter().map(Memory::rate).collect();
        self.iterate(rates, Slope::Elastic, MOST_ITERATIONS)
    }

    fn iterate(
        &self,
        mut rates: Vec<f64>,
        first_slope: Slope,
        most_iterations: usize,
    ) -> Result<Step, Failure> {
        let mut linear_links = self.links.to_vec();
        // By link, at the present iterate.
        let mut forces = vec![0.0; self.links.len()];
        let mut least_misfit = f64::INFINITY;

        for iteration in 0..most_iterations {
            let slope = if iteration == 0 {
                first_slope
            } else {
                Slope::Tangent
            };
            let direction = self.direction(&rates, slope, &mut linear_links)?;

            let misfits = self.misfits(&rates, &direction, 1.0);
            let misfit = self.worst_misfit(&misfits, &rates, &direction);
            let has_stalled = misfit >= 0.5 * least_misfit;
            let is_settled = misfit < SETTLED_MISFIT || (misfit < ACCEPTABLE_MISFIT && has_stalled);
            least_misfit = least_misfit.min(misfit);

            // The first move is taken whole, which makes the twists compatible.
            let fraction = if iteration == 0 || is_settled {
                1.0
            } else {
                self.best_fraction(&rates, &forces, &direction, &misfits)
            };
            for (rate, change) in rates.iter_mut().zip(&direction.changes) {
                *rate += fraction * change;
            }

            let has_run_away = !self.is_bounded(&rates);
            if is_settled || has_run_away {
                return Ok(Step {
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

    /// Solves the network with each slice linearised at its rate of twist. `linear_links` is a copy
    /// of the links to work in.
    fn direction(
        &self,
        rates: &[f64],
        slope: Slope,
        linear_links: &mut [Link],
    ) -> Result<Direction, Failure> {
        let mut unbalanced = self.loads.to_vec();
        let mut lines = Vec::with_capacity(self.slices.len());
        for (index, slice) in self.slices.iter().enumerate() {
            let line = linearise(slice, &self.memories[index].moved(rates[index]), slope);
            let link = &mut linear_links[slice.link];
            link.law = Law::Elastic(Stiffness::known(line.slope / slice.length));
            link.offset = rates[index] * slice.length;

            for end in link.moving_ends() {
                unbalanced[end.node] -= end.coefficient * line.torque;
            }
            lines.push(line);
        }

        // A slice's link carries only the change in its torque, so the rest is added back.
        let mut response = network::solve_linear(linear_links, &unbalanced)?;
        let mut changes = Vec::with_capacity(self.slices.len());
        for (slice, line) in self.slices.iter().zip(&lines) {
            let force = &mut response.forces[slice.link];
            changes.push(*force / line.slope);
            *force = add_snapping(*force, line.torque);
        }

        Ok(Direction {
            response,
            lines,
            changes,
        })
    }

    /// By slice: its true torque after a fraction of the move, less the one that equilibrium asks
    /// of it. These measure what is left to do.
    fn misfits(&self, rates: &[f64], direction: &Direction, fraction: f64) -> Vec<f64> {
        let misfit = |(index, slice): (usize, &Slice)| {
            let rate = rates[index] + fraction * direction.changes[index];
            let torque = slice.law.torque(&self.memories[index].moved(rate));
            torque - direction.response.forces[slice.link]
        };
        self.slices.iter().enumerate().map(misfit).collect()
    }

    /// The largest misfit beyond rounding, as a part of its slice's capacity.
    fn worst_misfit(&self, misfits: &[f64], rates: &[f64], direction: &Direction) -> f64 {
        let mut worst = 0.0f64;
        for (index, slice) in self.slices.iter().enumerate() {
            // A hinge that unloads is stiff again at a huge rate of twist, whose last digit limits
            // how well its torque can be known.
            let rounding = 4.0 * f64::EPSILON * rates[index].abs() * direction.lines[index].slope;
            worst = worst.max((misfits[index].abs() - rounding) / slice.law.capacity());
        }
        worst
    }

    /// The fraction of the move at which the energy is about least.
    fn best_fraction(
        &self,
        rates: &[f64],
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

        let energy_slope = |fraction: f64, misfits: &[f64]| {
            let of_slices: f64 = (0..self.slices.len())
                .map(|index| misfits[index] * direction.changes[index] * self.slices[index].length)
                .sum();
            of_slices + (fraction - 1.0) * elastic_curvature
        };
        least_energy(
            |fraction| energy_slope(fraction, &self.misfits(rates, direction, fraction)),
            energy_slope(1.0, misfits_at_end),
            self.corners(rates, &direction.changes),
        )
    }

    /// The fractions of a move near which a yielding slice comes back to its memory, and so turns
    /// stiff over a very short way.
    fn corners(&self, rates: &[f64], changes: &[f64]) -> Vec<f64> {
        let mut corners = Vec::new();
        for (index, slice) in self.slices.iter().enumerate() {
            let at_memory = (self.memories[index].rate() - rates[index]) / changes[index];
            let width = 0.5 * slice.law.yield_rate() / changes[index].abs();
            if width < SHARP {
                corners.extend(ROUND_CORNER.map(|widths| at_memory + widths * width));
            }
        }

        corners.retain(|&fraction| fraction > 0.0 && fraction < 1.0);
        corners
    }

    fn is_bounded(&self, rates: &[f64]) -> bool {
        let mut slices = self.slices.iter().zip(rates);
        slices.all(|(slice, rate)| rate.abs() * slice.share < RUNAWAY * slice.law.yield_rate())
    }
}

fn linearise(slice: &Slice, memory: &Memory, slope: Slope) -> Linearised {
    let law = &slice.law;
    let slope = match slope {
        Slope::Elastic => law.rigidity(),
        Slope::Tangent => law
            .tangent(memory)
            .max(SOFTEST * slice.share * law.rigidity()),
    };

    Linearised {
        torque: law.torque(memory),
        slope,
    }
}
