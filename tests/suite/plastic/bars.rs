//! Single shafts past yield, against closed forms.

use crate::harness::{
    assert_contains, assert_near, assert_shows, codes, first_diagnostic, polar, shown, string,
    torsion,
};
use std::f64::consts::PI;

const MILD: &str = "analysis plastic\nmaterial mild { G = 80 GPa, shear_yield = 150 MPa }";
const YIELD: f64 = 150e6;
const G: f64 = 80e9;

/// The section of most of these tests, and its diameter in metres.
const SOLID: &str = "solid(d = 40 mm)";
const DIAMETER: f64 = 0.04;

/// The fully plastic torque of a round section.
fn capacity(outside: f64, bore: f64) -> f64 {
    PI / 12.0 * YIELD * (outside.powi(3) - bore.powi(3))
}

fn elastic_twist_rate(torque: f64, diameter: f64) -> f64 {
    torque / (G * polar(diameter, 0.0))
}

fn twist_rate_at_yield(diameter: f64) -> f64 {
    2.0 * YIELD / (G * diameter)
}

/// The rate of twist of a solid bar on first loading. It yields at 3/4 of its capacity.
fn twist_rate(torque: f64, diameter: f64) -> f64 {
    let used = torque.abs() / capacity(diameter, 0.0);
    if used <= 0.75 {
        return elastic_twist_rate(torque, diameter);
    }

    let core_fraction = (4.0 * (1.0 - used)).cbrt();
    (twist_rate_at_yield(diameter) / core_fraction).copysign(torque)
}

/// A mild steel bar AB, 1 m long and held at A. More properties may follow the section.
fn bar(section: &str, loads: &str) -> String {
    format!(
        "{MILD}
        shaft s {{
          segment A to B {{ length = 1 m, material = mild, section = {section} }}
          support A fixed
          {loads}
        }}\n"
    )
}

/// The same bar, with a torque in newton-metres at B.
fn twisted_bar(section: &str, torque: f64) -> String {
    bar(section, &format!("torque {torque} N*m at B"))
}

#[test]
fn a_solid_bar_up_to_collapse() {
    let full = capacity(DIAMETER, 0.0);
    let twist_two_ways = "
        show AB.twist -> rad
        show B.permanent_rotation + AB.torque / AB.stiffness -> rad";

    for fraction in [0.5, 0.8, 0.99, 0.9999, -0.999_999] {
        let torque = fraction * full;
        let source = twisted_bar(SOLID, torque) + twist_two_ways;
        assert_shows(&source, &[twist_rate(torque, DIAMETER); 2], 1e-7);
    }
    assert_eq!(codes(&twisted_bar(SOLID, full)), ["E408"]);
}

#[test]
fn a_tube_at_exactly_its_collapse_load() {
    let tube = "hollow(d = 60 mm, bore = 40 mm)";
    let full = capacity(0.06, 0.04);

    let given = twisted_bar(tube, full) + "show AB.twist -> rad\nshow AB.core_radius -> mm";
    assert_shows(&given, &[YIELD / G / 0.02, 20.0], 1e-7);

    let question = "solve T: N*m where AB.core_radius == 20 mm\nshow T -> N*m";
    assert_shows(&(bar(tube, "torque T at B") + question), &[full], 1e-9);
}

#[test]
fn searches_work_through_yield() {
    let model = bar(SOLID, "torque T at B") + "show T -> N*m";
    let full = capacity(DIAMETER, 0.0);

    let by_core = format!("{model}\nsolve T: N*m where AB.core_radius == 10 mm");
    assert_shows(&by_core, &[full * (1.0 - 1.0 / 32.0)], 1e-9);

    let torque = 0.9 * full;
    let permanent = twist_rate(torque, DIAMETER) - elastic_twist_rate(torque, DIAMETER);
    let by_twist = format!("{model}\nsolve T: N*m where AB.permanent_twist == {permanent} rad");
    assert_shows(&by_twist, &[torque], 1e-9);

    assert_shows(&format!("{model}\nfind max T: N*m"), &[full], 1e-9);
}

