//! Yielding, against closed forms and the laws that any solution must obey.

use crate::harness::{assert_near, assert_shows, codes, polar, report, result, shown};
use crate::networks::{assert_drives_take, assert_same, each_result, solve};
use crate::random_train::Train;
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

const MILD: &str = "analysis plastic\nmaterial mild { G = 80 GPa, shear_yield = 150 MPa }\n";
const YIELD: f64 = 150e6;
const G: f64 = 80e9;

fn capacity(outside: f64, bore: f64) -> f64 {
    PI / 12.0 * YIELD * (outside.powi(3) - bore.powi(3))
}

/// The rate of twist of a solid bar on first loading.
fn rate(torque: f64, d: f64) -> f64 {
    let used = torque.abs() / capacity(d, 0.0);
    if used <= 0.75 {
        torque / (G * polar(d, 0.0))
    } else {
        (2.0 * YIELD / (G * d) / (4.0 * (1.0 - used)).cbrt()).copysign(torque)
    }
}

fn bar(section: &str, load: &str) -> String {
    format!(
        "{MILD}shaft s {{ segment A to B {{ length = 1 m, material = mild, section = {section} }}, support A fixed, {load} }}\n"
    )
}

#[test]
fn a_solid_bar_up_to_collapse() {
    for part in [0.5, 0.8, 0.99, 0.9999, -0.999_999] {
        let torque = part * capacity(0.04, 0.0);
        let source = bar("solid(d = 40 mm)", &format!("torque {torque} N*m at B"))
            + "show AB.twist -> rad\nshow B.permanent_rotation + AB.torque / AB.stiffness -> rad";
        assert_shows(&source, &[rate(torque, 0.04); 2], 1e-7);
    }
    assert_eq!(
        codes(&bar(
            "solid(d = 40 mm)",
            &format!("torque {} N*m at B", capacity(0.04, 0.0))
        )),
        ["E408"]
    );
}

#[test]
fn a_tube_at_exactly_its_collapse_load() {
    let tube = "hollow(d = 60 mm, bore = 40 mm)";
    let source = bar(tube, &format!("torque {} N*m at B", capacity(0.06, 0.04)))
        + "show AB.twist -> rad\nshow AB.core_radius -> mm";
    assert_shows(&source, &[YIELD / G / 0.02, 20.0], 1e-7);
    assert_shows(
        &(bar(tube, "torque T at B") + "solve T: N*m where AB.core_radius == 20 mm\nshow T -> N*m"),
        &[capacity(0.06, 0.04)],
        1e-9,
    );
}

#[test]
fn searches_work_through_yield() {
    let source = bar("solid(d = 40 mm)", "torque T at B") + "show T -> N*m\n";
    let full = capacity(0.04, 0.0);
    assert_shows(
        &format!("{source}solve T: N*m where AB.core_radius == 10 mm"),
        &[full * (1.0 - 1.0 / 32.0)],
        1e-9,
    );
    let set = rate(0.9 * full, 0.04) - 0.9 * full / (G * polar(0.04, 0.0));
    assert_shows(
        &format!("{source}solve T: N*m where AB.permanent_twist == {set} rad"),
        &[0.9 * full],
        1e-9,
    );
    assert_shows(&format!("{source}find max T: N*m"), &[full], 1e-9);
}

#[test]
fn distributed_torque_and_tapers_match_their_integrals() {
    for part in [0.9, 0.9999] {
        let (full, at_yield) = (capacity(0.04, 0.0), 2.0 * YIELD / (G * 0.04));
        let twist =
            at_yield / part * (0.375 + 0.375 * (1.0 - (4.0 * (1.0 - part)).powf(2.0 / 3.0)));
        assert_shows(
            &(bar(
                "solid(d = 40 mm)",
                &format!("torque {} N*m/m along AB", part * full),
            ) + "show AB.twist -> rad"),
            &[twist],
            1e-5,
        );
    }
    let torque = 0.95 * capacity(0.04, 0.0);
    let upto = |end: f64| {
        (0..20_000)
            .map(|i| rate(torque, 0.05 - 0.01 * end * (f64::from(i) + 0.5) / 2e4) * end / 2e4)
            .sum::<f64>()
    };
    let source = bar(
        "solid(d = 50 mm), end_section = solid(d = 40 mm)",
        &format!("torque {torque} N*m at B"),
    );
    assert_shows(
        &(source
            + "show AB.twist -> rad\nshow AB.rotation_at(0.9 m) -> rad\nshow AB.twist_rate -> rad/m"),
        &[upto(1.0), upto(0.9), rate(torque, 0.04)],
        1e-5,
    );
}

