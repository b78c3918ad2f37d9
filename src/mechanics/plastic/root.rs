//! The root of a rising function whose slope is known, by Newton's method kept inside a bracket.
//!
//! The function may have corners, level stretches and jumps. Bisection takes over wherever Newton's
//! method would leave the bracket, or is slow.

use std::ops::RangeInclusive;

/// After this many steps, every other one is a bisection.
const MOST_NEWTON_STEPS: usize = 16;
/// This is enough to bisect a bracket down to its last digit.
const MOST_STEPS: usize = 200;

/// The function at one place.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub x: f64,
    pub value: f64,
    pub slope: f64,
    /// A value no larger in size than this counts as zero.
    pub tolerance: f64,
    /// A place where the function is thought to jump.
    pub jump: Option<f64>,
}

impl Trial {
    /// Where the tangent crosses zero.
    pub fn newton_estimate(self) -> f64 {
        self.x - self.value / self.slope
    }
}

#[derive(Clone, Copy)]
pub(super) enum Root {
    /// The last trial is the root.
    At(Trial),
    /// The last trial is at an end of the range, and the root lies outside it.
    Beyond(Trial),
    /// The function jumps over zero between two places that cannot be told apart.
    Between { low: Trial, high: Trial },
}

/// Looks for the root within a range, from a first guess. Places that are no further apart than
/// `resolution` count as one.
pub(super) fn rising_root(
    mut trial_at: impl FnMut(f64) -> Trial,
    guess: f64,
    range: RangeInclusive<f64>,
    resolution: f64,
) -> Root {
    let (least, most) = range.into_inner();
    let within_range = |x: f64| x.max(least).min(most);

    let mut low = None;
    let mut high = None;
    let mut latest = trial_at(within_range(guess));
    for step in 0..MOST_STEPS {
        if latest.value.abs() <= latest.tolerance {
            break;
        }

        let end_ahead = if latest.value < 0.0 {
            low = Some(latest);
            most
        } else {
            high = Some(latest);
            least
        };
        let (Some(low), Some(high)) = (low, high) else {
            if latest.x == end_ahead {
                return Root::Beyond(latest);
            }
            latest = trial_at(within_range(latest.newton_estimate()));
            continue;
        };

        let is_inside = |x: &f64| low.x < *x && *x < high.x;
        let middle = 0.5 * (low.x + high.x);
        if high.x - low.x <= resolution || !is_inside(&middle) {
            return Root::Between { low, high };
        }

        // One trial on each side of a jump saves a long bisection toward it.
        if let Some(jump) = latest.jump {
            let sides = [jump - resolution / 3.0, jump + resolution / 3.0];
            if let Some(side) = sides.into_iter().find(is_inside) {
                latest = trial_at(side);
                continue;
            }
        }

        // Where the function bends one way only, the tangent at one of the ends stays inside.
        let estimates = [latest, low, high].map(Trial::newton_estimate);
        let must_bisect = step > MOST_NEWTON_STEPS && step % 2 == 0;
        latest = match estimates.into_iter().find(is_inside) {
            Some(estimate) if !must_bisect => trial_at(estimate),
            Some(_) | None => trial_at(middle),
        };
    }
    Root::At(latest)
}
