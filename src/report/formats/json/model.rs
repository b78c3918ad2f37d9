//! A run's results as plain data. Serialised, these types are the JSON report.
//!
//! Programs read that report, so the names and the order of the fields are a released promise.

use crate::run::Status;
use indexmap::IndexMap;
use serde::Serialize;

/// The version of this layout. It rises only if a reader of an earlier one could be misled.
pub(crate) const FORMAT: u32 = 1;

/// Everything that a run found. After an error it has no answers, checks, tables or results.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub format: u32,
    pub status: Status,
    pub shown: Vec<Shown>,
    pub unknowns: Vec<Unknown>,
    /// The checks, then the expectations.
    pub checks: Vec<Check>,
    /// The stressed parts that no check covers, the most stressed first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_checked: Vec<NotChecked>,
    pub tables: Vec<Table>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub set: Vec<Setting>,
    /// The results of every named part, in SI base units. A brief report leaves them out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub results: Option<IndexMap<String, PartResults>>,
    /// A brief report leaves them out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub raisers: Vec<Raiser>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A number, or a list that may hold further lists.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Number(f64),
    List(Vec<Value>),
}

/// A value that the file asks to `show`.
#[derive(Debug, Serialize)]
pub(crate) struct Shown {
    pub label: String,
    pub value: Value,
    pub unit: String,
}

/// The answer for one unknown of a `find` or `solve`.
#[derive(Debug, Serialize)]
pub(crate) struct Unknown {
    pub name: String,
    pub value: Value,
    pub unit: String,
    /// What decides the answer, such as a check, the equations or the end of a range.
    pub governed_by: String,
    pub limits: Vec<Limit>,
    /// The search stopped short, so there may be a better answer. It is left out when false.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub best_found: bool,
}

/// The value that one check allows an unknown, in the unknown's unit.
#[derive(Debug, Serialize)]
pub(crate) struct Limit {
    pub check: String,
    pub value: f64,
}

/// The verdict on one check or expectation.
#[derive(Debug, Serialize)]
pub(crate) struct Check {
    pub label: String,
    pub passed: bool,
    /// The share of the limit that is used, where that has a meaning.
    pub utilisation: Option<f64>,
    pub line: usize,
    /// The file that the line is in.
    pub file: String,
}

/// A stressed part that no check covers.
#[derive(Debug, Serialize)]
pub(crate) struct NotChecked {
    /// What its check would be called.
    pub label: String,
    pub part: String,
    pub reason: Reason,
    /// Its largest shear stress in pascals, if that is known.
    pub stress: Option<f64>,
    pub line: usize,
    /// The file that the line is in.
    pub file: String,
}

/// Why a part has no check.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Reason {
    NoMaterial,
    NoLimit,
    UnknownStress,
}

/// The result of a `table` statement. `rows`, `statuses` and `remarks` are equally long.
#[derive(Debug, Serialize)]
pub(crate) struct Table {
    pub columns: Vec<Column>,
    /// Each cell is in its column's unit, or is `None` if it has no value.
    pub rows: Vec<Vec<Option<f64>>>,
    pub statuses: Vec<Status>,
    /// Why each row fails or is impossible. It is empty for a row that passes.
    pub remarks: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Column {
    pub label: String,
    pub unit: String,
}

/// A `let` that was given another value for this run.
#[derive(Debug, Serialize)]
pub(crate) struct Setting {
    pub name: String,
    pub value: String,
    /// The value that the file gives it.
    pub in_file: String,
}

/// What is known of one part, by name.
pub(crate) type PartResults = IndexMap<String, Member>;

/// What a name stands for within a part.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Member {
    /// One of the part's own results.
    Result(Value),
    /// A piece of the part, which has results of its own.
    Piece(PartResults),
}

/// A stress raiser's concentration factors.
#[derive(Debug, Serialize)]
pub(crate) struct Raiser {
    pub station: String,
    #[serde(rename = "K")]
    pub torsion: Factor,
    #[serde(rename = "K_bending")]
    pub bending: Factor,
    #[serde(rename = "K_axial")]
    pub axial: Factor,
}

#[derive(Debug, Serialize)]
pub(crate) struct Factor {
    pub value: f64,
    pub source: FactorSource,
}

/// Where a concentration factor came from.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FactorSource {
    Given,
    FiniteElements,
    /// The closed form of DIN 743-2.
    Formula,
    /// The K of torsion serves.
    Torsion,
}

/// An error or a warning. One that has no place in any text has no file, line or column.
#[derive(Debug, Serialize)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
    pub file: Option<String>,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
}
