//! Files that an open file uses, as they change on disk and in the editor, and their URIs.

use super::protocol::REQUEST_FAILED;
use super::server::{Server, at, with_edits};
use crate::harness::{assert_contains, items, string};
use serde_json::{Value, json};
use std::fs;

const LIBRARY: &str = "let rated = 5 N*m\n";
const MAIN: &str = "use \"lib.tor\"\nshow rated -> N*m\n";

/// A server with `main.tor` open and `lib.tor` on disk, and the URI of the first.
fn with_library(capabilities: Value) -> (Server, String) {
    let mut server = Server::start(&[("lib.tor", LIBRARY)], capabilities);
    let main = server.uri("main.tor");
    assert_eq!(server.open(&main, MAIN), json!([]));
    (server, main)
}

/// The parameters of a request about `rated` in `MAIN`.
fn at_rated() -> Value {
    at(1, 7)
}

/// The hint on the `show` line of `MAIN`, once the file is solved.
fn shown_value(server: &mut Server, uri: &str) -> String {
    loop {
        let hints = server.ask_about(uri, "inlayHint", at_rated());
        if let Some(hint) = items(&hints).first() {
            return string(&hint["label"]).to_owned();
        }
    }
}

/// The edits that a workspace edit makes to `lib.tor`, by whatever path it is reached.
fn library_edits(edit: &Value) -> &[Value] {
    let mut files = edit["changes"].as_object().unwrap().iter();
    let (_, edits) = files.find(|(uri, _)| uri.ends_with("/lib.tor")).unwrap();
    items(edits)
}

#[test]
fn a_used_file_is_read_afresh_before_an_edit_or_a_jump() {
    let (mut server, main) = with_library(json!({}));

    let moved = format!("# A note that comes first.\n{LIBRARY}");
    server.folder.write("lib.tor", &moved);
    let edit = server.ask_about(&main, "rename", at_rated());
    let renamed = with_edits(&moved, library_edits(&edit));
    assert_eq!(renamed, moved.replace("rated", "renamed"));

    server.folder.write("lib.tor", format!("\n\n\n{LIBRARY}"));
    let found = server.ask_about(&main, "definition", at_rated());
    assert_eq!(found["range"]["start"], at(3, 4)["position"]);

    server.folder.write("lib.tor", "let other = 1\n");
    let refusal = server.ask_about(&main, "prepareRename", at_rated());
    assert_eq!(refusal["code"], REQUEST_FAILED);
}

#[test]
fn a_fix_in_a_used_file_is_placed_in_its_present_text() {
    let faulty = "let rated = 5 N*m\nlet twice = 2 * ratedd\n";
    let actions = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } });
    let mut server = Server::start(&[("lib.tor", faulty)], actions);
    let main = server.uri("main.tor");
    server.open(&main, MAIN);

    let moved = format!("# A note that comes first.\n{faulty}");
    server.folder.write("lib.tor", &moved);
    let actions = server.ask_about(&main, "codeAction", at(0, 0));
    let mended = with_edits(&moved, library_edits(&actions[0]["edit"]));
    assert_eq!(mended, moved.replace("ratedd", "rated"));
}

#[test]
fn an_open_used_file_is_edited_by_its_own_uri_and_version() {
    let versioned = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let (mut server, main) = with_library(versioned);

    let edit = server.ask_about(&main, "rename", at_rated());
    let changes = &edit["documentChanges"];
    assert!(edit["changes"].is_null());
    assert_eq!(
        changes[0]["textDocument"],
        json!({ "uri": main, "version": 1 })
    );
    assert_eq!(
        changes[1]["textDocument"].get("version"),
        Some(&Value::Null)
    );

    // The client escapes a letter that the server would not.
    let library = server.uri("%6Cib.tor");
    let unsaved = format!("\n\n{LIBRARY}");
    server.open(&library, LIBRARY);
    server.change(&library, 8, &unsaved);

    let edit = server.ask_about(&main, "rename", at_rated());
    let change = &edit["documentChanges"][1];
    assert_eq!(
        change["textDocument"],
        json!({ "uri": library, "version": 8 })
    );
    let renamed = with_edits(&unsaved, items(&change["edits"]));
    assert_eq!(renamed, unsaved.replace("rated", "renamed"));
}

