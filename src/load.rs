//! Gathers a file and the files that it uses, and parses each once.

mod foreign;
mod stray_bytes;

pub(crate) use foreign::Foreign;

use crate::diagnostic::{Code, Diagnostic, Label};
use crate::limits;
use crate::source::{Source, Sources, Span};
use crate::syntax::{self, File, Item, Keyword, Name, Statement};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

/// The text that `use materials` brings in.
pub(crate) const MATERIALS: &str = include_str!("materials.tor");

/// The name of the source that `use materials` brings in.
pub(crate) const MATERIALS_NAME: &str = "<materials>";

/// How a front end reaches files.
pub(crate) trait Files {
    /// The path of a regular file with all links followed, so that two paths to one file are equal.
    fn identify(&self, path: &Path) -> Result<PathBuf, Box<Diagnostic>>;
    fn read(&self, path: &Path) -> Result<String, Box<Diagnostic>>;
}

/// What to run.
pub(crate) struct Request<'a> {
    /// What diagnostics call the text.
    pub name: &'a str,
    pub text: String,
    /// Where it is, or would be; its `use` lines start from there.
    pub path: &'a Path,
    /// The values of `--set`, each like `d=45 mm`.
    pub settings: &'a [String],
    pub files: &'a dyn Files,
}

/// How a file came to be part of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Main,
    Used,
    BuiltIn,
    /// It is the value of one `--set`.
    Setting,
}

/// All the files of a run, parsed.
#[derive(Default)]
pub(crate) struct Project {
    pub sources: Sources,
    /// Each comes after the files that it uses.
    pub files: Vec<(File, Role)>,
    /// Every file that was asked for, whether or not it could be read.
    pub used_paths: Vec<PathBuf>,
    /// Some statements could not be read at all.
    pub is_incomplete: bool,
}

pub(crate) fn load(request: Request, diagnostics: &mut Vec<Diagnostic>) -> Project {
    // The main text need not be on disk: it may be piped in, or typed at the prompt.
    let identity = request
        .files
        .identify(request.path)
        .unwrap_or_else(|_| request.path.to_owned());
    let mut loader = Loader {
        project: Project::default(),
        files: request.files,
        diagnostics,
        being_read: vec![identity],
        already_used: FxHashSet::default(),
        has_materials: false,
    };

    loader.add_file(request.name, request.text, request.path, Role::Main);
    for setting in request.settings {
        loader.add_setting(setting);
    }

    let mut project = loader.project;
    let files = project.files.iter_mut().map(|(file, _)| file).collect();
    syntax::hide_units(files, &project.sources, diagnostics);
    project
}

/// Puts the parser's errors for one file in terms of how it was saved. A file of another kind gets
/// one error in place of them all, and stray bytes are named.
pub(crate) fn explain(source: &Source, mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if let Some(error) = foreign_error(source, &errors) {
        return vec![error];
    }
    stray_bytes::report(source, &mut errors);
    errors
}

/// The one error for a file of another kind. A file that parses is never taken for one.
fn foreign_error(source: &Source, parse_errors: &[Diagnostic]) -> Option<Diagnostic> {
    if !parse_errors.iter().any(Diagnostic::is_error) {
        return None;
    }

    let kind = Foreign::of_text(source.text())?;
    let start = Span::new(source.base..source.base + source.text().ceil_char_boundary(1));
    Some(placed_at(start, kind.error(&source.name)))
}

struct Loader<'a> {
    project: Project,
    files: &'a dyn Files,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The chain of files that led to the present one, outermost first.
    being_read: Vec<PathBuf>,
    already_used: FxHashSet<PathBuf>,
    has_materials: bool,
}

