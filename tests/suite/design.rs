//! `find`, `solve` and `table`.

use crate::harness::{assert_near, assert_shows, codes, polar, report, solved};
use crate::random_train::{Train, between};
use fastrand::Rng;
use serde_json::json;
use std::f64::consts::PI;

const TWO_STEPS: &str = "material s { G = 80 GPa, allowable = 60 MPa }
shaft a { material = s, segment A to B { length = 1 m, section = solid(d = d1) }, segment B to C { length = 1 m, section = solid(d = d2) }
  support A fixed, torque 1 kN*m at C }
show d1 -> m
show d2 -> m
";

#[test]
fn a_found_value_passes_and_a_bolder_one_fails() {
    let mut answered = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut train = Train::random(&mut rng);
        train.add_slack(&mut rng);
        train.material = format!("allowable = {} MPa", between(&mut rng, 60.0, 200.0));
        // One input in turn becomes the unknown: a load, a diameter or a length.
        let (goal, unit, bolder, text) = match seed % 3 {
            0 => (
                "max",
                "N*m",
                1.0 + 1e-9,
                train
                    .text()
                    .replacen(&format!("{:e} N*m at n1", train.torques[1]), "x at n1", 1),
            ),
            1 => (
                "max",
                "N*m/m",
                1.0 + 1e-9,
                train.text().replacen("0e0 N*m/m to", "x to", 1),
            ),
            _ => (
                "min",
                "m",
                1.0 - 1e-9,
                train
                    .text()
                    .replace(&format!("{:e} m", train.segments[0].diameters[0]), "x"),
            ),
        };
        let found = report(&format!("find {goal} x: {unit}\n{text}"));
        let Some(value) = found["unknowns"][0]["value"].as_f64() else {
            assert!(
                matches!(
                    found["diagnostics"][0]["code"].as_str(),
                    Some("E501" | "E502" | "E503")
                ),
                "{found:#}"
            );
            continue;
        };
        let status =
            |value: f64| report(&format!("let x = {value:e} {unit}\n{text}"))["status"].clone();
        assert_eq!(
            (&found["status"], status(value)),
            (&json!("ok"), json!("ok")),
            "seed {seed}"
        );
        assert_ne!(status(value * bolder), "ok", "seed {seed}");
        answered += 1;
    }
    assert!(answered >= 25, "only {answered} had an answer");
}

