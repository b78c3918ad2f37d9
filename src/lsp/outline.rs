//! The outline of a file: its statements, as a tree of symbols or as a list.

use super::places::range;
use super::view::View;
use crate::catalog::{Declaration, InSection, Meaning, Question};
use crate::source::Source;
use crate::syntax::{Item, Keyword};
use itertools::Itertools;
use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

/// The most words of its head that stand for a statement with no name.
const MOST_TITLE_WORDS: usize = 12;

pub(super) fn outline(view: &View) -> DocumentSymbolResponse {
    let tree = symbols(view, view.analysis.items());
    if view.client.nests_symbols {
        return DocumentSymbolResponse::Nested(tree);
    }
    DocumentSymbolResponse::Flat(flattened(view, tree, None))
}

/// Lists each symbol before those inside it, which name it as their container.
fn flattened(
    view: &View,
    tree: Vec<DocumentSymbol>,
    container: Option<&str>,
) -> Vec<SymbolInformation> {
    let mut list = Vec::new();
    for symbol in tree {
        #[expect(deprecated, reason = "the protocol's type has the field")]
        list.push(SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: Location::new(view.document.uri.clone(), symbol.range),
            container_name: container.map(str::to_owned),
        });

        let children = symbol.children.unwrap_or_default();
        list.extend(flattened(view, children, Some(&symbol.name)));
    }
    list
}

fn symbols(view: &View, items: &[Item]) -> Vec<DocumentSymbol> {
    items.iter().filter_map(|item| symbol(view, item)).collect()
}

fn symbol(view: &View, item: &Item) -> Option<DocumentSymbol> {
    let source = view.analysis.source();
    let keyword = item.keyword?;
    let kind = view.client.symbol_kind(symbol_kind(keyword)?);
    let selected = item.name().map_or(item.span, |name| name.span);

    #[expect(deprecated, reason = "the protocol's type has the field")]
    Some(DocumentSymbol {
        name: title(source, item, keyword),
        detail: Some(keyword.word().into()),
        kind,
        tags: None,
        deprecated: None,
        range: range(source, item.whole_span()),
        selection_range: range(source, selected),
        children: Some(symbols(view, item.children())),
    })
}

/// A statement's name, or else the words after its keyword, or else the keyword.
fn title(source: &Source, item: &Item, keyword: Keyword) -> String {
    if let Some(name) = item.name() {
        return name.text.to_string();
    }

    let after_keyword = source.slice(item.span).split_whitespace().skip(1);
    let words = after_keyword.take(MOST_TITLE_WORDS).join(" ");
    if words.is_empty() {
        keyword.word().to_owned()
    } else {
        words
    }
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
