//! Writes a file so that it is never lost, and keeps its links, its owner and its mode.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{self, Path, PathBuf};
use std::{env, iter};
use tempfile::{Builder, NamedTempFile};

#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, fchown};

/// The longest chain of symbolic links that Linux follows.
const MOST_LINKS: usize = 40;
/// The folders in which a process finds its own open streams, each named by its number.
const STREAM_FOLDERS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
const STANDARD_OUTPUT: &str = "1";
const STANDARD_ERROR: &str = "2";

/// Adds to a stream that is open already, such as `/dev/stdout`, or else replaces a file's contents.
pub(super) fn to_stream_or_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(stream) = link_chain(path).find(|step| is_open_stream(step)) else {
        return to_file(path, bytes);
    };

    match add_to_stream(&stream, bytes) {
        // A reader that has gone away, as `head` does, is no failure.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// A path, and then each path to which its symbolic links lead.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    iter::successors(path::absolute(path).ok(), follow).take(MOST_LINKS)
}

fn is_open_stream(path: &Path) -> bool {
    let Some(Ok(folder)) = path.parent().map(Path::canonicalize) else {
        return false;
    };
    STREAM_FOLDERS
        .iter()
        .any(|known| fs::canonicalize(known).is_ok_and(|known| known == folder))
}

fn add_to_stream(stream: &Path, bytes: &[u8]) -> io::Result<()> {
    if stream.ends_with(STANDARD_OUTPUT) {
        io::stdout().write_all(bytes)?;
        return io::stdout().flush();
    }
    if stream.ends_with(STANDARD_ERROR) {
        return io::stderr().write_all(bytes);
    }

    // The entry's own mode says whether the stream was opened for writing.
    require_write_mode(&stream.symlink_metadata()?)?;
    File::options().append(true).open(stream)?.write_all(bytes)
}

fn require_write_mode(metadata: &Metadata) -> io::Result<()> {
    if metadata.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    Ok(())
}

/// Replaces a file's contents. Where it can, a new file is filled beside it and takes its place in
/// one step. Otherwise it is rewritten in place, behind a safe copy.
pub(super) fn to_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Links are followed, so that they keep pointing at the file.
    let target = link_chain(path).last().ok_or(ErrorKind::NotFound)?;
    let metadata = match fs::metadata(path) {
        Ok(metadata) => metadata,
        Err(error) if error.kind() == ErrorKind::NotFound => return create(&target, bytes),
        Err(error) => return Err(error),
    };

    // A device or a pipe must be written to, not replaced.
    if !metadata.is_file() {
        return fs::write(path, bytes);
    }

    // Renaming needs no right to the file itself, so the system is asked for that right first.
    require_write_mode(&metadata)?;
    File::options().write(true).open(&target)?;

    if !has_other_names(&metadata)
        && let Ok(mut replacement) = empty_twin(&target, &metadata)
    {
        fill(&mut replacement, bytes)?;
        // A file that is mounted on its own, as in a container, cannot be renamed over.
        if replacement.persist(&target).is_ok() {
            return Ok(());
        }
    }
    rewrite_in_place(&target, bytes)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn create(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = Builder::new()
        .prefix(".torsion-")
        .make_in(folder_of(target), |temporary| File::create_new(temporary))?;
    fill(&mut file, bytes)?;
    file.persist(target).map_err(|failed| failed.error)?;
    Ok(())
}

fn fill(file: &mut NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()
}

#[cfg(unix)]
fn has_other_names(metadata: &Metadata) -> bool {
    metadata.nlink() > 1
}

/// Hard links cannot be counted here, so any file may have them.
#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    true
}

/// An empty file beside the target, with the same owner, group and mode.
fn empty_twin(target: &Path, metadata: &Metadata) -> io::Result<NamedTempFile> {
    let twin = Builder::new()
        .prefix(".torsion-")
        .tempfile_in(folder_of(target))?;

    #[cfg(unix)]
    fchown(twin.as_file(), Some(metadata.uid()), Some(metadata.gid()))?;
    twin.as_file().set_permissions(metadata.permissions())?;
    Ok(twin)
}

/// Overwrites the file itself. A failure puts the old contents back, and an interruption leaves a
/// copy of them beside the file, or else in the temporary folder.
fn rewrite_in_place(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::read(target)?;
    let mut file = File::options().write(true).open(target)?;
    let copy = safe_copy(target, folder_of(target), &old)
        .or_else(|_| safe_copy(target, &env::temp_dir(), &old))?;

    let Err(error) = overwrite(&mut file, bytes) else {
        return Ok(());
    };
    if overwrite(&mut file, &old).is_ok() {
        return Err(error);
    }

    let kept = copy.into_temp_path().keep()?;
    Err(io::Error::other(Damaged { kept }))
}

/// A rewrite failed, and so did putting the old contents back.
#[derive(Debug, thiserror::Error)]
#[error("it is only partly written; its old contents are in `{}`", kept.display())]
pub(super) struct Damaged {
    kept: PathBuf,
}

/// A private copy of a file's contents, which is removed when it is dropped.
fn safe_copy(target: &Path, folder: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let mut copy = Builder::new()
        .prefix(&format!("{name}."))
        .suffix(".backup")
        .tempfile_in(folder)?;
    fill(&mut copy, contents)?;
    Ok(copy)
}

/// The file is cut to length only at the end, so that the room for its old contents is not given up.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(0))?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
