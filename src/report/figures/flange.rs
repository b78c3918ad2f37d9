//! The bolt circles of a flange, with the force on each bolt.

use super::canvas::{Canvas, Drawing, Ink, LINE_HEIGHT, LabelPlace, View, at, flipped};
use super::{direction_at, largest_to_scale_by};
use crate::check::Coupling;
use crate::mechanics::Flange;
use crate::mechanics::geometry::{Point, left_of};
use crate::report::Page;
use crate::units::Kind;
use std::f64::consts::TAU;
use uom::si::f64::Torque;

const WIDTH: f64 = 620.0;
const HEIGHT: f64 = 330.0;
/// The corners of the box that holds the flange. The notes are to its right.
const FLANGE_BOX: [Point; 2] = [Point::new(25.0, 20.0), Point::new(325.0, 310.0)];

/// More circles than this, or more bolts on one, could not be told apart.
const MOST_CIRCLES: usize = 16;
const MOST_BOLTS: u32 = 250;

const CAPTION: &str =
    "The bolts, and the force on each. How the circles are staggered does not change the forces.";

/// A flange that is being drawn.
struct FlangeFigure<'a> {
    page: Page<'a>,
    flange: &'a Flange,
    torque: Option<Torque>,
    canvas: Canvas,
    view: View,
    /// The radius given to the plate, in metres: enough to hold every bolt.
    plate_radius: f64,
}

impl Page<'_> {
    pub(in crate::report) fn flange_figure(
        self,
        written: &Coupling,
        flange: &Flange,
        torque: Option<Torque>,
    ) -> Drawing {
        let circles = flange.circles.iter();
        let reaches = circles.map(|circle| (circle.radius + circle.bolt.diameter).value);
        let plate_radius = reaches.fold(0.0, f64::max);
        let corner = at(plate_radius, plate_radius);
        let view = View::fit([-corner, corner], FLANGE_BOX);

        let mut canvas = Canvas::new(WIDTH, HEIGHT);
        self.scale_bar(&mut canvas, view);
        let mut figure = FlangeFigure {
            page: self,
            flange,
            torque,
            canvas,
            view,
            plate_radius,
        };

        figure.draw_disc(Ink::Body, plate_radius);
        for (index, circle) in flange.circles.iter().enumerate().take(MOST_CIRCLES) {
            figure.draw_disc(Ink::Centre, circle.radius.value);
            if circle.count <= MOST_BOLTS {
                figure.draw_bolts(index);
            }
            figure.draw_note(index, &written.circles[index].name.text);
        }
        figure.canvas.finish(CAPTION)
    }
}

impl FlangeFigure<'_> {
    /// The force on each bolt of a circle, or zero if the torque is not known.
    fn bolt_force(&self, circle: usize) -> f64 {
        self.torque
            .map_or(0.0, |torque| self.flange.bolt_force(circle, torque).value)
    }

    /// Draws a disc about the flange's centre, with a radius in metres.
    fn draw_disc(&mut self, ink: Ink, radius: f64) {
        let centre = self.view.show(Point::zeros());
        self.canvas.disc(ink, centre, radius * self.view.scale);
    }

    /// Draws the bolts of one circle, each with an arrow for its force.
    fn draw_bolts(&mut self, index: usize) {
        const SMALLEST_RADIUS: f64 = 1.5;

        let circle = &self.flange.circles[index];
        let pitch = TAU / f64::from(circle.count);
        let radius = (0.5 * circle.bolt.diameter.value * self.view.scale).max(SMALLEST_RADIUS);
        let arrow_length = self.arrow_length(index, pitch);
        let sense = self.torque.map_or(0.0, |torque| torque.value.signum());

        // Every other circle is turned by half a pitch, to keep the bolts apart.
        let stagger = 0.5 * (index % 2) as f64;
        for bolt in 0..circle.count {
            let outward = direction_at(pitch * (f64::from(bolt) + stagger));
            let place = self.view.show(outward * circle.radius.value);
            let along = flipped(left_of(outward)) * sense;

            self.canvas.disc(Ink::Solid, place, radius);
            self.canvas
                .arrow(Ink::Load, place, place + along * arrow_length);
        }
    }

    /// The length of the arrows on a circle whose bolts are `pitch` radians apart.
    fn arrow_length(&self, circle: usize, pitch: f64) -> f64 {
        // The arrow of the largest force is this long, unless the bolts are too close for it.
        const LONGEST: f64 = 42.0;
        const SHARE_OF_PITCH: f64 = 0.8;

        let forces = (0..self.flange.circles.len()).map(|each| self.bolt_force(each));
        let room = SHARE_OF_PITCH * pitch * self.plate_radius * self.view.scale;
        LONGEST.min(room) * self.bolt_force(circle) / largest_to_scale_by(forces)
    }

    /// Writes a circle's name, force and sizes at the right, with a leader line from the circle.
    fn draw_note(&mut self, index: usize, name: &str) {
        const FIRST_Y: f64 = 30.0;
        const SPACING: f64 = 34.0;
        const TEXT_X: f64 = 366.0;

        let circle = &self.flange.circles[index];
        let y = FIRST_Y + SPACING * index as f64;
        self.draw_leader(index, y);

        let mut heading = name.to_owned();
        if self.torque.is_some() {
            let force = self.page.result(Kind::Force, self.bolt_force(index));
            heading += &format!(": {force} on each");
        }
        let sizes = format!(
            "{} × ⌀ {} on ⌀ {}",
            circle.count,
            self.page.input(Kind::Length, circle.bolt.diameter.value),
            self.page.input(Kind::Length, 2.0 * circle.radius.value)
        );

        let first_line = LabelPlace::starting_at(TEXT_X, y);
        let second_line = LabelPlace::starting_at(TEXT_X, y + LINE_HEIGHT);
        self.canvas.label(Ink::Plain, &heading, [first_line]);
        self.canvas.label(Ink::Faint, &sizes, [second_line]);
    }

    /// Draws a line from a circle to its note, which is at height `y`.
    fn draw_leader(&mut self, index: usize, y: f64) {
        // Each line leaves its circle a step further clockwise than the last. These are radians.
        const FIRST_ANGLE: f64 = 0.9;
        const ANGLE_STEP: f64 = 0.25;
        const MOST_STEPS: usize = 6;
        const ELBOW_X: f64 = 350.0;
        const END_X: f64 = 362.0;

        let angle = FIRST_ANGLE - ANGLE_STEP * index.min(MOST_STEPS) as f64;
        let radius = self.flange.circles[index].radius.value;
        let start = self.view.show(direction_at(angle) * radius);
        self.canvas
            .line(Ink::Centre, [start, at(ELBOW_X, y), at(END_X, y)]);
    }
}
