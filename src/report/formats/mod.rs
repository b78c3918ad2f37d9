//! The output formats. Each escapes text in its own way, so that a user's words are never markup.

pub(super) mod csv;
pub(super) mod html;
pub(super) mod json;
pub(super) mod markdown;
mod mathml;
mod svg;
pub(super) mod text;

use crate::diagnostic::printable;

/// Escapes text for HTML, SVG or MathML, in an element or in a double-quoted attribute.
fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
