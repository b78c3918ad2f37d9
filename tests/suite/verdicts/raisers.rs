//! Stress raisers are checked on each side, under all their loads.

use crate::harness::{
    assert_contains, assert_near, codes, first_diagnostic, items, number, report, result, shown,
    solved, string, torsion,
};
use serde_json::Value;
use std::f64::consts::PI;

const EXACT: f64 = 1e-9;
const MPA: f64 = 1e6;

/// Two segments under 500 N·m, each given by its properties, with a stress raiser between them.
fn bar(first: &str, second: &str, raiser: &str) -> String {
    format!(
        "shaft bar {{
          segment A to B {{ {first} }}
          segment B to C {{ {second} }}
          support C fixed
          torque 500 N*m at A
          {raiser}
        }}\n"
    )
}

/// A step from 40 mm to 60 mm, whose segments both have some further properties.
fn shoulder(both: &str, raiser: &str) -> String {
    let section = |diameter| format!("section = solid(d = {diameter} mm), {both}");
    bar(&section(40), &section(60), raiser)
}

/// The shear stress of 500 N·m in a solid bar.
fn nominal_shear(diameter: f64) -> f64 {
    16.0 * 500.0 / (PI * diameter.powi(3))
}

fn labels(report: &Value) -> Vec<&str> {
    let checks = items(&report["checks"]).iter();
    checks.map(|check| string(&check["label"])).collect()
}

#[track_caller]
fn utilisation(report: &Value, label: &str) -> f64 {
    let mut checks = items(&report["checks"]).iter();
    let check = checks.find(|check| check["label"] == label);
    number(&check.unwrap_or_else(|| panic!("no {label} in {report}"))["utilisation"])
}

const TWO_METALS: &str = "
    material steel { allowable = 200 MPa }
    material bronze { allowable = 60 MPa }\n";

#[test]
fn the_less_stressed_side_fails_if_its_material_is_weaker() {
    let steel = "section = solid(d = 40 mm), material = steel";
    let bronze = "section = solid(d = 42 mm), material = bronze";

    for (first, second) in [(steel, bronze), (bronze, steel)] {
        let report = solved(&(bar(first, second, "notch B { K = 2 }") + TWO_METALS));
        let [in_steel, in_bronze] = [0.040, 0.042].map(|d| 2.0 * nominal_shear(d) / MPA);

        assert_eq!(report["status"], "failed");
        assert_near(result(&report, "B", "stress"), in_steel * MPA, EXACT);
        assert_near(utilisation(&report, "stress at B"), in_steel / 200.0, EXACT);
        let of_bronze = utilisation(&report, "stress at B, bronze side");
        assert_near(of_bronze, in_bronze / 60.0, EXACT);
    }
}

#[test]
fn a_search_keeps_both_sides_within_their_limits() {
    // The bronze side is the more stressed one below 40 mm, and the answer lies beyond that.
    let steel = "section = solid(d = 40 mm), material = steel";
    let bronze = "section = solid(d = d), material = bronze";
    let model = bar(steel, bronze, "notch B { K = 2 }") + TWO_METALS;
    let report = solved(&(model + "find min d: m"));

    let answer = &report["unknowns"][0];
    let least = (2.0 * 16.0 * 500.0 / (PI * 60.0 * MPA)).cbrt();
    assert_near(number(&answer["value"]), least, 1e-8);
    assert_eq!(answer["governed_by"], "stress at B, bronze side");
}

#[test]
fn sides_of_one_material_share_a_check_on_the_worse() {
    // Bending makes the thicker side the worse one.
    let thin = "section = solid(d = 40 mm), material = steel";
    let thick = "section = solid(d = 50 mm), material = steel, bending = 2 kN*m";
    let report = solved(&(bar(thin, thick, "notch B { K = 1.5, K_bending = 2 }") + TWO_METALS));

    let wanted = ["stress in AB", "max shear stress in BC", "stress at B"];
    assert_eq!(labels(&report), wanted);

    let max_shear = 16.0 / (PI * 0.05f64.powi(3)) * (2.0f64 * 2000.0).hypot(1.5 * 500.0);
    let used = max_shear / (200.0 * MPA);
    assert_near(utilisation(&report, "stress at B"), used, EXACT);
    assert_near(
        result(&report, "B", "stress"),
        1.5 * nominal_shear(0.04),
        EXACT,
    );
}

