//! A laid-out report. Every string in it is plain text, which each format escapes in its own way.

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
    /// Whether all the checks pass, and a sentence that says so.
    Verdict(bool, String),
    Table(Table),
    /// A picture in plain characters.
    Sketch(Vec<String>),
    Figures(Vec<super::figures::canvas::Drawing>),
    /// Lines of working, under a caption that may be empty.
    Steps(String, Vec<super::formula::Step>),
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub columns: Vec<Column>,
    /// The rows to draw attention to.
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
    pub fn verdict(&self) -> Option<(bool, &str)> {
        self.blocks.iter().find_map(|block| {
            if let Block::Verdict(passes, sentence) = block {
                Some((*passes, sentence.as_str()))
            } else {
                None
            }
        })
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// Labels and their values, one to a line.
    pub fn facts(&mut self, facts: Vec<(&str, String)>) {
        self.table(
            Table::default()
                .words("", facts.iter().map(|fact| fact.0))
                .words("", facts.iter().map(|fact| &fact.1)),
        );
    }

    /// A table that holds only its rows' names is left out.
    pub fn table(&mut self, table: Table) {
        if table.columns.len() > 1 {
            self.blocks.push(Block::Table(table));
        }
    }
}

impl Table {
    /// A column with nothing in it is left out.
    fn with(mut self, heading: &str, align: Align, cells: Vec<String>) -> Self {
        if cells.iter().any(|cell| !cell.is_empty()) {
            self.columns.push(Column {
                heading: heading.to_owned(),
                align,
                cells,
            });
        }
        self
    }

    pub fn words<S: ToString>(self, heading: &str, cells: impl IntoIterator<Item = S>) -> Self {
        self.with(
            heading,
            Align::Left,
            cells.into_iter().map(|cell| cell.to_string()).collect(),
        )
    }

    pub fn numbers(self, heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        self.with(heading, Align::Right, cells.into_iter().collect())
    }

    pub fn retain(&mut self, keep: impl Fn(&[&str]) -> bool) {
        let kept: Vec<_> = (0..self.rows())
            .map(|row| {
                keep(
                    &self
                        .columns
                        .iter()
                        .map(|column| column.cells[row].as_str())
                        .collect::<Vec<_>>(),
                )
            })
            .collect();
        for column in &mut self.columns {
            column.cells = std::mem::take(&mut column.cells)
                .into_iter()
                .zip(&kept)
                .filter(|(_, kept)| **kept)
                .map(|(cell, _)| cell)
                .collect();
        }
    }

    pub fn is_failing(&self, row: usize) -> bool {
        self.failing.get(row).is_some_and(|fails| *fails)
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn has_headings(&self) -> bool {
        self.columns.iter().any(|column| !column.heading.is_empty())
    }
}
