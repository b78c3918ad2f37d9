//! Numerical methods in one dimension: integrals, roots and extremes.
//!
//! Every tolerance is relative, so the methods work alike at any scale.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// A sum in which terms that cancel to within rounding give exactly zero.
pub(crate) fn add_snapping(a: f64, b: f64) -> f64 {
    const CANCELLED: f64 = 1e-12;

    let sum = a + b;
    if sum.abs() < CANCELLED * a.abs() {
        0.0
    } else {
        sum
    }
}

/// A function's value at one place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub x: f64,
    pub value: f64,
}

impl Sample {
    pub fn new(x: f64, value: f64) -> Self {
        Self { x, value }
    }

    /// The higher of two samples. The challenger must win by more than rounding.
    pub fn or_higher(self, challenger: Self) -> Self {
        const TIE: f64 = 1e-13;

        if challenger.value > self.value + TIE * self.value.abs() {
            challenger
        } else {
            self
        }
    }
}

/// Two places between which a function changes sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    /// Where the function is at most zero.
    pub low: Sample,
    /// Where it is above zero.
    pub high: Sample,
}

/// The points and weights of Gauss-Legendre quadrature on [0, 1], in rising order.
///
/// A rule of n points integrates every polynomial of degree 2n - 1 exactly. Its points are the
/// roots of the Legendre polynomial Pₙ, moved from [-1, 1].
pub(crate) fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let mut rule = Vec::with_capacity(points);
    for index in 0..points {
        let root = legendre_root(points, index);
        let slope = legendre(points, root).slope;
        let weight = 1.0 / ((1.0 - root) * (1.0 + root) * slope * slope);
        rule.push((0.5 * (root + 1.0), weight));
    }
    rule
}

/// One root of a Legendre polynomial, counting from the lowest, by Newton's method.
fn legendre_root(degree: usize, index: usize) -> f64 {
    /// The first guess is good to two digits, and each step doubles them.
    const STEPS: usize = 6;

    let mut root = -(PI * (index as f64 + 0.75) / (degree as f64 + 0.5)).cos();
    for _ in 0..STEPS {
        let Legendre { value, slope } = legendre(degree, root);
        root -= value / slope;
    }
    root
}

/// A Legendre polynomial at one place.
struct Legendre {
    value: f64,
    slope: f64,
}

/// Evaluates Pₙ strictly between -1 and 1, by Bonnet's recurrence.
fn legendre(degree: usize, x: f64) -> Legendre {
    let mut previous = 0.0;
    let mut value = 1.0;
    for n in 0..degree {
        let n = n as f64;
        let next = ((2.0 * n + 1.0) * x * value - n * previous) / (n + 1.0);
        previous = value;
        value = next;
    }

    let slope = degree as f64 * (previous - x * value) / ((1.0 - x) * (1.0 + x));
    Legendre { value, slope }
}

/// An interval, and a function's integral over it by one Gauss rule of ten points.
struct Panel {
    from: f64,
    to: f64,
    integral: f64,
    /// The integral of the function's absolute value.
    magnitude: f64,
}

impl Panel {
    fn new(f: &impl Fn(f64) -> f64, from: f64, to: f64) -> Self {
        static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(10));

        let width = to - from;
        let mut integral = 0.0;
        let mut magnitude = 0.0;
        for (x, weight) in RULE.iter() {
            let term = weight * width * f(from + x * width);
            integral += term;
            magnitude += term.abs();
        }

        Self {
            from,
            to,
            integral,
            magnitude,
        }
    }
}