#[test]
fn distributed_torque_matches_its_integral() {
    for fraction in [0.9, 0.9999] {
        let intensity = fraction * capacity(DIAMETER, 0.0);
        let source = bar(SOLID, &format!("torque {intensity} N*m/m along AB"));

        // The integrals of `twist_rate` over the part that is elastic and the part that yields.
        let elastic = 0.375;
        let yielding = 0.375 * (1.0 - (4.0 * (1.0 - fraction)).powf(2.0 / 3.0));
        let twist = twist_rate_at_yield(DIAMETER) / fraction * (elastic + yielding);
        assert_shows(&(source + "show AB.twist -> rad"), &[twist], 1e-5);
    }
}

/// The rotation at a distance along a taper from 50 mm to 40 mm, by the midpoint rule.
fn rotation_of_taper(torque: f64, distance: f64) -> f64 {
    const STEPS: i32 = 20_000;
    let step = distance / f64::from(STEPS);

    let mut rotation = 0.0;
    for index in 0..STEPS {
        let x = (f64::from(index) + 0.5) * step;
        rotation += twist_rate(torque, 0.05 - 0.01 * x) * step;
    }
    rotation
}

#[test]
fn a_taper_matches_its_integral() {
    let torque = 0.95 * capacity(DIAMETER, 0.0);
    let taper = twisted_bar("solid(d = 50 mm), end_section = solid(d = 40 mm)", torque);
    let shows = "
        show AB.twist -> rad
        show AB.rotation_at(0.9 m) -> rad
        show AB.twist_rate -> rad/m";

    let wanted = [
        rotation_of_taper(torque, 1.0),
        rotation_of_taper(torque, 0.9),
        twist_rate(torque, DIAMETER),
    ];
    assert_shows(&(taper + shows), &wanted, 1e-5);
}

#[test]
fn the_collapse_error_gives_the_fraction_and_the_mechanism() {
    let torque = 4.0 * capacity(DIAMETER, 0.0);
    let error = first_diagnostic(&format!(
        "{MILD}
        shaft s {{
          material = mild
          section = {SOLID}
          segment A to B {{ length = 1 m }}
          segment B to C {{ length = 1 m, section = solid(d = 60 mm) }}
          segment C to D {{ length = 2 m }}
          support A fixed
          support D fixed {{ slack = 3 deg }}
          torque {torque} N*m at B
        }}"
    ));

    assert_contains(string(&error["message"]), " 50 %");
    assert_contains(string(&error["help"]), "`AB` and `CD`;");
}

/// A thin tube is nearly one fibre. This one yields backwards while a slack stop is open, and is
/// then driven forwards by the stop, so it must unload elastically.
#[test]
fn a_member_that_turns_back_unloads_elastically() {
    const LOAD_AT_CONTACT: f64 = 0.8;
    let tube_stiffness = G * polar(0.1, 0.0998);
    let full = capacity(0.1, 0.0998);
    let spring = 0.1 * tube_stiffness;
    let torque_at_b = -2.0 * full;
    let torque_at_c = 3.0 * full;

    // Until the stop closes, the tube carries its capacity and the spring at B takes the rest.
    let b_at_contact = (LOAD_AT_CONTACT * torque_at_b + full) / spring;
    let c_at_contact = LOAD_AT_CONTACT * torque_at_c / spring;
    let slack = c_at_contact - b_at_contact;

    let source = format!(
        "{MILD}
        shaft s {{
          material = mild
          segment A to B {{ length = 1 m, section = hollow(d = 100 mm, bore = 99.8 mm) }}
          support A fixed
          support B elastic {{ stiffness = {spring} N*m/rad }}
          torque {torque_at_b} N*m at B
        }}
        shaft t {{
          station C
          support C elastic {{ stiffness = {spring} N*m/rad }}
          torque {torque_at_c} N*m at C
        }}
        coupling c: B to C {{ slack = {slack} rad }}
        show B.rotation -> rad
        show AB.torque -> N*m"
    );

    // The rest of the load turns B and C together, against both springs and the elastic tube.
    let remaining_torque = (1.0 - LOAD_AT_CONTACT) * (torque_at_b + torque_at_c);
    let forward = remaining_torque / (tube_stiffness + 2.0 * spring);
    assert_shows(
        &source,
        &[b_at_contact + forward, tube_stiffness * forward - full],
        1e-6,
    );
}

