//! Fixes for a statement that stands on the wrong side of a shaft's braces.

use super::between;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::{IN_SHAFT, Item, Keyword, Statement, TOP_LEVEL, indent_at};
use itertools::Itertools;

/// Adds a fix to each such error in one item of a file's top level.
pub(super) fn advise(source: &Source, items: &[Item], index: usize, errors: &mut [Diagnostic]) {
    let item = &items[index];
    if let Some(error) = misplacement(item, errors)
        && belongs_in_shaft(item)
    {
        *error = into_shaft(error.clone(), source, &items[..index], &items[index..]);
    }

    for child in item.children() {
        let belongs_outside = child
            .keyword
            .is_some_and(|keyword| keyword.homes() == [TOP_LEVEL]);
        if belongs_outside && let Some(error) = misplacement(child, errors) {
            *error = out_of_block(error.clone(), source, item, child);
        }
    }
}

/// The error that says that a sound statement cannot stand where it does, if it has no fix yet.
fn misplacement<'a>(item: &Item, errors: &'a mut [Diagnostic]) -> Option<&'a mut Diagnostic> {
    errors.iter_mut().find(|error| {
        error.code == Code::Misplaced && error.span() == Some(item.span) && error.fixes.is_empty()
    })
}

fn belongs_in_shaft(item: &Item) -> bool {
    item.keyword
        .is_some_and(|keyword| keyword.homes().contains(&IN_SHAFT))
}

/// Moves the first of `rest` into the shaft above that it names a part of. With no shaft above, it
/// puts a new one round all the lines that need one.
fn into_shaft(error: Diagnostic, source: &Source, above: &[Item], rest: &[Item]) -> Diagnostic {
    let stray = rest[0].whole_span();
    let shafts: Vec<_> = above
        .iter()
        .filter(|item| item.keyword == Some(Keyword::Shaft))
        .collect();

    if shafts.is_empty() {
        let last = rest.iter().take_while(|item| belongs_in_shaft(item)).last();
        let run = stray.to(last.map_or(stray, Item::whole_span));
        let lines = source.slice(run).lines().join("\n  ");
        return error
            .help("put `shaft main {` above these lines, and `}` below them")
            .fix(run, format!("shaft main {{\n  {lines}\n}}"));
    }

    let place = place_named(&rest[0]);
    let shaft = match shafts.as_slice() {
        [only] => Some(only),
        several => several
            .iter()
            .find(|shaft| place.is_some_and(|place| has_place(shaft, place))),
    };
    let Some((name, block)) = shaft.and_then(|shaft| shaft.name().zip(shaft.block.as_ref())) else {
        return error;
    };

    let brace = block.span.end - 1;
    let is_on_own_line = between(source, block.span.start, brace).ends_with('\n');
    let line_break = if is_on_own_line { "" } else { "\n" };
    let passed = between(source, brace, stray.start).trim_end_matches(' ');
    let passed = passed.strip_suffix('\n').unwrap_or(passed);
    let moved = format!("{line_break}  {}\n{passed}", source.slice(stray));
    error
        .help(format!(
            "move it above the `}}` that ends shaft `{}`",
            name.text
        ))
        .fix(
            Span {
                start: brace,
                ..stray
            },
            moved,
        )
}

/// The station or segment at which a statement acts, or from which it starts.
fn place_named(item: &Item) -> Option<&str> {
    if let Statement::Load(load) = &item.statement {
        return load.place.as_ref()?.target.as_name();
    }
    let name = item.ends().map(|[from, _]| from).or(item.name())?;
    Some(&name.text)
}

fn has_place(shaft: &Item, place: &str) -> bool {
    shaft.children().iter().any(|child| {
        let mut ends = child.ends().into_iter().flatten();
        ends.any(|end| end.text == place) || child.declared_names().iter().any(|own| own == place)
    })
}

/// Moves a statement to just below the block that holds it.
fn out_of_block(error: Diagnostic, source: &Source, owner: &Item, stray: &Item) -> Diagnostic {
    let stray = stray.whole_span();
    let end = owner.whole_span().end;
    let after = between(source, stray.end, end);

    // A line of its own goes whole, with its indent.
    let indent = indent_at(source, stray);
    let is_first_on_line =
        between(source, owner.span.start, stray.start).ends_with(&format!("\n{indent}"));
    let (start, kept) = match after.strip_prefix('\n') {
        Some(kept) if is_first_on_line => (stray.start - indent.len() as u32, kept),
        Some(_) | None => (stray.start, after),
    };
    error
        .help("move it below the `}` that ends this block")
        .fix(
            Span { start, end },
            format!("{kept}\n{}", source.slice(stray)),
        )
}
