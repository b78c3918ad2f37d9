//! A small client of the language server protocol, with one file open.

use super::LIBRARY;
use super::server::{Server, with_edits};
use crate::harness::{items, string};
use serde_json::{Value, json};
use std::process::ExitStatus;

const FILE_NAME: &str = "main.tor";

/// Enough requests for hints to outlast a solve on the slowest machine.
const HINT_ATTEMPTS: usize = 1_000_000;

/// A value that the server shows at the end of a line.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hint {
    /// Counted from 0.
    pub line: u64,
    pub label: String,
}

/// A running server. The file `my lib.tor`, which declares `rated`, lies beside the open one.
pub struct Editor {
    server: Server,
    text: String,
    version: i32,
    /// What the server has published for the present text.
    pub diagnostics: Value,
}

impl Editor {
    /// Starts a server, opens a file in it, and waits for the file's diagnostics.
    pub fn open(text: &str) -> Self {
        let capabilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "codeAction": { "codeActionLiteralSupport": {} },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
        } });
        let mut server = Server::start(&[LIBRARY], capabilities);
        let diagnostics = server.open(&server.uri(FILE_NAME), text);

        Self {
            server,
            text: text.into(),
            version: 1,
            diagnostics,
        }
    }

    /// Replaces the whole text, and waits for its diagnostics.
    pub fn change(&mut self, text: &str) {
        self.version += 1;
        self.text = text.into();
        self.server.change(&self.uri(), self.version, text);

        let version = self.version;
        let mut message = self
            .server
            .wait_for(|message| message["params"]["version"] == version);
        self.diagnostics = message["params"]["diagnostics"].take();
    }

    /// Makes a request about the open file, and gives its result or its error.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri() });
        self.server.ask(method, params)
    }

    /// Makes a request with the cursor just after some words.
    pub fn ask_after(&mut self, words: &str, method: &str) -> Value {
        let params = json!({ "position": self.position_after(words) });
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// The position just after the first place where the text has these words.
    pub fn position_after(&self, words: &str) -> Value {
        let end = self.text.find(words).unwrap() + words.len();
        let before = &self.text[..end];

        let line = before.matches('\n').count();
        let last_line = before.rsplit('\n').next().unwrap();
        json!({ "line": line, "character": last_line.encode_utf16().count() })
    }

    /// The hints in order. There are none until the solve has ended, so this asks until there are.
    pub fn hints(&mut self) -> Vec<Hint> {
        let whole_file = json!({
            "start": { "line": 0, "character": 0 },
            "end": { "line": 999, "character": 0 },
        });

        for _ in 0..HINT_ATTEMPTS {
            let reply = self.ask("textDocument/inlayHint", json!({ "range": whole_file }));
            let mut hints = Vec::new();
            for hint in items(&reply) {
                hints.push(Hint {
                    line: hint["position"]["line"].as_u64().unwrap(),
                    label: string(&hint["label"]).to_owned(),
                });
            }

            if !hints.is_empty() {
                hints.sort();
                return hints;
            }
        }
        panic!("no hints came for: {}", self.text);
    }

    /// The text with a workspace edit made, or the message that refuses it.
    pub fn edited(&self, edit: &Value) -> String {
        let Some(edits) = edit["changes"][self.uri()].as_array() else {
            return string(&edit["message"]).to_owned();
        };
        with_edits(&self.text, edits)
    }

    /// The text with the name that ends at some words renamed, or the message that refuses it.
    pub fn renamed(&mut self, words: &str, name: &str) -> String {
        let params = json!({ "position": self.position_after(words), "newName": name });
        let edit = self.ask("textDocument/rename", params);
        self.edited(&edit)
    }

    /// Tells the server to exit, and waits until it has.
    pub fn exit(&mut self) -> ExitStatus {
        self.server.exit()
    }

    fn uri(&self) -> String {
        self.server.uri(FILE_NAME)
    }
}
