//! The drawings of a report. Sizes on the page are in pixels, and sizes in a model are in SI units.

pub(super) mod canvas;
mod diagram;
mod elevation;
mod field;
mod flange;
mod joint;
mod plastic;
mod plot;
mod round;
mod scale_bar;
mod section;
mod shaft;
mod sweep;
mod walls;

pub(super) use sweep::sweep_figures;

use crate::mechanics::geometry::Point;
use canvas::at;

/// The unit vector at an angle from the x axis, in radians.
fn direction_at(angle: f64) -> Point {
    at(angle.cos(), angle.sin())
}

/// The largest of some sizes, for scaling them. It is never zero, so it is safe to divide by.
fn largest_to_scale_by(sizes: impl IntoIterator<Item = f64>) -> f64 {
    sizes.into_iter().fold(f64::MIN_POSITIVE, f64::max)
}
