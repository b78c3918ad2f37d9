//! `find`: the least or greatest value for which every check holds.

use crate::harness::{assert_near, assert_shows, codes, number, polar, read, report, solved};
use crate::random_train::{Train, between};
use fastrand::Rng;
use std::f64::consts::PI;

/// A train in which one input has become the unknown `x`.
struct Question {
    goal: &'static str,
    unit: &'static str,
    /// The factor that takes an answer just past its limit.
    overshoot: f64,
    model: String,
}

impl Question {
    /// The seeds ask in turn for a torque, a distributed torque and a diameter.
    fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut train = Train::random(&mut rng);
        train.add_slack(&mut rng);
        train.material = format!("allowable = {} MPa", between(&mut rng, 60.0, 200.0));

        let text = train.text();
        let torque = format!("{:e} N*m at n1", train.torques[1]);
        let diameter = format!("{:e} m", train.segments[0].diameters[0]);
        match seed % 3 {
            0 => Self::greatest("N*m", text.replacen(&torque, "x at n1", 1)),
            1 => Self::greatest("N*m/m", text.replacen("0e0 N*m/m to", "x to", 1)),
            _ => Self::least("m", text.replace(&diameter, "x")),
        }
    }

    fn greatest(unit: &'static str, model: String) -> Self {
        Self {
            goal: "max",
            unit,
            overshoot: 1.0 + 1e-9,
            model,
        }
    }

    fn least(unit: &'static str, model: String) -> Self {
        Self {
            goal: "min",
            unit,
            overshoot: 1.0 - 1e-9,
            model,
        }
    }

    fn source(&self) -> String {
        format!("find {} x: {}\n{}", self.goal, self.unit, self.model)
    }

    fn passes_with(&self, value: f64) -> bool {
        let source = format!("let x = {value:e} {}\n{}", self.unit, self.model);
        report(&source)["status"] == "ok"
    }
}

#[test]
fn a_found_value_passes_and_one_just_beyond_it_fails() {
    let mut answered = 0;
    for seed in 0..40 {
        let question = Question::random(seed);
        let found = report(&question.source());
        let Some(value) = found["unknowns"][0]["value"].as_f64() else {
            let code = found["diagnostics"][0]["code"].as_str();
            assert!(matches!(code, Some("E501" | "E502" | "E503")), "{found:#}");
            continue;
        };

        assert_eq!(found["status"], "ok", "seed {seed}");
        assert!(question.passes_with(value), "seed {seed}");
        assert!(
            !question.passes_with(value * question.overshoot),
            "seed {seed}"
        );
        answered += 1;
    }
    assert!(answered >= 25, "only {answered} had an answer");
}

#[test]
fn the_search_is_blind_to_scale_and_unit() {
    for power in [-18, -9, 0, 7, 15] {
        for unit in ["µm", "in", "km"] {
            let source = format!(
                "material s {{ allowable = 50 MPa }}
                find min d: {unit}
                shaft a {{
                  segment A to B {{ section = solid(d = d), material = s }}
                  support A fixed
                  torque 1e{power} N*m at B
                }}
                show d -> m"
            );
            let diameter = (16.0 * 10f64.powi(power) / (PI * 50e6)).cbrt();
            assert_shows(&source, &[diameter], 1e-9);
        }
    }
}

#[test]
fn narrow_windows_are_found() {
    for (goal, condition, wanted, tolerance) in [
        ("min x", "abs(x - 123456.789) <= 1e-4", 123_456.788_9, 1e-10),
        ("max x", "7.00001e-5 <= x <= 7.00002e-5", 7.000_02e-5, 1e-10),
        ("max x from -5 to 5", "x <= 0", 0.0, 0.0),
    ] {
        let source = format!("find {goal}\nrequire {condition}\nshow x");
        assert_shows(&source, &[wanted], tolerance);
    }
}

#[test]
fn a_narrow_window_between_two_fits_is_found() {
    let source = "
        find max d: mm from 3 mm to 61 mm
        shaft a {
          segment core: A to B { section = solid(d = 40 mm) }
          segment sleeve: A to B { section = hollow(d = d, t = 1 mm) }
          segment jacket: A to B { section = hollow(d = 60 mm, bore = 42.01 mm) }
        }
        show d -> mm";
    assert_shows(source, &[42.01], 2e-9);

    // Outside the jacket it fits at any size, and rounding must not pass for a limit.
    assert_eq!(codes(&source.replace("from 3 mm to 61 mm", "")), ["E502"]);
}

