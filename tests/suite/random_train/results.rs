//! Reads and compares the results of a random train.

use super::Train;
use crate::harness::{report, result};
use serde_json::Value;

/// The report of a train, which must have no error. It may have a warning, since a loop whose
/// ratios nearly agree can be strained a long way.
pub fn solve(text: &str) -> Value {
    let report = report(text);
    assert_ne!(
        report["status"], "error",
        "{text}\n{:#}",
        report["diagnostics"]
    );
    report
}

/// The tolerance is a part of the largest value in either list.
#[track_caller]
pub fn assert_all_near(found: &[f64], wanted: &[f64], tolerance: f64) {
    assert_eq!(found.len(), wanted.len());

    let sizes = found.iter().chain(wanted).map(|value| value.abs());
    let allowed = tolerance * sizes.fold(0.0, f64::max);
    for (one, other) in found.iter().zip(wanted) {
        assert!((one - other).abs() <= allowed, "{found:?}\n{wanted:?}");
    }
}

impl Train {
    /// One result of every station.
    pub fn station_results(&self, report: &Value, name: &str) -> Vec<f64> {
        (0..self.station_count())
            .map(|index| result(report, &format!("n{index}"), name))
            .collect()
    }

    /// One result of every segment.
    pub fn segment_results(&self, report: &Value, name: &str) -> Vec<f64> {
        (0..self.segments.len())
            .map(|index| result(report, &format!("s{index}"), name))
            .collect()
    }

    /// Asserts that the drives can bring every station to equilibrium. `unbalanced` is the torque
    /// on each station from everything else.
    #[track_caller]
    pub fn assert_drives_balance(&self, mut unbalanced: Vec<f64>, tolerance: f64) {
        for drive in &self.drives {
            let [from, to] = drive.ends;
            let [from_radius, to_radius] = drive.radii;
            unbalanced[to] += drive.sense() * unbalanced[from] * to_radius / from_radius;
            unbalanced[from] = 0.0;
        }

        let is_balanced = unbalanced.iter().all(|torque| torque.abs() <= tolerance);
        assert!(is_balanced, "{unbalanced:?}\n{}", self.text());
    }
}
