//! The server's life from `initialize` to `exit`, and the work that it gives up.

use super::server::{Server, at};
use serde_json::{Value, json};

// The protocol's error codes.
const INVALID_REQUEST: i32 = -32600;
pub const METHOD_NOT_FOUND: i32 = -32601;
pub const INVALID_PARAMS: i32 = -32602;
const SERVER_NOT_INITIALIZED: i32 = -32002;
const REQUEST_CANCELLED: i32 = -32800;
pub const REQUEST_FAILED: i32 = -32803;

/// A table with a search in each of nearly a million rows.
const SLOW: &str = "let w = 5 mm
find min d: mm from 40 mm to 90 mm
let s = keyed(d = d, width = w, depth = 5 mm)
require s.J >= 1e6 mm^4
table w from 5 mm to 14 mm step 1e-5 mm: d
";

/// Sends a request that waits for the solve of a file, and gives its id.
fn request_hover(server: &mut Server, uri: &str) -> u64 {
    let mut params = at(0, 4);
    params["textDocument"] = json!({ "uri": uri });
    server.request("textDocument/hover", params)
}

#[test]
fn nothing_is_served_before_initialize_or_after_shutdown() {
    let mut server = Server::spawn(&[]);
    let uri = server.uri("main.tor");
    server.change(&uri, 1, "let early = 1");
    for method in ["textDocument/hover", "shutdown"] {
        assert_eq!(server.ask(method, at(0, 0))["code"], SERVER_NOT_INITIALIZED);
    }

    let opening = json!({ "capabilities": {} });
    let reply = server.ask("initialize", opening.clone());
    assert_eq!(reply["serverInfo"]["name"], "torsion");
    assert_eq!(server.ask("initialize", opening)["code"], INVALID_REQUEST);
    server.notify("initialized", json!({}));
    assert!(
        server
            .ask_about(&uri, "documentSymbol", json!({}))
            .is_null()
    );

    assert!(server.ask("shutdown", Value::Null).is_null());
    server.change(&uri, 2, "show 1 m + 1 N");
    for method in ["textDocument/hover", "shutdown", "initialize"] {
        assert_eq!(server.ask(method, at(0, 0))["code"], INVALID_REQUEST);
    }
    assert_eq!(server.exit().code(), Some(0));
    assert!(server.take_unread().is_empty());
}

#[test]
fn an_exit_without_a_shutdown_is_a_failure() {
    assert_eq!(Server::spawn(&[]).exit().code(), Some(1));
    assert_eq!(Server::start(&[], json!({})).exit().code(), Some(1));
}

#[test]
fn a_waiting_request_is_answered_before_the_shutdown() {
    let mut server = Server::start(&[], json!({}));
    let uri = server.uri("main.tor");
    server.change(&uri, 1, SLOW);

    let hover = request_hover(&mut server, &uri);
    server.ask("shutdown", Value::Null);
    let earlier = server.take_unread();
    assert!(earlier.iter().any(|message| message["id"] == hover));
    assert!(server.exit().success());
}

#[test]
fn a_faulty_request_gets_the_code_for_its_fault() {
    let mut server = Server::start(&[], json!({}));
    let closed = server.uri("closed.tor");

    let unknown = server.ask_about(&closed, "unheard", json!({}));
    assert_eq!(unknown["code"], METHOD_NOT_FOUND);
    let no_file = server.ask("textDocument/hover", at(0, 0));
    assert_eq!(no_file["code"], INVALID_PARAMS);
}

#[test]
fn a_waiting_request_can_be_cancelled() {
    let mut server = Server::start(&[], json!({}));
    let uri = server.uri("main.tor");

    // On a busy machine the request may stop waiting before the cancellation comes.
    for version in 1..100 {
        server.change(&uri, version, SLOW);
        let hover = request_hover(&mut server, &uri);
        server.notify("$/cancelRequest", json!({ "id": hover }));
        if server.reply_to(hover)["code"] != REQUEST_CANCELLED {
            continue;
        }

        server.notify("$/cancelRequest", json!({ "id": hover }));
        server.ask("shutdown", Value::Null);
        let later = server.take_unread();
        assert!(later.iter().all(|message| message["id"] != hover));
        return;
    }
    panic!("no request was cancelled");
}

/// Linux lists a process's threads, which shows whether a solve is running.
#[cfg(target_os = "linux")]
mod threads {
    use super::Server;
    use serde_json::{Value, json};
    use std::time::Duration;
    use std::{fs, thread};

    /// Enough looks at the threads for a solve to stop on the slowest machine.
    const MOST_LOOKS: usize = 2000;

    /// The file as written is solved at once. Its rows are slow even when every trial fails.
    const SLOW_TABLE: &str = "let w = 5 mm
find min d: mm from 1 mm to 900 mm step 1 mm
require d >= 100 * w
table w from 5 mm to 8 mm step 4e-6 mm: d
";

    fn thread_count(server: &Server) -> usize {
        let tasks = format!("/proc/{}/task", server.process_id());
        fs::read_dir(tasks).unwrap().count()
    }

    fn await_thread_count(server: &Server, count: usize) {
        for _ in 0..MOST_LOOKS {
            if thread_count(server) <= count {
                return;
            }
            thread::sleep(Duration::from_millis(10));
        }
        panic!("the solve is still running");
    }

    #[test]
    fn an_abandoned_table_stops() {
        let mut server = Server::start(&[], json!({}));
        let uri = server.uri("main.tor");
        let when_idle = thread_count(&server);

        assert_eq!(server.open(&uri, SLOW_TABLE), json!([]));
        assert!(thread_count(&server) > when_idle);
        server.change(&uri, 2, "show 1 m + 1 N");
        server.await_fault_count(&uri, 1);
        await_thread_count(&server, when_idle);

        server.open(&uri, SLOW_TABLE);
        server.close(&uri);
        await_thread_count(&server, when_idle);

        server.open(&server.uri("other.tor"), SLOW_TABLE);
        server.ask("shutdown", Value::Null);
        await_thread_count(&server, when_idle);
    }
}
