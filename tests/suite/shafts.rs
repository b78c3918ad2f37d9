//! Shafts against closed forms.

use crate::harness::{
    assert_contains, assert_lacks, assert_shows, codes, first_diagnostic, polar, string, torsion,
};
use std::f64::consts::PI;

const G: f64 = 80e9;
const DENSITY: f64 = 8000.0;

/// A source with the material `steel` declared.
fn with_steel(source: &str) -> String {
    format!("material steel {{ G = 80 GPa, density = 8000 kg/m^3 }}\n{source}")
}

#[test]
fn a_solid_taper() {
    let source = "
        shaft s {
          segment A to B {
            length = 2 m
            section = solid(d = 60 mm)
            end_section = solid(d = 20 mm)
            material = steel
          }
          support A fixed
          torque 100 N*m at B
        }
        show AB.twist -> rad
        show AB.stress -> Pa
        show AB.mass -> kg
        show AB.J -> m^4";

    let (large, small): (f64, f64) = (0.06, 0.02);
    let mean_square = (large * large + large * small + small * small) / 3.0;
    let twist = 32.0 * 100.0 * 2.0 * mean_square / (PI * G * (large * small).powi(3));
    let stress = 16.0 * 100.0 / (PI * small.powi(3));
    let mass = DENSITY * PI / 4.0 * mean_square * 2.0;
    assert_shows(
        &with_steel(source),
        &[twist, stress, mass, polar(small, 0.0)],
        1e-12,
    );
}

#[test]
fn uniform_torque_between_walls() {
    let source = "
        shaft s {
          segment A to B { length = 2 m, section = solid(d = 30 mm), material = steel }
          support A fixed
          support B fixed
          torque 100 N*m/m along AB
        }
        show A.reaction -> N*m
        show AB.torque -> N*m
        show AB.rotation_at(1 m) -> rad
        show AB.energy -> J
        show AB.twist";

    // The middle turns by tL²/8GJ, and the energy is t²L³/24GJ.
    let rigidity = G * polar(0.03, 0.0);
    let rotation = 400.0 / (8.0 * rigidity);
    let energy = 8e4 / (24.0 * rigidity);
    assert_shows(
        &with_steel(source),
        &[-100.0, 100.0, rotation, energy, 0.0],
        1e-12,
    );
}

#[test]
fn a_loop_of_gears_whose_ratios_disagree_holds_the_load() {
    let source = "
        shaft p {
          segment A to B { length = 1 m, section = solid(d = 30 mm), material = steel }
          torque 100 N*m at A
        }
        shaft q { segment C to D { length = 1 m, section = solid(d = 30 mm), material = steel } }
        gears near: A to C { radii = (50 mm, 50 mm) }
        gears far: B to D { radii = (75 mm, 25 mm) }
        show near.force -> N
        show far.force -> N";

    // Shaft q: 0.05 F1 = 0.025 F2. Shaft p: 0.075 F2 - 0.05 F1 = 100.
    assert_shows(&with_steel(source), &[1000.0, 2000.0], 1e-12);

    let turning = source.replace("shaft q {", "shaft q { speed = 1 rpm,");
    assert_eq!(codes(&with_steel(&turning)), ["E406"]);
}

#[test]
fn three_gears_in_a_ring_lock_rigidly() {
    let source = "
        shaft a { station A, torque 60 N*m at A }
        shaft b { station B }
        shaft c { station C }
        gears ab: A to B { radii = (0.1, 0.2) m }
        gears bc: B to C { radii = (0.2, 0.3) m }
        gears ca: C to A { radii = (0.3, 0.1) m }
        show ab.force -> N
        show C.rotation";
    assert_shows(source, &[300.0, 0.0], 1e-12);
}

#[test]
fn rigid_paths_in_parallel_leave_only_their_own_forces_open() {
    let model = "
        shaft a { segment A to B { section = solid(d = 1 in) }, torque 10 N*m at A }
        shaft b { segment C to D { section = solid(d = 1 in) }, support D fixed }
        gears one: B to C { radii = (1, 2) in }
        gears two: B to C { radii = (2, 4) in }";

    assert_shows(&format!("{model}\nshow D.reaction -> N*m"), &[20.0], 1e-12);
    assert_eq!(codes(&format!("{model}\nshow one.force")), ["E405"]);
}

