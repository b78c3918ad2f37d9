//! Chooses the sections to draw and the drawing for each, and draws the simple solid shapes.

use super::canvas::{Canvas, Drawing, Ink, View, at, flipped};
use super::direction_at;
use super::plot::Plot;
use super::walls::NamedWalls;
use crate::check::{Member, Subject};
use crate::mechanics::geometry::Point;
use crate::mechanics::section::{Exact, Shape};
use crate::mechanics::{Section, SegmentResults};
use crate::report::Page;
use crate::report::sections::distinct_walls;
use crate::report::shafts::Solved;
use crate::units::Kind;
use itertools::Itertools;
use std::f64::consts::TAU;
use uom::si::f64::Torque;

/// Of a shaft with more different sections than this, the most stressed are drawn.
const MOST_SECTIONS: usize = 8;
const MOST_RAISERS: usize = 8;

impl Page<'_> {
    /// Draws the different sections of a shaft's segments, and then its fillets and grooves.
    pub(in crate::report) fn section_figures(
        self,
        train: Solved,
        segments: &[SegmentResults],
    ) -> Vec<Drawing> {
        let chosen = self.segments_to_draw(train, segments).into_iter();
        let mut figures: Vec<_> = chosen
            .filter_map(|index| self.segment_figure(train, &segments[index]))
            .collect();

        figures.extend(self.raiser_figures(train, segments));
        figures
    }

    /// The indices, in order, of the most stressed segment of each different section.
    fn segments_to_draw(self, train: Solved, segments: &[SegmentResults]) -> Vec<usize> {
        // A stress that is not known may be unbounded, so it counts as the worst.
        let stress_of = |index: usize| {
            segments[index]
                .stress()
                .map_or(f64::INFINITY, |stress| stress.value)
        };

        // Segments share a drawing if these are the same. One that yields or tapers has its own.
        let likeness = |&index: &usize| {
            let segment = &segments[index];
            let value = &train.value.segments[segment.id.0];
            let name = self.section_name(&value.section);
            let torsion_constant = segment.segment.section.j().value.to_bits();
            let material = value.material.as_ref().map(|material| material.node);
            let is_unique = segment.has_yielded() || value.end_section.is_some();
            (
                name,
                torsion_constant,
                material,
                is_unique.then_some(segment.id),
            )
        };

        let worst_first =
            (0..segments.len()).sorted_by(|&a, &b| stress_of(b).total_cmp(&stress_of(a)));
        worst_first
            .unique_by(likeness)
            .take(MOST_SECTIONS)
            .sorted()
            .collect()
    }

    /// Draws the stress in the fillets and grooves that lie on these segments.
    fn raiser_figures(self, train: Solved, segments: &[SegmentResults]) -> Vec<Drawing> {
        let figure_at = |station| {
            let raised = train.solution.raised(station)?;
            if !segments
                .iter()
                .any(|segment| segment.id == raised.most_stressed().segment)
            {
                return None;
            }
            self.raiser_figure(train.station_name(station), raised)
        };

        let stations = train.model().raisers().iter().map(|raiser| raiser.station);
        stations.filter_map(figure_at).take(MOST_RAISERS).collect()
    }

    /// Draws a segment's section under its load.
    fn segment_figure(self, train: Solved, segment: &SegmentResults) -> Option<Drawing> {
        let description = if segment.segment.end_section.is_some() {
            "where it is most stressed".to_owned()
        } else {
            self.section_name(&train.value.segments[segment.id.0].section)
        };
        let caption = format!("{}: {description}.", train.segment_name(segment));

        let section = segment.section();
        if let Ok(round) = section.round() {
            return self.round_figure(segment, round, caption);
        }
        let wall_name = |wall| self.short_wall_name(train, segment, wall);
        let torque = segment.critical_torque();
        self.shape_figure(&section, Some(torque), &wall_name, caption)
    }

    /// A wall's name without its segment's: "web" for `AB.web`.
    fn short_wall_name(self, train: Solved, segment: &SegmentResults, wall: usize) -> String {
        let subject = Subject {
            node: train.node,
            member: Member::Wall(segment.id.0, wall),
        };
        match self.run.program.describe(subject).text.split_once('.') {
            Some((_, own)) => own.to_owned(),
            None => String::new(),
        }
    }

    /// Draws a section that is not round. `torque` is absent for one that no segment has.
    pub(in crate::report) fn shape_figure(
        self,
        section: &Section,
        torque: Option<Torque>,
        wall_name: &dyn Fn(usize) -> String,
        caption: String,
    ) -> Option<Drawing> {
        let Section(shape) = section;
        match shape {
            Shape::Exact(exact) => {
                let peak_label = self.peak_label(section, torque);
                Some(self.exact_figure(*exact, &peak_label, caption))
            }
            Shape::Outline(outline) => Some(self.outline_figure(outline, torque, caption)),
            Shape::Tube(_) | Shape::Thin(_) => {
                let thin = section.thin().ok()?;
                let walls = NamedWalls {
                    thin: &thin,
                    name: wall_name,
                    distinct: distinct_walls(section, &thin),
                };
                self.walls_figure(&walls, torque, caption)
            }
            Shape::Round(_) | Shape::Custom(_) => None,
        }
    }

    /// The peak stress, or those words if its value is not known.
    fn peak_label(self, section: &Section, torque: Option<Torque>) -> String {
        if let Some(torque) = torque
            && let Ok(modulus) = section.section_modulus()
        {
            self.result(Kind::Stress, (torque.abs() / modulus).value)
        } else {
            "peak stress".to_owned()
        }
    }

    /// Draws a rectangle, an ellipse or a triangle, with a dot wherever its stress peaks.
    fn exact_figure(self, exact: Exact, peak_label: &str, caption: String) -> Drawing {
        const HEIGHT: f64 = 190.0;
        const MARGIN: Point = Point::new(90.0, 28.0);
        const DOT_RADIUS: f64 = 3.0;
        const LABEL_GAP: f64 = 4.0;

        let outline = outline_of(exact);
        let mut canvas = Canvas::new(Plot::WIDTH, HEIGHT);
        let view = View::fit(outline.iter().copied(), [MARGIN, canvas.size - MARGIN]);
        canvas.area(Ink::Body, outline.iter().map(|point| view.show(*point)));

        let peaks = peaks_of(exact);
        for peak in &peaks {
            canvas.disc(Ink::Head, view.show(*peak), DOT_RADIUS);
        }
        let outward = flipped(peaks[0]);
        canvas.label_near(
            Ink::Load,
            peak_label,
            view.show(peaks[0]),
            outward,
            LABEL_GAP,
        );

        self.scale_bar(&mut canvas, view);
        canvas.finish(caption + " The dots are where the stress peaks.")
    }
}