#[test]
fn the_search_is_blind_to_scale_and_unit() {
    for power in [-18, -9, 0, 7, 15] {
        for unit in ["µm", "in", "km"] {
            let source = format!("material s {{ allowable = 50 MPa }}\nfind min d: {unit}
                shaft a {{ segment A to B {{ section = solid(d = d), material = s }}, support A fixed, torque 1e{power} N*m at B }}\nshow d -> m");
            assert_shows(
                &source,
                &[(16.0 * 10f64.powi(power) / (PI * 50e6)).cbrt()],
                1e-9,
            );
        }
    }
}

#[test]
fn narrow_windows_are_found() {
    assert_shows(
        "find min x\nrequire abs(x - 123456.789) <= 1e-4\nshow x",
        &[123_456.788_9],
        1e-10,
    );
    assert_shows(
        "find max x\nrequire 7.00001e-5 <= x <= 7.00002e-5\nshow x",
        &[7.000_02e-5],
        1e-10,
    );
    assert_shows(
        "find max x from -5 to 5\nrequire x <= 0\nshow x",
        &[0.0],
        0.0,
    );
    let between_two_fits = "find max d: mm from 3 mm to 61 mm
        shaft a { segment core: A to B { section = solid(d = 40 mm) }, segment sleeve: A to B { section = hollow(d = d, t = 1 mm) }
          segment jacket: A to B { section = hollow(d = 60 mm, bore = 42.01 mm) } }\nshow d -> mm";
    assert_shows(between_two_fits, &[42.01], 2e-9);
    // Outside the jacket it fits at any size, and rounding must not pass for a limit.
    assert_eq!(
        codes(&between_two_fits.replace("from 3 mm to 61 mm", "")),
        ["E502"]
    );
}

#[test]
fn each_check_gives_its_own_limit() {
    let unknown = &solved(&crate::harness::read("examples/greatest_torque.tor"))["unknowns"][0];
    let twist_per_torque =
        3.0 * 2.0 / (28e9 * polar(0.075, 0.0)) + 2.0 * 1.5 / (83e9 * polar(0.05, 0.0));
    let wanted = [
        70e6 * polar(0.075, 0.0) / 0.0375 / 3.0,
        100e6 * polar(0.05, 0.0) / 0.025 / 2.0,
        12f64.to_radians() / twist_per_torque,
    ];
    assert_eq!(unknown["governed_by"], "stress in BC");
    (0..3).for_each(|check| {
        assert_near(
            unknown["limits"][check]["value"].as_f64().unwrap(),
            wanted[check] / 1e3,
            1e-9,
        )
    });
}

#[test]
fn the_first_unknown_goes_furthest() {
    let by_stress = (16.0 * 1e3 / (PI * 60e6)).cbrt();
    let twist = |d: f64| 1e3 / (80e9 * polar(d, 0.0));
    let for_twist = |left: f64| (twist(1.0) / left).powf(0.25);
    let loose = format!("{TWO_STEPS}require C.rotation <= 3 deg\n");
    assert_shows(
        &format!("find min d1: mm\nfind min d2: mm\n{loose}"),
        &[by_stress, for_twist(3f64.to_radians() - twist(by_stress))],
        1e-9,
    );
    assert_shows(
        &format!("find min d2: mm\nfind min d1: mm\n{loose}"),
        &[for_twist(3f64.to_radians() - twist(by_stress)), by_stress],
        1e-9,
    );
    let tight = format!("{TWO_STEPS}require C.rotation <= 1 deg\nfind min d1: mm\n");
    assert_shows(
        &format!("{tight}find min d2: mm from 10 mm to 80 mm"),
        &[for_twist(1f64.to_radians() - twist(0.08)), 0.08],
        1e-9,
    );
    assert_shows(
        &format!("{tight}find min d2: mm among [50, 60, 80] mm"),
        &[for_twist(1f64.to_radians() - twist(0.08)), 0.08],
        1e-9,
    );
    assert_eq!(codes(&format!("{tight}find min d2: mm")), ["E502"]);
}

#[test]
fn counts_and_stock_sizes() {
    assert_shows(
        "find max n step 1\ncoupling c { bolts b { count = n, d = 10 mm, circle = 100 mm } }\nshow n",
        &[(PI / 0.1f64.asin()).floor()],
        0.0,
    );
    assert_shows(
        "find min x: mm from 12 mm to 99 mm step 5 mm\nrequire x >= 27 mm\nshow x -> mm",
        &[27.0],
        0.0,
    );
    assert_shows(
        "find min x step 0.001\nrequire x^2 >= 2e6\nshow x",
        &[1414.214],
        1e-15,
    );
}

#[test]
fn roots_are_the_least_and_never_poles() {
    assert_shows("solve x where x^2 - 5*x + 6 == 0\nshow x", &[2.0], 1e-12);
    assert_shows(
        "solve x from -10 to 10 where x^2 == 4\nshow x",
        &[-2.0],
        1e-12,
    );
    assert_shows("solve x where (x - 3)^2 == 0\nshow x", &[3.0], 1e-9);
    assert_shows(
        "solve x where (x - 7) / (x - 2) == 0\nshow x",
        &[7.0],
        1e-12,
    );
    assert_shows(
        "solve x, y where x + y == 10 and x*y == 21\nshow x\nshow y",
        &[3.0, 7.0],
        1e-10,
    );
    assert_shows(
        "solve x: m, y: N where x*y == 1e-9 N*m and x/y == 1e21 m/N\nshow x -> m",
        &[1e6],
        1e-10,
    );
    for equation in ["1/(x - 5) == 0", "floor(x) == 2.5", "x/(x + 1) == 1"] {
        assert_eq!(
            codes(&format!("solve x where {equation}")),
            ["E501"],
            "{equation}"
        );
    }
    assert_eq!(
        codes("find max x from 1 to 5.2\nrequire 1/(x - 5) <= 2"),
        ["E502"]
    );
}

#[test]
fn equations_hold_at_every_trial_of_a_find() {
    assert_shows(
        "find max x\nsolve y where x*y == 6\nrequire y >= 2\nshow x\nshow y",
        &[3.0, 2.0],
        1e-9,
    );
}

#[test]
fn a_table_marks_its_bad_rows_and_goes_on() {
    let source = "material s { allowable = 60 MPa }\nlet b = 10 mm
        shaft a { segment A to B { section = hollow(d = 50 mm, bore = b), material = s }, support A fixed, torque 1 kN*m at B }
        table b from 60 mm to 30 mm step 15 mm: AB.stress -> MPa";
    let report = solved(source);
    let table = &report["tables"][0];
    assert_eq!(
        (&report["status"], &table["statuses"], &table["rows"][0]),
        (
            &json!("ok"),
            &json!(["error", "failed", "ok"]),
            &json!([60.0, null])
        )
    );
    assert_near(
        table["rows"][2][1].as_f64().unwrap(),
        25e-6 / polar(0.05, 0.03),
        1e-12,
    );
    assert_eq!(
        codes(&source.replace("AB.stress -> MPa", "AB.twist")),
        ["E405"]
    );
}

#[test]
fn a_long_table_keeps_its_order_and_searches_again_in_each_row() {
    let rows =
        solved("let a = 1\nfind max x\nrequire x^2 <= a\ntable a from 1 to 50 step 1: x")["tables"]
            [0]["rows"]
            .clone();
    (0..50).for_each(|row| {
        assert_near(
            rows[row][1].as_f64().unwrap(),
            (row as f64 + 1.0).sqrt(),
            1e-9,
        )
    });
}

#[test]
fn a_root_beside_a_pole_and_a_window_beyond_another_are_found() {
    for (question, wanted) in [
        ("solve x where tan(x) == 2", 2f64.atan()),
        ("solve x where tan(x) == 500", 500f64.atan()),
        ("solve x where 1 / (x - 20) == 0.1", 30.0),
        ("solve x where 1 / (x - 2) == 1e4", 2.0001),
        ("solve x step 0.1 where x * x == 0.49", 0.7),
        ("solve x among [1, 2, 3] where x * x == 4", 2.0),
        ("find max x\nrequire abs(abs(x - 50) - 20) <= 2", 72.0),
        ("find max x step 1\nrequire abs(abs(x - 50) - 5) <= 1", 56.0),
        (
            "find max x\nrequire (x - 3) * (x - 3.01) * (x - 1) * (x - 2) <= 0",
            3.01,
        ),
    ] {
        crate::harness::assert_shows(&format!("{question}\nshow x"), &[wanted], 1e-9);
    }
    assert_eq!(
        crate::harness::codes("solve x step 1 where x * x == 5"),
        ["E501"]
    );
}
