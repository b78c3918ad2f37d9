//! Tests that write files from the code's own tables, and fail when one of those files is stale.

mod grammars;
mod reference;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file of the project, with plain line ends whatever the checkout has.
fn read(path: &str) -> String {
    let text = fs::read_to_string(in_project(path)).unwrap_or_default();
    text.replace('\r', "")
}

/// Fails unless a file holds a text. With `INSTA_UPDATE=always`, it first makes that so.
fn assert_current(path: &str, text: &str) {
    let should_update = env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
    if should_update && read(path) != text {
        fs::write(in_project(path), text).unwrap();
    }
    assert!(
        read(path) == text,
        "{path} is stale: run `INSTA_UPDATE=always cargo test`"
    );
}
