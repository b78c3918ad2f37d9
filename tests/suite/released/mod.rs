//! Holds the command to what was released. `tests/released/format_1/README.md` gives the rule.

mod command_lines;
mod compare;

use crate::harness::{command, finish, read, root};
use compare::Comparison;
use serde::Deserialize;
use serde_json::Value;

const FOLDER: &str = "tests/released/format_1";

/// One run of the released command, and what it gave.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReleasedRun {
    arguments: Vec<String>,
    status: i32,
    /// The file that holds its JSON.
    report: String,
    /// Whether any of its numbers come from finite elements.
    #[serde(default)]
    meshed: bool,
}

impl ReleasedRun {
    /// Runs it again, and describes each promise that is broken.
    fn broken_promises(&self) -> Vec<String> {
        let mut command = command(&["--format", "json"]);
        command.args(&self.arguments);
        command.current_dir(root().join(FOLDER));
        let output = finish(&mut command, b"");

        let released: Value =
            serde_json::from_str(&read(format!("{FOLDER}/{}", self.report))).unwrap();
        let comparison = if self.meshed {
            Comparison::meshed(&released)
        } else {
            Comparison::exact(&released)
        };

        let mut broken = comparison.differences(&output.json());
        if output.status != self.status {
            broken.push(format!(
                "the exit status was {}, and is {}",
                self.status, output.status
            ));
        }
        broken
    }
}

#[test]
fn released_files_give_their_released_json() {
    let runs: Vec<ReleasedRun> =
        serde_json::from_str(&read(format!("{FOLDER}/runs.json"))).unwrap();
    assert!(!runs.is_empty());

    let mut broken = Vec::new();
    for run in &runs {
        for promise in run.broken_promises() {
            broken.push(format!("{}: {promise}", run.report));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}
