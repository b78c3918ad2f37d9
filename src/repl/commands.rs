//! The prompt's own commands, which start with a colon.

use super::edit::{Draft, Parsed};
use super::help;
use super::session::{NAME, Session, State};
use crate::diagnostic::{Code, Diagnostic, closest, printable};
use crate::host::{files, terminal};
use crate::report::{self, Options, compare};
use crate::syntax::{self, Keyword, Statement};
use std::path::{Path, PathBuf};

pub(super) const COMMANDS: [(&str, &str, &str); 10] = [
    (
        ":help",
        "[topic]",
        "This page, or help on a keyword, part, function or error code.",
    ),
    (":list", "[name]", "The design so far, as a file."),
    (
        ":report",
        "[steps]",
        "The full report, with the working if asked.",
    ),
    (
        ":drop",
        "what",
        "Removes something: `:drop d`, `:drop BC`, `:drop support A`, `:drop torque at B`.",
    ),
    (":undo", "", "Takes back the last change."),
    (":reset", "", "Starts again from nothing."),
    (
        ":units",
        "[si|us]",
        "Gives or sets the units of the answers.",
    ),
    (
        ":load",
        "FILE",
        "Starts again from a file. `:reload` reads it again.",
    ),
    (
        ":save",
        "[FILE]",
        "Writes the design as a formatted file. `:save!` overwrites without asking.",
    ),
    (
        ":quit",
        "",
        "Leaves, as Ctrl-D does. Ctrl-C cancels an entry.",
    ),
];

#[derive(PartialEq)]
pub(super) enum Flow {
    Continue,
    Quit,
}

fn call_error(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::unplaced(Code::Call, message).help(help)
}

fn path_from(words: &str) -> PathBuf {
    let words = words.trim_matches('"');
    words
        .strip_prefix("~/")
        .and_then(|rest| Some(dirs::home_dir()?.join(rest)))
        .unwrap_or_else(|| words.into())
}

impl Session {
    /// `confirm` puts a question to the user.
    pub fn respond(&mut self, entry: &str, confirm: &mut dyn FnMut(&str) -> bool) -> Flow {
        let entry = entry.trim();
        let (command, rest) = entry
            .split_once(char::is_whitespace)
            .map_or((entry, ""), |(command, rest)| (command, rest.trim()));
        match (command, rest) {
            _ if !entry.starts_with(':') => self.enter(entry),
            (":quit" | ":q" | ":exit", _) => return Flow::Quit,
            (":help" | ":h" | ":?", topic) => match help::page(topic) {
                Ok(page) => _ = terminal::print(&page),
                Err(error) => self.complain(&error),
            },
            (":list", what) => self.list(what),
            (":report", "" | "steps") => self.print_report(rest == "steps"),
            (":undo", "") => self.undo(),
            (":reset", "") => _ = self.adopt(State::default(), NAME),
            (":units", "") => {
                _ = terminal::print(&format!("{:?}\n", self.run.program.system).to_lowercase())
            }
            (":units", system) => self.statements(&format!("units {system}")),
            (":reload", "") => match self.wanted.clone() {
                Some(path) => self.load(&path),
                None => self.complain(&call_error("no file has been loaded", "use `:load FILE`")),
            },
            (":load", path) if !path.is_empty() => self.load(&path_from(path)),
            (":drop", what) if !what.is_empty() => self.drop_named(what),
            (":save" | ":save!", path) => self
                .save(path, &mut |question| {
                    command == ":save!" || confirm(question)
                })
                .unwrap_or_else(|error| self.complain(&error)),
            _ => self.complain(&match COMMANDS.iter().find(|(name, ..)| *name == command) {
                Some((name, arguments, _)) => call_error(
                    format!("`{entry}` is not how `{name}` is used"),
                    format!("write `{name} {arguments}`"),
                ),
                None => {
                    let guess = closest(
                        command,
                        COMMANDS.iter().map(|command| command.0).chain([":reload"]),
                    );
                    call_error(
                        format!("there is no command `{command}`"),
                        guess.map_or("`:help` lists them".to_owned(), |guess| {
                            format!("did you mean `{guess}`?")
                        }),
                    )
                }
            }),
        }
        Flow::Continue
    }

    fn not_found(&mut self, what: &str) {
        self.complain(
            &Diagnostic::unplaced(
                Code::UnknownName,
                format!("there is no `{what}` in the design"),
            )
            .help("`:list` shows what there is"),
        );
    }

    fn list(&mut self, what: &str) {
        let parsed = Parsed::new(&self.state.draft.text);
        let text: String = match parsed.named(what) {
            _ if what.is_empty() => parsed.text().to_owned(),
            items if items.is_empty() => return self.not_found(what),
            items => items
                .iter()
                .map(|item| format!("{}\n", parsed.source().slice(item.whole_span())))
                .collect(),
        };
        terminal::print(
            &text
                .lines()
                .map(|line| printable(line) + "\n")
                .collect::<String>(),
        );
    }

    fn print_report(&mut self, steps: bool) {
        let run = std::mem::take(&mut self.run);
        self.report(&run.diagnostics, &run.sources);
        terminal::print(&report::render(
            &run,
            Options {
                steps,
                ..Options::default()
            },
        ));
        self.run = run;
    }

