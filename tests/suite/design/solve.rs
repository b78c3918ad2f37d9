//! `solve`: the values that meet equations.

use crate::harness::{assert_shows, codes};

#[track_caller]
fn assert_root(question: &str, wanted: f64, tolerance: f64) {
    assert_shows(&format!("solve {question}\nshow x"), &[wanted], tolerance);
}

#[test]
fn the_root_is_the_least() {
    assert_root("x where x^2 - 5*x + 6 == 0", 2.0, 1e-12);
    assert_root("x from -10 to 10 where x^2 == 4", -2.0, 1e-12);
    assert_root("x where (x - 3)^2 == 0", 3.0, 1e-9);
}

#[test]
fn a_root_beside_a_pole_is_found() {
    assert_root("x where (x - 7) / (x - 2) == 0", 7.0, 1e-12);
    assert_root("x where tan(x) == 2", 2f64.atan(), 1e-9);
    assert_root("x where tan(x) == 500", 500f64.atan(), 1e-9);
    assert_root("x where 1 / (x - 20) == 0.1", 30.0, 1e-9);
    assert_root("x where 1 / (x - 2) == 1e4", 2.0001, 1e-9);
}

#[test]
fn a_pole_a_jump_and_an_asymptote_are_not_roots() {
    for equation in ["1/(x - 5) == 0", "floor(x) == 2.5", "x/(x + 1) == 1"] {
        let source = format!("solve x where {equation}");
        assert_eq!(codes(&source), ["E501"], "{equation}");
    }
}

#[test]
fn a_stock_value_must_meet_the_equation() {
    assert_root("x step 0.1 where x * x == 0.49", 0.7, 1e-9);
    assert_root("x among [1, 2, 3] where x * x == 4", 2.0, 1e-9);
    assert_eq!(codes("solve x step 1 where x * x == 5"), ["E501"]);
}

#[test]
fn several_equations_are_solved_together_at_any_scale() {
    let sum_and_product = "
        solve x, y where x + y == 10 and x*y == 21
        show x
        show y";
    assert_shows(sum_and_product, &[3.0, 7.0], 1e-10);

    let far_apart = "
        solve x: m, y: N where x*y == 1e-9 N*m and x/y == 1e21 m/N
        show x -> m";
    assert_shows(far_apart, &[1e6], 1e-10);
}

#[test]
fn equations_hold_at_every_trial_of_a_find() {
    let source = "
        find max x
        solve y where x*y == 6
        require y >= 2
        show x
        show y";
    assert_shows(source, &[3.0, 2.0], 1e-9);
}
