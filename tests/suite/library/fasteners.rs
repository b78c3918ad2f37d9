//! `Fastener`, `BoltCircle`, `Flange` and `Joint`.

use super::quantities::{
    assert_same, megapascals, millimetres, newton_metres, newtons, pascals, point,
};
use std::error::Error;
use std::f64::consts::PI;
use torsion::mechanics::{BoltCircle, Fastener, Flange, Invalid, Joint, Material, Missing};

/// The sheared area of [`bolt`], in square metres.
const BOLT_AREA: f64 = 2.0 * PI * 0.005 * 0.005;

/// A 10 mm bolt in double shear.
fn bolt(material: Material) -> Fastener {
    Fastener::new(millimetres(10.0), 2_u32, material).unwrap()
}

#[test]
fn the_bolts_of_a_flange_share_torque_by_their_radii() -> Result<(), Box<dyn Error>> {
    let material = Material::new().with_allowable(megapascals(60.0))?;
    let outer = BoltCircle::new(6_u32, millimetres(400.0), bolt(material.clone()))?;
    let inner = BoltCircle::new(4_u32, millimetres(200.0), bolt(material))?;
    let flange = Flange::new(vec![outer, inner])?;

    // With F on an outer bolt, T = 6·F·0.2 m + 4·(F/2)·0.1 m = F·1.4 m.
    let torque = newton_metres(1400.0);
    assert_same(flange.bolt_force(0, torque), newtons(1000.0));
    assert_same(flange.bolt_force(1, -torque), newtons(500.0));
    assert_same(flange.bolt_stress(0, torque), pascals(1000.0 / BOLT_AREA));
    assert_same(flange.capacity()?, newton_metres(60e6 * BOLT_AREA * 1.4));
    Ok(())
}

#[test]
fn a_flange_needs_room_and_its_capacity_an_allowable_stress() -> Result<(), Invalid> {
    let circle = |diameter| BoltCircle::new(6, millimetres(diameter), bolt(Material::new()));
    assert_eq!(
        Flange::new(vec![circle(100.0)?])?.capacity(),
        Err(Missing::Allowable)
    );

    // Six bolts stand one radius apart.
    let Err(Invalid::Crowded { spacing }) = circle(16.0) else {
        panic!("the bolts overlap");
    };
    assert_same(spacing, millimetres(8.0));
    Ok(())
}

#[test]
fn a_joint_adds_direct_shear_to_that_of_the_torque() -> Result<(), Invalid> {
    let bolts = vec![(
        bolt(Material::new()),
        vec![point(0.0, 20.0), point(100.0, 20.0)],
    )];
    let force = ([newtons(600.0), newtons(-1000.0)], point(250.0, 20.0));
    let joint = Joint::new(bolts, &[force], newton_metres(50.0))?;

    let [x, y] = joint.centre();
    assert_same(x, millimetres(50.0));
    assert_same(y, millimetres(20.0));
    assert_same(joint.torque(), newton_metres(50.0 - 1000.0 * 0.2));

    // Each bolt takes half of the force, and the torque makes a couple of 1500 N.
    let [across, up] = joint.force(1);
    assert_same(across, newtons(300.0));
    assert_same(up, newtons(-500.0 - 1500.0));
    assert_same(
        joint.stress(0),
        pascals(300.0_f64.hypot(1000.0) / BOLT_AREA),
    );
    Ok(())
}
