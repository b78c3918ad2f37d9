//! Follows a name to its declaration.

use super::analysis::Analysis;
use super::places::{is_in_main_file, offset};
use super::view::View;
use crate::load;
use crate::syntax::{File, Mention, Role};
use lsp_types::{Location, Position};

/// Where the name at a position is declared.
pub(super) fn definition(view: &View, position: Position) -> Option<Location> {
    let mentions = mentions_in(&view.analysis.files);
    let declaration = declaration_at(view.analysis, &mentions, position)?;
    view.location(declaration.span)
}

pub(super) fn mentions_in(files: &[(File, load::Role)]) -> Vec<Mention> {
    files.iter().flat_map(|(file, _)| file.mentions()).collect()
}

/// Whether a name is spelt out at its place. The `AB` that `segment A to B` declares is not.
pub(super) fn is_written(mention: &Mention) -> bool {
    !matches!(mention.role, Role::Joined(_))
}

pub(super) fn is_declaration(mention: &Mention) -> bool {
    mention.role != Role::Use
}

/// The first declaration of the name at a position.
pub(super) fn declaration_at<'a>(
    analysis: &Analysis,
    mentions: &'a [Mention],
    position: Position,
) -> Option<&'a Mention> {
    let name = mention_at(analysis, mentions, position)?;
    mentions.iter().find(|mention| {
        is_declaration(mention) && mention.text == name.text && mention.scope == name.scope
    })
}

/// The name that is written at a position.
pub(super) fn mention_at<'a>(
    analysis: &Analysis,
    mentions: &'a [Mention],
    position: Position,
) -> Option<&'a Mention> {
    let cursor = offset(analysis.source(), position);
    mentions
        .iter()
        .find(|mention| is_at_cursor(analysis, mention, cursor))
}

/// Whether the cursor is within a name, or at either end of it.
fn is_at_cursor(analysis: &Analysis, mention: &Mention, cursor: usize) -> bool {
    if !is_written(mention) || !is_in_main_file(&analysis.checked.sources, mention.span) {
        return false;
    }
    let written = analysis.source().written_range(mention.span);
    (written.start..=written.end).contains(&cursor)
}
