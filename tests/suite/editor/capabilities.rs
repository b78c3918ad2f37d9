//! A client is sent only what it says that it understands.

use super::protocol::{INVALID_PARAMS, REQUEST_FAILED};
use super::server::{Server, at, with_edits};
use super::{BAR, LIBRARY};
use crate::harness::{assert_contains, assert_lacks, items, string};
use serde_json::{Value, json};

// The protocol's kinds of symbol and of completion.
const CLASS: u8 = 5;
const OBJECT: u8 = 19;
const VARIABLE: u8 = 6;

const MISSPELT: &str = "let width = 5 mm\nshow widht\n";

/// A server with one text open, for a client with these capabilities, and the text's URI.
fn open(text: &str, capabilities: Value) -> (Server, String) {
    let mut server = Server::start(&[LIBRARY], capabilities);
    let uri = server.uri("main.tor");
    server.open(&uri, text);
    (server, uri)
}

/// The answer to one request, for a client with these capabilities for text documents.
fn answer(text: &str, capabilities: Value, method: &str, params: Value) -> Value {
    let (mut server, uri) = open(text, json!({ "textDocument": capabilities }));
    server.ask_about(&uri, method, params)
}

#[test]
fn hover_is_in_the_format_that_the_client_prefers() {
    for (formats, kind) in [
        (Value::Null, "plaintext"),
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["html", "markdown", "plaintext"]), "markdown"),
    ] {
        let hover = json!({ "hover": { "contentFormat": formats } });
        let (mut server, uri) = open("let d = 50 mm", json!({ "textDocument": hover }));

        // The value is missing until the file is solved.
        let mut contents = Value::Null;
        while !contents.to_string().contains("d = 50 mm") {
            contents = server.ask_about(&uri, "hover", at(0, 4))["contents"].take();
        }
        assert_eq!(contents["kind"], kind);
        assert_eq!(string(&contents["value"]).contains('`'), kind == "markdown");
    }
}

#[test]
fn symbols_are_flat_and_of_the_first_kinds_unless_more_is_announced() {
    let flat = answer(BAR, json!({}), "documentSymbol", json!({}));
    let segment = &flat[3];
    assert_eq!(segment["name"], "A to B");
    assert_eq!(segment["containerName"], "bar");
    assert_eq!(segment["location"]["range"]["start"]["line"], 4);
    assert_eq!(segment["kind"], CLASS);
    assert_lacks(&flat.to_string(), "children");

    let rich = json!({ "documentSymbol": {
        "hierarchicalDocumentSymbolSupport": true,
        "symbolKind": { "valueSet": (1..=26).collect::<Vec<u8>>() },
    } });
    let nested = answer(BAR, rich, "documentSymbol", json!({}));
    assert_eq!(nested[2]["children"][0]["kind"], OBJECT);
}

#[test]
fn a_completion_has_only_a_kind_that_the_client_knows() {
    let few = json!({ "completion": { "completionItemKind": { "valueSet": [VARIABLE] } } });
    let offered = answer("let size = 1\nshow si", few, "completion", at(1, 7));

    let kind_of = |label: &str| {
        let item = items(&offered).iter().find(|item| item["label"] == label);
        item.unwrap()["kind"].clone()
    };
    assert_eq!(kind_of("size"), VARIABLE);
    assert_eq!(kind_of("sin"), Value::Null);
}

#[test]
fn a_fault_in_a_used_file_is_linked_or_else_placed_in_words() {
    let files = [("lib.tor", "\nlet bad = nothing\n")];
    for has_links in [true, false] {
        let diagnostics = json!({ "publishDiagnostics": { "relatedInformation": has_links } });
        let mut server = Server::start(&files, json!({ "textDocument": diagnostics }));
        let fault = &server.open(&server.uri("main.tor"), "use \"lib.tor\"")[0];

        if has_links {
            let place = &fault["relatedInformation"][0]["location"];
            assert_eq!(place["range"]["start"]["line"], 1);
        } else {
            assert!(fault["relatedInformation"].is_null());
            assert_contains(string(&fault["message"]), "lib.tor, line 2");
        }
    }
}

#[test]
fn code_actions_go_only_to_a_client_that_takes_and_wants_them() {
    assert_eq!(
        answer(MISSPELT, json!({}), "codeAction", at(1, 5)),
        json!([])
    );

    let mut literals = json!({ "codeAction": { "codeActionLiteralSupport": {} } });
    for (only, count) in [("quickfix", 1), ("refactor", 0)] {
        let mut params = at(1, 5);
        params["context"]["only"] = json!([only]);
        let actions = answer(MISSPELT, literals.clone(), "codeAction", params);
        assert_eq!(items(&actions).len(), count);
        assert!(actions[0]["isPreferred"].is_null());
    }

    literals["codeAction"]["isPreferredSupport"] = true.into();
    let actions = answer(MISSPELT, literals, "codeAction", at(1, 5));
    assert_eq!(actions[0]["isPreferred"], true);
}

#[test]
fn a_fix_is_a_command_for_a_client_that_can_only_apply_edits() {
    let (mut server, uri) = open(MISSPELT, json!({ "workspace": { "applyEdit": true } }));
    let command = server.ask_about(&uri, "codeAction", at(1, 5))[0].take();
    let offered = &server.capabilities["executeCommandProvider"]["commands"];
    assert_eq!(command["command"], offered[0]);

    let reply = server.ask("workspace/executeCommand", command.clone());
    assert_eq!(reply, Value::Null);
    let edit = server.accept("workspace/applyEdit");
    let mended = with_edits(MISSPELT, items(&edit["edit"]["changes"][&uri]));
    assert_eq!(mended, MISSPELT.replace("widht", "width"));

    server.change(&uri, 2, &format!("\n{MISSPELT}"));
    let stale = server.ask("workspace/executeCommand", command);
    assert_eq!(stale["code"], REQUEST_FAILED);

    let unknown = server.ask("workspace/executeCommand", json!({ "command": "other" }));
    assert_eq!(unknown["code"], INVALID_PARAMS);
}

#[test]
fn a_rename_is_prepared_for_a_client_that_asks() {
    let (plain, _) = open("", json!({}));
    assert_eq!(plain.capabilities["renameProvider"], true);

    let preparing = json!({ "textDocument": { "rename": { "prepareSupport": true } } });
    let (mut server, uri) = open(BAR, preparing);
    assert_eq!(
        server.capabilities["renameProvider"]["prepareProvider"],
        true
    );

    let rated = server.ask_about(&uri, "prepareRename", at(6, 17));
    assert_eq!(rated["start"], at(6, 15)["position"]);
    assert_eq!(rated["end"], at(6, 20)["position"]);

    let keyword = server.ask_about(&uri, "prepareRename", at(6, 4));
    assert_eq!(keyword["code"], REQUEST_FAILED);
}

#[test]
fn positions_are_in_utf16_whichever_encodings_the_client_lists() {
    let encodings = json!({ "general": { "positionEncodings": ["utf-8", "utf-32"] } });
    let mut server = Server::start(&[], encodings);
    assert_eq!(server.capabilities["positionEncoding"], "utf-16");

    let faults = server.open(&server.uri("main.tor"), "show \"𝜏\": nothing");
    assert_eq!(faults[0]["range"]["start"]["character"], 11);
}
