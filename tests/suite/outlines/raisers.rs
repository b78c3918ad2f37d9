//! The computed K of fillets and grooves.

use crate::harness::{MESH_STRESS, assert_near, assert_shows, shown};
use std::f64::consts::PI;

/// The smaller diameter at every shoulder, in millimetres.
const SMALL_DIAMETER: f64 = 40.0;

/// Two segments under 1 kN·m, with a stress raiser between them at B.
fn bar(first_section: &str, second_section: &str, raiser: &str) -> String {
    format!(
        "shaft bar {{
          segment A to B {{ section = {first_section} }}
          segment B to C {{ section = {second_section} }}
          support A fixed
          torque 1 kN*m at C
          {raiser}
        }}\n"
    )
}

/// A shoulder from a larger diameter in millimetres. The fillet's radius is an expression.
fn shoulder(large_diameter: f64, radius: &str) -> String {
    let large = format!("solid(d = {large_diameter} mm)");
    let small = format!("solid(d = {SMALL_DIAMETER} mm)");
    bar(&large, &small, &format!("fillet B {{ radius = {radius} }}"))
}

fn computed_factor(large_diameter: f64, radius: f64) -> f64 {
    let [factor] = shown(&(shoulder(large_diameter, &format!("{radius} mm")) + "show B.K"));
    factor
}

/// The curve fit of Peterson's Stress Concentration Factors (Pilkey), for h/r from 0.25 to 4.
/// It is a cubic in 2h/D, each of whose coefficients is a + b·√(h/r) + c·h/r.
fn published_factor(large_diameter: f64, radius: f64) -> f64 {
    const COEFFICIENTS: [[f64; 3]; 4] = [
        [0.905, 0.783, -0.075],
        [-0.437, -1.969, 0.553],
        [1.557, 1.073, -0.578],
        [-1.061, 0.171, 0.086],
    ];
    let height = 0.5 * (large_diameter - SMALL_DIAMETER);
    let sharpness = height / radius;
    let step = 2.0 * height / large_diameter;

    let mut factor = 0.0;
    for (power, [a, b, c]) in (0..).zip(COEFFICIENTS) {
        factor += (a + b * sharpness.sqrt() + c * sharpness) * step.powi(power);
    }
    factor
}

#[test]
fn a_shallow_groove_has_the_k_of_antiplane_shear() {
    for section in ["solid(d = 2 m)", "hollow(d = 2 m, bore = 1 m)"] {
        let grooved = bar(
            section,
            section,
            "groove B { depth = 0.2 mm, radius = 0.2 mm }",
        );
        assert_shows(&(grooved + "show B.K"), &[2.0], MESH_STRESS);
    }
}

#[test]
fn a_grooves_stress_is_on_the_roots_diameter() {
    let section = "solid(d = 60 mm)";
    let grooved = bar(section, section, "groove B { depth = 5 mm, radius = 2 mm }");

    let [factor, stress] = shown(&(grooved + "show B.K\nshow B.stress -> Pa"));
    assert_near(stress, factor * 16e3 / (PI * 0.05f64.powi(3)), 1e-12);
}

/// With `--nocapture`, this prints the rows of the table in `docs/theory.md`.
#[test]
fn a_shoulder_is_near_the_published_fit() {
    for (large, radius) in [
        (44.0, 1.0),
        (44.0, 4.0),
        (50.0, 2.0),
        (50.0, 5.0),
        (60.0, 4.0),
        (60.0, 10.0),
        (80.0, 6.0),
    ] {
        let found = computed_factor(large, radius);
        let fit = published_factor(large, radius);
        let percent_higher = 100.0 * (fit / found - 1.0);

        println!("| {large} | {radius} | {found:.3} | {fit:.3} | {percent_higher:+.1} % |");
        assert!(
            (0.98..1.05).contains(&(fit / found)),
            "{large} {radius}: {found} against {fit}"
        );
    }
}

#[test]
fn a_very_gentle_shoulder_raises_no_stress() {
    assert_near(computed_factor(50.0, 1e5), 1.0, MESH_STRESS);
}

#[test]
fn a_search_works_through_the_mesh() {
    let model = shoulder(50.0, "r") + "show r -> mm";

    let [least] = shown(&format!("find min r: mm\nrequire B.K <= 1.5\n{model}"));
    assert!(computed_factor(50.0, least) <= 1.5 + 1e-4);
    assert!(computed_factor(50.0, 0.97 * least) > 1.5);

    assert_shows(
        &format!("solve r: mm where B.K == 1.5\n{model}"),
        &[least],
        1e-2,
    );
}
