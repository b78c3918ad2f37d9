//! A shaft seen from the side, with its supports, connections and loads.

use super::canvas::{Canvas, Ink, LINE_HEIGHT, LabelPlace, at, text_width};
use super::shaft::{LEFT_END, MOST_MARKED, RIGHT_END, WIDTH, x_of};
use crate::catalog::StationRole;
use crate::check::NodeId;
use crate::mechanics::geometry::Point;
use crate::mechanics::model::{AtStation, ConnectionKind, PlacedConnection};
use crate::mechanics::section::Shape;
use crate::mechanics::{Load, Section, StationId};
use crate::report::Page;
use crate::report::profile::{PlacedSegment, Profile};
use crate::report::shafts::Attached;
use crate::units::{Digits, Kind, number};
use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;

/// The thickest part is drawn with a radius between these, to scale if it can be.
const LEAST_RADIUS: f64 = 16.0;
const GREATEST_RADIUS: f64 = 44.0;
const RADIUS_IF_NO_LENGTH: f64 = 1.4 * LEAST_RADIUS;

const TOP_MARGIN: f64 = 8.0;
/// Loads are stacked in tiers of this height, above the room for the parts on the shaft.
const TIER_HEIGHT: f64 = 27.0;
const ROOM_FOR_PARTS: f64 = 30.0;

/// The radii with which a section is drawn, in metres.
#[derive(Clone, Copy)]
struct Radii {
    outside: f64,
    bore: f64,
}

impl Radii {
    /// A simple shape is drawn at its narrowest, and an outline at its widest.
    fn of(section: &Section) -> Self {
        if let Section(Shape::Outline(outline)) = section {
            return Self {
                outside: outline.placed.size,
                bore: 0.0,
            };
        }
        if let Some(widths) = section.envelope() {
            let [outside, bore] = widths.map(|[least, _]| 0.5 * least.value);
            return Self { outside, bore };
        }

        // A section with no known shape is given a width that suits its J and its area.
        let width_from_j = section.j().value.powf(0.25);
        let width_from_area = section.area().map_or(0.0, |area| area.value.sqrt());
        Self {
            outside: 0.5 * width_from_j.max(width_from_area),
            bore: 0.0,
        }
    }

    /// The radii at a segment's start and at its end.
    fn at_ends(placed: &PlacedSegment) -> [Self; 2] {
        [0.0, 1.0].map(|fraction| Self::of(&placed.results.segment.section_at(fraction)))
    }
}

/// Where a station lies on the page, and the shaft's greatest radius there, in pixels.
#[derive(Clone, Copy)]
struct ShownStation {
    x: f64,
    radius: f64,
}

/// A load as it is drawn.
struct ShownLoad {
    text: String,
    /// Its torque or its angle, whose sign gives the direction of its arrows.
    amount: f64,
    start: ShownStation,
    /// Where it ends, which is where it starts unless it is spread along a segment.
    end_x: f64,
}

/// The layout of a shaft on the page.
pub(super) struct Elevation<'a> {
    page: Page<'a>,
    profile: &'a Profile<'a>,
    attached: &'a Attached,
    /// The y of the shaft's axis.
    axis: f64,
    /// The radius of the thickest part.
    radius: f64,
    /// Pixels for each metre across the shaft and, if its length is known, along it.
    radial_scale: f64,
    axial_scale: Option<f64>,
    /// The number of tiers for loads.
    tiers: usize,
    stations: FxHashMap<StationId, ShownStation>,
}

impl<'a> Elevation<'a> {
    /// Lays out a shaft, unless it has no segments.
    pub fn new(page: Page<'a>, profile: &'a Profile<'a>, attached: &'a Attached) -> Option<Self> {
        // The loads of a shaft with many stations lie closer together, and need more tiers.
        const FEW_STATIONS: usize = 6;
        const TIERS_IF_FEW: usize = 2;
        const TIERS_IF_MANY: usize = 4;

        let all_radii = profile.segments.iter().flat_map(Radii::at_ends);
        let thickest = all_radii.map(|radii| radii.outside).reduce(f64::max)?;
        let axial_scale = profile.length.map(|length| (RIGHT_END - LEFT_END) / length);
        let radius = match axial_scale {
            Some(scale) => (scale * thickest).clamp(LEAST_RADIUS, GREATEST_RADIUS),
            None => RADIUS_IF_NO_LENGTH,
        };
        let radial_scale = radius / thickest;

        let most_tiers = if profile.stations.len() > FEW_STATIONS {
            TIERS_IF_MANY
        } else {
            TIERS_IF_FEW
        };
        let tiers = attached.loads.len().min(most_tiers);

        Some(Self {
            page,
            profile,
            attached,
            axis: TOP_MARGIN + tiers as f64 * TIER_HEIGHT + ROOM_FOR_PARTS + radius,
            radius,
            radial_scale,
            axial_scale,
            tiers,
            stations: shown_stations(profile, radial_scale),
        })
    }

