//! One open file as a client sees it, and the places and edits that the client is given for it.

use super::analysis::Analysis;
use super::client::Client;
use super::places::{is_in_main_file, range};
use super::uris::uri_of;
use super::workspace::{Document, Workspace};
use crate::load::MATERIALS_NAME;
use crate::source::Span;
use indexmap::IndexMap;
use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextEdit, Uri, WorkspaceEdit,
};
use std::path::Path;

/// All that an answer about one file draws on.
pub(super) struct View<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub workspace: &'a Workspace,
    pub client: &'a Client,
}

/// One place where the text changes. Edits sort into the order of the text.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edit {
    pub span: Span,
    pub new: String,
}

/// Why an edit cannot be offered.
pub(super) enum Uneditable {
    /// It lies in the built-in materials.
    BuiltIn,
    /// It would change a file on behalf of a text that is no file, such as an old version of one.
    FromCopy,
}

impl<'a> View<'a> {
    /// The view of a file, if that is open.
    pub fn new(workspace: &'a Workspace, client: &'a Client, uri: &Uri) -> Option<Self> {
        let (document, analysis) = workspace.analysed(uri)?;
        Some(Self {
            document,
            analysis,
            workspace,
            client,
        })
    }

    /// Where a span is, unless that is in the built-in materials. An open file is named as the
    /// client names it, or the client might load a second copy.
    pub fn location(&self, span: Span) -> Option<Location> {
        let sources = &self.analysis.checked.sources;
        let source = sources.holding(span);
        let path = Path::new(&source.name);

        let uri = if is_in_main_file(sources, span) {
            self.document.uri.clone()
        } else if source.name == MATERIALS_NAME {
            return None;
        } else if let Some(open) = self.workspace.open_at(path) {
            open.uri.clone()
        } else {
            uri_of(path)?
        };
        Some(Location::new(uri, range(source, span)))
    }

    /// Edits in the protocol's form, with the version of each open file if the client takes that.
    pub fn workspace_edit(&self, edits: &[Edit]) -> Result<WorkspaceEdit, Uneditable> {
        let mut by_file: IndexMap<Uri, Vec<TextEdit>> = IndexMap::new();
        for edit in edits {
            let place = self.location(edit.span).ok_or(Uneditable::BuiltIn)?;
            if !self.document.is_file && place.uri != self.document.uri {
                return Err(Uneditable::FromCopy);
            }
            let text_edit = TextEdit::new(place.range, edit.new.clone());
            by_file.entry(place.uri).or_default().push(text_edit);
        }

        if !self.client.takes_versioned_edits {
            return Ok(WorkspaceEdit::new(by_file.into_iter().collect()));
        }

        let mut changes = Vec::new();
        for (uri, edits) in by_file {
            let version = self.workspace.version_of(&uri);
            changes.push(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
                edits: edits.into_iter().map(OneOf::Left).collect(),
            });
        }
        Ok(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(changes)),
            ..WorkspaceEdit::default()
        })
    }
}
