//! The JSON report: one object whatever happens, with numbers at full precision.

use crate::report::Page;
use crate::report::summary::{Reading, Sought, Summary, Verdict, in_unit, parts, remark};

use crate::diagnostic::Diagnostic;
use crate::eval::{Row, Sweep, Value};
use crate::run::{Run, Status};
use crate::units::Unit;
use serde_json::{Map, Value as Json, json};

/// Rises only if a reader of an earlier version could be misled.
const FORMAT: u32 = 1;

pub(in crate::report) fn render(page: Page) -> String {
    let run = page.run;
    let status = run.status();
    let mut report = json!({ "format": FORMAT, "status": status, "shown": [], "unknowns": [], "checks": [], "tables": [] });
    if status != Status::Error {
        let summary = Summary::of(run, page.system);
        report["shown"] = summary
            .shown
            .iter()
            .map(|Reading { label, value, unit }| {
                json!({ "label": label, "value": scaled(value, unit.factor()), "unit": unit.plain() })
            })
            .collect();
        let check = |Verdict {
                         label,
                         passed,
                         utilisation,
                         span,
                         ..
                     }: &Verdict| json!({ "label": label, "passed": passed, "utilisation": utilisation, "line": run.sources.line(*span) });
        report["checks"] = summary.verdicts.iter().map(check).collect();
        report["unknowns"] = summary
            .unknowns
            .iter()
            .map(|sought| unknown(sought, &summary))
            .collect();
        report["tables"] = summary
            .columns
            .iter()
            .zip(&run.outcome.sweeps)
            .map(|(columns, sweep)| table(columns, sweep, run))
            .collect();
    }
    if !run.program.settings.is_empty() {
        report["set"] = run
            .program
            .settings
            .iter()
            .map(|setting| json!({ "name": setting.name, "value": setting.value, "in_file": setting.in_file }))
            .collect();
    }
    if !page.options.brief {
        report["results"] = if status == Status::Error {
            Map::new()
        } else {
            all_results(run)
        }
        .into();
    }
    report["diagnostics"] = run
        .diagnostics
        .iter()
        .map(|diagnostic| describe(diagnostic, run))
        .collect();
    format!("{report:#}\n")
}

fn unknown(sought: &Sought, summary: &Summary) -> Json {
    let Reading { label, value, unit } = &sought.reading;
    let limit = |&(check, value): &(usize, f64)| {
        let (label, value) = (
            &summary.verdicts[check].label,
            in_unit(value, unit.factor()),
        );
        json!({ "check": label, "value": value })
    };
    let limits: Json = sought.limits.iter().map(limit).collect();
    json!({
        "name": label,
        "value": scaled(value, unit.factor()),
        "unit": unit.plain(),
        "governed_by": sought.governed_by,
        "limits": limits,
    })
}

fn table(columns: &[(String, Unit)], sweep: &Sweep, run: &Run) -> Json {
    let factors: Vec<_> = columns.iter().map(|(_, unit)| unit.factor()).collect();
    let row = |cells: &[Option<f64>]| {
        cells
            .iter()
            .zip(&factors)
            .map(|(cell, factor)| cell.map(|value| in_unit(value, *factor)))
            .collect::<Json>()
    };
    let status = |row: &Row| match row {
        Row::Passes => "ok",
        Row::Fails(_) => "failed",
        Row::Impossible(_) => "error",
    };
    let headings: Json = columns
        .iter()
        .map(|(label, unit)| json!({ "label": label, "unit": unit.plain() }))
        .collect();
    let mut table = json!({ "columns": headings });
    table["rows"] = sweep.cells.chunks(columns.len()).map(row).collect();
    table["statuses"] = sweep.rows.iter().map(status).collect();
    table["remarks"] = sweep.rows.iter().map(|row| remark(row, run)).collect();
    table
}

fn scaled(value: &Value, factor: f64) -> Json {
    match value {
        Value::Number(number) => (if factor == 1.0 {
            number + 0.0
        } else {
            in_unit(*number, factor)
        })
        .into(),
        list => list
            .items()
            .iter()
            .map(|item| scaled(item, factor))
            .collect(),
    }
}

/// Every named part's results in SI base units. What is unknown is left out.
fn all_results(run: &Run) -> Map<String, Json> {
    let mut all = Map::new();
    for (name, results) in parts(run) {
        let own = results
            .iter()
            .map(|(answer, value)| (answer.output.word(), scaled(value, 1.0)))
            .collect();
        match name.split_once('.') {
            Some((owner, piece)) => all[owner][piece] = own,
            None => _ = all.insert(name, own),
        }
    }
    all
}

fn describe(diagnostic: &Diagnostic, run: &Run) -> Json {
    let place = diagnostic
        .span()
        .map(|span| (run.sources.holding(span), span));
    let position = place.map(|(source, span)| source.line_and_column(span));
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code.id(),
        "message": diagnostic.message,
        "help": diagnostic.help,
        "file": place.map(|(source, _)| &source.name),
        "line": position.map(|(line, _)| line),
        "column": position.map(|(_, column)| column),
    })
}
