//! The command line: streams, statuses and the JSON object.

use crate::harness::{report, snapshot, torsion};
use serde_json::{Value, json};

const BAR: &str = "material steel { allowable = 50 MPa }
shaft bar {
  segment A to B { section = solid(d = 40 mm), material = steel }
  support A fixed
  torque 700 N*m at B
}
show AB.stress
";

#[test]
fn statuses_tell_passing_from_failing_from_wrong() {
    assert_eq!(torsion(&["-"], &BAR.replace("700", "100")).status, 0);
    let failing = torsion(&["run", "-"], BAR);
    assert_eq!(failing.status, 1);
    assert!(failing.stdout.contains("FAILS") && failing.stderr.is_empty());
    let wrong = torsion(&["-"], "show 1 mm + 1 s");
    assert_eq!((wrong.status, wrong.stdout.as_str()), (2, ""));
    assert!(wrong.stderr.starts_with("error[E301]") && !wrong.stderr.contains('\x1b'));
}

#[test]
fn check_prints_no_report() {
    let output = torsion(&["check", "-"], BAR);
    assert_eq!(
        (
            output.status,
            output.stdout.as_str(),
            output.stderr.as_str()
        ),
        (0, "", "")
    );
}

#[test]
fn json_is_one_object_whatever_happens() {
    for arguments in [
        &["absent.tor", "--format", "json"][..],
        &["-", "--format=json", "--nonsense"],
        &["run", "src", "--format", "json"],
    ] {
        let output = torsion(arguments, "");
        let object: Value = serde_json::from_str(&output.stdout).unwrap();
        assert_eq!(
            (output.status, &object["status"], &object["format"]),
            (2, &json!("error"), &json!(1))
        );
        assert!(object["diagnostics"][0]["message"].is_string());
    }
}

#[test]
fn json_places_a_diagnostic_in_characters() {
    let diagnostic = &report("\nlet τ_max = 1 kN·m + q")["diagnostics"][0];
    assert_eq!(
        (
            &diagnostic["line"],
            &diagnostic["column"],
            &diagnostic["file"]
        ),
        (&json!(2), &json!(22), &json!("<stdin>"))
    );
}

#[test]
fn json_gives_checks_and_leaves_out_what_is_unknown() {
    let report = report(BAR);
    assert_eq!(
        (
            &report["status"],
            &report["checks"][0]["line"],
            &report["shown"][0]["unit"]
        ),
        (&json!("failed"), &json!(3), &json!("MPa"))
    );
    assert!(
        report["results"]["AB"]["stress"].is_f64()
            && report["results"]["AB"].get("twist").is_none()
    );
}

#[test]
fn brief_keeps_answers_and_failures() {
    let text = torsion(&["-", "--brief"], BAR).stdout;
    assert!(text.contains("AB.stress") && text.contains("FAILS") && !text.contains("Shaft"));
    assert!(
        !torsion(&["-", "--brief", "--format", "json"], BAR)
            .stdout
            .contains("\"results\"")
    );
}

#[test]
fn the_report_follows_the_files_units_unless_told() {
    let source = "let a = 2 in\nlet b = 3 ft\nlet c = 5 mm\nshow c";
    assert_eq!(report(source)["shown"][0]["unit"], "in");
    assert_eq!(
        report(&format!("units si\n{source}"))["shown"][0]["unit"],
        "mm"
    );
    assert!(torsion(&["-", "--units", "us"], BAR).stdout.contains("psi"));
}

#[test]
fn help() {
    snapshot("command", "help", &torsion(&["--help"], "").stdout);
}
