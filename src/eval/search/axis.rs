//! The values that one unknown may take, and the grid of them that a search tries first.

use crate::check::{Domain, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Scope;
use crate::eval::arithmetic::overflow;
use crate::numeric::add_snapping;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The points in each decade of the coarsest grid.
pub(super) const COARSE: i32 = 1;

/// With no range, values are tried from 10^-this to 10^this in SI units.
const DECADES: i32 = 27;
/// The powers of ten between which real quantities lie. Outside them the grid is sparse.
const DENSE_DECADES: RangeInclusive<i32> = -9..=12;
/// The decades from one point to the next where the grid is sparse.
const SPARSE_STRIDE: usize = 3;
/// A factor that keeps the grid clear of round numbers, at which poles and ties gather.
const GRID_OFFSET: f64 = 1.037;
/// An answer outside these sizes means that nothing bounds it.
const REAL_SIZES: Range<f64> = 1e-24..1e24;
/// A fine grid holds every stock value of a range with up to this many steps.
const FEW_STEPS: f64 = 400.0;
/// A grid over a range leaves out sizes below this fraction of its width.
const SMALLEST_IN_RANGE: f64 = 1e-9;
/// Beside zero no relative resolution is ever reached, so bisection stops at this fraction of the
/// range's width.
const RESOLUTION_AT_ZERO: f64 = 1e-30;
/// Two values whose ratio lies here are of like size.
pub(super) const LIKE_SIZES: Range<f64> = 0.25..4.0;

/// The values that an unknown or a table's input may take, in SI units.
#[derive(Clone, Debug)]
pub(in crate::eval) struct Axis {
    /// With none, the unknown is positive.
    pub range: Option<WrittenRange>,
    pub stock: Stock,
}

/// `from ... to ...`, which may run downwards.
#[derive(Clone, Copy, Debug)]
pub(in crate::eval) struct WrittenRange {
    pub from: f64,
    pub to: f64,
}

/// The ends of an axis, in rising order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub low: f64,
    pub high: f64,
}

/// Which of the values in its range an unknown may take.
#[derive(Clone, Debug)]
pub(in crate::eval) enum Stock {
    Any,
    /// Whole steps from the start of the range, or from zero.
    Step(f64),
    /// Those listed, in the order written.
    Among(Arc<[f64]>),
}

impl Scope<'_> {
    /// Evaluates the `from`, `to`, `step` and `among` of an unknown or a table.
    pub(in crate::eval) fn axis(&mut self, domain: &Domain) -> Option<Axis> {
        let range = match &domain.range {
            Some(ends) => Some(self.written_range(ends)?),
            None => None,
        };
        let stock = match (&domain.step, &domain.among) {
            (Some(step), _) => self.stepped_stock(step)?,
            (None, Some(list)) => self.listed_stock(list, range)?,
            (None, None) => Stock::Any,
        };
        Some(Axis { range, stock })
    }

    fn written_range(&mut self, ends: &[Term; 2]) -> Option<WrittenRange> {
        let [from, to] = self.numbers(ends)?;
        if !(to - from).is_finite() {
            let [_, written_to] = ends;
            return self.fail(overflow(written_to.span));
        }
        Some(WrittenRange { from, to })
    }

    fn stepped_stock(&mut self, step: &Term) -> Option<Stock> {
        let size = self.number(step)?;
        if size == 0.0 {
            let message = "a step must be greater than zero";
            return self.fail(Diagnostic::new(Code::Geometry, step.span, message));
        }
        Some(Stock::Step(size.abs()))
    }

    fn listed_stock(&mut self, list: &Term, range: Option<WrittenRange>) -> Option<Stock> {
        let mut values = self.value(list)?.numbers();
        if let Some(range) = range {
            values.retain(|&value| range.contains(value));
        }

        if values.is_empty() {
            let error =
                Diagnostic::new(Code::Conflict, list.span, "none of these lies in the range");
            return self.fail(error.help("widen the range, or leave it out"));
        }
        Some(Stock::Among(values.into()))
    }
}

