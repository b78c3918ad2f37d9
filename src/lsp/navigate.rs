//! Definitions, renaming and the outline.

use super::document::{Analysis, Document, Unsaved};
use super::places::{location, offset, range};
use crate::catalog::{Declaration, InSection, Meaning, Question};
use crate::run::Run;
use crate::source::{Source, Span};
use crate::syntax::{self, File, Item, Keyword, Mention, Role, Statement};
use itertools::Itertools;
use lsp_types::{DocumentSymbol, Location, Position, SymbolKind, TextEdit, Uri, WorkspaceEdit};

fn mentions(files: &[(File, crate::load::Role)]) -> Vec<Mention> {
    files.iter().flat_map(|(file, _)| file.mentions()).collect()
}

fn is_same(a: &Mention, b: &Mention) -> bool {
    a.text == b.text && a.scope == b.scope
}

/// Where the name at a position is declared.
fn declaration<'m>(
    analysis: &Analysis,
    all: &'m [Mention],
    position: Position,
) -> Option<&'m Mention> {
    let (source, at) = (analysis.source(), offset(analysis.source(), position));
    let is_here = |mention: &&Mention| {
        let is_written_here = analysis.checked().sources.holding(mention.span).base == 0
            && !matches!(mention.role, Role::Joined(_));
        is_written_here
            && Some(source.written_range(mention.span))
                .is_some_and(|written| written.start <= at && at <= written.end)
    };
    let here = all.iter().find(is_here)?;
    all.iter()
        .find(|mention| mention.role != Role::Use && is_same(mention, here))
}

pub(super) fn definition(uri: &Uri, analysis: &Analysis, position: Position) -> Option<Location> {
    location(
        uri,
        &analysis.checked().sources,
        declaration(analysis, &mentions(&analysis.files), position)?.span,
    )
}

/// Renames in this file and those that it uses, or says why that would not be safe.
pub(super) fn rename(
    uri: &Uri,
    (document, analysis): (&Document, &Analysis),
    files: Unsaved,
    position: Position,
    new: &str,
) -> Result<WorkspaceEdit, String> {
    let (all, sources) = (mentions(&analysis.files), &analysis.checked().sources);
    let old = declaration(analysis, &all, position).ok_or("there is no declared name here")?;
    if let Role::Joined(_) = old.role {
        return Err(format!(
            "`{}` is named after its stations; rename one of those, or write `segment {new}: ...`",
            old.text
        ));
    }
    if syntax::leading_word(new) != new
        || !new.starts_with(|c: char| c == '_' || c.is_alphabetic())
        || syntax::RESERVED.contains(&new)
    {
        return Err(format!("`{new}` cannot be a name"));
    }
    if analysis
        .files
        .iter()
        .any(|(file, _)| has_unread(&file.items))
    {
        return Err("a statement cannot be read, and may use this name; mend it first".into());
    }
    // A segment that is named after a station follows it.
    let follower = |mention: &Mention| {
        let Role::Joined(ends) = &mention.role else {
            return None;
        };
        (old.scope.is_none() && ends.contains(&old.text)).then(|| {
            (
                mention.text.clone(),
                ends.iter()
                    .map(|end| if *end == old.text { new } else { end })
                    .collect::<String>(),
            )
        })
    };
    let renamed: Vec<_> = all
        .iter()
        .filter_map(follower)
        .chain([(old.text.clone(), new.to_owned())])
        .collect();
    let edit = |mention: &Mention| {
        renamed
            .iter()
            .find(|(text, _)| *text == mention.text && mention.scope == old.scope)
            .map(|(_, new)| (mention.span, new.as_str()))
    };
    let edits: Vec<_> = all
        .iter()
        .filter(|mention| !matches!(mention.role, Role::Joined(_)))
        .filter_map(edit)
        .sorted()
        .collect();
    let placed = edits.iter().map(|&(span, new)| {
        location(uri, sources, span)
            .map(|place| (place.uri, TextEdit::new(place.range, new.into())))
    });
    let placed = placed
        .collect::<Option<Vec<_>>>()
        .ok_or_else(|| format!("`{}` is built in", old.text))?;
    if !keeps_meaning(document, analysis, files, &edits, all.len()) {
        return Err(format!(
            "`{new}` would clash with another name or a unit, or `{}` is used in a way that cannot be followed",
            old.text
        ));
    }
    Ok(WorkspaceEdit::new(placed.into_iter().into_group_map()))
}

