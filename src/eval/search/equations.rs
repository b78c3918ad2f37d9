//! `solve`: the least root of one equation, or of several.

use super::newton::{Aim, descend};
use super::plan::System;
use super::scan::{OPPOSED, Probe, Sample, Scan, Trial};
use super::{Failed, Search};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Value;

/// Starts for several equations: how many are tried at most, and how many possible ones are enough.
const MOST_STARTS: usize = 600;
const ENOUGH_STARTS: usize = 24;

/// Signed like `a - b`, and a logarithm of their ratio where there is one, so that power laws are straight.
fn residual([a, b]: [f64; 2]) -> f64 {
    match () {
        _ if a == b => 0.0,
        _ if a == 0.0 || b == 0.0 => (a - b).abs().ln_1p().copysign(a - b),
        _ if (a > 0.0) == (b > 0.0) => (a.abs().ln() - b.abs().ln())
            .abs()
            .max(((a - b) / a.abs().max(b.abs())).abs())
            .copysign(a - b),
        _ => (OPPOSED + 1.0 + (a / b).abs().min(1e300).ln_1p()).copysign(a - b),
    }
}

struct Root<'r, 's, 'a>(&'r mut Search<'s, 'a>, &'r System);

impl Probe for Root<'_, '_, '_> {
    /// An equation is two checks, of which one always fails.
    fn trial(&mut self, x: f64) -> Trial {
        let slack = if self.is_stock() { 1e-9 } else { 0.0 };
        let both_ways = |sides: Vec<[f64; 2]>| {
            Trial::Judged([residual(sides[0]) - slack, -residual(sides[0]) - slack].into())
        };
        self.0
            .sides(self.1, &[x])
            .map_or_else(|trial| trial, both_ways)
    }

    fn accepts(&mut self, sample: &Sample) -> bool {
        if self.is_stock() {
            sample.trial.passes()
        } else {
            self.0.is_root(self.1, &[sample.x])
        }
    }
}

impl Root<'_, '_, '_> {
    fn is_stock(&self) -> bool {
        !self.0.axis(self.1.unknowns[0]).is_continuous()
    }
}

impl Search<'_, '_> {
    pub(super) fn solve_alone(&mut self) -> Result<(), Failed> {
        let group = self.group;
        group
            .systems
            .iter()
            .try_for_each(|system| self.solve(system))
    }

    pub(super) fn sides(&mut self, system: &System, x: &[f64]) -> Result<Vec<[f64; 2]>, Trial> {
        self.bind(&system.unknowns, x);
        if let Some(impossible) = self.evaluate(&system.nodes, false) {
            return Err(impossible);
        }
        let sides = |equation: &crate::check::NodeId| {
            if let Value::Sides(sides) = self.scope.values[equation.0] {
                Ok(sides)
            } else {
                Err(Trial::Impossible(None, 0))
            }
        };
        system.equations.iter().map(sides).collect()
    }

    /// Binds the system's unknowns to its least root.
    pub(super) fn solve(&mut self, system: &System) -> Result<(), Failed> {
        let root = match system.unknowns[..] {
            [unknown] => {
                let (axis, effort) = (self.axis(unknown), self.effort);
                let mut scan = Scan::new(axis, effort, Root(self, system));
                let edge = scan.first_of_all(&axis.grid(effort.per_decade));
                let samples = scan.samples;
                edge.map(|edge| vec![edge.inside.x])
                    .ok_or_else(|| self.no_root(system, &samples))?
            }
            _ => match system
                .unknowns
                .iter()
                .find(|&&unknown| !self.axis(unknown).is_continuous())
            {
                Some(&stock) => {
                    let error = Diagnostic::new(
                        Code::Conflict,
                        self.unknown(stock).span,
                        "stock values cannot be searched in several equations at once",
                    );
                    return Err(vec![
                        error.help("use `find min` or `find max` with a `require`, or leave the stock values out"),
                    ]);
                }
                None => self.solve_together(system)?,
            },
        };
        self.bind(&system.unknowns, &root);
        Ok(())
    }