#[test]
fn a_window_beyond_another_is_found() {
    for (unknown, condition, wanted) in [
        ("x", "abs(abs(x - 50) - 20) <= 2", 72.0),
        ("x step 1", "abs(abs(x - 50) - 5) <= 1", 56.0),
        ("x", "(x - 3) * (x - 3.01) * (x - 1) * (x - 2) <= 0", 3.01),
    ] {
        let source = format!("find max {unknown}\nrequire {condition}\nshow x");
        assert_shows(&source, &[wanted], 1e-9);
    }
}

#[test]
fn a_pole_is_no_limit() {
    let source = "find max x from 1 to 5.2\nrequire 1/(x - 5) <= 2";
    assert_eq!(codes(source), ["E502"]);
}

#[test]
fn each_check_gives_its_own_limit() {
    let report = solved(&read("examples/greatest_torque.tor"));
    let unknown = &report["unknowns"][0];
    assert_eq!(unknown["governed_by"], "stress in BC");

    // The aluminium bar carries 3T over 2 m, and the steel bar 2T over 1.5 m.
    let (aluminium_j, steel_j) = (polar(0.075, 0.0), polar(0.05, 0.0));
    let twist_per_torque = 3.0 * 2.0 / (28e9 * aluminium_j) + 2.0 * 1.5 / (83e9 * steel_j);
    let limits = [
        70e6 * aluminium_j / 0.0375 / 3.0,
        100e6 * steel_j / 0.025 / 2.0,
        12f64.to_radians() / twist_per_torque,
    ];

    for (check, newton_metres) in limits.into_iter().enumerate() {
        let found = number(&unknown["limits"][check]["value"]);
        assert_near(found, newton_metres / 1e3, 1e-9);
    }
}

const TWO_STEPS: &str = "
    material s { G = 80 GPa, allowable = 60 MPa }
    shaft a {
      material = s
      segment A to B { length = 1 m, section = solid(d = d1) }
      segment B to C { length = 1 m, section = solid(d = d2) }
      support A fixed
      torque 1 kN*m at C
    }
    show d1 -> m
    show d2 -> m
";

/// The diameter of one of the two steps that, beside the other, gives a total twist in degrees.
fn diameter_beside(other: f64, total_twist: f64) -> f64 {
    let twist = |diameter: f64| 1e3 / (80e9 * polar(diameter, 0.0));
    let twist_left = total_twist.to_radians() - twist(other);
    (twist(1.0) / twist_left).powf(0.25)
}

#[test]
fn the_first_unknown_goes_furthest() {
    let model = format!("{TWO_STEPS}require C.rotation <= 3 deg");
    let by_stress = (16.0 * 1e3 / (PI * 60e6)).cbrt();
    let by_twist = diameter_beside(by_stress, 3.0);

    let d1_first = format!("find min d1: mm\nfind min d2: mm\n{model}");
    assert_shows(&d1_first, &[by_stress, by_twist], 1e-9);

    let d2_first = format!("find min d2: mm\nfind min d1: mm\n{model}");
    assert_shows(&d2_first, &[by_twist, by_stress], 1e-9);
}

#[test]
fn a_later_unknown_makes_room_up_to_the_end_of_its_range() {
    let model = format!("{TWO_STEPS}require C.rotation <= 1 deg\nfind min d1: mm");

    for range in ["from 10 mm to 80 mm", "among [50, 60, 80] mm"] {
        let source = format!("{model}\nfind min d2: mm {range}");
        assert_shows(&source, &[diameter_beside(0.08, 1.0), 0.08], 1e-9);
    }
    assert_eq!(codes(&format!("{model}\nfind min d2: mm")), ["E502"]);
}

#[test]
fn counts_and_stock_sizes() {
    let most_bolts = "
        find max n step 1
        coupling c { bolts b { count = n, d = 10 mm, circle = 100 mm } }
        show n";
    assert_shows(most_bolts, &[(PI / 0.1f64.asin()).floor()], 0.0);

    let steps_from_the_start = "
        find min x: mm from 12 mm to 99 mm step 5 mm
        require x >= 27 mm
        show x -> mm";
    assert_shows(steps_from_the_start, &[27.0], 0.0);

    let fine_steps = "
        find min x step 0.001
        require x^2 >= 2e6
        show x";
    assert_shows(fine_steps, &[1414.214], 1e-15);
}
