//! Compares a JSON report with a released one, allowing only what a later release may change.

use crate::harness::{MESH_STIFFNESS, MESH_STRESS};
use serde_json::{Value, json};

/// The relative tolerance where there is no mesh. A search is right to 1e-9.
const EXACT: f64 = 1e-8;

/// What is left of terms that cancel, as a part of the largest result of the same name.
const ROUNDING_NOISE: f64 = 1e-12;

/// Fields that no mesh affects.
const FREE_OF_THE_MESH: [&str; 8] = [
    "format", "line", "column", "area", "length", "torque", "load", "reaction",
];

/// Results that depend on a mesh only through J.
const FROM_STIFFNESS: [&str; 7] = [
    "J",
    "GJ",
    "stiffness",
    "twist",
    "twist_rate",
    "rotation",
    "energy",
];

/// Lists that may gain entries, each with the fields by which an entry is known.
fn identifying_fields(list: &str) -> Option<&'static [&'static str]> {
    match list {
        "checks" => Some(&["label", "line"]),
        "limits" => Some(&["check"]),
        "diagnostics" => Some(&["code", "line"]),
        _ => None,
    }
}

/// Where a value stands in a report.
struct Place<'a> {
    path: String,
    /// The name of the innermost field, which the items of a list share.
    field: &'a str,
}

impl<'a> Place<'a> {
    fn member(&self, field: &'a str) -> Self {
        Self {
            path: format!("{}.{field}", self.path),
            field,
        }
    }

    fn item(&self, index: usize) -> Self {
        Self {
            path: format!("{}[{index}]", self.path),
            field: self.field,
        }
    }
}

/// A released report, and the differences found from it so far.
pub struct Comparison<'a> {
    report: &'a Value,
    is_meshed: bool,
    differences: Vec<String>,
}

impl<'a> Comparison<'a> {
    /// For a report that owes nothing to finite elements.
    pub fn exact(report: &'a Value) -> Self {
        Self {
            report,
            is_meshed: false,
            differences: Vec::new(),
        }
    }

    /// For a report that is only as accurate as a mesh.
    pub fn meshed(report: &'a Value) -> Self {
        Self {
            is_meshed: true,
            ..Self::exact(report)
        }
    }

    /// Describes each way in which a report would mislead a reader of the released one.
    pub fn differences(mut self, current: &Value) -> Vec<String> {
        let top = Place {
            path: String::new(),
            field: "",
        };
        self.compare(&top, self.report, current);
        self.differences
    }

    fn compare(&mut self, place: &Place<'a>, released: &'a Value, current: &Value) {
        match (released, current) {
            (Value::Object(released), Value::Object(current)) => {
                for (field, value) in released {
                    let place = place.member(field);
                    match current.get(field) {
                        Some(current) => self.compare(&place, value, current),
                        None => self.differences.push(format!("{} is gone", place.path)),
                    }
                }
            }
            (Value::Array(released), Value::Array(current)) => {
                match identifying_fields(place.field) {
                    Some(fields) => self.compare_growing_list(place, fields, released, current),
                    None => self.compare_fixed_list(place, released, current),
                }
            }
            _ if self.agree(place.field, released, current) => {}
            _ => self
                .differences
                .push(format!("{} was {released}, and is {current}", place.path)),
        }
    }

    fn compare_fixed_list(&mut self, place: &Place<'a>, released: &'a [Value], current: &[Value]) {
        if released.len() != current.len() {
            let (path, before, after) = (&place.path, released.len(), current.len());
            self.differences
                .push(format!("{path} had {before} items, and has {after}"));
            return;
        }

        for (index, (released, current)) in released.iter().zip(current).enumerate() {
            self.compare(&place.item(index), released, current);
        }
    }

    /// Finds the released entries in order, passing over any that have been added between them.
    fn compare_growing_list(
        &mut self,
        place: &Place<'a>,
        fields: &[&str],
        released: &'a [Value],
        current: &[Value],
    ) {
        let mut remaining = current.iter();
        for (index, entry) in released.iter().enumerate() {
            let place = place.item(index);
            let is_same = |other: &&Value| fields.iter().all(|field| entry[field] == other[field]);
            let Some(counterpart) = remaining.find(is_same) else {
                self.differences
                    .push(format!("{} is gone or out of order: {entry}", place.path));
                return;
            };
            self.compare(&place, entry, counterpart);
        }
    }