impl Loader<'_> {
    /// Parses a text, and adds it after the files that it uses.
    fn add_file(&mut self, name: &str, text: String, path: &Path, role: Role) {
        let source = self.project.sources.add(name, text);
        let mut errors = Vec::new();
        let mut file = syntax::parse(source, &mut errors);

        if let Some(error) = foreign_error(source, &errors) {
            errors = vec![error];
            file.items.clear();
            self.project.is_incomplete = true;
        } else {
            stray_bytes::report(source, &mut errors);
        }
        self.diagnostics.append(&mut errors);

        // The parser stops when it has more errors than can be shown.
        let all_errors = self.diagnostics.iter().filter(|each| each.is_error());
        if all_errors.count() > limits::DIAGNOSTICS_SHOWN {
            self.project.is_incomplete = true;
        }

        for item in &file.items {
            if item.keyword == Some(Keyword::Use) {
                self.follow_use(item, path);
            }
        }
        self.project.files.push((file, role));
    }

    fn add_setting(&mut self, setting: &str) {
        let source = self.project.sources.add("--set", setting.to_owned());
        let whole = Span::new(source.base..source.base + source.text().len());
        let mut errors = Vec::new();
        let file = syntax::parse(source, &mut errors);

        if let [item] = file.items.as_slice() {
            let is_property =
                matches!(item.statement, Statement::Property { .. }) && item.block.is_none();
            if is_property && errors.is_empty() {
                self.project.files.push((file, Role::Setting));
                return;
            }
            // It has the right shape, so the parser's errors say more than a general one would.
            if setting.contains('=') && !errors.is_empty() {
                self.diagnostics.append(&mut errors);
                return;
            }
        }

        let error = Diagnostic::new(Code::Call, whole, "`--set` takes a name and a value");
        self.diagnostics
            .push(error.help("write it like `--set \"d=45 mm\"`"));
    }

    /// Adds what a `use` line in the file at `from` names.
    fn follow_use(&mut self, item: &Item, from: &Path) {
        let outcome = if let Statement::Text { text, span } = &item.statement {
            self.use_file(text, *span, from)
        } else if let Some(name) = item.name() {
            self.use_library(name, from)
        } else {
            // The line did not parse, which is already reported.
            self.project.is_incomplete = true;
            return;
        };

        if let Err(error) = outcome {
            self.project.is_incomplete = true;
            self.diagnostics.push(*error);
        }
    }

    fn use_library(&mut self, name: &Name, from: &Path) -> Result<(), Box<Diagnostic>> {
        let Name { text, span } = name;
        if text != "materials" {
            let message = format!("there is no built-in library named `{text}`");
            let help =
                format!("write `use materials`, or a path in quotes, like `use \"{text}.tor\"`");
            return Err(Diagnostic::new(Code::UnknownName, *span, message)
                .help(help)
                .into());
        }

        if !self.has_materials {
            self.has_materials = true;
            self.add_file(MATERIALS_NAME, MATERIALS.to_owned(), from, Role::BuiltIn);
        }
        Ok(())
    }

    /// `written` is the path in the `use` line, and `span` is where it stands.
    fn use_file(&mut self, written: &str, span: Span, from: &Path) -> Result<(), Box<Diagnostic>> {
        let folder = from.parent().unwrap_or(from);
        let path = folder.join(written.replace('\\', "/"));
        require_tor_file(&path, span)?;
        self.project.used_paths.push(path.clone());

        // The name is checked again, because a link may lead to a file of another kind.
        let identity = self
            .files
            .identify(&path)
            .map_err(|error| placed_at(span, *error))?;
        require_tor_file(&identity, span)?;

        if self.being_read.contains(&identity) {
            let message = format!("`{written}` uses itself, in a cycle through this line");
            let help = "move what the files share into another that each of them uses";
            return Err(Diagnostic::new(Code::Cycle, span, message)
                .help(help)
                .into());
        }
        self.require_room(span)?;

        let is_first_use = self.already_used.insert(identity.clone());
        if is_first_use {
            let text = self
                .files
                .read(&path)
                .map_err(|error| placed_at(span, *error))?;
            self.being_read.push(identity);
            self.add_file(&path.display().to_string(), text, &path, Role::Used);
            self.being_read.pop();
        }
        Ok(())
    }

    /// Refuses another file when the chain of files is too long, or they hold too much.
    fn require_room(&self, span: Span) -> Result<(), Box<Diagnostic>> {
        if self.being_read.len() <= limits::USE_DEPTH
            && self.project.sources.size() <= limits::TOTAL_BYTES
        {
            return Ok(());
        }

        let message = format!(
            "files may use one another {} deep, and hold {} MB in all",
            limits::USE_DEPTH,
            limits::TOTAL_BYTES >> 20
        );
        Err(Diagnostic::new(Code::Limit, span, message).into())
    }
}

/// Whether a name ends in `.tor`, in small letters or capitals.
pub(crate) fn has_tor_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("tor"))
}

fn require_tor_file(path: &Path, span: Span) -> Result<(), Box<Diagnostic>> {
    if has_tor_extension(path) {
        return Ok(());
    }

    // Such a file is never opened, so only its name can say what it is.
    if let Some(kind) = Foreign::of_name(path) {
        let error = kind.error(&path.display().to_string());
        return Err(placed_at(span, error).into());
    }
    let message = "`use` reads only files whose names end in `.tor`";
    Err(Diagnostic::new(Code::File, span, message).into())
}

/// Gives a place, such as the `use` line that led to it, to an error that has none.
fn placed_at(span: Span, error: Diagnostic) -> Diagnostic {
    Diagnostic {
        labels: vec![Label::bare(span)],
        ..error
    }
}
