//! The document as one HTML file, with no script and nothing to fetch.

use super::{escape, mathml, svg};
use crate::report::document::{Align, Block, Document, Table};

const STYLE: &str = include_str!("report.css");

pub(in crate::report) fn render(document: &Document) -> String {
    let title = escape(document.title.as_deref().unwrap_or("Torsion report"));
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
    );
    let (class, verdict) = document.verdict().map_or(
        ("", "Solved. The file has no checks."),
        |(passes, sentence)| (if passes { " passes" } else { " fails" }, sentence),
    );
    html += &format!("<p class=\"verdict{class}\">{verdict}</p>\n");
    for block in &document.blocks {
        html += &match block {
            Block::Heading(words) => format!("<h2>{}</h2>\n", escape(words)),
            Block::Paragraph(words) => format!("<p>{}</p>\n", escape(words)),
            Block::Footnote(words) => format!("<p class=\"footnote\">{}</p>\n", escape(words)),
            Block::Table(rows) => table(rows),
            Block::Figures(drawings) => {
                format!(
                    "<div class=\"figures\">\n{}</div>\n",
                    drawings.iter().map(svg::render).collect::<String>()
                )
            }
            Block::Steps(caption, steps) => {
                let remark = |remark: &str| {
                    if remark.is_empty() {
                        String::new()
                    } else {
                        format!(" <span>{}</span>", escape(remark))
                    }
                };
                let lines: String = steps
                    .iter()
                    .map(|step| {
                        format!(
                            "<p class=\"step\">{}{}</p>\n",
                            mathml::step(step),
                            remark(&step.remark)
                        )
                    })
                    .collect();
                if caption.is_empty() {
                    lines
                } else {
                    format!("<h3>{}</h3>\n{lines}", escape(caption))
                }
            }
            Block::Verdict(..) | Block::Sketch(_) => String::new(),
        };
    }
    html + "</body>\n</html>\n"
}

fn table(table: &Table) -> String {
    let cells = |tag: &str, row: Option<usize>| {
        let cell = |column: &crate::report::document::Column| {
            let class = if column.align == Align::Right {
                " class=\"n\""
            } else {
                ""
            };
            format!(
                "<{tag}{class}>{}</{tag}>",
                escape(row.map_or(&column.heading, |row| &column.cells[row]))
            )
        };
        table.columns.iter().map(cell).collect::<String>()
    };
    let head = if table.has_headings() {
        format!("<thead><tr>{}</tr></thead>\n", cells("th", None))
    } else {
        String::new()
    };
    let body: String = (0..table.rows())
        .map(|row| {
            format!(
                "<tr{}>{}</tr>\n",
                if table.is_failing(row) {
                    " class=\"fails\""
                } else {
                    ""
                },
                cells("td", Some(row))
            )
        })
        .collect();
    format!("<div class=\"table\"><table>\n{head}{body}</table></div>\n")
}