#[test]
fn each_load_has_its_own_factor() {
    let raiser = "fillet B { K = 1.5, K_bending = 2, K_axial = 2.5 }";
    let shear = 1.5 * nominal_shear(0.04);
    let bending = 2.0 * 32.0 * 300.0 / (PI * 0.04f64.powi(3));

    for force in [20e3, -20e3] {
        let loads = format!("bending = -300 N*m, axial = {force} N");
        let report = solved(&shoulder(&loads, raiser));
        let axial = 2.5 * force / (PI * 0.02 * 0.02);
        let (tensile, largest) = (bending + axial, bending + axial.abs());

        let principal = tensile / 2.0 + (tensile * tensile / 4.0 + shear * shear).sqrt();
        let max_shear = (largest * largest / 4.0 + shear * shear).sqrt();
        let von_mises = (largest * largest + 3.0 * shear * shear).sqrt();
        assert_near(result(&report, "B", "principal"), principal, EXACT);
        assert_near(result(&report, "B", "max_shear"), max_shear, EXACT);
        assert_near(result(&report, "B", "von_mises"), von_mises, EXACT);
    }
}

#[test]
fn a_radius_gives_the_factors_that_are_left_out() {
    let report = solved(&shoulder(
        "bending = 300 N*m",
        "fillet B { radius = 4 mm, K = 1.4 }",
    ));
    let raiser = &report["raisers"][0];

    // r/t = 0.4, r/d = 0.1 and d/D = 2/3.
    let bending = 1.0 + (0.248 + 1.6704 + 0.0128 * 2.0 / 3.0f64).powf(-0.5);
    let axial = 1.0 + (0.248 + 1.008f64).powf(-0.5);
    assert_near(number(&raiser["K_bending"]["value"]), bending, EXACT);
    assert_near(number(&raiser["K_axial"]["value"]), axial, EXACT);
    assert_eq!(raiser["K_bending"]["source"], "formula");
    assert_eq!(raiser["K"]["value"], 1.4);
    assert_eq!(raiser["K"]["source"], "given");
}

#[test]
fn a_groove_has_every_stress_on_its_root() {
    let plain = "section = solid(d = 50 mm), bending = 300 N*m, axial = 20 kN";
    let report = solved(&bar(
        plain,
        plain,
        "groove B { depth = 5 mm, radius = 4 mm, K = 1.5 }",
    ));

    // r/t = 0.8 and r/d = 0.1.
    let bending_factor = 1.0 + (0.16 + 0.792f64).powf(-0.5);
    let axial_factor = 1.0 + (0.176 + 0.39456f64).powf(-0.5);
    let normal = bending_factor * 32.0 * 300.0 / (PI * 0.04f64.powi(3))
        + axial_factor * 20e3 / (PI * 0.02 * 0.02);
    let shear = 1.5 * nominal_shear(0.04);

    assert_near(result(&report, "B", "stress"), shear, EXACT);
    assert_near(
        result(&report, "B", "max_shear"),
        shear.hypot(normal / 2.0),
        EXACT,
    );
}

#[test]
fn a_doubtful_factor_draws_a_warning_only_under_its_load() {
    for (loads, raiser, warnings) in [
        ("bending = 1 N*m", "fillet B { K = 2 }", 1),
        ("bending = 1 N*m, axial = 1 N", "notch B { K = 2 }", 2),
        ("axial = 1 N", "notch B { K = 2, K_bending = 3 }", 1),
        ("bending = 1 N*m", "notch B { K = 2, K_bending = 3 }", 0),
        ("bending = 0 N*m", "notch B { K = 2 }", 0),
        ("bending = 1 N*m", "fillet B { K = 2, radius = 0.2 mm }", 1),
        ("bending = 1 N*m", "fillet B { K = 2, radius = 0.3 mm }", 0),
        ("bending = 0 N*m", "fillet B { K = 2, radius = 0.2 mm }", 0),
        ("bending = 1 N*m", "fillet C { K = 2, radius = 2 mm }", 1),
    ] {
        let found = codes(&shoulder(loads, raiser));
        assert_eq!(found, vec!["W009"; warnings], "{loads}: {raiser}");
    }

    for (small, large) in [
        ("solid(d = 59.5 mm)", "solid(d = 60 mm)"),
        (
            "hollow(d = 40 mm, bore = 30 mm)",
            "hollow(d = 60 mm, bore = 30 mm)",
        ),
    ] {
        let bent = |section| format!("section = {section}, bending = 1 N*m");
        let source = bar(
            &bent(small),
            &bent(large),
            "fillet B { K = 2, radius = 2 mm }",
        );
        assert_eq!(codes(&source), ["W009"], "{small}");
    }
}

