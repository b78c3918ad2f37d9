//! What the server offers, and its answer to each request.

use super::analysis::Analysis;
use super::client::{Client, FixForm};
use super::places::{offset, position, range_between};
use super::view::View;
use super::workspace::Workspace;
use super::{fixes, hints, hover, navigate, outline, rename};
use crate::completion::{self, Candidate, CandidateKind, Completions, TypedIn};
use crate::syntax;
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    InlayHintRequest, PrepareRenameRequest, Rename, Request as RequestKind,
};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionOptions, ExecuteCommandOptions, OneOf, Position,
    PositionEncodingKind, PrepareRenameResponse, Range, RenameOptions, ServerCapabilities,
    TextDocumentSyncKind, TextEdit, Uri, WorkDoneProgressOptions,
};

pub(super) fn capabilities(client: &Client) -> ServerCapabilities {
    let rename = if client.prepares_rename {
        OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: WorkDoneProgressOptions::default(),
        })
    } else {
        OneOf::Left(true)
    };
    let commands = ExecuteCommandOptions {
        commands: vec![fixes::COMMAND.into()],
        ..ExecuteCommandOptions::default()
    };

    ServerCapabilities {
        // The protocol has every client support this one, whichever others it lists.
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into(), "(".into()]),
            ..CompletionOptions::default()
        }),
        hover_provider: Some(true.into()),
        code_action_provider: Some((client.fix_form != FixForm::Unsupported).into()),
        execute_command_provider: (client.fix_form == FixForm::Command).then_some(commands),
        inlay_hint_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename),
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
pub(super) fn answer(workspace: &Workspace, client: &Client, request: Request) -> Response {
    let view = document_uri(&request).and_then(|uri| View::new(workspace, client, &uri));

    match request.method.as_str() {
        Completion::METHOD => reply::<Completion>(request, view, |view, params| {
            let cursor = params.text_document_position.position;
            Ok(Some(completions(view, cursor).into()))
        }),
        HoverRequest::METHOD => reply::<HoverRequest>(request, view, |view, params| {
            let cursor = params.text_document_position_params.position;
            let format = client.hover_format.clone();
            Ok(hover::hover(view.analysis, cursor, format))
        }),
        InlayHintRequest::METHOD => reply::<InlayHintRequest>(request, view, |view, params| {
            Ok(Some(hints::hints(view.analysis, params.range)))
        }),
        CodeActionRequest::METHOD => reply::<CodeActionRequest>(request, view, |view, params| {
            Ok(Some(fixes::offers(view, &params)))
        }),
        GotoDefinition::METHOD => reply::<GotoDefinition>(request, view, |view, params| {
            let cursor = params.text_document_position_params.position;
            Ok(navigate::definition(view, cursor).map(Into::into))
        }),
        PrepareRenameRequest::METHOD => {
            reply::<PrepareRenameRequest>(request, view, |view, params| {
                let range = rename::prepare(view, params.position)?;
                Ok(Some(PrepareRenameResponse::Range(range)))
            })
        }
        Rename::METHOD => reply::<Rename>(request, view, |view, params| {
            let cursor = params.text_document_position.position;
            rename::rename(view, cursor, &params.new_name).map(Some)
        }),
        DocumentSymbolRequest::METHOD => {
            reply::<DocumentSymbolRequest>(request, view, |view, _| {
                Ok(Some(outline::outline(view)))
            })
        }
        Formatting::METHOD => {
            reply::<Formatting>(request, view, |view, _| Ok(formatting_edits(view.analysis)))
        }
        _ => not_offered(request),
    }
}

/// Reads a request's parameters, and responds with the result or the refusal that `handler` gives.
fn reply<R: RequestKind>(
    request: Request,
    view: Option<View>,
    handler: impl FnOnce(&View, R::Params) -> Result<R::Result, String>,
) -> Response {
    let Request { id, params, .. } = request;
    let params = match serde_json::from_value(params) {
        Ok(params) => params,
        Err(error) => {
            return Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string());
        }
    };

    let Some(view) = view else {
        return Response::new_ok(id, ());
    };

    match handler(&view, params) {
        Ok(result) => Response::new_ok(id, result),
        Err(reason) => Response::new_err(id, ErrorCode::RequestFailed as i32, reason),
    }
}

fn not_offered(request: Request) -> Response {
    let message = format!("`{}` is not offered", request.method);
    Response::new_err(request.id, ErrorCode::MethodNotFound as i32, message)
}

fn completions(view: &View, cursor: Position) -> Vec<CompletionItem> {
    let analysis = view.analysis;
    let source = analysis.source();
    let end = offset(source, cursor);
    let before = &source.written()[..end];

    let Completions { start, candidates } =
        completion::complete(before, &analysis.known_names(), TypedIn::File);
    let typed = range_between(source, start, end);
    candidates
        .into_iter()
        .map(|candidate| completion_item(view.client, candidate, typed))
        .collect()
}

/// A candidate, as an edit that replaces what has been typed of it.
fn completion_item(client: &Client, candidate: Candidate, typed: Range) -> CompletionItem {
    let kind = match candidate.kind {
        CandidateKind::Keyword => CompletionItemKind::KEYWORD,
        CandidateKind::Name => CompletionItemKind::VARIABLE,
        CandidateKind::Property => CompletionItemKind::PROPERTY,
        CandidateKind::Function => CompletionItemKind::FUNCTION,
        CandidateKind::Unit => CompletionItemKind::UNIT,
    };
    CompletionItem {
        kind: client.completion_kind(kind),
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
