//! Springs in groups, and on levers.

use crate::harness::{assert_shows, codes};
use std::f64::consts::PI;

#[test]
fn a_gap_delays_a_spring() {
    let springs = "
        spring a { stiffness = 10 N/mm }
        spring b { stiffness = 30 N/mm, gap = 5 mm }
        spring c { stiffness = 20 N/mm }
        spring all = series(parallel(a, b), c)
        show all.deflection -> mm
        show b.force -> N
        show all.stiffness -> N/mm";

    let gap_open = format!("{springs}\nforce 40 N on all");
    assert_shows(&gap_open, &[6.0, 0.0, 20.0 / 3.0], 1e-12);

    let gap_closed = format!("{springs}\nforce 130 N on all");
    assert_shows(&gap_closed, &[13.5, 60.0, 40.0 / 3.0], 1e-12);

    let on_a_lever = format!(
        "{springs}
        shaft lever {{
          station O
          support O elastic {{ spring = all, arm = 2 m }}
          torque 260 N*m at O
        }}
        show O.rotation -> mrad"
    );
    assert_shows(&on_a_lever, &[13.5, 60.0, 40.0 / 3.0, 6.75], 1e-12);
}

#[test]
fn springs_of_one_material_share_load_with_no_modulus() {
    let model = "
        spring a { wire = 10 mm, mean_diameter = 80 mm, coils = 10, correction = none }
        spring b { wire = 10 mm, mean_radius = 40 mm, coils = 30 }
        spring both = parallel(a, b)
        force 400 N on both";

    // With a third of the coils, `a` takes three quarters of the force.
    let stress = 8.0 * 300.0 * 0.08 / (PI * 1e-6);
    assert_shows(&format!("{model}\nshow a.stress -> Pa"), &[stress], 1e-12);
    assert_eq!(codes(&format!("{model}\nshow a.deflection")), ["E405"]);
}
