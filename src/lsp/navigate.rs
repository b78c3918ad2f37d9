//! Follows a name to its declaration.

use super::analysis::Analysis;
use super::places::{is_in_main_file, location, offset};
use crate::load;
use crate::syntax::{File, Mention, Role};
use lsp_types::{Location, Position, Uri};

/// Where the name at a position is declared.
pub(super) fn definition(uri: &Uri, analysis: &Analysis, position: Position) -> Option<Location> {
    let mentions = mentions_in(&analysis.files);
    let declaration = declaration_at(analysis, &mentions, position)?;
    location(uri, &analysis.checked.sources, declaration.span)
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
    let cursor = offset(analysis.source(), position);
    let name = mentions
        .iter()
        .find(|mention| is_at_cursor(analysis, mention, cursor))?;

    mentions.iter().find(|mention| {
        is_declaration(mention) && mention.text == name.text && mention.scope == name.scope
    })
}

/// Whether the cursor is within a name, or at either end of it.
fn is_at_cursor(analysis: &Analysis, mention: &Mention, cursor: usize) -> bool {
    if !is_written(mention) || !is_in_main_file(&analysis.checked.sources, mention.span) {
        return false;
    }
    let written = analysis.source().written_range(mention.span);
    (written.start..=written.end).contains(&cursor)
}
