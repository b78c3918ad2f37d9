//! Errors and warnings in the protocol's form, and their fixes as code actions.

use super::analysis::Analysis;
use super::places::{is_in_main_file, location, range};
use crate::diagnostic::{Diagnostic, Fix, Label};
use crate::source::{Sources, Span};
use crate::syntax::Keyword;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation,
    DiagnosticSeverity, NumberOrString, Range, TextEdit, Uri, WorkspaceEdit,
};

/// Every diagnostic of a file.
pub(super) fn all(uri: &Uri, analysis: &Analysis) -> Vec<lsp_types::Diagnostic> {
    let faults = analysis.run().diagnostics.iter();
    faults.map(|fault| convert(uri, analysis, fault)).collect()
}

fn convert(uri: &Uri, analysis: &Analysis, fault: &Diagnostic) -> lsp_types::Diagnostic {
    let sources = &analysis.run().sources;

    // A fault in a file that this one uses is shown on the first `use`, with a link to it.
    let (span, label, other_labels) = match fault.labels.split_first() {
        Some((first, others)) if is_in_main_file(sources, first.span) => {
            (first.span, first.text.as_str(), others)
        }
        _ => (first_use(analysis), "", fault.labels.as_slice()),
    };

    let severity = if fault.is_error() {
        DiagnosticSeverity::ERROR
    } else {
        DiagnosticSeverity::WARNING
    };
    lsp_types::Diagnostic {
        range: range(analysis.source(), span),
        severity: Some(severity),
        code: Some(NumberOrString::String(fault.code.id().into())),
        source: Some("torsion".into()),
        message: message(fault, label),
        related_information: Some(links(uri, sources, other_labels)),
        ..lsp_types::Diagnostic::default()
    }
}

/// The place of the file's first `use`, or else its start.
fn first_use(analysis: &Analysis) -> Span {
    let mut items = analysis.items().iter();
    let first = items.find(|item| item.keyword == Some(Keyword::Use));
    first.map(|item| item.span).unwrap_or_default()
}

/// The message and the help. The label goes between them only if it adds a number.
fn message(fault: &Diagnostic, label: &str) -> String {
    let mut lines = vec![fault.message.as_str()];
    if label.contains(|c: char| c.is_ascii_digit()) {
        lines.push(label);
    }
    if let Some(help) = &fault.help {
        lines.push(help);
    }
    lines.join("\n")
}

/// A link to each labelled place that the editor can open.
fn links(uri: &Uri, sources: &Sources, labels: &[Label]) -> Vec<DiagnosticRelatedInformation> {
    let mut links = Vec::new();
    for Label { span, text: label } in labels {
        let Some(location) = location(uri, sources, *span) else {
            continue;
        };
        let message = if label.is_empty() { "here" } else { label };
        links.push(DiagnosticRelatedInformation {
            location,
            message: message.to_owned(),
        });
    }
    links
}

/// The fixes for the diagnostics that share a line with a range.
pub(super) fn actions(uri: &Uri, analysis: &Analysis, wanted: Range) -> Vec<CodeActionOrCommand> {
    let run = analysis.run();

    let mut actions = Vec::new();
    for fault in &run.diagnostics {
        let shown = convert(uri, analysis, fault);
        if !share_a_line(shown.range, wanted) {
            continue;
        }

        for fix in &fault.fixes {
            let Some(place) = location(uri, &run.sources, fix.span) else {
                continue;
            };
            let edit = TextEdit::new(place.range, fix.replacement.clone());
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: title(fix, &run.sources),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(WorkspaceEdit::new([(place.uri, vec![edit])].into())),
                is_preferred: Some(fault.fixes.len() == 1),
                ..CodeAction::default()
            }));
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
