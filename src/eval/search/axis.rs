//! The values that one unknown may take, and the order in which they are tried.

use crate::check::Domain;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Scope;
use std::sync::Arc;

/// With no range, values are tried from 10^-this to 10^this in SI units.
const DECADES: i32 = 27;
/// An answer this near the edge of what is tried means that nothing bounds it.
const REAL_SIZES: std::ops::Range<f64> = 1e-24..1e24;
/// Stock values up to this many are all tried.
const FEW: f64 = 400.0;

#[derive(Clone, Debug)]
pub(in crate::eval) struct Axis {
    pub range: Option<[f64; 2]>,
    pub stock: Stock,
}

#[derive(Clone, Debug)]
pub(in crate::eval) enum Stock {
    Any,
    /// Whole steps from the start of the range, or from zero.
    Step(f64),
    /// As written.
    Among(Arc<[f64]>),
}

impl Scope<'_> {
    pub(in crate::eval) fn axis(&mut self, domain: &Domain) -> Option<Axis> {
        let range = domain
            .range
            .as_ref()
            .map_or(Some(None), |range| self.numbers(range).map(Some))?;
        if let (Some(written), Some([from, to])) = (&domain.range, range)
            && !(to - from).is_finite()
        {
            return self.fail(crate::eval::arithmetic::overflow(written[1].span));
        }
        let stock = match (&domain.step, &domain.among) {
            (Some(step), _) => match self.number(step)? {
                0.0 => {
                    return self.fail(Diagnostic::new(
                        Code::Geometry,
                        step.span,
                        "a step must be greater than zero",
                    ));
                }
                size => Stock::Step(size.abs()),
            },
            (_, Some(list)) => {
                let is_within = |x: &f64| {
                    range.is_none_or(|[a, b]| {
                        crate::numeric::add_snapping(*x, -a) * crate::numeric::add_snapping(*x, -b)
                            <= 0.0
                    })
                };
                let values: Arc<[f64]> = self
                    .value(list)?
                    .numbers()
                    .into_iter()
                    .filter(is_within)
                    .collect();
                if values.is_empty() {
                    return self.fail(
                        Diagnostic::new(
                            Code::Conflict,
                            list.span,
                            "none of these lies in the range",
                        )
                        .help("widen the range, or leave it out"),
                    );
                }
                Stock::Among(values)
            }
            _ => Stock::Any,
        };
        Some(Axis { range, stock })
    }
}

impl Axis {
    pub fn is_continuous(&self) -> bool {
        matches!(self.stock, Stock::Any)
    }

    pub fn bounds(&self) -> [f64; 2] {
        self.range
            .map_or([10f64.powi(-DECADES), 10f64.powi(DECADES)], |[a, b]| {
                [a.min(b), a.max(b)]
            })
    }

    /// Whether a value is at the edge of what is tried, and not at an end that the user gave.
    pub fn is_unbounded_at(&self, x: f64) -> bool {
        self.range.is_none() && !matches!(self.stock, Stock::Among(_)) && !REAL_SIZES.contains(&x)
    }

    /// How many whole steps fit in the range.
    pub fn steps(&self, step: f64) -> f64 {
        let [low, high] = self.bounds();
        ((high - low) / step * (1.0 + 1e-12) + 1e-9).floor()
    }

    /// The value some steps from the start.
    pub fn stepped(&self, step: f64, count: f64) -> f64 {
        self.range.map_or(count * step, |[from, to]| {
            crate::numeric::add_snapping(from, count * step.copysign(to - from))
        })
    }

    /// The nearest value that the unknown may take.
    pub fn snap(&self, x: f64) -> f64 {
        let [low, high] = self.bounds();
        let x = x.clamp(low, high);
        match (&self.stock, self.range) {
            (Stock::Any, _) => x,
            (&Stock::Step(step), None) => (x / step).round().max(1.0) * step,
            (&Stock::Step(step), Some([from, _])) => self.stepped(
                step,
                ((x - from).abs() / step).round().min(self.steps(step)),
            ),
            (Stock::Among(values), _) => values
                .iter()
                .copied()
                .min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()))
                .unwrap_or(x),
        }
    }

    /// A value between two others, unless they are neighbours or within `resolution` of each other.
    pub fn between(&self, a: f64, b: f64, resolution: f64) -> Option<f64> {
        let middle = if a * b > 0.0 && !(0.25..4.0).contains(&(a / b)) {
            a * (b / a).sqrt()
        } else {
            0.5 * (a + b)
        };
        let [low, high] = self.bounds();
        let is_apart = match self.stock {
            Stock::Any => {
                (a - b).abs()
                    > (resolution * a.abs().max(b.abs())).max(if low <= 0.0 {
                        1e-30 * (high - low)
                    } else {
                        0.0
                    })
            }
            Stock::Step(_) => true,
            Stock::Among(_) => false,
        };
        let is_inside = |x: &f64| (x - a) * (b - x) > 0.0;
        is_apart.then(|| {
            [middle, 0.5 * (a + b)]
                .map(|x| self.snap(x))
                .into_iter()
                .find(is_inside)
        })?
    }

    /// The first values to try, in rising order: evenly in their logarithms, so that scale does not matter.
    pub fn grid(&self, per_decade: i32) -> Vec<f64> {
        let [low, high] = self.bounds();
        // Fine where real quantities lie, and coarse beyond. The offset keeps clear of round numbers,
        // at which poles and ties gather.
        let fine =
            (-9 * per_decade..=12 * per_decade).map(|step| f64::from(step) / f64::from(per_decade));
        let coarse = (-DECADES..=DECADES)
            .step_by(3)
            .filter(|decade| !(-9..=12).contains(decade))
            .map(f64::from);
        let sizes = fine.chain(coarse).map(|power| 1.037 * 10f64.powf(power));
        let mut grid: Vec<f64> = match (&self.stock, self.range) {
            (Stock::Among(values), _) => values.to_vec(),
            (&Stock::Step(step), Some(_)) if self.steps(step) <= FEW && per_decade > 1 => (0
                ..=self.steps(step) as u32)
                .map(|count| self.stepped(step, count.into()))
                .collect(),
            (_, None) => sizes.map(|x| self.snap(x)).collect(),
            (_, Some(_)) => {
                let parts = if per_decade > 1 { 16 * per_decade } else { 4 };
                let even =
                    (0..parts).map(|part| low + (high - low) * f64::from(part) / f64::from(parts));
                let signed = sizes
                    .filter(|size| *size > 1e-9 * (high - low))
                    .flat_map(|size| [size, -size]);
                even.chain(signed)
                    .chain([0.0, high])
                    .map(|x| self.snap(x))
                    .collect()
            }
        };
        grid.sort_by(f64::total_cmp);
        grid.dedup();
        grid
    }

    /// A coordinate in which equal steps matter about equally.
    pub fn coordinate(&self, x: f64) -> f64 {
        let [low, high] = self.bounds();
        if low > 0.0 {
            x.ln()
        } else {
            x / (high - low).max(f64::MIN_POSITIVE)
        }
    }

    pub fn at_coordinate(&self, coordinate: f64) -> f64 {
        let [low, high] = self.bounds();
        (if low > 0.0 {
            coordinate.exp()
        } else {
            coordinate * (high - low)
        })
        .clamp(low, high)
    }
}