#[test]
fn the_collapse_error_gives_the_fraction_and_the_mechanism() {
    let source = format!("{MILD}shaft s {{ material = mild, section = solid(d = 40 mm)
        segment A to B {{ length = 1 m }}, segment B to C {{ length = 1 m, section = solid(d = 60 mm) }}, segment C to D {{ length = 2 m }}
        support A fixed, support D fixed {{ slack = 3 deg }}, torque {} N*m at B }}", 4.0 * capacity(0.04, 0.0));
    let error = &report(&source)["diagnostics"][0];
    assert!(
        error["message"].as_str().unwrap().contains(" 50 %")
            && error["help"].as_str().unwrap().contains("`AB` and `CD`;"),
        "{error}"
    );
}

/// A thin tube is nearly one fibre. This one yields backwards while a slack stop is open, and is
/// then driven forwards by the stop, so it must unload elastically.
#[test]
fn a_member_that_turns_back_unloads_elastically() {
    let stiffness = G * polar(0.1, 0.0998);
    let (full, spring) = (capacity(0.1, 0.0998), 0.1 * stiffness);
    // The tube and a spring at B carry -2 full; C is free for `slack`, then drags B forwards.
    let (peak, link) = (-(1.6 - 1.0) * full / spring, 3.0 * full);
    let slack = 0.8 * link / spring - peak;
    let source = format!("{MILD}shaft s {{ segment A to B {{ length = 1 m, material = mild, section = hollow(d = 100 mm, bore = 99.8 mm) }}
          support A fixed, support B elastic {{ stiffness = {spring} N*m/rad }}, torque {} N*m at B }}
        shaft t {{ station C, support C elastic {{ stiffness = {spring} N*m/rad }}, torque {link} N*m at C }}
        coupling c: B to C {{ slack = {slack} rad }}\nshow B.rotation -> rad\nshow AB.torque -> N*m", -2.0 * full);
    let forward = 0.2 * (link - 2.0 * full) / (stiffness + 2.0 * spring);
    assert_shows(&source, &[peak + forward, stiffness * forward - full], 1e-6);
}

#[test]
fn reverse_yield_follows_kinematic_hardening() {
    let source = "analysis plastic\nmaterial hard { curve = [(0.001, 80 MPa), (0.101, 880 MPa)] }
        shaft s { segment A to B { length = 1 m, material = hard, section = solid(d = 40 mm) }, support A fixed, rotate 5 rad at B }
        show AB.stress -> MPa\nshow AB.residual_stress_at(20 mm) -> MPa\nshow (AB.twist - AB.permanent_twist) * 0.02";
    let [loaded, residual, recovered] = shown(&source.replace("* 0.02", "* 0.02 -> rad"))[..]
    else {
        panic!()
    };
    assert!(recovered > 0.002);
    assert_near(
        loaded - residual,
        160.0 + 8000.0 * (recovered - 0.002),
        1e-10,
    );
}

#[test]
fn what_is_not_modelled_is_never_answered_elastically() {
    assert_eq!(
        codes(&bar("square(side = 20 mm)", "torque 300 N*m at B")),
        ["E410"]
    );
    assert_eq!(
        codes(&bar("square(side = 20 mm)", "torque 200 N*m at B")),
        [""; 0]
    );
    assert_eq!(
        codes(&bar(
            "solid(d = 40 mm), bending = 1 kN*m",
            "torque 1.8 kN*m at B"
        )),
        ["E410"]
    );
    let notched = bar(
        "solid(d = 40 mm)",
        "torque 1.8 kN*m at B, notch A { K = 2 }",
    ) + "show A.stress -> Pa";
    assert_shows(&notched, &[YIELD], 0.0);
    assert!(
        crate::harness::torsion(&["-"], &notched)
            .stdout
            .contains("elastic K")
    );
}

#[test]
fn determinate_stresses_need_no_modulus() {
    let source = bar(
        "solid(d = 40 mm)",
        &format!("torque {} N*m at B", capacity(0.04, 0.0) * 31.0 / 32.0),
    )
    .replace("G = 80 GPa,", "");
    assert_shows(
        &format!("{source}show AB.core_radius -> mm\nshow AB.residual_stress_at(20 mm) -> Pa"),
        &[10.0, YIELD * (1.0 - 31.0 / 24.0)],
        1e-10,
    );
    for result in [
        "AB.twist",
        "AB.strain",
        "AB.permanent_twist",
        "B.rotation",
        "B.permanent_rotation",
        "AB.energy",
    ] {
        assert_eq!(
            codes(&format!("{source}show {result}")),
            ["E405"],
            "{result}"
        );
    }
}

fn random_train(seed: u64) -> Train {
    let mut rng = Rng::with_seed(seed);
    let mut train = Train::random(&mut rng);
    if seed.is_multiple_of(3) {
        train.add_slack(&mut rng);
    }
    if seed.is_multiple_of(12) {
        train.add_distributed_loads(&mut rng);
    } else {
        train
            .segments
            .iter_mut()
            .for_each(|segment| segment.diameters[1] = segment.diameters[0]);
    }
    train
}

