//! The JSON report: one object whatever happens, with numbers at full precision.
//!
//! `model` has the types that make up the report. This file fills them from a run.

mod model;

use crate::diagnostic::Diagnostic;
use crate::eval::{Certainty, Gap, Row, Sweep, Value};
use crate::mechanics::solution::{NormalFactor, NormalLoad, Origin, Raised};
use crate::report::Page;
use crate::report::summary::Allowance;
use crate::report::summary::{
    Reading, Sought, Summary, SweepColumn, Verdict, in_unit, parts, remark,
};
use crate::report::unchecked::NotChecked;
use crate::run::{Run, Status};
use indexmap::IndexMap;
use model::{FactorSource, Member, PartResults, Reason, Report, Severity};

/// The factor of every SI base unit.
const SI_FACTOR: f64 = 1.0;

pub(in crate::report) fn render(page: Page) -> String {
    let json = serde_json::to_string_pretty(&report(page));
    json.expect("a report is plain data, and all its keys are strings") + "\n"
}

fn report(page: Page) -> Report {
    let run = page.run;
    let diagnostics = run.diagnostics.iter().map(|each| diagnostic(each, run));
    let mut report = Report {
        format: model::FORMAT,
        status: run.status(),
        shown: Vec::new(),
        unknowns: Vec::new(),
        checks: Vec::new(),
        not_checked: Vec::new(),
        tables: Vec::new(),
        set: settings(run),
        results: None,
        raisers: Vec::new(),
        diagnostics: diagnostics.collect(),
    };

    if report.status != Status::Error {
        add_summary(&mut report, &Summary::of(run, page.system), run);
    }
    if !page.options.brief {
        report.results = Some(all_results(run));
        report.raisers = raisers(page);
    }
    report
}

/// Adds the answers, the verdicts and the tables.
fn add_summary(report: &mut Report, summary: &Summary, run: &Run) {
    for reading in &summary.shown {
        report.shown.push(shown(reading));
    }
    for sought in &summary.unknowns {
        report.unknowns.push(unknown(sought, &summary.verdicts));
    }
    for verdict in &summary.verdicts {
        report.checks.push(check(verdict, run));
    }
    for part in &summary.not_checked {
        report.not_checked.push(not_checked(part, run));
    }
    for (columns, sweep) in summary.columns.iter().zip(&run.outcome.sweeps) {
        report.tables.push(table(columns, sweep, run));
    }
}

fn shown(reading: &Reading) -> model::Shown {
    model::Shown {
        label: reading.label.clone(),
        value: converted(&reading.value, reading.unit.factor()),
        unit: reading.unit.plain(),
    }
}

fn unknown(sought: &Sought, verdicts: &[Verdict]) -> model::Unknown {
    let reading = &sought.reading;
    let factor = reading.unit.factor();
    let limits = sought
        .limits
        .iter()
        .map(|&Allowance { check, allowed }| model::Limit {
            check: verdicts[check].label.clone(),
            value: in_unit(allowed, factor),
        });

    model::Unknown {
        name: reading.label.clone(),
        value: converted(&reading.value, factor),
        unit: reading.unit.plain(),
        governed_by: sought.governed_by.clone(),
        limits: limits.collect(),
        best_found: sought.certainty == Certainty::BestFound,
    }
}

fn check(verdict: &Verdict, run: &Run) -> model::Check {
    model::Check {
        label: verdict.label.clone(),
        passed: verdict.passed,
        utilisation: verdict.utilisation,
        line: run.sources.line(verdict.span),
        file: run.sources.holding(verdict.span).name.clone(),
    }
}

fn not_checked(part: &NotChecked, run: &Run) -> model::NotChecked {
    let reason = match part.gap {
        Gap::NoMaterial => Reason::NoMaterial,
        Gap::NoLimit => Reason::NoLimit,
        Gap::UnknownStress => Reason::UnknownStress,
    };
    model::NotChecked {
        label: part.label.clone(),
        part: part.part.clone(),
        reason,
        stress: part.stress,
        line: run.sources.line(part.span),
        file: run.sources.holding(part.span).name.clone(),
    }
}

