//! One document model, and its renderings.
//!
//! `Summary` holds a run's answers and verdicts as numbers. `Document` lays those out, with the
//! inputs and each part's details, as blocks that know nothing of any format.

pub(crate) mod compare;
mod document;
mod elastic;
mod figures;
mod fittings;
mod formats;
mod formula;
mod inputs;
pub(crate) mod inspect;
mod overview;
mod plastic;
mod profile;
mod sections;
mod shafts;
mod steps;
pub(crate) mod summary;
mod torque_diagram;

use crate::run::{Run, Status};
use crate::units::{Digits, Kind, System};
use document::Document;
use formats::{csv, html, json, markdown, text};
use summary::Summary;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// Aligned columns, for a terminal or a file in git.
    #[default]
    Text,
    /// One object, with numbers at full precision.
    Json,
    /// For pull requests.
    Markdown,
    /// One file with drawings, for the screen or for paper.
    Html,
    /// The tables, or else the answers.
    Csv,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        if extension == "txt" {
            return Some(Self::Text);
        }
        if extension == "htm" {
            return Some(Self::Html);
        }
        match extension.to_ascii_lowercase().as_str() {
            "text" => Some(Self::Text),
            "json" => Some(Self::Json),
            "md" | "markdown" => Some(Self::Markdown),
            "html" => Some(Self::Html),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub format: Format,
    /// In place of the file's own.
    pub system: Option<System>,
    /// Answers and failed checks only.
    pub brief: bool,
    /// With the working.
    pub steps: bool,
}

/// The report, which is empty after an error in every format but JSON.
pub(crate) fn render(run: &Run, options: Options) -> String {
    let page = Page {
        run,
        system: options.system.unwrap_or(run.program.system),
        options,
    };
    match options.format {
        Format::Json => json::render(page),
        _ if run.status() == Status::Error => String::new(),
        Format::Text => text::render(&page.document()),
        Format::Markdown => markdown::render(&page.document()),
        Format::Html => html::render(&page.document()),
        Format::Csv => csv::render(&Summary::of(run, page.system), run),
    }
}

/// What every part of the layout needs.
#[derive(Clone, Copy)]
struct Page<'a> {
    run: &'a Run,
    system: System,
    options: Options,
}

impl Page<'_> {
    fn document(self) -> Document {
        let mut document = Document::default();
        self.overview(&Summary::of(self.run, self.system), &mut document);
        if !self.options.brief {
            self.inputs(&mut document);
            self.sections(&mut document);
            self.trains(&mut document);
            self.fittings(&mut document);
        }
        if self.options.steps {
            self.working(&mut document);
        }
        if self.options.steps || !self.options.brief {
            self.signs(&mut document);
        }
        document
            .blocks
            .retain(|block| !matches!(block, document::Block::Steps(_, steps) if steps.is_empty()));
        document
    }

    /// Drawings take time, so they are made only for a format that shows them.
    fn draw<D: IntoIterator<Item = figures::canvas::Drawing>>(
        self,
        document: &mut Document,
        drawings: impl FnOnce() -> D,
    ) {
        let drawings = Vec::from_iter(
            (self.options.format == Format::Html)
                .then(drawings)
                .into_iter()
                .flatten(),
        );
        document
            .blocks
            .extend((!drawings.is_empty()).then_some(document::Block::Figures(drawings)));
    }

    fn input(self, kind: Kind, value: f64) -> String {
        kind.write(value, self.system, Digits::Input)
    }

    /// A length along a shaft, which US practice gives in feet when it is a whole number of them.
    fn span_length(self, length: f64) -> String {
        let feet = Kind::Length.unit(System::Us, f64::MAX);
        let count = length / feet.factor();
        match self.system == System::Us && count > 1.5 && (count - count.round()).abs() < 1e-9 {
            true => feet.write(length, Digits::Input),
            false => self.input(Kind::Length, length),
        }
    }

    fn result(self, kind: Kind, value: f64) -> String {
        kind.write(value, self.system, Digits::Result)
    }

    /// Results in one unit, so that they can be compared down a column. Unknown ones are blank.
    fn column(self, kind: Kind, values: impl IntoIterator<Item = Option<f64>>) -> Vec<String> {
        let values: Vec<_> = values.into_iter().collect();
        let unit = kind.unit(
            self.system,
            values
                .iter()
                .flatten()
                .fold(0.0, |most, value| value.abs().max(most)),
        );
        values
            .into_iter()
            .map(|value| {
                value
                    .map(|value| unit.write(value, Digits::Result))
                    .unwrap_or_default()
            })
            .collect()
    }
}