#[test]
fn below_yield_it_equals_the_elastic_analysis() {
    for seed in 0..16 {
        let train = Train {
            material: "shear_yield = 50 GPa".into(),
            ..random_train(seed)
        };
        let [elastic, plastic] = ["elastic", "plastic"]
            .map(|analysis| solve(&format!("analysis {analysis}\n{}", train.text())));
        for (prefix, count, name) in [
            ("s", train.segments.len(), "torque"),
            ("s", train.segments.len(), "stress"),
            ("n", train.shaft_of.len(), "rotation"),
        ] {
            assert_same(
                &each_result(&plastic, prefix, count, name),
                &each_result(&elastic, prefix, count, name),
                1e-10,
            );
        }
        assert!(
            each_result(&plastic, "s", train.segments.len(), "permanent_twist")
                .iter()
                .all(|twist| *twist == 0.0),
            "seed {seed}"
        );
    }
}

/// The yield stress at which the loads are this part of collapse, from the error that a weak material gives.
fn near_collapse(train: &Train, part: f64) -> Option<Train> {
    let weak = Train {
        material: "shear_yield = 1 kPa".into(),
        ..train.clone()
    };
    let report = report(&format!("analysis plastic\n{}", weak.text()));
    let message = report["diagnostics"][0]["message"].as_str()?;
    let percent: f64 = message
        .split_once("collapse: ")?
        .1
        .split(' ')
        .next()?
        .parse()
        .unwrap();
    Some(Train {
        material: format!("shear_yield = {} Pa", 1e5 / percent / part),
        ..weak
    })
}

#[test]
fn residual_stresses_sum_to_torques_that_balance_with_no_load() {
    const RINGS: usize = 400;

    let mut locked_in = 0;
    for seed in 0..24 {
        let Some(train) = near_collapse(&random_train(seed), [0.9999, 0.95][seed as usize % 2])
        else {
            continue;
        };
        let (index, segment) = train
            .segments
            .iter()
            .enumerate()
            .rev()
            .find(|(_, segment)| segment.diameters[0] == segment.diameters[1])
            .unwrap();
        let width = (segment.diameters[0] - segment.bore) / 2.0 / RINGS as f64;
        let radii: Vec<_> = (0..RINGS)
            .map(|ring| segment.bore / 2.0 + width * (ring as f64 + 0.5))
            .collect();
        let shows: String = radii
            .iter()
            .map(|radius| format!("show s{index}.residual_stress_at({radius:e} m) -> Pa\n"))
            .collect();
        let report = solve(&format!("analysis plastic\n{}{shows}", train.text()));
        let (torques, loaded) = (
            each_result(&report, "s", train.segments.len(), "residual_torque"),
            result(&report, &format!("s{index}"), "torque"),
        );
        let stresses: Vec<_> = (0..RINGS)
            .map(|ring| report["shown"][ring]["value"].as_f64().unwrap())
            .collect();
        let summed: f64 = radii
            .iter()
            .zip(&stresses)
            .map(|(radius, stress)| stress * TAU * radius * radius * width)
            .sum();
        let (full, limit) = (
            result(&report, &format!("s{index}"), "plastic_torque"),
            result(&report, &format!("s{index}"), "yield_torque") * 0.5 * segment.diameters[0]
                / polar(segment.diameters[0], segment.bore),
        );
        assert!(
            (summed * if loaded < 0.0 { -1.0 } else { 1.0 } - torques[index]).abs() < 1e-4 * full,
            "seed {seed}"
        );
        assert!(
            stresses
                .iter()
                .all(|stress| stress.abs() <= limit * (1.0 + 1e-9)),
            "seed {seed}"
        );
        let mut left = vec![0.0; train.shaft_of.len()];
        for (segment, torque) in train.segments.iter().zip(&torques) {
            left[segment.ends[0]] += torque;
            left[segment.ends[1]] -= torque;
        }
        train
            .supports
            .iter()
            .for_each(|support| left[support.station] = 0.0);
        assert_drives_take(&train, left, 1e-6);
        locked_in += usize::from(torques.iter().any(|torque| torque.abs() > 1.0));
    }
    assert!(
        locked_in >= 8,
        "only {locked_in} trains had residual torque"
    );
}

#[test]
fn a_step_that_does_not_settle_is_shortened() {
    let found = crate::harness::solved(include_str!("near_collapse.tor"));
    let of = |part: &str, name: &str| crate::harness::result(&found, part, name);
    let first = of("n1", "reaction") + 50.0 - 168.867_615
        + 0.5 * (-20.888_477 - 57.836_525) * of("s0", "length");
    let second =
        of("n8", "reaction") + 87.788_789 + 0.5 * (-62.309_330 + 50.008_004) * of("s5", "length");
    crate::harness::assert_near(first, -second * 9.384_753_962 / 7.459_404_543, 1e-6);
}
