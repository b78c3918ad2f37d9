//! The values that the prompt prints: of an expression, of a part, or of a statement just entered.

use super::cancel::Cancellable;
use super::last_answer::{ANS, LastAnswer, Purpose};
use super::parsed::{Parsed, starts_within};
use super::session::{Session, errors, is_broken};
use super::typed::Entry;
use crate::check::{Body, Node, TermKind, Type};
use crate::completion;
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::host::terminal;
use crate::report::inspect;
use crate::report::summary::{Reading, Summary};
use crate::run::Run;
use crate::source::Span;
use crate::syntax::{Item, Statement};
use crate::units::Digits;

/// A value is printed in full if it ends within this many figures, as 25.4 mm does.
const ROUND_DIGITS: Digits = Digits::AtMost(8);
/// The figures of a value that lie clear of rounding error.
const TRUSTED_DIGITS: Digits = Digits::AtMost(13);

impl Session {
    /// What a statement that was just adopted has to say for itself.
    pub fn echo(&mut self, item: &Item, entry: &Parsed) -> String {
        let design = Parsed::new(&self.state.draft.text);
        let Some(&adopted) = design.named(&entry.head(item)).last() else {
            return String::new();
        };

        match &item.statement {
            Statement::Show(_) => self.shown_values(adopted.span),
            Statement::Require { .. } | Statement::Expect(_) => {
                passing_checks(&self.run, adopted.span)
            }
            Statement::Table(_) => table(&self.run, adopted.span),
            Statement::Binding { name, .. } => computed_value(&self.run, &name.text),
            Statement::Property { .. }
            | Statement::Text { .. }
            | Statement::Part(_)
            | Statement::Support { .. }
            | Statement::Load(_)
            | Statement::Find { .. }
            | Statement::Solve { .. }
            | Statement::Broken { .. } => String::new(),
        }
    }

    /// The lines of a `show`, whose value becomes the last answer.
    fn shown_values(&mut self, statement: Span) -> String {
        let summary = Summary::of(&self.run, self.run.program.system);

        let mut text = String::new();
        for (show, reading) in self.run.program.shows.iter().zip(&summary.shown) {
            if starts_within(show.term.span, statement) && !is_broken(&reading.value) {
                text += &value_line(reading);
                self.last_answer = LastAnswer::new(reading, &show.ty, answer_text(reading));
            }
        }
        text
    }

    /// Prints a part's results, or an expression's value. `entry` is the `show` that asks for it.
    pub fn ask(&mut self, expression: &str, mut entry: Entry) -> Cancellable {
        if let Some(listing) = inspect::one_part(&self.run, expression) {
            terminal::print(&listing);
            return Ok(());
        }

        if let Some(answer) = self.fill_in_ans(&mut entry, Purpose::Question)
            && expression == ANS
        {
            terminal::print(&format!("{}\n", answer.printed));
            return Ok(());
        }
        if let Some(error) = self.missing_answer(&entry) {
            self.report([&error], &entry.sources(), None);
            return Ok(());
        }

        // A part that gave no listing is not solved yet, and the design's own errors say why.
        let run = if self.has_part(expression) {
            self.solve(&self.state)?
        } else {
            self.solve_with(entry.code.text())?
        };

        let answer = self.added_reading(&run);
        let own_diagnostics: Vec<_> = run
            .diagnostics
            .iter()
            .filter(|diagnostic| self.is_about_question(diagnostic))
            .collect();

        if own_diagnostics.iter().any(|own| own.is_error()) {
            self.report(own_diagnostics, &run.sources, Some(&entry));
        } else if let (Some(reading), Some(show)) = (answer, run.program.shows.last()) {
            self.report(own_diagnostics, &run.sources, Some(&entry));
            let printed = answer_text(&reading);
            terminal::print(&format!("{printed}\n"));
            self.last_answer = LastAnswer::new(&reading, &show.ty, printed);
        } else {
            self.report(errors(&run), &run.sources, Some(&entry));
        }
        Ok(())
    }

    /// The error for a question that uses `ans` when it stands for nothing.
    fn missing_answer(&self, entry: &Entry) -> Option<Diagnostic> {
        let mentions = entry.code.mentions();
        let mention = mentions.iter().find(|mention| mention.text == ANS)?;
        if self.declares_ans() {
            return None;
        }

        let place = entry.typed_span(mention.span);
        let error = Diagnostic::new(Code::UnknownName, place, "there is no answer yet");
        Some(error.help("`ans` is the value of the last expression or `show`"))
    }

    fn has_part(&self, name: &str) -> bool {
        completion::known_names(&self.run.program)
            .iter()
            .any(|known| known.name == name && known.part.is_some())
    }

    /// The value of the `show` that a run has beyond those of the design, if it was worked out.
    fn added_reading(&self, run: &Run) -> Option<Reading> {
        if run.program.shows.len() <= self.run.program.shows.len() {
            return None;
        }
        let show = run.program.shows.last()?;
        let value = run.outcome.shown.last()?;
        if is_broken(value) {
            return None;
        }

        // With no design, the units in the expression choose those of the answer.
        let system = if self.state.draft.text.is_empty() {
            run.program.system
        } else {
            self.run.program.system
        };
        let unit = show.unit.as_ref();
        Some(Reading::new(String::new(), value, &show.ty, unit, system))
    }

    /// Whether a diagnostic comes from the line added after the design, and not from the design.
    fn is_about_question(&self, diagnostic: &Diagnostic) -> bool {
        let design_end = self.state.draft.text.len();
        let is_after_design = |span: Span| span.start as usize >= design_end;
        self.is_new(diagnostic) || diagnostic.span().is_some_and(is_after_design)
    }
}

/// A round value in full, and any other to the figures of a result.
fn answer_text(reading: &Reading) -> String {
    let short = reading.text(ROUND_DIGITS);
    if short == reading.text(TRUSTED_DIGITS) {
        short
    } else {
        reading.text(Digits::Result)
    }
}

/// The line `label = value`, or nothing if the value could not be worked out.
fn value_line(reading: &Reading) -> String {
    if is_broken(&reading.value) {
        return String::new();
    }
    let line = format!("{} = {}", reading.label, reading.text(Digits::Result));
    printable(&line) + "\n"
}

/// A line for each of a statement's checks that passes. One that fails is listed among the changes.
fn passing_checks(run: &Run, statement: Span) -> String {
    let mut text = String::new();
    for verdict in Summary::of(run, run.program.system).verdicts {
        if verdict.passed && starts_within(verdict.span, statement) {
            let value = verdict.value_text();
            let limit = verdict.limit_text();
            text += &format!("  ok: {value} against {limit}\n");
        }
    }
    text
}

fn table(run: &Run, statement: Span) -> String {
    let mut tables = run.program.tables.iter();
    match tables.position(|table| starts_within(table.span, statement)) {
        Some(index) => inspect::one_table(run, index),
        None => String::new(),
    }
}

/// The value of a `let`, unless that would only repeat the number typed.
fn computed_value(run: &Run, name: &str) -> String {
    let mut text = String::new();
    for (id, node) in run.program.each_node() {
        if node.name.text == name && is_computed_quantity(node) {
            let value = &run.outcome.values[id.0];
            let reading = Reading::new(name.to_owned(), value, &node.ty, None, run.program.system);
            text += &value_line(&reading);
        }
    }
    text
}

fn is_computed_quantity(node: &Node) -> bool {
    let Body::Let(term) = &node.body else {
        return false;
    };
    matches!(node.ty, Type::Quantity(_)) && !matches!(term.kind, TermKind::Number(_))
}
