//! Shafts against closed forms.

use crate::harness::{assert_shows, codes, polar};
use std::f64::consts::PI;

const STEEL: &str = "material steel { G = 80 GPa, density = 8000 kg/m^3 }\n";
const G: f64 = 80e9;

#[test]
fn a_solid_taper() {
    let source = "shaft s { segment A to B { length = 2 m, section = solid(d = 60 mm), end_section = solid(d = 20 mm), material = steel }
        support A fixed, torque 100 N*m at B }
        show AB.twist -> rad\nshow AB.stress -> Pa\nshow AB.mass -> kg\nshow AB.J -> m^4";
    let (a, b) = (0.06f64, 0.02f64);
    let mean = (a * a + a * b + b * b) / 3.0;
    let twist = 32.0 * 100.0 * 2.0 * mean / (PI * G * (a * b).powi(3));
    assert_shows(
        &format!("{STEEL}{source}"),
        &[
            twist,
            1600.0 / (PI * b.powi(3)),
            8000.0 * PI / 4.0 * mean * 2.0,
            polar(b, 0.0),
        ],
        1e-12,
    );
}

#[test]
fn uniform_torque_between_walls() {
    let source = "shaft s { segment A to B { length = 2 m, section = solid(d = 30 mm), material = steel }
        support A fixed, support B fixed, torque 100 N*m/m along AB }
        show A.reaction -> N*m\nshow AB.torque -> N*m\nshow AB.rotation_at(1 m) -> rad\nshow AB.energy -> J\nshow AB.twist";
    let rigidity = G * polar(0.03, 0.0);
    assert_shows(
        &format!("{STEEL}{source}"),
        &[
            -100.0,
            100.0,
            400.0 / (8.0 * rigidity),
            8e4 / (24.0 * rigidity),
            0.0,
        ],
        1e-12,
    );
}

#[test]
fn a_loop_of_gears_whose_ratios_disagree_holds_the_load() {
    let source =
        "shaft p { segment A to B { length = 1 m, section = solid(d = 30 mm), material = steel }, torque 100 N*m at A }
        shaft q { segment C to D { length = 1 m, section = solid(d = 30 mm), material = steel } }
        gears near: A to C { radii = (50 mm, 50 mm) }
        gears far: B to D { radii = (75 mm, 25 mm) }
        show near.force -> N\nshow far.force -> N";
    // Shaft q: 0.05 F1 = 0.025 F2. Shaft p: 0.075 F2 - 0.05 F1 = 100.
    assert_shows(&format!("{STEEL}{source}"), &[1000.0, 2000.0], 1e-12);
    assert_eq!(
        codes(&format!(
            "{STEEL}{}",
            source.replace("shaft q {", "shaft q { speed = 1 rpm,")
        )),
        ["E406"]
    );
}

#[test]
fn three_gears_in_a_ring_lock_rigidly() {
    let source = "shaft a { station A, torque 60 N*m at A }\nshaft b { station B }\nshaft c { station C }
        gears ab: A to B { radii = (0.1, 0.2) m }\ngears bc: B to C { radii = (0.2, 0.3) m }\ngears ca: C to A { radii = (0.3, 0.1) m }
        show ab.force -> N\nshow C.rotation";
    assert_shows(source, &[300.0, 0.0], 1e-12);
}

#[test]
fn rigid_paths_in_parallel_leave_only_their_own_forces_open() {
    let source = "shaft a { segment A to B { section = solid(d = 1 in) }, torque 10 N*m at A }
        shaft b { segment C to D { section = solid(d = 1 in) }, support D fixed }
        gears one: B to C { radii = (1, 2) in }\ngears two: B to C { radii = (2, 4) in }\n";
    assert_shows(&format!("{source}show D.reaction -> N*m"), &[20.0], 1e-12);
    assert_eq!(codes(&format!("{source}show one.force")), ["E405"]);
}

