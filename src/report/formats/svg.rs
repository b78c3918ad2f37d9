//! A drawing as inline SVG. Its classes are styled by the page.

use super::escape;
use crate::mechanics::geometry::Point;
use crate::report::figures::canvas::{Anchor, BANDS, Drawing, Mark};
use std::fmt::Write;

/// From pale to dark, so that the scale still reads in grey.
const SHADES: [&str; BANDS] = [
    "#fdfbe8", "#fcf0c0", "#fbdf96", "#f9c673", "#f5a557", "#ec8044", "#db5a3a", "#bc3834",
    "#911f30", "#5e1228",
];

fn path(points: &[Point]) -> String {
    points
        .iter()
        .enumerate()
        .map(|(index, point)| {
            format!(
                "{}{:.1} {:.1}",
                if index == 0 { 'M' } else { 'L' },
                point.x,
                point.y
            )
        })
        .collect()
}

pub(super) fn render(drawing: &Drawing) -> String {
    let (width, height, caption) = (
        drawing.size.x.ceil(),
        drawing.size.y.ceil(),
        escape(&drawing.caption),
    );
    let mut svg = format!(
        "<figure style=\"width:{width}px\"><svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{caption}\">\n"
    );
    for mark in &drawing.marks {
        let _ = match mark {
            Mark::Line(ink, points) => writeln!(
                svg,
                "<path class=\"{}\" d=\"{}\"/>",
                <&str>::from(ink),
                path(points)
            ),
            Mark::Area(ink, rings) => writeln!(
                svg,
                "<path class=\"{}\" d=\"{}\"/>",
                <&str>::from(ink),
                rings
                    .iter()
                    .map(|ring| path(ring) + "Z")
                    .collect::<String>()
            ),
            Mark::Disc(ink, centre, radius) => writeln!(
                svg,
                "<circle class=\"{}\" cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius:.1}\"/>",
                <&str>::from(ink),
                centre.x,
                centre.y
            ),
            Mark::Band(shade, rings) => writeln!(
                svg,
                "<path style=\"stroke:none;fill:{}\" d=\"{}\"/>",
                SHADES[*shade],
                rings
                    .iter()
                    .map(|ring| path(ring) + "Z")
                    .collect::<String>()
            ),
            Mark::Label(ink, at, anchor, text) => {
                let anchor = match anchor {
                    Anchor::Start => "",
                    Anchor::Middle => " text-anchor=\"middle\"",
                    Anchor::End => " text-anchor=\"end\"",
                };
                writeln!(
                    svg,
                    "<text class=\"{}\" x=\"{:.1}\" y=\"{:.1}\"{anchor}>{}</text>",
                    <&str>::from(ink),
                    at.x,
                    at.y + 4.0,
                    escape(text)
                )
            }
        };
    }
    svg + &format!("</svg><figcaption>{caption}</figcaption></figure>\n")
}
