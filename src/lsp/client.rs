//! What the client says that it understands. Whatever it leaves out, it is not sent.

use lsp_types::{CompletionItemKind, MarkupKind, SymbolKind};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) struct Client {
    /// It can be asked to report changes to files on disk.
    pub watches_files: bool,
    /// It can be told to ask for its inlay hints again.
    pub refreshes_hints: bool,
    /// It takes edits that name the version of the text that they were made for.
    pub takes_versioned_edits: bool,
    /// It shows the other places that a diagnostic points to.
    pub shows_related_places: bool,
    pub shows_preferred_fix: bool,
    pub nests_symbols: bool,
    pub prepares_rename: bool,
    pub fix_form: FixForm,
    pub hover_format: MarkupKind,
    /// Absent if it knows only those of the protocol's first version, as are `completion_kinds`.
    symbol_kinds: Option<Vec<SymbolKind>>,
    completion_kinds: Option<Vec<CompletionItemKind>>,
}

/// How a client can be offered a fix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FixForm {
    /// A code action that holds its edit.
    Action,
    /// A command, for which the server then sends the edit.
    Command,
    Unsupported,
}

impl Client {
    /// Reads each capability by itself, so that one with a strange value spoils no other.
    pub fn new(capabilities: &Value) -> Self {
        let workspace = &capabilities["workspace"];
        let document = &capabilities["textDocument"];
        let symbols = &document["documentSymbol"];

        let fix_form = if document["codeAction"]["codeActionLiteralSupport"].is_object() {
            FixForm::Action
        } else if workspace["applyEdit"] == true {
            FixForm::Command
        } else {
            FixForm::Unsupported
        };

        // The formats are listed in the order that the client prefers.
        let hover_formats = list(&document["hover"]["contentFormat"]).unwrap_or_default();
        let hover_format = hover_formats.into_iter().next();

        Self {
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            takes_versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            shows_related_places: document["publishDiagnostics"]["relatedInformation"] == true,
            shows_preferred_fix: document["codeAction"]["isPreferredSupport"] == true,
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            prepares_rename: document["rename"]["prepareSupport"] == true,
            fix_form,
            hover_format: hover_format.unwrap_or(MarkupKind::PlainText),
            symbol_kinds: list(&symbols["symbolKind"]["valueSet"]),
            completion_kinds: list(&document["completion"]["completionItemKind"]["valueSet"]),
        }
    }

    /// A kind of symbol, or one from the protocol's first version if the client lacks it.
    pub fn symbol_kind(&self, wanted: SymbolKind) -> SymbolKind {
        let is_known = match &self.symbol_kinds {
            Some(kinds) => kinds.contains(&wanted),
            // Of the kinds that an outline uses, only this one came later.
            None => wanted != SymbolKind::OBJECT,
        };
        if is_known { wanted } else { SymbolKind::CLASS }
    }

    /// A kind of completion from the protocol's first version, unless the client lacks it.
    pub fn completion_kind(&self, wanted: CompletionItemKind) -> Option<CompletionItemKind> {
        let kinds = self.completion_kinds.as_ref();
        let is_known = kinds.is_none_or(|kinds| kinds.contains(&wanted));
        is_known.then_some(wanted)
    }
}

/// The items of a list, without those that mean nothing to this server.
fn list<T: DeserializeOwned>(value: &Value) -> Option<Vec<T>> {
    let items = value.as_array()?.iter();
    Some(items.filter_map(|item| T::deserialize(item).ok()).collect())
}
