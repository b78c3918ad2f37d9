//! A small client of the language server protocol, with one file open.

use crate::harness::{Folder, items, string, with_forward_slashes};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, ExitStatus, Stdio};

/// Only one request is ever outstanding, so all can have the same id.
const REQUEST_ID: i32 = 7;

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
    server: Child,
    output: BufReader<ChildStdout>,
    folder: Folder,
    text: String,
    version: i32,
    /// What the server has published for the present text.
    pub diagnostics: Value,
}

impl Editor {
    /// Starts a server, opens a file in it, and waits for the file's diagnostics.
    pub fn open(text: &str) -> Self {
        let folder = Folder::with(&[("my lib.tor", "let rated = 5 N*m\n")]);
        let mut command = folder.command(&["lsp"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self {
            server,
            output,
            folder,
            text: text.into(),
            version: 1,
            diagnostics: Value::Null,
        };

        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.notify("initialized", json!({}));

        let document = json!({
            "uri": editor.uri(),
            "languageId": "torsion",
            "version": editor.version,
            "text": text,
        });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        editor.await_diagnostics();
        editor
    }

    /// Replaces the whole text, and waits for its diagnostics.
    pub fn change(&mut self, text: &str) {
        self.version += 1;
        self.text = text.into();

        let params = json!({
            "textDocument": { "uri": self.uri(), "version": self.version },
            "contentChanges": [{ "text": text }],
        });
        self.notify("textDocument/didChange", params);
        self.await_diagnostics();
    }

    /// Makes a request about the open file, and gives its result or its error.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri() });
        self.send(json!({ "id": REQUEST_ID, "method": method, "params": params }));

        let mut reply = self.receive_until(|message| message["id"] == REQUEST_ID);
        match reply.get("error") {
            Some(error) => error.clone(),
            None => reply["result"].take(),
        }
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

        let mut lines: Vec<Vec<u16>> = self
            .text
            .split('\n')
            .map(|line| line.encode_utf16().collect())
            .collect();

        // The last edit is made first, so that the places of the others stay true.
        for edit in edits.iter().rev() {
            let index = |end: &str, key: &str| edit["range"][end][key].as_u64().unwrap() as usize;
            let columns = index("start", "character")..index("end", "character");
            lines[index("start", "line")].splice(columns, string(&edit["newText"]).encode_utf16());
        }
        String::from_utf16(&lines.join(&u16::from(b'\n'))).unwrap()
    }

    /// The text with the name that ends at some words renamed, or the message that refuses it.
    pub fn renamed(&mut self, words: &str, name: &str) -> String {
        let params = json!({ "position": self.position_after(words), "newName": name });
        let edit = self.ask("textDocument/rename", params);
        self.edited(&edit)
    }

    /// Tells the server to exit, and waits until it has.
    pub fn exit(&mut self) -> ExitStatus {
        self.send(json!({ "method": "exit" }));
        self.server.wait().unwrap()
    }

    fn uri(&self) -> String {
        let path = with_forward_slashes(self.folder.path("main.tor").to_str().unwrap());
        // A Windows path starts with its drive, and not with the slash that a URI needs.
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20")
        )
    }

    fn await_diagnostics(&mut self) {
        let version = self.version;
        let mut message = self.receive_until(|message| message["params"]["version"] == version);
        self.diagnostics = message["params"]["diagnostics"].take();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();

        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        // The header is the line with the length, and a blank line.
        let mut header = String::new();
        for _ in 0..2 {
            let bytes_read = self.output.read_line(&mut header).unwrap();
            assert!(bytes_read > 0, "the server ended on: {}", self.text);
        }

        let length = header.trim().rsplit(' ').next().unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn receive_until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.receive();
            if is_wanted(&message) {
                return message;
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // A test may already be failing, so a failure here must not panic.
        if self.server.kill().is_ok() {
            self.server.wait().ok();
        }
    }
}
