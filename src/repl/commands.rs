//! The prompt's own commands, which start with a colon.

use super::cancel::{self, Cancellable, Cancelled};
use super::help;
use super::losses::{self, Effect, Fate};
use super::parsed::Parsed;
use super::session::{Change, Session, State};
use super::storage::typed_path;
use super::typed::Entry;
use crate::diagnostic::{Code, Diagnostic, closest, printable};
use crate::host::terminal;
use crate::report::{self, Options};
use crate::run::Run;
use crate::syntax::{Item, Statement};
use std::mem;

/// A command, as `:help` describes it.
pub(super) struct Command {
    /// With its colon.
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
}

pub(super) const COMMANDS: [Command; 10] = [
    Command {
        name: ":help",
        arguments: "[topic]",
        help: "This page, or help on a keyword, part, function or error code.",
    },
    Command {
        name: ":list",
        arguments: "[name]",
        help: "The design so far, as a file.",
    },
    Command {
        name: ":report",
        arguments: "[steps]",
        help: "The full report, with the working if asked.",
    },
    Command {
        name: ":drop",
        arguments: "what",
        help: "Removes something: `:drop d`, `:drop BC`, `:drop support A`, `:drop torque at B`.",
    },
    Command {
        name: ":undo",
        arguments: "",
        help: "Takes back the last change.",
    },
    Command {
        name: ":reset",
        arguments: "",
        help: "Starts again from nothing.",
    },
    Command {
        name: ":units",
        arguments: "[si|us]",
        help: "Gives or sets the units of the answers.",
    },
    Command {
        name: ":load",
        arguments: "FILE",
        help: "Starts again from a file. `:reload` reads it again.",
    },
    Command {
        name: ":save",
        arguments: "[FILE]",
        help: "Writes the design as a formatted file. `:save!` overwrites without asking.",
    },
    Command {
        name: ":quit",
        arguments: "",
        help: "Leaves, as Ctrl-D does. Ctrl-C cancels an entry or a solve.",
    },
];

/// Whether the prompt goes on after an entry.
#[derive(PartialEq)]
pub(super) enum Flow {
    Continue,
    /// It goes on, but what was typed ahead of a cancelled entry is not wanted.
    Cancelled,
    Quit,
}

/// Puts a question to the user, and says whether the answer was yes.
pub(super) type Confirm<'a> = &'a mut dyn FnMut(&str) -> bool;

pub(super) fn is_command(entry: &str) -> bool {
    entry.trim_start().starts_with(':')
}

/// The commands that are completed and suggested. `:reload` shares its help with `:load`.
pub(super) fn command_names<'a>() -> impl Iterator<Item = &'a str> {
    let described = COMMANDS.iter().map(|command| command.name);
    described.chain([":reload"])
}

/// An error in how a command was used.
pub(super) fn call_error(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::unplaced(Code::Call, message).help(help)
}

impl Session {
    /// Carries out one whole entry, whether it is a command or not.
    pub fn respond(&mut self, entry: &str, confirm: Confirm) -> Flow {
        match self.carry_out(entry.trim(), confirm) {
            Ok(flow) => flow,
            Err(Cancelled) => {
                cancel::say_cancelled();
                Flow::Cancelled
            }
        }
    }

