//! What counts as zero: in an `expect`, and in results whose terms cancel.

use crate::harness::{assert_lacks, assert_near, assert_shows, polar, report, shown, torsion};
use crate::random_train::between;
use fastrand::Rng;
use serde_json::Value;

/// A bar that twists by 1.14° under 400 N·m.
const BAR: &str = "
    material steel { G = 80 GPa }
    shaft s {
      segment A to B { length = 1 m, section = solid(d = 40 mm), material = steel }
      support A fixed
      torque 400 N*m at B
    }
";

#[track_caller]
fn assert_status(lines: &str, status: i32) {
    let output = torsion(&["-"], &format!("{BAR}{lines}"));
    assert_eq!(output.status, status, "{lines}\n{}", output.stderr);
    for word in ["NaN", "inf ", "out of range"] {
        assert_lacks(&output.stdout, word);
    }
}

#[test]
fn a_bare_zero_is_met_only_by_zero() {
    for expectation in [
        "AB.twist == 0",
        "0 == AB.twist",
        "AB.twist == 0.0",
        "AB.twist == -0",
        "AB.twist == (0)",
        "AB.twist == 0e0",
        "AB.twist == 0 within 1 %",
        "AB.strain == 0",
        "AB.torque / 1000 == 0",
        "1e-9 rad == 0",
        "0.4 == 0",
        "(1 rad + 1e-9 rad) - 1 rad == 0",
        "1 / (1 + 5e-12 - 1) == 0",
        "min(AB.twist, 1e30 rad) == 0",
    ] {
        assert_status(&format!("expect {expectation}"), 1);
    }
}

#[test]
fn a_bare_zero_allows_for_rounding() {
    for lines in [
        "expect A.rotation == 0",
        "expect 0 == A.rotation within 1 %",
        "expect A.reaction + AB.torque == 0",
        "expect AB.twist - AB.torque * AB.length / AB.GJ == 0",
        "expect 0.1 + 0.2 - 0.3 == 0",
        "let gap = 1000.1 mm - 1000 mm\nexpect abs(2 * (gap - 0.1 mm)) == 0",
        "solve x: mm where x^3 == 2 mm^3\nexpect x^3 - 2 mm^3 == 0",
    ] {
        assert_status(lines, 0);
    }
}

#[test]
fn any_other_decimal_allows_half_its_last_digit() {
    for (expectation, status) in [
        ("AB.twist / 3 == 0 deg", 0),
        ("AB.twist / 2 == 0 deg", 1),
        ("0.004 mm == 0.00 mm", 0),
        ("0.006 mm == 0.00 mm", 1),
        ("2 == 1 + 1.4", 0),
        ("2 == 1 + 1.6", 1),
        ("AB.twist == 0 within 2 deg", 0),
    ] {
        assert_status(&format!("expect {expectation}"), status);
    }
}

#[test]
fn arithmetic_that_cancels_gives_zero() {
    for expression in [
        "sin(180 deg)",
        "cos(90 deg)",
        "cos(0.75 rev)",
        "1000.1 - 1000 - 0.1",
        "(3 in)^4 - 81 in^4",
        "ln(0.1 * 3 / 0.3)",
        "acos(0.3 / (0.1 * 3))",
    ] {
        assert_eq!(shown(&format!("show {expression}")), [0.0], "{expression}");
    }
    assert_shows("show 1 + 1e-13 - 1", &[1e-13], 1e-2);
}

/// Asserts that no number in a model of everyday sizes is tiny, in the JSON or in the whole report.
#[track_caller]
fn assert_no_noise(source: &str) {
    fn has_noise(value: &Value) -> bool {
        match value {
            Value::Array(items) => items.iter().any(has_noise),
            Value::Object(fields) => fields.values().any(has_noise),
            Value::Number(_) => value.as_f64().is_some_and(|x| x != 0.0 && x.abs() < 1e-11),
            Value::Null | Value::Bool(_) | Value::String(_) => false,
        }
    }
    let json = report(source);
    assert!(!has_noise(&json), "{source}\n{json}");

    let page = torsion(&["-", "--steps", "--format", "html"], source).clean_stdout(source);
    for exponent in 11..40 {
        assert_lacks(&page, &format!("e-{exponent}"));
    }
}

/// Two mirrored tapers between walls, with opposite loads, so that the middle does not turn.
fn antisymmetric_shaft(rng: &mut Rng, material: &str) -> String {
    let length = between(rng, 0.2, 1.0);
    let outer = between(rng, 40.0, 41.0);
    let inner = between(rng, 50.0, 60.0);
    let torque = between(rng, 3800.0, 4000.0);
    let intensity = between(rng, -200.0, 200.0);
    format!(
        "material m {{ {material} }}
         shaft s {{
           material = m
           section = solid(d = {inner} mm)
           segment A to B {{ length = {length} m, section = solid(d = {outer} mm), end_section = solid(d = 41 mm) }}
           segment B to C {{ length = 0.7 m }}
           segment C to D {{ length = 0.7 m }}
           segment D to E {{ length = {length} m, section = solid(d = 41 mm), end_section = solid(d = {outer} mm) }}
           support A fixed
           support E fixed
           torque {torque} N*m at B
           torque -{torque} N*m at D
           torque {intensity} N*m/m along AB
           torque -({intensity}) N*m/m along DE
         }}
         show s.twist
         show A.reaction + E.reaction
         show B.rotation + D.rotation"
    )
}

#[test]
fn symmetric_shafts_print_no_noise() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..6 {
        assert_no_noise(&antisymmetric_shaft(&mut rng, "G = 79 GPa"));

        let yielding = antisymmetric_shaft(&mut rng, "G = 79 GPa, shear_yield = 95 MPa");
        assert_no_noise(&format!("analysis plastic\n{yielding}"));
    }
}

#[test]
fn a_fastener_at_the_centre_carries_no_torque() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..10 {
        let x = between(&mut rng, -90.0, 90.0);
        let y = between(&mut rng, -90.0, 90.0);
        let corners = [
            (-40.0, -30.0),
            (40.0, -30.0),
            (0.0, 0.0),
            (-40.0, 30.0),
            (40.0, 30.0),
        ];
        let positions = corners.map(|(across, up)| format!("({}, {})", x + across, y + up));
        assert_no_noise(&format!(
            "joint j {{
               fasteners {{ d = 12 mm, positions = [{}] mm }}
               torque 700 N*m
             }}",
            positions.join(", ")
        ));
    }
}

#[test]
fn a_stiff_segment_beside_a_soft_one_keeps_its_tiny_rotation() {
    for analysis in ["elastic", "plastic"] {
        let [rotation] = shown(&format!(
            "analysis {analysis}
             material m {{ G = 80 GPa, shear_yield = 150 MPa }}
             shaft s {{
               material = m
               segment A to B {{ length = 1 m, section = solid(d = 1 m) }}
               segment B to C {{ length = 1 mm, section = solid(d = 0.01 mm) }}
               support A fixed
               torque 3.3e-8 N*m at C
             }}
             show B.rotation -> rad"
        ));
        assert_near(rotation, 3.3e-8 / (80e9 * polar(1.0, 0.0)), 1e-6);
    }
}
