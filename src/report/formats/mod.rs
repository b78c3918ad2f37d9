//! The renderings. Each escapes text in its own way, so that a user's words stay words.

pub(super) mod csv;
pub(super) mod html;
pub(super) mod json;
pub(super) mod markdown;
mod mathml;
mod svg;
pub(super) mod text;

/// Text for HTML, SVG or MathML.
fn escape(text: &str) -> String {
    crate::diagnostic::printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
