//! The document as one HTML file, with no script and nothing to fetch.

use super::{escape, mathml, svg};
use crate::report::document::{Align, Block, Conclusion, Document, Table};
use crate::report::formula::Step;

const STYLE: &str = include_str!("report.css");

pub(in crate::report) fn render(document: &Document) -> String {
    let title = escape(document.title.as_deref().unwrap_or("Torsion report"));
    let mut html = format!(
        "<!DOCTYPE html>\n\
         <html lang=\"en\">\n\
         <head>\n\
         <meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n\
         <style>\n{STYLE}</style>\n\
         </head>\n\
         <body>\n\
         <h1>{title}</h1>\n"
    );

    html += &verdict_banner(document);
    for block in &document.blocks {
        html += &render_block(block);
    }
    html + "</body>\n</html>\n"
}

/// The line under the title that says whether the design passes.
fn verdict_banner(document: &Document) -> String {
    let Some(verdict) = document.verdict() else {
        return "<p class=\"verdict\">Solved. The file has no checks.</p>\n".to_owned();
    };

    let class = match verdict.conclusion {
        Conclusion::Passes => "verdict passes",
        Conclusion::Incomplete => "verdict",
        Conclusion::Fails => "verdict fails",
    };
    format!("<p class=\"{class}\">{}</p>\n", escape(verdict.sentence))
}

fn render_block(block: &Block) -> String {
    match block {
        Block::Heading(words) => format!("<h2>{}</h2>\n", escape(words)),
        Block::Paragraph(words) => format!("<p>{}</p>\n", escape(words)),
        Block::Footnote(words) => format!("<p class=\"footnote\">{}</p>\n", escape(words)),
        Block::Table(table) => render_table(table),
        Block::Figures(drawings) => {
            let figures: String = drawings.iter().map(svg::render).collect();
            format!("<div class=\"figures\">\n{figures}</div>\n")
        }
        Block::Steps(caption, steps) => render_steps(caption, steps),
        // The verdict is in the banner, and the figures take the place of a sketch.
        Block::Verdict(..) | Block::Sketch(_) => String::new(),
    }
}

fn render_steps(caption: &str, steps: &[Step]) -> String {
    let mut html = String::new();
    if !caption.is_empty() {
        html += &format!("<h3>{}</h3>\n", escape(caption));
    }

    for step in steps {
        html += "<p class=\"step\">";
        html += &mathml::render_step(step);
        if !step.remark.is_empty() {
            html += &format!(" <span>{}</span>", escape(&step.remark));
        }
        html += "</p>\n";
    }
    html
}

fn render_table(table: &Table) -> String {
    let mut html = "<div class=\"table\"><table>\n".to_owned();

    if table.has_headings() {
        html += "<thead><tr>";
        for column in &table.columns {
            html += &render_cell("th", column.align, &column.heading);
        }
        html += "</tr></thead>\n";
    }

    for row in 0..table.rows() {
        html += if table.is_failing(row) {
            "<tr class=\"fails\">"
        } else {
            "<tr>"
        };
        for column in &table.columns {
            html += &render_cell("td", column.align, &column.cells[row]);
        }
        html += "</tr>\n";
    }

    html + "</table></div>\n"
}

fn render_cell(tag: &str, align: Align, text: &str) -> String {
    let class = match align {
        Align::Left => "",
        // The style sheet sets the class `n`, for numbers, flush right.
        Align::Right => " class=\"n\"",
    };
    format!("<{tag}{class}>{}</{tag}>", escape(text))
}
