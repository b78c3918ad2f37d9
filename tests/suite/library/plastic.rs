//! Strength and yielding: `Train::solve_plastic`, and the results that need a yield stress.

use super::quantities::{
    assert_same, megapascals, millimetres, newton_metres, pascals, radians, ratio,
};
use super::{Bar, G, round_segment, steel};
use crate::harness::assert_near;
use std::error::Error;
use std::f64::consts::PI;
use torsion::mechanics::{Load, Material, Missing, Support, Train, TrainError};

const YIELD_STRESS: f64 = 160e6;
const RADIUS: f64 = 0.02;
const LENGTH: f64 = 2.0;
const YIELD_TORQUE: f64 = YIELD_STRESS * PI * RADIUS * RADIUS * RADIUS / 2.0;
const YIELD_TWIST: f64 = YIELD_STRESS * LENGTH / (G * RADIUS);

fn mild_steel() -> Material {
    steel().with_shear_yield(pascals(YIELD_STRESS)).unwrap()
}

fn cantilever(material: Material, torque: f64) -> (Train, Bar) {
    let mut train = Train::new();
    let bar = Bar::add_to(&mut train, round_segment(40.0, material));
    train.add_support(bar.start, Support::fixed());
    train.add_load(Load::Torque(bar.end, newton_metres(torque)));
    (train, bar)
}

#[test]
fn a_perfectly_plastic_bar_carries_a_third_more_than_at_yield() -> Result<(), Box<dyn Error>> {
    let (train, bar) = cantilever(mild_steel(), 100.0);
    let solution = train.solve()?;
    let results = solution.segment(bar.segment);

    assert_same(results.yield_torque()?, newton_metres(YIELD_TORQUE));
    assert_same(results.yield_twist()?, radians(YIELD_TWIST));
    assert_same(
        results.plastic_torque()?,
        newton_metres(YIELD_TORQUE * 4.0 / 3.0),
    );
    assert_same(
        results.ultimate_torque()?,
        newton_metres(YIELD_TORQUE * 4.0 / 3.0),
    );
    assert_same(
        results.rupture_modulus()?,
        pascals(YIELD_STRESS * 4.0 / 3.0),
    );
    Ok(())
}

#[test]
fn a_hardening_bar_fails_at_the_integral_of_its_curve() -> Result<(), Box<dyn Error>> {
    let curve = [
        (ratio(0.002), megapascals(160.0)),
        (ratio(0.004), megapascals(240.0)),
    ];
    let (train, bar) = cantilever(Material::new().with_curve(&curve)?, 100.0);
    let solution = train.solve()?;
    let results = solution.segment(bar.segment);

    // At failure, with s = r/c, the stress is 320s MPa out to s = 1/2 and 80 + 160s MPa beyond.
    // The modulus of rupture T·c/J is 4∫τs² ds = 4(5 + 70/3 + 75/2) MPa.
    let modulus = 790e6 / 3.0;
    assert_same(results.rupture_modulus()?, pascals(modulus));
    assert_same(
        results.ultimate_torque()?,
        newton_metres(modulus * PI * RADIUS.powi(3) / 2.0),
    );
    assert_same(results.yield_twist()?, radians(0.002 * LENGTH / RADIUS));
    assert_eq!(results.plastic_torque(), Err(Missing::Plateau));
    Ok(())
}

#[test]
fn an_overstrained_bar_springs_back_elastically() -> Result<(), Box<dyn Error>> {
    // A core of half the radius takes 4/3·(1 − 1/32) of the yield torque, at twice the yield twist.
    let overload = 31.0 / 24.0;
    let (train, bar) = cantilever(mild_steel(), overload * YIELD_TORQUE);
    let solution = train.solve_plastic()?;
    let results = solution.segment(bar.segment);

    assert_same(results.core_radius()?, millimetres(10.0));
    assert_same(results.twist()?, radians(2.0 * YIELD_TWIST));

    let permanent = radians((2.0 - overload) * YIELD_TWIST);
    assert_same(results.permanent_twist()?, permanent);
    assert_same(solution.permanent_rotation(bar.end)?, permanent);
    assert!(results.residual_torque()?.abs() < newton_metres(1e-9 * YIELD_TORQUE));

    let at_surface = results.residual_stress_at(millimetres(20.0))?;
    assert_same(at_surface, pascals((1.0 - overload) * YIELD_STRESS));
    Ok(())
}

#[test]
fn a_load_past_collapse_gives_the_part_that_can_be_carried() {
    let (train, bar) = cantilever(mild_steel(), 2.0 * YIELD_TORQUE);
    let Err(TrainError::Collapse { fraction, segments }) = train.solve_plastic() else {
        panic!("twice the yield torque is past collapse");
    };

    assert_near(fraction, 2.0 / 3.0, 1e-9);
    assert_eq!(segments, vec![bar.segment]);
}
