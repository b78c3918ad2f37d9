//! Laws that every solved network must obey, on seeded random trains.

use crate::harness::{lines, shown_in};
use crate::random_train::{Train, assert_all_near, between, solve};
use fastrand::Rng;
use serde_json::Value;
use std::iter::zip;

const SEEDS: u64 = 60;

/// Each train, with the generator that made it.
fn random_trains() -> impl Iterator<Item = (Train, Rng)> {
    (0..SEEDS).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        (Train::random(&mut rng), rng)
    })
}

fn solved_rotations(train: &Train) -> Vec<f64> {
    train.station_results(&solve(&train.text()), "rotation")
}

fn sums(first: &[f64], second: &[f64]) -> Vec<f64> {
    zip(first, second).map(|(one, other)| one + other).collect()
}

/// The work of a train's torques, held steady through some rotations.
fn work(train: &Train, rotations: &[f64]) -> f64 {
    zip(&train.torques, rotations)
        .map(|(torque, rotation)| torque * rotation)
        .sum()
}

/// Solves a train, and shows the torques at the two ends of each segment.
fn solve_with_end_torques(train: &Train) -> Value {
    let shows = lines(train.segments.len(), |index| {
        format!(
            "show s{index}.torque_at(0) -> N*m
            show s{index}.torque_at(s{index}.length) -> N*m"
        )
    });
    solve(&(train.text() + &shows))
}

/// Asserts that the torques on every segment and station sum to zero. The report comes from
/// [`solve_with_end_torques`].
fn assert_equilibrium(train: &Train, report: &Value) {
    let end_torques = shown_in(report);
    let mut unbalanced = sums(&train.torques, &train.station_results(report, "reaction"));

    for (index, segment) in train.segments.iter().enumerate() {
        let (at_start, at_end) = (end_torques[2 * index], end_torques[2 * index + 1]);
        assert!((at_start - at_end - segment.distributed_torque()).abs() < 1e-8);

        let [from, to] = segment.ends;
        unbalanced[from] += at_start;
        unbalanced[to] -= at_end;
    }
    train.assert_drives_balance(unbalanced, 1e-7);
}

/// Asserts that the rotations agree with every segment, drive and support.
fn assert_compatibility(train: &Train, report: &Value) {
    let rotations = train.station_results(report, "rotation");

    let mut twists_by_rotation = Vec::new();
    let mut twists_by_torque = Vec::new();
    for (segment, torque) in zip(&train.segments, train.segment_results(report, "torque")) {
        let [from, to] = segment.ends;
        twists_by_rotation.push(rotations[to] - rotations[from]);
        twists_by_torque.push(torque * segment.flexibility());
    }
    assert_all_near(&twists_by_rotation, &twists_by_torque, 1e-9);

    for drive in &train.drives {
        let [from_arc, to_arc] = [0, 1].map(|end| rotations[drive.ends[end]] * drive.radii[end]);
        assert_all_near(&[from_arc], &[drive.sense() * to_arc], 1e-9);
    }

    let reactions = train.station_results(report, "reaction");
    for support in &train.supports {
        let moved = rotations[support.station] - support.rotation;
        let reaction = reactions[support.station];
        if reaction == 0.0 {
            assert!(moved.abs() <= support.slack + 1e-12);
        } else {
            let wound_up = support
                .stiffness
                .map_or(0.0, |stiffness| reaction / stiffness);
            let misfit = moved + reaction.signum() * support.slack + wound_up;
            assert!(misfit.abs() < 1e-11, "{}", train.text());
        }
    }
}

#[test]
fn every_station_is_in_equilibrium() {
    for (mut train, mut rng) in random_trains() {
        train.add_distributed_loads(&mut rng);
        assert_equilibrium(&train, &solve_with_end_torques(&train));
    }
}

#[test]
fn rotations_are_compatible() {
    for (mut train, mut rng) in random_trains() {
        for support in &mut train.supports {
            support.rotation = between(&mut rng, -0.01, 0.01);
        }
        assert_compatibility(&train, &solve(&train.text()));
    }
}

#[test]
fn slack_is_either_open_and_idle_or_taken_up_and_pressing() {
    for (mut train, mut rng) in random_trains() {
        train.add_slack(&mut rng);

        let report = solve_with_end_torques(&train);
        assert_equilibrium(&train, &report);
        assert_compatibility(&train, &report);
    }
}

#[test]
fn loads_superpose() {
    for (first, mut rng) in random_trains() {
        let mut second = first.clone();
        second.choose_torques(&mut rng);
        second.add_distributed_loads(&mut rng);
        let both = Train {
            torques: sums(&second.torques, &first.torques),
            ..second.clone()
        };

        let added = sums(&solved_rotations(&first), &solved_rotations(&second));
        assert_all_near(&added, &solved_rotations(&both), 1e-9);
    }
}

/// This is Betti's reciprocal theorem.
#[test]
fn two_sets_of_loads_do_equal_work_on_each_other() {
    // A scale, in joules, for the cases in which both works come to nothing.
    const LEAST_SCALE: f64 = 1e-3;

    for (first, mut rng) in random_trains() {
        let mut second = first.clone();
        second.choose_torques(&mut rng);

        let by_first = work(&first, &solved_rotations(&second));
        let by_second = work(&second, &solved_rotations(&first));
        assert_all_near(&[by_first, LEAST_SCALE], &[by_second, LEAST_SCALE], 1e-9);
    }
}

#[test]
fn work_equals_strain_energy() {
    for (train, _) in random_trains() {
        let report = solve(&train.text());
        let rotations = train.station_results(&report, "rotation");

        let mut energy: f64 = train.segment_results(&report, "energy").iter().sum();
        for support in &train.supports {
            if let Some(stiffness) = support.stiffness {
                energy += 0.5 * stiffness * rotations[support.station].powi(2);
            }
        }
        assert_all_near(&[energy], &[0.5 * work(&train, &rotations)], 1e-9);
    }
}

#[test]
fn units_and_order_change_nothing() {
    for (mut train, mut rng) in random_trains() {
        train.add_distributed_loads(&mut rng);
        train.add_slack(&mut rng);
        let plain = solve(&train.text());
        let shuffled = solve(&train.shuffled_us_text(&mut rng));

        let rotations = |report| train.station_results(report, "rotation");
        assert_all_near(&rotations(&shuffled), &rotations(&plain), 1e-9);

        let stresses = |report| train.segment_results(report, "stress");
        assert_all_near(&stresses(&shuffled), &stresses(&plain), 1e-9);
    }
}
