//! `Material`.

use super::quantities::{assert_same, density, gigapascals, megapascals, ratio};
use super::steel;
use torsion::mechanics::{Invalid, Material};

#[test]
fn a_material_has_only_what_it_is_given() -> Result<(), Invalid> {
    for blank in [Material::new(), Material::default()] {
        assert_eq!(blank.shear_modulus(), None);
        assert_eq!(blank.density(), None);
        assert_eq!(blank.shear_yield(), None);
        assert_eq!(blank.allowable(), None);
    }

    let material = steel()
        .with_density(density(7850.0))?
        .with_shear_yield(megapascals(150.0))?
        .with_allowable(megapascals(60.0))?;
    assert_eq!(material.shear_modulus(), Some(gigapascals(80.0)));
    assert_eq!(material.density(), Some(density(7850.0)));
    assert_eq!(material.shear_yield(), Some(megapascals(150.0)));
    assert_eq!(material.allowable(), Some(megapascals(60.0)));
    Ok(())
}

#[test]
fn the_shear_modulus_follows_from_youngs_or_from_a_curve() -> Result<(), Invalid> {
    let isotropic = Material::new().with_youngs_modulus(gigapascals(200.0), ratio(0.25))?;
    assert_same(isotropic.shear_modulus().unwrap(), gigapascals(80.0));

    let curve = [
        (ratio(0.002), megapascals(150.0)),
        (ratio(0.05), megapascals(250.0)),
    ];
    let hardening = Material::new().with_curve(&curve)?;
    assert_same(hardening.shear_modulus().unwrap(), gigapascals(75.0));
    assert_same(hardening.shear_yield().unwrap(), megapascals(150.0));
    Ok(())
}

#[test]
fn an_impossible_material_is_refused() {
    let negative = Material::new().with_shear_modulus(gigapascals(-1.0));
    assert!(matches!(negative, Err(Invalid::NotPositive(_))));

    let swelling = Material::new().with_youngs_modulus(gigapascals(200.0), ratio(0.6));
    assert_eq!(swelling.unwrap_err(), Invalid::Poisson);
    assert_eq!(Material::new().with_curve(&[]).unwrap_err(), Invalid::Curve);
}
