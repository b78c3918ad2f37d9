//! A thin-walled section: its mid-lines with their shear flows, or a chart of its walls' stresses.

use super::canvas::{Canvas, Drawing, Ink, LabelPlace, View, at, flipped};
use super::largest_to_scale_by;
use super::plot::Plot;
use crate::mechanics::geometry::{Curve, Point, left_of};
use crate::mechanics::section::Thin;
use crate::report::Page;
use crate::units::Kind;
use uom::si::f64::Torque;

/// A thin-walled section, with the names of its walls.
pub(super) struct NamedWalls<'a> {
    pub thin: &'a Thin,
    /// Gives the name of the wall with some index.
    pub name: &'a dyn Fn(usize) -> String,
    /// How many of the first walls are labelled on a drawing; the rest repeat them.
    pub distinct: usize,
}

impl NamedWalls<'_> {
    /// The shear flow along a wall, if it is known. An open wall has none.
    fn flow(&self, wall: usize, torque: Option<Torque>) -> Option<f64> {
        if self.thin.moduli.is_none() || self.thin.walls[wall].is_open() {
            return None;
        }
        Some(self.thin.wall_flow(wall, torque?))
    }
}

impl Page<'_> {
    /// Draws the walls if their places are known. Walls that are only listed have no shape to
    /// draw, so their stresses are set side by side, which needs a torque.
    pub(super) fn walls_figure(
        self,
        walls: &NamedWalls,
        torque: Option<Torque>,
        caption: String,
    ) -> Option<Drawing> {
        if walls.thin.walls[0].path.is_some() {
            Some(self.flow_figure(walls, torque, caption))
        } else {
            Some(self.wall_chart(walls, torque?, caption))
        }
    }

    fn flow_figure(self, walls: &NamedWalls, torque: Option<Torque>, caption: String) -> Drawing {
        const HEIGHT: f64 = 240.0;
        const TOP_LEFT_MARGIN: Point = Point::new(115.0, 36.0);
        const BOTTOM_RIGHT_MARGIN: Point = Point::new(115.0, 40.0);
        // A section with more walls than a box has needs a wider canvas.
        const WALLS_IN_A_BOX: usize = 4;
        // The angle in radians between the points of an arc that the view must hold.
        const FITTING_STEP: f64 = 0.1;
        const MOST_FLOWS: usize = 200;

        let all_walls = &walls.thin.walls;
        let paths: Vec<_> = all_walls.iter().filter_map(|wall| wall.path).collect();
        let width = if all_walls.len() > WALLS_IN_A_BOX {
            2.0 * Plot::WIDTH
        } else {
            Plot::WIDTH
        };
        let mut canvas = Canvas::new(width, HEIGHT);
        let view = View::fit(
            paths.iter().flat_map(|path| path.points(FITTING_STEP)),
            [TOP_LEFT_MARGIN, canvas.size - BOTTOM_RIGHT_MARGIN],
        );

        self.scale_bar(&mut canvas, view);
        draw_mid_lines(&mut canvas, view, &paths);
        for (index, path) in paths.iter().enumerate().take(MOST_FLOWS) {
            let middle = WallMiddle {
                place: view.show(path.at(0.5)),
                direction: flipped(path.direction(0.5)),
                flow: walls.flow(index, torque),
            };
            middle.draw_arrow(&mut canvas);
            if index < walls.distinct {
                self.label_wall(&mut canvas, walls, index, &middle);
            }
        }

        let remark = match torque {
            Some(_) => " Mid-lines and shear flows, seen from the shaft's far end.",
            None => " Mid-lines.",
        };
        canvas.finish(caption + remark)
    }

    /// Writes a wall's name and shear flow beside its middle, outside its cell if there is room.
    fn label_wall(
        self,
        canvas: &mut Canvas,
        walls: &NamedWalls,
        index: usize,
        middle: &WallMiddle,
    ) {
        const GAP: f64 = 6.0;

        let mut text = (walls.name)(index);
        if let Some(flow) = middle.flow {
            text += &format!(" {}", self.result(Kind::ShearFlow, flow.abs()));
        }

        // The page is a mirror image of the model, so its left is the model's right.
        let [left_cell, _] = walls.thin.walls[index].cells;
        let to_right = left_of(middle.direction);
        let outward = if left_cell.is_some() {
            to_right
        } else {
            -to_right
        };
        canvas.label_near(Ink::Plain, text.trim(), middle.place, outward, GAP);
    }

    /// A bar for the stress in each wall, between its name and its stress and shear flow.
    fn wall_chart(self, walls: &NamedWalls, torque: Torque, caption: String) -> Drawing {
        const MOST_BARS: usize = 24;
        const LONGEST_NAME: usize = 12;
        const ROW_HEIGHT: f64 = 22.0;
        const FIRST_ROW_Y: f64 = 16.0;
        const TOP_AND_BOTTOM_MARGINS: f64 = 12.0;
        const BAR_START: f64 = 100.0;
        const LONGEST_BAR: f64 = 110.0;
        const BAR_HALF_HEIGHT: f64 = 7.0;
        const LABEL_GAP: f64 = 6.0;

        let thin = walls.thin;
        let stresses: Vec<_> = (0..thin.walls.len().min(MOST_BARS))
            .map(|wall| thin.wall_stress(wall, torque).unwrap_or_default().value)
            .collect();
        let largest = largest_to_scale_by(stresses.iter().copied());
        let height = TOP_AND_BOTTOM_MARGINS + ROW_HEIGHT * stresses.len() as f64;
        let mut canvas = Canvas::new(Plot::WIDTH, height);

        for (wall, stress) in stresses.into_iter().enumerate() {
            let y = FIRST_ROW_Y + ROW_HEIGHT * wall as f64;
            let bar_end = BAR_START + LONGEST_BAR * stress / largest;
            let bar = [
                at(BAR_START, y - BAR_HALF_HEIGHT),
                at(bar_end, y + BAR_HALF_HEIGHT),
            ];
            canvas.rectangle(Ink::Body, bar);

            let name: String = (walls.name)(wall).chars().take(LONGEST_NAME).collect();
            let before_bar = LabelPlace::ending_at(BAR_START - LABEL_GAP, y);
            canvas.label(Ink::Plain, &name, [before_bar]);

            let flow = if thin.walls[wall].is_open() {
                "open".to_owned()
            } else {
                self.result(Kind::ShearFlow, thin.wall_flow(wall, torque).abs())
            };
            let values = format!("{}, {flow}", self.result(Kind::Stress, stress));
            let after_bar = LabelPlace::starting_at(bar_end + LABEL_GAP, y);
            canvas.label(Ink::Plain, &values, [after_bar]);
        }
        canvas.finish(caption + " Stress and shear flow in each wall.")
    }
}