    /// Whether two values with no parts count as the same.
    fn agree(&self, field: &str, released: &Value, current: &Value) -> bool {
        match field {
            "message" | "remarks" => return current.is_string(),
            "help" => return current.is_string() || current.is_null(),
            _ => {}
        }

        let (Some(before), Some(after)) = (released.as_f64(), current.as_f64()) else {
            return released == current;
        };
        (after - before).abs() <= self.tolerance(field) * before.abs() + self.noise(field, before)
    }

    fn tolerance(&self, field: &str) -> f64 {
        if !self.is_meshed || FREE_OF_THE_MESH.contains(&field) {
            EXACT
        } else if FROM_STIFFNESS.contains(&field) {
            MESH_STIFFNESS
        } else {
            MESH_STRESS
        }
    }

    /// The rounding noise allowed in a number. A zero with nothing to be measured against gets a
    /// scale of one.
    fn noise(&self, field: &str, released: f64) -> f64 {
        let parts = self.report["results"].as_object().into_iter().flatten();
        let namesakes = parts.filter_map(|(_, results)| results[field].as_f64());
        let largest = namesakes.map(f64::abs).fold(released.abs(), f64::max);
        if largest == 0.0 {
            ROUNDING_NOISE
        } else {
            ROUNDING_NOISE * largest
        }
    }
}

fn sample_report() -> Value {
    json!({
        "shown": [{ "label": "J", "value": 2e-13 }],
        "checks": [
            { "label": "first", "passed": true, "line": 1 },
            { "label": "second", "passed": false, "line": 2 },
        ],
        "results": { "AB": { "torque": 500.0, "J": 1e-7, "stress": 4e7 }, "BC": { "torque": 0.0 } },
        "diagnostics": [{ "code": "W001", "line": 3, "message": "old words", "help": null }],
    })
}

/// The sample report with the value at a JSON pointer replaced.
fn sample_with(pointer: &str, value: Value) -> Value {
    let mut report = sample_report();
    *report.pointer_mut(pointer).unwrap() = value;
    report
}

#[test]
fn additions_rewording_and_rounding_break_no_promise() {
    let released = sample_report();
    let (first, second) = (&released["checks"][0], &released["checks"][1]);

    for (pointer, value) in [
        (
            "/checks",
            json!([first, { "label": "added", "line": 1 }, second]),
        ),
        ("/results/BC", json!({ "torque": 1e-13, "moment": 3.0 })),
        ("/results/AB/torque", json!(500.000_001)),
        ("/diagnostics/0/message", json!("new words")),
        ("/diagnostics/0/help", json!("some help")),
    ] {
        let differences = Comparison::exact(&released).differences(&sample_with(pointer, value));
        assert!(differences.is_empty(), "{differences:?}");
    }
}

#[test]
fn a_changed_or_lost_value_breaks_a_promise() {
    let released = sample_report();
    let (first, second) = (&released["checks"][0], &released["checks"][1]);

    for (pointer, value) in [
        ("/checks", json!([second, first])),
        ("/checks/1/passed", json!(true)),
        ("/shown", json!([])),
        ("/shown/0/value", json!(3e-13)),
        ("/results/BC", json!({})),
        ("/results/BC/torque", json!(1e-6)),
        ("/results/AB/torque", json!(500.0001)),
        ("/diagnostics/0/code", json!("W002")),
        ("/diagnostics/0/message", json!(null)),
    ] {
        let differences = Comparison::exact(&released).differences(&sample_with(pointer, value));
        assert_eq!(differences.len(), 1, "{pointer}");
    }
}

#[test]
fn a_mesh_is_held_to_its_stated_accuracy() {
    let released = sample_report();
    let breaks = |pointer, value: f64| {
        let current = sample_with(pointer, json!(value));
        !Comparison::meshed(&released)
            .differences(&current)
            .is_empty()
    };

    assert!(!breaks("/results/AB/J", 1.00005e-7));
    assert!(breaks("/results/AB/J", 1.0002e-7));
    assert!(!breaks("/results/AB/stress", 4.01e7));
    assert!(breaks("/results/AB/stress", 4.03e7));
    assert!(breaks("/results/AB/torque", 500.001));
}
