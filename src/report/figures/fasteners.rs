//! Bolt circles and rivet groups, with the force on each fastener.

use super::canvas::{Canvas, Drawing, Ink, View, at, flipped};
use crate::check::Coupling;
use crate::mechanics::geometry::{Point, left_of};
use crate::mechanics::{Flange, Joint};
use crate::report::Page;
use crate::units::{Digits, Kind};
use uom::si::f64::Torque;

/// The arrow of the largest force on a fastener.
const LONGEST_ARROW: f64 = 42.0;
/// More fasteners than this could not be told apart.
const MOST_DRAWN: usize = 2000;

impl Page<'_> {
    pub(in crate::report) fn flange_figure(
        self,
        written: &Coupling,
        flange: &Flange,
        torque: Option<Torque>,
    ) -> Drawing {
        let mut canvas = Canvas::new(620.0, 330.0);
        let reach = flange
            .circles
            .iter()
            .map(|circle| (circle.radius + circle.bolt.diameter).value)
            .fold(0.0, f64::max);
        let view = View::fit(
            [at(-reach, -reach), at(reach, reach)],
            [at(25.0, 20.0), at(325.0, 310.0)],
        );
        let centre = view.show(Point::zeros());
        self.scale_bar(&mut canvas, view);
        canvas.disc(Ink::Body, centre, reach * view.scale);
        let force =
            |circle: usize| torque.map_or(0.0, |torque| flange.bolt_force(circle, torque).value);
        let largest = (0..flange.circles.len())
            .map(force)
            .fold(f64::MIN_POSITIVE, f64::max);
        for (index, circle) in flange.circles.iter().enumerate().take(16) {
            canvas.disc(Ink::Centre, centre, circle.radius.value * view.scale);
            let pitch = std::f64::consts::TAU / f64::from(circle.count);
            for bolt in (0..circle.count).filter(|_| circle.count as usize <= MOST_DRAWN / 8) {
                let angle = pitch * (f64::from(bolt) + 0.5 * (index % 2) as f64);
                let outward = at(angle.cos(), angle.sin());
                let place = view.show(outward * circle.radius.value);
                canvas.disc(
                    Ink::Solid,
                    place,
                    (0.5 * circle.bolt.diameter.value * view.scale).max(1.5),
                );
                let along =
                    flipped(left_of(outward)) * torque.map_or(0.0, |torque| torque.value.signum());
                canvas.arrow(
                    Ink::Load,
                    place,
                    place
                        + along
                            * (LONGEST_ARROW.min(0.8 * pitch * reach * view.scale) * force(index)
                                / largest),
                );
            }
            let y = 30.0 + 34.0 * index as f64;
            let rise = 0.9 - 0.25 * index.min(6) as f64;
            canvas.line(
                Ink::Centre,
                [
                    view.show(at(rise.cos(), rise.sin()) * circle.radius.value),
                    at(350.0, y),
                    at(362.0, y),
                ],
            );
            let sizes = format!(
                "{} × ⌀ {} on ⌀ {}",
                circle.count,
                self.input(Kind::Length, circle.bolt.diameter.value),
                self.input(Kind::Length, 2.0 * circle.radius.value)
            );
            let load = torque
                .map(|_| format!(": {} on each", self.result(Kind::Force, force(index))))
                .unwrap_or_default();
            canvas.label(
                Ink::Plain,
                &format!("{}{load}", written.circles[index].name.text),
                [(at(366.0, y), super::canvas::Anchor::Start)],
            );
            canvas.label(
                Ink::Faint,
                &sizes,
                [(at(366.0, y + 13.0), super::canvas::Anchor::Start)],
            );
        }
        canvas.finish("The bolts, and the force on each. How the circles are staggered does not change the forces.")
    }

    pub(in crate::report) fn joint_figure(self, joint: &Joint) -> Drawing {
        let mut canvas = Canvas::new(760.0, 380.0);
        let radius = |kind: usize| 0.5 * joint.kinds[kind].diameter.value;
        let shanks = joint.fasteners.iter().flat_map(|&(kind, place)| {
            [
                place.add_scalar(radius(kind)),
                place.add_scalar(-radius(kind)),
            ]
        });
        let loads = || {
            joint
                .forces
                .iter()
                .filter(|(force, _)| force.norm() > 0.0)
                .take(16)
        };
        let view = View::fit(
            shanks.chain(loads().map(|(_, place)| *place)),
            [at(125.0, 72.0), canvas.size - at(125.0, 72.0)],
        );
        self.scale_bar(&mut canvas, view);
        let force = |index: usize| Point::from(joint.force(index).map(|part| part.value));
        let drawn = || joint.fasteners.iter().enumerate().take(MOST_DRAWN);
        let largest = drawn()
            .map(|(index, _)| force(index).norm())
            .fold(f64::MIN_POSITIVE, f64::max);
        let shown_radius = |kind: usize| (radius(kind) * view.scale).clamp(1.5, 60.0);
        let tip = |index: usize, (kind, place): (usize, Point)| {
            view.show(place)
                + flipped(force(index)) * (LONGEST_ARROW + shown_radius(kind)) / largest
        };
        for (_, &(kind, place)) in drawn() {
            canvas.disc(Ink::Body, view.show(place), shown_radius(kind));
            canvas.reserve([view.show(place)], 0.8 * shown_radius(kind));
        }
        drawn().for_each(|(index, &fastener)| {
            canvas.arrow(Ink::Plot, view.show(fastener.1), tip(index, fastener))
        });
        let centre = view.show(joint.centre);
        [at(7.0, 0.0), at(0.0, 7.0)]
            .into_iter()
            .for_each(|arm| canvas.line(Ink::Plain, [centre - arm, centre + arm]));
        canvas.reserve([centre], 6.0);
        for &(load, place) in loads() {
            let direction = flipped(load.normalize());
            canvas.disc(Ink::Head, view.show(place), 2.0);
            canvas.arrow(
                Ink::Load,
                view.show(place),
                view.show(place) + direction * 52.0,
            );
            canvas.label_near(
                Ink::Load,
                &Kind::Force.write(load.norm(), self.system, Digits::AtMost(4)),
                view.show(place) + direction * 52.0,
                direction,
                3.0,
            );
        }
        let mut worst_first: Vec<_> = drawn().collect();
        worst_first.sort_by(|a, b| force(b.0).norm().total_cmp(&force(a.0).norm()));
        let unit = Kind::Force.unit(self.system, largest);
        for (index, &fastener) in
            worst_first
                .into_iter()
                .take(if joint.fasteners.len() > 16 { 2 } else { 16 })
        {
            let text = format!(
                "{}: {}",
                index + 1,
                unit.write(force(index).norm(), Digits::Result)
            );
            let is_clear_of_shank =
                (tip(index, fastener) - view.show(fastener.1)).norm() > shown_radius(fastener.0);
            let (place, distance) = if is_clear_of_shank {
                (tip(index, fastener), 2.0)
            } else {
                (view.show(fastener.1), shown_radius(fastener.0))
            };
            canvas.label_near(Ink::Plot, &text, place, flipped(force(index)), distance);
        }
        canvas.finish(format!(
            "The load on the plate in red, and on each fastener in blue. The torque about the cross is {}.",
            self.result(Kind::Torque, joint.torque().value)
        ))
    }
}
