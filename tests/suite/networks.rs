//! Laws that every solved network must obey, on seeded random trains.

use crate::harness::{report, result};
use crate::random_train::{Train, between};
use fastrand::Rng;
use serde_json::Value;

const CASES: u64 = 60;

fn each_train(mut test: impl FnMut(Train, &mut Rng)) {
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        test(Train::random(&mut rng), &mut rng);
    }
}

/// A nearly consistent loop can be strained past the warning, which is no fault here.
pub fn solve(text: &str) -> Value {
    let report = report(text);
    assert_ne!(
        report["status"], "error",
        "{text}\n{:#}",
        report["diagnostics"]
    );
    report
}

pub fn each_result(report: &Value, prefix: &str, count: usize, name: &str) -> Vec<f64> {
    (0..count)
        .map(|index| result(report, &format!("{prefix}{index}"), name))
        .collect()
}

fn rotations(train: &Train, report: &Value) -> Vec<f64> {
    each_result(report, "n", train.shaft_of.len(), "rotation")
}

#[track_caller]
pub fn assert_same(found: &[f64], wanted: &[f64], tolerance: f64) {
    let scale = wanted
        .iter()
        .chain(found)
        .fold(0.0, |most, value| value.abs().max(most));
    assert!(
        found.len() == wanted.len()
            && found
                .iter()
                .zip(wanted)
                .all(|(a, b)| (a - b).abs() <= tolerance * scale),
        "{found:?}\n{wanted:?}"
    );
}

/// `left` is the torque on each station from everything but its drive, which must take it.
#[track_caller]
pub fn assert_drives_take(train: &Train, mut left: Vec<f64>, tolerance: f64) {
    for drive in &train.drives {
        let ([a, b], sense) = (drive.ends, if drive.is_belt { -1.0 } else { 1.0 });
        left[b] -= sense * left[a] * drive.radii[1] / drive.radii[0];
        left[a] = 0.0;
    }
    assert!(
        left.iter().all(|torque| torque.abs() <= tolerance),
        "{left:?}\n{}",
        train.text()
    );
}

fn assert_equilibrium(train: &Train) -> Value {
    let ends: String = (0..train.segments.len())
        .map(|i| {
            format!("show s{i}.torque_at(0) -> N*m\nshow s{i}.torque_at(s{i}.length) -> N*m\n")
        })
        .collect();
    let report = solve(&(train.text() + &ends));
    let reactions = each_result(&report, "n", train.shaft_of.len(), "reaction");
    let mut left: Vec<_> = train
        .torques
        .iter()
        .zip(reactions)
        .map(|(load, reaction)| load + reaction)
        .collect();
    for (index, segment) in train.segments.iter().enumerate() {
        let [start, end] =
            [0, 1].map(|end| report["shown"][2 * index + end]["value"].as_f64().unwrap());
        assert!(
            (start - end - 0.5 * (segment.spread[0] + segment.spread[1]) * segment.length).abs()
                < 1e-8
        );
        left[segment.ends[0]] += start;
        left[segment.ends[1]] -= end;
    }
    assert_drives_take(train, left, 1e-7);
    report
}

#[test]
fn every_station_is_in_equilibrium() {
    each_train(|mut train, rng| {
        train.add_distributed_loads(rng);
        assert_equilibrium(&train);
    });
}

fn assert_compatibility(train: &Train, report: &Value) {
    let turned = rotations(train, report);
    let by_torque: Vec<_> = train
        .segments
        .iter()
        .zip(each_result(report, "s", train.segments.len(), "torque"))
        .map(|(segment, torque)| torque * segment.flexibility())
        .collect();
    assert_same(
        &train
            .segments
            .iter()
            .map(|segment| turned[segment.ends[1]] - turned[segment.ends[0]])
            .collect::<Vec<_>>(),
        &by_torque,
        1e-9,
    );
    for drive in &train.drives {
        let arcs = [0, 1].map(|end| turned[drive.ends[end]] * drive.radii[end]);
        assert_same(
            &[arcs[0]],
            &[if drive.is_belt { arcs[1] } else { -arcs[1] }],
            1e-9,
        );
    }
    for support in &train.supports {
        let (moved, reaction) = (
            turned[support.station] - support.rotation,
            result(report, &format!("n{}", support.station), "reaction"),
        );
        match reaction {
            0.0 => assert!(moved.abs() <= support.slack + 1e-12),
            _ => assert!(
                (moved
                    + reaction.signum() * support.slack
                    + support.stiffness.map_or(0.0, |k| reaction / k))
                .abs()
                    < 1e-11,
                "{}",
                train.text()
            ),
        }
    }
}

#[test]
fn rotations_are_compatible() {
    each_train(|mut train, rng| {
        train
            .supports
            .iter_mut()
            .for_each(|support| support.rotation = between(rng, -0.01, 0.01));
        assert_compatibility(&train, &solve(&train.text()));
    });
}

#[test]
fn slack_is_either_open_and_idle_or_taken_up_and_pressing() {
    each_train(|mut train, rng| {
        train.add_slack(rng);
        assert_compatibility(&train, &assert_equilibrium(&train));
    });
}

#[test]
fn loads_superpose() {
    each_train(|first, rng| {
        let mut second = first.clone();
        second.load(rng);
        second.add_distributed_loads(rng);
        let mut both = second.clone();
        both.torques
            .iter_mut()
            .zip(&first.torques)
            .for_each(|(torque, other)| *torque += other);
        let [a, b, sum] =
            [first, second, both].map(|train| rotations(&train, &solve(&train.text())));
        assert_same(
            &a.iter().zip(b).map(|(a, b)| a + b).collect::<Vec<_>>(),
            &sum,
            1e-9,
        );
    });
}

#[test]
fn two_sets_of_loads_do_equal_work_on_each_other() {
    each_train(|first, rng| {
        let mut second = first.clone();
        second.load(rng);
        let work = |loads: &Train, moved: &Train| {
            rotations(moved, &solve(&moved.text()))
                .iter()
                .zip(&loads.torques)
                .map(|(a, b)| a * b)
                .sum::<f64>()
        };
        assert_same(
            &[work(&first, &second), 1e-3],
            &[work(&second, &first), 1e-3],
            1e-9,
        );
    });
}

#[test]
fn work_equals_strain_energy() {
    each_train(|train, _| {
        let report = solve(&train.text());
        let turned = rotations(&train, &report);
        let work: f64 = turned
            .iter()
            .zip(&train.torques)
            .map(|(rotation, torque)| 0.5 * rotation * torque)
            .sum();
        let in_springs: f64 = train
            .supports
            .iter()
            .map(|support| 0.5 * support.stiffness.unwrap_or(0.0) * turned[support.station].powi(2))
            .sum();
        assert_same(
            &[each_result(&report, "s", train.segments.len(), "energy")
                .iter()
                .sum::<f64>()
                + in_springs],
            &[work],
            1e-9,
        );
    });
}

#[test]
fn units_and_order_change_nothing() {
    each_train(|mut train, rng| {
        train.add_distributed_loads(rng);
        train.add_slack(rng);
        let (plain, other) = (solve(&train.text()), solve(&train.write(Some(rng), true)));
        assert_same(&rotations(&train, &other), &rotations(&train, &plain), 1e-9);
        assert_same(
            &each_result(&other, "s", train.segments.len(), "stress"),
            &each_result(&plain, "s", train.segments.len(), "stress"),
            1e-9,
        );
    });
}
