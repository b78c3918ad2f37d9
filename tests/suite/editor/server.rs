//! The real binary as a language server, and the messages on its standard streams.

use crate::harness::{Folder, with_forward_slashes};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, ExitStatus, Stdio};

pub struct Server {
    pub folder: Folder,
    /// What the server said that it offers.
    pub capabilities: Value,
    process: Child,
    output: BufReader<ChildStdout>,
    /// The messages that came while another was being waited for.
    unread: VecDeque<Value>,
    requests_sent: u64,
}

impl Server {
    /// Starts a server in a folder of files, and tells it nothing.
    pub fn spawn(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command(&["lsp"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();

        Self {
            folder,
            capabilities: Value::Null,
            output: BufReader::new(process.stdout.take().unwrap()),
            process,
            unread: VecDeque::new(),
            requests_sent: 0,
        }
    }

    /// Starts a server, and makes the opening exchange as a client with these capabilities.
    pub fn start(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut server = Self::spawn(files);
        let mut reply = server.ask("initialize", json!({ "capabilities": capabilities }));
        server.capabilities = reply["capabilities"].take();
        server.notify("initialized", json!({}));
        server
    }

    /// The URI of a file in the folder. The name is not escaped.
    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.path("");
        let folder = with_forward_slashes(folder.to_str().unwrap()).replace(' ', "%20");
        // A Windows path starts with its drive, and not with the slash that a URI needs.
        format!("file:///{}/{name}", folder.trim_matches('/'))
    }

    /// Opens a text as version 1, and gives its diagnostics.
    pub fn open(&mut self, uri: &str, text: &str) -> Value {
        let document = json!({ "uri": uri, "languageId": "torsion", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics(uri)
    }

    pub fn change(&mut self, uri: &str, version: i32, text: &str) {
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, uri: &str) {
        let params = json!({ "textDocument": { "uri": uri } });
        self.notify("textDocument/didClose", params);
    }

    /// The next diagnostics that are published for a file.
    pub fn diagnostics(&mut self, uri: &str) -> Value {
        let mut message = self.wait_for(|message| message["params"]["uri"] == uri);
        message["params"]["diagnostics"].take()
    }

    /// Waits until a file's diagnostics are published with this many faults.
    pub fn await_fault_count(&mut self, uri: &str, count: usize) {
        self.wait_for(|message| {
            let faults = message["params"]["diagnostics"].as_array();
            message["params"]["uri"] == uri && faults.map(Vec::len) == Some(count)
        });
    }

    /// Makes a request about a file, such as `hover`, and gives its result or its error.
    pub fn ask_about(&mut self, uri: &str, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": uri });
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// Makes a request, and gives its result or its error.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.reply_to(id)
    }

    /// Sends a request without waiting, and gives its id.
    pub fn request(&mut self, method: &str, params: Value) -> u64 {
        self.requests_sent += 1;
        self.send(json!({ "id": self.requests_sent, "method": method, "params": params }));
        self.requests_sent
    }

    /// The result or the error of a request.
    pub fn reply_to(&mut self, id: u64) -> Value {
        let mut reply = self.wait_for(|message| message["id"] == id);
        match reply.get("error") {
            Some(error) => error.clone(),
            None => reply["result"].take(),
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Waits for a request from the server, agrees to it, and gives its parameters.
    pub fn accept(&mut self, method: &str) -> Value {
        let mut request = self.wait_for(|message| message["method"] == method);
        self.send(json!({ "id": request["id"], "result": null }));
        request["params"].take()
    }

    /// Takes the first message of some description, whether it has come already or is yet to.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = self.receive().expect("the server ended");
            if is_wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// Takes the messages that have come and that nothing has waited for.
    pub fn take_unread(&mut self) -> Vec<Value> {
        self.unread.drain(..).collect()
    }

    /// Tells the server to exit, and waits until it has. Its last messages are left unread.
    pub fn exit(&mut self) -> ExitStatus {
        self.send(json!({ "method": "exit" }));
        while let Some(message) = self.receive() {
            self.unread.push_back(message);
        }
        self.process.wait().unwrap()
    }

    #[cfg(target_os = "linux")]
    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();

        let input = self.process.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    /// The next message, unless the server has ended.
    fn receive(&mut self) -> Option<Value> {
        // The header is the line with the length, and a blank line.
        let mut header = String::new();
        for _ in 0..2 {
            if self.output.read_line(&mut header).unwrap() == 0 {
                return None;
            }
        }

        let length = header.trim().rsplit(' ').next().unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        Some(serde_json::from_slice(&body).unwrap())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // A test may already be failing, so a failure here must not panic.
        if self.process.kill().is_ok() {
            self.process.wait().ok();
        }
    }
}

/// Parameters that serve for any request at a place: a position, an empty range, and a new name.
pub fn at(line: u32, character: u32) -> Value {
    let position = json!({ "line": line, "character": character });
    json!({
        "position": position,
        "range": { "start": position, "end": position },
        "context": { "diagnostics": [], "triggerKind": 1 },
        "newName": "renamed",
    })
}

/// A text after some edits, each of which lies within a line.
pub fn with_edits(text: &str, edits: &[Value]) -> String {
    let mut lines: Vec<Vec<u16>> = text
        .split('\n')
        .map(|line| line.encode_utf16().collect())
        .collect();

    // The last edit is made first, so that the places of the others stay true.
    for edit in edits.iter().rev() {
        let index = |end: &str, key: &str| edit["range"][end][key].as_u64().unwrap() as usize;
        let columns = index("start", "character")..index("end", "character");
        let new = edit["newText"].as_str().unwrap();
        lines[index("start", "line")].splice(columns, new.encode_utf16());
    }
    String::from_utf16(&lines.join(&u16::from(b'\n'))).unwrap()
}
