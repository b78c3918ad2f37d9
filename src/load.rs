//! Gathers a file and the files that it uses, and parses each once.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Sources, Span};
use crate::syntax::{self, File, Item, Keyword, Statement};
use std::path::{Path, PathBuf};

pub(crate) const MATERIALS: &str = include_str!("materials.tor");

/// How a front end reaches files.
pub(crate) trait Files {
    /// The one true path of a regular file.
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
    /// Each like `d=45 mm`.
    pub settings: &'a [String],
    pub files: &'a dyn Files,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Main,
    Used,
    BuiltIn,
    Setting,
}

#[derive(Default)]
pub(crate) struct Project {
    pub sources: Sources,
    /// Each after the files that it uses.
    pub files: Vec<(File, Role)>,
    /// Every file that was asked for, whether or not it could be read.
    pub used_paths: Vec<PathBuf>,
    /// Some statements could not be read at all.
    pub is_incomplete: bool,
}

struct Loader<'a> {
    project: Project,
    files: &'a dyn Files,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The files being read, outermost first, and those already read.
    open: Vec<PathBuf>,
    done: rustc_hash::FxHashSet<PathBuf>,
}

pub(crate) fn load(request: Request, diagnostics: &mut Vec<Diagnostic>) -> Project {
    let identity = request
        .files
        .identify(request.path)
        .unwrap_or_else(|_| request.path.to_owned());
    let mut loader = Loader {
        project: Project::default(),
        files: request.files,
        diagnostics,
        open: vec![identity],
        done: Default::default(),
    };
    loader.add(request.name, request.text, request.path, Role::Main);
    for setting in request.settings {
        let source = loader.project.sources.add("--set", setting.clone());
        let whole = Span::new(source.base..source.base + source.text().len());
        let mut errors = Vec::new();
        let file = syntax::parse(source, &mut errors);
        match &file.items[..] {
            [
                Item {
                    statement: Statement::Property(..),
                    block: None,
                    ..
                },
            ] if errors.is_empty() => loader.project.files.push((file, Role::Setting)),
            [_] if setting.contains('=') && !errors.is_empty() => {
                loader.diagnostics.append(&mut errors)
            }
            _ => loader.diagnostics.push(
                Diagnostic::new(Code::Call, whole, "`--set` takes a name and a value")
                    .help("write it like `--set \"d=45 mm\"`"),
            ),
        }
    }
    loader.project
}

impl Loader<'_> {
    fn add(&mut self, name: &str, text: String, path: &Path, role: Role) {
        let file = syntax::parse(self.project.sources.add(name, text), self.diagnostics);
        self.project.is_incomplete |= self.diagnostics.len() > limits::DIAGNOSTICS_SHOWN;
        for item in file
            .items
            .iter()
            .filter(|item| item.keyword == Some(Keyword::Use))
        {
            if let Err(error) = self.follow(item, path) {
                self.project.is_incomplete = true;
                self.diagnostics.extend(error.map(|error| *error));
            }
        }
        self.project.files.push((file, role));
    }

    fn follow(&mut self, item: &Item, from: &Path) -> Result<(), Option<Box<Diagnostic>>> {
        let refuse = |error: Diagnostic| Some(Box::new(error));
        let (written, span) = match (&item.statement, item.name()) {
            (Statement::Text(written, span), _) => (written, *span),
            (_, Some(name)) if name.text == "materials" => {
                if self.done.insert(PathBuf::new()) {
                    self.add("<materials>", MATERIALS.to_owned(), from, Role::BuiltIn);
                }
                return Ok(());
            }
            (_, Some(name)) => {
                let error = Diagnostic::new(
                    Code::UnknownName,
                    name.span,
                    format!("there is no built-in library named `{}`", name.text),
                );
                return Err(refuse(error.help(format!(
                    "write `use materials`, or a path in quotes, like `use \"{}.tor\"`",
                    name.text
                ))));
            }
            _ => return Err(None),
        };
        let path = from
            .parent()
            .unwrap_or(from)
            .join(written.replace('\\', "/"));
        let placed = |error: Box<Diagnostic>| {
            refuse(Diagnostic {
                labels: vec![(span, String::new())],
                ..*error
            })
        };
        let is_tor = |path: &Path| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("tor"))
        };
        let not_tor = || {
            refuse(Diagnostic::new(
                Code::File,
                span,
                "`use` reads only files whose names end in `.tor`",
            ))
        };
        if !is_tor(&path) {
            return Err(not_tor());
        }
        self.project.used_paths.push(path.clone());
        let identity = self.files.identify(&path).map_err(placed)?;
        if !is_tor(&identity) {
            return Err(not_tor());
        }
        if self.open.contains(&identity) {
            let error = Diagnostic::new(
                Code::Cycle,
                span,
                format!("`{written}` uses itself, in a cycle through this line"),
            );
            return Err(refuse(error.help(
                "move what the files share into another that each of them uses",
            )));
        }
        if self.open.len() > limits::USE_DEPTH || self.project.sources.size() > limits::TOTAL_BYTES
        {
            let message = format!(
                "files may use one another {} deep, and hold {} MB in all",
                limits::USE_DEPTH,
                limits::TOTAL_BYTES >> 20
            );
            return Err(refuse(Diagnostic::new(Code::Limit, span, message)));
        }
        if self.done.insert(identity.clone()) {
            let text = self.files.read(&path).map_err(placed)?;
            self.open.push(identity);
            self.add(&path.display().to_string(), text, &path, Role::Used);
            self.open.pop();
        }
        Ok(())
    }
}
