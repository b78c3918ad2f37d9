//! Designs that fail in a way that a check could easily overlook.

use crate::harness::{assert_contains, assert_lacks, assert_near, codes, polar, shown, torsion};
use std::f64::consts::PI;

/// A 40 mm bar that is held at A, with some more properties and a torque at B.
fn bar(properties: &str, torque: &str) -> String {
    format!(
        "shaft s {{
          segment A to B {{ length = 1 m, section = solid(d = 40 mm), {properties} }}
          support A fixed
          torque {torque} at B
        }}\n"
    )
}

#[test]
fn what_the_loads_miss_balance_by_does_not_hide_a_small_load() {
    for small in [0.9, 0.0] {
        let source = format!(
            "shaft s {{
              section = solid(d = 50 mm)
              segment A to B
              segment B to C
              torque {small} N*m at A
              torque {} N*m at B
              torque -1000 N*m at C
            }}
            show abs(AB.torque) -> N*m
            show abs(BC.torque) -> N*m",
            1000.9 - small
        );
        let [first, second] = shown(&source);
        assert_near(first, small, 1e-9);
        assert_near(second, 1000.0, 1e-3);
        assert_contains(&torsion(&["-", "--steps"], &source).stdout, "miss balance");
    }
}

#[test]
fn a_limit_on_the_stress_of_torsion_does_not_check_a_bent_segment() {
    let bent = bar("bending = 4 kN*m", "400 N*m");
    let verdict = |check: &str| torsion(&["-", "--brief"], &format!("{bent}{check}")).stdout;

    assert_contains(&verdict("require AB.stress <= 60 MPa"), "not checked");
    assert_contains(&verdict("require s.stress <= 60 MPa"), "not checked");
    assert_lacks(&verdict("require AB.max_shear <= 400 MPa"), "not checked");
}

#[test]
fn comparing_two_stresses_limits_neither() {
    let plain = bar("", "400 N*m");
    let verdict = |check: &str| torsion(&["-", "--brief"], &format!("{plain}{check}")).stdout;

    assert_contains(&verdict("require AB.stress <= s.stress"), "not checked");
    let through_lets = "let peak = s.stress\nlet most = 2*peak\nrequire AB.stress <= most";
    assert_contains(&verdict(through_lets), "not checked");
    let safety_factor = "let n = 100 MPa / AB.stress\nrequire n >= 2";
    assert_lacks(&verdict(safety_factor), "not checked");
}

#[test]
fn first_yield_counts_bending_and_a_strength_says_that_it_does_not() {
    let model = "analysis plastic\nmaterial mild { G = 80 GPa, shear_yield = 150 MPa }\n"
        .to_owned()
        + &bar("material = mild, bending = 1200 N*m", "500 N*m");

    // By Tresca's rule the equivalent torque is √(1200² + 500²) = 1300 N·m.
    let yield_torque = 150e6 * polar(0.04, 0.0) / 0.02;
    let text = torsion(&["-"], &model).stdout;
    assert_contains(&text, &format!("at {:.1} %", 100.0 * yield_torque / 1300.0));
    assert_contains(&text, "not modelled");

    assert_eq!(codes(&(model + "show AB.plastic_torque")), ["W016"]);
}

#[test]
fn a_couplings_capacity_meets_every_limit_of_its_bolts() {
    let source = "
        material iron { allowable = 100 MPa, allowable_normal = 50 MPa }
        coupling flange { bolts all { count = 6, d = 10 mm, circle = 300 mm, material = iron } }
        show flange.capacity -> N*m";
    let [capacity] = shown(source);
    assert_near(capacity, 6.0 * 50e6 * PI * 0.005 * 0.005 * 0.15, 1e-12);
}

#[test]
fn a_negative_twist_draws_a_warning_however_it_is_limited() {
    let model = "material steel { G = 80 GPa }\nlet load = -10 N*m\n".to_owned()
        + &bar("material = steel", "load");
    let warnings = |lines: &str| codes(&format!("{model}{lines}"));

    // The twist is -0.0285°.
    for check in [
        "require max(A.rotation, B.rotation) <= 0.01 deg",
        "let most = max([A.rotation, B.rotation])\nrequire most <= 0.01 deg",
        "require AB.twist - 0.01 deg <= 0",
        "let margin = 0.01 deg - AB.twist\nrequire margin >= 0 deg",
        "require AB.twist <= 1 deg\ntable load among [-10, -1000] N*m: AB.stress",
    ] {
        assert_eq!(warnings(check), ["W005"], "{check}");
    }
    assert!(warnings("require max(A.rotation, B.rotation) <= 1 deg").is_empty());
}

#[test]
fn a_plastic_shaft_is_no_stronger_than_the_root_of_its_groove() {
    let grooved = |bending: &str| {
        format!(
            "analysis plastic
            material mild {{ G = 80 GPa, shear_yield = 100 MPa }}
            shaft s {{
              material = mild
              section = solid(d = 40 mm)
              segment A to B {{ length = 1 m, {bending} }}
              segment B to C {{ length = 1 m }}
              support A fixed
              torque load at C
              groove B {{ K = 2, K_bending = 2, depth = 10 mm, radius = 2 mm }}
            }}
            require abs(C.rotation) <= 10 deg\n"
        )
    };

    // A 20 mm root is fully plastic at (2π/3)·τ·r³.
    let [greatest] = shown(&(grooved("") + "find max load: N*m\nshow load -> N*m"));
    assert_near(greatest, 2.0 * PI / 3.0 * 100e6 * 0.01f64.powi(3), 1e-8);

    assert_eq!(codes(&(grooved("") + "let load = 1 kN*m")), ["E408"]);
    let bent = grooved("bending = 1 kN*m") + "let load = 10 N*m";
    assert_eq!(codes(&bent), ["E410"]);
}

#[test]
fn a_bare_rate_beside_a_speed_draws_a_warning() {
    assert_eq!(codes("require 1500 rpm <= 30 s^-1"), ["W001"]);
    assert!(codes("require 1500 rpm <= 30 Hz").is_empty());
}