#[test]
fn a_watched_change_refreshes_hints_and_diagnostics() {
    let (mut server, main) = with_library(json!({ "workspace": {
        "didChangeWatchedFiles": { "dynamicRegistration": true },
        "inlayHint": { "refreshSupport": true },
    } }));
    let registration = &server.accept("client/registerCapability")["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    let watcher = &registration["registerOptions"]["watchers"][0];
    assert_eq!(watcher["globPattern"], "**/*.tor");

    assert_eq!(shown_value(&mut server, &main), "= 5.000 N·m");
    server.take_unread();

    server
        .folder
        .write("lib.tor", "let rated = 7 N*m\nlet bad = 1 m + 1 N\n");
    let changes = json!({ "changes": [{ "uri": server.uri("lib.tor"), "type": 2 }] });
    server.notify("workspace/didChangeWatchedFiles", changes);
    server.accept("workspace/inlayHint/refresh");
    server.await_fault_count(&main, 1);
    assert_eq!(shown_value(&mut server, &main), "= 7.000 N·m");
}

#[test]
fn hints_follow_a_used_file_as_it_is_typed_in_and_then_closed_unsaved() {
    let refreshing = json!({ "workspace": { "inlayHint": { "refreshSupport": true } } });
    let (mut server, main) = with_library(refreshing);
    let library = server.uri("lib.tor");
    assert_eq!(shown_value(&mut server, &main), "= 5.000 N·m");
    server.take_unread();

    server.open(&library, "let rated = 7 N*m\n");
    server.accept("workspace/inlayHint/refresh");
    assert_eq!(shown_value(&mut server, &main), "= 7.000 N·m");
    server.take_unread();

    server.close(&library);
    server.accept("workspace/inlayHint/refresh");
    assert_eq!(shown_value(&mut server, &main), "= 5.000 N·m");
}

#[test]
fn a_missing_file_is_noticed_when_it_appears_though_the_client_watches_nothing() {
    let mut server = Server::start(&[], json!({}));
    let main = server.uri("main.tor");
    assert_eq!(items(&server.open(&main, MAIN)).len(), 1);

    server.folder.write("lib.tor", LIBRARY);
    server.await_fault_count(&main, 0);

    // Such a client is asked neither to watch nor to refresh.
    let unread = server.take_unread();
    assert!(unread.iter().all(|message| message["id"].is_null()));
}

#[test]
fn a_file_that_was_never_saved_can_be_used() {
    let mut server = Server::start(&[], json!({}));
    server.open(&server.uri("lib.tor"), LIBRARY);
    assert_eq!(server.open(&server.uri("main.tor"), MAIN), json!([]));
}

#[test]
fn an_old_version_neither_hides_a_file_nor_edits_one() {
    let (mut server, main) = with_library(json!({}));

    for scheme in ["git:", "diffview:"] {
        let old_library = server.uri("lib.tor?ref=HEAD").replace("file:", scheme);
        server.open(&old_library, "\n\nlet rated = 9 N*m\n");
        assert_eq!(shown_value(&mut server, &main), "= 5.000 N·m");

        let found = server.ask_about(&main, "definition", at_rated());
        assert!(string(&found["uri"]).starts_with("file:"));
        assert_eq!(found["range"]["start"]["line"], 0);
    }

    let old_main = server.uri("main.tor?ref=HEAD").replace("file:", "git:");
    assert_eq!(server.open(&old_main, MAIN), json!([]));
    let refusal = server.ask_about(&old_main, "rename", at_rated());
    assert_contains(string(&refusal["message"]), "another file");
}

#[test]
fn a_uri_that_is_not_escaped_is_answered_as_it_was_spelt() {
    for folder in ["rev[2]", "my shafts", "Müller", "100%", "a#1", "{x}^"] {
        let mut server = Server::start(&[], json!({}));
        fs::create_dir(server.folder.path(folder)).unwrap();
        server.folder.write(&format!("{folder}/lib.tor"), LIBRARY);

        let main = server.uri(&format!("{folder}/main.tor"));
        assert_eq!(server.open(&main, MAIN), json!([]), "{folder}");

        let library = server.uri(&format!("{folder}/lib.tor"));
        server.open(&library, LIBRARY);
        let found = server.ask_about(&main, "definition", at_rated());
        assert_eq!(found["uri"], library);

        let edit = server.ask_about(&main, "rename", at_rated());
        for uri in [main, library] {
            assert_eq!(items(&edit["changes"][uri]).len(), 1, "{edit}");
        }
    }
}
