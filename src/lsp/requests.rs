//! What the server offers, and its answer to each request.

use super::document::{Analysis, Workspace};
use super::places::{offset, position, range};
use super::{faults, navigate};
use crate::completion::{self, Sort};
use crate::report::inspect;
use crate::source::Span;
use crate::syntax::{self, Item};
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::*;

pub(super) fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into(), "(".into()]),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

/// Whether it is worth holding for a solve that is under way.
pub(super) fn wants_values(request: &Request) -> bool {
    [
        asked::HoverRequest::METHOD,
        asked::InlayHintRequest::METHOD,
        asked::CodeActionRequest::METHOD,
    ]
    .contains(&request.method.as_str())
}

/// Nothing, if the request is of another kind.
fn reply<R: asked::Request>(
    request: &Request,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Option<Response> {
    let id = request.id.clone();
    (request.method == R::METHOD).then(|| {
        match serde_json::from_value(request.params.clone()).map(answer) {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err(why)) => Response::new_err(id, ErrorCode::RequestFailed as i32, why),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    })
}

pub(super) fn answer(workspace: &Workspace, request: Request) -> Response {
    let unknown = || {
        Response::new_err(
            request.id.clone(),
            ErrorCode::MethodNotFound as i32,
            format!("`{}` is not offered", request.method),
        )
    };
    let Some(uri) = request.params["textDocument"]["uri"]
        .as_str()
        .and_then(|uri| uri.parse().ok())
    else {
        return unknown();
    };
    let Some(open @ (_, analysis)) = workspace.analysed(&uri) else {
        return Response::new_ok(request.id, ());
    };
    let items = analysis.file().map_or(&[][..], |file| &file.items);
    reply::<asked::Completion>(&request, |at| {
        Ok(Some(
            completions(analysis, at.text_document_position.position).into(),
        ))
    })
    .or_else(|| {
        reply::<asked::HoverRequest>(&request, |at| {
            Ok(hover(analysis, at.text_document_position_params.position))
        })
    })
    .or_else(|| {
        reply::<asked::InlayHintRequest>(&request, |within| {
            Ok(Some(hints(analysis, items, within.range)))
        })
    })
    .or_else(|| {
        reply::<asked::CodeActionRequest>(&request, |within| {
            Ok(Some(faults::actions(&uri, analysis, within.range)))
        })
    })
    .or_else(|| {
        reply::<asked::GotoDefinition>(&request, |at| {
            Ok(
                navigate::definition(&uri, analysis, at.text_document_position_params.position)
                    .map(Into::into),
            )
        })
    })
    .or_else(|| {
        reply::<asked::Rename>(&request, |at| {
            navigate::rename(
                &uri,
                open,
                workspace.unsaved(),
                at.text_document_position.position,
                &at.new_name,
            )
            .map(Some)
        })
    })
    .or_else(|| {
        reply::<asked::DocumentSymbolRequest>(&request, |_| {
            Ok(Some(navigate::outline(analysis.source(), items).into()))
        })
    })
    .or_else(|| reply::<asked::Formatting>(&request, |_| Ok(formatted(analysis))))
    .unwrap_or_else(unknown)
}

fn completions(analysis: &Analysis, at: Position) -> Vec<CompletionItem> {
    let (source, end) = (analysis.source(), offset(analysis.source(), at));
    let (start, candidates) =
        completion::complete(&source.written()[..end], &known_names(analysis), false);
    let typed = Range::new(position(source, start), position(source, end));
    let item = |candidate: completion::Candidate| CompletionItem {
        kind: Some(match candidate.sort {
            Sort::Keyword => CompletionItemKind::KEYWORD,
            Sort::Name => CompletionItemKind::VARIABLE,
            Sort::Property => CompletionItemKind::PROPERTY,
            Sort::Function => CompletionItemKind::FUNCTION,
            Sort::Unit => CompletionItemKind::UNIT,
        }),
        text_edit: Some(TextEdit::new(typed, candidate.word.clone()).into()),
        ..CompletionItem::new_simple(candidate.word, candidate.help)
    };
    candidates.into_iter().map(item).collect()
}

fn known_names(analysis: &Analysis) -> Vec<completion::Known> {
    completion::known_names(&analysis.checked().program)
}

fn hover(analysis: &Analysis, at: Position) -> Option<Hover> {
    let (source, text, at) = (
        analysis.source(),
        analysis.source().written(),
        offset(analysis.source(), at),
    );
    let end = at + syntax::leading_word(&text[at..]).len();
    let (start, candidates) = completion::complete(&text[..end], &known_names(analysis), false);
    let found = candidates
        .into_iter()
        .find(|candidate| candidate.word == text[start..end]);
    if start == end || syntax::context(&text[..start]).is_in_text {
        return None;
    }
    let path = &text[text[..start]
        .trim_end_matches(|c| syntax::is_word_part(c) || c == '.')
        .len()..end];
    // A property, a keyword or a unit may be spelt like one of the user's names.
    let is_users =
        path.contains('.') || found.as_ref().is_none_or(|found| found.sort == Sort::Name);
    let value = analysis
        .solved
        .as_ref()
        .filter(|_| is_users)
        .and_then(|run| {
            inspect::one_value(run, path)
                .map(|value| format!("{path} = {value}\n"))
                .or_else(|| inspect::one_part(run, path))
        });
    let parts: Vec<_> = value
        .map(|value| format!("```text\n{}```", textwrap::dedent(&value)))
        .into_iter()
        .chain(
            found
                .map(|found| found.help)
                .filter(|help| !help.is_empty()),
        )
        .collect();
    let contents = HoverContents::Markup(MarkupContent {
        kind: MarkupKind::Markdown,
        value: parts.join("\n\n"),
    });
    (!parts.is_empty()).then(|| Hover {
        contents,
        range: Some(Range::new(position(source, start), position(source, end))),
    })
}

/// The end of the innermost statement that holds a span.
fn statement_end(items: &[Item], span: Span) -> Option<Span> {
    let item = items[..items.partition_point(|item| item.span.start <= span.start)]
        .last()
        .filter(|item| span.start < item.whole_span().end)?;
    statement_end(item.children(), span)
        .filter(|_| {
            item.keyword
                .is_some_and(|keyword| keyword.homes() == [syntax::TOP_LEVEL])
        })
        .or(Some(item.whole_span().after()))
}

fn hints(analysis: &Analysis, items: &[Item], within: Range) -> Vec<InlayHint> {
    let hint = |(span, text): (Span, String)| {
        let position = range(analysis.source(), statement_end(items, span)?).start;
        let label = InlayHintLabel::String(text);
        (within.start.line..=within.end.line)
            .contains(&position.line)
            .then_some(InlayHint {
                position,
                label,
                kind: None,
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
    };
    analysis
        .solved
        .iter()
        .flat_map(inspect::outcomes)
        .filter_map(hint)
        .collect()
}

/// Nothing, for a file that does not parse.
fn formatted(analysis: &Analysis) -> Option<Vec<TextEdit>> {
    let source = analysis.source();
    let text = syntax::format_as_saved(source).ok()?;
    let whole = Range::new(
        Position::default(),
        position(source, source.written().len()),
    );
    Some(Vec::from_iter(
        (text != source.written()).then(|| TextEdit::new(whole, text)),
    ))
}