#[test]
fn what_cancels_may_be_left_out_and_nothing_else() {
    let source = "material a {}\nmaterial b {}
        shaft s { section = solid(d = 20 mm)
          segment A to B { length = 1 m, material = a }, segment B to C { length = 3 m, material = a }
          segment C to D { material = b }, segment core: D to E, segment tube: D to E { section = hollow(d = 40 mm, bore = 20 mm) }
          support A fixed, support C fixed, torque 40 N*m at B, torque 16 N*m at E }\n";
    assert_shows(
        &format!(
            "{source}show A.reaction -> N*m\nshow C.reaction -> N*m\nshow core.torque -> N*m\nshow C.rotation"
        ),
        &[-30.0, -26.0, 1.0, 0.0],
        1e-12,
    );
    assert_eq!(codes(&format!("{source}show B.rotation")), ["E405"]);
    assert_eq!(
        codes(&source.replace("3 m, material = a", "3 m, material = b")),
        ["E405"]
    );
    assert_eq!(
        codes(&source.replace("C fixed", "C fixed { rotation = 1 deg }")),
        ["E405"]
    );
    assert_eq!(
        codes(&source.replace("C fixed", "C fixed { slack = 1 deg }")),
        ["E405"]
    );
}

#[test]
fn a_jacket_takes_its_length_from_the_core() {
    let source = "shaft s { material = steel, section = solid(d = 20 mm)
        segment A to B { length = 1 m }, segment B to C { length = 2 m }, segment tube: A to C { section = hollow(d = 40 mm, bore = 20 mm) }
        support A fixed, torque 160 N*m at C }\nshow tube.length -> m\nshow tube.torque -> N*m";
    assert_shows(&format!("{STEEL}{source}"), &[3.0, 150.0], 1e-12);
}

#[test]
fn slack_alone_holds_a_shaft() {
    let source = "shaft s { segment A to B { section = solid(d = 20 mm) }, support A fixed { slack = 2 deg }, torque -5 N*m at B }
        show A.rotation -> deg\nshow A.reaction -> N*m";
    assert_shows(source, &[-2.0, 5.0], 1e-12);
}

#[test]
fn a_stiff_loop_behind_a_soft_segment_keeps_its_digits() {
    let source = "shaft s { material = steel
        segment A to B { length = 10 m, section = solid(d = 0.1 mm) }
        segment core: B to C { length = 1 mm, section = solid(d = 1 m) }, segment tube: B to C { section = hollow(d = 2 m, bore = 1 m) }
        support A fixed, torque 0.016 N*mm at C }\nshow core.torque -> N*mm";
    assert_shows(&format!("{STEEL}{source}"), &[0.001], 1e-13);
}

#[test]
fn compression_raises_the_shear_but_not_the_tension() {
    let source = "shaft s { segment A to B { section = solid(d = 2 m), bending = pi * 1 N*m, axial = -pi * 4 N }, support A fixed, torque pi * 1.5 N*m at B }
        show AB.principal -> Pa\nshow AB.max_shear -> Pa\nshow AB.von_mises -> Pa";
    assert_shows(source, &[3.0, 5.0, 91f64.sqrt()], 1e-12);
}

#[test]
fn a_shaft_that_is_only_turned_needs_no_modulus_for_its_motion() {
    let shaft = |material: &str| {
        format!(
            "material m {{ {material} }}\nshaft s {{ material = m, section = solid(d = 40 mm), segment A to B {{ length = 1 m }}, segment B to C {{ length = 3 m }}, support A fixed, rotate 0.08 rad at C }}\n"
        )
    };
    crate::harness::assert_shows(
        &(shaft("") + "show B.rotation -> rad\nshow AB.strain"),
        &[0.02, 4e-4],
        1e-12,
    );
    for needs_torque in [
        shaft("") + "show AB.stress",
        shaft("") + "show C.reaction",
        shaft("allowable = 50 MPa"),
    ] {
        assert!(
            crate::harness::report(&needs_torque)["diagnostics"][0]["message"]
                .as_str()
                .unwrap()
                .contains("modulus G")
        );
    }
    let printed = crate::harness::torsion(&["-", "--steps"], &shaft("")).stdout;
    assert!(
        printed.contains("4.584°") && !printed.contains("N·m") && !printed.contains("Pa"),
        "{printed}"
    );
}