/// The integral of a piecewise smooth function, by adaptive Gauss quadrature.
///
/// A panel is halved until its halves add up to its own integral. The result is good to about
/// 1e-12 of the integral of |f|, and one that is lost in that error is given as exactly zero.
/// A function too rough for the budget of panels gets the estimate reached by then.
pub(crate) fn integrate(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const TOLERANCE: f64 = 1e-13;
    const MOST_PANELS: usize = 2000;

    let whole = Panel::new(&f, from, to);
    let mut scale = whole.magnitude;
    let mut pending = vec![whole];
    let mut panel_count = 0;
    let mut total = 0.0;

    while let Some(panel) = pending.pop() {
        let middle = 0.5 * (panel.from + panel.to);
        let left = Panel::new(&f, panel.from, middle);
        let right = Panel::new(&f, middle, panel.to);
        panel_count += 1;

        // The halves may find a spike that the coarser panels missed.
        scale = scale.max(left.magnitude + right.magnitude);

        let refined = left.integral + right.integral;
        if (refined - panel.integral).abs() > TOLERANCE * scale && panel_count < MOST_PANELS {
            pending.extend([left, right]);
        } else {
            total += refined;
        }
    }

    if total.abs() < TOLERANCE * scale {
        0.0
    } else {
        total
    }
}

/// Closes in on a place where `f` changes sign.
///
/// `f` must be at most zero at `low` and above zero at `high`; either may be the further left.
/// The two ends keep those signs, and are given back once they differ by no more than
/// `tolerance` of their size. `f` need not be continuous or finite.
///
/// The method is regula falsi with the Illinois rule, and bisection where that stalls or a value is
/// infinite.
pub(crate) fn bracket(
    mut f: impl FnMut(f64) -> f64,
    mut low: Sample,
    mut high: Sample,
    tolerance: f64,
) -> Bracket {
    const MOST_STEPS: usize = 400;
    /// Beside zero no relative tolerance is ever met, so this part of the first width is enough.
    const FINEST_PART: f64 = 1e-30;
    /// This keeps the steps clear of underflow.
    const FINEST_STEP: f64 = 1e-300;

    let tolerance = tolerance.max(4.0 * f64::EPSILON);
    let finest = (FINEST_PART * (high.x - low.x).abs()).max(FINEST_STEP);

    // The secant is drawn through these weights, which start as the values at the ends.
    let mut low_weight = low.value;
    let mut high_weight = high.value;
    let mut last_was_low = None;
    let mut earlier_width = f64::INFINITY;

    for step in 0..MOST_STEPS {
        let width = high.x - low.x;
        let least_step = (0.5 * tolerance * low.x.abs().max(high.x.abs())).max(finest);
        if width.abs() <= 2.0 * least_step {
            break;
        }

        // Every third step bisects, unless the two before it have halved the interval.
        if step % 3 == 0 {
            earlier_width = width.abs();
        }
        let has_stalled = step % 3 == 2 && width.abs() > 0.5 * earlier_width;
        let fraction = if has_stalled || !(low_weight - high_weight).is_finite() {
            0.5
        } else {
            low_weight / (low_weight - high_weight)
        };

        // Keeping clear of the ends makes sure that the interval shrinks.
        let margin = least_step / width.abs();
        let x = low.x + width * fraction.clamp(margin, 1.0 - margin);
        let value = f(x);

        // The Illinois rule: an end that stays put twice running has its weight halved.
        let is_low = value <= 0.0;
        let damping = if last_was_low == Some(is_low) {
            0.5
        } else {
            1.0
        };
        if is_low {
            low = Sample { x, value };
            low_weight = value;
            high_weight *= damping;
        } else {
            high = Sample { x, value };
            high_weight = value;
            low_weight *= damping;
        }
        last_was_low = Some(is_low);
    }

    Bracket { low, high }
}

/// A local minimum of `f` between two places, by golden-section search.
///
/// `inner` must lie between the two and be no higher than either; the result is no higher than
/// `inner`. The search stops when the ends differ by no more than `tolerance` of their size, or as
/// soon as it finds a value at or below `enough`.
pub(crate) fn minimise(
    mut f: impl FnMut(f64) -> f64,
    (mut near_end, mut far_end): (f64, f64),
    inner: Sample,
    tolerance: f64,
    enough: f64,
) -> Sample {
    const MOST_STEPS: usize = 200;
    /// (3 - √5)/2, the smaller part of the golden section.
    const GOLDEN_PART: f64 = 0.381_966_011_250_105;

    let mut best = inner;
    for _ in 0..MOST_STEPS {
        let size = near_end.abs().max(far_end.abs());
        if best.value <= enough || (far_end - near_end).abs() <= tolerance * size {
            break;
        }

        // The next trial goes on the wider side of the best place.
        if (best.x - near_end).abs() > (far_end - best.x).abs() {
            std::mem::swap(&mut near_end, &mut far_end);
        }
        let x = best.x + GOLDEN_PART * (far_end - best.x);
        let value = f(x);

        if value < best.value {
            near_end = best.x;
            best = Sample { x, value };
        } else {
            far_end = x;
        }
    }
    best
}

