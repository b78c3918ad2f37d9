//! Supports, loads and the connections between shafts.

use super::{SegmentId, StationId};
use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::{Spring, TorqueIntensity, TorsionalStiffness};
use uom::si::f64::{Angle, Length, Power, Torque};

/// What is put on a train.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Load {
    /// A torque at a station.
    Torque(StationId, Torque),
    /// Power put in at a station, or taken off if negative.
    Power(StationId, Power),
    /// Torque per length, varying linearly from the segment's first station to its second.
    Distributed(SegmentId, TorqueIntensity, TorqueIntensity),
    /// A station turned by an angle.
    Rotation(StationId, Angle),
    /// Whatever torque at a station balances the other loads.
    Balance(StationId),
    /// Whatever uniform torque along a segment balances the other loads.
    BalanceAlong(SegmentId),
}

/// How a support or coupling resists rotation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Restraint {
    /// Rigid if absent.
    pub stiffness: Option<TorsionalStiffness>,
    pub slack: Angle,
}

impl Restraint {
    fn new(stiffness: Option<TorsionalStiffness>, slack: Angle) -> Result<Self, Invalid> {
        stiffness
            .map(|stiffness| positive(stiffness.value, "stiffness"))
            .transpose()?;
        if slack.value != 0.0 {
            positive(slack.value, "slack")?;
        }
        Ok(Self { stiffness, slack })
    }
}

/// What holds a station.
#[derive(Clone, Debug, Default)]
pub struct Support {
    /// Springs at the end of an arm, in series with the restraint.
    pub(crate) lever: Option<(Spring, Length)>,
    pub(crate) restraint: Restraint,
    pub(crate) rotation: Angle,
}

impl Support {
    /// A rigid support.
    pub fn fixed() -> Self {
        Self::default()
    }

    /// A torsional spring to the ground.
    pub fn elastic(stiffness: TorsionalStiffness) -> Result<Self, Invalid> {
        Ok(Self {
            restraint: Restraint::new(Some(stiffness), Angle::default())?,
            ..Self::default()
        })
    }

    /// A spring, or a group, at the end of a rigid arm. Its deflection is the arm times the rotation.
    pub fn on_spring(spring: Spring, arm: Length) -> Result<Self, Invalid> {
        positive(arm.value, "arm")?;
        if (1e-40..1e40).contains(&arm.value) {
            Ok(Self {
                lever: Some((spring, arm)),
                ..Self::default()
            })
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// Lets the station turn this far either way before the support holds.
    pub fn with_slack(self, slack: Angle) -> Result<Self, Invalid> {
        Ok(Self {
            restraint: Restraint::new(self.restraint.stiffness, slack)?,
            ..self
        })
    }

    /// Turns the support itself.
    pub fn with_rotation(self, rotation: Angle) -> Self {
        Self { rotation, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ConnectionKind {
    Gears,
    Belt,
    Coupling(Restraint),
}

/// What joins two shafts. Gears and belts are rigid, and do not slip.
#[derive(Clone, Copy, Debug)]
pub struct Connection {
    pub(crate) kind: ConnectionKind,
    /// The second wheel's size over the first's.
    pub(crate) ratio: f64,
    pub(crate) first_radius: Option<Length>,
}

impl Connection {
    fn wheels(
        kind: ConnectionKind,
        sizes: [f64; 2],
        first_radius: Option<Length>,
    ) -> Result<Self, Invalid> {
        let ratio = positive(sizes[1], "wheel's size")? / positive(sizes[0], "wheel's size")?;
        if ratio.is_normal() {
            Ok(Self {
                kind,
                ratio,
                first_radius,
            })
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// External gears, by their pitch radii. They turn in opposite senses.
    pub fn gears(first: Length, second: Length) -> Result<Self, Invalid> {
        Self::wheels(
            ConnectionKind::Gears,
            [first.value, second.value],
            Some(first),
        )
    }

    /// External gears, by their numbers of teeth.
    pub fn gears_by_teeth(first: u32, second: u32) -> Result<Self, Invalid> {
        Self::wheels(ConnectionKind::Gears, [first.into(), second.into()], None)
    }

    /// Pulleys, by their radii. They turn in the same sense.
    pub fn belt(first: Length, second: Length) -> Result<Self, Invalid> {
        Self::wheels(
            ConnectionKind::Belt,
            [first.value, second.value],
            Some(first),
        )
    }

    /// Sprockets or toothed pulleys, by their numbers of teeth.
    pub fn belt_by_teeth(first: u32, second: u32) -> Result<Self, Invalid> {
        Self::wheels(ConnectionKind::Belt, [first.into(), second.into()], None)
    }

    /// A coupling, rigid unless it has a stiffness, with slack either way.
    pub fn coupling(stiffness: Option<TorsionalStiffness>, slack: Angle) -> Result<Self, Invalid> {
        Ok(Self {
            kind: ConnectionKind::Coupling(Restraint::new(stiffness, slack)?),
            ratio: 1.0,
            first_radius: None,
        })
    }

    /// The second shaft's rotation per rotation of the first.
    pub(crate) fn gain(&self) -> f64 {
        if let ConnectionKind::Gears = self.kind {
            -1.0 / self.ratio
        } else {
            1.0 / self.ratio
        }
    }
}