    /// The y of the lower edge of the thickest part.
    pub fn bottom(&self) -> f64 {
        self.axis + self.radius
    }

    /// A sentence that says how true to scale the drawing is.
    pub fn scale_remark(&self) -> String {
        const ROUNDING: f64 = 1e-9;

        let Some(axial_scale) = self.axial_scale else {
            return "Lengths are not given, so stations are evenly spaced.".to_owned();
        };
        let exaggeration = self.radial_scale / axial_scale;
        if (exaggeration - 1.0).abs() < ROUNDING {
            return "To scale.".to_owned();
        }
        let factor = number(exaggeration, Digits::AtMost(2));
        format!("Lengths to scale; diameters × {factor}.")
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        self.draw_body(canvas);
        if self.profile.stations.len() > MOST_MARKED {
            return;
        }

        for &index in &self.attached.connections {
            self.draw_connection(canvas, index);
        }
        for role in StationRole::iter() {
            match role {
                StationRole::Support => {
                    for &index in &self.attached.supports {
                        self.draw_support(canvas, index);
                    }
                }
                // A stress raiser is shown by its peak on the diagram of stress.
                StationRole::Raiser => {}
            }
        }
        for &index in &self.attached.loads {
            self.draw_load(canvas, &self.shown_load(index));
        }
    }

    /// Draws the segments and the centre line. Those not of the first one's material are darker.
    fn draw_body(&self, canvas: &mut Canvas) {
        // More segments than this would each be a fraction of a pixel long.
        const MOST_SEGMENTS: usize = 1500;
        const CENTRE_LINE_OVERHANG: f64 = 18.0;

        // Of concentric segments, the inner ones are painted over the outer.
        let segments = &self.profile.segments;
        let stride = segments.len().div_ceil(MOST_SEGMENTS);
        let outside = |placed: &PlacedSegment| Radii::of(&placed.results.segment.section).outside;
        let mut outermost_first: Vec<_> = segments.iter().step_by(stride).collect();
        outermost_first.sort_by(|a, b| outside(b).total_cmp(&outside(a)));

        let first_material = self.material_of(&segments[0]);
        for placed in outermost_first {
            let ink = if self.material_of(placed) == first_material {
                Ink::Body
            } else {
                Ink::Other
            };
            let ends = Radii::at_ends(placed);
            self.draw_cone(canvas, ink, placed, ends.map(|radii| radii.outside));
            self.draw_cone(canvas, Ink::Hole, placed, ends.map(|radii| radii.bore));
        }

        let ends = [
            LEFT_END - CENTRE_LINE_OVERHANG,
            RIGHT_END + CENTRE_LINE_OVERHANG,
        ];
        canvas.line(Ink::Centre, ends.map(|x| at(x, self.axis)));
    }

    fn material_of(&self, placed: &PlacedSegment) -> Option<NodeId> {
        let segment = &self.profile.train.value.segments[placed.results.id.0];
        Some(segment.material.as_ref()?.node)
    }

    /// Fills a segment's length out to these radii at its ends, unless both are zero.
    fn draw_cone(&self, canvas: &mut Canvas, ink: Ink, placed: &PlacedSegment, radii: [f64; 2]) {
        let [start_radius, end_radius] = radii;
        let corner = |place, radius: f64| at(x_of(place), self.axis + radius * self.radial_scale);

        if start_radius + end_radius > 0.0 {
            let corners = [
                corner(placed.start, -start_radius),
                corner(placed.end, -end_radius),
                corner(placed.end, end_radius),
                corner(placed.start, start_radius),
            ];
            canvas.area(ink, corners);
        }
    }

    /// Draws a gear, a pulley or a coupling as a disc seen edge on, with its name.
    fn draw_connection(&self, canvas: &mut Canvas, index: usize) {
        const HALF_WIDTH: f64 = 4.0;
        // How far each stands out from the shaft.
        const COUPLING_HEIGHT: f64 = 9.0;
        const WHEEL_HEIGHT: f64 = 15.0;

        let train = self.profile.train;
        let PlacedConnection { ends, connection } = &train.model().connections()[index];
        let Some(&station) = ends.both().iter().find_map(|end| self.stations.get(end)) else {
            return;
        };

        let height = match connection.kind {
            ConnectionKind::Coupling(_) => COUPLING_HEIGHT,
            ConnectionKind::Gears | ConnectionKind::Belt => WHEEL_HEIGHT,
        };
        let centre = at(station.x, self.axis);
        let to_corner = at(HALF_WIDTH, station.radius + height);
        let corners = [centre - to_corner, centre + to_corner];
        canvas.rectangle(Ink::Other, corners);
        canvas.reserve(corners, 0.0);

        let written = &train.written.connections[index];
        let name = format!("{} {}", written.properties.part.name(), written.name.text);
        self.label_beside(canvas, &name, station);
    }

