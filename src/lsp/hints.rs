//! Inlay hints: the outcome of each statement, shown at its end.

use super::analysis::Analysis;
use super::places::range;
use crate::report::inspect;
use crate::source::Span;
use crate::syntax::{Item, TOP_LEVEL};
use lsp_types::{InlayHint, InlayHintLabel, Range};

/// The hints on the lines of a range. There are none until the file is solved.
pub(super) fn hints(analysis: &Analysis, within: Range) -> Vec<InlayHint> {
    let Some(run) = &analysis.solved else {
        return Vec::new();
    };
    let lines = within.start.line..=within.end.line;

    let mut hints = Vec::new();
    for (span, text) in inspect::outcomes(run) {
        let Some(end) = statement_end(analysis.items(), span) else {
            continue;
        };
        let position = range(analysis.source(), end).start;
        if !lines.contains(&position.line) {
            continue;
        }

        hints.push(InlayHint {
            position,
            label: InlayHintLabel::String(text),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        });
    }
    hints
}

/// The end of the statement that holds a span. Only the blocks of top-level statements are looked
/// into, so a hint on a segment comes after the segment's whole block.
fn statement_end(items: &[Item], span: Span) -> Option<Span> {
    let started = items.partition_point(|item| item.span.start <= span.start);
    let item = items[..started].last()?;
    if span.start >= item.whole_span().end {
        return None;
    }

    let is_top_level = item
        .keyword
        .is_some_and(|keyword| keyword.homes() == [TOP_LEVEL]);
    if is_top_level && let Some(inner_end) = statement_end(item.children(), span) {
        return Some(inner_end);
    }
    Some(item.whole_span().after())
}
