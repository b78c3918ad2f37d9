//! `Segment`, and the elastic results of `SegmentResults`.

use super::quantities::{
    assert_same, density, gigapascals, joules, kilograms, metres, millimetres, newton_metres,
    newtons, pascals, per_metre, radians, radians_per_second, ratio, rigidity, shear_flow,
    square_metres, torsion_constant, torsional_stiffness, watts,
};
use super::{Bar, G, round_segment, steel};
use crate::harness::polar;
use std::borrow::Cow;
use std::error::Error;
use std::f64::consts::PI;
use torsion::mechanics::{
    Load, Material, Missing, Section, Segment, SegmentId, Solution, Support, Train, Wall,
};

const TORQUE: f64 = 500.0;
const SPEED: f64 = 100.0;

/// Solves a segment that is held at its start and carries `TORQUE` at its end.
fn cantilever(segment: Segment) -> (Solution, SegmentId) {
    let mut train = Train::new();
    let bar = Bar::add_to(&mut train, segment);
    train.set_speed(bar.shaft, radians_per_second(SPEED));
    train.add_support(bar.start, Support::fixed());
    train.add_load(Load::Torque(bar.end, newton_metres(TORQUE)));
    (train.solve().unwrap(), bar.segment)
}

#[test]
fn a_round_bar_matches_the_torsion_formulas() -> Result<(), Box<dyn Error>> {
    let material = steel().with_density(density(7850.0))?;
    let (solution, id) = cantilever(round_segment(40.0, material));
    let results = solution.segment(id);
    let j = polar(0.04, 0.0);

    // The section borrows from the solution, and so outlives the results that gave it.
    let section: Cow<'_, Section> = solution.segment(id).section();
    assert_same(section.torsion_constant()?, torsion_constant(j));
    assert_same(results.length()?, metres(2.0));
    assert_same(results.mass()?, kilograms(7850.0 * PI * 0.02 * 0.02 * 2.0));
    assert_same(results.rigidity()?, rigidity(G * j));
    assert_same(results.stiffness()?, torsional_stiffness(G * j / 2.0));

    let stress = TORQUE * 0.02 / j;
    assert_same(results.torque(), newton_metres(TORQUE));
    assert_same(results.torque_at(metres(0.5))?, newton_metres(TORQUE));
    assert_same(results.power()?, watts(TORQUE * SPEED));
    assert_same(results.stress()?, pascals(stress));
    assert_same(results.stress_at(millimetres(5.0))?, pascals(stress / 4.0));
    assert_same(results.strain()?, ratio(stress / G));

    let twist = TORQUE * 2.0 / (G * j);
    assert_same(results.twist()?, radians(twist));
    assert_same(results.twist_rate()?, per_metre(twist / 2.0));
    assert_same(results.rotation_at(metres(0.5))?, radians(twist / 4.0));
    assert_same(results.energy()?, joules(TORQUE * twist / 2.0));
    Ok(())
}

#[test]
fn a_taper_twists_by_its_integral() -> Result<(), Box<dyn Error>> {
    let cone = round_segment(40.0, steel()).tapering_to(Section::solid(millimetres(80.0))?)?;
    let (solution, id) = cantilever(cone);

    // Doubling the diameter along the length leaves 7/24 of the twist.
    let uniform_twist = TORQUE * 2.0 / (G * polar(0.04, 0.0));
    assert_same(
        solution.segment(id).twist()?,
        radians(uniform_twist * 7.0 / 24.0),
    );
    Ok(())
}

#[test]
fn combined_stresses_match_mohrs_circle() -> Result<(), Box<dyn Error>> {
    let segment = round_segment(40.0, steel()).carrying(newton_metres(300.0), newtons(10e3))?;
    let (solution, id) = cantilever(segment);
    let results = solution.segment(id);

    let shear = 16.0 * TORQUE / (PI * 0.04_f64.powi(3));
    let normal = 32.0 * 300.0 / (PI * 0.04_f64.powi(3)) + 10e3 / (PI * 0.02 * 0.02);
    let circle_radius = shear.hypot(normal / 2.0);
    assert_same(results.max_shear()?, pascals(circle_radius));
    assert_same(results.principal()?, pascals(normal / 2.0 + circle_radius));
    assert_same(
        results.von_mises()?,
        pascals(normal.hypot(3.0_f64.sqrt() * shear)),
    );
    Ok(())
}

#[test]
fn two_equal_cells_leave_their_shared_wall_idle() -> Result<(), Box<dyn Error>> {
    let half_as_stiff = Material::new().with_shear_modulus(gigapascals(40.0))?;
    let walls = vec![
        Wall::new(metres(0.3), millimetres(2.0))?.bounding(0, None),
        Wall::new(metres(0.3), millimetres(4.0))?
            .bounding(1, None)
            .with_material(half_as_stiff),
        Wall::new(metres(0.1), millimetres(2.0))?.bounding(0, Some(1)),
    ];
    let section = Section::thin_walled(vec![square_metres(0.01); 2], walls)?;
    let (solution, id) = cantilever(Segment::new(section).with_material(steel()));
    let results = solution.segment(id);

    // Both outer walls have the same G·t, so Bredt's q = T/2A holds for the whole.
    let flow = TORQUE / (2.0 * 0.02);
    assert_same(results.shear_flow()?, shear_flow(flow));
    assert_same(results.cell_flow(1)?, shear_flow(flow));
    assert_same(results.wall_flow(0)?, shear_flow(flow));
    assert!(results.wall_flow(2)? < shear_flow(1e-9 * flow));
    assert_same(results.wall_stress(1)?, pascals(flow / 0.004));
    assert_same(
        results.rigidity()?,
        rigidity(4.0 * 0.02 * 0.02 * G * 0.002 / 0.6),
    );
    Ok(())
}

#[test]
fn a_result_says_what_it_lacks() {
    let (solution, id) = cantilever(round_segment(40.0, Material::new()));
    let results = solution.segment(id);

    assert_eq!(results.twist(), Err(Missing::ShearModulus(id)));
    assert_eq!(results.mass(), Err(Missing::Density(id)));
    assert_eq!(results.yield_torque(), Err(Missing::Yield(id)));
    assert_eq!(results.shear_flow(), Err(Missing::NotThin));
    assert_eq!(results.permanent_twist(), Err(Missing::PlasticAnalysis));

    let (least, most) = (metres(0.0), millimetres(20.0));
    assert_eq!(
        results.stress_at(metres(1.0)),
        Err(Missing::Outside { least, most })
    );
}