    /// Draws a support above and below the shaft, as a post or a spring that ends in a plate.
    fn draw_support(&self, canvas: &mut Canvas, index: usize) {
        const HEIGHT: f64 = 16.0;
        const SLACK_GAP: f64 = 4.0;
        const POST_HALF_WIDTH: f64 = 3.0;
        const PLATE_HALF_WIDTH: f64 = 8.0;
        const PLATE_THICKNESS: f64 = 2.0;
        const CLEARANCE: f64 = 1.0;

        let AtStation {
            station,
            part: support,
        } = &self.profile.train.model().supports()[index];
        let station = self.stations[station];
        let ShownStation { x, radius } = station;
        let is_elastic = support.restraint.stiffness.is_some() || support.lever.is_some();
        let has_slack = support.restraint.slack.value > 0.0;
        let gap = if has_slack { SLACK_GAP } else { 0.0 };

        for side in [-1.0, 1.0] {
            let near = self.axis + side * (radius + gap);
            let far = self.axis + side * (radius + HEIGHT);
            if is_elastic {
                canvas.line(Ink::Plain, zigzag(x, near, far));
            } else {
                let post = [at(x - POST_HALF_WIDTH, near), at(x + POST_HALF_WIDTH, far)];
                canvas.rectangle(Ink::Solid, post);
            }

            let left = x - PLATE_HALF_WIDTH;
            let right = x + PLATE_HALF_WIDTH;
            let plate = [at(left, far), at(right, far + side * PLATE_THICKNESS)];
            canvas.rectangle(Ink::Solid, plate);
            canvas.reserve([at(left, far), at(right, near)], CLEARANCE);
        }

        let word = if has_slack {
            "slack"
        } else if is_elastic {
            "elastic"
        } else {
            "fixed"
        };
        self.label_beside(canvas, word, station);
    }

    /// Writes a label just above the shaft beside a station, toward the nearer end if it fits.
    fn label_beside(&self, canvas: &mut Canvas, text: &str, station: ShownStation) {
        const SIDE_GAP: f64 = 12.0;
        const CLEARANCE: f64 = 2.0;
        const RISE: f64 = 10.0;

        // The label must clear the thickest part that it might reach over.
        let reach = text_width(text) + (SIDE_GAP + CLEARANCE);
        let stations = self.stations.values();
        let nearby = stations.filter(|other| (other.x - station.x).abs() < reach);
        let radius = nearby
            .map(|other| other.radius)
            .fold(station.radius, f64::max);

        let y = self.axis - radius - RISE;
        let left = LabelPlace::ending_at(station.x - SIDE_GAP, y);
        let right = LabelPlace::starting_at(station.x + SIDE_GAP, y);
        let places = if station.x < 0.5 * WIDTH {
            [left, right]
        } else {
            [right, left]
        };
        canvas.label(Ink::Faint, text, places);
    }

    fn shown_load(&self, index: usize) -> ShownLoad {
        let solution = self.profile.train.solution;
        let load = solution.loads()[index];
        let torque = solution.load_torque(index).value;
        let start = self.stations[&load.station(solution.model())];
        let write = |kind: Kind, value| kind.write(value, self.page.system, Digits::AtMost(4));

        let mut shown = ShownLoad {
            text: write(Kind::Torque, torque),
            amount: torque,
            start,
            end_x: start.x,
        };
        match load {
            Load::Torque(..) | Load::Power(..) | Load::Balance(_) => {}
            Load::Rotation(_, angle) => {
                shown.text = format!("turned {}", write(Kind::Angle, angle.value));
                shown.amount = angle.value;
            }
            Load::Distributed(segment, ..) | Load::BalanceAlong(segment) => {
                shown.text += " in all";
                shown.end_x = self.stations[&solution.model().ends(segment).to].x;
            }
        }
        shown
    }

