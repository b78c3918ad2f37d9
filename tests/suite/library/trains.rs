//! `Train` and `Solution`, with each `Load`, `Support`, `Connection` and stress raiser.

use super::quantities::{
    assert_same, density, joules, kilograms, metres, millimetres, newton_metres, newtons, pascals,
    radians, radians_per_second, ratio, spring_rate, torque_intensity, torsional_stiffness, watts,
};
use super::{Bar, G, round_segment, steel};
use crate::harness::{assert_near, polar};
use std::error::Error;
use std::f64::consts::PI;
use torsion::mechanics::{
    Connection, ConnectionId, Invalid, Load, Missing, Solution, Spring, StationId, Support, Train,
    TrainError,
};

type Outcome = Result<(), Box<dyn Error>>;

/// GJ/L of the bar that [`add_bar`] adds.
fn bar_stiffness() -> f64 {
    G * polar(0.04, 0.0) / 2.0
}

/// The peak stress of a solid bar under 100 N·m.
fn nominal_stress(diameter: f64) -> f64 {
    16.0 * 100.0 / (PI * diameter.powi(3))
}

fn add_bar(train: &mut Train) -> Bar {
    let material = steel().with_density(density(7850.0)).unwrap();
    Bar::add_to(train, round_segment(40.0, material))
}

#[test]
fn a_shaft_driven_by_power_gives_its_totals() -> Outcome {
    let mut train = Train::new();
    let bar = add_bar(&mut train);
    train.set_speed(bar.shaft, radians_per_second(50.0));
    train.add_load(Load::Power(bar.end, watts(5000.0)));
    train.add_load(Load::Balance(bar.start));
    let solution = train.solve()?;

    assert_same(solution.speed(bar.shaft)?, radians_per_second(50.0));
    assert_same(solution.applied_torque(bar.end), newton_metres(100.0));
    assert_same(solution.applied_torque(bar.start), newton_metres(-100.0));
    assert_eq!(solution.redundancy(), 0_usize);

    let twist = 100.0 / bar_stiffness();
    assert_same(
        solution.shaft_stress(bar.shaft)?,
        pascals(nominal_stress(0.04)),
    );
    assert_same(solution.shaft_twist(bar.shaft)?, radians(twist));
    assert_same(
        solution.shaft_energy(bar.shaft)?,
        joules(100.0 * twist / 2.0),
    );
    assert_same(
        solution.shaft_mass(bar.shaft)?,
        kilograms(7850.0 * PI * 0.02 * 0.02 * 2.0),
    );
    Ok(())
}

#[test]
fn two_walls_share_a_triangular_load_one_to_two() -> Outcome {
    let mut train = Train::new();
    let bar = add_bar(&mut train);
    train.add_support(bar.start, Support::fixed());
    train.add_support(bar.end, Support::default());
    train.add_load(Load::Distributed(
        bar.segment,
        torque_intensity(0.0),
        torque_intensity(300.0),
    ));
    let solution = train.solve()?;

    assert_same(solution.reaction(bar.start)?, newton_metres(-100.0));
    assert_same(solution.reaction(bar.end)?, newton_metres(-200.0));
    assert_eq!(solution.redundancy(), 1);
    Ok(())
}

#[test]
fn a_balance_along_a_segment_takes_its_torque_off_evenly() -> Outcome {
    let mut train = Train::new();
    let bar = add_bar(&mut train);
    train.add_load(Load::Torque(bar.end, newton_metres(100.0)));
    train.add_load(Load::BalanceAlong(bar.segment));
    let solution = train.solve()?;

    assert_same(
        solution.segment(bar.segment).torque_at(metres(0.5))?,
        newton_metres(25.0),
    );
    Ok(())
}

#[test]
fn a_given_rotation_takes_the_torque_that_the_stiffness_asks() -> Outcome {
    let mut train = Train::new();
    let bar = add_bar(&mut train);
    train.add_support(bar.start, Support::fixed());
    train.add_load(Load::Rotation(bar.end, radians(0.01)));

    assert_same(
        train.solve()?.reaction(bar.end)?,
        newton_metres(0.01 * bar_stiffness()),
    );
    Ok(())
}

#[test]
fn each_support_gives_way_by_its_own_angle() -> Outcome {
    let spring = Spring::rated(spring_rate(8000.0))?;
    for (support, rotation) in [
        (
            Support::elastic(torsional_stiffness(5000.0))?,
            100.0 / 5000.0,
        ),
        (
            Support::on_spring(spring, metres(0.5))?,
            100.0 / (8000.0 * 0.5 * 0.5),
        ),
        (Support::fixed().with_slack(radians(0.03))?, 0.03),
        (Support::fixed().with_rotation(radians(-0.04)), -0.04),
    ] {
        let mut train = Train::new();
        let bar = add_bar(&mut train);
        train.add_support(bar.start, support);
        train.add_load(Load::Torque(bar.end, newton_metres(100.0)));

        assert_same(train.solve()?.rotation(bar.start)?, radians(rotation));
    }
    Ok(())
}

