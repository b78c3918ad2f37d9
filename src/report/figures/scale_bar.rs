//! The bar that gives the scale of a drawing.

use super::canvas::{Canvas, Ink, LabelPlace, View, at};
use crate::report::Page;
use crate::units::{Digits, Kind};

/// The unit is chosen to suit a bar of the usual length.
const USUAL_LENGTH: f64 = 50.0;
const GREATEST_LENGTH: f64 = 60.0;
/// The space between the bar and the left and bottom edges.
const MARGIN: f64 = 6.0;
const TICK_HEIGHT: f64 = 4.0;
const LABEL_X: f64 = 4.0;
const LABEL_RISE: f64 = 11.0;

impl Page<'_> {
    /// Draws a bar of some round length at the bottom left.
    pub(super) fn scale_bar(self, canvas: &mut Canvas, view: View) {
        let unit = Kind::Length.unit(self.system, USUAL_LENGTH / view.scale);
        let length = round_down(GREATEST_LENGTH / view.scale / unit.factor()) * unit.factor();

        let y = canvas.size.y - MARGIN;
        let left = at(MARGIN, y);
        let right = at(MARGIN + length * view.scale, y);
        let tick = at(0.0, TICK_HEIGHT);
        canvas.line(Ink::Plain, [left - tick, left, right, right - tick]);

        let above_bar = LabelPlace::starting_at(LABEL_X, y - LABEL_RISE);
        canvas.label(Ink::Faint, &unit.write(length, Digits::Input), [above_bar]);
    }
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than a value.
fn round_down(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    let candidates = [5.0 * decade, 2.0 * decade];
    candidates
        .into_iter()
        .find(|&round| round <= value)
        .unwrap_or(decade)
}