    /// Draws a load in the lowest tier that has room. If none has, its arrow is drawn small and
    /// close to the shaft, and only the table gives its size.
    fn draw_load(&self, canvas: &mut Canvas, load: &ShownLoad) {
        const ARROW_HALF_LENGTH: f64 = 12.0;
        const LABEL_RISE: f64 = 12.0;
        const CROWDED_HALF_LENGTH: f64 = 7.0;
        const CROWDED_RISE: f64 = 8.0;

        let surface = self.axis - load.start.radius;
        let Some(y) = self.free_tier(canvas, load) else {
            let y = surface - CROWDED_RISE;
            load.draw_arrows(canvas, y, CROWDED_HALF_LENGTH);
            load.draw_leaders(canvas, y, surface);
            return;
        };

        load.draw_arrows(canvas, y, ARROW_HALF_LENGTH);
        load.draw_leaders(canvas, y, surface);
        let above = LabelPlace::centred_on(load.middle_x(), y - LABEL_RISE);
        canvas.label(Ink::Load, &load.text, [above]);
    }

    /// The y for a load's arrows in the lowest tier that has room for them and their label.
    fn free_tier(&self, canvas: &Canvas, load: &ShownLoad) -> Option<f64> {
        const LEAST_WIDTH: f64 = 26.0;
        const SIDE_CLEARANCE: f64 = 2.0;
        // The room that the arrows take below their line, and between it and the label.
        const ROOM_BELOW: f64 = 4.0;
        const ROOM_ABOVE: f64 = 6.0;

        let width = text_width(&load.text).max(load.length()).max(LEAST_WIDTH);
        let half_width = 0.5 * width + SIDE_CLEARANCE;
        let has_room = |&y: &f64| {
            let top_left = at(load.middle_x() - half_width, y - ROOM_ABOVE - LINE_HEIGHT);
            let bottom_right = at(load.middle_x() + half_width, y + ROOM_BELOW);
            canvas.is_free([top_left, bottom_right])
        };

        let lowest = self.axis - self.radius - ROOM_FOR_PARTS - ROOM_BELOW;
        (0..self.tiers)
            .map(|tier| lowest - TIER_HEIGHT * tier as f64)
            .find(has_room)
    }
}

impl ShownLoad {
    fn length(&self) -> f64 {
        self.end_x - self.start.x
    }

    fn middle_x(&self) -> f64 {
        0.5 * (self.start.x + self.end_x)
    }

    /// Draws a double-headed arrow, or a row of them for a load that is spread. Zero has none.
    fn draw_arrows(&self, canvas: &mut Canvas, y: f64, half_length: f64) {
        const LEAST_SPACING: f64 = 45.0;
        const SECOND_HEAD_SETBACK: f64 = 6.0;

        if self.amount == 0.0 {
            return;
        }
        let direction = at(1f64.copysign(self.amount), 0.0);
        let count = (self.length() / LEAST_SPACING).floor().max(1.0);

        for arrow in 0..count as u32 {
            let x = self.start.x + self.length() * (f64::from(arrow) + 0.5) / count;
            let centre = at(x, y);
            let half = direction * half_length;
            canvas.arrow(Ink::Load, centre - half, centre + half);

            let second_tip = centre + direction * (half_length - SECOND_HEAD_SETBACK);
            canvas.head(Ink::Load, second_tip, direction);
        }
    }

    /// Draws a line from each end of the load, at height `y`, down to the shaft's surface.
    fn draw_leaders(&self, canvas: &mut Canvas, y: f64, surface: f64) {
        let leader = |x| [at(x, y), at(x, surface)];

        canvas.line(Ink::Centre, leader(self.start.x));
        if self.end_x != self.start.x {
            canvas.line(Ink::Centre, leader(self.end_x));
        }
    }
}

fn shown_stations(profile: &Profile, radial_scale: f64) -> FxHashMap<StationId, ShownStation> {
    let mut stations = FxHashMap::default();
    for station in &profile.stations {
        let x = x_of(station.place);
        stations.insert(station.id, ShownStation { x, radius: 0.0 });
    }

    for placed in &profile.segments {
        let ends = placed.results.ends().both();
        for (end, radii) in ends.iter().zip(Radii::at_ends(placed)) {
            if let Some(station) = stations.get_mut(end) {
                station.radius = station.radius.max(radii.outside * radial_scale);
            }
        }
    }
    stations
}

/// The points of an upright spring at `x`, between two heights.
fn zigzag(x: f64, from_y: f64, to_y: f64) -> impl Iterator<Item = Point> {
    const OFFSETS: [f64; 7] = [0.0, 4.0, -4.0, 4.0, -4.0, 4.0, 0.0];

    let steps = (OFFSETS.len() - 1) as f64;
    let offsets = OFFSETS.into_iter().enumerate();
    offsets
        .map(move |(step, offset)| at(x + offset, from_y + (to_y - from_y) * step as f64 / steps))
}
