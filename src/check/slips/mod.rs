//! Mends errors whose fix needs the text round them: a property that belongs to another part, or a
//! statement on the wrong side of a brace.
//!
//! It runs after the checker, and only ever puts one error in the place of others.

mod moves;
mod names;
mod properties;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Project;
use crate::source::{Source, Span};
use crate::syntax::{Item, starts_within};

/// One error that says more than those which it replaces.
struct Slip {
    /// The errors that start in these places are replaced.
    covers: Vec<Span>,
    error: Diagnostic,
}

pub(super) fn advise(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    // With a brace missing, which block a line was meant for is not known.
    let is_unclosed = diagnostics.iter().any(|fault| fault.code == Code::Unclosed);
    if is_unclosed || diagnostics.len() > limits::DIAGNOSTICS_SHOWN {
        return;
    }

    for (file, _) in &project.files {
        for (index, item) in file.items.iter().enumerate() {
            if !has_error(diagnostics, item.whole_span()) {
                continue;
            }

            let source = project.sources.holding(item.span);
            moves::advise(source, &file.items, index, diagnostics);
            advise_within(source, item, item, diagnostics);
        }
    }

    for error in diagnostics {
        names::advise(&project.sources, error);
    }
}

/// Looks for slips in the properties of an item, and of all in its block. `top` holds the item, or is it.
fn advise_within(source: &Source, top: &Item, item: &Item, diagnostics: &mut Vec<Diagnostic>) {
    if item.block.is_none() || !has_error(diagnostics, item.whole_span()) {
        return;
    }

    for Slip { covers, error } in properties::slips(source, top, item) {
        let is_covered =
            |fault: &Diagnostic| covers.iter().any(|span| starts_within(fault.span(), *span));
        if diagnostics
            .iter()
            .any(|fault| fault.is_error() && is_covered(fault))
        {
            diagnostics.retain(|fault| !is_covered(fault));
            diagnostics.push(error);
        }
    }
    for child in item.children() {
        advise_within(source, top, child, diagnostics);
    }
}

fn has_error(diagnostics: &[Diagnostic], span: Span) -> bool {
    let mut errors = diagnostics.iter().filter(|fault| fault.is_error());
    errors.any(|error| starts_within(error.span(), span))
}

/// The text from one offset among all spans to another.
fn between(source: &Source, start: u32, end: u32) -> &str {
    source.slice(Span { start, end })
}