#[test]
fn what_cancels_may_be_left_out_and_nothing_else() {
    let source = "
        material a {}
        material b {}
        shaft s {
          section = solid(d = 20 mm)
          segment A to B { length = 1 m, material = a }
          segment B to C { length = 3 m, material = a }
          segment C to D { material = b }
          segment core: D to E
          segment tube: D to E { section = hollow(d = 40 mm, bore = 20 mm) }
          support A fixed
          support C fixed
          torque 40 N*m at B
          torque 16 N*m at E
        }";
    let shows = "
        show A.reaction -> N*m
        show C.reaction -> N*m
        show core.torque -> N*m
        show C.rotation";
    assert_shows(
        &format!("{source}{shows}"),
        &[-30.0, -26.0, 1.0, 0.0],
        1e-12,
    );

    for needs_modulus in [
        format!("{source}\nshow B.rotation"),
        source.replace("3 m, material = a", "3 m, material = b"),
        source.replace("C fixed", "C fixed { rotation = 1 deg }"),
        source.replace("C fixed", "C fixed { slack = 1 deg }"),
    ] {
        assert_eq!(codes(&needs_modulus), ["E405"], "{needs_modulus}");
    }
}

#[test]
fn a_jacket_takes_its_length_from_the_core() {
    let source = "
        shaft s {
          material = steel
          section = solid(d = 20 mm)
          segment A to B { length = 1 m }
          segment B to C { length = 2 m }
          segment tube: A to C { section = hollow(d = 40 mm, bore = 20 mm) }
          support A fixed
          torque 160 N*m at C
        }
        show tube.length -> m
        show tube.torque -> N*m";
    assert_shows(&with_steel(source), &[3.0, 150.0], 1e-12);
}

#[test]
fn slack_alone_holds_a_shaft() {
    let source = "
        shaft s {
          segment A to B { section = solid(d = 20 mm) }
          support A fixed { slack = 2 deg }
          torque -5 N*m at B
        }
        show A.rotation -> deg
        show A.reaction -> N*m";
    assert_shows(source, &[-2.0, 5.0], 1e-12);
}

#[test]
fn a_stiff_loop_behind_a_soft_segment_keeps_its_digits() {
    let source = "
        shaft s {
          material = steel
          segment A to B { length = 10 m, section = solid(d = 0.1 mm) }
          segment core: B to C { length = 1 mm, section = solid(d = 1 m) }
          segment tube: B to C { section = hollow(d = 2 m, bore = 1 m) }
          support A fixed
          torque 0.016 N*mm at C
        }
        show core.torque -> N*mm";
    assert_shows(&with_steel(source), &[0.001], 1e-13);
}

/// The loads give 3 Pa of shear, ±4 Pa of bending and -4 Pa of compression.
#[test]
fn compression_raises_the_shear_but_not_the_tension() {
    let source = "
        shaft s {
          segment A to B { section = solid(d = 2 m), bending = pi * 1 N*m, axial = -pi * 4 N }
          support A fixed
          torque pi * 1.5 N*m at B
        }
        show AB.principal -> Pa
        show AB.max_shear -> Pa
        show AB.von_mises -> Pa";
    assert_shows(source, &[3.0, 5.0, 91f64.sqrt()], 1e-12);
}

#[test]
fn a_shaft_that_is_only_turned_needs_no_modulus_for_its_motion() {
    let model = "
        material m {}
        shaft s {
          material = m
          section = solid(d = 40 mm)
          segment A to B { length = 1 m }
          segment B to C { length = 3 m }
          support A fixed
          rotate 0.08 rad at C
        }";
    let motion = format!("{model}\nshow B.rotation -> rad\nshow AB.strain");
    assert_shows(&motion, &[0.02, 4e-4], 1e-12);

    for needs_torque in [
        format!("{model}\nshow AB.stress"),
        format!("{model}\nshow C.reaction"),
        model.replace("m {}", "m { allowable = 50 MPa }"),
    ] {
        let error = first_diagnostic(&needs_torque);
        assert_contains(string(&error["message"]), "modulus G");
    }

    let working = torsion(&["-", "--steps"], model).stdout;
    assert_contains(&working, "4.584°");
    assert_lacks(&working, "N·m");
    assert_lacks(&working, "Pa");
}
