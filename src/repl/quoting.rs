//! Draws diagnostics against what the user typed.
//!
//! They are raised against the design's text, which is formatted and which the user has not seen.
//! A place in the entry is moved back to the entry, and any other is quoted with no line number.

use super::parsed::{Parsed, starts_within};
use super::session::SESSION_NAME;
use super::typed::{ENTRY_NAME, Entry};
use crate::diagnostic::{self, Diagnostic};
use crate::host::terminal;
use crate::source::{Sources, Span};
use crate::syntax::Item;

/// What heads a quotation from an earlier statement, in place of a file and a line.
const EARLIER: &str = "earlier in the design";

/// Draws a diagnostic of a run. `entry` is what has just been put into the run's design.
pub(super) fn draw(diagnostic: &Diagnostic, sources: &Sources, entry: Option<&Entry>) -> String {
    let drawn = match entry {
        Some(entry) => draw_against_entry(diagnostic, sources, entry),
        None => diagnostic::render(diagnostic, sources, terminal::error_colour()),
    };
    without_design_line_numbers(&drawn)
}

fn draw_against_entry(diagnostic: &Diagnostic, sources: &Sources, entry: &Entry) -> String {
    let design = Parsed::new(sources.holding(Span::default()).text());

    // The entry goes last, so that every other span keeps its meaning.
    let mut with_entry = Sources::default();
    for source in sources.iter() {
        with_entry.add(source.name.clone(), source.written().to_owned());
    }
    let entry_base = with_entry.add(ENTRY_NAME, entry.typed.clone()).base;

    let mut moved = diagnostic.clone();
    for label in &mut moved.labels {
        if let Some(in_code) = place_in_entry(label.span, &design, &entry.code) {
            label.span = entry.typed_span(in_code);
            label.span.shift(entry_base as u32);
        }
    }
    diagnostic::render(&moved, &with_entry, terminal::error_colour())
}

/// Where a place in the design lies in the entry, if the entry wrote it.
fn place_in_entry(span: Span, design: &Parsed, entry: &Parsed) -> Option<Span> {
    let nest = nest_around(span, design);
    let placed = *nest.last()?;

    // The entry may have gone into a block, so the outer statements need not be its own.
    let typed = (0..nest.len()).find_map(|depth| same_nest(&nest[depth..], design, entry))?;

    // Formatting changes only the layout, so a place is found by counting the other characters.
    let marks_before = |offset: u32| {
        let before = Span {
            start: placed.span.start,
            end: offset.clamp(placed.span.start, placed.span.end),
        };
        design.source().slice(before).matches(is_mark).count()
    };
    let typed_head = entry.source().slice(typed.span);
    let marks: Vec<_> = typed_head.match_indices(is_mark).collect();

    let start = match marks.get(marks_before(span.start)) {
        Some(&(offset, _)) => offset,
        None => typed_head.len(),
    };
    let end = match marks.iter().take(marks_before(span.end)).next_back() {
        Some(&(offset, mark)) => offset + mark.len(),
        None => start,
    };

    let mut in_entry = Span::new(start..end.max(start));
    in_entry.shift(typed.span.start);
    Some(in_entry)
}

/// Whether a character is one that formatting neither adds nor removes.
fn is_mark(character: char) -> bool {
    !character.is_whitespace() && character != ','
}

/// The statements that hold a place, outermost first.
fn nest_around(span: Span, design: &Parsed) -> Vec<&Item> {
    let holds_span = |item: &&Item| {
        let whole = item.whole_span();
        starts_within(span, whole) || span == whole.after()
    };

    let mut nest = Vec::new();
    let mut items = design.items();
    while let Some(item) = items.iter().find(holds_span) {
        nest.push(item);
        items = item.children();
    }
    nest
}

/// The innermost of the entry's statements that have the same heads as a nest of the design's.
fn same_nest<'a>(nest: &[&Item], design: &Parsed, entry: &'a Parsed) -> Option<&'a Item> {
    let mut candidates: Vec<_> = entry.items().iter().collect();
    for (depth, placed) in nest.iter().enumerate() {
        if depth > 0 {
            candidates = candidates.into_iter().flat_map(Item::children).collect();
        }
        let head = design.head(placed);
        candidates.retain(|typed| entry.head(typed) == head);
    }

    // A statement that is written twice in one block is told from its twin by their order.
    let twins_before = match nest {
        [.., owner, placed] => {
            let earlier = owner
                .children()
                .iter()
                .filter(|other| other.span < placed.span);
            let head = design.head(placed);
            earlier.filter(|other| design.head(other) == head).count()
        }
        _ => 0,
    };
    candidates.get(twins_before).or(candidates.last()).copied()
}

/// Takes the place out of each heading that names the design, and the number off the line below.
fn without_design_line_numbers(drawn: &str) -> String {
    let heading_start = format!("─[ {SESSION_NAME}:");

    let mut text = String::new();
    let mut follows_heading = false;
    for line in drawn.lines() {
        if follows_heading && let Some((number, quoted)) = line.split_once('│') {
            text += &format!("{}│{quoted}\n", " ".repeat(number.len()));
            follows_heading = false;
        } else if let Some((corner, _place)) = line.split_once(&heading_start) {
            text += &format!("{corner}─[ {EARLIER} ]\n");
            follows_heading = true;
        } else {
            text += &format!("{line}\n");
        }
    }
    text
}