/// The middle of a wall on the page, where its shear flow is shown.
struct WallMiddle {
    place: Point,
    /// A unit vector along the wall, the way that a positive flow runs.
    direction: Point,
    flow: Option<f64>,
}

impl WallMiddle {
    fn draw_arrow(&self, canvas: &mut Canvas) {
        const HALF_LENGTH: f64 = 11.0;

        if let Some(flow) = self.flow
            && flow != 0.0
        {
            let half = self.direction * HALF_LENGTH * flow.signum();
            canvas.arrow(Ink::Plot, self.place - half, self.place + half);
        }
    }
}

/// Draws each wall as a thick line, and keeps labels off the walls unless there are very many.
fn draw_mid_lines(canvas: &mut Canvas, view: View, paths: &[Curve]) {
    // The angle in radians between the points of an arc.
    const ARC_STEP: f64 = 0.08;
    const TOO_MANY_TO_AVOID: usize = 100;
    const RESERVED_STEPS: u32 = 24;
    const CLEARANCE: f64 = 3.0;

    for path in paths {
        canvas.line(
            Ink::Wall,
            path.points(ARC_STEP).map(|point| view.show(point)),
        );
    }
    if paths.len() >= TOO_MANY_TO_AVOID {
        return;
    }

    for path in paths {
        for step in 0..=RESERVED_STEPS {
            let point = path.at(f64::from(step) / f64::from(RESERVED_STEPS));
            canvas.reserve([view.show(point)], CLEARANCE);
        }
    }
}
