//! `:load`, `:reload` and `:save`.

use super::cancel::Cancellable;
use super::commands::{Confirm, call_error};
use super::draft::Draft;
use super::parsed::Parsed;
use super::session::{Change, Session, State};
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::host::files::{self, Outcome};
use crate::host::terminal;
use crate::source::{self, Encoding};
use crate::syntax::{self, Keyword, Statement};
use std::mem;
use std::path::{self, Path, PathBuf};

/// The file last loaded or saved.
#[derive(Clone)]
pub(super) struct StoredFile {
    pub path: PathBuf,
    /// What it held at that time, with its own line ends.
    contents: String,
    /// Absent for plain UTF-8 that the prompt wrote.
    encoding: Option<Encoding>,
}

impl StoredFile {
    /// The file that a text makes, with the encoding and line ends of an earlier one if it can.
    fn like(earlier: Option<&Self>, path: PathBuf, text: &str) -> Self {
        let line_end = earlier.map_or("\n", Self::line_end);
        let contents = text.replace('\n', line_end);
        let encoding = earlier.and_then(|file| file.encoding);

        Self {
            path,
            encoding: encoding.filter(|&encoding| can_hold(encoding, &contents)),
            contents,
        }
    }

    /// What ends its first line.
    fn line_end(&self) -> &'static str {
        let from_first_end = self.contents.trim_start_matches(|c| c != '\r' && c != '\n');
        let mut ends = ["\r\n", "\r"].into_iter();
        ends.find(|end| from_first_end.starts_with(end))
            .unwrap_or("\n")
    }

    fn bytes(&self) -> Vec<u8> {
        match self.encoding {
            Some(encoding) => encoding.encode(&self.contents),
            None => self.contents.clone().into_bytes(),
        }
    }
}

/// Whether a text that is written in an encoding is read back the same, and in that encoding.
fn can_hold(encoding: Encoding, text: &str) -> bool {
    // ASCII suits every encoding, although it does not show which one it is in.
    text.is_ascii() || source::decode(encoding.encode(text)) == Some((text.to_owned(), encoding))
}

/// A path as typed after a command, where it may be quoted or start with `~/`.
pub(super) fn typed_path(typed: &str) -> PathBuf {
    let path = typed.trim_matches('"');
    if let Some(within_home) = path.strip_prefix("~/")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(within_home);
    }
    path.into()
}

impl Session {
    /// Starts again from a file, unless it has an error that cannot wait.
    pub fn load(&mut self, path: &Path) -> Cancellable {
        self.reload_path = Some(path.to_owned());
        let (contents, encoding) = match files::read(path) {
            Ok(read) => read,
            Err(error) => {
                self.complain(&error);
                return Ok(());
            }
        };

        let mut draft = Draft::new(Parsed::new(&contents).text().to_owned());
        draft.end_line();
        let state = State {
            draft,
            file: Some(StoredFile {
                path: path.to_owned(),
                contents,
                encoding: Some(encoding),
            }),
        };

        // Another design's numbers are nothing to compare with, so they are set aside.
        let current_file = self.state.file.as_ref();
        let set_aside = if current_file.is_some_and(|file| file.path == path) {
            None
        } else {
            Some(mem::take(&mut self.run))
        };

        let name = files::name_of(path);
        let adopted = self.adopt(Change {
            name: &name,
            ..Change::to(state)
        });
        if matches!(adopted, Ok(true)) {
            terminal::print(&format!("Loaded {}.\n", printable(&name)));
        } else if let Some(run) = set_aside {
            self.run = run;
        }

        adopted?;
        Ok(())
    }

    pub fn reload(&mut self) -> Cancellable {
        let Some(path) = self.reload_path.clone() else {
            self.complain(&call_error("no file has been loaded", "use `:load FILE`"));
            return Ok(());
        };
        self.load(&path)
    }

