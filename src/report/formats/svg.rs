//! A drawing as inline SVG. Its classes are styled by the page.

use super::escape;
use crate::mechanics::geometry::Point;
use crate::report::figures::canvas::{Anchor, BANDS, Drawing, Mark};

/// From pale to dark, so that the scale still reads in grey.
const SHADES: [&str; BANDS] = [
    "#fdfbe8", "#fcf0c0", "#fbdf96", "#f9c673", "#f5a557", "#ec8044", "#db5a3a", "#bc3834",
    "#911f30", "#5e1228",
];

/// Pixels from the middle of a label's height down to its baseline, by which SVG places text.
const BASELINE_DROP: f64 = 4.0;

pub(super) fn render(drawing: &Drawing) -> String {
    let width = drawing.size.x.ceil();
    let height = drawing.size.y.ceil();
    let caption = escape(&drawing.caption);

    let mut svg = format!(
        "<figure style=\"width:{width}px\">\
         <svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{caption}\">\n"
    );
    for mark in &drawing.marks {
        svg += &element(mark);
        svg.push('\n');
    }
    svg + &format!("</svg><figcaption>{caption}</figcaption></figure>\n")
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Line { ink, points } => {
            format!(
                "<path class=\"{}\" d=\"{}\"/>",
                ink.class(),
                open_path(points)
            )
        }
        Mark::Area { ink, outline } => {
            format!(
                "<path class=\"{}\" d=\"{}\"/>",
                ink.class(),
                closed_path(outline)
            )
        }
        Mark::Disc {
            ink,
            centre,
            radius,
        } => format!(
            "<circle class=\"{}\" cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius:.1}\"/>",
            ink.class(),
            centre.x,
            centre.y
        ),
        Mark::Band { shade, rings } => {
            let colour = SHADES[*shade];
            let path: String = rings.iter().map(|ring| closed_path(ring)).collect();
            format!("<path style=\"stroke:none;fill:{colour}\" d=\"{path}\"/>")
        }
        Mark::Label {
            ink,
            place,
            anchor,
            text,
        } => format!(
            "<text class=\"{}\" x=\"{:.1}\" y=\"{:.1}\"{}>{}</text>",
            ink.class(),
            place.x,
            place.y + BASELINE_DROP,
            anchor_attribute(*anchor),
            escape(text)
        ),
    }
}

fn anchor_attribute(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::Start => "",
        Anchor::Middle => " text-anchor=\"middle\"",
        Anchor::End => " text-anchor=\"end\"",
    }
}

/// Path data that moves to the first point, and draws a line to each of the others in turn.
fn open_path(points: &[Point]) -> String {
    let mut path = String::new();
    for point in points {
        let command = if path.is_empty() { 'M' } else { 'L' };
        path += &format!("{command}{:.1} {:.1}", point.x, point.y);
    }
    path
}

fn closed_path(points: &[Point]) -> String {
    open_path(points) + "Z"
}