    fn carry_out(&mut self, entry: &str, confirm: Confirm) -> Cancellable<Flow> {
        self.ctrl_c.stop_if_pressed()?;
        if !is_command(entry) {
            self.enter(entry)?;
            return Ok(Flow::Continue);
        }

        let (command, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        match (command, rest.trim()) {
            (":quit" | ":q" | ":exit", _) => return Ok(Flow::Quit),
            (":help" | ":h" | ":?", topic) => self.print_help(topic),
            (":list", what) => self.list(what),
            (":report", "") => self.print_report(Options::default())?,
            (":report", "steps") => self.print_report(Options {
                steps: true,
                ..Options::default()
            })?,
            (":undo", "") => self.undo()?,
            (":reset", "") => {
                self.adopt(Change::to(State::default()))?;
            }
            (":units", "") => self.print_units(),
            (":units", _) => self.set_units(entry)?,
            (":reload", "") => self.reload()?,
            (":load", path) if !path.is_empty() => self.load(&typed_path(path))?,
            (":drop", what) if !what.is_empty() => self.drop_named(what)?,
            (":save", path) => self.save(path, confirm)?,
            (":save!", path) => self.save(path, &mut |_question| true)?,
            _ => self.complain(&misused(command, entry)),
        }
        Ok(Flow::Continue)
    }

    fn print_help(&mut self, topic: &str) {
        match help::page(topic) {
            Ok(page) => {
                terminal::print(&page);
            }
            Err(error) => self.complain(&error),
        }
    }

    fn print_units(&self) {
        let system = format!("{:?}\n", self.run.program.system);
        terminal::print(&system.to_lowercase());
    }

    /// Carries out `:units us`, which is a statement once its colon is gone.
    fn set_units(&mut self, typed: &str) -> Cancellable {
        let mut entry = Entry::new(typed);
        entry.replace(0..":".len(), "");
        self.enter_statements(entry)
    }

    /// Prints the statements that some words name, or with no words, the whole design.
    fn list(&mut self, what: &str) {
        let design = Parsed::new(&self.state.draft.text);
        if what.is_empty() {
            print_lines(design.text());
            return;
        }

        let items = design.named(what);
        if items.is_empty() {
            self.complain(&not_found(what));
            return;
        }

        let mut text = String::new();
        for item in items {
            text += design.source().slice(item.whole_span());
            text.push('\n');
        }
        print_lines(&text);
    }

    fn print_report(&mut self, options: Options) -> Cancellable {
        let text = report::render(&self.run, options);
        self.ctrl_c.stop_if_pressed()?;

        // The run is set aside because reporting its errors changes the session.
        let run = mem::take(&mut self.run);
        self.report(&run.diagnostics, &run.sources, None);
        self.run = run;

        terminal::print(&text);
        Ok(())
    }

    fn undo(&mut self) -> Cancellable {
        let Some(undone) = self.step_back()? else {
            let error = call_error("there is nothing to undo", "nothing has changed yet");
            self.complain(&error);
            return Ok(());
        };

        terminal::print(&losses::moved_and_lost(&undone, &self.run, &[]));
        Ok(())
    }

    /// Removes something, and with it the loads, supports and questions that depend on it.
    fn drop_named(&mut self, what: &str) -> Cancellable {
        let design = Parsed::new(&self.state.draft.text);
        let items = design.named(what);
        if items.is_empty() {
            self.complain(&not_found(what));
            return Ok(());
        }

        let mut state = self.state.clone();
        state.draft.text = design.without(&items);
        let mut effects: Vec<_> = items.iter().map(|item| dropped(&design, item)).collect();

        loop {
            let remaining = Parsed::new(&state.draft.text);
            let Some(stranded) = self.first_stranded(&self.solve(&state)?, &remaining) else {
                break;
            };
            effects.push(dropped(&remaining, stranded));
            state.draft.text = remaining.without(&[stranded]);
        }

        self.adopt(Change {
            effects: &effects,
            ..Change::to(state)
        })?;
        Ok(())
    }

    /// The first statement that uses a name which has just gone, and that nothing else can need.
    fn first_stranded<'a>(&self, run: &Run, design: &'a Parsed) -> Option<&'a Item> {
        for error in &run.diagnostics {
            let mut old_diagnostics = self.run.diagnostics.iter();
            let is_old = old_diagnostics.any(|old| old.message == error.message);
            if error.code != Code::UnknownName || is_old {
                continue;
            }

            let Some(item) = error.span().and_then(|span| design.holding(span)) else {
                continue;
            };
            let is_property = matches!(item.statement, Statement::Property { .. });
            if item.declared_names().is_empty() && !is_property {
                return Some(item);
            }
        }
        None
    }
}

/// Prints the user's own text, made safe for a terminal.
fn print_lines(text: &str) {
    let safe: String = text.lines().map(|line| printable(line) + "\n").collect();
    terminal::print(&safe);
}

fn dropped(design: &Parsed, item: &Item) -> Effect {
    Effect {
        fate: Fate::Dropped,
        head: design.head(item),
        within: None,
    }
}

fn not_found(what: &str) -> Diagnostic {
    let message = format!("there is no `{what}` in the design");
    Diagnostic::unplaced(Code::UnknownName, message).help("`:list` shows what there is")
}

/// The error for a command that has the wrong arguments, or that does not exist.
fn misused(name: &str, entry: &str) -> Diagnostic {
    if let Some(command) = COMMANDS.iter().find(|command| command.name == name) {
        return call_error(
            format!("`{entry}` is not how `{name}` is used"),
            format!("write `{name} {}`", command.arguments),
        );
    }

    let help = match closest(name, command_names()) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => "`:help` lists them".to_owned(),
    };
    call_error(format!("there is no command `{name}`"), help)
}