    fn undo(&mut self) {
        let Some(state) = self.earlier.pop() else {
            return self.complain(&call_error(
                "there is nothing to undo",
                "nothing has changed yet",
            ));
        };
        let run = state.solve(NAME, "");
        terminal::print(&compare::brief_changes(&self.run, &run));
        (self.state, self.run) = (state, run);
    }

    pub fn load(&mut self, path: &Path) {
        self.wanted = Some(path.to_owned());
        let written = match files::read(path) {
            Ok((written, _)) => written,
            Err(error) => return self.complain(&error),
        };
        let mut draft = Draft::new(Parsed::new(&written).text().to_owned());
        draft.append("");
        // Another design's numbers are nothing to compare with.
        let is_another = self.state.file.as_ref().is_none_or(|(own, _)| own != path);
        let before = is_another.then(|| std::mem::take(&mut self.run));
        match (
            self.adopt(
                State {
                    draft,
                    file: Some((path.to_owned(), written)),
                },
                &files::name_of(path),
            ),
            before,
        ) {
            (true, _) => {
                _ = terminal::print(&format!("Loaded {}.\n", printable(&files::name_of(path))))
            }
            (false, Some(before)) => self.run = before,
            (false, None) => {}
        }
    }

    /// Takes with it the loads, supports and questions that can no longer stand.
    fn drop_named(&mut self, what: &str) {
        let mut state = self.state.clone();
        let parsed = Parsed::new(&state.draft.text);
        let items = parsed.named(what);
        if items.is_empty() {
            return self.not_found(what);
        }
        let mut dropped: Vec<_> = items
            .iter()
            .map(|item| syntax::one_line(parsed.source(), item))
            .collect();
        state.draft.text = parsed.without(&items);
        loop {
            let (run, parsed) = (state.solve(NAME, ""), Parsed::new(&state.draft.text));
            let is_new = |error: &&Diagnostic| {
                error.code == Code::UnknownName
                    && self
                        .run
                        .diagnostics
                        .iter()
                        .all(|old| old.message != error.message)
            };
            let hangs_on = |item: &&syntax::Item| {
                item.declared_names().is_empty()
                    && !matches!(item.statement, Statement::Property { .. })
            };
            let Some(stranded) = run
                .diagnostics
                .iter()
                .filter(is_new)
                .filter_map(|error| parsed.holding(error.span()?))
                .find(hangs_on)
            else {
                break;
            };
            dropped.push(syntax::one_line(parsed.source(), stranded));
            state.draft.text = parsed.without(&[stranded]);
        }
        if self.adopt(state, NAME) {
            terminal::print(
                &dropped
                    .iter()
                    .map(|line| format!("  dropped `{}`\n", printable(line)))
                    .collect::<String>(),
            );
        }
    }

    fn save(&mut self, path: &str, confirm: &mut dyn FnMut(&str) -> bool) -> files::Outcome<()> {
        let own = self.state.file.as_ref();
        let path = match (path, own) {
            ("", Some((own, _))) => own.clone(),
            ("", None) => {
                return Err(
                    call_error("`:save` needs a file name", "write `:save design.tor`").into(),
                );
            }
            _ => path_from(path),
        };
        let is_as_left = own.is_some_and(|(own, held)| {
            files::is_same(own, &path) && files::read(&path).is_ok_and(|(now, _)| now == *held)
        });
        let name = printable(&files::name_of(&path));
        if path.exists()
            && !is_as_left
            && !confirm(&format!(
                "`{name}` exists, and holds something else. Overwrite it?"
            ))
        {
            return Err(Diagnostic::unplaced(
                Code::File,
                format!("`{name}` already exists, and was left as it is"),
            )
            .help(format!("`:save! {name}` overwrites it"))
            .into());
        }
        let text = syntax::format_text(with_uses_from(&self.state, &path));
        files::write(&path, text.as_bytes())?;
        terminal::print(&format!("Saved {name}.\n"));
        self.state.draft.text.clone_from(&text);
        self.state.file = Some((path.clone(), text.clone()));
        // An earlier state may be saved over what has just been written.
        self.earlier
            .iter_mut()
            .filter_map(|state| state.file.as_mut())
            .filter(|(own, _)| files::is_same(own, &path))
            .for_each(|(_, held)| held.clone_from(&text));
        (self.run, self.wanted) = (self.state.solve(NAME, ""), Some(path));
        Ok(())
    }
}

/// The text with each `use` path made relative to another place.
fn with_uses_from(state: &State, destination: &Path) -> String {
    let folder = |path: &Path| {
        std::path::absolute(path)
            .ok()?
            .parent()?
            .canonicalize()
            .ok()
    };
    let parsed = Parsed::new(&state.draft.text);
    let mut text = parsed.text().to_owned();
    let (Some(from), Some(to)) = (folder(state.path()), folder(destination)) else {
        return text;
    };
    for item in parsed
        .file
        .items
        .iter()
        .rev()
        .filter(|item| item.keyword == Some(Keyword::Use) && from != to)
    {
        let Statement::Text {
            text: written,
            span,
        } = &item.statement
        else {
            continue;
        };
        if let Some(path) = from
            .join(written)
            .canonicalize()
            .ok()
            .filter(|_| Path::new(written).is_relative())
            .and_then(|target| pathdiff::diff_paths(target, &to))
        {
            text.replace_range(
                span.range(),
                &format!(
                    "\"{}\"",
                    path.display()
                        .to_string()
                        .replace('\\', "/")
                        .replace('"', "\\\"")
                ),
            );
        }
    }
    text
}
