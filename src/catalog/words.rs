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
    Area,
    Arm,
    Cells,
    Circle,
    CircleRadius,
    Coils,
    Correction,
    Count,
    Enclosed,
    Gap,
    Height,
    #[strum(serialize = "J")]
    J,
    MeanDiameter,
    MeanRadius,
    MidHeight,
    MidWidth,
    Positions,
    SectionModulus,
    ShearPlanes,
    Side,
    Spring,
    TFlange,
    TWeb,
    Through,
    Torque,
    Walls,
    Width,
    Wire,
    Curve,
    Depth,
    Holes,
    Points,
    Radius,
    RoundHoles,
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
    Capacity,
    Centre,
    Deflection,
    Factor,
    Forces,
    Index,
    ShearFlow,
    Stresses,
    CoreRadius,
    PermanentRotation,
    PermanentTwist,
    PlasticTorque,
    ResidualStressAt,
    ResidualTorque,
    RuptureModulus,
    UltimateTorque,
    YieldTorque,
    YieldTwist,
}

impl Output {
    pub fn word(self) -> &'static str {
        self.into()
    }
}