/// Two bars in a row, with 100 N·m put on the first and the far end of the second held.
struct Drive {
    solution: Solution,
    connection: ConnectionId,
    driver: Bar,
    driven: Bar,
}

impl Drive {
    fn through(connection: Result<Connection, Invalid>) -> Self {
        let mut train = Train::new();
        let driver = add_bar(&mut train);
        let driven = add_bar(&mut train);
        let connection = train.connect(driver.end, driven.start, connection.unwrap());

        train.set_speed(driver.shaft, radians_per_second(60.0));
        train.add_load(Load::Torque(driver.start, newton_metres(100.0)));
        train.add_support(driven.end, Support::fixed());
        Self {
            solution: train.solve().unwrap(),
            connection,
            driver,
            driven,
        }
    }
}

#[test]
fn gears_reverse_and_belts_keep_the_sense_of_rotation() -> Outcome {
    let (small, large) = (millimetres(50.0), millimetres(150.0));
    for (connection, gain) in [
        (Connection::gears(small, large), -3.0),
        (Connection::gears_by_teeth(20_u32, 60_u32), -3.0),
        (Connection::belt(small, large), 3.0),
        (Connection::belt_by_teeth(20_u32, 60_u32), 3.0),
    ] {
        let Drive {
            solution,
            connection,
            driven,
            ..
        } = Drive::through(connection);

        let [on_driver, on_driven] = solution.connection_torques(connection)?;
        assert_same(on_driver, newton_metres(-100.0));
        assert_same(on_driven, newton_metres(100.0 * gain));
        assert_same(
            solution.speed(driven.shaft)?,
            radians_per_second(60.0 / gain),
        );
    }
    Ok(())
}

#[test]
fn the_force_between_gears_needs_their_size() -> Outcome {
    let sized = Drive::through(Connection::gears(millimetres(50.0), millimetres(150.0)));
    assert_same(
        sized.solution.tangential_force(sized.connection)?,
        newtons(100.0 / 0.05),
    );

    let counted = Drive::through(Connection::gears_by_teeth(20, 60));
    assert_eq!(
        counted.solution.tangential_force(counted.connection),
        Err(Missing::GearSize)
    );
    Ok(())
}

#[test]
fn a_coupling_takes_up_its_slack_and_then_winds_up() -> Outcome {
    let coupling = Connection::coupling(Some(torsional_stiffness(5000.0)), radians(0.01));
    let Drive {
        solution,
        driver,
        driven,
        ..
    } = Drive::through(coupling);

    let across = solution.rotation(driver.end)? - solution.rotation(driven.start)?;
    assert_same(across, radians(0.01 + 100.0 / 5000.0));
    Ok(())
}

/// The peak stress, in pascals, where a stress raiser joins a 40 mm bar to another under 100 N·m.
fn raised_stress(
    second_diameter: f64,
    add_raiser: impl Fn(&mut Train, StationId) -> Result<(), Invalid>,
) -> f64 {
    let mut train = Train::new();
    let bar = add_bar(&mut train);
    let tip = train.add_station(bar.shaft);
    train.add_segment(bar.end, tip, round_segment(second_diameter, steel()));
    add_raiser(&mut train, bar.end).unwrap();

    train.add_support(bar.start, Support::fixed());
    train.add_load(Load::Torque(tip, newton_metres(100.0)));
    train
        .solve()
        .unwrap()
        .shaft_stress(bar.shaft)
        .unwrap()
        .value
}

#[test]
fn stress_raisers_multiply_the_nominal_stress() {
    let notch = raised_stress(40.0, |train, station| train.add_notch(station, ratio(1.6)));
    assert_near(notch, 1.6 * nominal_stress(0.04), 1e-9);

    // Peterson's curve fit gives 1.318 for this shoulder, and is good to about 4 %.
    let fillet = raised_stress(50.0, |train, station| {
        train.add_fillet(station, millimetres(5.0))
    });
    assert_near(fillet, 1.318 * nominal_stress(0.04), 0.04);

    // As a semicircular groove becomes small beside the shaft, its K tends to 2.
    let size = millimetres(0.1);
    let groove = raised_stress(40.0, |train, station| train.add_groove(station, size, size));
    assert_near(groove, 2.0 * nominal_stress(0.0398), 0.02);
}

#[test]
fn a_train_that_cannot_be_solved_says_why() {
    assert_eq!(Train::new().solve().unwrap_err(), TrainError::Empty);

    let mut train = Train::new();
    let bar = add_bar(&mut train);
    train.add_load(Load::Torque(bar.end, newton_metres(100.0)));
    let unbalanced = TrainError::Unbalanced(newton_metres(100.0));
    assert_eq!(train.clone().solve().unwrap_err(), unbalanced);

    let loose = add_bar(&mut train);
    assert_eq!(
        train.solve().unwrap_err(),
        TrainError::Unconnected(loose.shaft)
    );
}
