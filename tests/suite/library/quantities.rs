//! Short ways to write quantities, through the `uom` that the library exports.
//!
//! Each of the library's own aliases is built from plain quantities, which fixes its dimension.

use crate::harness::assert_near;
use torsion::mechanics::{
    Rigidity, ShearFlow, SpringRate, TorqueIntensity, TorsionConstant, TorsionalStiffness,
};
use torsion::uom::si::f64::{
    Angle, AngularVelocity, Area, Energy, Force, Length, Mass, MassDensity, Power, Pressure, Ratio,
    ReciprocalLength, Torque, Volume,
};
use torsion::uom::si::{self, Dimension, Quantity, SI};

/// Asserts that two quantities of one type agree to rounding.
#[track_caller]
pub fn assert_same<D: Dimension + ?Sized>(
    found: Quantity<D, SI<f64>, f64>,
    wanted: Quantity<D, SI<f64>, f64>,
) {
    assert_near(found.value, wanted.value, 1e-9);
}

pub fn metres(value: f64) -> Length {
    Length::new::<si::length::meter>(value)
}

pub fn millimetres(value: f64) -> Length {
    Length::new::<si::length::millimeter>(value)
}

pub fn per_metre(value: f64) -> ReciprocalLength {
    ReciprocalLength::new::<si::reciprocal_length::reciprocal_meter>(value)
}

pub fn square_metres(value: f64) -> Area {
    Area::new::<si::area::square_meter>(value)
}

pub fn cubic_metres(value: f64) -> Volume {
    Volume::new::<si::volume::cubic_meter>(value)
}

pub fn newtons(value: f64) -> Force {
    Force::new::<si::force::newton>(value)
}

pub fn newton_metres(value: f64) -> Torque {
    Torque::new::<si::torque::newton_meter>(value)
}

pub fn pascals(value: f64) -> Pressure {
    Pressure::new::<si::pressure::pascal>(value)
}

pub fn megapascals(value: f64) -> Pressure {
    Pressure::new::<si::pressure::megapascal>(value)
}

pub fn gigapascals(value: f64) -> Pressure {
    Pressure::new::<si::pressure::gigapascal>(value)
}

pub fn radians(value: f64) -> Angle {
    Angle::new::<si::angle::radian>(value)
}

pub fn radians_per_second(value: f64) -> AngularVelocity {
    AngularVelocity::new::<si::angular_velocity::radian_per_second>(value)
}

pub fn watts(value: f64) -> Power {
    Power::new::<si::power::watt>(value)
}

pub fn joules(value: f64) -> Energy {
    Energy::new::<si::energy::joule>(value)
}

pub fn kilograms(value: f64) -> Mass {
    Mass::new::<si::mass::kilogram>(value)
}

pub fn density(value: f64) -> MassDensity {
    MassDensity::new::<si::mass_density::kilogram_per_cubic_meter>(value)
}

pub fn ratio(value: f64) -> Ratio {
    Ratio::new::<si::ratio::ratio>(value)
}

pub fn torsion_constant(value: f64) -> TorsionConstant {
    square_metres(value) * square_metres(1.0)
}

pub fn rigidity(value: f64) -> Rigidity {
    newtons(value) * square_metres(1.0)
}

pub fn torsional_stiffness(value: f64) -> TorsionalStiffness {
    newtons(value) * metres(1.0)
}

pub fn torque_intensity(value: f64) -> TorqueIntensity {
    newtons(value)
}

pub fn spring_rate(value: f64) -> SpringRate {
    newtons(value) / metres(1.0)
}

pub fn shear_flow(value: f64) -> ShearFlow {
    newtons(value) / metres(1.0)
}

/// A point, by its coordinates in millimetres.
pub fn point(x: f64, y: f64) -> [Length; 2] {
    [millimetres(x), millimetres(y)]
}
