//! The language server, over the real binary's standard streams.

use crate::harness::{Folder, files_in, read, torsion};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    folder: Folder,
    text: String,
    version: i32,
}

impl Editor {
    fn open(text: &str) -> (Self, Value) {
        let folder = Folder::with(&[("my lib.tor", "let rated = 5 N*m\n")]);
        let mut server = folder
            .command(&["lsp"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self {
            server,
            output,
            folder,
            text: text.into(),
            version: 1,
        };
        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.send(json!({ "method": "initialized", "params": {} }));
        let document =
            json!({ "uri": editor.uri(), "languageId": "torsion", "version": 1, "text": text });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        let diagnostics = editor.diagnostics();
        (editor, diagnostics)
    }

    fn uri(&self) -> String {
        format!("file://{}", self.folder.path("main.tor").display())
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        write!(
            self.server.stdin.as_mut().unwrap(),
            "Content-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
    }

    fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            (0..2).for_each(|_| {
                assert!(
                    self.output.read_line(&mut header).unwrap() > 0,
                    "the server ended on: {}",
                    self.text
                )
            });
            let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            if let Some(message) = serde_json::from_slice(&body).ok().filter(&is_wanted) {
                return message;
            }
        }
    }

    fn diagnostics(&mut self) -> Value {
        let version = self.version;
        self.until(|message| message["params"]["version"] == version)["params"]["diagnostics"]
            .take()
    }

    fn change(&mut self, text: &str) -> Value {
        (self.version, self.text) = (self.version + 1, text.into());
        let params = json!({ "textDocument": { "uri": self.uri(), "version": self.version }, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
        self.diagnostics()
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri() });
        self.send(json!({ "id": 7, "method": method, "params": params }));
        let mut reply = self.until(|message| message["id"] == 7);
        reply
            .get("error")
            .cloned()
            .unwrap_or_else(|| reply["result"].take())
    }

    /// The position just after the first place where the text has these words.
    fn after(&self, words: &str) -> Value {
        let before = &self.text[..self.text.find(words).unwrap() + words.len()];
        json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
    }

    fn at(&mut self, method: &str, words: &str) -> Value {
        self.ask(
            &format!("textDocument/{method}"),
            json!({ "position": self.after(words) }),
        )
    }

    /// Asks until the solve has ended, however slow the machine.
    fn hints(&mut self) -> Vec<(u64, String)> {
        let all = json!({ "range": { "start": { "line": 0, "character": 0 }, "end": { "line": 999, "character": 0 } } });
        let hints = (0..1_000_000)
            .map(|_| self.ask("textDocument/inlayHint", all.clone()))
            .find(|hints| hints != &json!([]))
            .unwrap();
        let mut hints: Vec<_> = hints
            .as_array()
            .unwrap()
            .iter()
            .map(|hint| {
                (
                    hint["position"]["line"].as_u64().unwrap(),
                    hint["label"].as_str().unwrap().to_owned(),
                )
            })
            .collect();
        hints.sort();
        hints
    }

    /// The text with a workspace edit made, or the refusal.
    fn edited(&self, edit: &Value) -> String {
        let Some(edits) = edit["changes"][self.uri()].as_array() else {
            return edit["message"].as_str().unwrap().to_owned();
        };
        let mut lines: Vec<Vec<u16>> = self
            .text
            .split('\n')
            .map(|line| line.encode_utf16().collect())
            .collect();
        for edit in edits.iter().rev() {
            let number = |end: &str, key: &str| edit["range"][end][key].as_u64().unwrap() as usize;
            lines[number("start", "line")].splice(
                number("start", "character")..number("end", "character"),
                edit["newText"].as_str().unwrap().encode_utf16(),
            );
        }
        String::from_utf16(&lines.join(&10)).unwrap()
    }

    fn renamed(&mut self, words: &str, name: &str) -> String {
        let edit = self.ask(
            "textDocument/rename",
            json!({ "position": self.after(words), "newName": name }),
        );
        self.edited(&edit)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

const BAR: &str = "use \"my lib.tor\"
let d = 50 mm
material steel { G = 80 GPa }
shaft bar {
  segment A to B { length = 1 m, section = solid(d = d), material = steel }
  support A fixed
  torque 240 * rated at B
}
show \"τ 𝜏 ·\": AB.stress -> MPa
require abs(B.rotation) <= 1 deg
";

#[test]
fn a_fault_is_placed_in_utf16_and_its_fix_mends_it() {
    let (mut editor, found) = Editor::open(&BAR.replace("AB.stress", "\u{200B}AB.stres"));
    assert_eq!(
        (&found[0]["range"]["start"], &found[0]["range"]["end"]),
        (&editor.after("AB."), &editor.after("AB.stres"))
    );
    let actions = editor.ask(
        "textDocument/codeAction",
        json!({ "range": found[0]["range"], "context": { "diagnostics": [] } }),
    );
    let mended = editor.edited(&actions[0]["edit"]);
    assert_eq!(mended.replace('\u{200B}', ""), BAR);
    assert_eq!(editor.change(&mended), json!([]));
    assert_eq!(editor.ask("shutdown", json!({})), Value::Null);
    editor.send(json!({ "method": "exit" }));
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn values_are_shown_in_hints_and_on_hover() {
    let (mut editor, _) = Editor::open(BAR);
    assert_eq!(
        editor.hints(),
        [
            (8, "= 48.89 MPa".into()),
            (9, "FAILS: 1.401°, 140 %".into())
        ]
    );
    for (words, wanted) in [
        ("AB.str", "AB.stress = 48.89 MPa"),
        ("d = d", "d = 50 mm"),
        ("solid(d", "The diameter"),
        ("·\": A", "twist"),
        ("supp", "Holds a station"),
        ("80 GP", "stress"),
    ] {
        let found = editor.at("hover", words);
        assert!(
            found["contents"]["value"]
                .as_str()
                .is_some_and(|text| text.contains(wanted)),
            "{words}: {found}"
        );
    }
    editor.change(&format!("{BAR}show 1 mm + 1 N"));
    assert_eq!(editor.hints()[0].1, "= 48.89 MPa");
}

#[test]
fn completion_follows_the_context_of_a_half_written_file() {
    let (mut editor, _) = Editor::open(&format!(
        "{BAR}show AB.tw\nshaft next {{\n  segment C to D {{ material = \n  segment D to E {{ section = hollow("
    ));
    for (words, wanted) in [
        ("AB.tw", &["twist", "twist_rate"][..]),
        ("D { material = ", &["steel"]),
        (
            "hollow(",
            &["bore", "bore_radius", "bore_ratio", "d", "r", "t"],
        ),
    ] {
        let found = editor.at("completion", words);
        assert_eq!(
            found
                .as_array()
                .unwrap()
                .iter()
                .map(|item| &item["label"])
                .collect::<Vec<_>>(),
            wanted
        );
    }
}

#[test]
fn names_are_followed_and_renamed_safely() {
    let (mut editor, _) = Editor::open(BAR);
    assert_eq!(
        editor.at("definition", "material = st")["range"]["start"],
        editor.after("\nmaterial ")
    );
    assert_eq!(
        editor.at("definition", "·\": A")["range"]["start"],
        editor.after("segment ")
    );
    assert!(
        editor.at("definition", "* rat")["uri"]
            .as_str()
            .unwrap()
            .ends_with("/my%20lib.tor")
    );
    assert_eq!(
        editor.renamed("let d", "size"),
        BAR.replace("let d", "let size")
            .replace("d = d", "d = size")
    );
    assert_eq!(editor.renamed("at B", "C"), BAR.replace('B', "C"));
    for (words, name, why) in [
        ("let d", "steel", "clash"),
        ("at B", "A", "clash"),
        ("let d", "2x", "cannot be"),
        ("·\": A", "x", "stations"),
    ] {
        assert!(editor.renamed(words, name).contains(why), "{name}");
    }
    editor.change("let k = 2\nshow 5 N*k");
    assert!(editor.renamed("let k", "m").contains("unit"));
    editor.change(&read("examples/wing_box.tor"));
    let point = editor
        .text
        .split("point ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .to_owned();
    let renamed = editor.renamed(&format!("point {point}"), "apex");
    assert!(
        renamed.matches("apex").count() > 2 && torsion(&["-"], &renamed).status == 0,
        "{renamed}"
    );
}

#[test]
fn there_is_an_outline_and_a_layout() {
    let (mut editor, _) = Editor::open(&BAR.replace("let d = ", "let   d="));
    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(
        (&outline[2]["name"], &outline[2]["children"][0]["name"]),
        (&json!("bar"), &json!("A to B"))
    );
    assert_eq!(
        editor.ask(
            "textDocument/formatting",
            json!({ "options": { "tabSize": 2, "insertSpaces": true } })
        )[0]["newText"],
        BAR
    );
    assert_eq!(
        editor.ask("textDocument/unheard", json!({}))["code"],
        -32601
    );
}

/// The table would take hours, so this ends only if nothing waits for it.
#[test]
fn a_slow_solve_holds_nothing_up() {
    let slow = "let w = 5 mm\nlet s = keyed(d = 50 mm, width = w, depth = 5 mm)\ntable w from 5 mm to 14 mm step 1e-5 mm: s.J\n";
    let (mut editor, found) = Editor::open(slow);
    assert_eq!(found, json!([]));
    assert_eq!(editor.at("completion", ": s.J")[0]["label"], "J");
    assert_eq!(
        editor.change("show 1 mm + 1 N").as_array().unwrap().len(),
        1
    );
}

#[test]
fn every_request_is_answered_in_a_file_that_is_cut_short() {
    let (mut editor, _) = Editor::open("");
    let mut random = fastrand::Rng::with_seed(3);
    for text in files_in("examples", "tor")
        .into_iter()
        .chain(files_in("tests/errors", "tor"))
        .map(read)
    {
        editor.change(&text[..text.floor_char_boundary(random.usize(text.len() / 2..text.len()))]);
        for method in [
            "hover",
            "completion",
            "definition",
            "rename",
            "documentSymbol",
            "inlayHint",
            "codeAction",
        ] {
            let position = json!({ "line": random.u32(..20), "character": random.u32(..40) });
            let params = json!({ "position": position, "newName": "z", "range": { "start": position, "end": position }, "context": { "diagnostics": [], "triggerKind": 1 } });
            let reply = editor.ask(&format!("textDocument/{method}"), params);
            assert!(reply["code"].is_null() || method == "rename", "{reply}");
        }
    }
}

#[test]
fn shells_are_given_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            torsion(&["completions", shell], "")
                .stdout
                .contains("brief"),
            "{shell}"
        );
    }
}
