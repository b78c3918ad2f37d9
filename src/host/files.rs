//! Reading, writing and finding files, with plain messages when that fails.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::Files;
use crate::source::{Encoding, decode};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{self, Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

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

/// Writes a whole file or nothing: a new one is filled beside it, and then takes its place.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome<()> {
    write_atomically(path, bytes).map_err(|error| failure("write", path, &error))
}

fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A device or a pipe must be written to, not replaced.
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        return fs::write(path, bytes);
    }

    // Links are followed, so that they keep pointing at the file.
    let target = path.canonicalize().or_else(|_| path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    let mut replacement = tempfile::Builder::new()
        .prefix(".torsion-")
        .make_in(folder, |temporary| File::create_new(temporary))?;

    // Renaming would replace even a read-only file, and would lose the file's permissions.
    if let Some(metadata) = existing {
        let permissions = metadata.permissions();
        if permissions.readonly() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        replacement.as_file().set_permissions(permissions)?;
    }

    replacement.write_all(bytes)?;
    replacement.as_file().sync_all()?;
    replacement.persist(target).map_err(|failed| failed.error)?;
    Ok(())
}

/// The files that are named, and the .tor files under the folders that are named, in order.
pub(crate) fn gather(paths: &[PathBuf]) -> Vec<Outcome<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            found.extend(search_folder(path));
        } else {
            found.push(Ok(path.clone()));
        }
    }
    found
}

/// The .tor files under a folder, by name, except those that are hidden or in a hidden folder.
/// Finding none is an error.
fn search_folder(folder: &Path) -> Vec<Outcome<PathBuf>> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();

    let mut found = Vec::new();
    for entry in entries.filter_entry(is_visible) {
        match entry {
            Ok(entry) if is_tor_file(entry.path()) => found.push(Ok(entry.into_path())),
            Ok(_) => {}
            Err(error) => {
                let place = error.path().unwrap_or(folder).to_owned();
                found.push(Err(failure("read", &place, &error.into())));
            }
        }
    }

    if found.is_empty() {
        let message = format!("there is no .tor file under `{}`", folder.display());
        found.push(Err(file_error(message)));
    }
    found
}

/// A name that starts with a dot is hidden, unless it is that of the folder being searched.
fn is_visible(entry: &DirEntry) -> bool {
    entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn is_tor_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "tor") && path.is_file()
}
