//! Reading and finding files, with plain messages when that fails.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Encoding, decode};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

pub(crate) type Outcome<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn failure(action: &str, path: &Path, error: &io::Error) -> Box<Diagnostic> {
    let reason = match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        ErrorKind::StorageFull => "the disk is full".to_owned(),
        _ => error
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_lowercase(),
    };
    Box::new(Diagnostic::unplaced(
        Code::File,
        format!("cannot {action} `{}`: {reason}", name_of(path)),
    ))
}

pub(crate) fn read(path: &Path) -> Outcome<(String, Encoding)> {
    let cannot_read = |error| {
        let mut failure = failure("read", path, &error);
        let with_extension = path.with_extension("tor");
        if with_extension != path && with_extension.is_file() {
            failure.help = Some(format!("did you mean `{}`?", with_extension.display()));
        }
        failure
    };
    let too_large = || {
        Diagnostic::unplaced(
            Code::Limit,
            format!(
                "`{}` is larger than {} MB",
                name_of(path),
                limits::FILE_BYTES >> 20
            ),
        )
    };
    let most = limits::FILE_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin()
            .take(most)
            .read_to_end(&mut bytes)
            .map_err(cannot_read)?;
    } else {
        let file = File::open(path).map_err(cannot_read)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size >= most {
            return Err(too_large().into());
        }
        bytes.reserve(size as usize);
        file.take(most)
            .read_to_end(&mut bytes)
            .map_err(cannot_read)?;
    }
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large().into());
    }
    let not_text = || {
        Diagnostic::unplaced(
            Code::File,
            format!("`{}` is not a text file", name_of(path)),
        )
        .help("save it as UTF-8 text")
    };
    Ok(decode(bytes).ok_or_else(not_text)?)
}

/// The files on disk.
pub(crate) struct Disk;

impl crate::load::Files for Disk {
    fn identify(&self, path: &Path) -> Outcome<PathBuf> {
        let identity = path
            .canonicalize()
            .map_err(|error| failure("read", path, &error))?;
        if identity.is_file() {
            Ok(identity)
        } else {
            Err(Diagnostic::unplaced(
                Code::File,
                format!("`{}` is not a regular file", path.display()),
            )
            .into())
        }
    }

    fn read(&self, path: &Path) -> Outcome<String> {
        Ok(read(path)?.0)
    }
}

pub(crate) fn is_same(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

/// Writes a whole file or nothing: a new one is filled beside it, and then takes its place.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let attempt = || {
        let existing = std::fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            return std::fs::write(path, bytes);
        }
        // A link keeps pointing at the file, and the file keeps its permissions.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let mut fresh = tempfile::Builder::new()
            .prefix(".torsion-")
            .make_in(target.parent().unwrap_or(&target), |path| {
                File::create_new(path)
            })?;
        if let Some(permissions) = existing.map(|metadata| metadata.permissions()) {
            if permissions.readonly() {
                return Err(ErrorKind::PermissionDenied.into());
            }
            fresh.as_file().set_permissions(permissions)?;
        }
        fresh.write_all(bytes)?;
        fresh.as_file().sync_all()?;
        fresh
            .persist(target)
            .map(drop)
            .map_err(|failed| failed.error)
    };
    attempt().map_err(|error| failure("write", path, &error))
}

/// The files named, and the .tor files under the folders named, in order. Hidden folders are passed over.
pub(crate) fn gather(paths: &[PathBuf]) -> Vec<Outcome<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(path.clone()));
            continue;
        }
        let before = found.len();
        let is_visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in walkdir::WalkDir::new(path)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_visible)
        {
            match entry {
                Ok(entry)
                    if entry.path().extension().is_some_and(|end| end == "tor")
                        && entry.path().is_file() =>
                {
                    found.push(Ok(entry.into_path()))
                }
                Ok(_) => {}
                Err(error) => {
                    let place = error.path().unwrap_or(path).to_owned();
                    found.push(Err(failure("read", &place, &error.into())));
                }
            }
        }
        if found.len() == before {
            found.push(Err(Diagnostic::unplaced(
                Code::File,
                format!("there is no .tor file under `{}`", path.display()),
            )
            .into()));
        }
    }
    found
}
