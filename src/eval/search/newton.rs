//! Drives several residuals to zero together, by damped Gauss-Newton steps.

use super::axis::Axis;
use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 80;
/// The longest step, in an axis's coordinate: a factor of about 20.
const LONGEST_STEP: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Zero,
    /// A negative residual is as good as zero.
    AtMostZero,
}

/// Moves `x` as near to the aim as it can. `residuals` gives nothing where the model is impossible.
/// Says whether the residuals there depend on each unknown in a way of its own.
pub(super) fn descend(
    axes: &[&Axis],
    x: &mut [f64],
    aim: Aim,
    noise: f64,
    mut residuals: impl FnMut(&[f64]) -> Option<Vec<f64>>,
) -> bool {
    let counts = |residual: f64| aim == Aim::Zero || residual > 0.0;
    let cost = |all: &[f64]| {
        all.iter()
            .filter(|residual| counts(**residual))
            .map(|residual| residual * residual)
            .sum::<f64>()
    };
    let Some(mut now) = residuals(x) else {
        return false;
    };
    let (mut is_regular, mut slow_steps) = (false, 0);
    for _ in 0..MOST_STEPS {
        let rows: Vec<_> = (0..now.len()).filter(|&row| counts(now[row])).collect();
        if rows.is_empty() {
            break;
        }
        let mut slopes = DMatrix::zeros(rows.len(), x.len());
        for (column, axis) in axes.iter().enumerate() {
            let nudged = [0.03, -0.03].into_iter().find_map(|size| {
                let mut moved = x.to_vec();
                moved[column] =
                    axis.at_coordinate(axis.coordinate(x[column]) + size * noise.sqrt());
                let step = axis.coordinate(moved[column]) - axis.coordinate(x[column]);
                (step != 0.0).then(|| Some((residuals(&moved)?, step)))?
            });
            let Some((there, step)) = nudged else {
                continue;
            };
            let slope = DVector::from_iterator(
                rows.len(),
                rows.iter().map(|&row| (there[row] - now[row]) / step),
            );
            let downhill = -rows
                .iter()
                .zip(&slope)
                .map(|(&row, slope)| now[row] * slope)
                .sum::<f64>();
            let is_stopped =
                aim == Aim::AtMostZero && x[column] == axis.bounds()[usize::from(downhill > 0.0)];
            if !is_stopped {
                slopes.set_column(column, &slope);
            }
        }
        let Some(svd) = slopes
            .iter()
            .all(|slope| slope.is_finite())
            .then(|| slopes.try_svd(true, true, f64::EPSILON, 200))
            .flatten()
        else {
            break;
        };
        let largest = svd.singular_values.max();
        is_regular = svd.singular_values.min() > 1e-7 * largest;
        let overshoot = if aim == Aim::Zero { 0.0 } else { 0.1 * noise };
        let wanted =
            DVector::from_iterator(rows.len(), rows.iter().map(|&row| -now[row] - overshoot));
        let Ok(step) = svd.solve(&wanted, 1e-9 * largest) else {
            break;
        };
        let reach = (LONGEST_STEP / step.amax()).min(1.0);
        let better = (0..16).find_map(|halvings| {
            let part = reach * 0.5f64.powi(halvings);
            let moved: Vec<_> = axes
                .iter()
                .zip(&*x)
                .zip(&step)
                .map(|((axis, x), step)| axis.at_coordinate(axis.coordinate(*x) + part * step))
                .collect();
            let there = (moved != x && part.is_finite()).then(|| residuals(&moved))??;
            (cost(&there) < cost(&now)).then_some((moved, there))
        });
        let Some((moved, there)) = better else { break };
        slow_steps += usize::from(cost(&there) > 0.99 * cost(&now));
        x.copy_from_slice(&moved);
        now = there;
        if slow_steps > 8 {
            break;
        }
    }
    is_regular
}