fn has_unread(items: &[Item]) -> bool {
    items.iter().any(|item| {
        matches!(item.statement, Statement::Broken { .. }) || has_unread(item.children())
    })
}

/// Makes the edits in memory. They must raise no new error, and leave every name a name.
fn keeps_meaning(
    document: &Document,
    analysis: &Analysis,
    mut files: Unsaved,
    edits: &[(Span, &str)],
    count: usize,
) -> bool {
    let sources = &analysis.checked().sources;
    let edited = |source: &Source| {
        let mut text = source.written().to_owned();
        edits
            .iter()
            .rev()
            .filter(|(span, _)| sources.holding(*span).base == source.base)
            .for_each(|(span, new)| text.replace_range(source.written_range(*span), new));
        text
    };
    sources
        .iter()
        .skip(1)
        .for_each(|source| files.replace(source.name.clone().into(), edited(source).into()));
    let (after, parsed) = Run::checked(files.request(&document.path, &edited(analysis.source())));
    let codes = |run: &Run| {
        run.diagnostics
            .iter()
            .map(|fault| fault.code)
            .collect::<Vec<_>>()
    };
    let declared = |all: Vec<Mention>| {
        all.into_iter()
            .filter(|mention| mention.role != Role::Use)
            .map(|mention| (mention.text, mention.scope))
            .unique()
            .count()
    };
    let all = mentions(&parsed);
    codes(&after) == codes(analysis.checked())
        && all.len() == count
        && declared(all) == declared(mentions(&analysis.files))
}

/// How a statement is shown in the outline, if it is.
fn symbol_kind(keyword: Keyword) -> Option<SymbolKind> {
    match keyword.meaning() {
        Meaning::Value | Meaning::InSection(InSection::Point) => Some(SymbolKind::CONSTANT),
        Meaning::Question(Question::Find | Question::Solve) => Some(SymbolKind::VARIABLE),
        Meaning::Question(Question::Table) => Some(SymbolKind::ARRAY),
        Meaning::Question(Question::Require | Question::Expect) => Some(SymbolKind::BOOLEAN),
        Meaning::Declaration(Declaration::Shaft) => Some(SymbolKind::MODULE),
        Meaning::Declaration(_)
        | Meaning::InShaft(_)
        | Meaning::InSection(_)
        | Meaning::Fasteners(_) => keyword.takes_a_block().then_some(SymbolKind::OBJECT),
        Meaning::Question(Question::Show)
        | Meaning::Setting(_)
        | Meaning::Use
        | Meaning::Load(_) => None,
    }
}

pub(super) fn outline(source: &Source, items: &[Item]) -> Vec<DocumentSymbol> {
    let symbol = |item: &Item| {
        let keyword = item.keyword?;
        let kind = symbol_kind(keyword)?;
        let words = source
            .slice(item.span)
            .split_whitespace()
            .skip(1)
            .take(12)
            .join(" ");
        let name = item
            .name()
            .map(|name| name.text.to_string())
            .or((!words.is_empty()).then_some(words))
            .unwrap_or_else(|| keyword.word().to_owned());
        #[expect(deprecated, reason = "the protocol's type has the field")]
        Some(DocumentSymbol {
            name,
            detail: Some(keyword.word().into()),
            kind,
            tags: None,
            deprecated: None,
            range: range(source, item.whole_span()),
            selection_range: range(source, item.name().map_or(item.span, |name| name.span)),
            children: Some(outline(source, item.children())),
        })
    };
    items.iter().filter_map(symbol).collect()
}
