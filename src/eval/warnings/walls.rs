//! Warns of thin-wall theory on a wall that is not thin.

use crate::catalog::{Key, Part};
use crate::check::{Body, Properties, Term, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Scope, Value};
use crate::mechanics::section::ThickWall;

/// No shortfall is given as more than this percentage, since some stress is always found.
const GREATEST_PERCENTAGE: f64 = 99.0;

impl Scope<'_> {
    /// The warning for a value that is a section with too thick a wall.
    pub(super) fn thick_wall(&self, value: &Value) -> Option<Diagnostic> {
        let Value::Section(value) = value else {
            return None;
        };
        let thick = value.section.thick_wall()?;

        let mut span = value.span;
        if let Some(node) = value.drawn
            && let Body::Drawn(drawn) = &self.program.node(node).body
        {
            span = drawn.walls[thick.wall].properties.span;
        }

        let thickness = self.write_length(thick.thickness);
        let width = self.write_length(thick.width);
        let sizes = if thick.is_open {
            format!("{thickness} thick, and only {width} long")
        } else {
            format!("{thickness} thick, in a cell {width} across")
        };

        let percentage = (100.0 * thick.shortfall).clamp(1.0, GREATEST_PERCENTAGE);
        let message = format!(
            "this wall is too thick for thin-wall theory: its stress is about {percentage:.0} % low"
        );
        let warning = Diagnostic::new(Code::ThickWall, span, message);
        Some(warning.here(sizes).help(remedy(thick, value.shape)))
    }

    /// Offers to turn round each pair of a `thin_open` that is thicker than it is long.
    pub(super) fn offer_swap(&self, mut warning: Diagnostic, shape: &Properties) -> Diagnostic {
        let (Part::ThinOpen, Some(walls)) = (shape.part, shape.get(Key::Walls)) else {
            return warning;
        };

        let mut mended = self.sources.slice(walls.span).to_owned();
        for pair in written_items(walls) {
            if let [length, thickness] = written_items(pair)
                && let (TermKind::Number(long), TermKind::Number(thick)) =
                    (&length.kind, &thickness.kind)
                && thick > long
            {
                // The text keeps its length, so the places of later pairs still hold.
                let start = (length.span.start - walls.span.start) as usize;
                let end = (thickness.span.end - walls.span.start) as usize;
                let [first, second] = [length, thickness].map(|size| self.sources.slice(size.span));
                let comma = &mended[start + first.len()..end - second.len()];
                let swapped = format!("{second}{comma}{first}");
                mended.replace_range(start..end, &swapped);
            }
        }

        if mended != self.sources.slice(walls.span) {
            warning = warning.fix(walls.span, mended);
        }
        warning
    }
}

/// What to write in place of a wall that is too thick.
fn remedy(thick: ThickWall, shape: Part) -> &'static str {
    if !thick.is_open {
        "a `polygon` with a hole is solved at any thickness; give its inside corners a radius"
    } else if thick.thickness > thick.width && shape == Part::ThinOpen {
        "each pair is (length, t): are these the wrong way round?"
    } else {
        "a strip should be five times as long as it is thick; a `rectangle`, `angle`, `channel`, \
         `i_beam` or `polygon` is solved at any thickness"
    }
}

/// The items of a list or a pair that is written out, with or without a unit after it.
fn written_items(term: &Term) -> &[Term] {
    if let TermKind::Scaled(inner, _) = &term.kind {
        written_items(inner)
    } else if let TermKind::List(items) = &term.kind {
        items
    } else {
        &[]
    }
}