impl WrittenRange {
    /// A value that differs from an end only by rounding is inside.
    fn contains(self, x: f64) -> bool {
        add_snapping(x, -self.from) * add_snapping(x, -self.to) <= 0.0
    }
}

impl Bounds {
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn are_positive(self) -> bool {
        self.low > 0.0
    }
}

impl Axis {
    pub(super) fn is_continuous(&self) -> bool {
        matches!(self.stock, Stock::Any)
    }

    /// Whether the file gives it no ends, by a range or by a list.
    pub(super) fn is_open_ended(&self) -> bool {
        self.range.is_none() && !matches!(self.stock, Stock::Among(_))
    }

    /// Whether a value is at the edge of what is tried, and not at an end that the user gave.
    pub(super) fn is_unbounded_at(&self, x: f64) -> bool {
        self.is_open_ended() && !REAL_SIZES.contains(&x)
    }

    pub(super) fn bounds(&self) -> Bounds {
        match self.range {
            Some(WrittenRange { from, to }) => Bounds {
                low: from.min(to),
                high: from.max(to),
            },
            None => Bounds {
                low: 10f64.powi(-DECADES),
                high: 10f64.powi(DECADES),
            },
        }
    }

    /// How many whole steps fit in the range. A last step that overruns only by rounding counts.
    pub fn step_count(&self, step: f64) -> f64 {
        (self.bounds().width() / step * (1.0 + 1e-12) + 1e-9).floor()
    }

    /// Every step of the range, from its start. The caller sees first that there are few enough.
    pub fn stepped_values(&self, step: f64) -> Vec<f64> {
        let last = self.step_count(step) as u32;
        (0..=last)
            .map(|count| self.after_steps(step, count.into()))
            .collect()
    }

    fn after_steps(&self, step: f64, count: f64) -> f64 {
        match self.range {
            Some(WrittenRange { from, to }) => add_snapping(from, count * step.copysign(to - from)),
            None => count * step,
        }
    }

    /// The nearest value that the unknown may take.
    pub(super) fn snap(&self, x: f64) -> f64 {
        let Bounds { low, high } = self.bounds();
        let x = x.clamp(low, high);

        match &self.stock {
            Stock::Any => x,
            &Stock::Step(step) => {
                let count = match self.range {
                    Some(range) => {
                        let nearest = ((x - range.from).abs() / step).round();
                        nearest.min(self.step_count(step))
                    }
                    None => (x / step).round().max(1.0),
                };
                self.after_steps(step, count)
            }
            Stock::Among(values) => {
                let by_distance = |a: &f64, b: &f64| (a - x).abs().total_cmp(&(b - x).abs());
                values.iter().copied().min_by(by_distance).unwrap_or(x)
            }
        }
    }

    /// The point at which to bisect an interval: the geometric mean if its ends differ much in
    /// size, and otherwise the arithmetic mean. There is none between neighbouring stock values, or
    /// between continuous values whose relative difference is within `resolution`.
    pub(super) fn midpoint(&self, a: f64, b: f64, resolution: f64) -> Option<f64> {
        if !self.can_bisect(a, b, resolution) {
            return None;
        }

        let arithmetic_mean = 0.5 * (a + b);
        let preferred = if a * b > 0.0 && !LIKE_SIZES.contains(&(a / b)) {
            a * (b / a).sqrt()
        } else {
            arithmetic_mean
        };

        // The geometric mean may snap to an end although there are stock values between.
        let is_strictly_inside = |x: &f64| (x - a) * (b - x) > 0.0;
        [preferred, arithmetic_mean]
            .into_iter()
            .map(|x| self.snap(x))
            .find(is_strictly_inside)
    }

    fn can_bisect(&self, a: f64, b: f64, resolution: f64) -> bool {
        match self.stock {
            Stock::Any => {
                let bounds = self.bounds();
                let relative = resolution * a.abs().max(b.abs());
                let absolute = if bounds.are_positive() {
                    0.0
                } else {
                    RESOLUTION_AT_ZERO * bounds.width()
                };
                (a - b).abs() > relative.max(absolute)
            }
            Stock::Step(_) => true,
            // Every listed value is on the grid already.
            Stock::Among(_) => false,
        }
    }

