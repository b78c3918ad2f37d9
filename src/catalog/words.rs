//! The names of properties and results.

use strum::IntoStaticStr;

/// A property's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Key {
    Allowable,
    AllowableNormal,
    Area,
    Arm,
    Axial,
    Base,
    Bending,
    Bore,
    BoreRadius,
    BoreRatio,
    Cells,
    Circle,
    CircleRadius,
    Coils,
    Correction,
    Count,
    Curve,
    D,
    Density,
    Depth,
    Diameters,
    #[strum(serialize = "E")]
    E,
    Enclosed,
    EndSection,
    #[strum(serialize = "G")]
    G,
    Gap,
    Height,
    Holes,
    #[strum(serialize = "J")]
    J,
    #[strum(serialize = "K")]
    K,
    #[strum(serialize = "K_axial")]
    KAxial,
    #[strum(serialize = "K_bending")]
    KBending,
    Length,
    Material,
    MeanDiameter,
    MeanRadius,
    MidHeight,
    MidWidth,
    Points,
    Poisson,
    Positions,
    R,
    Radii,
    Radius,
    Rotation,
    RoundHoles,
    Section,
    SectionModulus,
    ShearPlanes,
    ShearYield,
    Side,
    Slack,
    Speed,
    Spring,
    Stiffness,
    T,
    Teeth,
    TFlange,
    Through,
    Torque,
    TWeb,
    Walls,
    Width,
    Wire,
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
    Capacity,
    Centre,
    CoreRadius,
    Deflection,
    Energy,
    Factor,
    Force,
    Forces,
    Index,
    #[strum(serialize = "J")]
    J,
    #[strum(serialize = "K")]
    K,
    #[strum(serialize = "K_axial")]
    KAxial,
    #[strum(serialize = "K_bending")]
    KBending,
    Length,
    Load,
    Mass,
    MaxShear,
    PermanentRotation,
    PermanentTwist,
    PlasticTorque,
    Power,
    Principal,
    Ratio,
    Reaction,
    ResidualStressAt,
    ResidualTorque,
    #[strum(serialize = "GJ")]
    Rigidity,
    Rotation,
    RotationAt,
    RuptureModulus,
    SectionModulus,
    ShearFlow,
    Speed,
    Stiffness,
    Strain,
    Stress,
    StressAt,
    Stresses,
    Torque,
    TorqueAt,
    Twist,
    TwistRate,
    UltimateTorque,
    VonMises,
    YieldTorque,
    YieldTwist,
}

impl Output {
    pub fn word(self) -> &'static str {
        self.into()
    }
}
