//! Diagnostics, and their fixes as code actions.

use super::document::Analysis;
use super::places::{location, range};
use crate::diagnostic::Diagnostic;
use crate::syntax::Keyword;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation,
    DiagnosticSeverity, NumberOrString, Range, TextEdit, Uri, WorkspaceEdit,
};

pub(super) fn diagnostics(uri: &Uri, analysis: &Analysis) -> Vec<lsp_types::Diagnostic> {
    analysis
        .run()
        .diagnostics
        .iter()
        .map(|fault| diagnostic(uri, analysis, fault))
        .collect()
}

fn diagnostic(uri: &Uri, analysis: &Analysis, fault: &Diagnostic) -> lsp_types::Diagnostic {
    let sources = &analysis.run().sources;
    let own = fault.span().filter(|span| sources.holding(*span).base == 0);
    // A fault in a file that this one uses is shown on the first `use`, with a link to it.
    let first_use = || {
        analysis
            .file()?
            .items
            .iter()
            .find(|item| item.keyword == Some(Keyword::Use))
            .map(|item| item.span)
    };
    let related = |(span, label): &(_, String)| {
        Some(DiagnosticRelatedInformation {
            location: location(uri, sources, *span)?,
            message: if label.is_empty() {
                "here".into()
            } else {
                label.clone()
            },
        })
    };
    let label = fault
        .labels
        .first()
        .map(|(_, label)| label)
        .filter(|label| own.is_some() && label.contains(|c: char| c.is_ascii_digit()));
    lsp_types::Diagnostic {
        range: range(
            analysis.source(),
            own.or_else(first_use).unwrap_or_default(),
        ),
        severity: Some(if fault.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(fault.code.id().into())),
        source: Some("torsion".into()),
        message: itertools::join(
            [&fault.message].into_iter().chain(label).chain(&fault.help),
            "\n",
        ),
        related_information: Some(
            fault
                .labels
                .iter()
                .skip(usize::from(own.is_some()))
                .filter_map(related)
                .collect(),
        ),
        ..Default::default()
    }
}

pub(super) fn actions(uri: &Uri, analysis: &Analysis, wanted: Range) -> Vec<CodeActionOrCommand> {
    let (sources, mut actions) = (&analysis.run().sources, Vec::new());
    for fault in &analysis.run().diagnostics {
        let shown = diagnostic(uri, analysis, fault);
        for fix in fault.fixes.iter().filter(|_| {
            shown.range.start.line <= wanted.end.line && wanted.start.line <= shown.range.end.line
        }) {
            let Some(place) = location(uri, sources, fix.span) else {
                continue;
            };
            let title = match (sources.slice(fix.span), fix.replacement.trim()) {
                (old, "") => format!("Remove `{old}`"),
                ("", new) => format!("Add `{new}`"),
                (_, new) => format!("Change to `{new}`"),
            };
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(WorkspaceEdit::new(
                    [(
                        place.uri,
                        vec![TextEdit::new(place.range, fix.replacement.clone())],
                    )]
                    .into(),
                )),
                is_preferred: Some(fault.fixes.len() == 1),
                ..Default::default()
            }));
        }
    }
    actions
}
