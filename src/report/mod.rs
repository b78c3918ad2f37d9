//! One document model, and its renderings.
//!
//! `Summary` holds a run's answers and verdicts as numbers. `Document` lays those out, with the
//! inputs and each part's details, as blocks that know nothing of any format.

mod checks;
pub(crate) mod compare;
mod couplings;
mod document;
mod elastic;
mod figures;
mod formats;
mod formula;
mod inputs;
pub(crate) mod inspect;
mod joints;
mod overview;
mod plastic;
mod profile;
mod sections;
mod shafts;
mod springs;
mod steps;
pub(crate) mod summary;
mod torque_diagram;
pub(crate) mod unchecked;

use crate::check::Body;
use crate::eval::Value;
use crate::run::{Run, Status};
use crate::units::{Digits, Kind, System};
use document::{Block, Document};
use figures::canvas::Drawing;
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
    /// The format that a file with this extension is written in.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "txt" | "text" => Some(Self::Text),
            "json" => Some(Self::Json),
            "md" | "markdown" => Some(Self::Markdown),
            "htm" | "html" => Some(Self::Html),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub format: Format,
    /// The system of units to use in place of the file's own.
    pub system: Option<System>,
    /// Whether to give only the answers and the failed checks.
    pub brief: bool,
    /// Whether to show the working.
    pub steps: bool,
}

/// The report, which is empty after an error in every format but JSON.
pub(crate) fn render(run: &Run, options: Options) -> String {
    let page = Page {
        run,
        system: options.system.unwrap_or(run.program.system),
        options,
    };
    if run.status() == Status::Error && options.format != Format::Json {
        return String::new();
    }

    let report = match options.format {
        Format::Json => json::render(page),
        Format::Text => text::render(&page.document()),
        Format::Markdown => markdown::render(&page.document()),
        Format::Html => html::render(&page.document()),
        Format::Csv => csv::render(&Summary::of(run, page.system), run),
    };
    run.sources.with_stray_bytes_marked(report)
}

/// What every part of the layout needs. Each module adds the methods that lay out its own part.
#[derive(Clone, Copy)]
struct Page<'a> {
    run: &'a Run,
    system: System,
    options: Options,
}

impl Page<'_> {
    /// Lays out the whole report.
    fn document(self) -> Document {
        let mut document = Document::default();
        self.overview(&Summary::of(self.run, self.system), &mut document);

        if !self.options.brief {
            self.inputs(&mut document);
            self.sections(&mut document);
            self.trains(&mut document);
            self.couplings_joints_and_springs(&mut document);
        }
        if self.options.steps {
            self.working(&mut document);
        }
        if self.options.steps || !self.options.brief {
            self.signs(&mut document);
        }

        if self.options.brief && document.blocks.is_empty() {
            document.paragraph(
                "Nothing is asked. Add a line like `show AB.stress`, or leave out `--brief`.",
            );
        }

        // A caption is dropped if no working came to stand under it.
        document
            .blocks
            .retain(|block| !matches!(block, Block::Steps(_, steps) if steps.is_empty()));
        document
    }

    /// Adds the details of each of these parts, in the order of the program's nodes.
    fn couplings_joints_and_springs(self, document: &mut Document) {
        for (id, node) in self.run.program.each_node() {
            let value = &self.run.outcome.values[id.0];

            if let (Body::Coupling(written), Value::Coupling(coupling)) = (&node.body, value) {
                self.coupling(id, written, coupling, document);
            } else if let Value::Joint(joint) = value {
                self.joint(&node.name.text, joint, document);
            } else if let Value::Loaded(springs) = value {
                self.springs(id, springs, document);
            }
        }
    }

    /// Adds some drawings. They take time, so they are made only for a format that shows them.
    fn draw<D: IntoIterator<Item = Drawing>>(
        self,
        document: &mut Document,
        make_drawings: impl FnOnce() -> D,
    ) {
        if self.options.format != Format::Html {
            return;
        }

        let drawings: Vec<_> = make_drawings().into_iter().collect();
        if !drawings.is_empty() {
            document.blocks.push(Block::Figures(drawings));
        }
    }

    /// Writes an SI value that the file gave, with the figures of an input.
    fn input(self, kind: Kind, value: f64) -> String {
        kind.write(value, self.system, Digits::Input)
    }

    /// Writes an SI value that was worked out, with the figures of a result.
    fn result(self, kind: Kind, value: f64) -> String {
        kind.write(value, self.system, Digits::Result)
    }

    /// Writes a length along a shaft. US practice gives it in feet when it is a whole number of
    /// them, and more than one.
    fn span_length(self, length: f64) -> String {
        const ROUNDING: f64 = 1e-9;

        // The unit of the very longest lengths is the foot.
        let foot = Kind::Length.unit(System::Us, f64::MAX);
        let feet = length / foot.factor();
        let is_whole = (feet - feet.round()).abs() < ROUNDING;

        if self.system == System::Us && is_whole && feet.round() > 1.0 {
            foot.write(length, Digits::Input)
        } else {
            self.input(Kind::Length, length)
        }
    }

    /// Writes results in one unit, so that they can be compared down a column. Unknown ones are
    /// left blank.
    fn column(self, kind: Kind, values: impl IntoIterator<Item = Option<f64>>) -> Vec<String> {
        let values: Vec<_> = values.into_iter().collect();
        let unit = kind.unit(self.system, largest_size(values.iter().flatten().copied()));

        let cell = |value: Option<f64>| match value {
            Some(value) => unit.write(value, Digits::Result),
            None => String::new(),
        };
        values.into_iter().map(cell).collect()
    }
}

/// The largest absolute value, or zero if there are no values. It decides the unit that they share.
fn largest_size(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}
