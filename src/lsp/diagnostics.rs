//! Errors and warnings in the protocol's form.

use super::analysis::Analysis;
use super::places::{is_in_main_file, range};
use super::view::View;
use crate::diagnostic::{Diagnostic, Label};
use crate::source::{Sources, Span};
use crate::syntax::Keyword;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString};
use std::path::Path;

/// Every diagnostic of a file.
pub(super) fn all(view: &View) -> Vec<lsp_types::Diagnostic> {
    let faults = view.analysis.run().diagnostics.iter();
    faults.map(|fault| convert(view, fault)).collect()
}

pub(super) fn convert(view: &View, fault: &Diagnostic) -> lsp_types::Diagnostic {
    let analysis = view.analysis;
    let sources = &analysis.run().sources;

    // A fault in a file that this one uses is shown on the first `use`, with a link to it.
    let (span, label, other_labels) = match fault.labels.split_first() {
        Some((first, others)) if is_in_main_file(sources, first.span) => {
            (first.span, first.text.as_str(), others)
        }
        _ => (first_use(analysis), "", fault.labels.as_slice()),
    };

    let mut message = message(fault, label);
    let mut related_information = None;
    if view.client.shows_related_places {
        related_information = Some(links(view, other_labels));
    } else {
        for label in other_labels {
            message.push('\n');
            message.push_str(&place_in_words(sources, label));
        }
    }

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
        message,
        related_information,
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
fn links(view: &View, labels: &[Label]) -> Vec<DiagnosticRelatedInformation> {
    let mut links = Vec::new();
    for Label { span, text: label } in labels {
        let Some(location) = view.location(*span) else {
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

/// A labelled place for a client that shows no links, such as `gears.tor, line 3: declared here`.
fn place_in_words(sources: &Sources, label: &Label) -> String {
    let path = Path::new(&sources.holding(label.span).name);
    let file = path.file_name().unwrap_or_default().display();
    let line = sources.line(label.span);

    if label.text.is_empty() {
        format!("{file}, line {line}")
    } else {
        format!("{file}, line {line}: {}", label.text)
    }
}