    /// A root is where the sides meet, and part again nearby. That rules out a pole, a jump, and
    /// sides that only draw together without end.
    fn is_root(&mut self, system: &System, x: &[f64]) -> bool {
        if system
            .unknowns
            .iter()
            .zip(x)
            .any(|(&unknown, &x)| self.axis(unknown).is_unbounded_at(x))
        {
            return false;
        }
        let Ok(here) = self.sides(system, x) else {
            return false;
        };
        let mut nearby = vec![0.0f64; here.len()];
        for (index, &unknown) in system.unknowns.iter().enumerate() {
            for step in [-0.01, 0.01] {
                let mut moved = x.to_vec();
                let axis = self.axis(unknown);
                moved[index] = if x[index] == 0.0 {
                    axis.at_coordinate(step)
                } else {
                    axis.snap(x[index] * (1.0 + step))
                };
                for (gap, [a, b]) in nearby
                    .iter_mut()
                    .zip(self.sides(system, &moved).unwrap_or_default())
                {
                    *gap = gap.max((a - b).abs());
                }
            }
        }
        let accuracy = 10.0 * self.effort.noise;
        here.iter().zip(nearby).all(|([a, b], nearby)| {
            let (gap, size) = ((a - b).abs(), a.abs().max(b.abs()));
            nearby > 1e-12 * size
                && gap <= 0.3 * nearby
                && (gap <= accuracy * size
                    || gap <= 100.0 * accuracy * nearby.min(f64::MAX) && a * b == 0.0)
        })
    }

    /// Newton's method from many starts, spread ever wider about a first guess.
    fn solve_together(&mut self, system: &System) -> Result<Vec<f64>, Failed> {
        let axes: Vec<_> = system
            .unknowns
            .iter()
            .map(|&unknown| self.axis(unknown))
            .collect();
        let typical: Vec<_> = system
            .unknowns
            .iter()
            .map(|&unknown| self.typical(unknown))
            .collect();
        let enough = if self.effort.per_decade > 1 {
            ENOUGH_STARTS
        } else {
            ENOUGH_STARTS / 6
        };
        let mut random = fastrand::Rng::with_seed(1);
        let (mut least, mut nearest) = (None::<Vec<f64>>, None::<(f64, Vec<f64>)>);
        let (mut possible, mut is_ever_regular) = (0, false);
        for start in 0..MOST_STARTS {
            let width = 0.5 * 2f64.powi(start as i32 % 7);
            let common = width * (2.0 * random.f64() - 1.0);
            let guess = |(axis, typical): (&&super::Axis, &f64)| match axis.range {
                Some(_) => {
                    let [low, high] = axis.bounds().map(|end| axis.coordinate(end));
                    axis.at_coordinate(low + (high - low) * random.f64())
                }
                None => axis.snap(
                    typical
                        * (common
                            + width.min(if start % 2 == 0 { 2.0 } else { 32.0 })
                                * (2.0 * random.f64() - 1.0))
                            .exp(),
                ),
            };
            let mut x: Vec<_> = axes.iter().zip(&typical).map(guess).collect();
            let Ok(first) = self.sides(system, &x) else {
                continue;
            };
            // An equation with a side of zero has no scale but the one that it starts with.
            let scales: Vec<_> = first
                .iter()
                .map(|[a, b]| {
                    if a * b == 0.0 && a != b {
                        (a - b).abs()
                    } else {
                        1.0
                    }
                })
                .collect();
            let noise = self.effort.noise;
            let mut residuals = |x: &[f64]| {
                let scaled = |([a, b], scale): ([f64; 2], &f64)| {
                    if a * b == 0.0 {
                        (a - b) / scale
                    } else {
                        residual([a, b])
                    }
                };
                Some(
                    self.sides(system, x)
                        .ok()?
                        .into_iter()
                        .zip(&scales)
                        .map(scaled)
                        .collect::<Vec<_>>(),
                )
            };
            let is_regular = descend(&axes, &mut x, Aim::Zero, noise, &mut residuals);
            let miss = residuals(&x).map_or(f64::INFINITY, |all| {
                all.iter().map(|residual| residual.abs()).sum()
            });
            is_ever_regular |= is_regular;
            if is_regular
                && self.is_root(system, &x)
                && least.as_ref().is_none_or(|least| comes_before(&x, least))
            {
                least = Some(x);
            } else if nearest.as_ref().is_none_or(|(nearest, _)| miss < *nearest) {
                nearest = Some((miss, x));
            }
            possible += 1;
            if possible >= enough * if least.is_some() { 1 } else { 5 } {
                break;
            }
        }
        least.ok_or_else(|| self.no_common_root(system, nearest.map(|(_, x)| x), is_ever_regular))
    }
}

/// By the first unknown that really differs.
fn comes_before(a: &[f64], b: &[f64]) -> bool {
    a.iter()
        .zip(b)
        .find(|(a, b)| (*a - *b).abs() > 1e-6 * a.abs())
        .is_some_and(|(a, b)| a < b)
}
