//! What is shown when the pointer rests on a word: its value, and its help.

use super::analysis::Analysis;
use super::places::{offset, range_between};
use crate::completion::{self, CandidateKind, Completions, TypedIn};
use crate::report::inspect;
use crate::run::Run;
use crate::syntax;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

pub(super) fn hover(analysis: &Analysis, position: Position, format: MarkupKind) -> Option<Hover> {
    let source = analysis.source();
    let text = source.written();
    let cursor = offset(source, position);
    let end = cursor + syntax::leading_word(&text[cursor..]).len();

    // A word means here what completion would offer it as.
    let Completions { start, candidates } =
        completion::complete(&text[..end], &analysis.known_names(), TypedIn::File);
    let word = &text[start..end];
    if word.is_empty() || syntax::context(&text[..start]).is_in_text {
        return None;
    }
    let meaning = candidates.into_iter().find(|offered| offered.word == word);

    // A property, a keyword or a unit may be spelt like one of the user's names.
    let path_start = start - completion::trailing_path(&text[..start]).len();
    let path = &text[path_start..end];
    let is_built_in = meaning
        .as_ref()
        .is_some_and(|meaning| meaning.kind != CandidateKind::Name);

    let mut paragraphs = Vec::new();
    if (path.contains('.') || !is_built_in)
        && let Some(run) = &analysis.solved
        && let Some(value) = value_of(run, path)
    {
        let value = textwrap::dedent(&value);
        paragraphs.push(match format {
            MarkupKind::Markdown => format!("```text\n{value}```"),
            MarkupKind::PlainText => value.trim_end().to_owned(),
        });
    }
    if let Some(meaning) = meaning
        && !meaning.help.is_empty()
    {
        paragraphs.push(match format {
            MarkupKind::Markdown => meaning.help,
            MarkupKind::PlainText => meaning.help.replace('`', ""),
        });
    }
    if paragraphs.is_empty() {
        return None;
    }

    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: format,
            value: paragraphs.join("\n\n"),
        }),
        range: Some(range_between(source, start, end)),
    })
}

/// The value at a path such as `AB.stress`, or all the results of a part such as `AB`.
fn value_of(run: &Run, path: &str) -> Option<String> {
    match inspect::one_value(run, path) {
        Some(value) => Some(format!("{path} = {value}\n")),
        None => inspect::one_part(run, path),
    }
}
