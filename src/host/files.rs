//! Reading and writing files, with plain messages when that fails.

use super::write::{self, Damaged};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::{Files, Foreign};
use crate::source::{Encoding, decode};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

const MEGABYTE: usize = 1 << 20;

/// A value, or the error to show the user in its place.
pub(crate) type Outcome<T> = Result<T, Box<Diagnostic>>;

/// Whether a path is `-`, which stands for standard input.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Whether two paths lead to one existing file, by whatever links.
pub(crate) fn is_same(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

/// The error for an action on a file, such as "read", that the system would not carry out.
pub(crate) fn failure(action: &str, path: &Path, error: &io::Error) -> Box<Diagnostic> {
    file_error(format!(
        "cannot {action} `{}`: {}",
        name_of(path),
        plain_reason(error)
    ))
}

fn file_error(message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::unplaced(Code::File, message))
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the system's own words serve for the rarer kinds of error"
)]
fn plain_reason(error: &io::Error) -> String {
    // This one names a file, whose capitals must be kept.
    if error.get_ref().is_some_and(|cause| cause.is::<Damaged>()) {
        return error.to_string();
    }

    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        ErrorKind::StorageFull => "the disk is full".to_owned(),
        _ => {
            let text = error.to_string();
            let without_number = text.split(" (os error").next().unwrap_or_default();
            without_number.to_lowercase()
        }
    }
}

/// Reads a file or standard input as text, and says how it was encoded.
pub(crate) fn read(path: &Path) -> Outcome<(String, Encoding)> {
    let name = name_of(path);

    let Some(bytes) = read_within_limit(path).map_err(|error| read_failure(path, &error))? else {
        let message = format!(
            "`{name}` is larger than {} MB",
            limits::FILE_BYTES / MEGABYTE
        );
        return Err(Diagnostic::unplaced(Code::Limit, message).into());
    };

    if let Some(kind) = Foreign::of_bytes(&bytes) {
        return Err(kind.error(&name).into());
    }

    let Some(decoded) = decode(bytes) else {
        let message = format!("`{name}` is not a text file");
        let error = Diagnostic::unplaced(Code::File, message).help("save it as UTF-8 text");
        return Err(error.into());
    };
    Ok(decoded)
}

/// Reads all of a file's bytes, or gives `None` if it has more than the limit.
fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    // A stream has no size to ask for, but one byte past the limit shows that it is too long.
    let too_many = limits::FILE_BYTES as u64 + 1;

    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().take(too_many).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size >= too_many {
            return Ok(None);
        }
        bytes.reserve(size as usize);
        file.take(too_many).read_to_end(&mut bytes)?;
    }

    if bytes.len() > limits::FILE_BYTES {
        return Ok(None);
    }
    Ok(Some(bytes))
}

/// The error for a file that cannot be read. It suggests a `.tor` file of the same name, if any.
fn read_failure(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    if error.kind() == ErrorKind::NotFound
        && let Ok(target) = path.read_link()
    {
        let message = format!(
            "cannot read `{}`: it is a link to `{}`, which is not there",
            path.display(),
            target.display()
        );
        let error = Diagnostic::unplaced(Code::File, message).help("mend the link, or remove it");
        return error.into();
    }

    let mut diagnostic = failure("read", path, error);

    let with_extension = path.with_extension("tor");
    if with_extension != path && with_extension.is_file() {
        diagnostic.help = Some(format!("did you mean `{}`?", with_extension.display()));
    }
    diagnostic
}

/// The files on disk, as `use` lines reach them.
pub(crate) struct Disk;

impl Files for Disk {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        let identity = path
            .canonicalize()
            .map_err(|error| failure("read", path, &error))?;
        if !identity.is_file() {
            return Err(file_error(format!(
                "`{}` is not a regular file",
                path.display()
            )));
        }
        Ok(identity)
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        let (text, _encoding) = read(path)?;
        Ok(text)
    }
}

/// Writes a whole file or nothing. A stream that is open already, such as `/dev/stdout`, is added to.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome<()> {
    write::to_stream_or_file(path, bytes).map_err(|error| failure("write", path, &error))
}

/// Replaces the whole contents of a file that was read, by whatever name, or else changes nothing.
pub(crate) fn rewrite(path: &Path, bytes: &[u8]) -> Outcome<()> {
    write::to_file(path, bytes).map_err(|error| failure("write", path, &error))
}