    /// Writes the design to the path typed, or with none, to the file last loaded or saved.
    pub fn save(&mut self, typed: &str, confirm: Confirm) -> Cancellable {
        let path = match self.agreed_destination(typed, confirm) {
            Ok(path) => path,
            Err(error) => {
                self.complain(&error);
                return Ok(());
            }
        };

        let mut saved = self.state.clone();
        saved.draft.text = syntax::format_text(with_uses_rebased(&self.state, &path));
        let file = StoredFile::like(self.state.file.as_ref(), path, &saved.draft.text);
        saved.file = Some(file.clone());

        // A run points into its text, so a new layout needs a new one. It is made before anything
        // is written, since it may be cancelled.
        let new_run = if saved.draft.text == self.state.draft.text {
            None
        } else {
            Some(self.solve(&saved)?)
        };

        if let Err(error) = files::write(&file.path, &file.bytes()) {
            self.complain(&error);
            return Ok(());
        }
        terminal::print(&self.saved_line(&file));

        self.record_save(&file);
        self.state = saved;
        if let Some(run) = new_run {
            self.run = run;
        }
        Ok(())
    }

    /// Says that a file is saved, and whether it had to leave the encoding that it was loaded in.
    fn saved_line(&self, file: &StoredFile) -> String {
        let name = printable(&files::name_of(&file.path));
        let old_encoding = self.state.file.as_ref().and_then(|old| old.encoding);

        if file.encoding == old_encoding {
            format!("Saved {name}.\n")
        } else {
            format!("Saved {name} as UTF-8, since its old encoding cannot hold all of the text.\n")
        }
    }

    /// Where to save, once the user has agreed to lose anything else that is there.
    fn agreed_destination(&self, typed: &str, confirm: Confirm) -> Outcome<PathBuf> {
        let path = self.destination(typed)?;
        let name = printable(&files::name_of(&path));

        if path.exists() && !self.is_as_left(&path) {
            let question = format!("`{name}` exists, and holds something else. Overwrite it?");
            if !confirm(&question) {
                let message = format!("`{name}` already exists, and was left as it is");
                let help = format!("`:save! {name}` overwrites it");
                return Err(Diagnostic::unplaced(Code::File, message).help(help).into());
            }
        }
        Ok(path)
    }

    fn destination(&self, typed: &str) -> Outcome<PathBuf> {
        if !typed.is_empty() {
            return Ok(typed_path(typed));
        }
        match &self.state.file {
            Some(file) => Ok(file.path.clone()),
            None => Err(call_error("`:save` needs a file name", "write `:save design.tor`").into()),
        }
    }

    /// Whether a path is the session's own file, and nothing else has changed that file since.
    fn is_as_left(&self, path: &Path) -> bool {
        let Some(file) = &self.state.file else {
            return false;
        };
        files::is_same(&file.path, path)
            && files::read(path).is_ok_and(|(contents, _)| contents == file.contents)
    }

    /// Makes the file that was just written the session's own.
    fn record_save(&mut self, saved: &StoredFile) {
        // After `:undo`, an earlier state may be saved over what has just been written.
        for earlier in &mut self.undo_stack {
            if let Some(file) = &mut earlier.file
                && files::is_same(&file.path, &saved.path)
            {
                file.contents.clone_from(&saved.contents);
                file.encoding = saved.encoding;
            }
        }
        self.reload_path = Some(saved.path.clone());
    }
}

/// The design's text, with each relative `use` path rewritten to work from another file's folder.
fn with_uses_rebased(state: &State, destination: &Path) -> String {
    let design = Parsed::new(&state.draft.text);
    let mut text = design.text().to_owned();

    let (Some(from), Some(to)) = (folder_of(state.path()), folder_of(destination)) else {
        return text;
    };
    if from == to {
        return text;
    }

    // The last goes first, so that the places of the others stay true.
    for item in design.items().iter().rev() {
        if item.keyword == Some(Keyword::Use)
            && let Statement::Text { text: used, span } = &item.statement
            && let Some(rebased) = rebase(Path::new(used), &from, &to)
        {
            text.replace_range(span.range(), &quoted(&rebased));
        }
    }
    text
}

/// The real folder of a file that need not exist yet.
fn folder_of(file: &Path) -> Option<PathBuf> {
    let file = path::absolute(file).ok()?;
    file.parent()?.canonicalize().ok()
}

/// The way from the folder `to` to an existing file that is given relative to the folder `from`.
fn rebase(file: &Path, from: &Path, to: &Path) -> Option<PathBuf> {
    if file.is_absolute() {
        return None;
    }
    let target = from.join(file).canonicalize().ok()?;
    pathdiff::diff_paths(target, to)
}

/// A path as a string of the language, with forward slashes on every system.
fn quoted(path: &Path) -> String {
    let path = path.display().to_string().replace('\\', "/");
    format!("\"{}\"", path.replace('"', "\\\""))
}
