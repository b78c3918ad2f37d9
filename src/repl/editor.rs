//! Reads entries from a terminal, with history. A paste is read line by line, as piped input is.

use super::assistant::Assistant;
use super::cancel;
use super::commands::Flow;
use super::lines::{Lines, opens_a_block};
use super::session::Session;
use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::host::terminal;
use crate::run::Status;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext,
    EventHandler, KeyEvent, RepeatCount,
};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::{fs, io, mem};

const HISTORY_ENTRIES: usize = 2000;

type LineEditor = Editor<Assistant, FileHistory>;

struct Reader {
    editor: LineEditor,
    history_path: Option<PathBuf>,
    /// The lines of a paste that are still to be read.
    waiting: VecDeque<String>,
    entry: Lines,
    /// The last entry, if its block may yet follow on a line of its own.
    bare_head: Option<BareHead>,
}

/// A statement that was entered with no block.
struct BareHead {
    text: String,
    has_changed_design: bool,
}

/// Responds to entries until the user leaves.
pub(super) fn converse(session: &mut Session) -> Status {
    if let Err(error) = read_entries(session) {
        let message = format!("cannot read from the terminal: {error}");
        return terminal::complain(&Diagnostic::unplaced(Code::File, message));
    }
    Status::Ok
}

fn read_entries(session: &mut Session) -> rustyline::Result<()> {
    let mut reader = Reader::new()?;

    let version = env!("CARGO_PKG_VERSION");
    terminal::print(&format!(
        "torsion {version}. `:help` explains; Ctrl-D leaves.\n"
    ));

    while let Some(line) = reader.next_line(session)? {
        match reader.take_line(session, &line)? {
            Flow::Continue => {}
            Flow::Cancelled => reader.forget_type_ahead()?,
            Flow::Quit => return Ok(()),
        }
    }

    // An unfinished entry is reported by the parser.
    session.ctrl_c.forget();
    reader.respond(session)?;
    Ok(())
}

impl Reader {
    fn new() -> rustyline::Result<Self> {
        let mut editor = line_editor(FileHistory::with_config(&config()?))?;

        // History is a convenience, so a file that cannot be read or written is no error.
        let history_path = history_path();
        if let Some(path) = &history_path {
            editor.load_history(path).ok();
        }

        Ok(Self {
            editor,
            history_path,
            waiting: VecDeque::new(),
            entry: Lines::default(),
            bare_head: None,
        })
    }

    /// The next line of a paste, or else of the terminal. Gives nothing when the user leaves.
    fn next_line(&mut self, session: &Session) -> rustyline::Result<Option<String>> {
        while self.waiting.is_empty() {
            let so_far = self.entry.text();
            let prompt = if so_far.is_empty() { "> " } else { ". " };
            self.editor
                .set_helper(Some(Assistant::new(session, so_far)));

            match self.editor.readline(prompt) {
                Ok(text) => self.queue(&text),
                Err(ReadlineError::Interrupted) => self.entry = Lines::default(),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(error),
            }
            session.ctrl_c.forget();
        }
        Ok(self.waiting.pop_front())
    }

    /// Keeps the lines of a text to be read. The editor has made every line end a line feed.
    fn queue(&mut self, text: &str) {
        self.waiting.extend(text.split('\n').map(str::to_owned));
    }

    /// Adds a line to the entry, and responds to the entry if that ends it.
    fn take_line(&mut self, session: &mut Session, line: &str) -> rustyline::Result<Flow> {
        if self.entry.is_cut_short_by(line) && self.respond(session)? == Flow::Cancelled {
            return Ok(Flow::Cancelled);
        }

        // A terminal cannot be asked what comes next, so a head is entered again with its block.
        if let Some(head) = self.bare_head.take()
            && opens_a_block(line)
        {
            if head.has_changed_design && session.step_back().is_err() {
                cancel::say_cancelled();
                return Ok(Flow::Cancelled);
            }
            self.entry.push(head.text.trim_end());
        }
        self.entry.push(line);

        let block_is_waiting = self.waiting.front().is_some_and(|next| opens_a_block(next));
        if self.entry.is_unfinished() || (self.entry.may_take_a_block() && block_is_waiting) {
            return Ok(Flow::Continue);
        }
        self.respond(session)
    }

    /// Hands the entry to the session, and starts another.
    fn respond(&mut self, session: &mut Session) -> rustyline::Result<Flow> {
        let may_take_a_block = self.entry.may_take_a_block();
        let text = self.entry.take();

        self.editor.add_history_entry(text.trim())?;
        if let Some(path) = &self.history_path {
            self.editor.append_history(path).ok();
        }

        let changes_before = session.undo_stack.len();
        let flow = session.respond(&text, &mut |question| self.confirm(question));
        if may_take_a_block {
            self.bare_head = Some(BareHead {
                text,
                has_changed_design: session.undo_stack.len() > changes_before,
            });
        }
        Ok(flow)
    }

    /// Asks a question. Anything but a yes is a no.
    fn confirm(&mut self, question: &str) -> bool {
        // The rest of a paste was written before the question was put.
        if self.waiting.iter().any(|line| !line.trim().is_empty()) {
            return false;
        }
        let Ok(answer) = self.editor.readline(&format!("{question} [y/N] ")) else {
            return false;
        };

        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => true,
            "n" | "no" | "" => false,
            _ => {
                // It is no answer, but the next entry, typed ahead.
                self.queue(&answer);
                false
            }
        }
    }

    /// Drops the lines after a cancelled entry, since they were written for a design that has it.
    fn forget_type_ahead(&mut self) -> rustyline::Result<()> {
        if self.waiting.iter().any(|line| !line.trim().is_empty()) {
            terminal::print("The rest of the paste was not entered.\n");
        }
        self.waiting.clear();
        self.bare_head = None;

        // Only a new editor is rid of the keys that the old one has read ahead.
        let history = mem::take(self.editor.history_mut());
        self.editor = line_editor(history)?;
        Ok(())
    }
}

fn config() -> rustyline::Result<Config> {
    let colour = match terminal::colour_for(&io::stdout()) {
        Colour::On => ColorMode::Enabled,
        Colour::Off => ColorMode::Disabled,
    };
    Ok(Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(HISTORY_ENTRIES)?
        .build())
}

fn line_editor(history: FileHistory) -> rustyline::Result<LineEditor> {
    let mut editor = Editor::with_history(config()?, history)?;
    let line_feed = KeyEvent::ctrl('J');
    editor.bind_sequence(
        line_feed,
        EventHandler::Conditional(Box::new(SkipLoneLineFeed)),
    );
    Ok(editor)
}

/// Ignores a line feed on an empty line, so that a pasted CRLF ends one line and not two.
struct SkipLoneLineFeed;

impl ConditionalEventHandler for SkipLoneLineFeed {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        context.line().is_empty().then_some(Cmd::Noop)
    }
}

/// Where the history is kept, if its folder exists or can be made.
fn history_path() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("torsion");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
