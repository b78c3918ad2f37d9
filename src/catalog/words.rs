//! The names of properties and results.

use strum::IntoStaticStr;

/// A property's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Key {
    Allowable,
    AllowableNormal,
    Axial,
    Base,
    Bending,
    Bore,
    BoreRadius,
    BoreRatio,
    D,
    Density,
    Diameters,
    #[strum(serialize = "E")]
    E,
    EndSection,
    #[strum(serialize = "G")]
    G,
    #[strum(serialize = "K")]
    K,
    Length,
    Material,
    Poisson,
    R,
    Radii,
    Rotation,
    Section,
    ShearYield,
    Slack,
    Speed,
    Stiffness,
    T,
    Teeth,
    // more keys
}

impl Key {
    pub fn word(self) -> &'static str {
        self.into()
    }
}

/// A result's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Output {
    Area,
    Energy,
    Force,
    #[strum(serialize = "GJ")]
    Rigidity,
    #[strum(serialize = "J")]
    J,
    #[strum(serialize = "K")]
    K,
    Length,
    Load,
    Mass,
    MaxShear,
    Power,
    Principal,
    Ratio,
    Reaction,
    Rotation,
    RotationAt,
    SectionModulus,
    Speed,
    Stiffness,
    Strain,
    Stress,
    StressAt,
    Torque,
    TorqueAt,
    Twist,
    TwistRate,
    VonMises,
    // more outputs
}

impl Output {
    pub fn word(self) -> &'static str {
        self.into()
    }
}
