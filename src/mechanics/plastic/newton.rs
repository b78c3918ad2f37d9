//! One step of loading: Newton's method on the potential energy, which is convex.

use super::law::Memory;
use super::slices::Slice;
use crate::mechanics::network::{self, Failure, GROUND, Law, Link, Response, Stiffness};
use crate::numeric::{add_snapping, bracket};

const MOST_ITERATIONS: usize = 300;
/// A fully plastic slice keeps this part of its stiffness in the iteration, though not in its law.
const SOFTEST: f64 = 1e-15;
/// A twist this many times that at yield means that only slack not yet taken up can hold the load.
const RUNAWAY: f64 = 1e7;

pub(super) struct Step {
    pub response: Response,
    /// Each slice's rate of twist.
    pub rates: Vec<f64>,
    pub ran_away: bool,
}

/// Solves links with no slack, with each slice moving one way from its memory.
/// A guess at the rates of twist saves iterations, but without one convergence is surer.
pub(super) fn step(
    links: &[Link],
    loads: &[f64],
    slices: &[Slice],
    memories: &[Memory],
    guess: Option<&[f64]>,
) -> Result<Step, Failure> {
    let mut linear = links.to_vec();
    let mut rates: Vec<_> = guess.map_or_else(
        || memories.iter().map(Memory::rate).collect(),
        <[f64]>::to_vec,
    );
    let torque_at =
        |slice: usize, rate: f64| slices[slice].law.torque(&memories[slice].moved(rate));
    // The forces of the other elastic links, at the present iterate.
    let mut forces = Vec::new();
    let mut least_misfit = f64::INFINITY;
    for iteration in 0..if guess.is_some() {
        MOST_ITERATIONS / 20
    } else {
        MOST_ITERATIONS
    } {
        let mut left = loads.to_vec();
        let mut tangents = Vec::with_capacity(slices.len());
        for (index, slice) in slices.iter().enumerate() {
            let memory = memories[index].moved(rates[index]);
            // The first pass is taken whole, which makes the twists compatible.
            let slope = if iteration == 0 && guess.is_none() {
                slice.law.rigidity()
            } else {
                slice
                    .law
                    .tangent(&memory)
                    .max(SOFTEST * slice.part * slice.law.rigidity())
            };
            let torque = slice.law.torque(&memory);
            linear[slice.link] = Link {
                law: Law::Elastic(Stiffness::known(slope / slice.length)),
                offset: rates[index] * slice.length,
                ..links[slice.link]
            };
            for (node, coefficient) in links[slice.link]
                .ends
                .into_iter()
                .filter(|(node, _)| *node != GROUND)
            {
                left[node] -= coefficient * torque;
            }
            tangents.push((torque, slope));
        }
        let mut response = network::solve_linear(&linear, &left)?;
        let moves: Vec<_> = slices
            .iter()
            .zip(&tangents)
            .map(|(slice, (_, slope))| response.forces[slice.link] / slope)
            .collect();
        slices
            .iter()
            .zip(&tangents)
            .for_each(|(slice, (torque, _))| {
                response.forces[slice.link] = add_snapping(response.forces[slice.link], *torque)
            });
        // The new forces are in equilibrium, so each slice's misfit with them measures what is left to do.
        let misfits = |part: f64| {
            (0..slices.len())
                .map(|index| {
                    torque_at(index, rates[index] + part * moves[index])
                        - response.forces[slices[index].link]
                })
                .collect::<Vec<_>>()
        };
        let whole = misfits(1.0);
        // A hinge that unloads is stiff again at a huge rate of twist, whose last digit limits its torque's.
        let beyond_rounding = |index: usize| {
            (whole[index].abs() - 4.0 * f64::EPSILON * rates[index].abs() * tangents[index].1)
                / slices[index].law.capacity()
        };
        let misfit = (0..slices.len()).map(beyond_rounding).fold(0.0, f64::max);
        let is_settled = misfit < 1e-13 || (misfit < 1e-10 && misfit >= 0.5 * least_misfit);
        least_misfit = least_misfit.min(misfit);
        let part = if iteration == 0 || is_settled {
            1.0
        } else {
            let work = |(link, (new, old)): (&Link, (&f64, &f64))| {
                if let Law::Elastic(k) = link.law {
                    (new - old).powi(2) / k.value
                } else {
                    0.0
                }
            };
            let of_others: f64 = links
                .iter()
                .zip(response.forces.iter().zip(&forces))
                .map(work)
                .sum();
            let slope = |part: f64, misfits: &[f64]| {
                (0..slices.len())
                    .map(|index| misfits[index] * moves[index] * slices[index].length)
                    .sum::<f64>()
                    + (part - 1.0) * of_others
            };
            // Where a yielding slice comes back to its memory, it turns stiff over a very short way.
            let stiffens = |index: usize| {
                let reach = (memories[index].rate() - rates[index]) / moves[index];
                let within = 0.5 * slices[index].law.yield_rate() / moves[index].abs();
                (within < 0.01)
                    .then_some([-4.0, -2.0, 0.0, 0.01, 2.0, 4.0].map(|way| reach + way * within))
            };
            let corners = (0..slices.len())
                .filter_map(stiffens)
                .flatten()
                .filter(|part| *part > 0.0 && *part < 1.0)
                .collect();
            lowest(
                |part| slope(part, &misfits(part)),
                slope(1.0, &whole),
                corners,
            )
        };
        rates
            .iter_mut()
            .zip(&moves)
            .for_each(|(rate, change)| *rate += part * change);
        let ran_away = !slices
            .iter()
            .zip(&rates)
            .all(|(slice, rate)| rate.abs() * slice.part < RUNAWAY * slice.law.yield_rate());
        if is_settled || ran_away {
            return Ok(Step {
                response,
                rates,
                ran_away,
            });
        }
        forces.resize(links.len(), 0.0);
        forces
            .iter_mut()
            .zip(&response.forces)
            .for_each(|(force, new): (&mut f64, _)| *force += part * (new - *force));
    }
    Err(Failure::NotConverged)
}

/// The part of a step at which the energy is about least, from its slope along the step.
fn lowest(slope: impl Fn(f64) -> f64, at_whole: f64, mut corners: Vec<f64>) -> f64 {
    let at_start = slope(0.0);
    let is_level = |slope: f64| slope.abs() <= -0.02 * at_start;
    if at_start >= 0.0 || is_level(at_whole) {
        return 1.0;
    }
    let (mut low, mut high) = ((0.0, at_start), (1.0, at_whole));
    while high.1 <= 0.0 {
        if high.0 >= 64.0 || is_level(high.1) {
            return high.0;
        }
        (low, high) = (high, (2.0 * high.0, slope(2.0 * high.0)));
    }
    corners.retain(|corner| *corner > low.0);
    corners.sort_by(f64::total_cmp);
    let _ = corners.partition_point(|&corner| {
        let value = slope(corner);
        *(if value <= 0.0 { &mut low } else { &mut high }) = (corner, value);
        value <= 0.0
    });
    let mut level = None;
    let until_level = |part: f64| match level {
        Some(found) => part - found,
        None => Some(slope(part))
            .inspect(|value| level = is_level(*value).then_some(part))
            .unwrap_or_default(),
    };
    let [_, (past, _)] = bracket(until_level, low, high, 1e-15);
    level.unwrap_or(past)
}