#[test]
fn a_raiser_needs_a_factor_or_a_radius_and_no_factor_below_one() {
    for (raiser, message) in [
        ("fillet B { K_bending = 2 }", "needs `K` or `radius`"),
        ("groove B { }", "needs `K` or `radius`"),
        ("notch B { K = 2, K_axial = 0.9 }", "cannot be below 1"),
        ("fillet B { radius = 1 mm, K = 0.9 }", "cannot be below 1"),
        (
            "groove B { K = 2, depth = 1 mm, radius = 1 mm }",
            "same diameter",
        ),
    ] {
        let error = first_diagnostic(&shoulder("length = 1 m", raiser));
        assert_contains(string(&error["message"]), message);
    }
}

#[test]
fn every_concentric_segment_at_a_raiser_is_checked() {
    let source = "
        material steel { G = 80 GPa, allowable = 500 MPa }
        material bronze { G = 40 GPa, allowable = 20 MPa }
        shaft bar {
          segment core: A to B { section = solid(d = 40 mm), material = steel }
          segment jacket: A to B { section = hollow(d = 50 mm, bore = 40 mm), material = bronze }
          support A fixed
          torque 500 N*m at B
          notch A { K = 2 }
        }";
    let report = solved(source);

    let in_jacket = utilisation(&report, "stress in jacket");
    assert!(in_jacket < 1.0);
    assert_near(
        utilisation(&report, "stress at A, bronze side"),
        2.0 * in_jacket,
        EXACT,
    );
    assert_eq!(report["status"], "failed");
}

#[test]
fn a_raiser_that_yields_under_bending_stays_at_the_yield_stress() {
    let model = |limit: &str| {
        let loads = "material = mild, bending = 1 kN*m";
        let bar = shoulder(loads, "notch B { K = 2, K_bending = 2 }");
        format!("analysis plastic\nmaterial mild {{ shear_yield = 120 MPa, {limit} }}\n{bar}")
    };

    let limited_in_shear = model("allowable = 100 MPa");
    let [stress, max_shear] = shown(&format!(
        "{limited_in_shear}show B.stress -> Pa\nshow B.max_shear -> Pa"
    ));
    assert_near(stress, 2.0 * nominal_shear(0.04), EXACT);
    assert_near(max_shear, 120.0 * MPA, EXACT);
    assert_eq!(report(&limited_in_shear)["status"], "failed");
    let text = torsion(&["-", "--steps"], &limited_in_shear).stdout;
    assert_contains(&text, "At B the stress raiser yields");

    assert_eq!(codes(&model("allowable = 120 MPa")), ["W016"]);

    let error = first_diagnostic(&model("allowable_normal = 200 MPa"));
    assert_contains(string(&error["message"]), "principal stress at B");
}

#[test]
fn the_report_gives_each_factor_with_its_origin() {
    let loads = "bending = 300 N*m, axial = -20 kN";
    let source = shoulder(loads, "fillet B { radius = 4 mm, K = 1.4, K_axial = 2 }");
    let text = torsion(&["-", "--steps", "--format", "markdown"], &source).clean_stdout("");

    assert_contains(&text, "= 1.72 (by the formula of DIN 743-2)");
    assert_contains(&text, "= 2 (given)");
    assert_contains(&text, "Stress raiser at B, on the side of BC");
}

#[test]
fn each_factor_is_a_result_that_can_be_solved_for() {
    let model = shoulder(
        "length = 1 m",
        "fillet B { radius = r, K = 1.4, K_axial = 2 }",
    );
    let questions = "solve r: mm where B.K_bending == 1.720388\nshow r -> mm\nshow B.K_axial";
    let [radius, axial] = shown(&(model + questions));
    assert_near(radius, 4.0, 1e-5);
    assert_near(axial, 2.0, EXACT);

    let borrowed = shoulder("length = 1 m", "notch B { K = 2 }") + "show B.K_bending";
    assert_eq!(codes(&borrowed), ["W009"]);
}
