//! A drawing in page pixels, y downward, whose labels keep clear of each other and of its edges.

use crate::mechanics::geometry::{Point, bounds, left_of};
use unicode_width::UnicodeWidthChar;

pub(crate) const LINE_HEIGHT: f64 = 13.0;
/// Shades in the scale of a field.
pub(crate) const BANDS: usize = 10;
/// A longer label is cut short; the tables have it in full.
const LONGEST_LABEL: usize = 44;

#[derive(Debug)]
pub(crate) struct Drawing {
    pub caption: String,
    pub size: Point,
    pub marks: Vec<Mark>,
}

#[derive(Debug)]
pub(crate) enum Mark {
    Line(Ink, Vec<Point>),
    /// An outline and its holes.
    Area(Ink, Vec<Vec<Point>>),
    Disc(Ink, Point, f64),
    /// Loops filled with one shade of a scale, from 0 for the lowest.
    Band(usize, Vec<Vec<Point>>),
    /// Placed by the middle of its height.
    Label(Ink, Point, Anchor, String),
}

/// What a mark stands for, which the style sheet turns into a look.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Ink {
    Plain,
    Body,
    Other,
    Hole,
    Solid,
    Faint,
    Centre,
    Wall,
    Plot,
    Wash,
    Dot,
    Second,
    Yielded,
    Load,
    Head,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) struct Canvas {
    pub size: Point,
    marks: Vec<Mark>,
    labels: Vec<Mark>,
    taken: Vec<[Point; 2]>,
}

pub(super) fn at(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// A little over what common sans-serif faces take at 11 px.
pub(super) fn text_width(text: &str) -> f64 {
    text.chars()
        .map(|c| {
            if " .,·il:;()°/".contains(c) {
                3.7
            } else if c.is_uppercase() || "mw".contains(c) {
                8.6
            } else {
                6.3 * c.width().unwrap_or(1) as f64
            }
        })
        .sum()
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

    pub fn mark(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    pub fn line(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        self.marks
            .push(Mark::Line(ink, points.into_iter().collect()));
    }

    pub fn area(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        self.marks
            .push(Mark::Area(ink, vec![points.into_iter().collect()]));
    }

    pub fn rectangle(&mut self, ink: Ink, [low, high]: [Point; 2]) {
        self.area(ink, [low, at(high.x, low.y), high, at(low.x, high.y)]);
    }

    pub fn disc(&mut self, ink: Ink, centre: Point, radius: f64) {
        self.marks.push(Mark::Disc(ink, centre, radius));
    }

    /// An arrowhead with its tip at a point.
    pub fn head(&mut self, ink: Ink, tip: Point, direction: Point) {
        let back = tip - direction * 7.0;
        self.area(
            if ink == Ink::Load {
                Ink::Head
            } else {
                Ink::Dot
            },
            [
                tip,
                back + left_of(direction) * 2.6,
                back - left_of(direction) * 2.6,
            ],
        );
    }

    pub fn arrow(&mut self, ink: Ink, from: Point, to: Point) {
        if let Some(direction) = (to - from).try_normalize(1.0) {
            self.line(ink, [from, to]);
            self.head(ink, to, direction);
            (0..4).for_each(|part| {
                self.reserve(
                    [part, part + 1].map(|end| from + (to - from) * f64::from(end) / 4.0),
                    2.0,
                )
            });
        }
    }

    /// Keeps labels out of the box round some points.
    pub fn reserve(&mut self, points: impl IntoIterator<Item = Point>, margin: f64) {
        let [low, high] = bounds(points);
        self.taken
            .push([low.add_scalar(-margin), high.add_scalar(margin)]);
    }

    pub fn is_free(&self, [low, high]: [Point; 2]) -> bool {
        let is_inside = low.min() >= 0.0 && high.x <= self.size.x && high.y <= self.size.y;
        is_inside
            && self
                .taken
                .iter()
                .all(|[a, b]| high.x <= a.x || b.x <= low.x || high.y <= a.y || b.y <= low.y)
    }

    /// Writes a label at the first of some places where it fits. Gives which, or nothing if it is left out.
    pub fn label(
        &mut self,
        ink: Ink,
        text: &str,
        places: impl IntoIterator<Item = (Point, Anchor)>,
    ) -> Option<usize> {
        let text = text
            .char_indices()
            .nth(LONGEST_LABEL)
            .map_or(text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]));
        let width = text_width(&text);
        let extent = |(place, anchor): (Point, Anchor)| {
            let left = place.x - width * [0.0, 0.5, 1.0][anchor as usize];
            [
                at(left - 1.5, place.y - 0.5 * LINE_HEIGHT + 0.5),
                at(left + width + 1.5, place.y + 0.5 * LINE_HEIGHT - 0.5),
            ]
        };
        let (index, place) = places
            .into_iter()
            .enumerate()
            .find(|(_, place)| self.is_free(extent(*place)))?;
        self.taken.push(extent(place));
        self.labels.push(Mark::Label(ink, place.0, place.1, text));
        Some(index)
    }

    /// Writes a label beside a point, by choice in one direction.
    pub fn label_near(&mut self, ink: Ink, text: &str, point: Point, toward: Point, distance: f64) {
        let start = toward.y.atan2(toward.x);
        let turns = [0.0, 0.8, -0.8, 1.57, -1.57, 2.4, -2.4, 3.1];
        let places = itertools::iproduct!([0.0, 9.0, 20.0], turns).map(|(further, turn)| {
            let direction = at((start + turn).cos(), (start + turn).sin());
            let anchor = if direction.x > 0.35 {
                Anchor::Start
            } else if direction.x < -0.35 {
                Anchor::End
            } else {
                Anchor::Middle
            };
            (
                point + direction * (distance + further + 3.0) + at(0.0, 6.0 * direction.y),
                anchor,
            )
        });
        self.label(ink, text, places);
    }
}

/// Fits a model's plane, y upward, into a box on the page.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub scale: f64,
    middle: Point,
    centre: Point,
}

impl View {
    pub fn fit(points: impl IntoIterator<Item = Point>, [corner, opposite]: [Point; 2]) -> Self {
        let [low, high] = bounds(points);
        let scale = (opposite - corner).component_div(&(high - low)).min();
        Self {
            scale: if scale.is_finite() { scale } else { 1.0 },
            middle: 0.5 * (low + high),
            centre: 0.5 * (corner + opposite),
        }
    }

    pub fn show(self, point: Point) -> Point {
        self.centre + flipped(point - self.middle) * self.scale
    }
}

pub(super) fn flipped(vector: Point) -> Point {
    at(vector.x, -vector.y)
}
