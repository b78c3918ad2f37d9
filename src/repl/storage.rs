//! `:load`, `:reload` and `:save`.

use super::commands::{Confirm, call_error};
use super::draft::Draft;
use super::parsed::Parsed;
use super::session::{Session, State, StoredFile};
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::host::files::{self, Outcome};
use crate::host::terminal;
use crate::syntax::{self, Keyword, Statement};
use std::mem;
use std::path::{self, Path, PathBuf};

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
    pub fn load(&mut self, path: &Path) {
        self.reload_path = Some(path.to_owned());
        let contents = match files::read(path) {
            Ok((contents, _)) => contents,
            Err(error) => {
                self.complain(&error);
                return;
            }
        };

        let mut draft = Draft::new(Parsed::new(&contents).text().to_owned());
        draft.end_line();
        let state = State {
            draft,
            file: Some(StoredFile {
                path: path.to_owned(),
                contents,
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
        if self.adopt(state, &name) {
            terminal::print(&format!("Loaded {}.\n", printable(&name)));
        } else if let Some(run) = set_aside {
            self.run = run;
        }
    }

    pub fn reload(&mut self) {
        match self.reload_path.clone() {
            Some(path) => self.load(&path),
            None => self.complain(&call_error("no file has been loaded", "use `:load FILE`")),
        }
    }

    /// Writes the design to the path typed, or with none, to the file last loaded or saved.
    pub fn save(&mut self, typed: &str, confirm: Confirm) {
        if let Err(error) = self.try_save(typed, confirm) {
            self.complain(&error);
        }
    }

    fn try_save(&mut self, typed: &str, confirm: Confirm) -> Outcome<()> {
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

        let text = syntax::format_text(with_uses_rebased(&self.state, &path));
        files::write(&path, text.as_bytes())?;
        terminal::print(&format!("Saved {name}.\n"));

        self.record_save(path, text);
        Ok(())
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
    fn record_save(&mut self, path: PathBuf, text: String) {
        // After `:undo`, an earlier state may be saved over what has just been written.
        for earlier in &mut self.undo_stack {
            if let Some(file) = &mut earlier.file
                && files::is_same(&file.path, &path)
            {
                file.contents.clone_from(&text);
            }
        }

        self.reload_path = Some(path.clone());
        self.state.draft.text.clone_from(&text);
        self.state.file = Some(StoredFile {
            path,
            contents: text,
        });
        self.run = self.state.solve();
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