/// The place and value of the greatest `f` on [0, 1]. A tie goes to the earlier place.
///
/// `f` is sampled evenly, and each hump among the samples is climbed by golden-section search. So
/// `f` must have few turns: a peak narrower than the spacing can be missed.
pub(crate) fn peak(f: impl Fn(f64) -> f64) -> Sample {
    const INTERVALS: usize = 48;

    let samples: [Sample; INTERVALS + 1] = std::array::from_fn(|index| {
        let x = index as f64 / INTERVALS as f64;
        Sample { x, value: f(x) }
    });

    let mut best = samples[0];
    for (index, &here) in samples.iter().enumerate() {
        best = best.or_higher(here);

        let before = samples[index.saturating_sub(1)];
        let after = samples[(index + 1).min(INTERVALS)];
        let is_hump = here.value >= before.value.max(after.value)
            && here.value > before.value.min(after.value);
        if is_hump {
            best = best.or_higher(climb(&f, before.x, here, after.x));
        }
    }
    best
}

/// The top of a hump of `f` that lies between two places in [0, 1], from a sample on it.
fn climb(f: &impl Fn(f64) -> f64, from: f64, start: Sample, to: f64) -> Sample {
    const TOLERANCE: f64 = 1e-10;

    // Places are shifted by one, so that the relative tolerance can be met beside zero too.
    let lowest = minimise(
        |shifted| -f(shifted - 1.0),
        (1.0 + from, 1.0 + to),
        Sample::new(1.0 + start.x, -start.value),
        TOLERANCE,
        f64::NEG_INFINITY,
    );
    Sample::new(lowest.x - 1.0, -lowest.value)
}

#[cfg(test)]
mod tests {
    use super::{Bracket, Sample, bracket, gauss_rule, integrate, peak};

    #[test]
    fn a_gauss_rule_of_n_points_is_exact_to_degree_2n_minus_1() {
        for count in 1..=10 {
            let rule = gauss_rule(count);
            assert_eq!(rule.len(), count);
            assert!(rule.is_sorted());

            let error = |degree: i32| {
                let sum: f64 = rule.iter().map(|(x, weight)| weight * x.powi(degree)).sum();
                (sum * f64::from(degree + 1) - 1.0).abs()
            };
            let first_inexact = 2 * count as i32;
            for degree in 0..first_inexact {
                assert!(error(degree) < 1e-14, "{count} points, degree {degree}");
            }
            assert!(error(first_inexact) > 1e-12, "{count} points");
        }
    }

    #[test]
    fn integrates_a_steep_taper() {
        let exact = (1e9 - 1.0) / (3.0 * 0.999);
        assert!((integrate(|x| (1.0 - 0.999 * x).powi(-4), 0.0, 1.0) / exact - 1.0).abs() < 1e-11);
    }

    #[test]
    fn brackets_a_root_at_any_scale() {
        for scale in [1e-20, 1.0, 1e20] {
            let f = |x: f64| (x / scale).powi(3) - 2.0;
            let (start, end) = (Sample::new(0.0, -2.0), Sample::new(10.0 * scale, 998.0));
            let Bracket { low, high } = bracket(f, start, end, 1e-14);
            assert!(low.value <= 0.0 && high.value > 0.0);
            assert!((low.x / scale - 2f64.cbrt()).abs() < 1e-13);
        }
    }

    #[test]
    fn finds_a_peak_beside_an_end() {
        let Sample { x, value } = peak(|x| 1.0 - (x - 0.003).powi(2));
        assert!((x - 0.003).abs() < 1e-6 && (value - 1.0).abs() < 1e-13);
    }
}
