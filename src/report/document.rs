//! A laid-out report. Every string in it is plain text, which each format escapes in its own way.

use super::figures::canvas::Drawing;
use super::formula::Step;

#[derive(Debug, Default)]
pub(crate) struct Document {
    pub title: Option<String>,
    pub blocks: Vec<Block>,
}

#[derive(Debug)]
pub(crate) enum Block {
    Heading(String),
    Paragraph(String),
    /// A closing remark, which belongs to no heading.
    Footnote(String),
    /// How the checks came out, and a sentence that says so.
    Verdict(Conclusion, String),
    Table(Table),
    /// A picture in plain characters.
    Sketch(Vec<String>),
    /// Drawings that are shown side by side.
    Figures(Vec<Drawing>),
    /// Lines of working, under a caption that may be empty.
    Steps(String, Vec<Step>),
}

/// The conclusion of a document that has checks.
pub(crate) struct Verdict<'a> {
    pub conclusion: Conclusion,
    pub sentence: &'a str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Conclusion {
    Passes,
    /// No check fails, but some stressed part has none.
    Incomplete,
    Fails,
}

/// Columns of equal length.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub columns: Vec<Column>,
    /// Whether each row fails, and so is to stand out. It may be empty if none does.
    pub failing: Vec<bool>,
}

#[derive(Debug)]
pub(crate) struct Column {
    pub heading: String,
    pub align: Align,
    pub cells: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

impl Document {
    pub fn verdict(&self) -> Option<Verdict<'_>> {
        for block in &self.blocks {
            if let Block::Verdict(conclusion, sentence) = block {
                return Some(Verdict {
                    conclusion: *conclusion,
                    sentence,
                });
            }
        }
        None
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// Adds labels and their values, one to a line.
    pub fn facts(&mut self, facts: Vec<(&str, String)>) {
        let labels = facts.iter().map(|(label, _)| label);
        let values = facts.iter().map(|(_, value)| value);
        self.table(Table::default().words("", labels).words("", values));
    }

    /// Adds a table, unless it holds only the names of its rows.
    pub fn table(&mut self, table: Table) {
        if table.columns.len() > 1 {
            self.blocks.push(Block::Table(table));
        }
    }
}

impl Table {
    /// Adds a column, unless all its cells are empty.
    fn with_column(mut self, heading: &str, align: Align, cells: Vec<String>) -> Self {
        if cells.iter().any(|cell| !cell.is_empty()) {
            self.columns.push(Column {
                heading: heading.to_owned(),
                align,
                cells,
            });
        }
        self
    }

    /// Adds a column that is set flush left.
    pub fn words<S: ToString>(self, heading: &str, cells: impl IntoIterator<Item = S>) -> Self {
        let cells = cells.into_iter().map(|cell| cell.to_string()).collect();
        self.with_column(heading, Align::Left, cells)
    }

    /// Adds a column that is set flush right.
    pub fn numbers(self, heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        self.with_column(heading, Align::Right, cells.into_iter().collect())
    }

    /// Keeps only the rows whose cells `keep` accepts.
    pub fn retain(&mut self, keep: impl Fn(&[&str]) -> bool) {
        let kept_rows: Vec<_> = (0..self.rows())
            .filter(|&row| keep(&self.cells_of(row)))
            .collect();

        for column in &mut self.columns {
            let kept_cells = kept_rows.iter().map(|&row| column.cells[row].clone());
            column.cells = kept_cells.collect();
        }
    }

    fn cells_of(&self, row: usize) -> Vec<&str> {
        self.columns
            .iter()
            .map(|column| column.cells[row].as_str())
            .collect()
    }

    pub fn is_failing(&self, row: usize) -> bool {
        self.failing.get(row).is_some_and(|fails| *fails)
    }

    /// The number of rows, not counting the headings.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn has_headings(&self) -> bool {
        self.columns.iter().any(|column| !column.heading.is_empty())
    }
}
