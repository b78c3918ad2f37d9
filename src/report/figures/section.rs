//! Each section, with its stress against radius, its shear flows, or the place of its peak.

use super::canvas::{Anchor, Canvas, Drawing, Ink, Mark, View, at, flipped};
use super::plot::{Plot, titled};
use crate::check::{Member, Subject};
use crate::mechanics::geometry::{Point, left_of};
use crate::mechanics::section::{Exact, Round, Shape, Thin};
use crate::mechanics::{Section, SegmentResults};
use crate::report::Page;
use crate::report::shafts::Solved;
use crate::units::{Digits, Kind};
use itertools::Itertools;
use std::f64::consts::TAU;
use uom::si::f64::Torque;

/// Of a shaft with more different sections than this, the most stressed are drawn.
const MOST_SECTIONS: usize = 8;
const SIZE: [f64; 2] = Plot::SIZE;

impl Page<'_> {
    pub(in crate::report) fn section_figures(
        self,
        train: Solved,
        segments: &[SegmentResults],
    ) -> Vec<Drawing> {
        let stress = |segment: &SegmentResults| {
            segment
                .stress()
                .map_or(f64::INFINITY, |stress| stress.value)
        };
        let name = |segment: &SegmentResults| {
            self.section_name(&train.value.segments[segment.id.0].section)
        };
        let worst_first = segments
            .iter()
            .enumerate()
            .sorted_by(|a, b| stress(b.1).total_cmp(&stress(a.1)));
        let distinct = worst_first.unique_by(|(_, segment)| {
            let value = &train.value.segments[segment.id.0];
            (
                name(segment),
                segment.segment.section.j().value.to_bits(),
                value.material.as_ref().map(|material| material.node),
                (segment.has_yielded() || value.end_section.is_some()).then_some(segment.id),
            )
        });
        let figure = |(_, segment): (usize, &SegmentResults)| {
            let section = segment.section();
            let place = if segment.segment.end_section.is_some() {
                "where it is most stressed".to_owned()
            } else {
                name(segment)
            };
            let caption = format!("{}: {place}.", train.segment_name(segment));
            let wall_name = |wall| {
                self.run
                    .program
                    .describe(Subject {
                        node: train.node,
                        member: Member::Wall(segment.id.0, wall),
                    })
                    .text
                    .to_string()
                    .split_once('.')
                    .map(|(_, own)| own.to_owned())
                    .unwrap_or_default()
            };
            match section.round() {
                Ok(round) => self.round_figure(segment, round, caption),
                Err(_) => self.shape_figure(
                    &section,
                    Some(segment.critical_torque()),
                    &wall_name,
                    caption,
                ),
            }
        };
        let raisers =
            train.model().raisers().iter().filter_map(|raiser| {
                Some((raiser.station, train.solution.raised(raiser.station)?))
            });
        let own = raisers
            .filter(|(_, raised)| segments.iter().any(|segment| segment.id == raised.segment));
        let fields = own
            .filter_map(|(station, raised)| self.raiser_figure(train.station_name(station), raised))
            .take(MOST_SECTIONS);
        distinct
            .take(MOST_SECTIONS)
            .sorted_by_key(|(rank, _)| *rank)
            .filter_map(figure)
            .chain(fields)
            .collect()
    }

    /// `torque` is absent for a section that no segment has.
    pub(in crate::report) fn shape_figure(
        self,
        section: &Section,
        torque: Option<Torque>,
        wall_name: &dyn Fn(usize) -> String,
        caption: String,
    ) -> Option<Drawing> {
        let peak = torque
            .zip(section.section_modulus().ok())
            .map_or("peak stress".to_owned(), |(torque, modulus)| {
                self.result(Kind::Stress, (torque.abs() / modulus).value)
            });
        match (&section.0, section.thin()) {
            (Shape::Exact(exact), _) => Some(self.exact_figure(*exact, &peak, caption)),
            (Shape::Outline(outline), _) => Some(self.outline_figure(outline, torque, caption)),
            (_, Ok(thin)) => {
                let distinct = if let Shape::Tube(_) = section.0 {
                    2
                } else {
                    thin.walls.len()
                };
                if thin.walls[0].path.is_some() {
                    Some(self.flow_figure(&thin, distinct, torque, wall_name, caption))
                } else {
                    Some(self.wall_chart(&thin, torque?, wall_name, caption))
                }
            }
            _ => None,
        }
    }

    fn round_figure(
        self,
        segment: &SegmentResults,
        round: Round,
        caption: String,
    ) -> Option<Drawing> {
        let [bore, surface] = [round.bore_radius().value, round.radius().value];
        let state = segment
            .state_at(segment.critical_place())
            .filter(|state| state.law.has_yielded(&state.released));
        let (length, stress) = (
            Kind::Length.unit(self.system, surface),
            Kind::Stress.unit(
                self.system,
                segment
                    .stress()
                    .ok()
                    .filter(|stress| stress.value > 0.0)?
                    .value,
            ),
        );
        let radii = state.as_ref().map_or(vec![bore, surface], |state| {
            state.law.corners(&state.released)
        });
        let series = |value: &dyn Fn(f64) -> Option<f64>| {
            radii
                .iter()
                .map(|&radius| {
                    Some(at(
                        radius / length.factor(),
                        value(radius)? / stress.factor(),
                    ))
                })
                .collect::<Option<Vec<_>>>()
        };
        let loaded = series(&|radius| {
            state
                .as_ref()
                .map(|state| state.stress(&state.loaded, radius))
                .or_else(|| Some(segment.stress_at(crate::mechanics::si(radius)).ok()?.value))
        })?;
        let released = series(&|radius| {
            Some(
                segment
                    .residual_stress_at(crate::mechanics::si(radius))
                    .ok()?
                    .value,
            )
        })
        .filter(|points| points.iter().any(|point| point.y != 0.0));
        let mut canvas = Canvas::new(SIZE[0], SIZE[1] - 30.0);
        let (centre, scale) = (at(48.0, 86.0), 44.0 / surface);
        canvas.disc(
            if state.is_some() {
                Ink::Yielded
            } else {
                Ink::Body
            },
            centre,
            44.0,
        );
        state.iter().for_each(|state| {
            canvas.disc(
                Ink::Body,
                centre,
                scale * state.law.core_radius(&state.released),
            )
        });
        if bore > 0.0 {
            canvas.disc(Ink::Hole, centre, scale * bore);
        }
        canvas.label(
            Ink::Faint,
            &format!("⌀ {}", length.write(2.0 * surface, Digits::AtMost(4))),
            [(centre + at(0.0, 56.0), Anchor::Middle)],
        );
        let all = [
            &loaded[..],
            released.as_deref().unwrap_or_default(),
            &[at(0.0, 0.0)],
        ]
        .concat();
        let mut plot = Plot::new(
            canvas,
            140.0,
            &all,
            [&titled("radius", &length), &titled("stress", &stress)],
        );
        released
            .iter()
            .for_each(|points| plot.series(Ink::Second, points, "residual"));
        plot.series(
            Ink::Plot,
            &loaded,
            if released.is_some() { "loaded" } else { "" },
        );
        Some(plot.finish(if state.is_some() {
            caption + " The shaded ring has yielded."
        } else {
            caption
        }))
    }

    fn exact_figure(self, exact: Exact, peak: &str, caption: String) -> Drawing {
        let (outline, peaks): (Vec<Point>, Vec<Point>) = match exact {
            Exact::Triangle(side) => {
                let round = |radius: f64, start: f64| {
                    (0..3)
                        .map(|corner| start + TAU * f64::from(corner) / 3.0)
                        .map(|angle| at(angle.cos(), angle.sin()) * radius)
                        .collect()
                };
                (
                    round(side.value / 3f64.sqrt(), TAU / 4.0),
                    round(0.5 * side.value / 3f64.sqrt(), TAU / 12.0),
                )
            }
            Exact::Rectangle(sizes) | Exact::Ellipse(sizes) => {
                let [a, b] = sizes.map(|size| 0.5 * size.value);
                let oval = (0..72)
                    .map(|step| TAU * f64::from(step) / 72.0)
                    .map(|angle| at(a * angle.cos(), b * angle.sin()));
                let middles = [at(a, 0.0), at(-a, 0.0), at(0.0, b), at(0.0, -b)]
                    .into_iter()
                    .filter(|middle| middle.norm() <= a.min(b));
                (
                    if let Exact::Ellipse(_) = exact {
                        oval.collect()
                    } else {
                        vec![at(-a, -b), at(a, -b), at(a, b), at(-a, b)]
                    },
                    middles.collect(),
                )
            }
        };
        let mut canvas = Canvas::new(SIZE[0], SIZE[1] - 30.0);
        let view = View::fit(
            outline.iter().copied(),
            [at(90.0, 28.0), canvas.size - at(90.0, 28.0)],
        );
        canvas.area(Ink::Body, outline.iter().map(|point| view.show(*point)));
        peaks
            .iter()
            .for_each(|point| canvas.disc(Ink::Head, view.show(*point), 3.0));
        canvas.label_near(Ink::Load, peak, view.show(peaks[0]), flipped(peaks[0]), 4.0);
        self.scale_bar(&mut canvas, view);
        canvas.finish(caption + " The dots are where the stress peaks.")
    }

    fn flow_figure(
        self,
        thin: &Thin,
        distinct: usize,
        torque: Option<Torque>,
        wall_name: &dyn Fn(usize) -> String,
        caption: String,
    ) -> Drawing {
        let paths: Vec<_> = thin.walls.iter().filter_map(|wall| wall.path).collect();
        let mut canvas = Canvas::new(
            if thin.walls.len() > 4 {
                2.0 * SIZE[0]
            } else {
                SIZE[0]
            },
            SIZE[1] + 20.0,
        );
        let view = View::fit(
            paths.iter().flat_map(|path| path.points(0.1)),
            [at(115.0, 36.0), canvas.size - at(115.0, 40.0)],
        );
        self.scale_bar(&mut canvas, view);
        for path in &paths {
            canvas.mark(Mark::Line(
                Ink::Wall,
                path.points(0.08).map(|point| view.show(point)).collect(),
            ));
            (0..=24)
                .filter(|_| paths.len() < 100)
                .for_each(|step| canvas.reserve([view.show(path.at(f64::from(step) / 24.0))], 3.0));
        }
        for (index, (wall, path)) in thin.walls.iter().zip(&paths).enumerate().take(200) {
            let flow = torque
                .filter(|_| thin.moduli.is_some())
                .map(|torque| thin.wall_flow(index, torque))
                .filter(|_| !wall.is_open());
            let (middle, along) = (view.show(path.at(0.5)), flipped(path.direction(0.5)));
            if let Some(sense) = flow.filter(|flow| *flow != 0.0).map(f64::signum) {
                canvas.arrow(
                    Ink::Plot,
                    middle - along * 11.0 * sense,
                    middle + along * 11.0 * sense,
                );
            }
            let text = format!(
                "{} {}",
                wall_name(index),
                flow.map(|flow| self.result(Kind::ShearFlow, flow.abs()))
                    .unwrap_or_default()
            );
            if index < distinct {
                canvas.label_near(
                    Ink::Plain,
                    text.trim(),
                    middle,
                    left_of(along) * if wall.cells[0].is_some() { 1.0 } else { -1.0 },
                    6.0,
                );
            }
        }
        canvas.finish(
            caption
                + if torque.is_some() {
                    " Mid-lines and shear flows, seen from the shaft's far end."
                } else {
                    " Mid-lines."
                },
        )
    }

    /// A section that is listed has no shape to draw, so its walls' stresses are set side by side.
    fn wall_chart(
        self,
        thin: &Thin,
        torque: Torque,
        wall_name: &dyn Fn(usize) -> String,
        caption: String,
    ) -> Drawing {
        let stresses: Vec<_> = (0..thin.walls.len())
            .take(24)
            .map(|wall| thin.wall_stress(wall, torque).unwrap_or_default().value)
            .collect();
        let largest = stresses.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let mut canvas = Canvas::new(SIZE[0], 12.0 + 22.0 * stresses.len() as f64);
        for (wall, stress) in stresses.into_iter().enumerate() {
            let (y, end) = (16.0 + 22.0 * wall as f64, 100.0 + 110.0 * stress / largest);
            canvas.rectangle(Ink::Body, [at(100.0, y - 7.0), at(end, y + 7.0)]);
            canvas.label(
                Ink::Plain,
                &wall_name(wall).chars().take(12).collect::<String>(),
                [(at(94.0, y), Anchor::End)],
            );
            let flow = if thin.walls[wall].is_open() {
                "open".to_owned()
            } else {
                self.result(Kind::ShearFlow, thin.wall_flow(wall, torque).abs())
            };
            canvas.label(
                Ink::Plain,
                &format!("{}, {flow}", self.result(Kind::Stress, stress)),
                [(at(end + 6.0, y), Anchor::Start)],
            );
        }
        canvas.finish(caption + " Stress and shear flow in each wall.")
    }

    /// A round length, at the bottom left.
    pub(super) fn scale_bar(self, canvas: &mut Canvas, view: View) {
        let unit = Kind::Length.unit(self.system, 50.0 / view.scale);
        let most = 60.0 / view.scale / unit.factor();
        let decade = 10f64.powf(most.log10().floor());
        let length = [5.0, 2.0, 1.0]
            .into_iter()
            .map(|round| round * decade)
            .find(|length| *length <= most)
            .unwrap_or(decade)
            * unit.factor();
        let (y, end) = (canvas.size.y - 6.0, 6.0 + length * view.scale);
        canvas.line(
            Ink::Plain,
            [at(6.0, y - 4.0), at(6.0, y), at(end, y), at(end, y - 4.0)],
        );
        canvas.label(
            Ink::Faint,
            &unit.write(length, Digits::Input),
            [(at(4.0, y - 11.0), Anchor::Start)],
        );
    }
}
