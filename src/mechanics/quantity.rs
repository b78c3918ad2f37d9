//! The quantities that `uom` lacks, and a way to make any quantity from its SI value.

use std::marker::PhantomData;
use uom::si::{Dimension, ISQ, Quantity, SI, Units};
use uom::typenum::{N2, P1, P2, P3, P4, Z0};

/// A quantity made of these powers of length, mass and time. `P2` is +2, `N2` is -2 and `Z0` is 0.
type Mechanical<L, M, T> = Quantity<ISQ<L, M, T, Z0, Z0, Z0, Z0>, SI<f64>, f64>;

/// J: a length to the fourth power.
pub type TorsionConstant = Mechanical<P4, Z0, Z0>;
/// GJ: torque per rate of twist.
pub type Rigidity = Mechanical<P3, P1, N2>;
/// Torque per radian.
pub type TorsionalStiffness = Mechanical<P2, P1, N2>;
/// Torque per length.
pub type TorqueIntensity = Mechanical<P1, P1, N2>;

/// Force per deflection.
pub type SpringRate = Mechanical<Z0, P1, N2>;
/// Shear force per length of wall.
pub type ShearFlow = Mechanical<Z0, P1, N2>;

/// A quantity from its value in SI base units, which avoids `uom`'s rounded factors.
pub(crate) fn si<D: Dimension + ?Sized, U: Units<f64> + ?Sized>(value: f64) -> Quantity<D, U, f64> {
    Quantity {
        dimension: PhantomData,
        units: PhantomData,
        value,
    }
}
