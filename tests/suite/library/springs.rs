//! `Coil`, `Correction`, `Spring` and `SpringResults`.

use super::quantities::{assert_same, joules, metres, millimetres, newtons, pascals, spring_rate};
use super::{G, steel};
use crate::harness::assert_near;
use std::error::Error;
use std::f64::consts::PI;
use torsion::mechanics::{Coil, Correction, Missing, Spring, SpringResults};

/// 8PD/πd³ for [`coil`] under 500 N.
const PLAIN_STRESS: f64 = 8.0 * 500.0 * 0.08 / (PI * 1e-6);

/// Ten turns of 10 mm wire, with an index of 8.
fn coil(correction: Correction) -> Coil {
    Coil::new(
        millimetres(10.0),
        millimetres(80.0),
        10.0,
        steel(),
        correction,
    )
    .unwrap()
}

#[test]
fn each_correction_multiplies_the_stress_of_pure_torsion() {
    assert_eq!(Correction::default(), Correction::Wahl);

    for (correction, factor) in [
        (Correction::Wahl, 31.0 / 28.0 + 0.615 / 8.0),
        (Correction::Direct, 1.0625),
        (Correction::None, 1.0),
    ] {
        let coil = coil(correction);
        assert_near(coil.index(), 8.0, 1e-12);
        assert_near(coil.factor(), factor, 1e-12);
        assert_same(coil.stress(newtons(-500.0)), pascals(factor * PLAIN_STRESS));
    }
}

#[test]
fn a_coil_deflects_by_the_textbook_formula() -> Result<(), Box<dyn Error>> {
    let all: Vec<SpringResults> = Spring::from(coil(Correction::None)).under(newtons(500.0))?;
    assert_eq!(all.len(), 1);
    let SpringResults {
        spring,
        force,
        deflection,
        stiffness,
        stress,
        energy,
        ..
    } = all[0].clone();

    let rate = G * 0.01_f64.powi(4) / (8.0 * 0.08_f64.powi(3) * 10.0);
    assert_same(force, newtons(500.0));
    assert_same(stiffness?, spring_rate(rate));
    assert_same(deflection?, metres(500.0 / rate));
    assert_same(stress?, pascals(PLAIN_STRESS));
    assert_same(energy?, joules(500.0 * 500.0 / (2.0 * rate)));

    let doubled = Spring::under(&spring, newtons(1000.0))?;
    assert_same(doubled[0].deflection?, metres(1000.0 / rate));
    Ok(())
}

#[test]
fn a_group_comes_before_its_members_and_a_gap_closes_first() -> Result<(), Box<dyn Error>> {
    let long = Spring::rated(spring_rate(1000.0))?;
    let short = Spring::rated(spring_rate(3000.0))?.with_gap(metres(0.1))?;
    let pad = Spring::rated(spring_rate(5000.0))?;
    let stack = Spring::series(vec![Spring::parallel(vec![long, short])?, pad])?;
    let all = stack.under(newtons(500.0))?;

    // The pair travels 0.2 m, since 1000 × 0.2 + 3000 × 0.1 = 500.
    let wanted = [
        (500.0, 0.3),
        (500.0, 0.2),
        (200.0, 0.2),
        (300.0, 0.1),
        (500.0, 0.1),
    ];
    assert_eq!(all.len(), wanted.len());
    for (results, (force, deflection)) in all.iter().zip(wanted) {
        assert_same(results.force, newtons(force));
        assert_same(results.deflection?, metres(deflection));
        assert_eq!(results.stress, Err(Missing::Wire));
    }
    Ok(())
}