    /// The first values to try, in rising order: all the stock values if they are few, and
    /// otherwise values evenly spaced in their logarithms, so that scale does not matter.
    pub(super) fn grid(&self, per_decade: i32) -> Vec<f64> {
        let lists_every_step = |step| {
            self.range.is_some() && per_decade > COARSE && self.step_count(step) <= FEW_STEPS
        };
        let mut grid = match &self.stock {
            Stock::Among(values) => values.to_vec(),
            &Stock::Step(step) if lists_every_step(step) => self.stepped_values(step),
            Stock::Step(_) | Stock::Any => {
                let points = self.spread_points(per_decade);
                points.into_iter().map(|x| self.snap(x)).collect()
            }
        };

        grid.sort_by(f64::total_cmp);
        grid.dedup();
        grid
    }

    /// Points of every size. A range also gets equal divisions, zero, and sizes of either sign.
    /// They are in no order, and some lie outside the range.
    fn spread_points(&self, per_decade: i32) -> Vec<f64> {
        if self.range.is_none() {
            return logarithmic_sizes(per_decade).collect();
        }

        let bounds = self.bounds();
        let divisions = if per_decade > COARSE {
            16 * per_decade
        } else {
            4
        };
        let mut points: Vec<f64> = (0..divisions)
            .map(|index| bounds.low + bounds.width() * f64::from(index) / f64::from(divisions))
            .collect();

        for size in logarithmic_sizes(per_decade) {
            if size > SMALLEST_IN_RANGE * bounds.width() {
                points.extend([size, -size]);
            }
        }
        points.extend([0.0, bounds.high]);
        points
    }

    /// A scaled coordinate in which equal steps matter about equally: the logarithm of a positive
    /// unknown, and otherwise its ratio to the width of its range.
    pub(super) fn coordinate(&self, x: f64) -> f64 {
        let bounds = self.bounds();
        if bounds.are_positive() {
            x.ln()
        } else {
            x / bounds.width().max(f64::MIN_POSITIVE)
        }
    }

    /// The inverse of [`Self::coordinate`], kept within the bounds.
    pub(super) fn at_coordinate(&self, coordinate: f64) -> f64 {
        let bounds = self.bounds();
        let x = if bounds.are_positive() {
            coordinate.exp()
        } else {
            coordinate * bounds.width()
        };
        x.clamp(bounds.low, bounds.high)
    }

    /// The coordinates of the two bounds.
    pub(super) fn coordinate_bounds(&self) -> Bounds {
        let Bounds { low, high } = self.bounds();
        Bounds {
            low: self.coordinate(low),
            high: self.coordinate(high),
        }
    }

    /// How far apart two values are in the scaled coordinate.
    pub(super) fn distance(&self, a: f64, b: f64) -> f64 {
        (self.coordinate(a) - self.coordinate(b)).abs()
    }

    /// The value some way from `x` in the scaled coordinate, kept within the bounds.
    pub(super) fn moved_by(&self, x: f64, change: f64) -> f64 {
        self.at_coordinate(self.coordinate(x) + change)
    }
}

/// Positive values of every size that is tried, densest where real quantities lie.
fn logarithmic_sizes(per_decade: i32) -> impl Iterator<Item = f64> {
    let dense_steps = DENSE_DECADES.start() * per_decade..=DENSE_DECADES.end() * per_decade;
    let dense = dense_steps.map(move |step| f64::from(step) / f64::from(per_decade));
    let sparse = (-DECADES..=DECADES)
        .step_by(SPARSE_STRIDE)
        .filter(|decade| !DENSE_DECADES.contains(decade))
        .map(f64::from);

    dense
        .chain(sparse)
        .map(|power| GRID_OFFSET * 10f64.powf(power))
}
