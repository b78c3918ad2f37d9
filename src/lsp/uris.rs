//! Converts between URIs and paths, and carries the URIs that the protocol's type refuses.
//!
//! Some editors leave `[`, a space or `é` unescaped, and know a file only by their own spelling.
//! Such a URI is wrapped in a valid one as it comes in, and unwrapped as it goes out.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use std::mem;
use std::path::{Path, PathBuf};

/// What a wrapped URI starts with. The client's spelling follows, percent-encoded.
const WRAPPER: &str = "torsion-as-spelt:";

/// The characters of a path that are percent-encoded in a URI.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b':');

/// What Windows puts before a canonical path.
const VERBATIM_PREFIX: &str = r"\\?\";

/// Makes every URI in a message from the client a valid one.
pub(super) fn wrap_all(message: &mut Value) {
    respell_all(message, wrapped);
}

/// Gives every URI in a message to the client the spelling that it came with.
pub(super) fn unwrap_all(message: &mut Value) {
    respell_all(message, unwrapped);
}

fn wrapped(uri: &str) -> String {
    if uri.parse::<Uri>().is_ok() {
        return uri.to_owned();
    }
    format!("{WRAPPER}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC))
}

fn unwrapped(uri: &str) -> String {
    match uri.strip_prefix(WRAPPER) {
        Some(encoded) => decoded(encoded),
        None => uri.to_owned(),
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// A URI is the value of a field named `uri`, or a key among a workspace edit's `changes`.
fn respell_all(value: &mut Value, respell: fn(&str) -> String) {
    if let Some(Value::String(uri)) = value.get_mut("uri") {
        *uri = respell(uri);
    }
    if let Some(Value::Object(changes)) = value.get_mut("changes") {
        for (uri, edits) in mem::take(changes) {
            changes.insert(respell(&uri), edits);
        }
    }

    if let Value::Array(items) = value {
        for item in items {
            respell_all(item, respell);
        }
    } else if let Value::Object(fields) = value {
        for field in fields.values_mut() {
            respell_all(field, respell);
        }
    }
}

/// Whether a URI names a file itself, and not an old version (`git:`) or a text with no file.
pub(super) fn is_file(uri: &Uri) -> bool {
    let spelling = unwrapped(uri.as_str());
    let scheme = spelling.split(':').next().unwrap_or_default();
    scheme.eq_ignore_ascii_case("file")
}

/// The path in a URI of any scheme.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    let spelling = unwrapped(uri.as_str());
    let (_scheme, mut rest) = spelling.split_once(':').unwrap_or(("", &spelling));

    // A file has no query or fragment, so there these marks are part of its name.
    if !is_file(uri) {
        rest = rest.split(['?', '#']).next().unwrap_or_default();
    }

    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    let path = decoded(path);

    if !cfg!(windows) {
        PathBuf::from(path)
    } else if host.is_empty() || host == "localhost" {
        // A URI has a slash before the drive, as in `/C:/shafts`.
        PathBuf::from(path.trim_start_matches('/'))
    } else {
        PathBuf::from(format!("//{host}{path}"))
    }
}

/// The URI of a file, if the file exists.
pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    let canonical = path.canonicalize().ok()?;
    let plain = canonical.to_str()?.trim_start_matches(VERBATIM_PREFIX);
    let with_slashes = plain.replace('\\', "/");

    // Windows writes a path on another machine as `UNC\host\share`.
    let host_and_path = match with_slashes.strip_prefix("UNC/") {
        Some(remote) => remote.to_owned(),
        None => format!("/{}", with_slashes.trim_start_matches('/')),
    };
    let escaped = utf8_percent_encode(&host_and_path, ESCAPED);
    format!("file://{escaped}").parse().ok()
}
