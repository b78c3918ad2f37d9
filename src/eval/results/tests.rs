//! Holds the evaluation of results to the catalog.

use super::{Evaluated, Unavailable, measure, sections};
use crate::catalog::{Answer, Form, Output, Part};
use crate::check::{Member, Subject};
use crate::diagnostic::{Code, Colour, Diagnostic};
use crate::eval::{Scope, Value};
use crate::load::{Files, Request};
use crate::run::Run;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use strum::IntoEnumIterator;

/// Between them, these give every result a value. A new result may need a new line in one.
const MODELS: [&str; 4] = [DRIVE, THIN_WALLS, YIELDING, JOINT_AND_SPRINGS];

const DRIVE: &str = "
material steel { G = 80 GPa, density = 7850 kg/m^3, allowable = 200 MPa }
shaft motor {
  speed = 1440 rpm
  segment A to B { length = 1 m, section = solid(d = 40 mm), material = steel }
  torque 100 N*m at A
  notch B { K = 1.3 }
}
shaft lay { segment C to D { length = 1 m, section = solid(d = 40 mm), material = steel } }
shaft slow { segment P to Q { length = 1 m, section = solid(d = 40 mm), material = steel } }
shaft drum {
  segment R to S { length = 1 m, section = solid(d = 40 mm), material = steel }
  torque balance at S
}
belt vee: B to C { diameters = (100 mm, 200 mm) }
gears mesh: D to P { radii = (50 mm, 100 mm) }
coupling flange: Q to R {
  bolts outer { count = 8, d = 12 mm, circle = 260 mm, material = steel }
}
";

const THIN_WALLS: &str = "
material alloy { G = 26 GPa }
section tube {
  cell inside { enclosed = 3900 mm^2 }
  wall skin { length = 260 mm, t = 2 mm, cells = [inside] }
}
shaft span {
  segment A to B { length = 1 m, section = tube, material = alloy }
  support A fixed
  torque 100 N*m at B
}
";

const YIELDING: &str = "
analysis plastic
material mild { G = 80 GPa, shear_yield = 150 MPa }
material alloy { curve = [(0.002, 150 MPa), (0.05, 250 MPa)] }
shaft bar {
  segment A to B { length = 1 m, section = solid(d = 50 mm), material = mild }
  segment B to C { length = 1 m, section = solid(d = 50 mm), material = alloy }
  support A fixed
  torque 4 kN*m at C
}
";

const JOINT_AND_SPRINGS: &str = "
material steel { G = 80 GPa }
joint bracket {
  fasteners { d = 20 mm, positions = [(0, 0), (80, 0), (0, 80)] mm }
  force (0, -5) kN at (200, 0) mm
}
spring coil { wire = 14 mm, mean_diameter = 120 mm, coils = 8, material = steel }
spring inner { wire = 10 mm, mean_diameter = 75 mm, coils = 10, material = steel }
spring nest = parallel(coil, inner)
force 3 kN on nest
";

/// How many fasteners the joint has, which tells its lists from a point.
const FASTENERS: usize = 3;

/// In metres, a radius and a distance that lie inside every round segment of the models.
const INSIDE: f64 = 0.01;

struct NoFiles;

impl Files for NoFiles {
    fn identify(&self, _: &Path) -> Result<PathBuf, Box<Diagnostic>> {
        Err(Diagnostic::unplaced(Code::File, "there are no files").into())
    }

    fn read(&self, _: &Path) -> Result<String, Box<Diagnostic>> {
        Err(Diagnostic::unplaced(Code::File, "there are no files").into())
    }
}

fn solve(model: &str) -> Run {
    let run = Run::new(Request {
        name: "model.tor",
        text: model.to_owned(),
        path: Path::new("model.tor"),
        settings: &[],
        files: &NoFiles,
    });
    let has_error = run.diagnostics.iter().any(Diagnostic::is_error);
    assert!(!has_error, "{}", run.draw_diagnostics(Colour::Off));
    run
}

/// Evaluates one result for every part of this sort in a model.
fn evaluate_each(run: &Run, part: Part, output: Output) -> Vec<Evaluated> {
    let values = &run.outcome.values;
    let mut results = Vec::new();
    for (node, _) in run.program.each_node() {
        if part == Part::Section
            && let Value::Section(value) = &values[node.0]
        {
            results.push(sections::of_section(&value.section, output));
        }
        for (member, its_part) in run.program.members(node) {
            if its_part == part {
                results.push(measure(values, Subject { node, member }, output, INSIDE));
            }
        }
    }
    results
}

fn has_form(value: &Value, form: Form) -> bool {
    let is_list_of = |length| {
        let items = value.items();
        items.len() == length && items.iter().all(|item| item.as_number().is_some())
    };
    match form {
        Form::Single | Form::At(_) => value.as_number().is_some(),
        Form::Point => is_list_of(2),
        Form::List => is_list_of(FASTENERS),
    }
}

/// The first way in which a result's evaluation differs from its entry in the catalog.
fn disagreement(runs: &[Run], part: Part, answer: &Answer) -> Option<&'static str> {
    let mut has_value = false;
    for result in runs
        .iter()
        .flat_map(|run| evaluate_each(run, part, answer.output))
    {
        let measured = match result {
            Ok(measured) => measured,
            Err(Unavailable::Missing(_) | Unavailable::Inapplicable { .. }) => continue,
            Err(Unavailable::NotEvaluated) => return Some("has no arm in `eval::results`"),
            Err(Unavailable::Broken) => return Some("is broken, with no error reported"),
        };
        if measured.dimension() != answer.kind.dimension() {
            return Some("has the wrong dimension");
        }
        if !has_form(&measured.into_value(), answer.form) {
            return Some("has the wrong form");
        }
        has_value = true;
    }

    if has_value {
        None
    } else {
        Some("has a value in none of the models")
    }
}

#[test]
fn every_result_in_the_catalog_has_a_value_of_its_dimension_and_form() {
    let runs = MODELS.map(solve);

    let mut faults = Vec::new();
    for part in Part::iter() {
        for answer in part.entry().results {
            if let Some(fault) = disagreement(&runs, part, answer) {
                faults.push(format!("{}.{} {fault}", part.name(), answer.signature()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_result_with_no_arm_is_an_internal_error() {
    let run = solve(THIN_WALLS);
    let values = run.outcome.values;
    let mut nodes = run.program.each_node().map(|(node, _)| node);
    let subject = Subject {
        node: nodes
            .find(|node| values[node.0].as_train().is_some())
            .unwrap(),
        member: Member::Segment(0),
    };
    let reason = measure(&values, subject, Output::Capacity, 0.0).unwrap_err();

    let mut scope = Scope {
        program: &run.program,
        sources: &run.sources,
        is_abandoned: &AtomicBool::new(false),
        values,
        errors: Vec::new(),
        asked: None,
    };
    let span = run.program.node(subject.node).name.span;
    scope.report_unavailable(reason, None, span);

    assert_eq!(scope.errors.len(), 1);
    assert!(scope.errors[0].message.starts_with("internal error"));
}
