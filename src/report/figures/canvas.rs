//! A drawing in page pixels, with y downward, whose labels keep clear of each other and its edges.

use crate::mechanics::geometry::{Point, bounds, left_of};
use itertools::iproduct;
use unicode_width::UnicodeWidthChar;

/// The height of a line of labels.
pub(crate) const LINE_HEIGHT: f64 = 13.0;
/// Shades in the scale of a field.
pub(crate) const BANDS: usize = 10;

/// A label of more characters is cut short; the tables have it in full.
const LONGEST_LABEL: usize = 44;
/// The space kept clear at each end of a label.
const LABEL_PADDING: f64 = 1.5;
/// How far a label's box stops short of its line's top and bottom, so that lines can be stacked.
const LABEL_INSET: f64 = 0.5;

const ARROWHEAD_LENGTH: f64 = 7.0;
const ARROWHEAD_HALF_WIDTH: f64 = 2.6;
/// An arrow keeps labels out of this many boxes along it. One box round a slanted arrow would
/// take far more room than the arrow does.
const ARROW_BOXES: i32 = 4;
const ARROW_MARGIN: f64 = 2.0;
/// A shorter arrow is not drawn.
const SHORTEST_ARROW: f64 = 1.0;

#[derive(Debug)]
pub(crate) struct Drawing {
    pub caption: String,
    pub size: Point,
    pub marks: Vec<Mark>,
}

/// One thing that is drawn.
#[derive(Debug)]
pub(crate) enum Mark {
    /// A line through some points.
    Line { ink: Ink, points: Vec<Point> },
    /// A closed polygon.
    Area { ink: Ink, outline: Vec<Point> },
    Disc {
        ink: Ink,
        centre: Point,
        radius: f64,
    },
    /// Loops filled with one shade of a scale, from 0 for the lowest.
    Band {
        shade: usize,
        rings: Vec<Vec<Point>>,
    },
    /// Text, whose place is level with the middle of its height.
    Label {
        ink: Ink,
        place: Point,
        anchor: Anchor,
        text: String,
    },
}

/// What a mark stands for, which the style sheet turns into a look.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Ink {
    /// An ordinary line or label.
    Plain,
    /// The material of a part.
    Body,
    /// Material in a darker shade, to tell it from the body.
    Other,
    /// A bore, with a dashed edge.
    Hole,
    /// A dark part, such as a support or a fastener.
    Solid,
    /// A grid line, or the number on an axis.
    Faint,
    /// A centre line.
    Centre,
    /// A thin wall, drawn as a thick line.
    Wall,
    /// A plot's main curve.
    Plot,
    /// The tint under a curve.
    Wash,
    /// A filled point in the colour of the main curve.
    Dot,
    /// A plot's second curve, which is dashed.
    Second,
    /// Material that has yielded.
    Yielded,
    /// A load or a failure, in red.
    Load,
    /// A filled arrowhead or point in the colour of a load.
    Head,
}

impl Ink {
    /// The name of its class in the style sheet.
    pub fn class(self) -> &'static str {
        self.into()
    }
}

