//! Error and warning records. They are `miette` diagnostics, and `ariadne` draws them.

mod code;
mod excerpt;
mod render;
mod suggest;

pub(crate) use code::Code;
pub(crate) use render::{Colour, printable, render};
pub(crate) use suggest::{closest, either};

use crate::limits::DIAGNOSTICS_SHOWN;
use crate::source::Span;
use miette::{LabeledSpan, Severity};
use std::fmt::Display;

/// An edit that probably mends the fault.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
}

/// One fault, with its place and what to do about it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// Places, each with its words, which may be empty. The first is where the fault is, and the
    /// others are what it conflicts with.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

/// A place that a diagnostic points at, with the words to put beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

impl Label {
    /// A label that only underlines.
    pub fn bare(span: Span) -> Self {
        let text = String::new();
        Self { span, text }
    }
}

impl Diagnostic {
    /// A fault at a place in the text.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            labels: vec![Label::bare(span)],
            ..Self::unplaced(code, message)
        }
    }

    /// A fault of the call or of a whole file, which has no place in any text.
    pub fn unplaced(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Sets the words that are shown under the place of the fault.
    pub fn here(mut self, label: impl Into<String>) -> Self {
        if let Some(first) = self.labels.first_mut() {
            first.text = label.into();
        }
        self
    }

    /// Points at another place too, unless it is the place of the fault itself.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        if self.span() != Some(span) {
            let text = label.into();
            self.labels.push(Label { span, text });
        }
        self
    }

    /// Sets the advice that is shown last.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Offers an edit, which an editor can apply.
    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fixes.push(Fix {
            span,
            replacement: replacement.into(),
        });
        self
    }

    /// Offers the word that was probably meant, if there is one.
    pub fn suggest(self, span: Span, word: Option<&str>) -> Self {
        match word {
            Some(word) => self.help(format!("did you mean `{word}`?")).fix(span, word),
            None => self,
        }
    }

    /// The place of the fault, if it has one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// Whether it is a note such as the one with which [`tidy`] ends a list that it has cut short.
    fn is_closing_note(&self) -> bool {
        self.span().is_none() && self.code == Code::Limit
    }

    fn repeats(&self, other: &Self) -> bool {
        self.span() == other.span() && self.code == other.code && self.message == other.message
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.code.id()))
    }

    fn severity(&self) -> Option<Severity> {
        Some(self.code.severity())
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        let help = self.help.as_ref()?;
        Some(Box::new(help))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labelled = |Label { span, text }: &Label| {
            let words = if text.is_empty() {
                None
            } else {
                Some(text.clone())
            };
            LabeledSpan::new_with_span(words, span.range())
        };
        Some(Box::new(self.labels.iter().map(labelled)))
    }
}

/// Puts diagnostics in reading order, drops repeats, and keeps no more than a reader can use.
pub(crate) fn tidy(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // The note that an earlier tidying left stays last, and counts as one more error.
    all.sort_by_key(|diagnostic| {
        (
            diagnostic.is_closing_note(),
            diagnostic.span(),
            diagnostic.code,
        )
    });
    all.dedup_by(|later, earlier| later.repeats(earlier));

    // Errors and warnings are counted apart, so that warnings cannot crowd out an error.
    let mut shown = Vec::new();
    let mut errors = 0;
    let mut warnings = 0;
    for diagnostic in all {
        let count = if diagnostic.is_error() {
            &mut errors
        } else {
            &mut warnings
        };
        *count += 1;
        if *count <= DIAGNOSTICS_SHOWN {
            shown.push(diagnostic);
        }
    }

    if errors > DIAGNOSTICS_SHOWN {
        let message = format!("more than {DIAGNOSTICS_SHOWN} errors; the rest are not shown");
        let note = Diagnostic::unplaced(Code::Limit, message);
        shown.push(note.help("mend these first, and run again"));
    }
    shown
}
