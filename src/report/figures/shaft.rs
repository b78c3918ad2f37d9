//! A shaft in section, with its torque, stress and rotation below it on the same axis.

use super::canvas::{Anchor, Canvas, Drawing, Ink, LINE_HEIGHT, at, text_width};
use super::plot::{Scale, thinned, titled};
use crate::mechanics::model::{AtStation, ConnectionKind, PlacedConnection};
use crate::mechanics::{Load, Section, StationId};
use crate::report::Page;
use crate::report::profile::{Placed, Profile};
use crate::report::shafts::Attached;
use crate::units::{Digits, Kind, number};
use rustc_hash::FxHashMap;

const WIDTH: f64 = 760.0;
const ENDS: [f64; 2] = [70.0, WIDTH - 50.0];
const DIAGRAM_HEIGHT: f64 = 124.0;
/// The thickest part is drawn between these radii.
const RADII: [f64; 2] = [16.0, 44.0];
/// Beyond this many stations, their own marks could not be told apart.
const MOST_MARKED: usize = 160;
const TIER: f64 = 27.0;

fn across(place: f64) -> f64 {
    ENDS[0] + place * (ENDS[1] - ENDS[0])
}

/// The outside and inside radii to draw. A simple shape is drawn at its narrowest, and an outline at its widest.
fn radii(section: &Section) -> [f64; 2] {
    if let crate::mechanics::section::Shape::Outline(outline) = &section.0 {
        return [outline.placed.size, 0.0];
    }
    section.envelope().map_or_else(
        || {
            [
                0.5 * section
                    .j()
                    .value
                    .powf(0.25)
                    .max(section.area().map_or(0.0, |area| area.value.sqrt())),
                0.0,
            ]
        },
        |widths| widths.map(|[least, _]| 0.5 * least.value),
    )
}

/// A name, and values at places along the shaft.
type Diagram = (&'static str, Kind, Vec<(f64, f64)>);

struct Elevation<'a> {
    page: Page<'a>,
    profile: &'a Profile<'a>,
    canvas: Canvas,
    axis: f64,
    /// Pixels per metre of radius.
    scale: f64,
    /// The top of the tallest thing that stands on the shaft.
    top: f64,
    /// Each station's place on the page, and the shaft's radius there.
    stations: FxHashMap<StationId, (f64, f64)>,
}