/// The corners of a polygon that shows a shape, about its centre.
fn outline_of(exact: Exact) -> Vec<Point> {
    const ELLIPSE_SIDES: u32 = 72;

    match exact {
        Exact::Triangle(side) => three_round_circle(side.value / 3f64.sqrt(), TAU / 4.0),
        Exact::Rectangle(sizes) => {
            let [x, y] = sizes.map(|size| 0.5 * size.value);
            vec![at(-x, -y), at(x, -y), at(x, y), at(-x, y)]
        }
        Exact::Ellipse(sizes) => {
            let [x, y] = sizes.map(|size| 0.5 * size.value);
            (0..ELLIPSE_SIDES)
                .map(|step| TAU * f64::from(step) / f64::from(ELLIPSE_SIDES))
                .map(|angle| at(x * angle.cos(), y * angle.sin()))
                .collect()
        }
    }
}

/// Where a shape's stress peaks, which is at the points of its edge nearest to its centre.
fn peaks_of(exact: Exact) -> Vec<Point> {
    match exact {
        Exact::Triangle(side) => three_round_circle(0.5 * side.value / 3f64.sqrt(), TAU / 12.0),
        Exact::Rectangle(sizes) | Exact::Ellipse(sizes) => {
            let [x, y] = sizes.map(|size| 0.5 * size.value);
            let mut middles = vec![at(x, 0.0), at(-x, 0.0), at(0.0, y), at(0.0, -y)];
            middles.retain(|middle| middle.norm() <= x.min(y));
            middles
        }
    }
}

/// Three points evenly spaced round a circle about the origin.
fn three_round_circle(radius: f64, first_angle: f64) -> Vec<Point> {
    (0..3)
        .map(|thirds| direction_at(first_angle + TAU * f64::from(thirds) / 3.0) * radius)
        .collect()
}
