//! Random trains past yield, against the laws that any solution must obey.

use crate::harness::{assert_near, items, lines, number, polar, report, result, shown_in, solved};
use crate::random_train::{Segment, Train, assert_all_near, solve};
use fastrand::Rng;
use serde_json::Value;
use std::f64::consts::TAU;
use std::iter::zip;

/// The rings over which a section's stress is summed.
const RINGS: usize = 400;

/// Tapers and distributed loads are slow to solve, so only one train in twelve has them.
fn random_train(seed: u64) -> Train {
    let mut rng = Rng::with_seed(seed);
    let mut train = Train::random(&mut rng);
    if seed.is_multiple_of(3) {
        train.add_slack(&mut rng);
    }

    if seed.is_multiple_of(12) {
        train.add_distributed_loads(&mut rng);
    } else {
        for segment in &mut train.segments {
            let [start, _] = segment.diameters;
            segment.diameters = [start; 2];
        }
    }
    train
}

/// The train's file under plastic analysis, with a yield stress in pascals.
fn plastic_text(train: &Train, yield_stress: f64) -> String {
    let yielding = Train {
        material: format!("shear_yield = {yield_stress} Pa"),
        ..train.clone()
    };
    format!("analysis plastic\n{}", yielding.text())
}

#[test]
fn below_yield_it_equals_the_elastic_analysis() {
    for seed in 0..16 {
        let train = random_train(seed);
        let text = plastic_text(&train, 50e9);
        let plastic = solve(&text);
        let elastic = solve(&text.replace("analysis plastic", "analysis elastic"));

        for name in ["torque", "stress"] {
            let results = |report| train.segment_results(report, name);
            assert_all_near(&results(&plastic), &results(&elastic), 1e-10);
        }
        let rotations = |report| train.station_results(report, "rotation");
        assert_all_near(&rotations(&plastic), &rotations(&elastic), 1e-10);

        for twist in train.segment_results(&plastic, "permanent_twist") {
            assert_eq!(twist, 0.0, "seed {seed}");
        }
    }
}

/// The yield stress at which a train just collapses, if it can. This is read from the error that a
/// very weak material gives.
fn collapse_stress(train: &Train) -> Option<f64> {
    const WEAK: f64 = 1e3;
    let report = report(&plastic_text(train, WEAK));
    let diagnostics = items(&report["diagnostics"]);
    let error = diagnostics
        .iter()
        .find(|found| found["severity"] == "error")?;

    let (_, after) = error["message"].as_str()?.split_once("collapse: ")?;
    let percent_carried: f64 = after.split(' ').next()?.parse().unwrap();
    Some(WEAK * 100.0 / percent_carried)
}

/// The rings of equal width into which a uniform segment's section is cut.
struct Rings {
    inner_radius: f64,
    width: f64,
}

impl Rings {
    fn of(segment: &Segment) -> Self {
        let [diameter, _] = segment.diameters;
        Self {
            inner_radius: segment.bore / 2.0,
            width: (diameter - segment.bore) / 2.0 / RINGS as f64,
        }
    }

    fn middle(&self, ring: usize) -> f64 {
        self.inner_radius + self.width * (ring as f64 + 0.5)
    }

    /// ∫τ·2πr² dr, by the midpoint rule.
    fn torque(&self, stresses: &[f64]) -> f64 {
        let mut torque = 0.0;
        for (ring, stress) in stresses.iter().enumerate() {
            torque += stress * TAU * self.middle(ring).powi(2) * self.width;
        }
        torque
    }
}

/// Asserts that the stresses shown, one for each ring of a segment, are within the yield stress
/// and sum to its residual torque.
fn assert_residual_stresses(report: &Value, name: &str, segment: &Segment, seed: u64) {
    let stresses = shown_in(report);
    assert_eq!(stresses.len(), RINGS);

    // A residual stress is positive in the sense of the load.
    let sense = if result(report, name, "torque") < 0.0 {
        -1.0
    } else {
        1.0
    };
    let summed = sense * Rings::of(segment).torque(&stresses);
    let misfit = summed - result(report, name, "residual_torque");
    assert!(
        misfit.abs() < 1e-4 * result(report, name, "plastic_torque"),
        "seed {seed}"
    );

    let [diameter, _] = segment.diameters;
    let section_modulus = polar(diameter, segment.bore) / (0.5 * diameter);
    let yield_stress = result(report, name, "yield_torque") / section_modulus;
    for stress in stresses {
        assert!(stress.abs() <= yield_stress * (1.0 + 1e-9), "seed {seed}");
    }
}