impl Page<'_> {
    pub(in crate::report) fn shaft_figure(
        self,
        profile: &Profile,
        attached: &Attached,
    ) -> Option<Drawing> {
        let end_radii = |placed: &Placed| {
            [0.0, 1.0].map(|end| radii(&placed.results.segment.section_at(end))[0])
        };
        let thickest = profile
            .segments
            .iter()
            .flat_map(end_radii)
            .reduce(f64::max)?;
        let true_scale = profile.length.map(|length| (ENDS[1] - ENDS[0]) / length);
        let radius = true_scale.map_or(RADII[0] * 1.4, |scale| {
            (scale * thickest).clamp(RADII[0], RADII[1])
        });
        let tiers = attached
            .loads
            .len()
            .min(if profile.stations.len() > 6 { 4 } else { 2 }) as f64;
        let axis = 8.0 + tiers * TIER + 30.0 + radius;
        let diagrams = self.diagrams(profile);
        let below = axis + radius + 82.0;
        let canvas = Canvas::new(WIDTH, below + DIAGRAM_HEIGHT * diagrams.len() as f64);
        let stations = profile
            .stations
            .iter()
            .map(|&(station, place)| (station, (across(place), 0.0f64)))
            .collect();
        let mut view = Elevation {
            page: self,
            profile,
            canvas,
            axis,
            scale: radius / thickest,
            top: axis - radius - 30.0,
            stations,
        };
        for placed in &profile.segments {
            for (station, radius) in placed.results.ends().both().iter().zip(end_radii(placed)) {
                view.stations
                    .entry(*station)
                    .and_modify(|(_, most)| *most = most.max(radius * view.scale));
            }
        }
        view.body();
        if profile.stations.len() <= MOST_MARKED {
            view.supports_and_gears(attached);
            attached
                .loads
                .iter()
                .for_each(|&load| view.load(load, tiers as u32));
        }
        view.names(axis + radius + 32.0);
        for (index, (name, kind, points)) in diagrams.iter().enumerate() {
            view.diagram(below + DIAGRAM_HEIGHT * index as f64, name, *kind, points);
        }
        let scale = match true_scale.map(|scale| view.scale / scale) {
            None => "Lengths are not given, so stations are evenly spaced.".to_owned(),
            Some(ratio) if (ratio - 1.0).abs() < 1e-9 => "To scale.".to_owned(),
            Some(ratio) => format!(
                "Lengths to scale; diameters × {}.",
                number(ratio, Digits::AtMost(2))
            ),
        };
        Some(view.canvas.finish(format!(
            "{scale} A double arrow is a torque, by the right-hand rule."
        )))
    }

    fn diagrams(self, profile: &Profile) -> Vec<Diagram> {
        let stress = profile.trace(|crossing, place| {
            crossing.iter().try_fold(0.0, |most: f64, placed| {
                Some(
                    most.max(
                        placed
                            .results
                            .peak_stress_along(placed.fraction(place))
                            .ok()?
                            .value,
                    ),
                )
            })
        });
        let rotation = profile.trace(|crossing, place| {
            crossing
                .iter()
                .min_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)))
                .and_then(|placed| {
                    Some(
                        placed
                            .results
                            .rotation_along(placed.fraction(place))
                            .ok()?
                            .value,
                    )
                })
        });
        let all = [
            ("torque", Kind::Torque, Some(profile.torque())),
            ("shear stress", Kind::Stress, stress),
            ("rotation", Kind::Angle, rotation),
        ];
        all.into_iter()
            .filter_map(|(name, kind, points)| {
                Some((
                    name,
                    kind,
                    points.filter(|points| points.iter().any(|point| point.1 != 0.0))?,
                ))
            })
            .collect()
    }
}

