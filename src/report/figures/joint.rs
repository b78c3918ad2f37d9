//! A group of fasteners, with the loads on its plate and the force on each fastener.

use super::canvas::{Canvas, Drawing, Ink, View, at, flipped};
use super::largest_to_scale_by;
use crate::mechanics::Joint;
use crate::mechanics::fasteners::{PlacedFastener, PlateForce};
use crate::mechanics::geometry::Point;
use crate::report::Page;
use crate::units::{Digits, Kind, Unit};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 380.0;
/// The space left round the joint for arrows and labels.
const MARGIN: Point = Point::new(125.0, 72.0);

/// More fasteners or loads than this could not be told apart.
const MOST_FASTENERS: usize = 2000;
const MOST_LOADS: usize = 16;

/// A fastener as it lies on the page.
struct ShownFastener {
    /// Its number in the table, from 1.
    number: usize,
    centre: Point,
    radius: f64,
    /// The force on it in newtons, with y downward as on the page.
    force: Point,
    arrow_tip: Point,
}

impl Page<'_> {
    pub(in crate::report) fn joint_figure(self, joint: &Joint) -> Drawing {
        let mut canvas = Canvas::new(WIDTH, HEIGHT);
        let view = View::fit(points_to_show(joint), [MARGIN, canvas.size - MARGIN]);
        self.scale_bar(&mut canvas, view);

        let drawn = 0..joint.fasteners.len().min(MOST_FASTENERS);
        let sizes = drawn.clone().map(|index| force_on(joint, index).norm());
        let largest_force = largest_to_scale_by(sizes);
        let fasteners: Vec<_> = drawn
            .map(|index| ShownFastener::new(joint, index, view, largest_force))
            .collect();

        draw_fasteners(&mut canvas, &fasteners);
        draw_centre(&mut canvas, view.show(joint.centre));
        for PlateForce { force, place } in drawn_loads(joint) {
            self.draw_plate_load(&mut canvas, force, view.show(place));
        }
        let unit = Kind::Force.unit(self.system, largest_force);
        label_forces(&mut canvas, fasteners, &unit);

        let torque = self.result(Kind::Torque, joint.torque().value);
        canvas.finish(format!(
            "The load on the plate in red, and on each fastener in blue. \
             The torque about the cross is {torque}."
        ))
    }

    /// Draws a force on the plate, as an arrow from its place on the page.
    fn draw_plate_load(self, canvas: &mut Canvas, force: Point, place: Point) {
        const DOT_RADIUS: f64 = 2.0;
        const ARROW_LENGTH: f64 = 52.0;
        const LABEL_GAP: f64 = 3.0;

        let direction = flipped(force.normalize());
        let tip = place + direction * ARROW_LENGTH;
        let size = Kind::Force.write(force.norm(), self.system, Digits::AtMost(4));

        canvas.disc(Ink::Head, place, DOT_RADIUS);
        canvas.arrow(Ink::Load, place, tip);
        canvas.label_near(Ink::Load, &size, tip, direction, LABEL_GAP);
    }
}

impl ShownFastener {
    fn new(joint: &Joint, index: usize, view: View, largest_force: f64) -> Self {
        const SMALLEST_RADIUS: f64 = 1.5;
        const LARGEST_RADIUS: f64 = 60.0;
        // How far the arrow of the largest force reaches beyond its fastener.
        const LONGEST_ARROW: f64 = 42.0;

        let PlacedFastener { kind, place } = joint.fasteners[index];
        let centre = view.show(place);
        let true_radius = shank_radius(joint, kind) * view.scale;
        let radius = true_radius.clamp(SMALLEST_RADIUS, LARGEST_RADIUS);
        let force = flipped(force_on(joint, index));

        Self {
            number: index + 1,
            centre,
            radius,
            force,
            arrow_tip: centre + force * (LONGEST_ARROW + radius) / largest_force,
        }
    }
}

fn shank_radius(joint: &Joint, kind: usize) -> f64 {
    0.5 * joint.kinds[kind].diameter.value
}

fn force_on(joint: &Joint, fastener: usize) -> Point {
    let [x, y] = joint.force(fastener);
    at(x.value, y.value)
}

/// The forces on the plate that are drawn, each with its place.
fn drawn_loads(joint: &Joint) -> impl Iterator<Item = PlateForce> {
    let loads = joint.forces.iter().copied();
    loads
        .filter(|load| load.force.norm() > 0.0)
        .take(MOST_LOADS)
}

/// The points that the view must hold: the corners of a box round each fastener, and the loads.
fn points_to_show(joint: &Joint) -> Vec<Point> {
    let mut points = Vec::new();
    for &PlacedFastener { kind, place } in &joint.fasteners {
        let radius = shank_radius(joint, kind);
        points.extend([place.add_scalar(radius), place.add_scalar(-radius)]);
    }
    points.extend(drawn_loads(joint).map(|load| load.place));
    points
}

/// Draws every shank, and then every arrow, so that no shank hides an arrow.
fn draw_fasteners(canvas: &mut Canvas, fasteners: &[ShownFastener]) {
    // Labels keep out of a square that is a little narrower than the shank.
    const RESERVED_SHARE: f64 = 0.8;

    for fastener in fasteners {
        canvas.disc(Ink::Body, fastener.centre, fastener.radius);
        canvas.reserve([fastener.centre], RESERVED_SHARE * fastener.radius);
    }
    for fastener in fasteners {
        canvas.arrow(Ink::Plot, fastener.centre, fastener.arrow_tip);
    }
}

/// Marks the centre of the group with a cross.
fn draw_centre(canvas: &mut Canvas, centre: Point) {
    const ARM: f64 = 7.0;
    const CLEARANCE: f64 = 6.0;

    for arm in [at(ARM, 0.0), at(0.0, ARM)] {
        canvas.line(Ink::Plain, [centre - arm, centre + arm]);
    }
    canvas.reserve([centre], CLEARANCE);
}

/// Writes the force on each fastener, the largest first so that it has the best place.
fn label_forces(canvas: &mut Canvas, mut fasteners: Vec<ShownFastener>, unit: &Unit) {
    const MOST_LABELS: usize = 16;
    const LABELS_IF_CROWDED: usize = 2;
    const GAP_FROM_TIP: f64 = 2.0;

    fasteners.sort_by(|a, b| b.force.norm().total_cmp(&a.force.norm()));
    if fasteners.len() > MOST_LABELS {
        fasteners.truncate(LABELS_IF_CROWDED);
    }

    for ShownFastener {
        number,
        centre,
        radius,
        force,
        arrow_tip,
    } in fasteners
    {
        let text = format!("{number}: {}", unit.write(force.norm(), Digits::Result));
        let is_tip_clear_of_shank = (arrow_tip - centre).norm() > radius;
        if is_tip_clear_of_shank {
            canvas.label_near(Ink::Plot, &text, arrow_tip, force, GAP_FROM_TIP);
        } else {
            canvas.label_near(Ink::Plot, &text, centre, force, radius);
        }
    }
}
