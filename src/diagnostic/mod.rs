//! Error and warning records. They are `miette` diagnostics, and `ariadne` draws them.

mod code;
mod render;
mod suggest;

pub(crate) use code::Code;
pub(crate) use render::{Colour, printable, render};
pub(crate) use suggest::{closest, either};

use crate::limits;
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
    /// The first is where the fault is; the others are what it conflicts with.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            labels: vec![(span, String::new())],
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

    /// Words for the place of the fault.
    pub fn here(mut self, label: impl Into<String>) -> Self {
        if let Some((_, text)) = self.labels.first_mut() {
            *text = label.into();
        }
        self
    }

    /// Points at a second place.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        if self.span() != Some(span) {
            self.labels.push((span, label.into()));
        }
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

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

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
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
        Some(Box::new(self.help.as_ref()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labelled = |(span, text): &(Span, String)| {
            LabeledSpan::new_with_span((!text.is_empty()).then(|| text.clone()), span.range())
        };
        Some(Box::new(self.labels.iter().map(labelled)))
    }
}

/// Puts diagnostics in reading order, drops repeats, and keeps no more than a reader can use.
pub(crate) fn tidy(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // The note that an earlier tidying left stays last, and counts as one more.
    all.sort_by_key(|diagnostic| {
        (
            diagnostic.span().is_none() && diagnostic.code == Code::Limit,
            diagnostic.span(),
            diagnostic.code,
        )
    });
    all.dedup_by(|a, b| a.span() == b.span() && a.code == b.code && a.message == b.message);
    let (mut errors, mut warnings) = (0, 0);
    all.retain(|diagnostic| {
        let count = if diagnostic.is_error() {
            &mut errors
        } else {
            &mut warnings
        };
        *count += 1;
        *count <= limits::DIAGNOSTICS_SHOWN
    });
    if errors > limits::DIAGNOSTICS_SHOWN {
        let message = format!(
            "more than {} errors; the rest are not shown",
            limits::DIAGNOSTICS_SHOWN
        );
        all.push(
            Diagnostic::unplaced(Code::Limit, message).help("mend these first, and run again"),
        );
    }
    all
}