impl Elevation<'_> {
    fn body(&mut self) {
        let mut outermost_first: Vec<_> = self
            .profile
            .segments
            .iter()
            .step_by(self.profile.segments.len().div_ceil(1500))
            .collect();
        outermost_first.sort_by(|a, b| {
            radii(&b.results.segment.section)[0].total_cmp(&radii(&a.results.segment.section)[0])
        });
        let first_material = self.profile.train.value.segments
            [self.profile.segments[0].results.id.0]
            .material
            .as_ref()
            .map(|material| material.node);
        for placed in outermost_first {
            let [start, end] = [0.0, 1.0].map(|end| radii(&placed.results.segment.section_at(end)));
            let material = self.profile.train.value.segments[placed.results.id.0]
                .material
                .as_ref()
                .map(|material| material.node);
            for (side, ink) in [
                if material == first_material {
                    Ink::Body
                } else {
                    Ink::Other
                },
                Ink::Hole,
            ]
            .into_iter()
            .enumerate()
            .filter(|(side, _)| start[*side] + end[*side] > 0.0)
            {
                let corners = [
                    (placed.start, -start[side]),
                    (placed.end, -end[side]),
                    (placed.end, end[side]),
                    (placed.start, start[side]),
                ];
                self.canvas.area(
                    ink,
                    corners
                        .map(|(place, radius)| at(across(place), self.axis + radius * self.scale)),
                );
            }
        }
        self.canvas.line(
            Ink::Centre,
            [ENDS[0] - 18.0, ENDS[1] + 18.0].map(|x| at(x, self.axis)),
        );
    }

    fn supports_and_gears(&mut self, attached: &Attached) {
        let (train, axis) = (self.profile.train, self.axis);
        for &index in &attached.connections {
            let PlacedConnection { ends, connection } = &train.model().connections()[index];
            let Some(&(x, radius)) = ends.both().iter().find_map(|end| self.stations.get(end))
            else {
                continue;
            };
            let reach = radius
                + if let ConnectionKind::Coupling(_) = connection.kind {
                    9.0
                } else {
                    15.0
                };
            self.canvas.rectangle(
                Ink::Other,
                [at(x - 4.0, axis - reach), at(x + 4.0, axis + reach)],
            );
            self.canvas
                .reserve([at(x - 4.0, axis - reach), at(x + 4.0, axis + reach)], 0.0);
            let name = format!(
                "{} {}",
                train.written.connections[index].properties.part.name(),
                train.written.connections[index].name.text
            );
            self.beside(&name, x, radius);
        }
        for &index in &attached.supports {
            let AtStation {
                station,
                part: support,
            } = &train.model().supports()[index];
            let (x, radius) = self.stations[station];
            let is_elastic = support.restraint.stiffness.is_some() || support.lever.is_some();
            for side in [-1.0, 1.0] {
                let [near, far] = [
                    radius
                        + if support.restraint.slack.value > 0.0 {
                            4.0
                        } else {
                            0.0
                        },
                    radius + 16.0,
                ]
                .map(|reach| axis + side * reach);
                match is_elastic {
                    true => self.canvas.line(
                        Ink::Plain,
                        [0.0, 4.0, -4.0, 4.0, -4.0, 4.0, 0.0]
                            .into_iter()
                            .zip(0..)
                            .map(|(aside, step)| {
                                at(x + aside, near + (far - near) * f64::from(step) / 6.0)
                            }),
                    ),
                    false => self
                        .canvas
                        .rectangle(Ink::Solid, [at(x - 3.0, near), at(x + 3.0, far)]),
                }
                self.canvas.rectangle(
                    Ink::Solid,
                    [at(x - 8.0, far), at(x + 8.0, far + side * 2.0)],
                );
                self.canvas
                    .reserve([at(x - 8.0, far), at(x + 8.0, near)], 1.0);
            }
            self.beside(
                if support.restraint.slack.value > 0.0 {
                    "slack"
                } else if is_elastic {
                    "elastic"
                } else {
                    "fixed"
                },
                x,
                radius,
            );
        }
    }

    /// A word just above the shaft, at either side of a station.
    fn beside(&mut self, word: &str, x: f64, radius: f64) {
        let clear = self
            .stations
            .values()
            .filter(|(other, _)| (other - x).abs() < text_width(word) + 14.0)
            .fold(radius, |most, (_, radius)| radius.max(most));
        let y = self.axis - clear - 10.0;
        let sides = [
            (at(x + 12.0, y), Anchor::Start),
            (at(x - 12.0, y), Anchor::End),
        ];
        self.canvas.label(
            Ink::Faint,
            word,
            if x < 0.5 * WIDTH {
                [sides[1], sides[0]]
            } else {
                sides
            },
        );
    }

    fn load(&mut self, index: usize, tiers: u32) {
        let (page, solution) = (self.page, self.profile.train.solution);
        let (load, torque) = (solution.loads()[index], solution.load_torque(index).value);
        let (x, radius) = self.stations[&load.station(solution.model())];
        let amount = |kind: Kind, value: f64| kind.write(value, page.system, Digits::AtMost(4));
        let (text, sense, end) = match load {
            Load::Rotation(_, angle) => (
                format!("turned {}", amount(Kind::Angle, angle.value)),
                angle.value,
                x,
            ),
            Load::Distributed(segment, ..) | Load::BalanceAlong(segment) => (
                format!("{} in all", amount(Kind::Torque, torque)),
                torque,
                self.stations[&solution.model().ends(segment).to].0,
            ),
            _ => (amount(Kind::Torque, torque), torque, x),
        };
        let middle = 0.5 * (x + end);
        let height = |tier: u32| self.top - 4.0 - TIER * f64::from(tier);
        let half = (0.5 * text_width(&text)).max(0.5 * (end - x)).max(13.0) + 2.0;
        let has_room = |tier: &u32| {
            self.canvas.is_free([
                at(middle - half, height(*tier) - 6.0 - LINE_HEIGHT),
                at(middle + half, height(*tier) + 4.0),
            ])
        };
        // Where even the highest tier is full, the arrow still stands on the shaft, and the table has its size.
        let tier = (0..tiers).find(has_room);
        let y = tier.map_or(self.axis - radius - 8.0, height);
        let (direction, count) = (
            at(1f64.copysign(sense), 0.0),
            ((end - x) / 45.0).floor().max(1.0),
        );
        for arrow in (0..count as u32).filter(|_| sense != 0.0) {
            let (centre, reach) = (
                at(x + (end - x) * (f64::from(arrow) + 0.5) / count, y),
                if tier.is_some() { 12.0 } else { 7.0 },
            );
            self.canvas.arrow(
                Ink::Load,
                centre - direction * reach,
                centre + direction * reach,
            );
            self.canvas
                .head(Ink::Load, centre + direction * (reach - 6.0), direction);
        }
        for x in if end == x { vec![x] } else { vec![x, end] } {
            self.canvas
                .line(Ink::Centre, [at(x, y), at(x, self.axis - radius)]);
        }
        if tier.is_some() {
            self.canvas
                .label(Ink::Load, &text, [(at(middle, y - 12.0), Anchor::Middle)]);
        }
    }

    /// The stations' names, and below them the distances between.
    fn names(&mut self, y: f64) {
        let stations = &self.profile.stations;
        let marked: Vec<_> = stations
            .iter()
            .step_by(if stations.len() > MOST_MARKED {
                stations.len() / 12
            } else {
                1
            })
            .collect();
        for &&(station, place) in stations
            .last()
            .iter()
            .chain(&marked)
            .take(marked.len() + usize::from(marked.last() != stations.last().as_ref()))
        {
            self.canvas.label(
                Ink::Plain,
                self.profile.train.station_name(station),
                [y, y + LINE_HEIGHT].map(|y| (at(across(place), y), Anchor::Middle)),
            );
        }
        let Some(length) = self.profile.length else {
            return;
        };
        let y = y + 2.0 * LINE_HEIGHT;
        let text = |from: f64, to: f64| self.page.span_length((to - from) * length);
        let fits = |pair: &[&(StationId, f64)]| {
            text_width(&text(pair[0].1, pair[1].1)) + 8.0 < across(pair[1].1) - across(pair[0].1)
        };
        let places: Vec<_> = if stations.len() <= MOST_MARKED
            && 2 * marked.windows(2).filter(|pair| fits(pair)).count() >= marked.len() - 1
        {
            marked.iter().map(|station| station.1).collect()
        } else {
            vec![0.0, 1.0]
        };
        self.canvas.line(Ink::Faint, ENDS.map(|x| at(x, y + 8.0)));
        places.iter().for_each(|&place| {
            self.canvas.line(
                Ink::Plain,
                [at(across(place), y + 4.0), at(across(place), y + 12.0)],
            )
        });
        for pair in places.windows(2).filter(|pair| {
            text_width(&text(pair[0], pair[1])) + 4.0 < across(pair[1]) - across(pair[0])
        }) {
            self.canvas.label(
                Ink::Faint,
                &text(pair[0], pair[1]),
                [(at(across(0.5 * (pair[0] + pair[1])), y), Anchor::Middle)],
            );
        }
    }

    fn diagram(&mut self, top: f64, name: &str, kind: Kind, points: &[(f64, f64)]) {
        let solution = self.profile.train.solution;
        let raised = |&(station, place): &(StationId, f64)| {
            Some((
                place,
                solution
                    .raised(station)
                    .filter(|_| kind == Kind::Stress)?
                    .stress()
                    .ok()?
                    .value,
            ))
        };
        let peaks: Vec<_> = self
            .profile
            .stations
            .iter()
            .filter_map(raised)
            .take(MOST_MARKED)
            .collect();
        let values = || points.iter().chain(&peaks).map(|point| point.1);
        let unit = kind.unit(
            self.page.system,
            values().fold(0.0, |most, value| value.abs().max(most)),
        );
        let [bottom, top] = [top + DIAGRAM_HEIGHT - 18.0, top + 24.0];
        let scale = Scale::holding(
            values().map(|value| value / unit.factor()).chain([0.0]),
            [bottom, top],
            3.0,
        );
        for &(_, place) in self
            .profile
            .stations
            .iter()
            .filter(|_| self.profile.stations.len() <= MOST_MARKED / 2)
        {
            self.canvas.line(
                Ink::Faint,
                [at(across(place), top), at(across(place), bottom)],
            );
        }
        self.canvas.value_axis(scale, ENDS, &titled(name, &unit));
        // A value among the ticks would be read as one of them.
        self.canvas
            .reserve([at(0.0, top), at(ENDS[0] - 1.0, bottom)], 0.0);
        let show =
            |&(place, value): &(f64, f64)| at(across(place), scale.place(value / unit.factor()));
        let shown = thinned(&points.iter().map(show).collect::<Vec<_>>());
        self.canvas.area(
            Ink::Wash,
            [show(&(0.0, 0.0))]
                .into_iter()
                .chain(shown.iter().copied())
                .chain([show(&(1.0, 0.0))]),
        );
        self.canvas.line(Ink::Plot, shown.iter().copied());
        // Labels keep off the curve, a short piece at a time.
        for pair in shown.windows(2) {
            let pieces = if pair[0].x == pair[1].x || pair[0].y == pair[1].y {
                1.0
            } else {
                ((pair[1] - pair[0]).norm() / 8.0).ceil()
            };
            (0..pieces as u32).for_each(|piece| {
                self.canvas.reserve(
                    [piece, piece + 1].map(|end| pair[0].lerp(&pair[1], f64::from(end) / pieces)),
                    0.5,
                )
            });
        }
        let label = |canvas: &mut Canvas, ink, point: &(f64, f64), distance| {
            canvas.label_near(
                ink,
                &number(point.1 / unit.factor(), Digits::Result),
                show(point),
                at(0.0, if point.1 < 0.0 { 1.0 } else { -1.0 }),
                distance,
            );
        };
        for peak in &peaks {
            self.canvas.disc(Ink::Head, show(peak), 2.5);
            label(&mut self.canvas, Ink::Load, peak, 2.0);
        }
        let levels: Vec<_> = points
            .chunk_by(|a, b| a.1 == b.1)
            .map(|run| {
                (
                    0.5 * (run[0].0 + run[run.len() - 1].0),
                    run[0].1,
                    across(run[run.len() - 1].0) - across(run[0].0),
                )
            })
            .collect();
        let extreme = |sense: f64| {
            levels
                .iter()
                .map(|level| sense * level.1)
                .fold(0.0, f64::max)
                * sense
        };
        let mut extremes = vec![extreme(1.0), extreme(-1.0)];
        let is_station = |place: f64| {
            kind == Kind::Angle
                && self.profile.stations.len() <= 8
                && self
                    .profile
                    .stations
                    .iter()
                    .any(|station| station.1 == place)
        };
        for &(place, value, width) in levels.iter().filter(|level| level.1 != 0.0) {
            let is_extreme = extremes
                .iter()
                .position(|extreme| *extreme == value)
                .map(|found| extremes.remove(found))
                .is_some();
            if is_extreme || width > 40.0 || is_station(place) {
                label(&mut self.canvas, Ink::Plot, &(place, value), 0.0);
            }
        }
    }
}
