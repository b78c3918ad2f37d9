//! The fixes of diagnostics, as code actions, or as commands for a client that lacks those.

use super::client::FixForm;
use super::diagnostics;
use super::view::{Edit, View};
use crate::diagnostic::Fix;
use crate::source::Sources;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Range, Uri,
    WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

/// The command that makes a fix. Its one argument is a `Choice`.
pub(super) const COMMAND: &str = "torsion.fix";

/// Names one fix that was offered as a command.
#[derive(Serialize, Deserialize)]
pub(super) struct Choice {
    pub uri: Uri,
    /// The number of the analysis that offered it. A change to any of its files starts another.
    analysis: u64,
    /// The range that fixes were asked for.
    range: Range,
    edit: WorkspaceEdit,
}

/// The fixes that a client asks for, in the form that it takes.
pub(super) fn offers(view: &View, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    // The empty kind stands for every kind.
    let wanted_kinds = [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY];
    if let Some(only) = &params.context.only
        && !only.iter().any(|kind| wanted_kinds.contains(kind))
    {
        return Vec::new();
    }

    let actions = actions(view, params.range).into_iter();
    match view.client.fix_form {
        FixForm::Action => actions.map(CodeActionOrCommand::CodeAction).collect(),
        FixForm::Command => actions
            .map(|action| as_command(view, params.range, action).into())
            .collect(),
        FixForm::Unsupported => Vec::new(),
    }
}

/// The edit of a chosen fix, unless the text has changed since that was offered.
pub(super) fn chosen_edit(view: &View, choice: Choice) -> Option<WorkspaceEdit> {
    if choice.analysis != view.analysis.number {
        return None;
    }
    let offered = actions(view, choice.range).into_iter();
    offered
        .filter_map(|action| action.edit)
        .find(|edit| *edit == choice.edit)
}

fn as_command(view: &View, range: Range, action: CodeAction) -> Command {
    let choice = Choice {
        uri: view.document.uri.clone(),
        analysis: view.analysis.number,
        range,
        edit: action.edit.unwrap_or_default(),
    };
    Command::new(action.title, COMMAND.into(), Some(vec![json!(choice)]))
}

/// The fixes for the diagnostics that share a line with a range.
fn actions(view: &View, wanted: Range) -> Vec<CodeAction> {
    let run = view.analysis.run();

    let mut actions = Vec::new();
    for fault in &run.diagnostics {
        let shown = diagnostics::convert(view, fault);
        if !share_a_line(shown.range, wanted) {
            continue;
        }

        let is_only_fix = fault.fixes.len() == 1;
        for fix in &fault.fixes {
            let edit = Edit {
                span: fix.span,
                new: fix.replacement.clone(),
            };
            let Ok(edit) = view.workspace_edit(&[edit]) else {
                continue;
            };
            actions.push(CodeAction {
                title: title(fix, &run.sources),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(edit),
                is_preferred: view.client.shows_preferred_fix.then_some(is_only_fix),
                ..CodeAction::default()
            });
        }
    }
    actions
}

fn share_a_line(first: Range, second: Range) -> bool {
    first.start.line <= second.end.line && second.start.line <= first.end.line
}

fn title(fix: &Fix, sources: &Sources) -> String {
    match (sources.slice(fix.span), fix.replacement.trim()) {
        (old, "") => format!("Remove `{old}`"),
        ("", new) => format!("Add `{new}`"),
        (_, new) => format!("Change to `{new}`"),
    }
}