/// Asserts that torques in the segments need only supports and drives to balance them.
fn assert_balanced_with_no_load(train: &Train, torques: &[f64]) {
    let mut unbalanced = vec![0.0; train.station_count()];
    for (segment, torque) in zip(&train.segments, torques) {
        let [from, to] = segment.ends;
        unbalanced[from] += torque;
        unbalanced[to] -= torque;
    }
    for support in &train.supports {
        unbalanced[support.station] = 0.0;
    }
    train.assert_drives_balance(unbalanced, 1e-6);
}

#[test]
fn residual_stresses_sum_to_torques_that_balance_with_no_load() {
    let mut locked_in = 0;
    for seed in 0..24 {
        let train = random_train(seed);
        let Some(collapse_stress) = collapse_stress(&train) else {
            continue;
        };
        let part_of_collapse = if seed.is_multiple_of(2) { 0.9999 } else { 0.95 };
        let model = plastic_text(&train, collapse_stress / part_of_collapse);

        let index = train
            .segments
            .iter()
            .rposition(Segment::is_uniform)
            .unwrap();
        let segment = &train.segments[index];
        let rings = Rings::of(segment);
        let shows = lines(RINGS, |ring| {
            format!(
                "show s{index}.residual_stress_at({:e} m) -> Pa",
                rings.middle(ring)
            )
        });
        let report = solve(&(model + &shows));
        assert_residual_stresses(&report, &format!("s{index}"), segment, seed);

        let torques = train.segment_results(&report, "residual_torque");
        assert_balanced_with_no_load(&train, &torques);
        if torques.iter().any(|torque| torque.abs() > 1.0) {
            locked_in += 1;
        }
    }
    assert!(
        locked_in >= 8,
        "only {locked_in} trains had residual torque"
    );
}

/// The numbers are the train's loads and radii.
#[test]
fn a_belted_train_near_collapse_is_in_equilibrium() {
    let report = solved(include_str!("near_collapse.tor"));
    let reaction = |station| result(&report, station, "reaction");
    let length = |segment| result(&report, segment, "length");

    let on_first_shaft =
        reaction("n1") + 50.0 - 168.867_615 + 0.5 * (-20.888_477 - 57.836_525) * length("s0");
    let on_second_shaft =
        reaction("n8") + 87.788_789 + 0.5 * (-62.309_330 + 50.008_004) * length("s5");

    // The drive between the shafts must balance both.
    assert_near(
        on_first_shaft,
        -on_second_shaft * 9.384_753_962 / 7.459_404_543,
        1e-6,
    );
}

/// Asserts that each segment's slices add up to the turn between its stations, under load and
/// after it.
fn assert_twists_fit(source: &str, report: &Value) {
    for line in source.lines() {
        let words: Vec<_> = line
            .split([' ', ':'])
            .filter(|word| !word.is_empty())
            .collect();
        let ["segment", segment, from, "to", to, ..] = words[..] else {
            continue;
        };

        for (twist, rotation) in [
            ("twist", "rotation"),
            ("permanent_twist", "permanent_rotation"),
        ] {
            let turn = result(report, to, rotation) - result(report, from, rotation);
            let misfit = result(report, segment, twist) - turn;
            assert!(misfit.abs() < 1e-9, "{segment}.{twist}: {misfit}");
        }
    }
}

#[test]
fn trains_of_many_tapers_settle_very_near_collapse() {
    for source in [
        include_str!("tapers_at_999.tor"),
        include_str!("tapers_at_999999.tor"),
    ] {
        let report = solve(source);
        assert_twists_fit(source, &report);

        let parts = report["results"].as_object().unwrap().values();
        let has_hinge = parts
            .filter_map(|part| part.get("core_radius"))
            .any(|radius| number(radius) == 0.0);
        assert!(has_hinge);
    }
}
