//! What the server offers, and its answer to each request.

use super::analysis::Analysis;
use super::places::{offset, position, range_between};
use super::workspace::Workspace;
use super::{diagnostics, hints, hover, navigate, outline, rename};
use crate::completion::{self, Candidate, CandidateKind, Completions, TypedIn};
use crate::syntax;
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    InlayHintRequest, Rename, Request as RequestKind,
};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionOptions, OneOf, Position, Range,
    ServerCapabilities, TextDocumentSyncKind, TextEdit, Uri,
};

pub(super) fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into(), "(".into()]),
            ..CompletionOptions::default()
        }),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..ServerCapabilities::default()
    }
}

/// Whether a request is worth holding for a solve that is under way.
pub(super) fn wants_values(request: &Request) -> bool {
    matches!(
        request.method.as_str(),
        HoverRequest::METHOD | InlayHintRequest::METHOD | CodeActionRequest::METHOD
    )
}

/// The file that a request is about.
pub(super) fn document_uri(request: &Request) -> Option<Uri> {
    let uri = request.params["textDocument"]["uri"].as_str()?;
    uri.parse().ok()
}

/// Answers from what is known at this moment. The answer about a file that is not open is null.
pub(super) fn answer(workspace: &Workspace, request: Request) -> Response {
    let Some(uri) = document_uri(&request) else {
        return not_offered(request);
    };
    let Some((document, analysis)) = workspace.analysed(&uri) else {
        return Response::new_ok(request.id, ());
    };

    match request.method.as_str() {
        Completion::METHOD => reply::<Completion>(request, |params| {
            let cursor = params.text_document_position.position;
            Ok(Some(completions(analysis, cursor).into()))
        }),
        HoverRequest::METHOD => reply::<HoverRequest>(request, |params| {
            let cursor = params.text_document_position_params.position;
            Ok(hover::hover(analysis, cursor))
        }),
        InlayHintRequest::METHOD => reply::<InlayHintRequest>(request, |params| {
            Ok(Some(hints::hints(analysis, params.range)))
        }),
        CodeActionRequest::METHOD => reply::<CodeActionRequest>(request, |params| {
            Ok(Some(diagnostics::actions(&uri, analysis, params.range)))
        }),
        GotoDefinition::METHOD => reply::<GotoDefinition>(request, |params| {
            let cursor = params.text_document_position_params.position;
            Ok(navigate::definition(&uri, analysis, cursor).map(Into::into))
        }),
        Rename::METHOD => reply::<Rename>(request, |params| {
            let cursor = params.text_document_position.position;
            let files = workspace.unsaved();
            rename::rename(&uri, document, analysis, files, cursor, &params.new_name).map(Some)
        }),
        DocumentSymbolRequest::METHOD => reply::<DocumentSymbolRequest>(request, |_| {
            let symbols = outline::outline(analysis.source(), analysis.items());
            Ok(Some(symbols.into()))
        }),
        Formatting::METHOD => reply::<Formatting>(request, |_| Ok(formatting_edits(analysis))),
        _ => not_offered(request),
    }
}

/// Reads a request's parameters, and responds with the result or the refusal that `handler` gives.
fn reply<R: RequestKind>(
    request: Request,
    handler: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Response {
    let Request { id, params, .. } = request;
    let params = match serde_json::from_value(params) {
        Ok(params) => params,
        Err(error) => {
            return Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string());
        }
    };

    match handler(params) {
        Ok(result) => Response::new_ok(id, result),
        Err(reason) => Response::new_err(id, ErrorCode::RequestFailed as i32, reason),
    }
}

fn not_offered(request: Request) -> Response {
    let message = format!("`{}` is not offered", request.method);
    Response::new_err(request.id, ErrorCode::MethodNotFound as i32, message)
}

fn completions(analysis: &Analysis, cursor: Position) -> Vec<CompletionItem> {
    let source = analysis.source();
    let end = offset(source, cursor);
    let before = &source.written()[..end];

    let Completions { start, candidates } =
        completion::complete(before, &analysis.known_names(), TypedIn::File);
    let typed = range_between(source, start, end);
    candidates
        .into_iter()
        .map(|candidate| completion_item(candidate, typed))
        .collect()
}

/// A candidate, as an edit that replaces what has been typed of it.
fn completion_item(candidate: Candidate, typed: Range) -> CompletionItem {
    let kind = match candidate.kind {
        CandidateKind::Keyword => CompletionItemKind::KEYWORD,
        CandidateKind::Name => CompletionItemKind::VARIABLE,
        CandidateKind::Property => CompletionItemKind::PROPERTY,
        CandidateKind::Function => CompletionItemKind::FUNCTION,
        CandidateKind::Unit => CompletionItemKind::UNIT,
    };
    CompletionItem {
        kind: Some(kind),
        text_edit: Some(TextEdit::new(typed, candidate.word.clone()).into()),
        ..CompletionItem::new_simple(candidate.word, candidate.help)
    }
}

/// The edits that lay a file out, unless it does not parse.
fn formatting_edits(analysis: &Analysis) -> Option<Vec<TextEdit>> {
    let source = analysis.source();
    let formatted = syntax::format_as_saved(source).ok()?;
    if formatted == source.written() {
        return Some(Vec::new());
    }

    let end = position(source, source.written().len());
    let whole_file = Range::new(Position::default(), end);
    Some(vec![TextEdit::new(whole_file, formatted)])
}