/// Which point of a label's width lies at the label's place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// The anchor that keeps a label clear of a point, when it lies in this direction from it.
    /// The direction is a unit vector.
    fn facing(direction: Point) -> Self {
        // Within about 20° of straight up or down, a label is centred.
        const MOST_SIDEWAYS: f64 = 0.35;

        if direction.x > MOST_SIDEWAYS {
            Self::Start
        } else if direction.x < -MOST_SIDEWAYS {
            Self::End
        } else {
            Self::Middle
        }
    }

    /// The share of a label's width that lies to the left of its place.
    fn share_to_left(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

/// Somewhere that a label might go.
#[derive(Clone, Copy)]
pub(super) struct LabelPlace {
    point: Point,
    anchor: Anchor,
}

impl LabelPlace {
    pub fn starting_at(x: f64, y: f64) -> Self {
        Self {
            point: at(x, y),
            anchor: Anchor::Start,
        }
    }

    pub fn centred_on(x: f64, y: f64) -> Self {
        Self {
            point: at(x, y),
            anchor: Anchor::Middle,
        }
    }

    pub fn ending_at(x: f64, y: f64) -> Self {
        Self {
            point: at(x, y),
            anchor: Anchor::End,
        }
    }
}

/// A drawing that is being made. A box on it is given by two corners, the one of lower x and y first.
pub(super) struct Canvas {
    pub size: Point,
    marks: Vec<Mark>,
    /// These are kept apart so that they can be drawn last, over the other marks.
    labels: Vec<Mark>,
    /// The boxes that a new label must keep out of.
    taken: Vec<[Point; 2]>,
}

/// A short way to write a point.
pub(super) fn at(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// Estimates the width of a label, at a little over what common sans-serif faces take at 11 px.
pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

fn character_width(character: char) -> f64 {
    const NARROW: f64 = 3.7;
    const WIDE: f64 = 8.6;
    const ORDINARY: f64 = 6.3;

    if " .,·il:;()°/".contains(character) {
        NARROW
    } else if character.is_uppercase() || "mw".contains(character) {
        WIDE
    } else {
        ORDINARY * character.width().unwrap_or(1) as f64
    }
}

/// A label's text, cut short with an ellipsis if it is too long.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_LABEL) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// The box that a label of this width takes.
fn label_box(place: Point, anchor: Anchor, width: f64) -> [Point; 2] {
    let left = place.x - width * anchor.share_to_left();
    let top = place.y - 0.5 * LINE_HEIGHT + LABEL_INSET;
    let bottom = place.y + 0.5 * LINE_HEIGHT - LABEL_INSET;
    [
        at(left - LABEL_PADDING, top),
        at(left + width + LABEL_PADDING, bottom),
    ]
}

/// Whether two boxes share no area. They may touch.
fn are_apart([low, high]: [Point; 2], [other_low, other_high]: [Point; 2]) -> bool {
    let are_side_by_side = high.x <= other_low.x || other_high.x <= low.x;
    let are_stacked = high.y <= other_low.y || other_high.y <= low.y;
    are_side_by_side || are_stacked
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            size: at(width, height),
            marks: Vec::new(),
            labels: Vec::new(),
            taken: Vec::new(),
        }
    }

    pub fn finish(mut self, caption: impl Into<String>) -> Drawing {
        self.marks.append(&mut self.labels);
        Drawing {
            caption: caption.into(),
            size: self.size,
            marks: self.marks,
        }
    }

    fn mark(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    pub fn line(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        let points = points.into_iter().collect();
        self.mark(Mark::Line { ink, points });
    }

    pub fn area(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        let outline = points.into_iter().collect();
        self.mark(Mark::Area { ink, outline });
    }

    pub fn rectangle(&mut self, ink: Ink, [low, high]: [Point; 2]) {
        self.area(ink, [low, at(high.x, low.y), high, at(low.x, high.y)]);
    }

    pub fn disc(&mut self, ink: Ink, centre: Point, radius: f64) {
        self.mark(Mark::Disc {
            ink,
            centre,
            radius,
        });
    }

    /// Fills some closed loops with one shade of the scale.
    pub fn band(&mut self, shade: usize, rings: Vec<Vec<Point>>) {
        self.mark(Mark::Band { shade, rings });
    }

    /// Draws an arrowhead for a line of this ink. The direction is a unit vector.
    pub fn head(&mut self, ink: Ink, tip: Point, direction: Point) {
        let fill = if ink == Ink::Load {
            Ink::Head
        } else {
            Ink::Dot
        };
        let back = tip - direction * ARROWHEAD_LENGTH;
        let sideways = left_of(direction) * ARROWHEAD_HALF_WIDTH;
        self.area(fill, [tip, back + sideways, back - sideways]);
    }

    /// Draws an arrow, and keeps labels off it.
    pub fn arrow(&mut self, ink: Ink, from: Point, to: Point) {
        let Some(direction) = (to - from).try_normalize(SHORTEST_ARROW) else {
            return;
        };
        self.line(ink, [from, to]);
        self.head(ink, to, direction);

        let along = |boxes: i32| from + (to - from) * f64::from(boxes) / f64::from(ARROW_BOXES);
        for index in 0..ARROW_BOXES {
            self.reserve([along(index), along(index + 1)], ARROW_MARGIN);
        }
    }

    /// Keeps labels out of the box round some points.
    pub fn reserve(&mut self, points: impl IntoIterator<Item = Point>, margin: f64) {
        let [low, high] = bounds(points);
        self.taken
            .push([low.add_scalar(-margin), high.add_scalar(margin)]);
    }

    /// Whether a box lies on the canvas, clear of every label and every reserved box.
    pub fn is_free(&self, [low, high]: [Point; 2]) -> bool {
        let is_inside = low.min() >= 0.0 && high.x <= self.size.x && high.y <= self.size.y;
        is_inside
            && self
                .taken
                .iter()
                .all(|taken| are_apart([low, high], *taken))
    }

    /// Writes a label at the first of some places where it fits, and gives the index of that place.
    /// A label that fits nowhere is left out.
    pub fn label(
        &mut self,
        ink: Ink,
        text: &str,
        places: impl IntoIterator<Item = LabelPlace>,
    ) -> Option<usize> {
        let text = shortened(text);
        let width = text_width(&text);

        for (index, LabelPlace { point, anchor }) in places.into_iter().enumerate() {
            let extent = label_box(point, anchor, width);
            if self.is_free(extent) {
                self.taken.push(extent);
                self.labels.push(Mark::Label {
                    ink,
                    place: point,
                    anchor,
                    text,
                });
                return Some(index);
            }
        }
        None
    }

    /// Writes a label at some distance from a point, in the direction `toward` if there is room.
    /// Otherwise it tries directions further and further round, and then greater distances.
    pub fn label_near(&mut self, ink: Ink, text: &str, point: Point, toward: Point, distance: f64) {
        // In radians: about an eighth of a turn at a time, to each side.
        const TURNS: [f64; 8] = [0.0, 0.8, -0.8, 1.57, -1.57, 2.4, -2.4, 3.1];
        const EXTRA_DISTANCES: [f64; 3] = [0.0, 9.0, 20.0];
        const CLEARANCE: f64 = 3.0;
        // A label above or below the point must also clear it by about half its own height.
        const HALF_HEIGHT: f64 = 6.0;

        let preferred_angle = toward.y.atan2(toward.x);
        let places = iproduct!(EXTRA_DISTANCES, TURNS).map(|(extra, turn)| {
            let angle = preferred_angle + turn;
            let direction = at(angle.cos(), angle.sin());
            let edge = point + direction * (distance + extra + CLEARANCE);
            LabelPlace {
                point: edge + at(0.0, HALF_HEIGHT * direction.y),
                anchor: Anchor::facing(direction),
            }
        });
        self.label(ink, text, places);
    }
}

/// Maps a model's plane, with y upward, into a box on the page.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// Pixels for each unit of length in the model.
    pub scale: f64,
    model_centre: Point,
    page_centre: Point,
}

impl View {
    /// The largest view that holds all the points within a box, centred and in proportion.
    pub fn fit(points: impl IntoIterator<Item = Point>, [corner, opposite]: [Point; 2]) -> Self {
        let [low, high] = bounds(points);
        let scale = (opposite - corner).component_div(&(high - low)).min();

        Self {
            // A single point has no size to fit.
            scale: if scale.is_finite() { scale } else { 1.0 },
            model_centre: 0.5 * (low + high),
            page_centre: 0.5 * (corner + opposite),
        }
    }

    /// Where a point of the model lies on the page.
    pub fn show(self, point: Point) -> Point {
        self.page_centre + flipped(point - self.model_centre) * self.scale
    }
}

/// Turns a vector with y upward into one with y downward, or back.
pub(super) fn flipped(vector: Point) -> Point {
    at(vector.x, -vector.y)
}