fn table(columns: &[SweepColumn], sweep: &Sweep, run: &Run) -> model::Table {
    let headings = columns.iter().map(|column| model::Column {
        label: column.label.clone(),
        unit: column.unit.plain(),
    });
    let factors: Vec<_> = columns.iter().map(|column| column.unit.factor()).collect();
    let rows = sweep.cells.chunks(columns.len());

    model::Table {
        columns: headings.collect(),
        rows: rows.map(|cells| converted_row(cells, &factors)).collect(),
        statuses: sweep.rows.iter().map(row_status).collect(),
        remarks: sweep.rows.iter().map(|row| remark(row, run)).collect(),
    }
}

/// Converts a row's cells from SI to the units of their columns.
fn converted_row(cells: &[Option<f64>], factors: &[f64]) -> Vec<Option<f64>> {
    cells
        .iter()
        .zip(factors)
        .map(|(cell, factor)| cell.map(|value| in_unit(value, *factor)))
        .collect()
}

fn row_status(row: &Row) -> Status {
    match row {
        Row::Passes | Row::BestFound => Status::Ok,
        Row::Fails(_) => Status::Failed,
        Row::Impossible(_) => Status::Error,
    }
}

/// Converts a number, or each number of a list, from SI to the unit that has this factor.
fn converted(value: &Value, factor: f64) -> model::Value {
    let Value::Number(number) = value else {
        let items = value.items().iter().map(|item| converted(item, factor));
        return model::Value::List(items.collect());
    };

    if factor == SI_FACTOR {
        // Adding zero turns a negative zero into a plain one.
        model::Value::Number(number + 0.0)
    } else {
        model::Value::Number(in_unit(*number, factor))
    }
}

fn settings(run: &Run) -> Vec<model::Setting> {
    let settings = run.program.settings.iter().map(|setting| model::Setting {
        name: setting.name.clone(),
        value: setting.value.clone(),
        in_file: setting.in_file.clone(),
    });
    settings.collect()
}

/// The known results of every named part, in SI base units. A run with an error has none.
fn all_results(run: &Run) -> IndexMap<String, PartResults> {
    let mut all = IndexMap::<String, PartResults>::new();
    if run.status() == Status::Error {
        return all;
    }

    for (name, known) in parts(run) {
        let mut results = PartResults::default();
        for (answer, value) in known {
            let result = Member::Result(converted(&value, SI_FACTOR));
            results.insert(answer.output.word().to_owned(), result);
        }

        // A piece, named `owner.piece`, goes inside its owner.
        if let Some((owner, piece)) = name.split_once('.') {
            let owner = all.entry(owner.to_owned()).or_default();
            owner.insert(piece.to_owned(), Member::Piece(results));
        } else {
            all.insert(name, results);
        }
    }
    all
}

/// The factors of every stress raiser. A run with an error has none.
fn raisers(page: Page) -> Vec<model::Raiser> {
    let mut all = Vec::new();
    if page.run.status() == Status::Error {
        return all;
    }

    for train in page.solved_trains() {
        for station in train.model().stations() {
            if let Some(raised) = train.solution.raised(station) {
                all.push(raiser(train.station_name(station), raised));
            }
        }
    }
    all
}

fn raiser(station: &str, raised: &Raised) -> model::Raiser {
    let source = if raised.computed.is_some() {
        FactorSource::FiniteElements
    } else {
        FactorSource::Given
    };

    model::Raiser {
        station: station.to_owned(),
        torsion: model::Factor {
            value: raised.factor,
            source,
        },
        bending: normal_factor(raised.normal_factor(NormalLoad::Bending)),
        axial: normal_factor(raised.normal_factor(NormalLoad::Axial)),
    }
}

fn normal_factor(factor: NormalFactor) -> model::Factor {
    let source = match factor.origin {
        Origin::Given => FactorSource::Given,
        Origin::Formula(_) => FactorSource::Formula,
        Origin::Torsion => FactorSource::Torsion,
    };
    model::Factor {
        value: factor.value,
        source,
    }
}

fn diagnostic(diagnostic: &Diagnostic, run: &Run) -> model::Diagnostic {
    let severity = if diagnostic.is_error() {
        Severity::Error
    } else {
        Severity::Warning
    };
    let unplaced = model::Diagnostic {
        severity,
        code: diagnostic.code.id(),
        message: diagnostic.message.clone(),
        help: diagnostic.help.clone(),
        file: None,
        line: None,
        column: None,
    };
    let Some(span) = diagnostic.span() else {
        return unplaced;
    };

    let source = run.sources.holding(span);
    let (line, column) = source.line_and_column(span);
    model::Diagnostic {
        file: Some(source.name.clone()),
        line: Some(line),
        column: Some(column),
        ..unplaced
    }
}
