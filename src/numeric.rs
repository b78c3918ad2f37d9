//! One-dimensional numerics: integrals, roots and extremes, all blind to scale.

use gauss_quad::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

/// A sum in which terms that cancel to within rounding give exactly zero.
pub(crate) fn add_snapping(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.abs() < 1e-12 * a.abs() {
        0.0
    } else {
        sum
    }
}

/// Gauss-Legendre points and weights on [0, 1], in rising order.
pub(crate) fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let rule = GaussLegendre::new(NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN));
    let mut pairs: Vec<_> = rule
        .iter()
        .map(|(x, w)| (0.5 * (x + 1.0), 0.5 * w))
        .collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs
}

/// The integral of a piecewise smooth function, to about 1e-12 of the integral of its size.
pub(crate) fn integrate(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const MOST_PANELS: usize = 2000;
    static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(10));
    let panel = |a: f64, b: f64| {
        let terms = RULE.iter().map(|(x, w)| w * (b - a) * f(a + x * (b - a)));
        terms.fold((0.0, 0.0), |(sum, size), term| {
            (sum + term, size + term.abs())
        })
    };
    let (whole, mut scale) = panel(from, to);
    let mut pending = vec![(from, to, whole)];
    let (mut total, mut panels) = (0.0, 0);
    while let Some((a, b, coarse)) = pending.pop() {
        let middle = 0.5 * (a + b);
        let (left, right) = (panel(a, middle), panel(middle, b));
        scale = scale.max(left.1 + right.1);
        panels += 1;
        if (left.0 + right.0 - coarse).abs() > 1e-13 * scale && panels < MOST_PANELS {
            pending.extend([(a, middle, left.0), (middle, b, right.0)]);
        } else {
            total += left.0 + right.0;
        }
    }
    if total.abs() < 1e-13 * scale {
        0.0
    } else {
        total
    }
}

/// Narrows the interval between a point where `f` is at most zero and one where it is above, until
/// the two differ by `tolerance` of their size. Gives both ends, in that order, with their values.
///
/// Regula falsi with the Illinois rule, and bisection where that stalls or a value is infinite.
pub(crate) fn bracket(
    mut f: impl FnMut(f64) -> f64,
    mut low: (f64, f64),
    mut high: (f64, f64),
    tolerance: f64,
) -> [(f64, f64); 2] {
    let (mut low_weight, mut high_weight) = (low.1, high.1);
    // Beside zero no relative tolerance is ever met.
    let finest = (1e-30 * (high.0 - low.0).abs()).max(1e-300);
    let mut last_was_low = None;
    let mut earlier_width = f64::INFINITY;
    for step in 0..400 {
        let width = high.0 - low.0;
        let least_step =
            (0.5 * tolerance.max(4.0 * f64::EPSILON) * low.0.abs().max(high.0.abs())).max(finest);
        if width.abs() <= 2.0 * least_step {
            break;
        }
        let stalled = step % 3 == 2 && width.abs() > 0.5 * earlier_width;
        if step % 3 == 0 {
            earlier_width = width.abs();
        }
        let secant = low_weight / (low_weight - high_weight);
        let fraction = if stalled || !(low_weight - high_weight).is_finite() {
            0.5
        } else {
            secant
        };
        let edge = least_step / width.abs();
        let x = low.0 + width * fraction.clamp(edge, 1.0 - edge);
        let value = f(x);
        let is_low = value <= 0.0;
        let damping = if last_was_low == Some(is_low) {
            0.5
        } else {
            1.0
        };
        if is_low {
            (low, low_weight, high_weight) = ((x, value), value, damping * high_weight);
        } else {
            (high, high_weight, low_weight) = ((x, value), value, damping * low_weight);
        }
        last_was_low = Some(is_low);
    }
    [low, high]
}

/// The least value of `f` between two points, by golden section, with its place.
/// `inner` lies between them and is no higher than either. Stops early at or below `enough`.
pub(crate) fn minimise(
    mut f: impl FnMut(f64) -> f64,
    (mut a, mut b): (f64, f64),
    mut inner: (f64, f64),
    tolerance: f64,
    enough: f64,
) -> (f64, f64) {
    const GOLDEN_PART: f64 = 0.381_966_011_250_105;
    for _ in 0..200 {
        if inner.1 <= enough || (b - a).abs() <= tolerance * a.abs().max(b.abs()) {
            break;
        }
        if (inner.0 - a).abs() > (b - inner.0).abs() {
            std::mem::swap(&mut a, &mut b);
        }
        let x = inner.0 + GOLDEN_PART * (b - inner.0);
        let value = f(x);
        if value < inner.1 {
            (a, inner) = (inner.0, (x, value));
        } else {
            b = x;
        }
    }
    inner
}

/// The greatest value on [0, 1] of a function with few turns, with its place. Ties go to the start.
pub(crate) fn peak(f: impl Fn(f64) -> f64) -> (f64, f64) {
    const SAMPLES: usize = 48;
    let place = |i: usize| i.min(SAMPLES) as f64 / SAMPLES as f64;
    let values: [f64; SAMPLES + 1] = std::array::from_fn(|i| f(place(i)));
    let mut best = (0.0, values[0]);
    let mut offer = |x: f64, value: f64| {
        if value > best.1 + 1e-13 * best.1.abs() {
            best = (x, value);
        }
    };
    for (i, &value) in values.iter().enumerate() {
        offer(place(i), value);
        let (before, after) = (values[i.saturating_sub(1)], values[(i + 1).min(SAMPLES)]);
        if value >= before.max(after) && value > before.min(after) {
            // Shifted by one, so that the relative tolerance also holds beside zero.
            let ends = (1.0 + place(i.saturating_sub(1)), 1.0 + place(i + 1));
            let (x, lowest) = minimise(
                |x| -f(x - 1.0),
                ends,
                (1.0 + place(i), -value),
                1e-10,
                f64::NEG_INFINITY,
            );
            offer(x - 1.0, -lowest);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::{bracket, integrate, peak};

    #[test]
    fn integrates_a_steep_taper() {
        let exact = (1e9 - 1.0) / (3.0 * 0.999);
        assert!((integrate(|x| (1.0 - 0.999 * x).powi(-4), 0.0, 1.0) / exact - 1.0).abs() < 1e-11);
    }

    #[test]
    fn brackets_a_root_at_any_scale() {
        for scale in [1e-20, 1.0, 1e20] {
            let f = |x: f64| (x / scale).powi(3) - 2.0;
            let [low, high] = bracket(f, (0.0, -2.0), (10.0 * scale, 998.0), 1e-14);
            assert!(low.1 <= 0.0 && high.1 > 0.0);
            assert!((low.0 / scale - 2f64.cbrt()).abs() < 1e-13);
        }
    }

    #[test]
    fn finds_a_peak_beside_an_end() {
        let (x, value) = peak(|x| 1.0 - (x - 0.003).powi(2));
        assert!((x - 0.003).abs() < 1e-6 && (value - 1.0).abs() < 1e-13);
    }
}