#[test]
fn reverse_yield_follows_kinematic_hardening() {
    let source = "
        analysis plastic
        material hard { curve = [(0.001, 80 MPa), (0.101, 880 MPa)] }
        shaft s {
          segment A to B { length = 1 m, material = hard, section = solid(d = 40 mm) }
          support A fixed
          rotate 5 rad at B
        }
        show AB.stress -> MPa
        show AB.residual_stress_at(20 mm) -> MPa
        show (AB.twist - AB.permanent_twist) * 0.02 -> rad";
    let [loaded, residual, recovered_strain] = shown(source);

    // The surface unloads elastically over twice the yield stress, and then hardens at 8000 MPa.
    assert!(recovered_strain > 0.002);
    assert_near(
        loaded - residual,
        160.0 + 8000.0 * (recovered_strain - 0.002),
        1e-10,
    );
}

#[test]
fn what_is_not_modelled_is_never_answered_elastically() {
    let square = "square(side = 20 mm)";
    assert_eq!(codes(&twisted_bar(square, 300.0)), ["E410"]);
    assert!(codes(&twisted_bar(square, 200.0)).is_empty());

    let bent = twisted_bar("solid(d = 40 mm), bending = 1 kN*m", 1800.0);
    assert_eq!(codes(&bent), ["E410"]);

    let notched = bar(SOLID, "torque 1.8 kN*m at B, notch A { K = 2 }") + "show A.stress -> Pa";
    assert_shows(&notched, &[YIELD], 0.0);
    assert_contains(&torsion(&["-"], &notched).stdout, "elastic K");
}

#[test]
fn determinate_stresses_need_no_modulus() {
    let torque = capacity(DIAMETER, 0.0) * 31.0 / 32.0;
    let model = twisted_bar(SOLID, torque).replace("G = 80 GPa,", "");

    let source =
        format!("{model}show AB.core_radius -> mm\nshow AB.residual_stress_at(20 mm) -> Pa");
    assert_shows(&source, &[10.0, YIELD * (1.0 - 31.0 / 24.0)], 1e-10);

    for needs_modulus in [
        "AB.twist",
        "AB.strain",
        "AB.permanent_twist",
        "B.rotation",
        "B.permanent_rotation",
        "AB.energy",
    ] {
        let source = format!("{model}show {needs_modulus}");
        assert_eq!(codes(&source), ["E405"], "{needs_modulus}");
    }
}

/// The weak end of the tube is wholly on the level part of the curve, which fixes the torque.
#[test]
fn a_tapered_tube_twists_along_a_level_part_of_its_curve() {
    let source = "
        analysis plastic
        material mild { curve = [(0.002, 150 MPa), (0.02, 150 MPa), (0.2, 250 MPa)] }
        shaft s {
          segment A to B {
            length = 1 m, material = mild
            section = hollow(d = 40 mm, bore = 36 mm)
            end_section = hollow(d = 40.00001 mm, bore = 36 mm)
          }
          support A fixed
          rotate 0.5 rad at B
        }
        show AB.torque -> N*m
        show AB.permanent_twist -> rad";

    let torque = capacity(0.04, 0.036);
    let recovered = torque / (75e9 * polar(0.04, 0.036));
    assert_shows(source, &[torque, 0.5 - recovered], 1e-5);
}

/// With hinges at both ends, the shaft carries its two capacities.
#[test]
fn a_built_in_bar_under_distributed_torque_collapses_on_two_hinges() {
    let model = bar(SOLID, "support B fixed, torque 0 N*m/m to q along AB");
    let source = model + "find max q: N*m/m\nshow q -> N*m/m";
    assert_shows(&source, &[4.0 * capacity(DIAMETER, 0.0)], 1e-8);
}
