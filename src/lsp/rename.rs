//! Renames a name in a file and in those that it uses, if that keeps their meaning.

use super::navigate::{declaration_at, is_declaration, is_written, mention_at, mentions_in};
use super::places::range;
use super::view::{Edit, Uneditable, View};
use crate::diagnostic::Code;
use crate::run::Run;
use crate::source::{Source, Sources};
use crate::syntax::{self, Item, Mention, Role, Statement};
use itertools::Itertools;
use lsp_types::{Position, Range, WorkspaceEdit};

/// A name that changes.
struct Renaming<'a> {
    old: &'a str,
    new: String,
}

const NO_NAME: &str = "there is no declared name here";

/// The range of the name at a position, or the reason why no new name would do for it.
pub(super) fn prepare(view: &View, position: Position) -> Result<Range, String> {
    let mentions = mentions_in(&view.analysis.files);
    let declaration = renameable_at(view, &mentions, position)?;

    // Renaming it to itself shows whether all its places can be edited.
    let old = &declaration.text;
    workspace_edit(view, old, &edits(&mentions, declaration, old))?;

    let name = mention_at(view.analysis, &mentions, position).ok_or(NO_NAME)?;
    Ok(range(view.analysis.source(), name.span))
}

/// The edits that rename the name at a position, or the reason why that would not be safe.
pub(super) fn rename(view: &View, position: Position, new: &str) -> Result<WorkspaceEdit, String> {
    let mentions = mentions_in(&view.analysis.files);
    let declaration = renameable_at(view, &mentions, position)?;
    let old = &declaration.text;
    if !is_valid_name(new) {
        return Err(format!("`{new}` cannot be a name"));
    }

    let edits = edits(&mentions, declaration, new);
    let workspace_edit = workspace_edit(view, old, &edits)?;

    if !keeps_meaning(view, &edits) {
        return Err(format!(
            "`{new}` would clash with another name or a unit, or `{old}` is used in a way that cannot be followed"
        ));
    }
    Ok(workspace_edit)
}

/// The declaration of the name at a position, if every use of that name can be found.
fn renameable_at<'a>(
    view: &View,
    mentions: &'a [Mention],
    position: Position,
) -> Result<&'a Mention, String> {
    let declaration = declaration_at(view.analysis, mentions, position).ok_or(NO_NAME)?;
    if !is_written(declaration) {
        return Err(format!(
            "`{}` is named after its stations; rename one of those, or write `segment NAME: ...`",
            declaration.text
        ));
    }

    let mut trees = view.analysis.files.iter();
    if trees.any(|(file, _)| has_broken_statement(&file.items)) {
        return Err("a statement cannot be read, and may use this name; mend it first".into());
    }
    Ok(declaration)
}

fn is_valid_name(name: &str) -> bool {
    let is_one_word = syntax::leading_word(name) == name;
    let starts_with_letter = name.starts_with(|c: char| c == '_' || c.is_alphabetic());
    is_one_word && starts_with_letter && !syntax::RESERVED.contains(&name)
}

fn has_broken_statement(items: &[Item]) -> bool {
    items.iter().any(|item| {
        matches!(item.statement, Statement::Broken { .. }) || has_broken_statement(item.children())
    })
}

/// The names that change. A segment named after a station follows it: with `B` as `C`, `AB` is `AC`.
fn renamings<'a>(mentions: &'a [Mention], declared: &'a Mention, new: &str) -> Vec<Renaming<'a>> {
    let old = &declared.text;

    let mut renamings = Vec::new();
    for mention in mentions {
        if let Role::Joined(ends) = &mention.role
            && declared.scope.is_none()
            && ends.contains(old)
        {
            let new_ends = ends.iter().map(|end| if end == old { new } else { end });
            renamings.push(Renaming {
                old: &mention.text,
                new: new_ends.collect(),
            });
        }
    }

    renamings.push(Renaming {
        old,
        new: new.to_owned(),
    });
    renamings
}

/// Every place that changes, in the order of the text.
fn edits(mentions: &[Mention], declared: &Mention, new: &str) -> Vec<Edit> {
    let renamings = renamings(mentions, declared, new);

    let mut edits = Vec::new();
    for mention in mentions {
        if !is_written(mention) || mention.scope != declared.scope {
            continue;
        }
        if let Some(renaming) = renamings.iter().find(|name| mention.text == name.old) {
            edits.push(Edit {
                span: mention.span,
                new: renaming.new.clone(),
            });
        }
    }

    edits.sort();
    edits
}

/// The edits in the protocol's form, or the reason why the name `old` cannot be edited.
fn workspace_edit(view: &View, old: &str, edits: &[Edit]) -> Result<WorkspaceEdit, String> {
    view.workspace_edit(edits).map_err(|reason| match reason {
        Uneditable::BuiltIn => format!("`{old}` is built in"),
        Uneditable::FromCopy => {
            format!("`{old}` is also in another file; rename it from a file that is saved on disk")
        }
    })
}

/// Makes the edits in memory, and checks the result. It must have the same errors, no name may
/// have turned into a unit or a keyword, and no two names may have become one.
fn keeps_meaning(view: &View, edits: &[Edit]) -> bool {
    let analysis = view.analysis;
    let mut files = view.workspace.unsaved();
    let sources = &analysis.checked.sources;
    for used in sources.iter().skip(1) {
        let text = edited(used, sources, edits);
        files.replace(used.name.clone().into(), text.into());
    }
    let text = edited(analysis.source(), sources, edits);
    let (run, trees) = Run::checked(files.request(&view.document.path, &text));

    let before = mentions_in(&analysis.files);
    let after = mentions_in(&trees);
    codes(&run) == codes(&analysis.checked)
        && after.len() == before.len()
        && count_declared(&after) == count_declared(&before)
}

/// One file's text, after the edits that lie in it.
fn edited(source: &Source, sources: &Sources, edits: &[Edit]) -> String {
    let mut text = source.written().to_owned();

    // The last goes first, so that the places of the others stay true.
    for edit in edits.iter().rev() {
        if sources.holding(edit.span).base == source.base {
            text.replace_range(source.written_range(edit.span), &edit.new);
        }
    }
    text
}

fn codes(run: &Run) -> Vec<Code> {
    run.diagnostics.iter().map(|fault| fault.code).collect()
}

/// The number of different names that are declared.
fn count_declared(mentions: &[Mention]) -> usize {
    mentions
        .iter()
        .filter(|mention| is_declaration(mention))
        .unique_by(|mention| (mention.text.clone(), mention.scope))
        .count()
}
